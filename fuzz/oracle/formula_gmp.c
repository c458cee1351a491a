#include "formula_gmp.h"

static void set_integer(mpz_t number, wide value) {
    const wide size = wide_magnitude(value);
    mpz_import(number, 1, 1, sizeof size, 0, 0, &size);
    if (value < 0) {
        mpz_neg(number, number);
    }
}

void fraction_to_gmp(mpq_t number, fraction value) {
    set_integer(mpq_numref(number), value.numerator);
    set_integer(mpq_denref(number), value.denominator);
    mpq_canonicalize(number);
}

static void make_whole(mpq_t result, const mpq_t value, bool rounds_down) {
    (rounds_down ? mpz_fdiv_q : mpz_tdiv_q)(mpq_numref(result), mpq_numref(value),
                                            mpq_denref(value));
    mpz_set_ui(mpq_denref(result), 1);
}

static bool divide(formula_operation operation, mpq_t result, const mpq_t left, const mpq_t right) {
    if (mpz_size(mpq_numref(right)) == 0) {
        return false;
    }
    mpq_div(result, left, right);
    if (operation != FORMULA_DIVIDE) {
        make_whole(result, result, operation == FORMULA_MODULO);
        mpq_mul(result, result, right);
        mpq_sub(result, left, result);
    }
    return true;
}

static bool raise_two(mpq_t result, const mpq_t power) {
    if (!mpz_fits_uint_p(mpq_numref(power)) || mpz_cmpabs_ui(mpq_denref(power), 1) != 0 ||
        mpz_get_ui(mpq_numref(power)) > FORMULA_MAX_SHIFT) {
        return false;
    }
    mpz_setbit(mpq_numref(result), mpz_get_ui(mpq_numref(power)));
    return true;
}

/* An operation of one or two operands. result starts as 0. */
static bool apply(formula_operation operation, mpq_t result, const mpq_t left, const mpq_t right) {
    switch (operation) {
    case FORMULA_NEGATE:
        mpq_neg(result, left);
        return true;
    case FORMULA_ADD:
        mpq_add(result, left, right);
        return true;
    case FORMULA_SUBTRACT:
        mpq_sub(result, left, right);
        return true;
    case FORMULA_MULTIPLY:
        mpq_mul(result, left, right);
        return true;
    case FORMULA_FLOOR:
    case FORMULA_TRUNCATE:
        make_whole(result, left, operation == FORMULA_FLOOR);
        return true;
    case FORMULA_MIN:
    case FORMULA_MAX:
        mpq_set(result, (mpq_cmp(left, right) < 0) == (operation == FORMULA_MIN) ? left : right);
        return true;
    case FORMULA_LESS:
        mpq_set_ui(result, mpq_cmp(left, right) < 0, 1);
        return true;
    case FORMULA_EQUAL:
        mpq_set_ui(result, mpq_equal(left, right) != 0, 1);
        return true;
    case FORMULA_POWER_OF_TWO:
        return raise_two(result, left);
    default:
        return divide(operation, result, left, right);
    }
}

bool formula_evaluate_with_gmp(const formula *formula, const wide *inputs, mpq_t value) {
    unsigned char operands[FORMULA_MAX_STEPS][3];
    mpq_t values[FORMULA_MAX_STEPS];
    bool has_value[FORMULA_MAX_STEPS], is_defined = false;
    formula_find_operands(formula, operands);
    for (unsigned index = 0; index < formula->length; index++) {
        const formula_step *step = &formula->steps[index];
        const unsigned char *from = operands[index];
        const unsigned count = formula_operand_count(step->operation);
        mpq_init(values[index]);
        is_defined = count == 0 || (has_value[from[0]] && (count != 2 || has_value[from[1]]));
        if (count == 0) {
            fraction_to_gmp(values[index], step->operation == FORMULA_INPUT
                                               ? (fraction){inputs[step->input], 1}
                                               : step->number);
        } else if (is_defined && step->operation == FORMULA_SELECT) {
            const unsigned chosen = mpz_size(mpq_numref(values[from[0]])) != 0 ? from[1] : from[2];
            mpq_set(values[index], values[chosen]);
            is_defined = has_value[chosen];
        } else if (is_defined) {
            is_defined = apply(step->operation, values[index], values[from[0]], values[from[1]]);
        }
        has_value[index] = is_defined;
    }
    for (unsigned index = 0; index < formula->length; index++) {
        mpq_swap(value, values[index]); /* The last one stays. */
        mpq_clear(values[index]);
    }
    return is_defined;
}
