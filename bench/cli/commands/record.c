#include "bench/cli/cli.h"
#include "results/history/history.h"

static char *history_directory;
static char *commit_name;
static char **forgotten;

static const GOptionEntry options[] = {
    CLI_TEXT("history", history_directory, "DIR", "The history, which is made if need be"),
    CLI_TEXT("commit", commit_name, "NAME",
             "The project's commit, in place of the one in the results"),
    CLI_TEXTS("forget", forgotten, "NAME",
              "Drop older verdicts on this function, method or file; may be repeated"),
    {0}};

static cli_status record(int argc, char **argv, GError **error) {
    if (argc == 0 || !history_directory) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "record needs a results file and --history DIR");
        return CLI_ERROR;
    }
    for (int index = 0; index < argc; index++) {
        g_autofree char *path = history_record(argv[index], &(run_notes){commit_name, forgotten},
                                               history_directory, error);
        if (!path) {
            return CLI_ERROR;
        }
        puts(path);
    }
    return CLI_FINE;
}

const cli_command cli_record = {
    .name = "record",
    .arguments = "RESULTS.json...",
    .summary = "Add runs to a history",
    .details = "A history is a directory with one file for each run, whose path is printed.\n"
               "Several writers may record at once. A run is never added twice.",
    .examples = "skewline record build/report/results.json --history history\n"
                "skewline bench --json | skewline record - --history history",
    .options = {options},
    .run = record,
};
