#include "macro_body.h"

#include "surroundings.h"

#include <string.h>

#define COPY_NAME "skewline_macro_body"
#define NO_BODY "the macro's body could not be read as an expression of its parameters"

const char *macro_body_open(const fix_request *request, const fix_view *view, macro_body *body) {
    const source_span *macro = file_macro(view->file, request->wrapped);
    const char *bytes = macro ? file_bytes(view->file, *macro) : NULL;
    g_autofree char *definition = bytes ? g_strndup(bytes, macro->end - macro->start) : NULL;
    char *open = definition ? definition + strlen(request->wrapped) : NULL,
         *close = open && *open == '(' ? strchr(open, ')') : NULL;
    if (!close) {
        return NO_BODY;
    }
    *close = '\0';
    g_auto(GStrv) names = g_strsplit(open + 1, ",", -1);
    const source_conversion *conversion = view->conversion;
    const char *path = main_path_of(view->file);
    g_autofree char *original = text_as_read(view->file, path);
    g_autoptr(GString) text = g_string_new(original);
    g_string_append_printf(text, "\n%s " COPY_NAME "(",
                           integer_type_name(conversion->result, true));
    for (unsigned index = 0; names[index]; index++) {
        if (index >= conversion->input_count ||
            conversion->inputs[index]->kind != INPUT_PARAMETER) {
            return NO_BODY;
        }
        g_string_append_printf(text, "%s%s %s", index ? ", " : "",
                               conversion->inputs[index]->type_name, names[index]);
    }
    g_string_append(text, ") { return ");
    const unsigned length = (unsigned)strlen(close + 1);
    body->written = (source_span){macro->file, macro->end - length, macro->end, false};
    body->copied = (source_span){path, (unsigned)text->len, (unsigned)text->len + length, false};
    g_string_append_printf(text, "%s; }\n", close + 1);
    body->file = source_open(request->path, text->str, view->flags, NULL);
    body->conversion = body->file ? source_function(body->file, COPY_NAME, NULL) : NULL;
    return body->conversion && body->conversion->value ? NULL : NO_BODY;
}

proposal *macro_body_mend(const macro_body *body, mend_subject subject, const recipe *how,
                          const char **reason) {
    /* These would evaluate an argument twice, or put it outside its brackets. */
    if (how->way == MEND_FROM_FORMULA || how->form == SCALING_SPLIT ||
        how->form == SCALING_LIBRARY_UPTO) {
        return NULL;
    }
    subject.file = body->file;
    subject.conversion = body->conversion;
    subject.owns_helpers = false;
    g_autoptr(proposal) made = mend(&subject, how, reason);
    const unsigned shift = body->written.start - body->copied.start;
    for (unsigned index = 0; made && index < made->edits->len; index++) {
        text_edit *edit = &g_array_index(made->edits, text_edit, index);
        if (!span_holds(body->copied, (source_span){made->path, edit->start, edit->end, false})) {
            *reason = "the edit would lie outside the macro";
            return NULL;
        }
        edit->start += shift;
        edit->end += shift;
    }
    if (made) {
        made->path = body->written.file;
        g_array_set_size(made->shown, 0);
        edits_replace(made->shown, body->written.start, body->written.end, NULL);
    }
    return g_steal_pointer(&made);
}
