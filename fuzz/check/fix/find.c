/* Tries the recipes in turn, and keeps what is proven under every set of type widths. */
#include "macro_body.h"
#include "proof.h"
#include "surroundings.h"

#include <string.h>

#define MAX_OPERATIONS 2000

static const recipe recipes[] = {
    {"a cast", MEND_BY_CASTS, .wide = {.bits = 32}},
    {"a cast", MEND_BY_CASTS, .wide = {.bits = 64}},
    {"a cast", MEND_BY_CASTS, .wide = {.bits = 64, .is_signed = true}},
    {"a cast", MEND_BY_CASTS, .wide = {.bits = 32}, .wraps_differences = true},
    {"a cast", MEND_BY_CASTS, .wide = {.bits = 64}, .wraps_differences = true},
    {"one division, at the end", MEND_BY_FACTORS, {.bits = 64}, .form = SCALING_PRODUCT},
    {"one division, at the end", MEND_FROM_FORMULA, {.bits = 64}, .form = SCALING_PRODUCT},
    {"a split by quotient and remainder", MEND_BY_FACTORS, {.bits = 64}, .form = SCALING_SPLIT},
    {"a split by quotient and remainder", MEND_FROM_FORMULA, {.bits = 64}, .form = SCALING_SPLIT},
    {"the library, with a bound", MEND_BY_FACTORS, {.bits = 64}, .form = SCALING_LIBRARY_UPTO},
    {"the library, with a bound", MEND_FROM_FORMULA, {.bits = 64}, .form = SCALING_LIBRARY_UPTO},
    {"the library", MEND_BY_FACTORS, {.bits = 64}, .form = SCALING_LIBRARY},
    {"the library", MEND_FROM_FORMULA, {.bits = 64}, .form = SCALING_LIBRARY},
};

typedef struct finder {
    const fix_request *request;
    signature *promises; /* For each view. */
    macro_body *bodies;  /* For each view, where a macro is to be mended; else NULL. */
    GHashTable *tried;   /* The edited expressions. */
    proof furthest;      /* Of those that failed. */
    const char *obstacle;
} finder;

static void free_fix(void *data) {
    fix *found = data;
    g_free(found->expression);
    g_free(found->text);
    g_array_unref(found->edits);
    g_free(found);
}

static const char *why_hopeless(const fix_view *view, signature *promise) {
    const source_conversion *conversion = view->conversion;
    if (!conversion) {
        return "its source could not be read";
    }
    if (conversion->keeps_state || (view->promise && view->promise->is_rising)) {
        return "it keeps state; see skew_clock and skew_period, which carry the remainder";
    }
    if (conversion->no_formula || !conversion->value) {
        return conversion->no_formula ? conversion->no_formula : "it could not be followed";
    }
    if (facts_of(conversion->value)->size > MAX_OPERATIONS || !promise_of(view, promise)) {
        return "it is too large to edit safely";
    }
    bool has_float = conversion->result.is_float;
    for (unsigned index = 0; index < promise->input_count; index++) {
        has_float |= promise->inputs[index].type.is_float;
    }
    return has_float ? "it reads or gives a float, and edits are proven only in integers" : NULL;
}

static bool includes_library(source_file *file) {
    return file_macro(file, "SKEW_CONVERT64") != NULL;
}

static char *shown_text(const proposal *made, const char *original) {
    GString *line = g_string_new(NULL);
    const GArray *parts = made->shown->len ? made->shown : made->edits;
    for (unsigned index = 0; index < parts->len; index++) {
        const text_edit *part = &g_array_index(parts, text_edit, index);
        g_autofree char *text = edits_apply(made->edits, original, part->start, part->end);
        g_auto(GStrv) words = g_strsplit_set(text, " \t\r\n\\", -1);
        g_string_append(line, index ? ";" : "");
        for (char **word = words; *word; word++) {
            g_string_append_printf(line, "%s%s", line->len && **word ? " " : "", *word);
        }
    }
    return g_string_free(line, FALSE);
}

static fix *fix_of(source_file *file, const recipe *how, const proposal *made) {
    g_autofree char *original = text_as_read(file, made->path);
    fix found = {.form = how->name,
                 .expression = shown_text(made, original),
                 .path = made->path,
                 .edits = g_array_ref(made->edits),
                 .needs_library = how->way != MEND_BY_CASTS && how->form >= SCALING_LIBRARY,
                 .no_patch = made->no_patch};
    if (found.needs_library && !includes_library(file)) {
        const unsigned start = g_str_has_prefix(original, "\xEF\xBB\xBF") ? 3 : 0;
        edits_replace(found.edits, start, start, g_strdup("#include \"skewline.h\"\n"));
        found.no_patch = "it needs skewline.h, which the file does not include";
    }
    found.text = edits_apply(found.edits, original, 0, (unsigned)strlen(original));
    return g_memdup2(&found, sizeof found);
}

