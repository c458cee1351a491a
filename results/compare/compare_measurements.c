/* Pairs the measurements of two runs, and compares the outcome and the figures of each pair. */
#include "parts.h"

#include "results/model/document.h"

#include <math.h>

typedef struct row_pair {
    const measurement *before, *after;
    const char *label;
} row_pair;

static void add_gone(comparison *comparison, const compare_options *options, const char *label,
                     const char *figure, const char *before) {
    comparison_add(comparison, options->fail_on_gone ? CHANGE_REGRESSION : CHANGE_GONE, label,
                   figure, before, *before ? "n/a" : "", "gone");
}

/* From the least to the most worth reporting. */
typedef enum movement {
    MOVEMENT_NONE,
    MOVEMENT_FELL,
    MOVEMENT_LOST,
    MOVEMENT_ROSE
} movement;

static movement find_movement(double before, double after, compare_threshold threshold) {
    if (isnan(before) || isnan(after)) {
        return isnan(before) ? MOVEMENT_NONE : MOVEMENT_LOST;
    }
    const double size = fabs(before), rise = fabs(after) - size;
    const double allowed = size * DOCUMENT_RELATIVE_ROUNDING +
                           threshold.amount * (threshold.is_percentage ? size / 100 : 1);
    return rise > allowed ? MOVEMENT_ROSE : rise < -allowed ? MOVEMENT_FELL : MOVEMENT_NONE;
}

static char *percentage_text(double before, double after) {
    const double percent = (fabs(after) / fabs(before) - 1) * 100;
    return isfinite(percent) ? g_strdup_printf(fabs(percent) < 0.1 ? "%+.1g%%" : "%+.1f%%", percent)
                             : g_strdup("");
}

/* Adds at most one change: that of the statistic whose movement is most worth reporting. */
static void compare_metric(comparison *comparison, const row_pair *pair, metric_id id,
                           const compare_options *options) {
    static const statistic order[] = {STATISTIC_MEAN, STATISTIC_MAX, STATISTIC_MEDIAN,
                                      STATISTIC_MIN};
    const double *before = pair->before->figures[id].by_index;
    const double *after = pair->after->figures[id].by_index;
    const bool counts_cycles = metrics[id].source == SOURCE_CYCLES;
    const bool noisy = metrics[id].source == SOURCE_HOST_CLOCK ||
                       (counts_cycles && measurement_is_host_timed(pair->after));
    /* Of a host timing only the median is steady: other processes distort the rest. */
    const bool median_alone = noisy && !isnan(before[STATISTIC_MEDIAN]);
    movement found = MOVEMENT_NONE;
    statistic shown = STATISTIC_MEDIAN;
    for (size_t place = 0; place < G_N_ELEMENTS(order); place++) {
        const statistic index = median_alone ? STATISTIC_MEDIAN : order[place];
        const movement moved = find_movement(before[index], after[index],
                                             noisy ? options->host_noise : options->thresholds[id]);
        shown = moved > found ? index : shown;
        found = MAX(moved, found);
    }
    if (found == MOVEMENT_NONE) {
        return;
    }
    g_autofree char *figure = g_strjoin(
        " ", metrics[id].name, metrics[id].has_statistics ? statistic_names[shown] : NULL, NULL);
    g_autofree char *old_text = g_strdup_printf("%.10g", before[shown]);
    if (found == MOVEMENT_LOST) {
        add_gone(comparison, options, pair->label, figure, old_text);
        return;
    }
    change_kind kind = found == MOVEMENT_ROSE ? CHANGE_REGRESSION : CHANGE_IMPROVEMENT;
    if (noisy && !options->fail_on_host) {
        kind = CHANGE_HOST;
    } else if (!noisy && counts_cycles &&
               pair->before->model_version != pair->after->model_version) {
        kind = CHANGE_MODEL;
    }
    g_autofree char *new_text = g_strdup_printf("%.10g", after[shown]);
    g_autofree char *amount = percentage_text(before[shown], after[shown]);
    comparison_add(comparison, kind, pair->label, figure, old_text, new_text, amount);
}

static bool both_known_and_differ(const char *before, const char *after) {
    return before && after && !g_str_equal(before, after);
}

static void note_differences(comparison *comparison, const measurement *before,
                             const measurement *after) {
    if (both_known_and_differ(before->name.compiler, after->name.compiler)) {
        comparison_note(comparison, "Some rows changed compiler.");
    }
    if (both_known_and_differ(before->name.opt, after->name.opt)) {
        comparison_note(comparison, "Some rows changed optimisation level.");
    }
    if (islessgreater(measurement_get(before, METRIC_SAMPLES),
                      measurement_get(after, METRIC_SAMPLES))) {
        comparison_note(comparison, "The sample counts differ.");
    }
    if (before->model_version != after->model_version) {
        comparison_note(comparison,
                        "The cycle model of %s differs: was version %u, now %u. Its cycles are "
                        "not gated.",
                        after->name.target, before->model_version, after->model_version);
    }
}

static void compare_figures(comparison *comparison, const row_pair *pair,
                            const compare_options *options) {
    const measurement *before = pair->before, *after = pair->after;
    comparison->rows_compared++;
    for (metric_id id = 0; id < METRIC_COUNT; id++) {
        if (metrics[id].worse != WORSE_NEVER) {
            compare_metric(comparison, pair, id, options);
        }
    }
    if (before->knows_if_exact && after->knows_if_exact && before->is_exact != after->is_exact) {
        comparison_add(comparison, after->is_exact ? CHANGE_IMPROVEMENT : CHANGE_REGRESSION,
                       pair->label, "exact", before->is_exact ? "yes" : "no",
                       after->is_exact ? "yes" : "no", "");
    }
    note_differences(comparison, before, after);
}

