#include "library_calls.h"

#include "random.h"
#include "reference.h"

/* Calls that cost much or teach little are made for one input in so many. */
#define AVX512_RARITY 8
#define CONSTANT_RARITY 8
#define BAD_ARGUMENT_RARITY 16

/* The types of a call. d and a have 32 bits, except for skew_muldiv(). */
typedef struct library_call {
    const char *name;
    unsigned tick_bits, answer_bits;
    bool is_signed;
} library_call;

static const library_call calls[] = {
    [LIBRARY_OP_SCALE32] = {"skew_ratio_scale32()", 32, 32, false},
    [LIBRARY_OP_SCALE] = {"skew_ratio_scale()", 32, 64, false},
    [LIBRARY_OP_DELTA] = {"skew_ratio_scale_delta()", 32, 64, true},
    [LIBRARY_OP_BATCH] = {"skew_ratio_scale32_batch()", 32, 32, false},
    [LIBRARY_OP_MULDIV] = {"skew_muldiv()", 64, 64, false},
    [LIBRARY_OP_SCALE64] = {"skew_ratio64_scale()", 64, 64, false},
    [LIBRARY_OP_DELTA64] = {"skew_ratio64_scale_delta()", 64, 64, true},
    [LIBRARY_OP_PERIOD] = {"the sum of i calls of skew_period_next()", 32, 64, false},
    [LIBRARY_OP_CONSTANT] = {"skew_ratio_scale() with SKEW_RATIO()", 32, 64, false},
    [LIBRARY_OP_CONSTANT64] = {"skew_ratio64_scale() with SKEW_RATIO64()", 64, 64, false},
    [LIBRARY_OP_CONVERT32] = {"SKEW_CONVERT32()", 32, 32, false},
    [LIBRARY_OP_CONVERT64] = {"SKEW_CONVERT64()", 64, 64, false},
    [LIBRARY_OP_AT_BOUND] = {"SKEW_CONVERT64_UPTO() with i as its bound", 64, 64, false},
    [LIBRARY_OP_BELOW_BOUND] = {"SKEW_CONVERT64_UPTO() with i + A as its bound", 64, 64, false},
    [LIBRARY_OP_CONVERT_DELTA] = {"SKEW_CONVERT64_DELTA()", 64, 64, true},
    [HOST_OP_AVX2] = {"the batch call's AVX2 kernel", 32, 32, false},
    [HOST_OP_AVX512] = {"the batch call's AVX-512 kernel", 32, 32, false},
    [HOST_OP_LONG_BATCH] = {"a batch of over 16 MiB", 32, 32, false}};

typedef struct request_list {
    guest_request *requests;
    size_t count;
} request_list;

static void add(request_list *list, uint32_t operation, uint32_t rounding, uint64_t i, uint64_t d,
                uint64_t a) {
    const guest_request request = {operation, rounding, {i, d, a}};
    if (library_accepts(&request)) {
        list->requests[list->count++] = request;
    }
}

static void add_portable_copies(request_list *list) {
    for (size_t index = 0, count = list->count; index < count; index++) {
        list->requests[list->count] = list->requests[index];
        list->requests[list->count++].operation |= HOST_OP_PORTABLE;
    }
}

static uint64_t as_delta(uint32_t bits) {
    return (uint64_t)(int64_t)(int32_t)bits;
}

/* Adding multiples of A keeps a product on its boundary. The last such count in range is the
 * hardest, since a reciprocal's error grows with it. */
static uint64_t widen(uint64_t *random, const hard_family *family, uint64_t most) {
    const uint64_t ticks = family->ticks[random_next(random) % HARD_FAMILY_TICKS];
    const uint64_t choice = random_next(random), repeats = (most - ticks) / family->a;
    if (choice % 8 == 0) {
        return (ticks << 32 | family->ticks[choice / 8 % HARD_FAMILY_TICKS]) & most;
    }
    const uint64_t fewer = (random_next(random) % repeats) >> (choice / 8 % 48);
    return ticks + family->a * (choice % 2 ? repeats : fewer);
}

/* A bound of any size, or one next to where SKEW_CONVERT64_UPTO changes its form. */
static uint64_t hard_bound(uint64_t *random, const hard_family *family) {
    const uint64_t choice = random_next(random), step = choice / 8 % 3 - 1;
    const uint32_t common = method_common_factor(family->d, family->a);
    const uint32_t numerator = family->d / common, a = family->a / common;
    const uint32_t excess = a > 1 ? a - (uint32_t)(((reference_uint)numerator << 64) % a) : 1;
    if (choice % 8 == 3 && excess > 1) {
        /* Where 64 fraction bits stop being enough, or up to twice as far. */
        return UINT64_MAX / excess + (choice & 32 ? step : random_next(random) / excess);
    }
    if (choice % 8 == 0 && numerator > 1) {
        return UINT64_MAX / numerator + step;
    }
    if (choice % 8 == 1) {
        return (UINT64_MAX >> choice / 32 % 40) + step;
    }
    return random_next(random) >> choice / 32 % (choice % 8 == 2 ? 64 : 32);
}

