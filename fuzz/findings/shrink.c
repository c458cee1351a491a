#include "shrink.h"

#include "fuzz/engines/stop.h"

#include <string.h>

#define QUICK_BATCH_MICROSECONDS (G_USEC_PER_SEC / 10)
#define CONSTRUCTED_FAMILIES 100
#define FAMILIES_A_LENGTH 20 /* New sequences for each length of their last input, in bits. */

typedef enum reduction {
    SHIFT_DOWN,
    SUBTRACT_A_PART,
    CLEAR_LOW_BITS,
    CLEAR_HIGH_BITS,
    REDUCTION_COUNT
} reduction;

/* The calls that are simpler than a failing one. */
typedef struct candidates {
    const subject *subject;
    const signature *signature;
    guest_request failing;
    GArray *requests;
} candidates;

static wide value_of(const signature *signature, const guest_request *request, unsigned input) {
    return type_value(signature->inputs[input].type, request->operands[input]);
}

static uint64_t size_of(const signature *signature, const guest_request *request, unsigned input) {
    return (uint64_t)wide_magnitude(value_of(signature, request, input));
}

/* A user's function is simplest at its earliest failure, so its first input decides. For i, D and
 * A, the fewest bits in all decide, and then the floor. */
static int compare_simplicity(const void *left_data, const void *right_data, void *context) {
    const candidates *candidates = context;
    const signature *signature = candidates->signature;
    const guest_request *left = left_data, *right = right_data;
    int extra_bits = 0;
    for (unsigned input = 0; !candidates->subject->signature && input < signature->input_count;
         input++) {
        extra_bits += (int)g_bit_storage(size_of(signature, left, input)) -
                      (int)g_bit_storage(size_of(signature, right, input));
    }
    if (extra_bits != 0 || left->option != right->option) {
        return extra_bits ? extra_bits : (int)left->option - (int)right->option;
    }
    for (unsigned input = 0; input < signature->input_count; input++) {
        if (size_of(signature, left, input) != size_of(signature, right, input)) {
            return size_of(signature, left, input) < size_of(signature, right, input) ? -1 : 1;
        }
    }
    return 0;
}

static void offer(candidates *candidates, const guest_request *request) {
    if (compare_simplicity(request, &candidates->failing, candidates) < 0 &&
        subject_accepts(candidates->subject, request)) {
        g_array_append_val(candidates->requests, *request);
    }
}

/* Moves a value towards zero, but no further than its range allows. */
static uint64_t reduce(wide value, const signature_input *input, unsigned step) {
    const unsigned bits = step / REDUCTION_COUNT;
    const uint64_t size = (uint64_t)wide_magnitude(value);
    const uint64_t sizes[] = {[SHIFT_DOWN] = size >> bits,
                              [SUBTRACT_A_PART] = size - (size >> bits),
                              [CLEAR_LOW_BITS] = size >> bits << bits,
                              [CLEAR_HIGH_BITS] = size & ~(UINT64_MAX << bits)};
    const wide reduced =
        value < 0 ? -(wide)sizes[step % REDUCTION_COUNT] : sizes[step % REDUCTION_COUNT];
    return (uint64_t)CLAMP(reduced, input->least, input->most);
}

/* Cuts down one input, two or all alike, which keeps their ratio where that matters. */
static void offer_reductions(candidates *candidates) {
    const signature *signature = candidates->signature;
    const unsigned all = (1u << signature->input_count) - 1;
    guest_request floored = candidates->failing;
    floored.option = SKEW_FLOOR;
    offer(candidates, &floored);
    for (unsigned subset = 1; subset <= all; subset++) {
        for (unsigned step = 0;
             (__builtin_popcount(subset) <= 2 || subset == all) && step < 64 * REDUCTION_COUNT;
             step++) {
            guest_request next = candidates->failing;
            for (unsigned input = 0; input < signature->input_count; input++) {
                if (subset >> input & 1) {
                    next.operands[input] =
                        reduce(value_of(signature, &next, input), &signature->inputs[input], step);
                }
            }
            offer(candidates, &next);
        }
    }
}

/* A fault that needs a product on a boundary survives no cutting, so construct smaller ones. */
static void offer_constructions(candidates *candidates, uint64_t seed) {
    for (uint64_t family = 0; family < CONSTRUCTED_FAMILIES; family++) {
        const hard_input input = hard_input_fresh(seed, family);
        guest_request requests[SUBJECT_MAX_REQUESTS];
        const size_t count =
            subject_smaller_requests(candidates->subject, &candidates->failing, &input, requests);
        for (size_t index = 0; index < count; index++) {
            offer(candidates, &requests[index]);
        }
    }
}

static void sort_without_repeats(candidates *candidates) {
    g_array_sort_with_data(candidates->requests, compare_simplicity, candidates);
    guest_request *requests = (guest_request *)candidates->requests->data;
    unsigned kept = 0;
    for (unsigned index = 0; index < candidates->requests->len; index++) {
        if (kept == 0 || memcmp(&requests[kept - 1], &requests[index], sizeof *requests) != 0) {
            requests[kept++] = requests[index];
        }
    }
    g_array_set_size(candidates->requests, kept);
}

typedef struct shrink_rules {
    bool keeps_site;
    shrink_filter *filter;
    void *context;
} shrink_rules;

