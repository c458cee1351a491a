#include "steps.h"

#include "fuzz/check/guest/operations.h"

#define FIRST_BATCH_CALLS 8
#define MAX_GROWTH 32
#define CALLS_AT_EACH_SIZE 32
#define BITS_BETWEEN_SIZES 3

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

bool hard_cases_try_growing(const target_spec *on, double seconds, sighting *seen, GError **error) {
    const double start_seconds = seconds_to_start(on->probe.program);
    signature narrowed = on->signature;
    probe caller = on->probe;
    caller.subject = subject_of_signature(&narrowed);
    size_t compared = 0;
    bool is_whole = false, is_done = false;
    for (wide size = 1 << 8; !is_whole && seconds > 0 && !sighting_is_fault(seen);
         size <<= BITS_BETWEEN_SIZES) {
        is_whole = true;
        for (unsigned index = 0; index < narrowed.input_count; index++) {
            const signature_input *input = &on->signature.inputs[index];
            const wide origin = CLAMP(0, input->least, input->most);
            narrowed.inputs[index].least = MAX(input->least, origin - size);
            narrowed.inputs[index].most = MIN(input->most, origin + size);
            is_whole &= origin - size <= input->least && origin + size >= input->most;
        }
        const int64_t start_us = g_get_monotonic_time();
        if (!hard_cases_try(&caller, CALLS_AT_EACH_SIZE, 0, seen, &is_done, error)) {
            return false;
        }
        seen->found.comparisons = compared += seen->found.comparisons;
        seconds -= MAX(seconds_since(start_us) - 2 * start_seconds, 0);
    }
    return true;
}
