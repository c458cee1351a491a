#include "assemble.h"

#include <string.h>

/* Splits a test into those that must each hold. */
static void add_conditions(source_file *file, GPtrArray *conditions, const term *test, bool holds) {
    while (test->kind == TERM_CONVERT && term_is_truth(test->operands[0])) {
        test = test->operands[0];
    }
    const term *const *parts = test->operands;
    if (term_negated(test)) {
        add_conditions(file, conditions, parts[0], !holds);
    } else if (test->kind == TERM_SELECT && term_is(parts[2], !holds)) {
        add_conditions(file, conditions, parts[0], true);
        add_conditions(file, conditions, parts[1], holds);
    } else if (test->kind == TERM_SELECT && term_is(parts[1], !holds)) {
        add_conditions(file, conditions, parts[0], false);
        add_conditions(file, conditions, parts[2], holds);
    } else if (!term_is(test, holds)) {
        g_ptr_array_add(conditions, (void *)(holds ? test : term_not(file, test)));
    }
}

/* Keeps the conditions on the inputs alone. A function takes their other inputs as its own. */
static void choose_conditions(source_conversion *made, const walk *work, GPtrArray *conditions,
                              GPtrArray *inputs) {
    for (unsigned index = conditions->len; index-- > 0;) {
        const term *condition = conditions->pdata[index];
        g_autoptr(GPtrArray) read = g_ptr_array_new();
        term_add_inputs(condition, read);
        unsigned shared = 0, lost = 0;
        for (unsigned place = 0; place < read->len; place++) {
            shared += g_ptr_array_find(inputs, read->pdata[place], NULL) != 0;
            lost += ((const input_facts *)read->pdata[place])->why_lost != NULL;
        }
        const bool is_kept =
            work->finds_sites ? shared == read->len && facts_of(condition)->size < 64 : lost == 0;
        if (is_kept) {
            term_add_inputs(condition, inputs);
        } else {
            made->has_unknown_bound |= shared > 0 && term_core(condition)->kind != TERM_INPUT;
            g_ptr_array_remove_index(conditions, index);
        }
    }
}

/* The copy of the input that the term is, where its conversions change no value. */
static source_input *plain_input(const term *value, GHashTable *copies) {
    value = term_unconverted(value);
    return value->kind == TERM_INPUT && !value->type.is_float
               ? g_hash_table_lookup(copies, value->input)
               : NULL;
}

static void narrow_to_equal(source_input *input, wide limit, bool holds) {
    if (holds) {
        input->least = MAX(input->least, limit);
        input->most = MIN(input->most, limit);
    } else {
        input->least += input->least == limit;
        input->most -= input->most == limit;
    }
}

/* A comparison of an input with a constant becomes the input's range. */
static void narrow(const term *test, GHashTable *copies) {
    const bool holds = !term_negated(test);
    test = holds ? test : term_unconverted(test->operands[0]);
    source_input *input = plain_input(test, copies);
    if (input) {
        narrow_to_equal(input, 0, !holds);
    }
    for (unsigned side = 0; (test->kind == TERM_LESS || test->kind == TERM_EQUAL) && side < 2;
         side++) {
        wide limit = 0;
        if (!(input = plain_input(test->operands[side], copies)) ||
            !term_value(test->operands[!side], &limit)) {
            continue;
        }
        if (test->kind == TERM_EQUAL) {
            narrow_to_equal(input, limit, holds);
        } else if ((side == 0) == holds) {
            input->most = MIN(input->most, limit - holds);
        } else {
            input->least = MAX(input->least, limit + holds);
        }
    }
}

typedef struct renaming {
    source_file *file;
    GHashTable *copies;
} renaming;

static const term *copied_input(const term *part, void *data) {
    const renaming *work = data;
    if (part->kind != TERM_INPUT) {
        return NULL;
    }
    return term_of_input(work->file, g_hash_table_lookup(work->copies, part->input), part->span);
}

static unsigned read_order(const walk *work, const GPtrArray *inputs, unsigned index) {
    unsigned order = 0;
    return g_ptr_array_find(work->read, inputs->pdata[index], &order) ? order
                                                                      : work->read->len + index;
}

/* Each conversion has inputs of its own, since it narrows them. Two reads of one register get two
 * names. */
static GHashTable *copy_inputs(source_conversion *made, const walk *work, const GPtrArray *inputs) {
    GHashTable *copies = g_hash_table_new(NULL, NULL);
    for (made->input_count = 0; made->input_count < MIN(inputs->len, GUEST_MAX_OPERANDS);) {
        const input_facts *original = inputs->pdata[made->input_count];
        input_facts *copy = file_new(work->file, input_facts);
        unsigned twins = 1;
        for (unsigned index = 0; index < inputs->len; index++) {
            const source_input *other = inputs->pdata[index];
            twins += other->name == original->self.name &&
                     read_order(work, inputs, index) < read_order(work, inputs, made->input_count);
        }
        *copy = *original;
        if (twins > 1) {
            copy->self.name = interned_format("%s#%u", original->self.name, twins);
        }
        made->inputs[made->input_count++] = &copy->self;
        g_hash_table_insert(copies, (void *)original, copy);
    }
    return copies;
}

