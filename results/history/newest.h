/* One document for a whole history: the newest of each kind of result, and every open failure.
 * docs/history.md has the rules. */
#ifndef SKEWLINE_RESULTS_NEWEST_H
#define SKEWLINE_RESULTS_NEWEST_H

#include "digest.h"

/* runs holds digests, the oldest first, and paths their files, of which a few are read in full.
 * Each digest gains its summary, and *changes is set to the ledger's. */
json_t *newest_combine(const GPtrArray *runs, const GPtrArray *paths, json_t **changes,
                       GError **error);

#endif
