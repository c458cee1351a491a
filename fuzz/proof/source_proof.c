#include "source_proof.h"

#include "cross/toolchain/paths.h"
#include "fuzz/check/solver/solver.h"
#include "results/support/process.h"
#include "results/support/words.h"

#include <inttypes.h>

#define SECONDS_PER_CALL 60
/* For SKEW_CONVERT64_UPTO: nine years of microseconds. */
#define BOUNDED_BITS 48

/* library_calls.h has a function for each. Every result is taken modulo its width. */
static const struct {
    const char *name;
    uint8_t ticks_bits, result_bits;
    bool is_signed;
} calls[] = {
    {"skew_ratio_scale32", 32, 32, false},      {"skew_ratio_scale", 32, 64, false},
    {"skew_ratio_scale_delta", 32, 64, true},   {"skew_ratio64_scale", 64, 64, false},
    {"skew_ratio64_scale_delta", 64, 64, true}, {"SKEW_CONVERT32", 32, 32, false},
    {"SKEW_CONVERT64", 64, 64, false},          {"SKEW_CONVERT64_UPTO", BOUNDED_BITS, 64, false},
    {"SKEW_CONVERT64_DELTA", 64, 64, true},
};

typedef struct proof_job {
    const char *core;
    source_proof ratio;
    const GPtrArray *targets;
    source_proof *proofs;
} proof_job;

static solver_code *compile_for(const proof_job *job, const target *chip, GError **error) {
    g_autofree char *name = g_strdup_printf("cross/toolchain/chips/%s.ini", chip->toolchain);
    g_autofree char *settings_path = paths_source(name);
    g_autoptr(GKeyFile) settings = g_key_file_new();
    g_autofree char *command =
        g_key_file_load_from_file(settings, settings_path, G_KEY_FILE_NONE, error)
            ? g_key_file_get_string(settings, "clang", "compile", error)
            : NULL;
    if (!command) {
        g_prefix_error(error, "%s: ", settings_path);
        return NULL;
    }
    g_auto(GStrv) words = g_strsplit(command, " ", -1);
    g_autoptr(GPtrArray) flags = words_new();
    words_extend(flags, (const char *const *)words + 1);
    words_add(flags, "-xc", "-ffreestanding", "-nostdlibinc", "-I", job->core, "-I",
              paths_source_root());
    words_take(flags, g_strdup_printf("-DPROVED_D=%uu", job->ratio.d));
    words_take(flags, g_strdup_printf("-DPROVED_A=%uu", job->ratio.a));
    words_take(flags, g_strdup_printf("-DPROVED_ROUNDING=%u", (unsigned)job->ratio.rounding));
    words_take(flags, g_strdup_printf("-DPROVED_MAX_TICKS=%" PRIu64 "u",
                                      (UINT64_C(1) << BOUNDED_BITS) - 1));
    g_autofree char *path = paths_source("fuzz/proof/library_calls.h");
    return solver_compile(path, words_argv(flags), error);
}

static void judge_call(solver_code *code, unsigned index, source_proof *proof) {
    const value_type ticks = {calls[index].ticks_bits, .is_signed = calls[index].is_signed};
    const signature promise = {
        .input_count = 1,
        .inputs = {{"ticks", ticks, type_least(ticks), type_most(ticks)}},
        .result = {calls[index].result_bits, .is_signed = calls[index].is_signed},
        .formula = {3,
                    {{.operation = FORMULA_INPUT},
                     {FORMULA_NUMBER, .number = {proof->d, proof->a}},
                     {.operation = FORMULA_MULTIPLY}}},
        .rounding = (rounding_rule)proof->rounding,
        .wraps = true};
    g_autofree char *function = g_strconcat("proved_", calls[index].name, NULL);
    g_autofree char *counts = g_strdup_printf("all 2^%u", ticks.bits);
    const solver_verdict verdict = solver_judge(code, function, &promise, SECONDS_PER_CALL);
    proof->call = g_intern_string(calls[index].name);
    proof->ticks = g_intern_string(counts);
    proof->reason = verdict.reason;
    if (verdict.outcome == SOLVER_PROVEN || verdict.outcome == SOLVER_UNDECIDED) {
        proof->verdict = verdict.outcome == SOLVER_PROVEN ? SOURCE_PROVEN : SOURCE_UNDECIDED;
        return;
    }
    char first[WIDE_TEXT_BYTES], second[WIDE_TEXT_BYTES];
    proof->verdict = SOURCE_WRONG;
    proof->wrong_ticks =
        g_intern_string(wide_text(type_value(ticks, verdict.failing.operands[0]), first));
    if (verdict.outcome == SOLVER_WRONG) {
        g_autofree char *reason = g_strdup_printf(
            "it gives %s, not %s", wide_text(type_value(promise.result, verdict.got), first),
            wide_text(signature_expected(&promise, &verdict.failing), second));
        proof->reason = g_intern_string(reason);
    }
}

static bool prove_for_target(size_t place, void *context, GError **error) {
    const proof_job *job = context;
    const target *chip = job->targets->pdata[place];
    g_autoptr(solver_code) code = compile_for(job, chip, error);
    for (unsigned index = 0; code && index < G_N_ELEMENTS(calls); index++) {
        source_proof *proof = &job->proofs[(size_t)index * job->targets->len + place];
        *proof = job->ratio;
        proof->target = g_intern_string(chip->name);
        judge_call(code, index, proof);
    }
    return code != NULL;
}

bool source_prove(const char *core, uint32_t d, uint32_t a, skew_rounding rounding,
                  const GPtrArray *targets, GArray *proofs, GError **error) {
    const unsigned start = proofs->len;
    g_array_set_size(proofs, start + targets->len * (unsigned)G_N_ELEMENTS(calls));
    proof_job job = {core,
                     {.d = d, .a = a, .rounding = rounding},
                     targets,
                     &g_array_index(proofs, source_proof, start)};
    return process_for_each(targets->len, prove_for_target, &job, error);
}
