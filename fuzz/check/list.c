#include "list.h"

#include "results/support/files.h"
#include "results/support/lookup.h"
#include "results/support/words.h"

#include <string.h>

#define SHARED_GROUP "DEFAULT"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static const char *const keys[] = {"file",    "name",   "is",     "round", "tolerance",
                                   "range",   "wraps",  "rising", "rate",  "target",
                                   "include", "define", NULL};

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

/* Adds each item of a list with semicolons between, after a prefix. */
static void add_items(const reader *reader, const char *key, const char *prefix, bool are_paths,
                      GPtrArray *words) {
    g_auto(GStrv) items = g_strsplit(text_of(reader, key, ""), ";", -1);
    for (char **item = items; *item; item++) {
        if (*g_strstrip(*item)) {
            g_autofree char *path =
                are_paths ? g_canonicalize_filename(*item, reader->directory) : NULL;
            words_take(words, g_strconcat(prefix, path ? path : *item, NULL));
        }
    }
}

static bool read_switch(const reader *reader, const char *key, bool *value, GError **error) {
    const int index = lookup_name("value", text_of(reader, key, *value ? "true" : "false"),
                                  (const char *[]){"false", "true", NULL}, error);
    *value = index == 1;
    g_prefix_error(error, "%s: ", key);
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

static bool read_request(const reader *reader, check_request *request, GError **error) {
    const char *file = text_of(reader, "file", NULL);
    if (!file) {
        return fail_with(error, ERROR_INPUT, "it needs a line `file = FILE`");
    }
    g_autofree char *path = g_canonicalize_filename(file, reader->directory);
    GPtrArray *ranges = keep(reader, words_new()), *flags = keep(reader, words_new());
    words_extend(ranges, request->ranges);
    add_items(reader, "range", "", false, ranges);
    add_items(reader, "include", "-I", true, flags);
    add_items(reader, "define", "-D", false, flags);
    words_extend(flags, request->flags);
    request->file = g_intern_string(path);
    request->name = text_of(reader, "name", g_intern_string(reader->group));
    request->formula = text_of(reader, "is", request->formula);
    request->rounding = text_of(reader, "round", request->rounding);
    request->tolerance = text_of(reader, "tolerance", request->tolerance);
    request->rate = text_of(reader, "rate", request->rate);
    request->ranges = words_argv(ranges);
    request->flags = words_argv(flags);
    return read_switch(reader, "wraps", &request->wraps, error) &&
           read_switch(reader, "rising", &request->is_rising, error) &&
           read_targets(reader, request, error);
}

/* GLib would join two groups of one name without a word, and a conversion would go unchecked. */
static bool check_group(const reader *reader, const char *text, GError **error) {
    g_autofree char *name = g_regex_escape_string(reader->group, -1);
    g_autofree char *twice = g_strdup_printf("^[ \\t]*\\[%s\\].*^[ \\t]*\\[%s\\]", name, name);
    if (g_regex_match_simple(twice, text, G_REGEX_MULTILINE | G_REGEX_DOTALL | G_REGEX_RAW, 0)) {
        return fail_with(error, ERROR_INPUT,
                         "it stands twice; give one another title, and a line `name = NAME`");
    }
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
    if (!g_key_file_load_from_data(file, text, strlen(text), G_KEY_FILE_NONE, error)) {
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
        if (!check_group(&reader, text, error) ||
            (!is_shared && !read_request(&reader, &request, error))) {
            g_prefix_error(error, "%s: [%s]: ", path, *group);
            return false;
        }
        g_array_append_vals(list->requests, &request, !is_shared);
    }
    return list->requests->len != 0 ||
           fail_with(error, ERROR_INPUT, "%s lists no conversion", path);
}
