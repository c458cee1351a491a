#include "database.h"

#include "chip.h"
#include "cross/target.h"
#include "cross/toolchain/paths.h"
#include "results/support/files.h"
#include "results/support/words.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#define DATABASE_NAME "compile_commands.json"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

bool database_is_meant(const char *path) {
    return g_file_test(path, G_FILE_TEST_IS_DIR) || g_str_has_suffix(path, ".json");
}

static char *locate(const char *path, GError **error) {
    if (!g_file_test(path, G_FILE_TEST_IS_DIR)) {
        return g_strdup(path);
    }
    static const char *const places[] = {DATABASE_NAME, "build/" DATABASE_NAME};
    for (size_t index = 0; index < G_N_ELEMENTS(places); index++) {
        g_autofree char *inside = g_build_filename(path, places[index], NULL);
        if (g_file_test(inside, G_FILE_TEST_EXISTS)) {
            return g_steal_pointer(&inside);
        }
    }
    return null_with(error, ERROR_INPUT,
                     "%s holds no " DATABASE_NAME "; CMake writes one with "
                     "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON, and `bear -- make` does for Make",
                     path);
}

/* NULL where the entry lacks what the format requires. */
static compile_command *command_of_entry(const json_t *entry, const char *database_folder) {
    const char *file = json_string_value(json_object_get(entry, "file"));
    const char *given_directory = json_string_value(json_object_get(entry, "directory"));
    const char *line = json_string_value(json_object_get(entry, "command"));
    const json_t *arguments = json_object_get(entry, "arguments");
    if (!file || (!line && !json_is_array(arguments))) {
        return NULL;
    }
    g_autofree char *directory =
        g_canonicalize_filename(given_directory ? given_directory : ".", database_folder);
    if (!json_is_array(arguments)) {
        return command_from_line(directory, file, line);
    }
    g_autoptr(GPtrArray) words = words_new();
    for (size_t index = 0; index < json_array_size(arguments); index++) {
        const char *word = json_string_value(json_array_get(arguments, index));
        if (!word) {
            return NULL;
        }
        words_add(words, word);
    }
    return command_from_words(directory, file, words_argv(words));
}

static json_t *load(const char *path, GError **error) {
    g_autoptr(GString) text = files_read(path, error);
    if (!text) {
        return NULL;
    }
    const size_t skipped =
        g_str_has_prefix(text->str, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0;
    json_error_t fault;
    json_auto_t *entries = json_loadb(text->str + skipped, text->len - skipped, 0, &fault);
    if (!entries) {
        g_autofree char *cause = g_utf8_make_valid(fault.text, -1);
        return null_with(error, ERROR_INPUT, "%s:%d: not JSON in UTF-8: %s", path, fault.line,
                         cause);
    }
    if (!json_is_array(entries)) {
        return null_with(error, ERROR_INPUT, "%s is not a compile database, which is a list", path);
    }
    return json_incref(entries);
}

GPtrArray *database_read(const char *path, GError **error) {
    g_autofree char *located = locate(path, error);
    json_auto_t *entries = located ? load(located, error) : NULL;
    if (!entries) {
        return NULL;
    }
    g_autofree char *absolute = g_canonicalize_filename(located, NULL);
    g_autofree char *folder = g_path_get_dirname(absolute);
    g_autoptr(GPtrArray) commands = g_ptr_array_new_with_free_func((GDestroyNotify)command_free);
    for (size_t index = 0; index < json_array_size(entries); index++) {
        g_autoptr(compile_command) command =
            command_of_entry(json_array_get(entries, index), folder);
        if (!command) {
            return null_with(error, ERROR_INPUT,
                             "entry %zu of %s needs a \"file\", and a \"command\" or \"arguments\"",
                             index + 1, located);
        }
        if (command->is_source) {
            g_ptr_array_add(commands, g_steal_pointer(&command));
        }
    }
    if (commands->len == 0) {
        return null_with(error, ERROR_INPUT, "%s lists no C or C++ file", located);
    }
    return g_steal_pointer(&commands);
}

GPtrArray *database_of_file(const char *path, const char *target_name, GError **error) {
    const target *chip = target_find_traceable(target_name, error);
    if (!chip) {
        return NULL;
    }
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        return null_with(error, ERROR_INPUT, "there is no file %s", path);
    }
    g_autofree char *name = g_strdup_printf("cross/toolchain/chips/%s.ini", chip->toolchain);
    g_autofree char *settings_path = paths_source(name), *here = g_get_current_dir();
    g_autoptr(GKeyFile) settings = g_key_file_new();
    g_autofree char *line = g_key_file_load_from_file(settings, settings_path, 0, error)
                                ? g_key_file_get_string(settings, "gcc", "compile", error)
                                : NULL;
    g_autoptr(compile_command) command = line ? command_from_line(here, path, line) : NULL;
    if (!command || !command->is_source) {
        return command ? null_with(error, ERROR_INPUT,
                                   "%s is neither C, C++ nor a compile database, by its name", path)
                       : NULL;
    }
    /* Some cross compilers come without a C library. */
    words_add(command->preprocessor, "-idirafter", CHIP_NEWLIB_HEADERS, "-idirafter");
    words_take(command->preprocessor, paths_source("core"));
    GPtrArray *commands = g_ptr_array_new_with_free_func((GDestroyNotify)command_free);
    g_ptr_array_add(commands, g_steal_pointer(&command));
    return commands;
}

static char *real_path(const char *path) {
    char *resolved = realpath(path, NULL);
    char *copy = resolved ? g_strdup(resolved) : g_canonicalize_filename(path, NULL);
    free(resolved);
    return copy;
}

compile_command *database_command_for(const char *path, const char *file, GError **error) {
    g_autoptr(GPtrArray) commands = database_read(path, error);
    if (!commands) {
        return NULL;
    }
    g_autofree char *wanted = real_path(file);
    unsigned best = 0;
    size_t longest = 0;
    for (unsigned index = 0; index < commands->len; index++) {
        g_autofree char *listed = real_path(((compile_command *)commands->pdata[index])->file);
        size_t shared = 0;
        while (wanted[shared] && wanted[shared] == listed[shared]) {
            shared++;
        }
        shared += wanted[shared] == listed[shared];
        if (shared > longest) {
            longest = shared;
            best = index;
        }
    }
    return g_ptr_array_steal_index(commands, best);
}
