/* A call is a known function of the C library, a helper that is followed, or else an input. */
#include "survey.h"
#include "syntax.h"
#include "walk.h"

#include <string.h>

#define MAX_CALL_DEPTH 12
/* In a search for sites, larger helpers are not followed. */
#define MAX_HELPER_NODES 160
#define MAX_HELPER_DEPTH 5
#define MAX_HELPER_INPUTS 4

typedef struct call {
    CXCursor expression, callee;
    const char *name;
    const object *self;
    GArray *arguments; /* CXCursor */
    GArray *values;    /* value; for a reference, its object. */
} call;

#define value_at(made, index) g_array_index((made)->values, value, index)

static bool is_among(const char *name, const char *const *names) {
    return g_strv_contains(names, name);
}
#define IS_AMONG(name, ...) is_among(name, (const char *const[]){__VA_ARGS__, NULL})

static const term *less(source_file *file, const term *left, const term *right) {
    return term_binary(file, TERM_LESS, left, right);
}

static const term *library_result(walk *work, const call *made, const char *name) {
    source_file *file = work->file;
    const term *first = made->values->len > 0 ? value_at(made, 0).number : NULL,
               *second = made->values->len > 1 ? value_at(made, 1).number : NULL;
    term_kind rounding = TERM_NUMBER;
    if (!first) {
        return NULL;
    }
    if (IS_AMONG(name, "floor", "floorf")) {
        rounding = TERM_FLOOR;
    } else if (IS_AMONG(name, "ceil", "ceilf")) {
        rounding = TERM_CEIL;
    } else if (IS_AMONG(name, "round", "roundf", "lround", "lroundf", "llround", "llroundf")) {
        rounding = TERM_ROUND;
    } else if (IS_AMONG(name, "abs", "labs", "llabs", "fabs", "fabsf")) {
        const term *negated = term_make(
            file, &(term){.kind = TERM_NEGATE, .type = first->type, .operands = {first}}, NULL);
        return term_select(file, less(file, first, term_integer(file, first->type, 0)), negated,
                           first);
    } else if (second && IS_AMONG(name, "fmin", "fminf")) {
        return term_select(file, less(file, first, second), first, second);
    } else if (second && IS_AMONG(name, "fmax", "fmaxf")) {
        return term_select(file, less(file, first, second), second, first);
    } else if (strcmp(name, "expect") == 0) {
        return first;
    } else if (strcmp(name, "constant_p") == 0) {
        return term_integer(file, truth_type, facts_of(first)->is_constant);
    }
    return rounding != TERM_NUMBER && first->type.is_float
               ? term_make(file,
                           &(term){.kind = rounding, .type = first->type, .operands = {first}},
                           NULL)
               : NULL;
}

/* __builtin_mul_overflow() and its like, for unsigned numbers. */
static const term *checked_arithmetic(walk *work, const call *made, const char *name) {
    source_file *file = work->file;
    const bool multiplies = strstr(name, "mul") != NULL;
    if (!g_str_has_suffix(name, "_overflow") || made->values->len != 3 ||
        !(multiplies || strstr(name, "add"))) {
        return NULL;
    }
    const object *place = value_at(made, 2).holder;
    const value_type type = place ? syntax_number_type(place->type) : (value_type){0};
    const term *sides[2] = {value_at(made, 0).number, value_at(made, 1).number};
    for (unsigned side = 0; side < 2; side++) {
        if (!sides[side] || type.is_signed || type.bits < file->int_bits || type.bits > 64 ||
            facts_of(sides[side])->range.least < 0 ||
            facts_of(sides[side])->range.most > type_bounds(type).most) {
            return NULL;
        }
        sides[side] = term_convert(file, sides[side], type);
    }
    const unsigned known = facts_of(sides[1])->is_constant;
    const term *most = term_integer(file, type, type_most(type)),
               *limit =
                   term_binary(file, multiplies ? TERM_DIVIDE : TERM_SUBTRACT, most, sides[known]),
               *overflows = less(file, limit, sides[!known]);
    state_store(
        &work->around, work->now, place,
        (value){term_binary(file, multiplies ? TERM_MULTIPLY : TERM_ADD, sides[0], sides[1]),
                NULL});
    return multiplies ? term_both(file, term_truth(file, sides[known]), overflows) : overflows;
}

