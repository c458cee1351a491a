#include "ranges.h"

#include <math.h>

static bool is_scaled(const term *value) {
    return facts_of(value)->last_scaling && !facts_of(value)->is_constant;
}

bool is_counter_difference(const term *value) {
    if (value->kind != TERM_SUBTRACT || value->type.is_signed || value->type.is_float) {
        return false;
    }
    const term *left = value->operands[0], *right = value->operands[1];
    return !facts_of(left)->is_constant && !facts_of(right)->is_constant;
}

static bounds powers_of_two(bounds exponent, int sign) {
    const long double first = ldexpl(1, sign * (int)fminl(fmaxl(exponent.least, 0), 63)),
                      last = ldexpl(1, sign * (int)fminl(fmaxl(exponent.most, 0), 63));
    return (bounds){fminl(first, last), fmaxl(first, last)};
}

static bounds quotient(bounds top, bounds bottom) {
    if (bottom.least < 0) {
        const long double size = fmaxl(-top.least, top.most);
        return (bounds){-size, size};
    }
    const long double least = fmaxl(bottom.least, 1), most = fmaxl(bottom.most, 1);
    return (bounds){truncl(top.least / (top.least < 0 ? least : most)),
                    truncl(top.most / (top.most < 0 ? most : least))};
}

static bounds range_of_operation(const term *value, bounds left, bounds right) {
    switch (value->kind) {
    case TERM_OR:
        return left.least < 0 || right.least < 0
                   ? facts_of(value)->range
                   : (bounds){0, fmaxl(facts_of(value)->range.most, fmaxl(left.most, right.most))};
    case TERM_ADD:
        return (bounds){left.least + right.least, left.most + right.most};
    case TERM_SUBTRACT: {
        /* As in `x + hz - 1`, an unsigned difference is not meant to fall below zero. */
        const long double least = left.least - right.most;
        return (bounds){value->type.is_signed ? least : fmaxl(least, fminl(left.least, 0)),
                        left.most - right.least};
    }
    case TERM_MULTIPLY:
        return bounds_of_product(left, right);
    case TERM_DIVIDE:
        return quotient(left, right);
    case TERM_SHIFT_LEFT:
        return bounds_of_product(left, powers_of_two(right, 1));
    case TERM_SHIFT_RIGHT: {
        const bounds exact = bounds_of_product(left, powers_of_two(right, -1));
        return (bounds){floorl(exact.least), floorl(exact.most)};
    }
    default:
        return facts_of(value)->range;
    }
}

bounds exact_range(const term *value) {
    const term *const *operands = value->operands;
    if (!operands[0] || value->type.is_float || is_counter_difference(value)) {
        return facts_of(value)->range;
    }
    if (value->kind == TERM_SELECT) {
        const bounds yes = exact_range(operands[1]), no = exact_range(operands[2]);
        return (bounds){fminl(yes.least, no.least), fmaxl(yes.most, no.most)};
    }
    const bounds left = exact_range(operands[0]);
    if (value->kind == TERM_CONVERT) {
        const bool is_cut = value->is_explicit || !is_scaled(value);
        const bool keeps_sign = !value->is_explicit && !value->local && left.least < 0 &&
                                value->type.bits >= operands[0]->type.bits &&
                                !facts_of(value)->is_constant;
        const bool is_own =
            operands[0]->type.is_float || (is_cut && !keeps_sign && !range_fits(left, value->type));
        return is_own ? facts_of(value)->range : left;
    }
    if (value->kind == TERM_NEGATE && value->type.is_signed) {
        return (bounds){-left.most, -left.least};
    }
    return operands[1] ? range_of_operation(value, left, exact_range(operands[1]))
                       : facts_of(value)->range;
}

/* Nothing in it overflows or is divided. */
static bool is_lossless(const term *value) {
    if (value->kind == TERM_INPUT || value->kind == TERM_NUMBER) {
        return !value->type.is_float;
    }
    if (is_counter_difference(value)) {
        return !is_scaled(value);
    }
    const bool is_plain = value->kind == TERM_CONVERT || value->kind == TERM_ADD ||
                          value->kind == TERM_MULTIPLY || value->kind == TERM_SHIFT_LEFT;
    if (!is_plain || value->type.is_float || !is_lossless(value->operands[0])) {
        return false;
    }
    if (value->kind == TERM_CONVERT) {
        return range_fits(exact_range(value->operands[0]), value->type);
    }
    return is_lossless(value->operands[1]) && range_fits(exact_range(value), value->type);
}

/* Whether it is sums and products, all in one width, of what is lossless and never negative. */
static bool only_wraps_at(const term *value, unsigned bits) {
    if (is_lossless(value)) {
        return exact_range(value).least >= 0;
    }
    if (value->type.is_float || value->type.bits != bits) {
        return false;
    }
    switch (value->kind) {
    case TERM_CONVERT:
        return only_wraps_at(value->operands[0], bits);
    case TERM_ADD:
    case TERM_MULTIPLY:
        return only_wraps_at(value->operands[0], bits) && only_wraps_at(value->operands[1], bits);
    case TERM_SUBTRACT: /* Of a ceiling, which is -1 only where it then divides by 0. */
        return term_is(value->operands[1], 1) && value->operands[0]->kind == TERM_ADD &&
               only_wraps_at(value->operands[0], bits);
    default:
        return false;
    }
}

long double least_loss_by_overflow(const term *value) {
    value = term_core(value);
    for (unsigned side = 0; value->kind == TERM_ADD && side < 2; side++) {
        if (is_lossless(value->operands[side]) && exact_range(value->operands[side]).least >= 0) {
            return least_loss_by_overflow(value->operands[!side]);
        }
    }
    if ((value->kind != TERM_DIVIDE && value->kind != TERM_SHIFT_RIGHT) ||
        !only_wraps_at(value->operands[0], value->type.bits) || !is_lossless(value->operands[1])) {
        return 0;
    }
    const bounds right = exact_range(value->operands[1]);
    const bounds divisor = value->kind == TERM_DIVIDE ? right : powers_of_two(right, 1);
    return right.least < 0 || divisor.most < 1 ? 0
                                               : floorl(ldexpl(1, value->type.bits) / divisor.most);
}
