/* The solver's fault is run on its target, and its proof is followed by the hard cases there. What
 * it left undecided is searched, from the cheapest means up: hard cases, every value where the time
 * allows, and then the fuzzers. */
#include "steps.h"

#include "results/support/process.h"
#include "sweep.h"

#define OPENING_CALLS 40000
#define EMULATED_CALLS 4000
#define SIMULATED_CALLS 300
#define MIN_OPENING_SECONDS 1.0
/* Of the time for the search, what a sweep may take. */
#define SWEEP_SHARE 0.7
#define HOPELESS_SWEEP_SECONDS 0.05
/* A domain this small is swept on every target that gets through it in this share of the time. */
#define SMALL_DOMAIN_VALUES 65536
#define SMALL_SWEEP_SHARE 0.05
/* Once every answer is proven, only undefined behaviour is left for the engines to find. */
#define SECONDS_AFTER_SWEEP 1.5

static GArray *calls_new(void) {
    return g_array_new(FALSE, FALSE, sizeof(guest_request));
}

void judgement_free(judgement *judged) {
    g_free(judged->targets);
    g_array_unref(judged->fault.calls);
    g_array_unref(judged->worse.calls);
    g_free(judged);
}

static wide size_of_first_input(const target_spec *on, const guest_request *request) {
    return wide_magnitude(type_value(on->signature.inputs[0].type, request->operands[0]));
}

/* The target whose fault comes soonest, or -1. */
static int target_with_soonest_fault(const specification *spec, const target_proof *proofs) {
    int soonest = -1;
    for (int index = 0; index < (int)spec->count; index++) {
        if (solver_found_fault(&proofs[index].whole) &&
            (soonest < 0 ||
             size_of_first_input(&spec->targets[index], &proofs[index].whole.failing) <
                 size_of_first_input(&spec->targets[soonest], &proofs[soonest].whole.failing))) {
            soonest = index;
        }
    }
    return soonest;
}

/* Undefined behaviour is a fault even where this compiler's code happens to give the right answer.
 */
static bool run_solver_fault(const target_spec *on, const solver_verdict *claim, sighting *seen,
                             GError **error) {
    seen->on = on;
    seen->first_on = claim->is_first ? on : NULL;
    if (!probe_run(&on->probe, &claim->failing, 1, FAULT_NONE, &seen->found, NULL, error)) {
        return false;
    }
    if (claim->outcome == SOLVER_UNDEFINED && seen->found.kind != FAULT_CRASH) {
        seen->found.request = claim->failing;
        seen->found.kind = sighting_is_fault(seen) ? seen->found.kind : FAULT_UNDEFINED_BEHAVIOUR;
        g_strlcpy(seen->found.detail, claim->reason, sizeof seen->found.detail);
    }
    return true;
}

static bool confirm_fault(search_state *state, const target_spec *on, const target_proof *proof,
                          GError **error) {
    judgement *judged = state->judged;
    if (!run_solver_fault(on, &proof->whole, &judged->fault, error)) {
        return false;
    }
    if (!judgement_is_wrong(judged)) {
        char digits[WIDE_TEXT_BYTES];
        const signature_input *first = &on->signature.inputs[0];
        return fail_with(
            error, ERROR_TOOL_FAILED,
            "the solver finds it wrong at %s = %s, but the code compiled for %s is "
            "right there; it may depend on the compiler",
            first->name,
            wide_text(type_value(first->type, proof->whole.failing.operands[0]), digits),
            on->build->chip->name);
    }
    judged->fault.is_at_some_values = proof->is_at_some_values;
    judged->proven_for = proof->proven_for;
    state->fastest = on;
    const bool is_pinned =
        proof->whole.is_first || judged->fault.found.kind == FAULT_UNDEFINED_BEHAVIOUR;
    return pinning_try_everywhere(state, error) &&
           (is_pinned ? !solver_found_fault(&proof->worse) ||
                            run_solver_fault(on, &proof->worse, &judged->worse, error)
                      : pinning_shrink(state, error));
}

static size_t calls_for(const target_spec *on) {
    return on->build->chip->isa->is_simulated ? SIMULATED_CALLS : EMULATED_CALLS;
}

bool search_passes_hard_cases(const target_spec *on, const target_build *other) {
    g_autoptr(GArray) calls = calls_new();
    sighting seen = {.calls = calls};
    probe caller = on->probe;
    caller.program = target_build_fastest(other);
    bool is_done = false;
    return hard_cases_try(&caller, calls_for(on), 0, &seen, &is_done, NULL) &&
           !sighting_is_fault(&seen);
}

typedef struct opening_job {
    const search_state *state;
    const target_spec *done_already;
    sighting *seen; /* One for each target. */
} opening_job;

