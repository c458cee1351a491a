#include "list.h"

#include "results/support/files.h"
#include "results/support/lookup.h"
#include "results/support/words.h"

#include <string.h>

#define SHARED_GROUP "DEFAULT"
#define NO_BREAK_SPACE "\xC2\xA0"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static const char *const keys[] = {"file",     "name",  "is",      "round",  "tolerance", "range",
                                   "lasts",    "wraps", "rising",  "step",   "rate",      "target",
                                   "compiler", "opt",   "include", "define", "p",         "time",
                                   "fix",      "patch", NULL};
/* In these a semicolon parts values, and so cannot start a comment. */
static const char *const keys_of_lists[] = {"range", "target", "include", "define", NULL};

typedef struct reader {
    GKeyFile *file;
    const char *group, *directory;
    GPtrArray *owned;
} reader;

void check_list_clear(check_list *list) {
    g_clear_pointer(&list->requests, g_array_unref);
    g_clear_pointer(&list->owned, g_ptr_array_unref);
}

static GPtrArray *keep(const reader *reader, GPtrArray *array) {
    g_ptr_array_add(reader->owned, array);
    return array;
}

static const char *text_of(const reader *reader, const char *key, const char *fallback) {
    g_autofree char *text = g_key_file_get_value(reader->file, reader->group, key, NULL);
    text = text ? text : g_key_file_get_value(reader->file, SHARED_GROUP, key, NULL);
    if (!text) {
        return fallback;
    }
    /* A value copied from a command line comes in quotes. */
    const size_t length = strlen(g_strstrip(text));
    const bool is_quoted = length >= 2 && strchr("'\"", text[0]) && text[length - 1] == text[0];
    text[length - is_quoted] = '\0';
    return g_intern_string(text + is_quoted);
}

static const char *path_of(const reader *reader, const char *key, const char *fallback) {
    const char *text = text_of(reader, key, NULL);
    g_autofree char *path = text ? g_canonicalize_filename(text, reader->directory) : NULL;
    return path ? g_intern_string(path) : fallback;
}

/* The values that semicolons part, as words. */
static GPtrArray *items_of(const reader *reader, const char *key) {
    g_auto(GStrv) parts = g_strsplit(text_of(reader, key, ""), ";", -1);
    GPtrArray *items = keep(reader, words_new());
    for (char **part = parts; *part; part++) {
        words_add(items, *g_strstrip(*part) ? *part : NULL);
    }
    return items;
}

static bool read_switch(const reader *reader, const char *key, bool *value, GError **error) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    g_autofree char *text = g_ascii_strdown(text_of(reader, key, words[*value]), -1);
    const int index = lookup_name("value", text, words, error);
    *value = index % 2 == 1;
    g_prefix_error(error, "%s: ", key);
    return index >= 0;
}

/* Leaves *value as it is where the key is absent. A dash before it is ignored, as in -Os. */
static bool read_choice(const reader *reader, const char *key, const char *const *choices,
                        const char **value, GError **error) {
    const char *text = text_of(reader, key, NULL);
    const int index = text ? lookup_name(key, text + (*text == '-'), choices, error) : 0;
    *value = text && index >= 0 ? choices[index] : *value;
    return index >= 0;
}

static bool read_targets(const reader *reader, check_request *request, GError **error) {
    g_auto(GStrv) names = g_strsplit_set(text_of(reader, "target", ""), ";,", -1);
    GPtrArray *targets = keep(reader, g_ptr_array_new());
    for (char **name = names; *name && !request->targets_named; name++) {
        const target *target = target_find(g_strstrip(*name), error);
        if (!target) {
            return false;
        }
        g_ptr_array_add(targets, (void *)target);
    }
    request->targets_named |= targets->len != 0;
    request->targets = targets->len != 0 ? targets : request->targets;
    return true;
}

static const char *const *read_flags(const reader *reader, const char *const *shared) {
    GPtrArray *flags = keep(reader, words_new());
    for (const char *const *path = words_argv(items_of(reader, "include")); *path; path++) {
        request_add_include(flags, *path, reader->directory);
    }
    for (const char *const *macro = words_argv(items_of(reader, "define")); *macro; macro++) {
        words_add(flags, "-D", *macro);
    }
    words_extend(flags, shared);
    return words_argv(flags);
}

