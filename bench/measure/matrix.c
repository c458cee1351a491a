/* A measurement's way, from the top:
 *   plan    find each target's tools, and make a job of each method on it   (here)
 *   build   the method as a program for the target                          (row.c)
 *   run     each workload's inputs, traced; then natively on this host      (row.c, host_timing.c)
 *   search  for the dearest input, where that is asked for                  (worst.c)
 *   judge   the answers, and whether the run as a whole passes              (judge.c)
 *   record  everything as a results document                                (record.c) */
#include "matrix.h"

#include "bench/clock/clock_bench.h"
#include "host_timing.h"
#include "judge.h"
#include "results/support/process.h"
#include "results/support/progress.h"
#include "row.h"
#include "worst.h"

/* One build of a method for one target. A constant ratio needs a build for each workload. */
typedef struct matrix_job {
    const matrix_plan *plan;
    method method;
    row_subject subject;
    GPtrArray *workloads;
    unsigned place_in_target; /* Among the jobs of its target. */
    bool may_not_build;       /* A user's file need not suit a chip that they did not name. */
    GPtrArray *rows;          /* measurement, one for each workload that was run. */
    GPtrArray *inputs;        /* workload_inputs, for each of those. */
} matrix_job;

void matrix_plan_clear(matrix_plan *plan) {
    g_clear_pointer(&plan->targets, g_ptr_array_unref);
    g_clear_pointer(&plan->methods, g_ptr_array_unref);
    g_clear_pointer(&plan->workloads, g_ptr_array_unref);
    g_clear_pointer(&plan->builds, g_array_unref);
}

void matrix_result_clear(matrix_result *result) {
    g_clear_pointer(&result->rows, g_ptr_array_unref);
    g_clear_pointer(&result->toolchains, g_ptr_array_unref);
    g_clear_pointer(&result->emulators, g_ptr_array_unref);
    g_clear_error(&result->unjudged);
}

static void job_free(void *data) {
    matrix_job *job = data;
    g_ptr_array_unref(job->workloads);
    g_clear_pointer(&job->rows, g_ptr_array_unref);
    g_ptr_array_unref(job->inputs);
    g_free(job);
}

/* A skip names its build only where the plan has several. method_name may be NULL. */
static identity skip_identity(const matrix_plan *plan, const target *target,
                              const char *method_name, const build_options *build) {
    identity name = {.target = target->name, .method = method_name};
    if (plan->builds->len > 1) {
        name.compiler = build->compiler;
        name.opt = build->optimisation;
    }
    return name;
}

static bool add_toolchain(const matrix_plan *plan, const target *target, const build_options *build,
                          matrix_result *result, GError **error) {
    g_autoptr(GError) lack = NULL;
    g_autofree char *emulator = guest_describe_emulator(target, &lack);
    toolchain *tools = emulator ? toolchain_new(target, build, &lack) : NULL;
    if (tools) {
        g_ptr_array_add(result->toolchains, tools);
        g_ptr_array_add(result->emulators, g_steal_pointer(&emulator));
    } else if (!plan->targets_named && error_is(lack, ERROR_MISSING_TOOL)) {
        measurements_add_skip(result->rows, skip_identity(plan, target, NULL, build),
                              lack->message);
    } else {
        g_propagate_prefixed_error(error, g_steal_pointer(&lack), "%s: ", target->name);
        return false;
    }
    return true;
}

static bool find_tools(const matrix_plan *plan, matrix_result *result, GError **error) {
    const unsigned builds = plan->builds->len;
    bool found = true;
    for (unsigned index = 0; found && index < plan->targets->len * builds; index++) {
        found = add_toolchain(plan, plan->targets->pdata[index / builds],
                              &g_array_index(plan->builds, build_options, index % builds), result,
                              error);
    }
    return found;
}

