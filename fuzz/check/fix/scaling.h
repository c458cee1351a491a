/* ticks * d / a, with each factor as the user wrote it, and the ways to write that in C. */
#ifndef SKEWLINE_CHECK_FIX_SCALING_H
#define SKEWLINE_CHECK_FIX_SCALING_H

#include "ranges.h"

#define SCALING_MAX_FACTORS 8

typedef struct factor {
    const char *text; /* Interned. NULL for a number, which is `range`. */
    bounds range;
    bool divides, is_constant;
    const term *value; /* Where it comes from source: its term, and where that is written. */
    source_span span;
} factor;

typedef struct scaling {
    unsigned count;
    factor factors[SCALING_MAX_FACTORS];
} scaling;

typedef enum scaling_form {
    SCALING_PRODUCT,      /* (uint64_t)t * d / a */
    SCALING_SPLIT,        /* t / a * d + t % a * d / a */
    SCALING_LIBRARY,      /* SKEW_CONVERT32 or SKEW_CONVERT64 */
    SCALING_LIBRARY_UPTO, /* SKEW_CONVERT64_UPTO */
} scaling_form;

typedef struct scaling_style {
    scaling_form form;
    rounding_rule rounding;
    unsigned needed_bits; /* Only so many of the answer's low bits matter. */
    bool has_stdint;
    bool is_generic;      /* For SCALING_PRODUCT: the ticks may be of any type, and get no cast. */
    uint64_t max_ticks;   /* For SCALING_LIBRARY_UPTO. */
    bool tests_max_ticks; /* Beyond it, SKEW_CONVERT64 is called. */
} scaling_style;

/* Each is false where there is no room. */
bool scaling_add(scaling *to, factor added);
bool scaling_add_number(scaling *to, wide number, bool divides);

/* False unless the formula only multiplies and divides inputs and positive numbers. */
bool scaling_from_formula(const signature *promise, scaling *result);

/* The factor that multiplies and has the most values; NULL where none multiplies. */
const factor *scaling_ticks(const scaling *whole);

/* The product of the other factors that multiply, or of those that divide. */
bounds scaling_range(const scaling *whole, bool divides);

/* An expression, whose type goes to *type; NULL where the form does not suit the factors. */
char *scaling_write(const scaling *whole, const scaling_style *style, value_type *type);

/* "uint32_t", or "unsigned long" for a file that does not know that name. */
const char *integer_type_name(value_type type, bool has_stdint);

/* In brackets, unless it can follow a cast as it is. Interned. */
const char *as_operand(const char *text);

#endif