/* The bound itself, and the counts below it whose products lie on or next to a whole number. */
static void add_bounded_calls(request_list *list, const hard_family *family, skew_rounding rounding,
                              uint64_t *random) {
    const uint32_t d = family->d, a = family->a;
    const uint64_t bound = hard_bound(random, family);
    add(list, LIBRARY_OP_AT_BOUND, rounding, bound, d, a);
    for (uint32_t operation = LIBRARY_OP_AT_BOUND; operation <= LIBRARY_OP_BELOW_BOUND;
         operation++) {
        const uint64_t rest = family->ticks[random_next(random) % HARD_FAMILY_TICKS] % a;
        add(list, operation, rounding, rest > bound ? rest : bound - (bound - rest) % a, d, a);
    }
}

/* `given` is the input's own tick count, which is how a saved finding comes back. */
static void add_wide_calls(request_list *list, const hard_family *family, skew_rounding rounding,
                           const uint64_t *given, uint64_t random) {
    const uint32_t d = family->d, a = family->a;
    if (given) {
        for (uint32_t operation = LIBRARY_OP_SCALE64; operation < LIBRARY_OP_COUNT; operation++) {
            add(list, operation, rounding, *given, d, a);
        }
    }
    for (int repeat = 0; repeat < 3; repeat++) {
        add(list, LIBRARY_OP_SCALE64, rounding, widen(&random, family, UINT64_MAX), d, a);
    }
    for (int repeat = 0; repeat < 2; repeat++) {
        const uint32_t ticks = family->ticks[random_next(&random) % HARD_FAMILY_TICKS];
        add(list, LIBRARY_OP_CONVERT32, rounding, ticks, d, a);
        add(list, LIBRARY_OP_CONVERT64, rounding, widen(&random, family, UINT64_MAX), d, a);
    }
    const uint64_t magnitude = widen(&random, family, INT64_MAX);
    add(list, LIBRARY_OP_DELTA64, rounding, random_next(&random) % 4 ? ~magnitude + 1 : magnitude,
        d, a);
    add(list, LIBRARY_OP_PERIOD, rounding, random_between(&random, 1, LIBRARY_MAX_PERIODS), d, a);
    if (random_next(&random) % CONSTANT_RARITY == 0) {
        add(list, LIBRARY_OP_CONSTANT, rounding, family->ticks[HARD_FAMILY_TICKS - 1], d, a);
        add(list, LIBRARY_OP_CONSTANT64, rounding, widen(&random, family, UINT64_MAX), d, a);
    }
    add_bounded_calls(list, family, rounding, &random);
    add(list, LIBRARY_OP_CONVERT_DELTA, rounding,
        random_next(&random) % 4 ? ~magnitude + 1 : magnitude, d, a);
}

static void add_hard_calls(request_list *list, const hard_input *input, skew_rounding rounding,
                           bool on_host) {
    uint64_t random = ~hard_input_hash(input);
    const hard_family family = hard_family_build(input, rounding, &hard_no_limits, false);
    const uint32_t d = family.d, a = family.a;
    for (size_t index = 0; index < HARD_FAMILY_TICKS; index++) {
        add(list, LIBRARY_OP_SCALE, rounding, family.ticks[index], d, a);
    }
    uint32_t ticks = family.ticks[0];
    for (int repeat = 0; repeat < 2; repeat++) {
        add(list, LIBRARY_OP_SCALE32, rounding, ticks, d, a);
        add(list, LIBRARY_OP_DELTA, rounding, as_delta(ticks), d, a);
        add(list, LIBRARY_OP_DELTA, rounding, as_delta(0 - ticks), d, a);
        ticks = family.ticks[random_next(&random) % HARD_FAMILY_TICKS];
    }
    const bool literal = input->shape == HARD_SHAPE_LITERAL;
    const uint32_t batch_ticks = literal ? family.ticks[0] : ticks;
    add(list, LIBRARY_OP_BATCH, rounding, batch_ticks, d, a);
    add(list, LIBRARY_OP_MULDIV, rounding, ticks, d, a);

    uint64_t wide[3] = {input->i, input->d, input->a};
    if (!literal) {
        hard_wide_build(&random, wide);
    }
    add(list, LIBRARY_OP_MULDIV, rounding, wide[0], wide[1], wide[2]);
    if (random_next(&random) % BAD_ARGUMENT_RARITY == 0) {
        const uint32_t unknown_rounding = random_between(&random, SKEW_CEIL + 1, SKEW_CEIL + 3);
        add(list, LIBRARY_OP_SCALE, rounding, ticks, d, 0);
        add(list, LIBRARY_OP_SCALE, unknown_rounding, ticks, d, a);
        add(list, LIBRARY_OP_MULDIV, rounding, wide[0], wide[1], 0);
        add(list, LIBRARY_OP_MULDIV, unknown_rounding, wide[0], wide[1], wide[2]);
        add(list, LIBRARY_OP_SCALE64, rounding, ticks, d, 0);
        add(list, LIBRARY_OP_SCALE64, unknown_rounding, ticks, d, a);
        add(list, LIBRARY_OP_PERIOD, rounding, 1, d, 0);
        add(list, LIBRARY_OP_PERIOD, unknown_rounding, 1, d, a);
    }
    /* On a generator of its own, so that stored inputs still stand for the calls above. */
    add_wide_calls(list, &family, rounding, literal ? &input->i : NULL, hard_input_hash(input) + 1);
    if (on_host) {
        add_portable_copies(list);
        add(list, HOST_OP_AVX2, rounding, batch_ticks, d, a);
        if (random_next(&random) % AVX512_RARITY == 0) {
            add(list, HOST_OP_AVX512, rounding, batch_ticks, d, a);
        }
    }
}

