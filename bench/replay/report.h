/* What a replay found, for the files that present it. */
#ifndef SKEWLINE_REPLAY_REPORT_H
#define SKEWLINE_REPLAY_REPORT_H

#include "bench/clock/track.h"
#include "replay.h"
#include "series.h"

#include <math.h>

/* In reference ticks. */
typedef struct error_sums {
    uint64_t samples;
    double sum, sizes, squares, worst;
} error_sums;

/* One method under one estimator. */
typedef struct method_errors {
    error_sums arithmetic, prediction;
    uint64_t unsupported;
} method_errors;

/* One series' way through the clocks. */
typedef struct series_replay {
    log_series *series;
    track *tracks[REPLAY_ESTIMATORS];
    double previous_s, synchronised_s;
    method_errors errors[]; /* Every method under the first estimator, then under the next. */
} series_replay;

struct replay_report {
    const replay_options *options;
    series_set log;
    GPtrArray *replays; /* Of series_replay, in the order of log.all. */
};

static inline const char *report_method_name(const replay_report *report, size_t slot) {
    return ((const method *)report->options->methods->pdata[slot % report->options->methods->len])
        ->name;
}

static inline const char *report_estimator_name(const replay_report *report, size_t slot) {
    return replay_estimator_names[report->options
                                      ->estimators[slot / report->options->methods->len]];
}

static inline size_t report_slots(const replay_report *report) {
    return report->options->estimator_count * report->options->methods->len;
}

static inline double error_rms(const error_sums *sums) {
    return sqrt(sums->squares / (double)sums->samples);
}

/* Whether the method's own error stands out from the log's noise and from its prediction error. */
bool report_arithmetic_matters(const series_replay *replay, size_t slot);

/* The slot that stands for the clock: the user's method, or else `exact`, or else the first, under
 * the estimator that predicts best. */
size_t report_subject(const replay_report *report, const series_replay *replay);

/* One sentence on what would improve the clock, or NULL where nothing was predicted. */
char *report_advice(const replay_report *report, const series_replay *replay);

/* Sentences on what in the series calls for care. */
GPtrArray *report_warnings(const log_series *series);

/* The skew with the digits that its uncertainty supports, as in "+34.33 ± 0.02". */
char *report_format_skew(const skew_estimate *skew);

/* A time to three digits in a fitting unit, as in "30.5 µs". */
char *report_format_time(double seconds);

/* The series whose errors the text and the page show: the first that has any. */
const series_replay *report_leading_series(const replay_report *report);

/* A row of the table of errors: method, estimator, worst arithmetic, and rms and worst prediction.
 * Free it with g_strfreev(). */
char **report_error_cells(const replay_report *report, const series_replay *replay, size_t slot);

#define REPORT_ERRORS_NOTE                                                                         \
    "Errors are in µs, positive where the logical clock is ahead. Arithmetic error adds up "       \
    "against\n"                                                                                    \
    "the exact rational clock. Prediction error is against the reference, since synchronising."
#define REPORT_UNSUPPORTED_NOTE "* On rows outside this method's domain, the exact answer stood in."

/* The main points, as a label and then its text for each. */
GPtrArray *report_facts(const replay_report *report);

#endif
