/* What debug_info.c shares with the files that look for functions and for variables in it. */
#ifndef SKEWLINE_CHECK_ENTRIES_H
#define SKEWLINE_CHECK_ENTRIES_H

#include "debug_info.h"

#include <dwarf.h>
#include <elfutils/libdw.h>

struct debug_info {
    const elf_image *image;
    int file;
    Elf *elf;
    Dwarf *dwarf;
    GArray *functions, *variables; /* Dwarf_Die: those defined outside functions. */
    GHashTable *scopes;            /* From an entry's bytes to the scopes around it, as "a::b::". */
};

const char *entry_text(Dwarf_Die *entry, unsigned attribute_name);

/* Makes the entry the one that an attribute refers to. False where it has no such attribute. */
bool entry_follow(Dwarf_Die *entry, unsigned attribute_name);

/* The entry that stands where the source declares it, and that this one completes. */
Dwarf_Die entry_declaration(Dwarf_Die entry);

/* With its C++ namespaces and classes before it. Interned. */
const char *entry_whole_name(const debug_info *info, Dwarf_Die entry);

/* Its source file, joined with the folder that it was compiled in. Interned, or NULL. */
const char *entry_file(Dwarf_Die entry);

bool entry_is_external(Dwarf_Die *entry);

/* Returns what the entry's type is if it is no number, such as "a pointer", and else NULL. */
const char *entry_read_type(Dwarf_Die entry, variable *found);

/* The file that was compiled to give the function of that name; NULL where it is not known. */
Dwarf_CU *entry_unit_of_function(const debug_info *info, const char *name);

#endif
