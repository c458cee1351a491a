#include "search.h"

#include "fuzz/engines/corpus.h"
#include "fuzz/engines/stop.h"

#include <stdatomic.h>

#define BATCH_MICROSECONDS 250000
#define MAX_BATCH_INPUTS 8192

/* Of a target's time, the library and a user's method each get this many shares to a rival's one.
 */
#define MAIN_SHARES 6

bool task_is_live(const task *task) {
    bool live = task->lanes->len == 0;
    for (unsigned index = 0; index < task->lanes->len; index++) {
        live |= !((lane *)task->lanes->pdata[index])->has_failed;
    }
    return live && !(task->group && task->group->has_failed);
}

bool lane_check(search *search, lane *lane, const guest_request *requests, size_t count,
                tally *totals, GError **error) {
    fault fault;
    if (!probe_run(&lane->probe, requests, count, FAULT_NONE, &fault, NULL, error)) {
        return false;
    }
    totals->executions += fault.kind == FAULT_NONE ? count : fault.index + 1;
    totals->comparisons += fault.comparisons;
    /* Two engines may find a lane's fault at once, and only the first files it. */
    if (fault.kind == FAULT_NONE || atomic_exchange(&lane->has_failed, true)) {
        return true;
    }
    totals->findings++;
    return findings_add(&search->found, &lane->probe, &fault, requests, error);
}

