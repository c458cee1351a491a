/* The clang target that stands for a chip. */
#ifndef SKEWLINE_SCAN_CHIP_H
#define SKEWLINE_SCAN_CHIP_H

#include "command.h"

#define CHIP_NEWLIB_HEADERS "/usr/include/newlib"

/* Both add --target and what goes with it to flags. */

/* From a compiler's predefined macros, by name. A chip that clang lacks is read as another with
 * the same type widths. Fails where there is none. */
bool chip_flags_from_macros(const compile_command *command, GHashTable *macros, GPtrArray *flags,
                            GError **error);

/* From the compiler's name and flags. `headers` gets the C library that is installed for it. */
bool chip_flags_from_name(const compile_command *command, GPtrArray *flags, GPtrArray *headers,
                          GError **error);

#endif
