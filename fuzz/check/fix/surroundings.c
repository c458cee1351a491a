#include "surroundings.h"

#define MAX_FOLLOWED_CALLS 100

const char *main_path_of(source_file *file) {
    const char *name = interned(clang_getTranslationUnitSpelling(file->unit));
    const file_text *text = file_text_of(file, clang_getFile(file->unit, name));
    return text ? text->path : name;
}

char *text_as_read(source_file *file, const char *path) {
    const file_text *text = g_hash_table_lookup(file->texts, path);
    return text && text->bytes ? g_strndup(text->bytes, text->length) : NULL;
}

typedef struct search {
    source_file *file;
    source_span span, argument;
    CXCursor found;
    bool is_in_template, has_escaped;
    GArray *uses;
    unsigned calls;
} search;

static enum CXChildVisitResult find_function(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    search *job = data;
    if (!clang_isDeclaration(cursor.kind) ||
        !span_holds(span_with_macros(job->file, cursor), job->span)) {
        return CXChildVisit_Continue;
    }
    job->is_in_template |= cursor.kind == CXCursor_FunctionTemplate ||
                           cursor.kind == CXCursor_ClassTemplate ||
                           cursor.kind == CXCursor_ClassTemplatePartialSpecialization;
    if (!is_any_function(cursor)) {
        return CXChildVisit_Recurse;
    }
    job->found = cursor;
    return CXChildVisit_Break;
}

CXCursor function_around(source_file *file, source_span span, bool *is_in_template) {
    search job = {file, span, .found = clang_getNullCursor()};
    clang_visitChildren(clang_getTranslationUnitCursor(file->unit), find_function, &job);
    if (is_in_template) {
        *is_in_template = job.is_in_template;
    }
    return job.found;
}

static enum CXChildVisitResult find_uses(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    search *job = data;
    if (cursor.kind == CXCursor_VarDecl &&
        span_holds(span_with_macros(job->file, cursor), job->span)) {
        job->found = cursor;
    } else if (cursor.kind == CXCursor_DeclRefExpr &&
               declaration_identity(clang_getCursorReferenced(cursor)) ==
                   declaration_identity(job->found)) {
        const source_span use = span_written(job->file, cursor);
        g_array_append_val(job->uses, use);
    }
    return CXChildVisit_Recurse;
}

GArray *local_uses(source_file *file, const term *store, source_span *declaration) {
    g_autoptr(GArray) uses = g_array_new(false, false, sizeof(source_span));
    search job = {file, store->local_type, .found = clang_getNullCursor(), .uses = uses};
    clang_visitChildren(function_around(file, store->local_type, NULL), find_uses, &job);
    if (clang_Cursor_isNull(job.found)) {
        return NULL;
    }
    *declaration = span_with_macros(file, job.found);
    return g_steal_pointer(&uses);
}

static bool stores(CXCursor cursor) {
    const enum CXBinaryOperatorKind binary = clang_getCursorBinaryOperatorKind(cursor);
    const enum CXUnaryOperatorKind unary = clang_getCursorUnaryOperatorKind(cursor);
    return (binary >= CXBinaryOperator_Assign && binary != CXBinaryOperator_Comma) ||
           (unary >= CXUnaryOperator_PostInc && unary <= CXUnaryOperator_PreDec);
}

static enum CXChildVisitResult find_escape(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    search *job = data;
    if (cursor.kind == CXCursor_CallExpr || cursor.kind == CXCursor_UnaryExpr || stores(cursor) ||
        !clang_isExpression(cursor.kind)) {
        const source_span span = span_written(job->file, cursor);
        job->has_escaped |= span_holds(job->span, span) && span_holds(span, job->argument);
    }
    return CXChildVisit_Recurse;
}

bool argument_escapes(source_file *file, source_span use, source_span argument) {
    search job = {file, use, .argument = argument};
    clang_visitChildren(function_around(file, use, NULL), find_escape, &job);
    return job.has_escaped;
}

static enum CXChildVisitResult find_outer_store(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    search *job = data;
    if (stores(cursor)) {
        g_autoptr(GArray) operands = syntax_operands(cursor);
        const CXCursor target = syntax_bare(child_at(operands, 0)),
                       variable = clang_getCursorReferenced(target);
        job->has_escaped |= target.kind != CXCursor_DeclRefExpr ||
                            clang_Cursor_hasVarDeclGlobalStorage(variable) == 1 ||
                            syntax_is_reference(clang_getCursorType(variable));
    } else if (cursor.kind == CXCursor_CallExpr && ++job->calls > MAX_FOLLOWED_CALLS) {
        job->has_escaped = true;
    } else if (cursor.kind == CXCursor_CallExpr) {
        clang_visitChildren(clang_getCursorDefinition(cursor), find_outer_store, data);
    }
    return job->has_escaped ? CXChildVisit_Break : CXChildVisit_Recurse;
}

bool function_stores_outside(source_file *file, source_span span) {
    search job = {file, span, .calls = 0};
    clang_visitChildren(function_around(file, span, NULL), find_outer_store, &job);
    return job.has_escaped;
}

static enum CXChildVisitResult find_expression(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    search *job = data;
    if (!clang_isExpression(cursor.kind) ||
        !span_equal(span_written(job->file, cursor), job->span)) {
        return CXChildVisit_Recurse;
    }
    job->found = syntax_bare(cursor);
    return CXChildVisit_Break;
}

