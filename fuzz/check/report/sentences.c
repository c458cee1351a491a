#include "report.h"

#include "fuzz/check/units.h"
#include "results/support/words.h"

#include <math.h>
#include <string.h>

#define SHOWN_CALLS 4
#define SHOWN_FORMULA_BYTES 72

static char *wide_string(wide value) {
    char text[WIDE_TEXT_BYTES];
    return g_strdup(wide_text(value, text));
}

/* With the fewest digits that read back as the same number. */
static char *real_string(double value) {
    char *text = g_strdup_printf("%.15g", value);
    if (g_ascii_strtod(text, NULL) != value) {
        g_free(text);
        text = g_strdup_printf("%.17g", value);
    }
    return text;
}

char *check_input_text(const signature *signature, const guest_request *request, unsigned input) {
    return wide_string(type_value(signature->inputs[input].type, request->operands[input]));
}

char *check_expected_text(const check_result *result, const sighting *seen) {
    const signature *signature = sighting_signature(result->spec, seen);
    if (!result->spec->formula_text) {
        return NULL;
    }
    return signature->result.is_float
               ? real_string(signature_expected_real(signature, &seen->found.request))
               : wide_string(signature_expected(signature, &seen->found.request));
}

char *check_got_text(const check_result *result, const sighting *seen) {
    const value_type type = sighting_signature(result->spec, seen)->result;
    const uint64_t bits = seen->found.reply.value;
    if (seen->found.kind != FAULT_WRONG_ANSWER) {
        return NULL;
    }
    return type.is_float ? real_string(type_real(type, bits)) : wide_string(type_value(type, bits));
}

/* "ticks = 429497, after 1 h 11 min at 100 Hz", with the other inputs in brackets. */
static void append_inputs(GString *text, const signature *signature, const guest_request *request,
                          const specification *spec) {
    static const char *const lead_ins[] = {"", " (with ", ", "};
    for (unsigned input = 0; input < signature->input_count; input++) {
        g_autofree char *value = check_input_text(signature, request, input);
        g_string_append_printf(text, "%s%s = %s", lead_ins[MIN(input, 2)],
                               signature->inputs[input].name, value);
    }
    g_string_append(text, signature->input_count > 1 ? ")" : "");
    const wide first = type_value(signature->inputs[0].type, request->operands[0]);
    if (spec->rate_hz > 0 && (double)first >= (spec->rate_is_assumed ? spec->rate_hz : 1)) {
        g_autofree char *uptime = units_duration_text((double)first / spec->rate_hz);
        g_string_append_printf(text, ", after %s at %.10g Hz", uptime, spec->rate_hz);
    }
}

static void append_earlier_calls(GString *text, const specification *spec, const sighting *seen) {
    const signature *signature = sighting_signature(spec, seen);
    const unsigned earlier = signature->is_rising ? seen->calls->len - 1 : 0;
    if (earlier != 0) {
        g_string_append(text, earlier > 1 ? ", following calls with " : ", following a call with ");
    }
    for (unsigned call = 0; call < MIN(earlier, SHOWN_CALLS); call++) {
        g_autofree char *value =
            check_input_text(signature, &g_array_index(seen->calls, guest_request, call), 0);
        g_string_append_printf(text, "%s%s", call ? ", " : "", value);
    }
    if (earlier > SHOWN_CALLS) {
        g_string_append_printf(text, " and %u more", earlier - SHOWN_CALLS);
    }
    if (earlier != 0 && spec->step != 0) {
        g_string_append_printf(text, " and one every %" G_GUINT64_FORMAT " between", spec->step);
    }
}

static void append_finding(GString *text, const check_result *result, const sighting *seen) {
    const fault *found = &seen->found;
    g_string_append(text, result->spec->shown->signature.input_count ? "from " : "always");
    append_inputs(text, sighting_signature(result->spec, seen), &found->request, result->spec);
    append_earlier_calls(text, result->spec, seen);
    g_autofree char *expected = check_expected_text(result, seen),
                    *got = check_got_text(result, seen);
    const char *words = strstr(found->detail, "runtime error: ");
    if (got) {
        g_string_append_printf(text, ": it returns %s, not %s", got, expected);
    } else if (found->kind == FAULT_UNDEFINED_BEHAVIOUR) {
        g_string_append_printf(text, ": its behaviour is undefined (%s)",
                               words ? words + strlen("runtime error: ") : found->detail);
    } else {
        g_string_append_printf(text, ": it %s%s%s", found->kind == FAULT_HANG ? "hangs" : "crashes",
                               expected ? " where it should return " : "",
                               expected ? expected : "");
    }
}

