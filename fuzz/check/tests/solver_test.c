/* The solver's verdict on one small function for each thing that it must model, or refuse. */
#include "cross/toolchain/paths.h"
#include "fuzz/check/formula_parse.h"
#include "fuzz/check/solver/solver.h"
#include "results/support/words.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

typedef struct example {
    const char *result, *inputs; /* "u32", and "u32 t, u8 mode 0..3" */
    const char *body, *formula;
    const char *verdict; /* As describe() words it. */
    rounding_rule rounding;
    int tolerance;
    bool wraps, must_fit;
} example;

static const char prelude[] =
    "typedef __UINT8_TYPE__ u8; typedef __UINT16_TYPE__ u16; typedef __UINT32_TYPE__ u32;\n"
    "typedef __UINT64_TYPE__ u64; typedef __INT8_TYPE__ i8; typedef __INT16_TYPE__ i16;\n"
    "typedef __INT32_TYPE__ i32; typedef __INT64_TYPE__ i64;\n"
    "u32 rate = 1000, calls; volatile u32 counter; static u32 never_set = 8, sometimes_set = 8;\n"
    "void set(u32 value) { sometimes_set = value; }\n"
    "__attribute__((weak)) extern const u32 replaceable; const u32 replaceable = 8;\n"
    "const volatile u32 calibration = 8;\n"
    "struct timer { u8 mode : 3, shift : 4; u16 scale; u32 ticks; u64 pad[3]; } timer;\n"
    "static const u16 scales[] = {1, 8, 64, 256, 1024};\n"
    "u32 elsewhere(void); __attribute__((noreturn)) void panic(void);\n"
    "__attribute__((noinline)) static u64 scaled(struct timer copy) {\n"
    "    copy.ticks /= 2; return (u64)copy.ticks * copy.scale; }\n"
    "struct moment { u64 s; u32 ns; };\n"
    "static u64 as_ms(struct moment at) { return at.s * 1000 + at.ns / 1000000; }\n"
    "__attribute__((weak)) u32 weak_rate(void) { return 8; }\n"
    "static u32 at_weak_rate(u32 t) { return t / weak_rate(); }\n"
    "static u32 *dangling(u32 value) { u32 local = value, *at = &local; return at; }\n"
    "static u32 countdown(u32 n) { return n ? countdown(n - 1) + 1 : 0; }\n";

