/* Runs the compiled code: to confirm what the solver says, and to search where it says nothing. */
#ifndef SKEWLINE_CHECK_SEARCH_H
#define SKEWLINE_CHECK_SEARCH_H

#include "fuzz/check/proof.h"

typedef enum proof_kind {
    PROOF_NONE,
    PROOF_SWEEP, /* Every input was run. */
    PROOF_SOLVER
} proof_kind;

/* A fault, and where it was seen. */
typedef struct sighting {
    fault found;
    const target_spec *on;       /* NULL for the sanitized host. */
    GArray *calls;               /* With state: the guest_request that lead to it, and its own. */
    const target_spec *first_on; /* Where no smaller first input fails, if that is known. */
    bool is_at_some_values;      /* That holds only with the other inputs as they are. */
} sighting;

typedef struct target_outcome {
    uint64_t tried; /* Inputs that were run and judged. */
    proof_kind proof;
    bool fails_too; /* On the input of the fault. */
} target_outcome;

typedef struct judgement {
    target_outcome *targets;
    sighting fault;
    sighting worse; /* Where that is only one off: a larger fault, if there is one. */
    const target_spec *disproven_on; /* The source is proven there, and yet its code fails. */

    /* The proof, or what there is instead. */
    proof_kind proof;        /* The weakest among the targets. */
    const char *no_proof;    /* Interned. Why the solver gave none; NULL where it did. */
    const char *proven_for;  /* See target_proof. */
    double seconds_to_prove; /* With which a sweep would end; 0 where that is of no use. */

    uint64_t fuzzed[2];           /* Inputs judged by libFuzzer and by AFL++. */
    const char *engines_left_out; /* The reason, or NULL. */
    bool is_slow;                 /* The time did not suffice even for the hard cases. */
} judgement;

judgement *search_judge(const specification *spec, const target_proof *proofs, double seconds,
                        GError **error);
void judgement_free(judgement *judged);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(judgement, judgement_free)

/* Whether other code, with the same inputs, gives the right answers to the hard cases there. */
bool search_passes_hard_cases(const target_spec *on, const target_build *other);

static inline bool sighting_is_fault(const sighting *seen) {
    return seen->found.kind != FAULT_NONE;
}

static inline bool judgement_is_wrong(const judgement *judged) {
    return sighting_is_fault(&judged->fault);
}

/* The signature in which a fault is to be read. */
static inline const signature *sighting_signature(const specification *spec, const sighting *seen) {
    return &(seen->on ? seen->on : spec->fastest)->signature;
}

#endif
