/* Wrong conversions in the forms that code review tools show at a line. */
#include "report.h"

#include "results/model/document.h"

#include <string.h>

#define RULE "wrong-conversion"

static bool is_wrong(const json_t *entry) {
    return g_str_equal(document_text(entry, "verdict", ""), "wrong");
}

static char *message_of(const json_t *entry) {
    return g_strdup_printf("%s It should compute %s, with the rounding %s.",
                           document_text(entry, "summary", ""), document_text(entry, "formula", ""),
                           document_text(entry, "rounding", ""));
}

/* GitHub reads %XX in a workflow command, so users' text cannot end the command or start another.
 */
static void print_escaped(const char *text, const char *special, FILE *stream) {
    for (; *text; text++) {
        (void)fprintf(stream, strchr(special, *text) ? "%%%02X" : "%c", *text);
    }
}

void check_print_github(const json_t *checks, FILE *stream) {
    size_t index;
    const json_t *entry;
    json_array_foreach(checks, index, entry) {
        g_autofree char *message =
            is_wrong(entry) ? message_of(entry) : g_strdup(document_text(entry, "summary", ""));
        (void)fprintf(stream, "::%s file=", is_wrong(entry) ? "error" : "notice");
        print_escaped(document_text(entry, "file", ""), "%\r\n:,", stream);
        (void)fprintf(stream, ",line=%d,title=",
                      (int)MAX(json_integer_value(json_object_get(entry, "line")), 1));
        print_escaped(document_text(entry, "name", ""), "%\r\n:,", stream);
        (void)fputs("::", stream);
        print_escaped(message, "%\r\n", stream);
        (void)fputc('\n', stream);
    }
}

json_t *check_sarif(const json_t *checks) {
    json_t *results = json_array();
    size_t index;
    const json_t *entry;
    json_array_foreach(checks, index, entry) {
        if (is_wrong(entry)) {
            g_autofree char *text = message_of(entry);
            g_autofree char *message =
                g_strconcat(document_text(entry, "name", ""), ": ", text, NULL);
            g_autofree char *uri =
                g_uri_escape_string(document_text(entry, "file", ""), "/", FALSE);
            json_array_append_new(
                results,
                json_pack("{ss ss s{ss} s[{s{s{ss} s{sI}}}]}", "ruleId", RULE, "level", "error",
                          "message", "text", message, "locations", "physicalLocation",
                          "artifactLocation", "uri", uri, "region", "startLine",
                          MAX(json_integer_value(json_object_get(entry, "line")), 1)));
        }
    }
    return json_pack("{ss ss s[{s{s{ss ss s[{ss s{ss}}]}} so}]}", "$schema",
                     "https://json.schemastore.org/sarif-2.1.0.json", "version", "2.1.0", "runs",
                     "tool", "driver", "name", "Skewline", "version", SKEWLINE_VERSION, "rules",
                     "id", RULE, "shortDescription", "text",
                     "A conversion returns a wrong answer for some input", "results", results);
}
