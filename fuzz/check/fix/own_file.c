/* Cuts a mended file down to one function and what that needs. Directives and types all stay. */
#include "proof.h"
#include "surroundings.h"

#include "cross/toolchain/paths.h"

#include <string.h>
#include <sys/stat.h>

typedef struct cutter {
    source_file *file;
    const char *path, *text;
    void *target;       /* The mended function, by identity_of(). */
    bool is_wrapper;    /* It only calls the macro or the template that was mended. */
    const char *macro;  /* Its name, if that is a macro. */
    GHashTable *needed; /* By identity_of(). */
    GArray *edits;
    unsigned group_start;        /* Of the last variable, since one declaration may have several. */
    const char *changing_static; /* The name of one that the function needs, or NULL. */
} cutter;

/* An instance of a template counts as the template. */
static void *identity_of(CXCursor declaration) {
    const CXCursor pattern = clang_getSpecializedCursorTemplate(declaration);
    return declaration_identity(
        clang_getCanonicalCursor(clang_Cursor_isNull(pattern) ? declaration : pattern));
}

static enum CXChildVisitResult add_needs(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    const cutter *job = data;
    g_autoptr(GArray) named = g_array_new(false, false, sizeof(CXCursor));
    const CXCursor referenced = clang_getCursorReferenced(cursor);
    g_array_append_val(named, referenced);
    for (unsigned index = 0; index < clang_getNumOverloadedDecls(referenced); index++) {
        const CXCursor overload = clang_getOverloadedDecl(referenced, index);
        g_array_append_val(named, overload);
    }
    for (unsigned index = 0; index < named->len; index++) {
        const CXCursor declaration = child_at(named, index);
        if (clang_isDeclaration(declaration.kind) && declaration.kind != CXCursor_Namespace &&
            g_hash_table_add(job->needed, identity_of(declaration))) {
            clang_visitChildren(clang_getCursorDefinition(declaration), add_needs, data);
        }
    }
    return CXChildVisit_Recurse;
}

static bool is_scope(CXCursor cursor) {
    return cursor.kind == CXCursor_Namespace || cursor.kind == CXCursor_LinkageSpec;
}

static bool may_go(CXCursor cursor) {
    return is_any_function(cursor) || cursor.kind == CXCursor_VarDecl;
}

/* What stays may name a function or a constant too, as a class or an assertion does. */
static enum CXChildVisitResult add_needs_of_rest(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    const cutter *job = data;
    if (!clang_isDeclaration(cursor.kind) ||
        span_with_macros(job->file, cursor).file != job->path) {
        return CXChildVisit_Continue;
    }
    if (!is_scope(cursor) && !may_go(cursor)) {
        clang_visitChildren(cursor, add_needs, data);
    }
    return is_scope(cursor) ? CXChildVisit_Recurse : CXChildVisit_Continue;
}

/* With the comment above it, and the rest of its last line. */
static void cut_out(const cutter *job, source_span span) {
    const char *text = job->text;
    unsigned start = span.start, end = span.end + (unsigned)strspn(text + span.end, " \t;");
    const unsigned floor =
        job->edits->len ? g_array_index(job->edits, text_edit, job->edits->len - 1).end : 0;
    for (unsigned line = start; line > floor && text[line - 1] == '\n';) {
        for (line--; line > floor && text[line - 1] != '\n'; line--) {
        }
        const char *first = text + line + strspn(text + line, " \t");
        if (g_str_has_prefix(first, "//") || g_str_has_prefix(first, "/*")) {
            const char *close = first[1] == '*' ? strstr(first, "*/") + 2 : strchr(first, '\n');
            start = close + strspn(close, " \t\r\n") == text + start ? line : start;
        }
    }
    end += (unsigned)strspn(text + end, "\r\n");
    edits_replace(job->edits, MAX(start, floor), end, g_strdup(""));
}

static unsigned name_offset(CXCursor declaration) {
    unsigned offset = 0;
    clang_getExpansionLocation(clang_getCursorLocation(declaration), NULL, NULL, NULL, &offset);
    return offset;
}

