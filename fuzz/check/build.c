/* Finds out what the function takes, and builds it for each target. */
#include "check.h"

#include "formula_parse.h"
#include "fuzz/check/binary/influence.h"
#include "results/support/process.h"
#include "results/support/words.h"

#include <string.h>

static void leave_out(place *place, const char *reason) {
    g_autofree char *valid = g_utf8_make_valid(reason, -1);
    place->left_out = g_intern_string(valid);
}

static bool add_place(const check_request *request, check_result *result, const target *target,
                      bool is_helper, GError **error) {
    g_autoptr(GError) lack = NULL;
    g_autofree char *emulator = guest_describe_emulator(target, &lack);
    toolchain *tools = emulator ? toolchain_new(target, &request->build, &lack) : NULL;
    place *place = place_new(target, tools);
    place->is_helper = is_helper;
    g_ptr_array_add(result->original.places, place);
    if (tools) {
        g_ptr_array_add(result->toolchains, tools);
    } else if (error_is(lack, ERROR_MISSING_TOOL) && (is_helper || !request->targets_named) &&
               !result->original.user->is_elf) {
        leave_out(place, lack->message);
    } else {
        g_propagate_prefixed_error(error, g_steal_pointer(&lack), "%s: ", target->name);
        return false;
    }
    return true;
}

/* Source is always tried on the host too, where the engines run. */
static bool choose_places(const check_request *request, check_result *result, GError **error) {
    const code *code = result->original.user;
    if (code->is_elf && request->targets_named && request->targets->len != 1) {
        return fail_with(error, ERROR_INPUT, "an ELF file runs on one target");
    }
    if (code->is_elf && !request->targets_named) {
        const target *chip = target_of_file(code->given_path, error);
        return chip && add_place(request, result, chip, false, error);
    }
    const target *native = target_find_traceable(target_host.name, NULL);
    bool has_native = code->is_elf;
    for (unsigned index = 0; index < request->targets->len; index++) {
        const target *chip =
            target_find_traceable(((const target *)request->targets->pdata[index])->name, NULL);
        if (!(chip == native && has_native && !code->is_elf) &&
            !add_place(request, result, chip, false, error)) {
            return false;
        }
        has_native |= chip == native;
    }
    return has_native || add_place(request, result, native, true, error);
}

/* The host has the fullest headers, so it goes first. If the file compiles nowhere, the first
 * compiler's complaint is the one shown. */
static bool inspect_somewhere(const judgement *judged, built_code *built, const toolchain **tools,
                              GError **error) {
    g_autoptr(GError) first = NULL;
    for (unsigned turn = 0; turn < 2 * judged->places->len; turn++) {
        const place *where = judged->places->pdata[turn % judged->places->len];
        g_autoptr(GError) failure = NULL;
        if (where->left_out || target_is_native(where->chip) != (turn < judged->places->len)) {
            continue;
        }
        if (code_inspect(judged->user, where->tools, built, &failure)) {
            *tools = where->tools;
            return true;
        }
        if (!error_is(failure, ERROR_TOOL_FAILED)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return false;
        }
        first = first ? first : g_steal_pointer(&failure);
    }
    return fail_with(error, ERROR_INPUT, "%s",
                     first ? first->message : ((const place *)judged->places->pdata[0])->left_out);
}

static bool knows_global(const built_code *built, const char *name) {
    for (unsigned index = 0; index < built->globals->len; index++) {
        if (g_str_equal(g_array_index(built->globals, variable, index).name, name)) {
            return true;
        }
    }
    return false;
}

/* Whether the variable, or one of its members, is among the inputs. */
static bool is_input(const GPtrArray *names, const char *variable_name) {
    const size_t length = strlen(variable_name);
    bool is_found = false;
    for (const char *const *name = words_argv(names); *name; name++) {
        is_found |= strncmp(*name, variable_name, length) == 0 && strchr(".", (*name)[length]);
    }
    return is_found;
}

/* The inputs are the parameters, and the globals that the options name. With no formula given,
 * they are also every variable on which the answer of a function without state depends. */
static bool name_inputs(const check_request *request, const code *code, const toolchain *tools,
                        built_code *built, GPtrArray *names, GError **error) {
    formula unused;
    if (request->formula && !formula_parse(request->formula, names, &unused, error)) {
        return false;
    }
    for (const char *const *range = request->ranges; range && *range; range++) {
        g_autofree char *name = g_strstrip(g_strndup(*range, strcspn(*range, "=")));
        if (!strchr(*range, '=')) {
            return fail_with(error, ERROR_INPUT, "--range takes NAME=LOW..HIGH");
        }
        words_add(names, g_strv_contains(words_argv(names), name) ? NULL : name);
    }
    if (!request->formula && !request->is_rising &&
        !influence_add_globals(tools, built, names, error)) {
        return false;
    }
    for (const char *const *name = words_argv(names) + built->function.parameter_count; *name;
         name++) {
        if (!knows_global(built, *name)) {
            g_autofree char *valid = g_utf8_make_valid(*name, -1);
            return fail_with(
                error, ERROR_INPUT,
                "unknown word '%s': it is no parameter of %s, and no variable that it reads", valid,
                code->name);
        }
    }
    for (const char *const *name = words_argv(code->externs); *name; name++) {
        if (!is_input(names, *name) && !request->is_rising) {
            return fail_with(
                error, ERROR_INPUT,
                "%s reads %s, which has no value in this file; give it one with --range %s=VALUE",
                code->name, *name, *name);
        }
    }
    return (names->len > 1 && names->len <= GUEST_MAX_OPERANDS + 1) ||
           fail_with(error, ERROR_INPUT,
                     "%s must have from 1 to %d inputs: parameters, or globals that --is names",
                     code->name, GUEST_MAX_OPERANDS);
}

