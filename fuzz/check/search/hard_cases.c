#include "steps.h"

#include "fuzz/check/guest/operations.h"

#define FIRST_BATCH_CALLS 8
#define MAX_GROWTH 32

/* This is left out of the time, or a busy machine would make every function look slow. */
static double seconds_to_start(const guest *program) {
    const int64_t start_us = g_get_monotonic_time();
    guest_reply reply;
    guest_run(program, &(guest_request){.operation = CHECK_OP_HOLD}, &reply, 1, NULL, NULL);
    return seconds_since(start_us);
}

bool hard_cases_try(const probe *caller, size_t count, double seconds, sighting *seen,
                    bool *is_done, GError **error) {
    const signature *promise = caller->subject.signature;
    const double start_seconds = seconds > 0 ? seconds_to_start(caller->program) : 0;
    double seconds_left = seconds;
    g_autoptr(GArray) requests = g_array_new(FALSE, FALSE, sizeof(guest_request));
    size_t batch_calls = seconds > 0 ? FIRST_BATCH_CALLS : count, sent = 0, compared = 0;
    uint64_t family = 0;
    do {
        for (g_array_set_size(requests, 0); requests->len < batch_calls && family < count;) {
            guest_request cases[SIGNATURE_MAX_CASES];
            const hard_input input = hard_input_fresh(0, family++);
            g_array_append_vals(requests, cases, (unsigned)signature_cases(promise, &input, cases));
        }
        const int64_t batch_start_us = g_get_monotonic_time();
        const guest_request *calls = (const guest_request *)requests->data;
        if (!probe_run(caller, calls, requests->len, FAULT_NONE, &seen->found, NULL, error)) {
            return false;
        }
        if (sighting_is_fault(seen)) {
            fault_sequence(&seen->found, calls, seen->calls);
        }
        sent += requests->len;
        seen->found.comparisons = compared += seen->found.comparisons;
        *is_done = sent >= count || family >= count || sighting_is_fault(seen);
        const double batch_seconds = MAX(seconds_since(batch_start_us) - 2 * start_seconds, 1e-6);
        seconds_left -= batch_seconds;
        const double growth = CLAMP(seconds_left / batch_seconds, 1, MAX_GROWTH);
        batch_calls = MIN(count - sent, (size_t)(requests->len * growth));
    } while (!*is_done && seconds_left > 0);
    return true;
}
