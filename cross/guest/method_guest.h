/* Puts a method, built in or the user's own, onto a target. */
#ifndef SKEWLINE_CROSS_METHOD_GUEST_H
#define SKEWLINE_CROSS_METHOD_GUEST_H

#include "core/methods/registry.h"
#include "guest.h"

/* A user's method has an absolute source_file and no host code: prepare and apply are NULL. In the
 * simplest form prepare_symbol is NULL too, and apply_symbol takes (i, d, a). Where the ratio is
 * constant it takes i alone. */
static inline bool method_is_users(const method *method) {
    return method->source_file[0] == '/';
}

/* Why the method cannot run on the target, or NULL where it can. */
static inline const char *method_unsupported_reason(const method *method, const target *target) {
    return method->needs_64_bit_double && target->isa->has_32_bit_double
               ? "double has only 32 bits on this target"
               : NULL;
}

typedef enum method_build {
    METHOD_BUILD_ANY_ROUNDING,
    METHOD_BUILD_FLOOR_ONLY /* Lets div64 leave out its addition. */
} method_build;

static inline method_build method_build_for(skew_rounding rounding) {
    return rounding == SKEW_FLOOR ? METHOD_BUILD_FLOOR_ONLY : METHOD_BUILD_ANY_ROUNDING;
}

/* The method alone, compiled. */
char *method_object(const toolchain *tools, const method *method, method_build build,
                    GError **error);

/* The guest of programs/method.c. Fails where the target does not support the method. */
guest *method_guest_build(const toolchain *tools, const method *method, method_build build,
                          GError **error);

/* Sets *counting to a guest that answers each request with the times that apply passed
 * SKEW_COUNT_ITERATION(), or to NULL where the method's code has none. */
bool method_counting_guest_build(const toolchain *tools, const method *method, guest **counting,
                                 GError **error);

/* The flash that prepare and apply take, with every runtime helper that they pull in. */
bool method_flash_bytes(const toolchain *tools, const method *method, method_build build,
                        uint64_t *bytes, GError **error);

/* The method as a shared object for this host; tools must be for x86-64. */
char *method_shared_object(const toolchain *tools, const method *method, method_build build,
                           GError **error);

#endif
