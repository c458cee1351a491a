/* The end of a checked function's caller. Before it come call(); LARGEST_STEP, the most by which
 * the first input may rise between calls, or 0; and `state`, the memory that a fresh start puts
 * back, as pairs of an address and a length that end with a zero length. */
#include "operations.h"

static void start_afresh(void) {
    static uint8_t is_saved;
    volatile char *saved = guest_memory;
    for (const uintptr_t *range = state; range[1] != 0; range += 2) {
        for (volatile char *byte = (char *)range[0]; byte != (char *)range[0] + range[1];
             byte++, saved++) {
            if (is_saved) {
                *byte = *saved;
            } else {
                *saved = *byte;
            }
        }
    }
    is_saved = 1;
}

static uint64_t held[GUEST_MAX_OPERANDS];

static uint32_t sweep(const uint64_t *operands, uint32_t option) {
    const uint64_t direction = option & SWEEP_DOWNWARDS ? UINT64_MAX : 1;
    const uint64_t step_whole = operands[SWEEP_STEP_WHOLE], step_rest = operands[SWEEP_STEP_REST];
    const uint64_t divisor = operands[SWEEP_DIVISOR], spread = 2 * operands[SWEEP_TOLERANCE];
    const uint32_t count = (uint32_t)operands[SWEEP_COUNT];
    uint64_t mask = UINT64_MAX, input = operands[SWEEP_FIRST], rest = operands[SWEEP_REST];
    uint64_t lowest = operands[SWEEP_EXPECTED] - operands[SWEEP_TOLERANCE];
    for (uint32_t ignored = option >> SWEEP_IGNORED_BITS_SHIFT; ignored != 0; ignored--) {
        mask >>= 1;
    }
    uint32_t done = 0;
    for (; done != count && ((call(input, held) - lowest) & mask) <= spread; done++) {
        const int carries = rest >= divisor - step_rest;
        rest += carries ? step_rest - divisor : step_rest;
        lowest += step_whole + (unsigned)carries;
        input += direction;
    }
    return done;
}

void guest_handle(const guest_request *request, guest_reply *reply) {
    if (request->operation == CHECK_OP_HOLD) {
        for (unsigned index = 0; index < GUEST_MAX_OPERANDS; index++) {
            /* Through volatile, or the loop becomes a call of memcpy(), which a guest lacks. */
            ((volatile uint64_t *)held)[index] = request->operands[index];
        }
        return;
    }
    if (request->operation == CHECK_OP_SWEEP) {
        reply->value = sweep(request->operands, request->option);
        return;
    }
    if (request->operation == CHECK_OP_FLIP) {
        for (unsigned index = 0; index < request->option; index++) {
            ((volatile char *)(uintptr_t)request->operands[0])[index] ^=
                ((const char *)&request->operands[1])[index];
        }
        return;
    }
    if (request->option != 0) {
        start_afresh();
    }
#if LARGEST_STEP != 0
    static uint64_t last;
    while (request->option == 0 && request->operands[0] > last + LARGEST_STEP) {
        last += LARGEST_STEP;
        call(last, request->operands);
    }
    last = request->operands[0];
#endif
    reply->value = call(request->operands[0], request->operands);
}
