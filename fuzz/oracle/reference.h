/* The exact answer, in 128 bits, and whether a method's answer keeps its promise. */
#ifndef SKEWLINE_FUZZ_REFERENCE_H
#define SKEWLINE_FUZZ_REFERENCE_H

#include "core/methods/method.h"

__extension__ typedef unsigned __int128 reference_uint;

/* i * d / a, rounded. Needs a != 0. */
static inline reference_uint reference_scale(uint64_t i, uint64_t d, uint64_t a,
                                             skew_rounding rounding) {
    const reference_uint product = (reference_uint)i * d;
    const reference_uint quotient = product / a;
    const reference_uint remainder = product - quotient * a;
    if (rounding == SKEW_CEIL) {
        return quotient + (remainder != 0);
    }
    return quotient + (rounding == SKEW_NEAREST && 2 * remainder >= a);
}

/* Whether the method promises anything for a supported input. */
static inline bool reference_is_promised(const method *method, uint64_t i, uint32_t d, uint32_t a) {
    return method->promise != PROMISE_NOTHING &&
           (!method->promised || method->promised((uint32_t)i, d, a)) &&
           (!method->promised_wide || method->promised_wide(i, d, a));
}

/* For a supported input. True too where nothing is promised. */
static inline bool reference_promise_kept(const method *method, uint64_t i, uint32_t d, uint32_t a,
                                          skew_rounding rounding, uint64_t answer) {
    if (!reference_is_promised(method, i, d, a)) {
        return true;
    }
    const reference_uint expected = reference_scale(i, d, a, rounding);
    const reference_uint distance = expected > answer ? expected - answer : answer - expected;
    if (method->promise == PROMISE_WITHIN) {
        return distance <= method->tolerance_ticks;
    }
    const bool tie_went_down = method->promise == PROMISE_NEAREST && expected - 1 == answer &&
                               2 * ((reference_uint)i * d % a) == a;
    return distance == 0 || tie_went_down;
}

#endif
