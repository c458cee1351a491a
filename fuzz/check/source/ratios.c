/* Finds the plain ratio that a longer expression stands for. */
#include "exact.h"

#include <math.h>

#define MAX_ATOMS 24
/* How often a constant that means nothing may lie as near to so simple a fraction. */
#define MAX_CHANCE 0.002L
#define MAX_CHANCE_OF_DIVISOR 0.05L
/* A multiplier with fewer digits than these is near some ratio of usual rates by chance. */
#define LEAST_MULTIPLIER 32768
#define LEAST_MULTIPLIER_OF_THOUSANDS 512

/* offset + the sum of factors[i] * atoms[i] */
typedef struct line {
    unsigned count;
    const exact *atoms[MAX_ATOMS];
    fraction factors[MAX_ATOMS], offset;
} line;

static bool add_atom(line *sum, const exact *atom, fraction factor) {
    unsigned index = 0;
    while (index < sum->count && sum->atoms[index] != atom) {
        index++;
    }
    if (index == MAX_ATOMS) {
        return false;
    }
    if (index == sum->count) {
        sum->atoms[sum->count] = atom;
        sum->factors[sum->count++] = (fraction){0, 1};
    }
    return fraction_apply(FORMULA_ADD, sum->factors[index], factor, &sum->factors[index]);
}

static fraction opposite(fraction value) {
    return (fraction){-value.numerator, value.denominator};
}

/* The whole quotient that goes with a remainder. */
static const exact *quotient_of(exact_pool *pool, const exact *rest) {
    return exact_unary(pool, rest->operation == FORMULA_MODULO ? FORMULA_FLOOR : FORMULA_TRUNCATE,
                       exact_binary(pool, FORMULA_DIVIDE, rest->operands[0], rest->operands[1]));
}

static bool has_part(const exact *node, const exact *part) {
    for (unsigned index = 0; index < 3 && node->operands[index]; index++) {
        if (has_part(node->operands[index], part)) {
            return true;
        }
    }
    return node == part;
}

/* Adds factor * node. A remainder x % m becomes x - m * q, where `whole` holds that quotient q. */
static bool add_to_line(exact_pool *pool, line *sum, const exact *node, fraction factor,
                        const exact *whole) {
    const exact *a = node->operands[0], *b = node->operands[1];
    const formula_operation operation = node->operation;
    fraction scaled = {0, 1};
    if (node->is_known) {
        return fraction_apply(FORMULA_MULTIPLY, factor, node->value, &scaled) &&
               fraction_apply(FORMULA_ADD, sum->offset, scaled, &sum->offset);
    }
    if (operation == FORMULA_ADD || operation == FORMULA_SUBTRACT) {
        return add_to_line(pool, sum, a, factor, whole) &&
               add_to_line(pool, sum, b, operation == FORMULA_ADD ? factor : opposite(factor),
                           whole);
    }
    if (operation == FORMULA_MULTIPLY && a->is_known) {
        a = b;
        b = node->operands[0];
    }
    if ((operation == FORMULA_MULTIPLY || operation == FORMULA_DIVIDE) && b->is_known) {
        return fraction_apply(operation, factor, b->value, &scaled) &&
               add_to_line(pool, sum, a, scaled, whole);
    }
    if ((operation == FORMULA_REMAINDER || operation == FORMULA_MODULO) && b->is_known && whole &&
        has_part(whole, quotient_of(pool, node))) {
        return fraction_apply(FORMULA_MULTIPLY, factor, b->value, &scaled) &&
               add_to_line(pool, sum, a, factor, whole) &&
               add_atom(sum, quotient_of(pool, node), opposite(scaled));
    }
    return add_atom(sum, node, factor);
}

/* A long product carries the whole part of its lowest limb. Under the last shift, that is the same
 * as carrying all of it. */
