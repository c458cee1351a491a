#include "proof.h"

#include "results/support/process.h"
#include "results/support/words.h"

#include <string.h>

#define ENTRY "skewline_proved"
#define MIN_SOLVER_SECONDS 3.0
#define MAX_POINTS 16

/* The solver varies parameters only, so this stores the globals and then calls the function. */
static char *entry_text(const conversion *found, const target_build *build) {
    GString *text = g_string_new(build->source.is_cxx ? "extern \"C\" " : "");
    g_string_append_printf(text, "%s " ENTRY "(%s", code_type_name(build->function.result.type),
                           build->input_count ? "" : "void");
    for (unsigned index = 0; index < build->input_count; index++) {
        g_string_append_printf(text, "%s%s skewline_input%u", index ? ", " : "",
                               code_type_name(build->inputs[index].type), index);
    }
    g_string_append(text, ") {\n");
    for (unsigned index = build->function.parameter_count; index < build->input_count; index++) {
        if (!build->inputs[index].is_const) {
            g_string_append_printf(text, "    %s = skewline_input%u;\n", build->inputs[index].name,
                                   index);
        }
    }
    for (unsigned index = 0; !found->is_lifted && index < found->held->len; index++) {
        const held_value *held = &g_array_index(found->held, held_value, index);
        if (held->is_assignable && held->literal) {
            g_string_append_printf(text, "    %s = %s;\n", held->name, held->literal);
        }
    }
    g_string_append_printf(text, "    return (%s)(", code_callee(&build->source));
    for (unsigned index = 0; index < build->function.parameter_count; index++) {
        g_string_append_printf(text, "%s(%s)skewline_input%u", index ? ", " : "",
                               code_type_name(build->inputs[index].type), index);
    }
    return g_string_free(g_string_append(text, ");\n}\n"), FALSE);
}

/* The values at which an input is tried: its initial one, usual clock rates, and its ends. */
static unsigned list_values(const target_spec *on, unsigned index, wide values[MAX_POINTS]) {
    const signature_input *input = &on->signature.inputs[index];
    const source_input *read = on->source ? reading_input(on->source, input->name) : NULL;
    const bool has_initial = read && read->has_initial_value && !read->type.is_float;
    const wide wanted[] = {has_initial ? read->initial_value.numerator : 1000,
                           1000,
                           32768,
                           1000000,
                           16000000,
                           48000000,
                           72000000,
                           168000000,
                           input->least ? input->least : 1,
                           input->most};
    unsigned count = 0;
    for (size_t next = 0; next < G_N_ELEMENTS(wanted); next++) {
        bool is_new = wanted[next] >= input->least && wanted[next] <= input->most;
        for (unsigned earlier = 0; earlier < count; earlier++) {
            is_new &= values[earlier] != wanted[next];
        }
        values[count] = wanted[next];
        count += is_new;
    }
    return count;
}

/* Fixes each input but one at its value of that turn, and describes them. False after the last. */
static bool fix_others(const target_spec *on, unsigned free_input, unsigned turn,
                       signature *narrowed, GString *point) {
    bool has_new_value = false;
    unsigned varied = 0;
    g_string_truncate(point, 0);
    for (unsigned index = 0; index < narrowed->input_count; index++) {
        wide values[MAX_POINTS];
        char digits[WIDE_TEXT_BYTES];
        const unsigned count = index == free_input ? 0 : list_values(on, index, values);
        if (count > 1) {
            signature_input *input = &narrowed->inputs[index];
            input->least = input->most = values[turn % count];
            has_new_value |= turn < count;
            g_string_append_printf(point, "%s%s = %s", varied++ ? " and " : "", input->name,
                                   wide_text(input->least, digits));
        }
    }
    return has_new_value;
}

/* Where a variable rate is beyond the solver, each constant one may not be. Returns whether it
 * decided anything. A fault leaves *promise at the values that show it. */
