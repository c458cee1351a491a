/* Constant ratios on the AVR and the MSP430, where the compiler's products are slow calls. */
#ifndef SKEWLINE_CONSTANT_SMALL_CHIPS_H
#define SKEWLINE_CONSTANT_SMALL_CHIPS_H

#include "constant_products.h"

/* Sets `address` to a table of constant words, which the assembler lays down among the constants.
 */
#if SKEW_PRIVATE_AVR_ASSEMBLY
#define SKEW_PRIVATE_TABLE(address, words, ...)                                                    \
    __asm__(".pushsection .rodata.skew_ratio%=,\"a\",@progbits\n"                                  \
            ".global __do_copy_data\n"                                                             \
            "1: .long " words "\n"                                                                 \
            ".popsection\n"                                                                        \
            "ldi %A0, lo8(1b)\n"                                                                   \
            "ldi %B0, hi8(1b)"                                                                     \
            : "=d"(address)                                                                        \
            : __VA_ARGS__)
#define SKEW_PRIVATE_FOUR_WORDS "%1, %2, %3, %4"
#define SKEW_PRIVATE_EIGHT_WORDS "%1, %2, %3, %4, %5, %6, %7, %8"
#elif SKEW_PRIVATE_MSP430_ASSEMBLY
#define SKEW_PRIVATE_TABLE(address, words, ...)                                                    \
    __asm__(".pushsection .rodata.skew_ratio%=,\"a\",@progbits\n"                                  \
            ".p2align 1\n"                                                                         \
            "1: .long " words "\n"                                                                 \
            ".popsection\n"                                                                        \
            "mov #1b, %0"                                                                          \
            : "=r"(address)                                                                        \
            : __VA_ARGS__)
#define SKEW_PRIVATE_FOUR_WORDS "%c1, %c2, %c3, %c4"
#define SKEW_PRIVATE_EIGHT_WORDS "%c1, %c2, %c3, %c4, %c5, %c6, %c7, %c8"
#endif

/* The prepared kernels, on a constant ratio. Where there is no table it is built on the stack. */
SKEW_PRIVATE_INLINE uint64_t skew_private_call32(uint32_t ticks, uint32_t d, uint32_t a,
                                                 skew_rounding rounding, int is_wide) {
    const skew_ratio ratio = SKEW_PRIVATE_RATIO(d, a, rounding);
#ifdef SKEW_PRIVATE_TABLE
    if (__builtin_constant_p(ratio.fraction_low) && __builtin_constant_p(ratio.bias)) {
        const skew_ratio *table;
        SKEW_PRIVATE_TABLE(table, SKEW_PRIVATE_FOUR_WORDS, "i"(ratio.fraction_high),
                           "i"(ratio.whole), "i"(ratio.bias), "i"(ratio.fraction_low));
        return is_wide ? skew_ratio_scale(table, ticks) : skew_ratio_scale32(table, ticks);
    }
#endif
    const skew_ratio copy = {ratio.fraction_high, ratio.whole, ratio.bias, ratio.fraction_low};
    return is_wide ? skew_ratio_scale(&copy, ticks) : skew_ratio_scale32(&copy, ticks);
}

SKEW_PRIVATE_INLINE uint64_t skew_private_call64(uint64_t ticks, const skew_ratio64 *ratio) {
#ifdef SKEW_PRIVATE_TABLE
    if (__builtin_constant_p(ratio->fraction_low) && __builtin_constant_p(ratio->bias)) {
        const skew_ratio64 *table;
        SKEW_PRIVATE_TABLE(table, SKEW_PRIVATE_EIGHT_WORDS, "i"(ratio->fraction_low),
                           "i"(ratio->fraction_middle), "i"(ratio->fraction_high), "i"(ratio->bias),
                           "i"(ratio->whole), "i"(ratio->d), "i"(ratio->a), "i"(ratio->offset));
        return skew_ratio64_scale(table, ticks);
    }
#endif
    const skew_ratio64 copy = {ratio->fraction_low,
                               ratio->fraction_middle,
                               ratio->fraction_high,
                               ratio->bias,
                               ratio->whole,
                               ratio->d,
                               ratio->a,
                               ratio->offset};
    return skew_ratio64_scale(&copy, ticks);
}

