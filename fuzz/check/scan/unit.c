#include "unit.h"

#include "accept.h"
#include "compiler.h"
#include "record.h"
#include "results/support/words.h"

#include <string.h>

static char *scaling_place(const source_conversion *site) {
    return g_strdup_printf("%s:%u:%u", site->scaling.file ? site->scaling.file : "",
                           site->scaling.start, site->scaling.end);
}

char *unit_site_place(const source_conversion *site) {
    g_autofree char *scaling = scaling_place(site);
    g_autofree char *place =
        g_strdup_printf("%s:%u:%u %s", site->file, site->line, site->column, scaling);
    return g_utf8_make_valid(place, -1);
}

/* Another file may give the same header other macros or types, and so other arithmetic. */
static char *content_key(const source_conversion *site) {
    g_autofree char *place = unit_site_place(site);
    g_autofree char *code = site->no_formula ? g_strdup("") : source_lift(site, "site");
    g_autoptr(GString) text = g_string_new(place);
    g_string_append_printf(text, "%s%s", code, site->no_formula ? "" : site->formula_text);
    for (unsigned index = 0; index < site->input_count; index++) {
        const source_input *input = site->inputs[index];
        g_string_append_printf(text, " %s %g %g %g", input->name, (double)input->least,
                               (double)input->most, (double)input->initial_value.numerator);
    }
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, -1);
}

static GPtrArray *new_sites(source_file *file, const scan_request *request, GHashTable *seen) {
    g_autoptr(GPtrArray) candidates = source_sites(file);
    GPtrArray *sites = g_ptr_array_new();
    for (unsigned index = 0; index < candidates->len; index++) {
        const source_conversion *site = candidates->pdata[index];
        if (roles_is_conversion(site) && !scan_excludes(request, site->file) &&
            g_hash_table_add(seen, content_key(site))) {
            g_ptr_array_add(sites, (void *)site);
        }
    }
    return sites;
}

/* The call may take another branch of the helper, and so return another scaling. */
static bool is_call_of(const source_conversion *call, const source_conversion *helper) {
    if (!call->helper || call->function == helper->function) {
        return false;
    }
    g_autofree char *result = g_strconcat(call->helper, "()", NULL);
    return g_strcmp0(helper->destination, result) == 0 ||
           (call->scaling.file == helper->scaling.file &&
            call->scaling.start == helper->scaling.start);
}

/* A static helper gets only what its file passes to it, and each call was judged with that. */
static bool is_safe_at_each_call(const GPtrArray *sites, const site_verdict *verdicts,
                                 const source_conversion *helper) {
    unsigned call_count = 0;
    for (unsigned index = 0; helper->is_private && index < sites->len; index++) {
        const source_conversion *call = sites->pdata[index];
        if (is_call_of(call, helper)) {
            if (verdicts[index].unjudged || verdicts[index].fault.level > LEVEL_NOTE) {
                return false;
            }
            call_count++;
        }
    }
    return call_count > 0;
}

/* A fault that a run of the lifted code does not show is not reported as one. */
static bool confirm(const GPtrArray *sites, lifted_file *lifted, site_verdict *verdicts,
                    GError **error) {
    g_autofree const wide **inputs = g_new0(const wide *, sites->len);
    for (unsigned index = 0; index < sites->len; index++) {
        const bool is_wrong =
            !verdicts[index].unjudged && verdicts[index].fault.level != LEVEL_NONE;
        inputs[index] = is_wrong ? verdicts[index].fault.inputs : NULL;
    }
    g_auto(GStrv) answers = lifted_run(lifted, inputs, error);
    char **answer = answers;
    for (unsigned index = 0; answers && index < sites->len; index++) {
        if (inputs[index]) {
            g_autofree char *got = record_run_text(sites->pdata[index], &verdicts[index].fault);
            if (g_strcmp0(*answer, got) != 0) {
                verdicts[index].unjudged = "a run of the code did not confirm its fault";
            }
            answer += *answer != NULL;
        }
    }
    return answers != NULL;
}

static json_t *entry_of(const source_conversion *site, const site_verdict *verdict,
                        const scan_request *request) {
    json_t *entry = record_site(site, verdict, &request->settings);
    if (scan_level_of(entry) != LEVEL_NONE && accept_has_comment(site)) {
        json_object_set_new(entry, "accepted", json_string(SCAN_BY_COMMENT));
    }
    g_autofree char *place = unit_site_place(site), *scaling = scaling_place(site);
    json_object_set_new(entry, SCAN_ORIGIN,
                        json_pack("{so ss so* sb}", "path", record_text(site->file), "place", place,
                                  "scaling", record_text(site->scaling.file ? scaling : NULL),
                                  "is_outgrown", verdict->fault.is_outgrown));
    return entry;
}

static json_t *judge_file(source_file *file, const scan_request *request, GHashTable *seen,
                          const char *directory, GError **error) {
    g_autoptr(GPtrArray) sites = new_sites(file, request, seen);
    g_autoptr(lifted_file) lifted = lifted_new(sites, directory);
    g_autofree site_verdict *verdicts = g_new0(site_verdict, sites->len);
    for (unsigned index = 0; index < sites->len; index++) {
        judge_site(sites->pdata[index], &request->settings, lifted, index, &verdicts[index]);
    }
    for (unsigned index = 0; index < sites->len; index++) {
        site_fault *fault = &verdicts[index].fault;
        const source_conversion *site = sites->pdata[index];
        if (fault->level == LEVEL_WARNING && !site->helper && fault->axis >= 0 &&
            site->inputs[fault->axis]->kind == INPUT_PARAMETER &&
            is_safe_at_each_call(sites, verdicts, site)) {
            fault->level = LEVEL_NOTE;
        }
    }
    if (!confirm(sites, lifted, verdicts, error)) {
        g_hash_table_remove_all(seen);
        return NULL;
    }
    json_t *entries = json_array();
    for (unsigned index = 0; index < sites->len; index++) {
        json_array_append_new(entries, entry_of(sites->pdata[index], &verdicts[index], request));
    }
    return entries;
}

json_t *unit_scan(const compile_command *command, const scan_request *request, GHashTable *seen,
                  const char *directory) {
    if (!g_file_test(command->file, G_FILE_TEST_IS_REGULAR)) {
        return json_pack("{ss}", "reason", "there is no such file; does the build generate it?");
    }
    g_autoptr(GError) error = NULL;
    bool is_guessed = false;
    g_autoptr(GPtrArray) flags = compiler_clang_flags(command, &is_guessed, &error);
    g_autoptr(source_file) file =
        flags ? source_open(command->file, NULL, words_argv(flags), &error) : NULL;
    json_t *sites = file ? judge_file(file, request, seen, directory, &error) : NULL;
    return sites ? json_pack("{so sb}", "sites", sites, "is_guessed", is_guessed)
                 : json_pack("{so sb}", "reason",
                             record_text(g_strdelimit(error->message, "\n", ' ')), "is_guessed",
                             is_guessed);
}
