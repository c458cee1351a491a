#include "core/methods/conversions/peers.h"
#include "core/methods/registry.h"
#include "core/skewline_paper.h"
#include "fuzz/oracle/reference.h"
#include "operands.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static uint32_t call(const method *subject, uint32_t i, uint32_t d, uint32_t a) {
    assert_true(method_supports(subject, i, d, a, subject->rounding));
    return method_call(subject, i, d, a, subject->rounding, NULL);
}

static void every_method_keeps_its_promise(void **state) {
    (void)state;
    for (const method *const *entry = method_registry; *entry; entry++) {
        const method *subject = *entry;
        uint64_t seed = 1;
        for (unsigned done = 0; done < (subject == &method_adds ? 3000 : 100000);) {
            const operands in = any_operands(&seed);
            const skew_rounding rounding = method_rounding(subject, done % 3);
            if (!method_supports(subject, in.i, in.d, in.a, rounding)) {
                continue;
            }
            const uint32_t answer = method_call(subject, in.i, in.d, in.a, rounding, NULL);
            if (!reference_promise_kept(subject, in.i, in.d, in.a, rounding, answer)) {
                fail_msg("%s gave %u for %u %u %u", subject->name, answer, in.i, in.d, in.a);
            }
            done++;
        }
    }
}

static void the_first_erratum_gives_neither_rounding(void **state) {
    (void)state;
    /* 999,900.01 and 1,000,100.01 */
    assert_int_equal(call(&method_paper, 1000000, 1000000, 1000100), 999900);
    assert_int_equal(call(&method_paper, 1000000, 1000000, 999900), 1000101);
    assert_int_equal(call(&method_bresenham, 1000000, 1000000, 999900), 1000100);
}

static void the_second_erratum_misses_the_window(void **state) {
    (void)state;
    assert_int_equal(call(&method_paper, 1416159935, 269698446, 269704465), 1416128142);
    assert_int_equal(call(&method_bresenham, 1416159935, 269698446, 269704465), 1416128331);
}

static void the_cases_that_the_paper_leaves_open(void **state) {
    (void)state;
    assert_int_equal(call(&method_paper, 123456, 1000, 1000), 123456); /* D = A */
    assert_int_equal(call(&method_paper, 1000, 7, 2), 3500);           /* D >= 2A */
    assert_int_equal(call(&method_paper, 0, 1, 3), 0);                 /* i < l, k < 0 */
    assert_int_equal(call(&method_bresenham, 1, 1, 3), 0);
    assert_int_equal(call(&method_bresenham, 1, 1, 2), 1);
}

static void the_corrected_call_is_exact_for_every_input(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (unsigned round = 0; round < 200000; round++) {
        operands in = any_operands(&seed);
        if (round % 8 == 0) { /* Where the estimate can round up to 2^32. */
            in = (operands){.i = UINT32_MAX - in.i % 2048, .d = in.a - in.d % 2, .a = in.a};
        }
        skew_paper_line line;
        assert_int_equal(skew_paper_prepare(&line, in.d, in.a), in.a ? SKEW_OK : SKEW_ZERO_DIVISOR);
        if (in.a) {
            assert_int_equal(skew_paper_scale_corrected(&line, in.i),
                             (uint32_t)reference_scale(in.i, in.d, in.a, SKEW_NEAREST));
        }
    }
}

static void the_32_bit_walk_answers_as_the_64_bit_one(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (unsigned round = 0; round < 100000; round++) {
        const operands in = any_operands(&seed);
        skew_paper_line narrow;
        if (skew_paper_prepare(&narrow, in.d, in.a) != SKEW_OK || narrow.narrow_ticks == 0) {
            continue;
        }
        skew_paper_line wide = narrow;
        wide.narrow_ticks = 0;
        const uint32_t ticks = narrow.narrow_ticks - 1 - in.i % 1024;
        assert_int_equal(skew_paper_scale_published(&narrow, ticks),
                         skew_paper_scale_published(&wide, ticks));
        assert_int_equal(skew_paper_scale_corrected(&narrow, ticks),
                         skew_paper_scale_corrected(&wide, ticks));
    }
}

/* Over the 200 values of A in the paper's workload. */
static double mean_iterations(const method *subject, uint32_t i) {
    uint32_t sum = 0;
    for (uint32_t a = 999900; a < 1000100; a++) {
        uint32_t iterations = 0;
        method_call(subject, i, 1000000, a, subject->rounding, &iterations);
        sum += iterations;
    }
    return sum / 200.0;
}

static void rivals_take_as_many_steps_as_their_authors_code(void **state) {
    (void)state;
    assert_float_equal(mean_iterations(&method_paper_theoretical, 100000000), 24.1, 0.5);
    assert_float_equal(mean_iterations(&method_direct_search, 1000000000), 19.5, 0.5);
    assert_float_equal(mean_iterations(&method_direct_search_div, 1000000000), 0, 0.001);
}

