/* The values that a term can have. For constant operands that is the value that C computes. */
#include "terms.h"

#include <math.h>

__extension__ typedef unsigned __int128 wide_bits;

bounds type_bounds(value_type type) {
    if (type.is_float) {
        return (bounds){-INFINITY, INFINITY};
    }
    const long double count = ldexpl(1, type.bits - type.is_signed);
    return (bounds){type.is_signed ? -count : 0, count - 1};
}

static long double product(long double left, long double right) {
    return left == 0 || right == 0 ? 0 : left * right;
}

bounds bounds_of_product(bounds left, bounds right) {
    const long double a = product(left.least, right.least), b = product(left.least, right.most),
                      c = product(left.most, right.least), d = product(left.most, right.most);
    return (bounds){fminl(fminl(a, b), fminl(c, d)), fmaxl(fmaxl(a, b), fmaxl(c, d))};
}

static wide wrapped(wide_bits value, value_type type) {
    const unsigned spare = 128u - type.bits;
    return type.is_signed ? (wide)(value << spare) >> spare : (wide)(value << spare >> spare);
}

/* False where C defines no answer, even with signed overflow wrapping. */
static bool compute(const term *made, wide left, wide right, wide_bits *answer) {
    const wide_bits a = (wide_bits)left, b = (wide_bits)right;
    switch (made->kind) {
    case TERM_CONVERT:
        return *answer = a, true;
    case TERM_NEGATE:
        return *answer = -a, true;
    case TERM_COMPLEMENT:
        return *answer = ~a, true;
    case TERM_ADD:
        return *answer = a + b, true;
    case TERM_SUBTRACT:
        return *answer = a - b, true;
    case TERM_MULTIPLY:
        return *answer = a * b, true;
    case TERM_AND:
        return *answer = a & b, true;
    case TERM_OR:
        return *answer = a | b, true;
    case TERM_XOR:
        return *answer = a ^ b, true;
    case TERM_DIVIDE:
    case TERM_REMAINDER:
        if (right != 0) {
            *answer = (wide_bits)(made->kind == TERM_DIVIDE ? left / right : left % right);
        }
        return right != 0;
    case TERM_SHIFT_LEFT:
    case TERM_SHIFT_RIGHT:
        if (right < 0 || right >= made->type.bits) {
            return false;
        }
        *answer = made->kind == TERM_SHIFT_LEFT ? a << right : (wide_bits)(left >> right);
        return true;
    default:
        return false;
    }
}

static bounds quotient_bounds(bounds top, bounds bottom, bool is_float) {
    if (!is_float && bottom.least == 0) {
        bottom.least = 1;
    }
    if (bottom.least > 0 && bottom.most >= bottom.least) {
        const bounds exact = {top.least / (top.least < 0 ? bottom.least : bottom.most),
                              top.most / (top.most < 0 ? bottom.most : bottom.least)};
        return is_float ? exact : (bounds){truncl(exact.least), truncl(exact.most)};
    }
    const long double size = is_float ? INFINITY : fmaxl(-top.least, top.most);
    return (bounds){-size, size};
}

static bounds comparison_bounds(term_kind kind, bounds a, bounds b) {
    if (kind == TERM_LESS) {
        return (bounds){a.most < b.least, a.least < b.most};
    }
    return (bounds){a.least == b.most && a.most == b.least, a.least <= b.most && b.least <= a.most};
}

static bool is_varying_product(const term *value) {
    const term *scaling = facts_of(value)->last_scaling;
    return scaling && !facts_of(scaling)->is_constant;
}

static bool is_same_value(const term *left, const term *right) {
    left = term_unconverted(left);
    right = term_unconverted(right);
    return left == right || (left->kind == TERM_INPUT && left->input == right->input);
}

/* The bounds of a value where a test comes out so, as in a clamp. */
static bounds bounds_where(const term *value, const term *test, bool holds) {
    bounds range = facts_of(value)->range;
    test = term_unconverted(test);
    for (unsigned side = 0; test->kind == TERM_LESS && side < 2; side++) {
        const bounds other = facts_of(test->operands[!side])->range;
        if (!is_same_value(value, test->operands[side])) {
            continue;
        }
        if ((side == 0) == holds) {
            range.most = fmaxl(range.least, fminl(range.most, other.most));
        } else {
            range.least = fminl(range.most, fmaxl(range.least, other.least));
        }
    }
    return range;
}

