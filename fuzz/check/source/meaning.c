#include "meaning.h"

#define MAX_MASK_RUNS 3

meaning *meaning_new(splits *quotients, value_type result) {
    meaning *work = g_new0(meaning, 1);
    *work = (meaning){.pool = exact_pool_new(), .quotients = quotients, .result = result};
    for (unsigned mode = 0; mode < READ_COUNT; mode++) {
        work->known[mode] = g_hash_table_new(NULL, NULL);
    }
    return work;
}

void meaning_free(meaning *work) {
    g_hash_table_unref(work->pool);
    for (unsigned mode = 0; mode < READ_COUNT; mode++) {
        g_hash_table_unref(work->known[mode]);
    }
    g_free(work);
}

static const exact *whole_value(meaning *work, const term *value, reading mode) {
    return exact_rounded_once(work->pool, meaning_of(work, value, mode));
}

static const exact *as_limb(const exact *node) {
    ((exact *)node)->has_limb |= !node->is_known && node->operation != FORMULA_INPUT;
    return node;
}

/* In a sum or a product with an unsigned number, -5 still means -5. */
static const exact *operand_value(meaning *work, const term *operand, reading mode) {
    const bool is_constant_made_unsigned = operand->kind == TERM_CONVERT && !operand->is_explicit &&
                                           !operand->local && facts_of(operand)->is_constant &&
                                           !operand->operands[0]->type.is_float;
    return meaning_of(
        work, is_constant_made_unsigned && mode != READ_WRAPPED ? operand->operands[0] : operand,
        mode);
}

static const exact *marked(meaning *work, const exact *mark, reading mode) {
    return mode == READ_INTENT ? mark : exact_rounded_once(work->pool, mark);
}

/* Whether a float has no fraction for a cast to cut, as after round(). */
static bool is_rounded(const term *value) {
    const term *const *parts = value->operands;
    switch (value->type.is_float ? value->kind : TERM_ROUND) {
    case TERM_FLOOR:
    case TERM_CEIL:
    case TERM_ROUND:
        return true;
    case TERM_NUMBER:
        return value->number.denominator == 1;
    case TERM_CONVERT:
    case TERM_NEGATE:
        return is_rounded(parts[0]);
    case TERM_ADD:
    case TERM_SUBTRACT:
        return is_rounded(parts[0]) && is_rounded(parts[1]);
    case TERM_SELECT:
        return is_rounded(parts[1]) && is_rounded(parts[2]);
    default:
        return false;
    }
}

static const exact *conversion(meaning *work, const term *made, reading mode) {
    exact_pool *pool = work->pool;
    const term *operand = made->operands[0];
    const bool is_whole = splits_kind(work->quotients, made) != SPLIT_NONE;
    /* Narrow counters are subtracted as int, and the type that takes the difference decides. */
    const bool is_signed_gap = operand->type.is_signed && wrap_counter_bits(operand) != 0 &&
                               (made->type.is_float || made->type.is_signed);
    const exact *inner = meaning_of(work, operand, is_signed_gap ? MAX(mode, READ_WRITTEN) : mode);
    if (made->type.is_float) {
        return inner;
    }
    if (!is_rounded(operand)) {
        inner = exact_quotient(pool, MARK_CAST, ROUND_ZERO, inner, exact_whole(pool, 1));
        return marked(work, inner, is_whole ? READ_WRITTEN : mode);
    }
    inner = made->local && is_whole ? exact_rounded_once(pool, inner) : inner;
    if (!wrap_is_meant(work, made, mode)) {
        return inner;
    }
    const exact *wrapped = wrap_to_type(work, inner, made->type);
    return splits_has_upper_bits(work->quotients, operand, made->type.bits) ? as_limb(wrapped)
                                                                            : wrapped;
}

static const exact *difference(meaning *work, const term *made, reading mode) {
    const exact *left = operand_value(work, made->operands[0], mode),
                *right = operand_value(work, made->operands[1], mode);
    if (splits_kind(work->quotients, made) != SPLIT_NONE) { /* A remainder. */
        left = exact_rounded_once(work->pool, left);
        right = exact_rounded_once(work->pool, right);
    }
    const exact *gap = exact_binary(work->pool, FORMULA_SUBTRACT, left, right);
    const unsigned bits = wrap_counter_bits(made);
    if (made->type.is_signed && (mode != READ_INTENT || work->result.is_signed)) {
        return gap;
    }
    if (bits != 0 && mode != READ_WRAPPED) {
        return wrap_to_type(work, gap, (value_type){.bits = (uint8_t)bits});
    }
    const bool wraps = mode == READ_WRITTEN || (exact_is(left, 0) && right->range.least >= 0);
    return wraps && !made->type.is_signed ? wrap_to_type(work, gap, made->type) : gap;
}

