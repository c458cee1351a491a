#include "conversion.h"

#include "fuzz/check/source/terms.h"
#include "results/support/process.h"
#include "results/support/words.h"

#include <string.h>

void conversion_free(conversion *found) {
    for (unsigned index = 0; index < found->reading_count; index++) {
        reading_clear(&found->readings[index]);
    }
    g_free(found->readings);
    g_ptr_array_unref(found->inputs);
    g_array_unref(found->held);
    g_free(found);
}

static void note_float(const term *part, void *has_float) {
    *(bool *)has_float |= part->type.is_float;
}

bool conversion_suits_solver(const conversion *found) {
    bool has_float = false;
    if (!found->reference || !found->reference->lifted) {
        return false;
    }
    term_each(found->reference->conversion->value, note_float, &has_float);
    return !has_float;
}

int conversion_input_index(const conversion *found, const char *name) {
    for (int index = 0; found->inputs->pdata[index]; index++) {
        if (g_str_equal(found->inputs->pdata[index], name)) {
            return index;
        }
    }
    return -1;
}

const held_value *conversion_held(const conversion *found, const char *name) {
    for (unsigned index = 0; index < found->held->len; index++) {
        if (g_str_equal(g_array_index(found->held, held_value, index).name, name)) {
            return &g_array_index(found->held, held_value, index);
        }
    }
    return NULL;
}

/* The first build, on the first target for which the file compiles. */
typedef struct inspection {
    built_code built;
    const toolchain *tools; /* NULL where it failed. */
    GError *failure;
} inspection;

/* The host has the fullest headers, so it goes first. If the file compiles nowhere, the first
 * compiler's complaint is the one kept. */
static void inspect_somewhere(const code *given, const target_list *targets, code *known,
                              inspection *seen) {
    for (unsigned turn = 0; turn < 2 * targets->count; turn++) {
        const check_target *entry = &targets->entries[turn % targets->count];
        g_autoptr(GError) failure = NULL;
        if (entry->left_out || target_is_native(entry->chip) != (turn < targets->count)) {
            continue;
        }
        seen->tools =
            code_inspect(given, entry->tools, known, &seen->built, &failure) ? entry->tools : NULL;
        const bool is_settled = !error_is(failure, ERROR_TOOL_FAILED);
        if (is_settled || !seen->failure) {
            g_clear_error(&seen->failure);
            seen->failure = g_steal_pointer(&failure);
        }
        if (is_settled) {
            return;
        }
    }
}

typedef struct reading_job {
    const check_request *request;
    const target_list *targets;
    const inspection *seen;
    conversion *found;
} reading_job;

static bool read_for_target(size_t index, void *context, GError **error) {
    const reading_job *job = context;
    if (!job->targets->entries[index].left_out) {
        reading_take(&job->found->user, job->seen->tools ? &job->seen->built.function : NULL,
                     job->request->site, job->targets, (unsigned)index,
                     &job->found->readings[index]);
    }
    (void)error;
    return true;
}

static void read_everywhere(reading_job *job) {
    conversion *found = job->found;
    found->reading_count = job->targets->count;
    found->readings = g_new0(reading, found->reading_count);
    process_for_each(found->reading_count, read_for_target, job, NULL);
    for (unsigned index = found->reading_count; index > 0; index--) {
        const reading *taken = &found->readings[index - 1];
        found->reference = taken->conversion ? taken : found->reference;
        if (taken->failure) {
            g_autofree char *line =
                g_strndup(taken->failure->message, strcspn(taken->failure->message, "\n"));
            found->no_formula = g_intern_string(line);
        }
    }
    if (found->reference) {
        found->no_formula = found->reference->conversion->no_formula;
        found->keeps_state = found->reference->conversion->keeps_state;
    }
}

static bool scales(const source_conversion *source) {
    bool has_factor = false;
    for (unsigned index = 0; index < source->formula.length; index++) {
        const formula_step *step = &source->formula.steps[index];
        /* Outside a guard, a formula divides by zero. */
        const bool ends_guard =
            index > 0 && step[-1].operation == FORMULA_NUMBER && step[-1].number.numerator == 0;
        has_factor |= step->operation == FORMULA_MULTIPLY ||
                      (step->operation == FORMULA_DIVIDE && !ends_guard);
    }
    return has_factor && source->result.bits > 1;
}

static bool is_mentioned(const check_request *request, const char *name) {
    bool is_found = request->formula && strstr(request->formula, name);
    for (const char *const *range = request->ranges; range && *range; range++) {
        is_found |= strstr(*range, name) != NULL;
    }
    return is_found;
}

/* A function that can be called may still read what no caller can set. A table, or a function that
 * the file defines, gives particular values, so to vary it freely would invent faults. */
static bool needs_lifting(const check_request *request, const source_conversion *source,
                          const built_code *built, const char **no_formula) {
    bool is_needed = false, has_outside_value = false, has_inside_value = false;
    for (unsigned index = 0; index < source->input_count; index++) {
        const source_input *input = source->inputs[index];
        const variable *global = built_code_global(built, input->name);
        const bool is_settable = input->kind == INPUT_PARAMETER || (global && !global->is_const);
        if (is_settable) {
            continue;
        }
        if (is_mentioned(request, input->name) ||
            (input->kind == INPUT_MEMORY && input->is_volatile)) {
            is_needed = true;
        } else if (input->kind > INPUT_MEMORY || strchr(input->name, '[')) {
            g_autofree char *reason =
                g_strdup_printf("the value of %s could not be followed", input->name);
            *no_formula = g_intern_string(reason);
            has_inside_value = true;
        } else {
            has_outside_value |= !input->has_initial_value;
        }
    }
    return is_needed || (has_outside_value && !has_inside_value && !request->formula);
}

