/* Skewline: exact rescaling of tick counts, j = i * D / A, and a logical clock built on it.
 *
 * Freestanding C99, usable from C++: no heap, libc, floats or global state. The caller owns every
 * object. Outputs stay untouched when a call fails.
 *
 * Build options:
 *   SKEW_PORTABLE            use no assembly and no vector instructions. Define it wherever this
 *                            header is included; the rest matter only to the library's own files.
 * An MSP430's multiplier is found from -mmcu. Where that is not given, or not wanted:
 *   SKEW_MSP430_MPY          it has the 16-bit multiplier at address 0x130.
 *   SKEW_MSP430_MPY32=0x4C0  it has the 32-bit multiplier at this address.
 *   SKEW_MSP430_NO_MPY       leave the multiplier alone. */
#ifndef SKEWLINE_H
#define SKEWLINE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum skew_rounding {
    SKEW_FLOOR,
    SKEW_NEAREST, /* Ties go up, and away from zero for signed values. */
    SKEW_CEIL
} skew_rounding;

typedef enum skew_status {
    SKEW_OK,
    SKEW_ZERO_DIVISOR,
    SKEW_OVERFLOW,     /* The answer does not fit its type. */
    SKEW_BAD_ARGUMENT, /* A value outside its documented range. */
    SKEW_REPEATED,     /* This and the rest come from the clock alone. */
    SKEW_OUT_OF_ORDER,
    SKEW_IMPLAUSIBLE,
    SKEW_EXPIRED
} skew_status;

/* A prepared ratio. The fields are private: the assembly kernels depend on their order. */
typedef struct skew_ratio {
    uint32_t fraction_high; /* Bits 2^-1 to 2^-32 of D/A. */
    uint32_t whole;
    uint32_t bias;         /* Added before truncation, in units of 2^-32. */
    uint32_t fraction_low; /* Bits 2^-33 to 2^-64. */
} skew_ratio;

/* Prepares the ratio d/a. Call it once per synchronisation: it divides.
 * Fails with SKEW_ZERO_DIVISOR, or with SKEW_BAD_ARGUMENT for an unknown rounding. */
skew_status skew_ratio_prepare(skew_ratio *ratio, uint32_t d, uint32_t a, skew_rounding rounding);

/* Returns ticks * ratio, rounded as the ratio was prepared.
 * Exact for every input. Never divides, so it is safe in an interrupt handler. */
uint64_t skew_ratio_scale(const skew_ratio *ratio, uint32_t ticks);

/* The low 32 bits of skew_ratio_scale(), and the fastest call: it wraps as a counter does. */
uint32_t skew_ratio_scale32(const skew_ratio *ratio, uint32_t ticks);

#if SIZE_MAX > 0xFFFFFFFFu
/* Private. With 64-bit registers the work is cheaper than a call, and a loop can decide the branch
 * once. Behind a call the branch would cost more than it saves, so the function has none. */
static inline uint32_t skew_inline_scale32(const skew_ratio *ratio, uint32_t ticks) {
    const uint64_t wide_ticks = ticks;
    const uint64_t whole = ratio->whole;
#ifdef __SIZEOF_INT128__
    /* From 1/2 to 3/2 the fraction, read as a signed number, is the ratio minus one. */
    if (__builtin_expect(ratio->whole + (ratio->fraction_high >> 31) == 1, 1)) {
        const int64_t skew = (int64_t)((uint64_t)ratio->fraction_high << 32 | ratio->fraction_low);
        __extension__ typedef unsigned __int128 wide;
        __extension__ const wide product = (wide)((__int128)skew * (int64_t)wide_ticks);
        return (uint32_t)((product + ((uint64_t)ratio->bias << 32)) >> 64) + ticks;
    }
#endif
    const uint64_t carry = (wide_ticks * ratio->fraction_low) >> 32;
    const uint64_t sum = wide_ticks * (whole << 32 | ratio->fraction_high) + ratio->bias + carry;
    return (uint32_t)(sum >> 32);
}
#define skew_ratio_scale32(ratio, ticks) skew_inline_scale32(ratio, ticks)
#endif