bool check_inspect(const check_request *request, check_result *result, GPtrArray **globals,
                   GError **error) {
    g_auto(built_code) built = {0};
    const toolchain *tools = NULL;
    if (!choose_places(request, result, error) ||
        !inspect_somewhere(&result->original, &built, &tools, error)) {
        return false;
    }
    g_autoptr(GPtrArray) names = words_new();
    for (unsigned index = 0; index < built.function.parameter_count; index++) {
        words_add(names, built.function.parameters[index].name);
    }
    if (!name_inputs(request, result->original.user, tools, &built, names, error)) {
        return false;
    }
    *globals = g_ptr_array_remove_range(g_steal_pointer(&names), 0, built.function.parameter_count);
    return true;
}

typedef struct build_job {
    const check_request *request;
    const judgement *judged;
    const GPtrArray *globals;
} build_job;

/* The first line that says "error", without the path before it. */
static char *brief_reason(const char *message) {
    const char *start = strstr(message, "error: ");
    start = start ? start : strstr(message, "undefined ");
    start = start ? start : message;
    return g_strdup_printf("it does not build there (%.*s)", (int)strcspn(start, "\n"), start);
}

static bool build_place(size_t index, void *context, GError **error) {
    const build_job *job = context;
    place *place = job->judged->places->pdata[index];
    g_autoptr(GError) failure = NULL;
    g_auto(built_code) built = {0};
    const char *const *globals = words_argv(job->globals);
    if (place->left_out ||
        (code_build(job->judged->user, place->tools, globals, &built, &failure) &&
         place_load(place, &built, globals, job->request->is_rising, &failure))) {
        return true;
    }
    if (job->judged->user->is_elf || (job->request->targets_named && !place->is_helper)) {
        g_propagate_prefixed_error(error, g_steal_pointer(&failure), "%s: ", place->chip->name);
        return false;
    }
    g_autofree char *reason = brief_reason(failure->message);
    leave_out(place, reason);
    return true;
}

static bool has_same_widths(const signature *left, const signature *right) {
    bool is_same = left->result.bits == right->result.bits;
    for (unsigned index = 0; index < left->input_count; index++) {
        is_same &= left->inputs[index].type.bits == right->inputs[index].type.bits;
    }
    return is_same;
}

static bool has_short_double(const place *place) {
    const elf_symbol *probe = elf_image_data_symbol(place->program->image, CODE_DOUBLE);
    return probe && probe->bytes < 8;
}

/* On a chip without hardware for doubles, the compiler's helpers for them show their use. */
static bool uses_double(const place *place) {
    const GArray *symbols = place->program->image->symbols;
    bool is_used = place->signature.result.is_float && place->signature.result.bits == 64;
    for (unsigned index = 0; index < symbols->len; index++) {
        const char *name = g_array_index(symbols, elf_symbol, index).name;
        is_used |= g_str_has_prefix(name, "__") && g_str_has_suffix(name, "df3");
        is_used |= g_str_has_prefix(name, "__aeabi_d");
    }
    return is_used;
}

/* Unless the user names it, a target must not fail the function for inputs that no chip can pass
 * it, or for a double that is really a float. */
static void leave_out_odd_widths(const GPtrArray *places, bool targets_named) {
    place *native = NULL;
    bool needs_double = false;
    unsigned chips = 0, chips_alike = 0;
    for (unsigned index = 0; index < places->len; index++) {
        place *place = places->pdata[index];
        native = !place->left_out && target_is_native(place->chip) ? place : native;
        needs_double |= !place->left_out && uses_double(place);
    }
    for (unsigned index = 0; index < places->len; index++) {
        place *place = places->pdata[index];
        if (!place->left_out && !targets_named && needs_double && has_short_double(place)) {
            leave_out(place, "double has only 32 bits there; name it with --target to check it");
        } else if (!place->left_out && native && place != native) {
            chips++;
            chips_alike += has_same_widths(&native->signature, &place->signature);
        }
    }
    if (chips != 0 && chips_alike == 0 && (native->is_helper || !targets_named)) {
        leave_out(native, "its types are wider there than on the chips");
    }
}

bool check_build(const check_request *request, judgement *judged, const GPtrArray *globals,
                 GError **error) {
    if (!process_for_each(judged->places->len, build_place, &(build_job){request, judged, globals},
                          error)) {
        return false;
    }
    leave_out_odd_widths(judged->places, request->targets_named);
    int best_speed = -1;
    for (unsigned index = 0; index < judged->places->len; index++) {
        place *where = judged->places->pdata[index];
        /* QEMU runs a later core's code faster, as it has fewer instructions. */
        const int speed = target_is_native(where->chip)    ? INT_MAX
                          : where->chip->isa->is_simulated ? 0
                                                           : 1 + (int)where->chip->core;
        if (!where->left_out && speed > best_speed) {
            best_speed = speed;
            judged->fastest = where;
        }
    }
    return judged->fastest ||
           fail_with(error, ERROR_INPUT, "%s could be built for no target: %s", judged->user->name,
                     ((const place *)judged->places->pdata[0])->left_out);
}
