/* Compile databases: compile_commands.json, as CMake, Bear and others write it. */
#ifndef SKEWLINE_SCAN_DATABASE_H
#define SKEWLINE_SCAN_DATABASE_H

#include "command.h"

/* Whether a path is meant as a database: a folder, or a JSON file. */
bool database_is_meant(const char *path);

/* The commands for C and C++ files. `path` is the database, or the folder that holds it. */
GPtrArray *database_read(const char *path, GError **error);

/* As if a database listed just this file, built for one of our targets. */
GPtrArray *database_of_file(const char *path, const char *target_name, GError **error);

/* The command for one file. A file that is not listed, such as a header, gets that of the source
 * file whose path is most like its own. compiler_clang_flags() turns it into clang's flags. */
compile_command *database_command_for(const char *path, const char *file, GError **error);

#endif
