/* The formula that the reader finds in one small function for each of its rules, and its sites. */
#include "fuzz/check/source/source.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

typedef struct example {
    const char *code;    /* It defines f(). */
    const char *reading; /* As describe() words it. */
} example;

static const char prelude[] =
    "typedef __UINT8_TYPE__ u8; typedef __UINT16_TYPE__ u16; typedef __UINT32_TYPE__ u32;\n"
    "typedef __UINT64_TYPE__ u64; typedef __INT8_TYPE__ i8; typedef __INT32_TYPE__ i32;\n"
    "typedef __INT64_TYPE__ i64; void abort(void); long lroundf(float); double ceil(double);\n"
    "u32 now(void); void put(u32 value); u32 hz = 1800000;\n"
    "struct timer { volatile u32 count; volatile u16 reload; };\n"
    "#define MIN(a, b) ((a) < (b) ? (a) : (b))\n"
    "#define TICKS(us) ((us) * 1024 / 1000000)\n";

static const example functions[] = {
    /* Constants are not folded. */
    {"u64 f(u32 t) { return (u64)t * (1000000 / 32768); }", "t * (1000000 / 32768)"},
    {"enum { R = 1000 / 300 }; u32 f(u32 t) { return t / R; }", "t / (1000 / 300)"},
    {"static const u32 r = 1000 / 300; u32 f(u32 t) { return t * r; }", "t * (1000 / 300)"},
    {"u64 f(u32 t) { return t * 1000ull / (hz / 1000000); }", "t * 1000 / (hz / 1000000)"},
    {"u32 f(u32 t) { return t * 0.1f; }", "t * 0.1"},
    {"u32 f(u32 t) { return t / 1000 * 1000; }", "t / 1000 * 1000"},
    {"u32 f(u32 t) { static u32 r = 32768; return t * 1000ull / r; }", "t * 1000 / 32768"},

    /* One rounding, as the code rounds. */
    {"u32 f(u32 t) { return (t * 3ull + 999) / 1000; }", "t * 3 / 1000, ceil"},
    {"u32 f(u32 t) { return (t + 1000 / 128 - 1) / (1000 / 128); }", "t / (1000 / 128), ceil"},
    {"u32 f(u32 t) { return t / 500 + (t % 500 != 0); }", "t / 500, ceil"},
    {"u32 f(u32 t) { return (hz + t / 2) / t; }", "hz / t, nearest"},
    {"u32 f(u32 t) { return (t * 1000ull + (1 << 14)) >> 15; }", "t * 1000 / 32768, nearest"},
    {"u32 f(u32 t) { return t * 32.768 + 0.5; }", "t * 32.768, nearest"},
    {"u32 f(u32 t) { return lroundf(t * 32.768f); }", "t * 32.768, nearest"},
    {"u32 f(u32 t) { return ceil(t * 32.768); }", "t * 32.768, ceil"},
    {"u32 f(u32 t) { return t - t * 3 / 128; }", "t - t * 3 / 128, ceil"},
    {"i32 f(i32 t) { return t / 48; }", "t / 48, zero"},
    {"i32 f(i32 t) { return t >> 5; }", "t / 32"},
    {"i64 f(i64 t, i32 p) { return t + t * p / 1000; }", "t + trunc(t * p / 1000)"},
    {"u32 f(u32 t) { return (t + 15) / 16 * 16; }", "ceil(t / 16) * 16"},
    {"u32 f(u32 t) { return t * (hz / 1000000 + 1); }", "t * (floor(hz / 1000000) + 1)"},

    {"u32 f(u32 y) { return y / 4 - y / 100; }", "floor(y / 4) - floor(y / 100)"},

    {"u32 f(u32 t) { return hz / ((t % 128 + 1) / 2); }", "hz / floor(t % 128 / 2 + 0.5)"},

    /* Conditions stay. */
    {"u32 f(u32 t) { return MIN(t, -1u / 1000) * 1000; }", "min(t, 4294967) * 1000"},
    {"u32 f(u32 t) { return MIN(t, 1000 / 3) * 3; }", "min(t, 333) * 3"},
    {"u32 f(u32 t) { return MIN(t * 32768ull / 1000, 65535); }", "min(t * 32768 / 1000, 65535)"},
    {"u32 f(u32 t) { if (t > -1u / 1000) return -1; return t * 1000; }",
     "t > 4294967 ? 4294967295 : min(t * 1000, 4294967295)"},
    {"u32 f(u32 t) { u32 r; return __builtin_mul_overflow(t, 1000u, &r) ? -1 : r; }",
     "t > 4294967 ? 4294967295 : min(t * 1000, 4294967295)"},
    {"u32 f(u32 t, u32 d) { return t + d < t ? -1 : t + d; }",
     "(t + d) % 4294967296 < t ? 4294967295 : min(t + d, 4294967295)"},
    {"i8 f(i32 p) { i8 trim = p * 3; return trim > 127 ? 127 : trim; }", "min(p * 3, 127)"},
    {"u32 f(u32 t, int m) { switch (m) { case 0: return t / 8; default: return t / 64; } }",
     "m == 0 ? t / 8 : t / 64"},
    {"u32 f(u32 t) { if (t > 4000) abort(); return t * 1000; }", "t * 1000, t in 0..4000"},

    {"u32 f(u32 t, u32 d) { return d == 0 ? -1 : t * 3 / d; }", "d == 0 ? 4294967295 : t * 3 / d"},

    {"u32 f(u32 t) { if (t > 4000) for (;;); return t * 3; }", "t * 3"},
    {"u32 f(u32 t) { if (t > 4000) __builtin_trap(); return t * 3; }", "t * 3"},

    /* What another function may change. */
    {"volatile u32 n; u32 f(void) { u32 a = n; put(0); return (n - a) * 3; }",
     "mod(n#2 - n, 4294967296) * 3"},
    {"u32 f(u32 t) { hz = 1; put(0); return t * hz; }", "t * hz"},
    {"__attribute__((weak)) u32 r(void) { return 9; } u32 f(u32 t) { return t * r(); }", "t * r()"},

    /* Counters wrap. */
    {"u32 f(u32 a, u32 b) { return ((a << 8) - (b << 8)) >> 8; }",
     "mod(a * 256 - b * 256, 4294967296) / 256"},
    {"u32 f(u32 a, u32 b) { u16 d = a - b; return d / 32; }", "mod(a - b, 4294967296) / 32"},
    {"i32 f(u32 a, u32 b) { return (i32)((a - b) << 8) >> 8; }",
     "mod(a - b + 8388608, 16777216) - 8388608"},
    {"u16 f(u16 t) { return -(t * 2); }", "mod(-(t * 2), 65536)"},
    {"u32 f(u32 a, u32 b) { return (a - b) / 48; }", "mod(a - b, 4294967296) / 48"},
    {"u64 f(u32 a, u32 b) { return ((u64)a - b) * 3; }", "mod(a - b, 4294967296) * 3"},
    {"u32 f(u16 a, u16 b) { return (a - b) * 3; }", "mod(a - b, 65536) * 3"},
    {"i32 f(u16 a, u16 b) { return (a - b) * 3; }", "(a - b) * 3"},
    {"i64 f(u32 a, u32 b) { return ((i64)a - b) * 3; }", "(a - b) * 3"},
    {"u32 f(u32 a, u32 b) { return ((a - b) & 0xFFFFFF) / 48; }", "mod(a - b, 16777216) / 48"},
    {"u32 f(u32 t) { return (t << 10) - (t << 4); }", "t * 1024 - t * 16"},

    /* Splits and reciprocals. */
    {"u64 f(u64 t) { return (t >> 9) * 15625 + ((t & 255) * 15625 >> 9); }", "t * 15625 / 512"},
    {"i64 f(i64 t) { return (t >> 9) * 125 + t % 512 * 125 / 512; }", "t * 125 / 512, zero"},
    {"i64 f(i64 t) { return t / 512 * 125 + t % 512 * 125 / 512; }", "t * 125 / 512, zero"},
    {"u32 f(u32 t) { u32 d = 999 / t; return (d >> 7) * 3 + (d & 127); }",
     "floor(floor(999 / t) / 128) * 3 + floor(999 / t) % 128"},
    {"u32 f(u32 t) { u32 d = 999 / t; return (d - d / 10 * 10) * 3; }",
     "(floor(999 / t) - floor(floor(999 / t) / 10) * 10) * 3"},
    {"u32 f(u32 t) { return t * (72 / (72 / 7)); }", "t * (72 / 10)"},
    {"u64 f(u64 t) { return t / 1001 * 1000 + t % 1001 * 1000 / 1001; }", "t * 1000 / 1001"},
    {"u64 f(u64 t) { return (t >> 9) * 15625 + ((t & 511) * 15625 >> 9); }", "t * 15625 / 512"},
    {"u32 f(u32 t) { return 48000000 / (48000000 / t); }", "48000000 / floor(48000000 / t)"},
    {"u32 f(u32 t) { return (u64)t * 0x24924925u >> 32; }", "t / 7"},
    {"u32 f(u32 t) { return ((u64)t * 0x10624DD3 >> 32) >> 6; }", "t / 1000"},
    {"u32 f(u32 t) { return t * ((1ull << 35) / 10 + 1) >> 35; }", "t / 10"},
    {"u32 f(u32 t) { return t * 33554ull >> 10; }", "t * 4096 / 125"},
    {"u32 f(u32 t) { return t * 1000ull >> 15; }", "t * 1000 / 32768"},
    {"u32 f(u32 t) { return t * 65611ull >> 16; }", "t * 65611 / 65536"},
    {"u64 f(u64 t) { const u64 m = 0x83126E978D4FDF3Cu, lo = (u32)t, hi = t >> 32;"
     "u64 a = lo * (u32)m >> 32, b = hi * (u32)m + a, c = lo * (m >> 32) + (u32)b;"
     "return (hi * (m >> 32) + (b >> 32) + (c >> 32)) >> 9; }",
     "t / 1000"},
    {"struct at { u32 s, ns; }; static struct at split(u64 n) {"
     "return (struct at){n / 1000000000, n % 1000000000}; }"
     "u64 f(u64 n) { struct at t = split(n); return t.s * 1000ull + t.ns / 1000000; }",
     "n / 1000000"},
    {"\n#include \"skewline.h\"\nu32 f(u32 t) { return SKEW_CONVERT32(t, 8, 1001, SKEW_CEIL); }",
     "t * 8 / 1001, ceil"},
    {"\n#include \"skewline.h\"\n"
     "u64 f(u64 t) { return SKEW_CONVERT64_UPTO(t, 5000, 8, 1001, SKEW_FLOOR); }",
     "t * 8 / 1001, t in 0..5000"},

    /* What has no formula. */
    {"u32 f(u32 t) { u32 n = 0; for (; t >= 10; t -= 10) n++; return n; }", "it has a loop"},
    {"u32 f(u32 t) { __asm__(\"\" : \"+r\"(t)); return t * 3; }", "it uses assembly"},
    {"u32 f(u32 t, u32 u) { return (t ^ u) * 3; }", "it mixes bits in a way that is no arithmetic"},
    {"u32 f(u32 t) { return t ? f(t - 1) + 3 : 0; }", "it calls f(), which could not be followed"},
    {"u32 f(u32 t) { static u32 last, sum; sum += (t - last) / 10; last = t; return sum; }",
     "t / 10, with state"},
};

