/* Decides whether compiled code keeps to a signature for every input: LLVM IR becomes integer
 * constraints, and isl solves them. */
#ifndef SKEWLINE_CHECK_SOLVER_H
#define SKEWLINE_CHECK_SOLVER_H

#include "fuzz/oracle/signature.h"
#include "results/support/error.h"

/* One file as LLVM IR. It belongs to one thread at a time. */
typedef struct solver_code solver_code;

typedef enum solver_outcome {
    SOLVER_PROVEN,
    SOLVER_WRONG,
    SOLVER_UNDEFINED, /* Signed overflow, a bad shift, a division by zero or a trap. */
    SOLVER_UNDECIDED
} solver_outcome;

typedef struct solver_verdict {
    solver_outcome outcome;
    const char *reason; /* Interned. Why it is undecided, or what is undefined. */
    /* The failing input whose first operand is nearest zero; then its second, and so on. */
    guest_request failing;
    bool is_first; /* False where inputs nearer zero are undecided, as when time ran out. */
    uint64_t got;  /* What the code gives there, if it is SOLVER_WRONG. */
} solver_verdict;

/* flags are clang's, with --target, and end with NULL. With -fwrapv, signed overflow wraps. Calls
 * into the Skewline library are followed into its portable C. */
solver_code *solver_compile(const char *path, const char *const *flags, GError **error);
void solver_code_free(solver_code *code);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(solver_code, solver_code_free)

/* `function` takes the signature's inputs as its parameters. To vary a global, write a function
 * that stores it and then calls the user's. An input with one allowed value counts as a constant.
 * `seconds` limits the calling thread's processor time. */
solver_verdict solver_judge(solver_code *code, const char *function, const signature *signature,
                            double seconds);

#endif
