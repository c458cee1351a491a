/* The trace, on which sampled verdicts and the kinds of fault rest, agrees with compiled code. */
#include "cross/toolchain/paths.h"
#include "fuzz/check/scan/record.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define INPUTS_PER_SITE 8

static const char code[] =
    "typedef __UINT8_TYPE__ u8; typedef __UINT16_TYPE__ u16; typedef __UINT32_TYPE__ u32;\n"
    "typedef __UINT64_TYPE__ u64; typedef __INT32_TYPE__ i32; typedef __INT64_TYPE__ i64;\n"
    "double floor(double);\n"
    "u32 a(u32 t, u32 hz) { return t * 1000 / (hz / 1000000); }\n"
    "i32 b(i32 t, u16 k) { return -t * k / 7u % 1000 * 3; }\n"
    "u64 c(u64 t, u64 k) { return (t * k * k >> 9) / 5; }\n"
    "u16 d(u8 high, u8 low) { return ((high << 8 | low) ^ ~low) * 25 / 3; }\n"
    "i64 e(i64 t) { return t < -5 ? t / 3 * 1000 : (i32)t * 77 >> 2; }\n"
    "float f(u32 t, i32 k) { return t / 1000.0f * k; }\n"
    "u32 g(u32 t) { return floor(t * 0.3) / 7; }\n"
    "u32 h(u32 t, u32 start) { return (t - start) * 15625 >> (start & 15); }\n";

static wide random_in(GRand *random, const source_input *input) {
    const uint64_t bits = (uint64_t)g_rand_int(random) << 32 | g_rand_int(random);
    const wide size = (wide)(bits >> g_rand_int_range(random, 0, 64)) % (input->most + 1);
    return input->least < 0 && g_rand_boolean(random) ? -size : size;
}

static void compare_on(const char *target) {
    g_autoptr(source_file) file = source_open("a.c", code, (const char *[]){target, NULL}, NULL);
    g_autoptr(GPtrArray) sites = source_sites(file), calls = g_ptr_array_new();
    assert_true(sites->len >= 8);
    const unsigned count = sites->len * INPUTS_PER_SITE;
    site_fault *points = g_new0(site_fault, count);
    const wide **inputs = g_new0(const wide *, count);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (unsigned index = 0; index < count; index++) {
        const source_conversion *site = sites->pdata[index / INPUTS_PER_SITE];
        g_ptr_array_add(calls, (void *)site);
        for (unsigned input = 0; input < site->input_count; input++) {
            points[index].inputs[input] = random_in(random, site->inputs[input]);
        }
        if (!site->no_formula) {
            g_autoptr(site_tracer) tracer = tracer_for_site(site);
            points[index].got = trace_site(tracer, points[index].inputs, 0);
            inputs[index] = points[index].inputs;
        }
    }
    g_autofree char *directory = paths_new_scratch_dir(NULL);
    g_autoptr(lifted_file) lifted = lifted_new(calls, directory);
    g_auto(GStrv) answers = lifted_run(lifted, inputs, NULL);
    assert_non_null(answers);
    unsigned compared = 0;
    for (unsigned index = 0; index < count; index++) {
        if (inputs[index]) {
            g_autofree char *traced = record_run_text(calls->pdata[index], &points[index]);
            assert_string_equal(traced, answers[compared++]);
        }
    }
    assert_true(compared >= 6 * INPUTS_PER_SITE);
    g_free(points);
    g_free(inputs);
}

static void agrees_with_compiled_code(void **state) {
    (void)state;
    compare_on("--target=arm-none-eabi");
    compare_on("--target=avr");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(agrees_with_compiled_code)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
