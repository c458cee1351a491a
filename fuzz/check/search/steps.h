/* The steps of search.c, and what they share while the judgement is being made. */
#ifndef SKEWLINE_CHECK_STEPS_H
#define SKEWLINE_CHECK_STEPS_H

#include "fuzz/engines/fuzzer.h"
#include "search.h"

typedef struct search_state {
    const specification *spec;
    double seconds;
    int64_t start_us;
    const target_spec
        *fastest; /* A helper's place goes to a chip once the two are seen to differ. */
    judgement *judged;
    fuzzer *engines;
    probe sanitized; /* Once the engines are built. */
} search_state;

static inline target_outcome *outcome_on(const search_state *state, const target_spec *on) {
    return &state->judged->targets[on - state->spec->targets];
}

static inline bool takes_part(const search_state *state, const target_spec *on) {
    return target_spec_counts(on) || on == state->fastest;
}

static inline double seconds_since(int64_t start_us) {
    return (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC;
}

/* hard_cases.c. Tries so many with that probe, in batches that grow while the time allows, or
 * in one where `seconds` is 0. seen->found.comparisons counts those that were judged. */
bool hard_cases_try(const probe *caller, size_t count, double seconds, sighting *seen,
                    bool *is_done, GError **error);

/* For a slow function: a few at each size of input, from the smallest up, while the time allows. */
bool hard_cases_try_growing(const target_spec *on, double seconds, sighting *seen, GError **error);

/* engines.c: libFuzzer and AFL++ on the host, and fresh hard cases on each target not yet proven.
 */
bool engines_search(search_state *state, double seconds, GError **error);

/* pinning.c */

/* Runs the fault's call on each target, and moves the sighting to the first where it fails. */
bool pinning_try_everywhere(const search_state *state, GError **error);

/* Makes the fault's input as small as it can, and looks for a worse one where it is one off. */
bool pinning_shrink(const search_state *state, GError **error);

#endif
