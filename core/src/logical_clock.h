/* What the clock's files share. */
#ifndef SKEWLINE_LOGICAL_CLOCK_H
#define SKEWLINE_LOGICAL_CLOCK_H

#include "internal.h"

/* A read sees only the upper 32 bits of the remainder. Storing it this much too high makes that cut
 * round up, so that a time that is a whole number never reads one short. */
#define CLOCK_HEAD_START UINT64_C(0xFFFFFFFF)

/* Below this many ticks, an estimate from the inverse is at most a few short. */
#define CLOCK_CLOSE_TICKS (UINT32_C(1) << 28)

/* Whether a difference of two counter values points backwards. */
static inline int clock_is_negative(uint64_t difference, uint64_t mask) {
    return (difference & mask) > (~difference & mask);
}

static inline uint64_t clock_remainder(const skew_clock *clock) {
    return skew_join_words(clock->ratio.bias, clock->remainder_low);
}

static inline int clock_is_before_anchor(const skew_clock *clock, uint64_t ticks) {
    return clock_is_negative(ticks - clock->anchor_ticks, clock->counter_mask);
}

/* Whether 2^-32 <= d/a < 2^32. */
static inline int clock_ratio_is_in_range(uint64_t d, uint64_t a) {
    return skew_high_word(d) < a && skew_high_word(a - 1) < d;
}

/* Moves the anchor forwards by a number of ticks. */
void skew_clock_move_anchor(skew_clock *clock, uint64_t elapsed);

/* Returns the whole part of ticks * ratio + *fraction, and leaves the rest in *fraction. */
uint64_t skew_clock_multiply(const skew_ratio *ratio, uint64_t ticks, uint64_t *fraction);

/* skew_clock_read(), `elapsed` ticks after the anchor, where that has a bit of far_mask. */
uint64_t skew_clock_read_far(const skew_clock *clock, uint64_t elapsed);

/* Makes d/a, rounded up, the ratio from the anchor on. Needs 2^-32 <= d/a < 2^32. */
void skew_clock_adopt_ratio(skew_clock *clock, uint64_t d, uint64_t a);

#endif
