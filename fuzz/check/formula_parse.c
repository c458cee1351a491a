/* Dijkstra's shunting yard: operands go straight into the formula, and operators wait on a stack
 * until one that binds less tightly comes. */
#include "formula_parse.h"

#include "results/support/number.h"
#include "results/support/words.h"

#include <string.h>

#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"
#define NEGATION '~'

typedef struct parser {
    const char *next;
    GPtrArray *names;
    formula *rule;
    char waiting[FORMULA_MAX_BYTES + 1]; /* Operators and opening brackets. */
    size_t waiting_count, nesting;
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

static int tightness(char symbol) {
    return symbol == NEGATION ? 3 : symbol == '*' || symbol == '/' ? 2 : symbol == '(' ? 0 : 1;
}

static bool release_operators(parser *parser, int least_tightness, GError **error) {
    static const char symbols[] = {NEGATION, '+', '-', '*', '/', '\0'};
    while (parser->waiting_count > 0 &&
           tightness(parser->waiting[parser->waiting_count - 1]) >= least_tightness) {
        const char *symbol = strchr(symbols, parser->waiting[--parser->waiting_count]);
        const formula_step step = {.operation =
                                       (formula_operation)(FORMULA_NEGATE + (symbol - symbols))};
        if (!add_step(parser, step, error)) {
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
    g_autofree char *name = g_strndup(parser->next, strspn(parser->next, NAME_CHARACTERS ".:"));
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

/* A name or a number, with the signs and brackets before it. */
static bool read_operand(parser *parser, GError **error) {
    for (skip_blanks(parser); *parser->next && strchr("(-+", *parser->next);
         parser->next++, skip_blanks(parser)) {
        if (*parser->next == '(' && ++parser->nesting > FORMULA_MAX_NESTING) {
            return fail_with(error, ERROR_INPUT, "the formula nests more than %d brackets",
                             FORMULA_MAX_NESTING);
        }
        if (*parser->next != '+') {
            parser->waiting[parser->waiting_count++] = *parser->next == '-' ? NEGATION : '(';
        }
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
        if (!release_operators(parser, 1, error)) {
            return false;
        }
        parser->waiting_count--;
        parser->nesting--;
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
        if (!strchr("+-*/", *parser.next)) {
            return refuse(&parser, "one of + - * /", error);
        }
        if (!release_operators(&parser, tightness(*parser.next), error)) {
            return false;
        }
        parser.waiting[parser.waiting_count++] = *parser.next++;
    }
    return false;
}
