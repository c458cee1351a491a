/* What a call costs on each target, over inputs spread evenly across the function's own domain. */
#include "check.h"

#include "fuzz/check/search/sweep.h"
#include "fuzz/oracle/random.h"
#include "results/support/process.h"

#include <stdlib.h>

#define SAMPLES 32
#define MAX_DRAWS 4000

static int compare_first_inputs(const void *left, const void *right) {
    const uint64_t first = ((const guest_request *)left)->operands[0],
                   second = ((const guest_request *)right)->operands[0];
    return (first > second) - (first < second);
}

static uint64_t uniform(uint64_t *random, wide least, wide most) {
    return (uint64_t)(least + (wide)random_next(random) % (most - least + 1));
}

/* The other inputs are uniform in their ranges, and the first in what that leaves of its own. */
static bool draw(const signature *signature, uint64_t *random, guest_request *request) {
    const signature_input *first = &signature->inputs[0];
    *request = (guest_request){0};
    for (unsigned index = 0; index < signature->input_count; index++) {
        request->operands[index] =
            uniform(random, signature->inputs[index].least, signature->inputs[index].most);
    }
    if (signature_accepts(signature, request)) {
        return true;
    }
    request->operands[0] = (uint64_t)CLAMP(0, first->least, first->most);
    if (signature_accepts(signature, request)) {
        request->operands[0] =
            uniform(random, sweep_last_accepted(signature, *request, first->least),
                    sweep_last_accepted(signature, *request, first->most));
    }
    return signature_accepts(signature, request);
}

static size_t draw_samples(const signature *signature, guest_request requests[SAMPLES]) {
    uint64_t random = 1;
    size_t count = 0;
    for (unsigned draws = 0; count < SAMPLES && draws < MAX_DRAWS; draws++) {
        count += draw(signature, &random, &requests[count]);
    }
    if (signature->is_rising) {
        qsort(requests, count, sizeof *requests, compare_first_inputs);
    }
    return count;
}

/* Leaves the figures unknown where the function crashes. Returns whether each answer was right. */
static bool measure(place *place, const guest_request *requests, size_t count) {
    guest_reply replies[SAMPLES];
    g_autoptr(tracer) trace =
        guest_trace(place->program, requests, replies, count,
                    (const char *[]){place->function.symbol, NULL}, NULL, NULL);
    size_t traced = 0;
    const call_cost *costs = trace ? tracer_calls(trace, &traced) : NULL;
    double cycles[SAMPLES], instructions[SAMPLES];
    bool is_right = traced == count;
    for (size_t index = 0; traced == count && index < count; index++) {
        cycles[index] = (double)costs[index].cycles;
        instructions[index] = (double)costs[index].instructions;
        is_right &= signature_is_right(&place->signature, &requests[index], replies[index].value);
    }
    place->cycles =
        statistics_of(cycles, traced == count && target_has_model(place->chip) ? count : 0);
    place->instructions = statistics_of(instructions, traced == count ? count : 0);
    return is_right;
}

static bool measure_place(size_t index, void *context, GError **error) {
    check_result *result = context;
    place *original = result->original.places->pdata[index];
    place *replacement = result->replacement_text ? result->replacement.places->pdata[index] : NULL;
    guest_request requests[SAMPLES];
    const size_t count = original->left_out || original->is_helper
                             ? 0
                             : draw_samples(&original->signature, requests);
    if (count != 0 && result->original.found.kind != FAULT_HANG) {
        measure(original, requests, count);
    }
    if (count != 0 && replacement && !replacement->left_out) {
        replacement->fails_too |= !measure(replacement, requests, count);
    }
    (void)error;
    return true;
}

bool check_cost(check_result *result, GError **error) {
    return process_for_each(result->original.places->len, measure_place, result, error);
}
