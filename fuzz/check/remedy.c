#include "remedy.h"

#include "results/support/process.h"
#include "results/support/words.h"

#include <math.h>
#include <string.h>

void remedy_free(remedy *mended) {
    g_clear_pointer(&mended->fixes, g_ptr_array_unref);
    g_free(mended->file_text);
    g_free(mended->costs);
    g_free(mended);
}

/* One form of the mended function, and how it fared as a file of its own. */
typedef struct candidate {
    const conversion *found;
    const specification *spec;
    const fix *edit; /* NULL where it was written from a formula. */
    char *text;      /* NULL where it cannot stand alone. */
    GPtrArray *flags;
    code source;
    target_cost *costs;
    _Atomic bool is_wrong, is_unbuilt;
} candidate;

static void candidate_free(candidate *tried) {
    g_free(tried->text);
    g_ptr_array_unref(tried->flags);
    g_free(tried->costs);
    g_free(tried);
}

/* The file only declares the original's variables. Those that are held get their values. */
static bool define_variables(candidate *tried) {
    const conversion *found = tried->found;
    const code given = tried->source;
    g_auto(built_code) built = {0};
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
        is_complete &= held->literal && !strpbrk(held->name, ".[");
    }
    return is_complete;
}

static bool open_file(candidate *tried) {
    const conversion *found = tried->found;
    code written;
    if (!code_open_text(tried->text, NULL, &written, NULL)) {
        return false;
    }
    /* The file is built elsewhere, and still includes the headers beside the original. */
    g_autofree char *folder = g_path_get_dirname(found->user.path);
    words_add(tried->flags, "-iquote", folder);
    words_extend(tried->flags, found->user.flags);
    code *source = &tried->source;
    *source = found->user;
    source->path = source->given_path = written.path;
    source->externs[0] = NULL;
    source->flags = words_argv(tried->flags);
    source->before_name = source->is_elf ? NULL : source->before_name;
    source->is_elf = false;
    return (found->reference && !strstr(tried->text, "extern") &&
            found->reference->conversion->input_count == found->parameter_count) ||
           define_variables(tried);
}

static bool run_on_target(size_t index, void *context, GError **error) {
    candidate *tried = context;
    const target_spec *on = &tried->spec->targets[index];
    (void)error;
    if (tried->is_unbuilt || tried->is_wrong || !target_spec_counts(on) ||
        !isnan(tried->costs[index].instructions.median)) {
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

static candidate *candidate_new(const conversion *found, const specification *spec, const fix *edit,
                                char *text) {
    const candidate tried = {found, spec,        edit,
                             text,  words_new(), .costs = costs_measure(spec, false)};
    return g_memdup2(&tried, sizeof tried);
}

static bool run_on_first_target(size_t index, void *candidates, GError **error) {
    candidate *tried = ((GPtrArray *)candidates)->pdata[index];
    tried->is_unbuilt = !tried->text || !open_file(tried);
    return run_on_target((size_t)(tried->spec->shown - tried->spec->targets), tried, error);
}

static double price(const candidate *tried) {
    const target_cost *cost = &tried->costs[tried->spec->shown - tried->spec->targets];
    const double known =
        isnan(cost->cycles.median) ? cost->instructions.median : cost->cycles.median;
    return isnan(known) ? INFINITY : known;
}

static int compare_prices(const void *left, const void *right) {
    const double first = price(*(candidate *const *)left),
                 second = price(*(candidate *const *)right);
    return (first > second) - (first < second);
}

/* The first target sets the order. The file is the first that is right on all of them. */
static void choose_cheapest(GPtrArray *candidates, remedy *mended) {
    process_for_each(candidates->len, run_on_first_target, candidates, NULL);
    g_ptr_array_sort(candidates, compare_prices);
    for (unsigned index = 0; index < candidates->len; index++) {
        candidate *tried = candidates->pdata[index];
        if (!mended->file_text) {
            process_for_each(tried->spec->count, run_on_target, tried, NULL);
        }
        if (tried->is_wrong) {
            mended->no_file = mended->no_edit = "the one that was written failed on a target";
            continue;
        }
        if (tried->is_unbuilt && tried->text) {
            mended->no_file = "the one that was written does not build";
        } else if (!tried->is_unbuilt && !mended->file_text) {
            mended->file_text = g_steal_pointer(&tried->text);
            mended->in_file = tried->edit;
            mended->costs = g_steal_pointer(&tried->costs);
        }
        if (tried->edit && tried->edit->no_patch) {
            /* That the library is missing explains nothing where a plain form is refused too. */
            if (!mended->no_edit || !tried->edit->needs_library) {
                mended->no_edit = tried->edit->no_patch;
            }
        } else if (!mended->edit) {
            mended->edit = tried->edit;
        }
    }
}

static GPtrArray *candidates_new(void) {
    return g_ptr_array_new_with_free_func((GDestroyNotify)candidate_free);
}

static void choose_among_fixes(const fix_request *asked, const conversion *found,
                               const specification *spec, remedy *mended) {
    g_autoptr(GPtrArray) candidates = candidates_new();
    for (unsigned index = 0; index < mended->fixes->len; index++) {
        const fix *edit = mended->fixes->pdata[index];
        g_autoptr(GError) failure = NULL;
        char *text = found->is_lifted ? NULL : fix_as_file(asked, edit, &failure);
        if (!text) {
            mended->no_file = failure ? g_intern_string(failure->message)
                                      : "it is no function that can stand alone; use --patch";
        }
        g_ptr_array_add(candidates, candidate_new(found, spec, edit, text));
    }
    choose_cheapest(candidates, mended);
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
        return "no fault was found; --fix looks for a cheaper form";
    }
    if (judged->fault.found.kind == FAULT_HANG) {
        return "a hang is no fault of its arithmetic";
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
        g_autoptr(GPtrArray) candidates = candidates_new();
        g_ptr_array_add(candidates, candidate_new(found, spec, NULL, text));
        choose_cheapest(candidates, mended);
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
        mended->no_edit = "no fault was found";
    }
    mended->no_edit = mended->edit ? NULL : mended->no_edit;
    mended->no_file = mended->file_text ? NULL : mended->no_file;
    mended->is_better = mended->file_text && (judgement_is_wrong(judged) ||
                                              costs_less(spec->count, costs, mended->costs));
    return g_steal_pointer(&mended);
}
