/* The values that each input of a site can plausibly take. */
#ifndef SKEWLINE_SCAN_PLAUSIBLE_H
#define SKEWLINE_SCAN_PLAUSIBLE_H

#include "fuzz/check/units.h"
#include "roles.h"

#define PLAUSIBLE_MAX_VALUES 24
#define PLAUSIBLE_DURATION_SECONDS 86400.0
#define PLAUSIBLE_LASTS_SECONDS (10 * 365.25 * 86400)

typedef struct plausible_settings {
    double lasts_seconds;
    const named_range *ranges; /* From --range. */
    unsigned range_count;
} plausible_settings;

/* An input is either swept over a range, as a time is, or tried at a few values, as a rate is. */
typedef struct plausible_input {
    input_role role;
    const named_range *given; /* Or NULL. */
    wide least, most;         /* What it can hold, within a --range. */
    bool is_swept;
    bool is_known; /* It has one value, which is no guess. */
    bool is_loose; /* A rate of which not even the kind is known. */
    /* The ordinary values come first. A fault at one of the rest is only a note. */
    unsigned value_count, ordinary_count;
    wide values[PLAUSIBLE_MAX_VALUES];
} plausible_input;

void plausible_inputs(const source_conversion *site, const plausible_settings *settings,
                      plausible_input inputs[GUEST_MAX_OPERANDS]);

/* Whether --range WANTED is for this input: by its whole name, by a last member, or as a call
 * whatever its arguments. */
bool plausible_is_named(const char *name, const char *wanted);

/* The largest ordinary value of a swept input. unit_seconds is 0 where it is not known. */
wide plausible_most(const plausible_input *input, const plausible_settings *settings,
                    double unit_seconds);

/* For the report: "a rate, at 48000000". */
char *plausible_text(const plausible_input *input, const plausible_settings *settings);

#endif
