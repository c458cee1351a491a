#include "reading.h"

#include "fuzz/check/scan/roles.h"
#include "fuzz/check/source/terms.h"
#include "results/support/files.h"
#include "results/support/words.h"

#include <string.h>

void reading_clear(reading *taken) {
    g_clear_pointer(&taken->flags, g_ptr_array_unref);
    g_clear_pointer(&taken->text, g_free);
    g_clear_pointer(&taken->file, source_close);
    g_clear_error(&taken->failure);
    g_clear_pointer(&taken->lifted, g_free);
}

const source_input *reading_input(const reading *taken, const char *name) {
    for (unsigned index = 0; taken->conversion && index < taken->conversion->input_count; index++) {
        if (g_str_equal(taken->conversion->inputs[index]->name, name)) {
            return taken->conversion->inputs[index];
        }
    }
    return NULL;
}

bool reading_uses(const reading *taken, const source_input *input) {
    g_autoptr(GPtrArray) used = g_ptr_array_new();
    term_add_inputs(taken->conversion->value, used);
    term_add_inputs(taken->conversion->guard, used);
    bool is_used = false;
    for (unsigned index = 0; index < used->len; index++) {
        is_used |= ((const source_input *)used->pdata[index])->name == input->name;
    }
    return is_used;
}

/* NULL where the function can be read by its own name. */
static char *text_with_wrapper(const code *user, const function_info *function) {
    const bool is_template = function && strchr(user->name, '<');
    GString *text = user->call || is_template ? files_read(user->path, NULL) : NULL;
    if (!text) {
        return NULL;
    }
    g_string_append(text, "\n\n#include <stddef.h>\n#include <stdint.h>\n");
    if (user->call) {
        g_string_append_printf(text, "%s" READING_WRAPPER "%s { return %s; }\n", user->before_name,
                               user->after_name, user->call);
        return g_string_free(text, FALSE);
    }
    g_autoptr(GString) names = g_string_new(NULL);
    g_string_append(text, "auto " READING_WRAPPER "(");
    for (unsigned index = 0; index < function->parameter_count; index++) {
        const variable *parameter = &function->parameters[index];
        g_string_append_printf(text, "%s%s %s", index ? ", " : "", parameter->spelling,
                               parameter->name);
        g_string_append_printf(names, "%s%s", index ? ", " : "", parameter->name);
    }
    g_string_append_printf(text, ") { return %s(%s); }\n", user->name, names->str);
    return g_string_free(text, FALSE);
}

static bool asks_for_compiler(const code *user) {
    g_autoptr(GString) text = files_read(user->path, NULL);
    return !text || g_regex_match_simple("__(clang|llvm|GNUC)", text->str, G_REGEX_RAW, 0);
}

static void open_for_target(const code *user, const toolchain *tools, reading *taken) {
    taken->flags = targets_clang_flags(tools, user->is_cxx);
    code_add_flags(user, taken->flags);
    words_add(taken->flags, "-w");
    const unsigned plain_count = taken->flags->len - 1;
    if (targets_pose_as_gcc(tools, taken->flags)) {
        taken->file = source_open(user->path, taken->text, words_argv(taken->flags), NULL);
        taken->poses_as_gcc = taken->file != NULL;
        if (taken->file) {
            return;
        }
        g_ptr_array_remove_range(taken->flags, plain_count, taken->flags->len - 1 - plain_count);
        taken->may_differ = asks_for_compiler(user);
    }
    taken->file = source_open(user->path, taken->text, words_argv(taken->flags), &taken->failure);
}

static void open_for_database(const code *user, char **flags, reading *taken) {
    g_clear_pointer(&taken->flags, g_ptr_array_unref);
    g_clear_error(&taken->failure);
    taken->flags = words_new();
    words_extend(taken->flags, (const char *const *)flags);
    words_extend(taken->flags, user->flags);
    taken->is_foreign = true;
    taken->file = source_open(user->path, taken->text, words_argv(taken->flags), &taken->failure);
}

