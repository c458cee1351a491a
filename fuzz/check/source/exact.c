#include "exact.h"

#include <math.h>

#define MAX_COUNTED_STEPS 100000

static guint hash_node(const void *key) {
    const exact *node = key;
    guint hash = (guint)node->operation + 31 * g_direct_hash(node->input);
    for (unsigned index = 0; index < 3; index++) {
        hash = 33 * hash + g_direct_hash(node->operands[index]);
    }
    return node->operation == FORMULA_NUMBER ? (guint)(node->value.numerator % G_MAXINT) : hash;
}

static gboolean are_equal(const void *first, const void *second) {
    const exact *a = first, *b = second;
    return a->operation == b->operation && a->mark == b->mark && a->rule == b->rule &&
           a->input == b->input && a->operands[0] == b->operands[0] &&
           a->operands[1] == b->operands[1] && a->operands[2] == b->operands[2] &&
           (a->operation != FORMULA_NUMBER || (a->value.numerator == b->value.numerator &&
                                               a->value.denominator == b->value.denominator));
}

exact_pool *exact_pool_new(void) {
    return g_hash_table_new_full(hash_node, are_equal, g_free, NULL);
}

bool fraction_apply(formula_operation operation, fraction left, fraction right, fraction *result) {
    if (operation == FORMULA_DIVIDE && right.numerator != 0) {
        operation = FORMULA_MULTIPLY;
        right = (fraction){right.numerator < 0 ? -right.denominator : right.denominator,
                           wide_magnitude(right.numerator)};
    }
    if (operation == FORMULA_MULTIPLY) { /* Cancel first, so that more products fit. */
        const fraction first = fraction_reduced((fraction){left.numerator, right.denominator});
        right = fraction_reduced((fraction){right.numerator, left.denominator});
        left = first;
    }
    if (operation == FORMULA_ADD) { /* Add the numerators of one common denominator. */
        const fraction scales = fraction_reduced((fraction){left.denominator, right.denominator});
        const fraction common = {1, left.denominator / scales.numerator};
        if (common.denominator > 1) {
            return fraction_apply(operation, (fraction){left.numerator, scales.numerator},
                                  (fraction){right.numerator, scales.denominator}, result) &&
                   fraction_apply(FORMULA_MULTIPLY, *result, common, result);
        }
    }
    fraction raw = {0, 1};
    if (fraction_combine(operation, left, right, &raw) != FORMULA_DEFINED) {
        return false;
    }
    *result = fraction_reduced(raw);
    return true;
}

static bool is_whole_at(const exact *node, unsigned index) {
    return !node->operands[index] || node->operands[index]->is_whole;
}

static bounds range_of(const exact *node) {
    bounds from[3] = {{0}};
    for (unsigned index = 0; index < 3 && node->operands[index]; index++) {
        from[index] = node->operands[index]->range;
    }
    const bounds a = from[0], b = from[1], c = from[2], any = {-INFINITY, INFINITY};
    const long double size = fmaxl(-b.least, b.most);
    switch (node->operation) {
    case FORMULA_INPUT:
        return node->input->type.is_float
                   ? any
                   : (bounds){(long double)node->input->least, (long double)node->input->most};
    case FORMULA_NEGATE:
        return (bounds){-a.most, -a.least};
    case FORMULA_ADD:
        return (bounds){a.least + b.least, a.most + b.most};
    case FORMULA_SUBTRACT:
        return (bounds){a.least - b.most, a.most - b.least};
    case FORMULA_MULTIPLY:
        return bounds_of_product(a, b);
    case FORMULA_DIVIDE: {
        const long double least = is_whole_at(node, 1) ? fmaxl(b.least, 1) : b.least;
        const bounds inverse = {b.most > 0 ? 1 / b.most : 0, least > 0 ? 1 / least : INFINITY};
        return b.least < 0 ? any : bounds_of_product(a, inverse);
    }
    case FORMULA_FLOOR:
    case FORMULA_TRUNCATE:
        return (bounds){floorl(a.least), ceill(a.most)};
    case FORMULA_REMAINDER:
        return (bounds){a.least < 0 ? -size : 0, size - node->is_whole};
    case FORMULA_MODULO:
        return (bounds){b.least < 0 ? -size : 0, size - node->is_whole};
    case FORMULA_MIN:
        return (bounds){fminl(a.least, b.least), fminl(a.most, b.most)};
    case FORMULA_MAX:
        return (bounds){fmaxl(a.least, b.least), fmaxl(a.most, b.most)};
    case FORMULA_SELECT:
        return (bounds){fminl(b.least, c.least), fmaxl(b.most, c.most)};
    case FORMULA_POWER_OF_TWO:
        return (bounds){1, ldexpl(1, (int)CLAMP(a.most, 0, FORMULA_MAX_SHIFT))};
    default:
        return (bounds){0, 1};
    }
}

static bool is_whole(const exact *node) {
    switch (node->operation) {
    case FORMULA_INPUT:
        return !node->input->type.is_float;
    case FORMULA_DIVIDE:
        return false;
    case FORMULA_FLOOR:
    case FORMULA_TRUNCATE:
    case FORMULA_LESS:
    case FORMULA_EQUAL:
    case FORMULA_POWER_OF_TWO:
        return node->mark == MARK_NONE;
    case FORMULA_SELECT:
        return is_whole_at(node, 1) && is_whole_at(node, 2);
    default:
        return is_whole_at(node, 0) && is_whole_at(node, 1);
    }
}

