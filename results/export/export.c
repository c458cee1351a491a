#include "export.h"

#include "gnuplot.h"
#include "results/support/files.h"
#include "results/support/lookup.h"
#include "tables.h"

#include <string.h>
#include <unistd.h>

typedef enum format_kind {
    KIND_TABLE,
    KIND_ACTION,
    KIND_PICTURE,
    KIND_SCRIPT
} format_kind;

typedef struct export_format {
    const char *name, *extension;
    format_kind kind;
    picture_type picture;
    void (*print_table)(const GPtrArray *rows, FILE *stream);
} export_format;

static const export_format formats[] = {
    {"csv", ".csv", KIND_TABLE, .print_table = tables_print_csv},
    {"markdown", ".md", KIND_TABLE, .print_table = tables_print_markdown},
    {"latex", ".tex", KIND_TABLE, .print_table = tables_print_latex},
    {"github-action-benchmark", .kind = KIND_ACTION},
    {"svg", ".svg", KIND_PICTURE, .picture = PICTURE_SVG},
    {"pdf", ".pdf", KIND_PICTURE, .picture = PICTURE_PDF},
    {"png", ".png", KIND_PICTURE, .picture = PICTURE_PNG},
    {"gnuplot", ".gp", KIND_SCRIPT, .picture = PICTURE_PDF},
    {0}};

static const export_format *choose_format(const export_options *options, GError **error) {
    if (options->format || !options->out_path) {
        return lookup_in_table("format", options->format ? options->format : "csv", formats,
                               sizeof *formats, error);
    }
    const char *extension = strrchr(options->out_path, '.');
    for (const export_format *format = formats; extension && format->name; format++) {
        if (format->extension && g_ascii_strcasecmp(extension, format->extension) == 0) {
            return format;
        }
    }
    return null_with(error, ERROR_INPUT, "the name %s tells no format; add --format",
                     options->out_path);
}

static bool check_options(const export_format *format, const export_options *options,
                          GError **error) {
    const bool is_figure = format->kind == KIND_PICTURE || format->kind == KIND_SCRIPT;
    if (!is_figure && (options->x || options->y)) {
        return fail_with(error, ERROR_INPUT,
                         "--x and --y are for figures; add --format svg, pdf or png");
    }
    const bool is_binary = format->kind == KIND_PICTURE && format->picture != PICTURE_SVG;
    if (is_binary && !options->out_path && isatty(STDOUT_FILENO)) {
        return fail_with(error, ERROR_INPUT, "a terminal cannot show this; add --out figure%s",
                         format->extension);
    }
    return true;
}

static bool print_rows(const GPtrArray *rows, const export_format *format,
                       const export_options *options, FILE *stream, GError **error) {
    if (format->kind == KIND_TABLE) {
        format->print_table(rows, stream);
        return true;
    }
    if (format->kind == KIND_ACTION) {
        return tables_print_benchmark_action(rows, stream, error);
    }
    g_auto(figure) drawing = {0};
    if (!figure_arrange(rows, options->x, options->y, &drawing, error)) {
        return false;
    }
    if (format->kind == KIND_PICTURE) {
        return gnuplot_draw(&drawing, format->picture, stream, error);
    }
    g_autofree char *script = gnuplot_script(&drawing, format->picture);
    (void)fputs(script, stream);
    return true;
}

bool export_files(const char *const *paths, const export_options *options, GError **error) {
    const export_format *format = choose_format(options, error);
    g_auto(export_rows) loaded = {0};
    if (!format || !check_options(format, options, error) ||
        !export_rows_read(paths, &options->filter, &loaded, error)) {
        return false;
    }
    if (!options->out_path) {
        return print_rows(loaded.rows, format, options, stdout, error);
    }
    g_autoptr(file_draft) draft = file_draft_new(options->out_path, error);
    return draft && print_rows(loaded.rows, format, options, draft->stream, error) &&
           file_draft_commit(draft, FILE_DURABLE, error);
}
