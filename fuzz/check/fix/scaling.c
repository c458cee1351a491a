#include "scaling.h"

#include <math.h>
#include <string.h>

bool scaling_add(scaling *to, factor added) {
    if (to->count == SCALING_MAX_FACTORS) {
        return false;
    }
    to->factors[to->count++] = added;
    return true;
}

bool scaling_add_number(scaling *to, wide number, bool divides) {
    const factor added = {.range = {(long double)number, (long double)number},
                          .divides = divides,
                          .is_constant = true};
    return number == 1 || (number > 0 && number <= INT64_MAX && scaling_add(to, added));
}

typedef struct formula_tree {
    const signature *promise;
    unsigned char operands[FORMULA_MAX_STEPS][3];
} formula_tree;

static bool add_step(const formula_tree *tree, unsigned index, bool divides, scaling *to) {
    const formula_step *step = &tree->promise->formula.steps[index];
    switch (step->operation) {
    case FORMULA_NUMBER: {
        const fraction number = fraction_reduced(step->number);
        return scaling_add_number(to, number.numerator, divides) &&
               scaling_add_number(to, number.denominator, !divides);
    }
    case FORMULA_INPUT: {
        const signature_input *input = &tree->promise->inputs[step->input];
        return !input->type.is_float &&
               scaling_add(to, (factor){g_intern_string(input->name), type_bounds(input->type),
                                        .divides = divides});
    }
    case FORMULA_MULTIPLY:
    case FORMULA_DIVIDE:
        return add_step(tree, tree->operands[index][0], divides, to) &&
               add_step(tree, tree->operands[index][1],
                        divides != (step->operation == FORMULA_DIVIDE), to);
    default:
        return false;
    }
}

bool scaling_from_formula(const signature *promise, scaling *result) {
    formula_tree tree = {.promise = promise};
    *result = (scaling){0};
    formula_find_operands(&promise->formula, tree.operands);
    return promise->formula.length > 0 &&
           add_step(&tree, promise->formula.length - 1, false, result);
}

const factor *scaling_ticks(const scaling *whole) {
    const factor *ticks = NULL;
    for (const factor *part = whole->factors; part < whole->factors + whole->count; part++) {
        if (!part->divides && (!ticks || part->range.most - part->range.least >
                                             ticks->range.most - ticks->range.least)) {
            ticks = part;
        }
    }
    return ticks;
}

bounds scaling_range(const scaling *whole, bool divides) {
    bounds range = {1, 1};
    for (const factor *part = whole->factors; part < whole->factors + whole->count; part++) {
        if (part->divides == divides && part != scaling_ticks(whole)) {
            range = bounds_of_product(range, part->range);
        }
    }
    return range;
}

const char *integer_type_name(value_type type, bool has_stdint) {
    static const char *const names[] = {"char", "short", "long", "long long"};
    if (has_stdint) {
        return interned_format("%sint%u_t", type.is_signed ? "" : "u", type.bits);
    }
    return interned_format("%s%s", type.is_signed ? "" : "unsigned ",
                           names[g_bit_nth_msf(MIN(type.bits, 64) / 8, -1)]);
}

const char *as_operand(const char *text) {
    int depth = 0;
    for (const char *at = text; *at; at++) {
        depth += (strchr("([", *at) != NULL) - (strchr(")]", *at) != NULL);
        if (g_str_has_prefix(at, "->") || g_str_has_prefix(at, "::")) {
            at++;
        } else if (depth == 0 && !is_name_byte(*at) && !strchr(".)]", *at)) {
            return interned_format("(%s)", text);
        }
    }
    return g_intern_string(text);
}

/* The three parts as C. d and a are NULL where they are 1. */
typedef struct parts {
    const char *ticks, *d, *a;
    bounds ticks_range, d_range, a_range;
    bool is_ratio_constant;
} parts;

static const char *text_of(const factor *part) {
    return part->text ? as_operand(part->text) : interned_format("%.0Lf", part->range.most);
}

/* With a cast, a product of several is taken in that type, and stands in brackets. */
static const char *side_text(const scaling *whole, bool divides, const char *cast) {
    g_autoptr(GString) text = g_string_new(NULL);
    unsigned count = 0;
    for (const factor *part = whole->factors; part < whole->factors + whole->count; part++) {
        if (part->divides == divides && part != scaling_ticks(whole)) {
            g_string_append_printf(text, "%s%s", count++ ? " * " : "", text_of(part));
        }
    }
    if (count > 1 && cast) {
        return interned_format("(%s%s)", cast, text->str);
    }
    return count ? g_intern_string(text->str) : NULL;
}

/* Numbers are merged and reduced. Names stay, since another build may give them other values. */
static scaling with_numbers_reduced(const scaling *whole) {
    scaling reduced = {0};
    fraction ratio = {1, 1};
    for (const factor *part = whole->factors; part < whole->factors + whole->count; part++) {
        const bool is_number = part->is_constant && part->range.most >= 1 &&
                               (!part->text || g_ascii_isdigit(part->text[0])) &&
                               !(part->text && strpbrk(part->text, " *+-/<>"));
        if (!is_number || part == scaling_ticks(whole)) {
            scaling_add(&reduced, *part);
        } else if (fraction_combine(part->divides ? FORMULA_DIVIDE : FORMULA_MULTIPLY, ratio,
                                    (fraction){(wide)part->range.most, 1},
                                    &ratio) != FORMULA_DEFINED) {
            return *whole;
        }
    }
    ratio = fraction_reduced(ratio);
    const bool fits = scaling_add_number(&reduced, ratio.numerator, false) &&
                      scaling_add_number(&reduced, ratio.denominator, true);
    return fits ? reduced : *whole;
}

