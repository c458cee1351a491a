/* From any failing input to the smallest, and the targets on which that fails. */
#include "steps.h"

#include "fuzz/findings/shrink.h"
#include "results/support/process.h"
#include "sweep.h"

/* To shrink a fault, and again to try every smaller input. Both grow with a long search. */
#define PINNING_SECONDS(seconds) MAX(2.0, (seconds) / 4)
#define WORSE_CASES 40000
#define SIMULATED_WORSE_CASES 300

typedef struct comparison_job {
    const search_state *state;
    fault *faults; /* One for each target. */
} comparison_job;

static bool try_on_target(size_t index, void *context, GError **error) {
    const comparison_job *job = context;
    const target_spec *on = &job->state->spec->targets[index];
    const sighting *seen = &job->state->judged->fault;
    const bool is_sequence = on->signature.is_rising;
    const guest_request *calls =
        is_sequence ? (const guest_request *)seen->calls->data : &seen->found.request;
    const size_t count = is_sequence ? seen->calls->len : 1;
    if (on == seen->on) {
        job->faults[index] = seen->found;
        job->faults[index].index = count - 1;
        return true;
    }
    /* A hang takes seconds to see, so one target that was asked for is enough. */
    const bool is_wanted =
        seen->found.kind != FAULT_HANG ||
        (on == job->state->spec->shown && !(seen->on && target_spec_counts(seen->on)));
    return !is_wanted || !takes_part(job->state, on) ||
           !signature_accepts(&on->signature, &calls[count - 1]) ||
           probe_run(&on->probe, calls, count, FAULT_NONE, &job->faults[index], NULL, error);
}

/* A target that was asked for is the best witness, and then one that fails in the same way. */
static int rank_of_witness(const target_spec *on, const fault *shown, fault_kind kind) {
    return shown->kind == FAULT_NONE ? 0 : 1 + 2 * target_spec_counts(on) + (shown->kind == kind);
}

bool pinning_try_everywhere(const search_state *state, GError **error) {
    const specification *spec = state->spec;
    sighting *seen = &state->judged->fault;
    g_autofree fault *faults = g_new0(fault, spec->count);
    if (!process_for_each(spec->count, try_on_target, &(comparison_job){state, faults}, error)) {
        return false;
    }
    const fault_kind kind = seen->found.kind;
    int best_rank = 0;
    for (unsigned index = 0; index < spec->count; index++) {
        const int rank = rank_of_witness(&spec->targets[index], &faults[index], kind);
        state->judged->targets[index].fails_too = rank > 0;
        if (rank > best_rank) {
            best_rank = rank;
            seen->on = &spec->targets[index];
            seen->found = faults[index];
        }
    }
    if (spec->shown->signature.is_rising && best_rank > 0) {
        g_array_set_size(seen->calls, (unsigned)seen->found.index + 1);
    }
    return true;
}

/* `on` is NULL for the sanitized host, which cannot be swept. */
static bool shrink_and_sweep(const search_state *state, const target_spec *on, double seconds,
                             sighting *seen, GError **error) {
    seen->on = on;
    if (!shrink_fault(on ? &on->probe : &state->sanitized, seconds, &seen->found, error)) {
        return false;
    }
    if (!on || seen->found.kind == FAULT_HANG || state->judged->is_slow ||
        on->signature.input_count == 0) {
        return true;
    }
    sweep smaller = sweep_start(on, &seen->found.request);
    if (!sweep_within(&smaller, seconds, NULL, error)) {
        return false;
    }
    seen->found = smaller.found.kind == FAULT_NONE ? seen->found : smaller.found;
    if (sweep_values_left(&smaller) == 0 && !state->spec->keeps_state &&
        sweep_covers_domain(&on->signature)) {
        seen->first_on = on;
    }
    return true;
}

/* A slip in rounding at a small input would hide an overflow at a large one. */
static bool look_for_worse(const search_state *state, const target_spec *on, GError **error) {
    const fault *first = &state->judged->fault.found;
    sighting *worse = &state->judged->worse;
    if (!on || on->signature.has_tolerance || on->signature.result.is_float ||
        first->kind != FAULT_WRONG_ANSWER) {
        return true;
    }
    target_spec lenient = *on;
    lenient.signature.has_tolerance = true;
    lenient.signature.tolerance = (fraction){1, 1};
    lenient.probe.subject = subject_of_signature(&lenient.signature);
    const double seconds = PINNING_SECONDS(state->seconds) / 2;
    const size_t count = on->build->chip->isa->is_simulated ? SIMULATED_WORSE_CASES : WORSE_CASES;
    bool is_done = false;
    const bool has_searched =
        !signature_is_right(&lenient.signature, &first->request, first->reply.value) ||
        (hard_cases_try(&lenient.probe, count, state->judged->is_slow ? seconds : 0, worse,
                        &is_done, error) &&
         (!sighting_is_fault(worse) || shrink_and_sweep(state, &lenient, seconds, worse, error)));
    worse->on = on;
    worse->first_on = NULL;
    return has_searched;
}

static bool shrink_on(const search_state *state, const target_spec *on, GError **error) {
    sighting *seen = &state->judged->fault;
    const double seconds = PINNING_SECONDS(state->seconds);
    if (on != seen->on) {
        const bool is_sequence = on->signature.is_rising;
        const guest_request failing = seen->found.request;
        if (!probe_run(&on->probe, is_sequence ? (guest_request *)seen->calls->data : &failing,
                       is_sequence ? seen->calls->len : 1, FAULT_NONE, &seen->found, NULL, error)) {
            return false;
        }
        seen->on = on;
    }
    if (state->spec->shown->signature.is_rising) {
        return shrink_sequence(on ? &on->probe : &state->sanitized, seconds, seen->calls,
                               &seen->found, error) &&
               pinning_try_everywhere(state, error);
    }
    return shrink_and_sweep(state, on, seconds, seen, error) &&
           pinning_try_everywhere(state, error) && look_for_worse(state, on, error);
}

bool pinning_shrink(const search_state *state, GError **error) {
    const sighting *seen = &state->judged->fault;
    const target_spec *witness = seen->on;
    /* The fastest target stands in for a chip, unless their arithmetic is known to differ. */
    const bool may_stand_in = witness && outcome_on(state, state->fastest)->fails_too &&
                              seen->found.kind != FAULT_HANG &&
                              (!witness->source || !witness->source->lifted ||
                               target_specs_are_alike(witness, state->fastest));
    if (!may_stand_in) {
        return shrink_on(state, witness, error);
    }
    const fault confirmed = seen->found;
    g_autoptr(GArray) confirmed_calls = g_array_copy(seen->calls);
    if (!shrink_on(state, state->fastest, error)) {
        return false;
    }
    if (seen->on && target_spec_counts(seen->on)) {
        return true;
    }
    /* The smaller input fails on the helper alone, so start again on the chip. */
    sighting *again = &state->judged->fault;
    *again = (sighting){confirmed, witness, g_array_set_size(again->calls, 0), .first_on = NULL};
    g_array_append_vals(again->calls, confirmed_calls->data, confirmed_calls->len);
    state->judged->worse.found = (fault){0};
    return shrink_on(state, witness, error);
}
