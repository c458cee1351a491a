/* A small workload is tried whole. In a larger one, each round mixes new hard cases with changed
 * copies of the dearest inputs so far (worst_inputs.c). */
#include "worst.h"

#include "fuzz/oracle/random.h"
#include "judge.h"
#include "worst_inputs.h"

#include <math.h>

/* Work is counted in emulated instructions. This much takes a few seconds on the slowest emulator.
 */
#define WORK_LIMIT 36000000
#define WORK_AROUND_CALL 300
#define ROUNDS 40
#define MAX_KEPT_INPUTS 2048
#define MAX_TRIES_PER_CALL 20

typedef struct priced_input {
    workload_input input;
    uint64_t cycles, instructions;
} priced_input;

typedef struct worst_state {
    const row_program *program;
    measurement *row;
    GArray *dearest; /* priced_input, the dearest first. */
    uint64_t calls, work;
    uint64_t work_per_call; /* In the last round. */
} worst_state;

static int compare_prices(const void *left_entry, const void *right_entry) {
    const priced_input *left = left_entry, *right = right_entry;
    if (left->cycles != right->cycles) {
        return left->cycles > right->cycles ? -1 : 1;
    }
    return (left->instructions < right->instructions) - (left->instructions > right->instructions);
}

/* Keeps one input for each price, as equal prices mostly mean the same path. The sort is stable, so
 * it is the newest: the search then drifts across a plateau. */
static void rank_inputs(GArray *inputs) {
    g_array_sort(inputs, compare_prices);
    priced_input *entries = &g_array_index(inputs, priced_input, 0);
    unsigned kept = 0;
    for (unsigned index = 0; index < inputs->len && kept < MAX_KEPT_INPUTS; index++) {
        if (index + 1 == inputs->len || compare_prices(&entries[index], &entries[index + 1]) != 0) {
            entries[kept++] = entries[index];
        }
    }
    g_array_set_size(inputs, kept);
}

static void start_from_samples(worst_state *search) {
    const measurement *row = search->row;
    for (unsigned index = 0; index < row->samples->len; index++) {
        const call_sample *sample = &g_array_index(row->samples, call_sample, index);
        const priced_input priced = {{sample->i, (uint32_t)sample->d, (uint32_t)sample->a},
                                     isnan(sample->cycles) ? 0 : (uint64_t)sample->cycles,
                                     (uint64_t)sample->instructions};
        g_array_append_val(search->dearest, priced);
    }
    rank_inputs(search->dearest);
    /* Where set-up is unknown, fmax() takes the zero. */
    const double setup = fmax(measurement_get(row, METRIC_SETUP_CYCLES), 0);
    search->calls = row->samples->len;
    search->work_per_call =
        WORK_AROUND_CALL + (uint64_t)(row->figures[METRIC_INSTRUCTIONS].mean + setup);
}

static void add_if_supported(const row_subject *subject, workload_input input, GArray *requests) {
    if (method_supports(subject->method, input.i, input.d, input.a, subject->rounding)) {
        const guest_request request = {
            METHOD_OP_SCALE, subject->rounding, {input.i, input.d, input.a}};
        g_array_append_val(requests, request);
    }
}

static void take_results(worst_state *search, const tracer *trace, const GArray *requests,
                         const guest_reply *replies) {
    size_t traced = 0;
    unsigned index = 0;
    uint64_t work = (uint64_t)requests->len * WORK_AROUND_CALL;
    const call_cost *costs = tracer_calls(trace, &traced);
    for (const call_cost *cost = costs; cost < costs + traced && index < requests->len; cost++) {
        work += cost->instructions;
        if (cost->function == WATCHED_APPLY) {
            const guest_request *request = &g_array_index(requests, guest_request, index);
            const uint64_t *operands = request->operands;
            const priced_input priced = {
                {operands[0], (uint32_t)operands[1], (uint32_t)operands[2]},
                cost->cycles,
                cost->instructions};
            g_array_append_val(search->dearest, priced);
            judge_answer(search->program->subject->method, request, replies[index++].value,
                         search->row);
        }
    }
    rank_inputs(search->dearest);
    search->calls += index;
    search->work += work;
    search->work_per_call = work / requests->len;
}

