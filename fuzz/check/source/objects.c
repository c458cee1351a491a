/* Finds the object that an expression names, and loads and stores it. */
#include "syntax.h"
#include "walk.h"

#include <math.h>
#include <string.h>

#define MAX_NAME_BYTES 60
#define MAX_TABLE_ENTRIES 16

const char *walk_name(walk *work, CXCursor expression) {
    source_file *file = work->file;
    for (unsigned attempt = 0; attempt < 2; attempt++) {
        const source_span span =
            attempt ? span_with_macros(file, expression) : span_written(file, expression);
        const char *text = file_line_of_text(file, span);
        if (text && *text && strlen(text) <= MAX_NAME_BYTES && span_is_balanced(file, span) &&
            !span_equal(span, work->outer_text) &&
            (attempt == 0 ||
             span.end - span.start < work->outer_text.end - work->outer_text.start)) {
            return text;
        }
    }
    const CXCursor bare = syntax_bare(expression);
    const char *spelling = interned(clang_getCursorSpelling(bare));
    if (bare.kind == CXCursor_CallExpr) {
        return interned_format("%s()", spelling);
    }
    if (bare.kind == CXCursor_BinaryOperator) {
        g_autoptr(GArray) operands = syntax_operands(bare);
        const char *joined = interned_format("(%s %s %s)", walk_name(work, child_at(operands, 0)),
                                             spelling, walk_name(work, child_at(operands, 1)));
        return strlen(joined) <= MAX_NAME_BYTES ? joined : "a value";
    }
    const CXCursor inner = syntax_last_operand(bare);
    if (!*spelling && !clang_Cursor_isNull(inner)) {
        return walk_name(work, inner);
    }
    /* Such as the address of a register, which is named after the macro that holds it. */
    return *spelling ? spelling : span_macro_name(file, span_first_token(file, bare), "a value");
}

const object *walk_variable(walk *work, CXCursor declaration) {
    const object *bound =
        g_hash_table_lookup(work->call->references, declaration_identity(declaration));
    if (bound) {
        return bound;
    }
    CXType type = clang_getCursorType(declaration);
    const bool is_reference = syntax_is_reference(type),
               is_parameter = declaration.kind == CXCursor_ParmDecl;
    type = is_reference ? syntax_type(declaration) : type;
    object *place = object_new(&work->around, interned(clang_getCursorSpelling(declaration)),
                               is_parameter ? INPUT_PARAMETER : INPUT_LOCAL, type);
    place->is_volatile = clang_isVolatileQualifiedType(clang_getCanonicalType(type));
    if (is_parameter || clang_Cursor_hasVarDeclGlobalStorage(declaration) != 1) {
        place->key =
            interned_format("%u:%p;", work->call->serial, declaration_identity(declaration));
        place->declaration = declaration;
        place->kind =
            is_reference || (is_parameter && syntax_is_array(type)) ? INPUT_MEMORY : place->kind;
        place->is_unset = !is_parameter && !is_reference;
        place->why_lost = place->is_unset ? "it reads a variable that was not set" : NULL;
        return place;
    }
    const CXCursor definition = clang_getCursorDefinition(declaration);
    const enum CXCursorKind scope = clang_getCursorSemanticParent(declaration).kind;
    place->key =
        interned_format("%p;", declaration_identity(clang_getCanonicalCursor(declaration)));
    place->kind = INPUT_GLOBAL;
    place->name = syntax_qualified_name(declaration);
    place->is_const = clang_isConstQualifiedType(clang_getCanonicalType(type));
    place->is_out_of_reach = scope == CXCursor_FunctionDecl || scope == CXCursor_CXXMethod ||
                             clang_getCXXAccessSpecifier(declaration) >= CX_CXXProtected;
    place->initialiser = clang_Cursor_getVarDeclInitializer(declaration);
    if (clang_Cursor_isNull(place->initialiser) && !clang_Cursor_isNull(definition)) {
        place->initialiser = clang_Cursor_getVarDeclInitializer(definition);
    }
    if (syntax_has_attribute(work->file, declaration, "weak")) {
        place->is_const = false;
    }
    return place;
}

static enum CXVisitorResult add_field(CXCursor field, CXClientData fields) {
    g_array_append_val((GArray *)fields, field);
    return CXVisit_Continue;
}

/* One entry of a list in braces. */
typedef struct listed {
    const char *step;
    CXType type;
    CXCursor initialiser;
} listed;

