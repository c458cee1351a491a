#include "state.h"

#include "syntax.h"

#include <string.h>

/* For a structure, `held.holder` is the object from which its unstored parts get their values. */
typedef struct entry {
    const object *place;
    value held;
} entry;

state *state_new(void) {
    state *made = g_new0(state, 1);
    made->stored = g_hash_table_new(NULL, NULL);
    return made;
}

state *state_copy(const state *from) {
    if (!from) {
        return NULL;
    }
    state *made = state_new();
    GHashTableIter entries;
    g_hash_table_iter_init(&entries, from->stored);
    for (void *key, *known; g_hash_table_iter_next(&entries, &key, &known);) {
        g_hash_table_insert(made->stored, key, known);
    }
    made->tests = from->tests;
    return made;
}

void state_free(state *known) {
    if (known) {
        g_hash_table_unref(known->stored);
        g_free(known);
    }
}

static unsigned depth_of(const path *tests) {
    return tests ? tests->depth : 0;
}

static const path *path_with(source_file *file, const path *before, const term *test, bool holds) {
    path *made = file_new(file, path);
    *made = (path){test, holds, depth_of(before) + 1, before};
    return made;
}

state *state_assume(world *around, state *known, const term *test, bool holds) {
    if (!known || term_is(test, !holds)) {
        state_free(known);
        return NULL;
    }
    if (!term_is(test, holds)) {
        known->tests = path_with(around->file, known->tests, test, holds);
    }
    return known;
}

const term *path_condition(source_file *file, const path *tests, const path *start) {
    const term *all = term_integer(file, truth_type, 1);
    for (; tests && tests != start; tests = tests->before) {
        all = term_both(file, tests->holds ? tests->test : term_not(file, tests->test), all);
    }
    return all;
}

object *object_new(world *around, const char *name, input_kind kind, CXType type) {
    object *made = file_new(around->file, object);
    *made = (object){.key = interned_format("#%u;", ++around->serial),
                     .name = name,
                     .kind = kind,
                     .type = type,
                     .declaration = clang_getNullCursor(),
                     .initialiser = clang_getNullCursor()};
    return made;
}

object *object_part(world *around, const object *whole, const char *step, CXType type) {
    object *made = file_new(around->file, object);
    *made = *whole;
    made->key = interned_format("%s%s;", whole->key, step);
    made->step = step;
    made->parent = whole;
    made->type = type;
    made->field_bits = 0;
    made->is_volatile |= clang_isVolatileQualifiedType(clang_getCanonicalType(type)) != 0;
    made->declaration = made->initialiser = clang_getNullCursor();
    if (whole->name[0] != '*') {
        made->name = interned_format("%s%s", whole->name, step);
    } else if (step[0] != '.') {
        made->name = interned_format("%s%s", whole->name + 1, step);
    } else if (strcmp(whole->name, "*this") == 0) {
        made->name = g_intern_string(step + 1);
    } else {
        made->name = interned_format("%s->%s", whole->name + 1, step + 1);
    }
    if (whole->kind == INPUT_PARAMETER) {
        made->kind = INPUT_MEMORY;
    }
    return made;
}

/* The part of `to` that corresponds to this part of `from`. */
static const object *moved(world *around, const object *part, const object *from,
                           const object *to) {
    if (part->key == from->key || !part->parent) {
        return to;
    }
    object *made =
        object_part(around, moved(around, part->parent, from, to), part->step, part->type);
    made->field_bits = part->field_bits;
    return made;
}

static const entry *entry_of(const state *known, const object *place) {
    return g_hash_table_lookup(known->stored, place->key);
}

/* The object whose first value it holds, where nothing was stored in it. */
static const object *source_of(world *around, const state *known, const object *place) {
    for (const object *whole = place; whole; whole = whole->parent) {
        const entry *found = entry_of(known, whole);
        if (found && found->held.holder &&
            clang_getCanonicalType(whole->type).kind != CXType_Pointer) {
            return moved(around, place, whole, found->held.holder);
        }
    }
    return place;
}

bool state_holds(const state *known, const object *place) {
    while (place && !entry_of(known, place)) {
        place = place->parent;
    }
    return place != NULL;
}