static matrix_job *job_new(const matrix_plan *plan, const toolchain *tools, const method *chosen,
                           const workload *load) {
    const skew_rounding rounding = method_rounding(chosen, plan->rounding);
    matrix_job *job = g_new(matrix_job, 1);
    *job = (matrix_job){
        .plan = plan,
        .method = method_with_constants(chosen, load->constant_d, load->constant_a, rounding),
        .subject = {tools, &job->method, rounding, plan->keeps_samples || plan->searches_worst},
        .workloads = g_ptr_array_new(),
        .may_not_build =
            method_is_users(chosen) && !plan->targets_named && !target_is_native(tools->chip),
        .rows = measurements_new(),
        .inputs = g_ptr_array_new_with_free_func(g_free)};
    job->method.constant_max_ticks = load->ticks_max;
    return job;
}

/* Adds one target's jobs, in the order that their rows are reported. */
static void plan_jobs(const matrix_plan *plan, const toolchain *tools, GPtrArray *jobs) {
    const unsigned first = jobs->len;
    for (unsigned method_index = 0; method_index < plan->methods->len; method_index++) {
        const method *chosen = plan->methods->pdata[method_index];
        matrix_job *job = NULL;
        for (unsigned index = 0; index < plan->workloads->len; index++) {
            workload *load = plan->workloads->pdata[index];
            if (!method_kinds_match(chosen->kind, load->kind)) {
                continue;
            }
            if (!job || load->kind.has_constant_ratio) {
                job = job_new(plan, tools, chosen, load);
                job->place_in_target = jobs->len - first;
                g_ptr_array_add(jobs, job);
            }
            g_ptr_array_add(job->workloads, load);
        }
    }
}

static void mark_unsupported(matrix_job *job, const char *reason) {
    for (unsigned index = 0; index < job->workloads->len; index++) {
        const workload *load = job->workloads->pdata[index];
        measurement *row = row_new(&job->subject, load->name);
        measurement_set_outcome(row, OUTCOME_UNSUPPORTED, reason);
        g_ptr_array_add(job->rows, row);
    }
}

static bool run_workloads(matrix_job *job, const row_program *program, GError **error) {
    const matrix_plan *plan = job->plan;
    for (unsigned index = 0; index < job->workloads->len; index++) {
        const workload *load = job->workloads->pdata[index];
        g_ptr_array_add(job->inputs, workload_draw(load, plan->seed, &job->method,
                                                   job->subject.rounding, plan->samples));
        g_ptr_array_add(job->rows, row_new(&job->subject, load->name));
    }
    bool succeeded = rows_measure(program, job->inputs, job->rows, error);
    for (unsigned index = 0; succeeded && plan->searches_worst && index < job->rows->len; index++) {
        succeeded = worst_search(program, job->workloads->pdata[index], plan->seed,
                                 job->rows->pdata[index], error);
    }
    return succeeded;
}

static bool build_and_run(size_t turn, void *context, GError **error) {
    matrix_job *job = ((GPtrArray *)context)->pdata[turn];
    const target *target = job->subject.tools->chip;
    const toolchain *tools = job->subject.tools;
    const identity identity = skip_identity(
        job->plan, target, job->method.name,
        &(build_options){.compiler = tools->compiler, .optimisation = tools->optimisation});
    const char *lack = method_unsupported_reason(&job->method, target);
    g_auto(row_program) program = {0};
    bool succeeded = true;
    if (lack) {
        mark_unsupported(job, lack);
    } else if (row_build(&job->subject, &program, error)) {
        succeeded = run_workloads(job, &program, error);
    } else if (job->may_not_build && error_is(*error, ERROR_TOOL_FAILED)) {
        measurements_add_skip(job->rows, identity, (*error)->message);
        g_clear_error(error);
    } else {
        succeeded = false;
    }
    g_prefix_error(error, "%s on %s: ", identity.method, identity.target);
    progress_step();
    return succeeded;
}

/* Methods that loop go first: they are the slowest, and at the end would leave the other cores
 * idle. Targets take turns, so that two threads seldom wait for the same object file. */
static int compare_turns(const void *left_entry, const void *right_entry) {
    const matrix_job *left = *(matrix_job *const *)left_entry;
    const matrix_job *right = *(matrix_job *const *)right_entry;
    return left->method.iterates != right->method.iterates
               ? right->method.iterates - left->method.iterates
               : (int)right->place_in_target - (int)left->place_in_target;
}

