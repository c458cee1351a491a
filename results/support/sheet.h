/* A table that leaves out each column in which no row has a value. */
#ifndef SKEWLINE_SUPPORT_SHEET_H
#define SKEWLINE_SUPPORT_SHEET_H

#include "text_table.h"

#include <stdbool.h>

/* Starts as {0}. Every row gives the same columns in the same order. */
typedef struct sheet {
    GPtrArray *titles, *cells;
    unsigned rows;
} sheet;

void sheet_clear(sheet *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(sheet, sheet_clear)

/* Adds the row's next cell and frees its text, which is NULL for no value. A title that starts with
 * '>' heads a right-aligned column. */
void sheet_take(sheet *table, const char *title, char *text);

static inline void sheet_add(sheet *table, const char *title, const char *text) {
    sheet_take(table, title, g_strdup(text));
}

/* Rounded, but for the tenths of a small figure. NULL where it is not finite. */
char *sheet_figure(double value);

static inline void sheet_add_figure(sheet *table, const char *title, double value) {
    sheet_take(table, title, sheet_figure(value));
}

static inline void sheet_end_row(sheet *table) {
    table->rows++;
}

/* `absent` stands for a cell that has no value. The sheet needs a row. */
text_table *sheet_to_table(const sheet *table, const char *absent);

/* For the terminal. A sheet with no rows prints nothing. */
void sheet_print(const sheet *table, FILE *stream);

#endif
