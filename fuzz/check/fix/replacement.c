/* Writes the conversion anew on the library: sizes go through ticks * d / a, and the sign apart. */
#include "fuzz/check/check.h"

#include "factors.h"

#include <string.h>

/* One operand of ticks * d / a, as C. */
typedef struct operand {
    GString *text;
    wide most;
} operand;

typedef struct writer {
    const signature *promise;
    GString *body;
    GString *is_negative; /* As C; empty where the answer never is. */
} writer;

static void range_of(const signature *signature, const factor *sum, wide *least, wide *most) {
    *least = *most = sum->terms[FACTOR_CONSTANT];
    for (unsigned index = 0; index < signature->input_count; index++) {
        /* Larger multiples than this are refused later, and must not overflow here. */
        const wide times = CLAMP(sum->terms[index], -((wide)1 << 58), (wide)1 << 58) *
                           (wide_magnitude(sum->terms[index]) >> 58 ? 2 : 1);
        const wide ends[] = {times * signature->inputs[index].least,
                             times * signature->inputs[index].most};
        *least += MIN(ends[0], ends[1]);
        *most += MAX(ends[0], ends[1]);
    }
}

static wide size_of(const signature *signature, const factor *sum) {
    wide least, most;
    range_of(signature, sum, &least, &most);
    return least < 0 && MAX(-least - 1, most) > INT64_MAX ? (wide)1 << 64 : MAX(-least, most);
}

/* In arithmetic modulo 2^64, which gives a signed sum's bits too. */
static char *sum_text(const signature *signature, const factor *sum, bool *is_compound) {
    GString *text = g_string_new(NULL);
    char number[WIDE_TEXT_BYTES];
    unsigned parts = 0;
    for (unsigned index = 0; index <= FACTOR_CONSTANT; index++) {
        const wide term = sum->terms[index];
        if (term == 0) {
            continue;
        }
        g_string_append(text, term < 0 ? parts ? " - " : "0 - " : parts ? " + " : "");
        parts += term < 0 ? 2 : 1;
        if (index == FACTOR_CONSTANT || wide_magnitude(term) != 1) {
            g_string_append_printf(text, "%su%s", wide_text(wide_magnitude(term), number),
                                   index == FACTOR_CONSTANT ? "" : " * ");
        }
        if (index != FACTOR_CONSTANT) {
            g_string_append_printf(text, "(uint64_t)%s%s",
                                   signature->inputs[index].type.is_float ? "(int64_t)" : "",
                                   signature->inputs[index].name);
        }
    }
    *is_compound = parts > 1;
    return g_string_free(text, FALSE);
}

static void add_factor(const writer *writer, const factor *sum, unsigned number, operand *to) {
    wide least, most;
    bool is_compound = false;
    range_of(writer->promise, sum, &least, &most);
    g_autofree char *text = sum_text(writer->promise, sum, &is_compound);
    g_string_append(to->text, to->text->len ? " * " : "");
    to->most = to->most > UINT64_MAX / MAX(size_of(writer->promise, sum), 1)
                   ? (wide)1 << 64
                   : to->most * size_of(writer->promise, sum);
    if (least >= 0) {
        g_string_append_printf(to->text, is_compound ? "(%s)" : "%s", text);
        return;
    }
    g_string_append_printf(
        writer->body,
        "    const uint64_t bits%u = %s;\n    const int is_negative%u = bits%u >> 63;\n"
        "    const uint64_t size%u = is_negative%u ? 0 - bits%u : bits%u;\n",
        number, text, number, number, number, number, number, number);
    g_string_append_printf(writer->is_negative, "%sis_negative%u",
                           writer->is_negative->len ? " ^ " : "", number);
    g_string_append_printf(to->text, "size%u", number);
}

