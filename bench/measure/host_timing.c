#include "host_timing.h"

#include "bench/host/shim.h"
#include "results/support/process.h"
#include "results/support/statistics.h"

#include <dlfcn.h>
#include <math.h>
#include <x86intrin.h>

#define ROUND_SECONDS 0.002
#define COUNTER_PASSES 3
#define HANG_SECONDS 3
/* Each reading spans about this many counts, so that reading the counter hardly shows. */
#define COUNTER_SPAN 8000

/* The signatures that apply can have. */
typedef enum call_form {
    FORM_PREPARED32,
    FORM_PREPARED64,
    FORM_CONSTANT32,
    FORM_CONSTANT64,
    FORM_UNPREPARED
} call_form;

typedef struct timed_code {
    call_form form;
    void (*prepare)(void *state, uint32_t d, uint32_t a, skew_rounding rounding); /* Or NULL. */
    union {
        void *address;
        uint32_t (*prepared32)(const void *state, uint32_t i);
        uint64_t (*prepared64)(const void *state, uint64_t i);
        uint32_t (*constant32)(uint32_t i);
        uint64_t (*constant64)(uint64_t i);
        uint32_t (*unprepared)(uint32_t i, uint32_t d, uint32_t a);
    } apply;
} timed_code;

/* Its size is no power of two, so the states spread over the cache's sets. */
typedef struct timed_input {
    uint64_t i;
    uint32_t d, a;
    skew_rounding rounding;
    method_state state;
} timed_input;

typedef struct timed_row {
    timed_code code;
    timed_input *inputs;
    size_t count;
} timed_row;

/* Zero, but the processor must wait for value to learn that. Chained through this, calls cannot
 * overlap: each is timed from its input to its answer, as on a microcontroller. */
static inline uint32_t zero_after(uint32_t value) {
    __asm__("and $0, %0" : "+r"(value) : : "cc");
    return value;
}

static inline uint32_t apply_after(timed_code code, const timed_input *input, uint32_t previous) {
    const uint64_t i = input->i + zero_after(previous);
    if (G_LIKELY(code.form == FORM_PREPARED32)) {
        return code.apply.prepared32(&input->state, (uint32_t)i);
    }
    switch (code.form) {
    case FORM_PREPARED64:
        return (uint32_t)code.apply.prepared64(&input->state, i);
    case FORM_CONSTANT32:
        return code.apply.constant32((uint32_t)i);
    case FORM_CONSTANT64:
        return (uint32_t)code.apply.constant64(i);
    default:
        return code.apply.unprepared((uint32_t)i, input->d, input->a);
    }
}

static void apply_to_all(const void *context) {
    const timed_row row = *(const timed_row *)context;
    uint32_t answer = 0;
    for (const timed_input *input = row.inputs; input < row.inputs + row.count; input++) {
        answer = apply_after(row.code, input, answer);
    }
}

static uint64_t read_counter(void) {
    _mm_lfence();
    const uint64_t counts = __rdtsc();
    _mm_lfence();
    return counts;
}

static double counts_per_call(timed_code code, timed_input *input, bool prepares, unsigned calls) {
    const uint64_t start = read_counter();
    uint32_t answer = 0;
    for (unsigned left = calls; left > 0; left--) {
        if (prepares) {
            code.prepare(&input->state, input->d, input->a, input->rounding);
        } else {
            answer = apply_after(code, input, answer);
        }
    }
    return (double)(read_counter() - start) / calls;
}

/* The least of several passes for each input, since an interruption only adds. */
static void count_each(const timed_row *row, bool prepares, double *counts) {
    for (int pass = 0; pass <= COUNTER_PASSES; pass++) {
        for (size_t index = 0; index < row->count; index++) {
            const unsigned calls =
                pass == 0 ? 1 : 1 + (unsigned)(COUNTER_SPAN / (counts[index] + 1));
            const double now = counts_per_call(row->code, &row->inputs[index], prepares, calls);
            counts[index] = round(10 * (pass == 0 ? now : MIN(now, counts[index]))) / 10;
        }
    }
}

/* Returns whether these figures were the lower. */
static bool keep_lower(measurement *row, metric_id id, statistics figures) {
    const bool is_lower = isnan(row->figures[id].mean) || figures.mean < row->figures[id].mean;
    if (is_lower) {
        row->figures[id] = figures;
    }
    return is_lower;
}

/* One round of one row, as it is handed to the process that times it and comes back. */
typedef struct timing_round {
    timed_code code;
    const workload_inputs *drawn;
    double setup_counts, nanoseconds;
    double counts[]; /* For each input. */
} timing_round;

