#include "products.h"

#include "integer_sets.h"

#include <string.h>

#define MAX_DEGREE 8

bounds products_bounds(path *path, void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr),
                       const linear *left, const linear *right) {
    const number first = number_apply(path->pool, operation, left->least, right->least);
    const number others[] = {number_apply(path->pool, operation, left->least, right->most),
                             number_apply(path->pool, operation, left->most, right->least),
                             number_apply(path->pool, operation, left->most, right->most)};
    bounds result = {first, first};
    for (unsigned index = 0; index < G_N_ELEMENTS(others); index++) {
        result.least = number_min(result.least, others[index]);
        result.most = number_max(result.most, others[index]);
    }
    return result;
}

static double count_points(const path *path, unsigned inputs) {
    double count = 1;
    for (unsigned index = 0; index < path->input_count; index++) {
        const variable *input = &path->variables[index];
        if (inputs >> index & 1) {
            count *= (double)(number_to_wide(input->most) - number_to_wide(input->least) + 1);
        }
    }
    return count;
}

void products_note_loose(path *path, const linear *left, const linear *right) {
    const unsigned first = path_inputs_of(path, left), second = path_inputs_of(path, right);
    path->loose_inputs |= first | second;
    path->linear_with |= count_points(path, first) < count_points(path, second) ? first : second;
}

/* How often each variable that is no product is a factor. */
typedef struct monomial {
    unsigned degree;
    guint8 powers[PATH_MAX_VARIABLES];
} monomial;

static void add_factors(const path *path, unsigned index, monomial *factors) {
    const variable *known = &path->variables[index];
    if (known->kind == VARIABLE_PRODUCT) {
        add_factors(path, known->left->terms[0].variable, factors);
        add_factors(path, known->right->terms[0].variable, factors);
    } else {
        factors->powers[index]++;
        factors->degree++;
    }
}

/* The same variable, in whichever order its factors were multiplied. */
static const linear *product_of_variables(path *path, unsigned first, unsigned second) {
    monomial wanted = {0};
    add_factors(path, first, &wanted);
    add_factors(path, second, &wanted);
    if (wanted.degree > MAX_DEGREE) {
        path_give_up(path, "it multiplies more than %d variables", MAX_DEGREE);
    }
    for (unsigned index = 0; index < path->variable_count; index++) {
        monomial known = {0};
        add_factors(path, index, &known);
        if (memcmp(known.powers, wanted.powers, sizeof known.powers) == 0) {
            return linear_variable(path, index);
        }
    }
    const linear *left = linear_variable(path, first), *right = linear_variable(path, second);
    const bounds range = products_bounds(path, mpz_mul, left, right);
    const variable product = {
        VARIABLE_PRODUCT,    left,       right,
        range.least,         range.most, .looseness = "it multiplies two variables",
        .is_nonlinear = true};
    return linear_variable(path, path_variable(path, product));
}

static const linear *multiplied_out(path *path, const linear *left, const linear *right) {
    const linear *sum = linear_add_scaled_as_is(path, linear_of(path, 0), right, left->constant);
    for (const linear_term *one = left->terms; one < left->terms + left->count; one++) {
        integer_sets_check_budget(path);
        sum = linear_add_scaled_as_is(
            path, sum, linear_variable(path, one->variable),
            number_apply(path->pool, mpz_mul, one->factor, right->constant));
        for (const linear_term *other = right->terms; other < right->terms + right->count;
             other++) {
            sum = linear_add_scaled_as_is(
                path, sum, product_of_variables(path, one->variable, other->variable),
                number_apply(path->pool, mpz_mul, one->factor, other->factor));
        }
    }
    return sum;
}

static const linear *less_multiple(path *path, const linear *left, const linear *right,
                                   number factor) {
    return linear_add_scaled_as_is(
        path, left, right, number_apply(path->pool, mpz_mul, factor, number_of(path->pool, -1)));
}

static void add_lemma(path *path, const linear *lemma) {
    for (unsigned index = 0; index < path->lemmas->len; index++) {
        if (linear_is_same(path->lemmas->pdata[index], lemma)) {
            return;
        }
    }
    g_ptr_array_add(path->lemmas, (void *)lemma);
}

/* (left - a) * (right - b) has a known sign where a and b are bounds: McCormick's envelope. */
static void add_envelope(path *path, const linear *left, const linear *right,
                         const linear *product) {
    for (unsigned corner = 0; corner < 4; corner++) {
        const number a = corner & 1 ? left->most : left->least;
        const number b = corner & 2 ? right->most : right->least;
        const linear *plane = linear_add_scaled_as_is(path, product, linear_constant(path, a), b);
        plane = less_multiple(path, less_multiple(path, plane, right, a), left, b);
        const number sign = number_of(path->pool, corner == 0 || corner == 3 ? 1 : -1);
        add_lemma(path, linear_add_scaled_as_is(path, linear_of(path, 0), plane, sign));
    }
}

static const linear *bounded_product(path *path, const linear *left, const linear *right) {
    const linear *product = multiplied_out(path, left, right);
    add_envelope(path, left, right, product);
    const bounds range = products_bounds(path, mpz_mul, left, right);
    return linear_narrow(path, product, range.least, range.most);
}

const linear *products_multiply(path *path, const linear *left, const linear *right) {
    products_note_loose(path, left, right);
    return bounded_product(path, left, right);
}

const linear *products_divide(path *path, const linear *value, const linear *divisor,
                              bounds range) {
    products_note_loose(path, divisor, divisor);
    path->loose_inputs |= path_inputs_of(path, value);
    const variable wanted = {
        VARIABLE_QUOTIENT,   value,      divisor,
        range.least,         range.most, .looseness = "it divides by a variable",
        .is_nonlinear = true};
    const unsigned index = path_variable(path, wanted);
    const linear *quotient = linear_variable(path, index);
    const number one = number_of(path->pool, 1);
    const linear *rest = less_multiple(path, value, bounded_product(path, quotient, divisor), one);
    path->variables[index].rules[0] = rest;
    path->variables[index].rules[1] =
        less_multiple(path, linear_plus(path, divisor, -1), rest, one);
    return quotient;
}

static bool divides_by_variable(const variable *known) {
    return known->kind == VARIABLE_QUOTIENT && known->right->count != 0;
}

static void add_multiple(path *path, const linear *row, const linear *divisor) {
    if (row && path_is_nonlinear(path, row)) {
        g_ptr_array_add(path->conditions, (void *)multiplied_out(path, row, divisor));
    }
}

bool products_refute(path *path) {
    const unsigned condition_count = path->conditions->len, variable_count = path->variable_count;
    const variable *variables = path->variables;
    for (unsigned index = 0; index < variable_count; index++) {
        const linear *divisor = variables[index].right;
        bool is_new = divides_by_variable(&variables[index]);
        for (unsigned earlier = 0; is_new && earlier < index; earlier++) {
            is_new = !divides_by_variable(&variables[earlier]) ||
                     !linear_is_same(variables[earlier].right, divisor);
        }
        for (unsigned row = 0; is_new && row < condition_count; row++) {
            add_multiple(path, path->conditions->pdata[row], divisor);
        }
        for (unsigned other = 0; is_new && other < variable_count; other++) {
            if (variables[other].kind == VARIABLE_QUOTIENT &&
                !linear_is_same(variables[other].right, divisor)) {
                add_multiple(path, variables[other].rules[0], divisor);
                add_multiple(path, variables[other].rules[1], divisor);
            }
        }
    }
    return path->conditions->len > condition_count && !integer_sets_have_real_point(path, NULL);
}
