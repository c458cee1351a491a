/* Builds a method for a target, and measures it over each workload's inputs. */
#ifndef SKEWLINE_BENCH_ROW_H
#define SKEWLINE_BENCH_ROW_H

#include "cross/guest/method_guest.h"
#include "results/model/measurement.h"
#include "workload.h"

typedef struct row_subject {
    const toolchain *tools;
    const method *method;
    skew_rounding rounding;
    bool keeps_samples; /* Its rows keep each call's figures as well as their statistics. */
} row_subject;

typedef struct row_program {
    const row_subject *subject;
    guest *measured;
    guest *counting; /* NULL where the method has no loop. */
    uint64_t flash_bytes;
} row_program;

bool row_build(const row_subject *subject, row_program *program, GError **error);
void row_program_clear(row_program *program);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(row_program, row_program_clear)

/* A row with no samples yet. */
measurement *row_new(const row_subject *subject, const char *workload_name);

/* The functions that a trace of the measured guest watches. */
enum {
    WATCHED_APPLY,
    WATCHED_PREPARE
};

/* Fills each row from the workload_inputs at the same index. A crash or a hang of the method is
 * that row's outcome, and no error. */
bool rows_measure(const row_program *program, const GPtrArray *inputs, const GPtrArray *rows,
                  GError **error);

#endif
