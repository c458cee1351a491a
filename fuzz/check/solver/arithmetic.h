/* Products and quotients of unbounded integers. By a constant they are exact. Of two variables they
 * are loose: see products.h. */
#ifndef SKEWLINE_CHECK_SOLVER_ARITHMETIC_H
#define SKEWLINE_CHECK_SOLVER_ARITHMETIC_H

#include "path.h"

/* An operand with no more values than this gets a path for each, and so counts as a constant. */
#define ARITHMETIC_FEW_VALUES 4

const linear *arithmetic_product(path *path, const linear *left, const linear *right);

/* Each needs a positive divisor. */
const linear *arithmetic_floor(path *path, const linear *value, const linear *divisor);
const linear *arithmetic_truncate(path *path, const linear *value, const linear *divisor);
/* From 0 up to the divisor. */
const linear *arithmetic_modulo(path *path, const linear *value, const linear *divisor);

const linear *arithmetic_magnitude(path *path, const linear *value);

/* Divides both by their greatest common divisor. The denominator is positive. */
void arithmetic_reduce(path *path, const linear **numerator, const linear **denominator);

#endif
