/* Reads a run of products and quotients in the source as one scaling. */
#ifndef SKEWLINE_CHECK_FIX_CHAIN_H
#define SKEWLINE_CHECK_FIX_CHAIN_H

#include "scaling.h"

typedef struct chain {
    scaling whole;       /* Its factors have their terms and spans, but no text yet. */
    bool loses_digits;   /* It divides before it multiplies, or works in floats. */
    bool has_offset;     /* Something is added before its division, so as to round. */
    bool cuts_by_design; /* As `t / 1000 * 1000`. Such a run is not read. */
    bool only_multiplies;
    unsigned local_count;
    const term *locals[SCALING_MAX_FACTORS]; /* The stores that it takes the place of. */
} chain;

/* False where the term is no such run. */
bool chain_read(source_file *file, const term *top, chain *result);

/* A factor's text where it is written, or the name of the macro that it is the body of. */
const char *chain_factor_name(source_file *file, const factor *part);

#endif
