#include "results/export/export.h"
#include "bench/cli/cli.h"

static export_options chosen;

static const GOptionEntry options[] = {
    CLI_TEXT("format", chosen.format, "NAME", "One of the above (default: as --out ends, or csv)"),
    CLI_TEXT("out", chosen.out_path, "FILE", "Write here, and not to standard output"),
    CLI_TEXT("x", chosen.x, "NAME", "ticks, interval or ppm (default: the most varied)"),
    CLI_TEXT("y", chosen.y, "NAME", "cycles (default), iterations, error, flash or worst"),
    CLI_TEXT("target", chosen.filter.names.target, "T,...", "Only these targets"),
    CLI_TEXT("method", chosen.filter.names.method, "M,...", "Only these methods"),
    CLI_TEXT("workload", chosen.filter.names.workload, "W,...", "Only these workloads"),
    CLI_TEXT("compiler", chosen.filter.names.compiler, "C,...", "Only these compilers"),
    CLI_TEXT("opt", chosen.filter.names.opt, "LEVEL,...", "Only these levels"),
    CLI_TEXT("ticks", chosen.filter.parameters[PARAMETER_TICKS], "I,...", "Only these values of i"),
    CLI_TEXT("interval", chosen.filter.parameters[PARAMETER_INTERVAL], "D,...",
             "Only these values of D"),
    CLI_TEXT("ppm", chosen.filter.parameters[PARAMETER_PPM], "PPM,...", "Only these skews"),
    {0}};

static cli_status run(int argc, char **argv, GError **error) {
    if (argc == 0) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT, "export needs a results file");
        return CLI_ERROR;
    }
    return export_files((const char *const *)argv, &chosen, error) ? CLI_FINE : CLI_ERROR;
}

const cli_command cli_export = {
    .name = "export",
    .arguments = "RESULTS.json...",
    .summary = "Turn results into a table or a figure",
    .details = "Tables: csv, markdown, latex, github-action-benchmark.\n"
               "Figures: svg, pdf, png, or gnuplot for the script that draws the PDF. A figure\n"
               "has a line for each method and a panel for each target.",
    .examples = "skewline export results.json > results.csv\n"
                "skewline export results.json --format latex --workload paper-1e8\n"
                "skewline export sweep.json --x ticks --y iterations --out iterations.pdf\n"
                "skewline export results.json --format github-action-benchmark --method exact",
    .options = {options},
    .run = run,
};
