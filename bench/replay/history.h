/* What a series says of its clocks, whatever the method: stretches, resets, refusals and the skew.
 */
#ifndef SKEWLINE_REPLAY_HISTORY_H
#define SKEWLINE_REPLAY_HISTORY_H

#include "fit/skew.h"
#include "gate.h"

/* Longer lists are cut, to keep memory fixed; their counts stay whole. */
#define HISTORY_OPENING_ROWS 512
#define HISTORY_LIST_LIMIT 1000

/* Even an RC oscillator is steadier than this. */
#define WIDEST_UNCERTAINTY_PPM 10000

typedef struct history_stretch {
    uint64_t first_row, last_row, rows;
    double duration_s;
    skew_estimate skew;
} history_stretch;

typedef struct history_reset {
    uint64_t row;
    double steps_s[CLOCKS];
} history_reset;

typedef struct history_refusal {
    uint64_t row;
    row_verdict reason;
} history_refusal;

typedef struct clock_history {
    uint64_t counts[ROW_VERDICTS];
    uint64_t rows, rows_used;
    GArray *stretches, *resets, *refusals;
    double max_jitter_s; /* The widest limit that the gate used. */
    /* Of a stretch's first rows alone: at the scale of a long log, frequent jumps blur into a
     * slope. */
    skew_estimate opening_skew;
    uint64_t odd_reference_steps; /* Resets that look like the reference's rounding. */
    uint64_t skipped_periods;     /* Resets that look like missed pulses. */
    skew_estimate skew;           /* Set by history_finish(), as is the next. */
    bool fits_no_line;            /* The columns do not behave as clocks, and there is no skew. */

    /* Where the last row that was not refused stands. */
    uint64_t stretch_number; /* From 1. */
    double elapsed_s;        /* On the reference, with the stretches laid end to end. */
    double offset_s;         /* What the local clock has gained within the stretch. */

    piece_viewer *view; /* The caller may set these two. */
    void *view_context;

    /* The rest is private. */
    const replay_settings *settings;
    unsigned *notes_left;
    judged_row first, last; /* Of the present stretch. */
    uint64_t stretch_rows, rows_at_last;
    double stretch_start_s, reference_step_s;
    bool reference_is_uneven;
    point_store store;
    skew_pool pool;
} clock_history;

/* The settings must be complete before the first readable row. Each reset and refusal is noted on
 * standard error while *notes_left lasts. */
void history_init(clock_history *history, const replay_settings *settings, unsigned *notes_left);
void history_clear(clock_history *history);

/* Fails where the resets show that the log is being misread. */
bool history_add(clock_history *history, const judged_row *row, GError **error);

void history_finish(clock_history *history);

#endif
