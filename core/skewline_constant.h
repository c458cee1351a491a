/* How the macros for constant ratios work. Include skewline.h: every name here is private.
 *
 * A conversion is an inline function of a ratio that the compiler can read. Each `if` in it tests
 * only that ratio, so one branch remains in the firmware. */
#ifndef SKEWLINE_CONSTANT_H
#define SKEWLINE_CONSTANT_H

#include "skewline.h"

#define SKEW_PRIVATE_IS_WORD(value) ((uint64_t)(value) >> 32 == 0 && (value) <= (uint32_t)(value))
#define SKEW_PRIVATE_ARE_VALID(d, a, rounding)                                                     \
    (SKEW_PRIVATE_IS_WORD(d) && SKEW_PRIVATE_IS_WORD(a) && (uint32_t)(a) != 0 &&                   \
     (unsigned)(rounding) <= (unsigned)SKEW_CEIL)

/* A test of 1e6 is no integer constant expression in C, but GCC and clang take this for one. */
#if defined(__GNUC__) && !defined(__cplusplus)
#define SKEW_PRIVATE_FOLDED(test) (__builtin_constant_p(test) ? (test) : 1)
#else
#define SKEW_PRIVATE_FOLDED(test) (test)
#endif

/* d, if the operands are valid. Otherwise the compiler reports an array of negative size. */
#define SKEW_PRIVATE_CHECKED(d, a, rounding)                                                       \
    ((uint32_t)(d) *                                                                               \
     (uint32_t)sizeof(char[SKEW_PRIVATE_FOLDED(SKEW_PRIVATE_ARE_VALID(d, a, rounding)) ? 1 : -1]))

/* What a rounding adds before the fraction is dropped: in units of 2^-32, and in units of 1/a. */
#define SKEW_PRIVATE_BIAS(rounding)                                                                \
    ((uint32_t)((rounding) == SKEW_CEIL      ? 0xFFFFFFFFu                                         \
                : (rounding) == SKEW_NEAREST ? 0x80000000u                                         \
                                             : 0u))
#define SKEW_PRIVATE_OFFSET(a, rounding)                                                           \
    ((rounding) == SKEW_CEIL ? (a) - 1u : (rounding) == SKEW_NEAREST ? (a) / 2u : 0u)

/* The fraction's last word is rounded up, so that no product falls short of a whole tick. With an
 * odd a there are no ties, but a product can lie only 1/(2a) from one: that takes the nearest. */
#define SKEW_PRIVATE_ROUND_UP(a, rounding)                                                         \
    (((a) - 1u) >> ((rounding) == SKEW_NEAREST ? (a) % 2u : 0u))

/* Long division: the dividend for the word of d/a that follows the one from `dividend`. */
#define SKEW_PRIVATE_NEXT(dividend, a) ((uint64_t)((dividend) % (a)) << 32)
#define SKEW_PRIVATE_NEXT2(d, a) SKEW_PRIVATE_NEXT(SKEW_PRIVATE_NEXT(d, a), a)

#define SKEW_PRIVATE_RATIO(d, a, rounding)                                                         \
    {(uint32_t)(SKEW_PRIVATE_NEXT(d, a) / (a)), (d) / (a), SKEW_PRIVATE_BIAS(rounding),            \
     (uint32_t)((SKEW_PRIVATE_NEXT2(d, a) + SKEW_PRIVATE_ROUND_UP(a, rounding)) / (a))}

#define SKEW_PRIVATE_RATIO64(d, a, rounding)                                                       \
    {(uint32_t)((SKEW_PRIVATE_NEXT(SKEW_PRIVATE_NEXT2(d, a), a) +                                  \
                 SKEW_PRIVATE_ROUND_UP(a, rounding)) /                                             \
                (a)),                                                                              \
     (uint32_t)(SKEW_PRIVATE_NEXT2(d, a) / (a)),                                                   \
     (uint32_t)(SKEW_PRIVATE_NEXT(d, a) / (a)),                                                    \
     SKEW_PRIVATE_BIAS(rounding),                                                                  \
     (d) / (a),                                                                                    \
     d,                                                                                            \
     a,                                                                                            \
     SKEW_PRIVATE_OFFSET(a, rounding)}

