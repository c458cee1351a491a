#include "results.h"

#include "document.h"
#include "results/support/files.h"
#include "results/support/git.h"

#include <sys/utsname.h>

/* The processor says more about a timing than the machine's name, and is safe to publish. */
static char *describe_host(void) {
    struct utsname system = {0};
    (void)uname(&system);
    g_autofree char *cpuinfo = NULL;
    g_autoptr(GRegex) pattern = g_regex_new("^model name\\s*: (.+)$", G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (g_file_get_contents("/proc/cpuinfo", &cpuinfo, NULL, NULL) &&
        g_regex_match(pattern, cpuinfo, 0, &match)) {
        g_autofree char *processor = g_match_info_fetch(match, 1);
        return g_strdup_printf("%s, %s %s", processor, system.sysname, system.machine);
    }
    return g_strdup_printf("%s %s", system.sysname, system.machine);
}

/* Written by stamp.cmake at every build. The commit is empty outside a checkout. */
extern const char built_commit[];
extern const bool built_dirty;

static bool differs_from(const char *commit, const char *directory) {
    g_autofree char *changes =
        git_run(&(git_context){.directory = directory}, NULL, "--no-optional-locks", "diff",
                "--name-only", commit, "--", NULL);
    return !changes || *changes;
}

static bool has_changed(const char *source_dir) {
    /* An installed tree has no repository of its own, but may lie inside another project's. */
    g_autofree char *marker = g_build_filename(source_dir, ".git", NULL);
    return g_file_test(marker, G_FILE_TEST_EXISTS) && differs_from(built_commit, source_dir);
}

/* Adds the commit of the repository that the command runs in, if there is one. */
static void add_project(json_t *provenance) {
    g_autofree char *head = git_run(&(git_context){.directory = "."}, NULL, "rev-list",
                                    "--max-count=1", "--format=%H%n%s", "HEAD", "--", NULL);
    /* The first line is a heading, and the third is absent where the subject is empty. */
    g_auto(GStrv) lines = g_strsplit(head ? head : "", "\n", 3);
    if (g_strv_length(lines) < 2) {
        return;
    }
    g_autofree char *subject = g_utf8_make_valid(lines[2] ? lines[2] : "", -1);
    json_object_set_new(provenance, "project_commit", json_string(lines[1]));
    json_object_set_new(provenance, "project_dirty", json_boolean(differs_from(lines[1], ".")));
    json_object_set_new(provenance, "project_subject", json_string(subject));
}

json_t *results_new(const char *source_dir, uint64_t seed) {
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *date = g_date_time_format(now, "%Y-%m-%dT%H:%M:%SZ");
    g_autofree char *host = describe_host();
    json_t *provenance = json_pack("{s:n, s:n, s:s, s:s, s:o, s:s, s:{}}", "commit",
                                   "project_commit", "date", date, "host", host, "seed",
                                   document_unsigned(seed), "version", SKEWLINE_VERSION, "targets");
    if (*built_commit) {
        json_object_set_new(provenance, "commit", json_string(built_commit));
        json_object_set_new(provenance, "dirty",
                            json_boolean(built_dirty || has_changed(source_dir)));
    }
    add_project(provenance);
    return json_pack("{s:i, s:o, s:[]}", "format", RESULTS_FORMAT, "provenance", provenance,
                     "rows");
}

void results_add_toolchain(json_t *document, const char *target, const toolchain_record *record) {
    json_t *entry =
        json_pack("{ss ss ss? ss*}", "compiler", record->compiler, "flags", record->flags,
                  "emulator", record->emulator, "model_error", record->model_error);
    if (record->model_version != 0) {
        json_object_set_new(entry, "model_version", json_integer(record->model_version));
    }
    json_object_set_new(json_object_get(json_object_get(document, "provenance"), "targets"), target,
                        entry);
}

bool results_write_json(const json_t *document, const char *path, GError **error) {
    g_autofree char *text = document_to_text(document);
    return files_replace(path, text, error);
}
