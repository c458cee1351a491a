/* The types of a function and of variables, from an ELF file's debug information. */
#ifndef SKEWLINE_CHECK_DEBUG_INFO_H
#define SKEWLINE_CHECK_DEBUG_INFO_H

#include "cross/elf/elf_image.h"
#include "fuzz/oracle/signature.h"

/* Its strings come from g_intern_string(), here and below. */
typedef struct variable {
    const char *name;
    const char *spelling; /* Its type in C, in words that need only <stdint.h>. */
    value_type type;
    bool is_const;
    uint32_t address; /* Of a global. */
} variable;

typedef struct function_info {
    const char *symbol;
    const char *file; /* Absolute where the file allows; NULL where it is not known. */
    int line;
    variable result;
    unsigned parameter_count;
    variable parameters[GUEST_MAX_OPERANDS];
} function_info;

typedef struct debug_info debug_info;

/* A file without debug information gives one that knows nothing. image is that file, loaded, and
 * must outlive the result. */
debug_info *debug_info_open(const char *path, const elf_image *image);
void debug_info_free(debug_info *info);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(debug_info, debug_info_free)

/* Fails, with a message for the user, unless exactly one function of that name is in the image,
 * and it takes and returns numbers. `shown_name` stands for it in a message. */
bool debug_info_function(const debug_info *info, const char *name, const char *shown_name,
                         function_info *function, GError **error);

/* The globals and file-level statics that are numbers and are in the image, as `variable`, with the
 * members of structures ("clock.hz"). With `takes_untyped`, one that has no debug information is
 * taken to be unsigned and as wide as its symbol. Of several with one name, the one that the
 * function sees keeps it. */
GArray *debug_info_globals_for(const debug_info *info, const char *function, bool takes_untyped);
#define debug_info_globals(info, takes_untyped) debug_info_globals_for(info, "", takes_untyped)

#endif