static bool read_request(const reader *reader, check_request *request, GError **error) {
    static const char *const compilers[] = {"gcc", "clang", NULL};
    static const char *const levels[] = {"O0", "O1", "O2", "O3", "Og", "Os", "Oz", NULL};
    const char *file = path_of(reader, "file", NULL);
    if (!file) {
        return fail_with(error, ERROR_INPUT, "it needs a line `file = FILE`");
    }
    if (!request_set_place(request, file)) {
        request->name = text_of(reader, "name", g_intern_string(reader->group));
    }
    GPtrArray *ranges = items_of(reader, "range");
    words_extend(ranges, request->ranges);
    request->ranges = words_argv(ranges);
    request->flags = read_flags(reader, request->flags);
    request->formula = text_of(reader, "is", request->formula);
    request->rounding = text_of(reader, "round", request->rounding);
    request->tolerance = text_of(reader, "tolerance", request->tolerance);
    request->rate = text_of(reader, "rate", request->rate);
    request->lasts = text_of(reader, "lasts", request->lasts);
    request->step = text_of(reader, "step", request->step);
    request->database = path_of(reader, "p", request->database);
    request->fix_path = path_of(reader, "fix", NULL);
    request->patch_path = path_of(reader, "patch", request->patch_path);
    return read_switch(reader, "wraps", &request->wraps, error) &&
           read_switch(reader, "rising", &request->is_rising, error) &&
           read_choice(reader, "compiler", compilers, &request->build.compiler, error) &&
           read_choice(reader, "opt", levels, &request->build.optimisation, error) &&
           request_set_seconds(request, text_of(reader, "time", NULL), error) &&
           read_targets(reader, request, error);
}

/* Ends the line at a mark that starts it or follows a blank, outside quotes. */
static void cut_comment(char *line, const char *marks) {
    char quote = 0;
    for (char *at = line; *at; at++) {
        const bool starts_word = at == line || g_ascii_isspace(at[-1]);
        if (!quote && starts_word && strchr(marks, *at)) {
            *at = '\0';
            return;
        }
        if (*at == quote) {
            quote = 0;
        } else if (!quote && (starts_word || at[-1] == '=') && strchr("'\"", *at)) {
            quote = *at;
        }
    }
}

/* Returns the text without its comments. GLib would take a second key or group of one name without
 * a word, and something would go unchecked. */
static char *prepare(const char *text, GError **error) {
    g_autoptr(GString) spaced = g_string_new(text);
    g_string_replace(spaced, NO_BREAK_SPACE, " ", 0);
    g_auto(GStrv) lines = g_strsplit_set(spaced->str, "\r\n", -1);
    g_autoptr(GPtrArray) groups = words_new(), given = words_new();
    const char *group = NULL;
    for (char **line = lines; *line; line++) {
        g_autofree char *key = g_strstrip(g_strndup(*line, strcspn(*line, "=")));
        cut_comment(*line, g_strv_contains(keys_of_lists, key) ? "#" : "#;");
        if (*g_strstrip(*line) == '[') {
            if (g_strv_contains(words_argv(groups), *line)) {
                return null_with(error, ERROR_INPUT,
                                 "%s: it stands twice; give one another title, and a line "
                                 "`name = NAME`",
                                 *line);
            }
            words_add(groups, group = *line);
            g_ptr_array_remove_range(given, 0, given->len - 1);
        } else if (group && strchr(*line, '=')) {
            if (g_strv_contains(words_argv(given), key)) {
                return null_with(
                    error, ERROR_INPUT, "%s: the key `%s` stands twice%s", group, key,
                    g_strv_contains(keys_of_lists, key) ? "; part its values with semicolons" : "");
            }
            words_add(given, key);
        }
    }
    return g_strjoinv("\n", lines);
}

static bool check_keys(const reader *reader, GError **error) {
    g_auto(GStrv) given = g_key_file_get_keys(reader->file, reader->group, NULL, NULL);
    for (char **key = given; *key; key++) {
        if (lookup_name("key", *key, keys, error) < 0) {
            return false;
        }
    }
    return true;
}

bool check_list_read(const char *path, const check_request *shared, check_list *list,
                     GError **error) {
    g_autoptr(GString) contents = files_read(path, error);
    if (!contents) {
        return false;
    }
    const char *text =
        contents->str +
        (g_str_has_prefix(contents->str, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0);
    g_autoptr(GKeyFile) file = g_key_file_new();
    if (strlen(contents->str) != contents->len || !g_utf8_validate(text, -1, NULL)) {
        return fail_with(error, ERROR_INPUT,
                         "%s is not UTF-8 text; for source or an ELF file, name the function too",
                         path);
    }
    g_autofree char *plain = prepare(text, error);
    if (!plain) {
        g_prefix_error(error, "%s: ", path);
        return false;
    }
    if (!g_key_file_load_from_data(file, plain, strlen(plain), G_KEY_FILE_NONE, error)) {
        g_prefix_error(error,
                       "%s is no list of conversions (for source, name the function too): ", path);
        return false;
    }
    g_autofree char *absolute = g_canonicalize_filename(path, NULL),
                    *directory = g_path_get_dirname(absolute);
    g_auto(GStrv) groups = g_key_file_get_groups(file, NULL);
    *list = (check_list){g_array_new(FALSE, FALSE, sizeof(check_request)),
                         g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref)};
    for (char **group = groups; *group; group++) {
        const reader reader = {file, *group, directory, list->owned};
        const bool is_shared = g_str_equal(*group, SHARED_GROUP);
        check_request request = *shared;
        if (!check_keys(&reader, error) ||
            (!is_shared && !read_request(&reader, &request, error))) {
            g_prefix_error(error, "%s: [%s]: ", path, *group);
            return false;
        }
        g_array_append_vals(list->requests, &request, !is_shared);
    }
    return list->requests->len != 0 ||
           fail_with(error, ERROR_INPUT, "%s lists no conversion", path);
}