/* Scales a signed difference of tick counts. SKEW_FLOOR rounds towards minus infinity and
 * SKEW_CEIL towards plus infinity. Exact for every input, and never divides. */
int64_t skew_ratio_scale_delta(const skew_ratio *ratio, int32_t delta_ticks);

/* Sets scaled[n] = skew_ratio_scale32(ratio, ticks[n]) for every n below count, with the widest
 * vector unit that the processor has. The arrays are the same one, or do not overlap. */
void skew_ratio_scale32_batch(const skew_ratio *ratio, const uint32_t *ticks, uint32_t *scaled,
                              size_t count);

/* A prepared ratio for 64-bit tick counts, such as uptime. The fields are private. */
typedef struct skew_ratio64 {
    uint32_t fraction_low; /* Bits 2^-65 to 2^-96 of D/A. */
    uint32_t fraction_middle;
    uint32_t fraction_high;
    uint32_t bias; /* Added before truncation, in units of 2^-32. */
    uint32_t whole;
    uint32_t d, a, offset; /* The answer is the floor of (ticks * d + offset) / a. */
} skew_ratio64;

/* As skew_ratio_prepare(). */
skew_status skew_ratio64_prepare(skew_ratio64 *ratio, uint32_t d, uint32_t a,
                                 skew_rounding rounding);

/* Returns ticks * ratio modulo 2^64, rounded as the ratio was prepared.
 * Exact for every input. Never divides, so it is safe in an interrupt handler. */
uint64_t skew_ratio64_scale(const skew_ratio64 *ratio, uint64_t ticks);

/* The same for a signed count, rounded as by skew_ratio_scale_delta(). */
int64_t skew_ratio64_scale_delta(const skew_ratio64 *ratio, int64_t ticks);

/* Initialisers that give what the prepare calls give, for constant operands. No code runs, and the
 * ratio may live in flash:
 *   static const skew_ratio64 ticks_to_us = SKEW_RATIO64(1000000, 32768, SKEW_FLOOR);
 * Here and below, a zero a, an operand beyond 32 bits or with a fraction, or an unknown rounding
 * does not compile. Write 32.768 as 32768 / 1000; 1e6 is a whole number. */
#define SKEW_RATIO(d, a, rounding)                                                                 \
    SKEW_PRIVATE_RATIO(SKEW_PRIVATE_CHECKED(d, a, rounding), (uint32_t)(a), rounding)
#define SKEW_RATIO64(d, a, rounding)                                                               \
    SKEW_PRIVATE_RATIO64(SKEW_PRIVATE_CHECKED(d, a, rounding), (uint32_t)(a), rounding)

/* ticks * d / a for a constant d, a and rounding: a uint32_t modulo 2^32, and a uint64_t modulo
 * 2^64. Exact for every input. They evaluate ticks once, compile to the cheapest form that the
 * ratio allows on the chip, and call no division routine. With GCC or clang, constant ticks give a
 * constant: it may initialise a static variable, and is constexpr in C++.
 *
 * The ticks are unsigned, so a negative count becomes huge: use SKEW_CONVERT64_DELTA for those. */
#define SKEW_CONVERT32(ticks, d, a, rounding)                                                      \
    SKEW_PRIVATE_EITHER(ticks, (uint32_t)SKEW_CONSTANT((uint32_t)(ticks), d, a, rounding),         \
                        SKEW_PRIVATE_CALL32(ticks, d, a, rounding))
#define SKEW_CONVERT64(ticks, d, a, rounding)                                                      \
    SKEW_CONVERT64_UPTO(ticks, ~(uint64_t)0, d, a, rounding)

/* As SKEW_CONVERT64, and exact while ticks <= max_ticks, which is a constant. The bound buys speed.
 * Beyond it the answer may be any number. */
#define SKEW_CONVERT64_UPTO(ticks, max_ticks, d, a, rounding)                                      \
    SKEW_PRIVATE_EITHER(ticks, SKEW_CONSTANT(ticks, d, a, rounding),                               \
                        SKEW_PRIVATE_CALL64(ticks, max_ticks, d, a, rounding))

