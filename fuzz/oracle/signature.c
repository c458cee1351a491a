#include "signature.h"

#include "formula_gmp.h"

#include <float.h>
#include <math.h>
#include <string.h>

__extension__ typedef unsigned __int128 wide_bits;

const char *const rounding_rule_names[ROUND_RULE_COUNT + 1] = {"floor", "nearest", "ceil", "zero"};

/* A float input takes the whole numbers that it holds exactly. */
wide type_most(value_type type) {
    if (type.is_float) {
        return (wide)1 << (type.bits == 32 ? FLT_MANT_DIG : DBL_MANT_DIG);
    }
    return ((wide)1 << (type.bits - type.is_signed)) - 1;
}

wide type_least(value_type type) {
    return type.is_signed ? -type_most(type) - !type.is_float : 0;
}

double type_real(value_type type, uint64_t bits) {
    float narrow;
    double value;
    memcpy(&narrow, &bits, sizeof narrow);
    memcpy(&value, &bits, sizeof value);
    return type.bits == 32 ? narrow : value;
}

char *wide_text(wide value, char text[WIDE_TEXT_BYTES]) {
    char *start = text + WIDE_TEXT_BYTES - 1;
    *start = '\0';
    for (wide rest = wide_magnitude(value); rest != 0 || !*start; rest /= 10) {
        *--start = (char)('0' + (int)(rest % 10));
    }
    if (value < 0) {
        *--start = '-';
    }
    return memmove(text, start, strlen(start) + 1);
}

wide fraction_rounded(fraction value, rounding_rule rounding) {
    const wide below = wide_floor_divide(value.numerator, value.denominator);
    const wide twice_rest = 2 * (value.numerator - below * value.denominator);
    switch (rounding) {
    case ROUND_NEAREST:
        return below + (value.numerator < 0 ? twice_rest > value.denominator
                                            : twice_rest >= value.denominator);
    case ROUND_CEIL:
        return below + (twice_rest != 0);
    case ROUND_ZERO:
        return below + (twice_rest != 0 && value.numerator < 0);
    default:
        return below;
    }
}

void signature_inputs_of(const signature *signature, const guest_request *request, wide *inputs) {
    for (unsigned index = 0; index < signature->input_count; index++) {
        inputs[index] = type_value(signature->inputs[index].type, request->operands[index]);
    }
}

/* False where it divides by zero. */
static bool evaluate_with_gmp(const signature *signature, const guest_request *request,
                              mpq_t value) {
    wide inputs[GUEST_MAX_OPERANDS] = {0};
    signature_inputs_of(signature, request, inputs);
    return formula_evaluate_with_gmp(&signature->formula, inputs, value);
}

/* The formula's value as an integer and a part from 0 up to 1. */
typedef struct split_value {
    wide whole; /* Beyond 2^100 it keeps its sign and its low 100 bits, and so stays too large. */
    fraction part; /* Where it does not fit, one that rounds alike. */
} split_value;

#define KEPT_BITS 100
#define PART_BITS 60

static split_value split_with_gmp(const mpq_t value) {
    mpz_t whole, rest, low;
    mpz_inits(whole, rest, low, NULL);
    mpz_fdiv_qr(whole, rest, mpq_numref(value), mpq_denref(value));
    mpz_tdiv_r_2exp(low, whole, KEPT_BITS);
    split_value split = {0, {0, (wide)1 << (PART_BITS + 1)}};
    mpz_export(&split.whole, NULL, 1, sizeof split.whole, 0, 0, low);
    split.whole |= (wide)(mpz_cmp(low, whole) != 0) << KEPT_BITS;
    split.whole *= mpz_sgn(whole);
    /* The last bit says whether anything was cut, so that a near tie is no tie. */
    mpz_mul_2exp(rest, rest, PART_BITS);
    mpz_fdiv_qr(low, rest, rest, mpq_denref(value));
    split.part.numerator = 2 * (wide)mpz_get_ui(low) + (mpz_size(rest) != 0);
    mpz_clears(whole, rest, low, NULL);
    return split;
}

static bool evaluate(const signature *signature, const guest_request *request, split_value *split) {
    wide inputs[GUEST_MAX_OPERANDS] = {0};
    fraction values[FORMULA_MAX_STEPS];
    signature_inputs_of(signature, request, inputs);
    const formula_status status = formula_evaluate(&signature->formula, inputs, values);
    if (status == FORMULA_DEFINED) {
        const fraction value = values[signature->formula.length - 1];
        split->whole = wide_floor_divide(value.numerator, value.denominator);
        split->part =
            (fraction){value.numerator - split->whole * value.denominator, value.denominator};
    }
    if (status != FORMULA_TOO_WIDE) {
        return status == FORMULA_DEFINED;
    }
    mpq_t value;
    mpq_init(value);
    const bool is_defined = evaluate_with_gmp(signature, request, value);
    *split = split_with_gmp(value);
    mpq_clear(value);
    return is_defined;
}

