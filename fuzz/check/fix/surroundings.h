/* What an edit may disturb besides the value that it mends. */
#ifndef SKEWLINE_CHECK_FIX_SURROUNDINGS_H
#define SKEWLINE_CHECK_FIX_SURROUNDINGS_H

#include "fuzz/check/source/syntax.h"

/* The definition of the function that holds this text, or a null cursor. */
CXCursor function_around(source_file *file, source_span span, bool *is_in_template);

/* The source_span of each use of the local that this term stores into. *declaration is all of its
 * declaration. NULL where that is not found. */
GArray *local_uses(source_file *file, const term *store, source_span *declaration);

/* Whether the macro at `use` hands this argument to more than arithmetic, such as a call. */
bool argument_escapes(source_file *file, source_span use, source_span argument);

/* Whether the function around this text, or one that it calls, stores into more than its locals. */
bool function_stores_outside(source_file *file, source_span span);

/* The type of the expression that is written there, before any implicit conversion; or no bits. */
value_type type_written_at(source_file *file, source_span span);

/* Compares two readings of the main file and the edited one. Returns NULL where each call, store,
 * volatile access and variable is there as often as before and with the same types; or else what
 * differs. `changed_locals` are names. *unused is a variable that is no longer read, or NULL. */
const char *surroundings_differ(source_file *before, source_file *after, const char *edited_path,
                                const GPtrArray *changed_locals, const char **unused);

/* The absolute path of the file that was opened, and all of a file as it was read. */
const char *main_path_of(source_file *file);
char *text_as_read(source_file *file, const char *path);

static inline bool span_holds(source_span outer, source_span inner) {
    return outer.file && outer.file == inner.file && outer.start <= inner.start &&
           inner.end <= outer.end;
}

/* Unlike syntax_is_function(), it takes templates too. */
static inline bool is_any_function(CXCursor cursor) {
    return cursor.kind == CXCursor_FunctionDecl || cursor.kind == CXCursor_FunctionTemplate ||
           (cursor.kind >= CXCursor_Constructor && cursor.kind <= CXCursor_ConversionFunction) ||
           cursor.kind == CXCursor_CXXMethod;
}

/* The functions that stand for the library's macros while an edit is judged. */
#define LIBRARY_MODEL_PREFIX "skewline_model_"

#endif
