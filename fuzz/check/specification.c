#include "specification.h"

#include "formula_parse.h"
#include "fuzz/check/binary/answers.h"
#include "results/support/number.h"
#include "units.h"

#include <math.h>
#include <string.h>

#define DOMAIN_TRIES 2000
/* With --step, one sequence has so many calls at most. More would look like a hang. */
#define MAX_STEPS (1 << 22)
#define MAX_SIMULATED_STEPS (1 << 14)

void specification_free(specification *spec) {
    g_free(spec->targets);
    g_free(spec);
}

bool target_specs_are_alike(const target_spec *left, const target_spec *right) {
    return left->source && right->source && left->source->lifted &&
           g_strcmp0(left->source->lifted, right->source->lifted) == 0;
}

static void narrow(signature_input *input, wide least, wide most) {
    input->least = MAX(input->least, least);
    input->most = MIN(input->most, most);
}

/* A constant cannot be set, so its range is its one value. */
static bool narrow_to_constant(const target_build *build, const variable *global,
                               signature_input *input, GError **error) {
    uint64_t bits = 0;
    if (global->type.is_float || !code_initial_bits(build->program->image, global, &bits)) {
        return fail_with(error, ERROR_INPUT,
                         "'%s' is a constant that is no integer; write its value in its place",
                         global->name);
    }
    input->least = input->most = type_value(global->type, bits);
    return true;
}

static bool set_inputs(const check_request *request, const conversion *found, target_spec *on,
                       GError **error) {
    const target_build *build = on->build;
    /* Where the user gives the formula, an assertion that fails is a crash like any other. */
    const bool trusts_source =
        on->source && (found->is_lifted || !request->formula || !on->source->conversion->guard);
    on->signature.result = build->function.result.type;
    on->signature.input_count = build->input_count;
    for (unsigned index = 0; index < build->input_count; index++) {
        const variable *given = &build->inputs[index];
        const source_input *read = trusts_source ? reading_input(on->source, given->name) : NULL;
        signature_input *input = &on->signature.inputs[index];
        *input =
            (signature_input){"", given->type, type_least(given->type), type_most(given->type)};
        g_strlcpy(input->name, given->name, sizeof input->name);
        if (read) {
            narrow(input, read->least, read->most);
        }
        if (index >= build->function.parameter_count && given->is_const &&
            !narrow_to_constant(build, given, input, error)) {
            return false;
        }
    }
    return true;
}

static bool apply_options(const check_request *request, target_spec *on, uint64_t step,
                          GError **error) {
    signature *signature = &on->signature;
    signature->wraps = request->wraps;
    signature->is_rising = request->is_rising;
    signature->has_tolerance = request->tolerance != NULL;
    for (const char *const *text = request->ranges; text && *text; text++) {
        named_range range;
        if (!units_parse_range(*text, &range, error)) {
            return false;
        }
        for (unsigned index = 0; index < signature->input_count; index++) {
            if (g_str_equal(signature->inputs[index].name, range.name)) {
                narrow(&signature->inputs[index], range.least, range.most);
            }
        }
    }
    if (request->is_rising) {
        signature_input *first = &signature->inputs[0];
        const wide steps = on->build->chip->isa->is_simulated ? MAX_SIMULATED_STEPS : MAX_STEPS;
        narrow(first, 0, step ? MAX(first->least, 0) + steps * step : first->most);
    }
    if (request->tolerance &&
        !formula_parse_number(request->tolerance, "--tolerance", &signature->tolerance, error)) {
        return false;
    }
    if (signature->result.is_float && request->wraps) {
        return fail_with(error, ERROR_INPUT, "--wraps needs a result that is an integer");
    }
    return signature->tolerance.numerator >= 0 ||
           fail_with(error, ERROR_INPUT, "--tolerance must not be negative");
}

/* Leaves out each target that has no input to try, and chooses among the rest. */
static bool choose_targets(specification *spec, const char *(*why_empty)(const signature *),
                           GError **error) {
    const char *first_reason = NULL;
    spec->shown = spec->fastest = NULL;
    for (target_spec *on = spec->targets; on < spec->targets + spec->count; on++) {
        const char *reason = on->left_out ? NULL : why_empty(&on->signature);
        if (reason) {
            first_reason = first_reason ? first_reason : reason;
            on->left_out = "its types are too narrow there for any input in range";
        }
        if (!spec->shown && target_spec_counts(on)) {
            spec->shown = on;
        }
        if (!on->left_out && (!spec->fastest || target_is_native(on->build->chip))) {
            spec->fastest = on;
        }
    }
    return spec->shown || fail_with(error, ERROR_INPUT, "%s", first_reason);
}

static const char *why_no_range(const signature *signature) {
    for (unsigned index = 0; index < signature->input_count; index++) {
        if (signature->inputs[index].least > signature->inputs[index].most) {
            g_autofree char *reason =
                g_strdup_printf("%s can hold no value of its range", signature->inputs[index].name);
            return g_intern_string(reason);
        }
    }
    return NULL;
}

static bool has_domain(const signature *signature) {
    for (uint64_t family = 0; family < DOMAIN_TRIES; family++) {
        guest_request requests[SIGNATURE_MAX_CASES];
        const hard_input input = hard_input_fresh(0, family);
        if (signature_cases(signature, &input, requests) != 0) {
            return true;
        }
    }
    return false;
}

