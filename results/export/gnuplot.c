#include "gnuplot.h"

#include "results/support/files.h"
#include "results/support/process.h"

#include <math.h>
#include <string.h>

/* Lengths are in inches. The widths are those of one and two columns of an IEEE paper. */
#define COLUMN_WIDTH 3.5
#define PAGE_WIDTH 7.16
#define PANEL_HEIGHT 1.5
#define LEFT_MARGIN 0.62
#define RIGHT_MARGIN 0.15
#define PANEL_GAP 0.48
#define TITLE_HEIGHT 0.38
#define TICK_LABEL_HEIGHT 0.22
#define AXIS_TITLE_HEIGHT 0.2
#define KEY_LINE_HEIGHT 0.16
#define KEY_SAMPLE_WIDTH 0.38
#define LETTER_WIDTH 0.062
#define PNG_DOTS_PER_INCH 300

/* An axis whose values span this factor or more is logarithmic. */
#define LOGARITHMIC_X_SPAN 10
#define LOGARITHMIC_Y_SPAN 30
#define MAX_DECADE_LABELS 6

typedef struct axis {
    double least, most, least_positive;
} axis;

static void axis_include(axis *span, double value) {
    span->least = fmin(span->least, value);
    span->most = fmax(span->most, value);
    if (value > 0) {
        span->least_positive = fmin(span->least_positive, value);
    }
}

/* In double quotes gnuplot reads escapes, and runs what is between backquotes. */
static void append_quoted(GString *script, const char *text) {
    g_string_append_c(script, '"');
    for (; *text; text++) {
        if (*text == '"' || *text == '\\') {
            g_string_append_printf(script, "\\%c", *text);
        } else if (*text == '`' || *text == '@') {
            g_string_append_printf(script, "\\%o", (unsigned)*text);
        } else {
            g_string_append_c(script, g_ascii_iscntrl(*text) ? ' ' : *text);
        }
    }
    g_string_append_c(script, '"');
}

/* gnuplot's logarithmic axes have no zero, which an error or a count of iterations often is. So the
 * script places values with a function of its own, which puts zero one label below the rest. */
static void append_log_axis(GString *script, char name, axis span) {
    const int first = (int)floor(log10(span.least_positive));
    const int decades = (int)ceil(log10(span.most)) - first;
    const int step = MAX((decades + MAX_DECADE_LABELS - 1) / MAX_DECADE_LABELS, 1);
    const bool has_zero = span.least == 0;
    const double start = has_zero ? first - step : first;
    const double end = fmax(log10(span.most), first + 1);
    const double padding = (end - start) * 0.06;
    g_string_append_printf(script, "%c_place(v) = v == 0 ? %d : log10(v)\n", name, first - step);
    g_string_append_printf(script, "set %crange [%g:%g]\nset %ctics (", name, start - padding,
                           end + padding, name);
    if (has_zero) {
        g_string_append_printf(script, "'0' %d, ", first - step);
    }
    const bool is_short = first >= -2 && end < 4;
    for (int decade = first; decade <= first + decades; decade++) {
        g_string_append(script, decade == first ? "" : ", ");
        if ((decade - first) % step != 0) {
            g_string_append_printf(script, "'' %d 1", decade);
        } else if (is_short) {
            g_string_append_printf(script, "'%g' %d", pow(10, decade), decade);
        } else {
            g_string_append_printf(script, "'10^{%d}' %d", decade, decade);
        }
        for (int digit = 2; step == 1 && digit <= 9; digit++) {
            g_string_append_printf(script, ", '' %.3f 1", decade + log10(digit));
        }
    }
    g_string_append(script, ")\n");
}

/* From zero, so that heights can be compared, with labels at 1, 2 or 5 times a power of ten. */
static void append_linear_axis(GString *script, char name, axis span, double least_step) {
    const double most = span.most > 0 ? span.most : 1;
    const double rough_step = fmax(most / 5, least_step);
    const double power = pow(10, floor(log10(rough_step)));
    static const double factors[] = {1, 2, 5, 10};
    const double *factor = factors;
    while (*factor < 10 && *factor * power < rough_step) {
        factor++;
    }
    g_string_append_printf(script, "%c_place(v) = v\nset %crange [%g:%g]\nset %ctics 0, %g\n", name,
                           name, -0.06 * most, 1.06 * most, name, *factor * power);
}

/* All panels share their axes. */
static void append_axes(GString *script, const figure *drawing) {
    axis x = {INFINITY, 0, INFINITY}, y = x;
    for (unsigned index = 0; index < drawing->panels->len; index++) {
        const GArray *points = ((const figure_panel *)drawing->panels->pdata[index])->points;
        for (unsigned place = 0; place < points->len; place++) {
            axis_include(&x, g_array_index(points, figure_point, place).x);
            axis_include(&y, g_array_index(points, figure_point, place).y);
        }
    }
    if (x.most / x.least_positive >= LOGARITHMIC_X_SPAN) {
        append_log_axis(script, 'x', x);
    } else {
        append_linear_axis(script, 'x', x, 0);
    }
    if (y.most / y.least_positive >= LOGARITHMIC_Y_SPAN) {
        append_log_axis(script, 'y', y);
    } else {
        append_linear_axis(script, 'y', y, 1);
    }
}

