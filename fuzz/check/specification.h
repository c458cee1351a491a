/* What the conversion is held to on each target: the options, and the source where they are silent.
 */
#ifndef SKEWLINE_CHECK_SPECIFICATION_H
#define SKEWLINE_CHECK_SPECIFICATION_H

#include "target_build.h"

typedef enum formula_origin {
    ORIGIN_GIVEN,
    ORIGIN_SOURCE,
    ORIGIN_ANSWERS
} formula_origin;

typedef struct target_spec {
    const target_build *build;
    const reading *source; /* NULL where the conversion could not be read there. */
    const char *left_out;  /* The reason, interned; NULL where it takes part. */
    signature signature;   /* With the types as wide as they are there. */
    probe probe;           /* Calls the build, and judges its answers by that. */
} target_spec;

typedef struct specification {
    unsigned count;
    target_spec *targets;
    const target_spec *fastest; /* Among those that take part. */
    const target_spec *shown;   /* The first of those that was asked for. */

    formula_origin origin;
    const char *formula_text; /* Interned. Where it is NULL, only a crash or a hang is a fault, */
    const char *no_formula;   /* and this says why. */
    bool rounding_is_assumed, rate_is_assumed;
    double rate_hz;       /* Of the first input; 0 where it is not known. */
    double lasts_seconds; /* 0 without --lasts. */
    bool keeps_state;     /* As the source shows. Then no sweep is a proof. */
    uint64_t step;        /* 0 without --step. */
} specification;

/* Sets *needs_hardware where it fails as the function cannot run in the emulator. */
specification *specification_make(const check_request *request, const conversion *found,
                                  const GArray *builds, bool *needs_hardware, GError **error);
void specification_free(specification *spec);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(specification, specification_free)

/* Whether the verdict has to hold there. A helper only makes the search faster. */
static inline bool target_spec_counts(const target_spec *on) {
    return !on->left_out && !on->build->is_helper;
}

/* What could be lifted is straight arithmetic. Anything else may take any time. */
static inline bool target_spec_may_loop(const target_spec *on) {
    return !on->source || !on->source->lifted;
}

/* Whether the two are known to do the same operations at the same widths. */
bool target_specs_are_alike(const target_spec *left, const target_spec *right);

/* formula_choice.c. Each fills in its part of every signature, whose inputs are set. */
bool formula_choose(const check_request *request, const conversion *found, specification *spec,
                    GError **error);
bool formula_choose_rounding(const check_request *request, const conversion *found,
                             specification *spec, GError **error);

#endif
