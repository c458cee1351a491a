#include "ledger.h"

#include "results/model/document.h"
#include "results/model/measurement_json.h"

#include <string.h>

typedef struct later_run {
    const digest *digest;
    json_t *document, *stamp;
} later_run;

ledger ledger_new(void) {
    ledger book = {.changes = json_array(), .forgotten_ids = json_object()};
    for (unsigned list = 0; list < LEDGER_LIST_COUNT; list++) {
        book.lists[list] = json_array();
    }
    return book;
}

void ledger_clear(ledger *book) {
    for (unsigned list = 0; list < LEDGER_LIST_COUNT; list++) {
        json_decref(book->lists[list]);
    }
    json_decref(book->changes);
    json_decref(book->forgotten_ids);
}

static void note_change(ledger *book, const later_run *run, unsigned list, const json_t *item,
                        bool fails, const char *state) {
    static const char *const list_names[] = {"check", "site", "finding", "row"};
    static const char *const shown[] = {"name",    "function", "method",     "file", "line",
                                        "target",  "workload", "kind",       "i",    "d",
                                        "a",       "expected", "got",        "id",   "expression",
                                        "summary", "reason",   "fingerprint"};
    json_t *names = json_object();
    for (size_t field = 0; field < G_N_ELEMENTS(shown); field++) {
        json_t *value = json_object_get(item, shown[field]);
        value =
            value ? value : json_object_get(json_object_get(item, "first_broken"), shown[field]);
        if (json_is_string(value) || json_is_number(value)) {
            json_object_set(names, shown[field], value);
        }
    }
    json_array_append_new(book->changes,
                          json_pack("{si sO ss sb ss so}", "position", (int)book->run_count, "run",
                                    run->stamp, "list", list_names[list], "fails", fails, "state",
                                    state, "item", names));
}

/* Starts a list anew with a run's items, and returns what it held. */
static json_t *renew(ledger *book, unsigned list, json_t *items, const later_run *run) {
    json_t *earlier = book->lists[list];
    book->lists[list] = json_array();
    size_t index;
    json_t *item;
    json_array_foreach(items, index, item) {
        if (!json_is_object(json_object_get(item, "run"))) {
            json_object_set(item, "run", run->stamp);
        }
        json_array_append(book->lists[list], item);
    }
    return earlier;
}

static void forget(ledger *book, const later_run *run, const char *name) {
    static const char *const keys[] = {"name", "method", "file", "id"};
    for (unsigned list = 0; list < LEDGER_LIST_COUNT; list++) {
        for (size_t index = json_array_size(book->lists[list]); index-- > 0;) {
            const json_t *item = json_array_get(book->lists[list], index);
            bool is_named = false;
            for (size_t key = 0; key < G_N_ELEMENTS(keys); key++) {
                is_named |= g_strcmp0(document_text(item, keys[key], NULL), name) == 0;
            }
            const bool fails = list < VERDICT_KIND_COUNT ? verdict_fails((verdict_kind)list, item)
                                                         : list == LEDGER_FAILED_ROWS;
            if (is_named && fails) {
                note_change(book, run, list, item, false, "forgotten");
            }
            if (is_named) {
                json_object_set_new(book->forgotten_ids, document_text(item, "id", NULL),
                                    json_true());
                json_array_remove(book->lists[list], index);
            }
        }
    }
}

/* One macro that is used forty times makes one change. */
static bool is_further_use(const verdict_pair *pair) {
    return document_text(pair->after ? pair->after : pair->before, "same_as", NULL) != NULL;
}

static void add_verdicts(ledger *book, const later_run *run, verdict_kind kind) {
    json_auto_t *earlier = renew(book, kind, verdicts_in(run->document, kind), run);
    g_autoptr(GArray) pairs = verdicts_pair(kind, earlier, run->document);
    for (unsigned index = 0; index < pairs->len; index++) {
        const verdict_pair *pair = &g_array_index(pairs, verdict_pair, index);
        const bool fails = verdict_fails(kind, pair->after);
        if (!pair->after && !pair->is_gone) {
            json_array_append(book->lists[kind], pair->before);
        } else if (fails != verdict_fails(kind, pair->before) && !is_further_use(pair)) {
            note_change(book, run, kind, pair->after ? pair->after : pair->before, fails,
                        verdict_is_narrowed(pair) ? "narrowed" : verdict_word(kind, pair->after));
        }
    }
}

/* Whether the names agree wherever the failed row has one. */
static bool is_covered(const json_t *failed, const identity *later) {
    const identity earlier = identity_read(failed);
    for (size_t field = 0; field < IDENTITY_FIELDS; field++) {
        const char *name = earlier.by_index[field];
        if (name && *name && g_strcmp0(name, later->by_index[field]) != 0) {
            return false;
        }
    }
    return true;
}

static bool was_measured(const json_t *failed, const digest *run) {
    for (unsigned index = 0; index < run->method_row_count; index++) {
        const digest_row *row = &g_array_index(run->rows, digest_row, index);
        if (!row->is_unsupported && is_covered(failed, &row->name)) {
            return true;
        }
    }
    return false;
}

static bool are_one_row(const json_t *left, const json_t *right) {
    const identity first = identity_read(left), second = identity_read(right);
    return is_covered(left, &second) || is_covered(right, &first);
}

static bool is_among(const json_t *item, const json_t *list,
                     bool (*are_same)(const json_t *, const json_t *)) {
    for (size_t index = 0; index < json_array_size(list); index++) {
        if (are_same(item, json_array_get(list, index))) {
            return true;
        }
    }
    return false;
}

