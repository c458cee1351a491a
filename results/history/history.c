#include "history.h"

#include "newest.h"
#include "results/dashboard/page.h"
#include "results/model/document.h"
#include "results/support/files.h"
#include "timeline.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Leaves room under 10 MB for the page's own scripts. */
#define PAGE_DATA_BYTES 9400000
#define LEAST_TIMELINE_BYTES 1000000

/* A campaign's state and a published site keep their runs in history/, beside copies of the newest.
 * Returns that folder, or NULL for a directory whose own files are the runs. */
static char *inner_history(const char *directory, char **files) {
    for (; *files; files++) {
        g_autofree char *name = g_path_get_basename(*files);
        if (!g_str_equal(name, "results.json") &&
            !g_pattern_match_simple("results-*-of-*.json", name)) {
            return NULL;
        }
    }
    g_autofree char *inner = g_build_filename(directory, "history", NULL);
    return g_file_test(inner, G_FILE_TEST_IS_DIR) ? g_steal_pointer(&inner) : NULL;
}

bool history_list(const char *path, GPtrArray *files, GError **error) {
    if (!g_file_test(path, G_FILE_TEST_IS_DIR)) {
        g_ptr_array_add(files, g_strdup(path));
        return true;
    }
    g_autoptr(GError) unreadable = NULL;
    g_auto(GStrv) found = files_list(path, "*.json", &unreadable);
    g_autofree char *inner = inner_history(path, found);
    if (inner) {
        return history_list(inner, files, error);
    }
    for (char **file = found; *file; file++) {
        g_ptr_array_add(files, g_strdup(*file));
    }
    return !unreadable || fail_with(error, ERROR_INPUT, "%s", unreadable->message);
}

/* "-COMMIT-DIGEST.json", which is the same however the document was laid out. */
static char *name_ending(const json_t *document) {
    const json_t *provenance = json_object_get(document, "provenance");
    const char *full =
        document_text(provenance, "project_commit", document_text(provenance, "commit", "unknown"));
    g_autofree char *commit = g_strndup(full, 12);
    g_strcanon(commit, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_');
    g_autofree char *canonical = json_dumps(document, DOCUMENT_DUMP_FLAGS | JSON_SORT_KEYS);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, canonical, -1);
    return g_strdup_printf("-%s-%.16s.json", commit, hash);
}

static char *record_while_locked(const json_t *document, const char *directory, GError **error) {
    g_autofree char *ending = name_ending(document);
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    if (!history_list(directory, files, error)) {
        return NULL;
    }
    g_autofree char *path = NULL;
    for (unsigned index = 0; index < files->len && !path; index++) {
        path = g_str_has_suffix(files->pdata[index], ending) ? g_strdup(files->pdata[index]) : NULL;
    }
    if (path) {
        /* Recording a run again repairs a damaged copy of it. */
        json_auto_t *stored = document_read(path, NULL);
        if (stored) {
            return g_steal_pointer(&path);
        }
    } else {
        /* The time of recording orders runs that have the same date, or none. */
        g_autoptr(GDateTime) now = g_date_time_new_now_utc();
        g_autofree char *time = g_date_time_format(now, "%Y%m%dT%H%M%S.%fZ");
        g_autofree char *name = g_strconcat(time, ending, NULL);
        path = g_build_filename(directory, name, NULL);
    }
    return results_write_json(document, path, error) ? g_steal_pointer(&path) : NULL;
}

static bool annotate(json_t *document, const run_notes *notes, GError **error) {
    if (notes->commit) {
        json_t *commit = *notes->commit ? json_string(notes->commit) : NULL;
        if (!commit) {
            return fail_with(error, ERROR_INPUT, "--commit needs a name, in UTF-8");
        }
        json_t *provenance = document_member(document, "provenance", json_object);
        if (!json_equal(commit, json_object_get(provenance, "project_commit"))) {
            json_object_del(provenance, "project_dirty");
            json_object_del(provenance, "project_subject");
        }
        json_object_set_new(provenance, "project_commit", commit);
    }
    if (notes->forget) {
        json_t *names = json_array();
        json_object_set_new(document, "forget", names);
        for (char *const *name = notes->forget; *name; name++) {
            if (json_array_append_new(names, json_string(*name)) != 0) {
                return fail_with(error, ERROR_INPUT, "--forget needs a name in UTF-8");
            }
        }
    }
    return true;
}

