/* Which expressions convert a time or a rate, and what each of their inputs is. */
#ifndef SKEWLINE_SCAN_ROLES_H
#define SKEWLINE_SCAN_ROLES_H

#include "fuzz/check/source/source.h"
#include "names.h"

typedef enum role_kind {
    ROLE_OTHER,
    ROLE_COUNTER,  /* It runs for as long as the device does. */
    ROLE_DURATION, /* Also the later of two readings whose difference is taken. */
    ROLE_START,    /* The earlier of those two. */
    ROLE_RATE,
    ROLE_PRESCALER,
    ROLE_PPM,      /* A clock's error, of either sign. */
    ROLE_CONDITION /* It only chooses between values. */
} role_kind;

typedef struct input_role {
    role_kind kind;
    name_facts name;
    wide field_most; /* Of one field of a time, such as tv_nsec or tm_hour; else 0. */
} input_role;

static inline bool role_is_time(role_kind kind) {
    return kind == ROLE_COUNTER || kind == ROLE_DURATION;
}

bool roles_is_conversion(const source_conversion *site);

/* One role for each of the site's inputs. */
void roles_assign(const source_conversion *site, input_role roles[GUEST_MAX_OPERANDS]);

/* The nearest name around the site that says what it converts, as US_TO_TICKS does. */
name_facts roles_converter(const source_conversion *site);

/* How many seconds one unit of an input is, where `slope` is what one unit adds to the result, and
 * rate_hz is the site's one rate, or 0. Returns 0 where it cannot be told. */
double roles_unit_seconds(const source_conversion *site, const input_role *role, double slope,
                          double rate_hz);

#endif