static void append_wrong(GString *text, const check_result *result) {
    const specification *spec = result->spec;
    const sighting *seen = &result->judged->fault;
    bool fails_everywhere = true;
    for (unsigned index = 0; index < spec->count; index++) {
        const target_spec *on = &spec->targets[index];
        fails_everywhere &= !target_spec_counts(on) || result->judged->targets[index].fails_too ||
                            !signature_accepts(&on->signature, &seen->found.request);
    }
    g_string_append(text, "Wrong ");
    if (!fails_everywhere && seen->on && seen->found.kind != FAULT_HANG &&
        seen->found.kind != FAULT_UNDEFINED_BEHAVIOUR) {
        g_string_append_printf(text, "on %s ", seen->on->build->chip->name);
    }
    append_finding(text, result, seen);
}

/* "every input", and what limits that. */
static void append_domain(GString *text, const check_result *result) {
    const signature *promise = &result->spec->shown->signature;
    bool is_narrowed = false, has_float = false;
    for (unsigned index = 0; index < promise->input_count; index++) {
        const signature_input *input = &promise->inputs[index];
        is_narrowed |=
            input->least != type_least(input->type) || input->most != type_most(input->type);
        has_float |= input->type.is_float;
    }
    guest_request unfit;
    const bool has_undefined = limits_has_undefined(promise);
    g_string_append(text, has_float ? "every whole-number input" : "every input");
    g_string_append(text, is_narrowed || has_float ? " in range" : "");
    const reading *source = result->spec->shown->source;
    if (source && source->conversion->guard &&
        (result->found->is_lifted || result->spec->origin == ORIGIN_SOURCE)) {
        g_string_append(text, " that its conditions let through");
    }
    if (limits_first_unfit(promise, &unfit) || limits_any_unfit(promise, &unfit)) {
        g_string_append(text, " whose answer fits");
    } else if (has_undefined) {
        g_string_append(text, " that has an answer");
    }
}

static void append_right(GString *text, const check_result *result) {
    const specification *spec = result->spec;
    const judgement *judged = result->judged;
    uint64_t tried = judged->fuzzed[0] + judged->fuzzed[1];
    unsigned counted = 0, run = 0;
    for (unsigned index = 0; index < spec->count; index++) {
        tried += judged->targets[index].tried;
        counted += target_spec_counts(&spec->targets[index]);
        run += judged->targets[index].tried != 0;
    }
    const char *formula_text =
        strlen(spec->formula_text) > SHOWN_FORMULA_BYTES ? "its formula" : spec->formula_text;
    if (judged->proof == PROOF_NONE) {
        g_string_append_printf(text,
                               "Right so far, but not proven, as %s: it computes %s for all "
                               "%" G_GUINT64_FORMAT " inputs tried, on %u target%s",
                               judged->no_proof, formula_text, tried, run, run == 1 ? "" : "s");
        return;
    }
    g_string_append_printf(text, "Right: it computes %s, proven for ", formula_text);
    append_domain(text, result);
    if (counted == 1) {
        g_string_append_printf(text, " on %s", spec->shown->build->chip->name);
    } else {
        g_string_append_printf(text, " on %u targets", counted);
    }
    if (judged->proof == PROOF_SWEEP) {
        const bool knows_all_it_reads = spec->shown->source && spec->shown->source->lifted;
        g_string_append(text, ", by running each");
        g_string_append(text,
                        knows_all_it_reads ? "" : " with any other memory as the file sets it");
    }
}

char *check_held_text(const check_result *result) {
    const GArray *held = result->found->held;
    GString *text = held->len ? g_string_new(NULL) : NULL;
    for (unsigned index = 0; index < held->len; index++) {
        const held_value *each = &g_array_index(held, held_value, index);
        g_string_append_printf(text, "%s%s = %s", index ? ", " : "", each->name, each->text);
    }
    return text ? g_string_free(text, FALSE) : NULL;
}

