/* What changed between two results, and whether that fails the gate. */
#ifndef SKEWLINE_RESULTS_COMPARE_H
#define SKEWLINE_RESULTS_COMPARE_H

#include "results/model/measurement.h"
#include "results/model/results.h"

#include <stdio.h>

/* A change counts once it exceeds this: a percentage of the old value, or so many of its units. */
typedef struct compare_threshold {
    double amount;
    bool is_percentage;
} compare_threshold;

typedef struct compare_options {
    compare_threshold thresholds[METRIC_COUNT];
    compare_threshold host_noise;
    bool fail_on_host; /* A slower host timing is a regression. */
    bool fail_on_gone; /* So is a row or a figure that is no longer measured. */
} compare_options;

#define COMPARE_DEFAULTS                                                                           \
    {                                                                                              \
        .host_noise = { 10, true }                                                                 \
    }

/* Reads "cycles=2%", "flash_bytes=16" or "host=25%". */
bool compare_set_threshold(compare_options *options, const char *setting, GError **error);

typedef enum change_kind {
    CHANGE_REGRESSION,
    CHANGE_IMPROVEMENT,
    CHANGE_HOST,  /* A host timing beyond the noise, in either direction. Not gated. */
    CHANGE_MODEL, /* Cycles that two versions of a model priced. Not gated. */
    CHANGE_ADDED,
    CHANGE_GONE,
    CHANGE_KIND_COUNT
} change_kind;

/* One line of the report, as text. */
typedef struct change {
    char *subject, *figure, *before, *after, *amount;
} change;

typedef struct comparison {
    GArray *changes[CHANGE_KIND_COUNT];
    GPtrArray *notes;           /* Sentences on why the two may not be comparable. */
    unsigned rows_compared;     /* Those that were measured both times. */
    unsigned verdicts_compared; /* Checks, scanned files and fuzzing that both runs have. */
} comparison;

comparison *compare_documents(const json_t *before, const json_t *after,
                              const compare_options *options);
void comparison_free(comparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(comparison, comparison_free)

void comparison_print_table(const comparison *comparison, FILE *stream);
void comparison_print_markdown(const comparison *comparison, FILE *stream);

#endif
