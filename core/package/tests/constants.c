/* The conversion macros where a constant is needed. Both C99 and C++11; exits with 0 if all is
 * right.
 */
#include "skewline.h"

#define MS_TO_TICKS(ms) SKEW_CONVERT32(ms, 32768, 1000, SKEW_CEIL)

static const uint32_t timeout_ticks = MS_TO_TICKS(100);
static const uint64_t year_us = SKEW_CONVERT64(32768ull * 86400 * 365, 1e6, 32768, SKEW_FLOOR);
static const uint64_t bounded = SKEW_CONVERT64_UPTO(7, 3.2e14, 1, 2, SKEW_NEAREST);
static const int64_t deltas[] = {SKEW_CONVERT64_DELTA(-7, 1, 2, SKEW_FLOOR),
                                 SKEW_CONVERT64_DELTA(-7, 1, 2, SKEW_NEAREST),
                                 SKEW_CONVERT64_DELTA(-7, 1, 2, SKEW_CEIL)};
static const skew_ratio from_a_float = SKEW_RATIO(1e6, 1e3, SKEW_FLOOR);
static char samples[SKEW_CONSTANT(20, 44100, 1e3, SKEW_CEIL)];

#ifdef __cplusplus
constexpr uint32_t to_ticks(uint32_t ms) {
    return MS_TO_TICKS(ms);
}
static_assert(to_ticks(100) == 3277, "");
static_assert(SKEW_CONVERT64(~0ull, 2, 3, SKEW_FLOOR) == ~0ull / 3 * 2, "");
#endif

/* The same calls on a count that the compiler cannot know. */
static int converts(uint32_t seven) {
    switch (MS_TO_TICKS(seven)) {
    case SKEW_CONSTANT(7, 32768, 1000, SKEW_CEIL):
        return SKEW_CONVERT64_UPTO(seven, 3.2e14, 1, 2, SKEW_NEAREST) == bounded &&
               SKEW_CONVERT64(seven, 1e6, 1000037, SKEW_FLOOR) == 6 &&
               SKEW_CONVERT64_DELTA(-(int64_t)seven, 1, 2, SKEW_FLOOR) == deltas[0];
    default:
        return 0;
    }
}

int main(void) {
    static const uint32_t wrapped = SKEW_CONVERT32(0xFFFFFFFFu, 3, 2, SKEW_FLOOR);
    volatile uint32_t seven = 7;
    return !(timeout_ticks == 3277 && year_us == 31536000000000u && bounded == 4 &&
             deltas[0] == -4 && deltas[1] == -4 && deltas[2] == -3 && sizeof samples == 882 &&
             samples[881] == 0 && skew_ratio_scale32(&from_a_float, 2) == 2000 &&
             wrapped == 0x7FFFFFFEu && converts(seven));
}
