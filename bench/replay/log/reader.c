#include "columns.h"
#include "reader_state.h"

#include <inttypes.h>
#include <string.h>

#define NOTED_BAD_ROWS 10
#define HOUR (3600 * DECIMAL_ONE)

static const char *next_line(log_reader *reader, GError **error) {
    const char *line = reader->lines < reader->opening->len
                           ? reader->opening->pdata[reader->lines]
                           : line_source_next(reader->source, error);
    reader->lines += line != NULL;
    return line;
}

/* A printed line is a row if it has every time. */
static bool cut_printed_row(log_reader *reader, const char *line) {
    printed_cut(reader->table, line, reader->printed);
    const log_field *fields = reader->plan.fields;
    for (log_role role = 0; role < ROLE_SERIES; role++) {
        if (field_exists(&fields[role]) && !*cell_at(reader, fields[role].columns[0])) {
            return false;
        }
    }
    const char *local = cell_at(reader, fields[ROLE_LOCAL].columns[0]);
    if (reader->plan.repeats_lines && strcmp(local, reader->last_printed) == 0) {
        return false;
    }
    (void)g_strlcpy(reader->last_printed, local, sizeof reader->last_printed);
    return true;
}

static const char *next_content(log_reader *reader, GError **error) {
    for (const char *line; (line = next_line(reader, error));) {
        const line_kind kind = line_classify(line);
        if (kind == LINE_COMMENT) {
            reader->comments++;
        } else if (kind == LINE_BLANK) {
            continue;
        } else if (reader->header && *line == *reader->header &&
                   strcmp(line, reader->header) == 0) {
            reader->repeated_headers++;
        } else if (!reader->record && !cut_printed_row(reader, line)) {
            reader->other_lines++;
        } else {
            return line;
        }
    }
    return NULL;
}

static bool split_record(log_reader *reader, const char *line, GError **error) {
    const uint64_t first_line = reader->lines;
    for (size_t bytes = strlen(line); !record_feed(reader->record, line);) {
        line = next_line(reader, error);
        if (*error) {
            return false;
        }
        if (!line || (bytes += strlen(line) + 1) > LINE_MAX_BYTES) {
            return fail_with(error, ERROR_INPUT,
                             "line %" PRIu64 ": a quote opens, and does not close within %d bytes",
                             first_line, LINE_MAX_BYTES);
        }
        reader->continued_lines++;
    }
    return true;
}

/* Settles the mark where the text has one. False if it could be either and matters. */
static bool settle_decimal_mark(log_reader *reader, const char *text) {
    const char *mark = strpbrk(text, ".,");
    if (!mark || strchr(text, ':') || !field_is_value(text) ||
        (reader->decimal_mark = proven_mark(text))) {
        return true;
    }
    const bool semicolons = reader->table->delimiter == ';';
    if (*mark == ',' && !semicolons) {
        return false;
    }
    reader->decimal_mark = *mark;
    if (semicolons) {
        log_note("line %" PRIu64 ": the '%c' in %s is taken as a decimal mark; if it separates "
                 "thousands, pass --decimal %s",
                 reader->lines, *mark, text, *mark == ',' ? "point" : "comma");
    }
    return true;
}

/* Why the record's fields cannot be matched with the columns, or NULL. */
static char *check_width(const log_reader *reader) {
    const record *cells = reader->record;
    const log_table *table = reader->table;
    /* Further numbers, or a gap that spaces cannot show, may have shifted the columns. */
    bool shifted = table->delimiter == ' ' && cells->count < table->width, is_short = false;
    for (size_t column = table->width; column < cells->count; column++) {
        shifted |= field_is_value(cells->fields[column]);
    }
    for (size_t column = cells->count; column < table->width && !is_short; column++) {
        is_short = columns_in_use(&reader->plan, column);
    }
    if (!shifted && !is_short) {
        return NULL;
    }
    return g_strdup_printf("it has %zu field%s, where the log has %zu%s", cells->count,
                           cells->count == 1 ? "" : "s", table->width,
                           table->delimiter == ',' && shifted
                               ? " (between commas, a decimal comma needs quotes)"
                               : "");
}

/* A time of day that falls by more than summer time does has passed midnight. One that rises by
 * nearly a day is a late row from before midnight. */
static decimal count_days(log_reader *reader, log_role role, decimal time_of_day) {
    const decimal step = time_of_day - reader->last_time_of_day[role];
    if (step < -2 * HOUR) {
        reader->midnight[role] += 24 * HOUR;
    } else if (step > 23 * HOUR && reader->midnight[role] > 0) {
        reader->midnight[role] -= 24 * HOUR;
    }
    reader->last_time_of_day[role] = time_of_day;
    return reader->midnight[role] + time_of_day;
}