static const example unbiased[] = {
    {"i32 f(i32 t) { return (t * 1000 + 16384) / 32768; }", "t * 1000 / 32768"},
    {"i32 f(i32 t) { return t < 0 ? (t - 24) / 48 : (t + 24) / 48; }", "t / 48"},
    {"i32 f(i32 t, i32 d) { return (t + d - 1) / d; }", "t / d"},
    {"i32 f(i32 t) { return t * 0.3 + 0.5; }", "t * 0.3"},
    {"u32 f(u32 t) { return (t + 7) / 10; }", "(t + 7) / 10"},
    {"u32 f(u32 t) { return hz / t - 1; }", "hz / t - 1"},
    {"i64 f(i64 t, i32 p) { return t + t * p / 1000; }", "it rounds on the way"},
    {"u32 f(u32 t) { return t ? (t - 1) / 10 + 1 : 0; }", "t == 0 ? 0 : t / 10"},
};

static const example sites[] = {
    {"void f(struct timer *t, u32 us) { t->count = t->count + TICKS(us); }",
     "TICKS(us): us * 1024 / 1000000;"},
    {"void f(void) { u32 t = now(); u32 us = t * 1000; put(us / 32); }",
     "us / 32: now() * 1000 / 32;"},
    {"void f(u32 us) { if (us > 1000) us = 1000; put(us * 48); }", "us * 48: min(us, 1000) * 48;"},
    {"void f(u32 us) { if (us == 0 || us > 99) return; put(us * 48); }",
     "us * 48: us * 48, us in 1..99;"},
    {"void f(u32 us) { put(MIN(us * 48, 999)); }", "MIN(us * 48, 999): min(us * 48, 999);"},
    {"void f(u32 us) { while (now() < us * 48) {} }", "us * 48: us * 48;"},
    {"static u32 ticks(u32 ms) { return ms * 33; } void f(u32 s) { put(ticks(s * 1000)); }",
     "ms * 33: ms * 33;s * 1000: s * 1000;ticks(s * 1000): s * 1000 * 33;"},
    {"void f(u32 t, int slow) { u32 n; if (slow) n = t / 8; else n = t * 2; put(n); }",
     "t / 8: t / 8;t * 2: t * 2;"},
    {"const u32 period = 120u * 48000000u / 1024;",
     "120u * 48000000u / 1024: 120 * 48000000 / 1024;"},
    {"void f(u32 t) { put(t + 1); }", ""},
};

