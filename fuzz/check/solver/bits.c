#include "bits.h"

#include "products.h"

const linear *bits_power(path *path, unsigned exponent) {
    return linear_constant(path, number_power_of_two(path->pool, exponent));
}

const linear *bits_least(path *path, unsigned width, bool is_signed) {
    return is_signed ? linear_negate(path, bits_power(path, width - 1)) : linear_of(path, 0);
}

const linear *bits_most(path *path, unsigned width, bool is_signed) {
    return linear_plus(path, bits_power(path, width - is_signed), -1);
}

const linear *bits_wrap(path *path, const linear *value, unsigned width, bool is_signed) {
    if (width > 0 && mpz_sgn(value->least) >= 0 &&
        mpz_sizeinbase(value->most, 2) <= width - is_signed) {
        return value;
    }
    /* A path of its own for "no overflow" keeps a product in the form that the formula has. */
    if (width > 0 && path_is_nonlinear(path, value) && bits_fit(path, value, width, is_signed)) {
        return linear_tighten(path, value);
    }
    const linear *least = bits_least(path, width, is_signed);
    const linear *above_least = linear_subtract(path, value, least);
    return linear_add(path, least, arithmetic_modulo(path, above_least, bits_power(path, width)));
}

bool bits_fit(path *path, const linear *value, unsigned width, bool is_signed) {
    return !path_is_less(path, value, bits_least(path, width, is_signed)) &&
           !path_is_less(path, bits_most(path, width, is_signed), value);
}

const linear *bits_shift_left(path *path, const linear *value, unsigned count) {
    return linear_scale(path, value, number_power_of_two(path->pool, count));
}

const linear *bits_shift_right(path *path, const linear *value, unsigned count) {
    return arithmetic_floor(path, value, bits_power(path, count));
}

/* The value with all bits cleared but those from `low` up to `high`. */
static const linear *keep_run(path *path, const linear *value, unsigned low, unsigned high) {
    const linear *run = linear_subtract(path, bits_wrap(path, value, high, false),
                                        bits_wrap(path, value, low, false));
    const linear *full = linear_subtract(path, bits_power(path, high), bits_power(path, low));
    return linear_narrow(path, run, number_of(path->pool, 0), full->constant);
}

static const linear *keep_mask(path *path, const linear *value, number mask, unsigned width) {
    if (mpz_scan0(mask, 0) >= width) {
        return value;
    }
    const linear *kept = linear_of(path, 0);
    for (mp_bitcnt_t low = mpz_scan1(mask, 0); low < width;) {
        const mp_bitcnt_t high = MIN(mpz_scan0(mask, low), width);
        kept = linear_add(path, kept, keep_run(path, value, (unsigned)low, (unsigned)high));
        low = mpz_scan1(mask, high);
    }
    return kept;
}

static unsigned trailing_zeros(path *path, const linear *value, unsigned width) {
    const number common =
        number_apply(path->pool, mpz_gcd, linear_stride(path, value), value->constant);
    return (unsigned)MIN(mpz_scan1(common, 0), width);
}

static const linear *loose_and(path *path, const linear *left, const linear *right) {
    const number minus_one = number_of(path->pool, -1);
    const variable both = {VARIABLE_AND,
                           left,
                           right,
                           number_of(path->pool, 0),
                           number_min(left->most, right->most),
                           .looseness = "it combines two variables bit by bit"};
    const unsigned index = path_variable(path, both);
    const linear *result = linear_variable(path, index);
    path->variables[index].rules[0] = linear_add_scaled_as_is(path, left, result, minus_one);
    path->variables[index].rules[1] = linear_add_scaled_as_is(path, right, result, minus_one);
    products_note_loose(path, left, right);
    return result;
}

static bool is_few(path *path, const linear *value) {
    return linear_has_few_values(path, value, ARITHMETIC_FEW_VALUES);
}

const linear *bits_and(path *path, const linear *left, const linear *right, unsigned width) {
    if (left->count == 0 || right->count == 0) {
        return left->count == 0 ? keep_mask(path, right, left->constant, width)
                                : keep_mask(path, left, right->constant, width);
    }
    /* Most often the two fill different bits, as in high << 16 | low. */
    const linear *first = bits_wrap(path, left, width, false);
    const linear *second = bits_wrap(path, right, width, false);
    const unsigned low =
        MAX(trailing_zeros(path, first, width), trailing_zeros(path, second, width));
    const unsigned high = (unsigned)mpz_sizeinbase(number_min(first->most, second->most), 2);
    if (low >= high) {
        return linear_of(path, 0);
    }
    if (is_few(path, left) || is_few(path, right)) {
        return is_few(path, left) ? keep_mask(path, right, path_pin(path, left), width)
                                  : keep_mask(path, left, path_pin(path, right), width);
    }
    first = keep_run(path, first, low, high);
    second = keep_run(path, second, low, high);
    const linear *one = linear_of(path, 1);
    if (path_is_less(path, first, one) || path_is_less(path, second, one)) {
        return linear_of(path, 0);
    }
    if (is_few(path, first) || is_few(path, second)) {
        return is_few(path, first) ? keep_mask(path, second, path_pin(path, first), width)
                                   : keep_mask(path, first, path_pin(path, second), width);
    }
    return loose_and(path, first, second);
}

const linear *bits_merge(path *path, const linear *left, const linear *right, unsigned width,
                         int weight) {
    const linear *both = bits_and(path, left, right, width);
    if (both->count == 0) { /* Wrapped parts give a sum that needs no wrap. */
        left = bits_wrap(path, left, width, false);
        right = bits_wrap(path, right, width, false);
    }
    return linear_add_scaled(path, linear_add(path, left, right), both,
                             number_of(path->pool, -weight));
}
