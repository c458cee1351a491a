/* The peers for 64-bit ticks and for constant ratios are right wherever they promise to be. A peer
 * that we wrote wrongly could otherwise drop out of the comparison, and flatter the library. */
#include "core/methods/conversions/conversions.h"
#include "core/methods/conversions/peers.h"
#include "core/methods/registry.h"
#include "fuzz/oracle/reference.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct peer_input {
    uint64_t i;
    uint32_t d, a;
    uint8_t rounding, i_shift, d_shift, a_shift, step;
} peer_input;

static void require_exact(const char *peer, uint64_t answer, const peer_input *in) {
    if (answer != (uint64_t)reference_scale(in->i, in->d, in->a, (skew_rounding)in->rounding)) {
        fprintf(stderr, "%s gives %" PRIu64 " for %" PRIu64 " * %u / %u, rounding %u\n", peer,
                answer, in->i, in->d, in->a, in->rounding);
        abort();
    }
}

static void check_peers(const peer_input *in) {
    const uint64_t i = in->i;
    const uint32_t d = in->d, a = in->a, common = method_common_factor(d, a);
    const skew_rounding rounding = (skew_rounding)in->rounding;
    method_state state;
    split64_prepare(&state, d, a, rounding);
    require_exact("split64", split64_apply(&state, i), in);
    if (peer_product_fits(i, d, a)) {
        method_libdivide.prepare(&state, d, a, rounding);
        require_exact("libdivide64", libdivide64_apply(&state, i), in);
    }
    if (zephyr_is_right(i, d, a)) {
        require_exact("zephyr-tmcvt64", zephyr_convert64(i, d, a, rounding), in);
    }
    if (i <= UINT32_MAX && reference_scale(i, d, a, rounding) <= UINT32_MAX) {
        require_exact("zephyr-tmcvt", zephyr_convert32((uint32_t)i, d, a, rounding), in);
    }
    if (linux_is_right(i, d, a)) {
        /* As the microcontrollers compute it. */
        const uint64_t dividend = i * (d / common) + METHOD_BIAS(a / common, rounding);
        require_exact("linux-do-div", linux_divide_in_words(dividend, a / common), in);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    peer_input in = {0};
    memcpy(&in, data, size < sizeof in ? size : sizeof in);
    in.i >>= in.i_shift % 64;
    in.d >>= in.d_shift % 32;
    in.a >>= in.a_shift % 32;
    in.rounding %= 3;
    in.a += in.a == 0;
    check_peers(&in);
    /* A reciprocal fails first next to a multiple of a. */
    in.i = in.i - in.i % in.a + in.step % 3 - 1;
    check_peers(&in);
    return 0;
}
