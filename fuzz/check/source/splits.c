#include "meaning.h"

#include <math.h>

struct splits {
    exact_pool *pool;
    GHashTable *shapes; /* A term to its exact, with every conversion left out. */
    GHashTable *kinds;  /* A quotient's exact to its split_kind. */
    GHashTable *shifts; /* The exacts of the shifts to the right. */
};

static bool is_float_cut(const term *value) {
    return value->kind == TERM_FLOOR || (value->kind == TERM_CONVERT && !value->type.is_float &&
                                         value->operands[0]->type.is_float);
}

static const term *without_conversions(const term *value) {
    while (value->kind == TERM_CONVERT && !is_float_cut(value)) {
        value = value->operands[0];
    }
    return value;
}

/* One exact for x / a / b and x / (a * b), and for x % (a * b) / a and x / a. */
static const exact *quotient_shape(splits *found, const exact *top, const exact *bottom) {
    exact_pool *pool = found->pool;
    bottom = bottom->is_known ? exact_number(pool, bottom->value) : bottom;
    if (top->operation == FORMULA_FLOOR && top->operands[0]->operation == FORMULA_DIVIDE) {
        bottom = exact_binary(pool, FORMULA_MULTIPLY, top->operands[0]->operands[1], bottom);
        top = top->operands[0]->operands[0];
    }
    bottom = bottom->is_known ? exact_number(pool, bottom->value) : bottom;
    return exact_unary(pool, FORMULA_FLOOR, exact_binary(pool, FORMULA_DIVIDE, top, bottom));
}

static const exact *power_of_two(splits *found, unsigned bits) {
    return exact_whole(found->pool, (wide)1 << MIN(bits, FORMULA_MAX_SHIFT));
}

static const exact *shape_of(splits *found, const term *value);

static const exact *new_shape(splits *found, const term *value) {
    static const formula_operation operations[] = {
        [TERM_NEGATE] = FORMULA_NEGATE,     [TERM_COMPLEMENT] = FORMULA_NEGATE,
        [TERM_CONVERT] = FORMULA_FLOOR,     [TERM_FLOOR] = FORMULA_FLOOR,
        [TERM_CEIL] = FORMULA_FLOOR,        [TERM_ROUND] = FORMULA_FLOOR,
        [TERM_ADD] = FORMULA_ADD,           [TERM_SUBTRACT] = FORMULA_SUBTRACT,
        [TERM_MULTIPLY] = FORMULA_MULTIPLY, [TERM_SHIFT_LEFT] = FORMULA_MULTIPLY,
        [TERM_DIVIDE] = FORMULA_DIVIDE,     [TERM_REMAINDER] = FORMULA_REMAINDER,
        [TERM_AND] = FORMULA_MIN,           [TERM_OR] = FORMULA_MAX,
        [TERM_XOR] = FORMULA_MAX,           [TERM_LESS] = FORMULA_LESS,
        [TERM_EQUAL] = FORMULA_EQUAL,       [TERM_SELECT] = FORMULA_SELECT};

    if (value->kind == TERM_NUMBER) {
        return exact_number(found->pool, value->number);
    }
    if (value->kind == TERM_INPUT) {
        return exact_input(found->pool, value->input);
    }
    const exact *parts[3] = {NULL};
    for (unsigned index = 0; index < 3 && value->operands[index]; index++) {
        parts[index] = shape_of(found, value->operands[index]);
    }
    if (value->kind == TERM_SHIFT_LEFT || value->kind == TERM_SHIFT_RIGHT) {
        parts[1] = exact_unary(found->pool, FORMULA_POWER_OF_TWO, parts[1]);
    }
    const bool is_quotient =
        value->kind == TERM_SHIFT_RIGHT || (value->kind == TERM_DIVIDE && !value->type.is_float);
    if (is_quotient && parts[0] && parts[1]) {
        return quotient_shape(found, parts[0], parts[1]);
    }
    return exact_make(found->pool, operations[value->kind], parts[0], parts[1], parts[2]);
}

/* A term that was rewritten has the shape of the one that the walk made. */
static const exact *shape_of(splits *found, const term *value) {
    value = without_conversions(facts_of(value)->original);
    const exact *shape = g_hash_table_lookup(found->shapes, value);
    if (!shape) {
        wide known = 0;
        const bool is_known = facts_of(value)->is_constant && term_value(value, &known);
        shape = is_known ? exact_whole(found->pool, known) : new_shape(found, value);
        g_hash_table_insert(found->shapes, (void *)value, (void *)shape);
    }
    return shape;
}

/* The shape of a term that rounds, which is not folded where it is constant. */
static const exact *rounding_shape(splits *found, const term *value) {
    const exact *shape = shape_of(found, value);
    return shape->is_known && value->kind != TERM_CONVERT ? new_shape(found, value) : shape;
}

const void *splits_shape(splits *found, const term *value) {
    return shape_of(found, value);
}

static void note_kind(splits *found, const exact *quotient, split_kind kind) {
    if (kind > GPOINTER_TO_UINT(g_hash_table_lookup(found->kinds, quotient))) {
        g_hash_table_insert(found->kinds, (void *)quotient, GUINT_TO_POINTER(kind));
    }
}

static void note_mask(splits *found, const term *value, const term *mask) {
    const exact *top = shape_of(found, value),
                *size = exact_binary(found->pool, FORMULA_ADD, shape_of(found, mask),
                                     exact_whole(found->pool, 1));
    const exact *low = size->operands[0];
    if (low && low->operation == FORMULA_SUBTRACT && exact_is(low->operands[1], 1)) {
        size = low->operands[0]; /* (1 << bits) - 1 */
    }
    note_kind(found, quotient_shape(found, top, size), SPLIT_WHOLE);
}

