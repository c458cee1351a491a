#include "search.h"

#include "fuzz/engines/corpus.h"
#include "fuzz/engines/stop.h"

#include <stdatomic.h>

#define BATCH_MICROSECONDS 250000
#define MAX_BATCH_INPUTS 8192

/* Of a target's time, the library and a user's method each get this many shares to a rival's one.
 */
#define MAIN_SHARES 6

bool lane_is_live(search *search, const lane *lane) {
    return !lane->has_failed && !findings_are_full(&search->found, &lane->probe);
}

bool task_is_live(search *search, const task *task) {
    if (task->group && task->group->has_failed) {
        return false;
    }
    if (task->group && task->lanes->len == 0) {
        const probe whole = group_probe(task->group);
        return !findings_are_full(&search->found, &whole);
    }
    bool live = false;
    for (unsigned index = 0; index < task->lanes->len; index++) {
        live |= lane_is_live(search, task->lanes->pdata[index]);
    }
    return live;
}

static bool sift(search *search, lane *lane, const guest_request *requests, size_t count,
                 tally *totals, GError **error) {
    g_autoptr(GArray) calls = g_array_append_vals(calls_new(), requests, (unsigned)count);
    call_counts counts = {0};
    const bool sifted = findings_sift(&search->found, &lane->probe, calls, &counts, error);
    totals->executions += counts.executions;
    totals->comparisons += counts.comparisons;
    totals->failures += counts.failures;
    lane->has_failed |= counts.is_stuck;
    return sifted;
}

bool lane_check(search *search, lane *lane, const guest_request *requests, size_t count,
                tally *totals, GError **error) {
    findings *found = &search->found;
    if (found->state_dir && findings_count(found, &lane->probe, FAULT_NONE) != 0) {
        return sift(search, lane, requests, count, totals, error);
    }
    fault fault;
    if (!probe_run(&lane->probe, requests, count, FAULT_NONE, &fault, NULL, error)) {
        return false;
    }
    totals->executions += fault.kind == FAULT_NONE ? count : fault.index + 1;
    totals->comparisons += fault.comparisons;
    totals->failures += fault.kind != FAULT_NONE;
    if (fault.kind == FAULT_NONE) {
        return true;
    }
    if (!found->state_dir) {
        /* Two engines may find a lane's fault at once, and only the first files it. */
        return atomic_exchange(&lane->has_failed, true) ||
               findings_add(found, &lane->probe, &fault, requests, error);
    }
    /* The fault is sifted too, as shrinking may have led to another bug. */
    return findings_add(found, &lane->probe, &fault, requests, error) &&
           sift(search, lane, requests + fault.index, count - fault.index, totals, error);
}

bool lanes_try_input(search *search, const GPtrArray *lanes, GBytes *bytes, tally *totals,
                     GError **error) {
    const hard_input input = corpus_hard_input(bytes);
    for (unsigned index = 0; index < lanes->len; index++) {
        lane *lane = lanes->pdata[index];
        guest_request requests[SUBJECT_MAX_REQUESTS];
        const size_t count = subject_requests(&lane->probe.subject, &input, requests);
        if (lane_is_live(search, lane) &&
            !lane_check(search, lane, requests, count, totals, error)) {
            return false;
        }
    }
    return true;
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
                input = corpus_hard_input(stored->pdata[next_stored]);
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
    } while (now < deadline && lane_is_live(search, lane) && !stop_requested());
    return true;
}

static unsigned shares_of(search *search, const lane *lane) {
    const method *method = lane->probe.subject.method;
    if (!lane_is_live(search, lane)) {
        return 0;
    }
    return !method || method_is_users(method) ? MAIN_SHARES : 1;
}

bool task_run_on_chip(search *search, const task *task, int64_t deadline, tally *totals,
                      GError **error) {
    const int64_t start = g_get_monotonic_time();
    unsigned shares_left = 0;
    for (unsigned index = 0; index < task->lanes->len; index++) {
        shares_left += shares_of(search, task->lanes->pdata[index]);
    }
    for (unsigned index = 0; index < task->lanes->len && !stop_requested(); index++) {
        lane *lane = task->lanes->pdata[index];
        const unsigned shares = shares_of(search, lane);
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
