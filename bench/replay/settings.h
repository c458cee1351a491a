/* How a series' values become ticks, and what counts as plausible at its start. */
#ifndef SKEWLINE_REPLAY_SETTINGS_H
#define SKEWLINE_REPLAY_SETTINGS_H

#include "log/reader.h"

/* The first rows that settings_complete() wants to see. */
#define SETTINGS_SAMPLE_ROWS 100

/* A zero is a setting that the user left open. */
typedef struct replay_settings {
    log_unit units[CLOCKS];
    uint32_t hz[CLOCKS];
    unsigned counter_bits;
    uint32_t max_skew_ppm;
    double max_jitter_s;
    decimal pulse_period_s; /* 0 where the log has a reference. */

    /* The rest is never the user's. */
    bool jitter_follows_log;     /* max_jitter_s then holds for the first rows only. */
    bool reference_is_cut;       /* To whole seconds. */
    bool local_may_be_cut;       /* To whole seconds, beside a finer reference. */
    uint32_t given_max_skew_ppm; /* max_skew_ppm before it was completed. */
    double rough_skew;
    double grain_s[CLOCKS]; /* The coarsest power of ten, or the tick, that a clock moves by. */
    double resolution_s;    /* The same for the offset. */
    double coarse_tick_s;   /* Not 0 where the local times are a slow counter's, printed finely. */
} replay_settings;

/* Fills what is open from the header and from two or more of a series' first readable rows. Fails
 * where the two clocks do not keep the same time. `announces` has it note what it assumed. */
bool settings_complete(replay_settings *settings, const log_reader *reader, const log_row *rows,
                       size_t count, bool announces, GError **error);

/* The coarsest power of ten, up to grain_s, of which the step is a multiple. The step was
 * worked out from times of about length_s, and has their rounding error. */
double settings_refine_grain(double grain_s, double step_s, double length_s);

#endif