/* Whether it tests how large something is, and not for a special value such as 0. */
static bool tests_size(const exact *test) {
    const exact *a = test->operands[0], *b = test->operands[1];
    if (test->operation == FORMULA_LESS) {
        return MAX(a->is_known ? a->range.most : 0, b->is_known ? b->range.most : 0) > 1 ||
               (!a->is_known && !b->is_known);
    }
    if (test->operation == FORMULA_EQUAL) {
        return b->is_known ? tests_size(a) : !a->is_known;
    }
    return test->operation == FORMULA_SELECT &&
           (tests_size(a) || tests_size(b) || tests_size(test->operands[2]));
}

/* What the result's type adds. Code that saturates is meant to do so for every answer that is too
 * large, and a negated count in an unsigned type is a timer's preload. */
static const exact *as_result(meaning *work, const exact *body, value_type type) {
    if (type.is_float) {
        return body;
    }
    if (!type.is_signed && body->is_whole && body->range.most <= 0 && !body->is_known &&
        body->operation == FORMULA_NEGATE) {
        return wrap_to_type(work, body, type);
    }
    const exact *parts[3] = {body->operands[0], body->operands[1], body->operands[2]};
    for (unsigned side = 1; body->operation == FORMULA_SELECT && side < 3; side++) {
        if (exact_is(parts[side], type_most(type)) && tests_size(parts[0]) &&
            parts[3 - side]->range.most > type_bounds(type).most) {
            parts[3 - side] = exact_binary(work->pool, FORMULA_MIN, parts[3 - side], parts[side]);
            return exact_make(work->pool, FORMULA_SELECT, parts[0], parts[1], parts[2]);
        }
    }
    return body;
}

static void set_formula(source_conversion *made, meaning *work, const exact *body) {
    exact_pool *pool = work->pool;
    const exact *guarded = body = as_result(work, body, made->result);
    if (made->guard) {
        const exact *undefined =
            exact_binary(pool, FORMULA_DIVIDE, exact_whole(pool, 1), exact_whole(pool, 0));
        guarded = exact_make(pool, FORMULA_SELECT, meaning_of(work, made->guard, READ_WRAPPED),
                             body, undefined);
    }
    if (work->why_not || !exact_as_formula(guarded, made->inputs, &made->formula)) {
        made->no_formula = work->why_not ? work->why_not : WHY_LONG;
        return;
    }
    g_autofree char *text = exact_text(body);
    made->formula_text = g_intern_string(text);
}

static void find_formula(source_conversion *made, source_file *file, splits *quotients) {
    g_autoptr(meaning) work = meaning_new(quotients, made->result);
    const exact *marked = meaning_of(work, made->value, READ_INTENT);
    if (made->result.is_float) {
        set_formula(made, work, exact_as_real(work->pool, marked));
        return;
    }
    const exact *body = exact_before_rounding(work->pool, marked, &made->rounding),
                *unbiased = exact_unbiased(work->pool, marked);
    set_formula(made, work, body);
    if (unbiased != body && !made->no_formula) {
        source_conversion *twin = file_new(file, source_conversion);
        *twin = *made;
        made->unbiased = twin->unbiased = twin;
        if (unbiased) {
            set_formula(twin, work, unbiased);
        } else {
            twin->no_formula = "it rounds on the way";
        }
    }
}

static const char *why_unusable(const walk *work, const term *value, const GPtrArray *inputs) {
    if (work->why_lost || !value) {
        return work->why_lost ? work->why_lost : "it returns no number";
    }
    for (unsigned index = 0; index < inputs->len; index++) {
        const input_facts *input = inputs->pdata[index];
        if (input->why_lost && (!work->finds_sites || input->self.type.bits > 64)) {
            return input->why_lost;
        }
    }
    if (inputs->len > GUEST_MAX_OPERANDS) {
        return "it reads more than " G_STRINGIFY(GUEST_MAX_OPERANDS) " values";
    }
    if (value->type.bits > 64) {
        return "its result has more than 64 bits";
    }
    return facts_of(value)->size > MAX_TERM_SIZE ? WHY_LONG : NULL;
}

bool assemble(source_conversion *made, const walk *work, splits *quotients, const term *value,
              const path *tests, GPtrArray *inputs) {
    source_file *file = work->file;
    made->unbiased = made;
    g_autoptr(GPtrArray) conditions = g_ptr_array_new();
    term_add_inputs(value, inputs);
    for (; tests; tests = tests->before) {
        add_conditions(file, conditions, tests->test, tests->holds);
    }
    choose_conditions(made, work, conditions, inputs);
    g_autoptr(GHashTable) copies = copy_inputs(made, work, inputs),
                          done = g_hash_table_new(NULL, NULL);
    for (unsigned index = conditions->len; index-- > 0;) {
        narrow(conditions->pdata[index], copies);
    }
    for (unsigned index = 0; index < made->input_count; index++) {
        if (made->inputs[index]->least > made->inputs[index]->most) {
            return false;
        }
    }
    made->result = value ? value->type : made->result;
    made->value = made->guard = NULL;
    if ((made->no_formula = why_unusable(work, value, inputs))) {
        return true;
    }
    renaming names = {file, copies};
    const term *guard = term_integer(file, truth_type, 1);
    for (unsigned index = 0; index < conditions->len; index++) {
        guard = term_both(
            file, term_rewrite(file, conditions->pdata[index], copied_input, &names, done), guard);
    }
    made->value = term_rewrite(file, value, copied_input, &names, done);
    made->guard = term_is(guard, 1) ? NULL : guard;
    find_formula(made, file, quotients);
    return !term_is(guard, 0);
}
