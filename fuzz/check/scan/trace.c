#include "trace.h"

#include "terms.h"

#include <math.h>

__extension__ typedef unsigned __int128 wide_bits;

/* Unbounded values stop growing here, which is far beyond any type. */
#define UNBOUNDED_LIMIT ((wide)1 << 120)

typedef struct step {
    const term *term;
    const struct step *operands[3];
    int input;
    unsigned input_bits;
    traced_value value;
} step;

/* Operands come before what uses them. */
struct site_tracer {
    unsigned count;
    step steps[];
};

site_tracer *tracer_for_site(const source_conversion *site) {
    g_autoptr(GPtrArray) terms = terms_under(site->value);
    g_autoptr(GHashTable) steps = g_hash_table_new(NULL, NULL);
    site_tracer *tracer = g_malloc0(sizeof *tracer + terms->len * sizeof(step));
    for (; tracer->count < terms->len; tracer->count++) {
        step *next = &tracer->steps[tracer->count];
        next->term = terms->pdata[tracer->count];
        next->input = term_input_index(site, next->term);
        next->input_bits = next->input < 0 ? 0 : 1u << next->input;
        for (unsigned side = 0; side < 3 && next->term->operands[side]; side++) {
            next->operands[side] = g_hash_table_lookup(steps, next->term->operands[side]);
            next->input_bits |= next->operands[side]->input_bits;
        }
        g_hash_table_insert(steps, (void *)next->term, next);
    }
    return tracer;
}

void site_tracer_free(site_tracer *tracer) {
    g_free(tracer);
}

static wide in_type(wide value, value_type type) {
    const wide least = type_least(type);
    return (wide)(((wide_bits)value - (wide_bits)least) & (((wide_bits)1 << type.bits) - 1)) +
           least;
}

/* A product that is too large keeps its low 64 bits, and stays too large. */
static wide product(wide left, wide right) {
    wide result;
    if (__builtin_mul_overflow(left, right, &result) || result > UNBOUNDED_LIMIT ||
        result < -UNBOUNDED_LIMIT) {
        return UNBOUNDED_LIMIT + (uint64_t)result;
    }
    return result;
}

static wide whole_result(term_kind kind, wide left, wide right) {
    const bool is_count = right >= 0 && right < 64;
    switch (kind) {
    case TERM_NEGATE:
        return -left;
    case TERM_COMPLEMENT:
        return ~left;
    case TERM_ADD:
        return CLAMP(left + right, -4 * UNBOUNDED_LIMIT, 4 * UNBOUNDED_LIMIT);
    case TERM_SUBTRACT:
        return CLAMP(left - right, -4 * UNBOUNDED_LIMIT, 4 * UNBOUNDED_LIMIT);
    case TERM_MULTIPLY:
        return product(left, right);
    case TERM_DIVIDE:
        return right ? left / right : 0;
    case TERM_REMAINDER:
        return right ? left % right : 0;
    case TERM_SHIFT_LEFT:
        return is_count ? product(left, (wide)1 << right) : 0;
    case TERM_SHIFT_RIGHT:
        return is_count ? left >> right : 0;
    case TERM_AND:
        return left & right;
    case TERM_OR:
        return left | right;
    case TERM_XOR:
        return left ^ right;
    case TERM_LESS:
        return left < right;
    case TERM_EQUAL:
        return left == right;
    default:
        return left;
    }
}

static double real_result(term_kind kind, double left, double right) {
    switch (kind) {
    case TERM_NEGATE:
        return -left;
    case TERM_FLOOR:
        return floor(left);
    case TERM_CEIL:
        return ceil(left);
    case TERM_ROUND:
        return round(left);
    case TERM_ADD:
        return left + right;
    case TERM_SUBTRACT:
        return left - right;
    case TERM_MULTIPLY:
        return left * right;
    case TERM_DIVIDE:
        return left / right;
    case TERM_LESS:
        return left < right;
    case TERM_EQUAL:
        return left == right;
    default:
        return left;
    }
}

static void inherit(traced_value *value, const traced_value *operand) {
    value->is_undefined |= operand->is_undefined;
    value->divides_by_zero |= operand->divides_by_zero;
    value->overflows_cast |= operand->overflows_cast;
    value->is_rounded |= operand->is_rounded;
    value->runs_backwards |= operand->runs_backwards;
    if (!value->wrapped) {
        value->wrapped = operand->wrapped;
        value->wrapped_below_zero = operand->wrapped_below_zero;
    }
    value->cut = value->cut ? value->cut : operand->cut;
    value->ratio = value->ratio ? value->ratio : operand->ratio;
}

