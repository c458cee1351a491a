/* Two passes over the terms. From the result down, each learns how many of its bits matter. From
 * the inputs up, what cannot hold them is widened, and is cast back as soon as it may be: so the
 * code around the edit sees the types that it saw before. */
#include "mend.h"

#include "chain.h"
#include "surroundings.h"

#include <string.h>

#define EVERY_BIT 128

typedef struct node {
    unsigned needed_bits; /* 0 where it is not reached, as inside a chain that is written anew. */
    source_span place;    /* Where it can be edited; no span where it cannot. */
    bool stays_wide;      /* What takes it is wide too, or is a cast. */
    bool is_rewritten;
    chain run;
    value_type wide; /* Its type after the edits; no bits where that is unchanged. */
} node;

typedef struct mender {
    const mend_subject *subject;
    const recipe *how;
    GPtrArray *terms; /* Operands first. */
    GHashTable *nodes;
    GHashTable *done; /* A macro or a helper may bring the same text twice. */
    proposal *made;
    const char *obstacle; /* Empty where the recipe just does not apply. */
} mender;

void proposal_free(proposal *made) {
    g_array_unref(made->edits);
    g_array_unref(made->shown);
    g_ptr_array_unref(made->changed_locals);
    g_free(made);
}

static node *node_of(const mender *job, const term *value) {
    return g_hash_table_lookup(job->nodes, value);
}

static void add_node(const term *value, void *data) {
    const mender *job = data;
    g_ptr_array_add(job->terms, (void *)value);
    g_hash_table_insert(job->nodes, (void *)value, g_new0(node, 1));
}

static bool is_editable(source_span span) {
    return span.file && !span.is_in_macro;
}

static bool is_in_helper(const mender *job, const term *value) {
    return facts_of(value)->origin.helper && !job->subject->owns_helpers;
}

static const char *edited_text(const mender *job, source_span span) {
    const char *bytes = file_bytes(job->subject->file, span) - span.start;
    g_autofree char *text = span.file == job->made->path
                                ? edits_apply(job->made->edits, bytes, span.start, span.end)
                                : g_strndup(bytes + span.start, span.end - span.start);
    return g_intern_string(text);
}

static void show(const proposal *made, source_span span) {
    for (unsigned index = 0; index < made->shown->len; index++) {
        const text_edit *other = &g_array_index(made->shown, text_edit, index);
        if (other->start <= span.start && span.end <= other->end) {
            return;
        }
    }
    if (span.file == made->path) {
        edits_replace(made->shown, span.start, span.end, NULL);
    }
}

/* `kind` tells apart the edits that one span may get. */
static void replace(mender *job, source_span span, const char *kind, const char *text) {
    proposal *made = job->made;
    if (!is_editable(span)) {
        job->obstacle = "the edit would lie in a macro's body, and so reach its other uses";
    } else if (made->path && made->path != span.file) {
        job->obstacle = "the edits would lie in several files";
    } else if (g_hash_table_add(job->done,
                                (void *)interned_format("%u %u %s", span.start, span.end, kind))) {
        made->path = span.file;
        edits_replace(made->edits, span.start, span.end, g_strdup(text));
    }
}

static void cast(mender *job, source_span span, const char *type) {
    const char *text = is_editable(span) ? as_operand(edited_text(job, span)) : "";
    replace(job, span, type, interned_format("(%s)%s", type, text));
}

/* An operator in a macro's body has a place only if it is the outermost one there. */
static source_span place_of(const mender *job, const term *value, const term *parent) {
    const term_origin *origin = &facts_of(value)->origin;
    if (is_editable(value->span) || origin->helper || clang_Cursor_isNull(origin->cursor)) {
        return value->span;
    }
    source_file *file = job->subject->file;
    const source_span use = span_written(file, origin->cursor);
    const bool is_inner = parent && (parent->kind != TERM_CONVERT || parent->is_explicit) &&
                          !clang_Cursor_isNull(facts_of(parent)->origin.cursor) &&
                          span_holds(span_written(file, facts_of(parent)->origin.cursor), use) &&
                          facts_of(parent)->origin.is_in_macro;
    return !is_inner && span_is_balanced(file, use) ? use : (source_span){0};
}

