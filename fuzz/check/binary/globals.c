/* Finds the variables on which an answer depends, by changing them and calling the function. */
#include "answers.h"

#include "fuzz/check/guest/operations.h"
#include "fuzz/oracle/random.h"

#include <string.h>

#define PROBE_CALLS 4
#define MAX_SMALL_CHANGE 4

typedef struct experiment {
    const guest *program;
    const GArray *candidates; /* variable */
    bool starts_flipped;      /* Every candidate is changed first, as many are 0 until start-up. */
    uint64_t small_change;    /* If not 0, these bits are flipped, as a mode is a small number. */
} experiment;

typedef struct observation {
    uint64_t answers[2][PROBE_CALLS]; /* The same calls, made twice. */
    uint64_t has_crashed;
} observation;

/* Each variable gets a change of its own, so that two cannot cancel in a ratio. */
static void add_flips(const experiment *trial, unsigned from, unsigned to, GArray *requests) {
    for (unsigned index = from; index < to; index++) {
        const variable *global = &g_array_index(trial->candidates, variable, index);
        uint64_t random = index + 1;
        const uint64_t bits = trial->small_change ? trial->small_change
                                                  : (random_next(&random) & 0x3F3F3F) | 0x400001;
        const guest_request flip = {CHECK_OP_FLIP,
                                    MAX(global->type.bits / 8u, 1u),
                                    {global->address, global->type.bits == 1 ? 1 : bits}};
        g_array_append_val(requests, flip);
    }
}

/* Calls the function in a new process, with the candidates from `from` up to `to` changed. */
static observation observe(const experiment *trial, unsigned from, unsigned to) {
    static const uint64_t operands[PROBE_CALLS] = {100, 3001, 1000003, 2000000011};
    g_autoptr(GArray) requests = g_array_new(FALSE, FALSE, sizeof(guest_request));
    add_flips(trial, 0, trial->starts_flipped ? trial->candidates->len : 0, requests);
    add_flips(trial, from, to, requests);
    const unsigned first_call = requests->len;
    for (unsigned call = 0; call < 2 * PROBE_CALLS; call++) {
        guest_request request = {CHECK_OP_CALL, 0, {operands[call % PROBE_CALLS]}};
        for (unsigned input = 1; input < GUEST_MAX_OPERANDS; input++) {
            request.operands[input] = operands[(call + input) % PROBE_CALLS];
        }
        g_array_append_val(requests, request);
    }
    g_autofree guest_reply *replies = g_new(guest_reply, requests->len);
    observation seen = {.has_crashed = !guest_run(trial->program, (guest_request *)requests->data,
                                                  replies, requests->len, NULL, NULL)};
    for (unsigned call = 0; !seen.has_crashed && call < 2 * PROBE_CALLS; call++) {
        seen.answers[call / PROBE_CALLS][call % PROBE_CALLS] = replies[first_call + call].value;
    }
    return seen;
}

static bool holds(const GArray *variables, const variable *global) {
    bool is_held = false;
    for (unsigned index = 0; index < variables->len; index++) {
        is_held |= g_array_index(variables, variable, index).address == global->address;
    }
    return is_held;
}

/* Halves each group that makes a difference. A change that only causes a crash does not count:
 * without debug information, the variable may be a pointer. */
static void search_groups(const experiment *trial, const observation *unchanged, GArray *found) {
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(unsigned[2]));
    g_array_append_vals(groups, (unsigned[2]){0, trial->candidates->len}, 1);
    for (unsigned next = 0; next < groups->len && found->len <= GUEST_MAX_OPERANDS; next++) {
        const unsigned from = ((unsigned *)groups->data)[2 * next],
                       to = ((unsigned *)groups->data)[2 * next + 1], middle = (from + to) / 2;
        const observation seen = observe(trial, from, to);
        const variable *global = &g_array_index(trial->candidates, variable, from);
        if (memcmp(&seen, unchanged, sizeof seen) == 0) {
            continue;
        }
        if (to - from > 1) {
            g_array_append_vals(groups, (unsigned[4]){from, middle, middle, to}, 2);
        } else if (!seen.has_crashed && !holds(found, global)) {
            g_array_append_vals(found, global, 1);
        }
    }
}

static bool is_writable(const elf_image *image, uint32_t address) {
    for (unsigned index = 0; index < image->segments->len; index++) {
        const elf_segment *segment = &g_array_index(image->segments, elf_segment, index);
        if (address - segment->address < segment->bytes) {
            return segment->writable;
        }
    }
    return false;
}

GArray *answers_globals(const guest *program, const GArray *globals) {
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(variable));
    for (unsigned index = 0; index < globals->len; index++) {
        const variable *global = &g_array_index(globals, variable, index);
        g_array_append_vals(candidates, global,
                            !global->is_const && is_writable(program->image, global->address));
    }
    GArray *found = g_array_new(FALSE, FALSE, sizeof(variable));
    for (int starts_flipped = false; candidates->len && starts_flipped <= true; starts_flipped++) {
        experiment trial = {program, candidates, .starts_flipped = starts_flipped};
        const observation unchanged = observe(&trial, 0, 0);
        if (memcmp(unchanged.answers[0], unchanged.answers[1], sizeof unchanged.answers[0]) != 0) {
            break;
        }
        for (; trial.small_change <= (starts_flipped ? 0 : MAX_SMALL_CHANGE);
             trial.small_change++) {
            search_groups(&trial, &unchanged, found);
        }
    }
    return found;
}
