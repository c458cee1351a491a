#include "verdicts.h"

#include "document.h"
#include "measurement.h"

#include <stdlib.h>
#include <string.h>

/* How far a fix may move the line that it mends, by adding an #include above it. */
#define MOST_LINES_ADDED_BY_FIX 3

static bool has_text(const json_t *item, const char *key, const char *text) {
    return g_strcmp0(document_text(item, key, NULL), text) == 0;
}

json_t *verdicts_in(const json_t *document, verdict_kind kind) {
    if (kind == VERDICT_CHECK) {
        return json_object_get(document, "checks");
    }
    return kind == VERDICT_SITE ? json_object_get(json_object_get(document, "scan"), "sites")
                                : json_object_get(json_object_get(document, "fuzz"), "findings");
}

static bool is_accepted(const json_t *site) {
    const json_t *accepted = json_object_get(site, "accepted");
    return json_is_string(accepted) || json_is_true(accepted);
}

bool verdict_fails(verdict_kind kind, const json_t *item) {
    if (kind == VERDICT_FINDING) {
        return item != NULL;
    }
    return has_text(item, "verdict", "wrong") && !has_text(item, "level", "note") &&
           !is_accepted(item);
}

const char *verdict_word(verdict_kind kind, const json_t *item) {
    if (!item) {
        return "fixed";
    }
    if (kind == VERDICT_FINDING) {
        return document_text(item, "status", "finding");
    }
    if (kind == VERDICT_SITE && has_text(item, "verdict", "wrong")) {
        return is_accepted(item) ? "accepted" : document_text(item, "level", "wrong");
    }
    return document_text(item, "verdict", "");
}

bool skip_is_unchecked(const json_t *skip) {
    return has_text(skip, "target", "all") && document_text(skip, "method", NULL);
}

GHashTable *scan_files_read(const json_t *scan) {
    GHashTable *files = g_hash_table_new(g_str_hash, g_str_equal);
    size_t index;
    const json_t *entry;
    json_array_foreach(json_object_get(scan, "files"), index, entry) {
        g_hash_table_add(files, (void *)json_string_value(entry));
    }
    json_array_foreach(json_object_get(scan, "sites"), index, entry) {
        g_hash_table_add(files, (void *)document_text(entry, "file", ""));
    }
    return files;
}

/* Counts one more use of a key, which it takes, and returns the count. */
static unsigned count_use(GHashTable *uses, char *key) {
    const unsigned count = GPOINTER_TO_UINT(g_hash_table_lookup(uses, key)) + 1;
    g_hash_table_insert(uses, key, GUINT_TO_POINTER(count));
    return count;
}

/* The same wherever the item moves within its file. */
static char *subject_key(const json_t *item) {
    const char *fingerprint = document_text(item, "fingerprint", NULL);
    g_autofree char *file = g_canonicalize_filename(document_text(item, "file", ""), "/");
    identity names = {.by_index = {file, fingerprint, document_text(item, "name", NULL)}};
    if (!fingerprint) {
        names.by_index[3] = document_text(item, "function", NULL);
        names.by_index[4] = document_text(item, "expression", NULL);
    }
    return identity_key(&names, IDENTITY_FIELDS);
}

void verdicts_number_checks(json_t *checks) {
    g_autoptr(GHashTable) uses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    size_t index;
    json_t *check;
    json_array_foreach(checks, index, check) {
        if (!json_is_integer(json_object_get(check, "occurrence"))) {
            json_object_set_new(check, "occurrence",
                                json_integer(count_use(uses, subject_key(check))));
        }
    }
}

static char *numbered_key(const json_t *item, GHashTable *uses) {
    char *subject = subject_key(item);
    g_autofree char *copy = g_strdup(subject);
    const unsigned count = count_use(uses, subject);
    const json_t *given = json_object_get(item, "occurrence");
    return g_strdup_printf("%s %" JSON_INTEGER_FORMAT, copy,
                           given ? json_integer_value(given) : count);
}

