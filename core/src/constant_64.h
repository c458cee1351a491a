/* SKEW_CONVERT64 and its kin: the cheapest form that is exact up to max_ticks. */
#ifndef SKEWLINE_CONSTANT_64_H
#define SKEWLINE_CONSTANT_64_H

#include "constant_32.h"

/* For a fraction that ends. */
SKEW_PRIVATE_INLINE uint64_t skew_private_binary64(uint64_t ticks, uint64_t max_ticks,
                                                   const skew_ratio64 *ratio) {
    const uint32_t low = (uint32_t)ticks, high = (uint32_t)(ticks >> 32);
    const skew_private_binary binary = skew_private_as_binary(ratio);
    if (skew_private_product_fits(max_ticks, binary.numerator, binary.offset)) {
        return skew_private_product64(ticks, binary.numerator, binary.offset) >> binary.shift;
    }
#ifdef __SIZEOF_INT128__
    __extension__ typedef unsigned __int128 wide;
    const wide share =
        (wide)ticks * ((uint64_t)ratio->fraction_high << 32) + ((uint64_t)ratio->bias << 32);
    return ticks * ratio->whole + (uint64_t)(share >> 64);
#endif
    if (binary.splits && !SKEW_PRIVATE_FAST_MULTIPLY) {
        const uint32_t rest =
            (low & binary.mask) * skew_private_factor(binary.numerator) + binary.offset;
        return skew_private_product64(ticks >> binary.shift, binary.numerator,
                                      rest >> binary.shift);
    }
    if (SKEW_PRIVATE_THUMB1 && skew_private_is_simple(binary.numerator)) {
        const uint64_t rest = (uint64_t)(low & binary.mask) * binary.numerator + binary.offset;
        return (ticks >> binary.shift) * binary.numerator + (rest >> binary.shift);
    }
    if (ratio->whole > 1) {
        const uint64_t bottom = skew_private_product(low, binary.numerator, binary.offset);
        const uint64_t top = skew_private_product(high, binary.numerator, (uint32_t)(bottom >> 32));
        return top << (32 - binary.shift) | (uint32_t)bottom >> binary.shift;
    }
    const uint32_t carry =
        (uint32_t)(skew_private_product(low, ratio->fraction_high, ratio->bias) >> 32);
    return ticks * ratio->whole + skew_private_product(high, ratio->fraction_high, carry);
}

/* The forms below give the share of the ratio's fraction alone. */

/* Four products, with 64 bits of the fraction. */
SKEW_PRIVATE_INLINE uint64_t skew_private_by_reciprocal(uint64_t ticks,
                                                        const skew_private_reciprocal *by) {
#ifdef __SIZEOF_INT128__
    __extension__ typedef unsigned __int128 wide;
    const wide sum =
        (wide)ticks * ((uint64_t)by->high << 32 | by->low) + ((uint64_t)by->bias << 32);
    return (uint64_t)(sum >> 64) >> by->shift;
#elif SKEW_PRIVATE_HAS_UMAAL
    /* Five registers serve, so none is saved. low * (high - 1) + low makes `low` its own addend. */
    uint32_t low = (uint32_t)ticks, high = (uint32_t)(ticks >> 32), middle, top,
             factor = by->high - 1;
    __asm__("umull %1, %0, %2, %4\n mov %1, %5\n umaal %0, %1, %3, %4"
            : "=&r"(middle), "=&r"(top)
            : "r"(low), "r"(high), "r"(by->low), "rI"(by->bias));
    __asm__("umaal %0, %1, %1, %4\n adds %4, %4, #1\n umaal %1, %2, %3, %4\n mov %3, %2"
            : "+&r"(middle), "+&r"(low), "+&r"(top), "+&r"(high), "+&r"(factor)
            :
            : "cc");
    return ((uint64_t)high << 32 | low) >> by->shift;
#else
    const uint32_t low = (uint32_t)ticks, high = (uint32_t)(ticks >> 32);
    const uint64_t first =
        skew_private_product_and_two(high, by->low, skew_private_high_word(low, by->low), by->bias);
    const uint64_t second = skew_private_product(low, by->high, (uint32_t)first);
    return skew_private_product_and_two(high, by->high, (uint32_t)(second >> 32),
                                        (uint32_t)(first >> 32)) >>
           by->shift;
#endif
}

