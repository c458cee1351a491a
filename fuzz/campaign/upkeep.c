/* Upkeep of a state directory's corpora: minimising, and merging other shards' into it. */
#include "search.h"

#include "fuzz/engines/corpus.h"
#include "results/support/process.h"

#include <unistd.h>

static bool minimise_group(size_t index, void *context, GError **error) {
    search *search = context;
    const host_group *group = search->groups->pdata[index];
    /* Every built-in method and rounding counts, so that a narrow campaign loses nothing. */
    subject own = {0};
    if (group->host->user_compile) {
        own = ((lane *)group->lanes->pdata[0])->probe.subject;
    }
    /* With a fault about, its inputs would each cost a restart and then be dropped. */
    bool failing = group->fatal_inputs->len != 0;
    for (unsigned place = 0; place < group->lanes->len; place++) {
        const lane *lane = group->lanes->pdata[place];
        failing |= findings_count(&search->found, &lane->probe, FAULT_NONE) != 0;
    }
    g_autofree char *corpus_dir = engine_corpus_dir(search->schedule.state_dir, group->host->name);
    /* Two at once might each remove the file that the other relies on. */
    const int lock = failing ? -1 : files_lock_directory(corpus_dir, NULL);
    if (lock < 0) {
        return true;
    }
    const engine_job job = {.host = group->host,
                            .subjects = &own,
                            .subject_count = own.method != NULL,
                            .state_dir = search->schedule.state_dir};
    const bool succeeded = engine_minimise_corpus(&job, error);
    close(lock);
    return succeeded;
}

bool search_minimise(search *search, GError **error) {
    return process_for_each(search->groups->len, minimise_group, search, error);
}

/* The history says which findings are open. Shards of one state have its older files in common. */
static bool import_history(const char *from, const char *to, GError **error) {
    g_autofree char *source_dir = g_build_filename(from, "history", NULL);
    g_autofree char *directory = g_build_filename(to, "history", NULL);
    g_auto(GStrv) paths = files_list(source_dir, "*.json", NULL);
    for (char **path = paths; *path; path++) {
        g_autofree char *name = g_path_get_basename(*path);
        g_autofree char *copy = g_build_filename(directory, name, NULL);
        g_autoptr(GString) text = files_read(*path, error);
        if (!text || !files_make_directory(directory, error) ||
            !files_write(copy, text->str, text->len, FILE_CACHED, error)) {
            return false;
        }
    }
    return true;
}

bool search_import_state(const search *search, const char *from, GError **error) {
    const char *to = search->schedule.state_dir;
    static const char *const parts[] = {"corpus", "afl", "findings"};
    for (size_t part = 0; part < G_N_ELEMENTS(parts); part++) {
        g_autofree char *directory = g_build_filename(from, parts[part], NULL);
        g_auto(GStrv) paths = files_list(directory, "*", NULL);
        for (char **path = paths; *path; path++) {
            g_autofree char *name = g_path_get_basename(*path);
            g_autofree char *destination = g_str_equal(parts[part], "findings")
                                               ? engine_findings_dir(to, name)
                                               : engine_corpus_dir(to, name);
            if (g_str_equal(parts[part], "afl")
                    ? !engine_harvest_afl(from, name, destination, error)
                    : !corpus_import(*path, destination, error)) {
                return false;
            }
        }
    }
    return import_history(from, to, error);
}
