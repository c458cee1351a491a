/* Sorts all that a conversion reads into what is varied and what is held at its initial value. */
#include "conversion.h"

#include "formula_parse.h"
#include "fuzz/check/binary/answers.h"
#include "results/support/words.h"
#include "target_build.h"
#include "units.h"

#include <string.h>

static void vary(conversion *found, const char *name) {
    words_add(found->inputs, g_strv_contains(words_argv(found->inputs), name) ? NULL : name);
}

static bool is_settled(const conversion *found, const char *name) {
    return g_strv_contains(words_argv(found->inputs), name) || conversion_held(found, name);
}

static void set_number(held_value *held, value_type type, fraction number) {
    char digits[WIDE_TEXT_BYTES];
    const double real = (double)number.numerator / (double)number.denominator;
    g_autofree char *text = type.is_float ? g_strdup_printf("%.*g", type.bits == 32 ? 9 : 17, real)
                                          : g_strdup(wide_text(number.numerator, digits));
    g_autofree char *literal =
        type.is_float ? g_strdup_printf("%a", real)
                      : g_strdup_printf("(%s)%" G_GUINT64_FORMAT "ull", code_type_name(type),
                                        (uint64_t)number.numerator);
    held->text = g_intern_string(text);
    held->literal = g_intern_string(literal);
    held->number = number;
    held->is_exact = true;
}

/* The value comes from the source where that has one, and else from the built program. */
static void hold(conversion *found, const built_code *built, const char *name,
                 const source_input *input) {
    const variable *global = built_code_global(built, name);
    held_value held = {g_intern_string(name), "its initial value",
                       .is_assignable = global && input && !global->is_const};
    uint64_t bits = 0;
    if (input && input->has_initial_value) {
        set_number(&held, input->type, input->initial_value);
    } else if (global && code_initial_bits(built->image, global, &bits)) {
        if (global->type.is_float) {
            g_autofree char *text = g_strdup_printf("%.9g", type_real(global->type, bits));
            held.text = g_intern_string(text);
        } else {
            set_number(&held, global->type, (fraction){type_value(global->type, bits), 1});
        }
    }
    g_array_append_val(found->held, held);
}

/* Whether the formula at most compares the input with a number: it chooses a mode, in each of
 * which the function should be right. */
static bool is_mode(const formula *rule, unsigned input) {
    unsigned char operands[FORMULA_MAX_STEPS][3];
    formula_find_operands(rule, operands);
    bool holds_input[FORMULA_MAX_STEPS] = {0}, holds_other[FORMULA_MAX_STEPS] = {0};
    for (unsigned index = 0; index < rule->length; index++) {
        const formula_step *step = &rule->steps[index];
        const bool is_test = step->operation == FORMULA_LESS || step->operation == FORMULA_EQUAL;
        const bool is_choice = step->operation == FORMULA_SELECT;
        holds_input[index] = step->operation == FORMULA_INPUT && step->input == input;
        holds_other[index] = step->operation == FORMULA_INPUT && step->input != input;
        for (unsigned from = is_choice; from < formula_operand_count(step->operation); from++) {
            holds_input[index] |= holds_input[operands[index][from]];
            holds_other[index] |= holds_other[operands[index][from]];
        }
        if (holds_input[index] && holds_other[index]) {
            return false;
        }
        holds_input[index] &= !is_test;
    }
    return rule->length != 0 && !holds_input[rule->length - 1];
}

/* The source's own formula holds for every value of every variable. One that the user gives can
 * only be meant for the initial value of a variable that it does not name. */
static bool sort_source_input(const check_request *request, const built_code *built, unsigned index,
                              conversion *found, GError **error) {
    const source_conversion *source = found->reference->conversion;
    const source_input *input = source->inputs[index];
    const variable *global = built_code_global(built, input->name);
    const bool can_vary = found->is_lifted || (global && !global->is_const);
    const bool keeps_value = request->formula
                                 ? source->no_formula || !is_mode(&source->formula, index)
                                 : input->type.is_float && input->has_initial_value;
    if (is_settled(found, input->name) || input->kind == INPUT_PARAMETER) {
        return true;
    }
    if (can_vary && !keeps_value) {
        vary(found, input->name);
    } else if (!found->is_lifted || input->has_initial_value) {
        hold(found, built, input->name, input);
    } else {
        return fail_with(error, ERROR_INPUT,
                         "it reads %s, which --is does not name; give it a value with --range "
                         "'%s=VALUE'",
                         input->name, input->name);
    }
    return true;
}

static bool sort_source_inputs(const check_request *request, const built_code *built,
                               conversion *found, GError **error) {
    const source_conversion *source = found->reference ? found->reference->conversion : NULL;
    bool is_complete = source && source->value;
    for (unsigned index = 0; source && index < source->input_count; index++) {
        is_complete &= source->inputs[index]->kind <= INPUT_GLOBAL;
        if (!sort_source_input(request, built, index, found, error)) {
            return false;
        }
    }
    /* Where the reading may have missed some, the first build has every variable that is reached.
     */
    for (unsigned index = 0; !is_complete && built->globals && index < built->globals->len;
         index++) {
        const variable *global = &g_array_index(built->globals, variable, index);
        if (!global->is_const && !is_settled(found, global->name) &&
            !g_str_has_prefix(global->name, "skewline_") && !request->is_rising) {
            hold(found, built, global->name, NULL);
        }
    }
    return true;
}

