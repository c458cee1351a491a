/* The values that a term would have if nothing in it overflowed. They choose among edits; the
 * solver then judges the edit. */
#ifndef SKEWLINE_CHECK_FIX_RANGES_H
#define SKEWLINE_CHECK_FIX_RANGES_H

#include "fuzz/check/source/terms.h"

bounds exact_range(const term *value);

static inline bool range_fits(bounds range, value_type type) {
    return range.least >= type_bounds(type).least && range.most <= type_bounds(type).most;
}

/* As `now - start` or `(now << 8) - (start << 8)`, which may wrap by design. */
bool is_counter_difference(const term *value);

/* Where the value is one quotient of sums and products of what is never negative, an overflow can
 * only lower it, by the amount that is returned or more. So it is right just where nothing
 * overflows. For any other value this returns 0. */
long double least_loss_by_overflow(const term *value);

#endif