/* Six products, with all 96 bits: kernels/portable.c, without the call and the loads. */
SKEW_PRIVATE_INLINE uint64_t skew_private_by_all_words(uint64_t ticks, const skew_ratio64 *ratio) {
    const uint32_t low = (uint32_t)ticks, high = (uint32_t)(ticks >> 32);
    const uint64_t first = skew_private_product(high, ratio->fraction_low, 0);
    const uint64_t second =
        skew_private_product_and_two(low, ratio->fraction_middle, (uint32_t)first,
                                     skew_private_high_word(low, ratio->fraction_low));
    const uint64_t third = skew_private_product_and_two(
        high, ratio->fraction_middle, (uint32_t)(first >> 32), (uint32_t)(second >> 32));
    const uint64_t fourth =
        skew_private_product_and_two(low, ratio->fraction_high, (uint32_t)third, ratio->bias);
    return skew_private_product_and_two(high, ratio->fraction_high, (uint32_t)(fourth >> 32),
                                        (uint32_t)(third >> 32));
}

/* The largest n, 32 or from 17 to 30, for which the divisor divides 2^n - 1, or 0. A loop might
 * survive. */
#define SKEW_PRIVATE_FOLDS(n) ((uint32_t)((0xFFFFFFFFu >> (32 - (n))) % divisor == 0) << ((n) - 1))
SKEW_PRIVATE_INLINE int skew_private_fold_bits(uint32_t divisor) {
    const uint32_t folds =
        SKEW_PRIVATE_FOLDS(32) | SKEW_PRIVATE_FOLDS(30) | SKEW_PRIVATE_FOLDS(29) |
        SKEW_PRIVATE_FOLDS(28) | SKEW_PRIVATE_FOLDS(27) | SKEW_PRIVATE_FOLDS(26) |
        SKEW_PRIVATE_FOLDS(25) | SKEW_PRIVATE_FOLDS(24) | SKEW_PRIVATE_FOLDS(23) |
        SKEW_PRIVATE_FOLDS(22) | SKEW_PRIVATE_FOLDS(21) | SKEW_PRIVATE_FOLDS(20) |
        SKEW_PRIVATE_FOLDS(19) | SKEW_PRIVATE_FOLDS(18) | SKEW_PRIVATE_FOLDS(17);
    return skew_private_width(folds);
}

/* value / divisor, for a divisor of 2^bits - 1. Each 2^bits in the value is 2^bits - 1, which
 * divides exactly, and 1 more for the low bits. Twice over, that leaves one word to divide. */
SKEW_PRIVATE_INLINE uint64_t skew_private_fold(uint64_t value, uint32_t divisor, int bits) {
    const uint32_t mask = 0xFFFFFFFFu >> (32 - bits), share = mask / divisor;
    const uint64_t upper = value >> bits;
    const uint32_t sum = ((uint32_t)value & mask) + ((uint32_t)upper & mask);
    const uint32_t top = bits == 32 ? sum < (uint32_t)upper : (uint32_t)(upper >> bits);
    const uint32_t rest = skew_private_quotient(sum + top, divisor);
    return bits == 32 ? skew_private_product((uint32_t)upper, share, rest + (top ? share : 0))
                      : skew_private_product64(upper + top, share, rest);
}

/* The high word of a product. On Cortex-M0 it leaves out what can add less than two to it. */
SKEW_PRIVATE_INLINE uint32_t skew_private_rough_high_word(uint32_t value, uint32_t factor) {
    if (!SKEW_PRIVATE_THUMB1) {
        return skew_private_high_word(value, factor);
    }
    const uint32_t factor_high = skew_private_hidden(factor >> 16);
    return (value >> 16) * factor_high + ((value & 0xFFFFu) * factor_high >> 16) +
           ((value >> 16) * skew_private_hidden(factor & 0xFFFFu) >> 16);
}

