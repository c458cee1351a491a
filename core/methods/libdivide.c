/* The libdivide library itself, from the system's header. The form that branches is its quicker one
 * for a divisor that stays the same. */
#include "conversions/conversions.h"

#ifndef LIBDIVIDE_HEADER
#define LIBDIVIDE_HEADER <libdivide.h>
#endif
#include LIBDIVIDE_HEADER

METHOD_STEPS(libdivide);

/* libdivide packs its divisor, which some chips would then load a byte at a time. */
typedef struct libdivide_state {
    uint64_t magic;
    uint32_t d, bias;
    uint8_t more;
} libdivide_state;

void libdivide_prepare(void *state, uint32_t d, uint32_t a, skew_rounding rounding) {
    const struct libdivide_u64_t divisor = libdivide_u64_gen(a);
    libdivide_state *ratio = state;
    ratio->magic = divisor.magic;
    ratio->more = divisor.more;
    ratio->d = d;
    ratio->bias = METHOD_BIAS(a, rounding);
}

/* The peer must not pay for adding zero, or for a call that its user would inline. */
#ifdef METHOD_FLOOR_ONLY
#define BIAS(ratio) 0
#else
#define BIAS(ratio) (ratio)->bias
#endif
#define INLINE_ALL __attribute__((flatten))

INLINE_ALL uint32_t libdivide_apply(const void *state, uint32_t i) {
    const libdivide_state *ratio = state;
    const struct libdivide_u64_t divisor = {ratio->magic, ratio->more};
    return (uint32_t)libdivide_u64_do((uint64_t)i * ratio->d + BIAS(ratio), &divisor);
}

INLINE_ALL uint64_t libdivide64_apply(const void *state, uint64_t i) {
    const libdivide_state *ratio = state;
    const struct libdivide_u64_t divisor = {ratio->magic, ratio->more};
    return libdivide_u64_do(i * ratio->d + BIAS(ratio), &divisor);
}

const method method_libdivide = {
    .name = "libdivide",
    .summary = "(uint64_t)i * D, divided by libdivide with a prepared divisor",
    METHOD_CODE(libdivide),
    .promise = PROMISE_EXACT,
    .offers_rounding = true,
    .is_peer = true,
};
