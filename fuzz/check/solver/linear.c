#include "path.h"

#include <string.h>

static linear *linear_new(path *path, unsigned room) {
    return pool_allocate(path->pool, sizeof(linear) + room * sizeof(linear_term));
}

const linear *linear_constant(path *path, number value) {
    linear *result = linear_new(path, 0);
    result->constant = result->least = result->most = value;
    return result;
}

const linear *linear_of(path *path, wide value) {
    return linear_constant(path, number_of(path->pool, value));
}

const linear *linear_variable(path *path, unsigned variable) {
    linear *result = linear_new(path, 1);
    result->constant = number_of(path->pool, 0);
    result->least = path->variables[variable].least;
    result->most = path->variables[variable].most;
    result->terms[result->count++] = (linear_term){variable, number_of(path->pool, 1)};
    return result;
}

static number add_product(path *path, number sum, number value, number factor) {
    return number_apply(path->pool, mpz_add, sum, number_apply(path->pool, mpz_mul, value, factor));
}

/* Widens sum's bounds by factor times a value between least and most. */
static void add_bounds(path *path, linear *sum, number least, number most, number factor) {
    const bool swaps = number_compare(factor, 0) < 0;
    sum->least = add_product(path, sum->least, swaps ? most : least, factor);
    sum->most = add_product(path, sum->most, swaps ? least : most, factor);
}

const linear *linear_add_scaled_as_is(path *path, const linear *left, const linear *right,
                                      number factor) {
    linear *sum = linear_new(path, left->count + right->count);
    sum->constant = add_product(path, left->constant, right->constant, factor);
    sum->least = left->least;
    sum->most = left->most;
    add_bounds(path, sum, right->least, right->most, factor);
    unsigned next = 0;
    for (unsigned index = 0; index < right->count; index++) {
        linear_term term = right->terms[index];
        while (next < left->count && left->terms[next].variable < term.variable) {
            sum->terms[sum->count++] = left->terms[next++];
        }
        if (next < left->count && left->terms[next].variable == term.variable) {
            term.factor = add_product(path, left->terms[next++].factor, term.factor, factor);
        } else {
            term.factor = number_apply(path->pool, mpz_mul, term.factor, factor);
        }
        if (number_compare(term.factor, 0) != 0) {
            sum->terms[sum->count++] = term;
        }
    }
    while (next < left->count) {
        sum->terms[sum->count++] = left->terms[next++];
    }
    return sum;
}

/* Whether the terms of one are those of the other, times some fraction. */
static bool is_parallel(path *path, const linear *left, const linear *right) {
    bool holds = left->count == right->count;
    for (unsigned index = 0; holds && index < left->count; index++) {
        holds = left->terms[index].variable == right->terms[index].variable;
    }
    for (unsigned index = 1; holds && index < left->count; index++) {
        holds = mpz_cmp(number_apply(path->pool, mpz_mul, left->terms[index].factor,
                                     right->terms[0].factor),
                        number_apply(path->pool, mpz_mul, right->terms[index].factor,
                                     left->terms[0].factor)) == 0;
    }
    return holds;
}

/* Narrows a value's bounds by those of a parallel one. */
static void apply_fact(path *path, linear *value, const linear *fact) {
    pool *pool = path->pool;
    const number above = value->terms[0].factor, below = fact->terms[0].factor;
    const bool swaps = mpz_sgn(above) != mpz_sgn(below);
    number low = number_apply(pool, mpz_sub, swaps ? fact->most : fact->least, fact->constant);
    number high = number_apply(pool, mpz_sub, swaps ? fact->least : fact->most, fact->constant);
    low = number_apply(pool, mpz_cdiv_q, number_apply(pool, mpz_mul, low, above), below);
    high = number_apply(pool, mpz_fdiv_q, number_apply(pool, mpz_mul, high, above), below);
    value->least = number_max(value->least, number_apply(pool, mpz_add, low, value->constant));
    value->most = number_min(value->most, number_apply(pool, mpz_add, high, value->constant));
}