bool verdict_is_narrowed(const verdict_pair *pair) {
    const json_t *ranges = json_object_get(pair->after, "ranges");
    const char *name;
    const json_t *value;
    json_object_foreach(json_object_get(json_object_get(pair->before, "finding"), "arguments"),
                        name, value) {
        g_auto(GStrv) ends = g_strsplit(document_text(ranges, name, ""), "..", 2);
        if (!json_is_string(value) || !ends[0]) {
            continue;
        }
        /* A long double holds any 64-bit number, signed or not. */
        const long double failed = strtold(json_string_value(value), NULL);
        if (failed < strtold(ends[0], NULL) ||
            failed > strtold(ends[1] ? ends[1] : ends[0], NULL)) {
            return true;
        }
    }
    return false;
}

/* Whether a finding, of a check or of a fuzzer, names this target. */
static bool fails_on(const json_t *finding, const char *target) {
    bool is_named = has_text(finding, "target", target);
    size_t index;
    const json_t *other;
    json_array_foreach(json_object_get(finding, "also_on"), index, other) {
        is_named |= g_strcmp0(json_string_value(other), target) == 0;
    }
    return target && is_named;
}

/* A pass on other targets alone says nothing of the one that failed. */
static bool passed_elsewhere(const json_t *before, const json_t *after) {
    const json_t *finding = json_object_get(before, "finding");
    const json_t *tried = json_object_get(after, "tried");
    if (!document_text(finding, "target", NULL) || !has_text(after, "verdict", "right") ||
        json_array_size(tried) == 0) {
        return false;
    }
    for (size_t index = 0; index < json_array_size(tried); index++) {
        if (fails_on(finding, document_text(json_array_get(tried, index), "target", NULL))) {
            return false;
        }
    }
    return true;
}

static void pair_by_key(GArray *pairs, const json_t *items, const json_t *scan) {
    g_autoptr(GHashTable) by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) uses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    size_t place;
    json_t *item;
    json_array_foreach(items, place, item) {
        g_hash_table_insert(by_key, numbered_key(item, uses), item);
    }
    g_hash_table_remove_all(uses);
    g_autoptr(GHashTable) files_read = scan_files_read(scan);
    for (unsigned index = 0; index < pairs->len; index++) {
        verdict_pair *pair = &g_array_index(pairs, verdict_pair, index);
        g_autofree char *key = numbered_key(pair->before, uses);
        item = g_hash_table_lookup(by_key, key);
        pair->after = passed_elsewhere(pair->before, item) ? NULL : item;
        pair->is_gone =
            !item && g_hash_table_contains(files_read, document_text(pair->before, "file", ""));
    }
}

static bool agree_on(const json_t *left, const json_t *right, const char *key) {
    return has_text(left, key, document_text(right, key, NULL));
}

/* A check of one line is named "function: expression", so its fix gives it another name. */
static bool is_rewritten_as(const json_t *before, const json_t *after) {
    const char *name = document_text(before, "name", ""), *colon = strstr(name, ": ");
    const double moved_lines = document_number(after, "line") - document_number(before, "line");
    const bool is_there =
        moved_lines == 0 || (moved_lines > 0 && moved_lines <= MOST_LINES_ADDED_BY_FIX &&
                             agree_on(before, after, "formula"));
    return colon && is_there && agree_on(before, after, "file") &&
           strncmp(name, document_text(after, "name", ""), (size_t)(colon - name) + 2) == 0 &&
           !passed_elsewhere(before, after);
}

static GHashTable *paired_items(const GArray *pairs) {
    GHashTable *paired = g_hash_table_new(NULL, NULL);
    for (unsigned place = 0; place < pairs->len; place++) {
        g_hash_table_add(paired, g_array_index(pairs, verdict_pair, place).after);
    }
    return paired;
}

static bool both_have_ids(const json_t *left, const json_t *right) {
    return document_text(left, "id", NULL) && document_text(right, "id", NULL);
}

static bool are_alike(const json_t *left, const json_t *right) {
    return agree_on(left, right, "method") && agree_on(left, right, "kind") &&
           (document_text(left, "method", NULL) || agree_on(left, right, "target"));
}

static bool are_identical(const json_t *before, const json_t *after) {
    if (both_have_ids(before, after)) {
        return agree_on(before, after, "id") && agree_on(before, after, "method");
    }
    return are_alike(before, after) && agree_on(before, after, "i") &&
           agree_on(before, after, "d") && agree_on(before, after, "a");
}

/* Release 0.1.0 knew one finding of each kind. Two ids may be two faults, even where they look
 * alike, so neither speaks for the other. */
