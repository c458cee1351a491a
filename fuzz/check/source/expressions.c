#include "syntax.h"
#include "walk.h"

#define WHY_UNKNOWN_FORM "it has an expression that could not be followed"

const term *walk_folded(walk *work, CXCursor expression) {
    const value_type type = syntax_number_type(syntax_type(expression));
    CXEvalResult result = type.bits ? clang_Cursor_Evaluate(expression) : NULL;
    const term *number = NULL;
    if (result && clang_EvalResult_getKind(result) == CXEval_Int && type.bits <= 64) {
        number = term_integer(work->file, type,
                              type.is_signed ? (wide)clang_EvalResult_getAsLongLong(result)
                                             : (wide)clang_EvalResult_getAsUnsigned(result));
    } else if (result && clang_EvalResult_getKind(result) == CXEval_Float) {
        term shape = {
            .kind = TERM_NUMBER, .type = type, .real = clang_EvalResult_getAsDouble(result)};
        const char *text =
            expression.kind == CXCursor_FloatingLiteral
                ? file_line_of_text(work->file, span_first_token(work->file, expression))
                : NULL;
        if ((text && decimal_read(text, shape.real, &shape.number)) ||
            real_as_decimal(shape.real, type, &shape.number)) {
            number = term_make(work->file, &shape, NULL);
        }
    }
    g_clear_pointer(&result, clang_EvalResult_dispose);
    if (number) {
        ((term *)number)->span = span_first_token(work->file, expression);
    }
    return number;
}

static const term *truth_of(walk *work, value tested, CXCursor expression) {
    if (tested.number) {
        return term_truth(work->file, tested.number);
    }
    if (!work->now ||
        (tested.holder && tested.holder->kind != INPUT_MEMORY && !tested.holder->why_lost)) {
        return term_integer(work->file, truth_type, 1);
    }
    input_facts *is_set =
        input_new(work->file, interned_format("%s != NULL", walk_name(work, expression)),
                  INPUT_MEMORY, truth_type);
    is_set->self.least = 0;
    is_set->self.most = 1;
    return term_of_input(work->file, &is_set->self, (source_span){0});
}

const term *walk_test(walk *work, CXCursor expression) {
    return truth_of(work, walk_expression(work, expression), expression);
}

/* Memory at a fixed address is the same object wherever it is named. */
static value at_address(walk *work, CXCursor cast, const term *address) {
    const CXType type = clang_getPointeeType(syntax_type(cast));
    object *place = object_new(&work->around, interned_format("*%s", walk_name(work, cast)),
                               INPUT_MEMORY, type);
    wide known = 0;
    if (term_value(address, &known)) {
        place->key = interned_format("*%llx;", (unsigned long long)known);
    }
    place->is_volatile = clang_isVolatileQualifiedType(type);
    if (syntax_number_type(type).bits != 0) {
        place->type = clang_getCursorType(cast); /* So that it is named where it is read. */
    }
    return (value){NULL, place};
}

static value walk_cast(walk *work, CXCursor cast, CXCursor operand) {
    const value inner = walk_expression(work, operand);
    const CXType target = syntax_type(cast);
    const value_type type = syntax_number_type(target);
    const bool is_explicit = cast.kind != CXCursor_UnexposedExpr;
    if (target.kind == CXType_Bool) {
        return (value){term_convert(work->file, truth_of(work, inner, operand), type), NULL};
    }
    if (type.bits == 0) {
        if (inner.number && target.kind == CXType_Pointer) {
            return at_address(work, cast, inner.number);
        }
        return (value){NULL, inner.holder};
    }
    if (!inner.number) {
        return walk_unknown(work, cast, WHY_UNKNOWN_FORM);
    }
    if (!is_explicit && type_equal(type, inner.number->type)) {
        return inner;
    }
    /* C++ spells a cast as an implicit conversion, with a cast around it that does nothing. */
    const bool is_doubled = is_explicit && operand.kind == CXCursor_UnexposedExpr &&
                            inner.number->kind == TERM_CONVERT && !inner.number->is_explicit &&
                            !inner.number->local && type_equal(type, inner.number->type);
    const term_origin origin = walk_origin(work, cast);
    term shape = {.kind = TERM_CONVERT,
                  .type = type,
                  .operands = {is_doubled ? inner.number->operands[0] : inner.number},
                  .is_explicit = is_explicit};
    shape.span = span_editable(work->file, cast, work->outer_text);
    shape.operand_spans[0] = span_editable(
        work->file, operand, is_explicit ? span_written(work->file, cast) : work->outer_text);
    const term *made = term_make(work->file, &shape, &origin);
    if (type.bits < inner.number->type.bits) {
        g_ptr_array_add(work->splits, (void *)made);
    }
    return (value){made, NULL};
}

static value walk_enumerator(walk *work, CXCursor expression, CXCursor declaration) {
    const term *folded = walk_folded(work, expression);
    const CXCursor initialiser = syntax_last_operand(declaration);
    const term *written = folded && !clang_Cursor_isNull(initialiser)
                              ? walk_constant(work, initialiser).number
                              : NULL;
    const bool scales =
        written && facts_of(written)->is_constant && facts_of(written)->last_scaling;
    return (value){scales ? term_convert(work->file, written, folded->type) : folded, NULL};
}

