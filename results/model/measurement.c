#include "measurement.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define METRIC_ENTRY(id, ...) {__VA_ARGS__},
const metric metrics[METRIC_COUNT + 1] = {METRICS(METRIC_ENTRY)};

const char *const outcome_names[OUTCOME_COUNT] = {"measured", "unsupported", "skipped", "crashed"};
const char *const identity_field_names[IDENTITY_FIELDS] = {
    "target", "method", "workload", "operation", "compiler", "opt", "round"};

measurement *measurement_new(measurement_section section, identity identity) {
    measurement *row = g_new(measurement, 1);
    *row = (measurement){.section = section, .name = identity};
    for (metric_id id = 0; id < METRIC_COUNT; id++) {
        measurement_set(row, id, NAN);
    }
    return row;
}

static void measurement_free(void *data) {
    measurement *row = data;
    g_clear_pointer(&row->profile, g_array_unref);
    g_clear_pointer(&row->samples, g_array_unref);
    g_free(row);
}

GPtrArray *measurements_new(void) {
    return g_ptr_array_new_with_free_func(measurement_free);
}

void measurement_set_outcome(measurement *row, outcome result, const char *reason) {
    g_autofree char *valid = g_utf8_make_valid(reason, -1);
    row->outcome = result;
    row->reason = g_intern_string(valid);
}

void measurements_add_skip(GPtrArray *measurements, identity identity, const char *reason) {
    measurement *skip = measurement_new(SECTION_ROWS, identity);
    measurement_set_outcome(skip, OUTCOME_SKIPPED, reason);
    g_ptr_array_add(measurements, skip);
    (void)fprintf(stderr, "Skipping %s%s%s: %s\n", identity.method ? identity.method : "",
                  identity.method ? " on " : "", identity.target, skip->reason);
}

const measurement *measurements_find(const GPtrArray *measurements, const char *target,
                                     const char *method, const char *workload) {
    for (unsigned index = 0; index < measurements->len; index++) {
        const measurement *row = measurements->pdata[index];
        if ((!target || g_strcmp0(row->name.target, target) == 0) &&
            g_strcmp0(row->name.method, method) == 0 &&
            g_strcmp0(row->name.workload, workload) == 0) {
            return row;
        }
    }
    return NULL;
}

const measurement *measurements_match(const GPtrArray *measurements, const identity *wanted) {
    for (unsigned index = 0; index < measurements->len; index++) {
        const measurement *row = measurements->pdata[index];
        bool matches = true;
        for (size_t field = 0; matches && field < IDENTITY_FIELDS; field++) {
            matches = !wanted->by_index[field] ||
                      g_strcmp0(wanted->by_index[field], row->name.by_index[field]) == 0;
        }
        if (matches) {
            return row;
        }
    }
    return NULL;
}

bool measurement_is_host_timed(const measurement *row) {
    /* The earliest documents have no cycle_source. */
    return row->cycle_source ? strcmp(row->cycle_source, "model") != 0
                             : g_strcmp0(row->name.target, "x86-64") == 0;
}

char *identity_key(const identity *identity, size_t fields) {
    GString *key = g_string_new(NULL);
    for (size_t field = 0; field < fields; field++) {
        const char *text = identity->by_index[field] ? identity->by_index[field] : "";
        g_string_append_printf(key, "%zu:%s", strlen(text), text);
    }
    return g_string_free(key, FALSE);
}

static char *join_fields(const identity *identity, size_t first, size_t end) {
    GString *words = g_string_new(NULL);
    for (size_t field = first; field < end; field++) {
        if (identity->by_index[field]) {
            g_string_append_printf(words, "%s%s", words->len ? " " : "", identity->by_index[field]);
        }
    }
    return g_string_free(words, FALSE);
}

char *identity_label(const identity *identity) {
    g_autofree char *subject = join_fields(identity, 0, IDENTITY_SUBJECT_FIELDS);
    g_autofree char *build = join_fields(identity, IDENTITY_SUBJECT_FIELDS, IDENTITY_FIELDS);
    return *build ? g_strdup_printf("%s (%s)", subject, build) : g_steal_pointer(&subject);
}
