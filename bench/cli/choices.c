#include "choices.h"

#include "bench/measure/method_text.h"
#include "cross/guest/user_method.h"
#include "results/support/lookup.h"
#include "results/support/number.h"
#include "results/support/words.h"

#include <string.h>

static char **target_lists, **method_lists, **user_files;
static char **compiler_lists, **level_lists;
static char *rounding_name;
static char *user_rounding, *user_tolerance, *user_i, *user_d, *user_a, *user_ppm;

const GOptionEntry choice_target_options[] = {
    CLI_TEXTS("target", target_lists, "T,...", "Chips, as in `skewline list`"),
    CLI_TEXTS("compiler", compiler_lists, "gcc|clang", "Default: GCC, where the target has one"),
    CLI_TEXTS("opt", level_lists, "LEVEL", "O0, O1, O2 (default), O3, Os, Og or Oz"),
    {0},
};

const GOptionEntry choice_method_options[] = {
    CLI_TEXTS("method", method_lists, "M,...", "Methods, as in `skewline list`"),
    CLI_TEXT("round", rounding_name, "floor|nearest|ceil", "For methods that offer a choice"),
    CLI_TEXTS("with", user_files, "FILE.c", "Add your own method; may be repeated"),
    CLI_TEXT("with-round", user_rounding, "floor|nearest|ceil", "Its rounding (default floor)"),
    CLI_TEXT("with-tolerance", user_tolerance, "TICKS", "How far it may be off (default 0)"),
    CLI_TEXT("with-i", user_i, "LOW..HIGH", "The values of i that it accepts"),
    CLI_TEXT("with-d", user_d, "LOW..HIGH", "The values of D that it accepts"),
    CLI_TEXT("with-a", user_a, "LOW..HIGH", "The values of A that it accepts"),
    CLI_TEXT("with-ppm", user_ppm, "PPM", "The largest skew, |D - A| / A, that it accepts"),
    {0},
};

char **choice_split_names(char **lists) {
    g_autofree char *joined = g_strjoinv(",", lists);
    char **names = g_strsplit(*joined ? joined : " ", ",", -1);
    for (char **name = names; *name; name++) {
        g_strstrip(*name);
    }
    return names;
}

void choice_add_once(GPtrArray *chosen, const void *entry) {
    if (!g_ptr_array_find(chosen, entry, NULL)) {
        g_ptr_array_add(chosen, (void *)entry);
    }
}

static bool has_tools(const target *target) {
    g_autoptr(toolchain) tools = toolchain_new(target, NULL, NULL);
    g_autofree char *emulator = tools ? guest_describe_emulator(target, NULL) : NULL;
    return emulator != NULL;
}

GPtrArray *choice_targets(bool *named, GError **error) {
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    if (named) {
        *named = target_lists != NULL;
    }
    if (!target_lists) {
        g_autoptr(GPtrArray) absent = words_new();
        for (const target *target = target_table; target->name; target++) {
            if (target->is_optional && !has_tools(target)) {
                words_add(absent, target->name);
            } else if (!target->on_request) {
                choice_add_once(chosen, target);
            }
        }
        g_autofree char *listed = g_strjoinv(" and ", (char **)absent->pdata);
        if (*listed) {
            (void)fprintf(stderr, "Left out: %s. `./run all-targets` installs the tools.\n",
                          listed);
        }
        return g_steal_pointer(&chosen);
    }
    g_auto(GStrv) names = choice_split_names(target_lists);
    for (char **name = names; *name; name++) {
        const target *target = target_find(*name, error);
        if (!target) {
            return NULL;
        }
        choice_add_once(chosen, target);
    }
    return g_steal_pointer(&chosen);
}

static const char *const compilers[] = {"gcc", "clang", NULL};
static const char *const levels[] = {"O0", "O1", "O2", "O3", "Os", "Og", "Oz", NULL};

/* The entries of `valid` that the lists name, or one NULL, for the default, where there is no list.
 * A name may start with a dash, as in -Os. */
