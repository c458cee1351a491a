/* Asks whether a function that departs from an inferred formula might do so by design. */
#ifndef SKEWLINE_CHECK_DOUBT_H
#define SKEWLINE_CHECK_DOUBT_H

#include "answers.h"

/* Adds the answers to zero, one, ordinary values and the ends of the ranges. */
bool doubt_add_trials(GArray *samples, const guest *program, const signature *signature,
                      GError **error);

/* NULL where each answer is the formula's, or departs from it as an overflow or a drift does.
 * Otherwise what speaks against the formula, whose constant is `ratio`. */
const char *doubt_about(const signature *inferred, fraction ratio, const GArray *samples);

#endif
