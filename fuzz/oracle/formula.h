/* What a conversion should compute, in exact arithmetic: in 128 bits where that fits, and with GMP
 * beyond. A formula holds no pointer, so it can be handed to another process as it is. */
#ifndef SKEWLINE_FUZZ_FORMULA_H
#define SKEWLINE_FUZZ_FORMULA_H

#include <stdbool.h>

#define FORMULA_MAX_STEPS 256

__extension__ typedef __int128 wide;

/* The denominator is positive. It need not be in lowest terms. */
typedef struct fraction {
    wide numerator, denominator;
} fraction;

typedef enum formula_operation {
    FORMULA_NUMBER,
    FORMULA_INPUT,
    FORMULA_NEGATE,
    FORMULA_ADD,
    FORMULA_SUBTRACT,
    FORMULA_MULTIPLY,
    FORMULA_DIVIDE,
    FORMULA_FLOOR,     /* Of one operand, as is the next. */
    FORMULA_TRUNCATE,  /* Towards zero. */
    FORMULA_REMAINDER, /* a - b * truncate(a / b), as C's % gives it. */
    FORMULA_MODULO,    /* a - b * floor(a / b), as a counter wraps. */
    FORMULA_MIN,
    FORMULA_MAX,
    FORMULA_LESS, /* 1 or 0, as is the next. */
    FORMULA_EQUAL,
    FORMULA_SELECT,      /* a ? b : c. The one that is not chosen need not be defined. */
    FORMULA_POWER_OF_TWO /* Of one operand, for a shift: a whole number up to FORMULA_MAX_SHIFT. */
} formula_operation;

#define FORMULA_MAX_SHIFT 120

unsigned formula_operand_count(formula_operation operation);

typedef struct formula_step {
    formula_operation operation;
    unsigned input;
    fraction number;
} formula_step;

/* In postfix order. */
typedef struct formula {
    unsigned length;
    formula_step steps[FORMULA_MAX_STEPS];
} formula;

typedef enum formula_status {
    FORMULA_DEFINED,
    FORMULA_ZERO_DIVISOR, /* Or a shift by what is no count of bits. */
    FORMULA_TOO_WIDE      /* For 128 bits. */
} formula_status;

/* values gets the value of each step, so the last is the formula's. A step that has none gets 0. */
formula_status formula_evaluate(const formula *formula, const wide *inputs,
                                fraction values[FORMULA_MAX_STEPS]);

/* Any operation of two operands. */
formula_status fraction_combine(formula_operation operation, fraction left, fraction right,
                                fraction *result);

fraction fraction_reduced(fraction value);

/* The formula as slope * inputs[axis] + offset, with the other inputs as they are. False where it
 * is not such a line. Both come in lowest terms. */
bool formula_as_line(const formula *formula, const wide *inputs, unsigned input_count,
                     unsigned axis, fraction *slope, fraction *offset);

/* Sets operands[i] to the steps whose values step i takes. */
void formula_find_operands(const formula *formula, unsigned char operands[FORMULA_MAX_STEPS][3]);

static inline wide wide_magnitude(wide value) {
    return value < 0 ? -value : value;
}

/* The divisor is positive. */
static inline wide wide_floor_divide(wide value, wide divisor) {
    const wide quotient = value / divisor;
    return quotient - (quotient * divisor > value);
}

#endif
