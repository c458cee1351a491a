/* libclang gives the start of an expression inside a macro's body, but not its end, nor the place
 * of an operator. Those are found from the text. */
#include "syntax.h"

#include <string.h>

typedef void (*locator)(CXSourceLocation, CXFile *, unsigned *, unsigned *, unsigned *);

static source_span point(source_file *file, locator locate, CXSourceLocation location) {
    CXFile handle = NULL;
    unsigned offset = 0;
    locate(location, &handle, NULL, NULL, &offset);
    const file_text *text = file_text_of(file, handle);
    return text ? (source_span){text->path, offset, offset, false} : (source_span){0};
}

static source_span joined(source_span first, source_span last) {
    if (!first.file || first.file != last.file || first.start > last.end) {
        return (source_span){0};
    }
    return (source_span){first.file, first.start, last.end, first.is_in_macro};
}

static size_t bytes_after(source_file *file, source_span span) {
    return ((const file_text *)g_hash_table_lookup(file->texts, span.file))->length - span.end;
}

/* Extends it over the name or number that follows, or else over one byte. */
static source_span with_token(source_file *file, source_span span) {
    const char *at = file_bytes(file, span);
    if (!at || bytes_after(file, span) == 0) {
        return (source_span){0};
    }
    at += span.end - span.start;
    const bool is_number = g_ascii_isdigit(*at) || *at == '.';
    size_t length = 0;
    for (const size_t left = bytes_after(file, span); length < left; length++) {
        const char byte = at[length];
        const bool is_sign = length > 0 && (byte == '+' || byte == '-');
        const bool is_in_number =
            byte == '.' || byte == '\'' || (is_sign && strchr("eEpP", at[length - 1]));
        if (!is_name_byte(byte) && !(is_number && is_in_number)) {
            break;
        }
    }
    span.end += (unsigned)MAX(length, 1);
    return span;
}

/* Extends it over the brackets that follow, if any do. */
static source_span with_brackets(source_file *file, source_span span) {
    const char *at = file_bytes(file, span);
    int depth = 0;
    for (size_t used = 0; at && used < bytes_after(file, span); used++) {
        const char byte = at[span.end - span.start + used];
        depth += (byte == '(') - (byte == ')');
        if (byte == ')' && depth == 0) {
            span.end += (unsigned)used + 1;
            break;
        }
        if (depth <= 0 && !g_ascii_isspace(byte)) {
            break;
        }
    }
    return span;
}

bool span_is_balanced(source_file *file, source_span span) {
    const char *text = file_bytes(file, span);
    int depth = 0;
    for (unsigned index = 0; text && depth >= 0 && index < span.end - span.start; index++) {
        depth += (text[index] == '(') - (text[index] == ')');
    }
    return text && depth == 0;
}

source_span span_written(source_file *file, CXCursor cursor) {
    const CXSourceRange range = clang_getCursorExtent(cursor);
    source_span last = point(file, clang_getFileLocation, clang_getRangeEnd(range));
    /* Inside an argument, what ends in a macro is given as ending where that macro's name starts.
     */
    if (!span_equal(last, point(file, clang_getSpellingLocation, clang_getRangeEnd(range)))) {
        last = with_brackets(file, with_token(file, last));
    }
    return joined(point(file, clang_getFileLocation, clang_getRangeStart(range)), last);
}

static source_span macro_use(source_file *file, CXSourceLocation location) {
    return with_brackets(file, with_token(file, point(file, clang_getExpansionLocation, location)));
}

source_span span_with_macros(source_file *file, CXCursor cursor) {
    const CXSourceRange range = clang_getCursorExtent(cursor);
    const CXSourceLocation end = clang_getRangeEnd(range);
    source_span last = point(file, clang_getExpansionLocation, end);
    if (!span_equal(last, point(file, clang_getSpellingLocation, end))) {
        last = macro_use(file, end);
    }
    return joined(point(file, clang_getExpansionLocation, clang_getRangeStart(range)), last);
}

source_span span_shown(source_file *file, CXCursor cursor) {
    const source_span written = span_written(file, cursor);
    return written.start < written.end && span_is_balanced(file, written)
               ? written
               : span_with_macros(file, cursor);
}

void span_locate(source_file *file, CXSourceLocation location, source_conversion *conversion) {
    CXFile handle = NULL;
    clang_getFileLocation(location, &handle, &conversion->line, &conversion->column, NULL);
    const file_text *text = file_text_of(file, handle);
    conversion->file = text ? text->path : NULL;
}

const char *span_first_name(source_file *file, source_span span) {
    span.end = span.start;
    return file_line_of_text(file, with_token(file, span));
}

source_span span_first_token(source_file *file, CXCursor cursor) {
    const CXSourceLocation start = clang_getRangeStart(clang_getCursorExtent(cursor));
    source_span span = point(file, clang_getSpellingLocation, start);
    span.is_in_macro = !span_equal(span, point(file, clang_getFileLocation, start));
    return with_token(file, span);
}

static bool has_between(source_file *file, source_span left, source_span right, const char *text) {
    const source_span gap = {left.file, left.end, right.start, false};
    return left.file == right.file && left.end <= right.start &&
           g_strcmp0(file_line_of_text(file, gap), text) == 0;
}

