#include "target_build.h"

#include "results/support/process.h"
#include "results/support/words.h"

#include <string.h>

#define LIFTED_ENTRY "skewline_entry"

void target_build_clear(target_build *build) {
    g_clear_pointer(&build->program, guest_free);
    g_clear_pointer(&build->native.elf_path, g_free);
}

/* The lifted arithmetic, under a function that takes what is varied and passes what is held. */
static char *lifted_text(const conversion *found, const reading *taken, GError **error) {
    if (!taken->lifted) {
        return null_with(error, ERROR_INPUT, "%s",
                         taken->failure ? taken->failure->message : "it cannot be followed there");
    }
    const source_conversion *source = taken->conversion;
    g_autoptr(GString) text = g_string_new("#include <stdint.h>\n");
    g_string_append(text, taken->lifted);
    g_string_append_printf(text, "\n%s " LIFTED_ENTRY "(%s", code_type_name(source->result),
                           found->parameter_count ? "" : "void");
    for (unsigned index = 0; index < found->parameter_count; index++) {
        const source_input *input = reading_input(taken, found->inputs->pdata[index]);
        g_string_append_printf(text, "%s%s input%u", index ? ", " : "",
                               input ? code_type_name(input->type) : "uint8_t", index);
    }
    g_string_append(text, ") {\n    return " READING_LIFTED "(");
    for (unsigned index = 0; index < source->input_count; index++) {
        const char *name = source->inputs[index]->name;
        const held_value *held = conversion_held(found, name);
        const int varied = conversion_input_index(found, name);
        g_string_append(text, index ? ", " : "");
        if (varied >= 0) {
            g_string_append_printf(text, "input%d", varied);
        } else if (held && held->literal) {
            g_string_append(text, held->literal);
        } else if (!reading_uses(taken, source->inputs[index])) {
            g_string_append(text, "0");
        } else {
            return null_with(error, ERROR_INPUT, "it also reads %s there", name);
        }
    }
    return g_strconcat(text->str, ");\n}\n", NULL);
}

static bool load_lifted(const conversion *found, const reading *taken, target_build *build,
                        GError **error) {
    g_autofree char *text = lifted_text(found, taken, error);
    if (!text || !code_open_text(text, LIFTED_ENTRY, &build->source, error) ||
        !target_build_load(build, (const char *[]){NULL}, false, error)) {
        return false;
    }
    for (unsigned index = 0; index < build->input_count; index++) {
        build->inputs[index].name = g_intern_string(found->inputs->pdata[index]);
    }
    return true;
}

typedef struct build_job {
    const conversion *found;
    const target_list *targets;
    bool is_rising;
    uint64_t step;
    target_build *builds;
} build_job;

static bool build_one(size_t index, void *context, GError **error) {
    const build_job *job = context;
    const conversion *found = job->found;
    const check_target *entry = &job->targets->entries[index];
    target_build *build = &job->builds[index];
    *build = (target_build){entry->chip,     entry->tools, entry->is_helper,
                            entry->left_out, job->step,    .source = found->user};
    g_autoptr(GError) failure = NULL;
    if (build->left_out ||
        (found->is_lifted
             ? load_lifted(found, &found->readings[index], build, &failure)
             : target_build_load(build, words_argv(found->inputs) + found->parameter_count,
                                 job->is_rising, &failure))) {
        return true;
    }
    if (job->targets->are_named && !build->is_helper) {
        g_autofree char *words = code_first_error(failure);
        return fail_with(error, failure->code, "%s: %s", build->chip->name, words);
    }
    g_autofree char *reason =
        g_strdup_printf("it does not build there (%s)", code_error_line(failure->message));
    build->left_out = g_intern_string(reason);
    return true;
}

static bool has_same_widths(const target_build *left, const target_build *right) {
    bool is_same = left->function.result.type.bits == right->function.result.type.bits;
    for (unsigned index = 0; index < left->input_count; index++) {
        is_same &= left->inputs[index].type.bits == right->inputs[index].type.bits;
    }
    return is_same;
}

static bool has_short_double(const target_build *build) {
    const elf_symbol *probe = elf_image_data_symbol(build->program->image, CODE_DOUBLE);
    return probe && probe->bytes < 8;
}

/* On a chip without hardware for doubles, the compiler's helpers for them show their use. */
static bool uses_double(const target_build *build) {
    const GArray *symbols = build->program->image->symbols;
    bool is_used = build->function.result.type.is_float && build->function.result.type.bits == 64;
    for (unsigned index = 0; index < symbols->len; index++) {
        const char *name = g_array_index(symbols, elf_symbol, index).name;
        is_used |= g_str_has_prefix(name, "__") && g_str_has_suffix(name, "df3");
        is_used |= g_str_has_prefix(name, "__aeabi_d");
    }
    return is_used;
}

/* Unless the user names it, a target must not fail the function for inputs that no chip can pass
 * it, or for a double that is really a float. */
static void leave_out_odd_widths(target_build *builds, unsigned count, bool targets_named) {
    target_build *native = NULL;
    bool needs_double = false;
    unsigned chips = 0, chips_alike = 0;
    for (target_build *build = builds; build < builds + count; build++) {
        native = !build->left_out && target_is_native(build->chip) ? build : native;
        needs_double |= !build->left_out && uses_double(build);
    }
    for (target_build *build = builds; build < builds + count; build++) {
        if (!build->left_out && !targets_named && needs_double && has_short_double(build)) {
            build->left_out = "double has only 32 bits there; name it with --target to check it";
        } else if (!build->left_out && native && build != native) {
            chips++;
            chips_alike += has_same_widths(native, build);
        }
    }
    if (chips != 0 && chips_alike == 0 && (native->is_helper || !targets_named)) {
        native->left_out = "its types are wider there than on the chips";
    }
}

GArray *target_builds_make(const check_request *request, const conversion *found,
                           const target_list *targets, GError **error) {
    uint64_t step = 0;
    g_autoptr(GArray) all = g_array_new(FALSE, TRUE, sizeof(target_build));
    g_array_set_clear_func(all, (GDestroyNotify)target_build_clear);
    target_build *builds = (target_build *)g_array_set_size(all, targets->count)->data;
    if (!request_step(request, &step, error) ||
        !process_for_each(all->len, build_one,
                          &(build_job){found, targets, request->is_rising, step, builds}, error)) {
        return NULL;
    }
    leave_out_odd_widths(builds, all->len, targets->are_named);
    for (unsigned index = 0; index < all->len; index++) {
        if (!builds[index].left_out && !builds[index].is_helper) {
            return g_steal_pointer(&all);
        }
    }
    return null_with(error, ERROR_INPUT, "%s could be built for no target: %s", found->name,
                     builds[0].left_out);
}
