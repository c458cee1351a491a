#include "row.h"

#include "cross/trace/tracer.h"
#include "judge.h"

#include <math.h>

/* Starting an emulator costs more than most rows do, so all rows share one run. */
typedef struct shared_run {
    GArray *parts;                 /* run_part */
    GArray *requests;              /* guest_request, row after row. */
    guest_reply *replies, *counts; /* From the measured build, and from the counting one. */
    call_sample *samples;          /* For each request. */
    double *setup_cycles;
    size_t answered;
    size_t traced_calls;
    unsigned profiled_parts;
} shared_run;

/* One row's share of the requests. */
typedef struct run_part {
    measurement *row;
    size_t first, count;
    GArray *function_costs;
} run_part;

bool row_build(const row_subject *subject, row_program *program, GError **error) {
    const method_build build = method_build_for(subject->rounding);
    program->subject = subject;
    program->measured = method_guest_build(subject->tools, subject->method, build, error);
    if (!program->measured) {
        return false;
    }
    return method_counting_guest_build(subject->tools, subject->method, &program->counting,
                                       error) &&
           method_flash_bytes(subject->tools, subject->method, build, &program->flash_bytes, error);
}

void row_program_clear(row_program *program) {
    g_clear_pointer(&program->measured, guest_free);
    g_clear_pointer(&program->counting, guest_free);
}

measurement *row_new(const row_subject *subject, const char *workload_name) {
    const toolchain *tools = subject->tools;
    measurement *row =
        measurement_new(SECTION_ROWS, (identity){.target = tools->chip->name,
                                                 .method = subject->method->name,
                                                 .workload = workload_name,
                                                 .compiler = tools->compiler,
                                                 .opt = tools->optimisation,
                                                 .round = method_rounding_name(subject->rounding)});
    row->cycle_source = target_is_native(tools->chip) ? "tsc" : "model";
    measurement_set(row, METRIC_SAMPLES, 0);
    measurement_set(row, METRIC_WRONG, 0);
    measurement_set(row, METRIC_BROKEN, 0);
    row->samples = subject->keeps_samples ? g_array_new(FALSE, FALSE, sizeof(call_sample)) : NULL;
    return row;
}

static void run_part_clear(void *data) {
    g_clear_pointer(&((run_part *)data)->function_costs, g_array_unref);
}

static void shared_run_clear(shared_run *run) {
    g_array_unref(run->parts);
    g_array_unref(run->requests);
    g_free(run->replies);
    g_free(run->counts);
    g_free(run->samples);
    g_free(run->setup_cycles);
}

/* Of the rows that have no other outcome yet. */
static shared_run shared_run_of(const GPtrArray *inputs, const GPtrArray *rows) {
    shared_run run = {.parts = g_array_new(FALSE, FALSE, sizeof(run_part)),
                      .requests = g_array_new(FALSE, FALSE, sizeof(guest_request))};
    g_array_set_clear_func(run.parts, run_part_clear);
    for (unsigned index = 0; index < rows->len; index++) {
        const workload_inputs *drawn = inputs->pdata[index];
        const run_part part = {rows->pdata[index], run.requests->len, drawn->count, NULL};
        if (part.row->outcome == OUTCOME_MEASURED) {
            g_array_append_val(run.parts, part);
            g_array_append_vals(run.requests, drawn->requests, (unsigned)drawn->count);
            g_array_index(run.requests, guest_request, part.first).operation |= METHOD_OP_PAINT;
            g_array_index(run.requests, guest_request, run.requests->len - 1).operation |=
                METHOD_OP_SCAN;
        }
    }
    run.replies = g_new0(guest_reply, run.requests->len);
    run.counts = g_new0(guest_reply, run.requests->len);
    run.samples = g_new0(call_sample, run.requests->len);
    run.setup_cycles = g_new0(double, run.requests->len);
    return run;
}

static void end_profile(tracer *trace, shared_run *run) {
    g_array_index(run->parts, run_part, run->profiled_parts++).function_costs =
        tracer_function_costs(trace);
    tracer_clear_sites(trace);
}

static void end_profile_between_rows(tracer *trace, void *context) {
    shared_run *run = context;
    const unsigned next = run->profiled_parts + 1;
    if (next < run->parts->len &&
        run->traced_calls == g_array_index(run->parts, run_part, next).first) {
        end_profile(trace, run);
    }
    run->traced_calls++;
}

static tracer *run_traced(const row_program *program, shared_run *run, GError **error) {
    const method *method = program->subject->method;
    const char *functions[] = {
        [WATCHED_APPLY] = method->apply_symbol, [WATCHED_PREPARE] = method->prepare_symbol, NULL};
    const guest *measured = program->measured;
    g_autoptr(tracer) trace = tracer_new(measured->chip, measured->image, functions, error);
    if (!trace) {
        return NULL;
    }
    trace->before_call = end_profile_between_rows;
    trace->context = run;
    guest_batch batch = {(const guest_request *)run->requests->data, run->replies,
                         .count = run->requests->len};
    const bool ran = guest_run_traced(measured, trace, &batch, error);
    run->answered = batch.answered;
    if (!ran) {
        return NULL;
    }
    if (run->traced_calls != batch.count) {
        return null_with(error, ERROR_TOOL_FAILED, "%zu of %zu calls were traced",
                         run->traced_calls, batch.count);
    }
    end_profile(trace, run);
    return g_steal_pointer(&trace);
}