static bool does_not_return(walk *work, const call *made) {
    return IS_AMONG(made->name, "abort", "exit", "__builtin_trap", "__builtin_unreachable") ||
           g_str_has_prefix(made->name, "__assert") ||
           strstr(interned(clang_getTypeSpelling(clang_getCursorType(made->callee))), "noreturn") ||
           syntax_has_attribute(work->file, made->callee, "noreturn");
}

static bool can_follow(const walk *work, const call *made, CXCursor definition) {
    if (clang_Cursor_isNull(definition) || definition.kind == CXCursor_VarDecl ||
        clang_Cursor_getNumArguments(definition) != (int)made->values->len ||
        clang_Cursor_isVariadic(definition) || clang_Cursor_isDynamicCall(made->expression) ||
        work->call->depth >= (work->finds_sites ? MAX_HELPER_DEPTH : MAX_CALL_DEPTH)) {
        return false;
    }
    for (const frame *outer = work->call; outer; outer = outer->caller) {
        if (declaration_identity(outer->function) == declaration_identity(definition)) {
            return false;
        }
    }
    const survey *found = survey_of(work->file, definition);
    return !work->finds_sites || (found->size <= MAX_HELPER_NODES && !found->has_loop &&
                                  !syntax_has_attribute(work->file, definition, "weak"));
}

static value follow(walk *work, const call *made, CXCursor definition) {
    frame inner;
    const source_span outer_text = work->outer_text;
    const unsigned moment = work->moment;
    frame_enter(work, &inner, definition, made->expression);
    inner.self = made->self;
    work->outer_text = (source_span){0};
    for (unsigned index = 0; index < made->values->len; index++) {
        const CXCursor parameter = clang_Cursor_getArgument(definition, index);
        const CXType type = clang_getCursorType(parameter);
        if (syntax_is_reference(type) || syntax_is_array(type)) {
            g_hash_table_insert(inner.references, declaration_identity(parameter),
                                (void *)value_at(made, index).holder);
        } else {
            walk_store(work, walk_variable(work, parameter), value_at(made, index),
                       child_at(made->arguments, index));
        }
    }
    value result = frame_finish(work, &inner);
    work->outer_text = outer_text;
    work->moment = moment;
    const value_type type = syntax_number_type(syntax_type(made->expression));
    if (result.number && type.bits) {
        result.number = term_convert(work->file, result.number, type);
    }
    return definition.kind == CXCursor_Constructor ? (value){NULL, made->self} : result;
}

/* The same call gives the same value within one statement, as when a macro repeats its argument. */
static value call_as_input(walk *work, const call *made, const char *why_lost) {
    const CXType declared = clang_getCursorType(made->expression);
    object *result =
        object_new(&work->around, walk_name(work, made->expression), INPUT_CALL,
                   syntax_is_reference(declared) ? syntax_type(made->expression) : declared);
    if (made->values->len == 0 || !g_str_has_suffix(result->name, "()")) {
        result->key = interned_format("%s %s@%u;", made->name, result->name, work->moment);
    }
    result->why_lost = why_lost;
    return walk_load(work, result, made->expression);
}

static void forget_if_writable(walk *work, const object *place, CXType seen_as,
                               const char *why_lost) {
    if (!place || !work->now || clang_isConstQualifiedType(clang_getCanonicalType(seen_as))) {
        return;
    }
    if (place->kind == INPUT_LOCAL || place->kind == INPUT_PARAMETER) {
        state_forget(&work->around, work->now, place, why_lost);
    } else {
        state_drop(work->now, place->key);
    }
}

