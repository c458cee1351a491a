/* The operations of library.c, one for each of the library's calls. The operands are i, D and A,
 * the option is the rounding, and the reply's status is the skew_status. */
#ifndef SKEWLINE_GUEST_PROGRAMS_LIBRARY_H
#define SKEWLINE_GUEST_PROGRAMS_LIBRARY_H

enum {
    LIBRARY_OP_SCALE32,
    LIBRARY_OP_SCALE,
    LIBRARY_OP_DELTA, /* i and the value are two's complement. */
    LIBRARY_OP_BATCH, /* i at every place of an array; detail = places that disagree. */
    LIBRARY_OP_MULDIV,
    LIBRARY_OP_SCALE64,
    LIBRARY_OP_DELTA64,
    LIBRARY_OP_PERIOD,     /* The sum of the first i periods. */
    LIBRARY_OP_CONSTANT,   /* skew_ratio_scale() with SKEW_RATIO(). */
    LIBRARY_OP_CONSTANT64, /* skew_ratio64_scale() with SKEW_RATIO64(). */
    LIBRARY_OP_CONVERT32,
    LIBRARY_OP_CONVERT64,
    LIBRARY_OP_AT_BOUND,    /* SKEW_CONVERT64_UPTO() with i as its bound. */
    LIBRARY_OP_BELOW_BOUND, /* The same with i + A, so that i may have any remainder. */
    LIBRARY_OP_CONVERT_DELTA,
    LIBRARY_OP_COUNT
};

#define LIBRARY_MAX_PERIODS 64

#endif
