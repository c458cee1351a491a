/* The user's code, source or ELF, as a linked program for each target, with its types there. */
#ifndef SKEWLINE_CHECK_CODE_H
#define SKEWLINE_CHECK_CODE_H

#include "cross/toolchain/toolchain.h"
#include "fuzz/check/binary/debug_info.h"

/* In source, a prototype becomes a function of this name, which calls the user's macro. */
#define CODE_WRAPPER "skewline_checked"

/* A variable in each program built from source, as large as a double is on its target. */
#define CODE_DOUBLE "skewline_double"

/* Its strings are interned, so it may be copied. */
typedef struct code {
    const char *given_path;               /* For messages. */
    const char *path;                     /* Absolute. */
    const char *name;                     /* Without the rest of a prototype; NULL for a site. */
    const char *before_name, *after_name; /* The rest of a prototype; NULL where none was given. */
    const char *const *flags;             /* -I and -D. They must outlive it. */
    bool is_elf, is_cxx;

    /* Known after code_inspect(). */
    const char *call; /* In the wrapper: the name with its arguments. */
    /* Variables that the function uses and the file does not define. Ends with NULL. */
    const char *externs[2 * GUEST_MAX_OPERANDS + 1];
    const char *extern_values[2 * GUEST_MAX_OPERANDS]; /* As C; NULL for zero. */
} code;

/* The code on one target. */
typedef struct built_code {
    elf_image *image;
    function_info function;
    GArray *globals; /* variable: those that the image holds. */
} built_code;

void built_code_clear(built_code *built);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(built_code, built_code_clear)

/* NULL where the image has no such number. */
const variable *built_code_global(const built_code *built, const char *name);

/* The bits that a global starts with, extended as a request's operands are. */
bool code_initial_bits(const elf_image *image, const variable *global, uint64_t *bits);

/* Tells source from ELF, and refuses what is neither. */
bool code_open(const char *path, const char *name, code *opened, GError **error);

/* The same for C that is written to a scratch file first. */
bool code_open_text(const char *text, const char *name, code *opened, GError **error);

/* The build that is judged. The compiler may not treat the globals named as constants. `level`
 * overrides the toolchain's optimisation, unless it is NULL. */
bool code_build(const code *code, const toolchain *tools, const char *const *globals,
                const char *level, built_code *built, GError **error);

/* Whether the file compiles with `text` after it. */
bool code_compiles_with(const code *code, const toolchain *tools, const char *text, GError **error);

/* What any compiler needs for the file: its language and the user's flags. */
void code_add_flags(const code *code, GPtrArray *words);

/* The compiler's arguments for the user's source with `text` after it. The last is a file. */
GPtrArray *code_compile_words(const code *code, const char *text, GError **error);

/* The function that is called: the user's own, or the wrapper. */
static inline const char *code_callee(const code *code) {
    return code->before_name ? CODE_WRAPPER : code->name;
}

/* Such as "uint32_t". Interned. */
const char *code_type_name(value_type type);

/* A compiler's first error and the lines after it, without the chain of includes before. */
char *code_first_error(const GError *failure);

/* Of a compiler's output, the first line that says "error", without the path. Interned. */
const char *code_error_line(const char *message);

/* inspect.c. The first build, which completes *known even where it fails. It is not optimised, so
 * that its globals are all that the function reaches. ERROR_TOOL_FAILED means that the file does
 * not compile for this target, but may for another. */
bool code_inspect(const code *given, const toolchain *tools, code *known, built_code *built,
                  GError **error);

#endif