#if SKEW_PRIVATE_SHIFTS_AND_ADDS

/* value * factor by doubling and adding, from the factor's top bit down: at most four cycles a bit.
 * From C, the compiler would turn it back into its multiply routine. */
SKEW_PRIVATE_INLINE uint32_t skew_private_shift_and_add(uint32_t value, uint32_t factor) {
    const uint16_t value_low = (uint16_t)value, value_high = (uint16_t)(value >> 16);
    uint16_t low = value_low, high = value_high;
    int bit = skew_private_width(factor) - 1;
#define SKEW_PRIVATE_NEXT_BIT                                                                      \
    if (bit-- > 0) {                                                                               \
        __asm__("add %0, %0\n addc %1, %1" : "+r"(low), "+r"(high) : : "cc");                      \
        if (factor >> bit & 1) {                                                                   \
            __asm__("add %2, %0\n addc %3, %1"                                                     \
                    : "+&r"(low), "+r"(high)                                                       \
                    : "r"(value_low), "r"(value_high)                                              \
                    : "cc");                                                                       \
        }                                                                                          \
    }
    SKEW_PRIVATE_TWICE(SKEW_PRIVATE_TWICE(
        SKEW_PRIVATE_TWICE(SKEW_PRIVATE_TWICE(SKEW_PRIVATE_TWICE(SKEW_PRIVATE_NEXT_BIT)))))
    return (uint32_t)high << 16 | low;
}

#endif

#if SKEW_PRIVATE_AVR_ASSEMBLY

/* The halves of a 64-bit value, by naming its registers. A shift would be a loop in the runtime,
 * and a union would go through the stack. */
SKEW_PRIVATE_INLINE void skew_private_split(uint64_t value, uint32_t *low, uint32_t *high) {
    register uint64_t both __asm__("r18") = value;
    register uint32_t lower __asm__("r18"), upper __asm__("r22");
    __asm__("" : "=r"(lower), "=r"(upper) : "r"(both));
    *low = lower;
    *high = upper;
}

SKEW_PRIVATE_INLINE uint64_t skew_private_join(uint32_t low, uint32_t high) {
    register uint32_t lower __asm__("r18") = low, upper __asm__("r22") = high;
    register uint64_t both __asm__("r18");
    __asm__("" : "=r"(both) : "r"(lower), "r"(upper));
    return both;
}

/* In bytes, so that a shift by eight bits only renames registers. */
typedef struct skew_private_sum {
    uint8_t byte0, byte1, byte2, byte3;
} skew_private_sum;

/* Adds word * factor + carry to the sum, and returns the fifth byte. MUL destroys the carry flag,
 * so two products that do not overlap are made first and then added at once. */
SKEW_PRIVATE_INLINE uint8_t skew_private_add_row(skew_private_sum *sum, uint32_t word,
                                                 uint8_t factor, uint8_t carry) {
    uint8_t top;
    uint16_t product;
#define SKEW_PRIVATE_ROW(add_odd_products, ...)                                                    \
    __asm__("mul %7, %A6\n movw %5, r0\n mul %7, %C6\n clr %4\n"                                   \
            "add %0, %A5\n adc %1, %B5\n adc %2, r0\n adc %3, r1\n adc %4, %4\n"                   \
            "mul %7, %B6\n movw %5, r0\n mul %7, %D6\n" add_odd_products                           \
            "adc %2, %B5\n adc %3, r0\n adc %4, r1\n clr r1"                                       \
            : "+&r"(sum->byte0), "+&r"(sum->byte1), "+&r"(sum->byte2), "+&r"(sum->byte3),          \
              "=&r"(top), "=&r"(product)                                                           \
            : __VA_ARGS__)
    const int is_empty = (sum->byte0 | sum->byte1 | sum->byte2 | sum->byte3 | carry) == 0;
    if (__builtin_constant_p(is_empty) && is_empty && factor != 0) {
        /* The first row starts from its even products. */
        uint16_t upper;
        __asm__("mul %4, %A3\n movw %0, r0\n mul %4, %C3\n movw %1, r0\n clr %2\n"
                "mul %4, %B3\n add %B0, r0\n adc %A1, r1\n adc %B1, %2\n"
                "mul %4, %D3\n add %B1, r0\n adc %2, r1\n clr r1"
                : "=&r"(product), "=&r"(upper), "=&r"(top)
                : "r"(word), "r"(factor));
        sum->byte0 = (uint8_t)product;
        sum->byte1 = (uint8_t)(product >> 8);
        sum->byte2 = (uint8_t)upper;
        sum->byte3 = (uint8_t)(upper >> 8);
    } else if (!__builtin_constant_p(carry) || carry != 0) {
        SKEW_PRIVATE_ROW("add %0, %8\n adc %1, %A5\n", "r"(word), "r"(factor), "r"(carry));
    } else if (factor != 0) {
        SKEW_PRIVATE_ROW("add %1, %A5\n", "r"(word), "r"(factor));
    } else {
        top = 0;
    }
    return top;
}

