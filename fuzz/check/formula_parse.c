/* Dijkstra's shunting yard: operands go straight into the formula, and operators wait on a stack
 * until one that binds less tightly comes. */
#include "formula_parse.h"

#include "results/support/number.h"
#include "results/support/words.h"

#include <string.h>

#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"

/* An operator, or an opening bracket with the function's name before it. */
typedef struct symbol {
    const char *text;
    int tightness; /* 0 for a bracket. */
    unsigned step_count;
    formula_operation steps[3];
} symbol;

static const symbol infixes[] = {
    {"*", 3, 1, {FORMULA_MULTIPLY}},
    {"/", 3, 1, {FORMULA_DIVIDE}},
    {"%", 3, 1, {FORMULA_REMAINDER}},
    {"+", 2, 1, {FORMULA_ADD}},
    {"-", 2, 1, {FORMULA_SUBTRACT}},
    {"<<", 1, 2, {FORMULA_POWER_OF_TWO, FORMULA_MULTIPLY}},
    {">>", 1, 3, {FORMULA_POWER_OF_TWO, FORMULA_DIVIDE, FORMULA_FLOOR}},
    {0}};

static const symbol prefixes[] = {{"-", 4, 1, {FORMULA_NEGATE}},
                                  {"+", 4, 0, {0}},
                                  {"(", 0, 0, {0}},
                                  {"min(", 0, 1, {FORMULA_MIN}},
                                  {"max(", 0, 1, {FORMULA_MAX}},
                                  {"mod(", 0, 1, {FORMULA_MODULO}},
                                  {"floor(", 0, 1, {FORMULA_FLOOR}},
                                  {"ceil(", 0, 3, {FORMULA_NEGATE, FORMULA_FLOOR, FORMULA_NEGATE}},
                                  {"trunc(", 0, 1, {FORMULA_TRUNCATE}},
                                  {0}};

typedef struct parser {
    const char *next;
    GPtrArray *names;
    formula *rule;
    const symbol *waiting[FORMULA_MAX_BYTES + 1];
    size_t waiting_count, nesting;
    bool lacks_comma[FORMULA_MAX_NESTING + 1]; /* For each open bracket, from 1. */
} parser;

bool formula_parse_number(const char *text, const char *what, fraction *value, GError **error) {
    decimal number = 0;
    const decimal_status status = decimal_parse(text, DECIMAL_TYPED, &number);
    if (status != DECIMAL_EXACT) {
        g_autofree char *valid = g_utf8_make_valid(text, -1);
        return fail_with(error, ERROR_INPUT, "%s: '%.40s' %s", what, valid,
                         status == DECIMAL_MALFORMED ? "is not a number"
                         : status == DECIMAL_CUT     ? "has more than 18 decimals"
                                                     : "is above 2e19; write it as a product");
    }
    *value = fraction_reduced((fraction){number, DECIMAL_ONE});
    return true;
}

static bool add_step(const parser *parser, formula_step step, GError **error) {
    if (parser->rule->length == FORMULA_MAX_TYPED_STEPS) {
        return fail_with(error, ERROR_INPUT, "the formula has more than %d terms and operators",
                         FORMULA_MAX_TYPED_STEPS);
    }
    parser->rule->steps[parser->rule->length++] = step;
    return true;
}

/* Adds the steps of the symbol that waits on top. A shift by a number becomes a plain factor. */
static bool release_one(parser *parser, GError **error) {
    const symbol *top = parser->waiting[--parser->waiting_count];
    for (unsigned index = 0; index < top->step_count; index++) {
        formula_step *last = &parser->rule->steps[parser->rule->length - 1];
        if (top->steps[index] == FORMULA_POWER_OF_TWO && last->operation == FORMULA_NUMBER) {
            if (last->number.denominator != 1 || last->number.numerator > FORMULA_MAX_SHIFT) {
                return fail_with(error, ERROR_INPUT,
                                 "the formula's shift must be a whole number up to %d",
                                 FORMULA_MAX_SHIFT);
            }
            last->number.numerator = (wide)1 << last->number.numerator;
        } else if (!add_step(parser, (formula_step){.operation = top->steps[index]}, error)) {
            return false;
        }
    }
    return true;
}

static bool release_operators(parser *parser, int least_tightness, GError **error) {
    while (parser->waiting_count > 0 &&
           parser->waiting[parser->waiting_count - 1]->tightness >= least_tightness) {
        if (!release_one(parser, error)) {
            return false;
        }
    }
    return true;
}

static bool refuse(const parser *parser, const char *wanted, GError **error) {
    g_autofree char *rest = g_strndup(parser->next, 20);
    g_autofree char *valid = g_utf8_make_valid(rest, -1);
    return *rest ? fail_with(error, ERROR_INPUT, "the formula needs %s before '%s'", wanted, valid)
                 : fail_with(error, ERROR_INPUT, "the formula ends where it needs %s", wanted);
}

