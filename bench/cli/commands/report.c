#include "bench/cli/cli.h"
#include "results/history/history.h"

static char *history_directory;
static char *state_directory;
static char *out_directory;

static const GOptionEntry options[] = {
    CLI_TEXT("history", history_directory, "DIR", "Take every run of this history"),
    CLI_TEXT("state", state_directory, "DIR", "Take every campaign of this fuzzing state"),
    CLI_TEXT("out", out_directory, "DIR", "Where the page goes (default: report)"),
    {0}};

static cli_status report(int argc, char **argv, GError **error) {
    if (argc == 0 && !history_directory && !state_directory) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "report needs results files, --history DIR or --state DIR");
        return CLI_ERROR;
    }
    const char *directory = out_directory ? out_directory : "report";
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    bool fine = (!history_directory || history_list(history_directory, files, error)) &&
                (!state_directory || history_list(state_directory, files, error));
    for (int index = 0; fine && index < argc; index++) {
        fine = history_list(argv[index], files, error);
    }
    if (!fine || !history_write_report(files, directory, error)) {
        return CLI_ERROR;
    }
    g_autofree char *page = g_build_filename(directory, "index.html", NULL);
    puts(page);
    return CLI_FINE;
}

const cli_command cli_report = {
    .name = "report",
    .arguments = "[RESULTS.json...]",
    .summary = "Build the dashboard from a history or from results files",
    .details = "Writes index.html, which needs no server or network, and results.json. Both\n"
               "have the newest measurements, campaigns, checks and scans together, with every\n"
               "failure that is still open. The page also charts and compares the runs.",
    .examples = "skewline report --history history --out site\n"
                "skewline report --state night\n"
                "skewline report before.json after.json",
    .options = {options},
    .run = report,
};