static bool judge_at_points(solver_code *code, const target_spec *on, unsigned free_input,
                            double seconds, signature *promise, target_proof *proof) {
    g_autoptr(GString) point = g_string_new(NULL), proven = g_string_new(NULL);
    signature narrowed = *promise;
    for (unsigned turn = 0; fix_others(on, free_input, turn, &narrowed, point); turn++) {
        const solver_verdict judged = solver_judge(code, ENTRY, &narrowed, seconds);
        if (solver_found_fault(&judged)) {
            proof->whole = judged;
            proof->is_at_some_values = true;
            *promise = narrowed;
            return true;
        }
        if (judged.outcome == SOLVER_PROVEN) {
            /* "hz = 1, 2" where one input is fixed, and "a = 1 and b = 1, a = 2 and b = 2". */
            const bool is_short = proven->len != 0 && !strstr(point->str, " and ");
            g_string_append_printf(proven, "%s%s", proven->len ? ", " : "",
                                   is_short ? strrchr(point->str, ' ') + 1 : point->str);
        }
    }
    proof->proven_for = proven->len ? g_intern_string(proven->str) : NULL;
    return proven->len != 0;
}

/* A fault at the values that the file gives its variables says more than one at a rate of 1 Hz. So
 * it is preferred, except for a variable that has a range. It leaves *promise at those values. */
static void prefer_initial_values(solver_code *code, const target_spec *on, double seconds,
                                  signature *promise, target_proof *proof) {
    signature narrowed = on->signature;
    g_autoptr(GString) point = g_string_new(NULL);
    bool differs = false;
    for (unsigned index = 1; on->source && index < narrowed.input_count; index++) {
        signature_input *input = &narrowed.inputs[index];
        const source_input *read = reading_input(on->source, input->name);
        if (read && read->has_initial_value && input->least == read->least &&
            input->most == read->most) {
            input->least = input->most = read->initial_value.numerator;
            char digits[WIDE_TEXT_BYTES];
            g_string_append_printf(point, "%s%s = %s", point->len ? " and " : "", input->name,
                                   wide_text(input->least, digits));
            differs |=
                type_value(input->type, proof->whole.failing.operands[index]) != input->least;
        }
    }
    if (!differs) {
        return;
    }
    const solver_verdict there = solver_judge(code, ENTRY, &narrowed, seconds);
    if (solver_found_fault(&there)) {
        proof->is_at_some_values = proof->is_at_some_values || !proof->whole.is_first ||
                                   there.failing.operands[0] != proof->whole.failing.operands[0];
        proof->whole = there;
        *promise = narrowed;
    } else if (there.outcome == SOLVER_PROVEN) {
        proof->proven_for = g_intern_string(point->str);
    }
}

static void judge(solver_code *code, const target_spec *on, double seconds, target_proof *proof) {
    signature promise = on->signature;
    proof->whole = solver_judge(code, ENTRY, &promise, seconds);
    bool is_settled = proof->whole.outcome == SOLVER_PROVEN || proof->whole.is_first;
    for (unsigned index = 0; !is_settled && index < promise.input_count; index++) {
        is_settled = promise.inputs[index].least != promise.inputs[index].most &&
                     judge_at_points(code, on, index, seconds / MAX_POINTS, &promise, proof);
    }
    if (solver_found_fault(&proof->whole)) {
        prefer_initial_values(code, on, seconds, &promise, proof);
    }
    /* A slip in rounding at a small input would hide an overflow at a large one. */
    if (proof->whole.outcome == SOLVER_WRONG && !promise.has_tolerance) {
        promise.has_tolerance = true;
        promise.tolerance = (fraction){1, 1};
        if (signature_is_right(&promise, &proof->whole.failing, proof->whole.got)) {
            proof->worse = solver_judge(code, ENTRY, &promise, seconds);
        }
    }
}

/* One target's task for the solver. */
typedef struct problem {
    GPtrArray *flags; /* Words; NULL where there is no task. */
    char *path;
    char *meaning; /* Two with the same one have the same verdict. May be NULL. */
} problem;

typedef struct proof_job {
    const conversion *found;
    const specification *spec;
    double seconds;
    problem *problems;
    target_proof *proofs;
} proof_job;

static void give_up(target_proof *proof, const char *reason) {
    proof->whole = (solver_verdict){SOLVER_UNDECIDED, .reason = g_intern_string(reason)};
}

static bool shares_instruction_set(const specification *spec, const target_spec *on) {
    bool is_shared = false;
    for (const target_spec *other = spec->targets; other < spec->targets + spec->count; other++) {
        is_shared |= other != on && target_spec_counts(other) &&
                     other->build->chip->isa == on->build->chip->isa;
    }
    return is_shared;
}

