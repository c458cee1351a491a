/* What the function is held to: the options, and what is inferred where they are silent. */
#include "check.h"

#include "formula_parse.h"
#include "fuzz/check/binary/infer.h"
#include "results/support/lookup.h"
#include "results/support/number.h"
#include "results/support/words.h"
#include "units.h"

#include <string.h>

#define DOMAIN_TRIES 2000
#define ORDER_TEST_SAMPLES 200

/* Narrows the input that a NAME=LOW..HIGH names. Its type may be too narrow for any of that. */
static bool apply_range(const char *text, signature *signature, GError **error) {
    named_range range;
    if (!units_parse_range(text, &range, error)) {
        return false;
    }
    for (signature_input *input = signature->inputs;
         input < signature->inputs + signature->input_count; input++) {
        if (g_str_equal(input->name, range.name)) {
            input->least = MAX(input->least, range.least);
            input->most = MIN(input->most, range.most);
        }
    }
    return true;
}

static const char *empty_input(const signature *signature) {
    for (unsigned index = 0; index < signature->input_count; index++) {
        if (signature->inputs[index].least > signature->inputs[index].most) {
            return signature->inputs[index].name;
        }
    }
    return NULL;
}

static bool apply_options(const check_request *request, signature *signature, GError **error) {
    signature->wraps = request->wraps;
    signature->is_rising = request->is_rising;
    signature->has_tolerance = request->tolerance != NULL;
    if (request->is_rising) {
        signature->inputs[0].least = MAX(signature->inputs[0].least, 0);
    }
    for (const char *const *range = request->ranges; range && *range; range++) {
        if (!apply_range(*range, signature, error)) {
            return false;
        }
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

/* Under QEMU a crash names its address. A conversion has no business with any that is not its own.
 */
static bool refuse_hardware(const place *place, const char *name, GError **error) {
    guest_request request = {.option = place->signature.is_rising ? SIGNATURE_FRESH_START : 0};
    for (unsigned index = 0; index < place->signature.input_count; index++) {
        const signature_input *input = &place->signature.inputs[index];
        request.operands[index] = (uint64_t)CLAMP(100, input->least, input->most);
    }
    guest_reply reply;
    g_autoptr(GError) failure = NULL;
    if (guest_run(place->program, &request, &reply, 1, NULL, &failure)) {
        return true;
    }
    if (!error_is_guest_fault(failure)) {
        g_propagate_prefixed_error(error, g_steal_pointer(&failure), "%s on %s: ", name,
                                   place->chip->name);
        return false;
    }
    if (!strstr(failure->message, " at address ") &&
        !strstr(failure->message, "hardware register")) {
        return true;
    }
    return fail_with(
        error, ERROR_INPUT,
        "%s seems to use a hardware register, or a pointer that start-up code sets; check the "
        "arithmetic in a function that takes the value as a parameter (on %s %s)",
        name, place->chip->name, failure->message);
}

/* The same calls in the opposite order must give the same answers. */
static bool refuse_state(const place *place, const char *name, const GArray *samples,
                         GError **error) {
    const unsigned count = MIN(samples->len, ORDER_TEST_SAMPLES);
    guest_request requests[ORDER_TEST_SAMPLES];
    guest_reply replies[ORDER_TEST_SAMPLES];
    const sample *taken = (const sample *)samples->data;
    const unsigned stride = samples->len / MAX(count, 1);
    for (unsigned index = 0; index < count; index++) {
        requests[index] = taken[(count - 1 - index) * stride].request;
    }
    size_t answered = 0;
    place_call(place, requests, replies, count, &answered, NULL);
    for (unsigned index = 0; index < answered; index++) {
        if (replies[index].value != taken[(count - 1 - index) * stride].answer) {
            return fail_with(
                error, ERROR_INPUT,
                "%s keeps state: its answer depends on earlier calls; check it with --rising",
                name);
        }
    }
    return true;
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

static bool set_formula(const char *text, signature *promise, GError **error) {
    g_autoptr(GPtrArray) names = words_new();
    for (unsigned index = 0; index < promise->input_count; index++) {
        words_add(names, promise->inputs[index].name);
    }
    if (!formula_parse(text, names, &promise->formula, error)) {
        return false;
    }
    signature any_answer = *promise;
    any_answer.wraps = true;
    if (!has_domain(&any_answer)) {
        return fail_with(error, ERROR_INPUT, "the formula divides by zero for every input");
    }
    return has_domain(promise) ||
           fail_with(error, ERROR_INPUT,
                     "the formula's answer fits the result for no input; see --wraps and --range");
}

static bool choose_formula(const check_request *request, check_result *result, GArray **samples,
                           GError **error) {
    const place *place = result->original.fastest;
    result->formula_is_assumed = !request->formula;
    g_autoptr(GError) failure = NULL;
    result->formula = request->formula ? g_strstrip(g_strdup(request->formula))
                                       : infer_formula(place, samples, &failure);
    if (failure) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return false;
    }
    g_autoptr(GString) inputs = g_string_new(NULL);
    for (unsigned index = 0; index < place->signature.input_count; index++) {
        g_string_append_printf(inputs, "%s%s", index ? ", " : "",
                               place->signature.inputs[index].name);
    }
    return result->formula ||
           fail_with(error, ERROR_INPUT,
                     "no simple formula in %s fits what %s returns; say what it should compute "
                     "with --is, as in --is '%s * 1000 / 32768'",
                     inputs->str, result->original.user->name, place->signature.inputs[0].name);
}

/* A name such as ticks_to_us gives the result's unit, and with the ratio that gives the rate. */
static bool choose_rate(const check_request *request, check_result *result, GError **error) {
    const signature *signature = &result->original.fastest->signature;
    fraction slope, offset;
    result->rate_hz = units_rate_of_name(signature->inputs[0].name);
    if (result->rate_hz == 0 && signature->input_count == 1 &&
        formula_as_line(&signature->formula, (wide[]){0}, 1, 0, &slope, &offset) &&
        slope.numerator > 0) {
        result->rate_hz = units_rate_of_name(result->original.user->name) *
                          (double)slope.denominator / (double)slope.numerator;
    }
    result->rate_is_assumed = !request->rate;
    return number_parse_real(request->rate, "--rate", 1e-9, 1e12, &result->rate_hz, error);
}

static bool choose_rounding(const check_request *request, check_result *result,
                            const GArray *samples, GError **error) {
    signature *signature = &result->original.fastest->signature;
    const int named = request->rounding
                          ? lookup_name("rounding", request->rounding, rounding_rule_names, error)
                          : 0;
    result->rounding_is_assumed = !request->rounding && !signature->result.is_float;
    signature->rounding = signature->result.is_float ? ROUND_NEAREST
                          : request->rounding        ? (rounding_rule)MAX(named, 0)
                                                     : infer_rounding(signature, samples);
    return named >= 0;
}

bool check_promise(const check_request *request, check_result *result, GError **error) {
    const judgement *judged = &result->original;
    signature *signature = &judged->fastest->signature;
    const char *name = judged->user->name;
    if (!apply_options(request, signature, error)) {
        return false;
    }
    if (empty_input(signature)) {
        return fail_with(error, ERROR_INPUT, "%s can hold no value of its range",
                         empty_input(signature));
    }
    g_autoptr(GArray) samples = refuse_hardware(judged->fastest, name, error)
                                    ? samples_take(judged->fastest, 0, error)
                                    : NULL;
    if (!samples || (!request->is_rising && !refuse_state(judged->fastest, name, samples, error)) ||
        !choose_formula(request, result, &samples, error) ||
        !set_formula(result->formula, signature, error) ||
        !choose_rounding(request, result, samples, error) || !choose_rate(request, result, error)) {
        return false;
    }
    for (unsigned index = 0; index < judged->places->len; index++) {
        place *place = judged->places->pdata[index];
        if (!place->left_out && place != judged->fastest) {
            apply_options(request, &place->signature, NULL);
            place->signature.formula = signature->formula;
            place->signature.rounding = signature->rounding;
            place->left_out = empty_input(&place->signature) || !has_domain(&place->signature)
                                  ? "its types are too narrow there for any input in range"
                                  : NULL;
        }
    }
    return true;
}