/* Gives each request its answer, its costs and its iterations. */
static void collect_samples(const row_program *program, const tracer *trace, shared_run *run) {
    const bool has_cycles = target_has_model(program->measured->chip);
    /* A user's file that counts nothing may still have a loop. */
    const bool knows_iterations = program->counting || !method_is_users(program->subject->method);
    size_t traced = 0, index = 0;
    const call_cost *costs = tracer_calls(trace, &traced);
    for (const call_cost *cost = costs; cost < costs + traced && index < run->requests->len;
         cost++) {
        if (cost->function == WATCHED_PREPARE) {
            run->setup_cycles[index] = (double)cost->cycles;
            continue;
        }
        const uint64_t *operands = g_array_index(run->requests, guest_request, index).operands;
        run->samples[index] =
            (call_sample){operands[0],
                          operands[1],
                          operands[2],
                          run->replies[index].value,
                          .cycles = has_cycles ? (double)cost->cycles : NAN,
                          .instructions = (double)cost->instructions,
                          .iterations = knows_iterations ? (double)run->counts[index].value : NAN};
        index++;
    }
}

/* Of one double in call_sample, named by its offset. */
static statistics statistics_at(const call_sample *samples, size_t count, size_t offset) {
    g_autofree double *values = g_new(double, count);
    for (size_t index = 0; index < count; index++) {
        values[index] = G_STRUCT_MEMBER(double, &samples[index], offset);
    }
    return statistics_of(values, count > 0 && isnan(values[0]) ? 0 : count);
}

static GArray *profile_of(const run_part *part, bool has_cycles) {
    GArray *profile = g_array_new(FALSE, FALSE, sizeof(profile_entry));
    const double calls = (double)part->count;
    for (unsigned index = 0; index < part->function_costs->len; index++) {
        const function_cost *cost = &g_array_index(part->function_costs, function_cost, index);
        const profile_entry entry = {g_intern_string(cost->name),
                                     has_cycles ? (double)cost->cycles / calls : NAN,
                                     (double)cost->instructions / calls};
        g_array_append_val(profile, entry);
    }
    return profile;
}

static void add_costs(const shared_run *run, const run_part *part) {
    measurement *row = part->row;
    const call_sample *samples = run->samples + part->first;
    const size_t count = part->count;
    const bool has_cycles = !measurement_is_host_timed(row);
    row->figures[METRIC_CYCLES] = statistics_at(samples, count, offsetof(call_sample, cycles));
    row->figures[METRIC_INSTRUCTIONS] =
        statistics_at(samples, count, offsetof(call_sample, instructions));
    row->figures[METRIC_ITERATIONS] =
        statistics_at(samples, count, offsetof(call_sample, iterations));
    row->profile = profile_of(part, has_cycles);
    if (has_cycles) {
        measurement_set(row, METRIC_SETUP_CYCLES,
                        statistics_median(run->setup_cycles + part->first, count));
    }
    if (row->samples) {
        g_array_append_vals(row->samples, samples, (unsigned)count);
    }
}

static bool measure(const row_program *program, shared_run *run, GError **error) {
    const method *method = program->subject->method;
    const guest_request *requests = (const guest_request *)run->requests->data;
    g_autoptr(tracer) trace = run_traced(program, run, error);
    if (!trace || (program->counting && !guest_run(program->counting, requests, run->counts,
                                                   run->requests->len, &run->answered, error))) {
        return false;
    }
    collect_samples(program, trace, run);
    for (unsigned index = 0; index < run->parts->len; index++) {
        const run_part *part = &g_array_index(run->parts, run_part, index);
        const guest_reply *replies = run->replies + part->first;
        judge_answers(method, requests + part->first, replies, part->count, part->row);
        add_costs(run, part);
        if (replies[part->count - 1].detail != METHOD_STACK_UNKNOWN) {
            measurement_set(part->row, METRIC_STACK_BYTES, replies[part->count - 1].detail);
        }
    }
    return true;
}

static void record_fault(const shared_run *run, const GError *fault) {
    const size_t at_fault = MIN(run->answered, run->requests->len - 1);
    for (unsigned index = 0; index < run->parts->len; index++) {
        const run_part *part = &g_array_index(run->parts, run_part, index);
        if (part->first <= at_fault && at_fault < part->first + part->count) {
            judge_crash(&g_array_index(run->requests, guest_request, at_fault), fault, part->row);
        } else if (part->first > at_fault && error_is(fault, ERROR_GUEST_HUNG)) {
            /* Every hang costs a whole timeout, and one is enough to fail the run. */
            measurement_set_outcome(part->row, OUTCOME_SKIPPED, "it hung on an earlier workload");
        }
    }
}

bool rows_measure(const row_program *program, const GPtrArray *inputs, const GPtrArray *rows,
                  GError **error) {
    for (unsigned index = 0; index < rows->len; index++) {
        const workload_inputs *drawn = inputs->pdata[index];
        measurement *row = rows->pdata[index];
        measurement_set(row, METRIC_UNSUPPORTED, (double)drawn->unsupported);
        measurement_set(row, METRIC_FLASH_BYTES, (double)program->flash_bytes);
        if (drawn->count == 0) {
            judge_no_inputs(program->subject->method, drawn->unsupported, row);
        }
    }
    /* A fault takes its row out, and the others run again. */
    while (true) {
        shared_run run = shared_run_of(inputs, rows);
        g_autoptr(GError) fault = NULL;
        const bool is_measured = run.parts->len == 0 || measure(program, &run, &fault);
        const bool is_guest_fault = !is_measured && error_is_guest_fault(fault);
        if (is_guest_fault) {
            record_fault(&run, fault);
        } else if (!is_measured) {
            g_propagate_error(error, g_steal_pointer(&fault));
        }
        shared_run_clear(&run);
        if (!is_guest_fault) {
            return is_measured;
        }
    }
}