/* The text before its name, without the words that keep it inside one file. */
static char *head_for_linking(const cutter *job, CXCursor declaration, source_span span) {
    g_autofree char *head =
        g_strndup(job->text + span.start, name_offset(declaration) - span.start);
    g_autoptr(GRegex) words = g_regex_new("\\b(static|extern|inline)\\s+(?!\")", 0, 0, NULL);
    return g_regex_replace_literal(words, head, -1, 0, "", 0, NULL);
}

/* Skips each plain read, so that any use that it meets may write. */
static enum CXChildVisitResult find_write(CXCursor cursor, CXCursor parent, void *variable) {
    (void)parent;
    CXCursor read = syntax_bare(cursor);
    while (read.kind == CXCursor_MemberRefExpr) {
        read = syntax_bare(syntax_last_operand(read));
    }
    if (cursor.kind == CXCursor_UnexposedExpr && read.kind == CXCursor_DeclRefExpr &&
        syntax_number_type(syntax_type(cursor)).bits != 0) {
        return CXChildVisit_Continue;
    }
    const bool is_use = cursor.kind == CXCursor_DeclRefExpr &&
                        identity_of(clang_getCursorReferenced(cursor)) == variable;
    return is_use ? CXChildVisit_Break : CXChildVisit_Recurse;
}

/* A copy of a variable would not follow the original, so it is only declared. A static one cannot
 * be, and is copied if nothing changes it. */
static void cut_variable(cutter *job, CXCursor variable, source_span span) {
    const CXType type = clang_getCanonicalType(clang_getCursorType(variable));
    const unsigned name = name_offset(variable);
    const bool is_first = span.start != job->group_start;
    job->group_start = span.start;
    const bool is_alone = is_first && job->text[span.end] == ';' &&
                          !memchr(job->text + span.start, '{', name - span.start);
    if (is_alone && !g_hash_table_contains(job->needed, identity_of(variable))) {
        cut_out(job, span);
        return;
    }
    const bool is_static = clang_getCursorLinkage(variable) != CXLinkage_External;
    if (is_static && !clang_isConstQualifiedType(type) &&
        g_hash_table_contains(job->needed, identity_of(variable)) &&
        clang_visitChildren(clang_getTranslationUnitCursor(job->file->unit), find_write,
                            identity_of(variable))) {
        job->changing_static = interned(clang_getCursorSpelling(variable));
    }
    if (is_static || clang_isConstQualifiedType(type) || name == span.start ||
        clang_getCursorSemanticParent(variable).kind == CXCursor_StructDecl ||
        clang_getCursorSemanticParent(variable).kind == CXCursor_ClassDecl) {
        return;
    }
    if (is_first) {
        g_autofree char *head = head_for_linking(job, variable, span);
        edits_replace(job->edits, span.start, name, g_strconcat("extern ", head, NULL));
    }
    unsigned end = name + (unsigned)strcspn(job->text + name, "={");
    if (end < span.end) {
        while (g_ascii_isspace(job->text[end - 1])) {
            end--;
        }
        edits_replace(job->edits, end, span.end, g_strdup(""));
    }
}

static void cut_function(const cutter *job, CXCursor function, source_span span) {
    const unsigned name = name_offset(function);
    const bool is_target = identity_of(function) == job->target,
               is_definition = clang_isCursorDefinition(function);
    if (!g_hash_table_contains(job->needed, identity_of(function)) ||
        (is_target && (!is_definition || (job->is_wrapper && !job->macro)))) {
        cut_out(job, span);
    } else if (is_target && function.kind == CXCursor_FunctionDecl) {
        edits_replace(job->edits, span.start, name, head_for_linking(job, function, span));
        if (job->macro) { /* In brackets, the name is not the macro's. */
            const unsigned length = (unsigned)strlen(interned(clang_getCursorSpelling(function)));
            edits_replace(job->edits, name, name + length, g_strdup_printf("(%s)", job->macro));
        }
    }
}

static enum CXChildVisitResult cut(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    cutter *job = data;
    const source_span span =
        clang_isDeclaration(cursor.kind) ? span_with_macros(job->file, cursor) : (source_span){0};
    if (span.file != job->path) {
        return CXChildVisit_Continue;
    }
    if (cursor.kind == CXCursor_VarDecl) {
        cut_variable(job, cursor, span);
    } else if (is_any_function(cursor)) {
        cut_function(job, cursor, span);
    }
    return is_scope(cursor) ? CXChildVisit_Recurse : CXChildVisit_Continue;
}

