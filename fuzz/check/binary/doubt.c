#include "doubt.h"

#include "fuzz/oracle/random.h"
#include "fuzz/oracle/signature_cases.h"

#include <math.h>

#define TRIALS_PER_INPUT 150

/* No product below this overflows even a 16-bit int. */
#define SAFE_PRODUCT 32768

/* An error that is at most one, plus this share of the answer, comes from lost precision. */
#define DRIFT_SHARE 1e-4
/* An overflow takes a large share of the answer at once. */
#define OVERFLOW_SHARE 0.25

/* A longer constant over a power of two is likely to stand for another ratio. */
#define LEAST_FIXED_POINT_CONSTANT 2048
#define LEAST_FIXED_POINT_SCALE 256

bool doubt_add_trials(GArray *samples, const guest *program, const signature *signature,
                      GError **error) {
    g_autoptr(GArray) requests = g_array_new(FALSE, FALSE, sizeof(guest_request));
    uint64_t random = 1;
    for (unsigned trial = 0; trial < TRIALS_PER_INPUT * signature->input_count; trial++) {
        guest_request request = {.option = signature->is_rising ? SIGNATURE_FRESH_START : 0};
        for (unsigned index = 0; index < signature->input_count; index++) {
            const signature_input *input = &signature->inputs[index];
            const wide values[] = {0,   1,    2,     -1,      10,           -100,
                                   100, 1000, 32768, 1000000, input->least, input->most};
            const wide value = values[random_next(&random) % G_N_ELEMENTS(values)];
            request.operands[index] = (uint64_t)CLAMP(value, input->least, input->most);
        }
        g_array_append_val(requests, request);
    }
    return answers_add(samples, program, signature, requests, error);
}

static double answer_of(const signature *signature, const sample *taken) {
    return signature->result.is_float ? type_real(signature->result, taken->answer)
                                      : (double)type_value(signature->result, taken->answer);
}

static bool is_small(const signature *signature, fraction ratio, const sample *taken) {
    double product = (double)ratio.numerator;
    for (unsigned index = 0; index < signature->input_count; index++) {
        const wide value =
            type_value(signature->inputs[index].type, taken->request.operands[index]);
        if (value == 0) {
            return true;
        }
        product *= (double)wide_magnitude(value);
    }
    return product < SAFE_PRODUCT;
}

/* As "wait for ever" is often the largest number. */
static bool is_at_a_limit(const signature *signature, const sample *taken) {
    const wide answer = type_value(signature->result, taken->answer);
    return !signature->result.is_float && signature->result.bits >= 16 &&
           (answer == type_most(signature->result) ||
            (answer < 0 && answer == type_least(signature->result)));
}

/* As a mask for a 16-bit or 24-bit timer gives. */
static bool is_masked(const signature *signature, const sample *taken) {
    if (signature->result.is_float) {
        return false;
    }
    const wide expected = signature_expected(signature, &taken->request);
    return taken->answer == (expected & 0xFFFF) || taken->answer == (expected & 0xFFFFFF);
}

static bool is_fixed_point(fraction ratio) {
    wide rest = ratio.numerator;
    for (int factor = 2; factor <= 5; factor++) {
        while (rest % factor == 0) {
            rest /= factor;
        }
    }
    return rest > 1 && ratio.numerator >= LEAST_FIXED_POINT_CONSTANT &&
           ratio.denominator >= LEAST_FIXED_POINT_SCALE &&
           (ratio.denominator & (ratio.denominator - 1)) == 0;
}

const char *doubt_about(const signature *inferred, fraction ratio, const GArray *samples) {
    unsigned departures = 0, repeats = 0, masked = 0;
    double first_share = 0;
    const sample *previous = NULL;
    for (unsigned index = 0; index < samples->len; index++) {
        const sample *taken = &g_array_index(samples, sample, index);
        if (!signature_accepts(inferred, &taken->request) ||
            signature_is_right(inferred, &taken->request, taken->answer)) {
            continue;
        }
        if (is_small(inferred, ratio, taken)) {
            return "it differs at zero, one or another small input";
        }
        const double expected = signature_expected_real(inferred, &taken->request);
        const double share = (fabs(answer_of(inferred, taken) - expected) - 1) / fabs(expected);
        if (share <= DRIFT_SHARE) {
            continue;
        }
        if (is_at_a_limit(inferred, taken)) {
            return "it seems to saturate";
        }
        first_share = departures++ == 0 ? share : first_share;
        repeats += previous && previous->answer == taken->answer;
        previous = taken;
        masked += is_masked(inferred, taken);
    }
    if (departures != 0 && masked == departures) {
        return "it seems to be masked to 16 or 24 bits";
    }
    if (departures != 0 && 2 * (repeats + 1) > departures) {
        return "it seems to be clamped, or to have a special case";
    }
    if (departures != 0 && first_share < OVERFLOW_SHARE) {
        return "it departs from that, and not as an overflow would";
    }
    return is_fixed_point(ratio) ? "that constant seems to be another ratio, rounded" : NULL;
}
