#include "check.h"

#include "results/support/process.h"
#include "results/support/words.h"
#include "units.h"

static void clear_stages(check_result *result) {
    g_clear_pointer(&result->mended, remedy_free);
    g_clear_pointer(&result->costs, g_free);
    g_clear_pointer(&result->judged, judgement_free);
    g_clear_pointer(&result->proofs, g_free);
    g_clear_pointer(&result->spec, specification_free);
    g_clear_pointer(&result->builds, g_array_unref);
    g_clear_pointer(&result->found, conversion_free);
    g_clear_pointer(&result->targets, targets_free);
}

static void check_result_free(check_result *result) {
    clear_stages(result);
    g_clear_error(&result->failure);
    g_strfreev((char **)result->request.ranges);
    g_free(result);
}

static check_result *add_result(GPtrArray *results, const check_request *request) {
    check_result *result = g_new0(check_result, 1);
    g_autofree char *file_name = g_path_get_basename(request->file);
    g_autofree char *position = g_strdup_printf("%s:%u", file_name, request->site.line);
    g_autofree char *title = g_utf8_make_valid(request->name ? request->name : position, -1);
    result->request = *request;
    result->request.ranges = (const char *const *)g_strdupv((char **)request->ranges);
    result->title = g_intern_string(title);
    g_ptr_array_add(results, result);
    return result;
}

static bool open_code(check_result *result, bool adds_host, code *given, GError **error) {
    const check_request *request = &result->request;
    if (!code_open(request->file, request->name, given, error)) {
        return false;
    }
    if (given->is_elf && !request->name) {
        return fail_with(error, ERROR_INPUT,
                         "FILE:LINE needs source; name the ELF file's function");
    }
    result->targets = targets_choose(request, given->is_elf, adds_host, error);
    given->flags = result->targets ? words_argv(result->targets->flags) : NULL;
    return result->targets != NULL;
}

/* The stages up to the proofs. Where the host could help a search, they stop as soon as it is clear
 * that one is needed, and leave result->proofs NULL. */
static bool run_to_proofs(check_result *result, const code *given, bool *tries_sites,
                          GError **error) {
    const check_request *request = &result->request;
    const bool may_add_host = result->targets->lacks_host;
    if (!(result->found = conversion_find(request, given, result->targets, tries_sites, error))) {
        return false;
    }
    if (may_add_host && (request->is_rising || !conversion_suits_solver(result->found))) {
        return true;
    }
    if (!(result->builds = target_builds_make(request, result->found, result->targets, error)) ||
        !(result->spec =
              specification_make(request, result->found, result->builds, tries_sites, error))) {
        return false;
    }
    result->proofs = proofs_make(result->found, result->spec, request->seconds);
    if (may_add_host && !proofs_are_decided(result->spec, result->proofs)) {
        g_clear_pointer(&result->proofs, g_free);
    }
    return true;
}

/* A formula that was fitted to the answers cannot tell a fault from a design. For source it
 * convicts of nothing, and for an ELF file not of what may be saturation. */
static bool refuse_doubtful_fault(const check_result *result, GError **error) {
    const sighting *seen = &result->judged->fault;
    if (result->spec->origin != ORIGIN_ANSWERS || seen->found.kind != FAULT_WRONG_ANSWER) {
        return true;
    }
    const signature *promise = sighting_signature(result->spec, seen);
    const wide got = type_value(promise->result, seen->found.reply.value);
    if (result->found->user.is_elf &&
        (promise->result.is_float || got != type_most(promise->result) ||
         signature_expected(promise, &seen->found.request) <= got)) {
        return true;
    }
    char digits[WIDE_TEXT_BYTES];
    const signature_input *first = &promise->inputs[0];
    return fail_with(error, ERROR_INPUT,
                     "%s seems to compute %s, but not at %s = %s; that formula is a guess from its "
                     "answers, so say what it should compute with --is",
                     result->found->name, result->spec->formula_text, first->name,
                     wide_text(type_value(first->type, seen->found.request.operands[0]), digits));
}