/* An array of `listed`. It ends early at an entry whose place is not plain to see. */
static GArray *entries_of_list(walk *work, CXType type, CXCursor list) {
    GArray *entries = g_array_new(false, false, sizeof(listed));
    g_autoptr(GArray) items = syntax_operands(list),
                      fields = g_array_new(false, false, sizeof(CXCursor));
    type = clang_getCanonicalType(type);
    clang_Type_visitFields(type, add_field, fields);
    wide next = 0;
    for (unsigned index = 0; list.kind == CXCursor_InitListExpr && index < items->len;
         index++, next++) {
        CXCursor item = child_at(items, index);
        if (item.kind == CXCursor_UnexposedExpr && clang_getCursorType(item).kind == CXType_Void) {
            g_autoptr(GArray) parts = syntax_children(item);
            if (parts->len != 2) {
                break;
            }
            const CXCursor designator = child_at(parts, 0);
            const term *position =
                clang_isExpression(designator.kind) ? walk_folded(work, designator) : NULL;
            if (!position || !term_value(position, &next)) {
                for (next = 0; next < fields->len &&
                               !clang_equalCursors(child_at(fields, next),
                                                   clang_getCursorReferenced(designator));
                     next++) {
                }
            }
            item = child_at(parts, 1);
        }
        listed made = {interned_format("[%lld]", (long long)next), clang_getArrayElementType(type),
                       item};
        if (next < fields->len) {
            const CXCursor field = child_at(fields, next);
            made.step = interned_format(".%s", interned(clang_getCursorSpelling(field)));
            made.type = clang_getCursorType(field);
        }
        const bool is_number = syntax_number_type(made.type).bits != 0;
        if (made.type.kind == CXType_Invalid ||
            (!is_number && syntax_number_type(syntax_type(item)).bits != 0 &&
             clang_getCanonicalType(made.type).kind != CXType_Pointer)) {
            break;
        }
        g_array_append_val(entries, made);
    }
    return entries;
}

static object *part_of(walk *work, const object *whole, const char *step, CXType type) {
    object *part = object_part(&work->around, whole, step, type);
    if (whole->initialiser.kind == CXCursor_InitListExpr) {
        g_autoptr(GArray) entries = entries_of_list(work, whole->type, whole->initialiser);
        for (unsigned index = 0; index < entries->len; index++) {
            if (g_array_index(entries, listed, index).step == step) {
                part->initialiser = g_array_index(entries, listed, index).initialiser;
            }
        }
    }
    return part;
}

void walk_initialise(walk *work, const object *place, CXCursor initialiser) {
    if (initialiser.kind != CXCursor_InitListExpr || syntax_number_type(place->type).bits != 0) {
        walk_store(work, place, walk_expression(work, initialiser), initialiser);
        return;
    }
    g_autoptr(GArray) entries = entries_of_list(work, place->type, initialiser);
    if (work->now) {
        state_forget(&work->around, work->now, place, "it reads a member that its list leaves out");
    }
    for (unsigned index = 0; work->now && index < entries->len; index++) {
        const listed *item = &g_array_index(entries, listed, index);
        walk_initialise(work, object_part(&work->around, place, item->step, item->type),
                        item->initialiser);
    }
}

value walk_constant(walk *work, CXCursor initialiser) {
    const unsigned statement = work->statement;
    work->statement = 0;
    const value result = walk_expression(work, initialiser);
    work->statement = statement;
    return result;
}

static const object *temporary(walk *work, CXCursor expression, value held) {
    if (!work->now) {
        return NULL;
    }
    const CXType type = syntax_type(expression);
    if (held.holder && type.kind != CXType_Pointer) {
        return held.holder;
    }
    object *place = object_new(&work->around, walk_name(work, expression), INPUT_LOCAL, type);
    state_store(&work->around, work->now, place, held);
    return place;
}

/* The same memory under another type is taken to be another object. */
static const object *pointee(walk *work, CXCursor pointer, CXCursor whole, CXType type) {
    const object *target = walk_expression(work, pointer).holder;
    if (target && syntax_is_array(target->type) && !syntax_is_array(type)) {
        return part_of(work, target, g_intern_static_string("[0]"), type);
    }
    if (target && clang_equalTypes(clang_getUnqualifiedType(clang_getCanonicalType(target->type)),
                                   clang_getUnqualifiedType(clang_getCanonicalType(type)))) {
        return target;
    }
    const bool is_register = syntax_number_type(type).bits != 0;
    const char *name =
        is_register ? walk_name(work, whole) : interned_format("*%s", walk_name(work, pointer));
    object *place = object_new(&work->around, name, INPUT_MEMORY, type);
    place->is_volatile = clang_isVolatileQualifiedType(clang_getCanonicalType(type));
    if (target) {
        place->key =
            interned_format("%s as %s;", target->key, interned(clang_getTypeSpelling(type)));
        place->why_lost =
            target->kind == INPUT_MEMORY ? target->why_lost : "it reads a variable as another type";
    }
    return place;
}

