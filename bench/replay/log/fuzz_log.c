/* Any bytes as a log: through the layouts, the settings, the gate and the fit. Every row must come
 * out in order, every value must survive being written and read again, and every figure must be a
 * number or marked as unknown. */
#include "bench/replay/series.h"

#include <math.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

/* libcsv has no pkg-config file for fuzz_log.ini to name, so the object asks lld for it. */
#ifdef __clang__
#pragma comment(lib, "csv")
#endif

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds, const char *promise) {
    if (!holds) {
        (void)fprintf(stderr, "the log reader broke a promise: %s\n", promise);
        abort();
    }
}

static void check_text(const char *text) {
    require(g_utf8_validate(text, -1, NULL) && !strchr(text, '\x1B'), "messages are plain text");
}

static void check_value(decimal value) {
    char text[DECIMAL_TEXT_SIZE];
    decimal again = 0;
    (void)decimal_format(text, value, 18);
    require(log_value_parse(text, '.', &again) == VALUE_NUMBER && again == value,
            "a value keeps every digit");
}

typedef struct rows_seen {
    uint64_t count, highest, last_of_series[MAX_SERIES];
} rows_seen;

static void check_row(log_series *series, const judged_row *row, void *context) {
    rows_seen *seen = context;
    require(row->number > seen->last_of_series[series->index],
            "a series' rows are judged in order");
    seen->last_of_series[series->index] = row->number;
    seen->highest = MAX(seen->highest, row->number);
    seen->count++;
    check_value(row->counter % DECIMAL_LIMIT);
}

static void check_series(const log_series *series) {
    const skew_estimate *skew = &series->history.skew;
    require(g_utf8_validate(series->name, -1, NULL), "names are UTF-8");
    require(!isinf(skew->ppm) && isfinite(skew->noise_s), "a figure is a number");
    require(!(skew->uncertainty_ppm <= 0), "no skew is certain");
}

static void read_log(int descriptor, size_t size, GError **error) {
    /* The length chooses the flags, so that an input stays a plain log. */
    const uint32_t hz = size % 3 ? 0 : 32768;
    const char *local = size % 13 == 0 ? "1+2" : NULL;
    local = size % 7 == 0 ? "2" : local;
    const char *offset = !local && size % 4 == 0 ? "1" : NULL;
    const log_options options = {.skip_bad_rows = size % 2,
                                 .columns = {[ROLE_LOCAL] = local, [ROLE_OFFSET] = offset},
                                 .units = {{UNIT_UNKNOWN, UNIT_MICROSECONDS}},
                                 .hz = {hz},
                                 .pulse_period_s = size % 11 < 3 ? DECIMAL_ONE : 0};
    rows_seen seen = {0};
    series_set log = {.given = {.hz = {hz}, .counter_bits = size % 5 ? 0 : 16},
                      .observe = check_row,
                      .context = &seen};
    g_autoptr(log_reader) reader = log_reader_new(descriptor, &options, error);
    if (reader && series_set_read(&log, reader, error)) {
        require(seen.count == seen.highest, "no row is dropped");
        for (guint index = 0; index < log.all->len; index++) {
            check_series(log.all->pdata[index]);
        }
    }
    series_set_clear(&log);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    (void)g_set_printerr_handler(check_text);
    const int descriptor = memfd_create("log", MFD_CLOEXEC);
    require(descriptor >= 0 && pwrite(descriptor, data, size, 0) == (ssize_t)size,
            "the input can be stored");
    g_autoptr(GError) error = NULL;
    read_log(descriptor, size, &error);
    if (error) {
        check_text(error->message);
    }
    (void)close(descriptor);
    return 0;
}
