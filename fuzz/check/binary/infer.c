/* Tries the shapes that conversions have: a product of inputs and their reciprocals, in which one
 * factor may be a sum such as (1e9 + ppb), (prescaler + 1) or (now - then). */
#include "answers.h"

#include "fit.h"
#include "fuzz/check/formula_parse.h"
#include "fuzz/oracle/signature_cases.h"
#include "results/support/words.h"

#define LEAST_INFORMATIVE_SAMPLES 16
#define MAX_INPUTS_WITH_SUMS 4
#define MAX_INPUTS 6
#define REFINING_ROUNDS 12
#define REFINING_FAMILIES 40

typedef struct shape {
    GString *above, *below; /* "a * b", and " / c / d". */
    bool uses_every_input;
} shape;

typedef struct inference {
    signature tried;
    GPtrArray *names;
    const GArray *samples;
    wide offset;
    bool is_lossy; /* No exact rounding fitted, so a float's error is allowed. */
    fit best;
    char *best_text;
} inference;

static char *formula_text(const shape *shape, fraction ratio, wide offset) {
    char number[WIDE_TEXT_BYTES];
    GString *text = g_string_new(shape->above->str);
    if (ratio.numerator != 1 || text->len == 0) {
        g_string_append_printf(text, "%s%s", text->len ? " * " : "",
                               wide_text(ratio.numerator, number));
    }
    if (ratio.denominator != 1) {
        g_string_append_printf(text, " / %s", wide_text(ratio.denominator, number));
    }
    g_string_append(text, shape->below->str);
    if (offset != 0) {
        g_string_append_printf(text, " %c %s", offset < 0 ? '-' : '+',
                               wide_text(wide_magnitude(offset), number));
    }
    return g_string_free(text, FALSE);
}

/* Of shapes that fit equally far, the first stays, so the simpler ones are tried first. */
static void try_shape(inference *inference, const shape *shape) {
    g_autofree char *text = formula_text(shape, (fraction){1, 1}, 0);
    if (!formula_parse(text, inference->names, &inference->tried.formula, NULL)) {
        return;
    }
    const unsigned reach = fit_reach(&inference->tried, inference->offset, inference->samples);
    if (reach <= inference->best.samples_fitted ||
        (!shape->uses_every_input && reach < inference->samples->len)) {
        return;
    }
    const bool is_float = inference->tried.result.is_float;
    for (fit_slack slack = is_float              ? SLACK_DOUBLE
                           : inference->is_lossy ? SLACK_LOSSY
                                                 : SLACK_FLOOR;
         slack <= (is_float              ? SLACK_FLOAT
                   : inference->is_lossy ? SLACK_LOSSY
                                         : SLACK_CEIL);
         slack++) {
        const fit found =
            fit_ratio(&inference->tried, inference->offset, slack, inference->samples);
        /* A shape that ignores an input explains nothing unless that input never matters. */
        const bool is_credible =
            found.informative >= LEAST_INFORMATIVE_SAMPLES &&
            (shape->uses_every_input || found.samples_fitted == inference->samples->len);
        if (is_credible && found.samples_fitted > inference->best.samples_fitted) {
            inference->best = found;
            g_free(inference->best_text);
            inference->best_text =
                found.ratio.numerator ? formula_text(shape, found.ratio, inference->offset) : NULL;
        }
    }
}

/* Each factor multiplies, divides, or is absent. A sum, which comes last, is never absent. */
static void try_products(inference *inference, const GPtrArray *factors, bool ends_with_sum) {
    const unsigned count = factors->len - 1;
    unsigned combinations = 1;
    for (unsigned index = 0; index < count; index++) {
        combinations *= ends_with_sum && index == count - 1 ? 2 : 3;
    }
    for (unsigned combination = 0; combination < combinations; combination++) {
        g_autoptr(GString) above = g_string_new(NULL), below = g_string_new(NULL);
        shape shape = {above, below, true};
        for (unsigned index = 0, rest = combination; index < count; index++, rest /= 3) {
            if (rest % 3 == 2) {
                shape.uses_every_input = false;
            } else {
                g_string_append_printf(rest % 3 ? below : above, "%s%s",
                                       rest % 3     ? " / "
                                       : above->len ? " * "
                                                    : "",
                                       (const char *)factors->pdata[index]);
            }
        }
        if (above->len + below->len != 0) {
            try_shape(inference, &shape);
        }
    }
}

