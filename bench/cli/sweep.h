/* The user's own workloads: one for each combination of --ticks, --interval and --ppm. */
#ifndef SKEWLINE_CLI_SWEEP_H
#define SKEWLINE_CLI_SWEEP_H

#include "bench/measure/workload.h"

/* Each list is as its option gave it, or NULL. */
typedef struct sweep_options {
    char **ticks, **intervals, **ppms;
    char *name;
} sweep_options;

static inline bool sweep_is_given(const sweep_options *options) {
    return options->ticks || options->intervals || options->ppms || options->name;
}

/* Adds the workloads, which live as long as the process. One alone has the sweep's name. Several
 * add their values to it, as in custom-i1e8-d1e6-ppm0.5, so that the results of any two sweeps
 * merge. */
bool sweep_add_workloads(const sweep_options *options, GPtrArray *workloads, GError **error);

#endif