static proposal *propose(finder *job, unsigned index, const recipe *how, bool has_stdint) {
    const fix_request *request = job->request;
    const fix_view *view = &request->views[index];
    const bool takes_types =
        request->wrapped && g_regex_match_simple("[<,]\\s*[^\\s\\d]", request->wrapped, 0, 0);
    const mend_subject subject = {view->file,
                                  view->conversion,
                                  &job->promises[index],
                                  !request->function,
                                  request->wrapped != NULL,
                                  has_stdint,
                                  job->bodies || takes_types};
    const char *obstacle = NULL;
    proposal *made = job->bodies ? macro_body_mend(&job->bodies[index], subject, how, &obstacle)
                                 : mend(&subject, how, &obstacle);
    job->obstacle = job->obstacle ? job->obstacle : obstacle;
    g_autoptr(GString) key = g_string_new(NULL);
    for (unsigned place = 0; made && place < made->edits->len; place++) {
        const text_edit *edit = &g_array_index(made->edits, text_edit, place);
        g_string_append_printf(key, "%u %u %s\n", edit->start, edit->end, edit->text);
    }
    if (made && !g_hash_table_add(job->tried, g_strdup(key->str))) {
        g_clear_pointer(&made, proposal_free);
    }
    return made;
}

static proof prove(const finder *job, const recipe *how, proposal *made) {
    const fix_request *request = job->request;
    proof result = {.outcome = PROOF_HOLDS};
    for (unsigned index = 0; index < request->view_count && result.outcome == PROOF_HOLDS;
         index++) {
        g_autofree signature *promise = g_memdup2(&job->promises[index], sizeof *promise);
        /* An unsigned division says nothing of how to round below zero, so C's way will do. A
         * caller that measures the forms holds them to its own rounding. */
        if (how->wide.is_signed && promise->rounding == ROUND_FLOOR && promise->result.bits >= 32 &&
            !request->wants_every_form) {
            promise->rounding = ROUND_ZERO;
        }
        result = proof_of_edit(request, &request->views[index], promise, how, made);
        if (result.unused && !made->no_patch) {
            made->no_patch = interned_format("it would leave %s unused", result.unused);
        }
    }
    return result;
}

/* Each view proposes in turn, since what overflows depends on the widths. A file may lack
 * <stdint.h>, or hand the value to printf() as a type of the same width but another name. */
static fix *follow(finder *job, const recipe *how) {
    for (unsigned index = 0; index < job->request->view_count; index++) {
        proof result = {.outcome = PROOF_UNREADABLE};
        for (int has_stdint = true; has_stdint >= false; has_stdint--) {
            g_autoptr(proposal) made = propose(job, index, how, has_stdint);
            result = made ? prove(job, how, made) : result;
            if (result.outcome == PROOF_HOLDS) {
                return fix_of(job->request->views[index].file, how, made);
            }
            if (!made || result.outcome == PROOF_NOT_RIGHT || result.outcome == PROOF_MAY_HARM) {
                break;
            }
        }
        if (result.reason && result.outcome >= job->furthest.outcome) {
            job->furthest = result;
        }
    }
    return NULL;
}

static bool has_form(const GPtrArray *fixes, const char *form, bool needs_patch) {
    bool is_there = false;
    for (unsigned index = 0; index < fixes->len; index++) {
        const fix *found = fixes->pdata[index];
        is_there |= (!form || g_str_equal(found->form, form)) && !(needs_patch && found->no_patch);
    }
    return is_there;
}

static const char *try_recipes(finder *job, GPtrArray *fixes) {
    const fix_request *request = job->request;
    bool is_right = true;
    for (unsigned index = 0; is_right && index < request->view_count; index++) {
        is_right = proof_of_original(&request->views[index], &job->promises[index]);
    }
    for (const recipe *how = recipes; how < recipes + G_N_ELEMENTS(recipes); how++) {
        const bool uses_library = how->way != MEND_BY_CASTS && how->form >= SCALING_LIBRARY;
        const bool is_wanted = request->wants_every_form
                                   ? !is_right || how->form != SCALING_PRODUCT
                                   : !is_right && !has_form(fixes, NULL, true) &&
                                         (!uses_library || includes_library(request->views->file));
        const bool is_like_cast = how->form == SCALING_PRODUCT && fixes->len > 0;
        fix *found = is_wanted && !is_like_cast && !has_form(fixes, how->name, false)
                         ? follow(job, how)
                         : NULL;
        if (found) {
            g_ptr_array_add(fixes, found);
        }
    }
    if (is_right) {
        return "its arithmetic is right as it stands";
    }
    if (job->furthest.reason && (job->furthest.outcome > PROOF_UNREADABLE || !job->obstacle)) {
        return job->furthest.reason;
    }
    return job->obstacle ? job->obstacle
                         : "no cast, order or split mends it; a wider type for its value may";
}

GPtrArray *fix_find(const fix_request *request, const char **reason) {
    GPtrArray *fixes = g_ptr_array_new_with_free_func(free_fix);
    signature *promises = g_new(signature, request->view_count);
    macro_body *bodies = g_new0(macro_body, request->view_count);
    g_autoptr(GHashTable) tried = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const char *why = request->view_count ? NULL : "its source could not be read";
    for (unsigned index = 0; !why && index < request->view_count; index++) {
        why = why_hopeless(&request->views[index], &promises[index]);
    }
    const bool is_macro =
        !why && request->wrapped && file_macro(request->views->file, request->wrapped);
    for (unsigned index = 0; is_macro && !why && index < request->view_count; index++) {
        why = macro_body_open(request, &request->views[index], &bodies[index]);
    }
    if (!why) {
        finder job = {request, promises, is_macro ? bodies : NULL, .tried = tried};
        why = try_recipes(&job, fixes);
    }
    for (unsigned index = 0; index < request->view_count; index++) {
        g_clear_pointer(&bodies[index].file, source_close);
    }
    g_free(bodies);
    g_free(promises);
    *reason = fixes->len == 0 ? g_intern_string(why) : NULL;
    return fixes;
}
