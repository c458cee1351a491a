/* The items of a run that pass or fail: checks, a scan's sites, and the fuzzers' findings. This
 * pairs them across runs, so that `compare` and a history agree on what is new and what is fixed.
 */
#ifndef SKEWLINE_RESULTS_VERDICTS_H
#define SKEWLINE_RESULTS_VERDICTS_H

#include "results.h"

typedef enum verdict_kind {
    VERDICT_CHECK,
    VERDICT_SITE,
    VERDICT_FINDING,
    VERDICT_KIND_COUNT
} verdict_kind;

/* One subject in two runs. The items are borrowed, and one of them may be NULL. */
typedef struct verdict_pair {
    json_t *before, *after;
    /* Where `after` is NULL: the later run looked for the item, and it is no longer there. */
    bool is_gone;
} verdict_pair;

/* A document's items of that kind; NULL where it has none. */
json_t *verdicts_in(const json_t *document, verdict_kind kind);

/* Returns a verdict_pair for each of the earlier items, in order, and then one for each item of the
 * later document that has no counterpart. */
GArray *verdicts_pair(verdict_kind kind, const json_t *earlier, const json_t *later);

/* False for NULL, and for a wrong site that is only a note or that the user has accepted. */
bool verdict_fails(verdict_kind kind, const json_t *item);

/* What the later run says of a pair that it looked at, in one word: "right", "wrong", "unjudged",
 * "accepted" or a level for a check or a site; "new" or "known" for a finding; or "fixed". */
const char *verdict_word(verdict_kind kind, const json_t *item);

/* Whether a check's failing input lies outside the later run's ranges, so that a pass is no fix. */
bool verdict_is_narrowed(const verdict_pair *pair);

/* A function may be checked several times in a run, as with different -D flags. This gives each
 * check an `occurrence`, counted from 1, unless it has one. Pairing needs it. */
void verdicts_number_checks(json_t *checks);

/* Whether an entry of `skipped` is a conversion that `skewline check` could not judge. */
bool skip_is_unchecked(const json_t *skip);

/* The set of files that a `scan` section read. It borrows the strings. */
GHashTable *scan_files_read(const json_t *scan);

#endif
