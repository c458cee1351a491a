#include "scan.h"

#include "accept.h"
#include "cross/toolchain/paths.h"
#include "fuzz/check/report/annotations.h"
#include "record.h"
#include "results/model/document.h"
#include "results/support/progress.h"
#include "unit.h"
#include "workers.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#define FINGERPRINT_DIGITS 16

typedef struct gathering {
    const scan_request *request;
    GArray *jobs; /* Indices of the commands that are scanned. */
    const char *directory;
    GHashTable *seen;
    json_t *sites;   /* By place. */
    json_t *files;   /* By path: null where it was read, else the reason. */
    json_t *guessed; /* A set of compilers. */
} gathering;

const char *scan_origin_text(const json_t *entry, const char *key) {
    return document_text(json_object_get(entry, SCAN_ORIGIN), key, "");
}

scan_level scan_level_of(const json_t *site) {
    scan_level level = LEVEL_ERROR;
    while (level && !g_str_equal(document_text(site, "level", ""), scan_level_names[level])) {
        level--;
    }
    return level;
}

scan_level scan_open_level(const json_t *site) {
    const bool is_open = !json_object_get(site, "accepted") && !json_object_get(site, "same_as");
    return is_open ? scan_level_of(site) : LEVEL_NONE;
}

int scan_compare_texts(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* A glob may start at any folder of the path, and covers all that lies under what it matches. Only
 * an absolute one sees the folders above the project. */
bool scan_excludes(const scan_request *request, const char *path) {
    for (const char *const *glob = request->excludes; glob && *glob; glob++) {
        const bool is_absolute = g_path_is_absolute(*glob) || g_str_has_prefix(*glob, ".");
        g_autofree char *shown = annotation_path(path);
        g_autofree char *whole = g_strconcat("/", shown, NULL);
        g_autofree char *pattern = g_canonicalize_filename(*glob, is_absolute ? NULL : "/");
        g_autofree char *anywhere = g_strconcat("*", pattern, NULL);
        const bool sees_all = is_absolute || **glob == '*';
        if (fnmatch(is_absolute ? pattern : anywhere, sees_all ? path : whole, FNM_LEADING_DIR) ==
                0 ||
            fnmatch(*glob, shown, FNM_LEADING_DIR) == 0) {
            return true;
        }
    }
    return false;
}

/* A database may list a file once for each program that it is part of. */
static GArray *choose_jobs(const scan_request *request) {
    GArray *jobs = g_array_new(FALSE, FALSE, sizeof(unsigned));
    g_autoptr(GHashTable) listed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (unsigned index = 0; index < request->commands->len; index++) {
        const compile_command *command = request->commands->pdata[index];
        if (!scan_excludes(request, command->file) &&
            g_hash_table_add(listed, command_checksum(command))) {
            g_array_append_val(jobs, index);
        }
    }
    return jobs;
}

static json_t *run_job(size_t job, void *context) {
    const gathering *state = context;
    g_autofree char *directory = g_strdup_printf("%s/%d", state->directory, (int)getpid());
    (void)g_mkdir_with_parents(directory, 0700);
    return unit_scan(state->request->commands->pdata[g_array_index(state->jobs, unsigned, job)],
                     state->request, state->seen, directory);
}

static int rank_of(const json_t *site) {
    return json_object_get(site, "reason") ? 1 : 2 * (int)scan_level_of(site);
}

static int by_gravity(const json_t *left, const json_t *right) {
    const double first = document_number(left, "after_seconds");
    const double second = document_number(right, "after_seconds");
    if (rank_of(left) != rank_of(right)) {
        return rank_of(right) - rank_of(left);
    }
    /* What fails whatever the time comes first. */
    return (fmax(first, 0) > fmax(second, 0)) - (fmax(first, 0) < fmax(second, 0));
}

static json_int_t command_of(const json_t *site) {
    return json_integer_value(json_object_get(json_object_get(site, SCAN_ORIGIN), "command"));
}

/* Of the verdicts on a header's site, the gravest stands. */
static void take_site(gathering *state, json_t *site, unsigned command) {
    json_object_set_new(json_object_get(site, SCAN_ORIGIN), "command", json_integer(command));
    const json_t *earlier = json_object_get(state->sites, scan_origin_text(site, "place"));
    const int order = earlier ? by_gravity(site, earlier) : -1;
    if (order < 0 || (order == 0 && command < command_of(earlier))) {
        json_object_set(state->sites, scan_origin_text(site, "place"), site);
    }
}

static void take_job(size_t job, json_t *answer, const char *failure, void *context) {
    gathering *state = context;
    const unsigned number = g_array_index(state->jobs, unsigned, job);
    const compile_command *command = state->request->commands->pdata[number];
    g_autofree char *path = g_utf8_make_valid(command->file, -1);
    const char *reason = document_text(answer, "reason", failure);
    if (reason || !json_object_get(state->files, path)) {
        json_object_set_new(state->files, path, reason ? json_string(reason) : json_null());
    }
    if (json_is_true(json_object_get(answer, "is_guessed"))) {
        json_object_set_new(state->guessed, command->compiler, json_null());
    }
    size_t index;
    json_t *site;
    json_array_foreach(json_object_get(answer, "sites"), index, site) {
        take_site(state, site, number);
    }
    progress_step();
}

static int by_place(const void *left, const void *right) {
    const json_t *first = *(json_t *const *)left, *second = *(json_t *const *)right;
    const int files = strcmp(document_text(first, "file", ""), document_text(second, "file", ""));
    const double lines = document_number(first, "line") - document_number(second, "line");
    const double columns = document_number(first, "column") - document_number(second, "column");
    const int order = files ? files : (int)(lines != 0 ? lines : columns);
    return order ? order
                 : strcmp(scan_origin_text(first, "place"), scan_origin_text(second, "place"));
}

static int by_gravity_and_place(const void *left, const void *right) {
    const int order = by_gravity(*(json_t *const *)left, *(json_t *const *)right);
    return order ? order : by_place(left, right);
}

/* It holds no line and no spaces, so it outlasts moves and reformatting. Twins are numbered. */
static void add_fingerprint(json_t *site, json_t *counts) {
    g_autoptr(GString) identity = g_string_new(NULL);
    g_string_printf(identity, "%s\n%s\n%s", document_text(site, "file", ""),
                    document_text(site, "function", ""), document_text(site, "expression", ""));
    g_string_replace(identity, " ", "", 0);
    const json_int_t twins = json_integer_value(json_object_get(counts, identity->str));
    json_object_set_new(counts, identity->str, json_integer(twins + 1));
    g_string_append_printf(identity, "\n%d", (int)twins);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, identity->str, -1);
    json_object_set_new(site, "fingerprint", json_stringn(digest, FINGERPRINT_DIGITS));
}

