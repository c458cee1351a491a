/* Faults of kinds that have shipped in public projects, rewritten from the reports' descriptions.
 * Each is wrong as it stands, and right with -DFIXED. conversions.csv says how to check it. */
#include <stdint.h>

#ifdef FIXED
#define EITHER(wrong, right) (right)
#else
#define EITHER(wrong, right) (wrong)
#endif

/* The product overflows although the ratio is one. */
#define TICK_HZ 1000u
#define TICKS_AS_MS(t) EITHER((uint32_t)(t) * 1000u / TICK_HZ, (uint32_t)(1000ull * (t) / TICK_HZ))

/* A minimum delay is rounded down. */
#define PULSE_TICKS(ns) EITHER((ns) / 500u, (ns) / 500u + ((ns) % 500u != 0))

/* Elapsed time times ppm overflows. */
uint32_t guard_us(uint32_t elapsed_us, uint8_t own_ppm, uint8_t peer_ppm) {
    return (uint32_t)(EITHER(elapsed_us, (uint64_t)elapsed_us) * (own_ppm + peer_ppm) / 1000000);
}

/* The product wraps before it is widened. */
static inline uint64_t uptime_us(uint32_t ticks) {
    return EITHER(ticks * (uint32_t)10000, ticks * (uint64_t)10000);
}

/* The product overflows 64 bits. */
uint64_t counter_ns(uint64_t count, uint64_t hz) {
    return EITHER(count * 1000000000 / hz, count / hz * 1000000000 + count % hz * 1000000000 / hz);
}

/* The ratio is cut to a whole number first, and one operand is a global. */
uint32_t cpu_mhz = 12;
uint32_t timer_us(uint32_t counts) {
    return EITHER(counts * (64 / cpu_mhz), (uint32_t)((uint64_t)counts * 64 / cpu_mhz));
}

/* A negative correction becomes unsigned. */
uint32_t trimmed(uint64_t base, int32_t ppb) {
    return (uint32_t)EITHER(base + base * ppb / 1000000000,
                            base * (uint32_t)(1000000000 + ppb) / 1000000000);
}

/* A float cannot hold hours of microseconds. */
double stamp_s(uint64_t us) {
    return EITHER((float)us, (double)us) / 1000000;
}

/* The remainder is dropped at every update. */
uint64_t uptime_s(uint32_t now_ms) {
    static uint32_t last_ms;
    static uint64_t total;
    total += EITHER((now_ms - last_ms) / 1000, now_ms - last_ms);
    last_ms = now_ms;
    return EITHER(total, total / 1000);
}
