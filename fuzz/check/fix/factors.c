#include "factors.h"

#include <glib.h>
#include <string.h>

static bool combine(formula_operation operation, fraction left, fraction right, fraction *result) {
    const bool fits = fraction_combine(operation, left, right, result) == FORMULA_DEFINED;
    *result = fits ? fraction_reduced(*result) : *result;
    return fits;
}

static bool multiply(product *left, const product *right, bool divides) {
    for (unsigned index = 0; index < right->count; index++) {
        if (left->count == MAX_FACTORS) {
            return false;
        }
        left->factors[left->count] = right->factors[index];
        left->factors[left->count++].divides ^= divides;
    }
    return combine(divides ? FORMULA_DIVIDE : FORMULA_MULTIPLY, left->scale, right->scale,
                   &left->scale);
}

/* Moves the factors that both have into `shared`, as in x + x * ppb / 1e9. */
static void take_shared(product *left, product *right, product *shared) {
    for (unsigned mine = left->count; mine-- != 0;) {
        for (unsigned theirs = 0; theirs < right->count; theirs++) {
            const factor *first = &left->factors[mine], *second = &right->factors[theirs];
            if (first->divides == second->divides &&
                memcmp(first->terms, second->terms, sizeof first->terms) == 0) {
                shared->factors[shared->count++] = *first;
                left->factors[mine] = left->factors[--left->count];
                right->factors[theirs] = right->factors[--right->count];
                break;
            }
        }
    }
}

static wide term_of(const product *sum, unsigned index) {
    return sum->count ? sum->factors[0].terms[index] : index == FACTOR_CONSTANT;
}

/* Once the shared factors are out, each side must be a constant or one sum. */
static bool add(product *left, product right) {
    product shared = {.scale = {1, 1}};
    take_shared(left, &right, &shared);
    if (left->count > 1 || right.count > 1 || (left->count && left->factors[0].divides) ||
        (right.count && right.factors[0].divides)) {
        return false;
    }
    fraction terms[FACTOR_CONSTANT + 1], denominator = {1, 1};
    bool fits = true, has_input = false;
    for (unsigned index = 0; fits && index <= FACTOR_CONSTANT; index++) {
        fraction first, second, scaled;
        fits =
            combine(FORMULA_MULTIPLY, left->scale, (fraction){term_of(left, index), 1}, &first) &&
            combine(FORMULA_MULTIPLY, right.scale, (fraction){term_of(&right, index), 1},
                    &second) &&
            combine(FORMULA_ADD, first, second, &terms[index]) &&
            combine(FORMULA_MULTIPLY, denominator, terms[index], &scaled) &&
            combine(FORMULA_MULTIPLY, denominator, (fraction){scaled.denominator, 1}, &denominator);
        has_input |= fits && index != FACTOR_CONSTANT && terms[index].numerator != 0;
    }
    if (!fits) {
        return false;
    }
    *left = (product){.scale =
                          has_input ? (fraction){1, denominator.numerator} : terms[FACTOR_CONSTANT],
                      .count = has_input};
    for (unsigned index = 0; fits && index <= FACTOR_CONSTANT; index++) {
        fraction whole = {0, 1};
        fits = combine(FORMULA_MULTIPLY, terms[index], denominator, &whole);
        left->factors[0].terms[index] = whole.numerator;
    }
    return fits && multiply(left, &shared, false);
}

bool factors_of(const formula *formula, product *result) {
    product stack[FORMULA_MAX_STEPS + 1] = {0};
    product *top = stack;
    for (const formula_step *step = formula->steps; step < formula->steps + formula->length;
         step++) {
        if (step->operation == FORMULA_NUMBER) {
            *++top = (product){.scale = step->number};
        } else if (step->operation == FORMULA_INPUT) {
            *++top = (product){.scale = {1, 1}, .count = 1};
            top->factors[0].terms[step->input] = 1;
        } else if (step->operation == FORMULA_NEGATE || step->operation == FORMULA_SUBTRACT) {
            top->scale.numerator = -top->scale.numerator;
        }
        if (step->operation >= FORMULA_ADD) {
            top--;
            if (step->operation <= FORMULA_SUBTRACT
                    ? !add(top, top[1])
                    : !multiply(top, &top[1], step->operation == FORMULA_DIVIDE)) {
                return false;
            }
        }
    }
    *result = *top;
    return true;
}
