/* A parsed file: its text, its macros, and the memory of all that is read from it. */
#ifndef SKEWLINE_CHECK_SOURCE_FILE_H
#define SKEWLINE_CHECK_SOURCE_FILE_H

#include "source.h"

#include <clang-c/Index.h>

struct source_file {
    CXIndex index;
    CXTranslationUnit unit;
    const char *directory; /* Relative paths start here. */
    uint8_t int_bits;
    bool has_unread_assembly; /* Clang left out a statement that it did not accept. */
    GPtrArray *blocks;        /* Freed with the file. */
    GHashTable *texts;        /* CXFile to file_text. */
    GHashTable *macros;       /* Name to its definition; NULL until it is needed. */
    GHashTable *surveys;      /* See survey.h. */
};

typedef struct file_text {
    const char *path; /* Absolute and interned. */
    const char *bytes;
    size_t length;
} file_text;

/* Zeroed memory that lasts as long as the file. */
void *file_allocate(source_file *file, size_t bytes);
#define file_new(file, type) ((type *)file_allocate(file, sizeof(type)))

/* NULL for text that is in no file, such as a -D option. */
const file_text *file_text_of(source_file *file, CXFile handle);

/* The span's first byte, which is not followed by a NUL; NULL for no span. */
const char *file_bytes(source_file *file, source_span span);

/* The span's text without comments, on one line; NULL for no span. Interned, as are the next. */
const char *file_line_of_text(source_file *file, source_span span);
const char *interned(CXString string);
const char *interned_format(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* From the macro's name to the end of its body; NULL where there is no such macro. */
const source_span *file_macro(source_file *file, const char *name);

/* Adds the identifiers of a span to a list of interned names, and those of the macros among them.
 */
void file_add_names(source_file *file, source_span span, GPtrArray *names);

static inline bool is_name_byte(char byte) {
    return g_ascii_isalnum(byte) || byte == '_';
}

#endif
