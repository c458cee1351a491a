/* Expressions over unbounded fractions, from which a formula is made. Equal expressions of one pool
 * are one node, so a comparison of pointers compares them. */
#ifndef SKEWLINE_CHECK_SOURCE_EXACT_H
#define SKEWLINE_CHECK_SOURCE_EXACT_H

#include "terms.h"

/* A mark is a place where the code rounds. round_once.c decides which of them are meant. */
typedef enum mark_kind {
    MARK_NONE,
    MARK_DIVISION,
    MARK_SHIFT,
    MARK_CAST,      /* From a float. */
    MARK_DELIBERATE /* Such as ceil(), which is meant wherever it stands. */
} mark_kind;

typedef struct exact exact;
struct exact {
    formula_operation operation; /* FORMULA_FLOOR for a mark. */
    mark_kind mark;
    rounding_rule rule; /* Of a mark. */
    const exact *operands[3];
    const source_input *input;
    fraction value; /* Of a number, and wherever is_known. */

    bounds range; /* With or without its marks. */
    bool is_known, is_whole;
    bool has_mark, has_shift;
    bool has_limb;  /* It holds the upper or the lower bits of a number that was split. */
    unsigned steps; /* In a formula; it saturates. */
};

typedef GHashTable exact_pool;
exact_pool *exact_pool_new(void);

const exact *exact_number(exact_pool *pool, fraction value);
const exact *exact_input(exact_pool *pool, const source_input *input);
/* Operands that the operation does not take are NULL. */
const exact *exact_make(exact_pool *pool, formula_operation operation, const exact *first,
                        const exact *second, const exact *third);
const exact *exact_mark(exact_pool *pool, mark_kind mark, rounding_rule rule, const exact *operand);

static inline const exact *exact_whole(exact_pool *pool, wide value) {
    return exact_number(pool, (fraction){value, 1});
}

static inline const exact *exact_unary(exact_pool *pool, formula_operation operation,
                                       const exact *operand) {
    return exact_make(pool, operation, operand, NULL, NULL);
}

static inline const exact *exact_binary(exact_pool *pool, formula_operation operation,
                                        const exact *left, const exact *right) {
    return exact_make(pool, operation, left, right, NULL);
}

static inline bool exact_is(const exact *node, wide value) {
    return node->is_known && node->value.denominator == 1 && node->value.numerator == value;
}

/* Without a modulo around it that a further one by `modulus` makes needless. */
const exact *exact_before_modulo(const exact *node, const exact *modulus);

/* As fraction_combine(), in lowest terms. False where 128 bits do not hold it. */
bool fraction_apply(formula_operation operation, fraction left, fraction right, fraction *result);

/* exact_output.c. These take an expression without marks, and the inputs that it may read. */

/* False where it has too many steps. */
bool exact_as_formula(const exact *node, const source_input *const *inputs, formula *result);
char *exact_text(const exact *node);

/* round_once.c */

/* Marks a quotient, and knows (x + d - 1) / d and (x + d / 2) / d for what they are. */
const exact *exact_quotient(exact_pool *pool, mark_kind mark, rounding_rule rule, const exact *top,
                            const exact *bottom);
/* The value without its marks, and the one rounding that stands for them. */
const exact *exact_before_rounding(exact_pool *pool, const exact *node, rounding_rule *rule);
/* The same with that rounding done. */
const exact *exact_rounded_once(exact_pool *pool, const exact *node);
/* The value that another rounding may be asked of: without the half that is added to round to
 * nearest, or the like. NULL where some rounding cannot be taken out. */
const exact *exact_unbiased(exact_pool *pool, const exact *node);
/* For a float result, which keeps the fractions that an integer division would lose. */
const exact *exact_as_real(exact_pool *pool, const exact *node);

/* ratios.c */

/* t / a * d + t % a * d / a as t * d / a. Any other expression is returned as it is. */
const exact *exact_recombined(exact_pool *pool, const exact *node);
/* The same for a split whose quotient and remainder may not match, as by a slip in a mask; NULL for
 * what is no split. */
const exact *exact_split_ratio(exact_pool *pool, const exact *node);
/* x * m / 2^s as x * p / q, where m is a rounded form of that simple fraction; else NULL. */
const exact *exact_without_reciprocal(exact_pool *pool, const exact *node);

#endif
