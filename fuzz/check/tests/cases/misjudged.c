/* Conversions that a guess from the answers misjudges. misjudged.csv has the right verdicts. */
// NOLINTBEGIN(bugprone-narrowing-conversions): these are the faults to be found.
#include <stdint.h>

/* ---- Right, but easily called wrong. ---- */

uint64_t moment_ms(uint32_t sec, uint32_t nsec) {
    return (uint64_t)sec * 1000 + nsec / 1000000;
}

uint64_t deadline_us(uint64_t now_us, uint32_t ms) {
    return now_us + ms * 1000ull;
}

uint8_t bus_divider(uint32_t hz) {
    return (16000000L / hz - 16) / 2;
}

uint32_t reload_value(uint32_t hz) {
    return 48000000u / hz - 1;
}

/* Right across the counter's wrap: (24000, 4294943296) gives 1. */
uint32_t elapsed_ms(uint32_t now, uint32_t start) {
    return (uint64_t)(now - start) * 1000 / 48000000;
}

/* 131072000 gives UINT32_MAX. */
uint32_t saturating_ticks(uint32_t ms) {
    uint64_t ticks = (uint64_t)ms * 32768 / 1000;
    return ticks > UINT32_MAX ? UINT32_MAX : ticks;
}

/* A replacement must still read these two. */
float ms_per_tick = 0.25f;
uint32_t most_ms = UINT32_MAX;

uint32_t calibrated_ms(uint16_t ticks) {
    return ticks * ms_per_tick;
}

uint32_t limited_ms(uint16_t ticks) {
    uint32_t ms = (uint64_t)ticks * 1000 / 32768;
    return ms > most_ms ? most_ms : ms;
}

uint32_t ticks_per_us;

uint32_t pinned_ns(uint32_t ticks) {
    return ((uint64_t)ticks * 1000 + ticks_per_us - 1) / ticks_per_us;
}

/* ---- Right, and too wide to sweep. ---- */

uint64_t split_us(uint64_t ticks) {
    return ticks / 1000037 * 1000000 + ticks % 1000037 * 1000000 / 1000037;
}

/* ---- Wrong, but easily passed. ---- */

uint64_t cut_ratio_us(uint32_t ticks) {
    return (uint64_t)ticks * (1000000 / 32768);
}

uint32_t cut_period_ticks(uint32_t ms) {
    return ms / (1000 / 300);
}

uint32_t bus_hz = 1800000;

uint64_t cut_rate_ns(uint32_t ticks) {
    return (uint64_t)ticks * 1000 / (bus_hz / 1000000);
}

uint32_t seventh(uint32_t ticks) {
    return (uint64_t)ticks * 0x24924925u >> 32;
}

uint8_t low_power;

uint32_t mode_ms(uint32_t ticks) {
    if (low_power) {
        return ticks * 1000 / 32768;
    }
    return (uint64_t)ticks * 1000 / 32768;
}

uint32_t narrow_ns(uint32_t ticks) {
    return ticks * 1000;
}

uint32_t watchdog_reload(uint32_t us) {
    return (uint32_t)((float)us / 1000000 * 37000 / 4) - 1;
}

int8_t next_trim(int32_t ppm, int8_t old) {
    int8_t trim = old;
    trim += ppm * 32768 * 60 / 2000000;
    return trim > 127 ? 127 : trim;
}

uint64_t calendar_ms(uint64_t us) {
    uint64_t seconds = us / 1000000;
    if (seconds >> 32) {
        return us / 1000;
    }
    uint32_t day = seconds / 86400, of_day = seconds % 86400, of_second = us % 1000000;
    if (of_day == 86399 && of_second > 999000) {
        of_day = 0;
    }
    return ((uint64_t)day * 86400 + of_day) * 1000 + of_second / 1000;
}

/* ---- Wrong only where long has 32 bits. ---- */

uint64_t signed_us(uint32_t ms) {
    long wide = ms;
    return (uint64_t)wide * 1000;
}
// NOLINTEND(bugprone-narrowing-conversions)