static bool have_one_id(const json_t *left, const json_t *right) {
    return json_equal(json_object_get(left, "id"), json_object_get(right, "id"));
}

/* A state knows of open findings that it did not run, perhaps from before the history began. */
static void add_findings_not_rerun(ledger *book, const later_run *run) {
    size_t index;
    json_t *finding;
    json_array_foreach(json_object_get(json_object_get(run->document, "fuzz"), "not_rerun"), index,
                       finding) {
        if (!is_among(finding, book->lists[VERDICT_FINDING], have_one_id) &&
            !json_object_get(book->forgotten_ids, document_text(finding, "id", NULL))) {
            json_object_set_new(
                finding, "run",
                json_pack("{ss*}", "date", document_text(finding, "first_seen", NULL)));
            json_array_append(book->lists[VERDICT_FINDING], finding);
        }
    }
}

static json_t *failed_rows_of(const json_t *document) {
    json_t *failed = json_array();
    json_array_extend(failed, json_object_get(document, "rows"));
    json_array_extend(failed, json_object_get(document, "failed_rows"));
    size_t index;
    const json_t *skip;
    json_array_foreach(json_object_get(document, "skipped"), index, skip) {
        if (skip_is_crash(skip)) {
            json_array_append_new(failed, json_pack("{ss ss ss ss ss}", "target",
                                                    document_text(skip, "target", ""), "method",
                                                    document_text(skip, "method", ""), "workload",
                                                    "", "outcome", "crashed", "reason",
                                                    document_text(skip, "reason", "")));
        }
    }
    return failed;
}

static void add_failed_rows(ledger *book, const later_run *run) {
    json_auto_t *failed = failed_rows_of(run->document);
    json_auto_t *earlier = renew(book, LEDGER_FAILED_ROWS, failed, run);
    size_t index;
    json_t *row;
    json_array_foreach(earlier, index, row) {
        if (is_among(row, failed, are_one_row)) {
            continue;
        }
        if (was_measured(row, run->digest)) {
            note_change(book, run, LEDGER_FAILED_ROWS, row, false, "fixed");
        } else {
            json_array_append(book->lists[LEDGER_FAILED_ROWS], row);
        }
    }
    json_array_foreach(failed, index, row) {
        if (!is_among(row, earlier, are_one_row)) {
            note_change(book, run, LEDGER_FAILED_ROWS, row, true,
                        document_number(row, "broken") > 0 ? "broken" : "crashed");
        }
    }
}

/* `other` is a check or another skip. A skip may give a whole prototype, and no file. */
static bool are_one_conversion(const json_t *skip, const json_t *other) {
    const char *skipped = document_text(skip, "method", "");
    const char *name = document_text(other, "name", document_text(other, "method", ""));
    g_autofree char *as_prototype = g_strconcat(" ", name, "(", NULL);
    const char *file = document_text(skip, "file", NULL);
    return (g_str_equal(skipped, name) || strstr(skipped, as_prototype)) &&
           (!file || g_str_equal(file, document_text(other, "file", file)));
}

static void add_unchecked(ledger *book, const later_run *run) {
    json_auto_t *unchecked = json_array();
    size_t index;
    json_t *skip;
    json_array_foreach(json_object_get(run->document, "skipped"), index, skip) {
        if (skip_is_unchecked(skip)) {
            json_array_append(unchecked, skip);
        }
    }
    json_auto_t *earlier = renew(book, LEDGER_UNCHECKED, unchecked, run);
    json_array_foreach(earlier, index, skip) {
        if (!is_among(skip, unchecked, are_one_conversion) &&
            !is_among(skip, verdicts_in(run->document, VERDICT_CHECK), are_one_conversion)) {
            json_array_append(book->lists[LEDGER_UNCHECKED], skip);
        }
    }
}

static void add_unread(ledger *book, const later_run *run) {
    const json_t *scan = json_object_get(run->document, "scan");
    json_t *unread = json_object_get(scan, "files_unread");
    json_auto_t *earlier = renew(book, LEDGER_UNREAD, unread, run);
    g_autoptr(GHashTable) tried = scan_files_read(scan);
    size_t index;
    json_t *entry;
    json_array_foreach(unread, index, entry) {
        g_hash_table_add(tried, (void *)document_text(entry, "file", ""));
    }
    json_array_foreach(earlier, index, entry) {
        if (!g_hash_table_contains(tried, document_text(entry, "file", ""))) {
            json_array_append(book->lists[LEDGER_UNREAD], entry);
        }
    }
}

void ledger_add(ledger *book, const digest *run, json_t *verdicts, json_t *stamp) {
    const later_run later = {run, verdicts, stamp};
    add_findings_not_rerun(book, &later);
    size_t index;
    const json_t *name;
    json_array_foreach(json_object_get(verdicts, "forget"), index, name) {
        forget(book, &later, json_string_value(name));
    }
    verdicts_number_checks(verdicts_in(verdicts, VERDICT_CHECK));
    static const char *const sections[VERDICT_KIND_COUNT] = {"checks", "scan", "fuzz"};
    for (verdict_kind kind = 0; kind < VERDICT_KIND_COUNT; kind++) {
        if (json_object_get(verdicts, sections[kind])) {
            add_verdicts(book, &later, kind);
        }
    }
    add_failed_rows(book, &later);
    add_unchecked(book, &later);
    add_unread(book, &later);
    book->run_count++;
}
