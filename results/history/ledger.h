/* What stands after a series of runs: the newest verdict on each conversion and site, and every
 * failure that no later run has looked at again. An item has a `run`, which says where it is from.
 */
#ifndef SKEWLINE_RESULTS_LEDGER_H
#define SKEWLINE_RESULTS_LEDGER_H

#include "digest.h"
#include "results/model/verdicts.h"

/* The first are the kinds of verdict. */
typedef enum ledger_list {
    LEDGER_FAILED_ROWS = VERDICT_KIND_COUNT, /* They crashed, or broke their promise. */
    LEDGER_UNCHECKED,                        /* The skips of `skewline check`. */
    LEDGER_UNREAD,                           /* Files that `skewline scan` could not read. */
    LEDGER_LIST_COUNT
} ledger_list;

typedef struct ledger {
    json_t *lists[LEDGER_LIST_COUNT]; /* In each, the newest run's items come first. */
    /* Each failure that began or ended, the oldest first:
     * {position: the run's number from 0, run, list, fails, state: one word, item: its names}. */
    json_t *changes;
    json_t
        *forgotten_ids; /* A set of findings, which their state may go on listing as not rerun. */
    unsigned run_count;
} ledger;

ledger ledger_new(void);
void ledger_clear(ledger *book);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ledger, ledger_clear)

/* Takes in the next run. `verdicts` is the digest's document, whose items the ledger shares and
 * marks. `stamp` is the `run` for them. */
void ledger_add(ledger *book, const digest *run, json_t *verdicts, json_t *stamp);

#endif
