/* The arithmetic of RIOT's frac module, which scales its timers. */
#include "method.h"

METHOD_STEPS(riot_frac);

typedef struct riot_frac_state {
    uint32_t multiplier;
    uint8_t shift;
} riot_frac_state;

/* The ratio's first 32 significant bits, rounded up, found a bit at a time. RIOT reduces the ratio
 * first, which costs time and changes nothing. */
void riot_frac_prepare(void *state, uint32_t d, uint32_t a, skew_rounding rounding) {
    (void)rounding;
    uint32_t multiplier = d / a, rest = d % a;
    uint8_t shift = 0;
    for (; d != 0 && multiplier >> 31 == 0; shift++) {
        const bool goes_in = rest >= a - rest;
        rest += goes_in ? rest - a : rest;
        multiplier += multiplier + goes_in;
    }
    *(riot_frac_state *)state = (riot_frac_state){multiplier + (rest != 0), shift};
}

uint32_t riot_frac_apply(const void *state, uint32_t i) {
    const riot_frac_state *ratio = state;
    return (uint32_t)((uint64_t)i * ratio->multiplier >> ratio->shift);
}

const method method_riot_frac = {
    .name = "riot-frac",
    .summary = "RIOT's frac: a 32-bit multiplier, rounded up, and a shift; it can be too high",
    METHOD_CODE(riot_frac),
    .supports = method_has_headroom,
    .domain = METHOD_HEADROOM_DOMAIN,
    .promise = PROMISE_WITHIN,
    .tolerance_ticks = 2,
    .is_peer = true,
};
