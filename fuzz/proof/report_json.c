#include "report_json.h"

#include "core/methods/registry.h"
#include "results/support/lookup.h"

#include <string.h>

#define FORMAT 1

static json_t *sweep_to_json(const sweep *sweep) {
    return json_pack("{sI sI ss sI sI sI so}", "d", (json_int_t)sweep->d, "a", (json_int_t)sweep->a,
                     "round", method_rounding_name(sweep->rounding), "from",
                     (json_int_t)sweep->from, "to", (json_int_t)sweep->to, "wrong",
                     (json_int_t)sweep->wrong, "first_wrong_i",
                     sweep->wrong ? json_integer((json_int_t)sweep->first_wrong_i) : json_null());
}

static const char *const verdict_names[] = {"proven", "wrong", "undecided", NULL};

static json_t *source_to_json(const source_proof *proof) {
    return json_pack("{sI sI ss ss ss ss ss ss? ss?}", "d", (json_int_t)proof->d, "a",
                     (json_int_t)proof->a, "round", method_rounding_name(proof->rounding), "call",
                     proof->call, "ticks", proof->ticks, "target", proof->target, "verdict",
                     verdict_names[proof->verdict], "wrong_ticks", proof->wrong_ticks, "reason",
                     proof->reason);
}

json_t *proof_report_to_json(const proof_report *report) {
    json_t *lemmas = json_array(), *sources = json_array(), *sweeps = json_array();
    for (unsigned index = 0; index < report->sources->len; index++) {
        json_array_append_new(sources,
                              source_to_json(&g_array_index(report->sources, source_proof, index)));
    }
    for (unsigned index = 0; index < report->lemmas->len; index++) {
        const lemma_verdict *lemma = &g_array_index(report->lemmas, lemma_verdict, index);
        json_array_append_new(lemmas,
                              json_pack("{ss ss* sb ss sb}", "name", lemma->name, "claim",
                                        lemma->claim, "proven", lemma->proven, "weakening",
                                        lemma->weakening, "weakened_fails", lemma->weakened_fails));
    }
    for (unsigned index = 0; index < report->sweeps->len; index++) {
        json_array_append_new(sweeps, sweep_to_json(&g_array_index(report->sweeps, sweep, index)));
    }
    json_t *reference = report->reference_cases == 0
                            ? json_null()
                            : json_pack("{sI sI}", "cases", (json_int_t)report->reference_cases,
                                        "mismatches", (json_int_t)report->reference_mismatches);
    return json_pack("{si so so so so}", "format", FORMAT, "lemmas", lemmas, "reference", reference,
                     "sources", sources, "sweeps", sweeps);
}

static bool read_ratio(json_t *entry, uint32_t *d, uint32_t *a, skew_rounding *rounding) {
    json_int_t above = 0, below = 0;
    const char *name = "";
    if (json_unpack(entry, "{sI sI ss}", "d", &above, "a", &below, "round", &name) != 0) {
        return false;
    }
    *d = (uint32_t)above;
    *a = (uint32_t)below;
    *rounding = SKEW_FLOOR;
    while (*rounding < SKEW_CEIL && strcmp(name, method_rounding_name(*rounding)) != 0) {
        ++*rounding;
    }
    return *d == above && *a == below && below != 0 &&
           strcmp(name, method_rounding_name(*rounding)) == 0;
}

static bool read_sweep(json_t *entry, sweep *job) {
    json_int_t from = 0, to = 0, wrong = 0;
    if (!read_ratio(entry, &job->d, &job->a, &job->rounding) ||
        json_unpack(entry, "{sI sI sI}", "from", &from, "to", &to, "wrong", &wrong) != 0) {
        return false;
    }
    job->from = (uint64_t)from;
    job->to = (uint64_t)to;
    job->wrong = (uint64_t)wrong;
    job->first_wrong_i = (uint64_t)json_integer_value(json_object_get(entry, "first_wrong_i"));
    return job->from < job->to && job->to <= SWEEP_ALL_VALUES && job->wrong <= job->to - job->from;
}

