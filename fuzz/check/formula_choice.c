/* The formula and its rounding: the user's, else the source's, else what the answers suggest. */
#include "specification.h"

#include "formula_parse.h"
#include "fuzz/check/binary/answers.h"
#include "results/support/lookup.h"
#include "results/support/words.h"

#define ORDER_TEST_SAMPLES 200

/* The source's formula, with the inputs numbered as in the signature, and what is held as numbers.
 * False where a value is missing. */
static bool adapt_source_formula(const conversion *found, const source_conversion *source,
                                 formula *rule) {
    if (source->no_formula) {
        return false;
    }
    *rule = source->formula;
    for (formula_step *step = rule->steps; step < rule->steps + rule->length; step++) {
        if (step->operation != FORMULA_INPUT) {
            continue;
        }
        const source_input *input = source->inputs[step->input];
        const held_value *held = conversion_held(found, input->name);
        const int varied = input->kind == INPUT_PARAMETER && !found->is_lifted
                               ? (int)input->parameter
                               : conversion_input_index(found, input->name);
        if (varied >= 0) {
            step->input = (unsigned)varied;
        } else if (held && held->is_exact) {
            *step = (formula_step){FORMULA_NUMBER, .number = held->number};
        } else {
            return false;
        }
    }
    return true;
}

static const source_conversion *source_on(const conversion *found, const target_spec *on) {
    const bool has_own = on->source && !on->source->conversion->no_formula;
    return (has_own ? on->source : found->reference)->conversion;
}

/* A rounding that the user names takes the place of the source's own. */
static const source_conversion *formula_source(const check_request *request,
                                               const conversion *found, const target_spec *on) {
    const source_conversion *source = source_on(found, on);
    return request->rounding ? source->unbiased : source;
}

/* An #if or a type's limit may give a target a formula of its own. */
static const char *text_of_source_formulas(const check_request *request, const conversion *found,
                                           const specification *spec) {
    const char *first = formula_source(request, found, spec->shown)->formula_text, *last = first;
    g_autoptr(GString) text = g_string_new(first);
    for (const target_spec *on = spec->targets; on < spec->targets + spec->count; on++) {
        const char *own =
            target_spec_counts(on) ? formula_source(request, found, on)->formula_text : first;
        if (g_str_equal(own, first)) {
            continue;
        }
        if (g_str_equal(own, last)) {
            g_string_truncate(text, text->len - 1);
            g_string_append_printf(text, ", %s)", on->build->chip->name);
        } else {
            g_string_append_printf(text, " (but %s on %s)", own, on->build->chip->name);
        }
        last = own;
    }
    return g_intern_string(text->str);
}

static bool take_from_source(const check_request *request, const conversion *found,
                             specification *spec) {
    if (!found->reference || found->no_formula) {
        return false;
    }
    for (target_spec *on = spec->targets; on < spec->targets + spec->count; on++) {
        if (!on->left_out && !adapt_source_formula(found, formula_source(request, found, on),
                                                   &on->signature.formula)) {
            return false;
        }
    }
    spec->origin = ORIGIN_SOURCE;
    spec->formula_text = text_of_source_formulas(request, found, spec);
    return true;
}

/* Lifted code has lost the conditions under which it is reached. The source's formula is undefined
 * outside them, and so is any formula to which it is added times zero. */
static bool keep_within_guard(const conversion *found, target_spec *on, GError **error) {
    formula guarded, *rule = &on->signature.formula;
    if (!found->is_lifted || !on->source->conversion->guard) {
        return true;
    }
    if (!adapt_source_formula(found, on->source->conversion, &guarded) ||
        rule->length + guarded.length + 3 > FORMULA_MAX_STEPS) {
        return fail_with(error, ERROR_INPUT,
                         "the conditions under which it is reached cannot be followed");
    }
    for (unsigned index = 0; index < guarded.length; index++) {
        rule->steps[rule->length++] = guarded.steps[index];
    }
    rule->steps[rule->length++] = (formula_step){FORMULA_NUMBER, .number = {0, 1}};
    rule->steps[rule->length++] = (formula_step){.operation = FORMULA_MULTIPLY};
    rule->steps[rule->length++] = (formula_step){.operation = FORMULA_ADD};
    return true;
}

static bool take_from_text(const char *text, const conversion *found, specification *spec,
                           GError **error) {
    g_autoptr(GPtrArray) names = words_new();
    g_autofree char *line = g_strstrip(g_strdelimit(g_strdup(text), "\r\n", ' '));
    words_extend(names, words_argv(found->inputs));
    spec->formula_text = g_intern_string(line);
    for (target_spec *on = spec->targets; on < spec->targets + spec->count; on++) {
        if (!on->left_out && (!formula_parse(text, names, &on->signature.formula, error) ||
                              !keep_within_guard(found, on, error))) {
            return false;
        }
    }
    return true;
}