static enum CXChildVisitResult widen_to_enumerator(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    if (cursor.kind == CXCursor_EnumConstantDecl) {
        wide *ends = data;
        ends[0] = MIN(ends[0], clang_getEnumConstantDeclValue(cursor));
        ends[1] = MAX(ends[1], clang_getEnumConstantDeclValue(cursor));
    }
    return CXChildVisit_Continue;
}

static void narrow_to_declared_values(source_input *input, const object *place) {
    const CXType type = clang_getCanonicalType(place->type);
    wide ends[2] = {INT64_MAX, INT64_MIN};
    if (type.kind == CXType_Enum) {
        clang_visitChildren(clang_getTypeDeclaration(type), widen_to_enumerator, ends);
    }
    if (type.kind == CXType_Bool) {
        input->most = 1;
    } else if (ends[0] <= ends[1] && ends[0] >= input->least && ends[1] <= input->most) {
        input->least = ends[0];
        input->most = ends[1];
    } else if (place->field_bits > 0 && place->field_bits < input->type.bits) {
        const value_type field = {(uint8_t)place->field_bits, input->type.is_signed, false};
        input->least = type_least(field);
        input->most = type_most(field);
    }
}

static value first_value(world *around, const object *place) {
    const value_type number = syntax_number_type(place->type);
    const CXType type = clang_getCanonicalType(place->type);
    if (number.bits != 0) {
        input_facts *input = g_hash_table_lookup(around->inputs, place->key);
        if (!input) {
            input = input_new(around->file, place->name, place->kind, number);
            input->key = place->key;
            input->why_lost = place->why_lost ? place->why_lost : input->why_lost;
            input->is_out_of_reach = place->is_out_of_reach;
            input->self.is_volatile = place->is_volatile;
            input->self.type_name = interned(clang_getTypeSpelling(place->type));
            narrow_to_declared_values(&input->self, place);
            g_hash_table_insert(around->inputs, (void *)place->key, input);
        }
        return (value){term_of_input(around->file, &input->self, (source_span){0}), NULL};
    }
    if (type.kind != CXType_Pointer) {
        return (value){NULL, place};
    }
    const CXType target = clang_getPointeeType(type);
    object *pointee = object_new(around, interned_format("*%s", place->name), INPUT_MEMORY, target);
    pointee->key = interned_format("*%s", place->key);
    pointee->is_volatile = clang_isVolatileQualifiedType(target);
    pointee->why_lost = place->why_lost;
    return (value){NULL, pointee};
}

value state_load(world *around, const state *known, const object *place) {
    const bool is_pointer = clang_getCanonicalType(place->type).kind == CXType_Pointer;
    if (!is_pointer && syntax_number_type(place->type).bits == 0) {
        return (value){NULL, place};
    }
    const entry *found = entry_of(known, place);
    if (found && (is_pointer ? found->held.holder != NULL : found->held.number != NULL)) {
        return found->held;
    }
    return first_value(around, source_of(around, known, place));
}

static gboolean has_prefix(void *key, void *known, void *prefix) {
    (void)known;
    return g_str_has_prefix(key, prefix);
}

void state_drop(state *known, const char *prefix) {
    g_hash_table_foreach_remove(known->stored, has_prefix, (void *)prefix);
}

static gboolean is_open_global(void *key, void *known, void *unused) {
    (void)key;
    (void)unused;
    const object *place = ((const entry *)known)->place;
    return place->kind == INPUT_GLOBAL && !place->is_out_of_reach;
}

void state_drop_globals(state *known) {
    g_hash_table_foreach_remove(known->stored, is_open_global, NULL);
}

static void put(world *around, state *known, const object *place, value held) {
    entry *made = file_new(around->file, entry);
    *made = (entry){place, held};
    g_hash_table_insert(known->stored, (void *)place->key, made);
}

static bool is_whole_object(const object *place) {
    return clang_getCanonicalType(place->type).kind != CXType_Pointer &&
           syntax_number_type(place->type).bits == 0;
}

static void copy_structure(world *around, state *known, const object *to, const object *from) {
    const object *source = source_of(around, known, from);
    g_autoptr(GList) entries = g_hash_table_get_values(known->stored);
    state_drop(known, to->key);
    put(around, known, to, (value){NULL, source});
    for (const GList *link = entries; link; link = link->next) {
        const entry *part = link->data;
        if (part->place->key != from->key && g_str_has_prefix(part->place->key, from->key)) {
            put(around, known, moved(around, part->place, from, to), part->held);
        }
    }
}

