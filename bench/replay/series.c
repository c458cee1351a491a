#include "series.h"

#include <inttypes.h>
#include <string.h>

#define NOTED_ROWS 10
#define UNBATCHED_SERIES 32
/* A series waits for its first readable rows, among at most this many. */
#define MAX_FIRST_ROWS (100 * SETTINGS_SAMPLE_ROWS)

static void series_free(void *data) {
    log_series *series = data;
    history_clear(&series->history);
    g_clear_pointer(&series->first_rows, g_array_unref);
    gate_free(series->gate);
    g_free(series->name);
    g_free(series->raw_name);
    g_free(series);
}

void series_set_clear(series_set *set) {
    g_clear_pointer(&set->by_name, g_hash_table_unref);
    g_clear_pointer(&set->all, g_ptr_array_unref);
}

static bool record_row(const judged_row *row, void *context, GError **error) {
    log_series *series = context;
    if (!history_add(&series->history, row, error)) {
        return false;
    }
    if (series->set->observe) {
        series->set->observe(series, row, series->set->context);
    }
    return true;
}

static bool judge_row(log_series *series, log_row *row, GError **error) {
    if (series->settings.pulse_period_s && !row->unreadable) {
        pulse_count_next(&series->pulses, row);
    }
    return gate_feed(series->gate, row, error);
}

/* A series of one row has no skew. It must not stop the others, so its row is only counted. */
static bool record_unjudged(log_series *series, const GArray *rows, GError **error) {
    for (guint index = 0; index < rows->len; index++) {
        const log_row *row = &g_array_index(rows, log_row, index);
        const judged_row judged = {.number = row->number,
                                   .line = row->line,
                                   .verdict = row->unreadable ? ROW_UNREADABLE : ROW_IMPLAUSIBLE};
        if (!record_row(&judged, series, error)) {
            return false;
        }
    }
    return true;
}

static bool start_judging(log_series *series, GError **error) {
    series_set *set = series->set;
    g_autoptr(GArray) rows = g_steal_pointer(&series->first_rows);
    log_row readable[SETTINGS_SAMPLE_ROWS];
    size_t count = 0;
    for (guint index = 0; index < rows->len && count < SETTINGS_SAMPLE_ROWS; index++) {
        readable[count] = g_array_index(rows, log_row, index);
        count += !readable[count].unreadable;
    }
    if (count < 2) {
        return set->all->len > 1 && rows->len < MAX_FIRST_ROWS
                   ? record_unjudged(series, rows, error)
                   : fail_with(error, ERROR_INPUT, "has %zu readable row%s, and a skew takes two",
                               count, count == 1 ? "" : "s");
    }
    if (!settings_complete(&series->settings, set->reader, readable, count, !set->has_announced,
                           error)) {
        return false;
    }
    set->has_announced = true;
    if (series->settings.pulse_period_s) {
        series->pulses = pulse_count_new(&series->settings, readable, count);
    }
    series->gate = gate_new(&series->settings, readable, record_row, series);
    for (guint index = 0; index < rows->len; index++) {
        if (!judge_row(series, &g_array_index(rows, log_row, index), error)) {
            return false;
        }
    }
    return true;
}

static bool feed(log_series *series, log_row *row, GError **error) {
    if (series->gate) {
        return judge_row(series, row, error);
    }
    g_array_append_val(series->first_rows, *row);
    series->readable_first_rows += !row->unreadable;
    return (series->readable_first_rows < SETTINGS_SAMPLE_ROWS &&
            series->first_rows->len < MAX_FIRST_ROWS) ||
           start_judging(series, error);
}

static bool feed_batch(log_series *series, GError **error) {
    const size_t count = series->batch_count;
    series->batch_count = 0;
    for (size_t index = 0; index < count; index++) {
        if (!feed(series, &series->batch[index], error)) {
            return false;
        }
    }
    return true;
}

/* The state of many series does not fit the processor's cache, so each takes its rows in batches.
 */
