/* Products and quotients with a constant, each in the form that suits the chip. */
#ifndef SKEWLINE_CONSTANT_PRODUCTS_H
#define SKEWLINE_CONSTANT_PRODUCTS_H

#include "constant_chip.h"
#include "constant_fraction.h"

/* Hides a constant from GCC, which would trade one multiply for a long chain of shifts. */
SKEW_PRIVATE_INLINE uint32_t skew_private_hidden(uint32_t factor) {
#if defined(__thumb__) && !defined(SKEW_PORTABLE)
    __asm__("" : "+l"(factor));
#elif defined(__riscv_mul) && !defined(SKEW_PORTABLE)
    __asm__("" : "+r"(factor));
#endif
    return factor;
}

SKEW_PRIVATE_INLINE uint32_t skew_private_factor(uint32_t factor) {
    return skew_private_is_simple(factor) ? factor : skew_private_hidden(factor);
}

/* value * factor + addend. On Cortex-M0 the compiler would call its 64-bit multiply. */
SKEW_PRIVATE_INLINE uint64_t skew_private_product(uint32_t value, uint32_t factor,
                                                  uint32_t addend) {
    if (SKEW_PRIVATE_THUMB1 && (factor & (factor - 1))) {
        const uint32_t value_low = value & 0xFFFFu, value_high = value >> 16;
        const uint32_t factor_low = skew_private_factor(factor & 0xFFFFu);
        const uint32_t factor_high = skew_private_factor(factor >> 16);
        const uint32_t bottom = value_low * factor_low + (addend & 0xFFFFu);
        const uint32_t first = value_high * factor_low + (bottom >> 16) + (addend >> 16);
        const uint32_t second = value_low * factor_high + (first & 0xFFFFu);
        const uint32_t high = value_high * factor_high + (first >> 16) + (second >> 16);
        return (uint64_t)high << 32 | (second << 16 | (bottom & 0xFFFFu));
    }
    return (uint64_t)value * (factor & (factor - 1) ? skew_private_hidden(factor) : factor) +
           addend;
}

/* value * factor + addend, modulo 2^64. */
SKEW_PRIVATE_INLINE uint64_t skew_private_product64(uint64_t value, uint32_t factor,
                                                    uint32_t addend) {
    if (factor & (factor - 1)) {
#if defined(__MSP430__)
        return skew_private_multiply64(value, factor) + addend;
#elif defined(__riscv_mul)
        return value * skew_private_hidden(factor) + addend;
#endif
    }
    if (!SKEW_PRIVATE_THUMB1 || (factor & (factor - 1)) == 0 ||
        (factor % 2 && skew_private_is_simple(factor))) {
        return value * skew_private_factor(factor) + addend;
    }
#if SKEW_PRIVATE_THUMB1 && !defined(SKEW_PORTABLE) && (defined(__clang__) || __GNUC__ >= 6)
    if (factor <= 0xFFFFu) {
        /* From C, GCC would save and restore three more registers. */
        uint32_t low = (uint32_t)value, high = (uint32_t)(value >> 32), bottom;
        __asm__(".syntax unified\n"
                "uxth %3, %0\n"
                "lsrs %0, %0, #16\n"
                "muls %1, %2, %1\n"
                "muls %3, %2, %3\n"
                "muls %2, %0, %2\n"
                "lsls %0, %2, #16\n"
                "lsrs %2, %2, #16\n"
                "adds %0, %0, %3\n"
                "adcs %1, %1, %2\n"
                : "+l"(low), "+l"(high), "+l"(factor), "=&l"(bottom)
                :
                : "cc");
        return ((uint64_t)high << 32 | low) + addend;
    }
#endif
    const uint32_t value_low = (uint32_t)value & 0xFFFFu, value_high = (uint32_t)value >> 16;
    const uint32_t factor_low = skew_private_hidden(factor & 0xFFFFu);
    const uint32_t factor_high = skew_private_factor(factor >> 16);
    const uint32_t top = (uint32_t)(value >> 32) * skew_private_hidden(factor);
    const uint32_t bottom = value_low * factor_low + (addend & 0xFFFFu);
    return ((uint64_t)(top + value_high * factor_high) << 32 | bottom) +
           ((uint64_t)(value_high * factor_low + (addend >> 16)) << 16) +
           ((uint64_t)(value_low * factor_high) << 16);
}

SKEW_PRIVATE_INLINE uint32_t skew_private_high_word(uint32_t value, uint32_t factor) {
    return (uint32_t)(skew_private_product(value, factor, 0) >> 32);
}

/* value * factor + first + second, which always fits. GCC never emits UMAAL by itself. */
SKEW_PRIVATE_INLINE uint64_t skew_private_product_and_two(uint32_t value, uint32_t factor,
                                                          uint32_t first, uint32_t second) {
#if SKEW_PRIVATE_HAS_UMAAL
    __asm__("umaal %0, %1, %2, %3" : "+r"(first), "+r"(second) : "r"(value), "r"(factor));
    return (uint64_t)second << 32 | first;
#else
    return skew_private_product(value, factor, first) + second;
#endif
}

/* Whether the fraction's first 32 significant bits, rounded up, are exact for 32-bit ticks. */
SKEW_PRIVATE_INLINE int skew_private_one_word_serves(uint32_t rest, uint32_t a, int shift) {
    return a - (uint32_t)(SKEW_PRIVATE_NEXT(rest << shift, a) % a) <= (uint32_t)1 << shift;
}

/* Then value * rest / a is this. */
SKEW_PRIVATE_INLINE uint32_t skew_private_by_one_word(uint32_t value, uint32_t rest, uint32_t a,
                                                      int shift) {
    return skew_private_high_word(value, (uint32_t)(SKEW_PRIVATE_NEXT(rest << shift, a) / a) + 1) >>
           shift;
}

/* value / divisor, with no division instruction. The divisor is no power of two. */
SKEW_PRIVATE_INLINE uint32_t skew_private_quotient(uint32_t value, uint32_t divisor) {
    if (SKEW_PRIVATE_DIVIDES_QUICKLY) {
        return value / divisor;
    }
    const int shift = skew_private_width(divisor) - 1;
    if (skew_private_one_word_serves(1, divisor, shift)) {
        return skew_private_by_one_word(value, 1, divisor, shift);
    }
    const uint64_t reciprocal = UINT64_MAX / divisor + 1;
    const uint32_t carry = skew_private_high_word(value, (uint32_t)reciprocal);
    return (uint32_t)(skew_private_product(value, (uint32_t)(reciprocal >> 32), carry) >> 32);
}

#endif
