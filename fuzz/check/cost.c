#include "cost.h"

#include "fuzz/check/search/sweep.h"
#include "fuzz/oracle/random.h"
#include "results/support/process.h"

#include <stdlib.h>
#include <string.h>

#define SAMPLES 32
#define MAX_DRAWS 4000
/* A function with a long loop is measured on one input. */
#define MAX_TRACED_INSTRUCTIONS 2e6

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

static size_t draw_samples(const signature *signature, uint64_t step,
                           guest_request requests[SAMPLES]) {
    uint64_t random = 1;
    size_t count = 0;
    for (unsigned draws = 0; count < SAMPLES && draws < MAX_DRAWS; draws++) {
        count += draw(signature, &random, &requests[count]);
    }
    /* A domain may be too thin for an even draw to hit it. */
    for (uint64_t family = 0; count == 0 && family < MAX_DRAWS; family++) {
        guest_request cases[SIGNATURE_MAX_CASES];
        const hard_input input = hard_input_fresh(0, family);
        const size_t found = signature_cases(signature, &input, cases);
        count = MIN(found, SAMPLES);
        memcpy(requests, cases, count * sizeof *cases);
    }
    if (signature->is_rising) {
        qsort(requests, count, sizeof *requests, compare_first_inputs);
    }
    for (size_t index = 0; step != 0 && index < count; index++) {
        requests[index].operands[0] = index * step;
    }
    return count;
}

/* The figures stay unknown where the function crashes. */
static target_cost trace_calls(const target_build *build, const guest_request *requests,
                               size_t count) {
    guest_reply replies[SAMPLES];
    g_autoptr(tracer) trace =
        guest_trace(build->program, requests, replies, count,
                    (const char *[]){build->function.symbol, NULL}, NULL, NULL);
    size_t traced = 0;
    const call_cost *costs = trace ? tracer_calls(trace, &traced) : NULL;
    if (traced != count) {
        return cost_unknown();
    }
    double cycles[SAMPLES], instructions[SAMPLES];
    for (size_t index = 0; index < count; index++) {
        cycles[index] = (double)costs[index].cycles;
        instructions[index] = (double)costs[index].instructions;
    }
    return (target_cost){statistics_of(cycles, target_has_model(build->chip) ? count : 0),
                         statistics_of(instructions, count)};
}

target_cost cost_measure(const target_spec *on, const target_build *build) {
    guest_request requests[SAMPLES];
    const size_t count = draw_samples(&on->signature, on->build->step, requests);
    if (count == 0) {
        return cost_unknown();
    }
    const bool may_loop = target_spec_may_loop(on);
    const target_cost first = may_loop ? trace_calls(build, requests, 1) : cost_unknown();
    if (may_loop && !(first.instructions.max * SAMPLES < MAX_TRACED_INSTRUCTIONS)) {
        return first;
    }
    return trace_calls(build, requests, count);
}

typedef struct cost_job {
    const specification *spec;
    bool is_wanted;
    target_cost *costs;
} cost_job;

static bool measure_target(size_t index, void *context, GError **error) {
    const cost_job *job = context;
    const target_spec *on = &job->spec->targets[index];
    job->costs[index] =
        job->is_wanted && target_spec_counts(on) ? cost_measure(on, on->build) : cost_unknown();
    (void)error;
    return true;
}

target_cost *costs_measure(const specification *spec, bool is_wanted) {
    cost_job job = {spec, is_wanted, g_new(target_cost, spec->count)};
    process_for_each(spec->count, measure_target, &job, NULL);
    return job.costs;
}
