/* Included ahead of a user's file: a wrong signature is a compile error, and a main() of its own
 * is dropped, with all that it would draw from the C library. */
#include <stdint.h>

uint32_t compensate(uint32_t i, uint32_t d, uint32_t a);

/* The build that counts has defined it already. */
#ifndef SKEW_COUNT_ITERATION
#define SKEW_COUNT_ITERATION() ((void)0)
#endif

#define main(...) static __attribute__((unused)) compensate_unused_main(__VA_ARGS__)
