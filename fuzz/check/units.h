/* Times and ranges as people write them. */
#ifndef SKEWLINE_CHECK_UNITS_H
#define SKEWLINE_CHECK_UNITS_H

#include "fuzz/oracle/signature.h"
#include "results/support/error.h"

/* In its two largest units, both rounded down: "1 h 11 min", "4.19 s", "136 years". */
char *units_duration_text(double seconds);

/* The value of --lasts: seconds, unless it ends with ns, us, ms, s, min, h, d or y. NULL leaves
 * *seconds as it is. */
bool units_parse_uptime(const char *text, double *seconds, GError **error);

/* The rate at which a unit counts, if a name such as elapsed_ms ends with one; else 0. */
double units_rate_of_name(const char *name);

typedef struct named_range {
    const char *name; /* Interned. */
    wide least, most;
} named_range;

/* The value of --range: NAME=LOW..HIGH, or NAME=VALUE. */
bool units_parse_range(const char *text, named_range *range, GError **error);

#endif
