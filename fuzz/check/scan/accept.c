#include "accept.h"

#include "results/model/document.h"
#include "results/support/files.h"
#include "scan.h"

#include <string.h>

#define COMMENT_PATTERN "(//|/\\*|^\\s*\\*).*skewline:\\s*ignore\\b"
/* A comment after a statement belongs to that statement, and not to the next. */
#define STATEMENT_PATTERN "^[^/]*(/[^/*][^/]*)*;\\s*}?\\s*/[/*]"

static bool matches(const char *pattern, const char *line) {
    return g_regex_match_simple(pattern, line, G_REGEX_RAW, 0);
}

static unsigned line_at(const char *text, size_t length, size_t offset) {
    unsigned line = 1;
    for (size_t index = 0; index < MIN(offset, length); index++) {
        line += text[index] == '\n';
    }
    return line;
}

/* Lines count from 1. `first` is 0 where only the span tells them. */
static bool has_comment_in(const char *path, source_span span, unsigned first, unsigned last) {
    g_autofree char *text = NULL;
    size_t length = 0;
    if (!path || !g_file_get_contents(path, &text, &length, NULL) || !strstr(text, "skewline:")) {
        return false;
    }
    if (span.file == path) {
        first = first ? first : line_at(text, length, span.start);
        last = MAX(last, line_at(text, length, span.end));
    }
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    last = MIN(last, g_strv_length(lines));
    while (first > 1 && first <= last && matches("\\\\\\s*$", lines[first - 2])) {
        first--;
    }
    for (unsigned line = MAX(first, 2) - 1; line <= last; line++) {
        if (matches(COMMENT_PATTERN, lines[line - 1]) &&
            (line >= first || !matches(STATEMENT_PATTERN, lines[line - 1]))) {
            return true;
        }
    }
    return false;
}

bool accept_has_comment(const source_conversion *site) {
    return has_comment_in(site->file, site->span, site->line, site->line) ||
           has_comment_in(site->scaling.file, site->scaling, 0, 0);
}

json_t *baseline_read(const char *path, GError **error) {
    g_autoptr(GString) text = files_read(path, error);
    if (!text) {
        return NULL;
    }
    const size_t skipped = g_str_has_prefix(text->str, "\xEF\xBB\xBF") ? 3 : 0;
    json_auto_t *document = json_loadb(text->str + skipped, text->len - skipped, 0, NULL);
    const json_t *entries = json_object_get(document, "accepted");
    json_auto_t *levels = json_object();
    bool is_sound = json_is_array(entries);
    for (size_t index = 0; is_sound && index < json_array_size(entries); index++) {
        const json_t *entry = json_array_get(entries, index);
        const char *fingerprint = document_text(entry, "fingerprint", NULL);
        is_sound = fingerprint && scan_level_of(entry) != LEVEL_NONE;
        json_object_set_new(levels, fingerprint, json_integer(scan_level_of(entry)));
    }
    return is_sound ? json_incref(levels)
                    : null_with(error, ERROR_INPUT,
                                "%s is not a baseline, as --write-baseline writes one", path);
}

bool baseline_accepts(const json_t *baseline, const json_t *site) {
    const json_t *level = json_object_get(baseline, document_text(site, "fingerprint", ""));
    return level && scan_level_of(site) <= json_integer_value(level);
}

char *baseline_text(const json_t *sites) {
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(free);
    size_t index;
    const json_t *site;
    json_array_foreach(sites, index, site) {
        if (scan_level_of(site) == LEVEL_NONE ||
            g_strcmp0(document_text(site, "accepted", NULL), SCAN_BY_COMMENT) == 0) {
            continue;
        }
        json_auto_t *entry = json_object();
        static const char *const keys[] = {"file", "function", "expression",
                                           "kind", "level",    "fingerprint"};
        for (size_t key = 0; key < G_N_ELEMENTS(keys); key++) {
            json_object_set(entry, keys[key], json_object_get(site, keys[key]));
        }
        g_ptr_array_add(lines, json_dumps(entry, 0));
    }
    qsort(lines->pdata, lines->len, sizeof(char *), scan_compare_texts);
    g_ptr_array_add(lines, NULL);
    g_autofree char *list = g_strjoinv(",\n", (char **)lines->pdata);
    return g_strdup_printf("{\"accepted\": [\n%s\n]}\n", list);
}
