/* The search, from the cheapest means up: hard cases on the fastest target, every value where the
 * time allows, and then libFuzzer, AFL++ and each emulated target. */
#include "fuzz/check/check.h"

#include "cross/toolchain/paths.h"
#include "fuzz/campaign/search.h"
#include "fuzz/findings/shrink.h"
#include "results/support/process.h"
#include "sweep.h"

#define OPENING_CALLS 40000
#define OPENING_SIMULATED_CALLS 300
#define TRIAL_SWEEP_SECONDS 0.2
/* Of the time for the search, what a sweep may take. */
#define SWEEP_SHARE 0.7
/* A domain this small is swept on every target that gets through it in this share of the time. */
#define SMALL_DOMAIN_VALUES 65536
#define SMALL_SWEEP_SHARE 0.05
/* Once every answer is proven, only undefined behaviour is left for the engines to find. */
#define SECONDS_AFTER_PROOF 1.5
/* To shrink a fault, and again to try every smaller input. Both grow with a long search. */
#define PINNING_SECONDS(seconds) MAX(2.0, (seconds) / 4)

/* A fault, and where it was seen. */
typedef struct sighting {
    probe probe;
    fault found;
    GArray *calls;
} sighting;

static double seconds_since(int64_t start) {
    return (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}

static bool try_hard_cases(place *place, sighting *sighting, GError **error) {
    const size_t wanted = place->chip->isa->is_simulated ? OPENING_SIMULATED_CALLS : OPENING_CALLS;
    g_autoptr(GArray) requests = g_array_new(FALSE, FALSE, sizeof(guest_request));
    for (uint64_t family = 0; requests->len < wanted && family < wanted; family++) {
        guest_request cases[SIGNATURE_MAX_CASES];
        const hard_input input = hard_input_fresh(0, family);
        g_array_append_vals(requests, cases,
                            (unsigned)signature_cases(&place->signature, &input, cases));
    }
    sighting->probe = place->probe;
    if (!probe_run(&place->probe, (const guest_request *)requests->data, requests->len, FAULT_NONE,
                   &sighting->found, NULL, error)) {
        return false;
    }
    place->tried += sighting->found.comparisons;
    if (sighting->found.kind != FAULT_NONE) {
        fault_sequence(&sighting->found, (const guest_request *)requests->data, sighting->calls);
    }
    return true;
}

/* Sweeps for a moment, and on to the end if that looks possible in the time. *seconds_left gets
 * what the rest would take. */
static bool sweep_within(sweep *sweep, double seconds, double *seconds_left, GError **error) {
    const int64_t start = g_get_monotonic_time();
    if (!sweep_continue(sweep, MIN(TRIAL_SWEEP_SECONDS, seconds), error)) {
        return false;
    }
    /* An estimate from a short run is rough, so look again, and let one that is nearly done finish.
     */
    while (sweep_values_left(sweep) > 0 &&
           seconds_since(start) + sweep_seconds_left(sweep) <
               (seconds_since(start) < 2 * TRIAL_SWEEP_SECONDS ? 3 : 1.3) * seconds) {
        if (!sweep_continue(sweep, 2 * TRIAL_SWEEP_SECONDS, error)) {
            return false;
        }
    }
    *seconds_left =
        sweep_values_left(sweep) == 0 ? 0 : seconds_since(start) + sweep_seconds_left(sweep);
    return true;
}

static bool try_every_value(judgement *judged, double seconds, sighting *seen, GError **error) {
    for (unsigned index = 0; index < judged->places->len && seen->found.kind == FAULT_NONE;
         index++) {
        place *place = judged->places->pdata[index];
        const bool is_fastest = place == judged->fastest;
        double seconds_needed = 0;
        if (place->left_out || !sweep_covers_domain(&place->signature)) {
            continue;
        }
        sweep sweep = sweep_start(place, NULL);
        if (!is_fastest && sweep_values_left(&sweep) > SMALL_DOMAIN_VALUES) {
            continue;
        }
        const bool is_provable = sweep_values_left(&sweep) <= (wide)1 << 32;
        if (!sweep_within(&sweep,
                          !is_fastest   ? SMALL_SWEEP_SHARE * seconds
                          : is_provable ? SWEEP_SHARE * seconds
                                        : TRIAL_SWEEP_SECONDS / 4,
                          &seconds_needed, error)) {
            return false;
        }
        place->is_proven = sweep.found.kind == FAULT_NONE && sweep_values_left(&sweep) == 0;
        judged->seconds_to_prove =
            is_fastest && is_provable ? seconds_needed / SWEEP_SHARE : judged->seconds_to_prove;
        *seen = (sighting){place->probe, sweep.found, seen->calls};
    }
    return true;
}

/* The engines are a help, so the function is still judged where they cannot be built. */
static void add_engines(judgement *judged, search *search, fuzzer **fuzzer) {
    const place *native = judged->fastest;
    g_autoptr(GError) failure = NULL;
    if (judged->user->is_elf || !target_is_native(native->chip)) {
        judged->engines_left_out = judged->user->is_elf ? "they need source" : "they run on x86-64";
        return;
    }
    *fuzzer = place_fuzzer(native, judged->user, &failure);
    const probe sanitized = {native->probe.subject, &target_host, .host = *fuzzer};
    fault unused;
    if (*fuzzer) {
        lanes_add(search_add_group(search, *fuzzer)->lanes, sanitized, (*fuzzer)->name);
    }
    /* A first call shows whether it loads. */
    if (!*fuzzer || !search_add_engines(search, (search_engines){true, .afl = true}, &failure) ||
        !probe_run(&sanitized, &(guest_request){0, 0, {1, 1, 1, 1, 1, 1, 1, 1}}, 1, FAULT_CRASH,
                   &unused, NULL, &failure)) {
        g_autofree char *valid = g_utf8_make_valid(failure->message, -1);
        g_autofree char *line =
            g_strdelimit(g_utf8_substring(valid, 0, MIN(g_utf8_strlen(valid, -1), 200)), "\n", ' ');
        judged->engines_left_out = g_intern_string(line);
        g_ptr_array_set_size(search->tasks, 0);
    } else if (search->skips->len != 0) {
        judged->engines_left_out = g_array_index(search->skips, search_skip, 0).reason;
    }
}

static bool fuzz(judgement *judged, double seconds, fuzzer **fuzzer, sighting *seen,
                 GError **error) {
    g_autofree char *state_dir = paths_new_scratch_dir(error);
    if (!state_dir) {
        return false;
    }
    const search_schedule schedule = {state_dir,   seconds,   g_get_num_processors(), .shard = 1,
                                      .shards = 1, .seed = 1, .is_one_off = true};
    g_autoptr(search) search = search_new(&schedule);
    add_engines(judged, search, fuzzer);
    const unsigned engine_tasks = search->tasks->len;
    g_autoptr(GPtrArray) searched = g_ptr_array_new();
    for (unsigned index = 0; index < judged->places->len; index++) {
        place *where = judged->places->pdata[index];
        if (!where->left_out && !where->is_proven) {
            lanes_add(search_add_chip(search, where->chip, NULL)->lanes, where->probe, "check");
            g_ptr_array_add(searched, where);
        }
    }
    if (!search_run(search, NULL, NULL, error)) {
        return false;
    }
    for (unsigned index = 0; index < search->tasks->len; index++) {
        const task *task = search->tasks->pdata[index];
        *(index < engine_tasks ? &judged->fuzzed[task->engine]
                               : &((place *)searched->pdata[index - engine_tasks])->tried) +=
            task->totals.comparisons;
    }
    const finding *finding = search->found.list->len ? search->found.list->pdata[0] : NULL;
    if (finding && finding->input_path) {
        return fail_with(
            error, ERROR_INPUT,
            "%s keeps state: it failed (%s) only after earlier calls; check it with --rising",
            judged->user->name, fault_kind_name(finding->fault.kind));
    }
    if (finding) {
        *seen = (sighting){finding->place, finding->fault, seen->calls};
        g_array_append_vals(g_array_set_size(seen->calls, 0),
                            finding->calls ? finding->calls->data : NULL,
                            finding->calls ? finding->calls->len : 0);
    }
    return true;
}

typedef struct comparison_job {
    const judgement *judged;
    const sighting *seen;
    fault *faults; /* One for each place. */
} comparison_job;

static bool try_in_place(size_t index, void *context, GError **error) {
    const comparison_job *job = context;
    place *place = job->judged->places->pdata[index];
    const bool is_sequence = job->judged->fastest->signature.is_rising;
    const guest_request *calls =
        is_sequence ? (const guest_request *)job->seen->calls->data : &job->seen->found.request;
    const size_t count = is_sequence ? job->seen->calls->len : 1;
    job->faults[index] = (fault){0};
    if (place->probe.program == job->seen->probe.program && place->program) {
        job->faults[index] = job->seen->found;
    } else if (!place->left_out && job->seen->found.kind != FAULT_HANG &&
               signature_accepts(&place->signature, &calls[count - 1]) &&
               !probe_run(&place->probe, calls, count, FAULT_NONE, &job->faults[index], NULL,
                          error)) {
        return false;
    }
    place->fails_too = job->faults[index].kind != FAULT_NONE;
    return true;
}

/* Tries the failing call everywhere, and moves the sighting to the first target where it fails, in
 * the same way if it can, or to the fastest if that is wanted and is one of them. */
static bool try_everywhere(judgement *judged, bool prefers_fastest, sighting *sighting,
                           GError **error) {
    g_autofree fault *faults = g_new(fault, judged->places->len);
    if (!process_for_each(judged->places->len, try_in_place,
                          &(comparison_job){judged, sighting, faults}, error)) {
        return false;
    }
    judged->failing = NULL;
    const fault_kind kind = sighting->found.kind;
    for (unsigned index = 0; index < judged->places->len; index++) {
        place *place = judged->places->pdata[index];
        const bool is_closer = faults[index].kind == kind && sighting->found.kind != kind;
        if (place->fails_too &&
            (!judged->failing || is_closer || (prefers_fastest && place == judged->fastest))) {
            judged->failing = place;
            sighting->probe = place->probe;
            sighting->found = faults[index];
        }
    }
    if (judged->fastest->signature.is_rising) {
        g_array_set_size(sighting->calls,
                         (unsigned)MIN(sighting->calls->len, sighting->found.index + 1));
    }
    return true;
}

/* Finds the smallest input that fails in the sighting's place. *is_first tells whether every
 * smaller one was tried. place is NULL for the sanitized host, which cannot be swept. */
static bool shrink_and_sweep(place *place, double seconds, sighting *sighting, bool *is_first,
                             GError **error) {
    if (!shrink_fault(&sighting->probe, seconds, &sighting->found, error)) {
        return false;
    }
    sighting->found.index = 0;
    if (!place || sighting->found.kind == FAULT_HANG) {
        return true;
    }
    sweep sweep = sweep_start(place, &sighting->found.request);
    double seconds_needed = 0;
    if (!sweep_within(&sweep, seconds, &seconds_needed, error)) {
        return false;
    }
    sighting->found = sweep.found.kind == FAULT_NONE ? sighting->found : sweep.found;
    *is_first = sweep_values_left(&sweep) == 0 && sweep_covers_domain(&place->signature);
    return true;
}

static bool pin_down(judgement *judged, double seconds, sighting *sighting, GError **error) {
    const bool is_sequence = judged->fastest->signature.is_rising;
    bool is_first = false;
    sighting->found.index = is_sequence ? sighting->calls->len - 1 : 0;
    if (!try_everywhere(judged, true, sighting, error) ||
        !(is_sequence
              ? shrink_sequence(&sighting->probe, seconds, sighting->calls, &sighting->found, error)
              : shrink_and_sweep(judged->failing, seconds, sighting, &is_first, error))) {
        return false;
    }
    sighting->found.index = is_sequence ? sighting->calls->len - 1 : 0;
    judged->first_on = is_first ? judged->failing : NULL;
    return try_everywhere(judged, false, sighting, error);
}

/* A slip in rounding at a small input would hide an overflow at a large one. */
static bool look_for_worse(judgement *judged, double seconds, GError **error) {
    place *failing = judged->fastest->fails_too ? judged->fastest : judged->failing;
    signature *promise = failing ? &failing->signature : NULL;
    if (!promise || promise->has_tolerance || promise->is_rising || promise->result.is_float ||
        judged->found.kind != FAULT_WRONG_ANSWER) {
        return true;
    }
    g_autoptr(GArray) calls = g_array_new(FALSE, FALSE, sizeof(guest_request));
    sighting sighting = {.calls = calls};
    const signature strict = *promise;
    bool is_first = false;
    promise->has_tolerance = true;
    promise->tolerance = (fraction){1, 1};
    const bool has_searched =
        !signature_is_right(promise, &judged->found.request, judged->found.reply.value) ||
        (try_hard_cases(failing, &sighting, error) &&
         (sighting.found.kind == FAULT_NONE ||
          shrink_and_sweep(failing, seconds, &sighting, &is_first, error)));
    *promise = strict;
    judged->worse = sighting.found;
    judged->worse_on = failing;
    return has_searched;
}

static double seconds_for_fuzzing(const judgement *judged, double seconds, int64_t start) {
    bool is_all_proven = true;
    for (unsigned index = 0; index < judged->places->len; index++) {
        const place *place = judged->places->pdata[index];
        is_all_proven &= place->left_out || place->is_proven;
    }
    const double left = MAX(seconds - seconds_since(start), (1 - SWEEP_SHARE) * seconds);
    return is_all_proven ? MIN(left, SECONDS_AFTER_PROOF) : left;
}

bool check_hunt(judgement *judged, double seconds, GError **error) {
    const int64_t start = g_get_monotonic_time();
    g_autoptr(fuzzer) fuzzer = NULL;
    sighting sighting = {.calls = judged->calls = g_array_new(FALSE, FALSE, sizeof(guest_request))};
    if (!try_hard_cases(judged->fastest, &sighting, error) ||
        !try_every_value(judged, seconds, &sighting, error) ||
        (sighting.found.kind == FAULT_NONE &&
         !fuzz(judged, seconds_for_fuzzing(judged, seconds, start), &fuzzer, &sighting, error)) ||
        (sighting.found.kind != FAULT_NONE &&
         !pin_down(judged, PINNING_SECONDS(seconds), &sighting, error))) {
        return false;
    }
    judged->found = sighting.found;
    return look_for_worse(judged, PINNING_SECONDS(seconds) / 2, error);
}
