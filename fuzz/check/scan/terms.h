/* Questions about the shape of a site's expression. */
#ifndef SKEWLINE_SCAN_TERMS_H
#define SKEWLINE_SCAN_TERMS_H

#include "fuzz/check/source/source.h"

/* Each term under the root once, operands first. None for NULL. */
GPtrArray *terms_under(const term *root);

/* The same without what only decides a condition, and so is no part of the value. */
GPtrArray *terms_of_value(const term *root);

/* The place of an input among the site's, or -1 where the term is no input. */
int term_input_index(const source_conversion *site, const term *value);

/* A bit for each of the site's inputs that the term's value is made from. */
unsigned term_input_bits(const source_conversion *site, const term *value);

/* The largest of 1e3, 1e6 and 1e9 by which it multiplies, or divides; else 0. */
double terms_decimal_factor(const term *root, term_kind operation);

static inline bool term_is_shift(const term *value) {
    return value->kind == TERM_SHIFT_LEFT || value->kind == TERM_SHIFT_RIGHT;
}

static inline double fraction_to_double(fraction value) {
    return (double)value.numerator / (double)value.denominator;
}

#endif