static const exact *shift_factor(meaning *work, const term *made, reading mode) {
    exact_pool *pool = work->pool;
    const exact *count = whole_value(work, made->operands[1], MAX(mode, READ_WRITTEN));
    if (!count->is_known && count->range.most >= made->type.bits) {
        /* A formula has no value at a negative count, as C has none at a count that large. */
        const exact *width = exact_whole(pool, made->type.bits);
        count = exact_make(pool, FORMULA_SELECT, exact_binary(pool, FORMULA_LESS, count, width),
                           count, exact_whole(pool, -1));
    }
    return exact_unary(pool, FORMULA_POWER_OF_TWO, count);
}

static bool is_field_of_register(const term *shift) {
    const term *word = term_core(shift->operands[0]);
    return word->kind == TERM_AND || (word->kind == TERM_INPUT && word->input->is_volatile &&
                                      word->input->kind == INPUT_MEMORY);
}

/* x << k >> k keeps the low bits, and in a signed type extends their sign. */
static bool drops_upper_bits(meaning *work, const term *shift) {
    const term *raised = term_core(shift->operands[0]);
    return raised->kind == TERM_SHIFT_LEFT && splits_shape(work->quotients, raised->operands[1]) ==
                                                  splits_shape(work->quotients, shift->operands[1]);
}

static const exact *quotient(meaning *work, const term *made, reading mode) {
    exact_pool *pool = work->pool;
    const bool is_shift = made->kind == TERM_SHIFT_RIGHT;
    const split_kind split = splits_kind(work->quotients, made);
    wide count = 0;
    if (is_shift && drops_upper_bits(work, made) && term_value(made->operands[1], &count) &&
        count > 0 && count < made->type.bits) {
        const value_type kept = {(uint8_t)(made->type.bits - count), made->type.is_signed, false};
        return wrap_to_type(work, meaning_of(work, term_core(made->operands[0])->operands[0], mode),
                            kept);
    }
    if (split == SPLIT_MULTIPLIED && mode == READ_INTENT) {
        return meaning_of(work, made, READ_WRITTEN);
    }
    const exact *top = operand_value(work, made->operands[0], mode),
                *bottom = is_shift ? shift_factor(work, made, mode)
                                   : operand_value(work, made->operands[1], mode);
    if (made->type.is_float) {
        return exact_binary(pool, FORMULA_DIVIDE, top, bottom);
    }
    const bool truncates = made->type.is_signed && !is_shift;
    if (split == SPLIT_WHOLE || mode == READ_WRAPPED || (is_shift && is_field_of_register(made))) {
        const exact *whole =
            exact_unary(pool, truncates ? FORMULA_TRUNCATE : FORMULA_FLOOR,
                        exact_binary(pool, FORMULA_DIVIDE, exact_rounded_once(pool, top),
                                     exact_rounded_once(pool, bottom)));
        return is_shift && split == SPLIT_WHOLE ? as_limb(whole) : whole;
    }
    return marked(work,
                  exact_quotient(pool, is_shift ? MARK_SHIFT : MARK_DIVISION,
                                 truncates ? ROUND_ZERO : ROUND_FLOOR, top, bottom),
                  mode);
}

static const exact *low_bits(meaning *work, const exact *value, unsigned count) {
    return count == 0 ? exact_whole(work->pool, 0)
                      : exact_binary(work->pool, FORMULA_MODULO, value,
                                     exact_whole(work->pool, (wide)1 << count));
}

/* Each run of ones in the mask is a difference of two remainders. */
static const exact *masked(meaning *work, const term *value, wide mask, reading mode) {
    const exact *number = whole_value(work, value, mode), *kept = exact_whole(work->pool, 0);
    const unsigned width = MIN(value->type.bits, FORMULA_MAX_SHIFT);
    unsigned runs = 0, end = 0;
    for (unsigned start = 0; start < width; start = end + 1) {
        for (end = start; end < width && (mask >> end & 1); end++) {
        }
        if (end > start) {
            const exact *upto = end == width && start > 0 ? number : low_bits(work, number, end);
            kept = exact_binary(
                work->pool, FORMULA_ADD, kept,
                exact_binary(work->pool, FORMULA_SUBTRACT, upto, low_bits(work, number, start)));
            kept = splits_has_upper_bits(work->quotients, value, end) ? as_limb(kept) : kept;
            runs++;
        }
    }
    if (runs > MAX_MASK_RUNS) {
        work->why_not = WHY_BITS;
    }
    return kept;
}