/* Okabe and Ito's colours, which colour-blind readers can tell apart. Markers and dashes differ
 * too, for print in grey. The markers are open, so that one does not hide another. */
static void append_styles(GString *script, const figure *drawing) {
    static const char *const colours[] = {"0072B2", "D55E00", "009E73", "000000",
                                          "CC79A7", "E69F00", "56B4E9"};
    static const int markers[] = {6, 4, 8, 2, 12, 10, 1, 14};
    static const char *const dashes[] = {"solid", "(5,3)", "(1,3)"};
    for (unsigned line = 0; line < drawing->lines->len; line++) {
        g_string_append_printf(script,
                               "set style line %u linecolor '#%s' linewidth 1.3 dashtype %s "
                               "pointtype %d pointsize marker_size\n",
                               line + 1, colours[line % G_N_ELEMENTS(colours)],
                               dashes[line % G_N_ELEMENTS(dashes)],
                               markers[line % G_N_ELEMENTS(markers)]);
    }
}

typedef struct page_layout {
    double width, height, panel_width, key_entry_width;
    unsigned rows, key_columns, key_rows;
} page_layout;

static page_layout layout_of(const figure *drawing) {
    const unsigned columns = drawing->columns, lines = drawing->lines->len;
    page_layout page = {.width = columns == 1 ? COLUMN_WIDTH : PAGE_WIDTH,
                        .rows = (drawing->panels->len + columns - 1) / columns};
    page.panel_width = (page.width - LEFT_MARGIN - RIGHT_MARGIN + PANEL_GAP) / columns - PANEL_GAP;
    long letters = 0;
    for (unsigned line = 0; line < lines; line++) {
        letters = MAX(letters, g_utf8_strlen(drawing->lines->pdata[line], -1));
    }
    page.key_entry_width =
        fmin(KEY_SAMPLE_WIDTH + (double)(letters + 3) * LETTER_WIDTH, page.width);
    const unsigned fitting = MAX((unsigned)(page.width / page.key_entry_width), 1);
    page.key_rows = MAX((lines + fitting - 1) / fitting, 1);
    page.key_columns = MAX((lines + page.key_rows - 1) / page.key_rows, 1);
    page.height = page.rows * (TITLE_HEIGHT + PANEL_HEIGHT + TICK_LABEL_HEIGHT) +
                  AXIS_TITLE_HEIGHT + (page.key_rows + 0.5) * KEY_LINE_HEIGHT;
    return page;
}

/* The terminals measure text, lines and markers in different units. These make them look alike. */
static void append_terminal(GString *script, const page_layout *page, picture_type type) {
    if (type == PICTURE_SVG) {
        g_string_append_printf(script,
                               "set terminal svg size %.0f,%.0f font 'Helvetica,11' "
                               "background 'white' linewidth 0.8\nmarker_size = 0.7\n",
                               page->width * 96, page->height * 96);
    } else if (type == PICTURE_PDF) {
        g_string_append_printf(script,
                               "set terminal pdfcairo size %.2fin,%.2fin font 'Helvetica,11' "
                               "linewidth 1.3 dashlength 1.3\nmarker_size = 0.6\n",
                               page->width, page->height);
    } else {
        g_string_append_printf(script,
                               "set terminal pngcairo size %.0f,%.0f font 'Helvetica,8' "
                               "fontscale 3.125 linewidth 3 dashlength 2\nmarker_size = 2.8\n",
                               page->width * PNG_DOTS_PER_INCH, page->height * PNG_DOTS_PER_INCH);
    }
}

/* `at` is the rest of the command: where the label goes. */
static void append_label(GString *script, const char *text, const char *at) {
    g_string_append(script, "set label ");
    append_quoted(script, text);
    g_string_append_printf(script, " noenhanced at %s\n", at);
}

/* Returns whether the line has a point in this panel. */
static bool append_data(GString *script, const GArray *points, unsigned panel, unsigned line) {
    g_autoptr(GString) data = g_string_new(NULL);
    for (unsigned index = 0; index < points->len; index++) {
        const figure_point *point = &g_array_index(points, figure_point, index);
        if (point->line == line && !isnan(point->y)) {
            g_string_append_printf(data, "%.16g %.16g\n", point->x, point->y);
        } else if (point->line == line && data->len > 0) {
            g_string_append_c(data, '\n'); /* A blank line breaks the curve. */
        }
    }
    if (data->len > 0) {
        g_string_append_printf(script, "$panel%u_line%u << END\n%sEND\n", panel + 1, line + 1,
                               data->str);
    }
    return data->len > 0;
}

