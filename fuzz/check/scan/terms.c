#include "terms.h"

static void collect(const term *value, bool has_conditions, GHashTable *seen, GPtrArray *terms) {
    if (!value || !g_hash_table_add(seen, (void *)value)) {
        return;
    }
    const unsigned first = value->kind == TERM_SELECT && !has_conditions;
    for (unsigned operand = first; operand < G_N_ELEMENTS(value->operands); operand++) {
        collect(value->operands[operand], has_conditions, seen, terms);
    }
    g_ptr_array_add(terms, (void *)value);
}

static GPtrArray *collected(const term *root, bool has_conditions) {
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    GPtrArray *terms = g_ptr_array_new();
    collect(root, has_conditions, seen, terms);
    return terms;
}

GPtrArray *terms_under(const term *root) {
    return collected(root, true);
}

GPtrArray *terms_of_value(const term *root) {
    return collected(root, false);
}

int term_input_index(const source_conversion *site, const term *value) {
    for (unsigned index = 0; value->kind == TERM_INPUT && index < site->input_count; index++) {
        if (site->inputs[index] == value->input ||
            site->inputs[index]->name == value->input->name) {
            return (int)index;
        }
    }
    return -1;
}

unsigned term_input_bits(const source_conversion *site, const term *value) {
    g_autoptr(GPtrArray) terms = terms_of_value(value);
    unsigned bits = 0;
    for (unsigned index = 0; index < terms->len; index++) {
        const int input = term_input_index(site, terms->pdata[index]);
        bits |= input < 0 ? 0 : 1u << input;
    }
    return bits;
}

double terms_decimal_factor(const term *root, term_kind operation) {
    g_autoptr(GPtrArray) terms = terms_of_value(root);
    double largest = 0;
    for (unsigned index = 0; index < terms->len; index++) {
        const term *value = terms->pdata[index];
        for (unsigned side = operation == TERM_DIVIDE; value->kind == operation && side < 2;
             side++) {
            const term *factor = term_core(value->operands[side]);
            const double number =
                factor->kind == TERM_NUMBER ? fraction_to_double(factor->number) : 0;
            largest =
                number == 1e3 || number == 1e6 || number == 1e9 ? MAX(largest, number) : largest;
        }
    }
    return largest;
}