static const exact *bit_operation(meaning *work, const term *made, reading mode) {
    const term *left = made->operands[0], *right = made->operands[1];
    wide mask = 0;
    if (term_is_truth(left) && term_is_truth(right)) {
        const exact *a = whole_value(work, left, mode), *b = whole_value(work, right, mode);
        return made->kind == TERM_XOR
                   ? low_bits(work, exact_binary(work->pool, FORMULA_ADD, a, b), 1)
                   : exact_binary(work->pool, made->kind == TERM_AND ? FORMULA_MIN : FORMULA_MAX, a,
                                  b);
    }
    if (made->kind != TERM_AND) { /* The walk has seen that their bits are apart. */
        return exact_binary(work->pool, FORMULA_ADD, whole_value(work, left, mode),
                            whole_value(work, right, mode));
    }
    if (term_value(right, &mask)) {
        return masked(work, left, mask, mode);
    }
    if (!term_value(left, &mask)) {
        work->why_not = WHY_BITS;
    }
    return masked(work, right, mask, mode);
}

static const exact *comparison(meaning *work, const term *made, reading mode) {
    mode = wrap_is_tested(work, made) ? READ_WRAPPED : MAX(mode, READ_WRITTEN);
    return exact_binary(work->pool, made->kind == TERM_LESS ? FORMULA_LESS : FORMULA_EQUAL,
                        meaning_of(work, made->operands[0], mode),
                        meaning_of(work, made->operands[1], mode));
}

static bool is_compared(meaning *work, const term *side, const term *chosen) {
    const exact *compared = meaning_of(work, side, READ_WRITTEN);
    return compared == meaning_of(work, chosen, READ_WRITTEN) ||
           (splits_shape(work->quotients, side) == splits_shape(work->quotients, chosen) &&
            compared == meaning_of(work, term_core(chosen), READ_WRITTEN));
}

static const exact *choice(meaning *work, const term *made, reading mode) {
    const term *test = term_core(made->operands[0]), *yes = made->operands[1],
               *no = made->operands[2];
    const exact *first = meaning_of(work, yes, mode), *second = meaning_of(work, no, mode);
    for (unsigned side = 0;
         test->kind == TERM_LESS && mode != READ_WRAPPED && !wrap_is_tested(work, test) && side < 2;
         side++) {
        if (is_compared(work, test->operands[side], yes) &&
            is_compared(work, test->operands[!side], no)) {
            /* A constant bound is the number that C makes of it. */
            first =
                facts_of(yes)->is_constant ? meaning_of(work, yes, MAX(mode, READ_WRITTEN)) : first;
            second =
                facts_of(no)->is_constant ? meaning_of(work, no, MAX(mode, READ_WRITTEN)) : second;
            const bool swaps = first->is_known;
            return exact_binary(work->pool, side == 0 ? FORMULA_MIN : FORMULA_MAX,
                                swaps ? second : first, swaps ? first : second);
        }
    }
    return exact_make(work->pool, FORMULA_SELECT,
                      meaning_of(work, made->operands[0], MAX(mode, READ_WRITTEN)), first, second);
}

/* x / d + 1 is at least x / d on purpose, but 2^s / d + 1 is the multiplier of a reciprocal. */
static bool is_margin(const exact *left, const exact *right) {
    const exact *ratio = left->operands[0];
    if (left->mark != MARK_DIVISION || !exact_is(right, 1)) {
        return false;
    }
    const exact *top = ratio->operands[0];
    return !ratio->is_known || !top || top->value.numerator % 65536 != 0;
}

/* Knows that, and x / d + (x % d != 0). */
static const exact *sum(meaning *work, const exact *left, const exact *right, reading mode) {
    exact_pool *pool = work->pool;
    if (is_margin(left, right)) {
        left = exact_mark(pool, MARK_DELIBERATE, left->rule, left->operands[0]);
    }
    const exact *ratio =
        left->operation == FORMULA_FLOOR && !left->has_mark ? left->operands[0] : NULL;
    if (ratio && ratio->operation == FORMULA_DIVIDE && ratio->range.least >= 0) {
        const exact *zero = exact_whole(pool, 0),
                    *rest = exact_binary(pool, FORMULA_REMAINDER, ratio->operands[0],
                                         ratio->operands[1]),
                    *divides = exact_binary(pool, FORMULA_EQUAL, rest, zero);
        if (right == exact_binary(pool, FORMULA_EQUAL, divides, zero) ||
            right == exact_binary(pool, FORMULA_LESS, zero, rest) ||
            right == exact_make(pool, FORMULA_SELECT, divides, zero, exact_whole(pool, 1))) {
            return marked(work, exact_mark(pool, MARK_DELIBERATE, ROUND_CEIL, ratio), mode);
        }
    }
    return exact_binary(pool, FORMULA_ADD, left, right);
}