static bool add_lost_carry(exact_pool *pool, line *sum, const exact *whole) {
    for (unsigned index = 0; index < sum->count; index++) {
        const exact *atom = sum->atoms[index];
        const fraction factor = sum->factors[index];
        if (atom->operation == FORMULA_FLOOR && atom->operands[0]->has_limb &&
            factor.numerator == 1 && factor.denominator > 1) {
            sum->factors[index].numerator = 0;
            return add_to_line(pool, sum, atom->operands[0], factor, whole);
        }
    }
    return true;
}

/* Whether it is factor * atom + offset. */
static bool as_one_atom(exact_pool *pool, const exact *node, const exact *whole, line *result) {
    line sum = {.offset = {0, 1}};
    if (node->steps > FORMULA_MAX_STEPS * 4 ||
        !add_to_line(pool, &sum, node, (fraction){1, 1}, whole) ||
        (whole && !add_lost_carry(pool, &sum, whole))) {
        return false;
    }
    *result = (line){.offset = sum.offset};
    for (unsigned index = 0; index < sum.count; index++) {
        if (sum.factors[index].numerator != 0) {
            result->atoms[result->count] = sum.atoms[index];
            result->factors[result->count++] = sum.factors[index];
        }
    }
    return result->count == 1;
}

static const exact *scaled_by(exact_pool *pool, const exact *node, fraction ratio) {
    return exact_binary(
        pool, FORMULA_DIVIDE,
        exact_binary(pool, FORMULA_MULTIPLY, node, exact_whole(pool, ratio.numerator)),
        exact_whole(pool, ratio.denominator));
}

static const exact *plus(exact_pool *pool, const exact *node, fraction offset) {
    return offset.numerator < 0
               ? exact_binary(pool, FORMULA_SUBTRACT, node, exact_number(pool, opposite(offset)))
               : exact_binary(pool, FORMULA_ADD, node, exact_number(pool, offset));
}

const exact *exact_recombined(exact_pool *pool, const exact *node) {
    line before, after;
    if (as_one_atom(pool, node, NULL, &before) || !as_one_atom(pool, node, node, &after)) {
        return node;
    }
    return plus(pool, scaled_by(pool, after.atoms[0], after.factors[0]), after.offset);
}

const exact *exact_split_ratio(exact_pool *pool, const exact *node) {
    line form = {0};
    as_one_atom(pool, node, NULL, &form);
    for (unsigned side = 0; form.count == 2 && form.offset.numerator == 0 && side < 2; side++) {
        const exact *rest = form.atoms[side], *other = form.atoms[!side];
        const bool is_quotient =
            other->operation == FORMULA_FLOOR || other->operation == FORMULA_TRUNCATE;
        line whole = {0};
        fraction factor = {0, 1}, is_equal = {0, 1};
        if ((rest->operation == FORMULA_REMAINDER || rest->operation == FORMULA_MODULO) &&
            as_one_atom(pool, is_quotient ? other->operands[0] : other, NULL, &whole) &&
            whole.atoms[0] == rest->operands[0] && whole.offset.numerator == 0 &&
            fraction_apply(FORMULA_MULTIPLY, whole.factors[0], form.factors[!side], &factor) &&
            fraction_apply(FORMULA_EQUAL, factor, form.factors[side], &is_equal) &&
            is_equal.numerator) {
            return scaled_by(pool, rest->operands[0], factor);
        }
    }
    return NULL;
}

static bool is_power_of_two(wide value) {
    return (value & (value - 1)) == 0;
}

static bool has_only_small_primes(wide value) {
    for (wide prime = 2; prime <= 5; prime++) {
        while (value % prime == 0) {
            value /= prime;
        }
    }
    return value == 1;
}