/* Chips of one instruction set have the same type widths, but an #if may still tell them apart. */
static char *meaning_of(const target_spec *on, const problem *task) {
    g_autoptr(GPtrArray) argv = words_new();
    g_autofree char *text = NULL;
    words_add(argv, SKEWLINE_LLVM_DIR "/bin/clang", "-O2");
    words_extend(argv, words_argv(task->flags));
    words_add(argv, "-E", "-P", task->path);
    return process_run(words_argv(argv), &text, NULL)
               ? g_strconcat(on->build->chip->isa->folder, text, NULL)
               : NULL;
}

static bool pose(size_t index, void *context, GError **error) {
    const proof_job *job = context;
    const target_spec *on = &job->spec->targets[index];
    problem *task = &job->problems[index];
    give_up(&job->proofs[index], "it was not put to the solver");
    (void)error;
    if (!target_spec_counts(on) || !job->spec->formula_text) {
        return true;
    }
    if (job->found->user.is_elf || job->found->keeps_state || on->signature.is_rising) {
        give_up(&job->proofs[index], job->found->user.is_elf
                                         ? "the solver needs the source"
                                         : "it keeps state from one call to the next");
        return true;
    }
    const reading *taken = &job->found->readings[index];
    if (taken->may_differ && !taken->is_foreign) {
        give_up(&job->proofs[index],
                "it has an #if on the compiler, and clang cannot read it as GCC");
        return true;
    }
    g_autofree char *entry = entry_text(job->found, on->build);
    g_autoptr(GPtrArray) words = code_compile_words(&on->build->source, entry, NULL);
    if (words) {
        task->path = g_ptr_array_steal_index(words, words->len - 2);
        task->flags = targets_clang_flags(on->build->tools, on->build->source.is_cxx);
        words_extend(task->flags, words_argv(words));
        if (taken->poses_as_gcc) {
            targets_pose_as_gcc(on->build->tools, task->flags);
        }
        task->meaning = shares_instruction_set(job->spec, on) ? meaning_of(on, task) : NULL;
    }
    return true;
}

static size_t first_with_same_meaning(const proof_job *job, size_t index) {
    size_t first = 0;
    const char *meaning = job->problems[index].meaning;
    while (first < index && (!meaning || g_strcmp0(job->problems[first].meaning, meaning) != 0)) {
        first++;
    }
    return first;
}

static bool solve(size_t index, void *context, GError **error) {
    const proof_job *job = context;
    const problem *task = &job->problems[index];
    (void)error;
    if (!task->flags || first_with_same_meaning(job, index) != index) {
        return true;
    }
    g_autoptr(GError) failure = NULL;
    g_autoptr(solver_code) code = solver_compile(task->path, words_argv(task->flags), &failure);
    if (code) {
        judge(code, &job->spec->targets[index], job->seconds, &job->proofs[index]);
    } else {
        g_autofree char *reason =
            g_strconcat("clang cannot compile it: ", code_error_line(failure->message), NULL);
        give_up(&job->proofs[index], reason);
    }
    return true;
}

target_proof *proofs_make(const conversion *found, const specification *spec, double seconds) {
    g_autofree problem *problems = g_new0(problem, spec->count);
    proof_job job = {found, spec, MAX(MIN_SOLVER_SECONDS, seconds / 2), problems,
                     g_new0(target_proof, spec->count)};
    process_for_each(spec->count, pose, &job, NULL);
    process_for_each(spec->count, solve, &job, NULL);
    for (size_t index = spec->count; index-- > 0;) {
        job.proofs[index] = job.proofs[first_with_same_meaning(&job, index)];
        g_clear_pointer(&problems[index].flags, g_ptr_array_unref);
        g_free(problems[index].path);
        g_free(problems[index].meaning);
    }
    return job.proofs;
}

bool proofs_are_decided(const specification *spec, const target_proof *proofs) {
    bool has_fault = false, is_open = false;
    for (unsigned index = 0; index < spec->count; index++) {
        has_fault |= solver_found_fault(&proofs[index].whole);
        is_open |= target_spec_counts(&spec->targets[index]) &&
                   proofs[index].whole.outcome == SOLVER_UNDECIDED;
    }
    return has_fault || !is_open;
}
