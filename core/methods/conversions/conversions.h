/* Conversions of 64-bit ticks, or by a constant ratio: the library's calls, and the idioms and
 * peers that they replace. table.c describes them to the harness. */
#ifndef SKEWLINE_METHOD_CONVERSIONS_H
#define SKEWLINE_METHOD_CONVERSIONS_H

#include "../method.h"

/* A target's build passes the workload's ratio and the rounding. These serve the host's linters. */
#ifndef CONSTANT_D
#define CONSTANT_D 32768UL
#define CONSTANT_A 1000000UL
#define CONSTANT_COMMON_FACTOR 64UL
#define CONSTANT_MAX_TICKS METHOD_TEN_YEARS_US
#define CONSTANT_ROUNDING SKEW_FLOOR
#endif

void split64_prepare(void *state, uint32_t d, uint32_t a, skew_rounding rounding);
uint64_t split64_apply(const void *state, uint64_t i);
void one_shot64_prepare(void *state, uint32_t d, uint32_t a, skew_rounding rounding);
uint64_t one_shot64_apply(const void *state, uint64_t i);
uint64_t libdivide64_apply(const void *state, uint64_t i);

/* Where two come to the same code, GCC would make one a jump to the other, and so slower. */
#ifdef __clang__
#define KEPT_APART
#else
#define KEPT_APART __attribute__((no_icf))
#endif

KEPT_APART uint32_t convert32_apply(uint32_t i);
KEPT_APART uint32_t div64_const_apply(uint32_t i);
KEPT_APART uint32_t split32_const_apply(uint32_t i);
KEPT_APART uint32_t zephyr_tmcvt_apply(uint32_t i);
KEPT_APART uint32_t linux_do_div_apply(uint32_t i);
KEPT_APART uint64_t convert64_apply(uint64_t i);
KEPT_APART uint64_t convert64_upto_apply(uint64_t i);
KEPT_APART uint64_t plain64_const_apply(uint64_t i);
KEPT_APART uint64_t zephyr_tmcvt64_apply(uint64_t i);
KEPT_APART uint64_t linux_do_div64_apply(uint64_t i);
KEPT_APART uint64_t split64_const_apply(uint64_t i);

#endif
