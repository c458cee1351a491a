/* The arithmetic that other firmware uses for a constant ratio, faults included. The compiler folds
 * every test on d and a; the fuzzer calls the same code with ratios of its own. */
#ifndef SKEWLINE_METHOD_PEERS_H
#define SKEWLINE_METHOD_PEERS_H

#include "../method.h"

#define PEER_INLINE __attribute__((always_inline)) static inline

/* Zephyr takes its quick form where a year of ticks, its default longest timeout, cannot overflow.
 * It does not reduce the ratio. */
PEER_INLINE bool zephyr_splits(uint32_t d, uint32_t a) {
    const uint64_t year_words = ((uint64_t)a * 365 * 86400 + (UINT32_MAX - 1)) / UINT32_MAX;
    return year_words * d > UINT32_MAX;
}

PEER_INLINE bool zephyr_only_divides(uint32_t d, uint32_t a) {
    return d != 0 && a % d == 0;
}

PEER_INLINE uint64_t zephyr_convert64(uint64_t i, uint32_t d, uint32_t a, skew_rounding rounding) {
    if (d % a == 0) {
        return i * (d / a);
    }
    if (zephyr_only_divides(d, a)) {
        return (i + METHOD_BIAS(a / d, rounding)) / (a / d);
    }
    const uint32_t bias = METHOD_BIAS(a, rounding);
    return zephyr_splits(d, a) ? i / a * d + (i % a * d + bias) / a : (i * d + bias) / a;
}

PEER_INLINE uint32_t zephyr_convert32(uint32_t i, uint32_t d, uint32_t a, skew_rounding rounding) {
    if (d % a == 0) {
        return i * (d / a);
    }
    if (zephyr_only_divides(d, a)) {
        const uint32_t bias = METHOD_BIAS(a / d, rounding);
        return i <= UINT32_MAX - bias ? (i + bias) / (a / d)
                                      : (uint32_t)(((uint64_t)i + bias) / (a / d));
    }
    return (uint32_t)(((uint64_t)i * d + METHOD_BIAS(a, rounding)) / a);
}

/* The upper half of value * factor + addend, from four products. Where the factor's words are small
 * enough, the middle two share one sum. */
PEER_INLINE uint64_t linux_upper_half(uint64_t value, uint64_t factor, uint64_t addend) {
    const uint32_t low = (uint32_t)value, high = (uint32_t)(value >> 32);
    const uint32_t factor_low = (uint32_t)factor, factor_high = (uint32_t)(factor >> 32);
    const uint64_t bottom = (uint64_t)low * factor_low + (uint32_t)addend;
    const uint64_t first = (uint64_t)high * factor_low + (bottom >> 32) + (addend >> 32);
    if (factor_low <= UINT32_MAX - factor_high) {
        return (uint64_t)high * factor_high + ((first + (uint64_t)low * factor_high) >> 32);
    }
    const uint64_t second = (uint64_t)low * factor_high + (uint32_t)first;
    return (uint64_t)high * factor_high + (first >> 32) + (second >> 32);
}

/* do_div() on a 32-bit machine. The reciprocal is rounded up where the hardest dividend then comes
 * out right. Otherwise it is rounded down, and multiplies the dividend plus one. */
PEER_INLINE uint64_t linux_divide_in_words(uint64_t dividend, uint32_t divisor) {
    const int shift = (int)sizeof(long) * 8 - 1 - __builtin_clzl(divisor);
    if ((divisor & (divisor - 1)) == 0) {
        return dividend >> shift;
    }
    const uint64_t below =
        (UINT64_MAX / divisor << shift) + ((UINT64_MAX % divisor + 1) << shift) / divisor;
    const uint64_t hardest = UINT64_MAX / divisor * divisor - 1;
    const bool rounds_up = linux_upper_half(hardest, below + 1, 0) >> shift == hardest / divisor;
    const uint64_t reciprocal = below + rounds_up;
    const int zeros = __builtin_ctzl((uint32_t)reciprocal | (uint32_t)1 << shift);
    const uint64_t factor = reciprocal >> zeros;
    return linux_upper_half(dividend, factor, rounds_up ? 0 : factor) >> (shift - zeros);
}

/* d and a are in lowest terms. A 64-bit machine leaves the division to its compiler. */
PEER_INLINE uint64_t linux_convert(uint64_t i, uint32_t d, uint32_t a, skew_rounding rounding) {
    const uint64_t dividend = i * d + METHOD_BIAS(a, rounding);
    return SIZE_MAX > UINT32_MAX ? dividend / a : linux_divide_in_words(dividend, a);
}

/* Where the 64-bit forms are right, whatever the rounding. */
static inline bool peer_product_fits(uint64_t i, uint32_t d, uint32_t a) {
    return d == 0 || i <= (UINT64_MAX - (a - 1)) / d;
}

static inline bool linux_is_right(uint64_t i, uint32_t d, uint32_t a) {
    const uint32_t common = method_common_factor(d, a);
    return peer_product_fits(i, d / common, a / common);
}

static inline bool zephyr_is_right(uint64_t i, uint32_t d, uint32_t a) {
    if (d % a == 0) {
        return true;
    }
    return zephyr_only_divides(d, a) ? peer_product_fits(i, 1, a / d)
                                     : zephyr_splits(d, a) || peer_product_fits(i, d, a);
}

#endif
