/* What a call costs on a target, over inputs spread evenly across the conversion's domain. */
#ifndef SKEWLINE_CHECK_COST_H
#define SKEWLINE_CHECK_COST_H

#include "results/support/statistics.h"
#include "specification.h"

/* The figures are NaN where they are not known. */
typedef struct target_cost {
    statistics cycles, instructions;
} target_cost;

static inline target_cost cost_unknown(void) {
    return (target_cost){statistics_of(NULL, 0), statistics_of(NULL, 0)};
}

/* `build` is the target's own, or a replacement for it, which gets the same inputs. */
target_cost cost_measure(const target_spec *on, const target_build *build);

/* One for each target; free it with g_free(). Without `is_wanted` they are all unknown. */
target_cost *costs_measure(const specification *spec, bool is_wanted);

#endif