static const char *why_no_domain(const signature *promise) {
    signature any_answer = *promise;
    any_answer.wraps = true;
    if (why_no_range(promise)) {
        return why_no_range(promise);
    }
    if (has_domain(promise)) {
        return NULL;
    }
    return has_domain(&any_answer)
               ? "the formula's answer fits the result for no input; see --wraps and --range"
               : "the formula divides by zero for every input";
}

/* A name such as ticks_to_us gives the result's unit, and with the ratio that gives the rate. */
static double rate_from_names(const conversion *found, const signature *promise) {
    if (promise->input_count == 0) {
        return 0;
    }
    const double own_rate = units_rate_of_name(promise->inputs[0].name);
    const char *result_name =
        found->user.name ? found->user.name : found->reference->conversion->destination;
    wide inputs[GUEST_MAX_OPERANDS] = {0};
    bool are_others_known = true;
    for (unsigned index = 1; index < promise->input_count; index++) {
        inputs[index] = promise->inputs[index].least;
        are_others_known &= promise->inputs[index].least == promise->inputs[index].most;
    }
    fraction slope, offset;
    if (own_rate > 0 || !result_name || !are_others_known ||
        !formula_as_line(&promise->formula, inputs, promise->input_count, 0, &slope, &offset) ||
        slope.numerator <= 0) {
        return own_rate;
    }
    return units_rate_of_name(result_name) * (double)slope.denominator / (double)slope.numerator;
}

static bool apply_uptime(const check_request *request, const conversion *found, specification *spec,
                         GError **error) {
    spec->rate_hz = rate_from_names(found, &spec->shown->signature);
    spec->rate_is_assumed = !request->rate;
    if (!number_parse_real(request->rate, "--rate", 1e-9, 1e12, &spec->rate_hz, error) ||
        !units_parse_uptime(request->lasts, &spec->lasts_seconds, error)) {
        return false;
    }
    if (request->lasts && spec->rate_hz == 0) {
        return fail_with(error, ERROR_INPUT,
                         "--lasts needs the rate at which the first input counts; give --rate HZ");
    }
    const double last_count = MIN(round(spec->lasts_seconds * spec->rate_hz), 0x1p64);
    for (unsigned index = 0; request->lasts && index < spec->count; index++) {
        narrow(&spec->targets[index].signature.inputs[0], 0, (wide)last_count);
    }
    return true;
}

/* Whether the user has bounded every input on which the right answer depends. */
static bool is_bounded(const check_request *request, const signature *promise) {
    unsigned bounded = request->lasts ? 1 : 0;
    for (unsigned index = 0; index < promise->input_count; index++) {
        const signature_input *input = &promise->inputs[index];
        bounded |= (unsigned)(input->least == input->most) << index;
        named_range range;
        for (const char *const *text = request->ranges; text && *text; text++) {
            if (units_parse_range(*text, &range, NULL) && g_str_equal(range.name, input->name)) {
                bounded |= 1u << index;
            }
        }
    }
    for (unsigned index = 0; index < promise->formula.length; index++) {
        const formula_step *step = &promise->formula.steps[index];
        if (step->operation == FORMULA_INPUT && !(bounded >> step->input & 1)) {
            return false;
        }
    }
    return true;
}

static bool start_targets(const check_request *request, const conversion *found,
                          const GArray *builds, specification *spec, GError **error) {
    for (unsigned index = 0; index < spec->count; index++) {
        const target_build *build = &g_array_index(builds, target_build, index);
        const bool is_read = found->readings && found->readings[index].conversion;
        target_spec *on = &spec->targets[index];
        on->build = build;
        on->source = is_read ? &found->readings[index] : NULL;
        on->left_out = build->left_out;
        on->probe = (probe){subject_of_signature(&on->signature), build->chip,
                            .program = target_build_fastest(build)};
        if (!on->left_out && (!set_inputs(request, found, on, error) ||
                              !apply_options(request, on, spec->step, error))) {
            return false;
        }
    }
    return choose_targets(spec, why_no_range, error);
}

/* Lifted arithmetic needs no hardware. */
static bool can_run(const conversion *found, const specification *spec, bool *needs_hardware,
                    GError **error) {
    const target_spec *on = spec->shown;
    *needs_hardware = !found->is_lifted &&
                      !answers_can_be_had(on->build->program, &on->signature, found->name, error);
    return !*needs_hardware;
}

specification *specification_make(const check_request *request, const conversion *found,
                                  const GArray *builds, bool *needs_hardware, GError **error) {
    g_autoptr(specification) spec = g_new0(specification, 1);
    spec->keeps_state = found->keeps_state;
    spec->count = builds->len;
    spec->targets = g_new0(target_spec, builds->len);
    if (!request_step(request, &spec->step, error) ||
        !start_targets(request, found, builds, spec, error) ||
        !can_run(found, spec, needs_hardware, error) ||
        !formula_choose(request, found, spec, error) ||
        !apply_uptime(request, found, spec, error)) {
        return NULL;
    }
    for (target_spec *on = spec->targets; on < spec->targets + spec->count; on++) {
        on->signature.must_fit = !on->signature.wraps && is_bounded(request, &on->signature);
    }
    if (!choose_targets(spec, why_no_range, error) ||
        !formula_choose_rounding(request, found, spec, error)) {
        return NULL;
    }
    /* Code whose own formula fits its result for no input is wrong, whatever its inputs. */
    for (target_spec *on = spec->targets; on < spec->targets + spec->count; on++) {
        on->signature.must_fit |=
            !on->left_out && spec->origin == ORIGIN_SOURCE && !has_domain(&on->signature);
    }
    return choose_targets(spec, why_no_domain, error) ? g_steal_pointer(&spec) : NULL;
}
