/* The conversion on one target, ready to be called. */
#ifndef SKEWLINE_CHECK_TARGET_BUILD_H
#define SKEWLINE_CHECK_TARGET_BUILD_H

#include "conversion.h"
#include "fuzz/findings/probe.h"

typedef struct target_build {
    const target *chip;
    const toolchain *tools;
    bool is_helper;
    const char *left_out; /* The reason, interned; NULL where it takes part. */
    uint64_t step;        /* Of --step, or 0. */

    code source; /* The user's file, or what was lifted from it. */
    function_info function;
    unsigned input_count;
    variable inputs[GUEST_MAX_OPERANDS]; /* The parameters, and then the globals. */
    guest *program;
    guest native; /* The same without QEMU, where the host can run it. */
} target_build;

void target_build_clear(target_build *build);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(target_build, target_build_clear)

/* A target_build for each target. */
GArray *target_builds_make(const check_request *request, const conversion *found,
                           const target_list *targets, GError **error);

static inline const guest *target_build_fastest(const target_build *build) {
    return build->native.elf_path ? &build->native : build->program;
}

/* caller.c */

/* Builds build->source with a caller, which sets the globals from the operands that follow the
 * parameters. With `keeps_state` it can also start afresh. */
bool target_build_load(target_build *build, const char *const *globals, bool keeps_state,
                       GError **error);

/* The same function for the sanitized host, whose types are those of `build`. */
fuzzer *target_build_fuzzer(const target_build *build, GError **error);

#endif
