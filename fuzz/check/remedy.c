#include "remedy.h"

#include "results/support/process.h"
#include "results/support/words.h"

#include <math.h>

#define FAILED_ITS_RUN "the one that was written gave a wrong answer on a target"

void remedy_free(remedy *mended) {
    g_clear_pointer(&mended->fixes, g_ptr_array_unref);
    g_free(mended->file_text);
    g_free(mended->costs);
    g_free(mended);
}

/* A file that holds one form of the mended function, and how it fared. */
typedef struct candidate {
    const conversion *found;
    const specification *spec;
    const GPtrArray *flags;
    code source;
    target_cost *costs;
    _Atomic bool is_wrong, is_unbuilt;
} candidate;

/* The file only declares the original's variables. Those that are held get their values. */
static bool open_candidate(const char *text, candidate *tried) {
    const conversion *found = tried->found;
    code given = found->user;
    g_auto(built_code) built = {0};
    if (!code_open_text(text, NULL, &tried->source, NULL)) {
        return false;
    }
    given.path = given.given_path = tried->source.path;
    given.externs[0] = NULL;
    given.flags = words_argv(tried->flags);
    given.before_name = given.is_elf ? NULL : given.before_name;
    given.is_elf = false;
    if (found->reference && found->reference->conversion->input_count == found->parameter_count) {
        tried->source = given;
        return true;
    }
    if (!code_inspect(&given, tried->spec->shown->build->tools, &tried->source, &built, NULL)) {
        return false;
    }
    bool is_complete = true;
    for (unsigned index = 0; tried->source.externs[index]; index++) {
        const held_value *held = conversion_held(found, tried->source.externs[index]);
        tried->source.extern_values[index] = held ? held->literal : NULL;
    }
    for (unsigned index = 0; index < found->held->len; index++) {
        const held_value *held = &g_array_index(found->held, held_value, index);
        is_complete &= held->literal && !strchr(held->name, '.');
    }
    return is_complete;
}

static bool run_on_target(size_t index, void *context, GError **error) {
    candidate *tried = context;
    const target_spec *on = &tried->spec->targets[index];
    (void)error;
    if (!target_spec_counts(on) || !isnan(tried->costs[index].instructions.median)) {
        return true;
    }
    g_auto(target_build) build = {on->build->chip, on->build->tools, .source = tried->source};
    const char *const *globals = words_argv(tried->found->inputs) + tried->found->parameter_count;
    if (!target_build_load(&build, globals, false, NULL)) {
        tried->is_unbuilt = true;
    } else if (!search_passes_hard_cases(on, &build)) {
        tried->is_wrong = true;
    } else {
        tried->costs[index] = cost_measure(on, &build);
    }
    return true;
}

static double price(const target_cost *cost) {
    return isnan(cost->cycles.median) ? cost->instructions.median : cost->cycles.median;
}

/* Runs it on the first target, and if it costs less there than *best, on the others too. Then it
 * takes the text as the remedy's file. Returns whether an answer was wrong. */
static bool offer_file(const conversion *found, const specification *spec, char *text,
                       remedy *mended) {
    g_autofree char *owned = text;
    g_autofree target_cost *costs = costs_measure(spec, false);
    const size_t first = (size_t)(spec->shown - spec->targets);
    /* The file is built elsewhere, and still includes the headers beside the original. */
    g_autofree char *folder = g_path_get_dirname(found->user.path);
    g_autoptr(GPtrArray) flags = words_new();
    words_add(flags, "-iquote", folder);
    words_extend(flags, found->user.flags);
    candidate tried = {found, spec, flags, .costs = costs};
    tried.is_unbuilt = !open_candidate(text, &tried);
    if (!tried.is_unbuilt) {
        run_on_target(first, &tried, NULL);
    }
    const bool is_cheaper =
        !mended->file_text || price(&costs[first]) < price(&mended->costs[first]);
    if (is_cheaper && !tried.is_unbuilt && !tried.is_wrong) {
        process_for_each(spec->count, run_on_target, &tried, NULL);
    }
    if (tried.is_unbuilt || tried.is_wrong) {
        mended->no_file =
            tried.is_wrong ? FAILED_ITS_RUN : "the one that was written does not build";
    } else if (is_cheaper) {
        g_free(mended->file_text);
        g_free(mended->costs);
        mended->file_text = g_steal_pointer(&owned);
        mended->costs = g_steal_pointer(&costs);
    }
    return tried.is_wrong;
}

