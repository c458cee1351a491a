/* A loop is followed once, after all that it writes has been made unknown. */
#include "survey.h"
#include "syntax.h"
#include "walk.h"

void walk_forget_writes(walk *work, CXCursor statement, const char *why_lost) {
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
    walk_depart(work, exits, (value){0});
    work->now = going_on;
}

void walk_loop(walk *work, CXCursor loop, const GArray *children) {
    const loop_parts parts = parts_of_loop(loop, children);
    const term *fixed = loop.kind == CXCursor_DoStmt ? walk_folded(work, parts.test) : NULL;
    const bool repeats = !fixed || !term_is(fixed, 0);
    walk_statement(work, parts.start);
    const CXCursor repeated[] = {parts.test, parts.step, parts.body};
    for (unsigned index = 0; repeats && work->now && index < G_N_ELEMENTS(repeated); index++) {
        if (!clang_Cursor_isNull(repeated[index])) {
            walk_forget_writes(work, repeated[index], WHY_LOOP);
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
    work->can_fail |= was_reached && !work->now && !has_other_exit;
    /* That the loop ends is taken for granted, and is no condition on the inputs. */
    if (repeats && work->now && was_reached && !has_other_exit && !work->finds_sites) {
        work->now->tests = tests_before;
    }
}
