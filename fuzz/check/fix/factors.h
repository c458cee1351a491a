/* A formula as a constant times a product of sums, which is the form that the library can take. */
#ifndef SKEWLINE_CHECK_FACTORS_H
#define SKEWLINE_CHECK_FACTORS_H

#include "fuzz/oracle/signature.h"

#define MAX_FACTORS 8
#define FACTOR_CONSTANT GUEST_MAX_OPERANDS

/* A whole multiple of each input, plus the term at FACTOR_CONSTANT. */
typedef struct factor {
    wide terms[GUEST_MAX_OPERANDS + 1];
    bool divides;
} factor;

typedef struct product {
    fraction scale;
    unsigned count;
    factor factors[MAX_FACTORS];
} product;

/* False where the formula has no such form. */
bool factors_of(const formula *formula, product *result);

#endif
