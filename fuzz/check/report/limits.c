/* Looks for the inputs that a signature leaves out, so that a pass can name them. */
#include "report.h"

#include "fuzz/check/search/sweep.h"

#define FAMILIES 200

static bool is_unfit(const signature *promise, const signature *any_answer,
                     const guest_request *request) {
    return signature_accepts(any_answer, request) && !signature_accepts(promise, request);
}

static wide first_input(const signature *promise, const guest_request *request) {
    return type_value(promise->inputs[0].type, request->operands[0]);
}

/* The first input is small, and each other at one end of its range, where the answer is largest. */
static guest_request corner_of(const signature *promise, unsigned corner, wide small) {
    const signature_input *first = &promise->inputs[0];
    guest_request request = {0, 0, {(uint64_t)CLAMP(small, first->least, first->most)}};
    for (unsigned input = 1; input < promise->input_count; input++) {
        const signature_input *other = &promise->inputs[input];
        const wide low = other->least == 0 ? MIN(small, other->most) : other->least;
        request.operands[input] = (uint64_t)(corner >> input & 1 ? other->most : low);
    }
    return request;
}

static signature with_any_answer(const signature *promise) {
    signature any_answer = *promise;
    any_answer.wraps = true;
    return any_answer;
}

bool limits_first_unfit(const signature *promise, guest_request *unfit) {
    const signature any_answer = with_any_answer(promise);
    bool is_found = false;
    for (unsigned corner = 0; corner < 1u << promise->input_count; corner++) {
        guest_request request = corner_of(promise, corner, 1);
        if (!signature_accepts(promise, &request)) {
            continue;
        }
        const bool goes_down = corner & 1;
        const wide end = goes_down ? promise->inputs[0].least : promise->inputs[0].most;
        const wide last = sweep_last_accepted(promise, request, end);
        request.operands[0] = (uint64_t)(goes_down ? last - 1 : last + 1);
        if (last != end && is_unfit(promise, &any_answer, &request) &&
            (!is_found || wide_magnitude(last) + 1 < wide_magnitude(first_input(promise, unfit)))) {
            is_found = true;
            *unfit = request;
        }
    }
    return is_found;
}

bool limits_any_unfit(const signature *promise, guest_request *unfit) {
    const signature any_answer = with_any_answer(promise);
    bool is_found = false;
    for (uint64_t family = 0; family < FAMILIES; family++) {
        guest_request cases[SIGNATURE_MAX_CASES];
        const hard_input input = hard_input_fresh(0, family);
        for (size_t index = signature_cases(&any_answer, &input, cases); index-- > 0;) {
            if (!signature_accepts(promise, &cases[index]) &&
                (!is_found || wide_magnitude(first_input(promise, &cases[index])) <
                                  wide_magnitude(first_input(promise, unfit)))) {
                is_found = true;
                *unfit = cases[index];
            }
        }
    }
    return is_found;
}

/* It looks at zero and at the ends of the ranges. */
bool limits_has_undefined(const signature *promise) {
    const signature any_answer = with_any_answer(promise);
    bool is_found = false;
    for (unsigned corner = 0; corner < 1u << promise->input_count; corner++) {
        guest_request request = corner_of(promise, corner, 0);
        is_found |= !signature_accepts(&any_answer, &request);
        request.operands[0] =
            (uint64_t)(corner & 1 ? promise->inputs[0].least : promise->inputs[0].most);
        is_found |= !signature_accepts(&any_answer, &request);
    }
    return is_found;
}