static void choose_among_fixes(const fix_request *asked, const conversion *found,
                               const specification *spec, remedy *mended) {
    for (unsigned index = 0; index < mended->fixes->len; index++) {
        const fix *form = mended->fixes->pdata[index];
        g_autoptr(GError) failure = NULL;
        char *text = found->is_lifted ? NULL : fix_as_file(asked, form, &failure);
        const target_cost *costs_before = mended->costs;
        if (text && offer_file(found, spec, text, mended)) {
            mended->no_edit = FAILED_ITS_RUN;
            continue;
        }
        if (!text) {
            mended->no_file = failure ? g_intern_string(failure->message)
                                      : "it is no function that can stand alone; use --patch";
        }
        if (form->no_patch) {
            mended->no_edit = form->no_patch;
        } else if (!mended->edit || mended->costs != costs_before) {
            mended->edit = form;
        }
    }
}

/* One for each target whose arithmetic differs from that of the others. */
static GArray *views_of(const specification *spec) {
    GArray *views = g_array_new(FALSE, FALSE, sizeof(fix_view));
    for (const target_spec *on = spec->targets; on < spec->targets + spec->count; on++) {
        bool is_new = target_spec_counts(on) && on->source;
        for (const target_spec *other = spec->targets; is_new && other < on; other++) {
            is_new = !target_spec_counts(other) ||
                     other->build->chip->isa != on->build->chip->isa ||
                     !target_specs_are_alike(on, other);
        }
        if (is_new) {
            const fix_view view = {words_argv(on->source->flags), on->source->file,
                                   on->source->conversion, &on->signature};
            g_array_append_val(views, view);
        }
    }
    return views;
}

static const char *why_none_is_sought(const check_request *request, const conversion *found,
                                      const specification *spec, const judgement *judged) {
    if (!judgement_is_wrong(judged) && !request->fix_path) {
        return "it is right; --fix looks for a cheaper form";
    }
    if (request->is_rising || found->keeps_state) {
        return "it keeps state";
    }
    if (spec->origin == ORIGIN_ANSWERS) {
        return "its formula is only a guess from its answers; give it with --is";
    }
    if (found->user.is_elf) {
        return found->held->len != 0 ? "it reads variables that --is does not name" : NULL;
    }
    return spec->shown->source ? NULL : "its source could not be read";
}

static void mend_firmware(const conversion *found, const specification *spec, remedy *mended) {
    const target_build *build = spec->shown->build;
    const char *spellings[GUEST_MAX_OPERANDS + 1] = {build->function.result.spelling};
    for (unsigned index = 0; index < build->input_count; index++) {
        spellings[index + 1] = build->inputs[index].spelling;
    }
    mended->no_edit = "a patch needs the source";
    char *text = fix_from_formula(&spec->shown->signature, found->user.name, found->parameter_count,
                                  spellings, &mended->no_file);
    if (text) {
        offer_file(found, spec, text, mended);
    }
}

static bool mend_source(const check_request *request, const conversion *found,
                        const specification *spec, remedy *mended, GError **error) {
    g_autoptr(GArray) views = views_of(spec);
    const char *text = spec->shown->source->text;
    const fix_request asked = {found->user.path,
                               text,
                               text ? READING_WRAPPER : found->user.name,
                               text ? found->user.name : NULL,
                               (const fix_view *)views->data,
                               views->len,
                               .wants_every_form = !found->is_lifted};
    if (request->fix_path && !fix_may_write(&asked, request->fix_path, error)) {
        return false;
    }
    mended->fixes = fix_find(&asked, &mended->no_edit);
    mended->no_file = mended->no_edit;
    choose_among_fixes(&asked, found, spec, mended);
    return true;
}

/* Instructions decide only where no target has a cycle model, as for a program for x86-64. */
static bool costs_less(unsigned count, const target_cost *before, const target_cost *after) {
    bool has_cycles = false, has_fewer_cycles = false, has_fewer_instructions = false;
    for (unsigned index = 0; index < count; index++) {
        has_cycles |= !isnan(before[index].cycles.median);
        has_fewer_cycles |= after[index].cycles.median < before[index].cycles.median;
        has_fewer_instructions |=
            after[index].instructions.median < before[index].instructions.median;
    }
    return has_cycles ? has_fewer_cycles : has_fewer_instructions;
}

remedy *remedy_find(const check_request *request, const conversion *found,
                    const specification *spec, const judgement *judged, const target_cost *costs,
                    GError **error) {
    g_autoptr(remedy) mended = g_new0(remedy, 1);
    mended->no_edit = mended->no_file = why_none_is_sought(request, found, spec, judged);
    if (!mended->no_file && found->user.is_elf) {
        mend_firmware(found, spec, mended);
    } else if (!mended->no_file && !mend_source(request, found, spec, mended, error)) {
        return NULL;
    }
    if (!judgement_is_wrong(judged)) {
        mended->edit = NULL;
        mended->no_edit = "it is right";
    }
    mended->no_edit = mended->edit ? NULL : mended->no_edit;
    mended->no_file = mended->file_text ? NULL : mended->no_file;
    mended->is_better = mended->file_text && (judgement_is_wrong(judged) ||
                                              costs_less(spec->count, costs, mended->costs));
    return g_steal_pointer(&mended);
}
