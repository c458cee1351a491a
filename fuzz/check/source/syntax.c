#include "syntax.h"

#include <string.h>

static enum CXChildVisitResult add_child(CXCursor cursor, CXCursor parent, void *children) {
    (void)parent;
    g_array_append_val((GArray *)children, cursor);
    return CXChildVisit_Continue;
}

GArray *syntax_children(CXCursor cursor) {
    GArray *children = g_array_new(false, false, sizeof(CXCursor));
    clang_visitChildren(cursor, add_child, children);
    return children;
}

GArray *syntax_operands(CXCursor cursor) {
    GArray *children = syntax_children(cursor);
    unsigned kept = 0;
    for (unsigned index = 0; index < children->len; index++) {
        if (clang_isExpression(child_at(children, index).kind)) {
            child_at(children, kept++) = child_at(children, index);
        }
    }
    return g_array_set_size(children, kept);
}

CXCursor syntax_last_operand(CXCursor cursor) {
    g_autoptr(GArray) operands = syntax_operands(cursor);
    return operands->len > 0 ? child_at(operands, operands->len - 1) : clang_getNullCursor();
}

CXCursor syntax_bare(CXCursor cursor) {
    while (cursor.kind == CXCursor_ParenExpr || cursor.kind == CXCursor_UnexposedExpr) {
        g_autoptr(GArray) children = syntax_children(cursor);
        if (children->len != 1 || !clang_isExpression(child_at(children, 0).kind)) {
            break;
        }
        cursor = child_at(children, 0);
    }
    return cursor;
}

bool syntax_is_reference(CXType type) {
    const enum CXTypeKind kind = clang_getCanonicalType(type).kind;
    return kind == CXType_LValueReference || kind == CXType_RValueReference;
}

bool syntax_is_array(CXType type) {
    return clang_getArrayElementType(clang_getCanonicalType(type)).kind != CXType_Invalid;
}

bool syntax_is_function(CXCursor declaration) {
    const enum CXCursorKind kind = declaration.kind,
                            scope = clang_getCursorSemanticParent(declaration).kind;
    return (kind == CXCursor_FunctionDecl || kind == CXCursor_CXXMethod ||
            kind == CXCursor_Constructor || kind == CXCursor_ConversionFunction) &&
           scope != CXCursor_ClassTemplate && scope != CXCursor_ClassTemplatePartialSpecialization;
}

bool syntax_is_scope(CXCursor declaration) {
    const enum CXCursorKind kind = declaration.kind;
    return kind == CXCursor_Namespace || kind == CXCursor_LinkageSpec ||
           kind == CXCursor_StructDecl || kind == CXCursor_ClassDecl || kind == CXCursor_EnumDecl ||
           kind == CXCursor_UnexposedDecl;
}

CXType syntax_type(CXCursor cursor) {
    const CXType type = clang_getCanonicalType(clang_getCursorType(cursor));
    return syntax_is_reference(type) ? clang_getPointeeType(type) : type;
}

value_type syntax_number_type(CXType type) {
    type = clang_getCanonicalType(type);
    if (type.kind == CXType_Atomic) {
        return syntax_number_type(clang_Type_getValueType(type));
    }
    if (type.kind == CXType_Enum) {
        return syntax_number_type(clang_getEnumDeclIntegerType(clang_getTypeDeclaration(type)));
    }
    const bool is_integer = type.kind >= CXType_Bool && type.kind <= CXType_Int128,
               is_float = type.kind >= CXType_Float && type.kind <= CXType_LongDouble;
    const long long bytes = is_integer || is_float ? clang_Type_getSizeOf(type) : 0;
    if (bytes <= 0 || (is_float && bytes > 8)) {
        return (value_type){0};
    }
    return (value_type){(uint8_t)(8 * bytes), type.kind >= CXType_Char_S, is_float};
}

const char *syntax_qualified_name(CXCursor declaration) {
    const char *name = interned(clang_getCursorSpelling(declaration));
    for (CXCursor scope = clang_getCursorSemanticParent(declaration);
         clang_isDeclaration(scope.kind); scope = clang_getCursorSemanticParent(scope)) {
        const bool is_class = scope.kind == CXCursor_StructDecl || scope.kind == CXCursor_ClassDecl;
        if ((is_class || scope.kind == CXCursor_Namespace) && !clang_Cursor_isAnonymous(scope)) {
            name = interned_format("%s::%s", interned(clang_getCursorDisplayName(scope)), name);
        } else if (scope.kind == CXCursor_FunctionDecl || scope.kind == CXCursor_CXXMethod) {
            break;
        }
    }
    return name;
}

bool syntax_has_attribute(source_file *file, CXCursor declaration, const char *word) {
    if (!clang_Cursor_hasAttrs(declaration)) {
        return false;
    }
    g_autoptr(GArray) children = syntax_children(declaration);
    for (unsigned index = 0; index < children->len; index++) {
        const CXCursor child = child_at(children, index);
        const char *name = clang_isAttribute(child.kind)
                               ? file_line_of_text(file, span_first_token(file, child))
                               : NULL;
        if (name && strcasestr(name, word)) {
            return true;
        }
    }
    return false;
}
