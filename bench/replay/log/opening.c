/* Opens a log: reads its first lines, and finds the layout that claims them. */
#include "columns.h"
#include "reader_state.h"

#include <inttypes.h>
#include <string.h>

/* The layout is found from this much of the log. */
#define OPENING_LINES 500
#define OPENING_BYTES (4 << 20)
#define LINE_OVERHEAD_BYTES 32

/* They are tried in this order. */
static log_layout *const layouts[] = {layout_ppstest, layout_serial_monitor, layout_phase,
                                      layout_pulses,  layout_offset,         layout_pair};

void log_reader_free(log_reader *reader) {
    if (reader) {
        line_source_free(reader->source);
        g_clear_pointer(&reader->table, table_free);
        g_ptr_array_unref(reader->opening);
        record_free(reader->record);
        g_free(reader);
    }
}

const log_plan *log_reader_plan(const log_reader *reader) {
    return &reader->plan;
}

log_unit log_reader_unit(const log_reader *reader, log_role role) {
    return reader->in_seconds[role] ? UNIT_SECONDS : reader->plan.fields[role].units[0];
}

static bool read_opening(log_reader *reader, GError **error) {
    GError *fault = NULL;
    const char *line;
    for (size_t content = 0, bytes = 0; content < OPENING_LINES && bytes < OPENING_BYTES &&
                                        (line = line_source_next(reader->source, &fault));) {
        g_ptr_array_add(reader->opening, g_strdup(line));
        content += line_classify(line) == LINE_CONTENT;
        bytes += strlen(line) + LINE_OVERHEAD_BYTES;
    }
    if (fault) {
        g_propagate_error(error, fault);
    }
    return !fault;
}

static void find_decimal_mark(log_reader *reader) {
    for (size_t row = 0; row < reader->table->rows->len; row++) {
        for (log_role role = 0; role < ROLE_SERIES && !reader->decimal_mark; role++) {
            const size_t column = reader->plan.fields[role].columns[0];
            reader->decimal_mark = proven_mark(table_text(reader->table, row, column));
        }
    }
}

/* Without a header, a line with a value where a time belongs is a row, even if a damaged one. */
static bool looks_like_row(log_reader *reader, const char *line) {
    (void)record_feed(reader->record, line);
    record_finish(reader->record);
    int times = 0;
    for (log_role role = 0; role < ROLE_SERIES; role++) {
        times += field_is_value(cell_at(reader, reader->plan.fields[role].columns[0]));
    }
    return times == 2 || (times == 1 && reader->record->count <= reader->table->width);
}

static void skip_titles(log_reader *reader) {
    const log_table *table = reader->table;
    for (; reader->lines < table->shown_line; reader->lines++) {
        const char *line = table->lines->pdata[reader->lines];
        if (line_classify(line) != LINE_CONTENT) {
            continue;
        }
        if (!table->names && looks_like_row(reader, line)) {
            return;
        }
        g_autofree char *shown = log_excerpt(line);
        log_note("line %" PRIu64 ": '%s' is taken as a title", reader->lines + 1, shown);
    }
    reader->lines = table->first_row;
    reader->header = table->names ? table->lines->pdata[table->shown_line] : NULL;
}

static bool try_layouts(const log_table *table, const log_options *options, log_plan *plan,
                        GError **error) {
    *plan = (log_plan){.fields = {NO_FIELD, NO_FIELD, NO_FIELD, NO_FIELD}};
    if (!columns_find_named(table, options, plan, error)) {
        return false;
    }
    for (size_t index = 0; index < G_N_ELEMENTS(layouts) && !*error; index++) {
        if (layouts[index](table, options, plan, error)) {
            return true;
        }
    }
    return false;
}

/* A header, or a flag with a column's number, asks for the lines to be read as delimited. */
static bool is_delimited(const log_table *table, const log_options *options) {
    int named = 0;
    for (log_role role = 0; role < ROLES; role++) {
        if (options->columns[role] && (g_ascii_isdigit(*options->columns[role]) ||
                                       column_find(table, options->columns[role]) != NO_COLUMN)) {
            return true;
        }
        size_t column = 0;
        while (column < table->width && !table->meanings[column].fitness[role]) {
            column++;
        }
        named += role != ROLE_SERIES && column < table->width;
    }
    return options->delimiter || named > (table->delimiter == ' ');
}

