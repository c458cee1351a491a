/* A formula's value where 128 bits are too few. */
#ifndef SKEWLINE_FUZZ_FORMULA_GMP_H
#define SKEWLINE_FUZZ_FORMULA_GMP_H

#include "formula.h"

#include <gmp.h>

void fraction_to_gmp(mpq_t number, fraction value);

/* False where it is not defined. */
bool formula_evaluate_with_gmp(const formula *formula, const wide *inputs, mpq_t value);

#endif
