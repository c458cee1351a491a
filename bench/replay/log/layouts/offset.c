/* A time and an offset, local minus reference, in each row. */
#include "bench/replay/log/columns.h"

/* The one column that is named as a time, or else the one that rises. */
static size_t find_time(const log_table *table, const log_plan *plan) {
    size_t named = NO_COLUMN;
    for (size_t column = MIN(table->width, COLUMNS_SURVEYED); column-- > 0;) {
        const column_shape shape = column_survey(table, column);
        const bool is_other = !table->names && table->width == 2;
        if (!columns_in_use(plan, column) && (is_other || table->meanings[column].names_no_clock) &&
            shape.values > 0 &&
            (named == NO_COLUMN ||
             (shape.rises && !(shape.counts_rows && !table->meanings[column].unit)))) {
            named = column;
        }
    }
    size_t clocks[COLUMNS_SURVEYED];
    return named != NO_COLUMN                              ? named
           : columns_list_clocks(table, plan, clocks) == 1 ? clocks[0]
                                                           : NO_COLUMN;
}

void layout_complete_offset(log_plan *plan) {
    log_field *offset = &plan->fields[ROLE_OFFSET];
    if (!offset->units[0]) {
        offset->units[0] = UNIT_SECONDS;
        plan->offset_unit_is_assumed = true;
        log_note("the offset column names no unit, and is read as seconds; --offset-unit sets it");
    }
    log_note("the offset is taken as local minus reference; NTP's tools have the opposite sign");
}

bool layout_offset(const log_table *table, const log_options *options, log_plan *plan,
                   GError **error) {
    log_field *offset = &plan->fields[ROLE_OFFSET];
    if (!field_exists(offset)) {
        return false;
    }
    const log_role role = field_exists(&plan->fields[ROLE_LOCAL]) ? ROLE_LOCAL : ROLE_REFERENCE;
    log_field *time = &plan->fields[role];
    if (!field_exists(time)) {
        const size_t column = find_time(table, plan);
        if (column == NO_COLUMN) {
            table_refuse(table, error,
                         "does not show which column has the time of each offset, as a plain "
                         "number or in ISO 8601");
            return table->width > 1 &&
                   log_suggest(error, "--reference %s",
                               table_flag_value(table, offset->columns[0] == 0));
        }
        columns_assign(table, options, role, column, plan);
    }
    const column_shape shape = column_survey(table, time->columns[0]);
    if (!time->units[0]) {
        time->units[0] = column_unit_by_size(&shape);
        if (!shape.is_time) {
            log_note("the time column names no unit, and is read as %s; --%s-unit sets it",
                     log_unit_name(time->units[0]), log_role_names[role]);
        }
    }
    if (role == ROLE_REFERENCE && options->units[ROLE_LOCAL][0] &&
        !options->units[ROLE_OFFSET][0]) {
        offset->units[0] = options->units[ROLE_LOCAL][0];
    }
    layout_complete_offset(plan);
    return true;
}
