/* The user's code, source or ELF, as a linked program for each target, with its types there. */
#ifndef SKEWLINE_CHECK_CODE_H
#define SKEWLINE_CHECK_CODE_H

#include "cross/toolchain/toolchain.h"
#include "fuzz/check/binary/debug_info.h"

/* In source, a prototype becomes a function of this name, which calls the user's macro. */
#define CODE_WRAPPER "skewline_checked"

/* A variable in each program built from source, as large as a double is on its target. */
#define CODE_DOUBLE "skewline_double"

typedef struct code {
    const char *given_path;         /* For messages. */
    char *path;                     /* Absolute. */
    char *name;                     /* Without the rest of a prototype. */
    char *before_name, *after_name; /* The rest of a prototype; NULL where none was given. */
    const char *const *flags;       /* -I and -D. */
    bool is_elf, is_cxx;

    /* Set by code_inspect(). */
    char *call;         /* In the wrapper: the name with its arguments. */
    GPtrArray *externs; /* Words: variables that the file uses but does not define. */
} code;

/* The code on one target. */
typedef struct built_code {
    elf_image *image;
    function_info function;
    GArray *globals; /* variable: those that the image holds. */
} built_code;

void built_code_clear(built_code *built);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(built_code, built_code_clear)

/* Tells source from ELF, and refuses what is neither. The strings must outlive the result. */
code *code_open(const char *path, const char *name, const char *const *flags, GError **error);
void code_free(code *code);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(code, code_free)

/* The first build. It is not optimised, so that its globals are all that the function reaches.
 * ERROR_TOOL_FAILED means that the file does not compile for this target, but may for another. */
bool code_inspect(code *code, const toolchain *tools, built_code *built, GError **error);

/* The build that is judged. The compiler may not treat the globals named as constants. */
bool code_build(const code *code, const toolchain *tools, const char *const *globals,
                built_code *built, GError **error);

/* The compiler's arguments for the user's source with `text` after it. */
GPtrArray *code_compile_words(const code *code, const char *text, GError **error);

#endif
