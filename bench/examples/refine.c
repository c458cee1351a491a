/* A method with a loop, for `skewline bench --with`. It needs no division: it starts from i, and
 * corrects that by the largest power of two that does not overshoot, until the answer is exact. */
#include <stdint.h>

#ifndef SKEW_COUNT_ITERATION
#define SKEW_COUNT_ITERATION()
#endif

/* Returns excess / a, rounded down, with one iteration for each bit of the quotient. */
static uint32_t ticks_in(uint64_t excess, uint32_t a) {
    uint64_t step = a;
    uint32_t ticks = 0, step_ticks = 1;
    while (step <= excess >> 1) {
        step <<= 1;
        step_ticks <<= 1;
    }
    for (; step_ticks != 0; step >>= 1, step_ticks >>= 1) {
        SKEW_COUNT_ITERATION();
        if (excess >= step) {
            excess -= step;
            ticks += step_ticks;
        }
    }
    return ticks;
}

uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) {
    if (d >= a) {
        return i + ticks_in((uint64_t)i * (d - a), a);
    }
    return i - ticks_in((uint64_t)i * (a - d) + (a - 1), a);
}
