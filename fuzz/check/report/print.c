#include "report.h"

#include "results/support/text_table.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void G_GNUC_PRINTF(3, 4)
    print_fact(FILE *stream, const char *label, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    (void)fprintf(stream, "  %-10s %s\n", label, text);
}

static void print_promise(const check_result *result, FILE *stream) {
    const place *place = result->original.fastest;
    const signature *signature = &place->signature;
    print_fact(stream, "Formula", "%s%s%s", result->formula, signature->wraps ? ", wrapping" : "",
               result->formula_is_assumed ? "  (assumed; --is overrides it)" : "");
    if (!signature->result.is_float) {
        print_fact(stream, "Rounding", "%s%s", rounding_rule_names[signature->rounding],
                   result->rounding_is_assumed ? "  (assumed; --round overrides it)" : "");
    }
    if (signature->has_tolerance) {
        print_fact(stream, "Tolerance", "%g",
                   (double)signature->tolerance.numerator /
                       (double)signature->tolerance.denominator);
    } else if (signature->result.is_float) {
        print_fact(stream, "Tolerance",
                   "%d units of the last place  (assumed; --tolerance overrides it)",
                   SIGNATURE_FLOAT_STEPS);
    }
    if (result->rate_hz > 0 && result->rate_is_assumed) {
        print_fact(stream, "Rate", "%.10g Hz  (assumed from the names; --rate overrides it)",
                   result->rate_hz);
    }
    bool has_open_range = false;
    for (unsigned index = 0; index < signature->input_count; index++) {
        const signature_input *input = &signature->inputs[index];
        char least[WIDE_TEXT_BYTES], most[WIDE_TEXT_BYTES];
        print_fact(stream, index ? "" : "Inputs", "%s %s%s, from %s to %s%s",
                   place->inputs[index].spelling, input->name,
                   index < place->function.parameter_count ? "" : " (a global)",
                   wide_text(input->least, least), wide_text(input->most, most),
                   input->type.is_float                 ? ", whole numbers only"
                   : index == 0 && signature->is_rising ? ", rising"
                                                        : "");
        has_open_range |= index != 0 && input->least == type_least(input->type) &&
                          input->most == type_most(input->type);
    }
    if (has_open_range && judgement_is_wrong(&result->original)) {
        print_fact(stream, "", "(--range NAME=LOW..HIGH keeps an input to the values that occur)");
    }
}

static void print_targets(const judgement *judged, const char *label, bool failing, FILE *stream) {
    g_autoptr(GString) names = g_string_new(NULL);
    for (unsigned index = 0; index < judged->places->len; index++) {
        const place *place = judged->places->pdata[index];
        if (!place->left_out && place->fails_too == failing &&
            signature_accepts(&place->signature, &judged->found.request)) {
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", place->chip->name);
        }
    }
    if (names->len != 0) {
        print_fact(stream, label, "%s", names->str);
    }
}

/* One line for each reason. */
static void print_targets_left_out(const GPtrArray *places, FILE *stream) {
    g_autoptr(GHashTable) printed = g_hash_table_new(NULL, NULL);
    for (unsigned first = 0; first < places->len; first++) {
        const char *reason = ((const place *)places->pdata[first])->left_out;
        if (!reason || !g_hash_table_add(printed, (void *)reason)) {
            continue;
        }
        g_autoptr(GString) names = g_string_new(NULL);
        for (unsigned index = first; index < places->len; index++) {
            const place *place = places->pdata[index];
            if (place->left_out == reason) {
                g_string_append_printf(names, "%s%s", names->len ? ", " : "", place->chip->name);
            }
        }
        print_fact(stream, "Left out", "%s: %s", names->str, reason);
    }
}

