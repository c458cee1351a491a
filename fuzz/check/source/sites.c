/* A site is the last scaling on the way to a use of a number, with all that feeds it. */
#include "assemble.h"
#include "survey.h"
#include "syntax.h"

#include <string.h>

/* The uses of one scaling. */
typedef struct candidate {
    const term *scaling;
    const use *home;   /* In the statement that scales. */
    const term *shown; /* What `home` has of it. */
    const use *last;   /* Where it ends up, which may narrow or clamp it. */
    const term *value;
    bool is_used; /* Other than by a later scaling. */
} candidate;

static bool is_scaled(const term *value) {
    const term *scaling = facts_of(value)->last_scaling;
    return scaling && facts_of(scaling)->origin.statement != 0;
}

static bool share_an_input(const term *first, const term *second) {
    g_autoptr(GPtrArray) inputs = g_ptr_array_new(), others = g_ptr_array_new();
    term_add_inputs(first, inputs);
    term_add_inputs(second, others);
    const unsigned count = inputs->len + others->len;
    term_add_inputs(second, inputs);
    return inputs->len < count;
}

/* In `now + ticks`, the sum may wrap and is no part of the conversion. It stays where a signed
 * variable may be too narrow for the scaled part alone. */
static const term *without_base(const term *value) {
    const term *sum = term_core(value);
    if (!value->type.is_float && value->type.bits > sum->type.bits) {
        return value; /* A sum that is widened is not meant to wrap. */
    }
    for (unsigned side = 0; (sum->kind == TERM_ADD || sum->kind == TERM_SUBTRACT) && side < 2;
         side++) {
        const term *scaled = sum->operands[side], *base = sum->operands[!side];
        const bool is_narrowed = value->type.is_signed && !value->type.is_float &&
                                 value->type.bits < sum->type.bits &&
                                 facts_of(scaled)->range.most > type_bounds(value->type).most;
        const term *base_scaling = facts_of(base)->last_scaling;
        if (is_scaled(scaled) && !facts_of(base)->is_constant && !is_narrowed &&
            (!base_scaling || facts_of(base_scaling)->is_constant) &&
            !share_an_input(scaled, base)) {
            /* A product that is widened for the sum is meant to be as wide. */
            const term *inner = without_base(term_unconverted(scaled));
            return inner == term_unconverted(scaled) && inner->type.bits < scaled->type.bits
                       ? scaled
                       : inner;
        }
    }
    return value;
}

/* Whether the value comes from one scaling alone, and not from a choice or a sum of several. */
static bool has_only(const term *value, const term *scaling) {
    if (value == scaling || !is_scaled(value) || facts_of(value)->is_constant) {
        return true;
    }
    bool is_alone = facts_of(value)->last_scaling == scaling &&
                    facts_of(value)->size < facts_of(scaling)->size * 4 + 40;
    for (unsigned index = value->kind == TERM_SELECT; index < 3 && value->operands[index];
         index++) {
        is_alone = is_alone && has_only(value->operands[index], scaling);
    }
    return is_alone;
}

static unsigned rank_of(use_kind kind) {
    static const unsigned ranks[] = {
        [USE_COMPARED] = 0, [USE_BITS] = 1, [USE_LOCAL] = 2, [USE_FINAL] = 3};
    return ranks[kind];
}

