/* SKEW_CONVERT32: the cheapest exact form for each kind of ratio and chip. */
#ifndef SKEWLINE_CONSTANT_32_H
#define SKEWLINE_CONSTANT_32_H

#include "constant_small_chips.h"

/* Whether the usual t / a * d + t % a * d / a is right in 32 bits, and the quickest form. It is
 * where its products are shifts, while the other forms would load more constants than fit in
 * registers. */
SKEW_PRIVATE_INLINE int skew_private_prefers_split(const skew_ratio64 *ratio) {
    if (!SKEW_PRIVATE_DIVIDES_QUICKLY || SKEW_PRIVATE_WIDE_REGISTERS ||
        !skew_private_rest_fits(ratio)) {
        return 0;
    }
    const int whole_is_a_shift = (ratio->whole & (ratio->whole - 1)) == 0;
    if (SKEW_PRIVATE_SLOW_MULTIPLY) {
        return skew_private_is_simple(ratio->d) && ratio->whole != 0 &&
               !(whole_is_a_shift && skew_private_is_simple(ratio->d % ratio->a));
    }
    return (ratio->d & (ratio->d - 1)) == 0 && !whole_is_a_shift;
}

/* For a fraction that ends. */
SKEW_PRIVATE_INLINE uint32_t skew_private_binary32(uint32_t ticks, const skew_ratio64 *ratio) {
    const skew_private_binary binary = skew_private_as_binary(ratio);
    if (binary.splits && !SKEW_PRIVATE_FAST_MULTIPLY) {
        const uint32_t factor = skew_private_factor(binary.numerator);
        return (ticks >> binary.shift) * factor +
               (((ticks & binary.mask) * factor + binary.offset) >> binary.shift);
    }
    if ((SKEW_PRIVATE_FAST_MULTIPLY && !skew_private_is_shift(ratio->whole)) ||
        (SKEW_PRIVATE_SLOW_MULTIPLY && !skew_private_is_simple(ratio->whole)) ||
        (SKEW_PRIVATE_THUMB1 && skew_private_is_simple(binary.numerator))) {
        const uint32_t factor =
            SKEW_PRIVATE_THUMB1 ? binary.numerator : skew_private_hidden(binary.numerator);
        return (uint32_t)(((uint64_t)ticks * factor + binary.offset) >> binary.shift);
    }
    return ticks * skew_private_factor(ratio->whole) +
           (uint32_t)(skew_private_product(ticks, ratio->fraction_high, ratio->bias) >> 32);
}

SKEW_PRIVATE_INLINE uint32_t skew_private_reduced32(uint32_t ticks, const skew_ratio64 *ratio,
                                                    skew_rounding rounding) {
    const uint32_t divisor = ratio->fraction_high == 0 ? 0 : skew_private_plain_divisor(ratio);
    if (divisor != 0 && (!SKEW_PRIVATE_SMALL_CHIP || skew_private_is_shift(ratio->whole))) {
        const uint32_t whole_share = ticks * ratio->whole;
        if (ratio->fraction_middle == 0) {
            return whole_share + (ticks >> __builtin_ctzl(divisor));
        }
        if (divisor >> 31) {
            return whole_share + (ticks >= divisor);
        }
        if (SKEW_PRIVATE_DIVIDES_QUICKLY) {
            return whole_share + ticks / divisor;
        }
        if (SKEW_PRIVATE_SMALL_CHIP && divisor > 0xFFFFFFFFu / 5) {
            const uint32_t twice = ticks >= 2 * divisor ? 2 : 0,
                           rest = twice ? ticks - 2 * divisor : ticks;
            return whole_share + twice + (rest >= divisor) + (rest >= 2 * divisor);
        }
    }
    if (SKEW_PRIVATE_SMALL_CHIP) {
        return skew_private_small_chip32(ticks, ratio, rounding);
    }
    if (ratio->fraction_high == 0) {
        return ticks * ratio->whole;
    }
    if (ratio->fraction_middle == 0) {
        return skew_private_binary32(ticks, ratio);
    }
    const uint32_t rest = ratio->d % ratio->a;
    const uint32_t whole_share = ticks * skew_private_factor(ratio->whole);
    const int shift = skew_private_leading_zeros(ratio);
    if (ratio->offset == 0 && skew_private_one_word_serves(rest, ratio->a, shift)) {
        return whole_share + skew_private_by_one_word(ticks, rest, ratio->a, shift);
    }
#ifdef __SIZEOF_INT128__
    /* One product, with the ticks moved up to make room for the whole part. */
    const int whole_bits = skew_private_width(ratio->whole);
    if (ratio->offset == 0 && whole_bits + skew_private_width(ratio->a) <= 32) {
        __extension__ typedef unsigned __int128 wide;
        const uint64_t factor = (uint64_t)(((wide)ratio->d << (64 - whole_bits)) / ratio->a) + 1;
        return (uint32_t)((wide)((uint64_t)ticks << whole_bits) * factor >> 64);
    }
#endif
    if (!SKEW_PRIVATE_FAST_MULTIPLY && ratio->a <= 0x80000000u) {
        /* With 32 fraction bits the estimate is at most one short. The remainder then reaches a. */
        const uint32_t estimate =
            (uint32_t)(skew_private_product(ticks, ratio->fraction_high, ratio->bias) >> 32);
        const uint32_t room = estimate * skew_private_factor(ratio->a) +
                              (ratio->a - 1 - ratio->offset) - ticks * skew_private_factor(rest);
        return whole_share + estimate + (room >> 31);
    }
    const skew_ratio narrow = SKEW_PRIVATE_RATIO(ratio->d, ratio->a, rounding);
    const uint32_t carry = skew_private_high_word(ticks, narrow.fraction_low);
    const uint64_t sum = skew_private_product(ticks, ratio->fraction_high, carry) + ratio->bias;
    return whole_share + (uint32_t)(sum >> 32);
}

SKEW_PRIVATE_INLINE uint32_t skew_private_convert32(uint32_t ticks, uint32_t d, uint32_t a,
                                                    skew_rounding rounding) {
    const skew_ratio64 given = SKEW_PRIVATE_RATIO64(d, a, rounding);
    if (given.fraction_middle != 0 && skew_private_plain_divisor(&given) == 0 &&
        skew_private_prefers_split(&given)) {
        return ticks / a * d + (ticks % a * d + given.offset) / a;
    }
    const uint32_t common = skew_private_common_factor(d, a);
    const skew_ratio64 ratio = SKEW_PRIVATE_RATIO64(d / common, a / common, rounding);
    return skew_private_reduced32(ticks, &ratio, rounding);
}

#endif
