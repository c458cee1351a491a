#include "bench/cli/plan.h"
#include "bench/clock/clock_bench.h"
#include "bench/host/batch.h"
#include "bench/measure/row.h"
#include "bench/measure/summary.h"
#include "bench/measure/table1.h"
#include "fuzz/campaign/campaign.h"
#include "results/dashboard/page.h"
#include "results/model/results.h"
#include "results/support/files.h"

#define DEFAULT_DIRECTORY "skewline-report"

static char *out_directory, *state_directory;

static const GOptionEntry options[] = {
    CLI_TEXT("out", out_directory, "DIR", "Where the report goes (default " DEFAULT_DIRECTORY ")"),
    CLI_TEXT("state", state_directory, "DIR",
             "Of the fuzzing (default: the project's, in the cache)"),
    {0},
};

static bool time_batch(const matrix_plan *plan, matrix_result *result, GError **error) {
    for (unsigned index = 0; index < result->toolchains->len; index++) {
        const toolchain *tools = result->toolchains->pdata[index];
        if (target_is_native(tools->chip)) {
            (void)fputs("Timing the batch call against its peers\n", stderr);
            return batch_measure(plan->seed, result->rows, error);
        }
    }
    return true;
}

static void reproduce_table1(uint64_t seed, matrix_result *result, json_t *document) {
    const table1 table = table1_measure(seed);
    printf("\nTable I: %s the published figures.\n", table.matches ? "matches" : "DIFFERS from");
    result->findings += !table.matches;
    json_object_set_new(document, "table1", table1_to_json(&table));
}

/* The fuzzers and the simulated day take methods over 32-bit i, D and A. Where the plan has none,
 * they take the library. */
static GPtrArray *plain_methods(const matrix_plan *plan) {
    GPtrArray *plain = g_ptr_array_new();
    for (unsigned index = 0; index < plan->methods->len; index++) {
        const method *method = plan->methods->pdata[index];
        if (method_kind_is_plain(method->kind)) {
            choice_add_once(plain, method);
        }
    }
    if (plain->len == 0) {
        choice_add_once(plain, &method_exact);
    }
    return plain;
}

static bool fuzz_briefly(const matrix_plan *plan, matrix_result *result, json_t *document,
                         GError **error) {
    /* A sweep's first build is the one that is fuzzed. */
    const build_options *build = &g_array_index(plan->builds, build_options, 0);
    g_autoptr(GPtrArray) targets = g_ptr_array_new();
    for (unsigned index = 0; index < result->toolchains->len; index++) {
        const toolchain *tools = result->toolchains->pdata[index];
        if (!build->compiler || g_str_equal(build->compiler, tools->compiler)) {
            choice_add_once(targets, tools->chip);
        }
    }
    g_autoptr(GPtrArray) methods = plain_methods(plan);
    g_autoptr(campaign) brief = campaign_run_brief(methods, targets, build, state_directory, error);
    if (!brief) {
        g_autofree char *reason = g_utf8_make_valid((*error)->message, -1);
        json_object_set_new(
            document, "fuzz",
            json_pack("{s[] s[] s[{ss}]}", "campaigns", "findings", "skipped", "reason", reason));
        return false;
    }
    const tally totals = search_totals(brief->search);
    const unsigned found = brief->search->found.list->len;
    printf("Fuzzing: %" G_GUINT64_FORMAT " executions in %u campaigns; findings: %u.\n",
           totals.executions, brief->search->tasks->len, found);
    campaign_print_findings(brief, stdout);
    campaign_print_skips(brief, stdout);
    result->findings += found;
    json_t *section = json_object_get(brief->document, "fuzz");
    if (brief->search->skips->len != 0) {
        json_object_set(section, "skipped", json_object_get(brief->document, "skipped"));
    }
    json_object_set(document, "fuzz", section);
    return true;
}

/* Everything after the measurements. Where a step fails, the document keeps what came before. */
static json_t *finish_document(const matrix_plan *plan, matrix_result *result, GError **error) {
    bool succeeded = time_batch(plan, result, error);
    json_t *document = matrix_record(plan, result);
    if (succeeded && json_object_get(document, "batch")) {
        json_object_set_new(json_object_get(document, "batch"), "vector_unit",
                            json_string(batch_vector_unit()));
    }
    (void)fputs("Reproducing Table I, and simulating a day\n", stderr);
    summary_print_worst(plan, result->rows, stdout);
    summary_print_headlines(plan, result, false, stdout);
    reproduce_table1(plan->seed, result, document);
    g_autoptr(GPtrArray) methods = plain_methods(plan);
    succeeded = succeeded && json_object_set_new(document, "day",
                                                 clock_bench_day(methods, plan->seed, error)) == 0;
    if (succeeded) {
        (void)fputs("Fuzzing briefly\n", stderr);
        if (!fuzz_briefly(plan, result, document, error)) {
            g_prefix_error(error, "the measurements are in the report, but fuzzing failed: ");
        }
    }
    summary_print_skips(plan, result->rows, stdout);
    return document;
}

static cli_status run(int argc, char **argv, GError **error) {
    (void)argc;
    (void)argv;
    const char *directory = out_directory ? out_directory : DEFAULT_DIRECTORY;
    g_auto(matrix_plan) plan = {0};
    g_auto(matrix_result) result = {0};
    if (!plan_from_options(PLAN_MAIN_JOB, &plan, error)) {
        return CLI_ERROR;
    }
    /* Fail now, and not after minutes of measuring. */
    if (!files_make_directory(directory, error)) {
        g_prefix_error(error, "cannot write the report: ");
        return CLI_ERROR;
    }
    if (!matrix_measure(&plan, &result, error)) {
        return CLI_ERROR;
    }
    g_autoptr(GError) failure = NULL;
    json_auto_t *document = finish_document(&plan, &result, &failure);
    if (!result.unjudged) {
        result.unjudged = g_steal_pointer(&failure);
    }
    if (!page_write_site(document, NULL, directory, error)) {
        return CLI_ERROR;
    }
    printf("Report: %s/index.html, with the figures in results.json\n", directory);
    return plan_status(&result, error);
}

const cli_command cli_run = {
    .name = "run",
    .summary = "The main job: measure, reproduce Table I, fuzz briefly and write a report",
    .details = "Writes results.json and a self-contained index.html, at the very end, so that an\n"
               "interrupted run leaves the previous report whole.",
    .examples = "skewline run --out report\n"
                "skewline run --with mine.c --target cortex-m0plus\n",
    .options = {options, choice_target_options, choice_method_options, plan_options},
    .run = run,
};
