/* Joins the results that several machines or jobs measured from one commit. */
#ifndef SKEWLINE_RESULTS_MERGE_H
#define SKEWLINE_RESULTS_MERGE_H

#include "results/model/results.h"

/* paths ends with NULL. A row that several files give identically is kept once. Rows that differ
 * are an error, which names them and both files. */
json_t *merge_files(const char *const *paths, GError **error);

/* Adds to a provenance's `targets`. A target keeps its first toolchain, and lists any different
 * ones under `others`. */
void merge_toolchain(json_t *targets, const char *name, json_t *toolchain);

#endif
