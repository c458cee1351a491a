/* A check in the results format (docs/check.md). */
#include "report.h"

#include "results/model/document.h"
#include "results/model/measurement_json.h"

static json_t *take_text(char *text) {
    json_t *value = json_pack("s?", text);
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

static json_t *finding_to_json(const judgement *judged) {
    if (!judgement_is_wrong(judged)) {
        return json_null();
    }
    const signature *signature = judgement_signature(judged);
    json_t *others = json_array(), *earlier = json_array();
    for (unsigned index = 0; index < judged->places->len; index++) {
        const place *place = judged->places->pdata[index];
        if (place->fails_too && place != judged->failing) {
            json_array_append_new(others, json_string(place->chip->name));
        }
    }
    for (unsigned call = 0; signature->is_rising && call + 1 < judged->calls->len; call++) {
        json_array_append_new(
            earlier,
            arguments_to_json(signature, &g_array_index(judged->calls, guest_request, call)));
    }
    return json_pack("{ss ss so so so so so sb}", "target",
                     judged->failing ? judged->failing->chip->name : target_host.name, "kind",
                     fault_kind_name(judged->found.kind), "arguments",
                     arguments_to_json(signature, &judged->found.request), "expected",
                     take_text(check_expected_text(judged)), "got",
                     take_text(check_got_text(judged)), "earlier_calls", earlier, "also_on", others,
                     "is_first", judged->first_on != NULL);
}

static json_t *assumed_to_json(const check_result *result) {
    const char *names[] = {result->formula_is_assumed ? "formula" : NULL,
                           result->rounding_is_assumed ? "rounding" : NULL,
                           result->rate_is_assumed && result->rate_hz > 0 ? "rate_hz" : NULL};
    return json_pack("[s* s* s*]", names[0], names[1], names[2]);
}

static void add_place(const check_result *result, unsigned index, json_t *entry, json_t *document) {
    const place *where = result->original.places->pdata[index];
    if (where->left_out) {
        json_array_append_new(
            json_object_get(entry, "left_out"),
            json_pack("{ss ss}", "target", where->chip->name, "reason", where->left_out));
        return;
    }
    json_array_append_new(json_object_get(entry, "tried"),
                          json_pack("{ss so sb}", "target", where->chip->name, "inputs",
                                    document_unsigned(where->tried), "proven", where->is_proven));
    if (where->is_helper) {
        return;
    }
    const toolchain *tools = where->tools;
    const bool is_ours = !result->original.user->is_elf;
    const place *replacement =
        result->replacement_text ? result->replacement.places->pdata[index] : NULL;
    json_array_append_new(
        json_object_get(entry, "cost"),
        json_pack("{ss ss* ss* so so so}", "target", where->chip->name, "compiler",
                  is_ours ? tools->compiler : NULL, "opt", is_ours ? tools->optimisation : NULL,
                  "cycles", statistics_to_json(where->cycles), "instructions",
                  statistics_to_json(where->instructions), "replacement_cycles",
                  replacement ? statistics_to_json(replacement->cycles) : json_null()));
    g_autofree char *emulator = guest_describe_emulator(where->chip, NULL);
    results_add_toolchain(document, where->chip->name,
                          &(toolchain_record){tools->version, tools->flags, emulator,
                                              where->chip->model_version,
                                              where->chip->model_error});
}

json_t *check_record(const check_result *result, json_t *document) {
    const judgement *judged = &result->original;
    int line = 0;
    char *file = check_location(result, &line);
    json_t *entry = json_pack(
        "{ss so so ss so ss ss so so sb so s[] s[] s[] so so ss? ss?}", "name", judged->user->name,
        "file", take_text(file), "line", line > 0 ? json_integer(line) : json_null(), "verdict",
        judgement_is_wrong(judged) ? "wrong" : "right", "summary", take_text(check_summary(result)),
        "formula", result->formula, "rounding",
        rounding_rule_names[judged->fastest->signature.rounding], "rate_hz",
        result->rate_hz > 0 ? document_figure(result->rate_hz) : json_null(), "assumed",
        assumed_to_json(result), "proven",
        !judgement_is_wrong(judged) && judged->fastest->is_proven, "finding",
        finding_to_json(judged), "cost", "tried", "left_out", "worse",
        take_text(check_worse(result)), "outgrows", take_text(check_limit(result)), "replacement",
        result->replacement_text, "no_replacement", result->no_replacement);
    for (unsigned index = 0; index < judged->places->len; index++) {
        add_place(result, index, entry, document);
    }
    static const char *const engines[] = {"libfuzzer", "afl"};
    for (size_t engine = 0; engine < G_N_ELEMENTS(engines); engine++) {
        if (judged->fuzzed[engine] != 0) {
            json_array_append_new(json_object_get(entry, "tried"),
                                  json_pack("{ss so sb}", "target", engines[engine], "inputs",
                                            document_unsigned(judged->fuzzed[engine]), "proven",
                                            false));
        } else if (judged->engines_left_out) {
            json_array_append_new(json_object_get(entry, "left_out"),
                                  json_pack("{ss ss}", "target", engines[engine], "reason",
                                            judged->engines_left_out));
        }
    }
    json_array_append_new(document_member(document, "checks", json_array), entry);
    return entry;
}

void check_annotate(const json_t *entry, GArray *annotations) {
    const bool is_wrong = g_str_equal(document_text(entry, "verdict", ""), "wrong");
    g_autoptr(GString) message = g_string_new(document_text(entry, "summary", ""));
    if (is_wrong) {
        g_string_append_printf(message, " It should compute %s, with the rounding %s.",
                               document_text(entry, "formula", ""),
                               document_text(entry, "rounding", ""));
    }
    annotations_add(annotations,
                    (annotation){is_wrong ? ANNOTATION_ERROR : ANNOTATION_PASSED,
                                 document_text(entry, "file", ""),
                                 (unsigned)json_integer_value(json_object_get(entry, "line")),
                                 .rule = "wrong-conversion",
                                 .title = document_text(entry, "name", ""),
                                 .message = message->str});
}
