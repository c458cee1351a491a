/* Compiles and links for a target. Thread-safe; what the project's own sources yield is cached. */
#ifndef SKEWLINE_CROSS_TOOLCHAIN_H
#define SKEWLINE_CROSS_TOOLCHAIN_H

#include "cross/target.h"

typedef struct build_options {
    const char *compiler;     /* "gcc" or "clang"; NULL takes GCC where the target has one. */
    const char *optimisation; /* As "Os", with no dash; NULL is O2. */
    const char *core_dir;     /* A copy of core/ to build in its place; usually NULL. */
} build_options;

typedef struct toolchain {
    const target *chip;
    const char *compiler;     /* "gcc" or "clang" */
    const char *optimisation; /* As "O2". */
    char *version;            /* The first line of the compiler's --version. */
    char *flags;              /* Those that shape the code, for the record. */
    char *core_dir;

    GKeyFile *settings; /* The toolchain file; see docs/extending.md. */
    char **compile_argv, **link_argv;
} toolchain;

/* Fails with ERROR_MISSING_TOOL where the compiler or the linker is absent. options may be NULL. */
toolchain *toolchain_new(const target *target, const build_options *options, GError **error);
void toolchain_free(toolchain *tools);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(toolchain, toolchain_free)

/* The words of one of the toolchain file's keys; none where it is absent. */
char **toolchain_words(const toolchain *tools, const char *key);

/* Returns the object's path. source is absolute; flags ends with NULL, or is NULL. The core and
 * the source root are on the include path. */
char *toolchain_compile(const toolchain *tools, const char *source, const char *const *flags,
                        GError **error);

/* The same for a user's file or a generated one, which is compiled every time. */
char *toolchain_compile_users(const toolchain *tools, const char *source, const char *const *flags,
                              GError **error);

/* Compiles the sources that a key of the toolchain file lists, and adds their objects to words. */
bool toolchain_add_objects(const toolchain *tools, const char *key, GPtrArray *words,
                           GError **error);

/* Links objects and flags with the library and the compiler's runtime, dropping what is unused,
 * and returns the ELF file's path. */
char *toolchain_link(const toolchain *tools, const char *const *words, GError **error);

/* The same for one object, keeping only what two functions need. Where the object holds the
 * library already, its copy is the one used. */
char *toolchain_link_bare(const toolchain *tools, const char *object, const char *function,
                          const char *other_function, GError **error);

/* Links objects and flags with nothing but the compiler's runtime, and no memory layout. */
char *toolchain_link_plain(const toolchain *tools, const char *const *words, GError **error);

/* Objects, flags and the library as a shared object, for a target that is native. */
char *toolchain_link_shared(const toolchain *tools, const char *const *words, GError **error);

#endif
