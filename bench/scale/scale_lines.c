#include "scale_lines.h"

#include "results/support/lookup.h"
#include "results/support/number.h"

#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define MINUS_SIGN "\u2212"
#define SEPARATOR_KEY "sep="
#define EXPECTED_ROW "expected three numbers, I D A, or a header that names the columns i, d and a"
#define MAX_FIELDS (SCALE_MAX_LINE_BYTES + 1)

static const char *const column_names[SCALE_COLUMN_COUNT][5] = {
    [SCALE_COLUMN_I] = {"i", "ticks"},
    [SCALE_COLUMN_D] = {"d", "num", "numerator"},
    [SCALE_COLUMN_A] = {"a", "den", "denominator"},
    [SCALE_COLUMN_ROUND] = {"round", "rounding"},
};

/* The bytes of a leading hyphen or typeset minus sign. A doubled sign counts as none. */
static size_t minus_length(const char *word) {
    const size_t bytes = g_str_has_prefix(word, MINUS_SIGN) ? strlen(MINUS_SIGN) : *word == '-';
    return word[bytes] == '+' || word[bytes] == '-' ? 0 : bytes;
}

bool scale_input_parse(int count, char **words, scale_input *input, GError **error) {
    if (count != 3) {
        return fail_with(error, ERROR_INPUT,
                         "expected three numbers, I D A, with spaces or commas between");
    }
    const size_t minus_bytes = minus_length(words[0]);
    const bool has_minus = minus_bytes > 0;
    if (!number_parse(words[0] + minus_bytes, "I", 0, UINT64_MAX, &input->i, error) ||
        !number_parse(words[1], "D", 0, UINT64_MAX, &input->d, error) ||
        !number_parse(words[2], "A", 0, UINT64_MAX, &input->a, error)) {
        return false;
    }
    input->is_negative = has_minus && input->i != 0;
    if (input->is_negative && input->i - 1 > INT64_MAX) {
        return fail_with(error, ERROR_INPUT, "I is too small: the least is -2^63");
    }
    return input->a != 0 || fail_with(error, ERROR_INPUT, "A is 0, and the divisor cannot be zero");
}

/* Cuts the text into fields in place. Between quotes, nothing parts them. */
static unsigned split(char *text, const char *separators, char *fields[MAX_FIELDS]) {
    const bool keeps_empty_fields = separators[0] != ' ';
    unsigned count = 0;
    for (bool is_last = false; !is_last;) {
        char *field = text;
        for (bool is_quoted = false; *text && (is_quoted || !strchr(separators, *text)); text++) {
            is_quoted ^= *text == '"';
        }
        is_last = *text == '\0';
        *text++ = '\0';
        g_strstrip(g_strdelimit(field, "\"", ' '));
        if (keeps_empty_fields || *field) {
            fields[count++] = field;
        }
    }
    return count;
}

static bool starts_as_number(const char *field) {
    const char *digits = field + minus_length(field);
    return g_ascii_isdigit(digits[strspn(digits, "+-.")]);
}

/* Takes a line that names the columns i, d and a. */
static bool take_header(scale_lines *lines, char **fields, unsigned count) {
    unsigned field_of[SCALE_COLUMN_COUNT] = {0};
    for (unsigned field = count; field > 0; field--) {
        g_autofree char *name = g_ascii_strdown(fields[field - 1], -1);
        for (unsigned column = 0; column < SCALE_COLUMN_COUNT; column++) {
            field_of[column] =
                g_strv_contains(column_names[column], name) ? field : field_of[column];
        }
    }
    if (!field_of[SCALE_COLUMN_I] || !field_of[SCALE_COLUMN_D] || !field_of[SCALE_COLUMN_A]) {
        return false;
    }
    memcpy(lines->field_of, field_of, sizeof field_of);
    lines->header_fields = count;
    return true;
}

/* A damaged first row must not pass for a title, or every later answer would shift. So a line is a
 * row if most of its fields start as numbers, or as a spreadsheet's errors. */
static bool looks_like_row(char **fields, unsigned count) {
    unsigned filled = 0, numbers = 0;
    for (unsigned field = 0; field < count; field++) {
        const char *text = fields[field];
        const bool is_date_or_time =
            g_regex_match_simple("^\\d+[-/:]\\d+[-/:]\\d|^\\d+:\\d\\d$", text, G_REGEX_RAW, 0);
        filled += *text != '\0';
        numbers +=
            (starts_as_number(text) && !is_date_or_time && !strchr(text, ' ')) || *text == '#';
    }
    return 2 * numbers > filled;
}

/* Excel names the separator in a line such as `sep=;`, which may stand in quotes. */
static bool take_separator(scale_lines *lines, const char *text) {
    text += *text == '"';
    if (g_ascii_strncasecmp(text, SEPARATOR_KEY, strlen(SEPARATOR_KEY)) != 0) {
        return false;
    }
    const char *value = text + strlen(SEPARATOR_KEY);
    lines->separator[0] = *(g_str_has_prefix(value, "\\t") ? "\t" : value);
    return true;
}

static const char *separators_of(const scale_lines *lines, const char *text) {
    if (lines->separator[0]) {
        return lines->separator;
    }
    if (strchr(text, ';')) {
        return ";";
    }
    return strchr(text, ',') ? "," : " \t";
}

