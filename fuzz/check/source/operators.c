#include "syntax.h"
#include "walk.h"

static value_type promoted(const walk *work, value_type type) {
    return !type.is_float && type.bits < work->file->int_bits
               ? (value_type){work->file->int_bits, true, false}
               : type;
}

static value walk_increment(walk *work, CXCursor expression, CXCursor operand,
                            enum CXUnaryOperatorKind kind) {
    const object *place = walk_object(work, operand);
    const value old = walk_load(work, place, operand);
    value next = {0};
    if (old.number) {
        const value_type type = promoted(work, old.number->type);
        const bool rises = kind == CXUnaryOperator_PostInc || kind == CXUnaryOperator_PreInc;
        next.number = term_binary(work->file, rises ? TERM_ADD : TERM_SUBTRACT,
                                  term_convert(work->file, old.number, type),
                                  term_integer(work->file, type, 1));
    }
    next = walk_store(work, place, next, expression);
    return kind == CXUnaryOperator_PostInc || kind == CXUnaryOperator_PostDec ? old : next;
}

value walk_unary(walk *work, CXCursor expression) {
    const enum CXUnaryOperatorKind kind = clang_getCursorUnaryOperatorKind(expression);
    const CXCursor operand = syntax_last_operand(expression);
    switch (kind) {
    case CXUnaryOperator_PostInc:
    case CXUnaryOperator_PostDec:
    case CXUnaryOperator_PreInc:
    case CXUnaryOperator_PreDec:
        return walk_increment(work, expression, operand, kind);
    case CXUnaryOperator_AddrOf:
        return (value){NULL, walk_object(work, operand)};
    case CXUnaryOperator_Deref:
        return walk_load(work, walk_object(work, expression), expression);
    case CXUnaryOperator_Plus:
    case CXUnaryOperator_Extension:
        return walk_expression(work, operand);
    case CXUnaryOperator_LNot:
        return (value){term_not(work->file, walk_test(work, operand)), NULL};
    case CXUnaryOperator_Minus:
    case CXUnaryOperator_Not: {
        const term *number = walk_expression(work, operand).number;
        const term_origin origin = walk_origin(work, expression);
        if (!number) {
            return (value){0};
        }
        const term shape = {.kind = kind == CXUnaryOperator_Minus ? TERM_NEGATE : TERM_COMPLEMENT,
                            .type = number->type,
                            .operands = {number},
                            .span = span_editable(work->file, expression, work->outer_text),
                            .operand_spans = {span_editable(work->file, operand,
                                                            span_written(work->file, expression))}};
        return (value){term_make(work->file, &shape, &origin), NULL};
    }
    default:
        return (value){0};
    }
}

/* Follows `yes` where the test holds and `no` where it does not. A null cursor gives `otherwise`.
 */
static value walk_branches(walk *work, const term *test, CXCursor yes, CXCursor no,
                           const term *otherwise) {
    const CXCursor sides[2] = {yes, no};
    state *starts[2] = {state_assume(&work->around, state_copy(work->now), test, true), NULL};
    starts[1] = state_assume(&work->around, work->now, test, false);
    value results[2] = {{otherwise, NULL}, {otherwise, NULL}};
    for (unsigned side = 0; side < 2; side++) {
        work->now = starts[side];
        if (!clang_Cursor_isNull(sides[side])) {
            results[side] = otherwise ? (value){walk_test(work, sides[side]), NULL}
                                      : walk_expression(work, sides[side]);
        }
        starts[side] = work->now;
    }
    const bool both_end = starts[0] && starts[1];
    const term *is_yes = NULL;
    work->now = state_merge(&work->around, starts[0], starts[1], &is_yes);
    return value_select(&work->around, both_end ? test : is_yes, results[0], results[1]);
}

value walk_choice(walk *work, CXCursor expression) {
    g_autoptr(GArray) operands = syntax_operands(expression);
    const source_span outer_text = work->outer_text;
    work->outer_text = span_written(work->file, expression);
    const term *test = walk_test(work, child_at(operands, 0));
    const value result =
        walk_branches(work, test, child_at(operands, 1), child_at(operands, 2), NULL);
    work->outer_text = outer_text;
    return result;
}