static void drop_other_lines(log_table *table, const log_plan *plan) {
    for (guint row = table->rows->len; row-- > 0;) {
        bool is_complete = true;
        for (log_role role = 0; role < ROLE_SERIES; role++) {
            is_complete &= !field_exists(&plan->fields[role]) ||
                           *table_text(table, row, plan->fields[role].columns[0]);
        }
        if (!is_complete) {
            g_ptr_array_remove_index(table->rows, row);
        }
    }
}

static bool refuse_without_rows(const GPtrArray *lines, GError **error) {
    size_t last = lines->len;
    while (last > 0 && line_classify(lines->pdata[last - 1]) != LINE_CONTENT) {
        last--;
    }
    if (last == 0) {
        return fail_with(error, ERROR_INPUT, "holds no rows");
    }
    g_autofree char *shown = log_excerpt(lines->pdata[last - 1]);
    return fail_with(error, ERROR_INPUT,
                     "no line up to line %zu ('%s') holds a time; a row needs plain numbers or ISO "
                     "8601 times, with any unit in the column's name, and --delimiter sets an "
                     "unusual separator",
                     last, shown);
}

static bool choose_layout(log_reader *reader, GError **error) {
    const log_options *options = reader->options;
    const log_table *table = reader->table;
    log_plan *plan = &reader->plan, printed_plan;
    g_autoptr(log_table) printed =
        is_delimited(table, options) ? NULL : printed_table_new(table->lines);
    if (printed && try_layouts(printed, options, &printed_plan, error)) {
        table_free(reader->table);
        reader->table = g_steal_pointer(&printed);
        reader->decimal_mark = '.';
        *plan = printed_plan;
        drop_other_lines(reader->table, plan);
        columns_find_series(reader->table, options, plan);
        return true;
    }
    if (*error) {
        return false;
    }
    if (table->width == 0 || !try_layouts(table, options, plan, error)) {
        if (printed) {
            g_clear_error(error);
            return layout_refuse_unknown(printed, options, &printed_plan, error);
        }
        return table->width == 0 ? refuse_without_rows(table->lines, error)
                                 : !*error && layout_refuse_unknown(table, options, plan, error);
    }
    columns_find_series(table, options, plan);
    reader->record = record_new(table->delimiter);
    find_decimal_mark(reader);
    skip_titles(reader);
    return true;
}

/* Values that are added together, or whose unit the replay does not know, become seconds. */
static bool choose_conversions(log_reader *reader, GError **error) {
    const log_plan *plan = &reader->plan;
    for (log_role role = 0; role < ROLE_SERIES; role++) {
        const log_field *field = &plan->fields[role];
        reader->in_seconds[role] = field_exists(&plan->fields[ROLE_OFFSET]) ||
                                   field->columns[1] != NO_COLUMN || field->units[0] > UNIT_TICKS ||
                                   (role == ROLE_REFERENCE && plan->pulse_period_s);
        if (reader->in_seconds[role] && !tick_hz(reader, role) &&
            (field->units[0] == UNIT_TICKS || field->units[1] == UNIT_TICKS)) {
            return fail_with(
                error, ERROR_INPUT,
                "the %s column counts ticks, and the log cannot show their rate; pass --tick-rate",
                log_role_names[role]);
        }
    }
    return true;
}

log_reader *log_reader_new(int descriptor, const log_options *options, GError **error) {
    log_reader *reader = g_new0(log_reader, 1);
    reader->options = options;
    reader->source = line_source_new(descriptor, options->skip_bad_rows);
    reader->opening = g_ptr_array_new_with_free_func(g_free);
    reader->decimal_mark = options->decimal_mark;
    if (read_opening(reader, error)) {
        reader->table = table_new(reader->opening, options);
        if (layout_check_unsteered(reader->table, options, reader->source, error) &&
            choose_layout(reader, error) && choose_conversions(reader, error)) {
            return reader;
        }
    }
    log_reader_free(reader);
    return NULL;
}
