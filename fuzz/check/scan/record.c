#include "record.h"

#include "fuzz/check/report/annotations.h"
#include "results/model/document.h"

#include <math.h>

json_t *record_text(const char *bytes) {
    g_autofree char *valid = bytes ? g_utf8_make_valid(bytes, -1) : NULL;
    return json_string(valid);
}

char *record_run_text(const source_conversion *site, const site_fault *fault) {
    return fault->got.is_undefined
               ? g_strdup(LIFTED_TRAPPED)
               : lifted_answer_text(site->result, fault->got.whole, fault->got.real);
}

static char *got_text(const source_conversion *site, const site_fault *fault) {
    if (fault->got.overflows_cast) {
        return g_strdup("an undefined value");
    }
    return fault->got.divides_by_zero ? g_strdup("a division by zero")
                                      : record_run_text(site, fault);
}

static double seconds_at(const site_fault *fault) {
    const bool is_timed = fault->axis >= 0 && fault->unit_seconds > 0;
    return is_timed ? (double)wide_magnitude(fault->inputs[fault->axis]) * fault->unit_seconds
                    : NAN;
}

static void append_cause(const site_fault *fault, GString *text) {
    const term *wrapped = fault->got.wrapped;
    if (fault->kind == FAULT_OVERFLOW) {
        const bool is_sum = wrapped->kind == TERM_ADD || wrapped->kind == TERM_SUBTRACT;
        g_string_append_printf(text, "A %s overflows %u bits", is_sum ? "sum" : "product",
                               wrapped->type.bits);
    } else if (fault->kind == FAULT_NARROWING && fault->got.overflows_cast) {
        g_string_append_printf(text, "A float does not fit %u bits", wrapped->type.bits);
    } else if (fault->kind == FAULT_NARROWING) {
        g_string_append_printf(text, "A value is cut to %u bits", wrapped->type.bits);
    } else if (fault->kind == FAULT_SIGN) {
        g_string_append(text, fault->got.wrapped_below_zero ? "A negative value becomes unsigned"
                                                            : "A large value becomes negative");
    } else if (fault->kind == FAULT_FLOAT) {
        g_string_append(text, "A float loses whole counts");
    } else if (fault->kind == FAULT_ROUNDING) {
        g_string_append(text, "It rounds more than once");
    } else if (fault->got.divides_by_zero) {
        g_string_append(text, "A divisor is cut to zero");
    } else {
        const bool is_large = fault->error_ppm >= 1e4;
        const double error = is_large ? fault->error_ppm / 1e4 : fault->error_ppm;
        g_string_append_printf(text, error < 100 ? "%s %.3g %s" : "%s %.0f %s",
                               "A ratio is cut to a whole number, an error of", error,
                               is_large ? "%" : "ppm");
    }
}

static void append_time(const site_verdict *verdict, GString *text) {
    const site_fault *fault = &verdict->fault;
    if (seconds_at(fault) > 0 && fault->kind != FAULT_ROUNDING &&
        fault->kind != FAULT_TRUNCATED_RATIO) {
        g_autofree char *time = units_duration_text(seconds_at(fault));
        const bool is_uptime = verdict->inputs[fault->axis].role.kind == ROLE_COUNTER;
        g_string_append_printf(text, is_uptime ? " after %s of uptime" : " for a duration of %s",
                               time);
    }
}

static void add_fault(const source_conversion *site, const site_verdict *verdict, json_t *entry) {
    const site_fault *fault = &verdict->fault;
    g_autofree char *got = got_text(site, fault);
    g_autofree char *expected =
        lifted_answer_text(site->result, fault->expected, fault->expected_real);
    g_autoptr(GString) summary = g_string_new(NULL);
    append_cause(fault, summary);
    append_time(verdict, summary);
    g_string_append(summary, site->input_count ? ": at " : ": ");
    json_t *arguments = json_object();
    for (unsigned index = 0; index < site->input_count; index++) {
        char value[WIDE_TEXT_BYTES];
        json_object_set_new(arguments, site->inputs[index]->name,
                            json_string(wide_text(fault->inputs[index], value)));
        g_string_append_printf(summary, "%s = %s%s", site->inputs[index]->name, value,
                               index + 1 < site->input_count ? ", " : " ");
    }
    g_string_append_printf(summary, "it %sgives %s, not %s", site->input_count ? "" : "always ",
                           got, expected);
    json_object_update_new(entry, json_pack("{ss ss so so ss ss sb sb}", "level",
                                            scan_level_names[fault->level], "kind",
                                            fault_kind_names[fault->kind], "summary",
                                            record_text(summary->str), "arguments", arguments,
                                            "expected", expected, "got", got, "is_first",
                                            fault->is_first || fault->axis < 0, "confirmed", true));
    if (isfinite(seconds_at(fault))) {
        json_object_set_new(entry, "after_seconds", document_figure(seconds_at(fault)));
    }
    if (fault->kind == FAULT_TRUNCATED_RATIO) {
        json_object_set_new(entry, "error_ppm", document_figure(fault->error_ppm));
    }
}

json_t *record_site(const source_conversion *site, const site_verdict *verdict,
                    const plausible_settings *settings) {
    const bool is_wrong = verdict->fault.level != LEVEL_NONE;
    const char *judged = is_wrong ? "wrong" : "right";
    g_autofree char *file = annotation_path(site->file);
    json_t *entry =
        json_pack("{ss si si so* so* so* so* ss}", "file", file, "line", site->line, "column",
                  site->column, "function", record_text(site->function), "expression",
                  record_text(site->expression), "macro", record_text(site->macro), "formula",
                  record_text(site->no_formula ? NULL : site->formula_text), "verdict",
                  verdict->unjudged ? "unjudged" : judged);
    if (verdict->unjudged) {
        json_object_set_new(entry, "reason", record_text(verdict->unjudged));
        return entry;
    }
    if (is_wrong) {
        add_fault(site, verdict, entry);
    } else {
        json_object_set_new(entry, "proven", json_boolean(verdict->is_proven));
    }
    json_t *ranges = document_member(entry, "ranges", json_object);
    for (unsigned index = 0; index < site->input_count; index++) {
        g_autofree char *range = plausible_text(&verdict->inputs[index], settings);
        json_object_set_new(ranges, site->inputs[index]->name, json_string(range));
    }
    return entry;
}
