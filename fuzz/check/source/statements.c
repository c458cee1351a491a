#include "survey.h"
#include "syntax.h"
#include "walk.h"

void walk_depart(walk *work, GArray *departures, value result) {
    if (work->now && departures) {
        const departure made = {g_steal_pointer(&work->now), result};
        g_array_append_val(departures, made);
    }
}

/* From the last back, so that `if (c) return a; return b;` becomes `c ? a : b`. */
value walk_gather(walk *work, GArray *departures) {
    value result = {0};
    for (unsigned index = departures->len; index-- > 0;) {
        const departure *earlier = &g_array_index(departures, departure, index);
        const term *is_earlier = NULL;
        work->now = state_merge(&work->around, earlier->known, work->now, &is_earlier);
        result = value_select(&work->around, is_earlier, earlier->result, result);
    }
    g_array_set_size(departures, 0);
    return result;
}

static void walk_declaration(walk *work, CXCursor declaration) {
    if (declaration.kind != CXCursor_VarDecl || !work->now) {
        return;
    }
    const CXCursor initialiser = clang_Cursor_getVarDeclInitializer(declaration);
    if (clang_Cursor_hasVarDeclGlobalStorage(declaration)) {
        if (!clang_Cursor_isNull(initialiser) && work->call->depth == 0) {
            walk_initialise(work,
                            object_new(&work->around,
                                       interned(clang_getCursorSpelling(declaration)), INPUT_GLOBAL,
                                       clang_getCursorType(declaration)),
                            initialiser);
        }
    } else if (clang_Cursor_isNull(initialiser)) {
        state_drop(work->now, walk_variable(work, declaration)->key);
    } else if (syntax_is_reference(clang_getCursorType(declaration))) {
        g_hash_table_insert(work->call->references, declaration_identity(declaration),
                            (void *)walk_object(work, initialiser));
    } else {
        walk_initialise(work, walk_variable(work, declaration), initialiser);
    }
}

/* Follows what C++ allows before the test of an `if` or a `switch`, and returns the test's index.
 */
static unsigned walk_preamble(walk *work, const GArray *children) {
    unsigned first = 0;
    for (; first + 2 < children->len; first++) {
        const CXCursor child = child_at(children, first);
        const source_span text = span_written(work->file, child),
                          next = span_written(work->file, child_at(children, first + 1));
        const char *gap = file_line_of_text(
            work->file, (source_span){text.file, text.end, MAX(text.end, next.start), false});
        if (clang_isExpression(child.kind) && !(text.file == next.file && gap && gap[0] == ';')) {
            break;
        }
    }
    /* A variable that is the test is listed before the statement that precedes it. */
    for (unsigned index = first; index-- > 0;) {
        walk_statement(work, child_at(children, index));
    }
    return first;
}

static void walk_if(walk *work, const GArray *children) {
    const unsigned first = walk_preamble(work, children);
    const term *test = walk_test(work, child_at(children, first));
    state *other = state_assume(&work->around, state_copy(work->now), test, false);
    work->now = state_assume(&work->around, work->now, test, true);
    walk_statement(work, child_at(children, first + 1));
    state *taken = work->now;
    work->now = other;
    if (first + 2 < children->len) {
        walk_statement(work, child_at(children, first + 2));
    }
    work->now = state_merge(&work->around, taken, work->now, NULL);
}

static void send_to(walk *work, const void *label, state *known) {
    void *waiting = NULL;
    g_hash_table_steal_extended(work->call->arrivals, label, NULL, &waiting);
    g_hash_table_insert(work->call->arrivals, (void *)label,
                        state_merge(&work->around, waiting, known, NULL));
}

static void arrive_at(walk *work, const void *label) {
    void *waiting = NULL;
    g_hash_table_steal_extended(work->call->arrivals, label, NULL, &waiting);
    work->now = state_merge(&work->around, work->now, waiting, NULL);
}

static const void *statement_identity(CXCursor statement) {
    return statement.data[1];
}

static const term *case_test(walk *work, const term *chosen, CXCursor label) {
    source_file *file = work->file;
    g_autoptr(GArray) parts = syntax_children(label);
    const term *low = walk_folded(work, child_at(parts, 0)),
               *high = parts->len > 2 ? walk_folded(work, child_at(parts, 1)) : NULL;
    if (!chosen || !low) {
        work->why_lost = "a switch in it could not be followed";
        return term_integer(file, truth_type, 0);
    }
    low = term_convert(file, low, chosen->type);
    if (!high) {
        return term_binary(file, TERM_EQUAL, chosen, low);
    }
    const term *is_above =
        term_binary(file, TERM_LESS, term_convert(file, high, chosen->type), chosen);
    return term_not(file, term_either(file, term_binary(file, TERM_LESS, chosen, low), is_above));
}

