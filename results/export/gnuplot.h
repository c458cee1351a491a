/* Draws a figure with gnuplot, at the size of a two-column paper. */
#ifndef SKEWLINE_RESULTS_EXPORT_GNUPLOT_H
#define SKEWLINE_RESULTS_EXPORT_GNUPLOT_H

#include "figure.h"

#include <stdio.h>

typedef enum picture_type {
    PICTURE_SVG,
    PICTURE_PDF,
    PICTURE_PNG
} picture_type;

/* The script, with its data. It writes the picture to gnuplot's standard output. */
char *gnuplot_script(const figure *drawing, picture_type type);

/* Runs that script, and writes the picture to the stream. */
bool gnuplot_draw(const figure *drawing, picture_type type, FILE *stream, GError **error);

#endif
