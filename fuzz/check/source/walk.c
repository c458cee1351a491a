#include "walk.h"

#include "syntax.h"

#define MAX_STEPS 200000
#define MAX_NESTING 400

walk *walk_new(source_file *file, bool finds_sites) {
    walk *work = g_new0(walk, 1);
    work->around = (world){file, g_hash_table_new(NULL, NULL), 0};
    work->file = file;
    work->finds_sites = finds_sites;
    work->now = state_new();
    work->statement = work->statements = 1;
    work->uses = g_array_new(false, false, sizeof(use));
    work->read = g_ptr_array_new();
    work->written = g_hash_table_new(NULL, NULL);
    work->splits = g_ptr_array_new();
    return work;
}

void walk_free(walk *work) {
    g_hash_table_unref(work->around.inputs);
    state_free(work->now);
    g_array_unref(work->uses);
    g_ptr_array_unref(work->read);
    g_hash_table_unref(work->written);
    g_ptr_array_unref(work->splits);
    g_free(work);
}

bool walk_may_go_on(walk *work) {
    if (++work->steps > MAX_STEPS || work->nesting > MAX_NESTING) {
        work->why_lost = WHY_LONG;
        return false;
    }
    return work->now != NULL;
}

void frame_enter(walk *work, frame *call, CXCursor function, CXCursor caller_cursor) {
    *call = (frame){.caller = work->call,
                    .function = function,
                    .call = caller_cursor,
                    .serial = ++work->around.serial,
                    .depth = work->call ? work->call->depth + 1 : 0,
                    .references = g_hash_table_new(NULL, NULL),
                    .arrivals = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)state_free),
                    .returns = g_array_new(false, false, sizeof(departure))};
    work->call = call;
}

/* A constructor's list of members comes as each member's name followed by its value. */
static void walk_body(walk *work, const frame *call) {
    g_autoptr(GArray) children = syntax_children(call->function);
    for (unsigned index = 0; work->now && index < children->len; index++) {
        const CXCursor child = child_at(children, index);
        if (child.kind == CXCursor_MemberRef && call->self && index + 1 < children->len) {
            const char *step = interned_format(".%s", interned(clang_getCursorSpelling(child)));
            walk_initialise(
                work, object_part(&work->around, call->self, step, clang_getCursorType(child)),
                child_at(children, ++index));
        } else if (clang_isStatement(child.kind)) {
            walk_statement(work, child);
        }
    }
}

value frame_finish(walk *work, frame *call) {
    walk_body(work, call);
    const value result = walk_gather(work, call->returns);
    g_hash_table_unref(call->references);
    g_hash_table_unref(call->arrivals);
    g_array_unref(call->returns);
    work->call = call->caller;
    return result;
}

value walk_function(walk *work, CXCursor function, GPtrArray *parameters) {
    frame call;
    frame_enter(work, &call, function, clang_getNullCursor());
    call.self = object_new(&work->around, "*this", INPUT_MEMORY,
                           clang_getCursorType(clang_getCursorSemanticParent(function)));
    for (int index = 0; index < clang_Cursor_getNumArguments(function); index++) {
        const CXCursor parameter = clang_Cursor_getArgument(function, (unsigned)index);
        const term *number =
            state_load(&work->around, work->now, walk_variable(work, parameter)).number;
        if (number) {
            source_input *input = (source_input *)number->input;
            input->parameter = (unsigned)index;
            input->name = *input->name ? input->name : interned_format("argument%d", index + 1);
            g_ptr_array_add(parameters, input);
        }
    }
    return frame_finish(work, &call);
}

void walk_initialiser(walk *work, CXCursor declaration) {
    frame call;
    frame_enter(work, &call, clang_getNullCursor(), clang_getNullCursor());
    const CXCursor initialiser = declaration.kind == CXCursor_VarDecl
                                     ? clang_Cursor_getVarDeclInitializer(declaration)
                                     : syntax_last_operand(declaration);
    if (!clang_Cursor_isNull(initialiser)) {
        walk_initialise(work,
                        object_new(&work->around, syntax_qualified_name(declaration), INPUT_GLOBAL,
                                   clang_getCursorType(declaration)),
                        initialiser);
    }
    frame_finish(work, &call);
}

void walk_note_use(walk *work, use_kind kind, const term *number, CXCursor cursor,
                   const char *destination) {
    if (work->now && work->statement != 0 && work->call->depth == 0 && number &&
        facts_of(number)->last_scaling) {
        const use made = {kind, number, destination, cursor, work->statement, work->now->tests};
        g_array_append_val(work->uses, made);
    }
}

term_origin walk_origin(const walk *work, CXCursor cursor) {
    term_origin origin = {.cursor = cursor, .statement = work->statement};
    for (const frame *call = work->call; call->caller; call = call->caller) {
        origin.cursor = call->call;
        origin.helper = interned(clang_getCursorSpelling(call->function));
    }
    return origin;
}

value walk_unknown(walk *work, CXCursor cursor, const char *why_lost) {
    if (!work->now) {
        return (value){0};
    }
    const CXType declared = clang_getCursorType(cursor);
    object *place = object_new(&work->around, walk_name(work, cursor), INPUT_LOCAL,
                               syntax_is_reference(declared) ? syntax_type(cursor) : declared);
    place->why_lost = why_lost;
    return walk_load(work, place, cursor);
}
