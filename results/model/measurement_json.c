#include "measurement_json.h"

#include "document.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

json_t *statistics_to_json(statistics figures) {
    if (isnan(figures.median)) {
        return json_null();
    }
    json_t *object = json_object();
    for (statistic index = 0; index < STATISTIC_COUNT; index++) {
        json_object_set_new(object, statistic_names[index],
                            document_figure(figures.by_index[index]));
    }
    return object;
}

static void write_figures(const measurement *row, json_t *object) {
    for (metric_id id = 0; id < METRIC_COUNT; id++) {
        const double median = measurement_get(row, id);
        const bool is_expected = row->section == SECTION_ROWS
                                     ? !metrics[id].is_optional
                                     : row->section == SECTION_CLOCK && id == METRIC_CYCLES;
        if (id != METRIC_WORST_CYCLES && (is_expected || !isnan(median))) {
            json_object_set_new(object, metrics[id].name,
                                metrics[id].has_statistics ? statistics_to_json(row->figures[id])
                                                           : document_figure(median));
        }
    }
}

static json_t *profile_to_json(const GArray *profile) {
    json_t *list = json_array();
    for (unsigned index = 0; index < profile->len; index++) {
        const profile_entry *entry = &g_array_index(profile, profile_entry, index);
        json_array_append_new(list, json_pack("{ss so so}", "function", entry->function, "cycles",
                                              document_figure(entry->cycles), "instructions",
                                              document_figure(entry->instructions)));
    }
    return list;
}

static json_t *broken_promise_to_json(const broken_promise *call) {
    return json_pack("{so so so so so}", "i", document_unsigned(call->i), "d",
                     document_unsigned(call->d), "a", document_unsigned(call->a), "expected",
                     document_unsigned(call->expected), "got", document_unsigned(call->got));
}

static json_t *worst_to_json(const measurement *row) {
    const worst_call *call = &row->worst;
    return json_pack("{so sI so so so sI sb}", "cycles",
                     document_figure(measurement_get(row, METRIC_WORST_CYCLES)), "instructions",
                     (json_int_t)call->instructions, "i", json_sprintf("%" PRIu64, call->i), "d",
                     json_sprintf("%" PRIu64, call->d), "a", json_sprintf("%" PRIu64, call->a),
                     "calls", (json_int_t)call->calls, "exhaustive", call->is_exhaustive);
}

/* Jansson sets no member whose value is NULL, and json_string(NULL) is NULL. */
static json_t *measurement_to_json(const measurement *row) {
    json_t *object = json_object();
    for (size_t field = 0; field < IDENTITY_FIELDS; field++) {
        json_object_set_new(object, identity_field_names[field],
                            json_string(row->name.by_index[field]));
    }
    json_object_set_new(object, "reason", json_string(row->reason));
    if (row->outcome == OUTCOME_SKIPPED) {
        return object;
    }
    write_figures(row, object);
    json_object_set_new(object, "form", json_string(row->form));
    if (row->section != SECTION_BATCH) {
        json_object_set_new(object, "cycle_source", json_pack("s?", row->cycle_source));
    }
    if (row->section == SECTION_ROWS) {
        json_object_set_new(object, "outcome", json_string(outcome_names[row->outcome]));
        json_object_set_new(object, "exact", json_boolean(row->is_exact));
        json_object_set_new(object, "right", json_boolean(row->is_right));
    }
    if (row->worst.calls > 0) {
        json_object_set_new(object, "worst", worst_to_json(row));
    }
    if (measurement_get(row, METRIC_BROKEN) > 0) {
        json_object_set_new(object, "first_broken", broken_promise_to_json(&row->first_broken));
    }
    json_object_set_new(object, "profile", row->profile ? profile_to_json(row->profile) : NULL);
    return object;
}

static json_t *list_for(const measurement *row, json_t *document) {
    if (row->outcome == OUTCOME_SKIPPED) {
        return document_member(document, "skipped", json_array);
    }
    json_t *parent =
        row->section == SECTION_BATCH ? document_member(document, "batch", json_object) : document;
    return document_member(parent, row->section == SECTION_CLOCK ? "clock" : "rows", json_array);
}

void measurements_write(const GPtrArray *measurements, json_t *document) {
    document_member(document, "skipped", json_array);
    for (unsigned index = 0; index < measurements->len; index++) {
        const measurement *row = measurements->pdata[index];
        json_array_append_new(list_for(row, document), measurement_to_json(row));
    }
}

identity identity_read(const json_t *row) {
    identity identity;
    for (size_t field = 0; field < IDENTITY_FIELDS; field++) {
        identity.by_index[field] = document_text(row, identity_field_names[field], NULL);
    }
    /* Documents say "update" for what the library calls skew_clock_sync(). */
    if (identity.operation && g_str_has_prefix(identity.operation, "update")) {
        g_autofree char *renamed = g_strconcat("sync", identity.operation + strlen("update"), NULL);
        identity.operation = g_intern_string(renamed);
    }
    return identity;
}

