/* A local time and a reference time in each row. */
#include "bench/replay/log/columns.h"
#include "bench/replay/rates.h"

#include <math.h>

/* Counts the columns that hold values and are not the series, and gives the first two. */
static size_t find_value_columns(const log_table *table, const log_plan *plan, size_t *found) {
    size_t count = 0;
    for (size_t column = 0; column < table->width && count < 3; column++) {
        decimal unused;
        if (table_value(table, 0, column, &unused) &&
            (table->rows->len < 3 || column_survey(table, column).distinct > 1) &&
            column != plan->fields[ROLE_SERIES].columns[0] &&
            (columns_in_use(plan, column) || !table->meanings[column].fitness[ROLE_SERIES])) {
            found[count++] = column;
            column += column_starts_named_split(table, column);
        }
    }
    return count;
}

/* Several nodes share the reference, so it alone never falls from one row to the next. */
static bool is_shared_by_nodes(const log_table *table, size_t column, size_t other) {
    return column_survey(table, column).falls == 0 &&
           10 * column_survey(table, other).falls > table->rows->len;
}

static bool has_several_nodes(const log_table *table, const log_options *options, log_plan *plan) {
    columns_find_series(table, options, plan);
    const size_t column = plan->fields[ROLE_SERIES].columns[0];
    return column != NO_COLUMN && column_survey(table, column).distinct > 1;
}

/* The local clock comes first, unless the values say otherwise. */
static bool reference_comes_first(const log_table *table, const log_options *options,
                                  const size_t *columns) {
    const column_shape first = column_survey(table, columns[0]);
    const column_shape second = column_survey(table, columns[1]);
    const double ratio = second.median_step / first.median_step;
    const bool counts_pulses =
        first.is_whole && !second.is_whole &&
        (first.counts_rows || first.median_step == 0 || fabs(ratio - 1) < 0.1);
    const bool faces_a_counter = second.is_whole && ratio > 10 && !options->hz[ROLE_REFERENCE] &&
                                 !options->units[ROLE_REFERENCE][0];
    return counts_pulses || faces_a_counter || is_shared_by_nodes(table, columns[0], columns[1]);
}

/* Whole seconds, and then a column that is too slow for a counter but fits their fraction. */
static bool may_be_split(const log_table *table, const log_options *options,
                         const size_t *columns) {
    const column_shape first = column_survey(table, columns[0]),
                       second = column_survey(table, columns[1]);
    return (first.least > 1e9 || (first.median_step == 1 && !options->hz[ROLE_LOCAL])) &&
           column_split_unit(table, columns[0]) && second.median_step < 500 * first.median_step &&
           fabs(second.median_step / first.median_step - 1) > 0.01;
}

/* Beside a time, a column that keeps pace with it in no unit is more likely an offset than a clock.
 */
static bool check_for_offset(const log_table *table, const log_options *options,
                             const size_t *columns, GError **error) {
    const column_shape first = column_survey(table, columns[0]),
                       second = column_survey(table, columns[1]);
    const column_meaning *time = &table->meanings[columns[0]],
                         *other = &table->meanings[columns[1]];
    const double pace = second.median_step / first.median_step, thousands = log10(pace) / 3;
    const bool keeps_pace =
        second.rises && (second.is_whole || fabs(thousands - round(thousands)) < 0.02 ||
                         (first.is_whole && is_usual_rate(1 / pace)) ||
                         (first.counts_rows && !table->names && pace > 5e-4));
    const bool is_named_so = time->names_no_clock && other->unit && !other->names_no_clock;
    if (!first.rises || first.median_step <= 0 || second.is_time || options->hz[ROLE_LOCAL] ||
        (keeps_pace && !is_named_so) || (table->names && !time->names_no_clock)) {
        return true;
    }
    const char *column = table_flag_value(table, columns[1]);
    table_refuse(table, error,
                 "does not show two clocks; column %s may be an offset, local minus reference",
                 column);
    /* A name such as "temp_c" speaks against it. */
    return (!table->names || other->unit || other->may_be_offset || other->names_no_clock) &&
           log_suggest(error, "--offset %s", column);
}

