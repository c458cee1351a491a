#include "annotations.h"

#include <string.h>

static const struct rule {
    const char *id, *brief, *full, *help;
} rules[] = {
    {"wrong-conversion", "A conversion returns a wrong answer for some input",
     "The function differs from its formula in exact arithmetic, or crashes, hangs or has "
     "undefined "
     "behaviour, for an input in range.",
     "Run `skewline check FILE NAME --patch fix.diff` for a fix. If the input cannot occur, give "
     "the true values with --range or --lasts."},
    {"overflow", "A product overflows before it is scaled",
     "An intermediate value outgrows its type, although the final answer would fit.",
     "Widen an operand before the multiplication, or reduce the ratio."},
    {"truncated-ratio", "A ratio is cut to a whole number before it is used",
     "A division comes first and loses its remainder, so the error grows with the input.",
     "Multiply first, in a type that is wide enough, and divide last."},
    {"narrowing", "A scaled value is stored in a type that is too narrow",
     "The answer is computed, and loses its top bits where it is stored or passed on.",
     "Widen the destination, or clamp the value before it is stored."},
    {"sign", "A value changes its sign in a conversion",
     "A negative value becomes unsigned, or a large unsigned one becomes negative.",
     "Convert each operand to a signed type that holds all its values."},
    {"float", "A float is too short for the count",
     "A float holds 24 bits, so larger counts are rounded before they are scaled.",
     "Scale in integers, or use a 64-bit double."},
    {"rounding", "A conversion rounds more than once",
     "A quotient is rounded and then scaled further. The error does not grow with the input.",
     "Divide once, at the end."}};

static const struct {
    const char *github, *sarif;
} level_names[] = {[ANNOTATION_ERROR] = {"error", "error"},
                   [ANNOTATION_WARNING] = {"warning", "warning"},
                   [ANNOTATION_NOTE] = {"notice", "note"},
                   [ANNOTATION_PASSED] = {"notice", "note"},
                   [ANNOTATION_UNCHECKED] = {"error", "error"}};

/* The nearest directory, from this one up, that holds .git; NULL where there is none. */
static char *repository_of(const char *directory) {
    g_autofree char *root = g_strdup(directory);
    for (char *end = root + strlen(root); end && end != root; end = strrchr(root, '/')) {
        *end = '\0';
        g_autofree char *marker = g_build_filename(root, ".git", NULL);
        if (g_file_test(marker, G_FILE_TEST_EXISTS)) {
            return g_steal_pointer(&root);
        }
    }
    return NULL;
}

char *annotation_path(const char *path) {
    g_autofree char *absolute = g_canonicalize_filename(path, NULL), *here = g_get_current_dir();
    g_autofree char *ours = repository_of(here), *its_own = repository_of(absolute);
    const char *roots[] = {ours, its_own, here};
    for (size_t index = 0; index < G_N_ELEMENTS(roots); index++) {
        const char *root = roots[index];
        if (root && g_str_has_prefix(absolute, root) && absolute[strlen(root)] == '/') {
            return g_utf8_make_valid(absolute + strlen(root) + 1, -1);
        }
    }
    return g_utf8_make_valid(absolute, -1);
}

GArray *annotations_new(void) {
    return g_array_new(FALSE, FALSE, sizeof(annotation));
}

static const char *kept(const char *text) {
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;
    return g_intern_string(valid);
}

void annotations_add(GArray *annotations, annotation entry) {
    g_autofree char *file = annotation_path(entry.file);
    const annotation copy = {entry.level,         kept(file),
                             MAX(entry.line, 1),  entry.column,
                             kept(entry.rule),    kept(entry.title ? entry.title : file),
                             kept(entry.message), kept(entry.fingerprint)};
    g_array_append_val(annotations, copy);
}

/* GitHub reads %XX in a workflow command, so users' text cannot end it or start another. */
static void print_escaped(const char *text, const char *special, FILE *stream) {
    for (; *text; text++) {
        (void)fprintf(stream, strchr(special, *text) ? "%%%02X" : "%c", *text);
    }
}

void annotations_print_github(const GArray *annotations, FILE *stream) {
    for (unsigned index = 0; index < annotations->len; index++) {
        const annotation *entry = &g_array_index(annotations, annotation, index);
        (void)fprintf(stream, "::%s file=", level_names[entry->level].github);
        print_escaped(entry->file, "%\r\n:,", stream);
        (void)fprintf(stream, ",line=%u", entry->line);
        if (entry->column != 0) {
            (void)fprintf(stream, ",col=%u", entry->column);
        }
        (void)fputs(",title=", stream);
        print_escaped(entry->title, "%\r\n:,", stream);
        (void)fputs("::", stream);
        print_escaped(entry->message, "%\r\n", stream);
        (void)fputc('\n', stream);
    }
}

/* What a SARIF result and a notification have in common. */
static json_t *sarif_entry(const annotation *entry) {
    g_autofree char *text = g_strconcat(entry->title, ": ", entry->message, NULL);
    g_autofree char *escaped = g_uri_escape_string(entry->file, "/", FALSE);
    g_autofree char *uri = g_strconcat(escaped[0] == '/' ? "file://" : "", escaped, NULL);
    return json_pack("{ss s{ss} s[{s{s{ss} s{si so*}}}]}", "level", level_names[entry->level].sarif,
                     "message", "text", text, "locations", "physicalLocation", "artifactLocation",
                     "uri", uri, "region", "startLine", entry->line, "startColumn",
                     entry->column ? json_integer(entry->column) : NULL);
}

static json_t *sarif_rules(void) {
    json_t *list = json_array();
    for (const struct rule *rule = rules; rule < rules + G_N_ELEMENTS(rules); rule++) {
        json_array_append_new(list,
                              json_pack("{ss s{ss} s{ss} s{ss}}", "id", rule->id,
                                        "shortDescription", "text", rule->brief, "fullDescription",
                                        "text", rule->full, "help", "text", rule->help));
    }
    return list;
}

json_t *annotations_to_sarif(const GArray *annotations) {
    json_t *results = json_array(), *notifications = json_array();
    bool is_complete = true;
    for (unsigned index = 0; index < annotations->len; index++) {
        const annotation *entry = &g_array_index(annotations, annotation, index);
        const bool is_finding = entry->level <= ANNOTATION_NOTE;
        json_t *item = sarif_entry(entry);
        is_complete &= entry->level != ANNOTATION_UNCHECKED;
        if (is_finding) {
            json_object_set_new(item, "ruleId", json_string(entry->rule));
        }
        if (is_finding && entry->fingerprint) {
            json_object_set_new(item, "partialFingerprints",
                                json_pack("{ss}", "skewline/v1", entry->fingerprint));
        }
        json_array_append_new(is_finding ? results : notifications, item);
    }
    return json_pack("{ss ss s[{s{s{ss ss so}} s[{sb so}] so}]}", "$schema",
                     "https://json.schemastore.org/sarif-2.1.0.json", "version", "2.1.0", "runs",
                     "tool", "driver", "name", "Skewline", "version", SKEWLINE_VERSION, "rules",
                     sarif_rules(), "invocations", "executionSuccessful", is_complete,
                     "toolExecutionNotifications", notifications, "results", results);
}
