#include "timeline.h"

#include "results/model/document.h"

#include <math.h>
#include <string.h>

static guint hash_identity(gconstpointer row) {
    guint hash = 0;
    for (size_t field = 0; field < IDENTITY_FIELDS; field++) {
        const char *name = ((const digest_row *)row)->name.by_index[field];
        hash = hash * 31 + (name ? g_str_hash(name) : 0);
    }
    return hash;
}

static gboolean same_identity(gconstpointer left, gconstpointer right) {
    for (size_t field = 0; field < IDENTITY_FIELDS; field++) {
        if (g_strcmp0(((const digest_row *)left)->name.by_index[field],
                      ((const digest_row *)right)->name.by_index[field]) != 0) {
            return FALSE;
        }
    }
    return TRUE;
}

/* A track is one identity's row in each run, or NULL. Tracks follow the newest run's order. */
static GPtrArray *gather_tracks(const GPtrArray *runs) {
    GPtrArray *tracks = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) by_identity = g_hash_table_new(hash_identity, same_identity);
    for (unsigned run = runs->len; run-- > 0;) {
        const GArray *rows = ((const digest *)runs->pdata[run])->rows;
        for (unsigned index = 0; index < rows->len; index++) {
            digest_row *row = &g_array_index(rows, digest_row, index);
            const digest_row **track = g_hash_table_lookup(by_identity, row);
            if (!track) {
                track = g_new0(const digest_row *, runs->len);
                g_hash_table_insert(by_identity, row, track);
                g_ptr_array_add(tracks, track);
            }
            track[run] = row;
        }
    }
    return tracks;
}

static void append_json(GString *text, const json_t *value) {
    g_autofree char *json = json_dumps(value, DOCUMENT_DUMP_FLAGS | JSON_COMPACT);
    g_string_append(text, json);
}

static void append_repeats(GString *text, double value, unsigned count) {
    char digits[G_ASCII_DTOSTR_BUF_SIZE] = "null";
    if (value == floor(value) && fabs(value) < 1e15) {
        (void)snprintf(digits, sizeof digits, "%lld", (long long)value);
    } else if (!isnan(value)) {
        g_ascii_formatd(digits, sizeof digits, "%.8g", value);
    }
    if (count == 1) {
        g_string_append(text, digits);
    } else {
        g_string_append_printf(text, "[%s,%u]", digits, count);
    }
}

static double figure_in(const digest_row *row, size_t figure) {
    return row ? row->figures[figure] : NAN;
}

static void append_series(GString *text, const digest_row *const *track, unsigned runs,
                          size_t figure) {
    for (unsigned start = 0, end = 0; start < runs; start = end) {
        const double value = figure_in(track[start], figure);
        while (end < runs && (isnan(value) ? isnan(figure_in(track[end], figure))
                                           : figure_in(track[end], figure) == value)) {
            end++;
        }
        g_string_append_c(text, start == 0 ? '[' : ',');
        append_repeats(text, value, end - start);
    }
    g_string_append_c(text, ']');
}

/* Leaves the object open for more members. */
static void append_unclosed(GString *text, const json_t *object) {
    append_json(text, object);
    g_string_truncate(text, text->len - 1);
}

static void append_track(GString *text, const digest_row *const *track, unsigned runs) {
    unsigned newest = runs - 1;
    while (!track[newest]) {
        newest--;
    }
    json_auto_t *names = json_pack("{s:s*}", "cycle_source", track[newest]->cycle_source);
    for (size_t field = 0; field < IDENTITY_FIELDS; field++) {
        if (track[newest]->name.by_index[field]) {
            json_object_set_new(names, identity_field_names[field],
                                json_string(track[newest]->name.by_index[field]));
        }
    }
    append_unclosed(text, names);
    size_t figure_count;
    digest_figures(&figure_count);
    for (size_t figure = 0; figure < figure_count; figure++) {
        g_string_append(text, figure == 0 ? ",\"series\":[" : ",");
        append_series(text, track, runs, figure);
    }
    g_string_append(text, "]}");
}

