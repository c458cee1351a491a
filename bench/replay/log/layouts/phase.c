/* Offsets alone, one for each period: the "phase" that counters and allantools write. */
#include "bench/replay/log/columns.h"

/* Pulses come more slowly than this, and a crystal's offset moves less from row to row. */
#define LEAST_PULSE_PERIOD_S 5e-4

static bool is_column_of_offsets(const log_table *table) {
    if (table->width != 1) {
        return false;
    }
    const column_meaning *meaning = &table->meanings[0];
    const column_shape shape = column_survey(table, 0);
    return meaning->may_be_offset || meaning->fitness[ROLE_OFFSET] ||
           (!shape.is_whole && !shape.is_time && shape.values > 2 &&
            shape.median_step < LEAST_PULSE_PERIOD_S);
}

bool layout_phase(const log_table *table, const log_options *options, log_plan *plan,
                  GError **error) {
    const bool is_named = options->columns[ROLE_OFFSET] != NULL;
    if (!options->pulse_period_s && !options->columns[ROLE_LOCAL] && table->width == 1 &&
        (is_named || is_column_of_offsets(table))) {
        table_refuse(table, error,
                     "starts one column that looks like offsets, with no times; give the time from "
                     "row to row with --pulses, as the skew depends on it");
        return log_suggest(error, "--offset %s --pulses 1s", table_flag_value(table, 0));
    }
    if (!options->pulse_period_s || !is_named) {
        return false;
    }
    columns_find_series(table, options, plan);
    const size_t node = plan->fields[ROLE_SERIES].columns[0];
    if (node != NO_COLUMN && column_survey(table, node).distinct > 1) {
        return table_refuse(table, error,
                            "seems to name several nodes in column %zu, but offsets with no times "
                            "must be one node's; if they are, pass --series none",
                            node + 1);
    }
    plan->offset_period_s = options->pulse_period_s;
    layout_complete_offset(plan);
    return true;
}
