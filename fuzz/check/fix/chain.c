#include "chain.h"

#include "surroundings.h"

#include <string.h>

typedef struct reader {
    source_file *file;
    chain *result;
    unsigned divisions;
} reader;

static bool is_product_or_quotient(const term *value) {
    return value->kind == TERM_MULTIPLY || value->kind == TERM_DIVIDE ||
           ((value->kind == TERM_SHIFT_LEFT || value->kind == TERM_SHIFT_RIGHT) &&
            facts_of(value->operands[1])->is_constant &&
            !facts_of(value->operands[0])->is_constant);
}

/* Whether a constant drops a remainder somewhere, as 1000 / 300 does. */
static bool is_cut(const term *value) {
    wide top = 0, bottom = 0;
    value = term_core(value);
    if (value->kind == TERM_DIVIDE && term_value(value->operands[0], &top) &&
        term_value(value->operands[1], &bottom) && bottom != 0 && top % bottom != 0) {
        return true;
    }
    return is_product_or_quotient(value) &&
           (value->type.is_float || is_cut(value->operands[0]) || is_cut(value->operands[1]));
}

/* A local that is read elsewhere too may be meant as a whole number, as a prescaler is. */
static bool takes_local(reader *job, const term *store) {
    source_span declaration = {0};
    g_autoptr(GArray) uses =
        store->local_type.file ? local_uses(job->file, store, &declaration) : NULL;
    if (!uses || uses->len != 1 || job->result->local_count == SCALING_MAX_FACTORS) {
        return false;
    }
    job->result->locals[job->result->local_count++] = store;
    return true;
}

static bool add_leaf(reader *job, const term *value, source_span span, bool divides) {
    scaling *whole = &job->result->whole;
    if (value->type.is_float) {
        job->result->loses_digits = true;
        const fraction number = fraction_reduced(value->number);
        return value->kind == TERM_NUMBER && scaling_add_number(whole, number.numerator, divides) &&
               scaling_add_number(whole, number.denominator, !divides);
    }
    return scaling_add(whole, (factor){NULL, exact_range(value), divides,
                                       facts_of(value)->is_constant, value, span});
}

static const term *without_promotions(const term *value) {
    while (value->kind == TERM_CONVERT && !value->local && !value->is_explicit) {
        value = value->operands[0];
    }
    return value;
}

/* `x + a / 2` and `x + a - 1` give x. Whether the rest only rounds is for the proof to show. */
static const term *without_offset(const term *value, const term *divisor, source_span *span) {
    const term *sum = without_promotions(value);
    if ((sum->kind != TERM_ADD && sum->kind != TERM_SUBTRACT) || is_counter_difference(sum)) {
        return value;
    }
    g_autoptr(GPtrArray) inputs = g_ptr_array_new();
    term_add_inputs(divisor, inputs);
    const unsigned divisor_inputs = inputs->len;
    term_add_inputs(sum->operands[1], inputs);
    if (inputs->len > divisor_inputs) {
        return value;
    }
    *span = sum->operand_spans[0];
    return without_offset(sum->operands[0], divisor, span);
}

static bool add_factors(reader *job, const term *value, source_span span, bool divides);

static bool add_operands(reader *job, const term *value, bool divides) {
    const bool is_division = value->kind == TERM_DIVIDE || value->kind == TERM_SHIFT_RIGHT;
    job->divisions += is_division;
    job->result->loses_digits |= value->type.is_float;
    source_span span = value->operand_spans[0];
    const term *top = value->operands[0];
    if (value->kind == TERM_DIVIDE && facts_of(value)->is_constant) { /* A ratio that is rounded. */
        top = without_offset(top, value->operands[1], &span);
    }
    if (!add_factors(job, top, span, divides)) {
        return false;
    }
    if (value->kind == TERM_MULTIPLY || value->kind == TERM_DIVIDE) {
        return add_factors(job, value->operands[1], value->operand_spans[1],
                           divides != is_division);
    }
    wide count = 0;
    const char *text = file_line_of_text(job->file, value->operand_spans[1]);
    return text && g_ascii_isdigit(*text) && !value->operand_spans[1].is_in_macro &&
           term_value(value->operands[1], &count) && count >= 0 && count < 63 &&
           scaling_add_number(&job->result->whole, (wide)1 << count, divides != is_division);
}