static void describe(GString *text, const source_conversion *found) {
    char least[WIDE_TEXT_BYTES], most[WIDE_TEXT_BYTES];
    g_string_append(text, found->no_formula ? found->no_formula : found->formula_text);
    if (!found->no_formula && found->rounding != ROUND_FLOOR) {
        g_string_append_printf(text, ", %s", rounding_rule_names[found->rounding]);
    }
    for (unsigned index = 0; index < found->input_count; index++) {
        const source_input *input = found->inputs[index];
        if (input->least != type_least(input->type) || input->most != type_most(input->type)) {
            g_string_append_printf(text, ", %s in %s..%s", input->name,
                                   wide_text(input->least, least), wide_text(input->most, most));
        }
    }
    g_string_append(text, found->keeps_state ? ", with state" : "");
}

static source_file *open_code(const char *code, GError **error) {
    g_autofree char *text = g_strconcat(prelude, code, NULL),
                    *library = g_strconcat("-I", g_getenv("SKEWLINE_SOURCE_DIR"), "/core", NULL);
    const char *flags[] = {"--target=arm-none-eabi", "-ffreestanding", library, NULL};
    return source_open("example.c", text, flags, error);
}

static void finds_each_formula(void **state) {
    (void)state;
    for (size_t index = 0; index < G_N_ELEMENTS(functions); index++) {
        g_autoptr(source_file) file = open_code(functions[index].code, NULL);
        g_autoptr(GString) text = g_string_new(NULL);
        assert_non_null(file);
        describe(text, source_function(file, "f", NULL));
        assert_string_equal(text->str, functions[index].reading);
    }
}

