#include "arithmetic.h"

#include "products.h"

static const linear *pin_if_few(path *path, const linear *value) {
    const bool is_few = linear_has_few_values(path, value, ARITHMETIC_FEW_VALUES);
    return is_few ? linear_constant(path, path_pin(path, value)) : value;
}

const linear *arithmetic_product(path *path, const linear *left, const linear *right) {
    left = linear_tighten(path, left);
    right = linear_tighten(path, right);
    if (left->count != 0 && right->count != 0) {
        right = pin_if_few(path, right);
        left = right->count == 0 ? left : pin_if_few(path, left);
    }
    if (left->count == 0 || right->count == 0) {
        return left->count == 0 ? linear_scale(path, right, left->constant)
                                : linear_scale(path, left, right->constant);
    }
    return products_multiply(path, left, right);
}

static const linear *floor_by_constant(path *path, const linear *value, number divisor);

/* The last term that is an exact quotient with a factor of 1, or NULL. */
static const linear_term *inner_quotient(const path *path, const linear *value) {
    for (const linear_term *term = value->terms + value->count; term-- > value->terms;) {
        const variable *known = &path->variables[term->variable];
        if (known->kind == VARIABLE_QUOTIENT && !known->looseness &&
            number_compare(term->factor, 1) == 0) {
            return term;
        }
    }
    return NULL;
}

/* isl slows down quickly with more variables. So each quotient is brought into one simplest form,
 * which the code and the formula then often share. */
static const linear *simplest_floor(path *path, const linear *value, number divisor, bounds range) {
    pool *pool = path->pool;
    const linear *by = linear_constant(path, divisor);
    const linear *whole = linear_multiples(path, value, divisor);
    const linear *rest = linear_subtract(path, value, linear_scale(path, whole, divisor));
    if (rest->count < value->count || (whole->count == 0 && mpz_sgn(whole->constant) != 0)) {
        return linear_add(path, whole, floor_by_constant(path, rest, divisor));
    }
    const number common = number_apply(pool, mpz_gcd, linear_stride(path, value), divisor);
    if (number_compare(common, 1) > 0) {
        return floor_by_constant(path, linear_multiples(path, value, common),
                                 number_apply(pool, mpz_divexact, divisor, common));
    }
    const linear_term *term = inner_quotient(path, value);
    if (term) { /* floor((floor(x / k) + y) / divisor) is floor((x + k * y) / (k * divisor)). */
        const variable *inner = &path->variables[term->variable];
        const linear *others = linear_subtract(path, value, linear_variable(path, term->variable));
        return floor_by_constant(
            path, linear_add_scaled(path, inner->left, others, inner->right->constant),
            number_apply(pool, mpz_mul, inner->right->constant, divisor));
    }
    const unsigned index = path_variable(
        path, (variable){VARIABLE_QUOTIENT, value, by, .least = range.least, .most = range.most});
    const linear *quotient = linear_variable(path, index);
    const number minus_one = number_of(pool, -1);
    const linear *remainder = linear_add_scaled_as_is(
        path, value, quotient, number_apply(pool, mpz_mul, divisor, minus_one));
    path->variables[index].rules[0] = remainder;
    path->variables[index].rules[1] = linear_add_scaled_as_is(
        path, linear_constant(path, number_plus(pool, divisor, -1)), remainder, minus_one);
    return quotient;
}

static const linear *floor_by_constant(path *path, const linear *value, number divisor) {
    value = linear_tighten(path, value);
    const bounds range = {number_apply(path->pool, mpz_fdiv_q, value->least, divisor),
                          number_apply(path->pool, mpz_fdiv_q, value->most, divisor)};
    if (mpz_cmp(range.least, range.most) == 0) {
        return linear_constant(path, range.least);
    }
    const linear *quotient =
        linear_narrow(path, simplest_floor(path, value, divisor, range), range.least, range.most);
    linear_narrow(path, linear_subtract(path, value, linear_scale(path, quotient, divisor)),
                  number_of(path->pool, 0), number_plus(path->pool, divisor, -1));
    return quotient;
}

static number common_divisor(path *path, const linear *value) {
    return number_apply(path->pool, mpz_gcd, linear_stride(path, value), value->constant);
}

void arithmetic_reduce(path *path, const linear **numerator, const linear **denominator) {
    const number common = number_apply(path->pool, mpz_gcd, common_divisor(path, *numerator),
                                       common_divisor(path, *denominator));
    *numerator = linear_multiples(path, *numerator, common);
    *denominator = linear_multiples(path, *denominator, common);
}

static const linear *positive(path *path, const linear *divisor) {
    return linear_narrow(path, divisor, number_of(path->pool, 1), divisor->most);
}

/* How many times the value's terms hold the divisor's last one, if that is a whole number. */
static number multiple_within(path *path, const linear *value, const linear *divisor) {
    const linear_term *last = &divisor->terms[divisor->count - 1];
    for (const linear_term *term = value->terms; term < value->terms + value->count; term++) {
        if (term->variable == last->variable && mpz_divisible_p(term->factor, last->factor)) {
            return number_apply(path->pool, mpz_divexact, term->factor, last->factor);
        }
    }
    return NULL;
}

/* Also brings it into one form, so that (x + y - 1) / y meets the formula's ceiling. */
static const linear *floor_by_variable(path *path, const linear *value, const linear *divisor,
                                       bounds range) {
    const linear *reduced = divisor;
    arithmetic_reduce(path, &value, &reduced);
    const number scale = common_divisor(path, reduced);
    if (!linear_is_same(reduced, divisor) || number_compare(scale, 1) > 0) {
        const linear *part = linear_multiples(path, reduced, scale);
        return floor_by_constant(path, arithmetic_floor(path, value, part), scale);
    }
    const number times = multiple_within(path, value, divisor);
    if (times) {
        const linear *rest = linear_subtract(path, value, linear_scale(path, divisor, times));
        return linear_add(path, linear_constant(path, times),
                          arithmetic_floor(path, rest, divisor));
    }
    return products_divide(path, value, divisor, range);
}

const linear *arithmetic_floor(path *path, const linear *value, const linear *divisor) {
    divisor = pin_if_few(path, positive(path, divisor));
    if (divisor->count == 0) {
        return floor_by_constant(path, value, divisor->constant);
    }
    value = linear_tighten(path, value);
    const bounds range = products_bounds(path, mpz_fdiv_q, value, divisor);
    if (mpz_cmp(range.least, range.most) == 0) {
        return linear_constant(path, range.least);
    }
    return linear_narrow(path, floor_by_variable(path, value, divisor, range), range.least,
                         range.most);
}

const linear *arithmetic_truncate(path *path, const linear *value, const linear *divisor) {
    if (path_is_negative(path, value)) {
        return linear_negate(path, arithmetic_floor(path, linear_negate(path, value), divisor));
    }
    return arithmetic_floor(path, value, divisor);
}

const linear *arithmetic_modulo(path *path, const linear *value, const linear *divisor) {
    const linear *quotient = arithmetic_floor(path, value, divisor);
    const linear *rest = linear_subtract(path, value, arithmetic_product(path, quotient, divisor));
    return linear_narrow(path, rest, number_of(path->pool, 0),
                         number_plus(path->pool, linear_tighten(path, divisor)->most, -1));
}

const linear *arithmetic_magnitude(path *path, const linear *value) {
    return path_is_negative(path, value) ? linear_negate(path, value) : linear_tighten(path, value);
}