/* Beside the local clock, the only other numbers may be a reading such as the signal strength. */
static bool check_for_reading(const log_table *table, size_t local, size_t other, GError **error) {
    const column_shape clock = column_survey(table, local), shape = column_survey(table, other);
    const column_meaning *name = &table->meanings[other];
    const bool often_falls =
        clock.rises && !shape.rises && shape.falls >= 2 && 5 * shape.falls >= shape.values;
    const bool is_negative = shape.most < 0 && table->names && !name->unit && !name->names_no_clock;
    if (shape.is_time || !(often_falls || is_negative)) {
        return true;
    }
    if (name->may_be_offset) {
        return false; /* layout_refuse_unknown() words that. */
    }
    return table_refuse(table, error,
                        "shows one clock only: column %s does not run as a time does, so it is no "
                        "reference. A skew needs a second clock, an --offset or --pulses",
                        table_flag_value(table, other));
}

static bool find_clocks(const log_table *table, const log_options *options, log_plan *plan,
                        GError **error) {
    const log_field *local = &plan->fields[ROLE_LOCAL], *reference = &plan->fields[ROLE_REFERENCE];
    if (field_exists(local) && field_exists(reference)) {
        return local->columns[0] != reference->columns[0];
    }
    size_t found[3] = {0};
    if (find_value_columns(table, plan, found) != 2) {
        return false;
    }
    if (field_exists(local) || field_exists(reference)) {
        const size_t open = found[columns_in_use(plan, found[0])];
        /* In "index,pps_time" the named column is the only clock. */
        if (columns_in_use(plan, open) ||
            (!field_exists(local) && !table->meanings[open].unit &&
             !table->meanings[open].names_no_clock && column_survey(table, open).counts_rows)) {
            return false;
        }
        if (field_exists(local) && !check_for_reading(table, local->columns[0], open, error)) {
            return false;
        }
        columns_assign(table, options, field_exists(local) ? ROLE_REFERENCE : ROLE_LOCAL, open,
                       plan);
        return true;
    }
    /* A further column may name nodes, whose turns hide the pace. */
    const bool may_take_turns =
        !table->names && table->width > 2 && column_survey(table, found[1]).rises;
    if (may_be_split(table, options, found) ||
        !(may_take_turns || check_for_offset(table, options, found, error)) || table->names) {
        return false;
    }
    const bool swapped = reference_comes_first(table, options, found);
    columns_assign(table, options, ROLE_LOCAL, found[swapped], plan);
    columns_assign(table, options, ROLE_REFERENCE, found[!swapped], plan);
    if (!swapped && has_several_nodes(table, options, plan) &&
        !is_shared_by_nodes(table, found[1], found[0])) {
        table_refuse(table, error,
                     "starts a log of several nodes, but no header says whether column %zu or %zu "
                     "is the local clock, and the wrong one flips every skew's sign",
                     found[0] + 1, found[1] + 1);
        return log_suggest(error, "--local %zu --reference %zu", found[0] + 1, found[1] + 1);
    }
    log_note("line %zu: with no header, column %zu is taken as the local clock and column %zu as "
             "the reference; if the skew's sign is wrong, pass --local %zu",
             table->shown_line + 1, found[swapped] + 1, found[!swapped] + 1, found[!swapped] + 1);
    return true;
}

bool layout_pair(const log_table *table, const log_options *options, log_plan *plan,
                 GError **error) {
    if (!find_clocks(table, options, plan, error)) {
        return false;
    }
    log_field *reference = &plan->fields[ROLE_REFERENCE];
    const column_shape shape = column_survey(table, reference->columns[0]);
    const log_unit unit = column_unit_by_size(&shape);
    if (!reference->units[0] && unit != UNIT_SECONDS && !options->hz[ROLE_LOCAL] &&
        !options->hz[ROLE_REFERENCE]) {
        reference->units[0] = unit;
        log_note("the reference column names no unit, and is read as %s since 1970; "
                 "--reference-unit sets it",
                 log_unit_name(unit));
    }
    return true;
}
