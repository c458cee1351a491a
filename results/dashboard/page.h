/* The dashboard: one HTML file that holds its data, its style and its scripts. */
#ifndef SKEWLINE_RESULTS_PAGE_H
#define SKEWLINE_RESULTS_PAGE_H

#include "results/model/results.h"

/* Writes results.json and index.html. timeline is from timeline_pack(), or NULL for one run. */
bool page_write_site(const json_t *document, const char *timeline, const char *directory,
                     GError **error);

/* page is {title, facts: [[label, value], ...], tables: [table, ...], charts: [chart, ...]}.
 * A table is {title, note, columns: [title, ...], rows: [[cell, ...], ...]}, whose first column
 * names the row. A chart is
 * {title, note, x_title, y_title, series: [{name, points: [[x, y], ...]}, ...]}. */
bool page_write_charts(const json_t *page, const char *path, GError **error);

#endif