static void walk_switch(walk *work, const GArray *children) {
    const unsigned first = walk_preamble(work, children);
    const term *chosen = walk_expression(work, child_at(children, first)).number;
    const CXCursor body = child_at(children, children->len - 1);
    g_autoptr(GArray) cases = survey_find(body, CXCursor_CaseStmt, CXCursor_SwitchStmt),
                      defaults = survey_find(body, CXCursor_DefaultStmt, CXCursor_SwitchStmt),
                      breaks = g_array_new(false, false, sizeof(departure));
    if (body.kind != CXCursor_CompoundStmt) {
        work->why_lost = "a switch in it could not be followed";
    }
    for (unsigned index = 0; work->now && index < cases->len; index++) {
        const term *test = case_test(work, chosen, child_at(cases, index));
        send_to(work, statement_identity(child_at(cases, index)),
                state_assume(&work->around, state_copy(work->now), test, true));
        work->now = state_assume(&work->around, work->now, test, false);
    }
    state *unmatched = g_steal_pointer(&work->now);
    if (defaults->len > 0) {
        send_to(work, statement_identity(child_at(defaults, 0)), g_steal_pointer(&unmatched));
    }
    GArray *outer_breaks = work->call->breaks;
    work->call->breaks = breaks;
    walk_statement(work, body);
    work->call->breaks = outer_breaks;
    walk_depart(work, breaks, (value){0});
    work->now = unmatched;
    walk_gather(work, breaks);
}

static bool is_jumped_back_to(const walk *work, CXCursor label, const char *name) {
    g_autoptr(GArray) jumps = survey_find(work->call->function, CXCursor_LabelRef, 0);
    const unsigned start = span_written(work->file, label).start;
    for (unsigned index = 0; index < jumps->len; index++) {
        const CXCursor jump = child_at(jumps, index);
        if (interned(clang_getCursorSpelling(jump)) == name &&
            span_written(work->file, jump).start >= start) {
            return true;
        }
    }
    return false;
}

static void walk_label(walk *work, CXCursor label) {
    const char *name = interned(clang_getCursorSpelling(label));
    arrive_at(work, name);
    if (work->now && is_jumped_back_to(work, label, name)) {
        walk_forget_writes(work, work->call->function, WHY_LOOP);
        work->why_lost = work->finds_sites ? work->why_lost : WHY_LOOP;
    }
}

static void walk_return(walk *work, const GArray *children) {
    value result = {0};
    if (children->len > 0) {
        result = walk_expression(work, child_at(children, 0));
        walk_note_use(
            work, USE_FINAL, result.number, child_at(children, 0),
            interned_format("%s()", interned(clang_getCursorSpelling(work->call->function))));
    }
    if (work->call->loop_depth > 0 && result.number) {
        result.number = term_summary(work->file, result.number, "a loop's result", WHY_LOOP);
    }
    walk_depart(work, work->call->returns, result);
}

static void walk_assembly(walk *work, CXCursor statement, const GArray *children) {
    for (unsigned index = 0; work->now && index < children->len; index++) {
        const CXCursor operand = child_at(children, index);
        if (operand.kind == CXCursor_UnexposedExpr || !clang_isExpression(operand.kind)) {
            walk_statement(work, operand);
        } else {
            const object *place = walk_object(work, operand);
            if (place && work->now) {
                walk_load(work, place, statement);
                state_forget(&work->around, work->now, place, "it uses assembly");
            }
        }
    }
}

static void walk_reached(walk *work, CXCursor statement, const GArray *children) {
    switch (statement.kind) {
    case CXCursor_VarDecl:
        walk_declaration(work, statement);
        break;
    case CXCursor_IfStmt:
        walk_if(work, children);
        break;
    case CXCursor_SwitchStmt:
        walk_switch(work, children);
        break;
    case CXCursor_WhileStmt:
    case CXCursor_DoStmt:
    case CXCursor_ForStmt:
    case CXCursor_CXXForRangeStmt:
        walk_loop(work, statement, children);
        break;
    case CXCursor_BreakStmt:
        walk_depart(work, work->call->breaks, (value){0});
        break;
    case CXCursor_ContinueStmt:
        walk_depart(work, work->call->continues, (value){0});
        break;
    case CXCursor_GotoStmt:
        send_to(work, interned(clang_getCursorSpelling(child_at(children, 0))),
                g_steal_pointer(&work->now));
        break;
    case CXCursor_ReturnStmt:
        walk_return(work, children);
        break;
    case CXCursor_GCCAsmStmt:
        walk_assembly(work, statement, children);
        break;
    case CXCursor_IndirectGotoStmt:
    case CXCursor_MSAsmStmt:
    case CXCursor_CXXCatchStmt:
        work->why_lost = "its jumps could not be followed";
        break;
    default:
        if (clang_isExpression(statement.kind)) {
            walk_expression(work, statement);
        }
    }
}

void walk_statement(walk *work, CXCursor statement) {
    if (clang_Cursor_isNull(statement) || (work->now && !walk_may_go_on(work))) {
        return;
    }
    g_autoptr(GArray) children = syntax_children(statement);
    if (work->call->depth == 0 && work->statement != 0 && work->outer_text.file == NULL) {
        work->statement = ++work->statements;
    }
    work->moment = ++work->around.serial;
    work->nesting++;
    unsigned first = 0;
    switch (statement.kind) {
    case CXCursor_CaseStmt:
    case CXCursor_DefaultStmt:
        arrive_at(work, statement_identity(statement));
        first = children->len - 1;
        break;
    case CXCursor_LabelStmt:
        walk_label(work, statement);
        break;
    case CXCursor_CompoundStmt:
    case CXCursor_DeclStmt:
    case CXCursor_CXXTryStmt:
    case CXCursor_UnexposedStmt:
        break;
    default:
        /* A jump may lead into a statement whose start is not reached, as in a protothread. */
        if (work->now || !clang_isStatement(statement.kind)) {
            first = children->len;
        }
        if (work->now) {
            walk_reached(work, statement, children);
        }
    }
    for (unsigned index = first; index < children->len; index++) {
        walk_statement(work, child_at(children, index));
    }
    work->nesting--;
}