static void add_use(GArray *candidates, GHashTable *places, splits *quotients, const use *made) {
    const term *value = without_base(made->number), *scaling = facts_of(value)->last_scaling;
    const unsigned statement = facts_of(scaling)->origin.statement;
    /* A macro may repeat its argument, so equal scalings of one statement are one. */
    char *key = g_strdup_printf("%u %p", statement, splits_shape(quotients, scaling));
    unsigned place = GPOINTER_TO_UINT(g_hash_table_lookup(places, key));
    if (place == 0 && statement == made->statement) {
        const candidate first = {scaling, made, value, made, value, false};
        place = g_array_append_val(candidates, first)->len;
    }
    g_hash_table_insert(places, key, GUINT_TO_POINTER(place));
    if (place == 0) {
        return;
    }
    candidate *site = &g_array_index(candidates, candidate, place - 1);
    if (statement == made->statement && rank_of(made->kind) > rank_of(site->home->kind)) {
        *site = (candidate){scaling, made, value, made, value, site->is_used};
    } else if (made->kind == USE_FINAL && has_only(value, scaling) &&
               value->type.is_float == site->shown->type.is_float &&
               (site->last->kind != USE_FINAL || value->type.bits < site->value->type.bits)) {
        site->last = made;
        site->value = value;
    }
    site->is_used |= made->kind != USE_LOCAL;
}

typedef struct cutter {
    source_file *file;
    unsigned last_statement; /* A local that was scaled after this one stays. */
} cutter;

static const term *summarise_local(const term *part, void *data) {
    const cutter *work = data;
    const term_facts *facts = facts_of(part);
    const bool stays =
        is_scaled(part) && facts_of(facts->last_scaling)->origin.statement > work->last_statement;
    if (!part->local || facts->is_constant || stays || term_core(part)->kind == TERM_INPUT) {
        return NULL;
    }
    return term_summary(work->file, part, part->local, WHY_LONG);
}

typedef struct description {
    source_file *file;
    source_conversion *site;
    GPtrArray *names;
    GHashTable *covered; /* The scalings that later sites hold. */
    const term *own_scaling;
} description;

static void describe_part(const term *part, void *data) {
    const description *work = data;
    const term_facts *facts = facts_of(part);
    const char *names[] = {part->local, facts->origin.helper};
    for (unsigned index = 0; index < G_N_ELEMENTS(names); index++) {
        if (names[index] && !g_ptr_array_find(work->names, names[index], NULL)) {
            g_ptr_array_add(work->names, (void *)names[index]);
        }
    }
    if (part->kind == TERM_INPUT) {
        file_add_names(work->file, part->span, work->names);
    }
    if (facts->last_scaling != part || clang_Cursor_isNull(facts->origin.cursor)) {
        return;
    }
    file_add_names(work->file, span_with_macros(work->file, facts->origin.cursor), work->names);
    if (facts->original != work->own_scaling && !work->site->no_formula) {
        g_hash_table_add(work->covered, (void *)facts->original);
    }
    if (facts->origin.statement != 0) {
        source_conversion place;
        span_locate(work->file, clang_getRangeStart(clang_getCursorExtent(facts->origin.cursor)),
                    &place);
        work->site->first_line = MIN(work->site->first_line, place.line);
    }
}

static void locate(source_conversion *site, source_file *file, const candidate *chosen) {
    const CXCursor trimmed = facts_of(chosen->shown)->origin.cursor;
    const bool is_trimmed = chosen->shown != chosen->home->number &&
                            !clang_Cursor_isNull(trimmed) &&
                            facts_of(chosen->shown)->origin.statement == chosen->home->statement;
    const CXCursor cursor = is_trimmed ? trimmed : chosen->home->cursor;
    const term_origin *first = &facts_of(facts_of(chosen->value)->first_scaling)->origin;
    site->span = span_shown(file, cursor);
    site->expression = site->span.file ? file_line_of_text(file, site->span) : "";
    span_locate(file, clang_getRangeStart(clang_getCursorExtent(cursor)), site);
    site->first_line = site->line;
    site->destination = chosen->last->destination;
    site->scaling = first->identity;
    site->helper = first->helper;
    if (first->is_in_macro && !first->helper) {
        site->macro = span_first_name(file, span_macro_of(file, first->cursor));
    }
}