/* Moves the sum down a byte, and returns the one that leaves it. */
SKEW_PRIVATE_INLINE uint8_t skew_private_shift_in(skew_private_sum *sum, uint8_t top) {
    const uint8_t lowest = sum->byte0;
    sum->byte0 = sum->byte1;
    sum->byte1 = sum->byte2;
    sum->byte2 = sum->byte3;
    sum->byte3 = top;
    return lowest;
}

SKEW_PRIVATE_INLINE uint32_t skew_private_as_word(const skew_private_sum *sum) {
    const union {
        uint8_t bytes[4];
        uint32_t word;
    } joined = {{sum->byte0, sum->byte1, sum->byte2, sum->byte3}};
    return joined.word;
}

/* Long multiplication, with a row for each byte of the ratio that is not zero. */
typedef struct skew_private_rows {
    uint32_t ticks_low, ticks_high;
    int is_wide; /* Whether ticks_high counts. */
    skew_private_sum low, high;
} skew_private_rows;

/* high:low = (high:low + ticks * factor + addend) >> 8. Returns the byte that is shifted out. */
SKEW_PRIVATE_INLINE uint8_t skew_private_next_row(skew_private_rows *rows, uint8_t factor,
                                                  uint8_t addend) {
    uint8_t top = skew_private_add_row(&rows->low, rows->ticks_low, factor, addend);
    if (rows->is_wide) {
        top = skew_private_shift_in(
            &rows->high, skew_private_add_row(&rows->high, rows->ticks_high, factor, top));
    }
    return skew_private_shift_in(&rows->low, top);
}

/* Leaves the fraction's share in high:low. Needs 32-bit ticks, or a fraction that ends.
 *
 * One that does not end is rounded up at as many bits as max_ticks and a have together. The
 * product is then too large by less than 1/a, and so never reaches the next whole number. */
SKEW_PRIVATE_INLINE void skew_private_fraction_rows(skew_private_rows *rows, uint32_t max_ticks,
                                                    const skew_ratio64 *ratio) {
    uint64_t fraction = (uint64_t)ratio->fraction_high << 32 | ratio->fraction_middle, bias = 0;
    if (ratio->fraction_middle != 0) {
        const int bits = skew_private_width(max_ticks) + skew_private_width(ratio->a);
        const uint64_t dropped = UINT64_MAX >> 1 >> ((bits - 1) | 7);
        const uint64_t offset = SKEW_PRIVATE_NEXT(ratio->offset, ratio->a) / ratio->a << 32 |
                                SKEW_PRIVATE_NEXT2(ratio->offset, ratio->a) / ratio->a;
        fraction = (fraction | dropped) + 1;
        bias = offset == 0 ? 0 : (offset | dropped) + 1;
    } else if (ratio->fraction_high != 0) {
        bias = (uint64_t)(ratio->bias & (0 - (ratio->fraction_high & (0 - ratio->fraction_high))))
               << 32;
    }
#define SKEW_PRIVATE_FRACTION_ROW                                                                  \
    (void)skew_private_next_row(rows, (uint8_t)fraction, (uint8_t)bias);                           \
    fraction >>= 8;                                                                                \
    bias >>= 8;
    SKEW_PRIVATE_TWICE(SKEW_PRIVATE_TWICE(SKEW_PRIVATE_TWICE(SKEW_PRIVATE_FRACTION_ROW)))
}

