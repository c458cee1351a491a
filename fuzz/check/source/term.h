/* An expression as C computes it: each operation has its type, and each conversion is written out.
 * Locals and small helpers are replaced by their values, so terms may share operands. */
#ifndef SKEWLINE_CHECK_TERM_H
#define SKEWLINE_CHECK_TERM_H

#include "fuzz/oracle/signature.h"

/* Bytes of a file. `file` is absolute and interned, or NULL where the text cannot be told. */
typedef struct source_span {
    const char *file;
    unsigned start, end;
    bool is_in_macro; /* The text is in a macro's body, so an edit reaches each of its uses. */
} source_span;

typedef enum input_kind {
    INPUT_PARAMETER,
    INPUT_GLOBAL, /* Or a member of one: "timer.hz". */
    INPUT_MEMORY, /* Behind a pointer, in an array, or a register: "timer->count". */
    INPUT_CALL,   /* The result of a function that was not followed: "os_tick_count()". */
    INPUT_LOCAL   /* A local whose value was lost, as in a loop. */
} input_kind;

/* A value that a conversion reads. Its strings are interned, here and below. */
typedef struct source_input {
    const char *name;
    const char *type_name; /* As declared, such as "TickType_t". */
    input_kind kind;
    unsigned parameter; /* Its place among the parameters, if it is one. */
    value_type type;
    wide least, most; /* Of its type, bit-field or enumeration. */
    bool is_volatile;
    bool is_read_again;     /* It is volatile, and yet taken to be the same in each read. */
    bool has_initial_value; /* A global that this file defines with an initialiser. */
    fraction initial_value;
} source_input;

typedef enum term_kind {
    TERM_NUMBER,
    TERM_INPUT,
    TERM_CONVERT, /* To its type. */
    TERM_NEGATE,
    TERM_COMPLEMENT,
    TERM_FLOOR, /* floor(), ceil() and round() of <math.h>. */
    TERM_CEIL,
    TERM_ROUND,
    TERM_ADD,
    TERM_SUBTRACT,
    TERM_MULTIPLY,
    TERM_DIVIDE,
    TERM_REMAINDER,
    TERM_SHIFT_LEFT,
    TERM_SHIFT_RIGHT,
    TERM_AND,
    TERM_OR,
    TERM_XOR,
    TERM_LESS, /* The other comparisons, and ! && ||, are built from these three. */
    TERM_EQUAL,
    TERM_SELECT
} term_kind;

typedef struct term term;
struct term {
    term_kind kind;
    value_type type;
    const term *operands[3];
    fraction number;           /* TERM_NUMBER, as it is written: 0.1f is 1/10. */
    double real;               /* The same in a float type, as it is stored. */
    const source_input *input; /* TERM_INPUT */

    source_span span; /* The whole expression. */
    source_span
        operand_spans[3]; /* Where each operand is written: a local's name, not its value. */
    bool is_compound;     /* From `x *= y`, whose left operand cannot take a cast. */
    bool is_explicit;     /* TERM_CONVERT: a cast. */

    /* A TERM_CONVERT also marks a store into a local, even where the type stays the same. */
    const char *local;
    source_span local_type; /* The type in its declaration, if that declares nothing else. */
};

/* Without the conversions around it. */
const term *term_core(const term *value);

#endif