/* n - q * d, where q is n / d or comes near it by shifts. */
static void note_difference(splits *found, const term *made) {
    const term *whole = made->operands[0], *multiple = without_conversions(made->operands[1]);
    if (is_float_cut(multiple) &&
        shape_of(found, multiple->operands[0]) == shape_of(found, whole)) {
        note_kind(found, shape_of(found, multiple), SPLIT_WHOLE);
    }
    if (multiple->kind != TERM_MULTIPLY && multiple->kind != TERM_SHIFT_LEFT) {
        return;
    }
    const exact *top = shape_of(found, whole), *product = shape_of(found, multiple);
    for (unsigned side = 0; product->operation == FORMULA_MULTIPLY && side < 2; side++) {
        const exact *quotient = product->operands[side];
        const bool is_shift =
            without_conversions(multiple->operands[side])->kind == TERM_SHIFT_RIGHT;
        if (quotient == quotient_shape(found, top, product->operands[!side])) {
            note_kind(found, quotient, SPLIT_WHOLE);
            note_kind(found, shape_of(found, made), SPLIT_WHOLE);
        } else if (is_shift && fabsl(product->range.most / top->range.most - 1) < 0.02L) {
            note_kind(found, quotient, SPLIT_MULTIPLIED);
        }
    }
}

static void note_operation(splits *found, const term *made) {
    const term *left = made->operands[0], *right = made->operands[1];
    switch (made->kind) {
    case TERM_REMAINDER:
        note_kind(found, quotient_shape(found, shape_of(found, left), shape_of(found, right)),
                  SPLIT_WHOLE);
        break;
    case TERM_AND:
        note_mask(found, left, right);
        note_mask(found, right, left);
        break;
    case TERM_CONVERT:
        note_kind(
            found,
            quotient_shape(found, shape_of(found, left), power_of_two(found, made->type.bits)),
            SPLIT_WHOLE);
        break;
    case TERM_SUBTRACT:
        note_difference(found, made);
        break;
    case TERM_SHIFT_RIGHT:
        g_hash_table_add(found->shifts, (void *)shape_of(found, made));
        break;
    case TERM_DIVIDE: {
        wide top = 0; /* UINT32_MAX / 1000 is a limit on whole numbers. */
        if (term_value(left, &top) && top >= INT16_MAX && (top & (top + 1)) == 0) {
            note_kind(found, rounding_shape(found, made), SPLIT_WHOLE);
        }
        /* clock / (clock / wanted) is the rate that a whole divider really gives. */
        const term *divider = without_conversions(right);
        if (divider->kind == TERM_DIVIDE &&
            shape_of(found, divider->operands[0]) == shape_of(found, left)) {
            note_kind(found, rounding_shape(found, divider), SPLIT_WHOLE);
        }
        break;
    }
    default:
        break;
    }
}

/* A local that is also handed on unscaled, as a prescaler is to its register. */
static void note_use(splits *found, const use *made) {
    const term *value = made->number;
    while (
        !value->local && value->operands[0] &&
        (value->kind == TERM_CONVERT || ((value->kind == TERM_ADD || value->kind == TERM_SUBTRACT ||
                                          value->kind == TERM_SHIFT_LEFT) &&
                                         facts_of(value->operands[1])->is_constant))) {
        value = value->operands[0];
    }
    if (value->local && (made->kind == USE_FINAL || made->kind == USE_BITS)) {
        g_hash_table_insert(found->kinds, (void *)facts_of(value)->original,
                            GUINT_TO_POINTER(SPLIT_WHOLE));
    }
}

splits *splits_find(const walk *work) {
    splits *found = g_new(splits, 1);
    *found = (splits){exact_pool_new(), g_hash_table_new(NULL, NULL), g_hash_table_new(NULL, NULL),
                      g_hash_table_new(NULL, NULL)};
    for (unsigned index = 0; index < work->splits->len; index++) {
        note_operation(found, work->splits->pdata[index]);
    }
    for (unsigned index = 0; work->finds_sites && index < work->uses->len; index++) {
        note_use(found, &g_array_index(work->uses, use, index));
    }
    return found;
}

void splits_free(splits *found) {
    g_hash_table_unref(found->pool);
    g_hash_table_unref(found->shapes);
    g_hash_table_unref(found->kinds);
    g_hash_table_unref(found->shifts);
    g_free(found);
}

split_kind splits_kind(splits *found, const term *quotient) {
    if (quotient->local && !is_float_cut(quotient)) {
        return GPOINTER_TO_UINT(g_hash_table_lookup(found->kinds, facts_of(quotient)->original));
    }
    const exact *shape = rounding_shape(found, quotient);
    split_kind kind = GPOINTER_TO_UINT(g_hash_table_lookup(found->kinds, shape));
    if (kind == SPLIT_NONE && shape->operation == FORMULA_FLOOR &&
        shape->operands[0]->operation == FORMULA_DIVIDE) {
        /* x % 1000000 / 1000 goes with x % 1000. */
        const exact *top = shape->operands[0]->operands[0];
        if (top->operation == FORMULA_REMAINDER) {
            shape = quotient_shape(found, top->operands[0], shape->operands[0]->operands[1]);
            kind = GPOINTER_TO_UINT(g_hash_table_lookup(found->kinds, shape));
        }
    }
    return kind;
}

bool splits_has_upper_bits(splits *found, const term *value, unsigned bits) {
    return g_hash_table_contains(
        found->shifts, quotient_shape(found, shape_of(found, value), power_of_two(found, bits)));
}
