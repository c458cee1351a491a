/* Writes an exact expression as a formula's steps, and as text. */
#include "exact.h"

static void add_steps(const exact *node, const source_input *const *inputs, formula *result) {
    formula_step step = {.operation = node->operation};
    if (node->is_known) {
        step = (formula_step){FORMULA_NUMBER, .number = node->value};
    } else if (node->operation == FORMULA_INPUT) {
        while (inputs[step.input] != node->input) {
            step.input++;
        }
    }
    for (unsigned index = 0; !node->is_known && index < 3 && node->operands[index]; index++) {
        add_steps(node->operands[index], inputs, result);
    }
    result->steps[result->length++] = step;
}

bool exact_as_formula(const exact *node, const source_input *const *inputs, formula *result) {
    result->length = 0;
    if (node->steps <= FORMULA_MAX_STEPS) {
        add_steps(node, inputs, result);
    }
    return result->length > 0;
}

/* How tightly an operator binds, as in C. */
typedef enum tightness {
    CHOICE,
    EITHER,
    BOTH,
    COMPARISON,
    SUM,
    PRODUCT,
    ATOM
} tightness;

/* Text with `@` for each part. */
typedef struct layout {
    const char *pattern;
    tightness own;
    const exact *parts[3];
    tightness needed[3];
} layout;

static bool is_truth(const exact *node) {
    return node->is_whole && node->range.least >= 0 && node->range.most <= 1;
}

static layout comparison_layout(const exact *node) {
    const exact *a = node->operands[0], *b = node->operands[1];
    const bool is_negated = node->operation == FORMULA_EQUAL && exact_is(b, 0) &&
                            (a->operation == FORMULA_LESS || a->operation == FORMULA_EQUAL);
    if (is_negated) {
        node = a;
        a = node->operands[0];
        b = node->operands[1];
    }
    if (node->operation == FORMULA_EQUAL) {
        return (layout){is_negated ? "@ != @" : "@ == @", COMPARISON, {a, b}, {SUM, SUM}};
    }
    if (a->is_known) {
        return (layout){is_negated ? "@ <= @" : "@ > @", COMPARISON, {b, a}, {SUM, SUM}};
    }
    return (layout){is_negated ? "@ >= @" : "@ < @", COMPARISON, {a, b}, {SUM, SUM}};
}

static layout layout_of(const exact *node) {
    const exact *a = node->operands[0], *b = node->operands[1], *c = node->operands[2];
    switch (node->operation) {
    case FORMULA_NEGATE:
        if (a->operation == FORMULA_FLOOR && a->operands[0]->operation == FORMULA_NEGATE) {
            return (layout){"ceil(@)", ATOM, {a->operands[0]->operands[0]}, {CHOICE}};
        }
        return (layout){"-@", PRODUCT, {a}, {ATOM}};
    case FORMULA_ADD:
        return (layout){"@ + @", SUM, {a, b}, {SUM, SUM}};
    case FORMULA_SUBTRACT:
        return (layout){"@ - @", SUM, {a, b}, {SUM, PRODUCT}};
    case FORMULA_MULTIPLY:
        return (layout){"@ * @", PRODUCT, {a, b}, {PRODUCT, ATOM}};
    case FORMULA_DIVIDE:
        return (layout){"@ / @", PRODUCT, {a, b}, {PRODUCT, ATOM}};
    case FORMULA_REMAINDER:
        return (layout){"@ % @", PRODUCT, {a, b}, {PRODUCT, ATOM}};
    case FORMULA_FLOOR:
        return (layout){"floor(@)", ATOM, {a}, {CHOICE}};
    case FORMULA_TRUNCATE:
        return (layout){"trunc(@)", ATOM, {a}, {CHOICE}};
    case FORMULA_MODULO:
        return (layout){"mod(@, @)", ATOM, {a, b}, {CHOICE}};
    case FORMULA_MIN:
        return (layout){"min(@, @)", ATOM, {a, b}, {CHOICE}};
    case FORMULA_MAX:
        return (layout){"max(@, @)", ATOM, {a, b}, {CHOICE}};
    case FORMULA_POWER_OF_TWO:
        /* Without the test that the count is below the width. */
        a = a->operation == FORMULA_SELECT && exact_is(a->operands[2], -1) ? a->operands[1] : a;
        return (layout){"(1 << @)", ATOM, {a}, {ATOM}};
    case FORMULA_SELECT:
        if (is_truth(a) && is_truth(b) && exact_is(c, 0) && !b->is_known) {
            return (layout){"@ && @", BOTH, {a, b}, {BOTH, BOTH}};
        }
        if (is_truth(a) && is_truth(c) && exact_is(b, 1) && !c->is_known) {
            return (layout){"@ || @", EITHER, {a, c}, {EITHER, EITHER}};
        }
        return (layout){"@ ? @ : @", CHOICE, {a, b, c}, {EITHER, EITHER, CHOICE}};
    default:
        return comparison_layout(node);
    }
}

/* As a decimal where it has a short one. */
static void write_number(GString *text, fraction value) {
    char digits[WIDE_TEXT_BYTES];
    wide scale = 1;
    int decimals = 0;
    for (; decimals < 18 && scale % value.denominator != 0; decimals++) {
        scale *= 10;
    }
    if (scale % value.denominator != 0) {
        g_string_append_printf(text, "(%s / ", wide_text(value.numerator, digits));
        g_string_append_printf(text, "%s)", wide_text(value.denominator, digits));
        return;
    }
    const wide size = wide_magnitude(value.numerator);
    g_string_append_printf(text, "%s%s", value.numerator < 0 ? "-" : "",
                           wide_text(size / value.denominator, digits));
    if (decimals > 0) {
        g_string_append_printf(text, ".%0*lld", decimals,
                               (long long)(size % value.denominator * (scale / value.denominator)));
    }
}

/* A constant that is no whole number stays as the source has it, such as 1000000 / 32768. */
static void write_node(GString *text, const exact *node, tightness needed, bool folds) {
    if (node->operation == FORMULA_NUMBER || (folds && node->is_known && node->is_whole)) {
        write_number(text, node->value);
        return;
    }
    if (node->operation == FORMULA_INPUT) {
        g_string_append(text, node->input->name);
        return;
    }
    const layout form = layout_of(node);
    unsigned part = 0;
    g_string_append(text, form.own < needed ? "(" : "");
    for (const char *at = form.pattern; *at; at++) {
        if (*at == '@') {
            write_node(text, form.parts[part], form.needed[part], folds);
            part++;
        } else {
            g_string_append_c(text, *at);
        }
    }
    g_string_append(text, form.own < needed ? ")" : "");
}

char *exact_text(const exact *node) {
    GString *text = g_string_new(NULL);
    write_node(text, node, CHOICE, !node->is_known);
    return g_string_free(text, false);
}
