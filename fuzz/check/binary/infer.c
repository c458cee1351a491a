/* Infers one shape only: a ratio times the inputs or their reciprocals. */
#include "doubt.h"
#include "fit.h"
#include "fuzz/check/formula_parse.h"
#include "fuzz/oracle/signature_cases.h"
#include "results/support/words.h"

#define LEAST_INFORMATIVE_SAMPLES 16
#define MAX_INPUTS 4
#define REFINING_ROUNDS 12
#define REFINING_FAMILIES 40

typedef struct inference {
    signature tried;
    GPtrArray *names;
    const GArray *samples;
    fit best;
    char *best_text;
} inference;

/* Bit i of `divisors` says that input i divides. */
static char *formula_text(const signature *signature, unsigned divisors, fraction ratio) {
    char number[WIDE_TEXT_BYTES];
    GString *text = g_string_new(NULL);
    g_autoptr(GString) below = g_string_new(NULL);
    for (unsigned index = 0; index < signature->input_count; index++) {
        if (divisors >> index & 1) {
            g_string_append_printf(below, " / %s", signature->inputs[index].name);
        } else {
            g_string_append_printf(text, "%s%s", text->len ? " * " : "",
                                   signature->inputs[index].name);
        }
    }
    if (ratio.numerator != 1 || text->len == 0) {
        g_string_append_printf(text, "%s%s", text->len ? " * " : "",
                               wide_text(ratio.numerator, number));
    }
    if (ratio.denominator != 1) {
        g_string_append_printf(text, " / %s", wide_text(ratio.denominator, number));
    }
    return g_string_free(g_string_append(text, below->str), FALSE);
}

static double length_of(fraction ratio) {
    return (double)ratio.numerator * (double)ratio.denominator;
}

/* An input with one value fits above the line as well as below it, so the shorter ratio wins. */
static bool is_better(const fit *found, const fit *best) {
    if (found->informative < LEAST_INFORMATIVE_SAMPLES ||
        found->samples_fitted < best->samples_fitted) {
        return false;
    }
    return found->samples_fitted > best->samples_fitted ||
           (found->ratio.numerator != 0 &&
            (best->ratio.numerator == 0 || length_of(found->ratio) < length_of(best->ratio)));
}

static void try_every_shape(inference *inference) {
    const bool is_float = inference->tried.result.is_float;
    const fit_slack first = is_float ? SLACK_DOUBLE : SLACK_FLOOR,
                    last = is_float ? SLACK_FLOAT : SLACK_CEIL;
    inference->best = (fit){0};
    for (unsigned divisors = 0; divisors < 1u << inference->tried.input_count; divisors++) {
        g_autofree char *shape = formula_text(&inference->tried, divisors, (fraction){1, 1});
        const bool is_read =
            formula_parse(shape, inference->names, &inference->tried.formula, NULL);
        for (fit_slack slack = first; is_read && slack <= last; slack++) {
            const fit found = fit_ratio(&inference->tried, slack, inference->samples);
            if (is_better(&found, &inference->best)) {
                inference->best = found;
                g_free(inference->best_text);
                inference->best_text = found.ratio.numerator
                                           ? formula_text(&inference->tried, divisors, found.ratio)
                                           : NULL;
            }
        }
    }
}

/* Random inputs seldom tell a ratio from its close neighbours. The hard cases of the ratio found
 * so far do. */
static bool add_hard_samples(const guest *program, const inference *inference, GArray *samples,
                             GError **error) {
    signature guess = inference->tried;
    const sample *last = &g_array_index(samples, sample, inference->best.samples_fitted - 1);
    guess.is_rising = false;
    guess.inputs[0].most =
        MIN(guess.inputs[0].most,
            wide_magnitude(type_value(guess.inputs[0].type, last->request.operands[0])));
    guess.inputs[0].least = CLAMP(0, guess.inputs[0].least, guess.inputs[0].most);
    formula_parse(inference->best_text, inference->names, &guess.formula, NULL);
    g_autoptr(GArray) requests = g_array_new(FALSE, FALSE, sizeof(guest_request));
    for (uint64_t family = 0; family < REFINING_FAMILIES; family++) {
        guest_request cases[SIGNATURE_MAX_CASES];
        const hard_input input = hard_input_fresh(samples->len, family);
        g_array_append_vals(requests, cases, (unsigned)signature_cases(&guess, &input, cases));
    }
    for (unsigned index = 0; index < requests->len; index++) {
        g_array_index(requests, guest_request, index).option = last->request.option;
    }
    return answers_add(samples, program, &inference->tried, requests, error);
}

static bool refine(const guest *program, inference *inference, GArray *samples, GError **error) {
    for (int round = 0; inference->best_text && round < REFINING_ROUNDS; round++) {
        if (!add_hard_samples(program, inference, samples, error)) {
            return false;
        }
        g_autofree char *before = g_steal_pointer(&inference->best_text);
        try_every_shape(inference);
        if (g_strcmp0(before, inference->best_text) == 0) {
            break;
        }
    }
    return true;
}

char *answers_formula(const guest *program, const signature *signature, const char *name,
                      GArray *samples, GError **error) {
    g_autoptr(GPtrArray) names = words_new();
    inference inference = {*signature, names, .samples = samples};
    for (unsigned index = 0; index < signature->input_count; index++) {
        words_add(names, signature->inputs[index].name);
    }
    if (signature->input_count <= MAX_INPUTS) {
        try_every_shape(&inference);
    }
    const bool has_run =
        (signature->input_count > 1 || refine(program, &inference, samples, error)) &&
        doubt_add_trials(samples, program, signature, error);
    g_autofree char *text = inference.best_text;
    if (!has_run) {
        return NULL;
    }
    if (!text || !formula_parse(text, names, &inference.tried.formula, NULL)) {
        g_autofree char *inputs = g_strjoinv(", ", (char **)names->pdata);
        return null_with(error, ERROR_INPUT,
                         "no simple formula in %s fits what %s returns; say what it should compute "
                         "with --is, as in --is '%s * 1000 / 32768'",
                         inputs, name, signature->inputs[0].name);
    }
    inference.tried.rounding = answers_rounding(&inference.tried, samples);
    const char *doubt = doubt_about(&inference.tried, inference.best.ratio, samples);
    return doubt ? null_with(error, ERROR_INPUT,
                             "%s is close to %s, but %s; say what it should compute with --is",
                             name, text, doubt)
                 : g_steal_pointer(&text);
}
