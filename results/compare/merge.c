#include "merge.h"

#include "results/model/document.h"
#include "results/model/measurement_json.h"

#include <math.h>
#include <string.h>

#define MAX_CONFLICTS_NAMED 20

/* A value, and the file that first gave it. */
typedef struct origin {
    json_t *value;
    const char *path;
} origin;

typedef struct merger {
    json_t *merged;
    GHashTable *origins; /* By section and key. */
    const char *path;    /* The file being merged. */
    GString *conflicts;
    unsigned conflict_count;
} merger;

/* As json_equal(), but numbers may differ in the digits that one writer dropped. */
static bool same_value(const json_t *left, const json_t *right) {
    if (json_is_number(left) && json_is_number(right) &&
        (json_is_real(left) || json_is_real(right))) {
        const double number = json_number_value(left);
        return fabs(number - json_number_value(right)) <= fabs(number) * DOCUMENT_RELATIVE_ROUNDING;
    }
    const json_t *member;
    if (json_is_array(left) && json_is_array(right)) {
        size_t index;
        bool same = json_array_size(left) == json_array_size(right);
        json_array_foreach(left, index, member) {
            same = same && same_value(member, json_array_get(right, index));
        }
        return same;
    }
    if (json_is_object(left) && json_is_object(right)) {
        const char *key;
        bool same = json_object_size(left) == json_object_size(right);
        json_object_foreach((json_t *)left, key, member) {
            same = same && same_value(member, json_object_get(right, key));
        }
        return same;
    }
    return json_equal(left, right);
}

static bool array_contains(const json_t *array, const json_t *value) {
    for (size_t index = 0; index < json_array_size(array); index++) {
        if (same_value(json_array_get(array, index), value)) {
            return true;
        }
    }
    return false;
}

static void append_missing(json_t *array, const json_t *values) {
    for (size_t index = 0; index < json_array_size(values); index++) {
        if (!array_contains(array, json_array_get(values, index))) {
            json_array_append(array, json_array_get(values, index));
        }
    }
}

static void origin_free(void *data) {
    origin *first = data;
    json_decref(first->value);
    g_free(first);
}

/* Whether this is the first value of that key in its section. A later one that differs from it is
 * noted as a conflict, under `label`. */
static bool claim(merger *merger, const char *section, const char *key, const char *label,
                  json_t *value) {
    g_autofree char *full_key = g_strjoin(" ", section, key, NULL);
    const origin *first = g_hash_table_lookup(merger->origins, full_key);
    if (!first) {
        const origin entry = {json_incref(value), merger->path};
        g_hash_table_insert(merger->origins, g_steal_pointer(&full_key),
                            g_memdup2(&entry, sizeof entry));
        return true;
    }
    if (!same_value(first->value, value) && ++merger->conflict_count <= MAX_CONFLICTS_NAMED) {
        g_string_append_printf(merger->conflicts, "\n  %s differs between %s and %s", label,
                               first->path, merger->path);
    }
    return false;
}

static void merge_rows(merger *merger, const char *section, json_t *into, const json_t *rows) {
    for (size_t index = 0; index < json_array_size(rows); index++) {
        json_t *row = json_array_get(rows, index);
        const identity identity = identity_read(row);
        g_autofree char *key = identity_key(&identity, IDENTITY_FIELDS);
        g_autofree char *label = identity_label(&identity);
        if (claim(merger, section, key, label, row)) {
            json_array_append(into, row);
        }
    }
}

/* Arrays gather their distinct items; any other member must agree between the files. */
static void merge_member(merger *merger, const char *section, json_t *into, const char *key,
                         json_t *value) {
    json_t *present = json_object_get(into, key);
    g_autofree char *label = g_strconcat(section, *section ? "." : "", key, NULL);
    if (g_strv_contains((const char *[]){"rows", "clock", "batch.rows", NULL}, label) &&
        json_is_array(value) && (!present || json_is_array(present))) {
        merge_rows(merger, label, document_member(into, key, json_array), value);
    } else if (json_is_array(value) && (!present || json_is_array(present))) {
        if (!present) {
            claim(merger, section, key, label, value);
        }
        append_missing(document_member(into, key, json_array), value);
    } else if (claim(merger, section, key, label, value)) {
        json_object_set(into, key, value);
    }
}

void merge_toolchain(json_t *targets, const char *name, json_t *toolchain) {
    json_auto_t *additions = json_pack("[o]", json_copy(toolchain));
    json_object_del(json_array_get(additions, 0), "others");
    json_array_extend(additions, json_object_get(toolchain, "others"));

    json_t *first = json_object_get(targets, name);
    json_auto_t *all = first ? json_pack("[O]", first) : json_array();
    json_array_extend(all, json_object_get(first, "others"));
    json_object_del(first, "others");
    append_missing(all, additions);

    first = json_array_get(all, 0);
    json_object_set(targets, name, first);
    json_array_remove(all, 0);
    if (json_array_size(all) > 0) {
        json_object_set(first, "others", all);
    }
}

