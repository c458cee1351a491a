/* The parts of compare_documents(). Each adds changes or notes to the result. */
#ifndef SKEWLINE_RESULTS_COMPARE_PARTS_H
#define SKEWLINE_RESULTS_COMPARE_PARTS_H

#include "compare.h"

/* These two copy their strings. A note that is there already is not added again. */
void comparison_add(comparison *comparison, change_kind kind, const char *subject,
                    const char *figure, const char *before, const char *after, const char *amount);
void comparison_note(comparison *comparison, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The seeds, compilers and flags. */
void compare_provenance(comparison *comparison, const json_t *before, const json_t *after);

/* The fuzzers' findings, the verdicts of `skewline check` and `skewline scan`, and Table I. */
void compare_verdicts(comparison *comparison, const json_t *before, const json_t *after,
                      const compare_options *options);

void compare_measurements(comparison *comparison, const GPtrArray *before, const GPtrArray *after,
                          const compare_options *options);

#endif