static hard_input input_from(GBytes *bytes) {
    return hard_input_from_bytes(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

bool lanes_try_input(search *search, const GPtrArray *lanes, GBytes *bytes, tally *totals,
                     GError **error) {
    const hard_input input = input_from(bytes);
    for (unsigned index = 0; index < lanes->len; index++) {
        lane *lane = lanes->pdata[index];
        guest_request requests[SUBJECT_MAX_REQUESTS];
        const size_t count = subject_requests(&lane->probe.subject, &input, requests);
        if (!lane->has_failed && !lane_check(search, lane, requests, count, totals, error)) {
            return false;
        }
    }
    return true;
}

static size_t live_subjects(const host_group *group, subject subjects[HARNESS_MAX_METHODS]) {
    size_t count = 0;
    for (unsigned index = 0; index < group->lanes->len; index++) {
        const lane *lane = group->lanes->pdata[index];
        if (!lane->has_failed) {
            subjects[count++] = lane->probe.subject;
        }
    }
    return count;
}

/* An engine has stopped at an input. Files it under the subject that it breaks. If it breaks none
 * in a new process, earlier calls caused the fault, and the input itself is filed. */
static bool file_failure(search *search, host_group *group, const engine_job *job,
                         const engine_result *result, tally *totals, GError **error) {
    fault replayed = {0};
    if (group->lanes->len == 0
            ? !engine_replay(group->host, result->failing_input, &replayed, NULL, error)
            : !lanes_try_input(search, group->lanes, result->failing_input, totals, error)) {
        return false;
    }
    subject subjects[HARNESS_MAX_METHODS];
    const bool is_explained = live_subjects(group, subjects) < job->subject_count;
    /* Ctrl-C reaches the engine too, and can look like a crash. */
    const bool was_interrupted =
        replayed.kind == FAULT_NONE && stop_requested() && result->failure.kind != FAULT_HANG;
    if (is_explained || was_interrupted || atomic_exchange(&group->has_failed, true)) {
        return true;
    }
    if (replayed.kind == FAULT_NONE) {
        replayed = result->failure;
        fault_note_history(&replayed);
    }
    totals->findings++;
    const probe probe = {job->subject_count ? job->subjects[0] : (subject){0}, &target_host,
                         .host = group->host};
    return findings_add_input(&search->found, &probe, result->failing_input, NULL, &replayed,
                              error);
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
    if (!lane || lane->probe.subject.method || lane->probe.subject.signature || lane->has_failed) {
        return true;
    }
    const hard_input input = hard_input_fresh(seed, 0);
    guest_request requests[SUBJECT_MAX_REQUESTS];
    subject_requests(&lane->probe.subject, &input, requests);
    requests[0].operation = HOST_OP_LONG_BATCH;
    return lane_check(search, lane, requests, 1, totals, error);
}

bool task_run_on_host(search *search, const task *task, uint64_t seed, int64_t deadline,
                      tally *totals, GError **error) {
    subject subjects[HARNESS_MAX_METHODS];
    if (!resume(search, task->group, totals, error) ||
        !try_long_batch(search, task, seed, totals, error)) {
        return false;
    }
    const engine_job job = {task->group->host,
                            subjects,
                            live_subjects(task->group, subjects),
                            search->schedule.state_dir,
                            search->schedule.shard,
                            seed,
                            deadline};
    if (!task_is_live(task)) {
        return true;
    }
    engine_result result;
    const bool ran = task->engine == ENGINE_AFL ? engine_run_afl(&job, &result, error)
                                                : engine_run_libfuzzer(&job, &result, error);
    g_autoptr(GBytes) failing_input = result.failing_input;
    totals->seconds += result.seconds;
    totals->executions += result.executions;
    totals->comparisons += result.comparisons;
    if (ran && failing_input) {
        return file_failure(search, task->group, &job, &result, totals, error);
    }
    return ran &&
           (search->schedule.is_one_off ||
            engine_measure_coverage(&job, &totals->covered_edges, &totals->total_edges, error));
}

/* Earlier findings come first, then the corpus; each is sent once. */
static GPtrArray *unsent_inputs(const search *search, const lane *lane) {
    g_autofree char *findings_dir =
        engine_findings_dir(search->schedule.state_dir, lane->corpus_name);
    g_autofree char *corpus_dir = engine_corpus_dir(search->schedule.state_dir, lane->corpus_name);
    GPtrArray *inputs = corpus_inputs_new();
    corpus_load(findings_dir, inputs);
    corpus_load(corpus_dir, inputs);
    for (unsigned index = inputs->len; index-- != 0;) {
        if (g_hash_table_contains(lane->sent_inputs, inputs->pdata[index])) {
            g_ptr_array_remove_index(inputs, index);
        }
    }
    return inputs;
}

static bool run_lane(search *search, lane *lane, int64_t deadline, tally *totals, GError **error) {
    const search_schedule *schedule = &search->schedule;
    g_autoptr(GPtrArray) stored = unsent_inputs(search, lane);
    const bool cost_varies = lane->probe.subject.method && lane->probe.subject.method->iterates;
    g_autoptr(GArray) batch = g_array_new(FALSE, FALSE, sizeof(guest_request));
    unsigned next_stored = 0;
    int64_t now = 0;
    do {
        const int64_t start = g_get_monotonic_time();
        g_array_set_size(batch, 0);
        for (size_t taken = 0; taken < lane->batch_inputs; taken++) {
            hard_input input;
            if (next_stored < stored->len) {
                input = input_from(stored->pdata[next_stored]);
                g_hash_table_add(lane->sent_inputs, g_bytes_ref(stored->pdata[next_stored++]));
            } else {
                /* Shards with one seed deal the sequence out among them. */
                input = hard_input_fresh(schedule->seed,
                                         lane->fresh_inputs++ * schedule->shards + schedule->shard);
            }
            guest_request requests[SUBJECT_MAX_REQUESTS];
            g_array_append_vals(batch, requests,
                                (unsigned)subject_requests(&lane->probe.subject, &input, requests));
        }
        if (!lane_check(search, lane, (const guest_request *)batch->data, batch->len, totals,
                        error)) {
            return false;
        }
        /* A call takes from nanoseconds to a good part of a second, so batches go by time. */
        now = g_get_monotonic_time();
        const int64_t wanted = CLAMP(deadline - now, BATCH_MICROSECONDS / 8, BATCH_MICROSECONDS);
        const double growth = MIN((double)wanted / (double)(now - start + 1), cost_varies ? 4 : 32);
        lane->batch_inputs =
            CLAMP((size_t)((double)lane->batch_inputs * growth), 1, MAX_BATCH_INPUTS);
    } while (now < deadline && !lane->has_failed && !stop_requested());
    return true;
}

static unsigned shares_of(const lane *lane) {
    const method *method = lane->probe.subject.method;
    return lane->has_failed ? 0 : !method || method_is_users(method) ? MAIN_SHARES : 1;
}

bool task_run_on_chip(search *search, const task *task, int64_t deadline, tally *totals,
                      GError **error) {
    const int64_t start = g_get_monotonic_time();
    unsigned shares_left = 0;
    for (unsigned index = 0; index < task->lanes->len; index++) {
        lane *lane = task->lanes->pdata[index];
        /* Seeing a hang again would cost seconds on each target, and tell nothing new. */
        lane->has_failed |= findings_have_hang(&search->found, lane->probe.subject.method);
        shares_left += shares_of(lane);
    }
    for (unsigned index = 0; index < task->lanes->len && !stop_requested(); index++) {
        lane *lane = task->lanes->pdata[index];
        const unsigned shares = shares_of(lane);
        const int64_t now = g_get_monotonic_time();
        const int64_t lane_deadline = now + (deadline - now) * shares / MAX(shares_left, 1);
        if (shares != 0 && !run_lane(search, lane, lane_deadline, totals, error)) {
            return false;
        }
        shares_left -= shares;
    }
    totals->seconds += (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
    return true;
}
