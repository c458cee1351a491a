/* The logical clock. Time and the ratio both have 64 fraction bits, so moving the anchor is an
 * exact multiply and add, and the only error is the ratio's: under 2^-64 for each local tick.
 * Keeping the remainder as a fraction of A was rejected: it must be rounded whenever A changes.
 *
 * Structures are copied by field, since an assignment may call memcpy. */
#include "logical_clock.h"

uint64_t skew_clock_multiply(const skew_ratio *ratio, uint64_t ticks, uint64_t *fraction) {
    const uint32_t low = (uint32_t)ticks, high = skew_high_word(ticks);
    const uint64_t bottom = skew_multiply_words(low, ratio->fraction_low) + (uint32_t)*fraction;
    uint64_t middle = skew_multiply_words(low, ratio->fraction_high) + skew_high_word(bottom) +
                      skew_high_word(*fraction);
    uint64_t whole = skew_high_word(middle);
    if (high != 0) {
        middle = skew_multiply_words(high, ratio->fraction_low) + (uint32_t)middle;
        whole += skew_multiply_words(high, ratio->fraction_high) + skew_high_word(middle);
    }
    *fraction = skew_join_words((uint32_t)middle, (uint32_t)bottom);
    if (ratio->whole > 1) {
        return whole + skew_multiply_words(low, ratio->whole) +
               skew_join_words(high * ratio->whole, 0);
    }
    return ratio->whole == 1 ? whole + ticks : whole;
}

static inline void clock_move_anchor(skew_clock *clock, uint64_t elapsed) {
    uint64_t remainder = clock_remainder(clock);
    clock->anchor_time += skew_clock_multiply(&clock->ratio, elapsed, &remainder);
    clock->anchor_ticks += elapsed;
    clock->ratio.bias = skew_high_word(remainder);
    clock->remainder_low = (uint32_t)remainder;
}

void skew_clock_move_anchor(skew_clock *clock, uint64_t elapsed) {
    clock_move_anchor(clock, elapsed);
}

skew_status skew_clock_init(skew_clock *clock, const skew_clock_config *config, uint64_t now) {
    const uint8_t reference_bits = config->reference_bits ? config->reference_bits : 64;
    if (config->local_hz == 0 || config->reference_hz == 0 || config->max_skew_ppm == 0 ||
        config->max_skew_ppm > UINT32_C(1000000) || config->local_bits < 16 ||
        config->local_bits > 64 || reference_bits < 16 || reference_bits > 64 ||
        (unsigned)config->estimator > (unsigned)SKEW_WINDOW ||
        (config->estimator == SKEW_WINDOW && (!config->window || config->window_length == 0))) {
        return SKEW_BAD_ARGUMENT;
    }
    clock->config.local_hz = config->local_hz;
    clock->config.reference_hz = config->reference_hz;
    clock->config.max_skew_ppm = config->max_skew_ppm;
    clock->config.max_jitter_ticks = config->max_jitter_ticks;
    clock->config.local_bits = config->local_bits;
    clock->config.reference_bits = reference_bits;
    clock->config.estimator = config->estimator;
    clock->config.window = config->window;
    clock->config.window_length = config->window_length;

    clock->counter_mask = UINT64_MAX >> (64 - config->local_bits);
    clock->anchor_ticks = now;
    clock->anchor_time = 0;
    clock->ratio.bias = 0;
    clock->remainder_low = (uint32_t)CLOCK_HEAD_START;
    skew_clock_adopt_ratio(clock, config->reference_hz, config->local_hz);
    (void)skew_ratio_prepare(&clock->nominal, config->reference_hz, config->local_hz, SKEW_FLOOR);
    (void)skew_ratio_prepare(&clock->max_skew, config->max_skew_ppm, UINT32_C(1000000), SKEW_FLOOR);
    skew_clock_forget(clock);
    return SKEW_OK;
}

static uint64_t clock_scale_far(const skew_clock *clock, uint64_t elapsed) {
    const uint64_t mask = clock->counter_mask;
    uint64_t fraction = skew_join_words(clock->ratio.bias, 0);
    if (!clock_is_negative(elapsed, mask)) {
        elapsed &= mask;
        return skew_high_word(elapsed) == 0
                   ? skew_ratio_scale(&clock->ratio, (uint32_t)elapsed)
                   : skew_clock_multiply(&clock->ratio, elapsed, &fraction);
    }
    /* floor(-x) is -ceil(x). Going back, the ratio must err low: take 2^-64 off for each tick. */
    const uint64_t age = (0 - elapsed) & mask;
    fraction = ~fraction;
    const uint64_t whole = skew_clock_multiply(&clock->ratio, age, &fraction);
    return (fraction < age) - whole;
}

/* Out of line, so that the common case saves few registers. `used` tells link-time optimisation
 * that assembly may call it. */
#if defined(SKEW_TUNED_CLOCK_READ)
__attribute__((used))
#elif defined(__GNUC__)
__attribute__((noinline))
#endif
uint64_t
skew_clock_read_far(const skew_clock *clock, uint64_t elapsed) {
    return clock_scale_far(clock, elapsed) + clock->anchor_time;
}

#ifndef SKEW_TUNED_CLOCK_READ
uint64_t skew_clock_read(const skew_clock *clock, uint64_t ticks) {
    const uint64_t elapsed = ticks - clock->anchor_ticks;
    if (elapsed & clock->far_mask) {
        return skew_clock_read_far(clock, elapsed);
    }
    const uint32_t near_ticks = (uint32_t)elapsed & (uint32_t)clock->counter_mask;
    return skew_ratio_scale32(&clock->ratio, near_ticks) + clock->anchor_time;
}
#endif

skew_status skew_clock_advance(skew_clock *clock, uint64_t now) {
    if (clock_is_before_anchor(clock, now)) {
        return SKEW_OUT_OF_ORDER;
    }
    clock_move_anchor(clock, (now - clock->anchor_ticks) & clock->counter_mask);
    return SKEW_OK;
}

skew_status skew_clock_set_ratio(skew_clock *clock, uint64_t d, uint64_t a, uint64_t now) {
    if (a == 0) {
        return SKEW_ZERO_DIVISOR;
    }
    if (!clock_ratio_is_in_range(d, a)) {
        return SKEW_OVERFLOW;
    }
    const skew_status status = skew_clock_advance(clock, now);
    if (status == SKEW_OK) {
        skew_clock_adopt_ratio(clock, d, a);
    }
    return status;
}

void skew_clock_get_ratio(const skew_clock *clock, uint64_t *d, uint64_t *a) {
    *d = clock->in_force.reference_ticks;
    *a = clock->in_force.local_ticks;
}

void skew_clock_step(skew_clock *clock, int64_t offset_ticks) {
    clock->anchor_time += (uint64_t)offset_ticks;
}

void skew_clock_set(skew_clock *clock, uint64_t ticks, uint64_t time) {
    clock->anchor_time += time - skew_clock_read(clock, ticks);
}