static json_t *describe_runs(const GPtrArray *runs, unsigned recorded) {
    json_t *entries = json_array();
    json_t *toolchains = json_array();
    for (unsigned index = 0; index < runs->len; index++) {
        json_t *entry = json_copy(((const digest *)runs->pdata[index])->provenance);
        json_t *targets = json_object_get(entry, "targets");
        targets = json_is_object(targets) ? targets : json_null();
        size_t toolchain = json_array_size(toolchains);
        while (toolchain > 0 && !json_equal(json_array_get(toolchains, toolchain - 1), targets)) {
            toolchain--;
        }
        if (toolchain == 0) {
            json_array_append(toolchains, targets);
            toolchain = json_array_size(toolchains);
        }
        json_object_del(entry, "targets");
        json_object_del(entry, "parts");
        json_object_del(entry, "sections");
        json_object_update(entry, ((const digest *)runs->pdata[index])->summary);
        json_object_set_new(entry, "toolchain", json_integer((json_int_t)toolchain - 1));
        json_array_append_new(entries, entry);
    }
    json_t *figures = json_array();
    size_t figure_count;
    const digest_figure *figure = digest_figures(&figure_count);
    for (; figure_count-- > 0; figure++) {
        json_array_append_new(figures, figure->statistic
                                           ? json_sprintf("%s.%s", figure->field, figure->statistic)
                                           : json_string(figure->field));
    }
    return json_pack("{s:i, s:o, s:o, s:o}", "recorded", (int)recorded, "toolchains", toolchains,
                     "runs", entries, "figures", figures);
}

/* The newest changes that fit. */
static json_t *fit_changes(const json_t *changes, size_t budget_bytes) {
    size_t first = json_array_size(changes);
    for (size_t bytes = 0; first > 0; first--) {
        bytes += json_dumpb(json_array_get(changes, first - 1), NULL, 0, JSON_COMPACT) + 1;
        if (bytes > budget_bytes) {
            break;
        }
    }
    json_t *kept = json_array();
    for (size_t index = first; index < json_array_size(changes); index++) {
        json_array_append(kept, json_array_get(changes, index));
    }
    return json_pack("{so sI}", "changes", kept, "changes_left_out", (json_int_t)first);
}

static GString *pack(const GPtrArray *runs, unsigned recorded, json_t *changes) {
    GString *text = g_string_new(NULL);
    json_auto_t *head = describe_runs(runs, recorded);
    json_object_update(head, changes);
    append_unclosed(text, head);
    g_string_append(text, ",\"rows\":[");
    g_autoptr(GPtrArray) tracks = gather_tracks(runs);
    for (unsigned index = 0; index < tracks->len; index++) {
        g_string_append(text, index == 0 ? "" : ",");
        append_track(text, tracks->pdata[index], runs->len);
    }
    return g_string_append(text, "]}");
}

/* Half of the places go to the newest runs, and the rest are spread over the older ones. */
static GPtrArray *thin(const GPtrArray *runs, unsigned places) {
    GPtrArray *kept = g_ptr_array_new();
    const unsigned newest = places / 2;
    const unsigned older = runs->len - newest;
    for (uint64_t place = 0; place < places - newest; place++) {
        g_ptr_array_add(kept, runs->pdata[place * older / (places - newest)]);
    }
    for (unsigned run = older; run < runs->len; run++) {
        g_ptr_array_add(kept, runs->pdata[run]);
    }
    return kept;
}

char *timeline_pack(const GPtrArray *runs, const json_t *changes, size_t budget_bytes) {
    const unsigned fewest_places = 2;
    const double margin = 0.95;
    json_auto_t *newest_changes = fit_changes(changes, budget_bytes / 4);
    GString *text = pack(runs, runs->len, newest_changes);
    for (unsigned places = runs->len; text->len > budget_bytes && places > fewest_places;) {
        const double fraction = margin * (double)budget_bytes / (double)text->len;
        places = MAX(fewest_places, (unsigned)(places * fraction));
        g_autoptr(GPtrArray) kept = thin(runs, places);
        g_string_free(text, TRUE);
        text = pack(kept, runs->len, newest_changes);
    }
    return g_string_free(text, FALSE);
}