static void add_constant(operand *to, wide value) {
    char number[WIDE_TEXT_BYTES];
    to->most = to->most > UINT64_MAX / MAX(value, 1) ? (wide)1 << 64 : to->most * value;
    if (value != 1 || to->text->len == 0) {
        g_string_append_printf(to->text, "%s%s%s", to->text->len ? " * " : "",
                               wide_text(value, number), value > INT64_MAX ? "u" : "");
    }
}

/* The rounding of the size, for a positive answer and a negative one. */
static const char *size_rounding(rounding_rule rounding, bool is_negative) {
    const bool goes_up = rounding == (is_negative ? ROUND_FLOOR : ROUND_CEIL);
    return rounding == ROUND_NEAREST ? "SKEW_NEAREST" : goes_up ? "SKEW_CEIL" : "SKEW_FLOOR";
}

static void write_constant_ratio(const writer *writer, const operand operands[3],
                                 const char *result_type) {
    const signature *signature = writer->promise;
    const bool is_narrow = operands[0].most <= UINT32_MAX && signature->result.bits <= 32;
    const char *ticks = operands[0].text->str;
    const bool is_plain = g_str_has_prefix(ticks, "(uint64_t)") && !strchr(ticks, ' ') &&
                          !signature->inputs[0].type.is_signed;
    const char *cast =
        g_str_equal(result_type, is_narrow ? "uint32_t" : "uint64_t") ? NULL : result_type;
    for (int is_negative = writer->is_negative->len != 0; is_negative >= 0; is_negative--) {
        g_autofree char *call =
            g_strdup_printf("SKEW_CONVERT%d(%s%s, %s, %s, %s)", is_narrow ? 32 : 64,
                            is_narrow && !is_plain ? "(uint32_t)" : "",
                            ticks + (is_plain ? strlen("(uint64_t)") : 0), operands[1].text->str,
                            operands[2].text->str, size_rounding(signature->rounding, is_negative));
        if (is_negative) {
            g_string_append_printf(writer->body,
                                   "    if (%s) {\n        return (%s)(0 - %s);\n    }\n",
                                   writer->is_negative->str, result_type, call);
        } else {
            g_string_append_printf(writer->body, "    return %s%s%s%s;\n", cast ? "(" : "",
                                   cast ? cast : "", cast ? ")" : "", call);
        }
    }
}

static void write_varying_ratio(const writer *writer, const operand operands[3],
                                const char *result_type) {
    const char *up = size_rounding(writer->promise->rounding, false),
               *down = size_rounding(writer->promise->rounding, true);
    const bool is_signed = writer->is_negative->len != 0;
    g_autofree char *rounding =
        is_signed && up != down ? g_strdup_printf("is_negative ? %s : %s", down, up) : g_strdup(up);
    if (is_signed) {
        g_string_append_printf(writer->body, "    const int is_negative = %s;\n",
                               writer->is_negative->str);
    }
    if (g_str_equal(operands[2].text->str, "1")) {
        g_string_append_printf(writer->body, "    const uint64_t scaled = %s * %s;\n",
                               operands[0].text->str, operands[1].text->str);
    } else {
        g_string_append_printf(writer->body,
                               "    uint64_t scaled = 0; /* It stays 0 for a zero divisor, or an "
                               "answer beyond 64 bits. */\n"
                               "    (void)skew_muldiv(&scaled, %s, %s, %s, %s);\n",
                               operands[0].text->str, operands[1].text->str, operands[2].text->str,
                               rounding);
    }
    g_string_append_printf(writer->body, "    return (%s)%s;\n", result_type,
                           is_signed ? "(is_negative ? 0 - scaled : scaled)" : "scaled");
}

