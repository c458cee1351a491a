/* The targets of a check, and the flags with which the file is compiled for them. Every later stage
 * keeps one entry for each target, in this order. */
#ifndef SKEWLINE_CHECK_TARGETS_H
#define SKEWLINE_CHECK_TARGETS_H

#include "request.h"

typedef struct check_target {
    const target *chip;
    toolchain *tools;     /* NULL where it is left out. */
    char *emulator;       /* Its name and version. */
    bool is_helper;       /* The host, which was not asked for, and is here because it is fast. */
    const char *left_out; /* The reason, interned. */
} check_target;

typedef struct target_list {
    unsigned count;
    check_target *entries;
    bool are_named;        /* Then one that cannot take part is an error. */
    bool lacks_host;       /* And it could be added as a helper. */
    GPtrArray *flags;      /* Words: the user's -I, -D and -include, and the database's. */
    char **database_flags; /* All of the database's, for its own chip. NULL without -p. */
} target_list;

target_list *targets_choose(const check_request *request, bool is_elf, bool adds_host,
                            GError **error);
void targets_free(target_list *targets);

/* Words with which clang reads a file as that target's compiler does. */
GPtrArray *targets_clang_flags(const toolchain *tools, bool is_cxx);

/* Where that compiler is GCC, adds the flags that make clang answer an #if as GCC would, and
 * returns true. Some system headers then use what only GCC has. */
bool targets_pose_as_gcc(const toolchain *tools, GPtrArray *words);

#endif
