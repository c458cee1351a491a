/* One turn of an engine on a host fuzzer. */
#include "search.h"

#include "fuzz/engines/corpus.h"
#include "fuzz/engines/stop.h"

#include <stdatomic.h>

/* An engine's job, and what it points to. */
typedef struct turn {
    engine_job job;
    subject subjects[HARNESS_MAX_METHODS];
    lane *lanes[HARNESS_MAX_METHODS];
    GPtrArray *fatal_inputs;
} turn;

static void turn_clear(turn *turn) {
    g_clear_pointer(&turn->fatal_inputs, g_ptr_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(turn, turn_clear)

/* The program is to outlive the faults of the subjects that have findings. */
static void turn_plan(turn *turn, search *search, host_group *group, bool takes_every_lane) {
    engine_job *job = &turn->job;
    *job = (engine_job){group->host, turn->subjects, .state_dir = search->schedule.state_dir,
                        .shard = search->schedule.shard};
    for (unsigned index = 0; index < group->lanes->len; index++) {
        lane *lane = group->lanes->pdata[index];
        if (!takes_every_lane && !lane_is_live(search, lane)) {
            continue;
        }
        const uint64_t bit = search->found.state_dir ? UINT64_C(1) << job->subject_count : 0;
        job->leniency.failing |= findings_count(&search->found, &lane->probe, FAULT_NONE) ? bit : 0;
        job->leniency.hanging |= findings_count(&search->found, &lane->probe, FAULT_HANG) ? bit : 0;
        turn->lanes[job->subject_count] = lane;
        turn->subjects[job->subject_count++] = lane->probe.subject;
    }
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&group->mutex);
    if (group->fatal_inputs->len != 0) {
        turn->fatal_inputs = corpus_inputs_new();
        for (unsigned index = 0; index < group->fatal_inputs->len; index++) {
            g_ptr_array_add(turn->fatal_inputs, g_bytes_ref(group->fatal_inputs->pdata[index]));
        }
        job->fatal_inputs = turn->fatal_inputs;
    }
}

/* An input has ended the program. Files it under the subject that it breaks. If it breaks none in
 * a new process, earlier calls caused the fault, and the input itself is filed. */
static bool file_failure(search *search, host_group *group, const engine_job *job, GBytes *input,
                         const fault *failure, tally *totals, GError **error) {
    const uint64_t failures_before = totals->failures;
    fault replayed = {0};
    if (group->lanes->len == 0 ? !engine_replay(group->host, input, &replayed, NULL, error)
                               : !lanes_try_input(search, group->lanes, input, totals, error)) {
        return false;
    }
    g_mutex_lock(&group->mutex);
    g_ptr_array_add(group->fatal_inputs, g_bytes_ref(input));
    g_mutex_unlock(&group->mutex);

    /* Another engine may have ended a lane meanwhile. */
    size_t live_lanes = 0;
    for (unsigned index = 0; index < group->lanes->len; index++) {
        live_lanes += lane_is_live(search, group->lanes->pdata[index]);
    }
    const bool is_explained =
        totals->failures != failures_before || live_lanes < job->subject_count;
    const bool is_repeatable = replayed.kind != FAULT_NONE;
    /* Ctrl-C reaches the engine too, and can look like a crash. */
    const bool was_interrupted = !is_repeatable && stop_requested() && failure->kind != FAULT_HANG;
    /* Going on would teach nothing where each new start fails late, or for long. */
    const bool ends_group =
        !is_repeatable || replayed.kind == FAULT_HANG || !search->found.state_dir;
    if (is_explained || was_interrupted ||
        (ends_group && atomic_exchange(&group->has_failed, true))) {
        return true;
    }
    totals->failures++;
    probe source = group_probe(group);
    if (job->subject_count == 1 && group->host->user_compile) {
        source.subject = job->subjects[0];
    }
    return findings_add_input(&search->found, &source, input, NULL,
                              is_repeatable ? &replayed : failure, is_repeatable, error);
}

/* The samples may miss a rare fault, but the input that first reached its branch is in the corpus.
 */
static bool sift_passed_over(search *search, const turn *turn, const harness_sample *samples,
                             tally *totals, GError **error) {
    g_autofree char *corpus_dir = engine_corpus_dir(turn->job.state_dir, turn->job.host->name);
    g_autoptr(GPtrArray) inputs = corpus_inputs_new();
    corpus_load(corpus_dir, inputs);
    for (size_t subject = 0; subject < turn->job.subject_count; subject++) {
        if (!(turn->job.leniency.failing >> subject & 1)) {
            continue;
        }
        g_autoptr(GArray) calls = calls_new();
        for (size_t ending = HARNESS_ABANDONED; ending-- != 0;) {
            const harness_sample *sample = &samples[ending];
            for (size_t slot = 0; slot < MIN(sample->offered, HARNESS_SAMPLE_CALLS); slot++) {
                /* An engine that is stopped may leave a call half written. */
                if (sample->calls[slot].subject == subject &&
                    subject_accepts(&turn->subjects[subject], &sample->calls[slot].request)) {
                    g_array_append_val(calls, sample->calls[slot].request);
                }
            }
        }
        for (unsigned index = 0; index < inputs->len; index++) {
            const hard_input input = corpus_hard_input(inputs->pdata[index]);
            guest_request requests[SUBJECT_MAX_REQUESTS];
            const size_t count = subject_requests(&turn->subjects[subject], &input, requests);
            g_array_append_vals(calls, requests, (unsigned)count);
        }
        tally repeated = {0}; /* The engine has counted these calls. */
        if (!lane_check(search, turn->lanes[subject], calls_at(calls, 0), calls->len, &repeated,
                        error)) {
            return false;
        }
        totals->failures += repeated.failures;
    }
    return true;
}

/* Takes in what a killed campaign left in AFL++'s queues, and tries earlier findings first. */
static bool resume(search *search, host_group *group, tally *totals, GError **error) {
    if (atomic_exchange(&group->has_resumed, true)) {
        return true;
    }
    const char *state_dir = search->schedule.state_dir, *name = group->host->name;
    g_autofree char *corpus_dir = engine_corpus_dir(state_dir, name);
    g_autofree char *findings_dir = engine_findings_dir(state_dir, name);
    if (!engine_harvest_afl(state_dir, name, corpus_dir, error)) {
        return false;
    }
    g_autoptr(GPtrArray) inputs = corpus_inputs_new();
    corpus_load(findings_dir, inputs);
    for (unsigned index = 0; index < inputs->len; index++) {
        if (!lanes_try_input(search, group->lanes, inputs->pdata[index], totals, error)) {
            return false;
        }
    }
    return true;
}

/* The library's batch of over 16 MiB is tried once a round. It costs as much as ten thousand
 * inputs, so an engine that could reach it would spend most of its time there. */
static bool try_long_batch(search *search, const task *task, uint64_t seed, tally *totals,
                           GError **error) {
    lane *lane = task->lanes->len == 1 ? task->lanes->pdata[0] : NULL;
    if (!lane || lane->probe.subject.method || lane->probe.subject.signature ||
        !lane_is_live(search, lane)) {
        return true;
    }
    const hard_input input = hard_input_fresh(seed, 0);
    guest_request requests[SUBJECT_MAX_REQUESTS];
    subject_requests(&lane->probe.subject, &input, requests);
    requests[0].operation = HOST_OP_LONG_BATCH;
    return lane_check(search, lane, requests, 1, totals, error);
}

static bool run_engine(search *search, const task *task, uint64_t seed, int64_t deadline,
                       tally *totals, bool *has_ended_early, GError **error) {
    g_auto(turn) turn = {0};
    turn_plan(&turn, search, task->group, false);
    turn.job.seed = seed;
    turn.job.deadline = deadline;
    *has_ended_early = false;
    if (turn.job.subject_count == 0 && task->lanes->len != 0) {
        return true;
    }
    g_auto(engine_result) result = engine_result_new();
    const bool ran = task->engine == ENGINE_AFL ? engine_run_afl(&turn.job, &result, error)
                                                : engine_run_libfuzzer(&turn.job, &result, error);
    totals->seconds += result.seconds;
    totals->executions += result.executions;
    totals->comparisons += result.comparisons;
    *has_ended_early = result.failing_inputs->len != 0;
    for (unsigned index = 0;
         ran && index < result.failing_inputs->len && task_is_live(search, task); index++) {
        if (!file_failure(search, task->group, &turn.job, result.failing_inputs->pdata[index],
                          &result.failure, totals, error)) {
            return false;
        }
    }
    return ran &&
           (!result.samples || sift_passed_over(search, &turn, result.samples, totals, error));
}

bool task_run_on_host(search *search, const task *task, uint64_t seed, int64_t deadline,
                      tally *totals, GError **error) {
    if (!resume(search, task->group, totals, error) ||
        !try_long_batch(search, task, seed, totals, error)) {
        return false;
    }
    for (bool goes_on = true; goes_on && task_is_live(search, task); seed++) {
        if (!run_engine(search, task, seed, deadline, totals, &goes_on, error)) {
            return false;
        }
        goes_on &= g_get_monotonic_time() < deadline && !stop_requested();
    }
    if (search->schedule.is_one_off || task->group->has_failed) {
        return true;
    }
    g_auto(turn) turn = {0};
    turn_plan(&turn, search, task->group, true);
    return engine_measure_coverage(&turn.job, &totals->covered_edges, &totals->total_edges, error);
}