/* ticks * d / a modulo 2^64, by division. */
#define SKEW_PRIVATE_DIVIDED(ticks, d, a, rounding)                                                \
    ((ticks) / (a) * (d) + ((ticks) % (a) * (d) + SKEW_PRIVATE_OFFSET(a, rounding)) / (a))

/* The same for a signed count. floor(-x) is -ceil(x), so those two roundings trade places. */
#define SKEW_PRIVATE_DIVIDED_DELTA(ticks, d, a, rounding)                                          \
    ((int64_t)((ticks) < 0 ? 0 - SKEW_CONSTANT(0 - (uint64_t)(ticks), d, a,                        \
                                               (int)SKEW_CEIL - (int)(rounding))                   \
                           : SKEW_CONSTANT(ticks, d, a, rounding)))

/* With constant ticks a conversion is a constant expression. The test does not evaluate them. */
#ifdef __GNUC__
#define SKEW_PRIVATE_EITHER(ticks, constant, call)                                                 \
    (__builtin_constant_p(ticks) ? (constant) : (call))
#else
#define SKEW_PRIVATE_EITHER(ticks, constant, call) (call)
#endif

/* The value, which must be a constant: a variable would be divided at each call. */
#if defined(__cplusplus)
extern "C++" {
template <class type, type constant> struct skew_private_constant {
    static const type value = constant;
};
}
#define SKEW_PRIVATE_KNOWN(type, constant) (+skew_private_constant<type, (type)(constant)>::value)
#elif defined(__GNUC__)
#define SKEW_PRIVATE_KNOWN(type, constant)                                                         \
    __builtin_choose_expr(__builtin_constant_p(constant), (type)(constant), (void)0)
#else
#define SKEW_PRIVATE_KNOWN(type, constant) ((type)(constant))
#endif

/* A ratio travels as values. C has no way to make a static object in an expression that may stand
 * outside a function. */
#define SKEW_PRIVATE_OPERANDS(d, a, rounding)                                                      \
    SKEW_PRIVATE_KNOWN(uint32_t, SKEW_PRIVATE_CHECKED(d, a, rounding)),                            \
        SKEW_PRIVATE_KNOWN(uint32_t, a), (skew_rounding)SKEW_PRIVATE_KNOWN(int, rounding)

#ifdef __SIZEOF_INT128__
/* ticks times the ratio's fraction, with 64-bit registers. */
static inline uint64_t skew_private_fraction_share(const skew_ratio64 *ratio, uint64_t ticks) {
    __extension__ typedef unsigned __int128 wide;
    const uint64_t upper = (uint64_t)ratio->fraction_high << 32 | ratio->fraction_middle;
    const uint64_t carry = (uint64_t)((wide)ticks * ((uint64_t)ratio->fraction_low << 32) >> 64);
    const wide sum = (wide)ticks * upper + carry + ((uint64_t)ratio->bias << 32);
    return (uint64_t)(sum >> 64);
}
#endif

