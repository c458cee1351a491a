/* Integers as sums of variables with constant factors, and what is known of their bounds.
 * Nothing here is modulo anything: see bits.h for that. */
#ifndef SKEWLINE_CHECK_SOLVER_LINEAR_H
#define SKEWLINE_CHECK_SOLVER_LINEAR_H

#include "pool.h"

typedef struct path path;

typedef struct linear_term {
    unsigned variable;
    number factor; /* Not 0. */
} linear_term;

/* It never changes once it is made. The bounds hold for every input that takes the path. */
typedef struct linear {
    number constant, least, most;
    unsigned count;      /* 0 for a constant. */
    linear_term terms[]; /* In the order of their variables. */
} linear;

const linear *linear_constant(path *path, number value);
const linear *linear_of(path *path, wide value);
const linear *linear_variable(path *path, unsigned variable);

/* left + right * factor, with every term kept, as the definition of a variable needs. */
const linear *linear_add_scaled_as_is(path *path, const linear *left, const linear *right,
                                      number factor);

/* The same value with the closest bounds that are known by now. What has one value left becomes a
 * constant. The functions below return their results in this form. */
const linear *linear_tighten(path *path, const linear *value);

const linear *linear_add_scaled(path *path, const linear *left, const linear *right, number factor);
const linear *linear_add(path *path, const linear *left, const linear *right);
const linear *linear_subtract(path *path, const linear *left, const linear *right);
const linear *linear_plus(path *path, const linear *value, wide addend);
const linear *linear_scale(path *path, const linear *value, number factor);
const linear *linear_negate(path *path, const linear *value);

/* Records bounds that the caller knows to hold, also for later values with the same terms. */
const linear *linear_narrow(path *path, const linear *value, number least, number most);

/* The greatest common divisor of the factors; 0 for a constant. */
number linear_stride(path *path, const linear *value);

/* The terms whose factors are multiples of a positive divisor, and the constant, all divided by it.
 * The constant is rounded down. */
const linear *linear_multiples(path *path, const linear *value, number divisor);

bool linear_is_same(const linear *left, const linear *right);

/* Whether its bounds and stride leave it `count` values at most. */
bool linear_has_few_values(path *path, const linear *value, long count);

#endif
