/* Loads and stores objects. */
#include "syntax.h"
#include "walk.h"

/* A float's value as the shortest decimal that gives it. */
static bool constant_value(const term *number, fraction *result) {
    wide whole = 0;
    if (term_value(number, &whole)) {
        *result = (fraction){whole, 1};
        return true;
    }
    const bounds range = facts_of(number)->range;
    return number->type.is_float && range.least == range.most &&
           real_as_decimal((double)range.least, number->type, result);
}

static const term *initial_value(walk *work, const object *place, value_type type) {
    if (clang_Cursor_isNull(place->initialiser)) {
        return NULL;
    }
    const term *number = walk_constant(work, place->initialiser).number;
    return number && facts_of(number)->is_constant ? term_convert(work->file, number, type) : NULL;
}

/* A register may read anew in each statement, and a volatile global after each call or loop. */
static const object *as_read_now(walk *work, const object *place) {
    const bool is_register = place->kind == INPUT_MEMORY;
    if (!place->is_volatile || !(is_register || (place->kind == INPUT_GLOBAL &&
                                                 (work->finds_sites || work->outside_calls > 0)))) {
        return place;
    }
    object *read = file_new(work->file, object);
    *read = *place;
    read->parent = NULL;
    read->key = interned_format("%s@%u;", place->key, is_register ? work->moment : work->era);
    return read;
}

value walk_load(walk *work, const object *place, CXCursor expression) {
    if (!work->now || !place) {
        return walk_unknown(work, expression, "it reads memory that could not be followed");
    }
    const value_type type = syntax_number_type(place->type);
    const bool is_fixed = place->is_const && !place->is_volatile,
               is_fresh = work->fresh && g_hash_table_contains(work->fresh, place->key) &&
                          !state_holds(work->now, place);
    const term *initial = type.bits ? initial_value(work, place, type) : NULL;
    if ((is_fixed && initial) || (is_fresh && type.bits)) {
        return (value){initial ? initial : term_integer(work->file, type, 0), NULL};
    }
    if (is_fixed && !clang_Cursor_isNull(place->initialiser) &&
        clang_getCanonicalType(place->type).kind == CXType_Pointer) {
        return walk_constant(work, place->initialiser);
    }
    value loaded =
        work->now ? state_load(&work->around, work->now, as_read_now(work, place)) : (value){0};
    if (loaded.number && loaded.number->kind == TERM_INPUT) {
        source_input *input = (source_input *)loaded.number->input;
        loaded.number = term_of_input(work->file, input, span_written(work->file, expression));
        if (!g_ptr_array_find(work->read, input, NULL)) {
            g_ptr_array_add(work->read, input);
        } else if (place->is_volatile && place->kind == input->kind &&
                   input->kind != INPUT_PARAMETER && input->kind != INPUT_LOCAL) {
            input->is_read_again = true;
        }
        if (initial && input->kind == INPUT_GLOBAL && input->name == place->name) {
            input->has_initial_value = constant_value(initial, &input->initial_value);
        }
    }
    return loaded;
}

value walk_store(walk *work, const object *place, value stored, CXCursor expression) {
    if (!work->now || !place) {
        walk_note_use(work, USE_FINAL, stored.number, expression, NULL);
        return stored;
    }
    const value_type type = syntax_number_type(place->type);
    const bool is_local = !clang_Cursor_isNull(place->declaration) && place->kind != INPUT_MEMORY;
    if (stored.number && type.bits) {
        stored.number = term_convert(work->file, stored.number, type);
    }
    if (stored.number && type.bits && is_local) {
        const term_origin origin = walk_origin(work, expression);
        const source_span span = span_written(work->file, expression);
        term mark = {.kind = TERM_CONVERT,
                     .type = type,
                     .operands = {stored.number},
                     .span = span,
                     .operand_spans = {span},
                     .local = place->name};
        if (stored.number->kind == TERM_CONVERT && !stored.number->is_explicit &&
            !stored.number->local) {
            mark.operands[0] = stored.number->operands[0];
        }
        if (place->declaration.kind == CXCursor_VarDecl) {
            mark.local_type = span_declared_type(work->file, place->declaration);
        }
        stored.number = term_make(work->file, &mark, &origin);
    }
    walk_note_use(work, is_local ? USE_LOCAL : USE_FINAL, stored.number, expression, place->name);
    work->reaches_outside |= place->kind == INPUT_MEMORY && !place->why_lost;
    if (place->kind == INPUT_GLOBAL) {
        g_hash_table_add(work->written, (void *)place->key);
    }
    if (stored.number && place->field_bits > 0 && place->field_bits < type.bits) {
        state_forget(&work->around, work->now, place, "it stores into a bit-field");
    } else if (as_read_now(work, place) == place) {
        state_store(&work->around, work->now, place, stored);
    }
    return stored;
}