/* The conversions by a prepared kernel, for a compiler that would test the ratio at each call. */
#ifdef __cplusplus
extern "C++" {
template <uint32_t d, uint32_t a, skew_rounding rounding> struct skew_private_stored {
    static const skew_ratio as_skew_ratio;
    static const skew_ratio64 as_skew_ratio64;
};
template <uint32_t d, uint32_t a, skew_rounding rounding>
const skew_ratio skew_private_stored<d, a, rounding>::as_skew_ratio =
    SKEW_PRIVATE_RATIO(d, a, rounding);
template <uint32_t d, uint32_t a, skew_rounding rounding>
const skew_ratio64 skew_private_stored<d, a, rounding>::as_skew_ratio64 =
    SKEW_PRIVATE_RATIO64(d, a, rounding);
}
#define SKEW_PRIVATE_ADDRESS(type, initialiser, d, a, rounding)                                    \
    (&skew_private_stored<SKEW_PRIVATE_CHECKED(d, a, rounding), (uint32_t)(a), rounding>::as_##type)
#else
#define SKEW_PRIVATE_ADDRESS(type, initialiser, d, a, rounding)                                    \
    (&(const type)initialiser(SKEW_PRIVATE_KNOWN(uint32_t, SKEW_PRIVATE_CHECKED(d, a, rounding)),  \
                              SKEW_PRIVATE_KNOWN(uint32_t, a), SKEW_PRIVATE_KNOWN(int, rounding)))
#endif

#define SKEW_PRIVATE_KERNEL32(ticks, d, a, rounding)                                               \
    skew_ratio_scale32(SKEW_PRIVATE_ADDRESS(skew_ratio, SKEW_PRIVATE_RATIO, d, a, rounding), ticks)
#define SKEW_PRIVATE_KERNEL64(ticks, max_ticks, d, a, rounding)                                    \
    ((void)(SKEW_PRIVATE_KNOWN(uint64_t, max_ticks) + 1),                                          \
     skew_ratio64_scale(SKEW_PRIVATE_ADDRESS(skew_ratio64, SKEW_PRIVATE_RATIO64, d, a, rounding),  \
                        ticks))
#define SKEW_PRIVATE_KERNEL_DELTA(ticks, d, a, rounding)                                           \
    skew_ratio64_scale_delta(                                                                      \
        SKEW_PRIVATE_ADDRESS(skew_ratio64, SKEW_PRIVATE_RATIO64, d, a, rounding), ticks)

#if defined(__GNUC__) && defined(__OPTIMIZE__)

#define SKEW_PRIVATE_INLINE __attribute__((always_inline, no_instrument_function)) static inline

#ifndef SKEW_PORTABLE
/* Where the compiler can tell that the operands fit 32 bits, they travel in registers, and a
 * constant rounding costs nothing. Passing three 64-bit values takes as long as dividing. */
SKEW_PRIVATE_INLINE skew_status skew_private_muldiv(uint64_t *scaled, uint64_t ticks, uint64_t d,
                                                    uint64_t a, skew_rounding rounding) {
    const int is_narrow = (ticks | d | a) >> 32 == 0;
    if (!__builtin_constant_p(is_narrow) || !is_narrow) {
        return skew_muldiv(scaled, ticks, d, a, rounding);
    }
    if ((uint32_t)a == 0) {
        return SKEW_ZERO_DIVISOR;
    }
    if ((unsigned)rounding > (unsigned)SKEW_CEIL) {
        return SKEW_BAD_ARGUMENT;
    }
    *scaled = skew_private_muldiv32((uint32_t)ticks, (uint32_t)d, (uint32_t)a,
                                    SKEW_PRIVATE_OFFSET((uint32_t)a, rounding));
    return SKEW_OK;
}
#define skew_muldiv(...) skew_private_muldiv(__VA_ARGS__)
#endif

#include "src/constant_64.h"

#if SKEW_PRIVATE_AVR_ASSEMBLY
/* False under -Og, which no macro tells of. GCC 5 then forgets a structure once assembly writes to
 * it, and would divide at each call. */
SKEW_PRIVATE_INLINE int skew_private_rows_fold(void) {
    skew_private_sum probe = {0, 0, 0, 0};
    __asm__("" : "+r"(probe.byte0));
    return __builtin_constant_p(probe.byte1);
}
#define SKEW_PRIVATE_CHOOSE(inlined, kernel) (skew_private_rows_fold() ? inlined : kernel)
#else
#define SKEW_PRIVATE_CHOOSE(inlined, kernel) inlined
#endif

#else
#define SKEW_PRIVATE_CHOOSE(inlined, kernel) kernel
#endif

#define SKEW_PRIVATE_CALL32(ticks, d, a, rounding)                                                 \
    SKEW_PRIVATE_CHOOSE(skew_private_convert32(ticks, SKEW_PRIVATE_OPERANDS(d, a, rounding)),      \
                        SKEW_PRIVATE_KERNEL32(ticks, d, a, rounding))
#define SKEW_PRIVATE_CALL64(ticks, max_ticks, d, a, rounding)                                      \
    SKEW_PRIVATE_CHOOSE(skew_private_convert64(ticks, SKEW_PRIVATE_KNOWN(uint64_t, max_ticks),     \
                                               SKEW_PRIVATE_OPERANDS(d, a, rounding)),             \
                        SKEW_PRIVATE_KERNEL64(ticks, max_ticks, d, a, rounding))
#define SKEW_PRIVATE_CALL_DELTA(ticks, d, a, rounding)                                             \
    SKEW_PRIVATE_CHOOSE(                                                                           \
        skew_private_convert64_delta(ticks, SKEW_PRIVATE_OPERANDS(d, a, rounding)),                \
        SKEW_PRIVATE_KERNEL_DELTA(ticks, d, a, rounding))

#endif
