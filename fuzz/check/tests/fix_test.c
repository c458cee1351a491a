/* The edit that each conversion gets, or the reason why it gets none. */
#include "cross/toolchain/paths.h"
#include "fuzz/check/fix/fix.h"
#include "fuzz/check/formula_parse.h"
#include "results/support/words.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

typedef struct example {
    const char *source;  /* The conversion is f, or else the last site. */
    const char *outcome; /* Part of the edited text; after a '!', part of the reason for none. */
    const char *formula; /* As --is. */
    const char *macro;   /* That f wraps. */
    const char *form;    /* Of all the forms, this one; else the first that a patch can hold. */
    wide most;           /* Of the last input. */
    rounding_rule rounding;
    int tolerance;
    bool is_site, is_cxx, has_16_bit_int, must_fit;
} example;

static const char prelude[] =
    "typedef __UINT8_TYPE__ uint8_t; typedef __UINT16_TYPE__ uint16_t;\n"
    "typedef __UINT32_TYPE__ uint32_t; typedef __UINT64_TYPE__ uint64_t;\n"
    "typedef __INT16_TYPE__ int16_t; typedef __INT32_TYPE__ int32_t;\n"
    "typedef __INT64_TYPE__ int64_t;\n"
    "#define HZ 32768\n"
    "#define TO_MS(t) ((t) * 1000 / HZ)\n"
    "uint32_t hz = 1000, most; extern volatile uint32_t counter; extern volatile uint64_t cycles;\n"
    "uint32_t now(void); uint64_t now64(void); void wait(uint32_t); int print(const char *, "
    "...);\n";

#define F32 "uint32_t f(uint32_t t) "
#define F64 "uint64_t f(uint64_t t) "

