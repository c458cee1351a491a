#include "file.h"

#include "library_model.h"
#include "results/support/words.h"
#include "syntax.h"

#include <llvm/Config/llvm-config.h>
#include <string.h>

#define MAX_NAMES 200

void *file_allocate(source_file *file, size_t bytes) {
    void *block = g_malloc0(bytes);
    g_ptr_array_add(file->blocks, block);
    return block;
}

const char *interned(CXString string) {
    const char *bytes = clang_getCString(string), *text = g_intern_string(bytes ? bytes : "");
    clang_disposeString(string);
    return text;
}

const char *interned_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return g_intern_string(text);
}

const file_text *file_text_of(source_file *file, CXFile handle) {
    file_text *text = handle ? g_hash_table_lookup(file->texts, handle) : NULL;
    if (handle && !text) {
        text = file_new(file, file_text);
        const char *real = interned(clang_File_tryGetRealPathName(handle));
        g_autofree char *path = g_canonicalize_filename(
            *real ? real : interned(clang_getFileName(handle)), file->directory);
        text->path = g_intern_string(path);
        text->bytes = clang_getFileContents(file->unit, handle, &text->length);
        g_hash_table_insert(file->texts, handle, text);
        g_hash_table_insert(file->texts, (void *)text->path, text);
    }
    return text && text->bytes && strcmp(text->path, LIBRARY_MODEL_PATH) != 0 ? text : NULL;
}

const char *file_bytes(source_file *file, source_span span) {
    const file_text *text = span.file ? g_hash_table_lookup(file->texts, span.file) : NULL;
    return text && span.start <= span.end && span.end <= text->length ? text->bytes + span.start
                                                                      : NULL;
}

/* The bytes of the space, comment or line continuation at `at`, or 0. */
static size_t gap_bytes(const char *at, const char *end) {
    const size_t left = (size_t)(end - at);
    if (left >= 2 && at[0] == '/' && (at[1] == '*' || at[1] == '/')) {
        const char *closer = at[1] == '*' ? "*/" : "\n";
        const char *close = memmem(at + 2, left - 2, closer, strlen(closer));
        return close ? (size_t)(close - at) + strlen(closer) : left;
    }
    return g_ascii_isspace(*at) || (*at == '\\' && left >= 2 && (at[1] == '\n' || at[1] == '\r'));
}

const char *file_line_of_text(source_file *file, source_span span) {
    const char *at = file_bytes(file, span);
    if (!at) {
        return NULL;
    }
    g_autoptr(GString) line = g_string_new(NULL);
    for (const char *end = at + (span.end - span.start); at < end;) {
        const size_t gap = gap_bytes(at, end);
        if (gap == 0) {
            g_string_append_c(line, *at++);
        } else if (line->len > 0 && line->str[line->len - 1] != ' ') {
            g_string_append_c(line, ' ');
        }
        at += gap;
    }
    g_autofree char *valid = g_utf8_make_valid(g_strchomp(line->str), -1);
    return g_intern_string(valid);
}

/* A chip's header has tens of thousands, so the span of each is found only when it is asked for. */
typedef struct macro_entry {
    CXCursor definition;
    source_span span;
} macro_entry;

static enum CXChildVisitResult add_macro(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    source_file *file = data;
    if (cursor.kind == CXCursor_MacroDefinition) {
        const macro_entry entry = {.definition = cursor};
        const CXString name = clang_getCursorSpelling(cursor);
        g_hash_table_insert(file->macros, g_strdup(clang_getCString(name)),
                            g_memdup2(&entry, sizeof entry));
        clang_disposeString(name);
    }
    return CXChildVisit_Continue;
}

const source_span *file_macro(source_file *file, const char *name) {
    if (!file->macros) {
        file->macros = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
        clang_visitChildren(clang_getTranslationUnitCursor(file->unit), add_macro, file);
    }
    macro_entry *entry = g_hash_table_lookup(file->macros, name);
    if (entry && !entry->span.file) {
        entry->span = span_written(file, entry->definition);
    }
    return entry ? &entry->span : NULL;
}

void file_add_names(source_file *file, source_span span, GPtrArray *names) {
    const char *text = file_line_of_text(file, span);
    for (const char *at = text; at && *at && names->len < MAX_NAMES;) {
        const char *start = at;
        while (is_name_byte(*at)) {
            at++;
        }
        if (at == start) {
            at++;
        } else if (!g_ascii_isdigit(*start)) {
            const char *name = interned_format("%.*s", (int)(at - start), start);
            if (!g_ptr_array_find(names, name, NULL)) {
                g_ptr_array_add(names, (void *)name);
                const source_span *macro = file_macro(file, name);
                file_add_names(file, macro ? *macro : (source_span){0}, names);
            }
        }
    }
}

/* Errors that GCC for the chip would not give, and that leave the arithmetic whole. libclang has
 * no code for an error but its category and its words. */
