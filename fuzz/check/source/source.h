/* Reads C and C++ with libclang, and says what a function or an expression is meant to compute. */
#ifndef SKEWLINE_CHECK_SOURCE_H
#define SKEWLINE_CHECK_SOURCE_H

#include "results/support/error.h"
#include "term.h"

/* A parsed file. It owns everything that is read from it, and belongs to one thread. */
typedef struct source_file source_file;

/* A function's result, or one scaling expression inside a function: a site. */
typedef struct source_conversion {
    const char *function; /* With its scopes; NULL for a site in a global's initialiser. */
    const char *file;     /* Absolute. For a macro, this is where it is used. */
    unsigned line, column;

    /* Of a site alone. */
    unsigned first_line;      /* Of the earliest statement that scales; `line` has the last. */
    const char *expression;   /* As it is written, on one line. */
    source_span span;         /* Where that is. */
    const char *destination;  /* What takes the value: "TIMER->compare", "sleep(us)"; or NULL. */
    const char *macro;        /* The outermost macro that holds the scaling, or NULL. */
    const char *helper;       /* The called function that holds it, or NULL. */
    source_span scaling;      /* Its first product or quotient: the same in each use of a macro. */
    const char *const *names; /* Every variable, macro and function in it. Ends with NULL. */
    bool has_unknown_bound;   /* An input was first compared with a value that is no input. */
    bool is_private;          /* Its function is static, and in no header. */

    /* For a function, each parameter that is a number comes first, whether it is read or not. */
    unsigned input_count;
    const source_input *inputs[GUEST_MAX_OPERANDS];
    value_type result; /* No bits where it returns no number. */
    bool is_callable;  /* It takes and returns numbers, and reads nothing else but globals. */
    bool keeps_state;  /* Its result depends on a variable that it writes, which is no input. */

    const term *value; /* NULL where it keeps state or could not be followed, as through a loop. */
    const term *guard; /* It is reached, or returns, only where this is not 0. NULL for always. */

    /* The intended formula, with unbounded numbers; with state, that of the first call. It is not
     * defined outside the guard. */
    const char *no_formula; /* The reason, or NULL where the next three hold. */
    formula formula;
    rounding_rule rounding;
    const char *formula_text; /* Without the guard. */
    /* The same, with the formula that suits a rounding of the user's choice. */
    const struct source_conversion *unbiased;
} source_conversion;

/* flags are clang's, with --target, and end with NULL. `text` is read in place of the file, unless
 * it is NULL. Fails with ERROR_TOOL_FAILED and the compiler's first error. */
source_file *source_open(const char *path, const char *text, const char *const *flags,
                         GError **error);
void source_close(source_file *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(source_file, source_close)

/* The function of that name, such as "hal::to_us". For a macro or a template, append a function
 * that calls it, and name that. Fails where there is not exactly one. */
const source_conversion *source_function(source_file *file, const char *name, GError **error);

/* Each expression that multiplies, divides or shifts, with the statements that feed it, in the file
 * and in its headers but the system's. The array is the caller's, and its entries the file's. */
GPtrArray *source_sites(source_file *file);

/* A C function of that name, which takes the inputs in order and computes `value`. It needs only
 * <stdint.h> and libm, and gives the same answers whatever the width of int. Signed overflow stays
 * undefined in 32 and 64 bits; -fwrapv gives what a chip does. */
char *source_lift(const source_conversion *conversion, const char *name);

/* Every file that was included, as absolute paths. */
GPtrArray *source_includes(source_file *file);

#endif