static void need(const mender *job, const term *value, const term *parent, unsigned bits) {
    node *at = node_of(job, value);
    at->needed_bits = MAX(at->needed_bits, bits);
    at->place = place_of(job, value, parent);
}

static bool overflows(const mender *job, const term *value) {
    return !value->type.is_float && node_of(job, value)->needed_bits > value->type.bits &&
           !range_fits(exact_range(value), value->type);
}

static bool is_in_conversion(const mender *job, source_span use) {
    bool is_inside = false;
    for (unsigned index = 0; index < job->terms->len; index++) {
        const term *value = job->terms->pdata[index];
        is_inside |= !value->local && value->operands[0] && span_holds(value->span, use);
    }
    return is_inside;
}

/* Whether the function with this local does nothing but return a number. */
static bool only_computes(const mender *job, const term *store) {
    return !job->subject->is_site && job->subject->conversion->is_callable &&
           !function_stores_outside(job->subject->file, store->local_type);
}

/* Its other uses may count on its wrapping.  */
static bool widens_local(mender *job, const term *store) {
    if (!store->local || !store->local_type.file || store->type.bits >= job->how->wide.bits ||
        job->subject->is_generic) {
        return false;
    }
    const term *stored = store->operands[0];
    const bool cuts_an_input = job->how->wide.is_signed && stored && stored->kind == TERM_INPUT &&
                               !range_fits(exact_range(stored), store->type);
    if (!cuts_an_input && !(overflows(job, store) && facts_of(store)->last_scaling)) {
        return false;
    }
    source_span declaration = {0};
    g_autoptr(GArray) uses = local_uses(job->subject->file, store, &declaration);
    const bool is_pure = only_computes(job, store);
    bool is_private = uses && !is_in_helper(job, store);
    for (unsigned index = 0; is_private && !is_pure && index < uses->len; index++) {
        is_private = is_in_conversion(job, g_array_index(uses, source_span, index));
    }
    return is_private;
}

static bool is_ring(const term *value) {
    return value->kind == TERM_ADD || value->kind == TERM_MULTIPLY ||
           value->kind == TERM_SHIFT_LEFT || value->kind == TERM_NEGATE ||
           (value->kind == TERM_SUBTRACT && !is_counter_difference(value));
}

static unsigned bits_for_operand(mender *job, const term *value, unsigned index) {
    const unsigned needed = node_of(job, value)->needed_bits;
    wide mask = 0;
    switch (value->kind) {
    case TERM_CONVERT:
        if (value->local) {
            return widens_local(job, value) ? needed : value->type.bits;
        }
        if (value->type.is_float) {
            return EVERY_BIT;
        }
        return value->is_explicit || value->type.bits < value->operands[0]->type.bits
                   ? MIN(needed, value->type.bits)
                   : needed;
    case TERM_SELECT:
        return index == 0 ? EVERY_BIT : needed;
    case TERM_AND:
        return term_value(value->operands[!index], &mask) && mask > 0
                   ? MIN(needed, g_bit_storage((gulong)mask))
                   : MIN(needed, value->type.bits);
    case TERM_OR:
        return needed;
    case TERM_XOR:
    case TERM_COMPLEMENT:
        return MIN(needed, value->type.bits);
    default:
        if (is_counter_difference(value)) {
            return value->type.bits;
        }
        return is_ring(value) ? needed : EVERY_BIT;
    }
}

/* Whether only `return` or `name =` stands between a local's declaration and that text. */
static bool directly_precedes(const mender *job, const term *store, source_span text) {
    source_span gap = {0};
    g_autoptr(GArray) uses = local_uses(job->subject->file, store, &gap);
    gap = (source_span){text.file, gap.end, text.start, false};
    const char *between = file_line_of_text(job->subject->file, gap);
    return between && g_regex_match_simple("^; ?(return|[\\w *.>-]+=)$", between, 0, 0);
}

