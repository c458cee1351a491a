/* The first build of the user's code, and why it fails where it does. */
#include "code.h"

#include "results/support/words.h"

#include <string.h>

#define SHOWN_COMPILER_LINES 8

/* The names that a failed link lacked, as GNU ld and lld report them. */
static GPtrArray *undefined_names(const GError *failure) {
    g_autoptr(GRegex) report =
        g_regex_new("undefined (?:reference to `|symbol: )([^'\\n]+)", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    GPtrArray *names = words_new();
    for (g_regex_match(report, failure->message, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *name = g_match_info_fetch(match, 1);
        words_add(names, g_strv_contains(words_argv(names), name) ? NULL : name);
    }
    return names;
}

/* A clock's rate is often a global of another file, so define what is missing and try again. */
static bool build_with_externs(code *code, const toolchain *tools, built_code *built,
                               GError **error) {
    g_autoptr(GError) failure = NULL;
    if (code_build(code, tools, NULL, "-O0", built, &failure)) {
        return true;
    }
    g_autoptr(GPtrArray) names = undefined_names(failure);
    if (!names->pdata[0]) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return false;
    }
    for (unsigned index = 0; index < MIN(names->len, G_N_ELEMENTS(code->externs)) - 1; index++) {
        code->externs[index] = g_intern_string(names->pdata[index]);
    }
    g_clear_error(&failure);
    if (code_build(code, tools, NULL, "-O0", built, &failure)) {
        return true;
    }
    g_autoptr(GPtrArray) still = undefined_names(failure);
    g_autofree char *listed = g_strjoinv(", ", (char **)(still->pdata[0] ? still : names)->pdata);
    return fail_with(error, ERROR_INPUT,
                     "%s needs %s, which %s does not define; check the linked firmware, or a file "
                     "that includes the definition",
                     code->name, listed, code->given_path);
}

char *code_first_error(const GError *failure) {
    const char *start = strstr(failure->message, "error: ");
    start = start ? start : failure->message;
    while (start > failure->message && start[-1] != '\n') {
        start--;
    }
    const char *end = start;
    for (int line = 0; *end && line < SHOWN_COMPILER_LINES; line++) {
        end += 1 + strcspn(end + 1, "\n");
    }
    return g_strndup(start, (size_t)(end - start));
}

/* Finds out whether the file or the name is at fault, by asking the compiler smaller questions. */
static bool explain_compile_error(const code *code, const toolchain *tools, const GError *failure,
                                  GError **error) {
    g_autoptr(GError) alone = NULL;
    const bool compiles = code_compiles_with(code, tools, "", &alone);
    g_autofree char *words = code_first_error(compiles ? failure : alone);
    if (!compiles) {
        return fail_with(
            error, ERROR_TOOL_FAILED,
            "%s does not compile; add -I, -D, --include or -p, or check the built firmware.\n%s",
            code->given_path, words);
    }
    if (code->before_name) {
        return fail_with(error, ERROR_INPUT, "the prototype does not suit %s.\n%s", code->name,
                         words);
    }
    g_autofree char *is_macro = g_strdup_printf("#ifndef %s\n#error\n#endif\n", code->name);
    if (code_compiles_with(code, tools, is_macro, NULL)) {
        return fail_with(error, ERROR_INPUT,
                         "%s is a macro, so give its types: 'uint32_t %s(uint32_t ticks)'",
                         code->name, code->name);
    }
    g_autofree char *is_declared =
        g_strdup_printf("namespace skewline { using ::%s; }", code->name);
    if (code->is_cxx && code_compiles_with(code, tools, is_declared, NULL)) {
        return fail_with(error, ERROR_INPUT,
                         "%s is overloaded, so give the prototype of the one to check", code->name);
    }
    return fail_with(error, ERROR_INPUT, "%s has no function named '%s'", code->given_path,
                     code->name);
}

/* The compiler reads the prototype, and its parameters' names then make the call. */
static bool write_call(code *code, const toolchain *tools, built_code *built, GError **error) {
    if (!code_build(code, tools, NULL, "-O0", built, error)) {
        return false;
    }
    g_autoptr(GString) call = g_string_new(code->name);
    g_string_append_c(call, '(');
    for (unsigned index = 0; index < built->function.parameter_count; index++) {
        g_string_append_printf(call, "%s%s", index ? ", " : "",
                               built->function.parameters[index].name);
    }
    code->call = g_intern_string(g_string_append_c(call, ')')->str);
    return true;
}

bool code_inspect(const code *given, const toolchain *tools, code *known, built_code *built,
                  GError **error) {
    *known = *given;
    if (given->is_elf) {
        return code_build(given, tools, NULL, NULL, built, error);
    }
    if (g_str_has_suffix(given->path, ".h") && !code_compiles_with(given, tools, "", NULL)) {
        known->is_cxx = true;
        known->is_cxx = code_compiles_with(known, tools, "", NULL);
    }
    g_autoptr(GError) failure = NULL;
    if ((!given->before_name || write_call(known, tools, built, &failure)) &&
        build_with_externs(known, tools, built, &failure)) {
        return true;
    }
    if (error_is(failure, ERROR_TOOL_FAILED)) {
        return explain_compile_error(known, tools, failure, error);
    }
    g_propagate_error(error, g_steal_pointer(&failure));
    return false;
}