const linear *linear_tighten(path *path, const linear *value) {
    if (value->count == 0 && mpz_cmp(value->least, value->most) == 0) {
        return value;
    }
    linear *result = linear_new(path, value->count);
    result->constant = result->least = result->most = value->constant;
    for (const linear_term *term = value->terms; term < value->terms + value->count; term++) {
        const variable *known = &path->variables[term->variable];
        add_bounds(path, result, known->least, known->most, term->factor);
        if (mpz_cmp(known->least, known->most) == 0) {
            result->constant = add_product(path, result->constant, known->least, term->factor);
        } else {
            result->terms[result->count++] = *term;
        }
    }
    result->least = number_max(result->least, value->least);
    result->most = number_min(result->most, value->most);
    for (unsigned index = 0; result->count > 1 && index < path->facts->len; index++) {
        if (is_parallel(path, result, path->facts->pdata[index])) {
            apply_fact(path, result, path->facts->pdata[index]);
        }
    }
    const int order = mpz_cmp(result->least, result->most);
    if (order > 0) {
        path_stop(path, PATH_IMPOSSIBLE, NULL);
    }
    return order == 0 ? linear_constant(path, result->least) : result;
}

const linear *linear_add_scaled(path *path, const linear *left, const linear *right,
                                number factor) {
    if (left->count == 0 && right->count == 0) {
        return linear_constant(path, add_product(path, left->constant, right->constant, factor));
    }
    return linear_tighten(path, linear_add_scaled_as_is(path, left, right, factor));
}

const linear *linear_add(path *path, const linear *left, const linear *right) {
    return linear_add_scaled(path, left, right, number_of(path->pool, 1));
}

const linear *linear_subtract(path *path, const linear *left, const linear *right) {
    return linear_add_scaled(path, left, right, number_of(path->pool, -1));
}

const linear *linear_plus(path *path, const linear *value, wide addend) {
    return linear_add(path, value, linear_of(path, addend));
}

const linear *linear_scale(path *path, const linear *value, number factor) {
    return linear_add_scaled(path, linear_of(path, 0), value, factor);
}

const linear *linear_negate(path *path, const linear *value) {
    return linear_scale(path, value, number_of(path->pool, -1));
}

const linear *linear_narrow(path *path, const linear *value, number least, number most) {
    linear *fact = linear_new(path, value->count);
    memcpy(fact, value, sizeof *value + value->count * sizeof *value->terms);
    fact->least = number_max(value->least, least);
    fact->most = number_min(value->most, most);
    if (fact->count == 1) {
        linear *alone = (linear *)linear_variable(path, fact->terms[0].variable);
        apply_fact(path, alone, fact);
        path->variables[fact->terms[0].variable].least = alone->least;
        path->variables[fact->terms[0].variable].most = alone->most;
    } else if (fact->count > 1) {
        g_ptr_array_add(path->facts, fact);
    }
    return linear_tighten(path, fact);
}

number linear_stride(path *path, const linear *value) {
    number stride = number_of(path->pool, 0);
    for (unsigned index = 0; index < value->count; index++) {
        stride = number_apply(path->pool, mpz_gcd, stride, value->terms[index].factor);
    }
    return stride;
}

const linear *linear_multiples(path *path, const linear *value, number divisor) {
    pool *pool = path->pool;
    linear *result = linear_new(path, value->count);
    result->constant = number_apply(pool, mpz_fdiv_q, value->constant, divisor);
    result->least = result->most = result->constant;
    for (const linear_term *term = value->terms; term < value->terms + value->count; term++) {
        if (mpz_divisible_p(term->factor, divisor)) {
            const variable *known = &path->variables[term->variable];
            const number factor = number_apply(pool, mpz_divexact, term->factor, divisor);
            result->terms[result->count++] = (linear_term){term->variable, factor};
            add_bounds(path, result, known->least, known->most, factor);
        }
    }
    if (result->count == value->count) {
        result->least = number_apply(pool, mpz_fdiv_q, value->least, divisor);
        result->most = number_apply(pool, mpz_fdiv_q, value->most, divisor);
    }
    return linear_tighten(path, result);
}

bool linear_is_same(const linear *left, const linear *right) {
    bool holds = left->count == right->count && mpz_cmp(left->constant, right->constant) == 0;
    for (unsigned index = 0; holds && index < left->count; index++) {
        holds = left->terms[index].variable == right->terms[index].variable &&
                mpz_cmp(left->terms[index].factor, right->terms[index].factor) == 0;
    }
    return holds;
}

bool linear_has_few_values(path *path, const linear *value, long count) {
    if (value->count == 0) {
        return true;
    }
    const number span = number_apply(path->pool, mpz_sub, value->most, value->least);
    const number steps = number_apply(path->pool, mpz_fdiv_q, span, linear_stride(path, value));
    return number_compare(steps, count) < 0;
}