/* As SKEW_CONVERT64, for a signed count: an int64_t, rounded as by skew_ratio64_scale_delta(). */
#define SKEW_CONVERT64_DELTA(ticks, d, a, rounding)                                                \
    SKEW_PRIVATE_EITHER(ticks, SKEW_PRIVATE_DIVIDED_DELTA((int64_t)(ticks), d, a, rounding),       \
                        SKEW_PRIVATE_CALL_DELTA(ticks, d, a, rounding))

/* SKEW_CONVERT64 for constant ticks, as an integer constant expression in any C99 compiler: for
 * array sizes, case labels and initialisers. */
#define SKEW_CONSTANT(ticks, d, a, rounding)                                                       \
    SKEW_PRIVATE_DIVIDED((uint64_t)(ticks), SKEW_PRIVATE_CHECKED(d, a, rounding), (uint32_t)(a),   \
                         rounding)

/* A timer whose period is d/a ticks, which need not be a whole number. The fields are private. */
typedef struct skew_period {
    uint32_t remainder; /* The fraction of a tick that is owed, in units of 1/a. */
    uint32_t step;      /* d % a */
    uint32_t limit;     /* a - step */
    uint32_t whole;
} skew_period;

/* Starts the sequence of periods. It divides, and fails as skew_ratio_prepare() does. */
skew_status skew_period_init(skew_period *period, uint32_t d, uint32_t a, skew_rounding rounding);

/* Returns the length of the next period in ticks. The first n answers add up to n * d / a, rounded,
 * so the timer never drifts. Never multiplies or divides. */
uint32_t skew_period_next(skew_period *period);

/* Sets *scaled = ticks * d / a, exactly, for a ratio that is used once or is wider than 32 bits.
 * Fails with SKEW_ZERO_DIVISOR, SKEW_OVERFLOW, or SKEW_BAD_ARGUMENT for an unknown rounding. */
skew_status skew_muldiv(uint64_t *scaled, uint64_t ticks, uint64_t d, uint64_t a,
                        skew_rounding rounding);

/* Private. The floor of (ticks * d + offset) / a, where a is not zero. */
uint64_t skew_private_muldiv32(uint32_t ticks, uint32_t d, uint32_t a, uint32_t offset);

#if defined(__MSP430__) && defined(__GNUC__)
/* Private. value * factor, modulo 2^64. */
__attribute__((const)) uint64_t skew_private_multiply64(uint64_t value, uint32_t factor);
#endif

/* The logical clock: reference time, read from a local counter.
 *
 * `ticks` is a value of the counter, and `now` is its value at the call; bits above the counter's
 * width are ignored. The anchor is the latest `now` given to a call that changed the clock. A
 * counter value stands for the moment nearest to the anchor, so move the anchor before half a
 * counter period has passed. Logical time counts reference ticks, modulo 2^64.
 *
 * Interrupts: no call blocks, and any may run in a handler. Calls that take a const clock may
 * interrupt each other freely. A call that changes a clock must not overlap any other call on it:
 * mask the interrupts that use the clock, and read `now` inside the masked section. */

typedef enum skew_estimator {
    SKEW_LAST_INTERVAL, /* Follows drift at once, and jitter too. */
    SKEW_CUMULATIVE,    /* Every interval so far: averages jitter away, and lags drift. */
    SKEW_WINDOW         /* The last window_length intervals. */
} skew_estimator;

/* One span of time as both clocks counted it, and so a ratio D/A. */
typedef struct skew_interval {
    uint64_t reference_ticks;
    uint64_t local_ticks;
} skew_interval;

typedef struct skew_clock_config {
    uint32_t local_hz;         /* Nominal rates, not zero. Only their ratio matters. */
    uint32_t reference_hz;     /* Also the unit of logical time. */
    uint32_t max_skew_ppm;     /* 1 to 1,000,000: how far the true ratio may be from nominal. */
    uint32_t max_jitter_ticks; /* The noise on an interval's length, in reference ticks. */
    uint8_t local_bits;        /* The counter's width, 16 to 64. */
    uint8_t reference_bits;    /* 16 to 64; 0 means 64. */
    skew_estimator estimator;
    skew_interval *window; /* For SKEW_WINDOW: storage that lasts as long as the clock. */
    size_t window_length;
} skew_clock_config;