static bool open_on_target(size_t index, void *context, GError **error) {
    const opening_job *job = context;
    const search_state *state = job->state;
    const target_spec *on = &state->spec->targets[index];
    if (!target_spec_counts(on) || on == job->done_already) {
        return true;
    }
    const bool is_slow = state->judged->is_slow || state->spec->step != 0;
    sighting *seen = &job->seen[index];
    bool is_done = false;
    seen->on = on;
    if (is_slow ? !hard_cases_try_growing(on, state->seconds / state->spec->count, seen, error)
                : !hard_cases_try(&on->probe, calls_for(on), 0, seen, &is_done, error)) {
        return false;
    }
    outcome_on(state, on)->tried += job->seen[index].found.comparisons;
    return true;
}

static bool try_hard_cases_everywhere(const search_state *state, const target_spec *done_already,
                                      GError **error) {
    const unsigned count = state->spec->count;
    g_autofree sighting *seen = g_new0(sighting, count);
    for (unsigned index = 0; index < count; index++) {
        seen[index].calls = calls_new();
    }
    const bool ran =
        process_for_each(count, open_on_target, &(opening_job){state, done_already, seen}, error);
    for (unsigned index = 0; index < count; index++) {
        if (sighting_is_fault(&seen[index]) && !judgement_is_wrong(state->judged)) {
            g_array_unref(state->judged->fault.calls);
            state->judged->fault = seen[index];
        } else {
            g_array_unref(seen[index].calls);
        }
    }
    return ran;
}

static bool try_hard_cases(const search_state *state, GError **error) {
    const target_spec *on = state->fastest;
    judgement *judged = state->judged;
    const size_t count = on->build->chip->isa->is_simulated ? SIMULATED_CALLS : OPENING_CALLS;
    const double seconds =
        target_spec_may_loop(on) ? MAX(MIN_OPENING_SECONDS, state->seconds / 2) : 0;
    bool is_done = false;
    judged->fault.on = on;
    if (!hard_cases_try(&on->probe, count, seconds, &judged->fault, &is_done, error)) {
        return false;
    }
    outcome_on(state, on)->tried += judged->fault.found.comparisons;
    judged->is_slow = !is_done && judged->fault.found.comparisons < count / 10;
    return judgement_is_wrong(judged) || try_hard_cases_everywhere(state, on, error);
}

static bool sweep_target(const search_state *state, const target_spec *on, GError **error) {
    sweep all = sweep_start(on, NULL);
    const wide values = sweep_values_left(&all);
    const bool is_provable = on == state->fastest && values <= (wide)1 << 32;
    double seconds = is_provable ? SWEEP_SHARE * state->seconds : HOPELESS_SWEEP_SECONDS;
    double seconds_needed = 0;
    if (on != state->fastest) {
        if (values > SMALL_DOMAIN_VALUES) {
            return true;
        }
        seconds = SMALL_SWEEP_SHARE * state->seconds;
    }
    if (!sweep_within(&all, seconds, &seconds_needed, error)) {
        return false;
    }
    target_outcome *outcome = outcome_on(state, on);
    const bool is_whole = all.found.kind == FAULT_NONE && sweep_values_left(&all) == 0;
    outcome->proof = is_whole ? PROOF_SWEEP : PROOF_NONE;
    outcome->tried = is_whole ? (uint64_t)values : outcome->tried + all.tried;
    if (is_provable && (target_spec_counts(on) || target_specs_are_alike(on, state->spec->shown))) {
        state->judged->seconds_to_prove = seconds_needed / SWEEP_SHARE;
    }
    state->judged->fault.found = all.found;
    state->judged->fault.on = on;
    return true;
}

static bool try_every_value(const search_state *state, GError **error) {
    const specification *spec = state->spec;
    for (const target_spec *on = spec->targets;
         on < spec->targets + spec->count && !judgement_is_wrong(state->judged); on++) {
        const bool is_open = takes_part(state, on) && outcome_on(state, on)->proof == PROOF_NONE;
        if (is_open && !spec->keeps_state && sweep_covers_domain(&on->signature) &&
            !sweep_target(state, on, error)) {
            return false;
        }
    }
    return true;
}

/* A sweep of one target also covers another that does the same operations at the same widths. */
static proof_kind proof_on(const search_state *state, const target_spec *on) {
    const bool is_covered = outcome_on(state, state->fastest)->proof == PROOF_SWEEP &&
                            target_specs_are_alike(on, state->fastest);
    return MAX(outcome_on(state, on)->proof, is_covered ? PROOF_SWEEP : PROOF_NONE);
}

static proof_kind weakest_proof(const search_state *state) {
    const specification *spec = state->spec;
    proof_kind weakest = PROOF_SOLVER;
    for (const target_spec *on = spec->targets; on < spec->targets + spec->count; on++) {
        weakest = target_spec_counts(on) ? MIN(weakest, proof_on(state, on)) : weakest;
    }
    return weakest;
}