/* Whether the method crashed on that target in the old run, on whichever workload. */
static bool crashed_before(const GPtrArray *old_rows, const identity *identity) {
    for (unsigned index = 0; index < old_rows->len; index++) {
        const measurement *row = old_rows->pdata[index];
        if (row->outcome == OUTCOME_CRASHED && g_strcmp0(row->name.target, identity->target) == 0 &&
            g_strcmp0(row->name.method, identity->method) == 0) {
            return true;
        }
    }
    return false;
}

/* `before` is NULL for a new row. */
static void compare_row(comparison *comparison, const GPtrArray *old_rows,
                        const measurement *before, const measurement *after,
                        const compare_options *options) {
    g_autofree char *label = identity_label(&after->name);
    const bool was_measured = before && before->outcome == OUTCOME_MEASURED;
    const char *old_outcome = before ? outcome_names[before->outcome] : "";
    if (after->outcome == OUTCOME_CRASHED) {
        if (was_measured || !crashed_before(old_rows, &after->name)) {
            comparison_add(comparison, CHANGE_REGRESSION, label, "outcome", old_outcome, "crashed",
                           "");
        }
        comparison_note(comparison, "%s crashes %s", label, after->reason);
    } else if (after->outcome == OUTCOME_SKIPPED) {
        comparison_note(comparison, "%s was skipped: %s", label, after->reason);
    } else if (after->outcome == OUTCOME_UNSUPPORTED) {
        if (was_measured) {
            add_gone(comparison, options, label, "all (now unsupported)", "");
        }
    } else if (was_measured) {
        compare_figures(comparison, &(row_pair){before, after, label}, options);
    } else if (measurement_get(after, METRIC_BROKEN) > 0) {
        comparison_add(comparison, CHANGE_REGRESSION, label, "promise", "", "broken", "");
    } else if (before) {
        comparison_add(comparison, CHANGE_IMPROVEMENT, label, "outcome", old_outcome, "measured",
                       "");
    } else {
        comparison_add(comparison, CHANGE_ADDED, label, "all", "", "", "");
    }
}

/* Indexes the unpaired rows by their first `fields` fields. A key that several share gives NULL. */
static GHashTable *index_unpaired(const GPtrArray *rows, size_t fields, GHashTable *partners) {
    GHashTable *by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (unsigned index = 0; index < rows->len; index++) {
        measurement *row = rows->pdata[index];
        if (!g_hash_table_contains(partners, row) && row->outcome != OUTCOME_SKIPPED) {
            char *key = identity_key(&row->name, fields);
            g_hash_table_insert(by_key, key, g_hash_table_contains(by_key, key) ? NULL : row);
        }
    }
    return by_key;
}

/* Maps each row to its counterpart in the other run. Where no row there has the same identity, the
 * counterpart is the only other build of the same subject, if there is just one. So GCC can be
 * compared with clang, or O2 with Os. */
static GHashTable *pair_rows(const GPtrArray *before, const GPtrArray *after) {
    GHashTable *partners = g_hash_table_new(NULL, NULL);
    for (size_t fields = IDENTITY_FIELDS; fields >= IDENTITY_SUBJECT_FIELDS; fields--) {
        g_autoptr(GHashTable) old_rows = index_unpaired(before, fields, partners);
        g_autoptr(GHashTable) new_rows = index_unpaired(after, fields, partners);
        GHashTableIter entries;
        g_hash_table_iter_init(&entries, new_rows);
        for (void *key, *value; g_hash_table_iter_next(&entries, &key, &value);) {
            measurement *old_row = g_hash_table_lookup(old_rows, key), *new_row = value;
            if (old_row && new_row &&
                !both_known_and_differ(old_row->name.round, new_row->name.round)) {
                g_hash_table_insert(partners, old_row, new_row);
                g_hash_table_insert(partners, new_row, old_row);
            }
        }
    }
    return partners;
}

static bool has_section(const GPtrArray *rows, measurement_section section) {
    for (unsigned index = 0; index < rows->len; index++) {
        const measurement *row = rows->pdata[index];
        if (row->section == section && (row->outcome != OUTCOME_SKIPPED || row->verdict)) {
            return true;
        }
    }
    return false;
}

/* A published results.json holds every kind of result, and one run seldom does. Its other kinds get
 * a note, and not a line for each row. */
static bool note_absent_section(comparison *comparison, const GPtrArray *after,
                                measurement_section section) {
    static const char *const names[] = {[SECTION_ROWS] = "rows of methods",
                                        [SECTION_CLOCK] = "calls of the clock",
                                        [SECTION_BATCH] = "batch timings",
                                        [SECTION_CHECKS] = "checks"};
    if (has_section(after, section)) {
        return false;
    }
    comparison_note(comparison, "Only the old run has %s.", names[section]);
    return true;
}

void compare_measurements(comparison *comparison, const GPtrArray *before, const GPtrArray *after,
                          const compare_options *options) {
    g_autoptr(GHashTable) partners = pair_rows(before, after);
    for (unsigned index = 0; index < after->len; index++) {
        const measurement *row = after->pdata[index];
        compare_row(comparison, before, g_hash_table_lookup(partners, row), row, options);
    }
    for (unsigned index = 0; index < before->len; index++) {
        const measurement *row = before->pdata[index];
        const bool is_gone = row->outcome == OUTCOME_MEASURED
                                 ? !g_hash_table_contains(partners, row)
                                 : row->verdict && !measurements_find(after, NULL, row->name.method,
                                                                      row->name.workload);
        if (is_gone &&
            (options->fail_on_gone || !note_absent_section(comparison, after, row->section))) {
            g_autofree char *label = identity_label(&row->name);
            add_gone(comparison, options, label, "all", "");
        }
    }
}
