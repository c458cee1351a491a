/* Conversions that look alike, right and wrong. subtle.csv has the verdicts on a Cortex-M3. */
// NOLINTBEGIN(bugprone-narrowing-conversions): these are the faults to be found.
#include <assert.h>
#include <stdint.h>

/* ---- Right. ---- */

uint32_t up_by_remainder(uint32_t us) {
    return us / 1000 + (us % 1000 != 0);
}

uint32_t up_without_overflow(uint32_t us) {
    return us == 0 ? 0 : (us - 1) / 1000 + 1;
}

int32_t nearest_signed(int32_t us) {
    return (int32_t)(((int64_t)us + (us < 0 ? -500 : 500)) / 1000);
}

uint64_t shift_and_mask(uint64_t t) {
    return (t >> 15) * 1000 + ((t & 0x7FFF) * 1000 >> 15);
}

uint32_t exact_reciprocal(uint32_t ms) {
    return (uint32_t)((uint64_t)ms * 0xCCCCCCCDu >> 35);
}

uint32_t short_counter_us(uint16_t now, uint16_t start) {
    return (uint16_t)(now - start) * 125u / 2;
}

uint32_t masked_counter_ms(uint32_t now, uint32_t start) {
    return (uint32_t)((uint64_t)((now - start) & 0xFFFFFF) * 1000 / 32768);
}

uint32_t forever_stays(uint32_t ms) {
    return ms == UINT32_MAX ? UINT32_MAX : ms / 10;
}

uint32_t clamped_first(uint32_t ms) {
    if (ms > 131071) {
        ms = 131071;
    }
    return ms * 32768 / 1000;
}

uint32_t asserted_ms(uint32_t ticks) {
    assert(ticks <= 4294967);
    return ticks * 1000 / 32768;
}

uint32_t at_least_one(uint32_t us) {
    const uint32_t ticks = us / 250;
    return ticks ? ticks : 1;
}

static uint64_t scaled(uint64_t value, uint32_t top, uint32_t bottom) {
    return value / bottom * top + value % bottom * top / bottom;
}

uint64_t by_helper_ns(uint64_t ticks) {
    return scaled(ticks, 1000000000, 19200000);
}

/* The host's long is wider, and would not wrap here. */
uint32_t by_long_ms(unsigned long now, unsigned long start) {
    return (now - start) / 1000;
}

uint32_t whole_ratio_us(uint16_t ticks) {
    return ticks * (1000000u / 100);
}

uint32_t in_a_day_ms(uint32_t seconds) {
    return seconds * 1000;
}

uint8_t prescaler_bits;

uint64_t prescaled(uint32_t ticks) {
    return ((uint64_t)ticks << (prescaler_bits & 7)) / 16;
}

/* ---- Wrong. ---- */

uint32_t up_overflows(uint32_t us) {
    return (us + 999) / 1000;
}

int32_t nearest_below_zero(int32_t us) {
    return (int32_t)(((int64_t)us + 500) / 1000);
}

uint64_t short_mask(uint64_t t) {
    return (t >> 15) * 1000 + ((t & 0x3FFF) * 1000 >> 15);
}

uint32_t short_reciprocal(uint32_t us) {
    return (uint32_t)((uint64_t)us * 4294968 >> 32);
}

uint32_t promoted_counter_ms(uint16_t now, uint16_t start) {
    return (uint32_t)(now - start) / 8;
}

uint32_t clamped_too_high(uint32_t ms) {
    if (ms > 131072) {
        ms = 131072;
    }
    return ms * 32768 / 1000;
}

uint32_t clamped_too_late(uint32_t ms) {
    const uint32_t us = ms * 1000;
    return us > 60000000 ? 60000000 : us;
}

uint64_t widened_too_late(uint32_t seconds) {
    return (uint64_t)(seconds * 1000) * 1000;
}

uint64_t remainder_overflows(uint32_t t) {
    return (uint64_t)(t / 32768) * 1000000 + t % 32768 * 1000000 / 32768;
}

uint64_t seconds_cut_short(uint64_t us) {
    const uint32_t seconds = (uint32_t)(us / 1000000);
    return (uint64_t)seconds * 1000 + us % 1000000 / 1000;
}

int32_t unsigned_divisor(int32_t us) {
    return us / 1000u;
}

uint64_t one_bad_input(uint64_t us) {
    return us == 0x123456789ABCDEFull ? 0 : us / 1000;
}

uint32_t promoted_product(uint16_t ticks) {
    return ticks * 50000;
}

uint32_t divided_first(uint32_t ticks) {
    return ticks / 32768 * 1000;
}

uint32_t by_float_ms(uint32_t seconds) {
    return (uint32_t)((float)seconds * 1000.0f);
}

uint32_t in_a_year_ms(uint32_t seconds) {
    return seconds * 1000;
}

uint8_t never_fits(uint16_t ms) {
    return 16000000 / 1024 * (ms + 20) / 1000 - 1;
}

uint32_t core_hz = 48000000;

uint32_t cycles_of(uint32_t us) {
    return us * core_hz / 1000000;
}

uint32_t by_chip_ms(uint32_t ticks) {
#ifdef __arm__
    return ticks * 125 / 4096;
#else
    return (uint32_t)((uint64_t)ticks * 125 / 4096);
#endif
}
// NOLINTEND(bugprone-narrowing-conversions)