static value call_unknown(walk *work, const call *made, bool is_defined) {
    const bool is_library = g_str_has_prefix(made->name, "__builtin") ||
                            g_str_has_prefix(made->name, "mem") ||
                            clang_Location_isInSystemHeader(clang_getCursorLocation(made->callee));
    const bool reads_numbers = made->values->len > 0 && value_at(made, 0).number &&
                               !facts_of(value_at(made, 0).number)->is_constant;
    const char *why_lost =
        is_defined || (is_library && (reads_numbers || made->values->len > 1))
            ? interned_format("it calls %s(), which could not be followed", made->name)
            : NULL;
    for (unsigned index = 0; index < made->values->len; index++) {
        const CXType type = syntax_type(child_at(made->arguments, index));
        forget_if_writable(work, value_at(made, index).holder,
                           type.kind == CXType_Pointer ? clang_getPointeeType(type) : type,
                           why_lost);
    }
    if (made->self && !clang_CXXMethod_isConst(made->callee)) {
        forget_if_writable(work, made->self, made->self->type, why_lost);
    }
    if (is_defined && !work->finds_sites) {
        work->why_lost = why_lost;
    }
    work->era++;
    if (!is_defined && !is_library) {
        work->reaches_outside = true;
        work->outside_calls++;
        if (work->now && !work->finds_sites) {
            state_drop_globals(work->now);
        }
    }
    return made->callee.kind == CXCursor_Constructor ? (value){NULL, made->self}
                                                     : call_as_input(work, made, why_lost);
}

/* In a search for sites, a helper that only fetches a value is better known by its name, and one
 * that reads much is better left alone. */
static value as_site_input(walk *work, const call *made, value result, unsigned inputs_before) {
    if (!result.number || facts_of(result.number)->is_constant) {
        return result;
    }
    g_autoptr(GPtrArray) inputs = g_ptr_array_new();
    term_add_inputs(result.number, inputs);
    unsigned own = 0, place = 0;
    bool is_lost = false, is_global = false;
    for (unsigned index = 0; index < inputs->len; index++) {
        const input_facts *input = inputs->pdata[index];
        if (!g_ptr_array_find(work->read, input, &place) || place >= inputs_before ||
            input->self.kind == INPUT_MEMORY) {
            own++;
            is_lost |= input->why_lost != NULL;
            is_global |= input->self.has_initial_value;
        }
    }
    const term *scaling = facts_of(result.number)->last_scaling;
    const bool scales =
        scaling && scaling->kind != TERM_SHIFT_LEFT && scaling->kind != TERM_SHIFT_RIGHT;
    const bool only_fetches = own == inputs->len && !scales && !(is_global && own == 1);
    if (!only_fetches && !is_lost && own <= MAX_HELPER_INPUTS) {
        return result;
    }
    const term *named = call_as_input(work, made, NULL).number,
               *summary = term_summary(work->file, result.number, "", NULL);
    if (named && named->kind == TERM_INPUT) {
        ((source_input *)named->input)->least = summary->input->least;
        ((source_input *)named->input)->most = summary->input->most;
        result.number = term_of_input(work->file, named->input, named->span);
    }
    return result;
}

static void walk_arguments(walk *work, call *made) {
    const int count = clang_Cursor_getNumArguments(made->expression);
    const bool is_method =
        (made->callee.kind == CXCursor_CXXMethod && !clang_CXXMethod_isStatic(made->callee)) ||
        made->callee.kind == CXCursor_ConversionFunction;
    /* An operator's object is its first argument. */
    const int first = is_method && count > clang_Cursor_getNumArguments(made->callee) &&
                      g_str_has_prefix(made->name, "operator");
    g_autoptr(GArray) operands = syntax_operands(made->expression);
    if (first) {
        made->self = walk_object(work, clang_Cursor_getArgument(made->expression, 0));
    } else if (is_method && operands->len > 0) {
        made->self = walk_object(work, syntax_bare(child_at(operands, 0)));
    } else if (made->callee.kind == CXCursor_Constructor) {
        made->self =
            object_new(&work->around, made->name, INPUT_LOCAL, syntax_type(made->expression));
    }
    for (int index = first; index < count; index++) {
        const CXCursor argument = clang_Cursor_getArgument(made->expression, (unsigned)index),
                       parameter =
                           clang_Cursor_getArgument(made->callee, (unsigned)(index - first));
        const bool is_bound = syntax_is_reference(clang_getCursorType(parameter));
        const value given =
            is_bound ? (value){NULL, walk_object(work, argument)} : walk_expression(work, argument);
        g_array_append_val(made->arguments, argument);
        g_array_append_val(made->values, given);
    }
}