char *history_record(const char *file, const run_notes *notes, const char *directory,
                     GError **error) {
    json_auto_t *document = document_read(file, error);
    if (!document || !annotate(document, notes, error) || !files_make_directory(directory, error)) {
        return NULL;
    }
    g_auto(GStrv) present = files_list(directory, "*.json", NULL);
    g_autofree char *inner = inner_history(directory, present);
    directory = inner ? inner : directory;
    const int lock = files_lock_directory(directory, error);
    if (lock < 0) {
        return NULL;
    }
    char *path = record_while_locked(document, directory, error);
    (void)fsync(lock); /* The new name survives a power cut too. */
    (void)close(lock);
    return path;
}

typedef struct reading {
    const char *path;
    digest *run;
    GError *error;
    gint64 unix_time;
} reading;

static void clear_reading(gpointer data) {
    reading *reading = data;
    digest_free(reading->run);
    g_clear_error(&reading->error);
}

static void read_run(gpointer data, gpointer unused G_GNUC_UNUSED) {
    reading *reading = data;
    reading->run = digest_read(reading->path, &reading->error);
    if (reading->run) {
        g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
        const char *text = document_text(reading->run->provenance, "date", "");
        g_autofree char *full = g_strconcat(text, strchr(text, ':') ? "" : "T00:00:00", NULL);
        g_autoptr(GDateTime) date = g_date_time_new_from_iso8601(full, utc);
        reading->unix_time = date ? g_date_time_to_unix(date) : G_MININT64;
    }
}

static int compare_dates(gconstpointer left, gconstpointer right) {
    const gint64 first = ((const reading *)left)->unix_time;
    const gint64 second = ((const reading *)right)->unix_time;
    return (first > second) - (first < second);
}

/* The oldest first; GLib's sort is stable. */
static GArray *read_runs(const GPtrArray *files, GError **error) {
    g_autoptr(GArray) readings = g_array_new(FALSE, TRUE, sizeof(reading));
    g_array_set_clear_func(readings, clear_reading);
    g_array_set_size(readings, files->len);
    json_object_seed(0);
    GThreadPool *pool = g_thread_pool_new(read_run, NULL, (int)g_get_num_processors(), FALSE, NULL);
    for (unsigned index = 0; index < files->len; index++) {
        reading *entry = &g_array_index(readings, reading, index);
        entry->path = files->pdata[index];
        g_thread_pool_push(pool, entry, NULL);
    }
    g_thread_pool_free(pool, FALSE, TRUE);
    for (unsigned index = 0; index < readings->len; index++) {
        reading *entry = &g_array_index(readings, reading, index);
        if (entry->error) {
            g_propagate_error(error, g_steal_pointer(&entry->error));
            return NULL;
        }
    }
    g_array_sort(readings, compare_dates);
    return g_steal_pointer(&readings);
}

static bool same_file(const char *left, const char *right) {
    struct stat first, second;
    return stat(left, &first) == 0 && stat(right, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool check_no_run_is_replaced(const GArray *readings, const char *directory,
                                     GError **error) {
    g_autofree char *output = g_build_filename(directory, "results.json", NULL);
    for (unsigned index = 0; index + 1 < readings->len; index++) {
        if (same_file(g_array_index(readings, reading, index).path, output)) {
            return fail_with(error, ERROR_INPUT,
                             "the report would replace %s, which is one of its runs; "
                             "write it to another directory",
                             output);
        }
    }
    return true;
}

bool history_write_report(const GPtrArray *files, const char *directory, GError **error) {
    if (files->len == 0) {
        return fail_with(error, ERROR_INPUT,
                         "there are no runs to report; add one with `skewline record`");
    }
    /* A single run may come from a pipe, which can be read only once. */
    if (files->len == 1) {
        json_auto_t *document = document_read(files->pdata[0], error);
        return document && page_write_site(document, NULL, directory, error);
    }
    g_autoptr(GArray) readings = read_runs(files, error);
    if (!readings || !check_no_run_is_replaced(readings, directory, error)) {
        return false;
    }
    g_autoptr(GPtrArray) runs = g_ptr_array_new();
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    for (unsigned index = 0; index < readings->len; index++) {
        const reading *entry = &g_array_index(readings, reading, index);
        g_ptr_array_add(runs, entry->run);
        g_ptr_array_add(paths, (void *)entry->path);
    }
    json_auto_t *changes = NULL;
    json_auto_t *newest = newest_combine(runs, paths, &changes, error);
    if (!newest) {
        return false;
    }
    const size_t newest_bytes = json_dumpb(newest, NULL, 0, DOCUMENT_DUMP_FLAGS | JSON_COMPACT);
    g_autofree char *timeline = timeline_pack(
        runs, changes, PAGE_DATA_BYTES - MIN(newest_bytes, PAGE_DATA_BYTES - LEAST_TIMELINE_BYTES));
    return page_write_site(newest, timeline, directory, error);
}