static bool find_value(exact *node) {
    const exact *first = node->operands[0], *second = node->operands[1];
    if (!first || node->has_mark || node->operands[2] || !first->is_known) {
        return node->operation == FORMULA_NUMBER;
    }
    if (second) {
        return second->is_known &&
               fraction_apply(node->operation, first->value, second->value, &node->value);
    }
    formula steps;
    fraction values[FORMULA_MAX_STEPS];
    steps.length = 2;
    steps.steps[0] = (formula_step){FORMULA_NUMBER, .number = first->value};
    steps.steps[1] = (formula_step){.operation = node->operation};
    const bool is_defined = formula_evaluate(&steps, NULL, values) == FORMULA_DEFINED;
    node->value = values[1];
    return is_defined;
}

static const exact *intern(exact_pool *pool, const exact *shape) {
    exact *node = g_hash_table_lookup(pool, shape);
    if (node) {
        return node;
    }
    node = g_memdup2(shape, sizeof *shape);
    node->has_mark = node->mark != MARK_NONE;
    node->has_shift = node->mark == MARK_SHIFT;
    node->steps = 1;
    for (unsigned index = 0; index < 3 && node->operands[index]; index++) {
        node->has_mark |= node->operands[index]->has_mark;
        node->has_shift |= node->operands[index]->has_shift;
        node->has_limb |= node->operands[index]->has_limb;
        node->steps = MIN(node->steps + node->operands[index]->steps, MAX_COUNTED_STEPS);
    }
    node->is_known = find_value(node);
    if (node->is_known) {
        const long double value =
            (long double)node->value.numerator / (long double)node->value.denominator;
        node->is_whole = node->value.denominator == 1;
        node->range = (bounds){value, value};
        node->steps = 1;
    } else {
        node->is_whole = is_whole(node);
        node->range = range_of(node);
    }
    g_hash_table_add(pool, node);
    return node;
}

const exact *exact_number(exact_pool *pool, fraction value) {
    return intern(pool, &(exact){.operation = FORMULA_NUMBER, .value = fraction_reduced(value)});
}

const exact *exact_input(exact_pool *pool, const source_input *input) {
    return intern(pool, &(exact){.operation = FORMULA_INPUT, .input = input});
}

/* The operand that the operation leaves as it is, or NULL. */
static const exact *unchanged(formula_operation operation, const exact *first, const exact *second,
                              const exact *third) {
    switch (operation) {
    case FORMULA_NEGATE:
        return first->operation == FORMULA_NEGATE ? first->operands[0] : NULL;
    case FORMULA_ADD:
    case FORMULA_SUBTRACT:
        if (operation == FORMULA_ADD && exact_is(first, 0)) {
            return second;
        }
        return exact_is(second, 0) ? first : NULL;
    case FORMULA_MULTIPLY:
    case FORMULA_DIVIDE:
        if (operation == FORMULA_MULTIPLY && exact_is(first, 1)) {
            return second;
        }
        return exact_is(second, 1) ? first : NULL;
    case FORMULA_FLOOR:
    case FORMULA_TRUNCATE:
        return first->is_whole ? first : NULL;
    case FORMULA_MODULO:
        return first->range.least >= 0 && first->range.most < second->range.least ? first : NULL;
    case FORMULA_SELECT:
        if (first->is_known) {
            return exact_is(first, 0) ? third : second;
        }
        return second == third ? second : NULL;
    default:
        return NULL;
    }
}

const exact *exact_before_modulo(const exact *node, const exact *modulus) {
    const exact *inner = node->operation == FORMULA_MODULO ? node->operands[1] : NULL;
    const bool is_multiple = inner && inner->is_known && inner->is_whole && modulus->is_known &&
                             modulus->is_whole && !exact_is(modulus, 0) &&
                             inner->value.numerator % modulus->value.numerator == 0;
    return is_multiple && !node->has_limb ? node->operands[0] : node;
}

const exact *exact_make(exact_pool *pool, formula_operation operation, const exact *first,
                        const exact *second, const exact *third) {
    const exact *same = unchanged(operation, first, second, third);
    if (same) {
        return same;
    }
    /* One spelling for what is equal. */
    if (operation == FORMULA_POWER_OF_TWO && first->is_known && first->is_whole &&
        first->range.least >= 0 && first->range.most <= FORMULA_MAX_SHIFT) {
        return exact_whole(pool, (wide)1 << first->value.numerator);
    }
    const bool divides = operation == FORMULA_DIVIDE || operation == FORMULA_REMAINDER ||
                         operation == FORMULA_MODULO;
    if (divides && !first->is_known && second->is_known && second->is_whole) {
        second = exact_number(pool, second->value);
    }
    if (operation == FORMULA_MODULO) {
        first = exact_before_modulo(first, second);
    }
    if (operation == FORMULA_TRUNCATE && first->range.least >= 0) {
        operation = FORMULA_FLOOR;
    } else if (operation == FORMULA_MODULO && first->range.least >= 0 && second->range.least >= 0) {
        operation = FORMULA_REMAINDER;
    }
    return intern(pool, &(exact){.operation = operation, .operands = {first, second, third}});
}

const exact *exact_mark(exact_pool *pool, mark_kind mark, rounding_rule rule,
                        const exact *operand) {
    if (operand->is_whole) {
        return operand;
    }
    return intern(
        pool,
        &(exact){.operation = FORMULA_FLOOR, .mark = mark, .rule = rule, .operands = {operand}});
}
