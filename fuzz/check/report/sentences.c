#include "report.h"

#include "fuzz/check/search/sweep.h"
#include "fuzz/check/units.h"

#include <math.h>
#include <string.h>

#define SHOWN_CALLS 4

static char *wide_string(wide value) {
    char text[WIDE_TEXT_BYTES];
    return g_strdup(wide_text(value, text));
}

/* With the fewest digits that read back as the same number. */
static char *real_string(double value) {
    char *text = g_strdup_printf("%.15g", value);
    if (g_ascii_strtod(text, NULL) != value) {
        g_free(text);
        text = g_strdup_printf("%.17g", value);
    }
    return text;
}

char *check_input_text(const signature *signature, const guest_request *request, unsigned input) {
    return wide_string(type_value(signature->inputs[input].type, request->operands[input]));
}

char *check_expected_text(const judgement *judged) {
    const signature *signature = judgement_signature(judged);
    return signature->result.is_float
               ? real_string(signature_expected_real(signature, &judged->found.request))
               : wide_string(signature_expected(signature, &judged->found.request));
}

char *check_got_text(const judgement *judged) {
    const value_type type = judgement_signature(judged)->result;
    const uint64_t bits = judged->found.reply.value;
    return judged->found.kind != FAULT_WRONG_ANSWER ? NULL
           : type.is_float                          ? real_string(type_real(type, bits))
                                                    : wide_string(type_value(type, bits));
}

/* "ticks = 429497, after 1 h 11 min at 100 Hz", with the other inputs in brackets. */
static void append_inputs(GString *text, const signature *signature, const guest_request *request,
                          const check_result *result) {
    const double rate_hz = result->rate_hz;
    for (unsigned input = 0; input < signature->input_count; input++) {
        g_autofree char *value = check_input_text(signature, request, input);
        g_string_append_printf(text, "%s%s = %s",
                               input == 0   ? ""
                               : input == 1 ? " (with "
                                            : ", ",
                               signature->inputs[input].name, value);
    }
    g_string_append(text, signature->input_count > 1 ? ")" : "");
    const wide first = type_value(signature->inputs[0].type, request->operands[0]);
    if (rate_hz > 0 && (double)first >= (result->rate_is_assumed ? rate_hz : 1)) {
        g_autofree char *uptime = units_duration_text((double)first / rate_hz);
        g_string_append_printf(text, ", after %s at %.10g Hz", uptime, rate_hz);
    }
}

static void append_earlier_calls(GString *text, const judgement *judged) {
    const signature *signature = judgement_signature(judged);
    const unsigned earlier = signature->is_rising ? judged->calls->len - 1 : 0;
    for (unsigned call = 0; call < MIN(earlier, SHOWN_CALLS); call++) {
        g_autofree char *value =
            check_input_text(signature, &g_array_index(judged->calls, guest_request, call), 0);
        g_string_append_printf(text, "%s%s",
                               call          ? ", "
                               : earlier > 1 ? ", following calls with "
                                             : ", following a call with ",
                               value);
    }
    if (earlier > SHOWN_CALLS) {
        g_string_append_printf(text, " and %u more", earlier - SHOWN_CALLS);
    }
}

static void append_finding(GString *text, const judgement *judged, const check_result *result) {
    g_string_append(text, "from ");
    append_inputs(text, judgement_signature(judged), &judged->found.request, result);
    append_earlier_calls(text, judged);
    g_autofree char *expected = check_expected_text(judged), *got = check_got_text(judged);
    const char *words = strstr(judged->found.detail, "runtime error: ");
    if (got) {
        g_string_append_printf(text, ": it returns %s, not %s.", got, expected);
    } else if (judged->found.kind == FAULT_UNDEFINED_BEHAVIOUR) {
        g_string_append_printf(text, ": its behaviour is undefined (%s).",
                               words ? words + strlen("runtime error: ") : judged->found.detail);
    } else {
        g_string_append_printf(text, ": it %s where it should return %s.",
                               judged->found.kind == FAULT_HANG ? "hangs" : "crashes", expected);
    }
}

static char *wrong_summary(const check_result *result) {
    const judgement *judged = &result->original;
    bool fails_everywhere = true;
    for (unsigned index = 0; index < judged->places->len; index++) {
        const place *place = judged->places->pdata[index];
        fails_everywhere &= place->left_out || place->fails_too ||
                            !signature_accepts(&place->signature, &judged->found.request);
    }
    GString *text = g_string_new("Wrong ");
    if (!fails_everywhere && judged->failing && judged->found.kind != FAULT_HANG) {
        g_string_append_printf(text, "on %s ", judged->failing->chip->name);
    }
    append_finding(text, judged, result);
    return g_string_free(text, FALSE);
}

