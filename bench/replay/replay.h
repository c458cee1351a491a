/* Reads a clock log, fits each node's skew, and runs its rows through the logical clock with each
 * method and estimator. Memory is fixed for each node. */
#ifndef SKEWLINE_REPLAY_REPLAY_H
#define SKEWLINE_REPLAY_REPLAY_H

#include "core/skewline.h"
#include "settings.h"

#include <jansson.h>
#include <stdio.h>

#define REPLAY_ESTIMATORS 3

/* In the order of skew_estimator, and then NULL. */
extern const char *const replay_estimator_names[REPLAY_ESTIMATORS + 1];

typedef struct replay_report replay_report;

typedef struct replay_options {
    const char *name; /* Of the log, for errors and the page. */
    log_options log;
    replay_settings settings;
    const GPtrArray *methods; /* At least one. */
    skew_estimator estimators[REPLAY_ESTIMATORS];
    size_t estimator_count;
    size_t window_length;
    double interval_s;     /* Between synchronisations; 0 is at every row. */
    const char *directory; /* For the page and the CSV; may be NULL. */
    bool names_methods,
        names_estimators; /* The text then shows each, and not just the main ones. */
    void (*present)(const replay_report *report); /* Prints it. It may run in another process. */
} replay_options;

/* A refusal may carry a suggestion; see log/message.h. */
bool replay_run(int descriptor, const replay_options *options, GError **error);

/* Whether replay_run() would make sense of the log. It prints and writes nothing. */
bool replay_try(int descriptor, const replay_options *options, GError **error);

void replay_print(const replay_report *report);

/* As docs/replay.md describes it. */
json_t *replay_to_json(const replay_report *report);

#endif
