/* Many runs, packed for the page (dashboard/timeline.js unpacks them):
 *
 *   {"recorded": how many runs there are, "toolchains": [provenance.targets, ...],
 *    "runs": [{its provenance, its digest's summary, "toolchain": an index}, ...],
 *    "changes": [the ledger's], "changes_left_out": a count, "figures": ["cycles.mean", ...],
 *    "rows": [{target, method, ..., "series": [one for each figure]}, ...]}
 *
 * Rows whose `operation` starts with "check" are the costs of `skewline check`, and those
 * with no method are the clock's calls.
 * A series gives a figure in each run. [value, count] stands for a value that repeats, which is
 * what emulated figures mostly do. */
#ifndef SKEWLINE_RESULTS_TIMELINE_H
#define SKEWLINE_RESULTS_TIMELINE_H

#include "digest.h"

/* runs holds digests, the oldest first. Where the JSON would exceed budget_bytes the older runs are
 * thinned evenly; the first and the last always stay. The newest changes get up to a quarter. */
char *timeline_pack(const GPtrArray *runs, const json_t *changes, size_t budget_bytes);

#endif
