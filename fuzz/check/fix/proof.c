/* Two things are shown. The edited code keeps the promise, within its ranges. And it changes no
 * right answer, at any value at all, in one of two ways: it equals the intended formula everywhere,
 * modulo the result's width; or the original is right only where nothing in it overflows, and the
 * edit only makes room. The formula holds the original's clamps and its counters' wrapping. */
#include "proof.h"

#include "cross/toolchain/paths.h"
#include "fuzz/check/solver/solver.h"
#include "results/support/files.h"
#include "results/support/words.h"
#include "surroundings.h"

#include <string.h>

#define SOLVER_SECONDS 3.0
#define LIFTED "skewline_lifted"
#define ADAPTER "skewline_adapter"

/* What the library's macros promise. `skewline prove` and the fuzzers hold the library to that. */
static const char library_model[] =
    "typedef __UINT64_TYPE__ skewline_u64;\n"
    "static inline skewline_u64 " LIBRARY_MODEL_PREFIX "scale(skewline_u64 t, skewline_u64 d,\n"
    "                                                         skewline_u64 a, skewline_u64 add) {\n"
    "    return t / a * d + (t % a * d + add) / a;\n}\n"
    "#define MODEL_FLOOR(a) 0\n#define MODEL_NEAREST(a) ((a) / 2)\n#define MODEL_CEIL(a) ((a) - "
    "1)\n"
    "#define MODEL_CONVERT64(t, d, a, r) " LIBRARY_MODEL_PREFIX "scale(t, d, a, r(a))\n"
    "#define MODEL_CONVERT32(t, d, a, r) \\\n"
    "    ((__UINT32_TYPE__)MODEL_CONVERT64((__UINT32_TYPE__)(t), d, a, r))\n"
    "static inline skewline_u64 " LIBRARY_MODEL_PREFIX "upto(skewline_u64 t, skewline_u64 most,\n"
    "    skewline_u64 d, skewline_u64 a, skewline_u64 add) {\n"
    "    return " LIBRARY_MODEL_PREFIX "scale(t, d, a, add) + (t > most ? 1000 : 0);\n}\n"
    "#define MODEL_CONVERT64_UPTO(t, most, d, a, r) " LIBRARY_MODEL_PREFIX
    "upto(t, most, d, a, r(a))\n";

static char *with_model_names(const char *text) {
    static const char *const names[] = {"CONVERT", "FLOOR", "NEAREST", "CEIL"};
    GString *changed = g_string_new(text);
    for (unsigned index = 0; index < G_N_ELEMENTS(names); index++) {
        g_string_replace(changed, interned_format("SKEW_%s", names[index]),
                         interned_format("MODEL_%s", names[index]), 0);
    }
    return g_string_free(changed, FALSE);
}

/* The place of the input's namesake, where two inputs may share a name. -1 where there is none. */
static int place_in(const signature *promise, const source_conversion *conversion, unsigned index) {
    const char *name = conversion->inputs[index]->name;
    unsigned earlier = 0;
    for (unsigned other = 0; other < index; other++) {
        earlier += g_str_equal(conversion->inputs[other]->name, name);
    }
    for (unsigned place = 0; place < promise->input_count; place++) {
        if (strncmp(promise->inputs[place].name, name, SIGNATURE_NAME_BYTES - 1) == 0 &&
            earlier-- == 0) {
            return (int)place;
        }
    }
    return -1;
}

static void add_input(signature *to, const source_input *input) {
    signature_input *added = &to->inputs[to->input_count++];
    *added = (signature_input){.type = input->type, .least = input->least, .most = input->most};
    g_strlcpy(added->name, input->name, sizeof added->name);
}

static void own_signature(const source_conversion *conversion, signature *own) {
    *own = (signature){.result = conversion->result,
                       .formula = conversion->formula,
                       .rounding = conversion->rounding};
    for (unsigned index = 0; index < conversion->input_count; index++) {
        add_input(own, conversion->inputs[index]);
    }
}

bool promise_of(const fix_view *view, signature *promise) {
    const source_conversion *conversion = view->conversion;
    if (!view->promise) {
        own_signature(conversion, promise);
        return true;
    }
    *promise = *view->promise;
    for (unsigned index = 0; index < conversion->input_count; index++) {
        const source_input *input = conversion->inputs[index];
        if (place_in(promise, conversion, index) >= 0) {
            continue;
        }
        if (promise->input_count == GUEST_MAX_OPERANDS) {
            return false;
        }
        add_input(promise, input);
        if (input->has_initial_value && input->initial_value.denominator == 1) {
            signature_input *held = &promise->inputs[promise->input_count - 1];
            held->least = held->most = input->initial_value.numerator;
        }
    }
    return true;
}

