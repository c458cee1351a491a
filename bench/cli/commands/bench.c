#include "bench/cli/plan.h"
#include "bench/host/batch.h"
#include "bench/measure/samples.h"
#include "bench/measure/summary.h"
#include "results/model/measurement_json.h"
#include "results/support/files.h"

static gboolean as_json, of_batch, of_clock, of_peers;
static char *raw_path;

static const GOptionEntry options[] = {
    CLI_FLAG("peers", of_peers, "The library against what other firmware uses"),
    CLI_FLAG("clock", of_clock, "Also the logical clock's calls"),
    CLI_TEXT("raw", raw_path, "FILE.csv", "Also write one line for each sample"),
    CLI_FLAG("batch", of_batch, "Time the batch call against its peers on this host instead"),
    CLI_FLAG("json", as_json, "Print the results document"),
    {0},
};

/* The batch loops are built with this program, so no choice of chip, build or rounding applies. */
static bool check_batch_plan(const matrix_plan *plan, GError **error) {
    if (plan->searches_worst || raw_path || of_peers || of_clock) {
        return fail_with(error, ERROR_INPUT, "--batch takes no --worst, --raw, --peers or --clock");
    }
    const build_options *build = &g_array_index(plan->builds, build_options, 0);
    bool applies = !build->compiler && !build->optimisation && plan->rounding == SKEW_FLOOR;
    for (unsigned index = 0; plan->targets_named && index < plan->targets->len; index++) {
        applies &= target_is_native(plan->targets->pdata[index]);
    }
    for (unsigned index = 0; index < plan->methods->len; index++) {
        applies &= !method_is_users(plan->methods->pdata[index]);
    }
    return applies || fail_with(error, ERROR_INPUT,
                                "--batch times the floor on this host, as built; it takes no other "
                                "--target or --round, and no --with, --compiler or --opt");
}

static cli_status run_batch(uint64_t seed, GError **error) {
    g_autoptr(GPtrArray) rows = measurements_new();
    if (!batch_measure(seed, rows, error)) {
        return CLI_ERROR;
    }
    if (as_json) {
        json_auto_t *document = json_object();
        measurements_write(rows, document);
        cli_print_section(json_pack("{ss sO sO}", "vector_unit", batch_vector_unit(), "rows",
                                    json_object_get(json_object_get(document, "batch"), "rows"),
                                    "skipped", json_object_get(document, "skipped")),
                          seed);
    } else {
        batch_print(rows, stdout);
    }
    return CLI_FINE;
}

static void print_tables(const matrix_plan *plan, const matrix_result *result) {
    if (of_peers) {
        summary_print_peers(plan, result, stdout);
    } else {
        summary_print_rows(plan, result->rows, stdout);
    }
    summary_print_clock(plan, result->rows, stdout);
    summary_print_worst(plan, result->rows, stdout);
    if (!of_peers) {
        summary_print_headlines(plan, result, true, stdout);
    }
    summary_print_skips(plan, result->rows, stdout);
}

static cli_status run(int argc, char **argv, GError **error) {
    (void)argc;
    (void)argv;
    g_auto(matrix_plan) plan = {0};
    if (!plan_from_options(of_peers ? PLAN_PEERS : PLAN_EVERYTHING, &plan, error)) {
        return CLI_ERROR;
    }
    if (of_batch) {
        return check_batch_plan(&plan, error) ? run_batch(plan.seed, error) : CLI_ERROR;
    }
    /* Fail now, and not after minutes of measuring. */
    g_autoptr(file_draft) raw = raw_path ? file_draft_new(raw_path, error) : NULL;
    if (raw_path && !raw) {
        return CLI_ERROR;
    }
    plan.keeps_samples = raw != NULL;
    plan.measures_clock = of_clock || (as_json && plan.measures_clock);
    g_auto(matrix_result) result = {0};
    if (!matrix_measure(&plan, &result, error)) {
        return CLI_ERROR;
    }
    if (as_json) {
        json_auto_t *document = matrix_record(&plan, &result);
        cli_print_json(document);
    } else {
        print_tables(&plan, &result);
    }
    if (raw) {
        samples_print_csv(result.rows, raw->stream);
        if (!file_draft_commit(raw, FILE_DURABLE, error)) {
            return CLI_ERROR;
        }
    }
    return plan_status(&result, error);
}

const cli_command cli_bench = {
    .name = "bench",
    .summary = "Measure cycles, instructions, error, flash and stack",
    .details =
        "Every answer comes from the target and is checked against the exact reference.\n"
        "The exit status is 1 where a method breaks its promise, crashes or hangs. It is 2\n"
        "where nothing was measured, or nothing of a method that you named.\n\n"
        "--ticks, --interval, --ppm, --compiler and --opt take lists, and every combination\n"
        "is measured.",
    .examples = "skewline bench --target cortex-m0,msp430 --workload paper-1e8\n"
                "skewline bench --with mine.c --method exact,div64 --opt Os\n"
                "skewline bench --ticks 1e6,1e7,1e8 --ppm 10,100 --json > sweep.json\n"
                "skewline bench --worst --method exact --workload full-range\n"
                "skewline bench --peers --target cortex-m3 --ratio 48000/44100\n"
                "skewline bench --batch\n",
    .options = {choice_target_options, choice_method_options, plan_options, options},
    .run = run,
};