static const object *member(walk *work, CXCursor expression) {
    const CXCursor field = clang_getCursorReferenced(expression),
                   base = syntax_last_operand(expression);
    if (field.kind == CXCursor_VarDecl) {
        return walk_variable(work, field);
    }
    const object *whole = work->call->self;
    if (!clang_Cursor_isNull(base)) {
        whole = syntax_type(base).kind == CXType_Pointer
                    ? pointee(work, base, expression, clang_getPointeeType(syntax_type(base)))
                    : walk_object(work, base);
    }
    if (!whole || field.kind != CXCursor_FieldDecl) {
        return whole;
    }
    object *part =
        part_of(work, whole, interned_format(".%s", interned(clang_getCursorSpelling(field))),
                clang_getCursorType(expression));
    part->field_bits = clang_getFieldDeclBitWidth(field);
    if (clang_getCursorSemanticParent(field).kind == CXCursor_UnionDecl && !part->is_volatile) {
        part->why_lost = "it reads a union";
    }
    return part;
}

/* A short table of constants is a choice among them. */
static const term *table_entry(walk *work, const object *table, const term *position, CXType type) {
    const long long count = clang_getArraySize(clang_getCanonicalType(table->type));
    if (!table->is_const || table->is_volatile || count < 1 || count > MAX_TABLE_ENTRIES) {
        return NULL;
    }
    const term *chosen = NULL;
    for (long long index = count; index-- > 0;) {
        const object *part = part_of(work, table, interned_format("[%lld]", index), type);
        const term *number = clang_Cursor_isNull(part->initialiser)
                                 ? NULL
                                 : walk_constant(work, part->initialiser).number;
        if (!number) {
            return NULL;
        }
        number = term_convert(work->file, number, syntax_number_type(type));
        const term *is_this = term_binary(work->file, TERM_EQUAL, position,
                                          term_integer(work->file, position->type, index));
        chosen = chosen ? term_select(work->file, is_this, number, chosen) : number;
    }
    if (work->finds_sites) {
        return chosen;
    }
    const term *index = term_convert(work->file, position, (value_type){64, true, false});
    work->can_halt = true;
    work->now = state_assume(
        &work->around, work->now,
        term_binary(work->file, TERM_LESS, index, term_integer(work->file, index->type, 0)), false);
    work->now = state_assume(
        &work->around, work->now,
        term_binary(work->file, TERM_LESS, index, term_integer(work->file, index->type, count)),
        true);
    return chosen;
}

static const object *element(walk *work, CXCursor expression) {
    g_autoptr(GArray) operands = syntax_operands(expression);
    const CXType type = clang_getCursorType(expression);
    const object *array = walk_expression(work, child_at(operands, 0)).holder;
    const term *position = walk_expression(work, child_at(operands, 1)).number;
    walk_note_use(work, USE_BITS, position, child_at(operands, 1), NULL);
    wide known = 0;
    if (!array || !position || !work->now) {
        return NULL;
    }
    if (term_value(position, &known)) {
        return part_of(work, array, interned_format("[%lld]", (long long)known), type);
    }
    const term *entry =
        syntax_number_type(type).bits ? table_entry(work, array, position, type) : NULL;
    if (entry && work->finds_sites) {
        entry = term_summary(work->file, entry, walk_name(work, expression), NULL);
    }
    if (entry) {
        return temporary(work, expression, (value){entry, NULL});
    }
    const term *core = term_core(position);
    object *part = object_part(
        &work->around, array,
        interned_format("[%p]", core->kind == TERM_INPUT ? (const void *)core->input : core), type);
    part->name = interned_format("%s[%s]", array->name + (array->name[0] == '*'),
                                 walk_name(work, child_at(operands, 1)));
    part->kind = INPUT_MEMORY;
    if (array->is_const || array->kind == INPUT_LOCAL) {
        part->why_lost = "it looks up a table";
    }
    part->is_const = false;
    return part;
}

const object *walk_object(walk *work, CXCursor expression) {
    if (!walk_may_go_on(work)) {
        return NULL;
    }
    const CXCursor inner = syntax_last_operand(expression);
    const CXCursor declaration = clang_getCursorReferenced(expression);
    switch (expression.kind) {
    case CXCursor_ParenExpr:
        return walk_object(work, inner);
    case CXCursor_DeclRefExpr:
        if (declaration.kind == CXCursor_VarDecl || declaration.kind == CXCursor_ParmDecl) {
            return walk_variable(work, declaration);
        }
        break;
    case CXCursor_MemberRefExpr:
        if (declaration.kind != CXCursor_EnumConstantDecl) {
            return member(work, expression);
        }
        break;
    case CXCursor_ArraySubscriptExpr:
        return element(work, expression);
    case CXCursor_UnaryOperator:
        if (clang_getCursorUnaryOperatorKind(expression) == CXUnaryOperator_Deref) {
            return pointee(work, inner, expression, clang_getCursorType(expression));
        }
        break;
    default:
        break;
    }
    return temporary(work, expression, walk_expression(work, expression));
}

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
    if (!place->is_volatile ||
        !(is_register || (place->kind == INPUT_GLOBAL && work->finds_sites))) {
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
