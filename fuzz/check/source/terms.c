#include "terms.h"

#include <math.h>

#define MAX_COUNTED_SIZE 1000000

static bool scales(const term *value) {
    switch (value->kind) {
    case TERM_MULTIPLY:
    case TERM_DIVIDE:
        return true;
    case TERM_SHIFT_LEFT:
    case TERM_SHIFT_RIGHT:
        return !facts_of(value->operands[0])->is_constant;
    default:
        return false;
    }
}

static void find_scalings(term_facts *facts) {
    const term *made = &facts->self;
    if (made->kind == TERM_LESS || made->kind == TERM_EQUAL) {
        return;
    }
    for (unsigned index = made->kind == TERM_SELECT; index < 3 && made->operands[index]; index++) {
        const term *first = facts_of(made->operands[index])->first_scaling,
                   *last = facts_of(made->operands[index])->last_scaling;
        /* A constant such as (60 * 1000) is shared by conversions that have nothing else in common.
         */
        if (first && (!facts->first_scaling || (facts_of(facts->first_scaling)->is_constant &&
                                                !facts_of(first)->is_constant))) {
            facts->first_scaling = first;
        }
        if (last && (!facts->last_scaling || facts_of(last)->origin.statement >=
                                                 facts_of(facts->last_scaling)->origin.statement)) {
            facts->last_scaling = last;
        }
    }
    if (scales(made)) {
        facts->last_scaling = made;
        if (!facts->first_scaling ||
            (facts_of(facts->first_scaling)->is_constant && !facts->is_constant)) {
            facts->first_scaling = made;
        }
    }
}

const term *term_make(source_file *file, const term *shape, const term_origin *origin) {
    term_facts *facts = file_new(file, term_facts);
    facts->self = *shape;
    facts->original = &facts->self;
    facts->origin = origin ? *origin : (term_origin){.cursor = clang_getNullCursor()};
    facts->is_constant = shape->kind != TERM_INPUT;
    facts->size = 1;
    for (unsigned index = 0; index < 3 && shape->operands[index]; index++) {
        facts->is_constant &= facts_of(shape->operands[index])->is_constant;
        facts->size = MIN(facts->size + facts_of(shape->operands[index])->size, MAX_COUNTED_SIZE);
    }
    term_set_bounds(facts);
    find_scalings(facts);
    return &facts->self;
}

const term *term_integer(source_file *file, value_type type, wide value) {
    return term_make(
        file,
        &(term){.kind = TERM_NUMBER, .type = type, .number = {value, 1}, .real = (double)value},
        NULL);
}

const term *term_of_input(source_file *file, const source_input *input, source_span span) {
    return term_make(
        file, &(term){.kind = TERM_INPUT, .type = input->type, .input = input, .span = span}, NULL);
}

const term *term_binary(source_file *file, term_kind kind, const term *left, const term *right) {
    const value_type type = kind == TERM_LESS || kind == TERM_EQUAL ? truth_type : left->type;
    return term_make(file, &(term){.kind = kind, .type = type, .operands = {left, right}}, NULL);
}

const term *term_convert(source_file *file, const term *value, value_type type) {
    if (type_equal(value->type, type)) {
        return value;
    }
    return term_make(file,
                     &(term){.kind = TERM_CONVERT,
                             .type = type,
                             .operands = {value},
                             .span = value->span,
                             .operand_spans = {value->span}},
                     NULL);
}

bool term_value(const term *value, wide *number) {
    const bounds range = facts_of(value)->range;
    if (value->type.is_float || range.least != range.most || fabsl(range.most) >= 0x1p64L) {
        return false;
    }
    *number = (wide)range.least;
    return true;
}

bool term_is(const term *value, wide number) {
    wide known = 0;
    return term_value(value, &known) && known == number;
}

const term *term_core(const term *value) {
    while (value->kind == TERM_CONVERT) {
        value = value->operands[0];
    }
    return value;
}

const term *term_unconverted(const term *value) {
    for (; value->kind == TERM_CONVERT; value = value->operands[0]) {
        const bounds range = facts_of(value->operands[0])->range, limit = type_bounds(value->type);
        if (value->type.is_float || range.least < limit.least || range.most > limit.most ||
            value->operands[0]->type.is_float) {
            break;
        }
    }
    return value;
}

bool term_is_truth(const term *value) {
    const bounds range = facts_of(value)->range;
    return !value->type.is_float && range.least >= 0 && range.most <= 1;
}

const term *term_negated(const term *test) {
    return test->kind == TERM_EQUAL && term_is_truth(test->operands[0]) &&
                   term_is(test->operands[1], 0)
               ? test->operands[0]
               : NULL;
}