/* A fact on which the files differ becomes null, and each file's own stays under `parts`. */
static void merge_fact(merger *merger, json_t *into, const char *key, json_t *value) {
    const json_t *present = json_object_get(into, key);
    if (strcmp(key, "commit") == 0) {
        if (json_is_null(value) ? !present
                                : claim(merger, "provenance", key, "the commit", value)) {
            json_object_set(into, key, value);
        }
    } else if (!present) {
        json_object_set(into, key, value);
    } else if (strcmp(key, "date") == 0) {
        if (g_strcmp0(json_string_value(value), json_string_value(present)) > 0) {
            json_object_set(into, key, value);
        }
    } else if (!json_equal(present, value)) {
        json_object_set(into, key, g_str_has_suffix(key, "dirty") ? json_true() : json_null());
    }
}

static void merge_provenance(merger *merger, json_t *provenance) {
    json_t *into = document_member(merger->merged, "provenance", json_object);
    json_auto_t *facts = json_copy(provenance);
    json_object_del(facts, "targets");
    json_object_del(facts, "parts");
    const char *key;
    json_t *value;
    json_object_foreach(facts, key, value) {
        merge_fact(merger, into, key, value);
    }
    json_t *targets = document_member(into, "targets", json_object);
    json_object_foreach(json_object_get(provenance, "targets"), key, value) {
        merge_toolchain(targets, key, value);
    }
    json_auto_t *itself = json_pack("[O]", facts);
    const json_t *parts = json_object_get(provenance, "parts");
    append_missing(document_member(into, "parts", json_array), parts ? parts : itself);
}

/* `skewline check` repeats a check's fields at the top of its output, for scripts. They describe
 * that one check, and not the merged run. */
static bool repeats_check_field(const json_t *document, const char *key) {
    static const char *const own[] = {"format", "provenance", "rows", "skipped", "fuzz", NULL};
    const json_t *first_check = json_array_get(json_object_get(document, "checks"), 0);
    return json_object_get(first_check, key) && !g_strv_contains(own, key);
}

static void merge_document(merger *merger, json_t *document) {
    static const char *const sections[] = {"methods", "workloads", "batch", "fuzz", NULL};
    const char *key;
    json_t *value;
    json_object_foreach(document, key, value) {
        if (strcmp(key, "provenance") == 0) {
            merge_provenance(merger, value);
        } else if (g_strv_contains(sections, key)) {
            json_t *into = document_member(merger->merged, key, json_object);
            const char *name;
            json_t *member;
            json_object_foreach(value, name, member) {
                merge_member(merger, key, into, name, member);
            }
        } else if (!repeats_check_field(document, key)) {
            merge_member(merger, "", merger->merged, key, value);
        }
    }
}

static bool is_measured_in(const json_t *rows, const json_t *skip) {
    const json_t *method = json_object_get(skip, "method");
    const json_t *workload = json_object_get(skip, "workload");
    for (size_t index = 0; index < json_array_size(rows); index++) {
        const json_t *row = json_array_get(rows, index);
        if (json_equal(json_object_get(row, "target"), json_object_get(skip, "target")) &&
            (!json_is_string(method) || json_equal(json_object_get(row, "method"), method)) &&
            (!workload || json_equal(json_object_get(row, "workload"), workload))) {
            return true;
        }
    }
    return false;
}

/* What one machine skipped and another measured is no longer missing. A crash stays, and so does
 * a skip that names an operation such as fuzzing, since a row is no substitute for that. */
static void drop_skips_measured_in(json_t *skipped, const json_t *rows) {
    for (size_t index = json_array_size(skipped); index-- > 0;) {
        const json_t *skip = json_array_get(skipped, index);
        if (!skip_is_crash(skip) && !json_object_get(skip, "operation") &&
            is_measured_in(rows, skip)) {
            json_array_remove(skipped, index);
        }
    }
}

/* Shards of one state list the same finding. It stays once, in the list that says most of it: a
 * shard that saw it fail outweighs one that saw it pass, and both one that did not run it. */
static void keep_each_finding_once(const json_t *fuzz) {
    static const char *const lists[] = {"findings", "fixed", "not_rerun"};
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        json_t *findings = json_object_get(fuzz, lists[list]);
        for (size_t index = 0; index < json_array_size(findings);) {
            const char *id = document_text(json_array_get(findings, index), "id", NULL);
            if (id && g_hash_table_contains(seen, id)) {
                json_array_remove(findings, index);
                continue;
            }
            if (id) {
                g_hash_table_add(seen, (void *)id);
            }
            index++;
        }
    }
}

json_t *merge_files(const char *const *paths, GError **error) {
    json_auto_t *merged = json_object();
    g_autoptr(GHashTable) origins =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, origin_free);
    g_autoptr(GString) conflicts = g_string_new(NULL);
    merger merger = {.merged = merged, .origins = origins, .conflicts = conflicts};
    for (; *paths; paths++) {
        json_auto_t *document = document_read(*paths, error);
        if (!document) {
            return NULL;
        }
        drop_skips_measured_in(json_object_get(document, "skipped"),
                               json_object_get(merged, "rows"));
        drop_skips_measured_in(json_object_get(merged, "skipped"),
                               json_object_get(document, "rows"));
        merger.path = *paths;
        merge_document(&merger, document);
    }
    if (merger.conflict_count > 0) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT, "cannot merge, for %u conflict%s:%s%s",
                    merger.conflict_count, merger.conflict_count == 1 ? "" : "s", conflicts->str,
                    merger.conflict_count > MAX_CONFLICTS_NAMED ? "\n  ..." : "");
        return NULL;
    }
    keep_each_finding_once(json_object_get(merged, "fuzz"));
    return json_incref(merged);
}
