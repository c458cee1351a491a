#include "publish.h"

#include "results/support/files.h"
#include "results/support/git.h"

#include <string.h>
#include <unistd.h>

#define PUSH_ATTEMPTS 5

/* Settings of the user's own work tree that must not shape the site's. */
#define PLAIN_FILES                                                                                \
    "-c", "core.sparseCheckout=false", "-c", "core.autocrlf=false", "-c", "core.symlinks=false",   \
        "-c", "core.fsmonitor=false", "-c", "core.splitIndex=false"

typedef struct publisher {
    const GPtrArray *files;
    const publish_options *options;
    const char *reference;
    git_context repository;
    git_context site; /* The same objects, with a scratch work tree and index. */
    const char *scratch;
} publisher;

static bool succeeded(char *output) {
    const bool ran = output != NULL;
    g_free(output);
    return ran;
}

static bool check_branch(const git_context *git, const char *reference, GError **error) {
    const char *branch = reference + strlen("refs/heads/");
    if (branch[0] == '-' || !succeeded(git_run(git, NULL, "check-ref-format", reference, NULL))) {
        return fail_with(error, ERROR_INPUT, "'%s' is not a valid branch name", branch);
    }
    g_autofree char *work_trees = git_run(git, error, "worktree", "list", "--porcelain", NULL);
    if (!work_trees) {
        return false;
    }
    g_auto(GStrv) lines = g_strsplit(work_trees, "\n", -1);
    g_autofree char *checked_out = g_strconcat("branch ", reference, NULL);
    return !g_strv_contains((const char *const *)lines, checked_out) ||
           fail_with(error, ERROR_INPUT, "the branch %s is checked out; publish to another",
                     branch);
}

/* The remote branch's commit, now among the local objects; "" where there is none. */
static char *fetch_remote_tip(const publisher *publisher, GError **error) {
    if (!publisher->options->remote) {
        return g_strdup("");
    }
    g_autofree char *listing = git_run(&publisher->repository, error, "ls-remote", "--",
                                       publisher->options->remote, publisher->reference, NULL);
    if (!listing ||
        (*listing && !succeeded(git_run(&publisher->repository, error, "fetch", "--quiet",
                                        "--no-tags", "--no-write-fetch-head", "--",
                                        publisher->options->remote, publisher->reference, NULL)))) {
        return NULL;
    }
    return g_strndup(listing, strcspn(listing, "\t"));
}

/* None, one, or both where the local and the remote branch have each gained runs. */
static GStrv choose_parents(const publisher *publisher, const char *local, const char *remote,
                            GError **error) {
    g_autofree char *parents = *local && *remote
                                   ? git_run(&publisher->repository, error, "merge-base",
                                             "--independent", local, remote, NULL)
                                   : g_strconcat(local, remote, NULL);
    return parents ? g_strsplit(parents, "\n", -1) : NULL;
}

static bool check_out(const publisher *publisher, char **parents, GError **error) {
    files_remove_tree(publisher->scratch);
    bool fine = files_make_directory(publisher->site.directory, error);
    for (; fine && *parents; parents++) {
        fine =
            succeeded(git_run(&publisher->site, error, PLAIN_FILES, "read-tree", *parents, NULL)) &&
            succeeded(
                git_run(&publisher->site, error, PLAIN_FILES, "checkout-index", "-afu", NULL));
    }
    return fine;
}

/* Returns the commit message. */
static char *write_site(const publisher *publisher, GError **error) {
    g_autofree char *history = g_build_filename(publisher->site.directory, "history", NULL);
    if (!files_make_directory(history, error)) {
        return NULL;
    }
    for (unsigned index = 0; index < publisher->files->len; index++) {
        const run_notes notes =
            index >= publisher->options->first_noted ? publisher->options->notes : (run_notes){0};
        if (!succeeded(history_record(publisher->files->pdata[index], &notes, history, error))) {
            return NULL;
        }
    }
    g_autoptr(GPtrArray) runs = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *no_jekyll = g_build_filename(publisher->site.directory, ".nojekyll", NULL);
    if (!history_list(history, runs, error) ||
        !history_write_report(runs, publisher->site.directory, error) ||
        !files_replace(no_jekyll, "", error)) {
        return NULL;
    }
    return g_strdup_printf("Publish the dashboard with %u run%s", runs->len,
                           runs->len == 1 ? "" : "s");
}

