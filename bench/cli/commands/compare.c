#include "results/compare/compare.h"
#include "bench/cli/cli.h"
#include "results/model/document.h"
#include "results/support/lookup.h"

#include <string.h>

static char *format;
static char **thresholds;
static gboolean fail_on_host;
static gboolean fail_on_gone;

static const GOptionEntry options[] = {
    CLI_TEXT("format", format, "NAME", "table (default), or markdown for a pull request"),
    CLI_TEXTS("threshold", thresholds, "METRIC=N[%]", "Ignore changes up to this; may be repeated"),
    CLI_FLAG("fail-on-host", fail_on_host, "Count slower host timings as regressions"),
    CLI_FLAG("fail-on-gone", fail_on_gone, "Count rows and figures that are gone as regressions"),
    {0}};

static bool read_options(int argc, compare_options *settings, GError **error) {
    if (argc != 2) {
        return fail_with(error, ERROR_INPUT, "compare needs two results files, OLD and NEW");
    }
    if (format &&
        lookup_name("format", format, (const char *[]){"table", "markdown", NULL}, error) < 0) {
        return false;
    }
    for (char **setting = thresholds; setting && *setting; setting++) {
        if (!compare_set_threshold(settings, *setting, error)) {
            return false;
        }
    }
    settings->fail_on_host = fail_on_host;
    settings->fail_on_gone = fail_on_gone;
    return true;
}

static cli_status compare(int argc, char **argv, GError **error) {
    compare_options settings = COMPARE_DEFAULTS;
    if (!read_options(argc, &settings, error)) {
        return CLI_ERROR;
    }
    json_auto_t *before = document_read(argv[0], error);
    json_auto_t *after = before ? document_read(argv[1], error) : NULL;
    if (!after) {
        return CLI_ERROR;
    }
    g_autoptr(comparison) comparison = compare_documents(before, after, &settings);
    if (g_strcmp0(format, "markdown") == 0) {
        comparison_print_markdown(comparison, stdout);
    } else {
        comparison_print_table(comparison, stdout);
    }
    if (comparison->changes[CHANGE_REGRESSION]->len > 0) {
        return CLI_FINDING;
    }
    if (comparison->rows_compared + comparison->verdicts_compared == 0) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "%s and %s have no row in common that was measured in both", argv[0], argv[1]);
        return CLI_ERROR;
    }
    return CLI_FINE;
}

const cli_command cli_compare = {
    .name = "compare",
    .arguments = "OLD.json NEW.json",
    .summary = "Show what changed between two results, and fail on a regression",
    .details = "Emulated figures are exact, so any rise is a regression and the exit status\n"
               "is 1. So is a new crash, fuzzing finding, wrong check or wrong site of a scan.\n"
               "Host timings that move by over 10%, and cycles under a changed model, are listed\n"
               "and do not fail.\n"
               "Metrics: cycles, instructions, iterations, error, wrong, broken, setup_cycles,\n"
               "flash_bytes, stack_bytes, worst_cycles, and host for every host timing.",
    .examples = "skewline compare before.json after.json\n"
                "skewline compare before.json after.json --format markdown\n"
                "skewline compare a.json b.json --threshold cycles=2% --threshold flash_bytes=16",
    .options = {options},
    .run = compare,
};
