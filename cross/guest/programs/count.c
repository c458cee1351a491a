/* Answers each request with the number of iterations that a method's loop takes for it. The
 * method's source is included ahead of this file, after core/methods/counting.h. */
#include "core/methods/counting.h"
#include "core/methods/method.h"
#include "cross/protocol.h"

#ifndef METHOD_APPLY /* For the linters. */
METHOD_STEPS(adds);
#define METHOD_PREPARE adds_prepare
#define METHOD_APPLY adds_apply
#endif

uint32_t method_iterations;

typedef void prepare_step(void *state, uint32_t d, uint32_t a, skew_rounding rounding);

/* The paper's call lacks the last parameter, which does no harm on any target. */
static prepare_step *const volatile prepare = (prepare_step *)(void (*)(void))METHOD_PREPARE;

/* With the method inlined and its answer unused, the compiler keeps only what steers the loop. That
 * spares a simulator millions of divisions. */
__attribute__((flatten)) void guest_handle(const guest_request *request, guest_reply *reply) {
    static method_state state;
    prepare(&state, (uint32_t)request->operands[1], (uint32_t)request->operands[2],
            (skew_rounding)request->option);
    method_iterations = 0;
    (void)METHOD_APPLY((const void *)&state, (uint32_t)request->operands[0]);
    reply->value = method_iterations;
}
