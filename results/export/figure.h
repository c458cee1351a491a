/* What a figure shows: a panel for each target, and in it a line for each method. Where a target
 * has several builds, or a second parameter was swept, each combination has a panel of its own. */
#ifndef SKEWLINE_RESULTS_EXPORT_FIGURE_H
#define SKEWLINE_RESULTS_EXPORT_FIGURE_H

#include "rows.h"

typedef struct figure_point {
    double x, y; /* y is NAN where the row has no such figure, which leaves a gap in the line. */
    unsigned line;
    const export_row *row;
} figure_point;

typedef struct figure_panel {
    char *title, *subtitle;
    GArray *points; /* figure_point, by rising x. */
} figure_panel;

typedef struct figure {
    const char *x_title, *y_title;
    GPtrArray *lines;  /* Their labels. Every panel draws a line in the same way. */
    GPtrArray *panels; /* figure_panel, row after row. */
    unsigned columns;
} figure;

void figure_clear(figure *drawing);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(figure, figure_clear)

/* Arranges an array of export_row along the axes that --x and --y name; NULL takes the default. It
 * says on standard error what it leaves out. Two rows that differ at one point are an error. */
bool figure_arrange(const GPtrArray *rows, const char *x_name, const char *y_name, figure *drawing,
                    GError **error);

#endif
