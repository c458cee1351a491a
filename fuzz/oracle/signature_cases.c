#include "signature_cases.h"

#include "random.h"

#define CASES_IN_A_FAMILY 16

/* One choice of the other inputs, along which one input varies. */
typedef struct family {
    const signature *signature;
    uint64_t random;
    wide inputs[GUEST_MAX_OPERANDS];
    unsigned axis;
    bool is_line;
    fraction slope; /* 1 where the formula is no line. */
    wide reach;     /* Beyond this size of the input, the answer does not fit. */
    /* What code might multiply the input by: constants, other inputs and the formula's steps. */
    wide factors[2 * FORMULA_MAX_STEPS + 2];
    unsigned factor_count;
} family;

static uint64_t below(family *family, uint64_t count) {
    return random_next(&family->random) % count;
}

static wide nudge(family *family) {
    return (wide)below(family, 5) - 2;
}

/* Every length is as likely as any other. */
static wide any_length_up_to(family *family, wide most) {
    const unsigned bits = most > 0 ? 64 - (unsigned)__builtin_clzll((uint64_t)most) : 1;
    return (wide)(random_next(&family->random) >> (63 - below(family, bits))) % (most + 1);
}

static wide into_range(family *family, wide value, const signature_input *input) {
    if (value >= input->least && value <= input->most) {
        return value;
    }
    const wide offset = below(family, 2) ? 0 : any_length_up_to(family, input->most - input->least);
    return below(family, 2) ? input->least + offset : input->most - offset;
}

static wide with_any_sign(family *family, wide size, const signature_input *input) {
    return input->least < 0 && (input->most <= 0 || below(family, 2)) ? -size : size;
}

static wide edge_value(family *family, const signature_input *input) {
    static const uint32_t usual[] = {1,        10,       100,       1000,      1024,
                                     32768,    1000000,  8000000,   16000000,  19200000,
                                     48000000, 72000000, 168000000, 1000000000};
    const formula *formula = &family->signature->formula;
    const formula_step *step = &formula->steps[below(family, formula->length)];
    const wide span = input->most - input->least;
    wide size = any_length_up_to(family, input->most > -input->least ? input->most : -input->least);
    switch (below(family, 8)) {
    case 0:
        return below(family, 2) ? input->most : input->least;
    case 1:
        return input->least + (wide)random_next(&family->random) % (span + 1);
    case 2:
        size = ((wide)1 << below(family, input->type.bits + 1u)) + nudge(family);
        break;
    case 3:
        size = usual[below(family, sizeof usual / sizeof *usual)] +
               (below(family, 2) ? 0 : nudge(family));
        break;
    case 4:
        size = step->operation == FORMULA_NUMBER ? step->number.numerator + nudge(family) : size;
        break;
    default:
        break;
    }
    return into_range(family, with_any_sign(family, size, input), input);
}

static void add_factor(family *family, wide factor) {
    factor = wide_magnitude(factor);
    if (factor > 1 && factor <= UINT64_MAX) {
        family->factors[family->factor_count++] = factor;
    }
}

static void study_formula(family *family) {
    const signature *signature = family->signature;
    const signature_input *input = &signature->inputs[family->axis];
    fraction offset, values[FORMULA_MAX_STEPS], limit;
    family->reach = input->most > -input->least ? input->most : -input->least;
    family->factors[0] = 1;
    family->factor_count = 1;
    family->is_line = formula_as_line(&signature->formula, family->inputs, signature->input_count,
                                      family->axis, &family->slope, &offset);
    if (!family->is_line || family->slope.numerator == 0) {
        family->slope = (fraction){1, 1};
    } else if (!signature->wraps && !signature->must_fit && !signature->result.is_float &&
               fraction_combine(FORMULA_DIVIDE, (fraction){type_most(signature->result) + 1, 1},
                                family->slope, &limit) == FORMULA_DEFINED) {
        const wide fitting = wide_magnitude(limit.numerator) / limit.denominator;
        family->reach = offset.numerator == 0 && fitting < family->reach ? fitting : family->reach;
    }
    add_factor(family, family->slope.numerator);
    family->inputs[family->axis] = 1;
    if (formula_evaluate(&signature->formula, family->inputs, values) == FORMULA_DEFINED) {
        for (unsigned index = 0; index < signature->formula.length; index++) {
            add_factor(family, values[index].numerator);
            add_factor(family, values[index].denominator);
        }
    }
}

/* A size at which a product of the input and one or two factors reaches a power of two. */
static wide size_at_power_of_two(family *family) {
    /* The widths of the integer types, and of a float's and a double's significand. */
    static const uint8_t widths[] = {7, 8, 15, 16, 24, 31, 32, 32, 53, 63, 64, 64};
    const uint64_t bits =
        below(family, 2) ? widths[below(family, sizeof widths)] : below(family, 97);
    wide size = ((wide)1 << bits) / family->factors[below(family, family->factor_count)];
    size /= below(family, 4) ? 1 : family->factors[below(family, family->factor_count)];
    return size + nudge(family);
}

static wide hard_size(family *family) {
    const wide divisor = family->slope.denominator;
    const wide most =
        any_length_up_to(family, family->reach) | (below(family, 2) ? family->reach : 0);
    switch (below(family, 8)) {
    case 0:
        return family->reach - (wide)below(family, 4);
    case 1:
        return most / divisor * divisor + nudge(family);
    case 2:
    case 3: /* A product on or next to a multiple of the divisor, or a tie. */
        return divisor > UINT64_MAX
                   ? most
                   : hard_ticks_on_boundary(
                         &family->random,
                         (uint64_t)(wide_magnitude(family->slope.numerator) % divisor),
                         (uint64_t)divisor,
                         (uint64_t)(most < family->reach ? most : family->reach));
    case 4:
    case 5:
        return size_at_power_of_two(family);
    case 6:
        return wide_magnitude(edge_value(family, &family->signature->inputs[family->axis]));
    default:
        return (wide)random_next(&family->random) % (most + 1);
    }
}

