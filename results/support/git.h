/* Runs git, which never outlives this process. */
#ifndef SKEWLINE_SUPPORT_GIT_H
#define SKEWLINE_SUPPORT_GIT_H

#include "error.h"

typedef struct git_context {
    const char *directory;
    char **environment; /* NULL inherits this process's. */
} git_context;

/* The arguments end with NULL. Returns the standard output without its last newline, or NULL with
 * git's own words in the error. */
char *git_run(const git_context *git, GError **error, const char *command,
              ...) G_GNUC_NULL_TERMINATED;

#endif