static const exact *one_operand(meaning *work, const term *made, reading mode) {
    exact_pool *pool = work->pool;
    const exact *inner = meaning_of(work, made->operands[0], mode);
    switch (made->kind) {
    case TERM_NEGATE: {
        const exact *opposite = exact_unary(pool, FORMULA_NEGATE, inner);
        const bool wraps =
            !made->type.is_signed && inner->range.least >= 0 && !facts_of(made)->last_scaling;
        return wraps ? wrap_to_type(work, opposite, made->type) : opposite;
    }
    case TERM_COMPLEMENT: {
        const wide all_ones = made->type.is_signed ? -1 : type_most(made->type);
        return exact_binary(pool, FORMULA_SUBTRACT, exact_whole(pool, all_ones),
                            wrap_to_type(work, exact_rounded_once(pool, inner), made->type));
    }
    case TERM_ROUND:
        return marked(work, exact_mark(pool, MARK_CAST, ROUND_NEAREST, inner), mode);
    default:
        return marked(work,
                      exact_mark(pool, MARK_DELIBERATE,
                                 made->kind == TERM_CEIL ? ROUND_CEIL : ROUND_FLOOR, inner),
                      mode);
    }
}

static const exact *operation(meaning *work, const term *made, reading mode) {
    exact_pool *pool = work->pool;
    const term *left = made->operands[0], *right = made->operands[1];
    wide known = 0;
    const bool is_pattern = made->kind == TERM_COMPLEMENT ||
                            (made->kind >= TERM_AND && made->kind <= TERM_XOR) ||
                            mode == READ_WRAPPED;
    if (is_pattern && facts_of(made)->is_constant && term_value(made, &known)) {
        return exact_whole(pool, known);
    }
    switch (made->kind) {
    case TERM_NUMBER:
        return exact_number(pool, made->number);
    case TERM_INPUT:
        return exact_input(pool, made->input);
    case TERM_CONVERT:
        return conversion(work, made, mode);
    case TERM_ADD:
        return sum(work, operand_value(work, left, mode), operand_value(work, right, mode), mode);
    case TERM_SUBTRACT:
        return difference(work, made, mode);
    case TERM_MULTIPLY:
        return exact_binary(pool, FORMULA_MULTIPLY, operand_value(work, left, mode),
                            operand_value(work, right, mode));
    case TERM_SHIFT_LEFT:
        return exact_binary(pool, FORMULA_MULTIPLY, meaning_of(work, left, mode),
                            shift_factor(work, made, mode));
    case TERM_DIVIDE:
    case TERM_SHIFT_RIGHT:
        return quotient(work, made, mode);
    case TERM_REMAINDER:
        return exact_binary(pool, made->type.is_signed ? FORMULA_REMAINDER : FORMULA_MODULO,
                            whole_value(work, left, mode), whole_value(work, right, mode));
    case TERM_AND:
    case TERM_OR:
    case TERM_XOR:
        return bit_operation(work, made, mode);
    case TERM_LESS:
    case TERM_EQUAL:
        return comparison(work, made, mode);
    case TERM_SELECT:
        return choice(work, made, mode);
    default:
        return one_operand(work, made, mode);
    }
}

const exact *meaning_of(meaning *work, const term *value, reading mode) {
    const exact *found = g_hash_table_lookup(work->known[mode], value);
    if (!found) {
        found = operation(work, value, mode);
        if (mode == READ_WRAPPED && value->kind != TERM_SELECT) {
            found = wrap_to_type(work, found, value->type);
        }
        /* Later stages visit a shared part once for each use. */
        if (found->steps > 8 * FORMULA_MAX_STEPS) {
            work->why_not = WHY_LONG;
        }
        found = work->why_not ? exact_whole(work->pool, 0) : found;
        g_hash_table_insert(work->known[mode], (void *)value, (void *)found);
    }
    return found;
}
