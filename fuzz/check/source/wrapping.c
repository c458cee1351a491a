#include "meaning.h"

const exact *wrap_to_type(meaning *work, const exact *value, value_type type) {
    const bounds limit = type_bounds(type);
    if (type.is_float || type.bits > FORMULA_MAX_SHIFT ||
        (value->range.least >= limit.least && value->range.most <= limit.most)) {
        return value;
    }

    exact_pool *pool = work->pool;
    const exact *count = exact_whole(pool, (wide)1 << type.bits),
                *half = exact_whole(pool, type.is_signed ? (wide)1 << (type.bits - 1) : 0),
                *raised =
                    exact_binary(pool, FORMULA_ADD,
                                 exact_before_modulo(exact_rounded_once(pool, value), count), half);
    return exact_binary(pool, FORMULA_SUBTRACT, exact_binary(pool, FORMULA_MODULO, raised, count),
                        half);
}

/* The unsigned type from which it was widened, or else its own. */
static value_type counter_type(const term *value) {
    while (value->kind == TERM_CONVERT && !value->local && !value->operands[0]->type.is_signed &&
           !value->operands[0]->type.is_float &&
           value->operands[0]->type.bits <= value->type.bits) {
        value = value->operands[0];
    }
    return value->type;
}

/* A product or a quotient is no counter's value, but the halves of one that were joined are. */
static bool may_be_counter(const term *value) {
    const term *scaling = facts_of(value)->last_scaling;
    return !facts_of(value)->is_constant &&
           (!scaling || facts_of(scaling)->is_constant || term_core(value)->kind == TERM_OR);
}

/* (now << 8) - (start << 8) makes counters of 24 bits wrap as their type does. */
static bool are_aligned_counters(const term *left, const term *right) {
    wide count = 0;
    left = term_core(left);
    right = term_core(right);
    return left->kind == TERM_SHIFT_LEFT && right->kind == TERM_SHIFT_LEFT &&
           term_value(left->operands[1], &count) && term_is(right->operands[1], count) &&
           may_be_counter(left->operands[0]) && may_be_counter(right->operands[0]);
}

unsigned wrap_counter_bits(const term *difference) {
    if (difference->kind != TERM_SUBTRACT || difference->type.is_float) {
        return 0;
    }
    const term *left = difference->operands[0], *right = difference->operands[1];
    const value_type type = counter_type(left);
    const bool is_made_signed =
        difference->type.is_signed &&
        (difference->type.bits > 32 || (left->is_explicit && left->type.is_signed) ||
         (right->is_explicit && right->type.is_signed));
    const bool are_counters =
        (may_be_counter(left) && may_be_counter(right)) || are_aligned_counters(left, right);
    if (type.is_signed || is_made_signed || !are_counters) {
        return 0;
    }
    return type_equal(type, counter_type(right)) ? type.bits : 0;
}

static bool has_operand(meaning *work, const term *operation, const term *operand) {
    const void *shape = splits_shape(work->quotients, operand);
    return splits_shape(work->quotients, operation->operands[0]) == shape ||
           splits_shape(work->quotients, operation->operands[1]) == shape;
}

bool wrap_is_tested(meaning *work, const term *comparison) {
    for (unsigned side = 0; side < 2; side++) {
        const term *result = term_core(comparison->operands[side]),
                   *other = comparison->operands[!side];
        if (splits_shape(work->quotients, result) == splits_shape(work->quotients, other)) {
            return true;
        }
        const bool is_undone = result->kind == TERM_DIVIDE || result->kind == TERM_SHIFT_RIGHT;
        result = is_undone ? term_core(result->operands[0]) : result;
        const bool may_overflow =
            is_undone ? result->kind == TERM_MULTIPLY || result->kind == TERM_SHIFT_LEFT
                      : result->kind == TERM_ADD || result->kind == TERM_SUBTRACT;
        if (may_overflow && !facts_of(other)->is_constant && has_operand(work, result, other)) {
            return true;
        }
    }
    return false;
}

static bool is_from_hardware(const term *value) {
    return value->kind == TERM_INPUT &&
           (value->input->kind == INPUT_CALL ||
            (value->input->is_volatile && value->input->kind == INPUT_MEMORY));
}

bool wrap_is_meant(meaning *work, const term *conversion, reading mode) {
    const term *operand = conversion->operands[0], *core = term_core(operand);
    const value_type type = conversion->type;
    if (mode == READ_WRAPPED || (mode == READ_WRITTEN && conversion->is_explicit)) {
        return true;
    }
    if (facts_of(operand)->is_constant) { /* Such as -1 for the largest value. */
        return !facts_of(operand)->last_scaling &&
               (conversion->is_explicit || facts_of(operand)->range.most < 0);
    }
    const term *gap = operand;
    while (gap->kind == TERM_CONVERT && gap->type.bits == gap->operands[0]->type.bits) {
        gap = gap->operands[0];
    }
    const unsigned counter_bits = wrap_counter_bits(gap);
    if (counter_bits != 0 && (type.bits == counter_bits || conversion->is_explicit)) {
        return type.bits <= counter_bits;
    }
    if (type.bits < operand->type.bits) {
        /* One half of a number that is split, or a field of it. */
        const bool is_upper_field = core->kind == TERM_SHIFT_RIGHT &&
                                    !facts_of(core->operands[0])->last_scaling &&
                                    splits_kind(work->quotients, core) != SPLIT_NONE;
        return is_upper_field || splits_has_upper_bits(work->quotients, operand, type.bits) ||
               (conversion->is_explicit && core->kind == TERM_INPUT && core->input->is_volatile &&
                core->input->kind == INPUT_MEMORY);
    }
    return conversion->is_explicit && type.bits == operand->type.bits && type.is_signed &&
           is_from_hardware(core);
}
