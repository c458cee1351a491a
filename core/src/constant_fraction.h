/* Facts about a constant ratio, which the compiler works out. None of this runs in firmware. */
#ifndef SKEWLINE_CONSTANT_FRACTION_H
#define SKEWLINE_CONSTANT_FRACTION_H

/* How many bits the value needs. */
SKEW_PRIVATE_INLINE int skew_private_width(uint32_t value) {
    return value == 0 ? 0 : (int)sizeof(long) * 8 - __builtin_clzl(value);
}

SKEW_PRIVATE_INLINE int skew_private_is_shift(uint32_t factor) {
    return (factor & (factor - 1)) == 0;
}

/* Whether it is the sum or difference of two powers of two. Shifts then beat a multiply. */
SKEW_PRIVATE_INLINE int skew_private_is_simple(uint32_t factor) {
    const uint32_t lowest_bit = factor & (0 - factor);
    return skew_private_is_shift(factor - lowest_bit) || skew_private_is_shift(factor + lowest_bit);
}

/* The greatest common divisor, or 1 where Euclid needs over 16 steps: then the ratio has large
 * terms anyway. It is written out, since a loop might survive. */
#define SKEW_PRIVATE_TWICE(step) step step
SKEW_PRIVATE_INLINE uint32_t skew_private_common_factor(uint32_t d, uint32_t a) {
    SKEW_PRIVATE_TWICE(
        SKEW_PRIVATE_TWICE(SKEW_PRIVATE_TWICE(d = a ? d % a : d; a = d ? a % d : a;)))
    return d != 0 && a != 0 ? 1 : d | a;
}

/* A ratio that reduces to numerator / 2^shift. `offset` rounds it. */
typedef struct skew_private_binary {
    uint32_t numerator, offset, mask;
    int shift;
    int splits; /* Whether (ticks & mask) * numerator + offset always fits a word. */
} skew_private_binary;

/* Needs fraction_middle == 0, which says that the fraction ends there, and fraction_high != 0. */
SKEW_PRIVATE_INLINE skew_private_binary skew_private_as_binary(const skew_ratio64 *ratio) {
    const int zeros = __builtin_ctzl(ratio->fraction_high);
    skew_private_binary binary;
    binary.shift = 32 - zeros;
    binary.numerator = ratio->whole << binary.shift | ratio->fraction_high >> zeros;
    binary.offset = ratio->bias >> zeros;
    binary.mask = 0xFFFFFFFFu >> zeros;
    binary.splits = binary.numerator <= ~binary.offset / binary.mask;
    return binary;
}

/* n, where the ratio is a whole number plus 1/n and is rounded down. Otherwise 0. */
SKEW_PRIVATE_INLINE uint32_t skew_private_plain_divisor(const skew_ratio64 *ratio) {
    const uint32_t rest = ratio->d % ratio->a;
    return ratio->bias == 0 && ratio->a % rest == 0 ? ratio->a / rest : 0;
}

/* Whether t % a * d + offset always fits a word. */
SKEW_PRIVATE_INLINE int skew_private_rest_fits(const skew_ratio64 *ratio) {
    return ratio->a - 1 <= ~ratio->offset / ratio->d;
}

/* Whether ticks * d + offset fits 64 bits up to max_ticks. */
SKEW_PRIVATE_INLINE int skew_private_product_fits(uint64_t max_ticks, uint32_t d, uint32_t offset) {
    return max_ticks <= (UINT64_MAX - offset) / d;
}

/* How far the fraction can move left and stay below one. Needs fraction_high != 0. */
SKEW_PRIVATE_INLINE int skew_private_leading_zeros(const skew_ratio64 *ratio) {
    return 32 - skew_private_width(ratio->fraction_high);
}

/* The fraction as multiplier / 2^(64 + shift), and the rounding as bias / 2^32, both rounded up. */
typedef struct skew_private_reciprocal {
    uint32_t low, high, bias;
    int shift;
    int is_exact; /* Up to max_ticks. */
} skew_private_reciprocal;

/* The product is too large by (ticks * excess + bias_excess * 2^32) / (a * 2^(64 + shift)). The
 * true one is a multiple of 1/a, so less than 1/a never reaches the next whole number. A shift
 * needs a ratio that is rounded down. */
SKEW_PRIVATE_INLINE skew_private_reciprocal skew_private_reciprocal_of(const skew_ratio64 *ratio,
                                                                       uint64_t max_ticks,
                                                                       int shift) {
    const uint32_t a = ratio->a, rest = ratio->d % a << shift;
    skew_private_reciprocal reciprocal;
    reciprocal.high = (uint32_t)(SKEW_PRIVATE_NEXT(rest, a) / a);
    reciprocal.low = (uint32_t)((SKEW_PRIVATE_NEXT2(rest, a) + (a - 1)) / a);
    reciprocal.bias = (uint32_t)((SKEW_PRIVATE_NEXT(ratio->offset, a) + (a - 1)) / a);
    reciprocal.shift = shift;
    const uint32_t excess = reciprocal.low * a, bias_excess = reciprocal.bias * a;
    const uint64_t room = ~((uint64_t)bias_excess << 32);
    reciprocal.is_exact = excess == 0 || max_ticks >> shift < room / excess ||
                          (bias_excess == 0 && excess <= (uint32_t)1 << shift);
    return reciprocal;
}

#endif
