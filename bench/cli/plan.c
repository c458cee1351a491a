#include "plan.h"

#include "bench/measure/method_text.h"
#include "results/model/results.h"
#include "results/support/number.h"
#include "sweep.h"

#define DEFAULT_SAMPLES 100
#define MAX_SAMPLES 100000

static char **workload_lists;
static sweep_options sweep;
static char *ratio, *samples, *seed;
static gboolean searches_worst;

const GOptionEntry plan_options[] = {
    CLI_TEXTS("workload", workload_lists, "W,...", "As in `skewline list`; custom is your own"),
    CLI_TEXTS("ticks", sweep.ticks, "I,...",
              "Your own workloads: i, or LOW..HIGH (default: up to A)"),
    CLI_TEXTS("interval", sweep.intervals, "D,...", "Their D in ticks, or LOW..HIGH (default 1e6)"),
    CLI_TEXTS("ppm", sweep.ppms, "PPM,...", "Their largest skew (default 100)"),
    CLI_TEXT("name", sweep.name, "NAME", "Their name, or how it starts (default custom)"),
    CLI_TEXT("ratio", ratio, "D/A", "Your own constant ratio, on 32-bit and on 64-bit ticks"),
    CLI_TEXT("samples", samples, "N", "Inputs a row (default " G_STRINGIFY(DEFAULT_SAMPLES) ")"),
    CLI_TEXT("seed", seed, "N", "Seed of the inputs (default 1)"),
    CLI_FLAG("worst", searches_worst, "Search each workload for the dearest call"),
    {0},
};

static workload ratio_narrow, ratio_wide;

static bool add_ratio_workloads(GPtrArray *chosen, GError **error) {
    uint64_t d = 0, a = 0;
    if (sweep_is_given(&sweep)) {
        return fail_with(error, ERROR_INPUT,
                         "--ratio takes no --ticks, --interval, --ppm or --name");
    }
    if (!number_parse_fraction(ratio, "--ratio", "D", "A", UINT32_MAX, &d, &a, error)) {
        return false;
    }
    ratio_narrow = workload_of_ratio((uint32_t)d, (uint32_t)a, false);
    ratio_wide = workload_of_ratio((uint32_t)d, (uint32_t)a, true);
    choice_add_once(chosen, &ratio_narrow);
    choice_add_once(chosen, &ratio_wide);
    return true;
}

static GPtrArray *choose_workloads(plan_scope scope, GError **error) {
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    bool has_custom = sweep_is_given(&sweep);
    g_auto(GStrv) names = workload_lists ? choice_split_names(workload_lists) : NULL;
    for (char **name = names; name && *name; name++) {
        if (g_str_equal(*name, "custom")) {
            has_custom = true;
            continue;
        }
        const workload *load = workload_find(*name, error);
        if (!load) {
            return NULL;
        }
        choice_add_once(chosen, load);
    }
    for (const workload *load = workload_table; !names && !has_custom && !ratio && load->name;
         load++) {
        if (!load->is_extra || scope != PLAN_MAIN_JOB) {
            choice_add_once(chosen, load);
        }
    }
    if (has_custom && !sweep_add_workloads(&sweep, chosen, error)) {
        return NULL;
    }
    return !ratio || add_ratio_workloads(chosen, error) ? g_steal_pointer(&chosen) : NULL;
}

static gboolean suits_workload(const void *subject, const void *load) {
    return method_kinds_match(((const method *)subject)->kind, ((const workload *)load)->kind);
}

static gboolean suits_method(const void *load, const void *subject) {
    return suits_workload(subject, load);
}

/* Drops each method and workload that has no partner of its kind, or refuses one that the user
 * asked for. --ratio asks for either of its two. */
static bool pair_up(matrix_plan *plan, GError **error) {
    for (unsigned index = plan->methods->len; index-- > 0;) {
        const method *method = plan->methods->pdata[index];
        if (g_ptr_array_find_with_equal_func(plan->workloads, method, suits_method, NULL)) {
            continue;
        }
        if (plan->methods_named || method_is_users(method)) {
            return fail_with(error, ERROR_INPUT,
                             "%s is for %s, and no chosen workload is; see `skewline list`",
                             method->name, method_kind_text(method->kind));
        }
        g_ptr_array_remove_index(plan->methods, index);
    }
    for (unsigned index = plan->workloads->len; index-- > 0;) {
        const workload *load = plan->workloads->pdata[index];
        if (g_ptr_array_find_with_equal_func(plan->methods, load, suits_workload, NULL)) {
            continue;
        }
        if (workload_lists && load != &ratio_narrow && load != &ratio_wide) {
            return fail_with(error, ERROR_INPUT,
                             "%s has %s, and no chosen method is for that; see `skewline list`",
                             load->name, method_kind_text(load->kind));
        }
        g_ptr_array_remove_index(plan->workloads, index);
    }
    return true;
}

static void keep_library_and_peers(GPtrArray *methods) {
    for (unsigned index = methods->len; index-- > 0;) {
        const method *method = methods->pdata[index];
        if (!method_is_ours(method) && !method->is_peer && !method_is_users(method) &&
            method != method_baseline(method->kind)) {
            g_ptr_array_remove_index(methods, index);
        }
    }
}

bool plan_from_options(plan_scope scope, matrix_plan *plan, GError **error) {
    uint64_t sample_count = DEFAULT_SAMPLES;
    plan->seed = 1;
    if (!number_parse_option(samples, "--samples", 1, MAX_SAMPLES, &sample_count, error) ||
        !number_parse_option(seed, "--seed", 0, RESULTS_MAX_INTEGER, &plan->seed, error) ||
        !choice_rounding(&plan->rounding, NULL, error)) {
        return false;
    }
    plan->samples = sample_count;
    plan->searches_worst = searches_worst;
    plan->builds = choice_builds(error);
    plan->workloads = plan->builds ? choose_workloads(scope, error) : NULL;
    g_autoptr(GPtrArray) named =
        plan->workloads ? choice_targets(&plan->targets_named, error) : NULL;
    if (!named) {
        return false;
    }
    plan->targets = g_ptr_array_new();
    for (unsigned index = 0; index < named->len; index++) {
        const target *target = named->pdata[index];
        choice_add_once(plan->targets, target_find_traceable(target->name, NULL));
    }
    plan->methods = choice_methods_of_any_kind(&plan->methods_named, error);
    if (!plan->methods) {
        return false;
    }
    if (scope == PLAN_PEERS && !plan->methods_named) {
        keep_library_and_peers(plan->methods);
    }
    if (!pair_up(plan, error)) {
        return false;
    }
    /* The logical clock is part of the library, so it is measured where `exact` is. */
    plan->measures_clock = g_ptr_array_find(plan->methods, &method_exact, NULL);
    return true;
}

cli_status plan_status(matrix_result *result, GError **error) {
    if (result->unjudged) {
        g_propagate_error(error, g_steal_pointer(&result->unjudged));
        return result->findings ? CLI_FINDING : CLI_ERROR;
    }
    return result->findings ? CLI_FINDING : CLI_FINE;
}
