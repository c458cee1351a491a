/* Without source, nothing is known of a clamp or a special value but what the user's formula says.
 * So the formula must speak for every value of the ticks. */
#include "proof.h"

#include <string.h>

static const char *why_unsafe(const signature *promise, const scaling *whole) {
    const factor *ticks = scaling_ticks(whole);
    for (const signature_input *input = promise->inputs;
         input < promise->inputs + promise->input_count; input++) {
        if (strpbrk(input->name, ".:")) {
            return "another file cannot declare the variables that it reads";
        }
        if (g_strcmp0(input->name, ticks->text) == 0 &&
            (input->least > type_least(input->type) || input->most < type_most(input->type))) {
            return "without its source, what it does outside the range is not known";
        }
    }
    if (promise->has_tolerance && promise->tolerance.numerator != 0) {
        return "an exact replacement could change answers that are within the tolerance";
    }
    const bounds product = bounds_of_product(ticks->range, scaling_range(whole, false));
    const long double divisor = MAX(scaling_range(whole, true).least, 1);
    const bounds answers = {product.least / divisor, product.most / divisor};
    return promise->wraps || range_fits(answers, promise->result)
               ? NULL
               : "its answer can outgrow the result, and without its source it is not known "
                 "whether it saturates there; --wraps says that it does not";
}

/* With `parameter_count` inputs as parameters, and the others as globals. */
static char *function_text(const signature *promise, const char *name, unsigned parameter_count,
                           const char *const *spellings, const char *expression) {
    GString *text = g_string_new(NULL);
    for (unsigned index = parameter_count; index < promise->input_count; index++) {
        g_string_append_printf(text, "extern %s %s;\n\n", spellings[index + 1],
                               promise->inputs[index].name);
    }
    g_string_append_printf(text, "%s %s(%s", spellings[0], name, parameter_count ? "" : "void");
    for (unsigned index = 0; index < parameter_count; index++) {
        g_string_append_printf(text, "%s%s %s", index ? ", " : "", spellings[index + 1],
                               promise->inputs[index].name);
    }
    g_string_append_printf(text, ") {\n    return (%s)%s;\n}\n", spellings[0],
                           as_operand(expression));
    return g_string_free(text, FALSE);
}

static bool is_proven(const signature *promise, const char *expression) {
    const char *spellings[GUEST_MAX_OPERANDS + 1] = {integer_type_name(promise->result, true)};
    for (unsigned index = 0; index < promise->input_count; index++) {
        spellings[index + 1] = integer_type_name(promise->inputs[index].type, true);
    }
    g_autofree char *text =
        function_text(promise, "skewline_new", promise->input_count, spellings, expression);
    return proof_of_text(text, "skewline_new", promise);
}

/* Inside its namespaces, if it has any. */
static char *file_text_for(const signature *promise, const char *name, unsigned parameter_count,
                           const char *const *spellings, const char *expression,
                           bool needs_library) {
    const char *last = g_strrstr(name, "::");
    g_autofree char *function =
        function_text(promise, last ? last + 2 : name, parameter_count, spellings, expression);
    const char *header = needs_library ? "\"skewline.h\"" : "<stdint.h>";
    return last ? g_strdup_printf("#include %s\n\nnamespace %.*s {\n\n%s\n}\n", header,
                                  (int)(last - name), name, function)
                : g_strdup_printf("#include %s\n\n%s", header, function);
}

char *fix_from_formula(const signature *promise, const char *name, unsigned parameter_count,
                       const char *const *spellings, const char **reason) {
    static const scaling_form forms[] = {SCALING_LIBRARY, SCALING_PRODUCT, SCALING_SPLIT};
    scaling whole;
    if (promise->result.is_float || promise->is_rising || strchr(name, '<')) {
        *reason = "it gives a float, keeps state or is a template, and there is no source to edit";
    } else if (!scaling_from_formula(promise, &whole) || !scaling_ticks(&whole)) {
        *reason = "without its source, only a formula of products and quotients can be written";
    } else {
        *reason = why_unsafe(promise, &whole);
    }
    for (unsigned index = 0; !*reason && index < G_N_ELEMENTS(forms); index++) {
        const scaling_style style = {forms[index], promise->rounding, promise->result.bits,
                                     .has_stdint = true};
        g_autofree char *expression = scaling_write(&whole, &style, &(value_type){0});
        if (expression && is_proven(promise, expression)) {
            return file_text_for(promise, name, parameter_count, spellings, expression,
                                 forms[index] == SCALING_LIBRARY);
        }
    }
    *reason = g_intern_string(*reason ? *reason : "no replacement could be proven for every input");
    return NULL;
}