/* A function may return a status, or one of several values that it works out on the way. */
static bool is_better_judged_by_sites(const check_request *request, const conversion *found,
                                      bool is_idle) {
    const source_conversion *source = found->reference->conversion;
    const bool may_have_more = found->is_lifted && !source->is_callable && !request->formula;
    if (!is_idle && !may_have_more) {
        return false;
    }
    g_autoptr(GArray) sites = reading_sites(found->reference, &found->user, request->site);
    return sites->len >= (is_idle ? 1 : 2);
}

/* Decides between calling the function, lifting its arithmetic, and judging the sites in it. */
static bool choose_way(const check_request *request, const inspection *seen, conversion *found,
                       bool *tries_sites, GError **error) {
    const reading *taken = found->reference;
    const bool can_lift = taken && taken->lifted && !request->is_rising;
    if (request->site.line != 0) {
        found->is_lifted = true;
        return can_lift ||
               fail_with(error, ERROR_INPUT, "the expression cannot be judged alone: %s",
                         found->no_formula ? found->no_formula : "--rising needs a whole function");
    }
    const char *unfollowed = NULL;
    const bool wants_lifting =
        can_lift && (!seen->tools || taken->is_foreign ||
                     needs_lifting(request, taken->conversion, &seen->built, &unfollowed));
    const bool is_idle = taken && !request->formula && !request->is_rising &&
                         (found->no_formula ? wants_lifting : !scales(taken->conversion));
    found->is_lifted = wants_lifting && !is_idle;
    if (!wants_lifting && !found->no_formula) {
        found->no_formula = unfollowed;
    }
    const bool is_possible = seen->tools || found->is_lifted;
    *tries_sites = taken && (!is_possible || is_better_judged_by_sites(request, found, is_idle));
    if (!is_possible) {
        return fail_with(error, ERROR_INPUT, "%s",
                         seen->failure ? seen->failure->message : "no target has its tools");
    }
    return !*tries_sites ||
           fail_with(error, ERROR_INPUT, "%s returns no scaled value", found->user.name);
}

/* A macro is in no debug information, so its line is that of its first #define in the file. */
static unsigned line_of_macro(const code *user) {
    g_autofree char *text = NULL;
    g_autofree char *name = g_regex_escape_string(user->name, -1);
    g_autofree char *pattern = g_strdup_printf(
        "^[ \\t]*#[ \\t]*define[ \\t]+%s\\b|^[^\\s#/][^\\n;]*\\b%s[ \\t]*\\(", name, name);
    g_autoptr(GRegex) definition = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int start = 0;
    unsigned line = 1;
    if (user->is_elf || !g_file_get_contents(user->path, &text, NULL, NULL) ||
        !g_regex_match(definition, text, 0, &match)) {
        return 0;
    }
    g_match_info_fetch_pos(match, 0, &start, NULL);
    for (int index = 0; index < start; index++) {
        line += text[index] == '\n';
    }
    return line;
}

static void locate(const check_request *request, const inspection *seen, conversion *found) {
    const source_conversion *source = found->reference ? found->reference->conversion : NULL;
    found->name = found->user.name;
    found->file = found->user.path;
    if (source && request->site.line != 0) {
        g_autofree char *name = g_strdup_printf("%s%s%s", source->function ? source->function : "",
                                                source->function ? ": " : "", source->expression);
        g_autofree char *valid = g_utf8_make_valid(name, -1);
        found->name = g_intern_string(valid);
        found->line = source->line;
        found->column = source->column;
    } else if (!found->user.before_name && seen->tools && seen->built.function.file) {
        found->file = seen->built.function.file;
        found->line = (unsigned)seen->built.function.line;
    } else if (!found->user.before_name && source) {
        found->file = g_intern_string(source->file);
        found->line = source->line;
    } else {
        found->line = line_of_macro(&found->user);
    }
}

conversion *conversion_find(const check_request *request, const code *given,
                            const target_list *targets, bool *tries_sites, GError **error) {
    conversion *found = g_new(conversion, 1);
    *found = (conversion){*given, .inputs = words_new(),
                          .held = g_array_new(FALSE, FALSE, sizeof(held_value))};
    inspection seen = {0};
    if (request->site.line == 0) {
        inspect_somewhere(given, targets, &found->user, &seen);
    }
    if (!given->is_elf) {
        read_everywhere(&(reading_job){request, targets, &seen, found});
    }
    if (choose_way(request, &seen, found, tries_sites, error) &&
        inputs_choose(request, seen.tools, found->is_lifted ? &(built_code){0} : &seen.built, found,
                      error)) {
        locate(request, &seen, found);
    } else {
        g_clear_pointer(&found, conversion_free);
    }
    built_code_clear(&seen.built);
    g_clear_error(&seen.failure);
    return found;
}