static solver_code *compile(const char *text, bool wraps_signed) {
    const char *const flags[] = {"--target=thumbv7m-none-eabi",
                                 "-ffreestanding",
                                 "-include",
                                 "stdint.h",
                                 wraps_signed ? "-fwrapv" : NULL,
                                 NULL};
    g_autofree char *path = paths_write_scratch("edited.c", text, strlen(text), NULL);
    return path ? solver_compile(path, flags, NULL) : NULL;
}

static void note_float(const term *part, void *has_float) {
    *(bool *)has_float |= part->type.is_float;
}

/* The conversion as ADAPTER, which takes the promise's inputs. NULL where it reads another value or
 * uses floats. */
static solver_code *compile_lifted(const source_conversion *conversion, const signature *promise,
                                   bool wraps_signed) {
    bool has_float = false;
    term_each(conversion->value, note_float, &has_float);
    if (has_float) {
        return NULL;
    }
    g_autofree char *lifted = source_lift(conversion, LIFTED);
    g_autoptr(GString) text = g_string_new(lifted);
    g_string_append_printf(text, "\n%s " ADAPTER "(%s", integer_type_name(promise->result, true),
                           promise->input_count ? "" : "void");
    for (unsigned index = 0; index < promise->input_count; index++) {
        g_string_append_printf(text, "%s%s x%u", index ? ", " : "",
                               integer_type_name(promise->inputs[index].type, true), index);
    }
    g_string_append(text, ") { return " LIFTED "(");
    for (unsigned index = 0; index < conversion->input_count; index++) {
        const int place = place_in(promise, conversion, index);
        if (place < 0) {
            return NULL;
        }
        g_string_append_printf(text, "%sx%d", index ? ", " : "", place);
    }
    g_string_append(text, "); }\n");
    return compile(text->str, wraps_signed);
}

static solver_outcome outcome_of(solver_code *code, const signature *promise) {
    return code ? solver_judge(code, ADAPTER, promise, SOLVER_SECONDS).outcome : SOLVER_UNDECIDED;
}

static bool wraps_signed(const fix_view *view) {
    return view->flags && g_strv_contains(view->flags, "-fwrapv");
}

bool proof_of_original(const fix_view *view, const signature *promise) {
    g_autoptr(solver_code) code = compile_lifted(view->conversion, promise, wraps_signed(view));
    return outcome_of(code, promise) == SOLVER_PROVEN;
}

static void drop_limits(signature *promise) {
    for (signature_input *input = promise->inputs; input < promise->inputs + promise->input_count;
         input++) {
        input->least = type_least(input->type);
        input->most = type_most(input->type);
    }
    promise->wraps = true;
    promise->must_fit = promise->has_tolerance = false;
}

bool proof_of_text(const char *text, const char *function, const signature *promise) {
    g_autofree char *renamed = with_model_names(text),
                    *whole = g_strconcat(library_model, renamed, NULL);
    g_autofree signature *everywhere = g_memdup2(promise, sizeof *promise);
    drop_limits(everywhere);
    g_autoptr(solver_code) code = compile(whole, false);
    return code &&
           solver_judge(code, function, everywhere, SOLVER_SECONDS).outcome == SOLVER_PROVEN;
}

source_file *open_edited(const fix_request *request, const fix_view *view, const char *path,
                         const char *text, const char *const *more_flags, GError **error) {
    g_autoptr(GPtrArray) flags = words_new();
    words_extend(flags, view->flags);
    words_extend(flags, more_flags);
    if (path == main_path_of(view->file)) {
        return source_open(request->path, text, words_argv(flags), error);
    }
    g_autofree char *copy = paths_write_scratch("edited.h", text, strlen(text), error);
    if (!copy) {
        return NULL;
    }
    words_add(flags, "-Xclang", "-remap-file", "-Xclang", interned_format("%s;%s", path, copy));
    return source_open(request->path, request->text, words_argv(flags), error);
}

