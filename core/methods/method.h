/* A method that the harness compares. None of these files is part of the library that users link.
 *
 * Adding a method takes one file here and one line in list.h. */
#ifndef SKEWLINE_METHOD_H
#define SKEWLINE_METHOD_H

#include "../skewline.h"

#include <stdbool.h>

/* Room for what prepare hands to apply. */
typedef struct method_state {
    uint64_t words[32];
} method_state;

typedef enum method_promise {
    PROMISE_NOTHING,
    PROMISE_WITHIN,  /* At most tolerance_ticks from the rounded answer. */
    PROMISE_NEAREST, /* The nearest integer; a tie may go either way. */
    PROMISE_EXACT    /* The rounded answer. */
} method_promise;

/* Bounds on the inputs, as a user's flags give them. Each end is included. */
typedef struct method_limits {
    uint32_t i_min, i_max, d_min, d_max, a_min, a_max;
    uint32_t skew_max_ppm; /* On |D - A| / A; UINT32_MAX is no bound. */
} method_limits;

/* What a method converts. A workload has a kind too, and is paired with the methods of that kind.
 */
typedef struct method_kind {
    bool has_wide_ticks;     /* i and the answer are uint64_t. */
    bool has_constant_ratio; /* D and A are known when it is compiled. */
} method_kind;

typedef struct method {
    const char *name;
    const char *summary;
    const char *source_file; /* Within core/methods, or an absolute path. */
    const char *prepare_symbol;
    const char *apply_symbol;
    void (*prepare)(void *state, uint32_t d, uint32_t a, skew_rounding rounding);
    uint32_t (*apply)(const void *state, uint32_t i);

    /* Every method needs a != 0 and an answer that fits 32 bits; supports() may ask for more.
     * The promise covers the supported inputs that promised() accepts. NULL accepts all. */
    bool (*supports)(uint32_t i, uint32_t d, uint32_t a);
    bool (*promised)(uint32_t i, uint32_t d, uint32_t a);
    const char *domain;          /* The same in words; NULL where nothing is excluded. */
    const method_limits *limits; /* Narrows supports() further; may be NULL. */
    method_promise promise;
    uint32_t tolerance_ticks;
    skew_rounding rounding; /* Its own, or the default where it offers a choice. */
    bool offers_rounding;
    bool iterates;
    bool needs_64_bit_double;
    bool is_peer;    /* Other firmware uses it, so the library's lead is measured against it. */
    bool is_library; /* A call of the library, besides those of method_of_library(). */

    /* These are zero except in conversions/, whose methods have no prepare or apply pointer. */
    method_kind kind;
    uint32_t constant_d, constant_a;                           /* Set by method_with_constants(). */
    uint64_t constant_max_ticks;                               /* The largest i of the workload. */
    bool is_bounded;                                           /* It supports no i beyond that. */
    bool (*promised_wide)(uint64_t i, uint32_t d, uint32_t a); /* promised(), for 64-bit ticks. */
} method;

/* Declares a method's two steps, and fills the fields that name them. */
#define METHOD_STEPS(id)                                                                           \
    void id##_prepare(void *state, uint32_t d, uint32_t a, skew_rounding rounding);                \
    uint32_t id##_apply(const void *state, uint32_t i)
#define METHOD_CODE(id)                                                                            \
    .source_file = #id ".c", .prepare_symbol = #id "_prepare", .apply_symbol = #id "_apply",       \
    .prepare = id##_prepare, .apply = id##_apply

/* What to add to i * D, so that dividing by A rounds as asked. */
#define METHOD_BIAS(a, rounding)                                                                   \
    ((rounding) == SKEW_CEIL ? (a) - 1 : (rounding) == SKEW_NEAREST ? (a) / 2 : 0)

#define METHOD_TEN_YEARS_US (UINT64_C(3652) * 24 * 3600 * 1000000)

/* The greatest common divisor. */
static inline uint32_t method_common_factor(uint32_t d, uint32_t a) {
    while (a != 0) {
        const uint32_t rest = d % a;
        d = a;
        a = rest;
    }
    return d;
}

/* A loop calls this at each step. It does something only where counting.h came first. */
#ifndef SKEW_COUNT_ITERATION
#define SKEW_COUNT_ITERATION() ((void)0)
#endif

/* The domain of methods whose estimate may overshoot: it must still convert to 32 bits. */
#define METHOD_HEADROOM_DOMAIN "answers below 2^32 - 4096"
static inline bool method_has_headroom(uint32_t i, uint32_t d, uint32_t a) {
    return (uint64_t)i * d < (uint64_t)UINT32_C(0xFFFFF000) * a;
}

#endif