static const char *interned_member(json_t *entry, const char *key) {
    return g_intern_string(json_string_value(json_object_get(entry, key)));
}

static bool add_source(proof_report *report, json_t *entry) {
    const char *name = interned_member(entry, "verdict");
    const int verdict = name ? lookup_name("verdict", name, verdict_names, NULL) : -1;
    source_proof proof = {.call = interned_member(entry, "call"),
                          .ticks = interned_member(entry, "ticks"),
                          .target = interned_member(entry, "target"),
                          .verdict = (source_verdict)MAX(verdict, 0),
                          .wrong_ticks = interned_member(entry, "wrong_ticks"),
                          .reason = interned_member(entry, "reason")};
    const bool is_sound = read_ratio(entry, &proof.d, &proof.a, &proof.rounding) && verdict >= 0 &&
                          proof.call && proof.ticks && proof.target &&
                          (verdict == SOURCE_PROVEN || proof.reason) &&
                          (verdict != SOURCE_WRONG || proof.wrong_ticks);
    g_array_append_val(report->sources, proof);
    return is_sound;
}

static bool add_lemma(proof_report *report, json_t *entry) {
    const char *name = NULL, *claim = NULL, *weakening = NULL;
    int proven = 0, weakened_fails = 0;
    if (json_unpack(entry, "{ss s?s ss sb sb}", "name", &name, "claim", &claim, "weakening",
                    &weakening, "proven", &proven, "weakened_fails", &weakened_fails) != 0) {
        return false;
    }
    const lemma_verdict lemma = {g_intern_string(name), g_intern_string(claim),
                                 g_intern_string(weakening), proven, weakened_fails};
    g_array_append_val(report->lemmas, lemma);
    return true;
}

static bool add_reference_check(proof_report *report, json_t *entry) {
    json_int_t cases = 0, mismatches = 0;
    if (json_unpack(entry, "{sI sI}", "cases", &cases, "mismatches", &mismatches) != 0 ||
        cases <= 0) {
        return false;
    }
    /* A failed check is never replaced. */
    if (report->reference_mismatches == 0) {
        report->reference_cases = (uint64_t)cases;
        report->reference_mismatches = (uint64_t)mismatches;
    }
    return true;
}

bool proof_report_add_file(proof_report *report, const char *path, GError **error) {
    json_error_t cause;
    json_auto_t *stored = json_load_file(path, 0, &cause);
    if (!stored) {
        return fail_with(error, ERROR_INPUT, "%s: %s", path, cause.text);
    }
    json_t *sweeps = json_object_get(stored, "sweeps");
    json_t *lemmas = json_object_get(stored, "lemmas");
    json_t *sources = json_object_get(stored, "sources");
    json_t *reference = json_object_get(stored, "reference");
    bool is_sound =
        json_integer_value(json_object_get(stored, "format")) == FORMAT && json_is_array(sweeps) &&
        (!lemmas || json_is_array(lemmas)) && (!sources || json_is_array(sources)) &&
        (!reference || json_is_null(reference) || add_reference_check(report, reference));
    for (size_t index = 0; is_sound && index < json_array_size(lemmas); index++) {
        is_sound = add_lemma(report, json_array_get(lemmas, index));
    }
    for (size_t index = 0; is_sound && index < json_array_size(sources); index++) {
        is_sound = add_source(report, json_array_get(sources, index));
    }
    for (size_t index = 0; is_sound && index < json_array_size(sweeps); index++) {
        sweep sweep = {0};
        is_sound = read_sweep(json_array_get(sweeps, index), &sweep);
        g_array_append_val(report->sweeps, sweep);
    }
    if (!is_sound) {
        return fail_with(error, ERROR_INPUT, "%s is not a format %d report of `skewline prove`",
                         path, FORMAT);
    }
    return json_array_size(sweeps) != 0 || json_array_size(lemmas) != 0 ||
           json_array_size(sources) != 0 ||
           fail_with(error, ERROR_INPUT, "%s holds no sweep and no lemma: it judged nothing", path);
}
