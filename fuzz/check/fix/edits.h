/* Changes to one text, which never overlap. */
#ifndef SKEWLINE_CHECK_EDITS_H
#define SKEWLINE_CHECK_EDITS_H

#include <glib.h>
#include <stdbool.h>

/* The bytes from start up to end become `text`. */
typedef struct text_edit {
    unsigned start, end;
    char *text;
} text_edit;

/* An array of text_edit, in the order of the text. */
GArray *edits_new(void);

/* Takes the text. The edits inside those bytes go, so build it with edits_apply(). */
void edits_replace(GArray *edits, unsigned start, unsigned end, char *text);

/* Those bytes of the original, with the edits that lie inside them. */
char *edits_apply(const GArray *edits, const char *original, unsigned start, unsigned end);

#endif
