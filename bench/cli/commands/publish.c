#include "results/history/publish.h"
#include "bench/cli/cli.h"

static char *history_directory;
static char *repository;
static char *branch;
static char *remote;
static char *commit_name;
static char **forgotten;

static const GOptionEntry options[] = {
    CLI_TEXT("history", history_directory, "DIR", "Add every run of this history"),
    CLI_TEXT("repo", repository, "DIR", "The git repository (default: the current one)"),
    CLI_TEXT("branch", branch, "NAME", "The site's branch (default: gh-pages)"),
    CLI_TEXT("push", remote, "REMOTE", "Take in this remote's runs first, and push afterwards"),
    CLI_TEXT("commit", commit_name, "NAME",
             "The project's commit, in place of the one in the results"),
    CLI_TEXTS("forget", forgotten, "NAME",
              "Drop older verdicts on this function, method or file; may be repeated"),
    {0}};

static cli_status publish(int argc, char **argv, GError **error) {
    if (argc == 0 && (commit_name || forgotten)) {
        g_set_error(
            error, SKEWLINE_ERROR, ERROR_INPUT,
            "--commit and --forget need a results file; the runs of a --history stay as they are");
        return CLI_ERROR;
    }
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    bool fine = !history_directory || history_list(history_directory, files, error);
    const publish_options where = {repository ? repository : ".",
                                   branch ? branch : "gh-pages",
                                   remote,
                                   {commit_name, forgotten},
                                   files->len};
    for (int index = 0; fine && index < argc; index++) {
        fine = history_list(argv[index], files, error);
    }
    g_autofree char *commit = fine ? publish_site(files, &where, error) : NULL;
    if (!commit) {
        return CLI_ERROR;
    }
    printf("%s %s\n", commit, where.branch);
    return CLI_FINE;
}

const cli_command cli_publish = {
    .name = "publish",
    .arguments = "[RESULTS.json...]",
    .summary = "Commit the dashboard and its history to a git branch",
    .details = "Adds the runs to those under history/ on the branch, and rebuilds index.html.\n"
               "The work tree, the index and the branch's other files are left alone. Nothing\n"
               "is sent anywhere without --push.",
    .examples = "skewline publish build/report/results.json\n"
                "skewline publish --history history --branch site --push origin",
    .options = {options},
    .run = publish,
};