/* The widest factor that multiplies is the ticks. */
static bool write_body(const writer *writer, const product *form, const char *result_type) {
    g_autoptr(GString) ticks = g_string_new(NULL), d = g_string_new(NULL), a = g_string_new(NULL);
    operand operands[3] = {{ticks, 1}, {d, 1}, {a, 1}};
    const factor *widest = NULL;
    for (const factor *sum = form->factors; sum < form->factors + form->count; sum++) {
        widest = !sum->divides && (!widest ||
                                   size_of(writer->promise, sum) > size_of(writer->promise, widest))
                     ? sum
                     : widest;
    }
    g_string_append(writer->is_negative, form->scale.numerator < 0 ? "1" : "");
    for (unsigned index = 0; index < form->count; index++) {
        const factor *sum = &form->factors[index];
        add_factor(writer, sum, index + 1, &operands[sum == widest ? 0 : sum->divides ? 2 : 1]);
    }
    add_constant(&operands[0], 1);
    add_constant(&operands[1], wide_magnitude(form->scale.numerator));
    add_constant(&operands[2], form->scale.denominator);
    if (widest && form->count == 1 && operands[1].most <= UINT32_MAX &&
        operands[2].most <= UINT32_MAX) {
        write_constant_ratio(writer, operands, result_type);
    } else {
        write_varying_ratio(writer, operands, result_type);
    }
    return operands[0].most <= UINT64_MAX && operands[1].most <= UINT64_MAX &&
           operands[2].most <= UINT64_MAX;
}

static void write_head(const check_result *result, GString *text) {
    const place *place = result->original.fastest;
    const function_info *function = &place->function;
    const char *name = result->original.user->name;
    g_autofree char *formula_text = g_strdelimit(g_strdup(result->formula), "\r\n", ' ');
    g_string_printf(text, "/* %s, exactly, with the rounding %s. */\n#include \"skewline.h\"\n\n",
                    formula_text, rounding_rule_names[place->signature.rounding]);
    for (unsigned index = function->parameter_count; index < place->signature.input_count;
         index++) {
        const variable *global = &place->inputs[index];
        char value[WIDE_TEXT_BYTES];
        if (global->is_const) {
            g_string_append_printf(text, "static const %s %s = %s;\n\n", global->spelling,
                                   global->name,
                                   wide_text(place->signature.inputs[index].least, value));
        } else {
            g_string_append_printf(text, "extern %s %s;\n\n", global->spelling, global->name);
        }
    }
    g_autofree char *plain_name = g_strndup(name, strcspn(name, "<"));
    g_string_append_printf(text, "%s %s(%s", function->result.spelling,
                           strrchr(plain_name, ':') ? strrchr(plain_name, ':') + 1 : plain_name,
                           function->parameter_count ? "" : "void");
    for (unsigned index = 0; index < function->parameter_count; index++) {
        g_string_append_printf(text, "%s%s %s", index ? ", " : "",
                               function->parameters[index].spelling,
                               function->parameters[index].name);
    }
    g_string_append(text, ") {\n");
}

static bool reads_a_member(const signature *signature) {
    bool is_member = false;
    for (unsigned index = 0; index < signature->input_count; index++) {
        is_member |= strpbrk(signature->inputs[index].name, ".:") != NULL;
    }
    return is_member;
}

char *check_write_replacement(const check_result *result, const char **reason) {
    const place *place = result->original.fastest;
    g_autoptr(GString) text = g_string_new(NULL), is_negative = g_string_new(NULL);
    const writer writer = {&place->signature, text, is_negative};
    product form;
    write_head(result, text);
    *reason =
        place->signature.result.is_float ? "it works in integers, and this returns a float"
        : place->signature.is_rising
            ? "this keeps state; see skew_clock and skew_period, which carry the remainder"
        : reads_a_member(&place->signature)
            ? "another file cannot declare the variables that this reads; call skew_muldiv() in it"
        : !factors_of(&place->signature.formula, &form) ? "the formula is no product of sums"
        : !write_body(&writer, &form, place->function.result.spelling)
            ? "the ratio's terms can exceed 64 bits; --range may narrow them"
            : NULL;
    return *reason ? NULL : g_strconcat(text->str, "}\n", NULL);
}