/* Where a byte lies after the edits; one inside an edit goes to that edit's start. */
static unsigned moved(const GArray *edits, unsigned offset) {
    unsigned result = offset;
    for (unsigned index = 0; index < edits->len; index++) {
        const text_edit *edit = &g_array_index(edits, text_edit, index);
        if (edit->end <= offset) {
            result += (unsigned)strlen(edit->text) - (edit->end - edit->start);
        } else if (edit->start < offset) {
            result -= offset - edit->start;
        }
    }
    return result;
}

/* The sites that share text, function and destination with this one. */
static GPtrArray *sites_like(source_file *file, const source_conversion *site, source_span span) {
    GPtrArray *sites = source_sites(file);
    for (unsigned index = sites->len; index-- > 0;) {
        const source_conversion *other = sites->pdata[index];
        if (other->span.file != span.file || other->span.start > span.end ||
            other->span.end < span.start || g_strcmp0(other->function, site->function) != 0 ||
            g_strcmp0(other->destination, site->destination) != 0) {
            g_ptr_array_remove_index(sites, index);
        }
    }
    return sites;
}

static source_span moved_span(source_span span, const char *path, const GArray *edits) {
    if (span.file == path) {
        span = (source_span){path, moved(edits, span.start), moved(edits, span.end), false};
    }
    return span;
}

static const source_conversion *find_again(const fix_request *request, const fix_view *view,
                                           source_file *edited, const char *path,
                                           const GArray *edits) {
    if (request->function) {
        return source_function(edited, request->function, NULL);
    }
    const source_conversion *site = view->conversion;
    g_autoptr(GPtrArray) before = sites_like(view->file, site, site->span),
                         after = sites_like(edited, site, moved_span(site->span, path, edits));
    for (unsigned index = 0; before->len == after->len && index < before->len; index++) {
        const source_conversion *other = before->pdata[index];
        if (before->len == 1 ||
            (span_equal(other->span, site->span) && span_equal(other->scaling, site->scaling))) {
            return after->pdata[index];
        }
    }
    return NULL;
}

static const char *inputs_text(const signature *promise, const guest_request *request) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned index = 0; index < promise->input_count; index++) {
        char number[WIDE_TEXT_BYTES];
        const wide value = type_value(promise->inputs[index].type, request->operands[index]);
        g_string_append_printf(text, "%s%s = %s", index ? ", " : " at ",
                               promise->inputs[index].name, wide_text(value, number));
    }
    return g_intern_string(text->str);
}

static const char *why_not_right(const signature *promise, const solver_verdict *verdict) {
    if (verdict->outcome == SOLVER_UNDECIDED) {
        return interned_format("no edit could be proven right, as %s", verdict->reason);
    }
    const wide answer = signature_expected(promise, &verdict->failing);
    const bool fits = answer >= type_least(promise->result) && answer <= type_most(promise->result);
    return interned_format(fits ? "the edits that were tried are still wrong, as%s"
                                : "the answer does not fit its type%s, which no edit here mends",
                           inputs_text(promise, &verdict->failing));
}

/* A bit for each input that it names. */
static unsigned inputs_in(const formula *steps, bool *has_design) {
    unsigned inputs = 0;
    for (const formula_step *step = steps->steps; step < steps->steps + steps->length; step++) {
        *has_design |= step->operation > FORMULA_TRUNCATE;
        inputs |= step->operation == FORMULA_INPUT ? 1u << step->input : 0;
    }
    return inputs;
}

/* The source's formula over all values. The user's may stand for it only where it has no clamp,
 * condition or wrap, and reads nothing more. */
static void find_intent(const source_conversion *original, const signature *promise,
                        const recipe *how, signature *intent) {
    *intent = *promise;
    drop_limits(intent);
    intent->formula = original->formula;
    intent->rounding = original->rounding;
    for (formula_step *step = intent->formula.steps;
         step < intent->formula.steps + intent->formula.length; step++) {
        if (step->operation == FORMULA_INPUT) {
            step->input = (unsigned)place_in(promise, original, step->input);
        }
    }
    for (unsigned index = 0; index < original->input_count; index++) {
        signature_input *input = &intent->inputs[place_in(promise, original, index)];
        input->least = original->inputs[index]->least;
        input->most = original->inputs[index]->most;
    }
    bool has_design = false;
    const unsigned unnamed =
        inputs_in(&intent->formula, &has_design) & ~inputs_in(&promise->formula, &(bool){0});
    if (how->way == MEND_FROM_FORMULA && !has_design && unnamed == 0) {
        intent->formula = promise->formula;
        intent->rounding = promise->rounding;
    }
}