/* The sites that lie in the file itself, and not in its headers. */
static GPtrArray *own_sites(const reading *taken, const code *user) {
    GPtrArray *sites = source_sites(taken->file);
    for (unsigned index = sites->len; index > 0; index--) {
        const source_conversion *site = sites->pdata[index - 1];
        if (g_strcmp0(site->file, user->path) != 0) {
            g_ptr_array_remove_index(sites, index - 1);
        }
    }
    return sites;
}

static site_position position_of(const GPtrArray *sites, unsigned index) {
    const source_conversion *site = sites->pdata[index];
    site_position position = {site->line, site->column, 0};
    for (unsigned earlier = 0; earlier < index; earlier++) {
        const source_conversion *other = sites->pdata[earlier];
        position.ordinal += other->line == site->line && other->column == site->column;
    }
    return position;
}

static const source_conversion *find_site(const reading *taken, const code *user,
                                          site_position wanted, GError **error) {
    g_autoptr(GPtrArray) sites = own_sites(taken, user);
    for (unsigned index = 0; index < sites->len; index++) {
        const site_position position = position_of(sites, index);
        if (memcmp(&position, &wanted, sizeof position) == 0) {
            return sites->pdata[index];
        }
    }
    return null_with(error, ERROR_INPUT, "line %u holds no such conversion there", wanted.line);
}

static bool is_wanted(const source_conversion *site, const char *function, site_position where) {
    if (where.line == 0) {
        return g_strcmp0(site->function, function) == 0;
    }
    if (where.column != 0) {
        return site->line == where.line && site->column == where.column;
    }
    return where.line == site->line || (site->first_line <= where.line && where.line < site->line);
}

/* Where none of them looks like a conversion of time, the user still asked for them. */
GArray *reading_sites(const reading *taken, const code *user, site_position where) {
    g_autoptr(GPtrArray) sites = own_sites(taken, user);
    GArray *found = g_array_new(FALSE, FALSE, sizeof(located_site));
    for (int takes_any = false; takes_any <= true && found->len == 0; takes_any++) {
        for (unsigned index = 0; index < sites->len; index++) {
            const source_conversion *site = sites->pdata[index];
            if (is_wanted(site, user->name, where) && (takes_any || roles_is_conversion(site))) {
                const located_site located = {position_of(sites, index), site};
                g_array_append_val(found, located);
            }
        }
    }
    return found;
}

void reading_take(const code *user, const function_info *function, site_position site,
                  const target_list *targets, unsigned target_index, reading *taken) {
    *taken = (reading){.text = text_with_wrapper(user, function)};
    /* A site is always lifted, so it can be read exactly as its project builds it. */
    if (!targets->database_flags || function) {
        open_for_target(user, targets->entries[target_index].tools, taken);
    }
    if (targets->database_flags && !taken->file) {
        open_for_database(user, targets->database_flags, taken);
    }
    if (taken->file && site.column != 0) {
        taken->conversion = find_site(taken, user, site, &taken->failure);
    } else if (taken->file && user->name) {
        taken->conversion = source_function(taken->file, taken->text ? READING_WRAPPER : user->name,
                                            &taken->failure);
    }
    const source_conversion *conversion = taken->conversion;
    if (conversion && conversion->value && conversion->result.bits != 0) {
        taken->lifted = source_lift(conversion, READING_LIFTED);
    }
}

void reading_open_somewhere(const code *user, const target_list *targets, reading *taken) {
    code unnamed = *user;
    unnamed.name = unnamed.call = NULL;
    g_autoptr(GError) first_failure = NULL;
    for (unsigned index = 0; index < targets->count && !taken->file; index++) {
        if (!targets->entries[index].left_out) {
            reading_clear(taken);
            reading_take(&unnamed, NULL, (site_position){0}, targets, index, taken);
            first_failure = first_failure ? first_failure : g_steal_pointer(&taken->failure);
        }
    }
    if (!taken->file) {
        g_clear_error(&taken->failure);
        g_set_error(&taken->failure, SKEWLINE_ERROR, ERROR_INPUT,
                    "%s does not compile; add -I, -D, --include or -p.\n%s", user->given_path,
                    first_failure ? first_failure->message : "No target has its tools.");
    }
}
