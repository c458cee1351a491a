/* A check in the results format (docs/check.md). */
#include "report.h"

#include "results/model/document.h"
#include "results/model/measurement_json.h"
#include "results/support/words.h"

static const char *const proof_names[] = {[PROOF_SWEEP] = "sweep", [PROOF_SOLVER] = "solver"};

/* Users' files and names need not be UTF-8. */
static json_t *text_to_json(const char *text) {
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;
    return json_pack("s?", valid);
}

static json_t *take_text(char *text) {
    json_t *value = text_to_json(text);
    g_free(text);
    return value;
}

static json_t *arguments_to_json(const signature *signature, const guest_request *request) {
    json_t *arguments = json_object();
    for (unsigned input = 0; input < signature->input_count; input++) {
        json_object_set_new(arguments, signature->inputs[input].name,
                            take_text(check_input_text(signature, request, input)));
    }
    return arguments;
}

static json_t *finding_to_json(const check_result *result) {
    const specification *spec = result->spec;
    const sighting *seen = &result->judged->fault;
    if (!sighting_is_fault(seen)) {
        return json_null();
    }
    const signature *signature = sighting_signature(spec, seen);
    json_t *others = json_array(), *earlier = json_array();
    for (unsigned index = 0; index < spec->count; index++) {
        const target_spec *on = &spec->targets[index];
        if (result->judged->targets[index].fails_too && on != seen->on) {
            json_array_append_new(others, json_string(on->build->chip->name));
        }
    }
    for (unsigned call = 0; signature->is_rising && call + 1 < seen->calls->len; call++) {
        json_array_append_new(
            earlier,
            arguments_to_json(signature, &g_array_index(seen->calls, guest_request, call)));
    }
    return json_pack("{ss ss so so so so so sb}", "target",
                     seen->on ? seen->on->build->chip->name : target_host.name, "kind",
                     fault_kind_name(seen->found.kind), "arguments",
                     arguments_to_json(signature, &seen->found.request), "expected",
                     take_text(check_expected_text(result, seen)), "got",
                     take_text(check_got_text(result, seen)), "earlier_calls", earlier, "also_on",
                     others, "is_first", seen->first_on && !seen->is_at_some_values);
}

static json_t *promise_to_json(const check_result *result) {
    static const char *const origins[] = {
        [ORIGIN_GIVEN] = "given", [ORIGIN_SOURCE] = "source", [ORIGIN_ANSWERS] = "answers"};
    const specification *spec = result->spec;
    const signature *promise = &spec->shown->signature;
    json_t *ranges = json_object(), *held = json_object();
    for (unsigned index = 0; index < promise->input_count; index++) {
        const signature_input *input = &promise->inputs[index];
        char least[WIDE_TEXT_BYTES], most[WIDE_TEXT_BYTES];
        json_object_set_new(
            ranges, input->name,
            json_sprintf("%s..%s", wide_text(input->least, least), wide_text(input->most, most)));
    }
    for (unsigned index = 0; index < result->found->held->len; index++) {
        const held_value *each = &g_array_index(result->found->held, held_value, index);
        json_object_set_new(held, each->name, json_string(each->text));
    }
    json_t *assumed = json_pack("[s* s* s*]", spec->origin != ORIGIN_GIVEN ? "formula" : NULL,
                                spec->rounding_is_assumed ? "rounding" : NULL,
                                spec->rate_is_assumed && spec->rate_hz > 0 ? "rate_hz" : NULL);
    return json_pack(
        "{so ss ss so so so so so}", "formula", text_to_json(spec->formula_text), "formula_origin",
        origins[spec->origin], "rounding", rounding_rule_names[promise->rounding], "rate_hz",
        spec->rate_hz > 0 ? document_figure(spec->rate_hz) : json_null(), "assumed", assumed,
        "ranges", ranges, "held_fixed", held, "outgrows", take_text(check_limit(result)));
}

static json_t *remedy_to_json(const remedy *mended, const check_files *files) {
    return json_pack("{so so so so so so so}", "replacement", text_to_json(mended->file_text),
                     "no_replacement", text_to_json(mended->no_file), "fix_form",
                     text_to_json(mended->edit ? mended->edit->form : NULL), "fix_expression",
                     text_to_json(mended->edit ? mended->edit->expression : NULL), "fixed_in",
                     text_to_json(files->fixed_in), "patched_in", text_to_json(files->patched_in),
                     "no_patch", text_to_json(files->no_patch));
}

static void add_left_out(json_t *entry, const char *name, const char *reason) {
    json_array_append_new(json_object_get(entry, "left_out"),
                          json_pack("{ss so}", "target", name, "reason", text_to_json(reason)));
}

static void add_tried(json_t *entry, const char *name, uint64_t inputs, proof_kind proof) {
    json_array_append_new(json_object_get(entry, "tried"),
                          json_pack("{ss so sb ss?}", "target", name, "inputs",
                                    document_unsigned(inputs), "proven", proof != PROOF_NONE,
                                    "proof", proof_names[proof]));
}