/* The fraction of the least denominator between two, by their continued fractions. */
static fraction simplest_between(fraction low, fraction high) {
    const wide whole = low.numerator / low.denominator;
    if (high.denominator == 0 || (high.numerator - 1) / high.denominator > whole) {
        return (fraction){whole + 1, 1};
    }
    const fraction rest =
        simplest_between((fraction){high.denominator, high.numerator - whole * high.denominator},
                         (fraction){low.denominator, low.numerator - whole * low.denominator});
    return (fraction){whole * rest.numerator + rest.denominator, rest.numerator};
}

static bool times_power(fraction *value, wide base, int exponent) {
    bool fits = true;
    for (int count = abs(exponent); fits && count > 0; count--) {
        fits = fraction_apply(exponent > 0 ? FORMULA_MULTIPLY : FORMULA_DIVIDE, *value,
                              (fraction){base, 1}, value);
    }
    return fits;
}

/* Clock rates are mostly products of 2, 3 and 5, and so are their ratios. */
static bool find_ratio_of_rates(fraction written, fraction *meant) {
    static const int threes[] = {0, -1, 1, -2, 2};
    const long double multiplier = (long double)written.numerator;
    for (unsigned index = 0; index < G_N_ELEMENTS(threes); index++) {
        for (int fives = -9; fives <= 9; fives++) {
            const bool is_thousands = index == 0 && fives % 3 == 0;
            const long double odd = powl(3, threes[index]) * powl(5, fives);
            const int twos = (int)lroundl(log2l(multiplier / odd));
            *meant = (fraction){1, written.denominator};
            if (multiplier >= (is_thousands ? LEAST_MULTIPLIER_OF_THOUSANDS : LEAST_MULTIPLIER) &&
                (fives < 0 || threes[index] < 0) && fabsl(ldexpl(odd, twos) - multiplier) <= 1 &&
                times_power(meant, 2, twos) && times_power(meant, 3, threes[index]) &&
                times_power(meant, 5, fives)) {
                return true;
            }
        }
    }
    return false;
}

static bool find_meant_ratio(fraction written, fraction *meant) {
    /* The source may work the multiplier out, as 2^s / q + 1. */
    const wide power = written.denominator & -written.denominator;
    if (power != written.denominator) {
        return power >= 256 &&
               fraction_apply(FORMULA_SUBTRACT, written, (fraction){1, power}, meant) &&
               meant->denominator <= written.denominator / 256;
    }
    if (written.numerator < 3 || written.denominator < 4 ||
        has_only_small_primes(written.numerator)) {
        return false;
    }
    *meant = simplest_between((fraction){written.numerator - 1, written.denominator},
                              (fraction){written.numerator + 1, written.denominator});
    /* About 0.3 q² fractions between 0 and 1 have a denominator of q or less. */
    const long double size = (long double)meant->denominator,
                      chance = 0.6L * size * size / (long double)written.denominator;
    if (!is_power_of_two(meant->denominator) &&
        chance < (meant->numerator == 1 ? MAX_CHANCE_OF_DIVISOR : MAX_CHANCE)) {
        return true;
    }
    return find_ratio_of_rates(written, meant);
}

const exact *exact_without_reciprocal(exact_pool *pool, const exact *node) {
    line form;
    fraction meant = {1, 1}, shift = {0, 1}, is_low = {0, 1};
    if (node->has_limb || !as_one_atom(pool, node, NULL, &form) ||
        !find_meant_ratio(form.factors[0], &meant) ||
        !fraction_apply(FORMULA_DIVIDE, form.offset, form.factors[0], &shift)) {
        return NULL;
    }
    /* A multiplier that was rounded down is made up for by adding up to itself. */
    fraction_apply(FORMULA_LESS, form.factors[0], meant, &is_low);
    if (is_low.numerator && shift.numerator > 0 && shift.numerator <= shift.denominator) {
        return scaled_by(pool, form.atoms[0], meant);
    }
    return shift.denominator == 1 ? scaled_by(pool, plus(pool, form.atoms[0], shift), meant)
                                  : plus(pool, scaled_by(pool, form.atoms[0], meant), form.offset);
}
