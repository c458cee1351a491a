#include "edits.h"

static void clear_edit(void *edit) {
    g_free(((text_edit *)edit)->text);
}

GArray *edits_new(void) {
    GArray *edits = g_array_new(FALSE, FALSE, sizeof(text_edit));
    g_array_set_clear_func(edits, clear_edit);
    return edits;
}

void edits_replace(GArray *edits, unsigned start, unsigned end, char *text) {
    unsigned place = 0;
    while (place < edits->len && g_array_index(edits, text_edit, place).end <= start) {
        place++;
    }
    while (place < edits->len && g_array_index(edits, text_edit, place).start < end) {
        g_array_remove_index(edits, place);
    }
    g_array_insert_vals(edits, place, &(text_edit){start, end, text}, 1);
}

char *edits_apply(const GArray *edits, const char *original, unsigned start, unsigned end) {
    GString *text = g_string_new(NULL);
    for (unsigned index = 0; index < edits->len; index++) {
        const text_edit *edit = &g_array_index(edits, text_edit, index);
        if (edit->start >= start && edit->end <= end) {
            g_string_append_len(text, original + start, edit->start - start);
            g_string_append(text, edit->text);
            start = edit->end;
        }
    }
    return g_string_free(g_string_append_len(text, original + start, end - start), FALSE);
}
