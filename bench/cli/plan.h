/* The options that say what to measure, shared by `bench` and `run`. */
#ifndef SKEWLINE_CLI_PLAN_H
#define SKEWLINE_CLI_PLAN_H

#include "bench/measure/matrix.h"
#include "choices.h"

extern const GOptionEntry plan_options[];

/* What is measured where no option names the methods or the workloads. */
typedef enum plan_scope {
    PLAN_EVERYTHING,
    PLAN_MAIN_JOB, /* Without the extra workloads. */
    PLAN_PEERS     /* The library, its peers and the user's own methods. */
} plan_scope;

/* From these options and those of choices.h. */
bool plan_from_options(plan_scope scope, matrix_plan *plan, GError **error);

/* The exit status that a measured plan has earned. Where it judged too little, *error says why. */
cli_status plan_status(matrix_result *result, GError **error);

#endif
