/* Runs jobs in copies of this process, one for each core, so that a job that hangs or crashes
 * costs only itself. */
#ifndef SKEWLINE_SCAN_WORKERS_H
#define SKEWLINE_SCAN_WORKERS_H

#include "results/support/error.h"

#include <jansson.h>

typedef struct worker_jobs {
    size_t count;
    double cpu_seconds; /* For each job. One that only waits gets ten times as long. */
    /* In a worker, which keeps what it changes in `context` for its later jobs. */
    json_t *(*run)(size_t index, void *context);
    /* In this process. Where the answer is NULL, `failure` says why. */
    void (*take)(size_t index, json_t *answer, const char *failure, void *context);
    void *context;
} worker_jobs;

/* This process must not have started a thread or a program yet: a copy would lack GLib's thread,
 * and wait for ever for its own children. */
bool workers_run(const worker_jobs *jobs, GError **error);

#endif
