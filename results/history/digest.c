#include "digest.h"

#include "results/model/document.h"
#include "results/model/measurement_json.h"
#include "results/support/files.h"

#include <math.h>
#include <string.h>

const digest_figure *digest_figures(size_t *count) {
    static digest_figure figures[DIGEST_MAX_FIGURES];
    static size_t figure_count;
    if (g_once_init_enter(&figure_count)) {
        size_t found = 0;
        for (const metric *metric = metrics; metric->name; metric++) {
            g_auto(GStrv) kept = g_strsplit(metric->history ? metric->history : "", " ", -1);
            const size_t wanted =
                metric->has_statistics ? g_strv_length(kept) : metric->history != NULL;
            for (size_t index = 0; index < wanted; index++) {
                g_assert(found < DIGEST_MAX_FIGURES);
                figures[found++] = (digest_figure){metric->name, g_intern_string(kept[index])};
            }
        }
        g_assert(found + 2 <= DIGEST_MAX_FIGURES);
        figures[found++] = (digest_figure){"worst", "cycles"};
        figures[found++] = (digest_figure){"exact", NULL};
        g_once_init_leave(&figure_count, found);
    }
    *count = figure_count;
    return figures;
}

digest_row digest_empty_row(void) {
    digest_row row = {0};
    for (size_t index = 0; index < DIGEST_MAX_FIGURES; index++) {
        row.figures[index] = NAN;
    }
    return row;
}

static double figure_of(const measurement *row, const digest_figure *figure) {
    for (metric_id id = 0; id < METRIC_COUNT; id++) {
        for (statistic kind = 0; kind < STATISTIC_COUNT; kind++) {
            if (g_str_equal(figure->field, metrics[id].name) &&
                (!figure->statistic || g_str_equal(figure->statistic, statistic_names[kind]))) {
                return row->figures[id].by_index[kind];
            }
        }
    }
    return NAN;
}

static const char *keep_name(digest *run, const char *name) {
    return name ? g_string_chunk_insert_const(run->names, name) : NULL;
}

static void add_measurement(digest *run, const measurement *source) {
    digest_row row = digest_empty_row();
    for (size_t field = 0; field < IDENTITY_FIELDS; field++) {
        row.name.by_index[field] = keep_name(run, source->name.by_index[field]);
    }
    row.cycle_source = keep_name(run, source->cycle_source);
    size_t count;
    const digest_figure *figures = digest_figures(&count);
    for (size_t slot = 0; slot < count; slot++) {
        row.figures[slot] = figure_of(source, &figures[slot]);
    }
    if (source->verdict) {
        row.figures[count - 1] = g_str_equal(source->verdict, "right");
    }
    g_array_append_val(run->rows, row);
}

bool digest_complete(digest *run) {
    json_auto_t *document = document_parse(run->verdicts->str, run->verdicts->len, NULL);
    if (!document) {
        return false;
    }
    json_object_update(run->provenance, json_object_get(document, "provenance"));
    run->method_row_count = run->rows->len;
    g_autoptr(GPtrArray) measurements = measurements_read(document);
    for (unsigned index = 0; index < measurements->len; index++) {
        const measurement *row = measurements->pdata[index];
        if (row->section == SECTION_CLOCK || row->section == SECTION_CHECKS) {
            add_measurement(run, row);
        }
    }
    return true;
}

json_t *digest_verdicts(const digest *run) {
    return json_loadb(run->verdicts->str, run->verdicts->len, 0, NULL);
}

bool digest_has(const digest *run, const char *kind) {
    size_t index;
    const json_t *name;
    json_array_foreach(json_object_get(run->summary, "kinds"), index, name) {
        if (g_str_equal(json_string_value(name), kind)) {
            return true;
        }
    }
    return false;
}

digest *digest_read(const char *path, GError **error) {
    g_autoptr(GString) bytes = files_read(path, error);
    if (!bytes) {
        return NULL;
    }
    digest *digest = digest_scan(bytes->str, bytes->len);
    if (digest) {
        return digest;
    }
    /* The full reader explains the fault, or copes with an unusual encoding. */
    json_auto_t *document = document_parse(bytes->str, bytes->len, error);
    if (!document) {
        g_prefix_error(error, "%s: ", path);
        return NULL;
    }
    g_autofree char *text = document_to_text(document);
    digest = digest_scan(text, strlen(text));
    if (!digest) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "%s: a row's name or figure has the wrong type", path);
    }
    return digest;
}

void digest_free(digest *digest) {
    if (digest) {
        json_decref(digest->provenance);
        json_decref(digest->summary);
        g_string_free(digest->verdicts, TRUE);
        g_array_unref(digest->rows);
        g_string_chunk_free(digest->names);
        g_free(digest);
    }
}
