/* Finds the object that an expression names. */
#include "syntax.h"
#include "walk.h"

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
        return walk_part(work, target, g_intern_static_string("[0]"), type);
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
        walk_part(work, whole, interned_format(".%s", interned(clang_getCursorSpelling(field))),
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
        const object *part = walk_part(work, table, interned_format("[%lld]", index), type);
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
    /* An index that is an input is the caller's to keep in range, and any other the function's. */
    work->can_fail |=
        term_core(position)->kind != TERM_INPUT &&
        (facts_of(position)->range.least < 0 || facts_of(position)->range.most >= count);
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
        return walk_part(work, array, interned_format("[%lld]", (long long)known), type);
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
