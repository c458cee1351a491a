/* Runs one method, which is compiled apart so that none of it is inlined here. method_guest.c
 * defines the METHOD_ macros; the defaults below serve the linters. */
#include "cross/protocol.h"
#include GUEST_ISA_HEADER

#ifndef METHOD_APPLY
#define METHOD_APPLY compensate
#define METHOD_STATE_BYTES 8
#define METHOD_TICKS uint32_t
#endif

#ifdef METHOD_PREPARE
void METHOD_PREPARE(void *state, uint32_t d, uint32_t a, int rounding);
METHOD_TICKS METHOD_APPLY(const void *state, METHOD_TICKS i);
#ifdef __linux__
#include <sys/mman.h>

#define PAGE_BYTES 4096
#define GUARD_BYTES (1 << 20)

/* It ends at a guard, so that too large a state crashes here, and not in the harness that goes on
 * to time the method. */
static void *find_state(void) {
    static _Alignas(PAGE_BYTES) char pages[PAGE_BYTES + GUARD_BYTES];
    static int is_guarded;
    if (!is_guarded) {
        is_guarded = mprotect(pages + PAGE_BYTES, GUARD_BYTES, PROT_NONE) == 0;
    }
    return pages + PAGE_BYTES - METHOD_STATE_BYTES;
}
#else
static void *find_state(void) {
    static uint64_t state[METHOD_STATE_BYTES / sizeof(uint64_t)];
    return state;
}
#endif
#elif defined(METHOD_HAS_CONSTANTS)
METHOD_TICKS METHOD_APPLY(METHOD_TICKS i);
#else
uint32_t METHOD_APPLY(uint32_t i, uint32_t d, uint32_t a);
#endif

#ifdef METHOD_COUNTS
uint32_t method_iterations; /* Of counting.h. The reply then holds this, and not the answer. */
#define RESET_ITERATIONS() (method_iterations = 0)
#else
#define RESET_ITERATIONS() ((void)0)
#endif

#define PAINT ((unsigned)0xA5C3E1B7u)

void guest_handle(const guest_request *request, guest_reply *reply) {
    const METHOD_TICKS i = (METHOD_TICKS)request->operands[0];
    const uint32_t d = (uint32_t)request->operands[1];
    const uint32_t a = (uint32_t)request->operands[2];
    const int paints = (request->operation & METHOD_OP_PAINT) != 0;
#ifdef METHOD_PREPARE
    void *const state = find_state();
#endif

    volatile unsigned *const top = guest_stack_pointer();
    volatile unsigned *const bottom = top - GUEST_PAINTED_WORDS;
    for (volatile unsigned *word = bottom; paints && word < top; word++) {
        *word = PAINT;
    }

#ifdef METHOD_PREPARE
    METHOD_PREPARE(state, d, a, (int)request->option);
#endif
    RESET_ITERATIONS();
#ifdef METHOD_PREPARE
    reply->value = METHOD_APPLY(state, i);
#elif defined(METHOD_HAS_CONSTANTS)
    (void)d;
    (void)a;
    reply->value = METHOD_APPLY(i);
#else
    reply->value = METHOD_APPLY(i, d, a);
#endif
#ifdef METHOD_COUNTS
    reply->value = method_iterations;
#endif

    if (request->operation & METHOD_OP_SCAN) {
        volatile unsigned *deepest = bottom;
        while (deepest < top && *deepest == PAINT) {
            deepest++;
        }
        reply->detail =
            deepest == bottom ? METHOD_STACK_UNKNOWN : (uint32_t)(top - deepest) * sizeof *top;
    }
}