static void run_round(void *state) {
    timing_round *timing = state;
    const timed_code code = timing->code;
    const workload_inputs *drawn = timing->drawn;
    const size_t count = drawn->count;
    g_autofree timed_input *inputs = g_new0(timed_input, count);
    double *counts = timing->counts;
    const timed_row timed = {code, inputs, count};
    for (size_t index = 0; index < count; index++) {
        const guest_request *request = &drawn->requests[index];
        inputs[index] = (timed_input){.i = request->operands[0],
                                      .d = (uint32_t)request->operands[1],
                                      .a = (uint32_t)request->operands[2],
                                      .rounding = request->option};
    }
    if (code.prepare) {
        count_each(&timed, true, counts);
        timing->setup_counts = statistics_median(counts, count);
    }
    count_each(&timed, false, counts);

    shim_case whole = {apply_to_all, &timed, 0};
    shim_run(&whole, 1, 1, ROUND_SECONDS);
    timing->nanoseconds = round(1000 * whole.nanoseconds / (double)count) / 1000;
}

/* Timing makes far more calls than the emulator did, so code with state can still crash or hang
 * here. The limit allows each input 1 ms, and 0.1 us for each instruction of the longest call. */
static bool time_row(timed_code code, const workload_inputs *inputs, measurement *row,
                     GError **error) {
    const double input_seconds = 1e-3 + 1e-7 * row->figures[METRIC_INSTRUCTIONS].max;
    const unsigned cpu_seconds = HANG_SECONDS + (unsigned)(input_seconds * (double)inputs->count);
    const size_t counts_bytes = inputs->count * sizeof(double);
    g_autofree timing_round *timing = g_malloc0(sizeof *timing + counts_bytes);
    *timing = (timing_round){.code = code, .drawn = inputs};
    if (!process_isolate(run_round, timing, sizeof *timing + counts_bytes, cpu_seconds, error)) {
        return false;
    }
    keep_lower(row, METRIC_SETUP_CYCLES, statistics_of_one(timing->setup_counts));
    keep_lower(row, METRIC_NANOSECONDS, statistics_of_one(timing->nanoseconds));
    g_autofree double *sorted = g_memdup2(timing->counts, counts_bytes);
    if (keep_lower(row, METRIC_CYCLES, statistics_of(sorted, inputs->count)) && row->samples) {
        for (size_t index = 0; index < inputs->count; index++) {
            g_array_index(row->samples, call_sample, index).cycles = timing->counts[index];
        }
    }
    return true;
}

static void record_fault(measurement *row, const GError *fault) {
    g_autofree char *reason = g_strdup_printf("when called repeatedly to time it on %s: %s",
                                              row->name.workload, fault->message);
    measurement_set_outcome(row, OUTCOME_CRASHED, reason);
    row->is_exact = row->is_right = false;
    measurement_set(row, METRIC_SETUP_CYCLES, NAN);
    measurement_set(row, METRIC_CYCLES, NAN);
    measurement_set(row, METRIC_NANOSECONDS, NAN);
}

static call_form form_of(const method *timed) {
    if (timed->kind.has_constant_ratio) {
        return timed->kind.has_wide_ticks ? FORM_CONSTANT64 : FORM_CONSTANT32;
    }
    if (!timed->prepare_symbol) {
        return FORM_UNPREPARED;
    }
    return timed->kind.has_wide_ticks ? FORM_PREPARED64 : FORM_PREPARED32;
}

bool host_time_rows(const row_subject *subject, const GPtrArray *inputs, const GPtrArray *rows,
                    GError **error) {
    const method *timed = subject->method;
    g_autofree char *path =
        method_shared_object(subject->tools, timed, method_build_for(subject->rounding), error);
    if (!path) {
        return false;
    }
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *apply = library ? dlsym(library, timed->apply_symbol) : NULL;
    if (!apply) {
        return fail_with(error, ERROR_TOOL_FAILED, "cannot load %s: %s", timed->name, dlerror());
    }
    const timed_code code = {
        .form = form_of(timed),
        .prepare = timed->prepare_symbol ? dlsym(library, timed->prepare_symbol) : NULL,
        .apply.address = apply};
    g_autoptr(GError) fault = NULL;
    measurement *row = NULL;
    for (unsigned index = 0; !fault && index < rows->len; index++) {
        row = rows->pdata[index];
        if (row->outcome == OUTCOME_MEASURED) {
            (void)time_row(code, inputs->pdata[index], row, &fault);
        }
    }
    dlclose(library);
    if (fault && !error_is_guest_fault(fault)) {
        g_propagate_error(error, g_steal_pointer(&fault));
        return false;
    }
    if (fault) {
        record_fault(row, fault);
    }
    return true;
}
