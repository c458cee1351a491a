/* Has the solver prove the library's portable C for one ratio, and for every count of ticks. */
#ifndef SKEWLINE_FUZZ_PROOF_SOURCE_PROOF_H
#define SKEWLINE_FUZZ_PROOF_SOURCE_PROOF_H

#include "core/skewline.h"
#include "cross/target.h"

typedef enum source_verdict {
    SOURCE_PROVEN,
    SOURCE_WRONG,
    SOURCE_UNDECIDED
} source_verdict;

/* One call on one target. Its strings come from g_intern_string(). */
typedef struct source_proof {
    uint32_t d, a;
    skew_rounding rounding;
    const char *call, *target;
    const char *ticks; /* Which counts, as "all 2^64". */
    source_verdict verdict;
    const char *wrong_ticks; /* In decimal, where it is wrong. Otherwise NULL. */
    const char *reason;      /* NULL where it is proven. */
} source_proof;

/* Appends a source_proof for each call and, within that, for each `const target *`. It uses all
 * cores, and needs none of the targets' own tools. `core` is the library's folder. */
bool source_prove(const char *core, uint32_t d, uint32_t a, skew_rounding rounding,
                  const GPtrArray *targets, GArray *proofs, GError **error);

#endif
