/* Holds the library to the compiler's own division. Freestanding, and both C99 and C++. */
#include "self_check.h"

#include "skewline.h"

#define RATIOS 33
#define BATCH_LENGTH 19 /* A vector and a ragged end. */

static uint32_t next_random(uint32_t *state) {
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    return *state;
}

static uint64_t divided(uint32_t ticks, uint32_t d, uint32_t a, skew_rounding rounding) {
    const uint32_t bias = rounding == SKEW_FLOOR ? 0 : rounding == SKEW_CEIL ? a - 1 : a / 2;
    return ((uint64_t)ticks * d + bias) / a;
}

static uint64_t divided64(uint64_t ticks, uint32_t d, uint32_t a, skew_rounding rounding) {
    return ticks / a * d + divided((uint32_t)(ticks % a), d, a, rounding);
}

/* Whether every call for 64-bit ticks and periods is right. */
static unsigned check_wide(uint32_t d, uint32_t a, skew_rounding rounding, uint64_t ticks) {
    skew_ratio64 ratio;
    skew_period period;
    if (skew_ratio64_prepare(&ratio, d, a, rounding) != SKEW_OK ||
        skew_period_init(&period, d, a, rounding) != SKEW_OK) {
        return 0;
    }
    uint64_t periods = skew_period_next(&period);
    periods += skew_period_next(&period);
    const uint64_t backwards = (uint64_t)skew_ratio64_scale_delta(&ratio, -(int64_t)(ticks / 2));
    return skew_ratio64_scale(&ratio, ticks) == divided64(ticks, d, a, rounding) &&
           0 - backwards == divided64(ticks / 2, d, a, (skew_rounding)(SKEW_CEIL - rounding)) &&
           periods == divided(2, d, a, rounding);
}

/* Whether the macros for constant ratios are right: one call for each kind of inline assembly. */
static unsigned check_constants(uint64_t ticks) {
    static const skew_ratio narrow = SKEW_RATIO(1000000, 1000037, SKEW_FLOOR);
    static const skew_ratio64 wide = SKEW_RATIO64(32768, 1000, SKEW_NEAREST);
    uint64_t once = ticks;
    const uint32_t whole = SKEW_CONVERT32((uint32_t)once++, 10000, 1, SKEW_FLOOR);
    const uint64_t binary = SKEW_CONVERT64(once++, 1000000, 32768, SKEW_NEAREST);
    return skew_ratio_scale32(&narrow, 1000000000) == 999963001 &&
           skew_ratio64_scale(&wide, ticks) == divided64(ticks, 32768, 1000, SKEW_NEAREST) &&
           whole == (uint32_t)ticks * 10000 && once == ticks + 2 &&
           binary == divided64(ticks + 1, 1000000, 32768, SKEW_NEAREST) &&
           SKEW_CONVERT32((uint32_t)ticks, 32768, 1000000, SKEW_CEIL) ==
               divided((uint32_t)ticks, 32768, 1000000, SKEW_CEIL) &&
           SKEW_CONVERT64_UPTO(ticks >> 15, UINT64_MAX >> 15, 32768, 1000000, SKEW_NEAREST) ==
               divided64(ticks >> 15, 32768, 1000000, SKEW_NEAREST);
}

/* Five questions. */
static unsigned check_ratio(uint32_t d, uint32_t a, skew_rounding rounding, uint32_t *random) {
    skew_ratio ratio;
    if (skew_ratio_prepare(&ratio, d, a, rounding) != SKEW_OK) {
        return 0;
    }
    uint32_t ticks[BATCH_LENGTH], scaled[BATCH_LENGTH];
    for (size_t index = 0; index < BATCH_LENGTH; index++) {
        ticks[index] = next_random(random);
    }
    skew_ratio_scale32_batch(&ratio, ticks, scaled, BATCH_LENGTH);
    unsigned batch_agrees = 1;
    for (size_t index = 0; index < BATCH_LENGTH; index++) {
        batch_agrees &= scaled[index] == skew_ratio_scale32(&ratio, ticks[index]);
    }

    const uint64_t expected = divided(ticks[0], d, a, rounding);
    const uint32_t delta = ticks[1] / 2;
    uint64_t once = 0;
    unsigned right =
        batch_agrees &
        check_wide(d, a, rounding, (uint64_t)(ticks[2] >> ticks[4] % 32) << 32 | ticks[3]);
    right += skew_ratio_scale(&ratio, ticks[0]) == expected;
    right += skew_ratio_scale32(&ratio, ticks[0]) == (uint32_t)expected;
    right += skew_muldiv(&once, ticks[0], d, a, rounding) == SKEW_OK && once == expected;
    right +=
        skew_ratio_scale_delta(&ratio, (int32_t)delta) == (int64_t)divided(delta, d, a, rounding);
    return right;
}

/* Firmware has no caller for its entry point, so link-time optimisation might drop it. */
#define ENTRY_POINT __attribute__((used, visibility("default")))

/* Five questions, about a 1 MHz counter that runs 100 ppm fast. */
ENTRY_POINT unsigned self_check_clock(void) {
    static const skew_clock_config config = {1000000, 1000000, 200, 0, 32, 64, SKEW_LAST_INTERVAL,
                                             NULL,    0};
    skew_clock clock;
    uint64_t alarm_ticks = 0;
    unsigned right = skew_clock_init(&clock, &config, 0) == SKEW_OK;
    right += skew_clock_sync(&clock, 0, 0, 0) == SKEW_OK;
    right += skew_clock_sync(&clock, 1000100, 1000000, 1000100) == SKEW_OK;
    right += skew_clock_read(&clock, 2000200) == 2000100 && skew_clock_read(&clock, 0) == 100;
    right += skew_clock_deadline(&clock, 2000100, 1000100, &alarm_ticks) == SKEW_OK &&
             alarm_ticks == 2000200;
    return right;
}

ENTRY_POINT unsigned self_check_scaling(void) {
    uint32_t random = 1;
    unsigned right = 0;
    /* Through a volatile, so that the compiler cannot work the conversions out itself. */
    volatile uint64_t uptime = UINT64_C(315576000123456789);
    for (unsigned index = 0; index < RATIOS; index++) {
        const uint32_t d = next_random(&random) >> index % 23;
        const uint32_t a = (next_random(&random) >> index % 29) | 1;
        right += check_ratio(d, a, SKEW_FLOOR, &random);
        right += check_ratio(d, a, SKEW_NEAREST, &random);
        right += check_ratio(d, a, SKEW_CEIL, &random);
    }
    return right - !check_constants(uptime);
}

ENTRY_POINT unsigned self_check(void) {
    return self_check_clock() + self_check_scaling();
}
