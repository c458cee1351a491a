#include "report.h"

#include "results/support/text_table.h"
#include "results/support/words.h"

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

static void print_promise(const specification *spec, FILE *stream) {
    static const char *const origins[] = {
        [ORIGIN_GIVEN] = "",
        [ORIGIN_SOURCE] = "  (assumed; --is overrides this reading of the source)",
        [ORIGIN_ANSWERS] = "  (assumed; --is overrides this guess from its answers)"};
    const signature *signature = &spec->shown->signature;
    if (!spec->formula_text) {
        print_fact(stream, "Formula", "none: %s", spec->no_formula);
        return;
    }
    print_fact(stream, "Formula", "%s%s%s", spec->formula_text,
               signature->wraps ? ", wrapping" : "", origins[spec->origin]);
    if (!signature->result.is_float) {
        print_fact(stream, "Rounding", "%s%s", rounding_rule_names[signature->rounding],
                   spec->rounding_is_assumed ? "  (assumed; --round overrides it)" : "");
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
    if (spec->rate_hz > 0 && spec->rate_is_assumed) {
        print_fact(stream, "Rate", "%.10g Hz  (assumed from the names; --rate overrides it)",
                   spec->rate_hz);
    }
}

static void print_inputs(const check_result *result, FILE *stream) {
    const target_spec *on = result->spec->shown;
    bool has_open_range = false;
    for (unsigned index = 0; index < on->signature.input_count; index++) {
        const signature_input *input = &on->signature.inputs[index];
        char least[WIDE_TEXT_BYTES], most[WIDE_TEXT_BYTES];
        print_fact(stream, index ? "" : "Inputs", "%s %s%s, from %s to %s%s%s",
                   on->build->inputs[index].spelling, input->name,
                   index < on->build->function.parameter_count ? "" : " (a global)",
                   wide_text(input->least, least), wide_text(input->most, most),
                   input->type.is_float ? ", whole numbers only" : "",
                   index == 0 && on->signature.is_rising ? ", rising" : "");
        has_open_range |= index != 0 && input->least == type_least(input->type) &&
                          input->most == type_most(input->type);
    }
    if (has_open_range && judgement_is_wrong(result->judged)) {
        print_fact(stream, "", "(--range NAME=LOW..HIGH keeps an input to the values that occur)");
    }
    g_autofree char *held = check_held_text(result);
    if (held) {
        print_fact(stream, "Held fixed", "%s  (--range varies it)", held);
    }
}

static void print_targets(const check_result *result, const char *label, bool failing,
                          FILE *stream) {
    g_autoptr(GString) names = g_string_new(NULL);
    for (unsigned index = 0; index < result->spec->count; index++) {
        const target_spec *on = &result->spec->targets[index];
        if (target_spec_counts(on) && result->judged->targets[index].fails_too == failing &&
            signature_accepts(&on->signature, &result->judged->fault.found.request)) {
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", on->build->chip->name);
        }
    }
    if (names->len != 0) {
        print_fact(stream, label, "%s", names->str);
    }
}

static void print_fault(const check_result *result, FILE *stream) {
    const sighting *seen = &result->judged->fault;
    print_targets(result, "Fails on", true, stream);
    if (seen->found.kind == FAULT_WRONG_ANSWER) {
        print_targets(result, "But not on", false, stream);
    } else if (seen->found.kind == FAULT_UNDEFINED_BEHAVIOUR) {
        print_targets(result, "Hidden on", false, stream);
    }
    if (seen->found.detail[0]) {
        print_fact(stream, "Cause", "%s", seen->found.detail);
    }
    if (!seen->first_on) {
        print_fact(stream, "Smallest", "that is the smallest failing input found");
    } else if (seen->first_on->signature.input_count != 0) {
        print_fact(stream, "Smallest", "every smaller input is right on %s%s",
                   seen->first_on->build->chip->name,
                   seen->is_at_some_values ? ", with the others at these values" : "");
    }
    g_autofree char *worse = check_worse(result);
    if (worse) {
        print_fact(stream, "Worse", "%s", worse);
    }
}

static void print_pass(const check_result *result, FILE *stream) {
    const judgement *judged = result->judged;
    if (judged->proof == PROOF_SWEEP) {
        print_fact(stream, "Proof", "by running every input; the solver gave none, as %s",
                   judged->no_proof);
    } else if (judged->proven_for) {
        print_fact(stream, "Proof", "only for %s", judged->proven_for);
    } else if (judged->seconds_to_prove > 0) {
        print_fact(stream, "Proof", "none; --time %.0f should be enough to run every input",
                   ceil(1.2 * judged->seconds_to_prove));
    }
    if (judged->fuzzed[0] + judged->fuzzed[1] != 0) {
        print_fact(stream, "Fuzzed",
                   "%" PRIu64 " inputs by libFuzzer and %" PRIu64
                   " by AFL++, on the sanitized host",
                   judged->fuzzed[0], judged->fuzzed[1]);
    }
}

static void print_left_out(const check_result *result, FILE *stream) {
    const specification *spec = result->spec;
    g_autoptr(GPtrArray) lines = check_inputs_left_out(result);
    for (const char *const *line = words_argv(lines); *line; line++) {
        print_fact(stream, "Left out", "%s", *line);
    }
    if (result->judged->engines_left_out) {
        print_fact(stream, "Left out", "%s: %s",
                   result->judged->fuzzed[0] ? "AFL++" : "libFuzzer and AFL++",
                   result->judged->engines_left_out);
    }
    g_autoptr(GPtrArray) targets = check_targets_left_out(spec);
    for (const char *const *line = words_argv(targets); *line; line++) {
        print_fact(stream, "Left out", "%s", *line);
    }
}

static void add_cycles(text_table *table, const target *chip, const target_cost *cost) {
    const bool is_modelled = target_has_model(chip);
    const statistics shown = is_modelled ? cost->cycles : cost->instructions;
    const double figures[] = {shown.median, shown.max};
    for (size_t index = 0; index < G_N_ELEMENTS(figures); index++) {
        if (isnan(figures[index])) {
            text_table_add(table, "-");
        } else {
            text_table_add(table, "%s%.0f", is_modelled ? "" : "*", figures[index]);
        }
    }
}

static void print_costs(const check_result *result, FILE *stream) {
    const bool is_wrong = judgement_is_wrong(result->judged);
    const target_cost *replacement = result->mended->costs;
    g_autoptr(GPtrArray) titles = words_new();
    words_add(titles, "target", is_wrong ? NULL : ">inputs tried");
    words_add(titles, ">cycles", ">sampled max", replacement ? ">replacement" : NULL,
              ">sampled max");
    g_autoptr(text_table) table = text_table_new(words_argv(titles));
    bool has_counts = false;
    for (unsigned index = 0; index < result->spec->count; index++) {
        const target_spec *on = &result->spec->targets[index];
        const target_outcome *outcome = &result->judged->targets[index];
        if (!target_spec_counts(on) && (is_wrong || outcome->tried == 0)) {
            continue;
        }
        has_counts |= !target_has_model(on->build->chip) && !on->build->is_helper;
        text_table_add(table, "%s", on->build->chip->name);
        if (!is_wrong) {
            text_table_add(table, "%s%" PRIu64, outcome->proof == PROOF_SWEEP ? "all: " : "",
                           outcome->tried);
        }
        add_cycles(table, on->build->chip, &result->costs[index]);
        if (replacement) {
            add_cycles(table, on->build->chip, &replacement[index]);
        }
    }
    (void)fputc('\n', stream);
    text_table_print(table, stream);
    (void)fputs("Cycles are modelled at zero wait states: the median over the function's domain.\n",
                stream);
    if (has_counts) {
        (void)fputs("* Instructions, as the target has no cycle model.\n", stream);
    }
}

static void print_remedy(const check_result *result, const check_files *files, FILE *stream) {
    const remedy *mended = result->mended;
    const check_request *request = &result->request;
    const bool is_wrong = judgement_is_wrong(result->judged);
    if (mended->edit) {
        (void)fprintf(stream, "\nMend it with %s%s:\n\n    %s\n", mended->edit->form,
                      request->patch_path ? "" : " (--patch FILE writes the diff)",
                      mended->edit->expression);
    }
    if (mended->edit && mended->in_file && mended->in_file != mended->edit) {
        (void)fprintf(stream, "\nThe table's replacement costs less, with %s%s:\n\n    %s\n",
                      mended->in_file->form, request->fix_path ? "" : " (--fix FILE writes it)",
                      mended->in_file->expression);
    } else if (!mended->edit && mended->is_better && !files->fixed_in) {
        (void)fprintf(stream, "\nWrite this in its place (--fix FILE writes it):\n\n%s",
                      mended->file_text);
    }
    const bool is_file_missed = request->fix_path || (is_wrong && !mended->edit);
    if (files->fixed_in) {
        (void)fprintf(stream, "\nWrote %s.\n", files->fixed_in);
    } else if (mended->file_text && !mended->is_better) {
        (void)fputs("\nKeep it: it is right, and as cheap as the library's replacement.\n", stream);
    } else if (!mended->file_text && is_file_missed && !is_wrong) {
        (void)fprintf(stream, "\nKeep it. There is no cheaper form: %s.\n", mended->no_file);
    } else if (!mended->file_text && is_file_missed) {
        (void)fprintf(stream, "\nThere is no replacement: %s.\n", mended->no_file);
    }
    if (result->judged->proof == PROOF_SOLVER && !request->fix_path && !result->found->is_lifted) {
        (void)fputs("\n--fix FILE looks for a cheaper form.\n", stream);
    }
    if (files->patched_in) {
        (void)fprintf(stream, "\nThe change is in %s, for `git apply`.\n", files->patched_in);
    } else if (files->no_patch) {
        (void)fprintf(stream, "\nThere is no patch: %s.\n", files->no_patch);
    }
}

void check_print(const check_result *result, const check_files *files, FILE *stream) {
    const conversion *found = result->found;
    g_autofree char *summary = check_summary(result), *file = check_file_text(result);
    g_autofree char *location =
        found->line > 0 ? g_strdup_printf("%s:%u", file, found->line) : g_strdup(file);
    const char *type = result->spec->shown->build->function.result.spelling;
    (void)fprintf(stream, "%s\n\n", summary);
    if (result->request.name) {
        print_fact(stream, "Function", "%s %s, in %s", type, found->name, location);
    } else {
        print_fact(stream, "Expression", "%s, as %s, in %s", found->name, type, location);
    }
    if (found->is_lifted) {
        print_fact(stream, "",
                   "(its arithmetic is compiled alone, with all that it reads as inputs)");
    }
    print_promise(result->spec, stream);
    print_inputs(result, stream);
    if (judgement_is_wrong(result->judged)) {
        print_fault(result, stream);
    } else {
        print_pass(result, stream);
    }
    print_left_out(result, stream);
    print_costs(result, stream);
    print_remedy(result, files, stream);
}