static bool read_number(parser *parser, GError **error) {
    const char *start = parser->next;
    const bool is_hexadecimal = g_ascii_strncasecmp(start, "0x", 2) == 0;
    parser->next += strspn(start, NAME_CHARACTERS ".");
    if (!is_hexadecimal && g_ascii_tolower(parser->next[-1]) == 'e' &&
        (*parser->next == '-' || *parser->next == '+')) {
        parser->next += 1 + strspn(parser->next + 1, NAME_CHARACTERS ".");
    }
    /* Numbers are often pasted from C, with a suffix such as ULL. */
    size_t length = (size_t)(parser->next - start);
    while (length > 1 && strchr("uUlL", start[length - 1])) {
        length--;
    }
    g_autofree char *text = g_strndup(start, length);
    formula_step step = {.operation = FORMULA_NUMBER};
    return formula_parse_number(text, "the formula", &step.number, error) &&
           add_step(parser, step, error);
}

static bool read_name(parser *parser, GError **error) {
    /* A known name may hold more than letters, as timer->count and clock_hz() do. */
    size_t length = strspn(parser->next, NAME_CHARACTERS ".:");
    for (const char *const *known = words_argv(parser->names); *known; known++) {
        length = g_str_has_prefix(parser->next, *known) ? MAX(length, strlen(*known)) : length;
    }
    g_autofree char *name = g_strndup(parser->next, length);
    parser->next += strlen(name);
    unsigned input = 0;
    while (parser->names->pdata[input] && !g_str_equal(parser->names->pdata[input], name)) {
        input++;
    }
    if (input >= GUEST_MAX_OPERANDS || strlen(name) >= SIGNATURE_NAME_BYTES) {
        return fail_with(error, ERROR_INPUT,
                         "the limit is %d parameters and globals, with names of under %d letters",
                         GUEST_MAX_OPERANDS, SIGNATURE_NAME_BYTES);
    }
    if (!parser->names->pdata[input]) {
        words_add(parser->names, name);
    }
    return add_step(parser, (formula_step){FORMULA_INPUT, .input = input}, error);
}

static void skip_blanks(parser *parser) {
    parser->next += strspn(parser->next, " \t\r\n");
}

static const symbol *read_symbol(parser *parser, const symbol *choices) {
    skip_blanks(parser);
    for (; choices->text; choices++) {
        if (g_str_has_prefix(parser->next, choices->text)) {
            parser->next += strlen(choices->text);
            return choices;
        }
    }
    return NULL;
}

/* A name or a number, with the signs and brackets before it. */
static bool read_operand(parser *parser, GError **error) {
    for (const symbol *prefix = NULL; (prefix = read_symbol(parser, prefixes));) {
        if (prefix->tightness == 0) {
            if (++parser->nesting > FORMULA_MAX_NESTING) {
                return fail_with(error, ERROR_INPUT, "the formula nests more than %d brackets",
                                 FORMULA_MAX_NESTING);
            }
            parser->lacks_comma[parser->nesting] = formula_operand_count(prefix->steps[0]) == 2;
        }
        parser->waiting[parser->waiting_count++] = prefix;
    }
    if (g_ascii_isdigit(*parser->next) || *parser->next == '.') {
        return read_number(parser, error);
    }
    return g_ascii_isalpha(*parser->next) || *parser->next == '_'
               ? read_name(parser, error)
               : refuse(parser, "a name or a number", error);
}

static bool close_brackets(parser *parser, GError **error) {
    for (skip_blanks(parser); *parser->next == ')' && parser->nesting > 0;
         parser->next++, skip_blanks(parser)) {
        if (parser->lacks_comma[parser->nesting--]) {
            return refuse(parser, "a comma and a second value", error);
        }
        if (!release_operators(parser, 1, error) || !release_one(parser, error)) {
            return false;
        }
    }
    return true;
}

bool formula_parse(const char *text, GPtrArray *names, formula *formula, GError **error) {
    if (strlen(text) > FORMULA_MAX_BYTES) {
        return fail_with(error, ERROR_INPUT, "the formula is longer than %d bytes",
                         FORMULA_MAX_BYTES);
    }
    parser parser = {text, names, .rule = formula};
    formula->length = 0;
    while (read_operand(&parser, error) && close_brackets(&parser, error)) {
        if (!*parser.next) {
            return parser.nesting ? refuse(&parser, "a closing bracket", error)
                                  : release_operators(&parser, 1, error);
        }
        const bool is_comma = *parser.next == ',' && parser.lacks_comma[parser.nesting];
        const symbol *infix = read_symbol(&parser, infixes);
        if (!infix && !is_comma) {
            return refuse(&parser, "one of + - * / % << >>", error);
        }
        if (!release_operators(&parser, infix ? infix->tightness : 1, error)) {
            return false;
        }
        if (infix) {
            parser.waiting[parser.waiting_count++] = infix;
        } else {
            parser.lacks_comma[parser.nesting] = false;
            parser.next++;
        }
    }
    return false;
}
