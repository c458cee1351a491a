/* Measures every chosen method on every chosen target, over the chosen workloads of its kind.
 * matrix.c lists the stages. */
#ifndef SKEWLINE_BENCH_MATRIX_H
#define SKEWLINE_BENCH_MATRIX_H

#include "cross/toolchain/toolchain.h"
#include "results/model/measurement.h"
#include "workload.h"

typedef struct matrix_plan {
    GPtrArray *targets, *methods, *workloads;
    bool targets_named; /* A missing tool is then an error, and otherwise a named skip. */
    bool methods_named; /* Each must then be measured somewhere, as a user's own always must. */
    GArray *builds;     /* build_options; every target is measured with each. */
    skew_rounding rounding;
    size_t samples;
    uint64_t seed;
    bool keeps_samples;  /* In each row, for samples_print_csv(). */
    bool searches_worst; /* Each row then has its dearest call. */
    bool measures_clock; /* The logical clock's calls too. */
} matrix_plan;

void matrix_plan_clear(matrix_plan *plan);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(matrix_plan, matrix_plan_clear)

typedef struct matrix_result {
    GPtrArray *toolchains; /* For each target and build whose tools are installed. */
    GPtrArray *emulators;  /* For each of those, what ran its code, in words. */
    GPtrArray *rows;       /* measurement; skips and the logical clock's rows among them. */
    unsigned findings;     /* Broken promises, crashes and hangs. Each is on standard error. */
    GError *unjudged;      /* Set where too little was measured for the run to pass. */
} matrix_result;

void matrix_result_clear(matrix_result *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(matrix_result, matrix_result_clear)

bool matrix_measure(const matrix_plan *plan, matrix_result *result, GError **error);

/* A new results document that holds the plan and its result. */
json_t *matrix_record(const matrix_plan *plan, const matrix_result *result);

#endif