static const example examples[] = {
    /* Proofs and first failing inputs at full width. */
    {"u64", "u64 t", "return t / 1000037 * 1000000 + t % 1000037 * 1000000 / 1000037;",
     "t*1000000/1000037", "proven"},
    {"u64", "u64 t", "return (t >> 9) * 15625 + ((t & 511) * 15625 >> 9);", "t*1e6/32768",
     "proven"},
    {"u32", "u32 t", "return (u64)t * 0x24924925u >> 32;", "t/7", "wrong 1431655770"},
    {"u64", "u32 t", "return (u64)t * (1000000 / 32768);", "t*1e6/32768", "wrong 2"},
    {"u64", "u32 t", "i32 wide = t; return (u64)wide * 1000;", "t*1000", "wrong 2147483648"},
    {"u64", "u64 t",
     "u64 s = t / 1000000; if (s >> 32) return t / 1000;"
     "u32 day = s / 86400, of_day = s % 86400, us = t % 1000000;"
     "if (of_day == 86399 && us > 999000) of_day = 0;"
     "return ((u64)day * 86400 + of_day) * 1000 + us / 1000;",
     "t/1000", "wrong 86399999001"},
    {"u64", "u64 t",
     "const u64 m = 0x83126E978D4FDF3Cu, lo = (u32)t, hi = t >> 32;"
     "u64 a = lo * (u32)m >> 32, b = hi * (u32)m + a, c = lo * (m >> 32) + (u32)b;"
     "return (hi * (m >> 32) + (b >> 32) + (c >> 32)) >> 9;",
     "t/1000", "wrong 15534100272597517999"},
    {"u32", "u32 now, u32 start", "return (u64)(now - start) * 1000 / 48000000;",
     "mod(now-start,4294967296)/48000", "proven"},
    {"u32", "u32 t", "u64 n = (u64)t * 32768 / 1000; return n > 0xFFFFFFFF ? 0xFFFFFFFF : n;",
     "min(4294967295,t*32768/1000)", "proven"},
    {"i8", "i32 ppm 0..130, i8 old 0..127",
     "i8 n = old; n += ppm * 32768 * 60 / 2000000; return n;", "min(127,old+ppm*32768*60/2e6)",
     "wrong 2 127"},

    /* What the signature asks for. */
    {"u32", "u32 t", "return t * 1000;", "t*1000", "proven"},
    {"u32", "u32 t", "return t * 1000;", "t*1000", "wrong 4294968", .must_fit = true},
    {"u32", "u32 t", "return t * 1000 / 8;", "t*125", "wrong 4294968", .wraps = true},
    {"u32", "u32 t", "return t * 125 + 1;", "t*125", "proven", .tolerance = 1, .wraps = true},
    {"u8", "u32 t 256..999", "return t;", "t", "no input in its ranges has an answer that fits"},
    {"i32", "i32 t", "return t / 10;", "t/10", "wrong -1"},
    {"i32", "i32 t", "return t / 10;", "t/10", "proven", ROUND_ZERO},
    {"i32", "i32 t", "return ((i64)t + 2) >> 2;", "t/4", "proven", ROUND_NEAREST},
    {"i32", "i32 t", "return ((i64)t + 1) >> 2;", "t/4", "wrong 2", ROUND_NEAREST},
    {"u32", "u32 t", "return (t + 9) / 10;", "t/10", "wrong 4294967287", ROUND_CEIL},

    /* Two variables. */
    {"u32", "u32 t, u32 hz 16..16", "return ((u64)t * 1000 + hz - 1) / hz;", "t*1000/hz", "proven",
     ROUND_CEIL},
    {"u64", "u32 t, u32 hz", "return ((u64)t * 1000 + hz - 1) / hz;", "t*1000/hz", "proven",
     ROUND_CEIL},
    {"u32", "u32 hz", "return 48000000u / hz - 1;", "48e6/hz-1", "proven"},
    {"u64", "u32 t, u32 hz", "return (u64)t * hz / 1000;", "t*hz/1000", "proven"},
    {"u32", "u32 t, u8 n 1..100", "return t / n * 10 + t % n * 10 / n;", "t*10/n", "proven"},
    {"u32", "u32 t, u32 n", "return t / n * 10 + t % n * (u64)10 / n;", "t*10/n", "proven"},
    {"u64", "u64 t, u32 d, u32 a", "return t / a * d + (t % a * d + a / 2) / a;", "t*d/a", "proven",
     ROUND_NEAREST},
    {"u64", "u64 t, u32 hz", "return t / 1000000 * hz + t % 1000000 * hz / 1000000;", "t*hz/1e6",
     "proven"},
    {"u8", "u32 hz 31000..1000000", "return (16000000 / hz - 16) / 2;", "(16e6/hz-16)/2", "proven"},
    {"u32", "u32 t, u32 hz 1..4294967295", "return t > 0xFFFFFFFF / hz ? 0xFFFFFFFF : t * hz;",
     "min(4294967295,t*hz)", "proven"},
    {"u32", "u32 t, u32 hz", "u32 n; return __builtin_mul_overflow(t, hz, &n) ? 0xFFFFFFFF : n;",
     "min(4294967295,t*hz)", "proven"},
    {"u64", "u32 t, u32 hz", "return (u64)t * hz / 1000 - 1;", "t*hz/1000-1", "proven"},
    {"u32", "u32 t, u32 hz 1000000..200000000", "return t * hz / 1000;", "t*hz/1000",
     "wrong 22 195225787"},
    {"u32", "u32 t, u32 hz 1000..200000000", "return t / (hz / 1000);", "t*1000/hz",
     "wrong 1 1001"},
    {"u32", "u32 t, u32 n", "return (t | n) - (n & t) - (t ^ n) + (t & n & 0xFFFF0000 & ~t);", "0",
     "it combines two variables bit by bit"},
    {"u64", "u32 t, u8 n 0..32", "return (u64)t << n;", "t<<n", "proven"},

    /* Memory and calls. */
    {"u32", "u32 t, u8 slow", "counter = t; calls++; return slow ? counter * 1000 / 32768 : 0;",
     "min(slow,1)*t*1000/32768", "wrong 4294968 1"},
    {"u64", "u32 t", "timer.ticks = t; timer.scale = 6; return scaled(timer) + timer.ticks;",
     "floor(t/2)*6+t", "proven"},
    {"u32", "u32 t, u8 n 0..15", "timer.shift = n; timer.mode = 1; return t >> timer.shift;",
     "t>>n", "proven"},
    {"u32", "u16 t, u8 n 0..4", "return (u32)t * scales[n];", "t<<3*n", "wrong 1 3"},
    {"u32", "u32 t", "union { u32 all; u8 byte[4]; } u = {t}; u.byte[0] = 0; return u.all;",
     "t-t%256", "proven"},
    {"u32", "u32 t", "struct timer zero = {0}; return t / never_set + zero.ticks;", "t/8",
     "proven"},
    {"u64", "u32 s, u32 ns", "struct moment at; at.s = s; at.ns = ns; return as_ms(at);",
     "s*1000+ns/1e6", "proven"},
    {"u32", "u16 t", "struct timer own; own.shift = 3; return t >> own.shift;", "t/8", "proven"},
    {"i32", "i32 t", "return t << 8;", "t*256", "proven"},
    {"u32", "u32 t", "switch (t) { case 70000: return 0; case 5: return 5; } return t;", "t",
     "wrong 70000"},
    {"u64", "u32 t", "u64 sum = 0; for (int n = 0; n < 50; n++) sum += t; return sum;", "t*50",
     "proven"},
    {"u32", "u32 t", "u32 k = 3; __asm__(\"\" : \"+r\"(k)); return t / k;", "t/3", "proven"},

    /* Undefined behaviour, which an optimiser would take for impossible. */
    {"i32", "i32 t", "return t * 1000 / 1000;", "t", "a signed integer overflows at 2147484"},
    {"u32", "u32 t", "return t / t * t;", "t",
     "it divides by zero, or the quotient overflows at 0"},
    {"u32", "u8 n", "return (u32)0 << n;", "0", "a shift is out of range at 32"},
    {"u32", "u8 n", "return scales[n] * 0;", "0", "it reaches outside an array at 5"},
    {"u32", "u32 t", "if (t == 77) __builtin_unreachable(); return t;", "t",
     "it reaches code that is marked as unreachable at 77"},
    {"u32", "u32 t", "__builtin_assume(t < 9); return t;", "t",
     "an assumption of the code does not hold at 9"},
    {"u32", "u32 t", "if (t > 500) panic(); return t;", "t", "it stops in panic at 501"},
    {"u32", "u32 t", "return *dangling(t);", "t", "it uses a local variable after its end at 0"},
    {"u32", "u32 t", "u32 n; if (t != 9) n = t; return n;", "t",
     "it may read a local variable before that is set"},
    {"u16", "u32 t", "return *(u16 *)&t;", "t%65536",
     "it reads a variable through a pointer to another type"},

    /* What is not modelled. */
    {"u32", "u16 t", "return t * 0.25f;", "t/4", "it uses floating point"},
    {"u32", "u32 t", "return t < 100 ? t + (t == 7) : (u32)(t * 1.0);", "t", "wrong 7"},
    {"u32", "u32 t", "return t > 100 ? t + 1 : (u32)(t * 1.0);", "t", "wrong 101, or before"},
    {"u32", "u32 t", "u32 n = 0; for (; t >= 10; t -= 10) n++; return n;", "t/10", "it has a loop"},
    {"u32", "u32 t", "if (t == 123456789) for (;;); return t / 10;", "t/10",
     "it spins for ever at 123456789"},
    {"u32", "u32 t", "return countdown(t);", "t", "it calls itself"},
    {"u32", "u32 t", "__asm__(\"nop\" : \"+r\"(t)); return t;", "t", "it uses assembly"},
    {"u32", "u32 t", "return t / 1000 * rate;", "t-t%1000", "it reads rate, which is no input"},
    {"u32", "u32 t", "return t + sometimes_set;", "t+8",
     "it reads sometimes_set, which is no input"},
    {"u32", "u32 t", "return t + calibration;", "t+8", "it reads calibration, which is no input"},
    {"u32", "u32 t", "return t + *(const u32 *volatile){&replaceable};", "t+8",
     "it reads replaceable, which is no input"},
    {"u32", "u32 t", "return at_weak_rate(t);", "t/8",
     "it calls weak_rate, which is weak, so another file may replace it"},
    {"u64", "u32 t", "struct { u64 count : 40; } wide = {t}; return wide.count * 1000;", "t*1000",
     "it uses wide bit-fields, on which compilers differ"},
    {"u32", "u32 t", "return t + elsewhere();", "t",
     "it calls elsewhere, which is defined elsewhere"},
    {"u32", "u32 t", "return t + *(volatile u32 *)0x400;", "t",
     "it uses a register or a fixed address"},
    {"u32", "u32 t", "return t + __builtin_constant_p(t);", "t",
     "its answer depends on __builtin_constant_p"},
};

