#include "intent.h"

#include "bits.h"

static ratio whole(path *path, const linear *value) {
    return (ratio){value, linear_of(path, 1)};
}

static ratio constant(path *path, fraction value) {
    return (ratio){linear_of(path, value.numerator), linear_of(path, value.denominator)};
}

static ratio negated(path *path, ratio value) {
    return (ratio){linear_negate(path, value.numerator), value.denominator};
}

static ratio product(path *path, ratio left, ratio right) {
    ratio result = {arithmetic_product(path, left.numerator, right.numerator),
                    arithmetic_product(path, left.denominator, right.denominator)};
    arithmetic_reduce(path, &result.numerator, &result.denominator);
    return result;
}

static ratio sum(path *path, ratio left, ratio right) {
    if (linear_is_same(left.denominator, right.denominator)) {
        return (ratio){linear_add(path, left.numerator, right.numerator), left.denominator};
    }
    const linear *first = arithmetic_product(path, left.numerator, right.denominator);
    const linear *second = arithmetic_product(path, right.numerator, left.denominator);
    ratio result = {linear_add(path, first, second),
                    arithmetic_product(path, left.denominator, right.denominator)};
    arithmetic_reduce(path, &result.numerator, &result.denominator);
    return result;
}

static ratio difference(path *path, ratio left, ratio right) {
    return sum(path, left, negated(path, right));
}

static bool is_less(path *path, ratio left, ratio right) {
    return path_is_negative(path, difference(path, left, right).numerator);
}

static bool is_zero(path *path, ratio value) {
    return path_is_equal(path, value.numerator, linear_of(path, 0));
}

static const linear *rounded(path *path, ratio value, rounding_rule rounding) {
    const linear *numerator = value.numerator, *denominator = value.denominator;
    if (linear_is_same(denominator, linear_of(path, 1))) {
        return numerator;
    }
    switch (rounding) {
    case ROUND_CEIL:
        return linear_plus(
            path, arithmetic_floor(path, linear_plus(path, numerator, -1), denominator), 1);
    case ROUND_ZERO:
        return arithmetic_truncate(path, numerator, denominator);
    case ROUND_NEAREST: /* A tie goes away from zero. */
        if (path_is_negative(path, numerator)) {
            return linear_negate(path, rounded(path, negated(path, value), rounding));
        }
        const linear *half = bits_shift_right(path, denominator, 1);
        return arithmetic_floor(path, linear_add(path, numerator, half), denominator);
    default:
        return arithmetic_floor(path, numerator, denominator);
    }
}

static bool divide(path *path, formula_operation operation, ratio left, ratio right,
                   ratio *result) {
    if (is_zero(path, right)) {
        return false;
    }
    ratio inverse = {right.denominator, right.numerator};
    if (path_is_negative(path, right.numerator)) {
        inverse =
            (ratio){linear_negate(path, right.denominator), linear_negate(path, right.numerator)};
    }
    *result = product(path, left, inverse);
    if (operation != FORMULA_DIVIDE) {
        const rounding_rule rounding = operation == FORMULA_MODULO ? ROUND_FLOOR : ROUND_ZERO;
        const ratio times = whole(path, rounded(path, *result, rounding));
        *result = difference(path, left, product(path, times, right));
    }
    return true;
}

static bool power_of_two(path *path, ratio exponent, ratio *result) {
    const linear *count = rounded(path, exponent, ROUND_FLOOR);
    if (path_is_negative(path, count) ||
        path_is_less(path, linear_of(path, FORMULA_MAX_SHIFT), count) ||
        is_less(path, whole(path, count), exponent)) {
        return false;
    }
    *result = whole(path, bits_power(path, (unsigned)mpz_get_ui(path_pin(path, count))));
    return true;
}

typedef struct evaluation {
    const formula *formula;
    unsigned char operands[FORMULA_MAX_STEPS][3];
} evaluation;

