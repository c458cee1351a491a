#include "registry.h"

#include <string.h>

_Thread_local uint32_t method_iterations;

const method *const method_registry[] = {
#define METHOD(id) &method_##id,
#include "list.h"
#undef METHOD
    NULL};

const method *method_find(const char *name) {
    for (const method *const *entry = method_registry; *entry; entry++) {
        if (strcmp((*entry)->name, name) == 0) {
            return *entry;
        }
    }
    return NULL;
}

const char *method_rounding_name(skew_rounding rounding) {
    return rounding == SKEW_FLOOR ? "floor" : rounding == SKEW_NEAREST ? "nearest" : "ceil";
}

static bool within_limits(const method_limits *limits, uint32_t i, uint32_t d, uint32_t a) {
    const uint64_t difference = d < a ? a - d : d - a;
    return i >= limits->i_min && i <= limits->i_max && d >= limits->d_min && d <= limits->d_max &&
           a >= limits->a_min && a <= limits->a_max &&
           (limits->skew_max_ppm == UINT32_MAX ||
            difference * 1000000 <= (uint64_t)limits->skew_max_ppm * a);
}

bool method_supports(const method *subject, uint64_t i, uint32_t d, uint32_t a,
                     skew_rounding rounding) {
    __extension__ typedef unsigned __int128 uint128;
    const unsigned tick_bits = subject->kind.has_wide_ticks ? 64 : 32;
    if (((uint128)i * d + METHOD_BIAS(a, rounding)) >> tick_bits >= a ||
        (subject->is_bounded && subject->constant_max_ticks != 0 &&
         i > subject->constant_max_ticks)) {
        return false;
    }
    if (i > UINT32_MAX) {
        return subject->kind.has_wide_ticks;
    }
    return (!subject->limits || within_limits(subject->limits, (uint32_t)i, d, a)) &&
           (!subject->supports || subject->supports((uint32_t)i, d, a));
}

method method_with_constants(const method *subject, uint32_t d, uint32_t a,
                             skew_rounding rounding) {
    method copy = *subject;
    if (subject->kind.has_constant_ratio) {
        copy.constant_d = d;
        copy.constant_a = a;
        copy.constant_max_ticks = METHOD_TEN_YEARS_US;
        copy.rounding = rounding;
    }
    return copy;
}

uint32_t method_call(const method *subject, uint32_t i, uint32_t d, uint32_t a,
                     skew_rounding rounding, uint32_t *iterations) {
    method_state state;
    subject->prepare(&state, d, a, rounding);
    method_iterations = 0;
    const uint32_t answer = subject->apply(&state, i);
    if (iterations) {
        *iterations = method_iterations;
    }
    return answer;
}