static value_type type_named(const char *name) {
    return (value_type){(uint8_t)g_ascii_strtoull(name + 1, NULL, 10), .is_signed = *name == 'i'};
}

/* Also writes the function's parameters. */
static void read_signature(const example *example, signature *signature, GString *parameters) {
    *signature = (struct signature){.result = type_named(example->result),
                                    .rounding = example->rounding,
                                    .tolerance = {example->tolerance, 1},
                                    .has_tolerance = example->tolerance != 0,
                                    .wraps = example->wraps,
                                    .must_fit = example->must_fit};
    g_autoptr(GPtrArray) names = words_new();
    g_auto(GStrv) inputs = g_strsplit(example->inputs, ", ", -1);
    for (char **text = inputs; *text; text++) {
        g_auto(GStrv) words = g_strsplit_set(*text, " .", -1);
        signature_input *input = &signature->inputs[signature->input_count++];
        input->type = type_named(words[0]);
        input->least = words[2] ? g_ascii_strtoll(words[2], NULL, 10) : type_least(input->type);
        input->most = words[2] ? g_ascii_strtoll(words[4], NULL, 10) : type_most(input->type);
        words_add(names, words[1]);
        g_string_append_printf(parameters, "%s%s %s", text == inputs ? "" : ", ", words[0],
                               words[1]);
    }
    assert_true(formula_parse(example->formula, names, &signature->formula, NULL));
}

