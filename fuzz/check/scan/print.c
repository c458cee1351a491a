/* A scan as a compiler would print it, and as annotations. */
#include "scan.h"

#include "fuzz/check/report/annotations.h"
#include "results/model/document.h"

#include <string.h>

#define PLACES_SHOWN 5

/* Users' text cannot move the cursor, or start a line of its own. */
G_GNUC_PRINTF(2, 3) static void print_line(FILE *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (const char *letter = text; *letter; letter++) {
        (void)fputc(g_ascii_iscntrl(*letter) ? '?' : *letter, stream);
    }
    (void)fputc('\n', stream);
}

/* From the working directory, where an editor will look for it. */
static const char *path_of(const json_t *entry) {
    const char *path = scan_origin_text(entry, "path");
    g_autofree char *here = g_canonicalize_filename(".", NULL);
    const bool is_inside = g_str_has_prefix(path, here) && path[strlen(here)] == '/';
    return is_inside ? path + strlen(here) + 1 : path;
}

static unsigned number_of(const json_t *entry, const char *key) {
    return (unsigned)json_integer_value(json_object_get(entry, key));
}

/* NULL where the site stands alone. */
static char *other_uses(const json_t *site) {
    const json_t *places = json_object_get(site, "also_at");
    const size_t count = json_array_size(places);
    GString *text = g_string_new(NULL);
    for (size_t index = 0; index < MIN(count, PLACES_SHOWN); index++) {
        const json_t *place = json_array_get(places, index);
        g_string_append_printf(text, "%s%s:%u", index ? ", " : "also at ",
                               document_text(place, "file", ""), number_of(place, "line"));
    }
    if (count > PLACES_SHOWN) {
        g_string_append_printf(text, " and %zu more", count - PLACES_SHOWN);
    }
    return g_string_free(text, count == 0);
}

static void print_headline(const json_t *site, FILE *stream) {
    g_autofree char *place = g_strdup_printf("%s:%u:%u", path_of(site), number_of(site, "line"),
                                             number_of(site, "column"));
    if (json_object_get(site, "reason")) {
        print_line(stream, "%s: unjudged: %s", place, document_text(site, "reason", ""));
    } else if (scan_level_of(site) == LEVEL_NONE) {
        print_line(stream, "%s: right: %s%s", place, document_text(site, "formula", ""),
                   json_is_true(json_object_get(site, "proven")) ? "" : " (sampled, not proven)");
    } else {
        print_line(stream, "%s: %s: %s [%s]", place,
                   json_object_get(site, "accepted") ? "accepted"
                                                     : document_text(site, "level", ""),
                   document_text(site, "summary", ""), document_text(site, "kind", ""));
    }
}

static void print_site(const json_t *site, FILE *stream) {
    print_headline(site, stream);
    print_line(stream, "    in %s: %s", document_text(site, "function", "an initialiser"),
               document_text(site, "expression", ""));
    const char *name;
    json_t *range;
    json_object_foreach(json_object_get(site, "ranges"), name, range) {
        print_line(stream, "    taking %s as %s", name, json_string_value(range));
    }
    g_autofree char *uses = other_uses(site);
    if (uses) {
        print_line(stream, "    %s", uses);
    }
    if (json_object_get(site, "suggestion")) {
        print_line(stream, "    patched: %s", document_text(site, "suggestion", ""));
    } else if (json_object_get(site, "no_fix")) {
        print_line(stream, "    not patched: %s", document_text(site, "no_fix", ""));
    }
}

void scan_print_text(const json_t *scan, scan_level least, FILE *stream) {
    size_t index;
    const json_t *entry;
    json_array_foreach(json_object_get(scan, "sites"), index, entry) {
        if (scan_open_level(entry) >= least && !json_object_get(entry, "same_as")) {
            print_site(entry, stream);
        }
    }
    json_array_foreach(json_object_get(scan, "files_unread"), index, entry) {
        print_line(stream, "%s: not read: %s", path_of(entry), document_text(entry, "reason", ""));
    }
}

static void print_count(size_t count, const char *noun, const char *after, FILE *stream) {
    (void)fprintf(stream, "%zu %s%s%s", count, noun, count == 1 ? "" : "s", after);
}

void scan_print_summary(const json_t *scan, FILE *stream) {
    size_t levels[LEVEL_ERROR + 1] = {0}, accepted = 0, unjudged = 0, right = 0, index;
    const json_t *sites = json_object_get(scan, "sites"), *entry;
    json_array_foreach(json_object_get(scan, "compilers_guessed"), index, entry) {
        print_line(stream,
                   "%s could not be asked, so its chip and C library were told from its "
                   "name and flags.",
                   json_string_value(entry));
    }
    json_array_foreach(sites, index, entry) {
        levels[scan_open_level(entry)]++;
        accepted += json_object_get(entry, "accepted") != NULL;
        unjudged += json_object_get(entry, "reason") != NULL;
        right += json_object_get(entry, "proven") != NULL;
    }
    print_count(levels[LEVEL_ERROR], "error", ", ", stream);
    print_count(levels[LEVEL_WARNING], "warning", ", ", stream);
    print_count(levels[LEVEL_NOTE], "note", "; ", stream);
    (void)fprintf(stream, "%zu accepted, %zu right, %zu not judged, of ", accepted, right,
                  unjudged);
    print_count(json_array_size(sites), "site", " in ", stream);
    print_count(number_of(scan, "files_read"), "file", "", stream);
    const size_t unread = json_array_size(json_object_get(scan, "files_unread"));
    if (unread > 0) {
        (void)fputs("; ", stream);
        print_count(unread, "file", " not read", stream);
    }
    (void)fputs(".\n", stream);
}

static char *message_of(const json_t *site) {
    GString *text = g_string_new(document_text(site, "summary", ""));
    g_string_append_printf(text, ", in %s.", document_text(site, "expression", ""));
    const char *name;
    json_t *range;
    json_object_foreach(json_object_get(site, "ranges"), name, range) {
        g_string_append_printf(text, " Taking %s as %s.", name, json_string_value(range));
    }
    g_autofree char *uses = other_uses(site);
    if (uses) {
        g_string_append_printf(text, " It is %s.", uses);
    }
    return g_string_free(text, FALSE);
}

GArray *scan_annotations(const json_t *scan, scan_level least) {
    static const annotation_level levels[] = {[LEVEL_NOTE] = ANNOTATION_NOTE,
                                              [LEVEL_WARNING] = ANNOTATION_WARNING,
                                              [LEVEL_ERROR] = ANNOTATION_ERROR};
    GArray *annotations = annotations_new();
    size_t index;
    const json_t *entry;
    json_array_foreach(json_object_get(scan, "sites"), index, entry) {
        if (scan_open_level(entry) >= MAX(least, LEVEL_NOTE)) {
            g_autofree char *message = message_of(entry);
            annotations_add(annotations,
                            (annotation){levels[scan_level_of(entry)],
                                         scan_origin_text(entry, "path"), number_of(entry, "line"),
                                         number_of(entry, "column"),
                                         document_text(entry, "kind", NULL),
                                         document_text(entry, "function", NULL), message,
                                         document_text(entry, "fingerprint", NULL)});
        }
    }
    json_array_foreach(json_object_get(scan, "files_unread"), index, entry) {
        g_autofree char *message =
            g_strconcat("Not read: ", document_text(entry, "reason", ""), NULL);
        annotations_add(annotations,
                        (annotation){ANNOTATION_UNCHECKED, scan_origin_text(entry, "path"),
                                     .message = message});
    }
    return annotations;
}
