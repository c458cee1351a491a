#include "conversions.h"

uint32_t convert32_apply(uint32_t i) {
    return SKEW_CONVERT32(i, CONSTANT_D, CONSTANT_A, CONSTANT_ROUNDING);
}

uint64_t convert64_apply(uint64_t i) {
    return SKEW_CONVERT64(i, CONSTANT_D, CONSTANT_A, CONSTANT_ROUNDING);
}

uint64_t convert64_upto_apply(uint64_t i) {
    return SKEW_CONVERT64_UPTO(i, CONSTANT_MAX_TICKS, CONSTANT_D, CONSTANT_A, CONSTANT_ROUNDING);
}
