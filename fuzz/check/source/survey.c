#include "survey.h"

#include "syntax.h"

typedef struct surveyor {
    source_file *file;
    survey *found;
} surveyor;

static bool is_scaling(enum CXBinaryOperatorKind kind) {
    return kind == CXBinaryOperator_Mul || kind == CXBinaryOperator_Div ||
           kind == CXBinaryOperator_Shl || kind == CXBinaryOperator_Shr ||
           kind == CXBinaryOperator_MulAssign || kind == CXBinaryOperator_DivAssign ||
           kind == CXBinaryOperator_ShlAssign || kind == CXBinaryOperator_ShrAssign;
}

static bool runs_once(CXCursor loop) {
    CXEvalResult test = clang_Cursor_Evaluate(syntax_last_operand(loop));
    const bool is_zero = test && clang_EvalResult_getKind(test) == CXEval_Int &&
                         clang_EvalResult_getAsLongLong(test) == 0;
    g_clear_pointer(&test, clang_EvalResult_dispose);
    return is_zero;
}

static enum CXChildVisitResult note_node(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    const surveyor *work = data;
    survey *found = work->found;
    found->size++;
    if (cursor.kind == CXCursor_BinaryOperator || cursor.kind == CXCursor_CompoundAssignOperator) {
        found->scales |= is_scaling(clang_getCursorBinaryOperatorKind(cursor));
    } else if (cursor.kind == CXCursor_CallExpr && !found->scales) {
        const CXCursor callee = clang_getCursorDefinition(clang_getCursorReferenced(cursor));
        found->scales = !clang_Cursor_isNull(callee) && survey_of(work->file, callee)->scales;
    } else if (cursor.kind == CXCursor_ForStmt || cursor.kind == CXCursor_WhileStmt ||
               cursor.kind == CXCursor_CXXForRangeStmt ||
               (cursor.kind == CXCursor_DoStmt && !runs_once(cursor))) {
        found->has_loop = true;
    }
    return CXChildVisit_Recurse;
}

const survey *survey_of(source_file *file, CXCursor declaration) {
    if (!file->surveys) {
        file->surveys = g_hash_table_new(NULL, NULL);
    }
    survey *found = g_hash_table_lookup(file->surveys, declaration_identity(declaration));
    if (!found) {
        found = file_new(file, survey);
        g_hash_table_insert(file->surveys, declaration_identity(declaration), found);
        clang_visitChildren(declaration, note_node, &(surveyor){file, found});
    }
    return found;
}

static void add_written(GArray *writes, CXCursor target, bool only_rises) {
    const written write = {target, only_rises};
    g_array_append_val(writes, write);
}

static enum CXChildVisitResult note_write(CXCursor cursor, CXCursor parent, void *writes) {
    if (cursor.kind == CXCursor_UnaryOperator) {
        const enum CXUnaryOperatorKind kind = clang_getCursorUnaryOperatorKind(cursor);
        if (kind >= CXUnaryOperator_PostInc && kind <= CXUnaryOperator_AddrOf) {
            add_written(writes, syntax_last_operand(cursor),
                        kind == CXUnaryOperator_PostInc || kind == CXUnaryOperator_PreInc);
        }
    } else if (cursor.kind == CXCursor_CompoundAssignOperator ||
               (cursor.kind == CXCursor_BinaryOperator &&
                clang_getCursorBinaryOperatorKind(cursor) == CXBinaryOperator_Assign)) {
        g_autoptr(GArray) operands = syntax_operands(cursor);
        add_written(writes, child_at(operands, 0), false);
    } else if ((parent.kind == CXCursor_CallExpr || parent.kind == CXCursor_GCCAsmStmt) &&
               (cursor.kind == CXCursor_DeclRefExpr || cursor.kind == CXCursor_MemberRefExpr)) {
        /* Without a conversion around it, it is passed by reference. */
        add_written(writes, cursor, false);
    }
    return CXChildVisit_Recurse;
}

GArray *survey_writes(CXCursor statement) {
    GArray *writes = g_array_new(false, false, sizeof(written));
    note_write(statement, clang_getNullCursor(), writes);
    clang_visitChildren(statement, note_write, writes);
    return writes;
}

typedef struct finder {
    enum CXCursorKind kind, stops_at;
    GArray *found;
} finder;

static enum CXChildVisitResult note_match(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    const finder *work = data;
    if (cursor.kind == work->kind) {
        g_array_append_val(work->found, cursor);
    }
    return cursor.kind == work->stops_at ? CXChildVisit_Continue : CXChildVisit_Recurse;
}

GArray *survey_find(CXCursor statement, enum CXCursorKind kind, enum CXCursorKind stops_at) {
    finder work = {kind, stops_at, g_array_new(false, false, sizeof(CXCursor))};
    clang_visitChildren(statement, note_match, &work);
    return work.found;
}
