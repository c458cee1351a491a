#include "workload.h"

#include "fuzz/oracle/random.h"
#include "fuzz/oracle/reference.h"
#include "method_text.h"
#include "results/support/lookup.h"

#include "results/model/document.h"

#include <inttypes.h>
#include <math.h>

/* A domain that takes fewer than one input in so many gets a short row. */
#define MAX_DRAWS_PER_SAMPLE 2000

#define TEN_YEARS_S (UINT64_C(3652) * 24 * 3600)

#define PAPERS_CLOCK                                                                               \
    .interval_min = 1000000, .interval_max = 1000000, .interval_step = 1, .skew_ppm = 100
#define PAPER(power, ticks)                                                                        \
    {"paper-1e" #power, "The paper's Table I: i = 10^" #power ", D = 10^6, A within 100 ppm",      \
     .ticks_min = (ticks), .ticks_max = (ticks), PAPERS_CLOCK}
#define CONSTANT(bits, d, a)                                                                       \
    .kind = {.has_wide_ticks = (bits) == 64, .has_constant_ratio = true}, .constant_d = (d),       \
    .constant_a = (a)

const workload workload_table[] = {
    PAPER(6, 1000000),
    PAPER(7, 10000000),
    PAPER(8, 100000000),
    PAPER(9, 1000000000),
    {"rtc-32k", "A 32,768 Hz crystal within 50 ppm, synchronised every 1 to 600 s",
     .interval_min = 32768, .interval_max = 600 * 32768, .interval_step = 32768, .skew_ppm = 50},
    {"full-range", "Any i, D and A whose answer fits 32 bits", .is_full_range = true},
    {"uptime-10y", "Up to ten years of microseconds, in 64 bits; D = 10^6, A within 100 ppm",
     .kind = {.has_wide_ticks = true}, .ticks_max = TEN_YEARS_S * 1000000, PAPERS_CLOCK},
    {"us-to-32k", "Up to ten years of microseconds, in 64 bits, times a constant 32768/10^6",
     CONSTANT(64, 32768, 1000000), .ticks_max = TEN_YEARS_S * 1000000},
    {"32k-to-us", "Up to ten years at 32,768 Hz, in 64 bits, times a constant 10^6/32768",
     CONSTANT(64, 1000000, 32768), .ticks_max = TEN_YEARS_S * 32768},
    {"ms-to-32k", "Up to 36 hours of milliseconds, in 32 bits, times a constant 32768/1000",
     CONSTANT(32, 32768, 1000), .ticks_max = UINT64_C(36) * 3600 * 1000},
    {"32k-to-us-32bit", "Up to 71 minutes at 32,768 Hz, in 32 bits, times a constant 10^6/32768",
     CONSTANT(32, 1000000, 32768), .ticks_max = UINT64_C(71) * 60 * 32768},
    {"us-to-32k-32bit", "Up to 71 minutes of microseconds, in 32 bits, times a constant 32768/10^6",
     CONSTANT(32, 32768, 1000000), .ticks_max = UINT32_MAX, .is_extra = true},
    {"16m-to-ns", "Up to ten years at 16 MHz, in 64 bits, times a constant 125/2",
     CONSTANT(64, 125, 2), .ticks_max = TEN_YEARS_S * 16000000, .is_extra = true},
    {"48m-to-us", "Up to ten years at 48 MHz, in 64 bits, times a constant 1/48",
     CONSTANT(64, 1, 48), .ticks_max = TEN_YEARS_S * 48000000, .is_extra = true},
    {0},
};

const workload *workload_find(const char *name, GError **error) {
    return lookup_in_table("workload", name, workload_table, sizeof(workload), error);
}

workload workload_of_ratio(uint32_t d, uint32_t a, bool has_wide_ticks) {
    const unsigned bits = has_wide_ticks ? 64 : 32;
    const reference_uint largest_answer = ((reference_uint)1 << bits) - 1;
    const reference_uint fitting = largest_answer * a / MAX(d, a);
    const uint64_t ticks_max = (uint64_t)MIN(fitting, (reference_uint)TEN_YEARS_S * 1000000);
    g_autofree char *summary = g_strdup_printf(
        "i up to %" PRIu64 ", in %u bits, times a constant %u/%u", ticks_max, bits, d, a);
    return (workload){has_wide_ticks ? "ratio64" : "ratio32", g_intern_string(summary),
                      CONSTANT(bits, d, a), .ticks_max = ticks_max};
}

workload_range workload_d_range(const workload *load) {
    if (load->is_full_range) {
        return (workload_range){0, UINT32_MAX};
    }
    return load->kind.has_constant_ratio ? (workload_range){load->constant_d, load->constant_d}
                                         : (workload_range){load->interval_min, load->interval_max};
}

workload_range workload_a_range(const workload *load, uint32_t d) {
    if (load->is_full_range) {
        return (workload_range){1, UINT32_MAX};
    }
    if (load->kind.has_constant_ratio) {
        return (workload_range){load->constant_a, load->constant_a};
    }
    /* In integers, since 0.3 as a double falls short of 3 ticks in 10^7. */
    const uint64_t parts_per_trillion = (uint64_t)llround(load->skew_ppm * 1e6);
    const uint64_t skew_ticks = (uint64_t)((reference_uint)d * parts_per_trillion / 1000000000000);
    return (workload_range){d > skew_ticks ? d - skew_ticks : 1,
                            MIN(d + skew_ticks - (skew_ticks > 0), UINT32_MAX)};
}

