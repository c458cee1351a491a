/* What a term is meant to compute. docs/check.md gives the rules. */
#ifndef SKEWLINE_CHECK_SOURCE_MEANING_H
#define SKEWLINE_CHECK_SOURCE_MEANING_H

#include "exact.h"
#include "walk.h"

/* splits.c: the quotients of one function that are meant as whole numbers. */
typedef struct splits splits;

splits *splits_find(const walk *work);
void splits_free(splits *found);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(splits, splits_free)

/* The same for terms that differ only in their types, and in where they are written. */
const void *splits_shape(splits *found, const term *value);

typedef enum split_kind {
    SPLIT_NONE,
    SPLIT_WHOLE,     /* Its remainder is used too, or the hardware gets the same number. */
    SPLIT_MULTIPLIED /* It is multiplied back and subtracted, to get its remainder. */
} split_kind;

/* For a division, a shift to the right, a float's conversion, or n - q * d. */
split_kind splits_kind(splits *found, const term *quotient);
/* Whether the function also shifts down the bits above these. */
bool splits_has_upper_bits(splits *found, const term *value, unsigned bits);

/* meaning.c */
typedef enum reading {
    READ_INTENT,  /* Unbounded, with a mark for each rounding. */
    READ_WRITTEN, /* Unbounded, but divisions and casts act as in C: for a condition. */
    READ_WRAPPED, /* All as in C. */
    READ_COUNT
} reading;

typedef struct meaning {
    exact_pool *pool;
    splits *quotients;
    value_type result;
    GHashTable *known[READ_COUNT]; /* A term to its exact. */
    const char *why_not;           /* Set where a term has no meaning; its exact is then 0. */
} meaning;

meaning *meaning_new(splits *quotients, value_type result);
void meaning_free(meaning *work);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(meaning, meaning_free)

const exact *meaning_of(meaning *work, const term *value, reading mode);

/* wrapping.c: where the code means its numbers to wrap. */

/* The value as the type holds it. */
const exact *wrap_to_type(meaning *work, const exact *value, value_type type);
/* The width of two counter values that are subtracted, or 0 where the term is no such thing. */
unsigned wrap_counter_bits(const term *difference);
/* Whether the comparison tests for an overflow by letting it happen, as a + b < a does. */
bool wrap_is_tested(meaning *work, const term *comparison);
/* Whether a conversion between integers is meant to keep only the bits that fit. */
bool wrap_is_meant(meaning *work, const term *conversion, reading mode);

#endif
