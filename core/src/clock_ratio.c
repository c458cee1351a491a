/* Puts a new ratio in force. Reading the clock and finding a deadline rely on the divisions here.
 */
#include "logical_clock.h"

/* Long division on 32-bit words, least significant first (Knuth, algorithm 4.3.1 D). */

static void clock_shift_words(uint32_t *words, unsigned count, unsigned bits) {
    while (--count != 0) {
        words[count] = words[count] << bits | words[count - 1] >> (32 - bits);
    }
    words[0] <<= bits;
}

/* Takes the divisor out of rest[0..count] as often as it goes. The guess is at most two high. */
static uint32_t clock_divide_step(uint32_t *rest, const uint32_t *divisor, unsigned count) {
    const uint32_t leading = divisor[count - 1];
    uint32_t top = rest[count];
    if (top == 0 && rest[count - 1] < leading) {
        return 0;
    }
    uint32_t digit = top < leading ? skew_divide_words(rest[count - 1], leading, &top) : UINT32_MAX;
    uint32_t borrow = 0;
    for (unsigned place = 0; place < count; place++) {
        const uint64_t owed = skew_multiply_words(digit, divisor[place]) + borrow;
        borrow = skew_high_word(owed) + (rest[place] < (uint32_t)owed);
        rest[place] -= (uint32_t)owed;
    }
    for (top = rest[count] - borrow; top != 0; digit--) {
        uint64_t sum = 0;
        for (unsigned place = 0; place < count; place++) {
            sum = (uint64_t)skew_high_word(sum) + rest[place] + divisor[place];
            rest[place] = (uint32_t)sum;
        }
        top += skew_high_word(sum);
    }
    return digit;
}

/* Divides *high * 2^64 + low by a divisor that is not zero, and spends the divisor.
 * Returns the quotient's lower half, and leaves the upper one in *high. */
static uint64_t clock_divide(uint64_t *high, uint64_t low, uint32_t divisor[2]) {
    const unsigned count = divisor[1] ? 2 : 1;
    uint32_t rest[5] = {(uint32_t)low, skew_high_word(low), (uint32_t)*high, skew_high_word(*high),
                        0};
    unsigned shift = 0;
    uint32_t leading = divisor[count - 1];
    for (; leading >> 24 == 0; leading <<= 8) {
        shift += 8;
    }
    for (; leading >> 31 == 0; leading <<= 1) {
        shift++;
    }
    if (shift != 0) {
        clock_shift_words(divisor, count, shift);
        clock_shift_words(rest, 5, shift);
    }
    *high = low = 0;
    for (unsigned place = 5 - count; place-- != 0;) {
        *high = skew_join_words((uint32_t)*high, skew_high_word(low));
        low = skew_join_words((uint32_t)low, clock_divide_step(rest + place, divisor, count));
    }
    return low;
}

/* (2^63 - 1) / top, or one less. Needs top >= 2^31. */
static uint32_t clock_reciprocal(uint32_t top) {
#ifdef SKEW_KERNEL_ARMV6M
    /* Newton's method, since this chip multiplies in a cycle and divides in 270. No step
     * overshoots. From a straight line, two steps give `rough` 12 bits of 2^47 / top, and a third
     * gives 25. */
    const uint32_t half = (top >> 16) + 1;
    uint32_t rough = 95488 - half;
    rough = rough * ((0 - half * rough) >> 16) >> 15;
    rough = rough * ((0 - half * rough) >> 16) >> 15;
    const uint32_t error = INT32_MAX - (top >> 16) * rough - ((top & 0xFFFFu) * rough >> 16);
    const uint32_t close = (rough << 16) + (rough * (error >> 3) >> 12);
    const uint64_t remainder = INT64_MAX - skew_multiply_words(close, top);
    return close + ((uint32_t)(remainder >> 24) * rough >> 23);
#else
    uint32_t dividend_high = INT32_MAX;
    return skew_divide_words(UINT32_MAX, top, &dividend_high);
#endif
}

/* Sets *inverse just below 1 / ratio, from the reciprocal of the ratio's top 32 bits. */
static void clock_invert(skew_ratio *inverse, const skew_ratio *ratio) {
    uint32_t top = ratio->fraction_high, below = ratio->fraction_low;
    int exponent = 0; /* The ratio is about top * 2^(exponent - 32). */
    for (uint32_t whole = ratio->whole; whole != 0; whole >>= 1, exponent++) {
        top = top >> 1 | (whole & 1 ? UINT32_C(0x80000000) : 0);
    }
    for (; top <= INT32_MAX; below <<= 1, exponent--) {
        top = top << 1 | (below > INT32_MAX);
    }
    /* The bits below `top` could lower the quotient by 2. */
    const uint32_t quotient = clock_reciprocal(top) - 2;

    /* Read as a fraction, the quotient is the inverse of a ratio whose exponent is 1. */
    uint32_t whole = 0, high = quotient, low = 0;
    for (; exponent < 1; exponent++) {
        whole = whole << 1 | (high > INT32_MAX);
        high <<= 1;
    }
    for (; exponent > 1; exponent--) {
        low = low >> 1 | (high & 1 ? UINT32_C(0x80000000) : 0);
        high >>= 1;
    }
    inverse->whole = whole;
    inverse->fraction_high = high;
    inverse->fraction_low = low;
    inverse->bias = 0;
}

void skew_clock_adopt_ratio(skew_clock *clock, uint64_t d, uint64_t a) {
    clock->in_force.reference_ticks = d;
    clock->in_force.local_ticks = a;
    if (skew_high_word(d | a) == 0) {
        const uint32_t bias = clock->ratio.bias;
        (void)skew_ratio_prepare(&clock->ratio, (uint32_t)d, (uint32_t)a, SKEW_FLOOR);
        clock->ratio.bias = bias;
    } else {
        uint32_t divisor[2] = {(uint32_t)a, skew_high_word(a)};
        const uint64_t fraction = clock_divide(&d, a - 1, divisor);
        clock->ratio.whole = (uint32_t)d;
        clock->ratio.fraction_high = skew_high_word(fraction);
        clock->ratio.fraction_low = (uint32_t)fraction;
    }
    clock_invert(&clock->inverse, &clock->ratio);

    /* A quick read needs a count that points forwards, and a product that fits 32 bits. */
    uint32_t near_mask = UINT32_MAX;
    for (uint32_t whole = clock->ratio.whole; whole != 0; whole >>= 1) {
        near_mask >>= 1;
    }
    if (skew_high_word(clock->counter_mask) == 0) {
        near_mask &= (uint32_t)clock->counter_mask >> 1;
    }
    clock->far_mask = clock->counter_mask & ~(uint64_t)near_mask;

    /* A quick deadline needs a close estimate, and room in 32 bits for a tick beyond it. */
    const uint32_t whole_part = clock->ratio.whole;
    clock->near_span = whole_part >= 15
                           ? ~whole_part
                           : whole_part * CLOCK_CLOSE_TICKS + (clock->ratio.fraction_high >> 4);
}