/* Takes the sum, which stands for the one or two inputs given. */
static void try_sum(inference *inference, char *sum, unsigned first, unsigned second) {
    g_autoptr(GPtrArray) factors = words_new();
    for (unsigned index = 0; index < inference->tried.input_count; index++) {
        words_add(factors,
                  index == first || index == second ? NULL : inference->names->pdata[index]);
    }
    words_take(factors, sum);
    try_products(inference, factors, true);
}

static void try_every_shape(inference *inference) {
    static const char *const units[] = {"1000000", "1000000000", "65536", "1048576", "4294967296"};
    const unsigned count = inference->tried.input_count;
    const char *const *names = words_argv(inference->names);
    try_products(inference, inference->names, false);
    for (unsigned first = 0; count > 1 && count <= MAX_INPUTS_WITH_SUMS && first < count; first++) {
        try_sum(inference, g_strdup_printf("(%s + 1)", names[first]), first, first);
        for (size_t unit = 0; unit < 2 * G_N_ELEMENTS(units); unit++) {
            try_sum(
                inference,
                g_strdup_printf("(%s %c %s)", units[unit / 2], unit % 2 ? '-' : '+', names[first]),
                first, first);
        }
        for (unsigned second = 0; second < count; second++) {
            if (first < second) {
                try_sum(inference, g_strdup_printf("(%s + %s)", names[first], names[second]), first,
                        second);
            }
            if (first != second) {
                try_sum(inference, g_strdup_printf("(%s - %s)", names[first], names[second]), first,
                        second);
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

static char *infer_from(const guest *program, const signature *signature, GArray *samples,
                        GError **error) {
    g_autoptr(GPtrArray) names = words_new();
    inference inference = {*signature, names, .samples = samples};
    for (unsigned index = 0; index < inference.tried.input_count; index++) {
        words_add(names, inference.tried.inputs[index].name);
    }
    if (samples->len == 0 || inference.tried.input_count > MAX_INPUTS) {
        return NULL;
    }
    const sample *smallest = &g_array_index(samples, sample, 0);
    if (inference.tried.input_count == 1 && !inference.tried.result.is_float &&
        smallest->request.operands[0] == 0) {
        inference.offset = type_value(inference.tried.result, smallest->answer);
    }
    try_every_shape(&inference);
    for (int round = 0;
         inference.tried.input_count == 1 && inference.best_text && round < REFINING_ROUNDS;
         round++) {
        const bool added = add_hard_samples(program, &inference, samples, error);
        g_autofree char *before = g_steal_pointer(&inference.best_text);
        inference.best = (fit){0};
        if (added) {
            try_every_shape(&inference);
        }
        if (g_strcmp0(before, inference.best_text) == 0) {
            break;
        }
    }
    if (!inference.best_text && !inference.tried.result.is_float && !*error) {
        inference.best = (fit){0};
        inference.is_lossy = true;
        try_every_shape(&inference);
    }
    return inference.best_text;
}

char *answers_formula(const guest *program, const signature *signature, const char *name,
                      GArray *samples, GError **error) {
    char *text = infer_from(program, signature, samples, error);
    return text || *error ? text
                          : null_with(error, ERROR_INPUT,
                                      "no simple formula fits what %s returns; say what it should "
                                      "compute with --is, as in --is '%s * 1000 / 32768'",
                                      name, signature->inputs[0].name);
}
