/* The operations from LIBRARY_OP_SCALE64 on, shared by the guest and the host's fuzz target.
 *
 * The macros for constant ratios get theirs at run time here. Every branch of theirs is then
 * compiled, and the fuzzer chooses among them. */
#ifndef SKEWLINE_GUEST_PROGRAMS_LIBRARY_WIDE_H
#define SKEWLINE_GUEST_PROGRAMS_LIBRARY_WIDE_H

#include "cross/protocol.h"
#include "library.h"

/* Not "core/skewline.h", which on a chip would miss the copy that `fuzz --core` names. */
#include "skewline.h"

#define LIBRARY_UNTOUCHED_BYTE 0xA5

static inline void library_paint(void *object, size_t size) {
    for (size_t index = 0; index < size; index++) {
        ((unsigned char *)object)[index] = LIBRARY_UNTOUCHED_BYTE;
    }
}

static inline uint32_t library_changed_bytes(const void *object, size_t size) {
    uint32_t changed = 0;
    for (size_t index = 0; index < size; index++) {
        changed += ((const unsigned char *)object)[index] != LIBRARY_UNTOUCHED_BYTE;
    }
    return changed;
}

static inline void library_add_periods(uint32_t count, uint32_t d, uint32_t a,
                                       skew_rounding rounding, guest_reply *reply) {
    skew_period period;
    library_paint(&period, sizeof period);
    reply->status = skew_period_init(&period, d, a, rounding);
    if (reply->status != SKEW_OK) {
        reply->detail = library_changed_bytes(&period, sizeof period);
        return;
    }
    while (count-- != 0) {
        reply->value += skew_period_next(&period);
    }
}

#ifdef __OPTIMIZE__
__attribute__((noinline, unused)) static uint64_t
library_convert64(uint64_t i, uint64_t bound, uint32_t d, uint32_t a, skew_rounding rounding) {
    return skew_private_convert64(i, bound, d, a, rounding);
}

static inline uint64_t library_convert(uint32_t operation, uint64_t i, uint32_t d, uint32_t a,
                                       skew_rounding rounding) {
    if (operation == LIBRARY_OP_CONVERT32) {
        return skew_private_convert32((uint32_t)i, d, a, rounding);
    }
    if (operation == LIBRARY_OP_CONVERT_DELTA) {
        /* With a second copy of every branch, this would outgrow the small chips. */
        const uint64_t magnitude = (int64_t)i < 0 ? 0 - i : i;
        return (uint64_t)skew_private_signed(
            (int64_t)i, library_convert64(magnitude, (uint64_t)1 << 63, d, a, rounding), d, a,
            rounding);
    }
    uint64_t bound = UINT64_MAX;
    if (operation == LIBRARY_OP_AT_BOUND) {
        bound = i;
    } else if (operation == LIBRARY_OP_BELOW_BOUND && i <= UINT64_MAX - a) {
        bound = i + a;
    }
    return library_convert64(i, bound, d, a, rounding);
}
#else
/* Unoptimised, the macros are these calls. */
static inline uint64_t library_convert(uint32_t operation, uint64_t i, uint32_t d, uint32_t a,
                                       skew_rounding rounding) {
    const skew_ratio narrow = SKEW_PRIVATE_RATIO(d, a, rounding);
    const skew_ratio64 wide = SKEW_PRIVATE_RATIO64(d, a, rounding);
    if (operation == LIBRARY_OP_CONVERT32) {
        return skew_ratio_scale32(&narrow, (uint32_t)i);
    }
    return operation == LIBRARY_OP_CONVERT_DELTA
               ? (uint64_t)skew_ratio64_scale_delta(&wide, (int64_t)i)
               : skew_ratio64_scale(&wide, i);
}
#endif

static inline void library_answer_wide(uint32_t operation, const guest_request *request,
                                       guest_reply *reply) {
    const uint64_t i = request->operands[0];
    const uint32_t d = (uint32_t)request->operands[1], a = (uint32_t)request->operands[2];
    const skew_rounding rounding = (skew_rounding)request->option;
    if (operation == LIBRARY_OP_PERIOD) {
        library_add_periods((uint32_t)i, d, a, rounding, reply);
        return;
    }

    skew_ratio64 wide;
    if (a == 0 || request->option > SKEW_CEIL) {
        library_paint(&wide, sizeof wide);
        reply->status = skew_ratio64_prepare(&wide, d, a, rounding);
        reply->detail = library_changed_bytes(&wide, sizeof wide);
    } else if (operation == LIBRARY_OP_CONSTANT) {
        const skew_ratio constant = SKEW_PRIVATE_RATIO(d, a, rounding);
        reply->value = skew_ratio_scale(&constant, (uint32_t)i);
    } else if (operation == LIBRARY_OP_CONSTANT64) {
        const skew_ratio64 constant = SKEW_PRIVATE_RATIO64(d, a, rounding);
        reply->value = skew_ratio64_scale(&constant, i);
    } else if (operation >= LIBRARY_OP_CONVERT32) {
        reply->value = library_convert(operation, i, d, a, rounding);
    } else if ((reply->status = skew_ratio64_prepare(&wide, d, a, rounding)) != SKEW_OK) {
        return;
    } else if (operation == LIBRARY_OP_SCALE64) {
        reply->value = skew_ratio64_scale(&wide, i);
    } else {
        reply->value = (uint64_t)skew_ratio64_scale_delta(&wide, (int64_t)i);
    }
}

#endif
