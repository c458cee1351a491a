/* Walks every path of a function for a box of inputs, and keeps the failing input nearest zero. */
#ifndef SKEWLINE_CHECK_SOLVER_EXPLORE_H
#define SKEWLINE_CHECK_SOLVER_EXPLORE_H

#include "machine.h"
#include "solver.h"

typedef struct input_box {
    input_point least, most;
} input_box;

/* What stayed undecided in a box. */
typedef struct doubt {
    const char *reason;                 /* NULL where nothing did. */
    input_point from;                   /* No undecided input is nearer zero. */
    unsigned loose_inputs, linear_with; /* As a path has them. */
} doubt;

/* What the boxes so far have shown. */
typedef struct findings {
    solver_verdict fault; /* Its outcome is SOLVER_PROVEN until one is found. */
    input_point fault_point;
    bool has_accepted;     /* A sample has shown that some input is in the domain. */
    const char *unsampled; /* Why a path that is right may have had no sample, or NULL. */
    bool is_abandoned;     /* No other box is worth trying. */
} findings;

typedef struct exploration exploration;

exploration *exploration_new(const machine_program *program, const char *function,
                             const signature *signature, double seconds);
void exploration_free(exploration *state);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(exploration, exploration_free)

const findings *exploration_findings(const exploration *state);

/* Once a fault is known, first inputs that are further from zero may be passed over. */
doubt explore_box(exploration *state, const input_box *box);

/* By the first input, then by the second, and so on. Of x and -x, the positive one is nearer. */
bool input_is_nearer(const input_point *left, const input_point *right);
input_point input_nearest_in(const input_box *box);

#endif