static const example examples[] = {
    /* One cast, where that is enough. */
    {F32 "{ return t * 1000 / HZ; }", "return (uint32_t)((uint64_t)t * 1000 / HZ);"},
    {F32 "{ return t * 1000 / hz; }", "return (uint32_t)((uint64_t)t * 1000 / hz);"},
    {"uint64_t f(uint32_t t) { return t * 10000; }", "return (uint64_t)t * 10000;"},
    {"uint64_t f(uint32_t t, uint32_t period) { return t * period; }", "(uint64_t)t * period;"},
    {F32 "{ return (t * HZ + 999) / 1000; }", "(uint32_t)(((uint64_t)t * HZ + 999) / 1000);"},
    {F32 "{ return (t << 15) / 1000 - 1; }", "(uint32_t)(((uint64_t)t << 15) / 1000) - 1;"},
    {"int32_t f(int32_t t) { return t * 1000 / HZ; }", "(int32_t)((int64_t)t * 1000 / HZ);"},
    {"int32_t f(int32_t t) { return t * 1000u / 48000; }", "((int64_t)t * 1000u / 48000)"},
    {"uint16_t f(uint16_t t) { return t * 1000 / 1024; }", "((uint32_t)t * 1000 / 1024)",
     .has_16_bit_int = true},
    {"uint32_t f(uint32_t ratio, uint32_t result) { return ratio * 1000 / result; }",
     "(uint64_t)ratio * 1000 / result"},
    {F32 "{ const uint32_t scaled = t * 1000; return scaled / HZ; }",
     "const uint64_t scaled = (uint64_t)t * 1000; return (uint32_t)(scaled / HZ);"},
    {F32 "{ return t * hz * most / 1000; }", "(uint64_t)t * hz * most / 1000", .most = 8},

    {"uint64_t f(uint32_t high, uint32_t low) { return high << 24 | (low & 0xFFFFFF); }",
     "(uint64_t)high << 24 |"},
    {"uint32_t f(uint16_t t, uint16_t start) { return (t - start) * 1000 / HZ; }",
     "(uint16_t)(t - start)", .has_16_bit_int = true},

    /* What is there by design stays. */
    {"uint64_t f(uint32_t sec, uint32_t nsec) { return sec * 1000 + nsec / 1000000; }",
     "return (uint64_t)sec * 1000 + nsec / 1000000;"},
    {"uint32_t f(uint32_t t, uint32_t start) { return (t - start) * 1000 / 48000; }",
     "(uint32_t)((uint64_t)(t - start) * 1000 / 48000)"},
    {"uint32_t f(uint32_t t, uint32_t start) { return (t - start) * 1000 / 48000; }",
     "(uint64_t)(t - start) * 1000", "(t - start) / 48"},
    {F32 "{ uint64_t n = t * HZ / 1000; return n > 0xFFFFFFFF ? 0xFFFFFFFF : n; }",
     "n = (uint64_t)t * HZ / 1000; return n > 0xFFFFFFFF ? 0xFFFFFFFF : n;"},
    {F32 "{ uint32_t ms = t * 1000 / HZ; return ms > most ? most : ms; }",
     "ms = (uint32_t)((uint64_t)t * 1000 / HZ); return ms > most ? most : ms;"},
    {F32 "{ if (t == -1u) return t; return t * 1000 / HZ; }",
     "if (t == -1u) return t; return (uint32_t)((uint64_t)t"},
    {F32 "{ return t > 1000 ? 1000 : t * 30; }", "!", "t * 30"},
    {"uint32_t f(uint32_t t, uint32_t start) { return (((t << 8) - (start << 8)) >> 8) / 32; }",
     "!"},
    {F32 "{ return t / 1000 * 1000; }", "!no cast"},
    {F32 "{ uint32_t divider = hz / 9600; wait(divider); return t / divider; }", "!"},
    {"uint64_t f(uint32_t t) { return (uint64_t)t * (1000000 / HZ); }", "!within the tolerance",
     .tolerance = 1},

    /* A ratio that was cut is written anew, with its names. */
    {"uint64_t f(uint32_t t) { return (uint64_t)t * (1000000 / HZ); }",
     "return (uint64_t)t * 1000000 / HZ;"},
    {"#define PERIOD (1000 / RATE)\n#define RATE 300\n" F32 "{ return t / PERIOD; }",
     "return (uint32_t)((uint64_t)t * RATE / 1000);"},
    {F32 "{\n  uint32_t per_us = hz / 1000000;\n  return t / per_us;\n}",
     "{\n  return (uint32_t)((uint64_t)t * 1000000 / hz);"},
    {F32 "{ return (uint64_t)t * 0x24924925u >> 32; }", "t / 7"},
    {F32 "{ return t * ((1000000 + HZ / 2) / HZ); }", "((uint64_t)t * 1000000 + HZ / 2) / HZ"},
    {F32 "{ return t * 0.03f; }", "(uint32_t)((uint64_t)t * 3 / 100)"},
    {F32 "{ return t / 500; }", "((uint64_t)t + 500 - 1) / 500", .rounding = ROUND_CEIL},
    {F32 "{ return t * 1000 / 32000; }", "(uint64_t)t * 1000 / 32768", "t * 1000 / 32768"},
    {F32 "{ return t * 1000 / HZ; }", "!named constant", "t * 1000 / 32000"},

    /* Beyond 64 bits, and for speed. */
    {F64 "{ return t * 1000000 / HZ; }", "return t / HZ * 1000000 + t % HZ * 1000000 / HZ;"},
    {"uint64_t f(uint64_t t, uint64_t rate) { return t * 1000000000 / rate; }",
     "t / rate * 1000000000 + t % rate * 1000000000 / rate", .most = 4000000000},
    {"uint64_t f(uint64_t t, uint64_t rate) { return t * 1000000000 / rate; }", "!"},
    {F32 "{ return t * 32768 / 1000; }", "t / 125 * 4096 + t % 125 * 4096 / 125",
     .form = "a split by quotient and remainder"},
    {F32 "{ return (t * HZ + 999) / 1000; }", "SKEW_CONVERT32(t, HZ, 1000, SKEW_CEIL)",
     .form = "the library"},
    {F64 "{ return t / 1000000 * HZ + t % 1000000 * HZ / 1000000; }",
     "return SKEW_CONVERT64(t, HZ, 1000000, SKEW_FLOOR);", .form = "the library"},
    {"uint64_t f(uint32_t t) { return t * 10000; }", "SKEW_CONVERT64(t, 10000, 1, SKEW_FLOOR)",
     .form = "the library"},
    {F64 "{ return t * HZ / 1000000; }",
     "return SKEW_CONVERT64_UPTO(t, 562949953421311u, HZ, 1000000, SKEW_FLOOR);",
     .form = "the library, with a bound", .most = 315576000000000},
    {F64 "{ return t / 1000000 * HZ + t % 1000000 * HZ / 1000000; }",
     "t <= 315576000000000u ? SKEW_CONVERT64_UPTO(", .form = "the library, with a bound",
     .most = 315576000000000},

    /* What no edit can mend. */
    {F32 "{ uint16_t n = (uint64_t)t * HZ / 1000; most = n; return n > 60000 ? 60000 : n; }", "!"},
    {F32 "{ return t * 1000; }", "!", .most = 86400000, .must_fit = true},
    {"float f(uint32_t t) { return t / 1000; }", "!float"},
    {F32 "{ static uint32_t sum; sum += t / 1000; return sum; }", "!keeps state"},
    {F32 "{ return t / 32; }", "!right as it stands"},

    /* Macros, helpers and templates. */
    {F32 "{ return TO_MS(t); }",
     "TO_MS(t) ((__typeof__((t) * 1000 / HZ))((t) * (int64_t)1000 / HZ))", .macro = "TO_MS"},
    {"#define US(t) ((t) * (1000000 / HZ))\n" F32 "{ return US(t); }",
     "((t) * (int64_t)1000000 / HZ)", .macro = "US"},
    {"template <class T> T ms(T n) { return n * 1000 / HZ; }\n" F32 "{ return ms<uint32_t>(t); }",
     "(__typeof__(n * 1000 / HZ))(n * (int64_t)1000 / HZ)", .macro = "ms<uint32_t>",
     .is_cxx = true},
    {"typedef uint32_t tick; tick f(tick t) { return t * 1000 / HZ; }",
     "return (tick)((uint64_t)t"},
    {F32 "{ return most + t * 1000 / hz; }", "most + (uint32_t)((uint64_t)t * 1000 / hz)"},
    {F32 "{ return TO_MS(t + 0); }", "return (uint32_t)TO_MS((uint64_t)(t + 0));"},
    {"#define TICKS(ms) ((uint32_t)(ms) * HZ / 1000)\n" F32 "{ return TICKS(t); }",
     "return (uint32_t)((uint64_t)t * HZ / 1000);"},
    {"static uint32_t ms(uint32_t n) { return n * 1000 / HZ; }\n" F32 "{ return ms(t); }",
     "return (uint32_t)((uint64_t)n * 1000 / HZ);"},
    {"template <class T> T ms(T n) { return n * 1000 / HZ; }\n" F32 "{ return ms(t); }", "!",
     .is_cxx = true},

    /* Sites: the code around them sees the same types, calls and reads. */
    {"void g(void) { wait(now() * 1000 / HZ); }", "wait((uint32_t)((uint64_t)now() * 1000 / HZ));",
     .is_site = true},
    {"void g(unsigned long t) { print(\"%lu\", t * 1000 / HZ); }",
     "(unsigned long)((uint64_t)t * 1000 / HZ)", .is_site = true},
    {"void g(uint32_t t) { counter = counter + TO_MS(t); }",
     "counter + (uint32_t)TO_MS((uint64_t)t);", .is_site = true},
    {"void g(uint64_t *us) { *us = now64() * 1000000 / HZ; }", "!the call now64", .is_site = true},
    {"void g(uint64_t *us) { *us = cycles * 1000000 / HZ; }", "!volatile", .is_site = true},
    {"void g(void) { uint32_t us = now() * 1000; wait(us / HZ); }",
     "uint64_t us = (uint64_t)now() * 1000; wait((uint32_t)(us / HZ));", .is_site = true},
    {"void g(void) { uint32_t us = now() * 1000; print(\"%u\", us); wait(us / HZ); }", "!",
     .is_site = true},
    {"#define LOGGED(t) (print(\"%u\", t), (t) * 1000 / HZ)\n"
     "void g(uint32_t t) { wait(LOGGED(t)); }",
     "!", .is_site = true},
    {"#define WAIT(ms) wait(ms)\nvoid g(uint32_t t) { WAIT(t * 1000 / HZ); }",
     "WAIT((uint32_t)((uint64_t)t * 1000 / HZ));", .is_site = true},
    {"#define RATE ( ( uint32_t ) 1024 )\n#define TICKS(ms) ((uint32_t)(ms) * RATE / 1000)\n"
     "void g(uint32_t t) { wait(TICKS(t)); }",
     "(uint64_t)t * RATE / 1000", .is_site = true},
    {"uint64_t f(uint32_t t) { int32_t count = t; return (uint64_t)count * 1000; }",
     "{ int64_t count = t;"},
    {"void g(void) { float s = now() / (float)HZ; uint32_t ms = s * 1000; wait(ms); }",
     "{ uint32_t ms = (uint32_t)((uint64_t)now() * 1000 / HZ);", .is_site = true},
    {"void g(void) { float s = now() / (float)HZ; wait(1); uint32_t ms = s * 1000; wait(ms); }",
     "!", .is_site = true},
    {"void g(void) { counter = 120u * 48000000u / 1024; }",
     "counter = (uint32_t)((uint64_t)120u * 48000000u / 1024);", .is_site = true},
    {"void g(uint32_t t) { auto ms = t * 1000 / HZ; wait(ms); }",
     "auto ms = (uint32_t)((uint64_t)t * 1000 / HZ);", .is_site = true, .is_cxx = true},
};

