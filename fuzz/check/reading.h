/* What the source says on each target, where types have that target's widths. */
#ifndef SKEWLINE_CHECK_READING_H
#define SKEWLINE_CHECK_READING_H

#include "code.h"
#include "fuzz/check/source/source.h"
#include "targets.h"

/* The function that is appended to the file to read a macro or a template through it. */
#define READING_WRAPPER "skewline_read"
/* The name in `lifted`. */
#define READING_LIFTED "skewline_lifted"

typedef struct reading {
    GPtrArray *flags; /* Words, for clang. */
    char *text;       /* The file with the wrapper; NULL where there is none. */
    bool is_foreign;  /* It was read for the compile database's chip, not for this target. */
    bool poses_as_gcc;
    bool may_differ; /* It could be read only as clang reads it, and has an #if on the compiler. */
    source_file *file;
    const source_conversion *conversion;
    GError *failure; /* Where there is no conversion. */
    char *lifted;    /* Its arithmetic as a C function; NULL where it could not be followed. */
} reading;

/* `function` is what code_inspect() found, or NULL. */
void reading_take(const code *user, const function_info *function, site_position site,
                  const target_list *targets, unsigned target_index, reading *taken);
void reading_clear(reading *taken);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(reading, reading_clear)

/* NULL where the conversion has no input of that name. */
const source_input *reading_input(const reading *taken, const char *name);

/* A function's parameters are among its inputs even where its result does not depend on them. */
bool reading_uses(const reading *taken, const source_input *input);

/* Only opens the file, for the first target for which it can be read. */
void reading_open_somewhere(const code *user, const target_list *targets, reading *taken);

typedef struct located_site {
    site_position position;
    const source_conversion *site;
} located_site;

/* The file's conversions (located_site) in a function, or else on a line. */
GArray *reading_sites(const reading *taken, const code *user, site_position where);

#endif
