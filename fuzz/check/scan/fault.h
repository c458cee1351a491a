/* One way in which a site goes wrong, and how much that matters. */
#ifndef SKEWLINE_SCAN_FAULT_H
#define SKEWLINE_SCAN_FAULT_H

#include "plausible.h"
#include "trace.h"

/* A ratio that is off by this much is an error. */
#define ERROR_PPM 100

typedef enum fault_kind {
    FAULT_NONE,
    FAULT_ROUNDING,
    FAULT_FLOAT,
    FAULT_TRUNCATED_RATIO,
    FAULT_SIGN, /* This and the rest lose top bits. */
    FAULT_NARROWING,
    FAULT_OVERFLOW
} fault_kind;

typedef enum scan_level {
    LEVEL_NONE,
    LEVEL_NOTE,
    LEVEL_WARNING,
    LEVEL_ERROR
} scan_level;

extern const char *const fault_kind_names[];
/* The first is empty, and NULL follows the last. */
extern const char *const scan_level_names[];

typedef struct site_fault {
    fault_kind kind;
    scan_level level;
    wide inputs[GUEST_MAX_OPERANDS];
    int axis;            /* The input that was swept, or -1. */
    double unit_seconds; /* Of the axis; 0 where it is not known. */
    bool is_first;       /* No value of the axis that is nearer zero fails in this way. */
    bool is_outgrown;    /* The right answer does not fit the result. */
    traced_value got;
    wide expected;
    double expected_real;
    double error_ppm; /* Of a truncated ratio. */
} site_fault;

static inline bool fault_loses_top_bits(fault_kind kind) {
    return kind >= FAULT_SIGN;
}

/* The level of a fault, for inputs that hold ordinary values. LEVEL_NONE where it is no fault after
 * all. */
scan_level fault_level(const source_conversion *site, const plausible_input *inputs,
                       const plausible_settings *settings, const site_fault *fault);

#endif