char *check_summary(const check_result *result) {
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *held = check_held_text(result);
    if (judgement_is_wrong(result->judged)) {
        append_wrong(text, result);
    } else {
        append_right(text, result);
    }
    g_string_append_c(text, '.');
    if (held) {
        g_string_append_printf(text, " Held fixed: %s.", held);
    }
    if (judgement_is_wrong(result->judged) && result->judged->proven_for) {
        g_string_append_printf(text, " It is proven for %s.", result->judged->proven_for);
    }
    const reading *source = result->spec->shown->source;
    for (unsigned index = 0; source && index < source->conversion->input_count; index++) {
        const source_input *input = source->conversion->inputs[index];
        if (input->is_read_again) {
            g_string_append_printf(text, " Each read of the volatile %s was given the same value.",
                                   input->name);
        }
    }
    if (judgement_is_wrong(result->judged) && result->found->is_lifted &&
        source->conversion->has_unknown_bound) {
        g_string_append(text, " An earlier comparison, which could not be followed, may rule that "
                              "input out.");
    }
    if (result->judged->disproven_on) {
        g_string_append_printf(text,
                               " The solver had proven the source, so the code compiled for %s "
                               "disagrees with it.",
                               result->judged->disproven_on->build->chip->name);
    }
    return g_utf8_make_valid(text->str, -1);
}

char *check_worse(const check_result *result) {
    if (!sighting_is_fault(&result->judged->worse)) {
        return NULL;
    }
    g_autoptr(GString) text = g_string_new("more than one off ");
    append_finding(text, result, &result->judged->worse);
    return g_utf8_make_valid(text->str, -1);
}

char *check_limit(const check_result *result) {
    const target_spec *on = result->spec->shown;
    guest_request unfit;
    const bool is_first = limits_first_unfit(&on->signature, &unfit);
    if (!is_first && !limits_any_unfit(&on->signature, &unfit)) {
        return NULL;
    }
    GString *text = g_string_new(NULL);
    g_string_printf(text, "the right answer outgrows %s%s", on->build->function.result.spelling,
                    is_first ? " from " : ", as at ");
    append_inputs(text, &on->signature, &unfit, result->spec);
    return g_string_free(text, FALSE);
}

GPtrArray *check_inputs_left_out(const check_result *result) {
    const specification *spec = result->spec;
    const signature *promise = &spec->shown->signature;
    const signature_input *first = &promise->inputs[0];
    g_autofree char *limit = check_limit(result);
    GPtrArray *lines = words_new();
    if (limit) {
        words_format(
            lines,
            "%s; --wraps includes those inputs, and a --range for each input makes them faults",
            limit);
    }
    if (limits_has_undefined(promise)) {
        const bool has_guard = spec->shown->source && spec->shown->source->conversion->guard;
        words_format(lines, "inputs for which the formula divides by zero or shifts too far%s",
                     has_guard ? ", or which the code's conditions exclude" : "");
    }
    if (first->most == type_most(first->type) &&
        spec->lasts_seconds * spec->rate_hz > (double)first->most + 1) {
        g_autofree char *uptime = units_duration_text((double)first->most / spec->rate_hz);
        words_format(lines, "the rest of --lasts, as %s itself ends after %s", first->name, uptime);
    }
    if (result->found->user.is_elf && !judgement_is_wrong(result->judged)) {
        words_add(lines, "other values of the file's other variables, which did not change the "
                         "answers when they were probed");
    }
    if (spec->step != 0 && first->most < type_most(first->type)) {
        char digits[WIDE_TEXT_BYTES];
        words_format(lines, "%s above %s", first->name, wide_text(first->most, digits));
    }
    return lines;
}

GPtrArray *check_targets_left_out(const specification *spec) {
    const target_spec *end = spec->targets + spec->count;
    g_autoptr(GHashTable) reasons = g_hash_table_new(NULL, NULL);
    GPtrArray *lines = words_new();
    for (const target_spec *first = spec->targets; first < end; first++) {
        if (!first->left_out || first->build->is_helper ||
            !g_hash_table_add(reasons, (void *)first->left_out)) {
            continue;
        }
        g_autoptr(GString) names = g_string_new(NULL);
        for (const target_spec *on = first; on < end; on++) {
            if (on->left_out == first->left_out && !on->build->is_helper) {
                g_string_append_printf(names, "%s%s", names->len ? ", " : "",
                                       on->build->chip->name);
            }
        }
        words_format(lines, "%s: %s", names->str, first->left_out);
    }
    return lines;
}

char *check_file_text(const check_result *result) {
    const conversion *found = result->found;
    g_autofree char *defined = g_canonicalize_filename(found->file, NULL);
    g_autofree char *here = g_get_current_dir();
    const char *path = g_str_equal(defined, found->user.path) ? found->user.given_path : defined;
    const bool is_below = g_str_has_prefix(path, here) && path[strlen(here)] == '/';
    return g_utf8_make_valid(is_below ? path + strlen(here) + 1 : path, -1);
}
