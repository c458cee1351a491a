#include "page.h"

#include "results/model/document.h"
#include "results/support/files.h"

#include <string.h>

#define DATA_MARKER "<!-- data -->"

/* The page with its style and scripts, from embed.cmake. It ends with a NUL. */
extern const unsigned char asset_page[];

/* In JSON a '<' can stand only inside a string, where its escape means the same. Without one, no
 * name can end the element. */
static void append_data(GString *html, const char *id, const char *json) {
    g_string_append_printf(html, "<script type=\"application/json\" id=\"%s\">", id);
    for (; *json; json++) {
        if (*json == '<') {
            g_string_append(html, "\\u003c");
        } else {
            g_string_append_c(html, *json);
        }
    }
    g_string_append(html, "</script>\n");
}

static char *render(const char *id, const json_t *data, const char *timeline) {
    const char *page = (const char *)asset_page;
    const char *marker = strstr(page, DATA_MARKER);
    GString *html = g_string_new_len(page, marker - page);
    g_autofree char *json = json_dumps(data, DOCUMENT_DUMP_FLAGS | JSON_COMPACT);
    append_data(html, id, json);
    if (timeline) {
        append_data(html, "timeline-data", timeline);
    }
    return g_string_free(g_string_append(html, marker + strlen(DATA_MARKER)), FALSE);
}

bool page_write_site(const json_t *document, const char *timeline, const char *directory,
                     GError **error) {
    g_autofree char *json = document_to_text(document);
    g_autofree char *html = render("results-data", document, timeline);
    g_autofree char *json_path = g_build_filename(directory, "results.json", NULL);
    g_autofree char *html_path = g_build_filename(directory, "index.html", NULL);
    return files_make_directory(directory, error) && files_replace(json_path, json, error) &&
           files_replace(html_path, html, error);
}

bool page_write_charts(const json_t *page, const char *path, GError **error) {
    g_autofree char *html = render("charts-data", page, NULL);
    return files_replace(path, html, error);
}