static void set_promise(const example *given, const source_conversion *conversion,
                        signature *promise) {
    *promise = (signature){conversion->input_count,
                           .result = conversion->result,
                           .formula = conversion->formula,
                           .rounding = given->rounding ? given->rounding : conversion->rounding,
                           .tolerance = {given->tolerance, 1},
                           .has_tolerance = given->tolerance != 0,
                           .must_fit = given->must_fit};
    g_autoptr(GPtrArray) names = words_new();
    for (unsigned index = 0; index < conversion->input_count; index++) {
        const source_input *input = conversion->inputs[index];
        const bool is_bounded = given->most && index + 1 == conversion->input_count;
        promise->inputs[index] = (signature_input){
            .type = input->type, input->least, is_bounded ? given->most : input->most};
        g_strlcpy(promise->inputs[index].name, input->name, SIGNATURE_NAME_BYTES);
        words_add(names, input->name);
    }
    assert_true(!given->formula || formula_parse(given->formula, names, &promise->formula, NULL));
}

static const source_conversion *conversion_in(source_file *file, const example *given) {
    assert_non_null(file);
    if (!given->is_site) {
        return source_function(file, "f", NULL);
    }
    g_autoptr(GPtrArray) sites = source_sites(file);
    assert_true(sites->len > 0);
    return sites->pdata[sites->len - 1];
}

