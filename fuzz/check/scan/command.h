/* One compiler's command line, sorted into what matters for reading its source file. */
#ifndef SKEWLINE_SCAN_COMMAND_H
#define SKEWLINE_SCAN_COMMAND_H

#include "results/support/error.h"

/* The arrays are words (results/support/words.h), and their paths are absolute. */
typedef struct compile_command {
    char *file;
    char *compiler; /* Without launchers such as ccache. */
    bool is_cxx;
    bool is_source;          /* C or C++, and not assembly or another language. */
    GPtrArray *preprocessor; /* -I, -D, -include, -std and the like, which any compiler takes. */
    GPtrArray *dialect;      /* The -f and -O flags that change what clang reads. */
    GPtrArray *machine;      /* The flags that choose the chip and the C library. */
    char *unreadable;        /* Why the command could not be understood, or NULL. */
} compile_command;

/* `words` ends with NULL. Relative paths, and response files, start at `directory`. */
compile_command *command_from_words(const char *directory, const char *file,
                                    const char *const *words);
/* The same for a line with a shell's quotes. */
compile_command *command_from_line(const char *directory, const char *file, const char *line);

void command_free(compile_command *command);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(compile_command, command_free)

/* The same for two commands that read one file alike. */
char *command_checksum(const compile_command *command);

/* What follows the prefix in the last machine flag that has it, or NULL. */
const char *command_machine_value(const compile_command *command, const char *prefix);

#endif