static void trace_reals(step *at, const traced_value *left, const traced_value *right) {
    const value_type type = at->term->type;
    traced_value *value = &at->value;
    if (!at->operands[0]->term->type.is_float) {
        value->real = type.bits == 32 ? (double)(float)left->whole : (double)left->whole;
        value->is_rounded |= at->input_bits && (wide)value->real != left->whole;
        return;
    }
    const double real = real_result(at->term->kind, left->real, right->real);
    if (type.is_float) {
        value->real = type.bits == 32 ? (float)real : real;
    } else if (fabs(real) < 0x1p100 && (wide)real == in_type((wide)real, type)) {
        value->whole = value->unbounded = (wide)real;
    } else if (!value->is_undefined) {
        value->is_undefined = true;
        value->overflows_cast = isfinite(real) && !value->wrapped;
        value->wrapped = at->term;
        value->wrapped_below_zero = real < 0 && !type.is_signed;
    }
}

static void trace_wholes(step *at, const traced_value *left, const traced_value *right) {
    const term *operation = at->term;
    traced_value *value = &at->value;
    const wide exact = whole_result(operation->kind, left->whole, right->whole);
    value->whole = in_type(exact, operation->type);
    value->unbounded = whole_result(operation->kind, left->unbounded, right->unbounded);
    const bool divides = operation->kind == TERM_DIVIDE || operation->kind == TERM_REMAINDER;
    value->divides_by_zero |= divides && right->whole == 0;
    value->is_undefined |= value->divides_by_zero;
    value->is_undefined |=
        term_is_shift(operation) && (right->whole < 0 || right->whole >= operation->type.bits);
    const bool is_counter_difference = operation->kind == TERM_SUBTRACT && !value->wrapped &&
                                       !operation->type.is_signed && at->operands[0]->input_bits &&
                                       at->operands[1] && at->operands[1]->input_bits;
    value->runs_backwards |= is_counter_difference && exact < 0;
    if (is_counter_difference || operation->kind == TERM_COMPLEMENT) {
        value->unbounded = value->whole;
    }
    if (value->whole == value->unbounded && !value->is_undefined) {
        value->wrapped = NULL;
    } else if (!value->wrapped && exact != value->whole) {
        value->wrapped = operation;
        value->wrapped_below_zero = exact < 0 && !operation->type.is_signed;
    }
}

static bool loses_remainder(const step *at) {
    if (at->term->type.is_float || at->value.is_undefined || !at->operands[1]) {
        return false;
    }
    const wide left = at->operands[0]->value.whole, right = at->operands[1]->value.whole;
    return (at->term->kind == TERM_DIVIDE && left % right != 0) ||
           (at->term->kind == TERM_SHIFT_RIGHT && left % ((wide)1 << right) != 0);
}

static void trace_cuts(step *at, int axis) {
    const unsigned axis_bit = axis < 0 ? 0 : 1u << axis;
    const term_kind kind = at->term->kind;
    for (unsigned side = 0; at->operands[1] && side < 2 && !at->value.ratio; side++) {
        const bool is_factor = kind == TERM_MULTIPLY || (kind == TERM_DIVIDE && side == 1);
        if (is_factor && (axis < 0 || (at->operands[1 - side]->input_bits & axis_bit))) {
            at->value.ratio = at->operands[side]->value.cut;
        }
    }
    if (at->input_bits & axis_bit) {
        at->value.cut = NULL;
    } else if (loses_remainder(at)) {
        at->value.cut = at->term;
    }
}

static void trace_choice(step *at) {
    const traced_value *test = &at->operands[0]->value;
    at->value = at->operands[test->whole ? 1 : 2]->value;
    at->value.is_undefined |= test->is_undefined;
    if (!test->whole != !test->unbounded) {
        at->value.unbounded = at->operands[test->unbounded ? 1 : 2]->value.unbounded;
        at->value.wrapped = test->wrapped;
        at->value.wrapped_below_zero = test->wrapped_below_zero;
    }
}

static void trace_operation(step *at, int axis) {
    const traced_value *left = &at->operands[0]->value;
    const traced_value *right = at->operands[1] ? &at->operands[1]->value : left;
    at->value = (traced_value){0};
    inherit(&at->value, left);
    inherit(&at->value, right);
    if (at->term->type.is_float || at->operands[0]->term->type.is_float) {
        trace_reals(at, left, right);
    } else {
        trace_wholes(at, left, right);
    }
    trace_cuts(at, axis);
}

traced_value trace_site(site_tracer *tracer, const wide *inputs, int axis) {
    for (step *at = tracer->steps; at < tracer->steps + tracer->count; at++) {
        const term *part = at->term;
        if (part->kind == TERM_NUMBER) {
            const wide whole = part->number.numerator / part->number.denominator;
            at->value = (traced_value){whole, part->real, .unbounded = whole};
        } else if (part->kind == TERM_INPUT) {
            const wide whole = at->input < 0 ? 0 : inputs[at->input];
            at->value = (traced_value){whole, (double)whole, whole, .is_undefined = at->input < 0};
        } else if (part->kind == TERM_SELECT) {
            trace_choice(at);
        } else {
            trace_operation(at, axis);
        }
    }
    return tracer->steps[tracer->count - 1].value;
}