static bool search_widely(search_state *state, GError **error) {
    /* Sweeps and fuzzers use every core, so the entries of a list take turns at them. */
    static GMutex every_core;
    const double seconds_used = seconds_since(state->start_us);
    g_autoptr(GMutexLocker) turn = g_mutex_locker_new(&every_core);
    const int64_t start_us = g_get_monotonic_time();
    if (!try_every_value(state, error)) {
        return false;
    }
    const double left = MAX(state->seconds - seconds_used - seconds_since(start_us),
                            (1 - SWEEP_SHARE) * state->seconds);
    return judgement_is_wrong(state->judged) ||
           engines_search(state, weakest_proof(state) ? MIN(left, SECONDS_AFTER_SWEEP) : left,
                          error);
}

static bool look_for_fault(search_state *state, GError **error) {
    if (weakest_proof(state) == PROOF_SOLVER) {
        return try_hard_cases_everywhere(state, NULL, error);
    }
    if (!try_hard_cases(state, error)) {
        return false;
    }
    if (state->judged->is_slow) {
        state->judged->engines_left_out = "its calls take too long for them";
    }
    return judgement_is_wrong(state->judged) || state->judged->is_slow ||
           !state->spec->formula_text || search_widely(state, error);
}

/* Whether the fault belongs to the host's types, and so says nothing of the chips. A sanitizer's
 * finding shows on no chip, and counts unless their arithmetic is known to differ. */
static bool is_fault_of_helper(const search_state *state) {
    const sighting *seen = &state->judged->fault;
    const target_spec *shown = state->spec->shown;
    if (!judgement_is_wrong(state->judged) || !state->fastest->build->is_helper ||
        (seen->on && target_spec_counts(seen->on))) {
        return false;
    }
    return seen->on || (shown->source && shown->source->lifted &&
                        !target_specs_are_alike(shown, state->fastest));
}

static bool search_for_fault(search_state *state, GError **error) {
    judgement *judged = state->judged;
    if (!look_for_fault(state, error) ||
        (judgement_is_wrong(judged) && !pinning_try_everywhere(state, error))) {
        return false;
    }
    if (is_fault_of_helper(state)) {
        *outcome_on(state, state->fastest) = (target_outcome){0};
        judged->fault.found = (fault){0};
        judged->fuzzed[0] = judged->fuzzed[1] = 0;
        judged->seconds_to_prove = 0;
        state->fastest = state->spec->shown;
        return search_for_fault(state, error);
    }
    return !judgement_is_wrong(judged) || pinning_shrink(state, error);
}

static void sum_up(const search_state *state, const target_proof *proofs) {
    const specification *spec = state->spec;
    judgement *judged = state->judged;
    const target_spec *failing = judgement_is_wrong(judged) ? judged->fault.on : NULL;
    if (failing && outcome_on(state, failing)->proof == PROOF_SOLVER) {
        judged->disproven_on = failing;
    }
    judged->proof = judgement_is_wrong(judged) ? PROOF_NONE : weakest_proof(state);
    bool is_proven_somewhere = false;
    const target_spec *open = NULL;
    for (unsigned index = spec->count; index-- > 0;) {
        const bool is_proven = proofs[index].whole.outcome == SOLVER_PROVEN;
        is_proven_somewhere |= is_proven;
        open =
            target_spec_counts(&spec->targets[index]) && !is_proven ? &spec->targets[index] : open;
        if (judged->targets[index].fails_too) {
            judged->targets[index].proof = PROOF_NONE;
        }
    }
    if (open && !judgement_is_wrong(judged)) {
        const target_proof *proof = &proofs[open - spec->targets];
        g_autofree char *reason =
            is_proven_somewhere
                ? g_strdup_printf("on %s %s", open->build->chip->name, proof->whole.reason)
                : g_strdup(proof->whole.reason);
        judged->no_proof = g_intern_string(reason);
        judged->proven_for = open == spec->shown ? proof->proven_for : NULL;
    }
}

judgement *search_judge(const specification *spec, const target_proof *proofs, double seconds,
                        GError **error) {
    g_autoptr(judgement) judged = g_new0(judgement, 1);
    judged->targets = g_new0(target_outcome, spec->count);
    judged->fault.calls = calls_new();
    judged->worse.calls = calls_new();
    for (unsigned index = 0; index < spec->count; index++) {
        const bool is_proven = proofs[index].whole.outcome == SOLVER_PROVEN;
        judged->targets[index].proof = is_proven ? PROOF_SOLVER : PROOF_NONE;
    }
    search_state state = {spec, seconds, g_get_monotonic_time(), spec->fastest, .judged = judged};
    const int failing = target_with_soonest_fault(spec, proofs);
    const bool is_judged =
        failing >= 0 ? confirm_fault(&state, &spec->targets[failing], &proofs[failing], error)
                     : search_for_fault(&state, error);
    g_clear_pointer(&state.engines, fuzzer_free);
    sum_up(&state, proofs);
    return is_judged ? g_steal_pointer(&judged) : NULL;
}
