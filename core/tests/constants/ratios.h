/* Constant ratios, as X(d, a): those of real clocks, and some of each kind that the conversion
 * macros or the compilers treat apart. Each kind is built alone, to fit an MSP430. */
#ifndef SKEWLINE_TESTS_CONSTANTS_RATIOS_H
#define SKEWLINE_TESTS_CONSTANTS_RATIOS_H

/* clang-format off */
/* Real clocks. These also race the peers, and at -Os too. */
#define CLOCK_RATIOS(X)                                                                            \
    X(32768, 1000000) X(1000000, 32768) X(32768, 1000) X(1000, 32768) X(10000, 1) X(1, 1000)       \
    X(1000000000, 16000000) X(1000000, 48000000) X(1000000, 1000037) X(48000, 44100)

/* Whole numbers. */
#define WHOLE_RATIOS(X)                                                                            \
    X(1, 1) X(3, 1) X(10, 1) X(1000, 1) X(1000000, 100) X(1000000000, 1000) X(4294967295, 1)       \
    X(27, 1) X(65537, 1) X(1024, 1)

/* A power of two below the line. */
#define BINARY_RATIOS(X)                                                                           \
    X(1, 2) X(3, 2) X(3, 4) X(5, 4) X(7, 8) X(9, 8) X(25, 2) X(125, 2) X(1, 1024) X(1000, 1024)    \
    X(1000, 128) X(100, 32768) X(1000000000, 32768)                                                \
    X(1000000, 16000000) X(1000000000, 64000000) X(1000000, 4194304) X(65537, 65536)               \
    X(1000001, 1048576) X(4294967295, 2147483648) X(1, 2147483648) X(3, 2147483648)                \
    X(841525153, 4096)

/* A plain division. */
#define PLAIN_RATIOS(X)                                                                            \
    X(1, 3) X(1, 5) X(1, 6) X(1, 7) X(1, 9) X(1, 10) X(1, 12) X(1, 24) X(1, 25) X(1, 48) X(1, 60)  \
    X(1, 72) X(1, 80) X(1, 100) X(1, 255) X(1, 3600) X(1, 65535) X(1, 65537)                       \
    X(1, 1000000) X(1, 1000000000) X(1, 4294967295) X(1000, 48000000) X(1000000, 72000000)         \
    X(1, 16385) X(1, 1073741823) X(1, 2147483647) X(1, 3758096384) X(1, 11) X(1, 13) X(1, 56)

/* The rest. */
#define OTHER_RATIOS(X)                                                                            \
    X(2, 3) X(4, 3) X(5, 3) X(10, 3) X(2, 5) X(8, 5) X(3, 10) X(2, 7) X(5, 6) X(125, 6) X(2, 15)   \
    X(1024, 1000) X(32768, 1000000000) X(1000000000, 19200000) X(1000000123, 1000000000)           \
    X(1000000, 3579545)                                                                            \
    X(4294967295, 4294967291) X(2147483647, 3221225473) X(32768, 100) X(65536, 1000) X(896, 15)    \
    X(1024, 820) X(131072, 32769)
/* clang-format on */

/* The bound that SKEW_CONVERT64_UPTO gets: ten years at the rate a, or at 1 MHz for a small a. */
#define CONSTANT_TEN_YEARS_S UINT64_C(315576000)
#define CONSTANT_BOUND(a) (CONSTANT_TEN_YEARS_S * ((a) < 32768 ? 1000000 : (a)))

/* The rounding of the forms that do not round down. */
#define CONSTANT_OTHER_ROUNDING(d, a) (((d) % 7 + (a) % 7) % 2 ? SKEW_NEAREST : SKEW_CEIL)

/* The functions that each ratio has in guest.c: the library's, then their rivals. Only the clocks'
 * ratios have those after split64. A request's operation counts the functions in order, and its
 * first operand is the tick count. */
typedef enum constant_form {
    CONSTANT_FLOOR32,
    CONSTANT_ROUNDED32,
    CONSTANT_FLOOR64,
    CONSTANT_ROUNDED64,
    CONSTANT_BOUNDED,
    CONSTANT_WIDENED32, /* (uint64_t)t * d / a */
    CONSTANT_SPLIT32,   /* t / a * d + t % a * d / a, right only where a * d fits 32 bits. */
    CONSTANT_SPLIT64,   /* The same in 64 bits. */
    CONSTANT_FROM32,    /* SKEW_CONVERT64 of 32-bit ticks. */
    CONSTANT_PLAIN_FROM32,
    CONSTANT_PLAIN64, /* t * d / a */
    CONSTANT_ZEPHYR32,
    CONSTANT_ZEPHYR64,
    CONSTANT_LINUX32,
    CONSTANT_LINUX64,
    CONSTANT_FORMS
} constant_form;

#endif