/* Open findings of one kind and level in one macro or helper stand behind the first of them. */
static void join_uses(json_t *site, json_t *leaders) {
    if (scan_open_level(site) == LEVEL_NONE || !*scan_origin_text(site, "scaling")) {
        return;
    }
    g_autofree char *key =
        g_strjoin(" ", scan_origin_text(site, "scaling"), document_text(site, "kind", ""),
                  document_text(site, "level", ""), NULL);
    json_t *leader = json_object_get(leaders, key);
    if (!leader) {
        json_object_set(leaders, key, site);
        return;
    }
    json_object_set(site, "same_as", json_object_get(leader, "fingerprint"));
    json_array_append_new(document_member(leader, "also_at", json_array),
                          json_pack("{sO sO}", "file", json_object_get(site, "file"), "line",
                                    json_object_get(site, "line")));
}

static json_t *finish_sites(const gathering *state) {
    g_autoptr(GPtrArray) sites = g_ptr_array_new();
    const char *place;
    json_t *site;
    json_object_foreach(state->sites, place, site) {
        g_ptr_array_add(sites, site);
    }
    json_auto_t *counts = json_object(), *leaders = json_object();
    g_ptr_array_sort(sites, by_place);
    for (unsigned index = 0; index < sites->len; index++) {
        add_fingerprint(sites->pdata[index], counts);
    }
    g_ptr_array_sort(sites, by_gravity_and_place);
    json_t *list = json_array();
    for (unsigned index = 0; index < sites->len; index++) {
        site = sites->pdata[index];
        if (scan_open_level(site) != LEVEL_NONE &&
            baseline_accepts(state->request->baseline, site)) {
            json_object_set_new(site, "accepted", json_string(SCAN_BY_BASELINE));
        }
        join_uses(site, leaders);
        json_array_append(list, site);
    }
    return list;
}

static GPtrArray *sorted_keys(json_t *object) {
    GPtrArray *keys = g_ptr_array_new();
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        g_ptr_array_add(keys, (void *)json_object_iter_key(at));
    }
    g_ptr_array_sort(keys, scan_compare_texts);
    return keys;
}

static json_t *finish(const gathering *state) {
    json_t *read = json_array(), *unread = json_array(), *guessed = json_array();
    g_autoptr(GPtrArray) paths = sorted_keys(state->files);
    for (unsigned index = 0; index < paths->len; index++) {
        g_autofree char *file = annotation_path(paths->pdata[index]);
        const char *reason = document_text(state->files, paths->pdata[index], NULL);
        json_array_append_new(reason ? unread : read,
                              reason ? json_pack("{ss ss s{ss}}", "file", file, "reason", reason,
                                                 SCAN_ORIGIN, "path", paths->pdata[index])
                                     : json_string(file));
    }
    g_autoptr(GPtrArray) compilers = sorted_keys(state->guessed);
    for (unsigned index = 0; index < compilers->len; index++) {
        json_array_append_new(guessed, json_string(compilers->pdata[index]));
    }
    return json_pack("{sI so so so so}", "files_read", (json_int_t)json_array_size(read), "files",
                     read, "files_unread", unread, "compilers_guessed", guessed, "sites",
                     finish_sites(state));
}

json_t *scan_run(const scan_request *request, GError **error) {
    g_autoptr(GArray) jobs = choose_jobs(request);
    if (jobs->len == 0) {
        return null_with(error, ERROR_INPUT, "--exclude leaves no file to scan");
    }
    g_autofree char *directory = paths_new_scratch_dir(error);
    if (!directory) {
        return NULL;
    }
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    json_auto_t *sites = json_object(), *files = json_object(), *guessed = json_object();
    gathering state = {request, jobs, directory, seen, sites, files, guessed};
    progress_begin("Scanning files", jobs->len);
    const worker_jobs work = {jobs->len, request->file_seconds, run_job, take_job, &state};
    return workers_run(&work, error) ? finish(&state) : NULL;
}

void scan_remove_origins(json_t *scan) {
    static const char *const lists[] = {"sites", "files_unread"};
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        size_t index;
        json_t *entry;
        json_array_foreach(json_object_get(scan, lists[list]), index, entry) {
            json_object_del(entry, SCAN_ORIGIN);
        }
    }
}
