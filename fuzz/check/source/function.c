/* A whole function as one conversion. */
#include "assemble.h"
#include "syntax.h"

#include <string.h>

typedef struct search {
    const char *name;
    GArray *exact_names, *inner_names; /* Definitions; the second have more scopes than `name`. */
} search;

static enum CXChildVisitResult note_definition(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    const search *wanted = data;
    if (syntax_is_function(cursor) && clang_isCursorDefinition(cursor)) {
        const char *name = syntax_qualified_name(cursor);
        g_autofree char *ending = g_strconcat("::", wanted->name, NULL);
        if (strcmp(name, wanted->name) == 0) {
            g_array_append_val(wanted->exact_names, cursor);
        } else if (g_str_has_suffix(name, ending)) {
            g_array_append_val(wanted->inner_names, cursor);
        }
    }
    return syntax_is_scope(cursor) ? CXChildVisit_Recurse : CXChildVisit_Continue;
}

static bool find_definition(source_file *file, const char *name, CXCursor *found, GError **error) {
    g_autoptr(GArray) exact_names = g_array_new(false, false, sizeof(CXCursor)),
                      inner_names = g_array_new(false, false, sizeof(CXCursor));
    search wanted = {name + (g_str_has_prefix(name, "::") ? 2 : 0), exact_names, inner_names};
    clang_visitChildren(clang_getTranslationUnitCursor(file->unit), note_definition, &wanted);
    const GArray *matches = exact_names->len > 0 ? exact_names : inner_names;
    if (matches->len != 1) {
        return matches->len == 0
                   ? fail_with(error, ERROR_INPUT, "the file defines no function '%s'", name)
                   : fail_with(error, ERROR_INPUT, "%u functions are called '%s'", matches->len,
                               name);
    }
    *found = child_at(matches, 0);
    return true;
}

static bool is_callable(const walk *work, CXCursor function, unsigned number_parameters) {
    bool can_call = !work->reaches_outside &&
                    (int)number_parameters == clang_Cursor_getNumArguments(function) &&
                    (function.kind == CXCursor_FunctionDecl || clang_CXXMethod_isStatic(function));
    for (unsigned index = 0; index < work->read->len; index++) {
        const input_facts *input = work->read->pdata[index];
        const bool is_outside = input->self.kind == INPUT_MEMORY || input->self.kind == INPUT_CALL;
        can_call &= !is_outside || input->why_lost != NULL;
    }
    return can_call;
}

/* The globals that start from their initial values: those that it reads and then writes, which are
 * its state, and its static locals. */
static GHashTable *find_own_globals(const walk *work, const term *result, bool *keeps_state) {
    GHashTable *keys = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) used = g_ptr_array_new();
    bool is_lost = work->why_lost != NULL;
    term_add_inputs(result, used);
    for (unsigned index = 0; index < used->len; index++) {
        is_lost |= ((const input_facts *)used->pdata[index])->why_lost != NULL;
    }
    const GPtrArray *inputs = is_lost ? work->read : used;
    for (unsigned index = 0; index < inputs->len; index++) {
        const input_facts *input = inputs->pdata[index];
        const bool is_written = g_hash_table_contains(work->written, input->key) &&
                                (work->outside_calls == 0 || input->is_out_of_reach);
        *keeps_state |= is_written;
        if (is_written || (input->is_out_of_reach && !strstr(input->self.name, "::"))) {
            g_hash_table_add(keys, (void *)input->key);
        }
    }
    return keys;
}

/* Without a formula, any global that it reads may matter. */
static void add_globals(const walk *work, GPtrArray *inputs) {
    for (unsigned index = 0; index < work->read->len; index++) {
        const input_facts *input = work->read->pdata[index];
        if (input->self.kind == INPUT_GLOBAL && !input->why_lost &&
            !g_ptr_array_find(inputs, input, NULL)) {
            g_ptr_array_add(inputs, (void *)input);
        }
    }
}

static void describe(source_conversion *made, walk *work, CXCursor function, const term *result,
                     const GPtrArray *parameters) {
    g_autoptr(splits) quotients = splits_find(work);
    g_autoptr(GPtrArray) inputs = g_ptr_array_copy((GPtrArray *)parameters, NULL, NULL);
    const path *tests = work->can_halt && !work->can_fail && work->now ? work->now->tests : NULL;
    if (work->file->has_unread_assembly) {
        work->why_lost = "its file has assembly that clang does not accept";
    }
    made->result = syntax_number_type(clang_getCursorResultType(function));
    result = result && made->result.bits ? term_convert(work->file, result, made->result) : NULL;
    if ((!work->now && !work->why_lost) ||
        !assemble(made, work, quotients, result, tests, inputs)) {
        work->why_lost = "it never returns";
        made->value = NULL;
    }
    if (!made->value) {
        work->why_lost = work->why_lost ? work->why_lost : made->no_formula;
        g_ptr_array_set_size(inputs, 0);
        g_ptr_array_extend(inputs, (GPtrArray *)parameters, NULL, NULL);
        add_globals(work, inputs);
        assemble(made, work, quotients, NULL, NULL, inputs);
    }
    made->is_callable = made->result.bits != 0 && is_callable(work, function, parameters->len);
    for (unsigned index = 0; index < made->input_count; index++) {
        made->is_callable &= !((const input_facts *)made->inputs[index])->is_out_of_reach;
    }
}

static bool reads_first_input(const formula *steps) {
    for (unsigned index = 0; index < steps->length; index++) {
        if (steps->steps[index].operation == FORMULA_INPUT && steps->steps[index].input == 0) {
            return true;
        }
    }
    return false;
}

const source_conversion *source_function(source_file *file, const char *name, GError **error) {
    CXCursor function = clang_getNullCursor();
    if (!find_definition(file, name, &function, error)) {
        return NULL;
    }
    source_conversion *made = file_new(file, source_conversion);
    made->function = syntax_qualified_name(function);
    span_locate(file, clang_getCursorLocation(function), made);

    g_autoptr(GPtrArray) parameters = g_ptr_array_new();
    g_autoptr(walk) work = walk_new(file, false);
    const term *result = walk_function(work, function, parameters).number;
    g_autoptr(GHashTable) own = find_own_globals(work, result, &made->keeps_state);
    if (g_hash_table_size(own) > 0) {
        walk_free(work);
        work = walk_new(file, false);
        work->fresh = own;
        g_ptr_array_set_size(parameters, 0);
        result = walk_function(work, function, parameters).number;
    }
    describe(made, work, function, result, parameters);
    if (made->keeps_state) {
        made->value = NULL;
        if (!made->no_formula && !reads_first_input(&made->formula)) {
            made->no_formula = "it keeps state, and its first call shows no formula";
        }
    }
    return made;
}
