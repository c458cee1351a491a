/* The solver's verdict on the source, as each target's compiler reads it. */
#ifndef SKEWLINE_CHECK_PROOF_H
#define SKEWLINE_CHECK_PROOF_H

#include "fuzz/check/solver/solver.h"
#include "specification.h"

typedef struct target_proof {
    solver_verdict whole;
    bool is_at_some_values; /* Its fault is the first only with the other inputs as they are. */
    /* Where that is no proof, as with a variable rate: the values of the other inputs at which it
     * is proven for all of one. Interned, or NULL. */
    const char *proven_for;
    solver_verdict worse; /* Where the fault is only one off: the first that is larger. */
} target_proof;

static inline bool solver_found_fault(const solver_verdict *judged) {
    return judged->outcome == SOLVER_WRONG || judged->outcome == SOLVER_UNDEFINED;
}

/* One for each target; free it with g_free(). */
target_proof *proofs_make(const conversion *found, const specification *spec, double seconds);

/* Whether each target has a proof, or one has a fault. */
bool proofs_are_decided(const specification *spec, const target_proof *proofs);

#endif
