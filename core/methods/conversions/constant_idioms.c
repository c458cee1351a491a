#include "conversions.h"

#define D ((uint32_t)CONSTANT_D)
#define A ((uint32_t)CONSTANT_A)
#define BIAS METHOD_BIAS(A, CONSTANT_ROUNDING)

uint32_t div64_const_apply(uint32_t i) {
    return (uint32_t)(((uint64_t)i * D + BIAS) / A);
}

uint32_t split32_const_apply(uint32_t i) {
    return i / A * D + (i % A * D + BIAS) / A;
}

uint64_t plain64_const_apply(uint64_t i) {
    return (i * D + BIAS) / A;
}

uint64_t split64_const_apply(uint64_t i) {
    return i / A * D + (i % A * D + BIAS) / A;
}
