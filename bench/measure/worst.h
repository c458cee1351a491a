/* Searches a workload for the call that costs most: in modelled cycles, or in instructions where
 * the target has no model. */
#ifndef SKEWLINE_BENCH_WORST_H
#define SKEWLINE_BENCH_WORST_H

#include "row.h"

/* Starts from the row's kept samples, and sets its `worst`. Every answer is judged, so the search
 * may break the row's promise, or crash it. A row that was not measured stays as it is. The result
 * depends on the seed, and not on the machine's speed. */
bool worst_search(const row_program *program, const workload *load, uint64_t seed, measurement *row,
                  GError **error);

#endif