/* Without a formula every answer will do, so that a crash or a hang can still be found. */
static void accept_any_answer(specification *spec) {
    for (target_spec *on = spec->targets; on < spec->targets + spec->count; on++) {
        on->signature.formula = (formula){1, {{FORMULA_NUMBER, .number = {0, 1}}}};
        on->signature.has_tolerance = true;
        on->signature.tolerance = (fraction){(wide)1 << 120, 1};
    }
}

/* The host answers fastest, but its answers stand for a chip's only where its types do. */
static const target_spec *target_to_ask(const specification *spec) {
    const bool is_read = spec->shown->source && spec->shown->source->lifted;
    return !is_read || target_specs_are_alike(spec->shown, spec->fastest) ? spec->fastest
                                                                          : spec->shown;
}

/* The same calls in the opposite order must give the same answers. */
static bool refuse_state(const conversion *found, const target_spec *on, const GArray *samples,
                         GError **error) {
    const unsigned count = MIN(samples->len, ORDER_TEST_SAMPLES);
    const unsigned stride = samples->len / MAX(count, 1);
    const sample *taken = (const sample *)samples->data;
    guest_request requests[ORDER_TEST_SAMPLES];
    guest_reply replies[ORDER_TEST_SAMPLES];
    for (unsigned index = 0; index < count; index++) {
        requests[index] = taken[(count - 1 - index) * stride].request;
    }
    size_t answered = 0;
    guest_run(on->probe.program, requests, replies, count, &answered, NULL);
    for (unsigned index = 0; index < answered; index++) {
        if (replies[index].value != taken[(count - 1 - index) * stride].answer) {
            return fail_with(
                error, ERROR_INPUT,
                "%s keeps state: its answer depends on earlier calls; check it with --rising",
                found->name);
        }
    }
    return true;
}

static bool take_from_answers(const conversion *found, GArray *samples, specification *spec,
                              GError **error) {
    const target_spec *on = target_to_ask(spec);
    g_autoptr(GError) doubt = NULL;
    g_autofree char *text =
        answers_formula(on->probe.program, &on->signature, found->name, samples, &doubt);
    spec->origin = ORIGIN_ANSWERS;
    if (text) {
        return take_from_text(text, found, spec, error);
    }
    g_autofree char *reason = found->no_formula ? g_strdup_printf("%s (the source gives none: %s)",
                                                                  doubt->message, found->no_formula)
                                                : g_strdup(doubt->message);
    spec->no_formula = g_intern_string(reason);
    accept_any_answer(spec);
    return true;
}

bool formula_choose(const check_request *request, const conversion *found, specification *spec,
                    GError **error) {
    const bool is_read = !request->formula && take_from_source(request, found, spec);
    const bool must_infer = !request->formula && !is_read;
    const bool may_keep_state = !request->is_rising && (found->keeps_state || !found->reference);
    g_autoptr(GArray) samples = NULL;
    if (must_infer || may_keep_state) {
        const target_spec *on = target_to_ask(spec);
        samples = answers_take(on->probe.program, &on->signature, error);
        if (!samples || (may_keep_state && !refuse_state(found, on, samples, error))) {
            return false;
        }
    }
    if (must_infer) {
        return take_from_answers(found, samples, spec, error);
    }
    return is_read || take_from_text(request->formula, found, spec, error);
}

/* Between -1 and 0 an unsigned result can only be meant to round towards zero. */
static bool only_fits_towards_zero(const signature *promise, const GArray *samples) {
    for (unsigned index = 0; promise->must_fit && index < samples->len; index++) {
        const guest_request *call = &g_array_index(samples, sample, index).request;
        const double exact =
            signature_accepts(promise, call) ? signature_expected_real(promise, call) : 0;
        if (!promise->result.is_signed && exact > -1 && exact < 0) {
            return true;
        }
    }
    return false;
}

static int rounding_of_answers(const specification *spec, GError **error) {
    const target_spec *on = target_to_ask(spec);
    g_autoptr(GArray) samples = answers_take(on->probe.program, &on->signature, error);
    if (!samples) {
        return -1;
    }
    const rounding_rule best = answers_rounding(&on->signature, samples);
    return best == ROUND_FLOOR && only_fits_towards_zero(&on->signature, samples) ? ROUND_ZERO
                                                                                  : (int)best;
}

bool formula_choose_rounding(const check_request *request, const conversion *found,
                             specification *spec, GError **error) {
    const bool is_float = spec->shown->signature.result.is_float;
    const bool is_read = !request->rounding && spec->origin == ORIGIN_SOURCE;
    int chosen = ROUND_FLOOR;
    if (request->rounding) {
        chosen = lookup_name("rounding", request->rounding, rounding_rule_names, error);
    } else if (!is_read && !is_float && spec->formula_text) {
        chosen = rounding_of_answers(spec, error);
    }
    spec->rounding_is_assumed = !request->rounding && !is_float;
    for (target_spec *on = spec->targets; chosen >= 0 && on < spec->targets + spec->count; on++) {
        on->signature.rounding = is_read ? source_on(found, on)->rounding : (rounding_rule)chosen;
        on->signature.rounding = is_float ? ROUND_NEAREST : on->signature.rounding;
    }
    return chosen >= 0;
}
