#include "formula.h"

#include "cross/protocol.h"

#include <stdlib.h>
#include <string.h>

/* Leaves room to negate a value, and to add a denominator to it when it is rounded. */
#define WIDE_LIMIT ((wide)1 << 125)

static bool multiply(wide left, wide right, wide *product) {
    return !__builtin_mul_overflow(left, right, product) && *product < WIDE_LIMIT &&
           *product > -WIDE_LIMIT;
}

fraction fraction_reduced(fraction value) {
    wide common = value.denominator;
    for (wide rest = wide_magnitude(value.numerator); rest != 0;) {
        const wide next = common % rest;
        common = rest;
        rest = next;
    }
    return (fraction){value.numerator / common, value.denominator / common};
}

unsigned formula_operand_count(formula_operation operation) {
    switch (operation) {
    case FORMULA_NUMBER:
    case FORMULA_INPUT:
        return 0;
    case FORMULA_NEGATE:
    case FORMULA_FLOOR:
    case FORMULA_TRUNCATE:
    case FORMULA_POWER_OF_TWO:
        return 1;
    case FORMULA_SELECT:
        return 3;
    default:
        return 2;
    }
}

void formula_find_operands(const formula *formula, unsigned char operands[FORMULA_MAX_STEPS][3]) {
    unsigned char stack[FORMULA_MAX_STEPS];
    unsigned depth = 0;
    for (unsigned index = 0; index < formula->length; index++) {
        const unsigned count = formula_operand_count(formula->steps[index].operation);
        if (depth < count) {
            abort(); /* The steps are not in postfix order. */
        }
        depth -= count;
        for (unsigned operand = 0; operand < 3; operand++) {
            operands[index][operand] = operand < count ? stack[depth + operand] : 0;
        }
        stack[depth++] = (unsigned char)index;
    }
}

/* One of + - * and /. */
static formula_status calculate(formula_operation operation, fraction left, fraction right,
                                fraction *result) {
    if (operation == FORMULA_DIVIDE) {
        if (right.numerator == 0) {
            return FORMULA_ZERO_DIVISOR;
        }
        right = (fraction){right.numerator < 0 ? -right.denominator : right.denominator,
                           wide_magnitude(right.numerator)};
    }
    wide first = 0, second = 0;
    bool fits = multiply(left.denominator, right.denominator, &result->denominator);
    if (operation == FORMULA_MULTIPLY || operation == FORMULA_DIVIDE) {
        fits = fits && multiply(left.numerator, right.numerator, &result->numerator);
    } else {
        fits = fits && multiply(left.numerator, right.denominator, &first) &&
               multiply(right.numerator, left.denominator, &second) &&
               multiply(operation == FORMULA_ADD ? first + second : first - second, 1,
                        &result->numerator);
    }
    return fits ? FORMULA_DEFINED : FORMULA_TOO_WIDE;
}

static formula_status apply_to_one(formula_operation operation, fraction value, fraction *result) {
    const wide whole = value.numerator / value.denominator;
    switch (operation) {
    case FORMULA_NEGATE:
        *result = (fraction){-value.numerator, value.denominator};
        return FORMULA_DEFINED;
    case FORMULA_FLOOR:
        *result = (fraction){wide_floor_divide(value.numerator, value.denominator), 1};
        return FORMULA_DEFINED;
    case FORMULA_TRUNCATE:
        *result = (fraction){whole, 1};
        return FORMULA_DEFINED;
    default:
        if (whole * value.denominator != value.numerator || whole < 0 ||
            whole > FORMULA_MAX_SHIFT) {
            return FORMULA_ZERO_DIVISOR;
        }
        *result = (fraction){(wide)1 << whole, 1};
        return FORMULA_DEFINED;
    }
}

static formula_status take_rest(formula_operation rounding, fraction left, fraction right,
                                fraction *result) {
    fraction quotient, multiple;
    formula_status status = calculate(FORMULA_DIVIDE, left, right, &quotient);
    if (status == FORMULA_DEFINED) {
        apply_to_one(rounding, quotient, &quotient);
        status = calculate(FORMULA_MULTIPLY, quotient, right, &multiple);
    }
    return status == FORMULA_DEFINED ? calculate(FORMULA_SUBTRACT, left, multiple, result) : status;
}

