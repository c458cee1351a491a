#include "worst_inputs.h"

#include "fuzz/oracle/hard_case.h"
#include "fuzz/oracle/random.h"
#include "fuzz/oracle/reference.h"

#define BOUNDARY_TRIES 8

static unsigned pick(worst_source *source, unsigned choices) {
    return random_between(&source->random, 0, choices - 1);
}

/* Flips a bit, sets or clears a run of bits, or adds or takes a little. */
static uint64_t change_bits(worst_source *source, uint64_t value, unsigned bits) {
    const unsigned place = pick(source, bits);
    const uint64_t run = ((UINT64_C(2) << pick(source, 16)) - 1) << place;
    const uint64_t all = UINT64_MAX >> (64 - bits);
    switch (pick(source, 8)) {
    case 0:
        return (value | run) & all;
    case 1:
        return value & ~run;
    case 2:
        return (value ^ (random_next(&source->random) & run)) & all;
    case 3:
        return value + pick(source, 9) - 4;
    default:
        return value ^ UINT64_C(1) << place;
    }
}

static uint64_t change_within(worst_source *source, uint64_t value, workload_range range) {
    if (range.least >= range.most) {
        return range.least;
    }
    if (pick(source, 16) == 0) {
        return pick(source, 4) ? range.most : range.least;
    }
    return change_bits(source, value, g_bit_storage(range.least ^ range.most));
}

static workload_range i_range_of(const worst_source *source, workload_input input) {
    return workload_i_range(source->load, input.d, input.a);
}

/* After the ratio has changed, the old i may lie past the new end. */
static workload_input keep_ticks_in_range(const worst_source *source, workload_input input) {
    if (input.a != 0) {
        input.i = MIN(input.i, i_range_of(source, input).most);
    }
    return input;
}

/* Makes i * D land on or next to a multiple of A, or half way, by a new i or else a new D. */
static workload_input move_to_boundary(worst_source *source, workload_input input) {
    const workload *load = source->load;
    const workload_range d_range = workload_d_range(load);
    for (unsigned tries = 0; tries < BOUNDARY_TRIES && input.a != 0; tries++) {
        workload_input moved = input;
        const workload_range i_range = i_range_of(source, input);
        if (i_range.least < i_range.most && (d_range.least == d_range.most || tries % 2 == 0)) {
            moved.i = hard_ticks_on_boundary(&source->random, input.d, input.a, i_range.most);
        } else if (d_range.least < d_range.most) {
            moved.d =
                (uint32_t)hard_ticks_on_boundary(&source->random, input.i, input.a, d_range.most);
        }
        if (workload_contains(load, moved)) {
            return moved;
        }
        input = workload_next(load, &source->random);
    }
    return input;
}

/* A method that multiplies by D/A in fixed point pays by the bits of that, and not by those of D or
 * A. This changes those bits, and takes the last convergent whose terms fit 32 bits. */
static workload_input change_quotient(worst_source *source, workload_input input) {
    uint64_t whole = input.d / input.a;
    uint64_t fraction = (uint64_t)(((reference_uint)(input.d % input.a) << 64) / input.a);
    if (pick(source, 4) == 0) {
        whole = (uint32_t)change_bits(source, whole, MIN(g_bit_storage(whole) + 1, 32));
    } else {
        fraction = change_bits(source, fraction, 64);
    }
    reference_uint larger = (reference_uint)1 << 64, smaller = fraction;
    reference_uint d = whole, a = 1, earlier_d = 1, earlier_a = 0;
    while (smaller != 0) {
        const reference_uint term = larger / smaller, rest = larger % smaller;
        const reference_uint next_d = term * d + earlier_d, next_a = term * a + earlier_a;
        if (next_d > UINT32_MAX || next_a > UINT32_MAX) {
            break;
        }
        earlier_d = d;
        earlier_a = a;
        d = next_d;
        a = next_a;
        larger = smaller;
        smaller = rest;
    }
    return (workload_input){input.i, (uint32_t)d, (uint32_t)a};
}

static workload_input change_ratio(worst_source *source, workload_input input) {
    const workload *load = source->load;
    const unsigned way = pick(source, load->is_full_range ? 8 : 4);
    if (way == 0) {
        const workload_input other = workload_next(load, &source->random);
        input.d = other.d;
        input.a = other.a;
    } else if (way == 1) {
        const uint32_t d = (uint32_t)change_within(source, input.d, workload_d_range(load));
        /* A clock's A has to follow its D. */
        input.a += load->is_full_range ? 0 : d - input.d;
        input.d = d;
    } else if (way < 4) {
        input.a = (uint32_t)change_within(source, input.a, workload_a_range(load, input.d));
    } else {
        input = change_quotient(source, input);
    }
    return keep_ticks_in_range(source, input);
}

workload_input worst_changed_input(worst_source *source, workload_input parent) {
    workload_input input = parent;
    do {
        if (!source->load->kind.has_constant_ratio && pick(source, 2)) {
            input = change_ratio(source, input);
        } else {
            input.i = change_within(source, input.i, i_range_of(source, input));
        }
    } while (input.a != 0 && pick(source, 3) == 0);
    /* A change takes an input off its boundary, and so off the slow path that it may have had. */
    return pick(source, 4) == 0 ? move_to_boundary(source, input) : input;
}

/* The fuzzers' hard cases. But for the full range, the ratio is one of the workload's own. */
static workload_input hard_case_of(worst_source *source, workload_input ordinary) {
    method_limits limits = source->limits ? *source->limits : hard_no_limits;
    if (!source->load->is_full_range) {
        const workload_range i_range = i_range_of(source, ordinary);
        if (i_range.least >= MIN(i_range.most, UINT32_MAX)) {
            return ordinary;
        }
        limits = (method_limits){(uint32_t)i_range.least,
                                 (uint32_t)MIN(i_range.most, UINT32_MAX),
                                 ordinary.d,
                                 ordinary.d,
                                 ordinary.a,
                                 ordinary.a,
                                 UINT32_MAX};
    }
    const hard_input bytes = hard_input_fresh(random_next(&source->random), 0);
    const hard_family family = hard_family_build(&bytes, source->rounding, &limits, true);
    return (workload_input){family.ticks[pick(source, HARD_FAMILY_TICKS)], family.d, family.a};
}

workload_input worst_new_input(worst_source *source) {
    const workload_input ordinary = workload_next(source->load, &source->random);
    switch (pick(source, 4)) {
    case 0:
        return ordinary;
    case 1:
        return move_to_boundary(source, ordinary);
    default:
        return hard_case_of(source, ordinary);
    }
}
