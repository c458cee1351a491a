/* Picks a digest out of a stream of JSON with yajl. Building Jansson's tree of each run instead
 * makes `skewline report` several times slower; docs/history.md has the figures. */
#include "digest.h"

#include <math.h>
#include <string.h>
#include <yajl/yajl_parse.h>

/* The number of brackets open around a key or a value. */
enum {
    IN_DOCUMENT = 1,
    IN_SECTION,
    IN_ROW,
    IN_STATISTICS
};

typedef struct section {
    const char *name;
    bool is_kind; /* Of result. */
    bool is_kept; /* It is small, so its text is cut out for the digest's verdicts. */
} section;

static const section sections[] = {
    {"rows", true, false},       {"clock", true, true},    {"batch", true, false},
    {"table1", true, false},     {"day", true, false},     {"checks", true, true},
    {"scan", true, true},        {"fuzz", true, true},     {"provenance", false, true},
    {"methods", false, true},    {"skipped", false, true}, {"forget", false, true},
    {"failed_rows", false, true}};
#define ROWS (&sections[0])

typedef struct scanner {
    yajl_handle parser;
    const char *text;
    digest *run;
    const digest_figure *figures;
    size_t figure_count;
    unsigned depth;
    const section *section;          /* NULL for any other. */
    bool section_is_filled;          /* Some key stands inside it. */
    size_t section_start, row_start; /* The offsets of their opening brackets. */
    GString *failed_rows;
    double format;
    digest_row row;
    const char *outcome;
    double broken;
    const char *statistics_field; /* The row's current key, if figures lie inside it. */
    double *number_slot;          /* Where the next value goes, if it is wanted. */
    const char **text_slot;
} scanner;

static bool equals(const char *name, const unsigned char *key, size_t size) {
    size_t same = 0;
    while (same < size && name[same] != '\0' && name[same] == (char)key[same]) {
        same++;
    }
    return same == size && name[same] == '\0';
}

static void enter_row_field(scanner *scan, const unsigned char *key, size_t size) {
    scan->statistics_field = NULL;
    for (size_t index = 0; index < scan->figure_count; index++) {
        const digest_figure *figure = &scan->figures[index];
        if (equals(figure->field, key, size)) {
            scan->statistics_field = figure->statistic ? figure->field : NULL;
            scan->number_slot = figure->statistic ? NULL : &scan->row.figures[index];
            return;
        }
    }
    for (size_t index = 0; index < IDENTITY_FIELDS; index++) {
        if (equals(identity_field_names[index], key, size)) {
            scan->text_slot = &scan->row.name.by_index[index];
        }
    }
    if (equals("cycle_source", key, size)) {
        scan->text_slot = &scan->row.cycle_source;
    } else if (equals("outcome", key, size)) {
        scan->text_slot = &scan->outcome;
    } else if (equals("broken", key, size)) {
        scan->number_slot = &scan->broken;
    }
}

static void enter_statistic(scanner *scan, const unsigned char *key, size_t size) {
    for (size_t index = 0; index < scan->figure_count; index++) {
        const digest_figure *figure = &scan->figures[index];
        if (figure->statistic && equals(figure->statistic, key, size) &&
            strcmp(figure->field, scan->statistics_field) == 0) {
            scan->number_slot = &scan->row.figures[index];
        }
    }
}

/* Each callback returns whether to go on. */
static int on_key(void *context, const unsigned char *key, size_t size) {
    scanner *scan = context;
    scan->number_slot = NULL;
    scan->text_slot = NULL;
    scan->section_is_filled = scan->depth > IN_DOCUMENT;
    if (scan->depth == IN_DOCUMENT) {
        scan->section = NULL;
        for (size_t index = 0; index < G_N_ELEMENTS(sections); index++) {
            scan->section =
                equals(sections[index].name, key, size) ? &sections[index] : scan->section;
        }
        scan->number_slot = equals("format", key, size) ? &scan->format : NULL;
    } else if (scan->section == ROWS && scan->depth == IN_ROW) {
        enter_row_field(scan, key, size);
    } else if (scan->section == ROWS && scan->depth == IN_STATISTICS && scan->statistics_field) {
        enter_statistic(scan, key, size);
    }
    return true;
}

/* Whether a value that is not an object may stand here: `rows` holds objects alone. */
static bool outside_row_list(const scanner *scan) {
    return scan->section != ROWS || scan->depth > IN_SECTION;
}

static int on_null(void *context) {
    return outside_row_list(context);
}

/* Whether a value of any type may stand here, since nothing is kept of it. */
static bool is_ignored(const scanner *scan) {
    return outside_row_list(scan) && !scan->number_slot && !scan->text_slot;
}

static int on_boolean(void *context, int value) {
    scanner *scan = context;
    if (scan->number_slot != &scan->row.figures[scan->figure_count - 1]) {
        return is_ignored(scan);
    }
    *scan->number_slot = value != 0;
    return true;
}

