/* The inputs that the search for the dearest call tries. One may fall outside the workload, so the
 * caller checks. */
#ifndef SKEWLINE_BENCH_WORST_INPUTS_H
#define SKEWLINE_BENCH_WORST_INPUTS_H

#include "workload.h"

typedef struct worst_source {
    const workload *load;
    const method_limits *limits; /* The method's own; may be NULL. */
    skew_rounding rounding;
    uint64_t random;
} worst_source;

/* One of the workload's ordinary inputs, or a hard case: an edge, a carry, or a product next to a
 * multiple of A. */
workload_input worst_new_input(worst_source *source);

/* A near relative of an input of the workload. */
workload_input worst_changed_input(worst_source *source, workload_input parent);

#endif
