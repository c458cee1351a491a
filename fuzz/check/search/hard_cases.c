#include "steps.h"

#define FIRST_BATCH_CALLS 8
#define MAX_GROWTH 32

bool hard_cases_try(const probe *caller, size_t count, double seconds, sighting *seen,
                    bool *is_done, GError **error) {
    const signature *promise = caller->subject.signature;
    const int64_t start_us = g_get_monotonic_time();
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
        const double growth = (seconds - seconds_since(start_us)) / seconds_since(batch_start_us);
        batch_calls = MIN(count - sent, (size_t)(requests->len * CLAMP(growth, 1, MAX_GROWTH)));
    } while (!*is_done && seconds_since(start_us) < seconds);
    return true;
}
