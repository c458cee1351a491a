/* Rows as tables. Each function takes an array of export_row. */
#ifndef SKEWLINE_RESULTS_EXPORT_TABLES_H
#define SKEWLINE_RESULTS_EXPORT_TABLES_H

#include "rows.h"

#include <stdio.h>

/* Every figure, at full precision. */
void tables_print_csv(const GPtrArray *rows, FILE *stream);

/* The main figures: a table of the methods, and one of the checks. */
void tables_print_markdown(const GPtrArray *rows, FILE *stream);
void tables_print_latex(const GPtrArray *rows, FILE *stream);

/* The input of github-action-benchmark's customSmallerIsBetter tool. It knows a figure by its name,
 * so two rows of one name are an error. */
bool tables_print_benchmark_action(const GPtrArray *rows, FILE *stream, GError **error);

#endif