/* A spreadsheet writes one thousand as 1.000 in much of Europe, and one as 1.000 elsewhere. */
static bool parse_cells(unsigned count, char **cells, scale_input *input, GError **error) {
    for (unsigned index = 0; index < count; index++) {
        const char *digits = cells[index] + minus_length(cells[index]);
        const size_t length = strspn(digits, "0123456789");
        if (length >= 1 && length <= 3 && *digits != '0' && g_str_equal(digits + length, ".000")) {
            return fail_with(error, ERROR_INPUT,
                             "the point in '%s' may part thousands or decimals; write it without",
                             cells[index]);
        }
    }
    return scale_input_parse((int)count, cells, input, error);
}

static bool parse_row(const scale_lines *lines, char **fields, unsigned count, scale_input *input,
                      GError **error) {
    input->rounding = lines->rounding;
    if (lines->header_fields == 0) {
        return count > 3 ? fail_with(error, ERROR_INPUT, EXPECTED_ROW)
                         : parse_cells(count, fields, input, error);
    }
    if (count != lines->header_fields) {
        return fail_with(error, ERROR_INPUT, "%u fields, where the header has %u", count,
                         lines->header_fields);
    }
    char *words[SCALE_COLUMN_COUNT] = {0};
    for (unsigned column = 0; column < SCALE_COLUMN_COUNT; column++) {
        words[column] = lines->field_of[column] ? fields[lines->field_of[column] - 1] : NULL;
    }
    if (words[SCALE_COLUMN_ROUND] && *words[SCALE_COLUMN_ROUND]) {
        const char *const names[] = {
            [SKEW_FLOOR] = "floor", [SKEW_NEAREST] = "nearest", [SKEW_CEIL] = "ceil", NULL};
        const int rounding = lookup_name("rounding", words[SCALE_COLUMN_ROUND], names, error);
        if (rounding < 0) {
            return false;
        }
        input->rounding = (skew_rounding)rounding;
    }
    return parse_cells(3, words, input, error);
}

static bool take_line(scale_lines *lines, char *text, GArray *inputs, GError **error) {
    if (!lines->is_past_header && take_separator(lines, text)) {
        return true;
    }
    const char *separators = separators_of(lines, text);
    const bool is_table = separators[0] != ' ' || strchr(text, '\t');
    char *fields[MAX_FIELDS];
    const unsigned count = split(text, separators, fields);
    unsigned filled = 0, names = 0;
    for (unsigned field = 0; field < count; field++) {
        filled += *fields[field] != '\0';
        names += *fields[field] && !starts_as_number(fields[field]);
    }
    if (filled == 0) {
        return true;
    }
    if (!lines->is_past_header && !looks_like_row(fields, count)) {
        lines->is_past_header = take_header(lines, fields, count);
        /* In a table, three names that mean nothing here stand for I, D and A. */
        if (!lines->is_past_header && !(is_table && count == 3 && names == 3)) {
            lines->last_title_line = lines->finished_lines + 1;
        }
        return true;
    }
    lines->is_past_header = true;
    scale_input input;
    if (!parse_row(lines, fields, count, &input, error)) {
        return false;
    }
    g_array_append_val(inputs, input);
    return true;
}

static bool finish_line(scale_lines *lines, GArray *inputs, GError **error) {
    char *text = lines->line;
    text[lines->length] = '\0';
    /* A spreadsheet's error is no comment: dropping its row would shift every later answer. */
    char *comment = text + strcspn(text, "#");
    if (!*comment ||
        !g_regex_match_simple("^#(N/A|[A-Z/0]+[!?])\\s*[,;]", comment, G_REGEX_RAW, 0)) {
        *comment = '\0';
    }
    if (lines->finished_lines == 0 && g_str_has_prefix(text, BYTE_ORDER_MARK)) {
        text += strlen(BYTE_ORDER_MARK);
    }
    if (text[strspn(text, " \t,;")] != '\0' && !take_line(lines, text, inputs, error)) {
        return false;
    }
    lines->length = 0;
    lines->finished_lines++;
    return true;
}

static bool take_byte(scale_lines *lines, char byte, GArray *inputs, GError **error) {
    const bool completes_crlf = lines->after_return && byte == '\n';
    lines->after_return = byte == '\r';
    if (byte == '\n' || byte == '\r') {
        return completes_crlf || finish_line(lines, inputs, error);
    }
    if (byte == '\0') {
        return fail_with(error, ERROR_INPUT, "a zero byte; the input must be ASCII or UTF-8 text");
    }
    if (lines->length == SCALE_MAX_LINE_BYTES) {
        return fail_with(error, ERROR_INPUT, "too long: the limit is %d bytes",
                         SCALE_MAX_LINE_BYTES);
    }
    lines->line[lines->length++] = byte;
    return true;
}

bool scale_lines_feed(scale_lines *lines, const char *bytes, size_t count, GArray *inputs,
                      GError **error) {
    bool good = count > 0 || finish_line(lines, inputs, error);
    for (size_t index = 0; good && index < count; index++) {
        good = take_byte(lines, bytes[index], inputs, error);
    }
    if (!good) {
        g_prefix_error(error, "line %zu: ", lines->finished_lines + 1);
    } else if (count == 0 && lines->last_title_line && !lines->is_past_header) {
        return fail_with(error, ERROR_INPUT, "line %zu: " EXPECTED_ROW, lines->last_title_line);
    }
    return good;
}