workload_range workload_i_range(const workload *load, uint32_t d, uint32_t a) {
    const uint64_t largest_answer = load->kind.has_wide_ticks ? UINT64_MAX : UINT32_MAX;
    const uint64_t fitting = (uint64_t)((reference_uint)largest_answer * a / MAX(d, a));
    if (load->is_full_range) {
        return (workload_range){0, fitting};
    }
    const uint64_t most = load->ticks_max || load->kind.has_constant_ratio ? load->ticks_max : a;
    return (workload_range){load->ticks_min, MIN(most, fitting)};
}

static bool is_within(uint64_t value, workload_range range) {
    return value >= range.least && value <= range.most;
}

static uint32_t d_step(const workload *load) {
    return MAX(load->interval_step, 1);
}

bool workload_contains(const workload *load, workload_input input) {
    const workload_range d_range = workload_d_range(load);
    return is_within(input.d, d_range) && (input.d - d_range.least) % d_step(load) == 0 &&
           is_within(input.a, workload_a_range(load, input.d)) &&
           is_within(input.i, workload_i_range(load, input.d, input.a));
}

GArray *workload_list_inputs(const workload *load, size_t limit) {
    g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(workload_input));
    const workload_range d_range = workload_d_range(load);
    size_t ratios = 0;
    for (uint64_t d = d_range.least; d <= d_range.most; d += d_step(load)) {
        const workload_range a_range = workload_a_range(load, (uint32_t)d);
        for (uint64_t a = a_range.least; a <= a_range.most; a++) {
            const workload_range i_range = workload_i_range(load, (uint32_t)d, (uint32_t)a);
            for (uint64_t i = i_range.least; i <= i_range.most && inputs->len <= limit; i++) {
                const workload_input input = {i, (uint32_t)d, (uint32_t)a};
                g_array_append_val(inputs, input);
            }
            if (inputs->len > limit || ++ratios > limit) {
                return NULL;
            }
        }
    }
    return g_steal_pointer(&inputs);
}

static uint64_t draw_ticks(uint64_t *random_state, uint64_t least, uint64_t most) {
    return most <= UINT32_MAX ? random_between(random_state, (uint32_t)least, (uint32_t)most)
                              : least + random_next(random_state) % (most - least + 1);
}

/* Uniform words would nearly all be 32 bits long, so half are cut to a random length. */
static uint32_t any_operand(uint64_t *random_state) {
    const uint64_t bits = random_next(random_state);
    return (uint32_t)(bits >> 32) >> (bits & 32 ? 0 : bits & 31);
}

workload_input workload_next(const workload *load, uint64_t *random_state) {
    workload_input input;
    if (load->is_full_range) {
        input.i = any_operand(random_state);
        input.d = any_operand(random_state);
        input.a = any_operand(random_state);
        return input;
    }
    if (load->kind.has_constant_ratio) {
        return (workload_input){draw_ticks(random_state, load->ticks_min, load->ticks_max),
                                load->constant_d, load->constant_a};
    }
    const uint32_t steps = (load->interval_max - load->interval_min) / load->interval_step;
    input.d = load->interval_min + load->interval_step * random_between(random_state, 0, steps);
    const workload_range a_range = workload_a_range(load, input.d);
    input.a = random_between(random_state, (uint32_t)a_range.least, (uint32_t)a_range.most);
    input.i =
        draw_ticks(random_state, load->ticks_min, load->ticks_max ? load->ticks_max : input.a);
    return input;
}

workload_inputs *workload_draw(const workload *load, uint64_t seed, const method *method,
                               skew_rounding rounding, size_t count) {
    workload_inputs *inputs = g_malloc0(sizeof *inputs + count * sizeof *inputs->requests);
    for (size_t tries = count * MAX_DRAWS_PER_SAMPLE; tries > 0 && inputs->count < count; tries--) {
        const workload_input input = workload_next(load, &seed);
        if (!method_supports(method_of_library(load->kind), input.i, input.d, input.a, SKEW_CEIL)) {
            continue;
        }
        if (method_supports(method, input.i, input.d, input.a, rounding)) {
            inputs->requests[inputs->count++] =
                (guest_request){METHOD_OP_SCALE, rounding, {input.i, input.d, input.a}};
        } else {
            inputs->unsupported++;
        }
    }
    return inputs;
}

json_t *workload_describe(const workload *load) {
    const bool has_fixed_ticks = load->ticks_max && load->ticks_min == load->ticks_max;
    json_t *entry = json_pack(
        "{ss so ss ss}", "summary", load->summary, "ticks",
        has_fixed_ticks ? json_integer((json_int_t)load->ticks_min) : json_null(), "library",
        method_of_library(load->kind)->name, "baseline", method_baseline(load->kind)->name);
    method_describe_kind(load->kind, entry);
    if (load->ticks_max) {
        json_object_set_new(
            entry, "tick_range",
            json_pack("[II]", (json_int_t)load->ticks_min, (json_int_t)load->ticks_max));
    }
    if (load->kind.has_constant_ratio) {
        json_object_set_new(
            entry, "ratio",
            json_pack("[II]", (json_int_t)load->constant_d, (json_int_t)load->constant_a));
    } else if (!load->is_full_range) {
        json_object_set_new(
            entry, "interval",
            json_pack("[II]", (json_int_t)load->interval_min, (json_int_t)load->interval_max));
        json_object_set_new(entry, "ppm", document_figure(load->skew_ppm));
    }
    return entry;
}