/* What a local reads could have changed by the statement that it moves to. */
static bool may_move(const mender *job, const node *at) {
    const chain *run = &at->run;
    g_autoptr(GPtrArray) inputs = g_ptr_array_new();
    for (unsigned index = 0; index < run->local_count; index++) {
        term_add_inputs(run->locals[index], inputs);
    }
    const bool is_pure = run->local_count > 0 && only_computes(job, run->locals[0]);
    bool is_steady = true;
    for (unsigned index = 0; index < inputs->len; index++) {
        const source_input *input = inputs->pdata[index];
        is_steady &= input->kind == INPUT_PARAMETER || (is_pure && !input->is_volatile);
    }
    return is_steady ||
           (run->local_count == 1 && directly_precedes(job, run->locals[0], at->place));
}

/* One expression without a condition, whose parts serve nothing else. */
static bool stands_alone(const mender *job) {
    bool is_alone = true;
    for (unsigned index = 0; is_alone && index < job->terms->len; index++) {
        const term *value = job->terms->pdata[index];
        chain run;
        chain_read(job->subject->file, value, &run);
        is_alone = !value->local && value->kind != TERM_SELECT && !run.cuts_by_design &&
                   !is_in_helper(job, value);
    }
    return is_alone;
}

static bool starts_chain(const mender *job, const term *value, node *at) {
    if (job->how->way == MEND_FROM_FORMULA) {
        return (value->kind != TERM_CONVERT || value->operands[0]->type.is_float) &&
               scaling_from_formula(job->subject->promise, &at->run.whole);
    }
    if (job->how->way != MEND_BY_FACTORS || value->type.is_float || is_in_helper(job, value) ||
        !chain_read(job->subject->file, value, &at->run) || !may_move(job, at)) {
        return false;
    }
    const bool is_whole = value == term_core(job->subject->conversion->value);
    if (at->run.only_multiplies) { /* A cast serves, but on a small chip the library is faster. */
        return is_whole && job->how->form == SCALING_LIBRARY;
    }
    return is_whole || !facts_of(value)->is_constant || at->run.loses_digits;
}

static void pass_down(mender *job, const term *value) {
    node *at = node_of(job, value);
    at->is_rewritten = starts_chain(job, value, at);
    for (unsigned index = 0; at->is_rewritten && index < at->run.whole.count; index++) {
        if (at->run.whole.factors[index].value) {
            need(job, at->run.whole.factors[index].value, value, EVERY_BIT);
        }
    }
    for (unsigned index = 0; !at->is_rewritten && index < 3 && value->operands[index]; index++) {
        need(job, value->operands[index], value, bits_for_operand(job, value, index));
        const bool takes_wide = value->kind == TERM_CONVERT
                                    ? value->is_explicit || value->type.bits >= 64
                                    : index == 0 && is_ring(value) && overflows(job, value);
        node_of(job, value->operands[index])->stays_wide |= takes_wide && is_editable(at->place);
    }
}

static value_type wide_type_for(const mender *job, const term *value) {
    const bounds range = exact_range(value);
    const bool is_signed = job->how->wide.is_signed ? range.least < 0 || value->type.is_signed
                                                    : value->type.is_signed && range.least < 0;
    /* A helper's other callers may pass what is negative. */
    const bool was_signed =
        job->subject->is_generic || (value->type.is_signed && facts_of(value)->origin.helper);
    return (value_type){job->how->wide.bits, is_signed || was_signed, false};
}

static void widen_generically(mender *job, const term *value, value_type wide) {
    const char *name = integer_type_name(wide, job->subject->has_stdint);
    const source_span left = value->operand_spans[0];
    if (value->kind == TERM_MULTIPLY && facts_of(value->operands[1])->is_constant) {
        cast(job, value->operand_spans[1], name);
    } else {
        const char *text = is_editable(left) ? as_operand(edited_text(job, left)) : "";
        replace(job, left, name, interned_format("(%s * (%s)1)", text, name));
    }
}

