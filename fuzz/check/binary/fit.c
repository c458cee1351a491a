#include "fit.h"

#include <float.h>
#include <gmp.h>
#include <math.h>

/* By chance, a fraction with the denominator q lies within a width w about w * q^2 of the time. One
 * that does so with this much to spare was put there by the code. */
#define CONFIRMING_RARITY 16

/* How much sooner than the fit itself a confirmed ratio may have failed, in bits of the inputs. */
#define MAX_BITS_OUTLIVED 4

typedef struct bounds {
    mpq_t low, high;
    bool low_is_open, high_is_open;
} bounds;

static void set_fraction(mpq_t number, fraction value) {
    const wide parts[] = {wide_magnitude(value.numerator), value.denominator};
    mpz_import(mpq_numref(number), 1, 1, sizeof(wide), 0, 0, &parts[0]);
    mpz_import(mpq_denref(number), 1, 1, sizeof(wide), 0, 0, &parts[1]);
    if (value.numerator < 0) {
        mpq_neg(number, number);
    }
    mpq_canonicalize(number);
}

static bool holds(const bounds *range, const mpq_t value) {
    return mpq_cmp(value, range->low) >= range->low_is_open &&
           mpq_cmp(range->high, value) >= range->high_is_open;
}

static bool is_empty(const bounds *range) {
    return mpq_cmp(range->high, range->low) < (range->low_is_open || range->high_is_open);
}

static void init_bounds(bounds *range) {
    mpq_inits(range->low, range->high, NULL);
    mpq_set_ui(range->high, UINT64_MAX, 1);
    range->low_is_open = range->high_is_open = false;
}

static void clear_bounds(bounds *range) {
    mpq_clears(range->low, range->high, NULL);
}

/* Narrows `range` to what lies within `other` too. */
static void narrow(bounds *range, const bounds *other) {
    if (mpq_cmp(other->low, range->low) >= !other->low_is_open) {
        mpq_set(range->low, other->low);
        range->low_is_open = other->low_is_open;
    }
    if (mpq_cmp(range->high, other->high) >= !other->high_is_open) {
        mpq_set(range->high, other->high);
        range->high_is_open = other->high_is_open;
    }
}

/* The fraction with the smallest denominator within the bounds, by their continued fractions. */
static void simplest_within(const bounds *range, mpq_t simplest) {
    bounds rest;
    init_bounds(&rest);
    narrow(&rest, range);
    mpz_t whole, numerators[2], denominators[2];
    mpz_inits(whole, numerators[0], numerators[1], denominators[0], denominators[1], NULL);
    mpz_set_ui(numerators[1], 1);
    mpz_set_ui(denominators[0], 1);
    for (bool is_last = false, is_unbounded = false; !is_last;) {
        mpz_fdiv_q(whole, mpq_numref(rest.low), mpq_denref(rest.low));
        mpq_set_z(simplest, whole);
        const bool is_whole = mpq_equal(simplest, rest.low);
        mpz_add_ui(mpq_numref(simplest), whole, !is_whole || rest.low_is_open);
        is_last = is_unbounded || holds(&rest, simplest);
        if (is_last) {
            mpz_set(whole, mpq_numref(simplest));
        } else {
            mpq_set_z(simplest, whole);
            mpq_sub(rest.low, rest.low, simplest);
            mpq_sub(rest.high, rest.high, simplest);
            mpq_swap(rest.low, rest.high);
            mpq_inv(rest.low, rest.low);
            is_unbounded = is_whole;
            if (!is_unbounded) {
                mpq_inv(rest.high, rest.high);
            }
            const bool was_open = rest.low_is_open;
            rest.low_is_open = rest.high_is_open;
            rest.high_is_open = was_open;
        }
        mpz_addmul(numerators[0], whole, numerators[1]);
        mpz_addmul(denominators[0], whole, denominators[1]);
        mpz_swap(numerators[0], numerators[1]);
        mpz_swap(denominators[0], denominators[1]);
    }
    mpq_set_num(simplest, numerators[1]);
    mpq_set_den(simplest, denominators[1]);
    mpz_clears(whole, numerators[0], numerators[1], denominators[0], denominators[1], NULL);
    clear_bounds(&rest);
}

/* The shape's value for a sample. False where the sample says nothing of the ratio. Negative inputs
 * are left to the choice of rounding. */
static bool size_of(const signature *signature, const sample *taken, fraction *size) {
    wide inputs[GUEST_MAX_OPERANDS];
    fraction values[FORMULA_MAX_STEPS];
    signature_inputs_of(signature, &taken->request, inputs);
    for (unsigned index = 0; index < signature->input_count; index++) {
        if (inputs[index] < 0 && signature->inputs[index].most > 0) {
            return false;
        }
    }
    const bool is_defined =
        formula_evaluate(&signature->formula, inputs, values) == FORMULA_DEFINED;
    *size = is_defined ? values[signature->formula.length - 1] : (fraction){0, 1};
    return size->numerator > 0;
}