/* A crash or a hang is the row's outcome, and no error. */
static bool run_round(worst_state *search, const GArray *requests, GError **error) {
    if (requests->len == 0) {
        return true;
    }
    const method *method = search->program->subject->method;
    const char *functions[] = {
        [WATCHED_APPLY] = method->apply_symbol, [WATCHED_PREPARE] = method->prepare_symbol, NULL};
    const guest_request *calls = &g_array_index(requests, guest_request, 0);
    g_autofree guest_reply *replies = g_new0(guest_reply, requests->len);
    g_autoptr(GError) fault = NULL;
    size_t answered = 0;
    g_autoptr(tracer) trace = guest_trace(search->program->measured, calls, replies, requests->len,
                                          functions, &answered, &fault);
    if (trace) {
        take_results(search, trace, requests, replies);
    } else if (error_is_guest_fault(fault)) {
        judge_crash(&calls[MIN(answered, requests->len - 1)], fault, search->row);
    } else {
        g_propagate_error(error, g_steal_pointer(&fault));
        return false;
    }
    return true;
}

static bool try_all(worst_state *search, const GArray *inputs, GError **error) {
    g_autoptr(GArray) requests = g_array_new(FALSE, FALSE, sizeof(guest_request));
    for (unsigned index = 0; index < inputs->len; index++) {
        add_if_supported(search->program->subject, g_array_index(inputs, workload_input, index),
                         requests);
    }
    search->calls = 0; /* The samples are among these. */
    return run_round(search, requests, error);
}

/* Ranks 0, 1 to 2, 3 to 6 and so on are equally likely: mostly the dearest, but a cheap input may
 * be on a path whose dearest input is still to be found. */
static workload_input pick_parent(const GArray *dearest, uint64_t *random) {
    const uint32_t reach = UINT32_C(1) << random_between(random, 0, g_bit_storage(dearest->len));
    const uint32_t rank = random_between(random, 0, MIN(reach, dearest->len) - 1);
    return g_array_index(dearest, priced_input, rank).input;
}

static GArray *plan_round(const worst_state *search, worst_source *source, unsigned round) {
    /* The first rounds look widely, and the later ones climb. */
    const unsigned new_percent = round < ROUNDS / 5 ? 80 : 20;
    const uint64_t wanted = MAX(WORK_LIMIT / ROUNDS / search->work_per_call, 1);
    GArray *requests = g_array_new(FALSE, FALSE, sizeof(guest_request));
    for (uint64_t tries = wanted * MAX_TRIES_PER_CALL; tries > 0 && requests->len < wanted;
         tries--) {
        const workload_input input =
            random_between(&source->random, 1, 100) <= new_percent
                ? worst_new_input(source)
                : worst_changed_input(source, pick_parent(search->dearest, &source->random));
        if (workload_contains(source->load, input)) {
            add_if_supported(search->program->subject, input, requests);
        }
    }
    return requests;
}

static bool climb(worst_state *search, const workload *load, uint64_t seed, GError **error) {
    const row_subject *subject = search->program->subject;
    worst_source source = {load, subject->method->limits, subject->rounding, seed};
    for (unsigned round = 0;
         round < ROUNDS && search->work < WORK_LIMIT && search->row->outcome == OUTCOME_MEASURED;
         round++) {
        g_autoptr(GArray) requests = plan_round(search, &source, round);
        if (!run_round(search, requests, error)) {
            return false;
        }
    }
    return true;
}

bool worst_search(const row_program *program, const workload *load, uint64_t seed, measurement *row,
                  GError **error) {
    if (row->outcome != OUTCOME_MEASURED) {
        return true;
    }
    g_autoptr(GArray) dearest = g_array_new(FALSE, FALSE, sizeof(priced_input));
    worst_state search = {.program = program, .row = row, .dearest = dearest};
    start_from_samples(&search);
    g_autoptr(GArray) all = workload_list_inputs(load, WORK_LIMIT / search.work_per_call);
    if (all ? !try_all(&search, all, error) : !climb(&search, load, seed, error)) {
        return false;
    }
    if (row->outcome == OUTCOME_MEASURED) {
        const priced_input *worst = &g_array_index(dearest, priced_input, 0);
        row->worst = (worst_call){worst->input.i,      worst->input.d, worst->input.a,
                                  worst->instructions, search.calls,   all != NULL};
        measurement_set(row, METRIC_WORST_CYCLES,
                        target_has_model(program->measured->chip) ? (double)worst->cycles : NAN);
    }
    return true;
}
