/* Follows a site's arithmetic at one input, to tell which operation loses the answer. */
#ifndef SKEWLINE_SCAN_TRACE_H
#define SKEWLINE_SCAN_TRACE_H

#include "fuzz/check/source/source.h"

typedef struct traced_value {
    wide whole;     /* As the chip computes it, in an integer type. */
    double real;    /* The same in a float type. */
    wide unbounded; /* What `whole` would be if no type were too narrow. */
    bool is_undefined, divides_by_zero;
    bool overflows_cast; /* A float did not fit the integer that it was made; also undefined. */
    bool runs_backwards; /* A time was taken from an earlier one. */
    bool is_rounded;     /* A float could not hold an integer. */

    const term *wrapped; /* The operation since which `whole` and `unbounded` differ, or NULL. */
    bool wrapped_below_zero;
    const term
        *cut; /* The last quotient that lost its remainder, and does not depend on the axis. */
    const term *ratio; /* Such a quotient, once the axis has been scaled by it. */
} traced_value;

typedef struct site_tracer site_tracer;

/* The site has a value. */
site_tracer *tracer_for_site(const source_conversion *site);
void site_tracer_free(site_tracer *tracer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(site_tracer, site_tracer_free)

/* `axis` is the input that is being swept. With -1, any factor makes a cut quotient a ratio. */
traced_value trace_site(site_tracer *tracer, const wide *inputs, int axis);

#endif