static bool add_factors(reader *job, const term *value, source_span span, bool divides) {
    const term *core = term_core(value);
    const bool goes_on = is_product_or_quotient(core) && !core->is_compound &&
                         (!facts_of(core)->is_constant || is_cut(core));
    if (value->kind != TERM_CONVERT) {
        return goes_on ? add_operands(job, value, divides) : add_leaf(job, value, span, divides);
    }
    const term *inner = value->operands[0];
    if (value->local && !(goes_on && takes_local(job, value))) {
        return add_leaf(job, value, span, divides);
    }
    const bool is_kept = value->is_explicit && !goes_on && !value->type.is_float &&
                         !range_fits(exact_range(inner), value->type);
    if (is_kept) {
        return add_leaf(job, value, span, divides);
    }
    job->result->loses_digits |= value->type.is_float;
    const bool has_own_text = value->is_explicit || value->local;
    return add_factors(job, inner, has_own_text ? value->operand_spans[0] : span, divides);
}

static bool takes_remainder(const term *value) {
    value = term_core(value);
    return value->kind == TERM_REMAINDER || value->kind == TERM_AND ||
           (value->operands[0] && takes_remainder(value->operands[0]));
}

static bool is_same(const factor *left, const factor *right) {
    if (left->is_constant || right->is_constant) {
        return left->range.least == right->range.least && left->range.most == right->range.most;
    }
    const term *first = term_core(left->value), *second = term_core(right->value);
    return first == second || (first->kind == TERM_INPUT && first->input == second->input);
}

/* As `t / 1000 * 1000`, or `ticks * (hz / rate) / hz`, where the cut is the point. */
static bool undoes_its_division(const scaling *whole) {
    for (const factor *top = whole->factors; top < whole->factors + whole->count; top++) {
        for (const factor *bottom = whole->factors; bottom < whole->factors + whole->count;
             bottom++) {
            if (!top->divides && bottom->divides && is_same(top, bottom)) {
                return true;
            }
        }
    }
    return false;
}

bool chain_read(source_file *file, const term *top, chain *result) {
    *result = (chain){0};
    reader job = {file, result, 0};
    const bool is_split = top->kind == TERM_ADD && takes_remainder(top->operands[1]);
    if (is_split) { /* Its first part has the whole ratio. */
        top = without_promotions(top->operands[0]);
    } else if (top->kind == TERM_CONVERT && top->operands[0]->type.is_float) {
        top = term_core(top);
        const bool rounds = top->kind >= TERM_FLOOR && top->kind <= TERM_ROUND;
        top = rounds ? term_core(top->operands[0]) : top;
        source_span unused = {0};
        top = without_offset(top, NULL, &unused);
    }
    if (!is_product_or_quotient(top) || top->is_compound) {
        return false;
    }
    term shape = *top;
    const bool ends_in_division = top->kind == TERM_DIVIDE || top->kind == TERM_SHIFT_RIGHT;
    if (ends_in_division) {
        shape.operands[0] =
            without_offset(top->operands[0], top->operands[1], &shape.operand_spans[0]);
        result->has_offset = shape.operands[0] != top->operands[0];
    }
    if (!add_operands(&job, &shape, false)) {
        return false;
    }
    const bool divides_early = !is_split && job.divisions > ends_in_division;
    const bool uses_floats = result->loses_digits;
    result->loses_digits |= divides_early;
    result->has_offset |= is_split;
    result->only_multiplies = job.divisions == 0 && !uses_floats;
    result->cuts_by_design = divides_early && !uses_floats && undoes_its_division(&result->whole);
    return !result->cuts_by_design;
}

static const char *without_brackets(const char *text) {
    while (text[0] == '(' && g_str_has_suffix(text, ")")) {
        g_autofree char *inner = g_strndup(text + 1, strlen(text) - 2);
        text = g_intern_string(g_strstrip(inner));
    }
    return text;
}

/* The 1000 of ((TickType_t)1000). */
static const char *without_cast(const char *text) {
    text = without_brackets(text);
    const bool is_cast = g_regex_match_simple("^\\([\\w ]+\\)\\s*[\\w(]", text, G_REGEX_RAW, 0);
    const char *operand = is_cast ? strchr(text, ')') + 1 : text;
    return without_brackets(operand + strspn(operand, " "));
}

const char *chain_factor_name(source_file *file, const factor *part) {
    const char *text = file_line_of_text(file, part->span),
               *name = span_macro_name(file, part->span, NULL);
    const source_span *macro = text && name ? file_macro(file, name) : NULL;
    const char *definition = macro ? file_line_of_text(file, *macro) : NULL;
    const char *body = definition ? definition + strlen(name) : "";
    return *body == ' ' && g_str_equal(without_cast(body + 1), without_cast(text)) ? name : text;
}