/* A signed answer that outgrows its type is undefined, and is then held to what a chip gives. */
static bool is_exact(solver_code *code, const source_conversion *edited, const signature *intent) {
    const solver_outcome outcome = outcome_of(code, intent);
    g_autoptr(solver_code) wrapping =
        outcome == SOLVER_UNDEFINED ? compile_lifted(edited, intent, true) : NULL;
    return outcome == SOLVER_PROVEN || outcome_of(wrapping, intent) == SOLVER_PROVEN;
}

static const char *why_harmful(const source_conversion *original, const signature *promise,
                               const recipe *how, const proposal *made,
                               const source_conversion *edited, solver_code *code) {
    const long double loss = made->is_no_worse ? least_loss_by_overflow(original->value) : 0;
    if (promise->has_tolerance && promise->tolerance.numerator != 0) {
        const wide allowed = promise->tolerance.numerator / promise->tolerance.denominator + 2;
        return loss > (long double)allowed
                   ? NULL
                   : "an exact edit could change answers that are within the tolerance";
    }
    signature intent;
    find_intent(original, promise, how, &intent);
    if (loss > 0 || is_exact(code, edited, &intent)) {
        return NULL;
    }
    const bool rounds_otherwise = intent.rounding != promise->rounding;
    intent.rounding = promise->rounding;
    return rounds_otherwise && is_exact(code, edited, &intent)
               ? NULL
               : "no edit could be shown to keep every right answer, outside the ranges too";
}

static source_file *read_again(const fix_request *request, const fix_view *view, const recipe *how,
                               const proposal *made, GArray *edits) {
    const bool uses_library = how->way != MEND_BY_CASTS && how->form >= SCALING_LIBRARY;
    for (unsigned index = 0; index < made->edits->len; index++) {
        const text_edit *edit = &g_array_index(made->edits, text_edit, index);
        edits_replace(edits, edit->start, edit->end,
                      uses_library ? with_model_names(edit->text) : g_strdup(edit->text));
    }
    g_autofree char *original = text_as_read(view->file, made->path);
    if (!original) {
        return NULL;
    }
    g_autofree char *text = edits_apply(edits, original, 0, (unsigned)strlen(original));
    g_autofree char *model =
        uses_library ? paths_write_scratch("model.h", library_model, strlen(library_model), NULL)
                     : NULL;
    const char *const flags[] = {model ? "-include" : NULL, model, NULL};
    return open_edited(request, view, made->path, text, flags, NULL);
}

proof proof_of_edit(const fix_request *request, const fix_view *view, const signature *promise,
                    const recipe *how, const proposal *made) {
    g_autoptr(GArray) edits = edits_new();
    g_autoptr(source_file) file = read_again(request, view, how, made, edits);
    if (!file) {
        return (proof){PROOF_UNREADABLE, .reason = "no edit that was tried compiles"};
    }
    const char *unused = NULL, *difference = surroundings_differ(view->file, file, made->path,
                                                                 made->changed_locals, &unused);
    if (difference) {
        return (proof){PROOF_DISTURBS,
                       .reason = interned_format("the edit would also affect %s", difference)};
    }
    const source_conversion *edited = find_again(request, view, file, made->path, edits);
    if (!edited || !edited->value) {
        return (proof){PROOF_UNREADABLE, .reason = "the edited code could not be followed"};
    }
    /* A site that is added to a base is read without the cast around it. */
    const value_type result = view->conversion->result;
    const source_span span = moved_span(view->conversion->span, made->path, edits);
    if (!type_equal(edited->result, result) &&
        (request->function || !type_equal(type_written_at(file, span), result))) {
        return (proof){PROOF_DISTURBS, .reason = "the edit would change the expression's type"};
    }
    g_autoptr(solver_code) code = compile_lifted(edited, promise, wraps_signed(view));
    if (!code) {
        return (proof){PROOF_NOT_RIGHT,
                       .reason = "the edit would still use floats, or read another value"};
    }
    const solver_verdict verdict = solver_judge(code, ADAPTER, promise, SOLVER_SECONDS);
    if (verdict.outcome != SOLVER_PROVEN) {
        return (proof){PROOF_NOT_RIGHT, .reason = why_not_right(promise, &verdict)};
    }
    const char *harm = why_harmful(view->conversion, promise, how, made, edited, code);
    return (proof){harm ? PROOF_MAY_HARM : PROOF_HOLDS, harm, unused};
}