formula_status fraction_combine(formula_operation operation, fraction left, fraction right,
                                fraction *result) {
    if (operation <= FORMULA_DIVIDE) {
        return calculate(operation, left, right, result);
    }
    if (operation == FORMULA_REMAINDER || operation == FORMULA_MODULO) {
        return take_rest(operation == FORMULA_MODULO ? FORMULA_FLOOR : FORMULA_TRUNCATE, left,
                         right, result);
    }
    fraction gap = {0, 1};
    const formula_status status = calculate(FORMULA_SUBTRACT, left, right, &gap);
    if (operation == FORMULA_MIN || operation == FORMULA_MAX) {
        *result = (gap.numerator < 0) == (operation == FORMULA_MIN) ? left : right;
    } else {
        *result = (fraction){operation == FORMULA_LESS ? gap.numerator < 0 : gap.numerator == 0, 1};
    }
    return status;
}

formula_status formula_evaluate(const formula *formula, const wide *inputs,
                                fraction values[FORMULA_MAX_STEPS]) {
    unsigned char operands[FORMULA_MAX_STEPS][3];
    formula_status statuses[FORMULA_MAX_STEPS], status = FORMULA_DEFINED;
    formula_find_operands(formula, operands);
    for (unsigned index = 0; index < formula->length; index++) {
        const formula_step *step = &formula->steps[index];
        const unsigned char *from = operands[index];
        const unsigned count = formula_operand_count(step->operation);
        status = count == 0 ? FORMULA_DEFINED : statuses[from[0]];
        status = count == 2 && status == FORMULA_DEFINED ? statuses[from[1]] : status;
        if (count == 0) {
            values[index] = step->operation == FORMULA_INPUT ? (fraction){inputs[step->input], 1}
                                                             : step->number;
        } else if (status == FORMULA_DEFINED && count == 1) {
            status = apply_to_one(step->operation, values[from[0]], &values[index]);
        } else if (status == FORMULA_DEFINED && count == 2) {
            status =
                fraction_combine(step->operation, values[from[0]], values[from[1]], &values[index]);
        } else if (status == FORMULA_DEFINED) {
            const unsigned chosen = values[from[0]].numerator != 0 ? from[1] : from[2];
            values[index] = values[chosen];
            status = statuses[chosen];
        }
        statuses[index] = status;
        values[index] = status == FORMULA_DEFINED ? values[index] : (fraction){0, 1};
    }
    return status;
}

/* Whether the input only ever meets signs, sums, and factors or divisors that do not hold it. */
static bool is_linear(const formula *formula, unsigned axis) {
    unsigned char operands[FORMULA_MAX_STEPS][3];
    bool holds_input[FORMULA_MAX_STEPS];
    formula_find_operands(formula, operands);
    for (unsigned index = 0; index < formula->length; index++) {
        const formula_step *step = &formula->steps[index];
        bool in[3] = {false};
        for (unsigned operand = 0; operand < formula_operand_count(step->operation); operand++) {
            in[operand] = holds_input[operands[index][operand]];
        }
        const bool in_any = in[0] || in[1] || in[2];
        holds_input[index] = in_any || (step->operation == FORMULA_INPUT && step->input == axis);
        const bool stays_linear = !in_any || step->operation <= FORMULA_SUBTRACT ||
                                  (step->operation == FORMULA_MULTIPLY && !(in[0] && in[1])) ||
                                  (step->operation == FORMULA_DIVIDE && !in[1]) ||
                                  (step->operation == FORMULA_SELECT && !in[0]);
        if (!stays_linear) {
            return false;
        }
    }
    return true;
}

bool formula_as_line(const formula *formula, const wide *inputs, unsigned input_count,
                     unsigned axis, fraction *slope, fraction *offset) {
    wide point[GUEST_MAX_OPERANDS];
    fraction values[FORMULA_MAX_STEPS], ends[2];
    memcpy(point, inputs, input_count * sizeof *inputs);
    for (int place = 0; place < 2; place++) {
        point[axis] = place;
        if (formula->length == 0 || formula_evaluate(formula, point, values) != FORMULA_DEFINED) {
            return false;
        }
        ends[place] = fraction_reduced(values[formula->length - 1]);
    }
    if (!is_linear(formula, axis) ||
        fraction_combine(FORMULA_SUBTRACT, ends[1], ends[0], slope) != FORMULA_DEFINED) {
        return false;
    }
    *slope = fraction_reduced(*slope);
    *offset = ends[0];
    return true;
}