char *check_summary(const check_result *result) {
    const judgement *judged = &result->original;
    if (judgement_is_wrong(judged)) {
        g_autofree char *text = wrong_summary(result);
        return g_utf8_make_valid(text, -1);
    }
    uint64_t tried = judged->fuzzed[0] + judged->fuzzed[1];
    unsigned targets = 0, proofs = 0;
    for (unsigned index = 0; index < judged->places->len; index++) {
        const place *place = judged->places->pdata[index];
        tried += place->tried;
        targets += !place->left_out;
        proofs += place->is_proven;
    }
    g_autofree char *formula_text = g_strdelimit(g_strdup(result->formula), "\r\n", ' ');
    if (judged->fastest->is_proven) {
        return g_strdup_printf("Right: it computes %s, proven for every input on %s.", formula_text,
                               proofs == targets && targets > 1 ? "every target"
                                                                : judged->fastest->chip->name);
    }
    return g_strdup_printf("Right: it computes %s for all %" G_GUINT64_FORMAT
                           " inputs tried, on %u target%s.",
                           formula_text, tried, targets, targets == 1 ? "" : "s");
}

char *check_worse(const check_result *result) {
    judgement worse = result->original;
    worse.found = worse.worse;
    worse.failing = worse.worse_on;
    if (!judgement_is_wrong(&worse)) {
        return NULL;
    }
    g_autoptr(GString) text = g_string_new("more than one off ");
    append_finding(text, &worse, result);
    return g_utf8_make_valid(text->str, (gssize)text->len - 1);
}

/* The other inputs are tried at each end of their ranges, where the answer is largest. */
char *check_limit(const check_result *result) {
    const signature *promise = &result->original.fastest->signature;
    const signature_input *first = &promise->inputs[0];
    guest_request soonest = {0};
    wide soonest_size = -1;
    for (unsigned corner = 0; corner < 1u << promise->input_count; corner++) {
        guest_request request = {0, 0, {(uint64_t)CLAMP(1, first->least, first->most)}};
        for (unsigned input = 1; input < promise->input_count; input++) {
            const signature_input *other = &promise->inputs[input];
            request.operands[input] = (uint64_t)(corner >> input & 1 ? other->most
                                                 : other->least == 0 ? MIN(1, other->most)
                                                                     : other->least);
        }
        const wide end = corner & 1 ? first->least : first->most;
        const wide last =
            signature_accepts(promise, &request) ? sweep_last_accepted(promise, request, end) : end;
        signature any_answer = *promise;
        any_answer.wraps = true;
        request.operands[0] = (uint64_t)(last + (corner & 1 ? -1 : 1));
        if (last != end && signature_accepts(&any_answer, &request) &&
            (soonest_size < 0 || wide_magnitude(last) < soonest_size)) {
            soonest_size = wide_magnitude(last);
            soonest = request;
        }
    }
    if (soonest_size < 0) {
        return NULL;
    }
    GString *text = g_string_new(NULL);
    g_string_printf(text, "the right answer outgrows %s from ",
                    result->original.fastest->function.result.spelling);
    append_inputs(text, promise, &soonest, result);
    return g_string_free(text, FALSE);
}

/* A macro is in no debug information, so its line is that of its first #define in the file. */
static int line_of_macro(const code *code) {
    g_autofree char *text = NULL;
    g_autofree char *name = g_regex_escape_string(code->name, -1);
    g_autofree char *pattern = g_strdup_printf(
        "^[ \\t]*#[ \\t]*define[ \\t]+%s\\b|^[^\\s#/][^\\n;]*\\b%s[ \\t]*\\(", name, name);
    g_autoptr(GRegex) definition = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int start = 0, line = 1;
    if (code->is_elf || !g_file_get_contents(code->path, &text, NULL, NULL) ||
        !g_regex_match(definition, text, 0, &match)) {
        return 0;
    }
    g_match_info_fetch_pos(match, 0, &start, NULL);
    for (int index = 0; index < start; index++) {
        line += text[index] == '\n';
    }
    return line;
}

char *check_location(const check_result *result, int *line) {
    const code *code = result->original.user;
    const function_info *function = &result->original.fastest->function;
    const bool is_described = !code->before_name && function->file;
    *line = is_described ? function->line : line_of_macro(code);
    g_autofree char *defined = is_described ? g_canonicalize_filename(function->file, NULL) : NULL;
    g_autofree char *here = g_get_current_dir();
    const char *path = !defined || g_str_equal(defined, code->path) ? code->given_path : defined;
    const bool is_below = g_str_has_prefix(path, here) && path[strlen(here)] == '/';
    return g_utf8_make_valid(is_below ? path + strlen(here) + 1 : path, -1);
}