void state_store(world *around, state *known, const object *place, value stored) {
    if (!stored.number && !stored.holder) {
        state_forget(around, known, place, "it uses a value that could not be followed");
    } else if (is_whole_object(place) && stored.holder) {
        copy_structure(around, known, place, stored.holder);
    } else {
        put(around, known, place, stored);
    }
}

static value unknown_value(world *around, const object *place, const char *why_lost) {
    const bool is_named = place->kind == INPUT_GLOBAL || place->kind == INPUT_MEMORY;
    object *fresh =
        object_new(around, place->name, is_named ? INPUT_MEMORY : INPUT_LOCAL, place->type);
    fresh->field_bits = place->field_bits;
    fresh->is_volatile = place->is_volatile;
    fresh->why_lost = why_lost;
    return first_value(around, fresh);
}

void state_forget(world *around, state *known, const object *place, const char *why_lost) {
    state_drop(known, place->key);
    put(around, known, place, unknown_value(around, place, why_lost));
}

value value_select(world *around, const term *test, value yes, value no) {
    if (term_is(test, 1) || term_is(test, 0)) {
        return term_is(test, 1) ? yes : no;
    }
    if (yes.number && no.number) {
        return (value){term_select(around->file, test, yes.number,
                                   term_convert(around->file, no.number, yes.number->type)),
                       NULL};
    }
    return yes.holder && no.holder && yes.holder->key == no.holder->key ? yes : (value){0};
}

static value merged_value(world *around, const term *is_first, const state *sides[2],
                          const object *place) {
    value held[2];
    for (unsigned side = 0; side < 2; side++) {
        const entry *other = entry_of(sides[!side], place);
        if (other && place->is_unset && !state_holds(sides[side], place)) {
            return other->held;
        }
        held[side] = is_whole_object(place) ? (value){NULL, source_of(around, sides[side], place)}
                                            : state_load(around, sides[side], place);
    }
    const value chosen = value_select(around, is_first, held[0], held[1]);
    return chosen.number || chosen.holder
               ? chosen
               : unknown_value(around, place, "it chooses between pointers or structures");
}

static const path *shared_tests(const path *first, const path *second) {
    while (first != second) {
        if (first && depth_of(first) >= depth_of(second)) {
            first = first->before;
        } else if (second) {
            second = second->before;
        }
    }
    return first;
}

/* Sets the tests of `merged`, and returns what holds for the first path and not for the second. */
static const term *merge_paths(world *around, const path *first, const path *second,
                               state *merged) {
    source_file *file = around->file;
    const path *shared = merged->tests = shared_tests(first, second);
    if (first == shared || second == shared) {
        input_facts *unknown = input_new(file, "a jump", INPUT_LOCAL, truth_type);
        unknown->self.least = 0;
        unknown->self.most = 1;
        unknown->why_lost = "its jumps could not be followed";
        return term_of_input(file, &unknown->self, (source_span){0});
    }
    const term *to_first = path_condition(file, first, shared),
               *to_second = path_condition(file, second, shared);
    if (first->before != shared || second->before != shared || first->test != second->test) {
        merged->tests = path_with(file, shared, term_either(file, to_first, to_second), true);
    }
    return facts_of(to_first)->size <= facts_of(to_second)->size ? to_first
                                                                 : term_not(file, to_second);
}

state *state_merge(world *around, state *first, state *second, const term **is_first) {
    if (!first || !second) {
        if (is_first) {
            *is_first = term_integer(around->file, truth_type, first != NULL);
        }
        return first ? first : second;
    }
    state *merged = state_new();
    const term *test = merge_paths(around, first->tests, second->tests, merged);
    const state *sides[2] = {first, second};
    for (unsigned side = 0; side < 2; side++) {
        GHashTableIter entries;
        g_hash_table_iter_init(&entries, sides[side]->stored);
        for (void *key, *found; g_hash_table_iter_next(&entries, &key, &found);) {
            const object *place = ((const entry *)found)->place;
            if (g_hash_table_lookup(sides[!side]->stored, key) == found) {
                g_hash_table_insert(merged->stored, key, found);
            } else if (!g_hash_table_contains(merged->stored, key)) {
                put(around, merged, place, merged_value(around, test, sides, place));
            }
        }
    }
    state_free(first);
    state_free(second);
    if (is_first) {
        *is_first = test;
    }
    return merged;
}