static char *describe(const signature *signature, solver_verdict verdict) {
    if (verdict.outcome == SOLVER_PROVEN || verdict.outcome == SOLVER_UNDECIDED) {
        return g_strdup(verdict.outcome == SOLVER_PROVEN ? "proven" : verdict.reason);
    }
    GString *text = g_string_new(verdict.outcome == SOLVER_WRONG ? "wrong" : verdict.reason);
    g_string_append(text, verdict.outcome == SOLVER_WRONG ? "" : " at");
    for (unsigned index = 0; index < signature->input_count; index++) {
        char digits[WIDE_TEXT_BYTES];
        const wide value =
            type_value(signature->inputs[index].type, verdict.failing.operands[index]);
        g_string_append_printf(text, " %s", wide_text(value, digits));
    }
    g_string_append(text, verdict.is_first ? "" : ", or before");
    return g_string_free(text, FALSE);
}

static solver_code *compile(const char *name, const char *text, const char *const *flags) {
    g_autoptr(GError) error = NULL;
    g_autofree char *path = paths_write_scratch(name, text, strlen(text), &error);
    solver_code *code = path ? solver_compile(path, flags, &error) : NULL;
    if (!code) {
        fail_msg("%s", error->message);
    }
    return code;
}

static void judges_each_example(void **state) {
    g_autofree signature *signatures = g_new(signature, G_N_ELEMENTS(examples));
    g_autoptr(GString) source = g_string_new(prelude);
    for (unsigned index = 0; index < G_N_ELEMENTS(examples); index++) {
        g_string_append_printf(source, "%s f%u(", examples[index].result, index);
        read_signature(&examples[index], &signatures[index], source);
        g_string_append_printf(source, ") { %s }\n", examples[index].body);
    }
    g_autoptr(solver_code) code =
        compile("examples.c", source->str, (const char *[]){*state, NULL});
    unsigned mistakes = 0;
    for (unsigned index = 0; index < G_N_ELEMENTS(examples); index++) {
        g_autofree char *name = g_strdup_printf("f%u", index);
        g_autofree char *verdict =
            describe(&signatures[index], solver_judge(code, name, &signatures[index], 60));
        if (strcmp(verdict, examples[index].verdict) != 0) {
            print_error("%s\n  is: %s\n  not: %s\n", examples[index].body, verdict,
                        examples[index].verdict);
            mistakes++;
        }
    }
    assert_int_equal(mistakes, 0);
}