/* Each of these products costs an estimate less than this. */
#define SKEW_PRIVATE_PRODUCT_SHORTFALL (SKEW_PRIVATE_THUMB1 ? 4u : 2u)

/* The estimate of skew_private_by_remainder() falls short of the true value by less than this. */
SKEW_PRIVATE_INLINE uint32_t skew_private_shortfall_limit(const skew_ratio64 *ratio) {
    return 2 * SKEW_PRIVATE_PRODUCT_SHORTFALL + (ratio->offset != 0);
}

SKEW_PRIVATE_INLINE int skew_private_remainder_fits(const skew_ratio64 *ratio) {
    return ratio->a <= 0xFFFFFFFFu / skew_private_shortfall_limit(ratio);
}

/* remainder / a, for a remainder below limit * a, where the limit is at most 16. */
SKEW_PRIVATE_INLINE uint32_t skew_private_small_quotient(uint32_t remainder, uint32_t a,
                                                         uint32_t limit) {
    const int bits = 32 - skew_private_width(limit - 1);
    const uint32_t factor = (uint32_t)(((uint64_t)1 << bits) / a + 1);
    const uint64_t most = (uint64_t)limit * a - 1;
    if (most * factor >> 32 == 0 &&
        most * (uint32_t)(factor * a - ((uint64_t)1 << bits)) >> bits == 0) {
        return remainder * skew_private_hidden(factor) >> bits;
    }
    if (SKEW_PRIVATE_SLOW_MULTIPLY && SKEW_PRIVATE_COMPILER_DIVIDES) {
        return remainder / skew_private_hidden(a); /* Quick, for so short a quotient. */
    }
    /* The top eight bits of a give it, or one less. What is left then tells. */
    const int dropped = a >> 8 ? skew_private_width(a) - 8 : 0;
    const uint32_t guess =
        (remainder >> dropped) * skew_private_hidden(0x10000u / ((a >> dropped) + 1)) >> 16;
    return guess + (remainder - guess * skew_private_hidden(a) >= a);
}

/* Three products give an estimate that is a few short. The remainder, which is then small enough to
 * work out in 32 bits, tells how many. */
SKEW_PRIVATE_INLINE uint64_t skew_private_by_remainder(uint64_t ticks, const skew_ratio64 *ratio) {
    const uint32_t low = (uint32_t)ticks, high = (uint32_t)(ticks >> 32);

    const uint32_t first = skew_private_rough_high_word(low, ratio->fraction_high);
    const uint32_t second = skew_private_rough_high_word(high, ratio->fraction_middle);
    const uint64_t estimate = skew_private_product(high, ratio->fraction_high, first);
    const uint32_t remainder = low * skew_private_factor(ratio->d % ratio->a) + ratio->offset -
                               ((uint32_t)estimate + second) * skew_private_factor(ratio->a);
    const uint32_t limit = skew_private_shortfall_limit(ratio);
    return estimate + (second + skew_private_small_quotient(remainder, ratio->a, limit));
}

/* Long division in two digits, for bounded ticks. Their top 32 bits, times the ratio's first 32,
 * give all of the answer but its last `low_bits`. The remainder gives those, if it fits 31 bits. */
typedef struct skew_private_digits {
    int ticks_shift, low_bits;
    uint32_t factor;
} skew_private_digits;

