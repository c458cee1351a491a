/* The inputs that methods are measured on. */
#ifndef SKEWLINE_BENCH_WORKLOAD_H
#define SKEWLINE_BENCH_WORKLOAD_H

#include "core/methods/registry.h"
#include "cross/protocol.h"
#include "results/support/error.h"

#include <jansson.h>

typedef struct workload {
    const char *name;
    const char *summary;
    method_kind kind;
    uint64_t ticks_min, ticks_max;       /* i; a maximum of 0 means up to A. */
    uint32_t interval_min, interval_max; /* D, in steps of interval_step. */
    uint32_t interval_step;
    double skew_ppm; /* A is uniform from D - skew up to, but not including, D + skew. */
    uint32_t constant_d, constant_a; /* In place of those four, where the ratio is constant. */
    bool is_full_range;              /* Any i, D and A, of every width; the rest is unused. */
    bool is_extra;                   /* `run` leaves it out unless it is named. */
} workload;

/* Ends with an entry whose name is NULL. */
extern const workload workload_table[];

/* An unknown name is an error that lists the valid ones. */
const workload *workload_find(const char *name, GError **error);

/* The ratio d/a as constants, over ten years of ticks at 1 MHz or as many as have an answer that
 * fits. Needs a != 0. */
workload workload_of_ratio(uint32_t d, uint32_t a, bool has_wide_ticks);

typedef struct workload_input {
    uint64_t i;
    uint32_t d, a;
} workload_input;

/* Both ends are included. */
typedef struct workload_range {
    uint64_t least, most;
} workload_range;

/* The workload's values of D; of A for one D; and of i for one ratio, as far as the answer fits the
 * ticks' type. The last range may be empty, and needs a != 0. */
workload_range workload_d_range(const workload *load);
workload_range workload_a_range(const workload *load, uint32_t d);
workload_range workload_i_range(const workload *load, uint32_t d, uint32_t a);

bool workload_contains(const workload *load, workload_input input);

/* Every workload_input, or NULL where there are more than `limit`. */
GArray *workload_list_inputs(const workload *load, size_t limit);

/* The next input of a seeded sequence. Its answer may not fit the ticks' type. */
workload_input workload_next(const workload *load, uint64_t *random_state);

typedef struct workload_inputs {
    uint64_t unsupported; /* The inputs that this method alone passed over. */
    size_t count;
    guest_request requests[];
} workload_inputs;

/* Up to `count` inputs that the method supports. Every method draws from the same sequence. */
workload_inputs *workload_draw(const workload *load, uint64_t seed, const method *method,
                               skew_rounding rounding, size_t count);

/* Its entry in the results document. */
json_t *workload_describe(const workload *load);

#endif
