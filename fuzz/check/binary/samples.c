#include "answers.h"

#include "fuzz/oracle/random.h"
#include "fuzz/oracle/signature_cases.h"

#define CONSECUTIVE_SAMPLES 1024
#define RANDOM_SAMPLES 4000
/* Each crash costs a new process. */
#define MAX_CRASHES 20

static unsigned bits_of(const signature *signature, const guest_request *request) {
    unsigned bits = 0;
    for (unsigned input = 0; input < signature->input_count; input++) {
        bits += g_bit_storage((uint64_t)wide_magnitude(
            type_value(signature->inputs[input].type, request->operands[input])));
    }
    return bits;
}

/* It sorts samples too, which start with their requests. */
static int compare_sizes(const void *left_data, const void *right_data, void *context) {
    const guest_request *left = left_data, *right = right_data;
    const value_type type = ((const signature *)context)->inputs[0].type;
    const int longer_by = (int)bits_of(context, left) - (int)bits_of(context, right);
    const wide left_size = wide_magnitude(type_value(type, left->operands[0]));
    const wide right_size = wide_magnitude(type_value(type, right->operands[0]));
    return longer_by != 0 ? longer_by : (left_size > right_size) - (left_size < right_size);
}

bool answers_add(GArray *samples, const guest *program, const signature *signature,
                 GArray *requests, GError **error) {
    g_autoptr(GArray) room = g_array_sized_new(FALSE, FALSE, sizeof(guest_reply), requests->len);
    guest_reply *replies = (guest_reply *)g_array_set_size(room, requests->len)->data;
    guest hurried = *program;
    hurried.is_hurried = true;
    g_array_sort_with_data(requests, compare_sizes, (void *)signature);
    size_t next = 0;
    for (unsigned crashes = 0; next < requests->len && crashes < MAX_CRASHES; crashes++) {
        const guest_request *first = &g_array_index(requests, guest_request, next);
        g_autoptr(GError) failure = NULL;
        size_t answered = 0;
        if (!guest_run(&hurried, first, replies, requests->len - next, &answered, &failure) &&
            !error_is_guest_fault(failure)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return false;
        }
        for (size_t index = 0; index < answered; index++) {
            const sample taken = {first[index], replies[index].value,
                                  bits_of(signature, first + index)};
            g_array_append_val(samples, taken);
        }
        next = error_is(failure, ERROR_GUEST_HUNG) ? requests->len : next + answered + 1;
    }
    g_array_sort_with_data(samples, compare_sizes, (void *)signature);
    return true;
}

/* So far from the value of the range that is nearest zero, on the side asked for if there is room.
 */
static uint64_t value_at(const signature_input *input, uint64_t distance, bool is_negative) {
    const wide origin = CLAMP(0, input->least, input->most);
    const bool goes_down = origin > input->least && (is_negative || origin == input->most);
    const wide room = goes_down ? origin - input->least : input->most - origin;
    return (uint64_t)(origin + (goes_down ? -1 : 1) * ((wide)distance % (room + 1)));
}

GArray *answers_take(const guest *program, const signature *signature, GError **error) {
    g_autoptr(GArray) requests = g_array_new(FALSE, FALSE, sizeof(guest_request));
    uint64_t random = 1;
    const unsigned consecutive = signature->input_count == 1 ? CONSECUTIVE_SAMPLES : 0;
    for (unsigned index = 0; index < consecutive + RANDOM_SAMPLES; index++) {
        guest_request request = {.option = signature->is_rising ? SIGNATURE_FRESH_START : 0};
        /* With several inputs, a shared limit on their lengths keeps enough of the calls small. */
        const unsigned most_bits = consecutive ? 64 : random_between(&random, 4, 64);
        for (unsigned input = 0; input < signature->input_count; input++) {
            const unsigned bits =
                random_between(&random, 1, MIN(most_bits, signature->inputs[input].type.bits));
            const uint64_t distance =
                index < consecutive ? index
                                    : (random_next(&random) | UINT64_C(1) << 63) >> (64 - bits);
            request.operands[input] =
                value_at(&signature->inputs[input], distance,
                         index >= consecutive && index % 4 == 0 && random_between(&random, 0, 1));
        }
        g_array_append_val(requests, request);
    }
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(sample));
    return answers_add(samples, program, signature, requests, error) ? g_steal_pointer(&samples)
                                                                     : NULL;
}

rounding_rule answers_rounding(const signature *promise, const GArray *samples) {
    signature tried = *promise;
    tried.has_tolerance = false;
    rounding_rule best = ROUND_FLOOR;
    int best_score = INT_MIN;
    for (tried.rounding = ROUND_FLOOR; tried.rounding < ROUND_RULE_COUNT; tried.rounding++) {
        int score = 0;
        for (unsigned index = 0; index < samples->len; index++) {
            const sample *taken = &g_array_index(samples, sample, index);
            score += signature_accepts(&tried, &taken->request) &&
                     signature_is_right(&tried, &taken->request, taken->answer);
        }
        if (score > best_score) {
            best_score = score;
            best = tried.rounding;
        }
    }
    return best;
}