static void expect(const char *file, const char *text, const char *const *flags, example example,
                   double seconds) {
    signature signature;
    g_autoptr(GString) parameters = g_string_new(NULL);
    read_signature(&example, &signature, parameters);
    g_autoptr(solver_code) code = compile(file, text, flags);
    g_autofree char *verdict = describe(&signature, solver_judge(code, "f", &signature, seconds));
    assert_string_equal(verdict, example.verdict);
}

static void follows_the_flags(void **state) {
    (void)state;
    const char *text = "long f(short t) { return t * 1000; }";
    example wanted = {"i32", "i16 t", NULL, "t*1000", "a signed integer overflows at 33"};
    expect("f.c", text, (const char *[]){"--target=msp430", NULL}, wanted, 60);
    wanted.verdict = "wrong 33";
    expect("f.c", text, (const char *[]){"--target=msp430", "-fwrapv", NULL}, wanted, 60);
    wanted.verdict = "the solver ran out of time";
    expect("f.c", text, (const char *[]){"--target=msp430", NULL}, wanted, 0);
}

static void follows_templates_and_wide_products(void **state) {
    (void)state;
    expect("f.cpp",
           "#include <chrono>\n"
           "using ticks = std::chrono::duration<long, std::ratio<1, 32768>>;\n"
           "extern \"C\" long f(long t) {\n"
           "    return std::chrono::duration_cast<std::chrono::microseconds>(ticks(t)).count(); }",
           (const char *[]){NULL},
           (example){"i64", "i64 t", NULL, "t*1e6/32768",
                     "a signed integer overflows at 590295810358706", ROUND_ZERO},
           60);
    expect("f.c", "long f(long t) { return (__int128)t * -((__int128)5 << 60) >> 64; }",
           (const char *[]){"--target=x86_64-linux-gnu", NULL},
           (example){"i64", "i64 t", NULL, "-t*5/16", "proven"}, 60);
}

static void follows_calls_into_the_library(void **state) {
    (void)state;
    g_autofree char *core = paths_source("core");
    expect("f.cpp",
           "#include <skewline.h>\n"
           "extern \"C\" uint32_t f(uint32_t t) {\n"
           "    skew_ratio ratio; skew_ratio_prepare(&ratio, 32768, 1000, SKEW_CEIL);\n"
           "    return skew_ratio_scale(&ratio, SKEW_CONVERT32(t, 1, 1000, SKEW_FLOOR)); }",
           (const char *[]){"--target=msp430", "-ffreestanding", "-fshort-enums", "-I", core, NULL},
           (example){"u32", "u32 t", NULL, "floor(t/1000)*32.768", "proven", ROUND_CEIL}, 60);
    expect("f.c",
           "long labs(long); void *memcpy(void *, const void *, unsigned);\n"
           "long f(long t) { long copy; memcpy(&copy, &t, 4); return labs(copy) / 10; }",
           (const char *[]){"--target=msp430", "-ffreestanding", NULL},
           (example){"i32", "i32 t", NULL, "max(t,-t)/10",
                     "a signed integer overflows at -2147483648"},
           60);
}

/* The first is far beyond isl. The second is quick, but each round keeps a large number. */
static void stops_where_the_budget_ends(void **state) {
    (void)state;
    const char *const flags[] = {"--target=thumbv7m-none-eabi", NULL};
    expect("f.c",
           "unsigned f(unsigned t) {\n"
           "    for (int n = 0; n < 12; n++) t = t * 2654435761u + t / 65521;\n"
           "    return t == 12345; }",
           flags, (example){"u32", "u32 t", NULL, "0", "the solver ran out of time"}, 0.05);
    expect("f.c",
           "unsigned f(unsigned t) {\n"
           "    char bytes[4096];\n"
           "    for (;;) __builtin_memset(bytes, t, sizeof bytes); }",
           flags, (example){"u32", "u32 t", NULL, "0", "the solver ran out of memory"}, 60);
}

#define ON_CHIP(target)                                                                            \
    {"judges_each_example on " target, judges_each_example, .initial_state = "--target=" target}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_CHIP("thumbv7m-none-eabi"),
        ON_CHIP("avr"),
        ON_CHIP("x86_64-linux-gnu"),
        cmocka_unit_test(follows_the_flags),
        cmocka_unit_test(follows_templates_and_wide_products),
        cmocka_unit_test(follows_calls_into_the_library),
        cmocka_unit_test(stops_where_the_budget_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