static void widen_operation(mender *job, const term *value, node *at) {
    const value_type wide = wide_type_for(job, value);
    const bool gains_sign = wide.is_signed && !value->type.is_signed;
    if (wide.bits < value->type.bits || (wide.bits == value->type.bits && !gains_sign)) {
        return;
    }
    if (job->subject->is_generic && !facts_of(value)->is_constant) {
        if (wide.bits > value->type.bits) {
            widen_generically(job, value, wide);
            at->wide = wide;
        }
        return;
    }
    if (gains_sign && is_in_helper(job, value)) {
        job->obstacle = "the edit would lie in a helper, and so reach its other callers";
    }
    /* A sign is lost by the operand that is unsigned. */
    const bool is_symmetric = value->operands[1] && value->kind != TERM_SHIFT_LEFT;
    const bool prefers_right =
        value->is_compound || !is_editable(value->operand_spans[0]) ||
        (wide.bits == value->type.bits && exact_range(value->operands[0]).least < 0);
    const unsigned side = is_symmetric && prefers_right;
    const term *operand = value->operands[side];
    source_span span = value->operand_spans[side];
    const term_origin *origin = &facts_of(value)->origin;
    if (origin->is_in_macro && is_editable(span) &&
        (origin->helper ||
         argument_escapes(job->subject->file, span_written(job->subject->file, origin->cursor),
                          span))) {
        job->obstacle = "its macro does more with that argument than arithmetic";
    }
    const char *name = integer_type_name(wide, job->subject->has_stdint);
    const source_span inner = operand->operand_spans[0];
    if (operand->is_explicit && is_editable(span) && is_editable(inner) &&
        span_holds(span, inner) &&
        range_fits(type_bounds(operand->operands[0]->type), operand->type)) {
        replace(job, span, name, interned_format("(%s)%s", name, edited_text(job, inner)));
    } else {
        cast(job, span, name);
    }
    at->wide = wide;
}

static void widen_local(mender *job, const term *store, node *at) {
    const char *old = file_line_of_text(job->subject->file, store->local_type);
    at->wide = (value_type){job->how->wide.bits, exact_range(store).least < 0, false};
    replace(job, store->local_type, "type",
            interned_format("%s%s%s", strstr(old, "const") ? "const " : "",
                            strstr(old, "volatile") ? "volatile " : "",
                            integer_type_name(at->wide, job->subject->has_stdint)));
    source_span declaration = store->local_type;
    g_autoptr(GArray) uses = local_uses(job->subject->file, store, &declaration);
    show(job->made, declaration);
    g_ptr_array_add(job->made->changed_locals, (void *)store->local);
}

/* With its line, if it is alone there. */
static void remove_local(mender *job, const term *store) {
    source_span span = {0};
    g_autoptr(GArray) uses = local_uses(job->subject->file, store, &span);
    const char *text = file_bytes(job->subject->file, span) - span.start;
    span.end += (unsigned)strspn(text + span.end, " \t;");
    unsigned start = span.start;
    while (start > 0 && (text[start - 1] == ' ' || text[start - 1] == '\t')) {
        start--;
    }
    const unsigned line_end = span.end + (text[span.end] == '\r');
    if (start > 0 && text[start - 1] == '\n' && text[line_end] == '\n') {
        span = (source_span){span.file, start, line_end + 1, false};
    }
    replace(job, span, "removal", "");
    g_ptr_array_add(job->made->changed_locals, (void *)store->local);
}

/* The bound must cover every input at which the original is right, or else be tested. */
static void choose_max_ticks(const mender *job, const term *value, const scaling *whole,
                             scaling_style *style) {
    const factor *ticks = scaling_ticks(whole);
    const signature *promise = job->subject->promise;
    const term *core = ticks && ticks->value ? term_core(ticks->value) : NULL;
    const char *name = core && core->input ? core->input->name : NULL;
    name = ticks && !core ? ticks->text : name;
    for (const signature_input *input = promise->inputs;
         name && input < promise->inputs + promise->input_count; input++) {
        if (!g_str_equal(input->name, name) || input->most >= type_most(input->type)) {
            continue;
        }
        style->max_ticks = (uint64_t)input->most;
        if (ticks->range.most <= UINT32_MAX) {
            style->max_ticks = (uint64_t)ticks->range.most;
        } else if (value == term_core(job->subject->conversion->value) && core &&
                   least_loss_by_overflow(value) > 0) {
            const uint64_t d = (uint64_t)MIN(MAX(scaling_range(whole, false).most, 1), UINT32_MAX);
            style->max_ticks = MAX(style->max_ticks, UINT64_MAX / d);
        } else {
            style->tests_max_ticks = true;
        }
    }
}

