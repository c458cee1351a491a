/* Products and quotients of two variables, which isl cannot hold exactly.
 *
 * A product is multiplied out, and each product of variables becomes a variable of its own. So
 * equal polynomials get equal forms. Lemmas then bound these variables, but leave them loose. */
#ifndef SKEWLINE_CHECK_SOLVER_PRODUCTS_H
#define SKEWLINE_CHECK_SOLVER_PRODUCTS_H

#include "path.h"

typedef struct bounds {
    number least, most;
} bounds;

/* For an operation that takes its extremes at the ends of its operands, such as mpz_mul. */
bounds products_bounds(path *path, void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr),
                       const linear *left, const linear *right);

const linear *products_multiply(path *path, const linear *left, const linear *right);

/* Rounds down. The divisor is positive, and the quotient is known to lie in the range. */
const linear *products_divide(path *path, const linear *value, const linear *divisor, bounds range);

/* Notes that holding the inputs of one of two operands would make their operation exact. */
void products_note_loose(path *path, const linear *left, const linear *right);

/* Tries to show that no input takes the path, by multiplying what it says of quotients by their
 * divisors. That proves identities such as t / a * d + t % a * d / a = t * d / a. It adds
 * conditions and variables, which the caller may drop again. */
bool products_refute(path *path);

#endif
