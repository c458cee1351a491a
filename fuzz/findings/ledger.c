#include "ledger.h"

#include "results/model/document.h"
#include "results/support/files.h"

#include <string.h>

#define ID_DIGITS 8

static void earlier_free(void *data) {
    earlier_finding *earlier = data;
    json_decref(earlier->record);
    g_ptr_array_unref(earlier->open_places);
    g_free(earlier);
}

char *ledger_make_id(const json_t *record) {
    static const char *const keys[] = {"method", "target", "kind",     "i",    "d",
                                       "a",      "round",  "function", "input"};
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t key = 0; key < G_N_ELEMENTS(keys); key++) {
        g_string_append_printf(text, "%s\n", document_text(record, keys[key], ""));
    }
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA1, text->str, -1);
    return g_strndup(hash, ID_DIGITS);
}

static bool agree_on(const json_t *first, const json_t *second, const char *key) {
    return g_str_equal(document_text(first, key, ""), document_text(second, key, ""));
}

/* Drops the entries that a later record speaks of. */
static void drop_superseded(GPtrArray *ledger, const json_t *later) {
    for (unsigned index = ledger->len; index-- != 0;) {
        const json_t *record = ((earlier_finding *)ledger->pdata[index])->record;
        if (json_object_get(later, "id")
                ? agree_on(record, later, "id")
                : agree_on(record, later, "method") && agree_on(record, later, "kind")) {
            g_ptr_array_remove_index(ledger, index);
        }
    }
}

/* Release 0.1.0 gave no id. It named a saved input only in the command, and said only in the detail
 * that a fault needs earlier calls. */
static void complete_old_record(json_t *record, const json_t *document) {
    g_auto(GStrv) words = NULL;
    int count = 0;
    if (!document_text(record, "i", NULL) &&
        g_shell_parse_argv(document_text(record, "reproduce", ""), &count, &words, NULL)) {
        g_autofree char *name = g_path_get_basename(words[count - 1]);
        json_object_set_new(record, "input", json_string(name));
    }
    g_autofree char *id = ledger_make_id(record);
    json_object_set_new(record, "id", json_string(id));
    json_object_set_new(
        record, "repeatable",
        json_boolean(!strstr(document_text(record, "detail", ""), "did not fail again alone")));
    json_object_set(record, "first_seen",
                    json_object_get(json_object_get(document, "provenance"), "date"));
}

static void add_open(GPtrArray *ledger, const json_t *record, const json_t *document) {
    earlier_finding *earlier = g_new0(earlier_finding, 1);
    earlier->record = json_deep_copy(record);
    earlier->open_places = g_ptr_array_new();
    if (!json_object_get(record, "id")) {
        complete_old_record(earlier->record, document);
    }
    g_ptr_array_add(earlier->open_places,
                    (void *)g_intern_string(document_text(record, "target", target_host.name)));
    size_t index = 0;
    const json_t *place = NULL;
    json_array_foreach(json_object_get(record, "also_on"), index, place) {
        if (json_is_string(place)) {
            g_ptr_array_add(earlier->open_places,
                            (void *)g_intern_string(json_string_value(place)));
        }
    }
    g_ptr_array_add(ledger, earlier);
}

static void read_list(GPtrArray *ledger, const json_t *document, const char *name, bool are_open) {
    const json_t *list = json_object_get(json_object_get(document, "fuzz"), name), *record = NULL;
    size_t index = 0;
    json_array_foreach(list, index, record) {
        drop_superseded(ledger, record);
    }
    json_array_foreach(list, index, record) {
        if (are_open && json_is_object(record)) {
            add_open(ledger, record, document);
        }
    }
}

/* A record stands for its id. Setting a key anew moves it to the end. */
static void note_ids(json_t *fixed_ids, const json_t *document, const char *name, bool are_fixed) {
    const json_t *list = json_object_get(json_object_get(document, "fuzz"), name), *entry = NULL;
    size_t index = 0;
    json_array_foreach(list, index, entry) {
        const char *id = document_text(entry, "id", json_string_value(entry));
        json_object_del(fixed_ids, id);
        if (id && are_fixed) {
            json_object_set_new(fixed_ids, id, json_true());
        }
    }
}