static void append_panel(GString *script, const figure *drawing, const page_layout *page,
                         unsigned index) {
    const figure_panel *panel = drawing->panels->pdata[index];
    const unsigned column = index % drawing->columns, row = index / drawing->columns;
    const double left = LEFT_MARGIN + column * (page->panel_width + PANEL_GAP);
    const double top =
        page->height - TITLE_HEIGHT - row * (TITLE_HEIGHT + PANEL_HEIGHT + TICK_LABEL_HEIGHT);
    g_string_append_printf(script,
                           "\nunset label\nset margins at screen %.4f, at screen %.4f, "
                           "at screen %.4f, at screen %.4f\n",
                           left / page->width, (left + page->panel_width) / page->width,
                           (top - PANEL_HEIGHT) / page->height, top / page->height);
    append_label(script, panel->title, "graph 0.5, 1.16 center");
    append_label(script, panel->subtitle, "graph 0.5, 1.065 center textcolor '#444444'");
    if (index + drawing->columns >= drawing->panels->len) {
        append_label(script, drawing->x_title, "graph 0.5, -0.2 center");
    }
    if (column == 0) {
        g_autofree char *at =
            g_strdup_printf("screen %.4f, graph 0.5 center rotate by 90", 0.12 / page->width);
        append_label(script, drawing->y_title, at);
    }
    g_autoptr(GString) plot = g_string_new("plot NaN");
    for (unsigned line = 0; line < drawing->lines->len; line++) {
        if (append_data(script, panel->points, index, line)) {
            g_string_append_printf(plot,
                                   ", \\\n  $panel%u_line%u using (x_place($1)):(y_place($2)) "
                                   "with linespoints linestyle %u",
                                   index + 1, line + 1, line + 1);
        }
    }
    g_string_append_printf(script, "%s\n", plot->str);
}

/* One key below all panels. gnuplot's own key guesses the widths of texts, and drops entries that
 * it believes not to fit, so this is a plot whose coordinates are the page's. */
static void append_key(GString *script, const figure *drawing, const page_layout *page) {
    g_string_append_printf(script,
                           "\nunset label\nunset border\nunset tics\nunset grid\n"
                           "set margins at screen 0, at screen 1, at screen 0, at screen 1\n"
                           "set xrange [0:%g]\nset yrange [0:%g]\n",
                           page->width, page->height);
    const double start = (page->width - page->key_columns * page->key_entry_width) / 2 + 0.1;
    for (unsigned line = 0; line < drawing->lines->len; line++) {
        const unsigned row = line / page->key_columns;
        const double left = start + (line % page->key_columns) * page->key_entry_width;
        const double height = (page->key_rows - row - 0.25) * KEY_LINE_HEIGHT;
        const double right = left + KEY_SAMPLE_WIDTH - 0.06;
        g_autofree char *at = g_strdup_printf("%.3f, %.3f", left + KEY_SAMPLE_WIDTH, height);
        append_label(script, drawing->lines->pdata[line], at);
        g_string_append_printf(script,
                               "set arrow from %.3f, %.3f to %.3f, %.3f nohead linestyle %u\n"
                               "set label '' at %.3f, %.3f point linestyle %u\n",
                               left, height, right, height, line + 1, (left + right) / 2, height,
                               line + 1);
    }
    g_string_append(script, "plot NaN\n");
}

char *gnuplot_script(const figure *drawing, picture_type type) {
    const page_layout page = layout_of(drawing);
    GString *script = g_string_new("set encoding utf8\n");
    append_terminal(script, &page, type);
    append_styles(script, drawing);
    g_string_append(script, "unset key\nset border 3\nset tics nomirror out scale 0.5, 0.25\n"
                            "set xtics offset 0, 0.3\nset ytics offset 0.4, 0\n"
                            "set grid linetype 1 linecolor '#DDDDDD' linewidth 0.5\n");
    append_axes(script, drawing);
    g_string_append(script, "set multiplot\n");
    for (unsigned index = 0; index < drawing->panels->len; index++) {
        append_panel(script, drawing, &page, index);
    }
    append_key(script, drawing, &page);
    g_string_append(script, "unset multiplot\n");
    return g_string_free(script, FALSE);
}

static GString *run_in(const char *directory, const char *script, GError **error) {
    g_autofree char *script_path = g_build_filename(directory, "figure.gp", NULL);
    g_autofree char *picture_path = g_build_filename(directory, "figure", NULL);
    g_autoptr(GString) output = g_string_new("set output ");
    append_quoted(output, picture_path);
    /* The first option keeps the user's ~/.gnuplot from changing the figure. */
    const char *argv[] = {"gnuplot", "--default-settings", "-e", output->str, script_path, NULL};
    if (!files_write(script_path, script, strlen(script), FILE_CACHED, error) ||
        !process_run(argv, NULL, error)) {
        return NULL;
    }
    return files_read(picture_path, error);
}

bool gnuplot_draw(const figure *drawing, picture_type type, FILE *stream, GError **error) {
    g_autofree char *directory = process_require("gnuplot", "gnuplot-nox", error)
                                     ? g_dir_make_tmp("skewline-XXXXXX", error)
                                     : NULL;
    if (!directory) {
        return false;
    }
    g_autofree char *script = gnuplot_script(drawing, type);
    g_autoptr(GString) picture = run_in(directory, script, error);
    files_remove_tree(directory);
    if (picture) {
        (void)fwrite(picture->str, 1, picture->len, stream);
    }
    return picture != NULL;
}