static bool queue(log_series *series, log_row *row, GError **error) {
    if (series->set->all->len <= UNBATCHED_SERIES) {
        return feed(series, row, error);
    }
    series->batch[series->batch_count++] = *row;
    return series->batch_count < SERIES_BATCH_ROWS || feed_batch(series, error);
}

static bool finish(log_series *series, GError **error) {
    if (!feed_batch(series, error) || (series->first_rows && !start_judging(series, error)) ||
        (series->gate && !gate_finish(series->gate, error))) {
        return false;
    }
    history_finish(&series->history);
    return pulse_count_check(&series->pulses, error);
}

static log_series *add_series(series_set *set) {
    log_series *series = g_new0(log_series, 1);
    series->set = set;
    series->index = set->all->len;
    series->settings = set->given;
    series->first_rows = g_array_new(FALSE, FALSE, sizeof(log_row));
    history_init(&series->history, &series->settings, &set->notes_left);
    g_ptr_array_add(set->all, series);
    return series;
}

/* The first series exists from the start, to take unreadable rows, and is named by its first other.
 */
static log_series *find_series(series_set *set, const char *name, uint64_t line, GError **error) {
    log_series *series = g_hash_table_lookup(set->by_name, name);
    if (series) {
        return series;
    }
    if (g_hash_table_size(set->by_name) == MAX_SERIES || strlen(name) > MAX_SERIES_NAME_BYTES) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "line %" PRIu64 ": the limit is %d series, with names of up to %d bytes; split "
                    "the log, or choose another column with --series",
                    line, MAX_SERIES, MAX_SERIES_NAME_BYTES);
        (void)log_suggest(error, "--series none");
        return NULL;
    }
    series = g_hash_table_size(set->by_name) == 0 ? set->all->pdata[0] : add_series(set);
    series->raw_name = g_strdup(name);
    series->name = g_utf8_make_valid(name, -1);
    g_hash_table_insert(set->by_name, series->raw_name, series);
    return series;
}

static bool blame_series(const log_series *series, GError **error) {
    if (series->set->all->len > 1) {
        g_autofree char *shown = log_excerpt(series->name);
        g_prefix_error(error, "series '%s': ", shown);
    }
    return false;
}

bool series_set_read(series_set *set, log_reader *reader, GError **error) {
    set->reader = reader;
    set->all = g_ptr_array_new_with_free_func(series_free);
    set->by_name = g_hash_table_new(g_str_hash, g_str_equal);
    set->notes_left = NOTED_ROWS;
    log_series *series = add_series(set);
    const char *name = "";
    log_row row = {0};
    while (log_reader_next(reader, &row, &name, error)) {
        if (!row.unreadable && (!series->raw_name || strcmp(name, series->raw_name) != 0) &&
            !(series = find_series(set, name, row.line, error))) {
            return false;
        }
        if (!queue(series, &row, error)) {
            return blame_series(series, error);
        }
    }
    uint64_t intervals = 0, intervals_on_lines = 0;
    for (guint index = 0; index < set->all->len && !*error; index++) {
        series = set->all->pdata[index];
        if (!finish(series, error)) {
            return blame_series(series, error);
        }
        intervals += series->history.counts[ROW_ACCEPTED];
        intervals_on_lines +=
            series->history.fits_no_line ? 0 : series->history.counts[ROW_ACCEPTED];
    }
    if (*error) {
        return false;
    }
    if (intervals == 0) {
        return fail_with(error, ERROR_INPUT,
                         "no two rows%s make a plausible interval; check --tick-rate, --max-skew "
                         "and --max-jitter",
                         set->all->len > 1 ? " of one series" : "");
    }
    return intervals_on_lines > 0 ||
           fail_with(error, ERROR_INPUT,
                     "does not fit a line as two clocks do, so it gives no skew; check the columns "
                     "and their units, and for very rough clocks --max-skew and --max-jitter");
}