static void print_search(const check_result *result, FILE *stream) {
    const judgement *judged = &result->original;
    if (judgement_is_wrong(judged)) {
        print_targets(judged, "Fails on", true, stream);
        if (judged->found.kind == FAULT_WRONG_ANSWER) {
            print_targets(judged, "But not on", false, stream);
        } else {
            print_fact(stream, "Cause", "%s", judged->found.detail);
        }
        if (judged->first_on) {
            print_fact(stream, "Smallest", "every smaller input is right on %s",
                       judged->first_on->chip->name);
        } else {
            print_fact(stream, "Smallest", "that is the smallest failing input found");
        }
        g_autofree char *worse = check_worse(result);
        if (worse) {
            print_fact(stream, "Worse", "%s", worse);
        }
    } else if (judged->fuzzed[0] + judged->fuzzed[1] != 0) {
        print_fact(stream, "Fuzzed",
                   "%" PRIu64 " inputs by libFuzzer and %" PRIu64
                   " by AFL++, on the sanitized host",
                   judged->fuzzed[0], judged->fuzzed[1]);
    }
    if (!judgement_is_wrong(judged) && judged->seconds_to_prove > 0) {
        print_fact(stream, "Proof", "none; --time %.0f should be enough to try every input on %s",
                   ceil(1.2 * judged->seconds_to_prove), judged->fastest->chip->name);
    }
    g_autofree char *limit = check_limit(result);
    if (limit) {
        print_fact(stream, "Left out", "%s; --wraps includes those inputs", limit);
    }
    if (judged->engines_left_out) {
        print_fact(stream, "Left out", "%s: %s",
                   judged->fuzzed[0] ? "AFL++" : "libFuzzer and AFL++", judged->engines_left_out);
    }
    print_targets_left_out(judged->places, stream);
}

static void add_cycles(text_table *table, const place *place) {
    const bool is_modelled = target_has_model(place->chip);
    const statistics cost = is_modelled ? place->cycles : place->instructions;
    const double figures[] = {cost.median, cost.max};
    for (size_t index = 0; index < G_N_ELEMENTS(figures); index++) {
        if (isnan(figures[index])) {
            text_table_add(table, "-");
        } else {
            text_table_add(table, "%s%.0f", is_modelled ? "" : "*", figures[index]);
        }
    }
}

static void print_costs(const check_result *result, FILE *stream) {
    const bool is_wrong = judgement_is_wrong(&result->original);
    const char *titles[7] = {"target"};
    size_t columns = 1;
    titles[columns] = ">inputs tried";
    columns += !is_wrong;
    titles[columns++] = ">cycles";
    titles[columns++] = ">max";
    titles[columns++] = result->replacement_text ? ">replacement" : NULL;
    titles[columns] = ">max";
    g_autoptr(text_table) table = text_table_new(titles);
    bool has_rows = false, has_counts = false;
    for (unsigned index = 0; index < result->original.places->len; index++) {
        const place *place = result->original.places->pdata[index];
        if (place->left_out || (is_wrong && place->is_helper)) {
            continue;
        }
        has_rows = true;
        has_counts |= !target_has_model(place->chip) && !place->is_helper;
        text_table_add(table, "%s", place->chip->name);
        if (!is_wrong) {
            text_table_add(table, "%s%" PRIu64, place->is_proven ? "all: " : "", place->tried);
        }
        add_cycles(table, place);
        if (result->replacement_text) {
            add_cycles(table, result->replacement.places->pdata[index]);
        }
    }
    if (has_rows) {
        (void)fputc('\n', stream);
        text_table_print(table, stream);
        (void)fputs(
            "Cycles are modelled at zero wait states: the median over the function's domain.\n",
            stream);
    }
    if (has_counts) {
        (void)fputs("* Instructions, as the target has no cycle model.\n", stream);
    }
}

static void print_advice(const check_result *result, const char *fix_path, FILE *stream) {
    if (!result->replacement_text) {
        (void)fprintf(stream, "\nThe library has no replacement: %s.\n", result->no_replacement);
    } else if (!check_wants_replacement(result)) {
        (void)fputs("\nKeep it: it is right, and as cheap as the library's replacement.\n", stream);
    } else if (fix_path) {
        (void)fprintf(stream, "\nWrote %s, which passed the same check%s.\n", fix_path,
                      result->replacement.fastest->is_proven ? " and is proven" : "");
    } else {
        (void)fprintf(stream, "\n%s (--fix FILE checks it and writes it):\n\n%s",
                      judgement_is_wrong(&result->original) ? "Write this in its place"
                                                            : "This costs less on some chips",
                      strstr(result->replacement_text, "\n\n") + 2);
    }
}

void check_print(const check_result *result, const char *fix_path, FILE *stream) {
    int line = 0;
    g_autofree char *summary = check_summary(result), *file = check_location(result, &line);
    (void)fprintf(stream, "%s\n\n", summary);
    g_autofree char *location = line > 0 ? g_strdup_printf("%s:%d", file, line) : g_strdup(file);
    print_fact(stream, "Function", "%s %s, in %s",
               result->original.fastest->function.result.spelling, result->original.user->name,
               location);
    print_promise(result, stream);
    print_search(result, stream);
    print_costs(result, stream);
    print_advice(result, fix_path, stream);
}