static bool are_alike_without_id(const json_t *before, const json_t *after) {
    return are_alike(before, after) && !both_have_ids(before, after);
}

/* Gives each open pair the first item of a list that matches it, and that no pair has taken. */
static void match_items(GArray *pairs, const json_t *section, const char *list_name,
                        bool (*matches)(const json_t *, const json_t *), GHashTable *taken) {
    const json_t *list = json_object_get(section, list_name);
    for (unsigned index = 0; index < pairs->len; index++) {
        verdict_pair *pair = &g_array_index(pairs, verdict_pair, index);
        for (size_t place = 0; !pair->after && !pair->is_gone && place < json_array_size(list);
             place++) {
            json_t *item = json_array_get(list, place);
            if (matches(pair->before, item) && g_hash_table_add(taken, item)) {
                pair->is_gone = g_str_equal(list_name, "fixed");
                pair->after = pair->is_gone ? NULL : item;
            }
        }
    }
}

/* Earlier releases wrote no `fixed`. They replayed the saved findings of the methods that they
 * fuzzed, so there a finding's absence means the same. `run` fuzzed the methods that it describes,
 * and a user's method has a fuzzer named after it. */
static bool passed_in_earlier_release(const json_t *finding, const json_t *later) {
    const json_t *fuzz = json_object_get(later, "fuzz");
    if (json_object_get(fuzz, "fixed") || json_object_get(finding, "status")) {
        return false;
    }
    const char *method = document_text(finding, "method", "");
    g_autofree char *own_fuzzer = g_strconcat("with-", method, NULL);
    bool was_fuzzed = json_object_get(json_object_get(later, "methods"), method) != NULL;
    bool was_on_target = false;
    size_t index;
    const json_t *campaign;
    json_array_foreach(json_object_get(fuzz, "campaigns"), index, campaign) {
        const bool is_own = has_text(campaign, "target", own_fuzzer);
        was_fuzzed |= is_own;
        was_on_target |=
            fails_on(finding, is_own ? "host" : document_text(campaign, "target", NULL));
    }
    return was_fuzzed && was_on_target;
}

/* The campaign that saw the fix may never have been recorded. */
static bool was_fixed_earlier(const json_t *finding, const json_t *fuzz) {
    size_t index;
    const json_t *id;
    json_array_foreach(json_object_get(fuzz, "fixed_earlier"), index, id) {
        if (json_equal(id, json_object_get(finding, "id"))) {
            return true;
        }
    }
    return false;
}

static void pair_findings(GArray *pairs, const json_t *later) {
    const json_t *fuzz = json_object_get(later, "fuzz");
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    match_items(pairs, fuzz, "findings", are_identical, taken);
    match_items(pairs, fuzz, "fixed", are_identical, taken);
    match_items(pairs, fuzz, "findings", are_alike_without_id, taken);
    match_items(pairs, fuzz, "fixed", are_alike_without_id, taken);
    for (unsigned index = 0; index < pairs->len; index++) {
        verdict_pair *pair = &g_array_index(pairs, verdict_pair, index);
        pair->is_gone |= !pair->after && (was_fixed_earlier(pair->before, fuzz) ||
                                          passed_in_earlier_release(pair->before, later));
    }
}

GArray *verdicts_pair(verdict_kind kind, const json_t *earlier, const json_t *later) {
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(verdict_pair));
    size_t index;
    json_t *item;
    json_array_foreach(earlier, index, item) {
        g_array_append_vals(pairs, &(verdict_pair){.before = item}, 1);
    }
    const json_t *items = verdicts_in(later, kind);
    if (kind == VERDICT_FINDING) {
        pair_findings(pairs, later);
    } else {
        pair_by_key(pairs, items, kind == VERDICT_SITE ? json_object_get(later, "scan") : NULL);
    }
    g_autoptr(GHashTable) paired = paired_items(pairs);
    if (kind == VERDICT_CHECK) {
        match_items(pairs, later, "checks", is_rewritten_as, paired);
    }
    json_array_foreach(items, index, item) {
        if (!g_hash_table_contains(paired, item)) {
            g_array_append_vals(pairs, &(verdict_pair){.after = item}, 1);
        }
    }
    return pairs;
}
