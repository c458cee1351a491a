/* Each measured call, for those who want distributions. */
#ifndef SKEWLINE_BENCH_SAMPLES_H
#define SKEWLINE_BENCH_SAMPLES_H

#include <glib.h>
#include <stdio.h>

/* One line for each sample that the rows kept. A figure that is unknown is empty. */
void samples_print_csv(const GPtrArray *rows, FILE *stream);

#endif
