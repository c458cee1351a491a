/* One node's rows, from the reader to its history: the first rows complete the settings, and then
 * every row passes the pulse count, if it is a pulse, and the gate. */
#ifndef SKEWLINE_REPLAY_SERIES_H
#define SKEWLINE_REPLAY_SERIES_H

#include "history.h"
#include "pulse_count.h"

#define MAX_SERIES 1000
#define MAX_SERIES_NAME_BYTES 200
#define SERIES_BATCH_ROWS 32

typedef struct log_series log_series;

/* Is shown each row once the series' history holds it. */
typedef void series_observer(log_series *series, const judged_row *row, void *context);

struct log_series {
    char *name; /* Valid UTF-8; "" where the log names no nodes. */
    size_t index;
    replay_settings settings;
    clock_history history;
    pulse_count pulses;

    /* The rest is private. */
    struct series_set *set;
    char *raw_name;
    GArray *first_rows; /* NULL once the settings are complete. */
    size_t readable_first_rows;
    log_row batch[SERIES_BATCH_ROWS];
    size_t batch_count;
    row_gate *gate;
};

/* The caller fills the first three fields, and leaves the rest as zeros. */
typedef struct series_set {
    replay_settings given;
    series_observer *observe; /* May be NULL. */
    void *context;

    GPtrArray *all; /* Of log_series, in the order of their first rows. */
    log_reader *reader;
    GHashTable *by_name;
    unsigned notes_left;
    bool has_announced;
} series_set;

/* Reads the whole log. Fails unless some series has rows that agree, and fit a line. */
bool series_set_read(series_set *set, log_reader *reader, GError **error);
void series_set_clear(series_set *set);

#endif
