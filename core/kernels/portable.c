/* The definition of the answers, which every other kernel reproduces. */
#include "../src/internal.h"

#ifndef SKEW_TUNED_SCALE32

/* The brackets keep the header's macro away. */
uint32_t(skew_ratio_scale32)(const skew_ratio *ratio, uint32_t ticks) {
    const uint32_t carry = (uint32_t)((uint64_t)ticks * ratio->fraction_low >> 32);
    const uint64_t sum = (uint64_t)ticks * ratio->fraction_high + ratio->bias + carry;
    return ticks * ratio->whole + (uint32_t)(sum >> 32);
}

#endif

#if defined(__SIZEOF_INT128__) && !defined(SKEW_PORTABLE)

uint64_t skew_ratio64_scale(const skew_ratio64 *ratio, uint64_t ticks) {
    return ticks * ratio->whole + skew_private_fraction_share(ratio, ticks);
}

#elif !defined(SKEW_TUNED_SCALE64)

/* Long multiplication, a row for each word of ticks. A product plus two words fits 64 bits. */
uint64_t skew_ratio64_scale(const skew_ratio64 *ratio, uint64_t ticks) {
    const uint32_t low = (uint32_t)ticks, high = skew_high_word(ticks);
    const uint64_t low_0 = skew_multiply_words(low, ratio->fraction_low);
    const uint64_t low_1 = skew_multiply_words(low, ratio->fraction_middle) + skew_high_word(low_0);
    const uint64_t low_2 =
        skew_multiply_words(low, ratio->fraction_high) + skew_high_word(low_1) + ratio->bias;
    const uint64_t high_0 = skew_multiply_words(high, ratio->fraction_low) + (uint32_t)low_1;
    const uint64_t high_1 = skew_multiply_words(high, ratio->fraction_middle) +
                            skew_high_word(high_0) + (uint32_t)low_2;
    const uint64_t high_2 = skew_multiply_words(high, ratio->fraction_high) +
                            skew_high_word(high_1) + skew_high_word(low_2);
    return high_2 + skew_multiply_words(low, ratio->whole) +
           skew_join_words(high * ratio->whole, 0);
}

#endif