/* Replaces *found by the first of the calls that fails alike. It gives up at the deadline. */
static bool try_batch(const probe *probe, const shrink_rules *rules, GArray *calls,
                      int64_t deadline, fault *found, bool *shrank, GError **error) {
    if (rules->filter && !rules->filter(calls, rules->context, error)) {
        return false;
    }
    for (size_t next = 0; next < calls->len;) {
        fault simpler;
        if (!probe_run(probe, &g_array_index(calls, guest_request, next), calls->len - next,
                       found->kind, &simpler, NULL, error)) {
            return false;
        }
        *shrank =
            simpler.kind == found->kind && (!rules->keeps_site || simpler.site == found->site);
        *found = *shrank ? simpler : *found;
        if (*shrank || simpler.kind == FAULT_NONE || g_get_monotonic_time() > deadline) {
            break;
        }
        next += simpler.index + 1;
    }
    return true;
}

static bool shrink(const probe *probe, double seconds, shrink_rules rules, fault *found,
                   GError **error) {
    g_autoptr(GArray) batch = g_array_new(FALSE, FALSE, sizeof(guest_request));
    const int64_t deadline = g_get_monotonic_time() + (int64_t)(seconds * G_USEC_PER_SEC);
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(guest_request));
    /* Batches grow only while they are quick: some calls take a good part of a second. */
    size_t batch_size = 16;
    bool shrank = true;
    for (uint64_t pass = 0; shrank; pass++) {
        candidates candidates = {&probe->subject,
                                 subject_signature(&probe->subject, &found->request),
                                 found->request, g_array_set_size(list, 0)};
        offer_reductions(&candidates);
        offer_constructions(&candidates, pass);
        sort_without_repeats(&candidates);
        shrank = false;
        for (size_t next = 0; !shrank && next < list->len;) {
            const int64_t start = g_get_monotonic_time();
            if (start > deadline || stop_requested()) {
                return true;
            }
            const size_t count = MIN(batch_size, list->len - next);
            g_array_append_vals(g_array_set_size(batch, 0),
                                &g_array_index(list, guest_request, next), (unsigned)count);
            if (!try_batch(probe, &rules, batch, deadline, found, &shrank, error)) {
                return false;
            }
            next += count;
            if (count == batch_size && g_get_monotonic_time() - start < QUICK_BATCH_MICROSECONDS) {
                batch_size *= 8;
            }
        }
    }
    return true;
}

bool shrink_fault(const probe *probe, double seconds, fault *found, GError **error) {
    return shrink(probe, seconds, (shrink_rules){0}, found, error);
}

bool shrink_same_bug(const probe *probe, double seconds, shrink_filter *filter, void *context,
                     fault *found, GError **error) {
    const bool keeps_site = found->kind == FAULT_UNDEFINED_BEHAVIOUR;
    return shrink(probe, seconds, (shrink_rules){keeps_site, filter, context}, found, error);
}

/* Appends a sequence, if each call is accepted and its first input still rises. */
static void offer_sequence(const subject *subject, const guest_request *calls, size_t count,
                           GArray *batch) {
    for (size_t index = 0; index < count; index++) {
        if (!subject_accepts(subject, &calls[index]) ||
            (index > 0 && calls[index].operands[0] <= calls[index - 1].operands[0])) {
            return;
        }
    }
    g_array_append_vals(batch, calls, (unsigned)count);
}

/* New sequences that end far sooner come first, then shorter ones, and then those with smaller
 * values from some call on. */
static void offer_sequences(const subject *subject, const GArray *calls, GArray *batch) {
    const guest_request *from = (const guest_request *)calls->data;
    guest_request next[SUBJECT_MAX_REQUESTS];
    for (uint64_t family = 0;
         (UINT64_C(2) << family / FAMILIES_A_LENGTH) <= from[calls->len - 1].operands[0] / 2;
         family++) {
        const hard_input input = hard_input_fresh(0, family);
        const guest_request end = {.operands = {UINT64_C(2) << family / FAMILIES_A_LENGTH}};
        offer_sequence(subject, next, subject_smaller_requests(subject, &end, &input, next), batch);
    }
    for (size_t dropped = calls->len / 2; dropped > 0; dropped /= 2) {
        for (size_t first = 1; first + dropped < calls->len; first += dropped) {
            memcpy(next, from, first * sizeof *next);
            memcpy(next + first, from + first + dropped,
                   (calls->len - first - dropped) * sizeof *next);
            offer_sequence(subject, next, calls->len - dropped, batch);
        }
    }
    for (unsigned bits = 0; bits < 64; bits++) {
        for (size_t first = 1; first < calls->len; first++) {
            /* Shorten the step to this call; the later ones move with it, or stay. */
            const uint64_t cut =
                (from[first].operands[0] - from[first - 1].operands[0] - 1) >> bits;
            for (size_t end = calls->len; cut != 0 && end > first;
                 end = end == first + 1 ? first : first + 1) {
                memcpy(next, from, calls->len * sizeof *next);
                for (size_t index = first; index < end; index++) {
                    next[index].operands[0] -= cut;
                }
                offer_sequence(subject, next, calls->len, batch);
            }
        }
    }
}

bool shrink_sequence(const probe *probe, double seconds, GArray *calls, fault *found,
                     GError **error) {
    const int64_t deadline = g_get_monotonic_time() + (int64_t)(seconds * G_USEC_PER_SEC);
    g_autoptr(GArray) batch = g_array_new(FALSE, FALSE, sizeof(guest_request));
    while (g_get_monotonic_time() < deadline) {
        offer_sequences(&probe->subject, calls, g_array_set_size(batch, 0));
        const guest_request *requests = (const guest_request *)batch->data;
        fault simpler;
        if (!probe_run(probe, requests, batch->len, found->kind, &simpler, NULL, error)) {
            return false;
        }
        if (simpler.kind != found->kind) {
            break;
        }
        *found = simpler;
        fault_sequence(found, requests, calls);
    }
    return true;
}
