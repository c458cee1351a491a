#include "sheet.h"

#include "words.h"

#include <math.h>

void sheet_clear(sheet *table) {
    g_clear_pointer(&table->titles, g_ptr_array_unref);
    g_clear_pointer(&table->cells, g_ptr_array_unref);
}

void sheet_take(sheet *table, const char *title, char *text) {
    if (!table->titles) {
        table->titles = g_ptr_array_new_with_free_func(g_free);
        table->cells = g_ptr_array_new_with_free_func(g_free);
    }
    if (table->rows == 0) {
        g_ptr_array_add(table->titles, g_strdup(title));
    }
    g_ptr_array_add(table->cells, text);
}

char *sheet_figure(double value) {
    const bool has_tenths = value != floor(value) && value < 100;
    /* printf() would take a half to even, and the dashboard takes it up. */
    return isfinite(value) ? g_strdup_printf("%.*f", has_tenths, has_tenths ? value : round(value))
                           : NULL;
}

static bool is_used(const sheet *table, unsigned column) {
    for (unsigned cell = column; cell < table->cells->len; cell += table->titles->len) {
        if (table->cells->pdata[cell]) {
            return true;
        }
    }
    return false;
}

text_table *sheet_to_table(const sheet *table, const char *absent) {
    const unsigned columns = table->titles->len;
    g_autoptr(GArray) used = g_array_new(FALSE, FALSE, sizeof(unsigned));
    g_autoptr(GPtrArray) titles = words_new();
    for (unsigned column = 0; column < columns; column++) {
        if (is_used(table, column)) {
            g_array_append_val(used, column);
            words_add(titles, table->titles->pdata[column]);
        }
    }
    text_table *shown = text_table_new(words_argv(titles));
    for (unsigned row = 0; row < table->rows; row++) {
        for (unsigned index = 0; index < used->len; index++) {
            const char *text =
                table->cells->pdata[row * columns + g_array_index(used, unsigned, index)];
            text_table_add(shown, "%s", text ? text : absent);
        }
    }
    return shown;
}

void sheet_print(const sheet *table, FILE *stream) {
    if (table->rows > 0) {
        g_autoptr(text_table) shown = sheet_to_table(table, "-");
        text_table_print(shown, stream);
    }
}