/* Returns whether they are exact. Needs max_ticks >= 2^32, and fraction_high != 0. */
SKEW_PRIVATE_INLINE int skew_private_plan_digits(skew_private_digits *digits,
                                                 const skew_ratio64 *ratio, uint64_t max_ticks) {
    digits->ticks_shift = skew_private_width((uint32_t)(max_ticks >> 32));
    const int ratio_bits =
        ratio->whole != 0 ? skew_private_width(ratio->whole) : -skew_private_leading_zeros(ratio);
    digits->low_bits = digits->ticks_shift + ratio_bits > 0 ? digits->ticks_shift + ratio_bits : 0;
    digits->factor =
        (uint32_t)(((uint64_t)ratio->d << (32 + digits->ticks_shift - digits->low_bits)) /
                   ratio->a);
    /* One more for the bits of the ticks that are dropped, and one for the rounding. */
    return digits->low_bits < 31 &&
           ratio->a <= (0x80000000u >> digits->low_bits) / (SKEW_PRIVATE_PRODUCT_SHORTFALL + 2);
}

SKEW_PRIVATE_INLINE uint64_t skew_private_by_digits(uint64_t ticks, const skew_ratio64 *ratio,
                                                    const skew_private_digits *digits) {
    const uint32_t upper =
        skew_private_rough_high_word((uint32_t)(ticks >> digits->ticks_shift), digits->factor);
    const uint32_t remainder = (uint32_t)ticks * skew_private_factor(ratio->d) + ratio->offset -
                               upper * skew_private_factor(ratio->a << digits->low_bits);
    const uint32_t lower =
        skew_private_by_one_word(remainder, 1, ratio->a, skew_private_width(ratio->a) - 1);
    return ((uint64_t)upper << digits->low_bits) + lower;
}

/* The share of a fraction that does not end. */
SKEW_PRIVATE_INLINE uint64_t skew_private_fraction64(uint64_t ticks, uint64_t max_ticks,
                                                     const skew_ratio64 *ratio) {
    const uint32_t divisor = skew_private_plain_divisor(ratio);
    const int zeros = divisor == 0 ? 0 : __builtin_ctzl(divisor);
    const int may_fold = SKEW_PRIVATE_THUMB1 ? 0 : !SKEW_PRIVATE_WIDE_REGISTERS;
    const int fold_bits = divisor != 0 && may_fold ? skew_private_fold_bits(divisor >> zeros) : 0;
#if defined(__riscv) && SKEW_PRIVATE_COMPILER_DIVIDES
    const int folds_best = fold_bits == 32;
#else
    const int folds_best = fold_bits == 32 && divisor >> zeros >= 0xFFFFu;
#endif
    if (SKEW_PRIVATE_FAST_MULTIPLY && !folds_best) {
        skew_private_reciprocal reciprocal = skew_private_reciprocal_of(ratio, max_ticks, 0);
        if (!reciprocal.is_exact && ratio->offset == 0) {
            reciprocal =
                skew_private_reciprocal_of(ratio, max_ticks, skew_private_leading_zeros(ratio));
        }
        if (reciprocal.is_exact) {
            return skew_private_by_reciprocal(ticks, &reciprocal);
        }
    }
    if (fold_bits == 32 || (fold_bits != 0 && !SKEW_PRIVATE_HAS_UMAAL)) {
        return skew_private_fold(ticks >> zeros, divisor >> zeros, fold_bits);
    }
#if SKEW_PRIVATE_WIDE_REGISTERS
    return divisor != 0 && SKEW_PRIVATE_DIVIDES_QUICKLY ? ticks / divisor
                                                        : skew_private_fraction_share(ratio, ticks);
#else
    return !SKEW_PRIVATE_HAS_UMAAL && skew_private_remainder_fits(ratio)
               ? skew_private_by_remainder(ticks, ratio)
               : skew_private_by_all_words(ticks, ratio);
#endif
}

