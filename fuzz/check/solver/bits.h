/* Integers of a fixed width. Any value that is equal modulo 2^width stands for one, so sums and
 * products need no care, and a wrap costs a variable only where its result is looked at. */
#ifndef SKEWLINE_CHECK_SOLVER_BITS_H
#define SKEWLINE_CHECK_SOLVER_BITS_H

#include "arithmetic.h"

const linear *bits_power(path *path, unsigned exponent);
const linear *bits_least(path *path, unsigned width, bool is_signed);
const linear *bits_most(path *path, unsigned width, bool is_signed);

/* The number that the low bits stand for. It may fork. */
const linear *bits_wrap(path *path, const linear *value, unsigned width, bool is_signed);

/* It may fork. */
bool bits_fit(path *path, const linear *value, unsigned width, bool is_signed);

const linear *bits_shift_left(path *path, const linear *value, unsigned count);
/* Rounds down. */
const linear *bits_shift_right(path *path, const linear *value, unsigned count);

/* left + right - weight * (left & right): the `or` for a weight of 1, and the `xor` for 2. */
const linear *bits_merge(path *path, const linear *left, const linear *right, unsigned width,
                         int weight);
const linear *bits_and(path *path, const linear *left, const linear *right, unsigned width);

#endif
