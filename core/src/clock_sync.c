/* From synchronisation pairs to the clock's ratio. */
#include "logical_clock.h"

/* The signed value of a difference of two counter values, in two's complement. */
static uint64_t sync_extend(uint64_t difference, uint64_t mask) {
    difference &= mask;
    return difference > (difference ^ mask) ? difference | ~mask : difference;
}

/* Returns the floor of ticks * d/a, or UINT64_MAX where that overflows. ratio is d/a, prepared. */
static uint64_t sync_scale(const skew_ratio *ratio, uint64_t ticks, uint32_t d, uint32_t a) {
    if (ticks <= UINT32_MAX) {
        return skew_ratio_scale(ratio, (uint32_t)ticks);
    }
    uint64_t scaled = UINT64_MAX;
    (void)skew_muldiv(&scaled, ticks, d, a, SKEW_FLOOR);
    return scaled;
}

/* Sets *d to the reference's count for an interval of `a` local ticks, if that is plausible. */
static skew_status sync_measure(const skew_clock *clock, uint64_t a, uint64_t reference_time,
                                uint64_t *d) {
    const skew_clock_config *config = &clock->config;
    if (a == 0) {
        return SKEW_REPEATED;
    }
    if (a > INT64_MAX) {
        return SKEW_OUT_OF_ORDER;
    }
    const uint64_t nominal = sync_scale(&clock->nominal, a, config->reference_hz, config->local_hz);
    if (nominal >= UINT64_C(1) << 62) {
        return SKEW_OVERFLOW;
    }
    *d = reference_time - clock->last_pair.reference_ticks;
    if (config->reference_bits < 64) {
        /* It may have wrapped any number of times; the local count tells how many. */
        *d = nominal + sync_extend(*d - nominal, UINT64_MAX >> (64 - config->reference_bits));
    }
    if (*d == 0) {
        return SKEW_REPEATED;
    }
    if (*d > INT64_MAX) {
        return SKEW_OUT_OF_ORDER;
    }

    /* Whole-number stamps put up to one tick of each clock on the interval. */
    const uint32_t local_tick = clock->nominal.whole + (clock->nominal.fraction_high != 0);
    const uint64_t allowed =
        sync_scale(&clock->max_skew, *d, config->max_skew_ppm, UINT32_C(1000000)) +
        config->max_jitter_ticks + local_tick + 1;
    const uint64_t deviation = *d > nominal ? *d - nominal : nominal - *d;
    return deviation > allowed ? SKEW_IMPLAUSIBLE : SKEW_OK;
}

/* Adds the interval d/a to the estimate, and runs at the result from `elapsed` ticks after the
 * anchor. */
static skew_status sync_estimate(skew_clock *clock, uint64_t d, uint64_t a, uint64_t elapsed) {
    const skew_clock_config *config = &clock->config;
    uint64_t sum_d = d, sum_a = a;
    if (config->estimator != SKEW_LAST_INTERVAL) {
        sum_d += clock->sums.reference_ticks;
        sum_a += clock->sums.local_ticks;
    }
    skew_interval *slot = NULL;
    if (config->estimator == SKEW_WINDOW) {
        slot = &config->window[clock->window_next];
        if (clock->window_is_full) {
            sum_d -= slot->reference_ticks;
            sum_a -= slot->local_ticks;
        }
    }
    if (sum_d < d || sum_a < a || !clock_ratio_is_in_range(sum_d, sum_a)) {
        return SKEW_OVERFLOW;
    }
    skew_clock_move_anchor(clock, elapsed);
    skew_clock_adopt_ratio(clock, sum_d, sum_a);
    clock->sums.reference_ticks = sum_d;
    clock->sums.local_ticks = sum_a;
    if (slot) {
        slot->reference_ticks = d;
        slot->local_ticks = a;
        if (++clock->window_next == config->window_length) {
            clock->window_next = 0;
            clock->window_is_full = 1;
        }
    }
    return SKEW_OK;
}

skew_status skew_clock_sync(skew_clock *clock, uint64_t ticks, uint64_t reference_time,
                            uint64_t now) {
    const uint64_t elapsed = sync_extend(now - clock->anchor_ticks, clock->counter_mask);
    const uint64_t age = sync_extend(now - ticks, clock->counter_mask);
    if ((elapsed | age) > INT64_MAX) {
        return SKEW_OUT_OF_ORDER;
    }
    /* The anchor's count never wraps with the counter, so pairs may be many periods apart. */
    const uint64_t unwrapped_ticks = clock->anchor_ticks + elapsed - age;
    skew_status status = SKEW_OK;
    if (clock->has_pair) {
        const uint64_t a = unwrapped_ticks - clock->last_pair.local_ticks;
        uint64_t d = 0;
        status = sync_measure(clock, a, reference_time, &d);
        if (status == SKEW_OK) {
            status = sync_estimate(clock, d, a, elapsed);
        }
    } else {
        skew_clock_move_anchor(clock, elapsed);
    }
    if (status == SKEW_OK) {
        clock->has_pair = 1;
        clock->last_pair.local_ticks = unwrapped_ticks;
        clock->last_pair.reference_ticks = reference_time;
    }
    return status;
}

void skew_clock_forget(skew_clock *clock) {
    clock->has_pair = 0;
    clock->window_is_full = 0;
    clock->window_next = 0;
    clock->sums.reference_ticks = 0;
    clock->sums.local_ticks = 0;
}