bool skip_is_crash(const json_t *skip) {
    return g_str_has_prefix(document_text(skip, "reason", ""), "with i=");
}

static outcome read_outcome(const json_t *object) {
    for (outcome known = 0; known < OUTCOME_COUNT; known++) {
        if (g_str_equal(document_text(object, "outcome", ""), outcome_names[known])) {
            return known;
        }
    }
    return document_number(object, "samples") == 0 ? OUTCOME_UNSUPPORTED : OUTCOME_MEASURED;
}

/* A merged document may list several toolchains for a target, and the version with any of them.
 * Results that name no version are from the first models. */
static unsigned read_model_version(const json_t *document, const char *target) {
    const json_t *targets = json_object_get(json_object_get(document, "provenance"), "targets");
    const json_t *toolchain = json_object_get(targets, target);
    const json_t *others = json_object_get(toolchain, "others");
    double version = document_number(toolchain, "model_version");
    for (size_t index = 0; isnan(version) && index < json_array_size(others); index++) {
        version = document_number(json_array_get(others, index), "model_version");
    }
    return version >= 1 && version <= G_MAXUINT ? (unsigned)version : 1;
}

static measurement *read_measurement(const json_t *object, measurement_section section,
                                     const json_t *document) {
    measurement *row = measurement_new(section, identity_read(object));
    row->outcome = read_outcome(object);
    row->reason = document_text(object, "reason", "");
    row->cycle_source = document_text(object, "cycle_source", NULL);
    row->knows_if_exact = json_is_boolean(json_object_get(object, "exact"));
    row->is_exact = json_is_true(json_object_get(object, "exact"));
    for (metric_id id = 0; id < METRIC_COUNT; id++) {
        const json_t *figures = json_object_get(object, metrics[id].name);
        for (statistic index = 0; index < STATISTIC_COUNT; index++) {
            row->figures[id].by_index[index] =
                metrics[id].has_statistics ? document_number(figures, statistic_names[index])
                                           : document_number(object, metrics[id].name);
        }
    }
    measurement_set(row, METRIC_WORST_CYCLES,
                    document_number(json_object_get(object, "worst"), "cycles"));
    row->model_version = read_model_version(document, row->name.target);
    return row;
}

static void read_list(const json_t *list, measurement_section section, const json_t *document,
                      GPtrArray *measurements) {
    for (size_t index = 0; index < json_array_size(list); index++) {
        g_ptr_array_add(measurements,
                        read_measurement(json_array_get(list, index), section, document));
    }
}

/* A function may be checked several times, as with different -D flags. The operation numbers those
 * checks, so that each is compared with its counterpart. */
static const char *number_check(GHashTable *times_seen, const identity *identity) {
    char *key = identity_key(identity, IDENTITY_FIELDS);
    const unsigned number = GPOINTER_TO_UINT(g_hash_table_lookup(times_seen, key)) + 1;
    g_hash_table_insert(times_seen, key, GUINT_TO_POINTER(number));
    g_autofree char *operation = g_strdup_printf("check %u", number);
    return number == 1 ? "check" : g_intern_string(operation);
}

/* One measurement for each cost. A check that has none still gives one, to carry its verdict. */
static void read_checks(const json_t *document, GPtrArray *measurements) {
    g_autoptr(GHashTable) times_seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    size_t index;
    const json_t *check;
    json_array_foreach(json_object_get(document, "checks"), index, check) {
        identity identity = {.method = document_text(check, "name", ""),
                             .workload = document_text(check, "file", "")};
        identity.operation = number_check(times_seen, &identity);
        const unsigned first = measurements->len;
        read_list(json_object_get(check, "cost"), SECTION_CHECKS, document, measurements);
        if (measurements->len == first) {
            g_ptr_array_add(measurements, measurement_new(SECTION_CHECKS, identity));
            measurement_set_outcome(measurements->pdata[first], OUTCOME_SKIPPED,
                                    "its cost was not measured");
        }
        for (unsigned place = first; place < measurements->len; place++) {
            measurement *cost = measurements->pdata[place];
            cost->name.method = identity.method;
            cost->name.workload = identity.workload;
            cost->name.operation = identity.operation;
            cost->verdict = document_text(check, "verdict", "unknown");
        }
    }
}

GPtrArray *measurements_read(const json_t *document) {
    GPtrArray *measurements = measurements_new();
    read_list(json_object_get(document, "rows"), SECTION_ROWS, document, measurements);
    read_list(json_object_get(document, "clock"), SECTION_CLOCK, document, measurements);
    read_list(json_object_get(json_object_get(document, "batch"), "rows"), SECTION_BATCH, document,
              measurements);
    read_checks(document, measurements);
    size_t index;
    const json_t *entry;
    json_array_foreach(json_object_get(document, "skipped"), index, entry) {
        measurement *skip = read_measurement(entry, SECTION_ROWS, document);
        skip->outcome = skip_is_crash(entry) ? OUTCOME_CRASHED : OUTCOME_SKIPPED;
        g_ptr_array_add(measurements, skip);
    }
    return measurements;
}
