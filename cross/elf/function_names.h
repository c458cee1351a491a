/* Finds a function by the name that it has in its source, which C++ and optimisers change. */
#ifndef SKEWLINE_CROSS_FUNCTION_NAMES_H
#define SKEWLINE_CROSS_FUNCTION_NAMES_H

#include "elf_image.h"

typedef enum name_match {
    NAME_DIFFERS,
    NAME_IS_SHORTENED, /* Outer scopes or template arguments were left out. */
    NAME_IS_WHOLE
} name_match;

/* Compares a name that a user typed with a whole one, such as "hal::to_ms<1000u>". */
name_match function_name_match(const char *whole, const char *typed);

/* Whether the symbol, such as "f.constprop.0", is the compiler's own variant of a function. Its
 * parameters may differ. */
bool function_symbol_is_variant(const char *symbol);

/* A C++ symbol with its parameters' types, as in "to_us(unsigned long)". NULL for any other. */
char *function_symbol_prototype(const char *symbol);

/* Takes a symbol's name too. Fails unless there is exactly one. */
const elf_symbol *function_find(const elf_image *image, const char *name, GError **error);

#endif