/* Which way a step that chooses goes at this value of the input, or whether the answer fits. */
static wide side_at(family *family, unsigned index, const unsigned char *operands, wide value) {
    const signature *signature = family->signature;
    fraction values[FORMULA_MAX_STEPS], side = {0, 1};
    family->inputs[family->axis] = value;
    if (formula_evaluate(&signature->formula, family->inputs, values) == FORMULA_TOO_WIDE) {
        return -1;
    }
    const formula_operation operation = signature->formula.steps[index].operation;
    if (operation == FORMULA_REMAINDER || operation == FORMULA_MODULO) {
        return fraction_combine(FORMULA_DIVIDE, values[operands[0]], values[operands[1]], &side) ==
                       FORMULA_DEFINED
                   ? wide_floor_divide(side.numerator, side.denominator)
                   : -1;
    }
    if (operation >= FORMULA_MIN && operation <= FORMULA_EQUAL) {
        fraction_combine(FORMULA_LESS, values[operands[0]], values[operands[1]], &side);
        return side.numerator;
    }
    const wide answer = fraction_rounded(values[signature->formula.length - 1], ROUND_FLOOR);
    return (answer > type_most(signature->result)) - (answer < 0) -
           (answer < type_least(signature->result));
}

/* A value next to where a comparison, a clamp or a remainder turns, or where the answer passes zero
 * or an end of its type. It is found by bisection. */
static wide value_at_turn(family *family) {
    const formula *formula = &family->signature->formula;
    const signature_input *input = &family->signature->inputs[family->axis];
    unsigned char operands[FORMULA_MAX_STEPS][3];
    formula_find_operands(formula, operands);
    unsigned index = (unsigned)below(family, formula->length);
    while (index + 1 < formula->length && (formula->steps[index].operation < FORMULA_REMAINDER ||
                                           formula->steps[index].operation > FORMULA_EQUAL)) {
        index++;
    }
    wide near = edge_value(family, input), far = below(family, 2) ? input->most : input->least;
    const wide side = side_at(family, index, operands[index], near);
    if (side == side_at(family, index, operands[index], far)) {
        return near;
    }
    while (wide_magnitude(far - near) > 1) {
        const wide middle = near + (far - near) / 2;
        if (side_at(family, index, operands[index], middle) == side) {
            near = middle;
        } else {
            far = middle;
        }
    }
    return into_range(family, near + nudge(family), input);
}

static wide hard_value(family *family) {
    const signature_input *input = &family->signature->inputs[family->axis];
    if (below(family, family->is_line ? 64 : 8) == 0) {
        return value_at_turn(family);
    }
    wide size = hard_size(family);
    size = size >= 0 && size <= family->reach + 1 ? size : any_length_up_to(family, family->reach);
    return into_range(family, with_any_sign(family, size, input), input);
}

static size_t add_case(const family *family, wide value, guest_request *request) {
    *request = (guest_request){0};
    for (unsigned index = 0; index < family->signature->input_count; index++) {
        request->operands[index] =
            (uint64_t)(index == family->axis ? value : family->inputs[index]);
    }
    return signature_accepts(family->signature, request);
}

/* Steps of one size pile up a dropped remainder. Steps of every size find the rest. */
static size_t add_sequence(family *family, wide last, guest_request *requests) {
    const signature_input *input = &family->signature->inputs[0];
    const size_t length = 2 + (size_t)any_length_up_to(family, SIGNATURE_MAX_CASES - 2);
    const uint64_t style = below(family, 3);
    const wide steady_step = 1 + any_length_up_to(family, family->reach);
    wide value = input->least > 0 ? input->least : 0;
    size_t count = 0;
    while (count < length && value <= input->most && add_case(family, value, &requests[count])) {
        count++;
        const wide jump = count == 1 && last > value ? last : hard_value(family);
        value =
            style == 0 && jump > value
                ? jump
                : value + (style == 1 ? steady_step : 1 + any_length_up_to(family, steady_step));
    }
    requests[0].option = SIGNATURE_FRESH_START;
    return count;
}

size_t signature_cases(const signature *signature, const hard_input *input,
                       guest_request requests[SIGNATURE_MAX_CASES]) {
    family family = {signature, .random = hard_input_hash(input)};
    const bool is_literal = hard_input_is_literal(input);
    const uint64_t literals[] = {input->i, input->d, input->a};
    for (unsigned index = 0; index < signature->input_count; index++) {
        const signature_input *each = &signature->inputs[index];
        const bool is_given = is_literal && index < 3;
        const unsigned unused_bits = each->type.is_float ? 0 : 64u - each->type.bits;
        family.inputs[index] =
            is_given
                ? into_range(&family,
                             type_value(each->type, literals[index] << unused_bits) >> unused_bits,
                             each)
                : edge_value(&family, each);
    }
    family.axis =
        is_literal || signature->is_rising || below(&family, 4)
            ? 0
            : (unsigned)below(&family, signature->input_count ? signature->input_count : 1);
    const wide first = family.inputs[family.axis];
    study_formula(&family);
    if (signature->is_rising) {
        return add_sequence(&family, first, requests);
    }
    size_t count = add_case(&family, first, requests);
    for (unsigned tried = 1; tried < CASES_IN_A_FAMILY; tried++) {
        count += add_case(&family, hard_value(&family), &requests[count]);
    }
    return count;
}
