/* What the macros for constant ratios need to know of the chip. Each name is 0 or 1. */
#ifndef SKEWLINE_CONSTANT_CHIP_H
#define SKEWLINE_CONSTANT_CHIP_H

#include "devices_msp430.h"

/* What a product of two words costs. Exactly one of these four is set. */
#if defined(__thumb__) && !defined(__thumb2__)
#define SKEW_PRIVATE_THUMB1 1 /* Cortex-M0: only the low word is an instruction. */
#else
#define SKEW_PRIVATE_THUMB1 0
#endif
#if defined(__thumb2__) && !defined(__ARM_FEATURE_DSP)
#define SKEW_PRIVATE_SLOW_MULTIPLY 1 /* Cortex-M3: up to 7 cycles. */
#else
#define SKEW_PRIVATE_SLOW_MULTIPLY 0
#endif
#define SKEW_PRIVATE_SMALL_CHIP (__SIZEOF_INT__ < 4) /* A call into the compiler's runtime. */
#define SKEW_PRIVATE_FAST_MULTIPLY                                                                 \
    (!SKEW_PRIVATE_THUMB1 && !SKEW_PRIVATE_SLOW_MULTIPLY && !SKEW_PRIVATE_SMALL_CHIP)

#ifdef __SIZEOF_INT128__
#define SKEW_PRIVATE_WIDE_REGISTERS 1
#else
#define SKEW_PRIVATE_WIDE_REGISTERS 0
#endif

/* Where the compiler divides a word by a constant with no call. */
#if (defined(__thumb2__) && defined(__ARM_FEATURE_IDIV)) || defined(__SIZEOF_INT128__) ||          \
    (defined(__riscv_div) && (__GNUC__ >= 14 || defined(__clang__)))
#define SKEW_PRIVATE_COMPILER_DIVIDES 1
#else
#define SKEW_PRIVATE_COMPILER_DIVIDES 0
#endif

/* Where it does so with a multiply. For size, GCC takes the slow division instruction. */
#if defined(__OPTIMIZE_SIZE__) && !defined(__clang__)
#define SKEW_PRIVATE_DIVIDES_QUICKLY 0
#else
#define SKEW_PRIVATE_DIVIDES_QUICKLY SKEW_PRIVATE_COMPILER_DIVIDES
#endif

#if defined(__thumb2__) && defined(__ARM_FEATURE_DSP) && !defined(SKEW_PORTABLE)
#define SKEW_PRIVATE_HAS_UMAAL 1
#else
#define SKEW_PRIVATE_HAS_UMAAL 0
#endif

#if defined(__AVR_HAVE_MUL__) && !defined(__clang__) && !defined(SKEW_PORTABLE)
#define SKEW_PRIVATE_AVR_ASSEMBLY 1
#else
#define SKEW_PRIVATE_AVR_ASSEMBLY 0
#endif

#if defined(__MSP430__) && !defined(__MSP430X_LARGE__) && !defined(__TI_COMPILER_VERSION__) &&     \
    (defined(__clang__) || __GNUC__ >= 5) && !defined(SKEW_PORTABLE)
#define SKEW_PRIVATE_MSP430_ASSEMBLY 1
#else
#define SKEW_PRIVATE_MSP430_ASSEMBLY 0
#endif

/* An MSP430 with no multiplier, whose compiler's products take hundreds of cycles. */
#if SKEW_PRIVATE_MSP430_ASSEMBLY && !defined(SKEW_MULTIPLIER_BASE)
#define SKEW_PRIVATE_SHIFTS_AND_ADDS 1
#else
#define SKEW_PRIVATE_SHIFTS_AND_ADDS 0
#endif

#endif
