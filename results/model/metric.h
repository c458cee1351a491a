/* The figures that a measurement can hold. A line here is enough for a figure to be written, read,
 * compared, exported and kept in a history. */
#ifndef SKEWLINE_RESULTS_METRIC_H
#define SKEWLINE_RESULTS_METRIC_H

#include <stdbool.h>

typedef enum metric_worse {
    WORSE_NEVER, /* It describes the run, and `compare` leaves it alone. */
    WORSE_HIGHER,
    WORSE_FROM_ZERO
} metric_worse;

/* What a figure depends on besides the code that was measured. */
typedef enum metric_source {
    SOURCE_CODE_ALONE,
    SOURCE_CYCLES, /* The target's cycle model, or on the host its noisy counter. */
    SOURCE_HOST_CLOCK
} metric_source;

typedef struct metric {
    const char *name; /* In JSON, in CSV and in --threshold. */
    const char *unit;
    metric_worse worse;
    metric_source source;
    bool has_statistics; /* Otherwise it is one number. */
    bool is_optional;    /* Where it is unknown, JSON leaves it out in place of giving null. */
    /* The statistics that a history keeps: "" for one number, NULL for none. */
    const char *history;
} metric;

/* clang-format off */
#define METRICS(X) \
    X(SAMPLES, "samples", "inputs", WORSE_NEVER, .history = "") \
    X(CYCLES, "cycles", "cycles", WORSE_HIGHER, SOURCE_CYCLES, .has_statistics = true, \
      .history = "mean max median") \
    X(INSTRUCTIONS, "instructions", "instructions", WORSE_HIGHER, .has_statistics = true, \
      .history = "mean") \
    X(ITERATIONS, "iterations", "steps", WORSE_HIGHER, .has_statistics = true, .history = "max") \
    X(ERROR, "error", "ticks", WORSE_FROM_ZERO, .has_statistics = true, .history = "min max") \
    X(WRONG, "wrong", "answers", WORSE_HIGHER, .history = NULL) \
    X(BROKEN, "broken", "answers", WORSE_HIGHER, .history = NULL) \
    X(UNSUPPORTED, "unsupported", "inputs", WORSE_NEVER, .history = NULL) \
    X(SETUP_CYCLES, "setup_cycles", "cycles", WORSE_HIGHER, SOURCE_CYCLES, .history = "") \
    X(BREAK_EVEN, "break_even", "calls", WORSE_NEVER, .is_optional = true) \
    X(FLASH_BYTES, "flash_bytes", "bytes", WORSE_HIGHER, .history = "") \
    X(STACK_BYTES, "stack_bytes", "bytes", WORSE_HIGHER, .history = "") \
    X(NANOSECONDS, "nanoseconds", "ns", WORSE_HIGHER, SOURCE_HOST_CLOCK, .is_optional = true, \
      .history = "") \
    X(REPLACEMENT_CYCLES, "replacement_cycles", "cycles", WORSE_NEVER, SOURCE_CYCLES, \
      .has_statistics = true, .is_optional = true) \
    X(WORST_CYCLES, "worst_cycles", "cycles", WORSE_HIGHER, SOURCE_CYCLES, .is_optional = true)

#define METRIC_ID(id, ...) METRIC_##id,
typedef enum metric_id { METRICS(METRIC_ID) METRIC_COUNT } metric_id;
#undef METRIC_ID
/* clang-format on */

/* Ends with an entry whose name is NULL. */
extern const metric metrics[METRIC_COUNT + 1];

#endif