static void note_arguments(walk *work, const call *made) {
    for (unsigned index = 0; work->now && index < made->values->len; index++) {
        const value given = value_at(made, index);
        const CXCursor argument = child_at(made->arguments, index);
        const bool is_bound = given.holder && syntax_number_type(syntax_type(argument)).bits != 0;
        const term *number =
            is_bound ? state_load(&work->around, work->now, given.holder).number : given.number;
        if (number && facts_of(number)->last_scaling) {
            const char *parameter =
                interned(clang_getCursorSpelling(clang_Cursor_getArgument(made->callee, index)));
            walk_note_use(work, USE_FINAL, number, argument,
                          interned_format("%s(%s)", made->name, parameter));
        }
    }
}

static bool is_plain_copy(const call *made) {
    const CXCursor callee = made->callee;
    return made->values->len == 1 && made->self && clang_CXXMethod_isDefaulted(callee) &&
           (callee.kind == CXCursor_Constructor || strcmp(made->name, "operator=") == 0);
}

static value make_call(walk *work, const call *made) {
    const CXCursor definition = clang_getCursorDefinition(made->callee);
    /* A weak getter stands for whichever one the firmware links. */
    const bool is_replaceable =
        made->values->len == 0 && syntax_has_attribute(work->file, definition, "weak");
    const bool is_defined = clang_Cursor_getNumArguments(definition) >= 0 && !is_replaceable;
    const char *plain_name =
        made->name + (g_str_has_prefix(made->name, "__builtin_") ? strlen("__builtin_") : 0);
    const term *known = is_defined ? NULL : library_result(work, made, plain_name);
    if (known || (!is_defined && (known = checked_arithmetic(work, made, plain_name)))) {
        return (value){known, NULL};
    }
    if (is_plain_copy(made)) {
        return walk_store(work, made->self, value_at(made, 0), made->expression);
    }
    if (does_not_return(work, made)) {
        work->can_halt = true;
        work->can_fail |= strcmp(plain_name, "trap") == 0;
        g_clear_pointer(&work->now, state_free);
        return (value){0};
    }
    if (!is_defined || !can_follow(work, made, definition)) {
        note_arguments(work, made);
        return call_unknown(work, made, is_defined);
    }
    if (syntax_number_type(syntax_type(made->expression)).bits == 0 ||
        survey_of(work->file, definition)->scales) {
        note_arguments(work, made);
    }
    const unsigned inputs_before = work->read->len;
    const value result = follow(work, made, definition);
    const value named =
        work->finds_sites && work->now ? as_site_input(work, made, result, inputs_before) : result;
    if (!named.number || !facts_of(named.number)->last_scaling) {
        note_arguments(work, made);
    }
    return named;
}

value walk_call(walk *work, CXCursor expression) {
    g_autoptr(GArray) arguments = g_array_new(false, false, sizeof(CXCursor)),
                      values = g_array_new(false, false, sizeof(value));
    call made = {expression,
                 clang_getCursorReferenced(expression),
                 interned(clang_getCursorSpelling(expression)),
                 NULL,
                 arguments,
                 values};
    const source_span outer_text = work->outer_text;
    work->outer_text = span_written(work->file, expression);
    walk_arguments(work, &made);
    work->outer_text = outer_text;
    if (clang_Cursor_isNull(made.callee) && values->len == 1 &&
        syntax_type(expression).kind == CXType_Record) {
        return value_at(&made, 0); /* A copy that the compiler leaves out. */
    }
    return work->now ? make_call(work, &made) : (value){0};
}