/* GNU's ({ ...; value; }) */
static value walk_block(walk *work, CXCursor expression) {
    g_autoptr(GArray) outer = syntax_children(expression),
                      statements = syntax_children(child_at(outer, 0));
    value result = {0};
    const source_span outer_text = work->outer_text;
    work->outer_text = span_written(work->file, expression);
    for (unsigned index = 0; index < statements->len; index++) {
        const CXCursor statement = child_at(statements, index);
        if (index + 1 == statements->len && clang_isExpression(statement.kind)) {
            result = walk_expression(work, statement);
        } else {
            walk_statement(work, statement);
        }
    }
    work->outer_text = outer_text;
    return result;
}

static value walk_other(walk *work, CXCursor expression, const GArray *operands) {
    const term *folded = walk_folded(work, expression);
    if (folded) {
        return (value){folded, NULL};
    }
    for (unsigned index = 0; expression.kind != CXCursor_LambdaExpr && index < operands->len;
         index++) {
        const CXCursor operand = child_at(operands, index);
        const value part = walk_expression(work, operand);
        walk_note_use(work, USE_FINAL, part.number, operand, NULL);
        if (part.holder && part.holder->kind == INPUT_LOCAL && work->now) {
            state_forget(&work->around, work->now, part.holder, WHY_UNKNOWN_FORM);
        }
    }
    if (expression.kind == CXCursor_LambdaExpr && !work->finds_sites) {
        work->why_lost = "it has a lambda";
    }
    return walk_unknown(work, expression, WHY_UNKNOWN_FORM);
}

static value walk_list(walk *work, CXCursor list, const GArray *operands) {
    const CXType type = syntax_type(list);
    if (syntax_number_type(type).bits != 0 && operands->len == 1) {
        return walk_cast(work, list, child_at(operands, 0));
    }
    if (syntax_number_type(type).bits != 0) {
        return walk_other(work, list, operands);
    }
    const object *place = object_new(&work->around, "a list", INPUT_LOCAL, type);
    walk_initialise(work, place, list);
    return (value){NULL, place};
}

static value walk_unexposed(walk *work, CXCursor expression, const GArray *operands) {
    if (operands->len == 1) {
        return walk_cast(work, expression, child_at(operands, 0));
    }
    const char *start = file_line_of_text(work->file, span_first_token(work->file, expression));
    const term *test = operands->len == 3 && g_strcmp0(start, "__builtin_choose_expr") == 0
                           ? walk_folded(work, child_at(operands, 0))
                           : NULL;
    return test ? walk_expression(work, child_at(operands, term_is(test, 0) ? 2 : 1))
                : walk_other(work, expression, operands);
}

static value walk_by_kind(walk *work, CXCursor expression) {
    g_autoptr(GArray) operands = syntax_operands(expression);
    const CXCursor declaration = clang_getCursorReferenced(expression);
    switch (expression.kind) {
    case CXCursor_ParenExpr:
    case CXCursor_CompoundLiteralExpr:
        return walk_expression(work, child_at(operands, operands->len - 1));
    case CXCursor_UnexposedExpr:
        return walk_unexposed(work, expression, operands);
    case CXCursor_CStyleCastExpr:
    case CXCursor_CXXStaticCastExpr:
    case CXCursor_CXXConstCastExpr:
    case CXCursor_CXXReinterpretCastExpr:
    case CXCursor_CXXFunctionalCastExpr:
        return walk_cast(work, expression, child_at(operands, operands->len - 1));
    case CXCursor_DeclRefExpr:
    case CXCursor_MemberRefExpr:
        if (declaration.kind == CXCursor_EnumConstantDecl) {
            return walk_enumerator(work, expression, declaration);
        }
        if (declaration.kind != CXCursor_VarDecl && declaration.kind != CXCursor_ParmDecl &&
            declaration.kind != CXCursor_FieldDecl) {
            return (value){walk_folded(work, expression), NULL};
        }
        return walk_load(work, walk_object(work, expression), expression);
    case CXCursor_ArraySubscriptExpr:
        return walk_load(work, walk_object(work, expression), expression);
    case CXCursor_UnaryOperator:
        return walk_unary(work, expression);
    case CXCursor_BinaryOperator:
    case CXCursor_CompoundAssignOperator:
        return walk_binary(work, expression);
    case CXCursor_ConditionalOperator:
        return walk_choice(work, expression);
    case CXCursor_CallExpr:
        return walk_call(work, expression);
    case CXCursor_StmtExpr:
        return walk_block(work, expression);
    case CXCursor_InitListExpr:
        return walk_list(work, expression, operands);
    case CXCursor_CXXThisExpr:
        return (value){NULL, work->call->self};
    case CXCursor_CXXThrowExpr:
        work->can_halt = true;
        g_clear_pointer(&work->now, state_free);
        return (value){0};
    default:
        return walk_other(work, expression, operands);
    }
}

value walk_expression(walk *work, CXCursor expression) {
    if (!walk_may_go_on(work)) {
        return (value){0};
    }
    work->nesting++;
    value result = walk_by_kind(work, expression);
    work->nesting--;
    const value_type type = syntax_number_type(syntax_type(expression));
    if (type.bits != 0 && !result.number) {
        return walk_unknown(work, expression, WHY_UNKNOWN_FORM);
    }
    if (type.bits != 0) {
        result.number = term_convert(work->file, result.number, type);
    }
    return result;
}