static const term *comparison(walk *work, enum CXBinaryOperatorKind kind, const term *left,
                              const term *right) {
    const bool is_turned = kind == CXBinaryOperator_GT || kind == CXBinaryOperator_LE,
               is_negated = kind == CXBinaryOperator_LE || kind == CXBinaryOperator_GE ||
                            kind == CXBinaryOperator_NE;
    const term *test = term_binary(work->file, kind >= CXBinaryOperator_EQ ? TERM_EQUAL : TERM_LESS,
                                   is_turned ? right : left, is_turned ? left : right);
    return is_negated ? term_not(work->file, test) : test;
}

static value walk_comparison(walk *work, enum CXBinaryOperatorKind kind, CXCursor expression,
                             const GArray *operands) {
    const CXCursor left = child_at(operands, 0), right = child_at(operands, 1);
    const value first = walk_expression(work, left), second = walk_expression(work, right);
    if (!first.number || !second.number) {
        const term *unknown = walk_unknown(work, expression, NULL).number;
        if (unknown) {
            ((source_input *)unknown->input)->least = 0;
            ((source_input *)unknown->input)->most = 1;
            ((source_input *)unknown->input)->name = interned_format(
                "%s %s %s", walk_name(work, left),
                interned(clang_getBinaryOperatorKindSpelling(kind)), walk_name(work, right));
            unknown = term_of_input(work->file, unknown->input, unknown->span);
        }
        return (value){unknown, NULL};
    }
    if (facts_of(first.number)->last_scaling || facts_of(second.number)->last_scaling) {
        walk_note_use(work, USE_COMPARED, first.number, left, walk_name(work, right));
        walk_note_use(work, USE_COMPARED, second.number, right, walk_name(work, left));
    }
    return (value){comparison(work, kind, first.number,
                              term_convert(work->file, second.number, first.number->type)),
                   NULL};
}

static term_kind operation_of(enum CXBinaryOperatorKind kind) {
    static const term_kind kinds[] = {
        [CXBinaryOperator_Mul] = TERM_MULTIPLY,    [CXBinaryOperator_MulAssign] = TERM_MULTIPLY,
        [CXBinaryOperator_Div] = TERM_DIVIDE,      [CXBinaryOperator_DivAssign] = TERM_DIVIDE,
        [CXBinaryOperator_Rem] = TERM_REMAINDER,   [CXBinaryOperator_RemAssign] = TERM_REMAINDER,
        [CXBinaryOperator_Add] = TERM_ADD,         [CXBinaryOperator_AddAssign] = TERM_ADD,
        [CXBinaryOperator_Sub] = TERM_SUBTRACT,    [CXBinaryOperator_SubAssign] = TERM_SUBTRACT,
        [CXBinaryOperator_Shl] = TERM_SHIFT_LEFT,  [CXBinaryOperator_ShlAssign] = TERM_SHIFT_LEFT,
        [CXBinaryOperator_Shr] = TERM_SHIFT_RIGHT, [CXBinaryOperator_ShrAssign] = TERM_SHIFT_RIGHT,
        [CXBinaryOperator_And] = TERM_AND,         [CXBinaryOperator_AndAssign] = TERM_AND,
        [CXBinaryOperator_Xor] = TERM_XOR,         [CXBinaryOperator_XorAssign] = TERM_XOR,
        [CXBinaryOperator_Or] = TERM_OR,           [CXBinaryOperator_OrAssign] = TERM_OR,
        [CXBinaryOperator_Comma] = TERM_NUMBER};
    return kinds[kind];
}

/* Whether a formula can say what an AND, OR or XOR does. */
static bool is_arithmetic(const term *made) {
    const term *left = made->operands[0], *right = made->operands[1];
    wide known = 0;
    if (facts_of(made)->is_constant || (term_is_truth(left) && term_is_truth(right))) {
        return true;
    }
    return made->kind == TERM_AND ? term_value(left, &known) || term_value(right, &known)
                                  : term_bits_are_apart(left, right);
}

/* In a search for sites, what is packed into a register's fields is not one number. */
static const term *bit_operation(walk *work, const term *made, CXCursor expression,
                                 const GArray *operands) {
    wide mask = 0;
    const bool has_mask = made->kind == TERM_AND && (term_value(made->operands[1], &mask) ||
                                                     term_value(made->operands[0], &mask));
    const bool is_modulo = has_mask && (mask & (mask + 1)) == 0;
    const bool has_scaling = facts_of(made)->last_scaling != NULL;
    for (unsigned side = 0; !is_modulo && side < 2; side++) {
        walk_note_use(work, USE_BITS, made->operands[side], child_at(operands, side), NULL);
    }
    if (is_arithmetic(made) &&
        !(work->finds_sites && has_scaling && !is_modulo && !facts_of(made)->is_constant)) {
        return made;
    }
    return term_summary(work->file, made, walk_name(work, expression), WHY_BITS);
}

