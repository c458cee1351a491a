#include "method_guest.h"

#include "cross/elf/elf_image.h"
#include "cross/toolchain/paths.h"
#include "results/support/files.h"
#include "results/support/words.h"

#include <inttypes.h>
#include <string.h>

static char *source_of(const toolchain *tools, const method *method) {
    return g_build_filename(tools->core_dir, "methods", method->source_file, NULL);
}

/* extra_flags ends with NULL, or is NULL. */
static char *compile_method(const toolchain *tools, const method *method, method_build build,
                            const char *const *extra_flags, GError **error) {
    g_autoptr(GPtrArray) flags = words_new();
    words_extend(flags, extra_flags);
    if (method_is_users(method)) {
        g_autofree char *prelude = paths_source("cross/guest/programs/user_prelude.h");
        words_add(flags, "-include", prelude, "-x", "c");
        return toolchain_compile_users(tools, method->source_file, words_argv(flags), error);
    }
    g_autofree char *source = source_of(tools, method);
    /* Where it makes no difference it is left out, so that one cached object serves both builds. */
    if (build == METHOD_BUILD_FLOOR_ONLY && method->offers_rounding) {
        words_add(flags, "-DMETHOD_FLOOR_ONLY");
    }
    if (method->kind.has_constant_ratio) {
        words_format(flags, "-DCONSTANT_D=%uUL", method->constant_d);
        words_format(flags, "-DCONSTANT_A=%uUL", method->constant_a);
        words_format(flags, "-DCONSTANT_ROUNDING=(skew_rounding)%d", method->rounding);
        words_format(flags, "-DCONSTANT_COMMON_FACTOR=%uUL",
                     method_common_factor(method->constant_d, method->constant_a));
        words_format(flags, "-DCONSTANT_MAX_TICKS=%" PRIu64 "ULL", method->constant_max_ticks);
    }
    /* A peer may be another project's header, which expects a C library as a user's file does. */
    if (method->is_peer) {
        g_auto(GStrv) headers = toolchain_words(tools, "user_flags");
        words_extend(flags, (const char *const *)headers);
        words_add(flags, "-DLIBDIVIDE_HEADER=\"" LIBDIVIDE_HEADER "\"");
    }
    return toolchain_compile(tools, source, words_argv(flags), error);
}

char *method_object(const toolchain *tools, const method *method, method_build build,
                    GError **error) {
    return compile_method(tools, method, build, NULL, error);
}

/* driver_flag may be NULL. */
static guest *link_with_driver(const toolchain *tools, const method *method, const char *object,
                               const char *driver_flag, GError **error) {
    g_autofree char *driver = paths_source("cross/guest/programs/method.c");
    g_autoptr(GPtrArray) flags = words_new();
    words_format(flags, "-DMETHOD_STATE_BYTES=%zu", sizeof(method_state));
    words_format(flags, "-DMETHOD_TICKS=uint%d_t", method->kind.has_wide_ticks ? 64 : 32);
    words_format(flags, "-DMETHOD_APPLY=%s", method->apply_symbol);
    if (method->prepare_symbol) {
        words_format(flags, "-DMETHOD_PREPARE=%s", method->prepare_symbol);
    } else if (method->kind.has_constant_ratio) {
        words_add(flags, "-DMETHOD_HAS_CONSTANTS");
    }
    words_add(flags, driver_flag);
    return guest_build(tools, (const char *[]){driver, object, NULL}, words_argv(flags), error);
}

guest *method_guest_build(const toolchain *tools, const method *method, method_build build,
                          GError **error) {
    const char *lack = method_unsupported_reason(method, tools->chip);
    if (lack) {
        return null_with(error, ERROR_INPUT, "%s does not run on %s: %s", method->name,
                         tools->chip->name, lack);
    }
    g_autofree char *object = method_object(tools, method, build, error);
    return object ? link_with_driver(tools, method, object, NULL, error) : NULL;
}

static bool build_users_counting(const toolchain *tools, const method *method, const char *header,
                                 guest **counting, GError **error) {
    static const char counter[] = "method_iterations";
    g_autofree char *object = compile_method(tools, method, METHOD_BUILD_ANY_ROUNDING,
                                             (const char *[]){"-include", header, NULL}, error);
    g_autoptr(GString) bytes = object ? files_read(object, error) : NULL;
    if (!bytes) {
        return false;
    }
    /* An object names an outside variable only where its code uses it. */
    if (!memmem(bytes->str, bytes->len, counter, sizeof counter)) {
        return true;
    }
    *counting = link_with_driver(tools, method, object, "-DMETHOD_COUNTS", error);
    return *counting != NULL;
}

bool method_counting_guest_build(const toolchain *tools, const method *method, guest **counting,
                                 GError **error) {
    g_autofree char *header = paths_source("core/methods/counting.h");
    *counting = NULL;
    if (method_is_users(method)) {
        return build_users_counting(tools, method, header, counting, error);
    }
    if (!method->iterates) {
        return true;
    }
    g_autofree char *driver = paths_source("cross/guest/programs/count.c");
    g_autofree char *source = source_of(tools, method);
    g_autofree char *prepare = g_strconcat("-DMETHOD_PREPARE=", method->prepare_symbol, NULL);
    g_autofree char *apply = g_strconcat("-DMETHOD_APPLY=", method->apply_symbol, NULL);
    const char *flags[] = {"-include", header, "-include", source, prepare, apply, NULL};
    *counting = guest_build(tools, (const char *[]){driver, NULL}, flags, error);
    return *counting != NULL;
}

bool method_flash_bytes(const toolchain *tools, const method *method, method_build build,
                        uint64_t *bytes, GError **error) {
    g_autofree char *object = method_object(tools, method, build, error);
    const char *second = method->prepare_symbol ? method->prepare_symbol : method->apply_symbol;
    g_autofree char *path =
        object ? toolchain_link_bare(tools, object, method->apply_symbol, second, error) : NULL;
    g_autoptr(elf_image) image = path ? elf_image_load(path, error) : NULL;
    if (image) {
        *bytes = image->flash_bytes;
    }
    return image != NULL;
}

char *method_shared_object(const toolchain *tools, const method *method, method_build build,
                           GError **error) {
    g_autofree char *object =
        compile_method(tools, method, build, (const char *[]){"-fPIC", NULL}, error);
    return object ? toolchain_link_shared(tools, (const char *[]){object, NULL}, error) : NULL;
}