static GPtrArray *choose_names(const char *kind, char **lists, const char *const *valid,
                               GError **error) {
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    if (!lists) {
        g_ptr_array_add(chosen, NULL);
    }
    g_auto(GStrv) names = lists ? choice_split_names(lists) : NULL;
    for (char **name = names; name && *name; name++) {
        const int index = lookup_name(kind, *name + (**name == '-'), valid, error);
        if (index < 0) {
            return NULL;
        }
        choice_add_once(chosen, valid[index]);
    }
    return g_steal_pointer(&chosen);
}

static GArray *builds_of(char **compiler_names, char **level_names, GError **error) {
    g_autoptr(GPtrArray) chosen_compilers =
        choose_names("compiler", compiler_names, compilers, error);
    g_autoptr(GPtrArray) chosen_levels =
        chosen_compilers ? choose_names("optimisation", level_names, levels, error) : NULL;
    if (!chosen_levels) {
        return NULL;
    }
    GArray *builds = g_array_new(FALSE, FALSE, sizeof(build_options));
    for (unsigned compiler = 0; compiler < chosen_compilers->len; compiler++) {
        for (unsigned level = 0; level < chosen_levels->len; level++) {
            const build_options build = {.compiler = chosen_compilers->pdata[compiler],
                                         .optimisation = chosen_levels->pdata[level]};
            g_array_append_val(builds, build);
        }
    }
    return builds;
}

GArray *choice_builds(GError **error) {
    return builds_of(compiler_lists, level_lists, error);
}

static char **last_given(char **lists) {
    return lists ? lists + g_strv_length(lists) - 1 : NULL;
}

bool choice_build_options(build_options *options, GError **error) {
    g_autoptr(GArray) builds =
        builds_of(last_given(compiler_lists), last_given(level_lists), error);
    if (!builds) {
        return false;
    }
    *options = g_array_index(builds, build_options, 0);
    return builds->len == 1 ||
           fail_with(error, ERROR_INPUT, "this command takes one --compiler and one --opt");
}

bool choice_parse_rounding(const char *name, skew_rounding *rounding, GError **error) {
    const char *names[] = {method_rounding_name(SKEW_FLOOR), method_rounding_name(SKEW_NEAREST),
                           method_rounding_name(SKEW_CEIL), NULL};
    const int index = name ? lookup_name("rounding", name, names, error) : SKEW_FLOOR;
    *rounding = (skew_rounding)MAX(index, SKEW_FLOOR);
    return index >= 0;
}

bool choice_rounding(skew_rounding *rounding, bool *named, GError **error) {
    if (named) {
        *named = rounding_name != NULL;
    }
    return choice_parse_rounding(rounding_name, rounding, error);
}

static method *load_user_method(const char *path, GError **error) {
    static method_limits limits = {0, UINT32_MAX, 0, UINT32_MAX, 1, UINT32_MAX, UINT32_MAX};
    uint64_t tolerance_ticks = 0, skew_max_ppm = UINT32_MAX;
    skew_rounding rounding = SKEW_FLOOR;
    /* A user's method has one rounding, so --round alone declares it too. */
    if (!choice_parse_rounding(user_rounding ? user_rounding : rounding_name, &rounding, error) ||
        !number_parse_option(user_tolerance, "--with-tolerance", 0, UINT32_MAX, &tolerance_ticks,
                             error) ||
        !number_parse_option(user_ppm, "--with-ppm", 0, UINT32_MAX - 1, &skew_max_ppm, error) ||
        !number_parse_range(user_i, "--with-i", 0, &limits.i_min, &limits.i_max, error) ||
        !number_parse_range(user_d, "--with-d", 0, &limits.d_min, &limits.d_max, error) ||
        !number_parse_range(user_a, "--with-a", 0, &limits.a_min, &limits.a_max, error)) {
        return NULL;
    }
    limits.skew_max_ppm = (uint32_t)skew_max_ppm;
    method *own = user_method_load(path, error);
    if (own) {
        own->rounding = rounding;
        own->promise = tolerance_ticks ? PROMISE_WITHIN : PROMISE_EXACT;
        own->tolerance_ticks = (uint32_t)tolerance_ticks;
        if (user_i || user_d || user_a || user_ppm) {
            own->limits = &limits;
            own->domain = "as the --with options narrow it";
        }
    }
    return own;
}