static void takes_out_the_rounding(void **state) {
    (void)state;
    for (size_t index = 0; index < G_N_ELEMENTS(unbiased); index++) {
        g_autoptr(source_file) file = open_code(unbiased[index].code, NULL);
        const source_conversion *found = source_function(file, "f", NULL)->unbiased;
        assert_string_equal(found->no_formula ? found->no_formula : found->formula_text,
                            unbiased[index].reading);
    }
}

static void finds_each_site(void **state) {
    (void)state;
    for (size_t index = 0; index < G_N_ELEMENTS(sites); index++) {
        g_autoptr(source_file) file = open_code(sites[index].code, NULL);
        g_autoptr(GString) text = g_string_new(NULL);
        assert_non_null(file);
        g_autoptr(GPtrArray) found = source_sites(file);
        for (unsigned place = 0; place < found->len; place++) {
            const source_conversion *site = found->pdata[place];
            g_string_append_printf(text, "%s: ", site->expression);
            describe(text, site);
            g_string_append_c(text, ';');
        }
        assert_string_equal(text->str, sites[index].reading);
    }
}

static void reads_a_cast_in_cxx_as_in_c(void **state) {
    (void)state;
    const char *flags[] = {"--target=arm-none-eabi", NULL};
    g_autoptr(source_file) file =
        source_open("example.cpp",
                    "unsigned long long now(); int f() { return (int)now() / 1000; }", flags, NULL);
    assert_string_equal(source_function(file, "f", NULL)->formula_text, "now() / 1000");
}

static void reads_no_file_with_an_error(void **state) {
    (void)state;
    g_autoptr(GError) error = NULL;
    assert_null(open_code("u32 f(u32 t) { return t * RATE; }", &error));
    assert_non_null(strstr(error->message, "RATE"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_each_formula), cmocka_unit_test(takes_out_the_rounding),
        cmocka_unit_test(finds_each_site), cmocka_unit_test(reads_a_cast_in_cxx_as_in_c),
        cmocka_unit_test(reads_no_file_with_an_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