/* As if the type had no limit. */
static bounds unlimited_bounds(const term *made, bounds a, bounds b, bounds c) {
    const bounds powers = {ldexpl(1, (int)fminl(fmaxl(b.least, 0), 128)),
                           ldexpl(1, (int)fminl(fmaxl(b.most, 0), 128))};
    switch (made->kind) {
    case TERM_CONVERT:
        return made->type.is_float ? a : (bounds){truncl(a.least), truncl(a.most)};
    case TERM_NEGATE:
        return (bounds){-a.most, -a.least};
    case TERM_FLOOR:
        return (bounds){floorl(a.least), floorl(a.most)};
    case TERM_CEIL:
        return (bounds){ceill(a.least), ceill(a.most)};
    case TERM_ROUND:
        return (bounds){roundl(a.least), roundl(a.most)};
    case TERM_ADD:
        return (bounds){a.least + b.least, a.most + b.most};
    case TERM_SUBTRACT:
        return (bounds){a.least - b.most, a.most - b.least};
    case TERM_MULTIPLY:
        return bounds_of_product(a, b);
    case TERM_DIVIDE:
        return quotient_bounds(a, b, made->type.is_float);
    case TERM_REMAINDER: {
        const long double size = fmaxl(1, fmaxl(-b.least, b.most)) - 1;
        return (bounds){a.least < 0 ? -size : 0, fminl(size, fmaxl(a.most, 0))};
    }
    case TERM_SHIFT_LEFT:
        return bounds_of_product(a, powers);
    case TERM_SHIFT_RIGHT: {
        const bounds exact = bounds_of_product(a, (bounds){1 / powers.most, 1 / powers.least});
        return (bounds){floorl(exact.least), floorl(exact.most)};
    }
    case TERM_AND:
        return a.least < 0 && b.least < 0 ? type_bounds(made->type)
                                          : (bounds){0, fminl(a.least < 0 ? INFINITY : a.most,
                                                              b.least < 0 ? INFINITY : b.most)};
    case TERM_OR:
    case TERM_XOR:
        return a.least < 0 || b.least < 0
                   ? type_bounds(made->type)
                   : (bounds){0, ldexpl(2, ilogbl(fmaxl(1, fmaxl(a.most, b.most)))) - 1};
    case TERM_LESS:
    case TERM_EQUAL:
        /* A clamp that its operand's type makes dead still says what was meant. */
        if (is_varying_product(made->operands[0]) || is_varying_product(made->operands[1])) {
            return (bounds){0, 1};
        }
        return comparison_bounds(made->kind, a, b);
    case TERM_SELECT:
        b = bounds_where(made->operands[1], made->operands[0], true);
        c = bounds_where(made->operands[2], made->operands[0], false);
        return (bounds){fminl(b.least, c.least), fmaxl(b.most, c.most)};
    default:
        return type_bounds(made->type);
    }
}

static long double as_stored(long double value, value_type type) {
    return type.bits == 32 ? (long double)(float)value : (long double)(double)value;
}

static bounds bounds_of(const term *made) {
    if (made->kind == TERM_NUMBER) {
        const long double value = made->type.is_float ? as_stored(made->real, made->type)
                                                      : (long double)made->number.numerator;
        return (bounds){value, value};
    }
    if (made->kind == TERM_INPUT) {
        return made->type.is_float || made->type.bits > 64
                   ? type_bounds(made->type)
                   : (bounds){(long double)made->input->least, (long double)made->input->most};
    }
    wide left = 0, right = 0;
    wide_bits answer = 0;
    if (!made->type.is_float && made->type.bits <= 64 && term_value(made->operands[0], &left) &&
        (!made->operands[1] || term_value(made->operands[1], &right)) &&
        compute(made, left, right, &answer)) {
        const long double value = (long double)wrapped(answer, made->type);
        return (bounds){value, value};
    }
    bounds operands[3] = {{0}};
    for (unsigned index = 0; index < 3 && made->operands[index]; index++) {
        operands[index] = facts_of(made->operands[index])->range;
    }
    const bounds range = unlimited_bounds(made, operands[0], operands[1], operands[2]),
                 limit = type_bounds(made->type);
    /* Beyond 64 bits, the bounds themselves are rounded. */
    const bool is_inexact = !made->type.is_float && fmaxl(-range.least, range.most) >= 0x1p64L;
    if (is_inexact || !(range.least >= limit.least && range.most <= limit.most)) {
        return limit;
    }
    return made->type.is_float
               ? (bounds){as_stored(range.least, made->type), as_stored(range.most, made->type)}
               : range;
}

static unsigned zero_bits_of(const term *made) {
    wide value = 0;
    if (term_value(made, &value)) {
        return (uint64_t)value == 0 ? 64 : (unsigned)__builtin_ctzll((uint64_t)value);
    }
    const unsigned first = made->operands[0] ? facts_of(made->operands[0])->zero_bits : 0,
                   second = made->operands[1] ? facts_of(made->operands[1])->zero_bits : 0;
    switch (made->type.is_float ? TERM_INPUT : made->kind) {
    case TERM_CONVERT:
        return first;
    case TERM_SHIFT_LEFT:
        return term_value(made->operands[1], &value) && value >= 0 && value < 64
                   ? first + (unsigned)value
                   : first;
    case TERM_AND:
        return MAX(first, second);
    case TERM_OR:
    case TERM_ADD:
        return MIN(first, second);
    default:
        return 0;
    }
}

void term_set_bounds(term_facts *facts) {
    facts->range = bounds_of(&facts->self);
    facts->zero_bits = MIN(zero_bits_of(&facts->self), 64);
}