static bool is_harmless(source_file *file, CXDiagnostic diagnostic, bool is_edited) {
    const char *words = interned(clang_getDiagnosticSpelling(diagnostic));
    const bool is_assembly =
        strstr(interned(clang_getDiagnosticCategoryText(diagnostic)), "Assembly") ||
        strstr(words, " asm") || strstr(words, "register name");
    const bool is_placement = strstr(words, "section") || strstr(words, "interrupt") ||
                              strstr(words, "naked") || strstr(words, "alias") ||
                              strstr(words, "requested alignment") ||
                              (strstr(words, "attribute") && !strstr(words, "mode"));
    /* Structures may be laid out otherwise than on the chip; but an edit must break no assertion.
     */
    const bool is_assertion = !is_edited && g_str_has_prefix(words, "static assertion");
    file->has_unread_assembly |= is_assembly;
    return clang_getDiagnosticSeverity(diagnostic) < CXDiagnostic_Fatal &&
           (is_assembly || is_assertion ||
            (is_placement && !strstr(words, "identifier") && !strstr(words, "type name")));
}

/* A syntax tree with another error in it may lack any part of the code, so none is read. */
static bool has_no_error(source_file *file, bool is_edited, GError **error) {
    const char *message = NULL;
    for (unsigned index = 0; !message && index < clang_getNumDiagnostics(file->unit); index++) {
        CXDiagnostic diagnostic = clang_getDiagnostic(file->unit, index);
        if (clang_getDiagnosticSeverity(diagnostic) >= CXDiagnostic_Error &&
            !is_harmless(file, diagnostic, is_edited)) {
            message = interned(clang_formatDiagnostic(
                diagnostic, CXDiagnostic_DisplaySourceLocation | CXDiagnostic_DisplayColumn));
        }
        clang_disposeDiagnostic(diagnostic);
    }
    return !message || fail_with(error, ERROR_TOOL_FAILED, "%s", message);
}

static const char *working_directory(const char *const *flags) {
    static const char option[] = "-working-directory";
    g_autofree char *current = g_get_current_dir();
    const char *directory = current;
    for (; flags && *flags; flags++) {
        if (g_str_has_prefix(*flags, option)) {
            const char *rest = *flags + strlen(option);
            directory = *rest ? rest + (*rest == '=') : flags[1];
        }
    }
    return g_intern_string(directory);
}

source_file *source_open(const char *path, const char *text, const char *const *flags,
                         GError **error) {
    g_autoptr(source_file) file = g_new0(source_file, 1);
    file->blocks = g_ptr_array_new_with_free_func(g_free);
    file->texts = g_hash_table_new(NULL, NULL);
    file->directory = working_directory(flags);
    file->index = clang_createIndex(0, 0);

    g_autoptr(GPtrArray) words = words_new();
    words_add(words, "-resource-dir",
              SKEWLINE_LLVM_DIR "/lib/clang/" G_STRINGIFY(LLVM_VERSION_MAJOR));
    words_extend(words, flags);
    /* Clang has made errors of these, and the GCC of many an SDK has not. */
    words_add(words, "-w", "-ferror-limit=0", "-Wno-error=implicit-function-declaration",
              "-Wno-error=implicit-int", "-Wno-error=int-conversion",
              "-Wno-error=incompatible-function-pointer-types", "-Wno-error=return-mismatch",
              "-Wno-error=return-type", "-Wno-c++11-narrowing", "-Wno-register",
              "-Wno-reserved-user-defined-literal");
    struct CXUnsavedFile unsaved = {path, text, text ? strlen(text) : 0};
    const enum CXErrorCode status = clang_parseTranslationUnit2(
        file->index, path, words_argv(words), (int)words->len - 1, &unsaved, text != NULL,
        CXTranslationUnit_DetailedPreprocessingRecord, &file->unit);
    if (status != CXError_Success || !library_model_apply(file->unit, text ? &unsaved : NULL)) {
        return null_with(error, ERROR_TOOL_FAILED, "%s: libclang %s", path,
                         status == CXError_Crashed ? "crashed on it"
                                                   : "cannot read it with these flags");
    }
    if (!has_no_error(file, text || g_strv_contains(words_argv(words), "-remap-file"), error)) {
        return NULL;
    }
    CXTargetInfo chip = clang_getTranslationUnitTargetInfo(file->unit);
    file->int_bits = clang_TargetInfo_getPointerWidth(chip) == 16 ? 16 : 32;
    clang_TargetInfo_dispose(chip);
    return g_steal_pointer(&file);
}

void source_close(source_file *file) {
    g_clear_pointer(&file->macros, g_hash_table_unref);
    g_clear_pointer(&file->surveys, g_hash_table_unref);
    g_hash_table_unref(file->texts);
    g_ptr_array_unref(file->blocks);
    g_clear_pointer(&file->unit, clang_disposeTranslationUnit);
    clang_disposeIndex(file->index);
    g_free(file);
}

typedef struct include_list {
    source_file *file;
    GPtrArray *paths;
} include_list;

static void add_include(CXFile included, CXSourceLocation *stack, unsigned depth, void *data) {
    (void)stack;
    const include_list *list = data;
    const file_text *text = depth > 0 ? file_text_of(list->file, included) : NULL;
    if (text) {
        g_ptr_array_add(list->paths, (void *)text->path);
    }
}

GPtrArray *source_includes(source_file *file) {
    include_list list = {file, g_ptr_array_new()};
    clang_getInclusions(file->unit, add_include, &list);
    return list.paths;
}