static const term *arithmetic(walk *work, CXCursor expression, const GArray *operands, term shape) {
    source_file *file = work->file;
    const char *spelling = interned(
        clang_getBinaryOperatorKindSpelling(clang_getCursorBinaryOperatorKind(expression)));
    term_origin origin = walk_origin(work, expression);
    origin.is_in_macro = span_operator(file, child_at(operands, 0), child_at(operands, 1), spelling,
                                       shape.operand_spans, &shape.span);
    origin.identity = shape.span.file ? shape.span : span_macro_of(file, expression);
    if (!shape.span.file && !span_equal(span_written(file, expression), work->outer_text)) {
        shape.span = span_editable(file, expression, work->outer_text);
    }
    const term *made = term_make(file, &shape, &origin);
    g_ptr_array_add(work->splits, (void *)made);
    return shape.kind >= TERM_AND ? bit_operation(work, made, expression, operands) : made;
}

/* A pointer that has been moved points to something else. */
static value moved_pointer(walk *work, CXCursor expression, const GArray *operands, value left,
                           value right) {
    walk_note_use(work, USE_BITS, left.number, child_at(operands, 0), NULL);
    walk_note_use(work, USE_BITS, right.number, child_at(operands, 1), NULL);
    return walk_unknown(work, expression, "it does arithmetic on a pointer");
}

static value walk_arithmetic(walk *work, CXCursor expression, const GArray *operands,
                             source_span outer_text) {
    const bool is_compound = expression.kind == CXCursor_CompoundAssignOperator;
    const term_kind kind = operation_of(clang_getCursorBinaryOperatorKind(expression));
    const CXCursor target = child_at(operands, 0);
    const object *place = is_compound ? walk_object(work, target) : NULL;
    value left = is_compound ? (value){0} : walk_expression(work, target);
    const value right = walk_expression(work, child_at(operands, 1));
    left = is_compound ? walk_load(work, place, target) : left;
    work->outer_text = outer_text;
    value result = {0};
    if (!left.number || !right.number || kind == TERM_NUMBER) {
        result = moved_pointer(work, expression, operands, left, right);
    } else {
        /* Clang has converted the right operand to the type in which they are combined. */
        const bool is_shift = kind == TERM_SHIFT_LEFT || kind == TERM_SHIFT_RIGHT;
        const value_type type = is_shift ? promoted(work, left.number->type) : right.number->type;
        result.number = arithmetic(
            work, expression, operands,
            (term){.kind = kind,
                   .type = type,
                   .operands = {term_convert(work->file, left.number, type), right.number},
                   .is_compound = is_compound});
    }
    return is_compound ? walk_store(work, place, result, expression) : result;
}

value walk_binary(walk *work, CXCursor expression) {
    g_autoptr(GArray) operands = syntax_operands(expression);
    const enum CXBinaryOperatorKind kind = clang_getCursorBinaryOperatorKind(expression);
    if (operands->len != 2) {
        return (value){0};
    }
    const CXCursor left = child_at(operands, 0), right = child_at(operands, 1),
                   none = clang_getNullCursor();
    const source_span outer_text = work->outer_text;
    work->outer_text = span_written(work->file, expression);
    value result = {0};
    if (kind == CXBinaryOperator_Comma) {
        walk_expression(work, left);
        result = walk_expression(work, right);
    } else if (kind == CXBinaryOperator_Assign) {
        const value stored = walk_expression(work, right);
        result = walk_store(work, walk_object(work, left), stored, right);
    } else if (kind == CXBinaryOperator_LAnd) {
        result = walk_branches(work, walk_test(work, left), right, none,
                               term_integer(work->file, truth_type, 0));
    } else if (kind == CXBinaryOperator_LOr) {
        result = walk_branches(work, walk_test(work, left), none, right,
                               term_integer(work->file, truth_type, 1));
    } else if (kind >= CXBinaryOperator_LT && kind <= CXBinaryOperator_NE) {
        result = walk_comparison(work, kind, expression, operands);
    } else {
        result = walk_arithmetic(work, expression, operands, outer_text);
    }
    work->outer_text = outer_text;
    return result;
}