/* Sets the ratios that would give this answer, and *size to the shape's value. */
static bool bound_by(const signature *signature, fit_slack slack, const sample *taken,
                     bounds *allowed, mpq_t size) {
    fraction value;
    if (!size_of(signature, taken, &value)) {
        return false;
    }
    set_fraction(size, value);
    allowed->low_is_open = slack == SLACK_CEIL;
    allowed->high_is_open = slack < SLACK_CEIL;
    if (slack >= SLACK_DOUBLE) {
        const double real = type_real(signature->result, taken->answer),
                     answer = isfinite(real) ? real : -1;
        const double error = SIGNATURE_FLOAT_STEPS *
                             (slack == SLACK_FLOAT ? FLT_EPSILON : DBL_EPSILON) * fabs(answer);
        mpq_set_d(allowed->low, answer - error);
        mpq_set_d(allowed->high, answer + error);
    } else {
        /* The three roundings put the lower end 0, 1 and 2 halves below the answer. */
        const wide halves = 2 * type_value(signature->result, taken->answer) - slack;
        set_fraction(allowed->low, (fraction){halves, 2});
        set_fraction(allowed->high, (fraction){halves + 2, 2});
    }
    mpq_div(allowed->low, allowed->low, size);
    mpq_div(allowed->high, allowed->high, size);
    return true;
}

static fraction to_fraction(const mpq_t value) {
    const bool fits = mpz_fits_ulong_p(mpq_numref(value)) && mpz_fits_ulong_p(mpq_denref(value));
    return fits ? (fraction){mpz_get_ui(mpq_numref(value)), mpz_get_ui(mpq_denref(value))}
                : (fraction){0, 1};
}

static bool is_confirmed(const bounds *range, const mpq_t ratio, mpq_t scratch) {
    const double denominator = mpz_get_d(mpq_denref(ratio));
    mpq_sub(scratch, range->high, range->low);
    return mpq_get_d(scratch) * denominator * denominator * CONFIRMING_RARITY <= 1;
}

/* Narrow bounds seldom hold a fraction over a power of ten or of two by chance, so one that they
 * do hold is likelier to be in the code than the simplest is. False, with `ratio` untouched, if
 * there is none. */
static bool prefer_round(const bounds *range, mpq_t ratio) {
    bool is_found = false;
    mpq_t candidate, width;
    mpq_inits(candidate, width, NULL);
    mpq_sub(width, range->high, range->low);
    const double most = MIN(1 / (CONFIRMING_RARITY * mpq_get_d(width) + DBL_MIN), 1e18);
    for (uint64_t ten = 10, two = 2; !is_found && (double)MIN(ten, two) <= most;) {
        mpz_set_ui(mpq_denref(candidate), MIN(ten, two));
        if (ten < two) {
            ten *= 10;
        } else {
            two *= 2;
        }
        mpz_mul(mpq_numref(candidate), mpq_numref(range->high), mpq_denref(candidate));
        mpz_fdiv_q(mpq_numref(candidate), mpq_numref(candidate), mpq_denref(range->high));
        mpq_canonicalize(candidate);
        is_found = holds(range, candidate);
    }
    mpq_set(ratio, is_found ? candidate : ratio);
    mpq_clears(candidate, width, NULL);
    return is_found;
}

fit fit_ratio(const signature *signature, fit_slack slack, const GArray *samples) {
    bounds range, allowed;
    init_bounds(&range);
    init_bounds(&allowed);
    mpq_t ratio, scratch;
    mpq_inits(ratio, scratch, NULL);
    fit found = {.ratio = {0, 1}};
    unsigned confirmed_bits = 0, bits = 0;
    bool ends_by_a_little = false;
    for (; found.samples_fitted < samples->len; found.samples_fitted++) {
        const sample *taken = &g_array_index(samples, sample, found.samples_fitted);
        if (!bound_by(signature, slack, taken, &allowed, scratch)) {
            continue;
        }
        const double expected = mpq_get_d(ratio), got = mpq_get_d(allowed.high),
                     size = mpq_get_d(scratch);
        narrow(&allowed, &range);
        if (is_empty(&allowed)) {
            ends_by_a_little = fabs(got - expected) <= 4 / size + expected * 1e-5;
            break;
        }
        narrow(&range, &allowed);
        if (!holds(&range, ratio)) {
            simplest_within(&range, ratio);
        }
        bits = taken->bits;
        found.informative += slack >= SLACK_DOUBLE || got * size >= 3;
        if (is_confirmed(&range, ratio, scratch)) {
            found.ratio = to_fraction(ratio);
            confirmed_bits = bits;
        }
    }
    /* An overflow ends a fit at once, and leaves the last ratio right. Lost precision creeps in,
     * and may have pushed the true ratio out of the bounds shortly before. */
    if (!ends_by_a_little) {
        const bool is_trusted = is_confirmed(&range, ratio, scratch) || prefer_round(&range, ratio);
        found.ratio = is_trusted ? to_fraction(ratio) : (fraction){0, 1};
    } else if (confirmed_bits + MAX_BITS_OUTLIVED < bits) {
        found.ratio.numerator = 0;
    }
    mpq_clears(ratio, scratch, NULL);
    clear_bounds(&range);
    clear_bounds(&allowed);
    return found;
}