static char *outcome_of(const example *given) {
    g_autofree char *text = g_strconcat(prelude, given->source, "\n", NULL),
                    *path = paths_write_scratch(given->is_cxx ? "a.cpp" : "a.c", text, strlen(text),
                                                NULL);
    const char *const flags[2][2] = {{"--target=thumbv7m-none-eabi"}, {"--target=msp430"}};
    g_autoptr(source_file)
        wide_file = source_open(path, NULL, flags[0], NULL),
        narrow_file = given->has_16_bit_int ? source_open(path, NULL, flags[1], NULL) : NULL;
    fix_view views[2] = {{flags[0], .file = wide_file}, {flags[1], .file = narrow_file}};
    const fix_request request = {path,
                                 NULL,
                                 given->is_site ? NULL : "f",
                                 given->macro,
                                 views,
                                 1 + given->has_16_bit_int,
                                 given->form != NULL};
    g_autofree signature *promises = g_new(signature, 2);
    for (unsigned index = 0; index < request.view_count; index++) {
        views[index].conversion = conversion_in(views[index].file, given);
        assert_non_null(views[index].conversion);
        set_promise(given, views[index].conversion, &promises[index]);
        views[index].promise = &promises[index];
    }
    const char *reason = NULL;
    g_autoptr(GPtrArray) fixes = fix_find(&request, &reason);
    for (unsigned index = 0; index < fixes->len; index++) {
        const fix *found = fixes->pdata[index];
        if (given->form ? g_str_equal(found->form, given->form) : !found->no_patch) {
            return g_strdup(given->macro ? found->text : strstr(found->text, "...);\n"));
        }
        reason = found->no_patch;
    }
    return g_strconcat("!", reason, NULL);
}

static void each_conversion_gets_its_edit_or_none(void **unused) {
    (void)unused;
    unsigned failures = 0;
    for (const example *given = examples; given < examples + G_N_ELEMENTS(examples); given++) {
        g_autofree char *outcome = outcome_of(given);
        const bool is_refused = given->outcome[0] == '!';
        if (is_refused != (outcome[0] == '!') || !strstr(outcome, given->outcome + is_refused)) {
            print_error("%s\n  expected: %s\n  got: %s\n", given->source, given->outcome, outcome);
            failures++;
        }
    }
    assert_int_equal(failures, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_conversion_gets_its_edit_or_none)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