static GPtrArray *known_methods(bool has_conversions, GError **error) {
    if (!user_files &&
        (user_rounding || user_tolerance || user_i || user_d || user_a || user_ppm)) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT, "the --with-* options need --with FILE.c");
        return NULL;
    }
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (const method *const *entry = method_registry; *entry; entry++) {
        choice_add_once(known, *entry);
    }
    for (const method *const *entry = method_conversions; has_conversions && *entry; entry++) {
        choice_add_once(known, *entry);
    }
    for (char **path = user_files; path && *path; path++) {
        const method *own = load_user_method(*path, error);
        if (!own) {
            return NULL;
        }
        if (lookup_in_array("method", own->name, known, NULL)) {
            g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                        "%s: there is already a method named '%s'; rename the file", *path,
                        own->name);
            return NULL;
        }
        choice_add_once(known, own);
    }
    return g_steal_pointer(&known);
}

static const method *find_method(const char *name, const GPtrArray *known, GError **error) {
    const method *found = lookup_in_array("method", name, known, NULL);
    for (const method *const *entry = method_conversions; !found && *entry; entry++) {
        if (g_str_equal(name, (*entry)->name)) {
            return null_with(error, ERROR_INPUT,
                             "%s is for %s, which only bench, run and explain take", name,
                             method_kind_text((*entry)->kind));
        }
    }
    return found ? found : lookup_in_array("method", name, known, error);
}

static GPtrArray *choose_methods(bool has_conversions, bool all_built_in, bool add_users,
                                 GError **error) {
    g_autoptr(GPtrArray) known = known_methods(has_conversions, error);
    if (!known) {
        return NULL;
    }
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    g_auto(GStrv) names = method_lists ? choice_split_names(method_lists) : NULL;
    for (char **name = names; name && *name; name++) {
        const method *method = find_method(*name, known, error);
        if (!method) {
            return NULL;
        }
        choice_add_once(chosen, method);
    }
    for (unsigned index = 0; index < known->len; index++) {
        if (method_is_users(known->pdata[index]) ? add_users : all_built_in) {
            choice_add_once(chosen, known->pdata[index]);
        }
    }
    return g_steal_pointer(&chosen);
}

GPtrArray *choice_methods(bool users_alone, bool *named, GError **error) {
    if (named) {
        *named = method_lists != NULL;
    }
    return choose_methods(false, !method_lists && !(users_alone && user_files), true, error);
}

GPtrArray *choice_methods_of_any_kind(bool *named, GError **error) {
    *named = method_lists != NULL;
    return choose_methods(true, !method_lists, true, error);
}

const target *choice_one_target(GError **error) {
    if (!target_lists) {
        return &target_host;
    }
    g_autoptr(GPtrArray) chosen = choice_targets(NULL, error);
    if (chosen && chosen->len > 1) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT, "this command takes one target");
        return NULL;
    }
    return chosen ? chosen->pdata[0] : NULL;
}

static const method *choose_one_method(bool has_conversions, skew_rounding *rounding,
                                       GError **error) {
    g_autoptr(GPtrArray) chosen = choose_methods(has_conversions, false, !method_lists, error);
    if (!chosen || !choice_rounding(rounding, NULL, error)) {
        return NULL;
    }
    if (chosen->len > 1) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "this command takes one method; name it with --method");
        return NULL;
    }
    const method *method = chosen->len ? chosen->pdata[0] : &method_exact;
    if (rounding_name && method_rounding(method, *rounding) != *rounding) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "%s has its own rounding, %s, which contradicts --round %s", method->name,
                    method_rounding_name(method->rounding), rounding_name);
        return NULL;
    }
    *rounding = method_rounding(method, *rounding);
    return method;
}

const method *choice_one_method(skew_rounding *rounding, GError **error) {
    return choose_one_method(false, rounding, error);
}

const method *choice_one_method_of_any_kind(skew_rounding *rounding, GError **error) {
    return choose_one_method(true, rounding, error);
}
