/* Runs the library's ratio functions. */
#include "library.h"
#include "library_wide.h"

#include "cross/protocol.h"

#include "skewline.h"
#include GUEST_ISA_HEADER

static void scale_batch(const skew_ratio *ratio, uint32_t i, guest_reply *reply) {
    uint32_t values[GUEST_BATCH_VALUES];
    for (size_t index = 0; index < GUEST_BATCH_VALUES; index++) {
        values[index] = i;
    }
    skew_ratio_scale32_batch(ratio, values, values, GUEST_BATCH_VALUES);
    reply->value = values[0];
    for (size_t index = 1; index < GUEST_BATCH_VALUES; index++) {
        reply->detail += values[index] != values[0];
    }
}

void guest_handle(const guest_request *request, guest_reply *reply) {
    const uint64_t *operands = request->operands;
    const skew_rounding rounding = (skew_rounding)request->option;
    if (request->operation >= LIBRARY_OP_SCALE64) {
        library_answer_wide(request->operation, request, reply);
        return;
    }
    if (request->operation == LIBRARY_OP_MULDIV && operands[0] % 2 == 1 &&
        (operands[0] | operands[1] | operands[2]) <= UINT32_MAX) {
        /* Operands of this type take the header's shortcut. */
        reply->status = skew_muldiv(&reply->value, (uint32_t)operands[0], (uint32_t)operands[1],
                                    (uint32_t)operands[2], rounding);
        return;
    }
    if (request->operation == LIBRARY_OP_MULDIV) {
        reply->status = skew_muldiv(&reply->value, operands[0], operands[1], operands[2], rounding);
        return;
    }

    skew_ratio ratio;
    reply->status =
        skew_ratio_prepare(&ratio, (uint32_t)operands[1], (uint32_t)operands[2], rounding);
    if (reply->status != SKEW_OK) {
        return;
    }
    const uint32_t i = (uint32_t)operands[0];
    if (request->operation == LIBRARY_OP_SCALE32) {
        reply->value = skew_ratio_scale32(&ratio, i);
    } else if (request->operation == LIBRARY_OP_SCALE) {
        reply->value = skew_ratio_scale(&ratio, i);
    } else if (request->operation == LIBRARY_OP_DELTA) {
        reply->value = (uint64_t)skew_ratio_scale_delta(&ratio, (int32_t)i);
    } else {
        scale_batch(&ratio, i, reply);
    }
}