static parts parts_of(const scaling *whole, value_type type, const scaling_style *style) {
    const factor *ticks = scaling_ticks(whole);
    parts found = {.ticks = text_of(ticks),
                   .ticks_range = ticks->range,
                   .d_range = scaling_range(whole, false),
                   .a_range = scaling_range(whole, true),
                   .is_ratio_constant = !ticks->is_constant};
    const char *cast = interned_format("(%s)", integer_type_name(type, style->has_stdint));
    found.d = side_text(whole, false, style->form >= SCALING_LIBRARY ? cast : NULL);
    found.a = side_text(whole, true, cast);
    for (const factor *part = whole->factors; part < whole->factors + whole->count; part++) {
        found.is_ratio_constant &= part == ticks || part->is_constant;
    }
    return found;
}

/* value * d / a, rounded. */
static const char *scaled_text(const char *value, const parts *of, rounding_rule rounding) {
    const char *product = of->d ? interned_format("%s * %s", value, of->d) : value;
    if (!of->a) {
        return product;
    }
    switch (rounding) {
    case ROUND_CEIL:
        return interned_format("(%s + %s - 1) / %s", product, of->a, of->a);
    case ROUND_NEAREST:
        return interned_format("(%s + %s / 2) / %s", product, of->a, of->a);
    default:
        return interned_format("%s / %s", product, of->a);
    }
}

static const char *cast_ticks(const parts *of, value_type type, bool has_stdint) {
    const bounds own = type_bounds(type);
    if (of->ticks_range.least == own.least && of->ticks_range.most == own.most) {
        return of->ticks;
    }
    return interned_format("(%s)%s", integer_type_name(type, has_stdint), of->ticks);
}

/* It earns its two divisions where they stay in 32 bits, or where the product outgrows 64. */
static char *write_split(const parts *of, bool product_fits, const scaling_style *style,
                         value_type *type) {
    const value_type narrow = {32, type->is_signed, false};
    const long double rest_most = (of->a_range.most - 1) * of->d_range.most + of->a_range.most;
    const bool is_narrow = (style->needed_bits <= 32 || of->d_range.most <= of->a_range.least) &&
                           range_fits(of->ticks_range, narrow) &&
                           rest_most <= type_bounds(narrow).most;
    const bool rounds_down = style->rounding != ROUND_CEIL && style->rounding != ROUND_NEAREST;
    if (!of->a || (!of->d && rounds_down) || (!is_narrow && product_fits)) {
        return NULL;
    }
    *type = is_narrow ? narrow : *type;
    const char *ticks = cast_ticks(of, *type, style->has_stdint);
    return g_strdup_printf(
        "%s / %s%s%s + %s", ticks, of->a, of->d ? " * " : "", of->d ? of->d : "",
        scaled_text(interned_format("%s %% %s", ticks, of->a), of, style->rounding));
}

static char *write_library(const parts *of, const scaling_style *style, value_type *type) {
    static const char *const roundings[ROUND_RULE_COUNT] = {"SKEW_FLOOR", "SKEW_NEAREST",
                                                            "SKEW_CEIL", "SKEW_FLOOR"};
    if (!of->is_ratio_constant || (!of->a && !of->d) || type->is_signed ||
        of->d_range.most > UINT32_MAX || of->a_range.most > UINT32_MAX) {
        return NULL;
    }
    const bool is_narrow = of->ticks_range.most <= UINT32_MAX &&
                           (style->needed_bits <= 32 || of->d_range.most <= of->a_range.least);
    const char *ratio = interned_format("%s, %s, %s", of->d ? of->d : "1", of->a ? of->a : "1",
                                        roundings[style->rounding]);
    if (style->form == SCALING_LIBRARY) {
        type->bits = is_narrow ? 32 : 64;
        return g_strdup_printf("SKEW_CONVERT%u(%s, %s)", type->bits, of->ticks, ratio);
    }
    if (is_narrow || style->max_ticks == 0) {
        return NULL;
    }
    const char *most = interned_format("%" G_GUINT64_FORMAT "u", style->max_ticks),
               *bounded =
                   interned_format("SKEW_CONVERT64_UPTO(%s, %s, %s)", of->ticks, most, ratio);
    return style->tests_max_ticks ? g_strdup_printf("(%s <= %s ? %s : SKEW_CONVERT64(%s, %s))",
                                                    of->ticks, most, bounded, of->ticks, ratio)
                                  : g_strdup(bounded);
}

char *scaling_write(const scaling *whole, const scaling_style *style, value_type *type) {
    if (!scaling_ticks(whole)) {
        return NULL;
    }
    *type = (value_type){64, false, false};
    for (unsigned index = 0; index < whole->count; index++) {
        type->is_signed |= whole->factors[index].range.least < 0;
    }
    const scaling used = style->form == SCALING_SPLIT ? with_numbers_reduced(whole) : *whole;
    parts of = parts_of(&used, *type, style);
    switch (style->form) {
    case SCALING_PRODUCT: {
        if (style->is_generic) {
            type->is_signed = true;
            of.d = interned_format("(%s)%s", integer_type_name(*type, style->has_stdint),
                                   of.d ? of.d : "1");
            return g_strdup(scaled_text(of.ticks, &of, style->rounding));
        }
        const bool can_grow = of.d || style->rounding == ROUND_CEIL ||
                              style->rounding == ROUND_NEAREST || type->is_signed;
        const char *ticks = can_grow ? cast_ticks(&of, *type, style->has_stdint) : of.ticks;
        return g_strdup(scaled_text(ticks, &of, style->rounding));
    }
    case SCALING_SPLIT:
        return write_split(
            &of, range_fits(bounds_of_product(of.ticks_range, scaling_range(whole, false)), *type),
            style, type);
    default:
        return write_library(&of, style, type);
    }
}
