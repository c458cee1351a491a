/* One conversion to check, as the user typed it. NULL stands for an option that was not given. */
#ifndef SKEWLINE_CHECK_REQUEST_H
#define SKEWLINE_CHECK_REQUEST_H

#include "cross/toolchain/toolchain.h"

/* An expression inside a function. */
typedef struct site_position {
    unsigned line;    /* 0 where a function is meant. */
    unsigned column;  /* 0 for every site on the line. */
    unsigned ordinal; /* Among the sites that one macro puts there. */
} site_position;

typedef struct check_request {
    const char *file;
    const char *name; /* NULL for FILE:LINE. */
    site_position site;

    const char *formula, *rounding, *tolerance, *rate, *lasts, *step;
    const char *const *ranges;
    bool wraps, is_rising;

    const char *const *flags; /* -I, -D and -include. */
    const char *database;     /* -p */
    const GPtrArray *targets;
    bool targets_named;
    build_options build;
    double seconds; /* For the search. */

    const char *fix_path, *patch_path;
} check_request;

/* Takes FILE, FILE:LINE or FILE:LINE:COLUMN, and returns whether there was a line. */
bool request_set_place(check_request *request, const char *text);

/* -I for a folder, and -include for a file. A relative path starts at `directory`. */
void request_add_include(GPtrArray *flags, const char *path, const char *directory);

bool request_set_seconds(check_request *request, const char *text, GError **error);

/* The value of --step, or 0. */
bool request_step(const check_request *request, uint64_t *step, GError **error);

#endif