/* What is too much for one formula is cut at its locals: first those that scale nothing. */
static source_conversion *site_of(const walk *work, splits *quotients, const candidate *chosen,
                                  GHashTable *covered) {
    source_file *file = work->file;
    source_conversion *site = file_new(file, source_conversion);
    const term *value = chosen->value;
    locate(site, file, chosen);
    for (unsigned attempt = 0; attempt < 3; attempt++) {
        g_autoptr(GPtrArray) inputs = g_ptr_array_new();
        g_autoptr(GHashTable) done = g_hash_table_new(NULL, NULL);
        cutter cuts = {file, attempt == 1 ? 0 : chosen->home->statement - 1};
        value =
            attempt == 0 ? value : term_rewrite(file, chosen->value, summarise_local, &cuts, done);
        site->has_unknown_bound = false;
        if (!assemble(site, work, quotients, value, chosen->last->tests, inputs)) {
            return NULL;
        }
        if (!site->no_formula) {
            break;
        }
    }
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    file_add_names(file, site->span, names);
    term_each(value, describe_part, &(description){file, site, names, covered, chosen->scaling});
    const char **list = file_allocate(file, (names->len + 1) * sizeof *list);
    for (unsigned index = 0; index < names->len; index++) {
        list[index] = names->pdata[index];
    }
    site->names = list;
    return site;
}

/* From the last back, so that a local which only feeds a later site is known by then. */
static void add_sites(GPtrArray *sites, const walk *work, const char *function) {
    if (work->uses->len == 0) {
        return;
    }
    g_autoptr(splits) quotients = splits_find(work);
    g_autoptr(GArray) candidates = g_array_new(false, false, sizeof(candidate));
    g_autoptr(GHashTable) places = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          covered = g_hash_table_new(NULL, NULL);
    const int first = (int)sites->len;
    for (unsigned index = 0; index < work->uses->len; index++) {
        add_use(candidates, places, quotients, &g_array_index(work->uses, use, index));
    }
    for (unsigned index = candidates->len; index-- > 0;) {
        const candidate *chosen = &g_array_index(candidates, candidate, index);
        source_conversion *site =
            chosen->is_used || !g_hash_table_contains(covered, chosen->scaling)
                ? site_of(work, quotients, chosen, covered)
                : NULL;
        if (site && site->file) {
            site->function = function;
            g_ptr_array_insert(sites, first, site);
        }
    }
}

typedef struct visit {
    source_file *file;
    GPtrArray *sites;
} visit;

static enum CXChildVisitResult visit_declaration(CXCursor cursor, CXCursor parent, void *data) {
    (void)parent;
    const visit *all = data;
    const bool is_function = syntax_is_function(cursor),
               is_constant =
                   cursor.kind == CXCursor_VarDecl || cursor.kind == CXCursor_EnumConstantDecl;
    if ((!is_function && !is_constant && !syntax_is_scope(cursor)) ||
        clang_Location_isInSystemHeader(clang_getCursorLocation(cursor))) {
        return CXChildVisit_Continue;
    }
    if (!is_function && !is_constant) {
        return CXChildVisit_Recurse;
    }
    if (survey_of(all->file, cursor)->scales) {
        g_autoptr(walk) work = walk_new(all->file, true);
        g_autoptr(GPtrArray) parameters = g_ptr_array_new();
        if (is_function) {
            walk_function(work, cursor, parameters);
        } else {
            walk_initialiser(work, cursor);
        }
        const unsigned first = all->sites->len;
        add_sites(all->sites, work, is_function ? syntax_qualified_name(cursor) : NULL);
        for (unsigned index = first; index < all->sites->len; index++) {
            ((source_conversion *)all->sites->pdata[index])->is_private =
                clang_getCursorLinkage(cursor) == CXLinkage_Internal &&
                clang_Location_isFromMainFile(clang_getCursorLocation(cursor));
        }
    }
    return CXChildVisit_Continue;
}

GPtrArray *source_sites(source_file *file) {
    visit all = {file, g_ptr_array_new()};
    clang_visitChildren(clang_getTranslationUnitCursor(file->unit), visit_declaration, &all);
    return all.sites;
}