/* A search is far quicker on the host, but building for it would only delay a proof. */
static bool run_stages(check_result *result, code *given, bool *tries_sites, GError **error) {
    const check_request *request = &result->request;
    if (!run_to_proofs(result, given, tries_sites, error)) {
        return false;
    }
    if (!result->proofs) {
        clear_stages(result);
        if (!open_code(result, true, given, error) ||
            !run_to_proofs(result, given, tries_sites, error)) {
            return false;
        }
    }
    const judgement *judged = result->judged =
        search_judge(result->spec, result->proofs, request->seconds, error);
    if (!judged || !refuse_doubtful_fault(result, error)) {
        return false;
    }
    if (!result->spec->formula_text && !judgement_is_wrong(judged)) {
        return fail_with(error, ERROR_INPUT, "%s", result->spec->no_formula);
    }
    const bool is_quick = !judged->is_slow || result->spec->step != 0;
    result->costs = costs_measure(result->spec, is_quick && judged->fault.found.kind != FAULT_HANG);
    result->mended =
        remedy_find(request, result->found, result->spec, judged, result->costs, error);
    return result->mended != NULL;
}

static bool judge_site(size_t index, void *context, GError **error) {
    check_result *result = ((GPtrArray *)context)->pdata[index];
    code given;
    bool tries_sites = false;
    if (open_code(result, false, &given, &result->failure)) {
        run_stages(result, &given, &tries_sites, &result->failure);
    }
    (void)error;
    return true;
}

static bool site_reads(const source_conversion *site, const char *range_text) {
    named_range range = {0};
    bool is_read = false;
    for (unsigned index = 0; index < site->input_count; index++) {
        is_read |= units_parse_range(range_text, &range, NULL) &&
                   g_str_equal(site->inputs[index]->name, range.name);
    }
    return is_read;
}

/* A site gets the ranges of its own inputs, and any that no site reads, which it will refuse. */
static void add_site(GPtrArray *results, const check_request *request, const GArray *sites,
                     unsigned index) {
    const located_site *all = (const located_site *)sites->data;
    g_autoptr(GPtrArray) ranges = words_new();
    for (const char *const *range = request->ranges; range && *range; range++) {
        bool is_read_somewhere = false;
        for (unsigned other = 0; other < sites->len; other++) {
            is_read_somewhere |= site_reads(all[other].site, *range);
        }
        words_add(ranges,
                  site_reads(all[index].site, *range) || !is_read_somewhere ? *range : NULL);
    }
    check_request narrowed = *request;
    narrowed.name = NULL;
    narrowed.site = all[index].position;
    narrowed.ranges = words_argv(ranges);
    add_result(results, &narrowed);
}

/* Returns NULL where there are none to judge, and leaves the reason in whole->failure. */
static GPtrArray *judge_sites(check_result *whole, const code *given) {
    const check_request *request = &whole->request;
    g_auto(reading) taken = {0};
    reading_open_somewhere(given, whole->targets, &taken);
    g_autoptr(GArray) sites = taken.file ? reading_sites(&taken, given, request->site) : NULL;
    if (!sites || sites->len == 0) {
        if (!whole->failure && !sites) {
            whole->failure = g_steal_pointer(&taken.failure);
        } else if (!whole->failure) {
            g_set_error(&whole->failure, SKEWLINE_ERROR, ERROR_INPUT,
                        "%s has no product, quotient or shift that is compiled", whole->title);
        }
        return NULL;
    }
    if (sites->len > 1 && (request->formula || request->fix_path)) {
        g_autoptr(GString) places = g_string_new(NULL);
        for (unsigned index = 0; index < sites->len; index++) {
            const site_position *at = &g_array_index(sites, located_site, index).position;
            g_string_append_printf(places, " %s:%u:%u", request->file, at->line, at->column);
        }
        g_clear_error(&whole->failure);
        g_set_error(&whole->failure, SKEWLINE_ERROR, ERROR_INPUT,
                    "%s is for one conversion, and %s holds %u; name one of%s",
                    request->formula ? "--is" : "--fix", whole->title, sites->len, places->str);
        return NULL;
    }
    GPtrArray *results = g_ptr_array_new_with_free_func((GDestroyNotify)check_result_free);
    for (unsigned index = 0; index < sites->len; index++) {
        add_site(results, request, sites, index);
    }
    process_for_each(results->len, judge_site, results, NULL);
    return results;
}

GPtrArray *check_run(const check_request *request) {
    g_autoptr(GPtrArray) results =
        g_ptr_array_new_with_free_func((GDestroyNotify)check_result_free);
    check_result *whole = add_result(results, request);
    code given;
    bool tries_sites = request->name == NULL;
    if (!open_code(whole, false, &given, &whole->failure) ||
        (request->name && run_stages(whole, &given, &tries_sites, &whole->failure))) {
        return g_steal_pointer(&results);
    }
    GPtrArray *sites =
        tries_sites && whole->targets && !given.is_elf ? judge_sites(whole, &given) : NULL;
    return sites ? sites : g_steal_pointer(&results);
}
