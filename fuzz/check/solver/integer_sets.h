/* Asks isl about the inputs that take a path, and stops it when the time is up. */
#ifndef SKEWLINE_CHECK_SOLVER_INTEGER_SETS_H
#define SKEWLINE_CHECK_SOLVER_INTEGER_SETS_H

#include "path.h"

typedef struct integer_sets integer_sets;

/* For the calling thread alone, which may spend that much processor time. */
integer_sets *integer_sets_new(double seconds);
void integer_sets_free(integer_sets *sets);

/* Abandons the path if its time or memory is spent, as the functions below do. */
void integer_sets_check_budget(path *path);

/* Looks for an input within the horizon that takes the path, and for which `extra` is not below 0.
 * `extra` may be NULL. */
bool integer_sets_find(path *path, const linear *extra, input_point *found);

/* The least value of an input, or of its negative, on the path and within the horizon. False where
 * there is none. */
bool integer_sets_least(path *path, unsigned input, bool negates, wide *least);

/* False shows that no input takes the path. It is much quicker, since it allows fractions. */
bool integer_sets_have_real_point(path *path, const linear *extra);

#endif
