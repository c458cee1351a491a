/* One way through the formula and the code: the inputs for which each comparison comes out alike.
 *
 * Code that works on a path reads as if it had one input in hand. Where a comparison can go both
 * ways, the path takes one, and leaves a fork behind from which the other is walked later. */
#ifndef SKEWLINE_CHECK_SOLVER_PATH_H
#define SKEWLINE_CHECK_SOLVER_PATH_H

#include "cross/protocol.h"
#include "linear.h"

#include <setjmp.h>

#define PATH_MAX_VARIABLES 160
#define VARIABLE_MAX_RULES 2

typedef enum variable_kind {
    VARIABLE_INPUT,
    VARIABLE_QUOTIENT, /* left / right, rounded down. right is positive. */
    VARIABLE_PRODUCT,  /* Of two variables. */
    VARIABLE_AND,
    VARIABLE_UNKNOWN /* It may hold anything within its bounds. */
} variable_kind;

typedef struct variable {
    variable_kind kind;
    const linear *left, *right;
    number least, most;
    /* None of these is below 0. */
    const linear *rules[VARIABLE_MAX_RULES];
    /* Set where the rules allow more values than the true one: the reason, in a user's words.
     * A proof then still holds, but a failing input may be none. */
    const char *looseness;
    bool is_nonlinear; /* It is made from a product or a quotient of two variables. */
    unsigned inputs;   /* A bit for each input that it depends on. */
    number sample;     /* Its value at the path's sample. */
} variable;

typedef enum path_end {
    PATH_RIGHT,
    PATH_LEFT_OUT, /* The signature does not accept these inputs. */
    PATH_IMPOSSIBLE,
    PATH_WRONG,
    PATH_UNDEFINED,
    PATH_UNDECIDED,
    PATH_ABANDONED /* Undecided, as the other paths will be. */
} path_end;

typedef struct input_point {
    wide values[GUEST_MAX_OPERANDS];
} input_point;

/* Where a path starts: the answers to its first comparisons, and an input that gives them,
 * unless it takes a product of variables to tell. */
typedef struct path_fork {
    GByteArray *answers;
    input_point sample;
} path_fork;

struct path {
    pool *pool;
    struct integer_sets *sets;
    GArray *forks; /* Those that are still to be walked. */

    unsigned input_count, variable_count; /* The inputs are the first variables. */
    variable variables[PATH_MAX_VARIABLES];
    GPtrArray *conditions; /* Of linear. None is below 0. */
    GPtrArray *lemmas;     /* The same, but true for every input: they tie down loose variables. */
    GPtrArray *facts;      /* Of linear, for their bounds alone. */

    path_fork start;
    unsigned comparisons; /* So far, of those that the bounds did not settle. */
    bool has_sample;      /* Whether start.sample truly takes the path. */
    bool is_one_input;    /* Every input has one value, so nothing may fork. */
    wide horizon;         /* First inputs further from zero than this are of no more interest. */

    /* A bit for each input of a loose operation, and for those that would have to be constants to
     * leave every one exact. Both gather over the paths. */
    unsigned loose_inputs, linear_with;

    jmp_buf stop;
    path_end end;
    const char *reason;
};

/* Ends the path from any depth. */
_Noreturn void path_stop(path *path, path_end end, const char *reason);
_Noreturn void path_give_up(path *path, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds it, or finds the one of the same kind and operands. Then it returns its index. */
unsigned path_variable(path *path, variable wanted);
const linear *path_unknown(path *path, number least, number most, const char *reason);

/* A bit for each input that the value depends on. */
unsigned path_inputs_of(const path *path, const linear *value);
bool path_is_nonlinear(const path *path, const linear *value);
number path_sample_of(path *path, const linear *value);
/* The reason of the first loose variable behind the conditions or a value, which may be NULL. It is
 * NULL where there is none. */
const char *path_looseness(const path *path, const linear *value);

/* Each of these may fork. */
bool path_is_negative(path *path, const linear *value);
bool path_is_less(path *path, const linear *left, const linear *right);
bool path_is_equal(path *path, const linear *left, const linear *right);
/* Makes a path of each value. */
number path_pin(path *path, const linear *value);

#endif