/* Rounds the part as the fraction of a number with the same sign. */
static wide rounded(const split_value *split, rounding_rule rounding) {
    const bool is_negative = split->whole < 0;
    const fraction part = {split->part.numerator - is_negative * split->part.denominator,
                           split->part.denominator};
    return split->whole + is_negative + fraction_rounded(part, rounding);
}

static wide wrapped(wide value, value_type type) {
    const wide least = type_least(type);
    return (wide)((wide_bits)(value - least) & (((wide_bits)1 << type.bits) - 1)) + least;
}

bool signature_accepts(const signature *signature, const guest_request *request) {
    for (unsigned index = 0; index < signature->input_count; index++) {
        const signature_input *input = &signature->inputs[index];
        const wide value = type_value(input->type, request->operands[index]);
        if (value < input->least || value > input->most) {
            return false;
        }
    }
    split_value split;
    if (!evaluate(signature, request, &split)) {
        return false;
    }
    if (signature->result.is_float) {
        return wide_magnitude(split.whole) < (wide)1 << KEPT_BITS;
    }
    const wide answer = rounded(&split, signature->rounding);
    return signature->wraps || signature->must_fit || answer == wrapped(answer, signature->result);
}

wide signature_expected(const signature *signature, const guest_request *request) {
    split_value split = {0, {0, 1}};
    evaluate(signature, request, &split);
    const wide answer = rounded(&split, signature->rounding);
    return signature->wraps ? wrapped(answer, signature->result) : answer;
}

double signature_expected_real(const signature *signature, const guest_request *request) {
    split_value split = {0, {0, 1}};
    evaluate(signature, request, &split);
    const bool is_negative = split.whole < 0;
    const wide rest = split.part.numerator - is_negative * split.part.denominator;
    return (double)((long double)(split.whole + is_negative) +
                    (long double)rest / (long double)split.part.denominator);
}

static bool real_is_right(const signature *signature, const guest_request *request, double got) {
    if (!isfinite(got)) {
        return false;
    }
    mpq_t exact, distance, allowed;
    mpq_inits(exact, distance, allowed, NULL);
    evaluate_with_gmp(signature, request, exact);
    mpq_set_d(distance, got);
    mpq_sub(distance, distance, exact);
    mpq_abs(distance, distance);
    if (signature->has_tolerance) {
        fraction_to_gmp(allowed, signature->tolerance);
    } else {
        const double step = signature->result.bits == 32 ? FLT_EPSILON : DBL_EPSILON;
        mpq_set_d(allowed, SIGNATURE_FLOAT_STEPS * step * fabs(mpq_get_d(exact)));
    }
    const bool is_right = mpq_cmp(distance, allowed) <= 0;
    mpq_clears(exact, distance, allowed, NULL);
    return is_right;
}

static bool is_within(fraction distance, fraction tolerance) {
    mpq_t left, right;
    mpq_inits(left, right, NULL);
    fraction_to_gmp(left, distance);
    fraction_to_gmp(right, tolerance);
    const bool holds = mpq_cmp(left, right) <= 0;
    mpq_clears(left, right, NULL);
    return holds;
}

bool signature_is_right(const signature *signature, const guest_request *request, uint64_t result) {
    if (signature->result.is_float) {
        return real_is_right(signature, request, type_real(signature->result, result));
    }
    split_value split = {0, {0, 1}};
    evaluate(signature, request, &split);
    const wide answer = rounded(&split, signature->rounding);
    wide excess = type_value(signature->result, result) - answer;
    if (signature->wraps) {
        excess = wrapped(excess, (value_type){signature->result.bits, .is_signed = true});
    }
    const fraction part = split.part;
    const bool is_negative_tie = split.whole < 0 && 2 * part.numerator == part.denominator;
    if (excess == 0 || (signature->rounding == ROUND_NEAREST && is_negative_tie && excess == 1)) {
        return true;
    }
    const wide above_whole = answer + excess - split.whole;
    fraction from_exact;
    return signature->has_tolerance &&
           (is_within((fraction){wide_magnitude(excess), 1}, signature->tolerance) ||
            (fraction_combine(FORMULA_SUBTRACT, (fraction){above_whole, 1}, part, &from_exact) ==
                 FORMULA_DEFINED &&
             is_within((fraction){wide_magnitude(from_exact.numerator), from_exact.denominator},
                       signature->tolerance)));
}