/* Adds up a role's columns. Returns why they cannot be read, or NULL. */
static char *parse_field(log_reader *reader, log_role role, decimal *sum, bool *is_time) {
    const log_field *field = &reader->plan.fields[role];
    for (size_t part = 0; part < 2 && field->columns[part] != NO_COLUMN; part++) {
        const char *text = cell_at(reader, field->columns[part]);
        decimal value = 0;
        const value_kind kind =
            log_value_parse(text, reader->decimal_mark == ',' ? ',' : '.', &value);
        const bool converts = kind == VALUE_NUMBER && reader->in_seconds[role];
        if (kind == VALUE_NONE ||
            (converts && !log_unit_to_seconds(field->units[part], tick_hz(reader, role), &value))) {
            g_autofree char *shown = log_excerpt(text);
            const char *cause = !*text ? "is empty"
                                : !kind && field_is_value(text)
                                    ? "has another decimal mark than the log (see --decimal)"
                                    : "is neither a number below 2e19 nor an ISO 8601 time";
            return g_strdup_printf("the %s time '%s' %s", log_role_names[role], shown, cause);
        }
        *is_time |= kind != VALUE_NUMBER;
        *sum +=
            kind == VALUE_TIME_OF_DAY && role < CLOCKS ? count_days(reader, role, value) : value;
    }
    return NULL;
}

/* Returns why the cells are not a row, or NULL. */
static char *parse_row(log_reader *reader, log_row *row) {
    const log_field *fields = reader->plan.fields;
    char *cause = reader->record ? check_width(reader) : NULL;
    for (log_role role = 0; role < CLOCKS && !cause; role++) {
        cause = parse_field(reader, role, &row->values[role], &row->is_time[role]);
    }
    if (cause || !field_exists(&fields[ROLE_OFFSET])) {
        for (log_role role = 0; role < CLOCKS; role++) {
            const char *text = cell_at(reader, fields[role].columns[0]);
            row->is_whole[role] =
                !reader->in_seconds[role] && !strchr(text, '.') && !strchr(text, ',');
        }
        return cause;
    }
    decimal offset = 0;
    bool unused = false;
    cause = parse_field(reader, ROLE_OFFSET, &offset, &unused);
    if (reader->plan.offset_period_s) {
        /* A row that cannot be read still took its period. */
        row->values[ROLE_REFERENCE] = (decimal)(row->number - 1) * reader->plan.offset_period_s;
    }
    if (field_exists(&fields[ROLE_LOCAL])) {
        row->values[ROLE_REFERENCE] = row->values[ROLE_LOCAL] - offset;
    } else {
        row->values[ROLE_LOCAL] = row->values[ROLE_REFERENCE] + offset;
    }
    return cause;
}

static void note_count(uint64_t *count, const char *what) {
    if (*count > 0) {
        log_note("%s among the rows: %" PRIu64, what, *count);
    }
    *count = 0;
}

static bool next_record(log_reader *reader, GError **error) {
    const char *line = next_content(reader, error);
    if (!line) {
        note_count(&reader->comments, "comment lines");
        note_count(&reader->repeated_headers, "repeats of the header");
        note_count(&reader->continued_lines, "lines that continue a quoted field");
        note_count(&reader->other_lines, "lines with no new time");
        return false;
    }
    reader->record_line = reader->lines;
    return !reader->record || split_record(reader, line, error);
}

/* Where each node has a column, a line gives a row for each cell that is not empty. */
static bool next_cells(log_reader *reader, const char **series, GError **error) {
    log_plan *plan = &reader->plan;
    while (reader->next_node > 0 || next_record(reader, error)) {
        if (plan->node_column_count == 0) {
            *series = cell_at(reader, plan->fields[ROLE_SERIES].columns[0]);
            return true;
        }
        const size_t column = plan->node_columns[reader->next_node];
        reader->next_node = (reader->next_node + 1) % plan->node_column_count;
        plan->fields[plan->node_role].columns[0] = column;
        *series = reader->table->names->pdata[column];
        if (*cell_at(reader, column)) {
            return true;
        }
    }
    return false;
}

bool log_reader_next(log_reader *reader, log_row *row, const char **series, GError **error) {
    if (!next_cells(reader, series, error)) {
        return false;
    }
    *row = (log_row){.number = ++reader->rows, .line = reader->record_line};
    for (log_role role = 0; role < ROLE_SERIES && !reader->decimal_mark; role++) {
        const char *text = cell_at(reader, reader->plan.fields[role].columns[0]);
        if (!settle_decimal_mark(reader, text)) {
            g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                        "line %" PRIu64 ": the comma in %s may mark decimals or thousands; pass "
                        "--decimal comma or --decimal point",
                        row->line, text);
            return log_suggest(error, "--decimal comma");
        }
    }
    g_autofree char *cause = parse_row(reader, row);
    /* A serial line garbles some of what is printed. */
    if (cause && reader->record && !reader->options->skip_bad_rows) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "line %" PRIu64 ": %s; --skip-bad-rows counts such rows and goes on", row->line,
                    cause);
        return log_suggest(error, "--skip-bad-rows");
    }
    if (cause && ++reader->bad_rows <= NOTED_BAD_ROWS) {
        log_note("line %" PRIu64 " (row %" PRIu64 ") is skipped: %s", row->line, row->number,
                 cause);
    }
    row->unreadable = cause != NULL;

    return true;
}