typedef struct lookup {
    const char *name;
    CXCursor found;
} lookup;

static enum CXChildVisitResult find_definition(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    lookup *job = data;
    if (!is_any_function(cursor)) {
        return clang_isDeclaration(cursor.kind) ? CXChildVisit_Recurse : CXChildVisit_Continue;
    }
    if (clang_isCursorDefinition(cursor) && g_str_equal(syntax_qualified_name(cursor), job->name)) {
        job->found = cursor;
    }
    return CXChildVisit_Continue;
}

/* Where the edit and the function lie in different files, the edited one is all that changes. */
static char *cut_down(const fix_request *request, const fix *chosen, source_file *file,
                      GError **error) {
    lookup wanted = {request->views->conversion->function, .found = clang_getNullCursor()};
    const CXCursor unit = clang_getTranslationUnitCursor(file->unit);
    if (wanted.name) {
        clang_visitChildren(unit, find_definition, &wanted);
    }
    if (clang_Cursor_isNull(wanted.found) ||
        span_with_macros(file, wanted.found).file != chosen->path) {
        return g_strdup(chosen->text);
    }
    g_autoptr(GHashTable) needed = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) edits = edits_new();
    const bool is_macro = request->wrapped && file_macro(file, request->wrapped);
    cutter job = {file,
                  chosen->path,
                  chosen->text,
                  identity_of(wanted.found),
                  request->wrapped != NULL,
                  is_macro ? request->wrapped : NULL,
                  needed,
                  edits,
                  .group_start = G_MAXUINT};
    g_hash_table_add(needed, job.target);
    clang_visitChildren(wanted.found, add_needs, &job);
    clang_visitChildren(unit, add_needs_of_rest, &job);
    clang_visitChildren(unit, cut, &job);
    if (job.changing_static) {
        return null_with(error, ERROR_INPUT,
                         "another file cannot reach the static variable %s; use --patch",
                         job.changing_static);
    }
    g_autofree char *text = edits_apply(edits, chosen->text, 0, (unsigned)strlen(chosen->text));
    g_autoptr(GRegex) left_by_wrapper = g_regex_new("(\\s*#include <\\w+\\.h>)+\\s*$", 0, 0, NULL);
    return g_regex_replace_literal(left_by_wrapper, text, -1, 0, "", 0, NULL);
}

char *fix_as_file(const fix_request *request, const fix *chosen, GError **error) {
    g_autofree char *core = paths_source("core");
    const char *const flags[] = {"-I", core, NULL};
    g_autoptr(source_file) file =
        open_edited(request, request->views, chosen->path, chosen->text, flags, error);
    g_autofree char *text = file ? cut_down(request, chosen, file, error) : NULL;
    if (text && chosen->path == main_path_of(file)) {
        g_autoptr(source_file) again =
            open_edited(request, request->views, chosen->path, text, flags, error);
        if (!again) {
            g_prefix_error(error, "the function cannot stand in a file of its own; use --patch: ");
            return NULL;
        }
    }
    return text ? g_strconcat(g_strchomp(text), "\n", NULL) : NULL;
}

static bool is_same_file(const char *path, const struct stat *known) {
    struct stat status;
    return stat(path, &status) == 0 && status.st_dev == known->st_dev &&
           status.st_ino == known->st_ino;
}

bool fix_may_write(const fix_request *request, const char *path, GError **error) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return true;
    }
    if (is_same_file(request->path, &status)) {
        return fail_with(error, ERROR_INPUT, "writing %s would overwrite the checked file", path);
    }
    for (const fix_view *view = request->views; view < request->views + request->view_count;
         view++) {
        g_autoptr(GPtrArray) includes = view->file ? source_includes(view->file) : NULL;
        for (unsigned index = 0; includes && index < includes->len; index++) {
            if (is_same_file(includes->pdata[index], &status)) {
                return fail_with(error, ERROR_INPUT,
                                 "writing %s would overwrite a header that %s includes", path,
                                 request->path);
            }
        }
    }
    return true;
}
