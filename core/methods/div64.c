#include "method.h"

METHOD_STEPS(div64);

typedef struct div64_state {
    uint32_t d, bias, a;
} div64_state;

void div64_prepare(void *state, uint32_t d, uint32_t a, skew_rounding rounding) {
    *(div64_state *)state = (div64_state){d, METHOD_BIAS(a, rounding), a};
}

uint32_t div64_apply(const void *state, uint32_t i) {
    const div64_state *ratio = state;
#ifdef METHOD_FLOOR_ONLY
    /* Set when the floor is measured: the baseline must not pay for adding zero. */
    return (uint32_t)((uint64_t)i * ratio->d / ratio->a);
#else
    return (uint32_t)(((uint64_t)i * ratio->d + ratio->bias) / ratio->a);
#endif
}

const method method_div64 = {
    .name = "div64",
    .summary = "(uint64_t)i * D / A with the compiler's runtime, as most firmware writes it",
    METHOD_CODE(div64),
    .promise = PROMISE_EXACT,
    .offers_rounding = true,
    .is_peer = true,
};
