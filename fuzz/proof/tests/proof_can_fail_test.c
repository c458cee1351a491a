/* Each check must notice a planted fault. */
#include "cross/toolchain/paths.h"
#include "fuzz/proof/lemmas.h"
#include "fuzz/proof/reference_check.h"
#include "fuzz/proof/report.h"
#include "results/support/files.h"
#include "results/support/process.h"

#include <setjmp.h>

#include <cmocka.h>

static reference_uint ties_go_down(uint64_t i, uint64_t d, uint64_t a, skew_rounding rounding) {
    const bool is_tie = rounding == SKEW_NEAREST && 2 * ((reference_uint)i * d % a) == a;
    return reference_scale(i, d, a, rounding) - is_tie;
}

static reference_uint loses_top_half(uint64_t i, uint64_t d, uint64_t a, skew_rounding rounding) {
    return (uint64_t)reference_scale(i, d, a, rounding);
}

static void gmp_tells_a_wrong_reference(void **state) {
    (void)state;
    assert_int_equal(reference_check(reference_scale), 0);
    assert_true(reference_check(ties_go_down) > 0);
    assert_true(reference_check(loses_top_half) > 0);
}

static void the_sweep_finds_each_multiple_that_a_short_reciprocal_misses(void **state) {
    (void)state;
    sweep job = {1000000, 1000037, SKEW_FLOOR, 5, 10000000, 0, 0};
    skew_ratio ratio;
    assert_int_equal(skew_ratio_prepare(&ratio, job.d, job.a, job.rounding), SKEW_OK);
    sweep_run(&job, &ratio);
    assert_int_equal(job.wrong, 0);

    ratio.fraction_low--;
    sweep_run(&job, &ratio);
    assert_int_equal(job.wrong, 9);
    assert_int_equal(job.first_wrong_i, 1000037);
}

static void the_solver_finds_a_carry_lost_in_the_source(void **state) {
    (void)state;
    g_autofree char *original = paths_source("core"), *core = paths_new_scratch_dir(NULL);
    g_autofree char *kernel = g_build_filename(core, "kernels/portable.c", NULL);
    assert_true(process_run(
        (const char *[]){"cp", "-RT", "--no-preserve=mode", original, core, NULL}, NULL, NULL));
    g_autoptr(GString) text = files_read(kernel, NULL);
    assert_int_equal(g_string_replace(text, " + skew_high_word(low_0)", "", 0), 1);
    assert_true(g_file_set_contents(kernel, text->str, -1, NULL));

    g_autoptr(GPtrArray) targets = g_ptr_array_new();
    g_ptr_array_add(targets, (void *)target_find("atmega328p", NULL));
    g_auto(proof_report) report = proof_report_empty();
    assert_true(source_prove(core, 1, 3, SKEW_FLOOR, targets, report.sources, NULL));
    assert_false(proof_report_holds(&report));
    const source_proof *proofs = (const source_proof *)report.sources->data;
    assert_int_equal(proofs[0].verdict, SOURCE_PROVEN);
    assert_string_equal(proofs[3].call, "skew_ratio64_scale");
    assert_string_equal(proofs[3].wrong_ticks, "3");
    assert_string_equal(proofs[3].reason, "it gives 0, not 1");
}

static bool lemma_holds(const char *text) {
    g_autofree char *directory = paths_new_scratch_dir(NULL);
    g_autofree char *path = g_build_filename(directory, "planted.smt2", NULL);
    assert_true(g_file_set_contents(path, text, -1, NULL));
    g_auto(proof_report) report = proof_report_empty();
    assert_true(lemmas_check(directory, report.lemmas, NULL));
    return proof_report_holds(&report);
}

static void false_and_vacuous_lemmas_fail(void **state) {
    (void)state;
    if (!process_require("z3", "z3", NULL)) {
        skip();
    }
    assert_true(lemma_holds("; true\n; w\n(assert weakened)\n"));
    assert_false(lemma_holds("; false\n; w\n(assert true)\n"));
    assert_false(lemma_holds("; vacuous\n; w\n(assert false)\n"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gmp_tells_a_wrong_reference),
        cmocka_unit_test(the_sweep_finds_each_multiple_that_a_short_reciprocal_misses),
        cmocka_unit_test(the_solver_finds_a_carry_lost_in_the_source),
        cmocka_unit_test(false_and_vacuous_lemmas_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
