#include "conversions.h"
#include "peers.h"

#define D ((uint32_t)CONSTANT_D)
#define A ((uint32_t)CONSTANT_A)
#define COMMON ((uint32_t)CONSTANT_COMMON_FACTOR)

uint32_t zephyr_tmcvt_apply(uint32_t i) {
    return zephyr_convert32(i, D, A, CONSTANT_ROUNDING);
}

uint64_t zephyr_tmcvt64_apply(uint64_t i) {
    return zephyr_convert64(i, D, A, CONSTANT_ROUNDING);
}

uint32_t linux_do_div_apply(uint32_t i) {
    return (uint32_t)linux_convert(i, D / COMMON, A / COMMON, CONSTANT_ROUNDING);
}

uint64_t linux_do_div64_apply(uint64_t i) {
    return linux_convert(i, D / COMMON, A / COMMON, CONSTANT_ROUNDING);
}
