/* Mends a conversion by editing its text. An edit is offered only where it has been read again, and
 * shown to be right and to change no answer that was right, for every value of what it reads. */
#ifndef SKEWLINE_CHECK_FIX_H
#define SKEWLINE_CHECK_FIX_H

#include "fuzz/check/source/source.h"

/* The conversion under one set of type widths. */
typedef struct fix_view {
    const char *const *flags; /* As given to source_open(). */
    source_file *file;
    const source_conversion *conversion;
    /* What it was judged against, with the inputs named as in the conversion. NULL stands for its
     * own formula, over every input. */
    const signature *promise;
} fix_view;

typedef struct fix_request {
    const char *path, *text; /* As given to source_open(). */
    const char *function;    /* As given to source_function(); NULL for one of source_sites(). */
    const char *wrapped;     /* The macro or template for which `function` was appended, or NULL. */
    const fix_view *views;
    unsigned view_count;
    bool wants_every_form; /* To measure them. Otherwise the first that a patch can hold will do. */
} fix_request;

typedef struct fix {
    const char *form;     /* Such as "a cast". */
    char *expression;     /* What is new, on one line. */
    const char *path;     /* The file that it edits. Absolute and interned. */
    char *text;           /* All of that file as it was read, with the edits. */
    GArray *edits;        /* text_edit */
    bool needs_library;   /* The text includes skewline.h. */
    const char *no_patch; /* Why it suits only a file of its own, or NULL. */
} fix;

/* The fixes that were shown to hold in every view, the plainest first. Where there is none,
 * *reason says why. Reasons are interned, here and below. */
GPtrArray *fix_find(const fix_request *request, const char **reason);

/* A source file with the mended function and what it needs, but nothing else of its file. */
char *fix_as_file(const fix_request *request, const fix *chosen, GError **error);

/* Fails where writing to `path` would replace the checked file, or one that it includes. */
bool fix_may_write(const fix_request *request, const char *path, GError **error);

/* One unified diff, of any number of fixes. */
typedef struct fix_patch fix_patch;

fix_patch *fix_patch_new(void);
void fix_patch_free(fix_patch *patch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(fix_patch, fix_patch_free)

/* Returns NULL, or why it was left out, as where it overlaps another. Adding one twice is fine. */
const char *fix_patch_add(fix_patch *patch, const fix *chosen);

/* Its paths start at the Git root, or else at the working directory. Empty with no fixes. */
char *fix_patch_text(const fix_patch *patch);

/* For a function of which there is no source: a C file that computes the promise's formula. It must
 * be the user's own, and its inputs all that the function reads. `spellings` are the types in C of
 * the result and then of each input. NULL, with the reason, where that could change a right answer.
 */
char *fix_from_formula(const signature *promise, const char *name, unsigned parameter_count,
                       const char *const *spellings, const char **reason);

#endif