/* In an ELF file, they are the variables that change the answer when they are changed. */
static bool sort_firmware_inputs(const check_request *request, const toolchain *tools,
                                 const built_code *built, conversion *found, GError **error) {
    g_auto(target_build) alone = {.chip = tools->chip, .tools = tools, .source = found->user};
    if (request->is_rising || built->globals->len == 0) {
        return true;
    }
    if (!target_build_load(&alone, (const char *[]){NULL}, false, error)) {
        return false;
    }
    g_autoptr(GArray) globals = answers_globals(target_build_fastest(&alone), built->globals);
    for (unsigned index = 0; index < globals->len; index++) {
        const variable *global = &g_array_index(globals, variable, index);
        if (!request->formula && !global->type.is_float) {
            vary(found, global->name);
        } else if (!is_settled(found, global->name)) {
            hold(found, built, global->name, NULL);
        }
    }
    return true;
}

/* Adds the names in --is and --range, each of which must be something that the function reads. */
static bool add_named_inputs(const check_request *request, const built_code *built,
                             conversion *found, GError **error) {
    const source_conversion *source = found->is_lifted ? found->reference->conversion : NULL;
    g_autoptr(GPtrArray) names = words_new();
    words_extend(names, words_argv(found->inputs));
    for (unsigned index = 0; source && index < source->input_count; index++) {
        const char *name = source->inputs[index]->name;
        words_add(names, g_strv_contains(words_argv(names), name) ? NULL : name);
    }
    formula given = {0};
    if (request->formula && !formula_parse(request->formula, names, &given, error)) {
        return false;
    }
    for (unsigned index = 0; index < given.length; index++) {
        if (given.steps[index].operation == FORMULA_INPUT) {
            vary(found, names->pdata[given.steps[index].input]);
        }
    }
    for (const char *const *text = request->ranges; text && *text; text++) {
        named_range range;
        if (!units_parse_range(*text, &range, error)) {
            return false;
        }
        vary(found, range.name);
    }
    for (const char *const *name = words_argv(found->inputs) + found->parameter_count; *name;
         name++) {
        if (source ? !reading_input(found->reference, *name) : !built_code_global(built, *name)) {
            return fail_with(error, ERROR_INPUT,
                             "unknown word '%s': it is no parameter of %s, and no variable that it "
                             "reads",
                             *name, found->user.name ? found->user.name : "the conversion");
        }
    }
    return true;
}

static void add_parameters(const check_request *request, const built_code *built,
                           conversion *found) {
    for (unsigned index = 0; index < built->function.parameter_count; index++) {
        words_add(found->inputs, built->function.parameters[index].name);
    }
    /* Without --is, all that was lifted is varied, in the order of the source. */
    const source_conversion *source = found->is_lifted ? found->reference->conversion : NULL;
    for (unsigned index = 0; source && index < source->input_count; index++) {
        const source_input *input = source->inputs[index];
        const bool is_held = request->formula || (input->type.is_float && input->has_initial_value);
        if (input->kind == INPUT_PARAMETER ? reading_uses(found->reference, input) : !is_held) {
            vary(found, input->name);
        }
    }
    found->parameter_count = found->inputs->len - 1;
}

/* A variable of another file starts as 0 here, which is no value to hold it at. */
static bool refuse_unset_externs(const conversion *found, GError **error) {
    for (const char *const *name = found->user.externs; *name && !found->is_lifted; name++) {
        const size_t length = strlen(*name);
        bool is_varied = false;
        for (const char *const *input = words_argv(found->inputs); *input; input++) {
            is_varied |= strncmp(*input, *name, length) == 0 && strchr(".", (*input)[length]);
        }
        const source_conversion *source = found->reference ? found->reference->conversion : NULL;
        if (!is_varied && (!source || !source->value || conversion_held(found, *name))) {
            return fail_with(
                error, ERROR_INPUT,
                "%s reads %s, which has no value in this file; give it one with --range %s=VALUE",
                found->user.name, *name, *name);
        }
    }
    return true;
}

bool inputs_choose(const check_request *request, const toolchain *tools, const built_code *built,
                   conversion *found, GError **error) {
    add_parameters(request, built, found);
    if (!add_named_inputs(request, built, found, error) ||
        !(found->user.is_elf ? sort_firmware_inputs(request, tools, built, found, error)
                             : sort_source_inputs(request, built, found, error)) ||
        (!request->is_rising && !refuse_unset_externs(found, error))) {
        return false;
    }
    const unsigned count = found->inputs->len - 1;
    found->parameter_count = found->is_lifted ? count : found->parameter_count;
    return ((count >= 1 || found->is_lifted) && count <= GUEST_MAX_OPERANDS) ||
           fail_with(error, ERROR_INPUT,
                     "%s must have from 1 to %d inputs: parameters, or globals that --is names",
                     found->user.name ? found->user.name : "the conversion", GUEST_MAX_OPERANDS);
}
