/* Measurements as tables for the terminal. A table that would be empty is left out. */
#ifndef SKEWLINE_BENCH_SUMMARY_H
#define SKEWLINE_BENCH_SUMMARY_H

#include "matrix.h"

#include <stdio.h>

/* One line for each row; for each of the logical clock's calls; for each row's dearest call. */
void summary_print_rows(const matrix_plan *plan, const GPtrArray *rows, FILE *stream);
void summary_print_clock(const matrix_plan *plan, const GPtrArray *rows, FILE *stream);
void summary_print_worst(const matrix_plan *plan, const GPtrArray *rows, FILE *stream);

/* For each target, on paper-1e8 or else the first workload: the main methods side by side, and the
 * cheapest exact one. Then the library's lead on the other conversions. Below the table of rows, a
 * method that has no rival is not repeated. */
void summary_print_headlines(const matrix_plan *plan, const matrix_result *result,
                             bool follows_rows, FILE *stream);

/* For each workload: every method side by side, and the library's lead. */
void summary_print_peers(const matrix_plan *plan, const matrix_result *result, FILE *stream);

/* What was skipped or unsupported: one line for each method and reason. */
void summary_print_skips(const matrix_plan *plan, const GPtrArray *rows, FILE *stream);

#endif