/* Whether some number in it, or with `only_floats` some float, is not written out in place. */
static bool names_a_number(const mender *job, const term *value, bool only_floats) {
    bool has_name = !only_floats && facts_of(value)->origin.is_in_macro;
    for (unsigned index = 0; index < 3 && value->operands[index]; index++) {
        const term *operand = value->operands[index];
        const source_span span = value->operand_spans[index];
        if (operand->kind != TERM_NUMBER) {
            has_name |= names_a_number(job, operand, only_floats);
        } else if (operand->type.is_float || !only_floats) {
            const char *text = file_line_of_text(job->subject->file, span);
            has_name |= !is_editable(span) || g_ascii_isalpha(text[strspn(text, "( ")]) ||
                        operand->span.is_in_macro;
        }
    }
    return has_name;
}

static void rewrite(mender *job, const term *value, node *at) {
    const mend_subject *subject = job->subject;
    scaling whole = at->run.whole;
    bool drops_name = names_a_number(job, value, job->how->way != MEND_FROM_FORMULA);
    for (factor *part = whole.factors; part < whole.factors + whole.count; part++) {
        if (part->value && part->span.file) {
            part->text = part->span.is_in_macro ? chain_factor_name(subject->file, part)
                                                : edited_text(job, part->span);
        } else if (part->value && part->is_constant) {
            drops_name = true;
        } else if (part->value) {
            job->obstacle = "a macro hides the text of one of its factors";
            return;
        }
    }
    const bool rounds = at->run.has_offset || value == term_core(subject->conversion->value) ||
                        value->kind == TERM_CONVERT;
    scaling_style style = {job->how->form, rounds ? subject->promise->rounding : ROUND_FLOOR,
                           at->needed_bits, .has_stdint = subject->has_stdint,
                           .is_generic = subject->is_generic};
    choose_max_ticks(job, value, &whole, &style);
    value_type type = {0};
    g_autofree char *text = scaling_write(&whole, &style, &type);
    if (!text || g_strcmp0(text, file_line_of_text(subject->file, at->place)) == 0) {
        job->obstacle = "";
        return;
    }
    /* It takes the place of a product, a quotient or a macro, which bind more tightly. */
    const bool needs_brackets =
        facts_of(value)->origin.is_in_macro ||
        (style.form == SCALING_SPLIT && at->needed_bits > value->type.bits &&
         value != term_core(subject->conversion->value));
    const bool is_operand = value != term_core(subject->conversion->value);
    replace(job, at->place, "rewrite",
            needs_brackets || (is_operand && style.form == SCALING_SPLIT) ? as_operand(text)
                                                                          : text);
    for (unsigned index = 0; index < at->run.local_count; index++) {
        remove_local(job, at->run.locals[index]);
    }
    at->wide = type_equal(type, value->type) ? (value_type){0} : type;
    job->made->is_no_worse &= job->how->way == MEND_BY_FACTORS && !at->run.loses_digits &&
                              style.rounding == subject->conversion->rounding;
    if (subject->is_generic && style.form != SCALING_PRODUCT) {
        job->made->no_patch = "it suits these types alone, and other uses may pass others";
    }
    if (drops_name) {
        job->made->no_patch = "it would put a number in the place of a named constant";
    }
}

/* The source's own name for a type follows it into other builds, where TickType_t may be wider. */
static const char *own_type_name(const mender *job, const term *value, source_span place) {
    if (job->subject->is_generic) {
        return interned_format("__typeof__(%s)", file_line_of_text(job->subject->file, place));
    }
    const CXCursor cursor = facts_of(value)->origin.cursor;
    const CXType type =
        job->subject->has_stdint ? clang_getCursorType(cursor) : syntax_type(cursor);
    const bool is_plain_int = type.kind == CXType_Int || type.kind == CXType_UInt;
    if (!type_equal(syntax_number_type(type), value->type) || facts_of(value)->origin.helper ||
        (is_plain_int && job->subject->has_stdint)) {
        return integer_type_name(value->type, job->subject->has_stdint);
    }
    return interned(clang_getTypeSpelling(clang_getUnqualifiedType(type)));
}