GPtrArray *ledger_read(const char *state_dir, json_t *fixed_ids) {
    GPtrArray *ledger = g_ptr_array_new_with_free_func(earlier_free);
    g_autofree char *directory = g_build_filename(state_dir, "history", NULL);
    g_auto(GStrv) paths = files_list(directory, "*.json", NULL);
    if (!*paths) {
        /* The latest results repeat whatever is open, so the history may be deleted. */
        g_strfreev(paths);
        paths = files_list(state_dir, "results*.json", NULL);
    }
    for (char **path = paths; *path; path++) {
        g_autoptr(GError) failure = NULL;
        json_t *document = document_read(*path, &failure);
        if (!document) {
            fprintf(stderr, "fuzz: passing over %s\n", failure->message);
            continue;
        }
        read_list(ledger, document, "fixed", false);
        read_list(ledger, document, "findings", true);
        read_list(ledger, document, "not_rerun", true);
        note_ids(fixed_ids, document, "fixed_earlier", true);
        note_ids(fixed_ids, document, "fixed", true);
        note_ids(fixed_ids, document, "findings", false);
        note_ids(fixed_ids, document, "not_rerun", false);
        json_decref(document);
    }
    return ledger;
}

bool earlier_is_of(const earlier_finding *earlier, const char *subject_name) {
    g_autofree char *recorded_name = g_utf8_make_valid(subject_name, -1);
    return g_str_equal(document_text(earlier->record, "method", ""), recorded_name);
}

bool earlier_has_kind(const earlier_finding *earlier, fault_kind kind) {
    return g_str_equal(document_text(earlier->record, "kind", ""), fault_kind_name(kind));
}

bool earlier_is_repeatable(const earlier_finding *earlier) {
    return json_is_true(json_object_get(earlier->record, "repeatable"));
}

char *ledger_function_name(uint32_t operation) {
    return g_strconcat(library_call_name(operation),
                       operation & HOST_OP_PORTABLE ? " with SKEW_PORTABLE" : "", NULL);
}

/* A negative number gives its two's complement. */
static bool read_number(const json_t *record, const char *key, uint64_t *bits) {
    const char *text = document_text(record, key, "");
    guint64 size = 0;
    const bool is_read =
        g_ascii_string_to_unsigned(text + (*text == '-'), 10, 0, UINT64_MAX, &size, NULL);
    *bits = *text == '-' ? 0 - size : size;
    return is_read;
}

/* A chip has one build of the library, so it stands for both of the host's. */
static bool calls_function(const json_t *record, const subject *subject, uint32_t operation) {
    const char *recorded = document_text(record, "function", NULL);
    g_autofree char *name = recorded && !subject->method ? ledger_function_name(operation) : NULL;
    return !name ||
           (subject->on_host ? g_str_equal(recorded, name) : g_str_has_prefix(recorded, name));
}

void earlier_calls(const earlier_finding *earlier, const subject *subject, GArray *calls) {
    const json_t *record = earlier->record;
    uint64_t operands[3], got = 0;
    if (!read_number(record, "i", &operands[0]) || !read_number(record, "d", &operands[1]) ||
        !read_number(record, "a", &operands[2])) {
        return;
    }
    uint32_t rounding = SKEW_FLOOR;
    while (rounding <= SKEW_CEIL &&
           !g_str_equal(document_text(record, "round", ""), rounding_rule_names[rounding])) {
        rounding++;
    }
    const bool has_answer = subject->method && read_number(record, "got", &got);
    guest_request requests[SUBJECT_MAX_REQUESTS];
    const size_t count =
        subject_requests_for(subject, operands, (skew_rounding)MIN(rounding, SKEW_CEIL), requests);
    for (const guest_request *call = requests; call < requests + count; call++) {
        if (call->operands[0] == operands[0] && call->option == rounding &&
            calls_function(record, subject, call->operation) &&
            (!has_answer ||
             subject_judge(subject, call, &(guest_reply){.value = got}) == VERDICT_WRONG)) {
            g_array_append_vals(calls, call, 1);
        }
    }
}