static char *commit_site(const publisher *publisher, char **parents, GError **error) {
    g_autofree char *message =
        check_out(publisher, parents, error) ? write_site(publisher, error) : NULL;
    if (!message || !succeeded(git_run(&publisher->site, error, PLAIN_FILES, "add", "-Af", NULL))) {
        return NULL;
    }
    g_autofree char *tree = git_run(&publisher->site, error, "write-tree", NULL);
    if (!tree) {
        return NULL;
    }
    const char *first = parents[0];
    const char *second = first ? parents[1] : NULL;
    if (first && !second &&
        succeeded(git_run(&publisher->site, NULL, "diff-tree", "--quiet", first, tree, NULL))) {
        return g_strdup(first);
    }
    return git_run(&publisher->site, error, "commit-tree", tree, "-m", message, first ? "-p" : NULL,
                   first, second ? "-p" : NULL, second, NULL);
}

static char *commit_to_branch(const publisher *publisher, const char *remote_tip, GError **error) {
    g_autofree char *found = git_run(&publisher->repository, NULL, "rev-parse", "--verify",
                                     "--quiet", publisher->reference, NULL);
    const char *local_tip = found ? found : "";
    g_auto(GStrv) parents = choose_parents(publisher, local_tip, remote_tip, error);
    g_autofree char *commit = parents ? commit_site(publisher, parents, error) : NULL;
    return commit && succeeded(git_run(&publisher->site, error, "update-ref", "-m",
                                       "skewline publish", publisher->reference, commit, local_tip,
                                       NULL))
               ? g_steal_pointer(&commit)
               : NULL;
}

/* A push that loses a race is made again on top of the winner's. Nothing is ever forced. */
static char *commit_and_push(const publisher *publisher, GError **error) {
    g_autofree char *remote_tip = fetch_remote_tip(publisher, error);
    for (unsigned attempt = 1; remote_tip; attempt++) {
        g_autofree char *commit = commit_to_branch(publisher, remote_tip, error);
        g_autoptr(GError) refusal = NULL;
        if (!commit || !publisher->options->remote ||
            succeeded(git_run(&publisher->repository, &refusal, "push", "--quiet", "--",
                              publisher->options->remote, publisher->reference, NULL))) {
            return g_steal_pointer(&commit);
        }
        g_autofree char *previous_tip = remote_tip;
        remote_tip = fetch_remote_tip(publisher, error);
        if (remote_tip && (strcmp(remote_tip, previous_tip) == 0 || attempt == PUSH_ATTEMPTS)) {
            g_propagate_error(error, g_steal_pointer(&refusal));
            break;
        }
    }
    return NULL;
}

static GStrv site_environment(const git_context *repository, const char *git_directory,
                              const char *work_tree, const char *index) {
    GStrv environment = g_get_environ();
    environment = g_environ_setenv(environment, "GIT_DIR", git_directory, TRUE);
    environment = g_environ_setenv(environment, "GIT_WORK_TREE", work_tree, TRUE);
    environment = g_environ_setenv(environment, "GIT_INDEX_FILE", index, TRUE);
    /* A fresh CI machine has no identity. */
    if (!succeeded(git_run(repository, NULL, "var", "GIT_COMMITTER_IDENT", NULL))) {
        static const char *const identity[][2] = {{"GIT_AUTHOR_NAME", "Skewline"},
                                                  {"GIT_AUTHOR_EMAIL", "skewline@localhost"},
                                                  {"GIT_COMMITTER_NAME", "Skewline"},
                                                  {"GIT_COMMITTER_EMAIL", "skewline@localhost"}};
        for (size_t entry = 0; entry < G_N_ELEMENTS(identity); entry++) {
            environment =
                g_environ_setenv(environment, identity[entry][0], identity[entry][1], FALSE);
        }
    }
    return environment;
}

char *publish_site(const GPtrArray *files, const publish_options *options, GError **error) {
    const git_context repository = {.directory = options->repository};
    g_autofree char *reference = g_strconcat("refs/heads/", options->branch, NULL);
    g_autofree char *git_directory =
        git_run(&repository, error, "rev-parse", "--absolute-git-dir", NULL);
    if (!git_directory || !check_branch(&repository, reference, error)) {
        return NULL;
    }
    /* Under the lock the scratch directory has one name, so the next run clears a killed one's. */
    const int lock = files_lock_directory(git_directory, error);
    if (lock < 0) {
        return NULL;
    }
    g_autofree char *scratch = g_build_filename(git_directory, "skewline-publish", NULL);
    g_autofree char *work_tree = g_build_filename(scratch, "site", NULL);
    g_autofree char *index = g_build_filename(scratch, "index", NULL);
    g_auto(GStrv) environment = site_environment(&repository, git_directory, work_tree, index);
    const publisher publisher = {files,  options, reference, repository, {work_tree, environment},
                                 scratch};
    char *commit = commit_and_push(&publisher, error);
    files_remove_tree(scratch);
    (void)close(lock);
    return commit;
}