static bool run_jobs(const GPtrArray *jobs, GError **error) {
    g_autoptr(GPtrArray) queue = g_ptr_array_new();
    g_ptr_array_extend(queue, (GPtrArray *)jobs, NULL, NULL);
    g_ptr_array_sort(queue, compare_turns);
    progress_begin("Building and measuring", queue->len);
    return process_for_each(queue->len, build_and_run, queue, error);
}

/* Code that crashed or hung once is not run again. */
static bool is_safe_to_time(const matrix_job *job) {
    for (unsigned index = 0; index < job->rows->len; index++) {
        if (((const measurement *)job->rows->pdata[index])->outcome == OUTCOME_CRASHED) {
            return false;
        }
    }
    return job->inputs->len > 0;
}

/* Runs alone, after the parallel part, so that nothing of ours competes for the processor. */
static bool time_on_host(const GPtrArray *jobs, GError **error) {
    g_autoptr(GPtrArray) native = g_ptr_array_new();
    for (unsigned index = 0; index < jobs->len; index++) {
        matrix_job *job = jobs->pdata[index];
        if (target_is_native(job->subject.tools->chip) && is_safe_to_time(job)) {
            g_ptr_array_add(native, job);
        }
    }
    const unsigned turns = HOST_TIMING_ROUNDS * native->len;
    if (turns > 0) {
        progress_begin("Timing on this host", turns);
    }
    for (unsigned turn = 0; turn < turns; turn++) {
        const matrix_job *job = native->pdata[turn % native->len];
        if (is_safe_to_time(job) && !host_time_rows(&job->subject, job->inputs, job->rows, error)) {
            return false;
        }
        progress_step();
    }
    return true;
}

typedef struct clock_jobs {
    const GPtrArray *toolchains;
    uint64_t seed;
    GPtrArray **rows; /* For each toolchain. */
} clock_jobs;

static bool measure_one_clock(size_t index, void *context, GError **error) {
    const clock_jobs *jobs = context;
    jobs->rows[index] = measurements_new();
    return clock_bench_target(jobs->toolchains->pdata[index], jobs->seed, jobs->rows[index], error);
}

static bool measure_clock(const matrix_plan *plan, matrix_result *result, GError **error) {
    const unsigned count = plan->measures_clock ? result->toolchains->len : 0;
    g_autofree GPtrArray **rows = g_new0(GPtrArray *, count);
    const bool measured = process_for_each(
        count, measure_one_clock, &(clock_jobs){result->toolchains, plan->seed, rows}, error);
    for (unsigned index = 0; index < count && rows[index]; index++) {
        g_ptr_array_extend_and_steal(result->rows, rows[index]);
    }
    return measured;
}

bool matrix_measure(const matrix_plan *plan, matrix_result *result, GError **error) {
    *result = (matrix_result){g_ptr_array_new_with_free_func((GDestroyNotify)toolchain_free),
                              g_ptr_array_new_with_free_func(g_free), measurements_new(), 0, NULL};
    if (!find_tools(plan, result, error)) {
        return false;
    }
    g_autoptr(GPtrArray) jobs = g_ptr_array_new_with_free_func(job_free);
    for (unsigned index = 0; index < result->toolchains->len; index++) {
        plan_jobs(plan, result->toolchains->pdata[index], jobs);
    }
    if (!run_jobs(jobs, error) || !time_on_host(jobs, error)) {
        return false;
    }
    for (unsigned index = 0; index < jobs->len; index++) {
        matrix_job *job = jobs->pdata[index];
        result->findings += judge_report_findings(job->rows);
        g_ptr_array_extend_and_steal(result->rows, g_steal_pointer(&job->rows));
    }
    for (unsigned index = 0; index < plan->workloads->len; index++) {
        judge_break_even(result->rows, plan->workloads->pdata[index]);
    }
    judge_coverage(result->rows, plan->methods, plan->methods_named, &result->unjudged);
    return measure_clock(plan, result, error);
}