static void add_target(const check_result *result, unsigned index, json_t *entry,
                       json_t *document) {
    const target_spec *on = &result->spec->targets[index];
    const target_outcome *outcome = &result->judged->targets[index];
    const target *chip = on->build->chip;
    if (on->left_out) {
        add_left_out(entry, chip->name, on->left_out);
    } else if (!on->build->is_helper || outcome->tried != 0) {
        add_tried(entry, chip->name, outcome->tried, outcome->proof);
    }
    if (!target_spec_counts(on)) {
        return;
    }
    const toolchain *tools = on->build->tools;
    const bool is_ours = !result->found->user.is_elf;
    const target_cost *replacement = result->mended->costs;
    json_array_append_new(
        json_object_get(entry, "cost"),
        json_pack("{ss ss* ss* so so so}", "target", chip->name, "compiler",
                  is_ours ? tools->compiler : NULL, "opt", is_ours ? tools->optimisation : NULL,
                  "cycles", statistics_to_json(result->costs[index].cycles), "instructions",
                  statistics_to_json(result->costs[index].instructions), "replacement_cycles",
                  replacement ? statistics_to_json(replacement[index].cycles) : json_null()));
    results_add_toolchain(document, chip->name,
                          &(toolchain_record){tools->version, tools->flags,
                                              result->targets->entries[index].emulator,
                                              chip->model_version, chip->model_error});
}

static json_t *count_or_null(unsigned count) {
    return count > 0 ? json_integer(count) : json_null();
}

void check_record(const check_result *result, const check_files *files, json_t *document) {
    if (result->failure) {
        json_array_append_new(document_member(document, "skipped", json_array),
                              json_pack("{ss ss so so}", "target", "all", "method", result->title,
                                        "file", take_text(annotation_path(result->request.file)),
                                        "reason", text_to_json(result->failure->message)));
        return;
    }
    const conversion *found = result->found;
    const judgement *judged = result->judged;
    const bool is_wrong = judgement_is_wrong(judged);
    const char *no_proof = is_wrong ? "it is wrong" : judged->no_proof;
    json_t *entry = json_pack(
        "{ss so so so ss so sb ss? so so so so s[] s[] s[]}", "name", found->name, "file",
        take_text(check_file_text(result)), "line", count_or_null(found->line), "column",
        count_or_null(found->column), "verdict", is_wrong ? "wrong" : "right", "summary",
        take_text(check_summary(result)), "proven", judged->proof != PROOF_NONE, "proof",
        proof_names[judged->proof], "no_proof", text_to_json(judged->proof ? NULL : no_proof),
        "proven_for", text_to_json(judged->proven_for), "finding", finding_to_json(result), "worse",
        take_text(check_worse(result)), "cost", "tried", "left_out");
    json_object_update_new(entry, promise_to_json(result));
    json_object_update_new(entry, remedy_to_json(result->mended, files));
    for (unsigned index = 0; index < result->spec->count; index++) {
        add_target(result, index, entry, document);
    }
    static const char *const engines[] = {"libfuzzer", "afl"};
    for (size_t engine = 0; engine < G_N_ELEMENTS(engines); engine++) {
        if (judged->fuzzed[engine] != 0) {
            add_tried(entry, engines[engine], judged->fuzzed[engine], PROOF_NONE);
        } else if (judged->engines_left_out) {
            add_left_out(entry, engines[engine], judged->engines_left_out);
        }
    }
    json_array_append_new(document_member(document, "checks", json_array), entry);
}

static char *annotation_message(const check_result *result) {
    const specification *spec = result->spec;
    const signature *promise = &spec->shown->signature;
    g_autofree char *summary = check_summary(result);
    GString *message = g_string_new(summary);
    if (judgement_is_wrong(result->judged) && spec->formula_text) {
        g_string_append_printf(message, " It should compute %s, with the rounding %s.",
                               spec->formula_text, rounding_rule_names[promise->rounding]);
    }
    if (result->mended->edit) {
        g_string_append_printf(message, " Write: %s.", result->mended->edit->expression);
    }
    for (const signature_input *input = promise->inputs;
         input < promise->inputs + promise->input_count; input++) {
        char least[WIDE_TEXT_BYTES], most[WIDE_TEXT_BYTES];
        if (input->least != type_least(input->type) || input->most != type_most(input->type)) {
            g_string_append_printf(message, " Range: %s from %s to %s.", input->name,
                                   wide_text(input->least, least), wide_text(input->most, most));
        }
    }
    g_autoptr(GPtrArray) lines = check_inputs_left_out(result);
    g_autoptr(GPtrArray) targets = check_targets_left_out(spec);
    words_extend(lines, words_argv(targets));
    for (const char *const *line = words_argv(lines); *line; line++) {
        g_string_append_printf(message, " Left out: %s.", *line);
    }
    return g_string_free(message, FALSE);
}

void check_annotate(const check_result *result, GArray *annotations) {
    if (result->failure) {
        g_autofree char *message = g_strconcat("Not checked: ", result->failure->message, NULL);
        annotations_add(annotations,
                        (annotation){ANNOTATION_UNCHECKED, result->request.file,
                                     result->request.site.line, result->request.site.column,
                                     .title = result->title, .message = message});
        return;
    }
    const conversion *found = result->found;
    g_autofree char *message = annotation_message(result);
    annotations_add(
        annotations,
        (annotation){judgement_is_wrong(result->judged) ? ANNOTATION_ERROR : ANNOTATION_PASSED,
                     found->file, found->line, found->column, "wrong-conversion", found->name,
                     .message = message});
}