/* The fields are private. */
typedef struct skew_clock {
    skew_ratio ratio; /* Its bias is the upper half of the sub-tick remainder. */
    uint64_t anchor_ticks;
    uint64_t far_mask; /* Bits of an elapsed count that rule out the short way to read. */
    uint64_t counter_mask;
    uint64_t anchor_time;
    uint32_t remainder_low;
    uint32_t near_span; /* Deadlines less than this far from the anchor take the short way. */
    skew_ratio inverse; /* Just below 1 / ratio, to 29 significant bits. */
    skew_ratio nominal, max_skew;
    skew_interval in_force, sums, last_pair;
    size_t window_next;
    uint8_t has_pair, window_is_full;
    skew_clock_config config;
} skew_clock;

/* Starts the clock at time 0 and the nominal ratio. The configuration is copied.
 * Fails with SKEW_BAD_ARGUMENT. */
skew_status skew_clock_init(skew_clock *clock, const skew_clock_config *config, uint64_t now);

/* Returns the logical time at `ticks`, rounded down: less than one tick from the exact rational
 * clock, however often the ratio has changed. A moment before the anchor is reached backwards at
 * the present ratio. Never divides. */
uint64_t skew_clock_read(const skew_clock *clock, uint64_t ticks);

/* Moves the anchor, and loses nothing. Never divides.
 * Fails with SKEW_OUT_OF_ORDER where `now` is before the anchor, as does every call below that
 * takes a `now`. */
skew_status skew_clock_advance(skew_clock *clock, uint64_t now);

/* Takes a synchronisation pair: the reference read `reference_time` when the counter read `ticks`,
 * at most half a counter period ago. From the second pair on, the new estimate applies from `now`,
 * so time never jumps. The offset is left alone. A refused pair changes nothing:
 *   SKEW_REPEATED      either stamp is that of the last pair taken.
 *   SKEW_OUT_OF_ORDER  either stamp is earlier than that, or `ticks` is after `now`.
 *   SKEW_IMPLAUSIBLE   the interval is further from nominal than the skew and jitter allow.
 *   SKEW_OVERFLOW      the interval reaches 2^62 reference ticks, a sum 2^64, or the estimate
 *                      leaves the range of skew_clock_set_ratio(). */
skew_status skew_clock_sync(skew_clock *clock, uint64_t ticks, uint64_t reference_time,
                            uint64_t now);

/* Forgets the pairs, and keeps the time and the ratio: for when the reference has jumped. */
void skew_clock_forget(skew_clock *clock);

/* Runs at d/a from `now` until the next estimate: for a stored calibration, or an estimator of
 * your own. Fails with SKEW_ZERO_DIVISOR, or SKEW_OVERFLOW unless 2^-32 <= d/a < 2^32. */
skew_status skew_clock_set_ratio(skew_clock *clock, uint64_t d, uint64_t a, uint64_t now);

/* The ratio in force, not reduced. */
void skew_clock_get_ratio(const skew_clock *clock, uint64_t *d, uint64_t *a);

/* Offset correction, and the only calls that can move time backwards. The first adds to logical
 * time; the second adds whatever makes the clock read `time` at `ticks`. */
void skew_clock_step(skew_clock *clock, int64_t offset_ticks);
void skew_clock_set(skew_clock *clock, uint64_t ticks, uint64_t time);

/* Sets *ticks to the first counter value after `now` at which logical time reaches `deadline`.
 * A timer set to it is never early; ask again when the ratio or the offset changes. Fails with
 * SKEW_EXPIRED if the clock reads the deadline already, or with SKEW_OVERFLOW if that is half a
 * counter period or more away. Never divides. */
skew_status skew_clock_deadline(const skew_clock *clock, uint64_t deadline, uint64_t now,
                                uint64_t *ticks);

#ifdef __cplusplus
}
#endif

#include "skewline_constant.h"

#endif