static void rivals_keep_their_faults(void **state) {
    (void)state;
    /* The floor is 99,996,300. */
    assert_int_equal(call(&method_float32, 100000000, 1000000, 1000037), 99996304);
    assert_int_equal(call(&method_mdid, 100000000, 1000000, 1000037) / 10000, 9900);
    /* The product is 3 * 10^9, which would overflow a signed word. */
    assert_int_equal(call(&method_mdid, 3000, 1000000, 1000037), 3000);
    assert_int_equal(call(&method_float32, 4000000001, 32768, 32768), 4000000000);
    assert_int_equal(call(&method_ftsp, 4000000001, 32768, 32768), 4000000001);
    assert_int_equal(call(&method_mult_shift, 3, 1, 3), 0);
}

/* Any window that holds the walk's answer gives it, as the author's code does. Otherwise the walk
 * stops at the window's end, and that depends on how the estimate was rounded. */
static void the_published_walk_strays_only_where_its_window_misses(void **state) {
    (void)state;
    unsigned misses = 0;
    for (uint32_t step = 0; step < 4000; step++) {
        const uint32_t i = 1000000 + step * 249751, a = 999900 + step % 201;
        const uint32_t rise = a < 1000000 ? 1000000 - a : 1000000, whole = a < 1000000 ? i : 0;
        const uint32_t walked = (uint32_t)((uint64_t)(i - 1) * rise / a + 1);
        const double estimate = (float)i * (float)rise / (float)a;
        const double reach = 1.0f + 1e-7f * (float)i;
        const double held = fmin(fmax(walked, ceil(estimate - reach)), floor(estimate + reach));
        assert_int_equal(call(&method_paper, i, 1000000, a), (uint32_t)held + whole);
        misses += held != walked;
    }
    assert_in_range(misses, 1, 80);
    assert_int_equal(call(&method_paper, 849489376, 1000000, 1000029), 849464747);
}

static void peers_keep_their_faults(void **state) {
    (void)state;
    assert_int_equal(call(&method_riot_frac, 4000000000, 1000000, 1000037),
                     3999852006); /* One high. */
    /* Zephyr does not reduce 32768/10^6, so it overflows after 18 years and Linux after 1,142. */
    const uint64_t zephyr_wraps = UINT64_C(1) << 49, linux_wraps = UINT64_C(1) << 55;
    assert_int_equal(zephyr_convert64(zephyr_wraps, 32768, 1000000, SKEW_FLOOR), 0);
    assert_int_equal(linux_convert(zephyr_wraps, 512, 15625, SKEW_FLOOR), 18446744073709);
    assert_int_equal(linux_convert(linux_wraps, 512, 15625, SKEW_FLOOR), 0);
    assert_false(zephyr_is_right(zephyr_wraps, 32768, 1000000));
    assert_true(linux_is_right(zephyr_wraps, 32768, 1000000));
    assert_false(linux_is_right(linux_wraps, 32768, 1000000));
}

static void iterations_are_counted(void **state) {
    (void)state;
    uint32_t iterations = 0;
    method_call(&method_adds, 1099999, 1000000, 1000037, SKEW_NEAREST, &iterations);
    assert_int_equal(iterations, 10);
    method_call(&method_exact, 1099999, 1000000, 1000037, SKEW_FLOOR, &iterations);
    assert_int_equal(iterations, 0);
}

static void domains_depend_on_the_rounding(void **state) {
    (void)state;
    /* (2^33 - 1) / 2 */
    assert_true(method_supports(&method_div64, 14329, 599479, 2, SKEW_FLOOR));
    assert_false(method_supports(&method_div64, 14329, 599479, 2, SKEW_NEAREST));
    assert_false(method_supports(&method_float32, 14329, 599479, 2, SKEW_FLOOR));
    assert_false(method_supports(&method_exact, 1, 1, 0, SKEW_FLOOR));

    const method *wide = method_of_library((method_kind){.has_wide_ticks = true});
    assert_false(method_supports(&method_exact, UINT64_C(1) << 32, 1, 2, SKEW_FLOOR));
    assert_true(method_supports(wide, UINT64_MAX, 7, 7, SKEW_CEIL));
    assert_false(method_supports(wide, UINT64_MAX, 8, 7, SKEW_FLOOR));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_keeps_its_promise),
        cmocka_unit_test(the_first_erratum_gives_neither_rounding),
        cmocka_unit_test(the_second_erratum_misses_the_window),
        cmocka_unit_test(the_cases_that_the_paper_leaves_open),
        cmocka_unit_test(the_corrected_call_is_exact_for_every_input),
        cmocka_unit_test(the_32_bit_walk_answers_as_the_64_bit_one),
        cmocka_unit_test(rivals_take_as_many_steps_as_their_authors_code),
        cmocka_unit_test(rivals_keep_their_faults),
        cmocka_unit_test(the_published_walk_strays_only_where_its_window_misses),
        cmocka_unit_test(peers_keep_their_faults),
        cmocka_unit_test(iterations_are_counted),
        cmocka_unit_test(domains_depend_on_the_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
