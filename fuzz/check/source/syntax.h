/* Questions about libclang's syntax tree, and about where its parts are written. */
#ifndef SKEWLINE_CHECK_SOURCE_SYNTAX_H
#define SKEWLINE_CHECK_SOURCE_SYNTAX_H

#include "file.h"

/* syntax.c */

/* Arrays of CXCursor. The second has the expressions alone. */
GArray *syntax_children(CXCursor cursor);
GArray *syntax_operands(CXCursor cursor);
#define child_at(children, index) g_array_index(children, CXCursor, index)

/* The last expression below it, or a null cursor. */
CXCursor syntax_last_operand(CXCursor cursor);

/* Without brackets and implicit conversions around it. */
CXCursor syntax_bare(CXCursor cursor);

/* The canonical type, without a reference. */
CXType syntax_type(CXCursor cursor);
bool syntax_is_reference(CXType type);
bool syntax_is_array(CXType type);

/* Templates are neither: only what is made of them has types. */
bool syntax_is_function(CXCursor declaration);
bool syntax_is_scope(CXCursor declaration);

/* No bits for what is not a number, or is one that formulas cannot hold. */
value_type syntax_number_type(CXType type);

/* With its namespaces and classes. */
const char *syntax_qualified_name(CXCursor declaration);

/* Whether a declaration has an attribute with this word in its name, in any case. */
bool syntax_has_attribute(source_file *file, CXCursor declaration, const char *word);

/* What tells one declaration from another, as a key. clang_equalCursors() compares the same. */
static inline void *declaration_identity(CXCursor declaration) {
    return (void *)declaration.data[0];
}

/* spans.c */

/* The text that gives rise to it. For a part of a macro's body, that is the use of the macro. */
source_span span_written(source_file *file, CXCursor cursor);

/* The same, but always with the whole use of any macro that it starts or ends in. */
source_span span_with_macros(source_file *file, CXCursor cursor);

/* The first of those two that is a whole expression. */
source_span span_shown(source_file *file, CXCursor cursor);

/* Sets a conversion's file, line and column. */
void span_locate(source_file *file, CXSourceLocation location, source_conversion *conversion);

/* The name with which it starts, or NULL. */
const char *span_first_name(source_file *file, source_span span);

/* The token where it starts, in a macro's body if it comes from one. */
source_span span_first_token(source_file *file, CXCursor cursor);

/* Where the two operands of an operator can be edited, and all of it. Returns whether the operator
 * is in a macro's body. */
bool span_operator(source_file *file, CXCursor left, CXCursor right, const char *spelling,
                   source_span operands[2], source_span *whole);

/* Where one expression can be edited. `outer` is span_written() of the operation around it. */
source_span span_editable(source_file *file, CXCursor cursor, source_span outer);

/* The definition of the macro in whose use an expression starts; no span where there is none. */
source_span span_macro_of(source_file *file, CXCursor cursor);

/* The name of the macro in whose body a span lies, or `otherwise`. */
const char *span_macro_name(source_file *file, source_span span, const char *otherwise);

/* Whether it is a span, and closes each bracket that it opens. */
bool span_is_balanced(source_file *file, source_span span);

/* The type of a variable, where its declaration has that variable alone. */
source_span span_declared_type(source_file *file, CXCursor variable);

static inline bool span_equal(source_span left, source_span right) {
    return left.file == right.file && left.start == right.start && left.end == right.end;
}

#endif
