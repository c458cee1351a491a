/* A layout is one kind of log. To add one, write a file in layouts/ and list it in opening.c. */
#ifndef SKEWLINE_REPLAY_LOG_LAYOUT_H
#define SKEWLINE_REPLAY_LOG_LAYOUT_H

#include "lines.h"
#include "table.h"

#define NO_COLUMN SIZE_MAX
#define MAX_NODE_COLUMNS 64

/* Where a role's value stands in a row. A time that is split has a second column. */
typedef struct log_field {
    size_t columns[2];
    log_unit units[2];
} log_field;

#define NO_FIELD ((log_field){{NO_COLUMN, NO_COLUMN}, {UNIT_UNKNOWN, UNIT_UNKNOWN}})

static inline bool field_exists(const log_field *field) {
    return field->columns[0] != NO_COLUMN;
}

/* How to read a log's rows. */
typedef struct log_plan {
    log_field fields[ROLES];
    decimal pulse_period_s;  /* Not 0 where each row stamps a pulse, and there is no reference. */
    decimal offset_period_s; /* Not 0 where there are offsets alone, one for each period. */
    /* Where each node has a column, these take turns as the first column of the role. */
    log_role node_role;
    size_t node_columns[MAX_NODE_COLUMNS], node_column_count;

    bool wraps_at_32_bits;
    bool reference_is_arrival; /* It stamps a line whenever that comes, and not on a tick of its
                                  own. */
    bool offset_unit_is_assumed;
    bool repeats_lines; /* A line with the local time of the one before it is no row. */
} log_plan;

/* Returns true if the log is of this kind, with the plan complete. Returns false to pass the log on
 * to the next layout, or with *error set to refuse it. The plan comes with the columns that the
 * flags and the header name. */
typedef bool log_layout(const log_table *table, const log_options *options, log_plan *plan,
                        GError **error);

log_layout layout_ppstest, layout_serial_monitor, layout_phase, layout_pulses, layout_offset,
    layout_pair;

/* Gives the offset a unit where it has none, and says how it is read. */
void layout_complete_offset(log_plan *plan);

/* Refuses the log of a clock that is steered, unless a flag names its column. A refusal uses up
 * `rest`, the lines after the table's. */
bool layout_check_unsteered(const log_table *table, const log_options *options, line_source *rest,
                            GError **error);

/* Refuses a table that no layout claimed, and suggests the flags that its values point to. */
bool layout_refuse_unknown(const log_table *table, const log_options *options, const log_plan *plan,
                           GError **error);

#endif
