#include "rows.h"

#include "results/model/document.h"
#include "results/model/measurement_json.h"
#include "results/support/lookup.h"
#include "results/support/number.h"
#include "results/support/words.h"

#include <math.h>

const char *const parameter_names[PARAMETER_COUNT + 1] = {"ticks", "interval", "ppm", NULL};

char *parameter_text(parameter_range range) {
    if (isnan(range.most)) {
        return NULL;
    }
    return range.least == range.most ? g_strdup_printf("%.16g", range.most)
                                     : g_strdup_printf("%.16g..%.16g", range.least, range.most);
}

void export_rows_clear(export_rows *loaded) {
    g_clear_pointer(&loaded->rows, g_ptr_array_unref);
    g_clear_pointer(&loaded->sources, g_ptr_array_unref);
    g_clear_pointer(&loaded->documents, g_ptr_array_unref);
}

/* From a number, or a pair of them. */
static parameter_range read_range(const json_t *value) {
    const json_t *least = json_is_array(value) ? json_array_get(value, 0) : value;
    const json_t *most = json_is_array(value) ? json_array_get(value, 1) : value;
    const parameter_range range = {json_number_value(least), json_number_value(most)};
    const bool is_valid = json_is_number(least) && json_is_number(most) && range.least >= 0 &&
                          range.least <= range.most;
    return is_valid ? range : (parameter_range){NAN, NAN};
}

static export_row *row_new(const measurement *measured, const json_t *document, const char *path) {
    const json_t *workloads =
        measured->section == SECTION_ROWS ? json_object_get(document, "workloads") : NULL;
    const json_t *load = json_object_get(workloads, measured->name.workload);
    const json_t *tick_range = json_object_get(load, "tick_range");
    const export_row row = {
        measured,
        path,
        {[PARAMETER_TICKS] = read_range(tick_range ? tick_range : json_object_get(load, "ticks")),
         [PARAMETER_INTERVAL] = read_range(json_object_get(load, "interval")),
         [PARAMETER_PPM] = read_range(json_object_get(load, "ppm"))},
        .is_conversion = document_number(load, "tick_bits") > 32 ||
                         json_is_true(json_object_get(load, "constant_ratio"))};
    return g_memdup2(&row, sizeof row);
}

static bool is_exported(const measurement *row) {
    const bool is_method_row = row->section == SECTION_ROWS && row->outcome != OUTCOME_SKIPPED &&
                               row->name.target && row->name.method && row->name.workload;
    return is_method_row || row->section == SECTION_CHECKS;
}

static bool read_file(const char *path, export_rows *loaded, GError **error) {
    json_t *document = document_read(path, error);
    if (!document) {
        return false;
    }
    GPtrArray *measurements = measurements_read(document);
    g_ptr_array_add(loaded->documents, document);
    g_ptr_array_add(loaded->sources, measurements);
    for (unsigned index = 0; index < measurements->len; index++) {
        if (is_exported(measurements->pdata[index])) {
            g_ptr_array_add(loaded->rows, row_new(measurements->pdata[index], document, path));
        }
    }
    return true;
}

/* A filter's fields are numbered: first the names, and then the parameters. */
static char *field_text(const export_row *row, size_t field) {
    return field < IDENTITY_FIELDS ? g_strdup(row->measured->name.by_index[field])
                                   : parameter_text(row->parameters[field - IDENTITY_FIELDS]);
}

static bool keep_wanted(GPtrArray *rows, size_t field, const char *kind, char **wanted,
                        GError **error) {
    g_autoptr(GPtrArray) present = words_new();
    for (unsigned index = 0; index < rows->len;) {
        g_autofree char *text = field_text(rows->pdata[index], field);
        if (text && !g_strv_contains(words_argv(present), text)) {
            words_add(present, text);
        }
        if (text && g_strv_contains((const char *const *)wanted, text)) {
            index++;
        } else {
            g_ptr_array_remove_index(rows, index);
        }
    }
    for (char **text = wanted; *text; text++) {
        if (lookup_name(kind, *text, words_argv(present), error) < 0) {
            return false;
        }
    }
    return true;
}

/* Rewrites a value as parameter_text() gives it, so that 1e6 finds 1000000. */
static bool respell(char **text, const char *flag, GError **error) {
    g_auto(GStrv) ends = g_strsplit(**text ? *text : " ", "..", 2);
    parameter_range range = {0};
    if (!number_parse_real(ends[0], flag, 0, 0x1p64, &range.least, error) ||
        !number_parse_real(ends[1] ? ends[1] : ends[0], flag, 0, 0x1p64, &range.most, error)) {
        return false;
    }
    g_free(*text);
    *text = parameter_text(range);
    return true;
}

static bool keep_parameter(GPtrArray *rows, parameter which, const char *list, GError **error) {
    g_auto(GStrv) wanted = g_strsplit(list, ",", -1);
    g_autofree char *flag = g_strconcat("--", parameter_names[which], NULL);
    for (char **text = wanted; *text; text++) {
        if (!respell(text, flag, error)) {
            return false;
        }
    }
    g_autofree char *kind = g_strconcat(flag, " value", NULL);
    return keep_wanted(rows, IDENTITY_FIELDS + which, kind, wanted, error);
}

static bool narrow(GPtrArray *rows, const export_filter *filter, GError **error) {
    for (size_t field = 0; field < IDENTITY_FIELDS; field++) {
        const char *list = filter->names.by_index[field];
        g_auto(GStrv) wanted = list ? g_strsplit(list, ",", -1) : NULL;
        if (wanted && !keep_wanted(rows, field, identity_field_names[field], wanted, error)) {
            return false;
        }
    }
    for (parameter which = 0; which < PARAMETER_COUNT; which++) {
        const char *list = filter->parameters[which];
        if (list && !keep_parameter(rows, which, list, error)) {
            return false;
        }
    }
    return true;
}

static void release_document(void *document) {
    json_decref(document);
}

bool export_rows_read(const char *const *paths, const export_filter *filter, export_rows *loaded,
                      GError **error) {
    loaded->rows = g_ptr_array_new_with_free_func(g_free);
    loaded->documents = g_ptr_array_new_with_free_func(release_document);
    loaded->sources = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (; *paths; paths++) {
        if (!read_file(*paths, loaded, error)) {
            return false;
        }
    }
    if (loaded->rows->len > 0 && !narrow(loaded->rows, filter, error)) {
        return false;
    }
    return loaded->rows->len > 0 || fail_with(error, ERROR_INPUT, "there are no rows to export");
}