static int on_number(void *context, const char *digits, size_t size) {
    const scanner *scan = context;
    if (!scan->number_slot) {
        return is_ignored(scan);
    }
    char terminated[G_ASCII_DTOSTR_BUF_SIZE] = {0};
    memcpy(terminated, digits, MIN(size, sizeof terminated - 1));
    *scan->number_slot = g_ascii_strtod(terminated, NULL);
    return size < sizeof terminated && isfinite(*scan->number_slot);
}

static int on_string(void *context, const unsigned char *text, size_t size) {
    const scanner *scan = context;
    if (!scan->text_slot) {
        return is_ignored(scan);
    }
    *scan->text_slot =
        g_string_chunk_insert_len(scan->run->names, (const char *)text, (gssize)size);
    return g_utf8_validate_len((const char *)text, size, NULL);
}

static void open_bracket(scanner *scan) {
    if (++scan->depth == IN_SECTION) {
        scan->section_start = yajl_get_bytes_consumed(scan->parser) - 1;
    }
}

/* Appends the text from an opening bracket to the one that has just closed. */
static void append_since(const scanner *scan, size_t start, GString *text) {
    g_string_append_len(text, scan->text + start,
                        (gssize)(yajl_get_bytes_consumed(scan->parser) - start));
}

static void close_bracket(scanner *scan) {
    if (scan->depth-- != IN_SECTION || !scan->section) {
        return;
    }
    if (scan->section->is_kind && scan->section_is_filled) {
        json_array_append_new(json_object_get(scan->run->summary, "kinds"),
                              json_string(scan->section->name));
    }
    if (scan->section->is_kept) {
        g_string_append_printf(scan->run->verdicts, ",\"%s\":", scan->section->name);
        append_since(scan, scan->section_start, scan->run->verdicts);
    }
}

static int on_array_start(void *context) {
    scanner *scan = context;
    const bool is_row = scan->section == ROWS && scan->depth == IN_SECTION;
    open_bracket(scan);
    return !is_row && !scan->number_slot && !scan->text_slot;
}

static int on_array_end(void *context) {
    close_bracket(context);
    return true;
}

static int on_object_start(void *context) {
    scanner *scan = context;
    open_bracket(scan);
    if (scan->section == ROWS && scan->depth == IN_ROW) {
        scan->row = digest_empty_row();
        scan->row_start = yajl_get_bytes_consumed(scan->parser) - 1;
        scan->outcome = NULL;
        scan->broken = 0;
    }
    return is_ignored(scan);
}

static int on_object_end(void *context) {
    scanner *scan = context;
    const bool ends_row = scan->section == ROWS && scan->depth == IN_ROW;
    close_bracket(scan);
    scan->number_slot = NULL;
    scan->text_slot = NULL;
    if (!ends_row) {
        return true;
    }
    if (scan->broken > 0 || g_strcmp0(scan->outcome, outcome_names[OUTCOME_CRASHED]) == 0) {
        g_string_append(scan->failed_rows, scan->failed_rows->len ? "," : "");
        append_since(scan, scan->row_start, scan->failed_rows);
    }
    scan->row.is_unsupported = g_strcmp0(scan->outcome, outcome_names[OUTCOME_UNSUPPORTED]) == 0;
    g_array_append_val(scan->run->rows, scan->row);
    return scan->row.name.target && scan->row.name.method && scan->row.name.workload;
}

digest *digest_scan(const char *text, size_t size) {
    static const yajl_callbacks callbacks = {.yajl_null = on_null,
                                             .yajl_boolean = on_boolean,
                                             .yajl_number = on_number,
                                             .yajl_string = on_string,
                                             .yajl_start_map = on_object_start,
                                             .yajl_map_key = on_key,
                                             .yajl_end_map = on_object_end,
                                             .yajl_start_array = on_array_start,
                                             .yajl_end_array = on_array_end};
    g_autoptr(digest) run = g_new(digest, 1);
    *run = (digest){.provenance = json_object(),
                    .summary = json_pack("{s[]}", "kinds"),
                    .rows = g_array_new(FALSE, FALSE, sizeof(digest_row)),
                    .names = g_string_chunk_new(4096),
                    .verdicts = g_string_new("{\"format\":" G_STRINGIFY(RESULTS_FORMAT))};
    g_autoptr(GString) failed_rows = g_string_new(NULL);
    scanner scan = {.text = text, .run = run, .failed_rows = failed_rows};
    scan.figures = digest_figures(&scan.figure_count);
    scan.parser = yajl_alloc(&callbacks, NULL, &scan);
    /* on_string() validates the few strings that are kept. */
    yajl_config(scan.parser, yajl_dont_validate_strings, 1);
    const bool sound =
        yajl_parse(scan.parser, (const unsigned char *)text, size) == yajl_status_ok &&
        yajl_complete_parse(scan.parser) == yajl_status_ok && scan.format == RESULTS_FORMAT;
    yajl_free(scan.parser);
    g_string_append_printf(run->verdicts, ",\"rows\":[%s]}", failed_rows->str);
    return sound && digest_complete(run) ? g_steal_pointer(&run) : NULL;
}