/* False where the step has no value. */
static bool evaluate(path *path, const evaluation *job, unsigned index, ratio *result) {
    const formula_step *step = &job->formula->steps[index];
    const unsigned char *from = job->operands[index];
    const unsigned count = formula_operand_count(step->operation);
    ratio left = whole(path, linear_of(path, 0)), right = left;
    if ((count >= 1 && !evaluate(path, job, from[0], &left)) ||
        (count == 2 && !evaluate(path, job, from[1], &right))) {
        return false;
    }
    switch (step->operation) {
    case FORMULA_NUMBER:
        *result = constant(path, step->number);
        return true;
    case FORMULA_INPUT:
        *result = whole(path, linear_tighten(path, linear_variable(path, step->input)));
        return true;
    case FORMULA_NEGATE:
        *result = negated(path, left);
        return true;
    case FORMULA_ADD:
        *result = sum(path, left, right);
        return true;
    case FORMULA_SUBTRACT:
        *result = difference(path, left, right);
        return true;
    case FORMULA_MULTIPLY:
        *result = product(path, left, right);
        return true;
    case FORMULA_DIVIDE:
    case FORMULA_REMAINDER:
    case FORMULA_MODULO:
        return divide(path, step->operation, left, right, result);
    case FORMULA_FLOOR:
        *result = whole(path, rounded(path, left, ROUND_FLOOR));
        return true;
    case FORMULA_TRUNCATE:
        *result = whole(path, rounded(path, left, ROUND_ZERO));
        return true;
    case FORMULA_MIN:
        *result = is_less(path, left, right) ? left : right;
        return true;
    case FORMULA_MAX:
        *result = is_less(path, left, right) ? right : left;
        return true;
    case FORMULA_LESS:
        *result = whole(path, linear_of(path, is_less(path, left, right)));
        return true;
    case FORMULA_EQUAL:
        *result = whole(path, linear_of(path, is_zero(path, difference(path, left, right))));
        return true;
    case FORMULA_SELECT:
        return evaluate(path, job, is_zero(path, left) ? from[2] : from[1], result);
    case FORMULA_POWER_OF_TWO:
        return power_of_two(path, left, result);
    }
    path_give_up(path, "its formula has an operation that the solver lacks");
}

bool intent_accepts(path *path, const signature *signature, intent *intent) {
    evaluation job = {.formula = &signature->formula};
    formula_find_operands(job.formula, job.operands);
    intent->signature = signature;
    if (!evaluate(path, &job, job.formula->length - 1, &intent->exact)) {
        return false;
    }
    intent->rounded = rounded(path, intent->exact, signature->rounding);
    return signature->wraps || signature->must_fit ||
           bits_fit(path, intent->rounded, signature->result.bits, signature->result.is_signed);
}

static bool is_within(path *path, ratio distance, fraction tolerance) {
    const ratio most = constant(path, tolerance);
    return !is_less(path, most, distance) && !is_less(path, distance, negated(path, most));
}

bool intent_is_met(path *path, const intent *intent, const linear *result) {
    const signature *signature = intent->signature;
    const linear *excess = linear_subtract(path, result, intent->rounded);
    if (signature->wraps) {
        excess = bits_wrap(path, excess, signature->result.bits, true);
    }
    if (signature->has_tolerance && is_within(path, whole(path, excess), signature->tolerance)) {
        return true;
    }
    if (path_is_equal(path, excess, linear_of(path, 0))) {
        return true;
    }
    const ratio given = whole(path, linear_add(path, intent->rounded, excess));
    const ratio from_exact = difference(path, given, intent->exact);
    /* Below zero, a tie may also go up. */
    if (signature->rounding == ROUND_NEAREST && path_is_negative(path, intent->exact.numerator) &&
        is_zero(path, difference(path, from_exact, constant(path, (fraction){1, 2})))) {
        return true;
    }
    return signature->has_tolerance && is_within(path, from_exact, signature->tolerance);
}