/* Adds ticks * whole. Returns the sum's low word, and leaves the next one in `low`. */
SKEW_PRIVATE_INLINE uint32_t skew_private_whole_rows(skew_private_rows *rows, uint32_t whole) {
    skew_private_sum scaled;
    scaled.byte0 = skew_private_next_row(rows, (uint8_t)whole, 0);
    scaled.byte1 = skew_private_next_row(rows, (uint8_t)(whole >> 8), 0);
    scaled.byte2 = skew_private_next_row(rows, (uint8_t)(whole >> 16), 0);
    scaled.byte3 = skew_private_next_row(rows, (uint8_t)(whole >> 24), 0);
    return skew_private_as_word(&scaled);
}

#endif

SKEW_PRIVATE_INLINE uint32_t skew_private_small_chip32(uint32_t ticks, const skew_ratio64 *ratio,
                                                       skew_rounding rounding) {
#if SKEW_PRIVATE_AVR_ASSEMBLY
    if (ratio->fraction_high != 0) {
        skew_private_rows rows = {ticks, 0, 0, {0, 0, 0, 0}, {0, 0, 0, 0}};
        skew_private_fraction_rows(&rows, UINT32_MAX, ratio);
        /* Of the upper rows only a corner counts, which the compiler's routine takes alone. */
        const uint32_t by_compiler = ratio->whole >> 16 || ratio->whole == 1 ? ratio->whole : 0;
        return ticks * by_compiler + skew_private_whole_rows(&rows, ratio->whole - by_compiler);
    }
#elif SKEW_PRIVATE_SHIFTS_AND_ADDS
    if (ratio->fraction_high == 0 && !skew_private_is_shift(ratio->whole) &&
        ratio->whole != UINT32_MAX) {
        return skew_private_shift_and_add(ticks, ratio->whole);
    }
    if (ratio->fraction_high != 0 && ratio->fraction_middle == 0) {
        const skew_private_binary binary = skew_private_as_binary(ratio);
        if (binary.splits) {
            const uint32_t rest = skew_private_shift_and_add(ticks & binary.mask, binary.numerator);
            return skew_private_shift_and_add(ticks >> binary.shift, binary.numerator) +
                   ((rest + binary.offset) >> binary.shift);
        }
    }
#endif
    return ratio->fraction_high == 0
               ? ticks * ratio->whole
               : (uint32_t)skew_private_call32(ticks, ratio->d, ratio->a, rounding, 0);
}

SKEW_PRIVATE_INLINE uint64_t skew_private_small_chip64(uint64_t ticks, uint64_t max_ticks,
                                                       const skew_ratio64 *ratio,
                                                       skew_rounding rounding) {
#if SKEW_PRIVATE_AVR_ASSEMBLY
    if (ratio->fraction_middle == 0 || max_ticks >> 32 == 0) {
        skew_private_rows rows = {
            (uint32_t)ticks, 0, max_ticks >> 32 != 0, {0, 0, 0, 0}, {0, 0, 0, 0}};
        if (rows.is_wide) {
            skew_private_split(ticks, &rows.ticks_low, &rows.ticks_high);
        }
        skew_private_fraction_rows(&rows, (uint32_t)max_ticks, ratio);
        const uint32_t low = skew_private_whole_rows(&rows, ratio->whole);
        return skew_private_join(low, skew_private_as_word(&rows.low));
    }
#endif
    if (ratio->fraction_high == 0) {
        return skew_private_product64(ticks, ratio->whole, 0);
    }
    if (ratio->fraction_middle == 0) {
        const skew_private_binary binary = skew_private_as_binary(ratio);
        const uint32_t divisor = skew_private_plain_divisor(ratio);
        const int fits = skew_private_product_fits(max_ticks, binary.numerator, binary.offset);
        if (divisor != 0 &&
            (ratio->whole == 1 || !fits)) { /* Such as 5/4: the fraction is one shift. */
            return skew_private_product64(ticks, ratio->whole, 0) +
                   (ticks >> __builtin_ctzl(divisor));
        }
        if (fits) {
            return skew_private_product64(ticks, binary.numerator, binary.offset) >> binary.shift;
        }
    }
    return max_ticks >> 32 == 0
               ? skew_private_call32((uint32_t)ticks, ratio->d, ratio->a, rounding, 1)
               : skew_private_call64(ticks, ratio);
}

#endif
