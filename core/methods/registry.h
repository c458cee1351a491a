/* The built-in methods as compiled for the host, with iteration counting on. */
#ifndef SKEWLINE_REGISTRY_H
#define SKEWLINE_REGISTRY_H

#include "method.h"

#define METHOD(id) extern const method method_##id;
#include "list.h"
#undef METHOD

/* The methods over any 32-bit i, D and A. Ends with NULL. */
extern const method *const method_registry[];

/* The methods over 64-bit ticks or a constant ratio. They run only on a target, never through
 * method_call(). Ends with NULL. */
extern const method *const method_conversions[];

static inline bool method_kinds_match(method_kind one, method_kind other) {
    return one.has_wide_ticks == other.has_wide_ticks &&
           one.has_constant_ratio == other.has_constant_ratio;
}

/* Whether the kind is that of method_registry. */
static inline bool method_kind_is_plain(method_kind kind) {
    return !kind.has_wide_ticks && !kind.has_constant_ratio;
}

/* For each kind, the library's method and the idiom that it replaces. */
const method *method_of_library(method_kind kind);
const method *method_baseline(method_kind kind);

/* A copy to build and run. Where the ratio is constant, it is compiled for d/a and the rounding,
 * and for up to ten years of microseconds. */
method method_with_constants(const method *subject, uint32_t d, uint32_t a, skew_rounding rounding);

/* Looks in method_registry. Returns NULL for an unknown name. */
const method *method_find(const char *name);

/* "floor", "nearest" or "ceil". */
const char *method_rounding_name(skew_rounding rounding);

/* The rounding that the method uses when `wanted` is asked for. */
static inline skew_rounding method_rounding(const method *subject, skew_rounding wanted) {
    return subject->offers_rounding ? wanted : subject->rounding;
}

/* Whether the method may be called: a != 0, i and the rounded answer fit its type, and the input
 * lies in its own domain. */
bool method_supports(const method *subject, uint64_t i, uint32_t d, uint32_t a,
                     skew_rounding rounding);

/* Prepares and applies once. iterations may be NULL. */
uint32_t method_call(const method *subject, uint32_t i, uint32_t d, uint32_t a,
                     skew_rounding rounding, uint32_t *iterations);

#endif
