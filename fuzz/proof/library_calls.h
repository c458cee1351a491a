/* The calls that source_proof.c proves. It defines PROVED_D, PROVED_A, PROVED_ROUNDING and
 * PROVED_MAX_TICKS, and compiles this file for each target. */
#include "fuzz/check/solver/portable_library.h"

#define OPERANDS PROVED_D, PROVED_A, PROVED_ROUNDING

/* Preparing is part of what is proven. */
#define PREPARED(result, call, type, ticks_type)                                                   \
    result proved_##call(ticks_type ticks) {                                                       \
        type ratio;                                                                                \
        if (type##_prepare(&ratio, OPERANDS) != SKEW_OK) {                                         \
            __builtin_trap();                                                                      \
        }                                                                                          \
        return call(&ratio, ticks);                                                                \
    }

PREPARED(uint32_t, skew_ratio_scale32, skew_ratio, uint32_t)
PREPARED(uint64_t, skew_ratio_scale, skew_ratio, uint32_t)
PREPARED(int64_t, skew_ratio_scale_delta, skew_ratio, int32_t)
PREPARED(uint64_t, skew_ratio64_scale, skew_ratio64, uint64_t)
PREPARED(int64_t, skew_ratio64_scale_delta, skew_ratio64, int64_t)

uint32_t proved_SKEW_CONVERT32(uint32_t ticks) {
    return SKEW_CONVERT32(ticks, PROVED_D, PROVED_A, PROVED_ROUNDING);
}

uint64_t proved_SKEW_CONVERT64(uint64_t ticks) {
    return SKEW_CONVERT64(ticks, PROVED_D, PROVED_A, PROVED_ROUNDING);
}

uint64_t proved_SKEW_CONVERT64_UPTO(uint64_t ticks) {
    return SKEW_CONVERT64_UPTO(ticks, PROVED_MAX_TICKS, PROVED_D, PROVED_A, PROVED_ROUNDING);
}

int64_t proved_SKEW_CONVERT64_DELTA(int64_t ticks) {
    return SKEW_CONVERT64_DELTA(ticks, PROVED_D, PROVED_A, PROVED_ROUNDING);
}
