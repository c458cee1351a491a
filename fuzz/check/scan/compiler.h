/* Makes clang see a file as its own compiler does: the same type widths, macros and headers. */
#ifndef SKEWLINE_SCAN_COMPILER_H
#define SKEWLINE_SCAN_COMPILER_H

#include "command.h"

/* All of clang's flags for the command, with --target, as words. GCC and clang are asked what they
 * predefine, once for each set of flags. For any other compiler, or one that is absent, the chip
 * is told from its name and flags, and *is_guessed is set. NULL where the chip cannot be told.
 * Thread-safe. */
GPtrArray *compiler_clang_flags(const compile_command *command, bool *is_guessed, GError **error);

#endif