size_t library_requests(const hard_input *input, skew_rounding rounding, bool on_host,
                        guest_request requests[LIBRARY_MAX_REQUESTS]) {
    request_list list = {requests, 0};
    add_hard_calls(&list, input, rounding, on_host);
    return list.count;
}

size_t library_requests_for(const uint64_t operands[3], skew_rounding rounding, bool on_host,
                            guest_request requests[LIBRARY_MAX_REQUESTS]) {
    request_list list = {requests, 0};
    const uint64_t i = operands[0], d = operands[1], a = operands[2];
    for (uint32_t operation = LIBRARY_OP_SCALE32; operation < LIBRARY_OP_COUNT; operation++) {
        add(&list, operation, rounding, i, d, a);
    }
    add(&list, LIBRARY_OP_DELTA, rounding, 0 - i, d, a);
    add(&list, LIBRARY_OP_DELTA64, rounding, 0 - i, d, a);
    add(&list, LIBRARY_OP_CONVERT_DELTA, rounding, 0 - i, d, a);
    add(&list, LIBRARY_OP_SCALE, SKEW_CEIL + 1, i, d, a);
    add(&list, LIBRARY_OP_SCALE64, SKEW_CEIL + 1, i, d, a);
    add(&list, LIBRARY_OP_PERIOD, SKEW_CEIL + 1, i, d, a);
    add(&list, LIBRARY_OP_MULDIV, SKEW_CEIL + 1, i, d, a);
    if (on_host) {
        add_portable_copies(&list);
        for (uint32_t operation = HOST_OP_AVX2; operation <= HOST_OP_LONG_BATCH; operation++) {
            add(&list, operation, rounding, i, d, a);
        }
    }
    return list.count;
}

static uint32_t function_of(uint32_t operation) {
    return operation & ~(uint32_t)HOST_OP_PORTABLE;
}

bool library_accepts(const guest_request *request) {
    const uint64_t i = request->operands[0], d = request->operands[1], a = request->operands[2];
    const uint32_t function = function_of(request->operation);
    const uint64_t narrowed = calls[function].is_signed ? as_delta((uint32_t)i) : (uint32_t)i;
    const bool i_fits = function == LIBRARY_OP_PERIOD
                            ? i <= LIBRARY_MAX_PERIODS
                            : calls[function].tick_bits == 64 || i == narrowed;
    /* With two bad arguments, either status would be right. */
    return (a != 0 || request->option <= SKEW_CEIL) &&
           (function == LIBRARY_OP_MULDIV || (i_fits && (d | a) <= UINT32_MAX));
}

guest_reply library_exact_reply(const guest_request *request) {
    const uint64_t i = request->operands[0], d = request->operands[1], a = request->operands[2];
    if (a == 0 || request->option > SKEW_CEIL) {
        return (guest_reply){.status = a == 0 ? SKEW_ZERO_DIVISOR : SKEW_BAD_ARGUMENT};
    }
    const skew_rounding rounding = (skew_rounding)request->option;
    const uint32_t function = function_of(request->operation);
    if (calls[function].is_signed && (int64_t)i < 0) {
        const skew_rounding mirrored = (skew_rounding)(SKEW_CEIL - rounding);
        return (guest_reply){.value = 0 - (uint64_t)reference_scale(0 - i, d, a, mirrored)};
    }
    const reference_uint answer = reference_scale(i, d, a, rounding);
    if (function == LIBRARY_OP_MULDIV && answer > UINT64_MAX) {
        return (guest_reply){.status = SKEW_OVERFLOW};
    }
    return (guest_reply){.value = calls[function].answer_bits == 64 ? (uint64_t)answer
                                                                    : (uint32_t)answer};
}

const char *library_call_name(uint32_t operation) {
    return calls[function_of(operation)].name;
}

bool library_call_is_signed(uint32_t operation) {
    return calls[function_of(operation)].is_signed;
}
