#include "git.h"

#include "process.h"
#include "words.h"

char *git_run(const git_context *git, GError **error, const char *command, ...) {
    g_autoptr(GPtrArray) words = words_new();
    words_add(words, "git", "-C", git->directory);
    va_list arguments;
    va_start(arguments, command);
    for (const char *word = command; word; word = va_arg(arguments, const char *)) {
        words_add(words, word);
    }
    va_end(arguments);

    /* A gentle end lets git remove its lock files. */
    const process_options options = {
        .environment = git->environment, .omits_errors = true, .ends_gently = true};
    char *output = NULL;
    if (!process_require("git", "git", error)) {
        return NULL;
    }
    if (!process_run_with(words_argv(words), &options, &output, error)) {
        g_prefix_error(error, "%s: ", git->directory);
        return NULL;
    }
    return g_strchomp(output);
}
