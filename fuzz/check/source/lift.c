/* Writes a term as C that means the same on every chip. */
#include "terms.h"

static void write_type(GString *code, value_type type) {
    if (type.is_float) {
        g_string_append(code, type.bits == 32 ? "float" : "double");
    } else if (type.bits > 64) {
        g_string_append(code, type.is_signed ? "__int128" : "unsigned __int128");
    } else {
        g_string_append_printf(code, "%sint%u_t", type.is_signed ? "" : "u", type.bits);
    }
}

static void write_cast(GString *code, value_type type) {
    g_string_append_c(code, '(');
    write_type(code, type);
    g_string_append_c(code, ')');
}

static void write_number(GString *code, const term *number) {
    if (number->type.is_float) {
        char digits[G_ASCII_DTOSTR_BUF_SIZE];
        g_string_append(code, g_ascii_formatd(digits, sizeof digits, "%.17e", number->real));
    } else if (number->number.numerator < 0) {
        g_string_append_printf(code, "-%lldll - 1", (long long)-(number->number.numerator + 1));
    } else {
        g_string_append_printf(code, "%lluull", (unsigned long long)number->number.numerator);
    }
}

static void write_term(GString *code, const source_conversion *conversion, const term *value);

/* Narrower operands are widened here, so that no chip's own int decides how. */
static void write_operand(GString *code, const source_conversion *conversion, const term *operand) {
    if (operand->type.bits < 32) {
        write_cast(code, (value_type){32, operand->type.is_signed, false});
    }
    write_term(code, conversion, operand);
}

static void write_term(GString *code, const source_conversion *conversion, const term *value) {
    /* `@` stands for each operand, and `#` for the suffix of a function of floats. */
    static const char *const patterns[] = {[TERM_NUMBER] = "",
                                           [TERM_INPUT] = "",
                                           [TERM_CONVERT] = "@",
                                           [TERM_NEGATE] = "-@",
                                           [TERM_COMPLEMENT] = "~@",
                                           [TERM_FLOOR] = "__builtin_floor#(@)",
                                           [TERM_CEIL] = "__builtin_ceil#(@)",
                                           [TERM_ROUND] = "__builtin_round#(@)",
                                           [TERM_ADD] = "@ + @",
                                           [TERM_SUBTRACT] = "@ - @",
                                           [TERM_MULTIPLY] = "@ * @",
                                           [TERM_DIVIDE] = "@ / @",
                                           [TERM_REMAINDER] = "@ % @",
                                           [TERM_SHIFT_LEFT] = "@ << @",
                                           [TERM_SHIFT_RIGHT] = "@ >> @",
                                           [TERM_AND] = "@ & @",
                                           [TERM_OR] = "@ | @",
                                           [TERM_XOR] = "@ ^ @",
                                           [TERM_LESS] = "@ < @",
                                           [TERM_EQUAL] = "@ == @",
                                           [TERM_SELECT] = "@ ? @ : @"};
    if (value->kind == TERM_INPUT) {
        unsigned index = 0;
        while (conversion->inputs[index] != value->input) {
            index++;
        }
        g_string_append_printf(code, "input%u", index);
        return;
    }
    write_cast(code, value->type);
    g_string_append_c(code, '(');
    if (value->kind == TERM_NUMBER) {
        write_number(code, value);
    }
    unsigned operand = 0;
    for (const char *at = patterns[value->kind]; *at; at++) {
        if (*at == '@') {
            write_operand(code, conversion, value->operands[operand++]);
        } else if (*at == '#') {
            g_string_append(code, value->type.bits == 32 ? "f" : "");
        } else {
            g_string_append_c(code, *at);
        }
    }
    g_string_append_c(code, ')');
}

char *source_lift(const source_conversion *conversion, const char *name) {
    GString *code = g_string_new(NULL);
    write_type(code, conversion->result);
    g_string_append_printf(code, " %s(%s", name, conversion->input_count == 0 ? "void" : "");
    for (unsigned index = 0; index < conversion->input_count; index++) {
        g_string_append(code, index > 0 ? ", " : "");
        write_type(code, conversion->inputs[index]->type);
        g_string_append_printf(code, " input%u", index);
    }
    g_string_append(code, ") {\n    return ");
    write_term(code, conversion, conversion->value);
    g_string_append(code, ";\n}\n");
    return g_string_free(code, false);
}