/* C takes `now - start` of two short counters as an int, which does not wrap as they do. */
static void wrap_difference(mender *job, const term *value, source_span place) {
    const term *left = term_unconverted(value->operands[0]),
               *right = term_unconverted(value->operands[1]);
    if (left->kind == TERM_INPUT && right->kind == TERM_INPUT && left->type.bits <= 16 &&
        type_equal(left->type, right->type) && !left->type.is_signed && !is_in_helper(job, value)) {
        cast(job, place, integer_type_name(left->type, job->subject->has_stdint));
    }
}

static void pass_up(mender *job, const term *value) {
    node *at = node_of(job, value);
    if (job->how->wraps_differences && value->kind == TERM_SUBTRACT) {
        wrap_difference(job, value, at->place);
    }
    for (unsigned index = value->kind == TERM_SELECT; index < 3 && value->operands[index];
         index++) {
        const value_type wide = node_of(job, value->operands[index])->wide;
        at->wide = wide.bits > at->wide.bits ? wide : at->wide;
    }
    const bool ends_width =
        value->kind == TERM_LESS || value->kind == TERM_EQUAL ||
        (value->kind == TERM_CONVERT &&
         (value->is_explicit || value->local || value->type.is_float ||
          value->type.bits > at->wide.bits || type_equal(value->type, at->wide)));
    if (at->is_rewritten) {
        rewrite(job, value, at);
    } else if (widens_local(job, value)) {
        widen_local(job, value, at);
        return;
    } else if (ends_width) {
        at->wide = (value_type){0};
    } else if (at->wide.bits == 0 && is_ring(value) && overflows(job, value)) {
        widen_operation(job, value, at);
    }
    if ((at->wide.bits == 0 && !at->is_rewritten) || !is_editable(at->place) || job->obstacle) {
        return;
    }
    show(job->made, at->place);
    const bool may_narrow =
        value->kind == TERM_CONVERT ? at->is_rewritten : !at->stays_wide && !overflows(job, value);
    if (at->wide.bits != 0 && may_narrow) {
        cast(job, at->place, own_type_name(job, value, at->place));
        at->wide = (value_type){0};
    }
}

proposal *mend(const mend_subject *subject, const recipe *how, const char **reason) {
    g_autoptr(GPtrArray) terms = g_ptr_array_new();
    g_autoptr(GHashTable) nodes = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                          done = g_hash_table_new(NULL, NULL);
    g_autoptr(proposal) made = g_new(proposal, 1);
    const term *root = subject->conversion->value;
    *made = (proposal){.edits = edits_new(),
                       .shown = edits_new(),
                       .changed_locals = g_ptr_array_new(),
                       .is_no_worse = !how->wide.is_signed && !how->wraps_differences};
    mender job = {subject, how, terms, nodes, done, made, NULL};
    term_each(root, add_node, &job);
    if (how->way == MEND_FROM_FORMULA && !stands_alone(&job)) {
        return NULL;
    }
    need(&job, root, NULL, MIN(root->type.bits, subject->conversion->result.bits));
    for (unsigned index = terms->len; index-- > 0;) {
        if (node_of(&job, terms->pdata[index])->needed_bits != 0) {
            pass_down(&job, terms->pdata[index]);
        }
    }
    bool has_rewritten = false;
    for (unsigned index = 0; index < terms->len && !job.obstacle; index++) {
        if (node_of(&job, terms->pdata[index])->needed_bits != 0) {
            pass_up(&job, terms->pdata[index]);
            has_rewritten |= node_of(&job, terms->pdata[index])->is_rewritten;
        }
    }
    bool is_in_template = false;
    if (!job.obstacle && made->edits->len > 0 && !subject->owns_helpers) {
        const text_edit *first = &g_array_index(made->edits, text_edit, 0);
        function_around(subject->file, (source_span){made->path, first->start, first->end, false},
                        &is_in_template);
    }
    if (is_in_template) {
        job.obstacle = "the edit would lie in a template, and so reach its other uses";
    }
    *reason = job.obstacle && *job.obstacle ? job.obstacle : NULL;
    const bool applies = made->edits->len > 0 && has_rewritten == (how->way != MEND_BY_CASTS);
    return applies && !job.obstacle ? g_steal_pointer(&made) : NULL;
}