/* An expression in a macro's body, or no span where it does not lie in one piece there. */
static source_span in_body(source_file *file, CXCursor cursor) {
    source_span first = span_first_token(file, cursor);
    g_autoptr(GArray) operands = syntax_operands(cursor);
    if (!first.is_in_macro) {
        return (source_span){0};
    }
    if (cursor.kind == CXCursor_ParenExpr) {
        first.end = first.start;
        return with_brackets(file, first);
    }
    if (operands->len == 0) {
        return first;
    }
    const source_span last = in_body(file, child_at(operands, operands->len - 1));
    if (cursor.kind == CXCursor_UnexposedExpr && operands->len == 1) {
        return last;
    }
    if (cursor.kind == CXCursor_BinaryOperator) {
        const char *spelling = interned(
            clang_getBinaryOperatorKindSpelling(clang_getCursorBinaryOperatorKind(cursor)));
        const source_span left = in_body(file, child_at(operands, 0));
        return has_between(file, left, last, spelling) ? joined(left, last) : (source_span){0};
    }
    return (source_span){0};
}

/* A macro's argument is preferred to its parameter, since an edit there reaches one use alone. */
static source_span macro_operand(source_file *file, CXCursor operand) {
    const CXCursor bare = syntax_bare(operand);
    const source_span argument = span_written(file, bare);
    if (!span_first_token(file, bare).is_in_macro && span_is_balanced(file, argument)) {
        return argument;
    }
    return in_body(file, operand);
}

bool span_operator(source_file *file, CXCursor left, CXCursor right, const char *spelling,
                   source_span operands[2], source_span *whole) {
    static source_span (*const ways[])(source_file *, CXCursor) = {span_written, span_with_macros};
    for (size_t way = 0; way < 4; way++) {
        operands[0] = ways[way % 2](file, left);
        operands[1] = ways[way / 2](file, right);
        if (has_between(file, operands[0], operands[1], spelling) &&
            span_is_balanced(file, operands[0]) && span_is_balanced(file, operands[1])) {
            *whole = joined(operands[0], operands[1]);
            return false;
        }
    }
    const source_span first = in_body(file, left), second = in_body(file, right);
    *whole = has_between(file, first, second, spelling) ? joined(first, second) : (source_span){0};
    operands[0] = macro_operand(file, left);
    operands[1] = macro_operand(file, right);
    return true;
}

source_span span_editable(source_file *file, CXCursor cursor, source_span outer) {
    const source_span written = span_written(file, cursor);
    const bool is_whole = !span_equal(written, outer) && span_is_balanced(file, written);
    return is_whole ? written : macro_operand(file, cursor);
}

source_span span_macro_of(source_file *file, CXCursor cursor) {
    const CXSourceLocation start = clang_getRangeStart(clang_getCursorExtent(cursor));
    static const locator ways[] = {clang_getFileLocation, clang_getExpansionLocation};
    for (unsigned way = 0; way < G_N_ELEMENTS(ways); way++) {
        const char *name = file_line_of_text(file, with_token(file, point(file, ways[way], start)));
        const source_span *macro = name ? file_macro(file, name) : NULL;
        const source_span head =
            macro ? with_token(file, (source_span){macro->file, macro->start, macro->start, true})
                  : (source_span){0};
        /* An argument may be a constant's name, which is not the macro that does the arithmetic. */
        if (head.file && (way == 1 || (head.end < macro->end &&
                                       file_bytes(file, head)[head.end - head.start] == '('))) {
            return (source_span){macro->file, macro->start, macro->end, true};
        }
    }
    return (source_span){0};
}

const char *span_macro_name(source_file *file, source_span span, const char *otherwise) {
    const char *at = span.is_in_macro ? file_bytes(file, span) : NULL;
    const char *const begin = at ? at - span.start : NULL;
    while (at && at > begin &&
           !(at[0] == '#' && !is_name_byte(at[-1]) && at[-1] != '#' && at[1] != '#')) {
        at--;
    }
    const char *word = at ? memmem(at, (size_t)(begin + span.start - at), "define", 6) : NULL;
    if (!word) {
        return otherwise;
    }
    for (word += 6; g_ascii_isspace(*word); word++) {
    }
    const unsigned start = (unsigned)(word - begin);
    return file_line_of_text(file, with_token(file, (source_span){span.file, start, start, true}));
}

source_span span_declared_type(source_file *file, CXCursor variable) {
    const CXSourceLocation name = clang_getCursorLocation(variable);
    const source_span start = point(file, clang_getExpansionLocation, name),
                      whole = span_with_macros(file, variable);
    source_span type = joined((source_span){whole.file, whole.start, whole.start, false}, start);
    const char *text = file_bytes(file, type);
    if (!text || !span_equal(start, point(file, clang_getSpellingLocation, name))) {
        return (source_span){0};
    }
    while (type.end > type.start && g_ascii_isspace(text[type.end - type.start - 1])) {
        type.end--;
    }
    const char *rest = text + (whole.end - whole.start);
    for (size_t left = bytes_after(file, whole); left > 1 && g_ascii_isspace(*rest); left--) {
        rest++;
    }
    const bool is_alone = !memchr(text, ',', type.end - type.start) && *rest == ';';
    return is_alone && type.end > type.start ? type : (source_span){0};
}