value_type type_written_at(source_file *file, source_span span) {
    search job = {file, span, .found = clang_getNullCursor()};
    clang_visitChildren(function_around(file, span, NULL), find_expression, &job);
    return syntax_number_type(syntax_type(job.found));
}

/* Counts things by their interned descriptions: up in one reading, and down in the other. */
typedef struct tally {
    source_file *file;
    const char *main_path, *edited_path;
    const GPtrArray *changed_locals;
    int step;
    GHashTable *counts;
    GHashTable *variables; /* Those that are read, by scope and name, to the name. */
} tally;

static const char *type_text(CXCursor cursor) {
    return interned(clang_getTypeSpelling(clang_getCanonicalType(clang_getCursorType(cursor))));
}

static const char *call_text(CXCursor call) {
    const char *name = interned(clang_getCursorSpelling(call));
    if (g_str_has_prefix(name, LIBRARY_MODEL_PREFIX)) {
        return NULL;
    }
    g_autoptr(GString) types = g_string_new(NULL);
    for (int index = 0; index < clang_Cursor_getNumArguments(call); index++) {
        g_string_append_printf(types, "%s%s", index ? ", " : "",
                               type_text(clang_Cursor_getArgument(call, (unsigned)index)));
    }
    return interned_format("the call %s(%s)", name, types->str);
}

static const char *effect_of(const tally *job, CXCursor cursor) {
    const char *name = interned(clang_getCursorSpelling(cursor));
    const CXType type = clang_getCanonicalType(clang_getCursorType(cursor));
    if (cursor.kind == CXCursor_CallExpr) {
        return call_text(cursor);
    }
    if (cursor.kind == CXCursor_VarDecl || is_any_function(cursor)) {
        return g_ptr_array_find((GPtrArray *)job->changed_locals, name, NULL)
                   ? NULL
                   : interned_format("%s, of type %s", name, type_text(cursor));
    }
    if (cursor.kind == CXCursor_UnaryExpr ||
        clang_getCursorUnaryOperatorKind(cursor) == CXUnaryOperator_AddrOf) {
        return interned_format("the size or address of a %s",
                               type_text(syntax_last_operand(cursor)));
    }
    if (stores(cursor)) {
        return g_intern_static_string("a store");
    }
    const bool is_access = clang_isExpression(cursor.kind) && cursor.kind != CXCursor_ParenExpr &&
                           (clang_isVolatileQualifiedType(type) || type.kind == CXType_Atomic);
    return is_access ? g_intern_static_string("a volatile read") : NULL;
}

static enum CXChildVisitResult count_effects(CXCursor cursor, CXCursor parent, void *data) {
    const tally *job = data;
    if (parent.kind == CXCursor_TranslationUnit) {
        const char *path =
            clang_isDeclaration(cursor.kind) ? span_with_macros(job->file, cursor).file : NULL;
        if (path != job->main_path && path != job->edited_path) {
            return CXChildVisit_Continue;
        }
    }
    void *effect = (void *)effect_of(job, cursor);
    if (effect) {
        const int count = GPOINTER_TO_INT(g_hash_table_lookup(job->counts, effect));
        g_hash_table_insert(job->counts, effect, GINT_TO_POINTER(count + job->step));
    }
    const CXCursor variable = clang_getCursorReferenced(cursor);
    if (cursor.kind == CXCursor_DeclRefExpr &&
        (variable.kind == CXCursor_VarDecl || variable.kind == CXCursor_ParmDecl) &&
        clang_getCursorLinkage(variable) != CXLinkage_External) {
        const char *name = interned(clang_getCursorSpelling(variable)),
                   *scope =
                       interned(clang_getCursorSpelling(clang_getCursorSemanticParent(variable)));
        void *key = (void *)interned_format("%s %s", scope, name);
        if (job->step < 0) {
            g_hash_table_remove(job->variables, key);
        } else if (!g_ptr_array_find((GPtrArray *)job->changed_locals, name, NULL)) {
            g_hash_table_insert(job->variables, key, (void *)name);
        }
    }
    return CXChildVisit_Recurse;
}

const char *surroundings_differ(source_file *before, source_file *after, const char *edited_path,
                                const GPtrArray *changed_locals, const char **unused) {
    g_autoptr(GHashTable) counts = g_hash_table_new(NULL, NULL),
                          variables = g_hash_table_new(NULL, NULL);
    tally job = {before, main_path_of(before), edited_path, changed_locals, 1, counts, variables};
    clang_visitChildren(clang_getTranslationUnitCursor(before->unit), count_effects, &job);
    job.file = after;
    job.step = -1;
    clang_visitChildren(clang_getTranslationUnitCursor(after->unit), count_effects, &job);

    GHashTableIter entries;
    void *key = NULL, *value = NULL;
    g_hash_table_iter_init(&entries, variables);
    *unused = g_hash_table_iter_next(&entries, NULL, &value) ? value : NULL;
    const char *first = NULL;
    g_hash_table_iter_init(&entries, counts);
    while (g_hash_table_iter_next(&entries, &key, &value)) {
        if (value && (!first || g_strcmp0(key, first) < 0)) {
            first = key;
        }
    }
    return first;
}