SKEW_PRIVATE_INLINE uint64_t skew_private_reduced64(uint64_t ticks, uint64_t max_ticks,
                                                    const skew_ratio64 *ratio,
                                                    skew_rounding rounding) {
    const uint32_t divisor = ratio->fraction_high == 0 ? 0 : skew_private_plain_divisor(ratio);
    if (skew_private_is_shift(ratio->whole) && ratio->fraction_middle == 0 &&
        (ratio->fraction_high == 0 || (divisor != 0 && ratio->whole == 0))) {
        return ratio->fraction_high == 0 ? ticks * ratio->whole : ticks >> __builtin_ctzl(divisor);
    }
    if (SKEW_PRIVATE_SMALL_CHIP) {
        return skew_private_small_chip64(ticks, max_ticks, ratio, rounding);
    }
    const uint64_t whole_share = skew_private_product64(ticks, ratio->whole, 0);
    if (ratio->fraction_high == 0) {
        return !SKEW_PRIVATE_THUMB1 && skew_private_is_simple(ratio->whole) ? ticks * ratio->whole
                                                                            : whole_share;
    }
    if (ratio->fraction_middle == 0) {
        return divisor != 0 && !skew_private_product_fits(max_ticks, ratio->d, 0)
                   ? whole_share + (ticks >> __builtin_ctzl(divisor))
                   : skew_private_binary64(ticks, max_ticks, ratio);
    }
    if (!SKEW_PRIVATE_WIDE_REGISTERS && max_ticks >> 32 == 0) {
        /* The fraction's share is at most the ticks, so it has 32 bits too. */
        const skew_ratio64 fraction = SKEW_PRIVATE_RATIO64(ratio->d % ratio->a, ratio->a, rounding);
        return whole_share + skew_private_reduced32((uint32_t)ticks, &fraction, rounding);
    }
    if (!SKEW_PRIVATE_WIDE_REGISTERS && (!SKEW_PRIVATE_HAS_UMAAL || ratio->whole > 1)) {
        skew_private_digits digits;
        if (skew_private_plan_digits(&digits, ratio, max_ticks)) {
            return skew_private_by_digits(ticks, ratio, &digits);
        }
    }
    return SKEW_PRIVATE_THUMB1 && !skew_private_remainder_fits(ratio)
               ? skew_private_call64(ticks, ratio)
               : whole_share + skew_private_fraction64(ticks, max_ticks, ratio);
}

SKEW_PRIVATE_INLINE uint64_t skew_private_convert64(uint64_t ticks, uint64_t max_ticks, uint32_t d,
                                                    uint32_t a, skew_rounding rounding) {
    const uint32_t common = skew_private_common_factor(d, a);
    const skew_ratio64 ratio = SKEW_PRIVATE_RATIO64(d / common, a / common, rounding);
    /* The type of the ticks is a bound too. GCC settles that late, so each call needs a constant
     * bound of its own: under -Og nothing that depends on the choice would be folded. */
    const int is_narrow = ticks <= UINT32_MAX;
    if (max_ticks > UINT32_MAX && __builtin_constant_p(is_narrow) && is_narrow) {
        return skew_private_reduced64((uint32_t)ticks, UINT32_MAX, &ratio, rounding);
    }
    return skew_private_reduced64(max_ticks <= UINT32_MAX ? (uint32_t)ticks : ticks, max_ticks,
                                  &ratio, rounding);
}

/* Gives the scaled magnitude of the ticks their sign, as skew_ratio64_scale_delta() does. */
SKEW_PRIVATE_INLINE int64_t skew_private_signed(int64_t ticks, uint64_t scaled, uint32_t d,
                                                uint32_t a, skew_rounding rounding) {
    if (ticks >= 0) {
        return (int64_t)scaled;
    }
    if (rounding != SKEW_NEAREST && (0 - (uint32_t)ticks) * d != (uint32_t)scaled * a) {
        scaled = rounding == SKEW_FLOOR ? scaled + 1 : scaled - 1;
    }
    return (int64_t)(0 - scaled);
}

SKEW_PRIVATE_INLINE int64_t skew_private_convert64_delta(int64_t ticks, uint32_t d, uint32_t a,
                                                         skew_rounding rounding) {
    const uint64_t magnitude = ticks < 0 ? 0 - (uint64_t)ticks : (uint64_t)ticks;
    const uint64_t scaled = skew_private_convert64(magnitude, (uint64_t)1 << 63, d, a, rounding);
    return skew_private_signed(ticks, scaled, d, a, rounding);
}

#endif