const term *term_truth(source_file *file, const term *value) {
    while (value->kind == TERM_CONVERT && term_is_truth(value->operands[0])) {
        value = value->operands[0];
    }
    return term_is_truth(value) ? term_convert(file, value, truth_type)
                                : term_not(file, term_not(file, value));
}

const term *term_not(source_file *file, const term *test) {
    if (term_negated(test)) {
        return term_truth(file, term_negated(test));
    }
    return term_binary(file, TERM_EQUAL, test, term_integer(file, test->type, 0));
}

const term *term_select(source_file *file, const term *test, const term *yes, const term *no) {
    wide known = 0;
    if (term_value(test, &known)) {
        return known ? yes : no;
    }
    if (yes == no || (yes->kind == TERM_INPUT && yes->input == no->input)) {
        return yes;
    }
    if (term_negated(test)) {
        return term_select(file, term_truth(file, term_negated(test)), no, yes);
    }
    return term_make(
        file, &(term){.kind = TERM_SELECT, .type = yes->type, .operands = {test, yes, no}}, NULL);
}

const term *term_both(source_file *file, const term *first, const term *second) {
    if (term_is(second, 0) || term_is(second, 1)) {
        return term_is(second, 0) ? second : first;
    }
    return term_select(file, first, second, term_integer(file, truth_type, 0));
}

const term *term_either(source_file *file, const term *first, const term *second) {
    if (term_is(second, 0) || term_is(second, 1)) {
        return term_is(second, 1) ? second : first;
    }
    return term_select(file, first, term_integer(file, truth_type, 1), second);
}

static bool lies_below(const term *low, const term *high) {
    const bounds range = facts_of(low)->range;
    return range.least >= 0 && range.most < ldexpl(1, (int)facts_of(high)->zero_bits);
}

bool term_bits_are_apart(const term *left, const term *right) {
    return lies_below(left, right) || lies_below(right, left);
}

static void visit_unseen(const term *value, void (*visit)(const term *, void *), void *data,
                         GHashTable *seen) {
    if (value && g_hash_table_add(seen, (void *)value)) {
        for (unsigned index = 0; index < 3; index++) {
            visit_unseen(value->operands[index], visit, data, seen);
        }
        visit(value, data);
    }
}

void term_each(const term *value, void (*visit)(const term *part, void *data), void *data) {
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    visit_unseen(value, visit, data, seen);
}

static void add_input(const term *part, void *inputs) {
    if (part->kind == TERM_INPUT && !g_ptr_array_find(inputs, part->input, NULL)) {
        g_ptr_array_add(inputs, (void *)part->input);
    }
}

void term_add_inputs(const term *value, GPtrArray *inputs) {
    term_each(value, add_input, inputs);
}

const term *term_rewrite(source_file *file, const term *value,
                         const term *(*replace)(const term *part, void *data), void *data,
                         GHashTable *done) {
    const term *copy = value ? g_hash_table_lookup(done, value) : NULL;
    if (!value || copy) {
        return copy;
    }
    if (!(copy = replace(value, data))) {
        term shape = *value;
        bool has_changed = false;
        for (unsigned index = 0; index < 3; index++) {
            shape.operands[index] = term_rewrite(file, value->operands[index], replace, data, done);
            has_changed |= shape.operands[index] != value->operands[index];
        }
        copy = has_changed ? term_make(file, &shape, &facts_of(value)->origin) : value;
    }
    ((term_facts *)copy)->original = facts_of(value)->original;
    g_hash_table_insert(done, (void *)value, (void *)copy);
    return copy;
}

input_facts *input_new(source_file *file, const char *name, input_kind kind, value_type type) {
    input_facts *made = file_new(file, input_facts);
    const value_type held = {MIN(type.bits, 64), type.is_signed, type.is_float};
    made->self = (source_input){.name = name,
                                .type_name = "",
                                .kind = kind,
                                .type = type,
                                .least = type_least(held),
                                .most = type_most(held)};
    made->why_lost = type.bits > 64 ? "it reads a number of more than 64 bits" : NULL;
    return made;
}

const term *term_summary(source_file *file, const term *value, const char *name, const char *why) {
    input_facts *made = input_new(file, name, INPUT_LOCAL, value->type);
    const bounds range = facts_of(value)->range;
    made->why_lost = why;
    if (range.least > (long double)made->self.least && range.least < 0x1p64L) {
        made->self.least = (wide)floorl(range.least);
    }
    if (range.most < (long double)made->self.most && range.most > -0x1p64L) {
        made->self.most = (wide)ceill(range.most);
    }
    return term_of_input(file, &made->self, value->span);
}
