/* Each operation of a formula gives the value worked out by hand, in 128 bits and with GMP. */
#include "fuzz/check/formula_parse.h"
#include "fuzz/oracle/signature_cases.h"
#include "results/support/words.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static bool parse(const char *text, signature *rule) {
    const value_type type = {32, true, false};
    g_autoptr(GPtrArray) names = words_new();
    words_add(names, "t", "timer->hz");
    *rule = (signature){
        2, {{"t", type, INT32_MIN, INT32_MAX}, {"timer->hz", type, 0, 100}}, .result = type};
    return formula_parse(text, names, &rule->formula, NULL);
}

static void operations_give_known_values(void **state) {
    static const struct {
        const char *text;
        int64_t value; /* At t = -7 and timer->hz = 2. */
    } cases[] = {{"t % 4", -3},          {"mod(t, 4)", 1},
                 {"t / 2 % 2 * 2", -3},  {"floor(t / 2)", -4},
                 {"trunc(t / 2)", -3},   {"ceil(t / -2)", 4},
                 {"min(t, -8) + 1", -7}, {"max(1 - t, min(9, 20))", 9},
                 {"t << 1 + 2", -56},    {"(t >> 1) * 10", -40},
                 {"3 << timer->hz", 12}, {"-t >> timer->hz", 1}};
    const guest_request request = {0, 0, {0 - (uint64_t)7, 2}};
    for (size_t index = 0; index < 2 * G_N_ELEMENTS(cases); index++) {
        g_autofree char *text = g_strdup_printf(
            index % 2 ? "1e19*1e19*1e19*(%s)/1e19/1e19/1e19" : "%s", cases[index / 2].text);
        signature rule;
        assert_true(parse(text, &rule) && signature_accepts(&rule, &request));
        assert_int_equal((int64_t)signature_expected(&rule, &request), cases[index / 2].value);
    }
    (void)state;
}

static void malformed_calls_are_refused(void **state) {
    signature rule;
    const char *texts[] = {"min(t)", "min(t, 1, 2)", "(t, 1)", "t, 1", "t << 0.5", "t < 1"};
    for (size_t index = 0; index < G_N_ELEMENTS(texts); index++) {
        assert_false(parse(texts[index], &rule));
    }
    (void)state;
}

static void a_branch_that_is_not_chosen_may_divide_by_zero(void **state) {
    const char *texts[] = {"timer->hz + t / timer->hz",
                           "timer->hz + 1e19 * 1e19 * 1e19 * t / timer->hz"};
    for (size_t index = 0; index < G_N_ELEMENTS(texts); index++) {
        signature rule;
        assert_true(parse(texts[index], &rule));
        formula *steps = &rule.formula;
        steps->steps[steps->length - 1] = (formula_step){FORMULA_NUMBER, .number = {5, 1}};
        steps->steps[steps->length++] = (formula_step){.operation = FORMULA_SELECT};
        const guest_request request = {0, 0, {9, 0}};
        assert_true(signature_accepts(&rule, &request));
        assert_true(signature_expected(&rule, &request) == 5);
    }
    (void)state;
}

static void an_answer_that_must_fit_is_judged_where_it_does_not(void **state) {
    signature rule;
    const guest_request request = {0, 0, {INT32_MAX, 0}};
    assert_true(parse("t * 2", &rule) && !signature_accepts(&rule, &request));
    rule.must_fit = true;
    assert_true(signature_accepts(&rule, &request));
    assert_false(signature_is_right(&rule, &request, 0 - (uint64_t)2));
    (void)state;
}

static void hard_cases_meet_the_turn_of_a_clamp(void **state) {
    signature rule;
    assert_true(parse("min(t * 7 / 3 - 11, 28806571)", &rule));
    bool is_met = false;
    for (uint64_t family = 0; family < 200; family++) {
        guest_request cases[SIGNATURE_MAX_CASES];
        const hard_input input = hard_input_fresh(0, family);
        for (size_t count = signature_cases(&rule, &input, cases); count > 0; count--) {
            is_met |= cases[count - 1].operands[0] == 12345678;
        }
    }
    assert_true(is_met);
    (void)state;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operations_give_known_values),
        cmocka_unit_test(malformed_calls_are_refused),
        cmocka_unit_test(a_branch_that_is_not_chosen_may_divide_by_zero),
        cmocka_unit_test(an_answer_that_must_fit_is_judged_where_it_does_not),
        cmocka_unit_test(hard_cases_meet_the_turn_of_a_clamp)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
