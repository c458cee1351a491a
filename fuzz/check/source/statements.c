#include "survey.h"
#include "syntax.h"
#include "walk.h"

/* Nothing is known of what it writes, except that a counter which only rises keeps its floor. */
static void forget_writes(walk *work, CXCursor statement, const char *why_lost) {
    g_autoptr(GArray) writes = survey_writes(statement);
    g_autoptr(GHashTable) falling = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) places = g_ptr_array_new();
    const unsigned statement_before = work->statement;
    state *before = work->now;
    work->statement = 0;
    for (unsigned index = 0; index < writes->len; index++) {
        const written *write = &g_array_index(writes, written, index);
        work->now = state_copy(before);
        const object *place = walk_object(work, write->target);
        state_free(work->now);
        /* Its index may differ at each turn. */
        for (const object *part = place; part; part = part->parent) {
            place = part->step && part->step[0] == '[' ? part->parent : place;
        }
        if (place && !place->is_const) {
            g_ptr_array_add(places, (void *)place);
            if (!write->only_rises) {
                g_hash_table_add(falling, (void *)place->key);
            }
        }
    }
    work->now = before;
    work->statement = statement_before;
    for (unsigned index = 0; index < places->len; index++) {
        const object *place = places->pdata[index];
        const term *old = state_load(&work->around, work->now, place).number;
        state_forget(&work->around, work->now, place, why_lost);
        if (old && !old->type.is_float && old->type.bits <= 64 &&
            !g_hash_table_contains(falling, place->key)) {
            const term *now = state_load(&work->around, work->now, place).number;
            ((source_input *)now->input)->least = (wide)facts_of(old)->range.least;
            state_store(&work->around, work->now, place,
                        (value){term_of_input(work->file, now->input, now->span), NULL});
        }
    }
    work->era++;
}

static void depart(walk *work, GArray *departures, value result) {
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
    depart(work, breaks, (value){0});
    work->now = unmatched;
    walk_gather(work, breaks);
}

typedef struct loop_parts {
    CXCursor start, test, step, body;
    bool has_hidden_test;
} loop_parts;

static bool is_assignment(CXCursor part) {
    part = syntax_bare(part);
    const enum CXBinaryOperatorKind kind = clang_getCursorBinaryOperatorKind(part);
    const enum CXUnaryOperatorKind step = clang_getCursorUnaryOperatorKind(part);
    return kind >= CXBinaryOperator_Assign ||
           (step >= CXUnaryOperator_PostInc && step <= CXUnaryOperator_PreDec);
}

/* libclang leaves out the missing parts of a `for` without saying which they are. A part that is
 * mistaken for the step does no harm, since all that the loop writes is forgotten. */
static loop_parts parts_of_loop(CXCursor loop, const GArray *children) {
    const CXCursor none = clang_getNullCursor();
    const unsigned last = children->len - 1;
    loop_parts parts = {none, none, none, child_at(children, last), false};
    if (loop.kind == CXCursor_DoStmt) {
        parts.test = parts.body;
        parts.body = child_at(children, 0);
    } else if (loop.kind == CXCursor_WhileStmt && last == 1) {
        parts.test = child_at(children, 0);
    } else if (loop.kind == CXCursor_ForStmt && last == 3) {
        parts = (loop_parts){child_at(children, 0), child_at(children, 1), child_at(children, 2),
                             parts.body, false};
    } else if (loop.kind == CXCursor_ForStmt && last < 3) {
        for (unsigned index = 0; index < last; index++) {
            const CXCursor part = child_at(children, index);
            if (part.kind == CXCursor_DeclStmt) {
                parts.start = part;
            } else if (clang_getCursorBinaryOperatorKind(part) != CXBinaryOperator_Invalid &&
                       !is_assignment(part)) {
                parts.test = part;
            } else {
                parts.step = part;
                parts.has_hidden_test |= !is_assignment(part);
            }
        }
    } else {
        parts.has_hidden_test = true;
    }
    return parts;
}

/* Sends the state in which the test fails to `exits`. */
static void walk_loop_test(walk *work, const loop_parts *parts, GArray *exits) {
    if (!work->now || (clang_Cursor_isNull(parts->test) && !parts->has_hidden_test)) {
        return;
    }
    const term *test = NULL;
    if (clang_Cursor_isNull(parts->test)) {
        const input_facts *goes_on =
            input_new(work->file, "a loop's test", INPUT_LOCAL, truth_type);
        test = term_truth(work->file,
                          term_summary(work->file,
                                       term_of_input(work->file, &goes_on->self, (source_span){0}),
                                       goes_on->self.name, WHY_LOOP));
    } else {
        test = walk_test(work, parts->test);
    }
    state *going_on = state_assume(&work->around, state_copy(work->now), test, true);
    work->now = state_assume(&work->around, work->now, test, false);
    depart(work, exits, (value){0});
    work->now = going_on;
}

static void walk_loop(walk *work, CXCursor loop, const GArray *children) {
    const loop_parts parts = parts_of_loop(loop, children);
    const term *fixed = loop.kind == CXCursor_DoStmt ? walk_folded(work, parts.test) : NULL;
    const bool repeats = !fixed || !term_is(fixed, 0);
    walk_statement(work, parts.start);
    const CXCursor repeated[] = {parts.test, parts.step, parts.body};
    for (unsigned index = 0; repeats && work->now && index < G_N_ELEMENTS(repeated); index++) {
        if (!clang_Cursor_isNull(repeated[index])) {
            forget_writes(work, repeated[index], WHY_LOOP);
        }
    }
    frame *call = work->call;
    GArray *outer_breaks = call->breaks, *outer_continues = call->continues;
    g_autoptr(GArray) breaks = g_array_new(false, false, sizeof(departure)),
                      continues = g_array_new(false, false, sizeof(departure));
    const path *tests_before = work->now ? work->now->tests : NULL;
    const unsigned returns_before = call->returns->len,
                   labels_before = g_hash_table_size(call->arrivals);
    const bool was_reached = work->now != NULL;
    call->breaks = breaks;
    call->continues = continues;
    call->loop_depth += repeats;
    if (loop.kind != CXCursor_DoStmt) {
        walk_loop_test(work, &parts, breaks);
    }
    walk_statement(work, parts.body);
    walk_gather(work, continues);
    walk_statement(work, parts.step);
    if (loop.kind == CXCursor_DoStmt) {
        walk_loop_test(work, &parts, breaks);
    }
    call->loop_depth -= repeats;
    call->breaks = outer_breaks;
    call->continues = outer_continues;
    g_clear_pointer(&work->now, state_free);
    walk_gather(work, breaks);
    const bool has_other_exit =
        call->returns->len != returns_before || g_hash_table_size(call->arrivals) != labels_before;
    work->can_halt |= was_reached && !work->now;
    /* That the loop ends is taken for granted, and is no condition on the inputs. */
    if (repeats && work->now && was_reached && !has_other_exit && !work->finds_sites) {
        work->now->tests = tests_before;
    }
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
        forget_writes(work, work->call->function, WHY_LOOP);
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
    depart(work, work->call->returns, result);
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
        depart(work, work->call->breaks, (value){0});
        break;
    case CXCursor_ContinueStmt:
        depart(work, work->call->continues, (value){0});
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
