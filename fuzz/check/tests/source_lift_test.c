/* Seeded random functions, each against the code that the reader lifts from it. A scan's verdict is
 * about the lifted code, so the two must agree on every input. */
#include "cross/toolchain/paths.h"
#include "fuzz/check/source/source.h"
#include "fuzz/oracle/random.h"
#include "results/support/process.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define FUNCTION_COUNT 250

/* In a pattern, each capital stands for one of the patterns of that letter. */
static const char *const types[] = {"uint8_t", "int8_t",   "uint16_t", "int16_t", "uint32_t",
                                    "int32_t", "uint64_t", "int64_t",  NULL};
static const char *const variables[] = {"a", "b", "x", "y", "s.m", "s.n", "r[1]", "*p", NULL};
static const char *const numbers[] = {"3", "7u", "1000", "32768", "1000000ull", "5ll", NULL};
static const char *const leaves[] = {"V", "V", "N", "-N", NULL};
static const char *const expressions[] = {"(E + E)",
                                          "(E - E)",
                                          "(E * N)",
                                          "(E / N)",
                                          "(E % N)",
                                          "(E >> 3)",
                                          "(T)E",
                                          "-(E)",
                                          "~E",
                                          "(E & 0xFF0)",
                                          "!E",
                                          "(C ? E : E)",
                                          "twice(E)",
                                          "(E * E)",
                                          "(C)",
                                          "(bool)E",
                                          "LOW(E, L)",
                                          "(N, E)",
                                          "((uint64_t)E << 5)",
                                          NULL};
static const char *const conditions[] = {"E < E",      "E >= N",     "E == E", "E",
                                         "(C) && (C)", "(C) || (C)", NULL};
static const char *const stores[] = {"V = L;", NULL};
static const char *const statements[] = {"V = E;",
                                         "V += E;",
                                         "V *= N;",
                                         "V /= N;",
                                         "V >>= 2;",
                                         "(V)++;",
                                         "x = y--;",
                                         "if (C) { S }",
                                         "if (C) { S } else { S S }",
                                         "if (C) return E;",
                                         "if (C) goto out;",
                                         "switch (E % 3) { case 0: S case 1: S break; default: S }",
                                         "do { S if (C) break; S } while (0);",
                                         "{ struct pair c = s; c.m += L; S s = c; }",
                                         "bump(&s, E);",
                                         NULL};

static void expand(GString *code, const char *pattern, unsigned depth, uint64_t *seed) {
    for (; *pattern; pattern++) {
        const char *const *choices = NULL;
        const bool stands_alone =
            !g_ascii_isalnum(pattern[1]) && !g_ascii_isalnum(code->str[code->len - 1]);
        switch (stands_alone ? *pattern : 0) {
        case 'T':
            choices = types;
            break;
        case 'V':
            choices = variables;
            break;
        case 'N':
            choices = numbers;
            break;
        case 'L':
            choices = leaves;
            break;
        case 'E':
            choices = depth == 0 ? leaves : expressions;
            break;
        case 'C':
            choices = depth == 0 ? leaves : conditions;
            break;
        case 'S':
            choices = depth == 0 ? stores : statements;
            break;
        default:
            g_string_append_c(code, *pattern);
            continue;
        }
        g_string_append_c(code, ' ');
        expand(code, choices[random_between(seed, 0, g_strv_length((char **)choices) - 1)],
               depth > 0 ? depth - 1 : 0, seed);
    }
}

static const char prelude[] = "#include <stdbool.h>\n#include <stdint.h>\n#include <stdio.h>\n"
                              "#define LOW(a, b) ((a) < (b) ? (a) : (b))\n"
                              "struct pair { uint16_t m; int32_t n; };\n"
                              "static int16_t twice(uint32_t v) { return v > 99 ? v * 2 : v; }\n"
                              "static void bump(struct pair *at, int8_t by) { at->n += by; }\n";

static const char comparison[] =
    "static const uint64_t edges[] = {0, 1, 2, 100, 127, 128, 255, 1000, 32767, 32768, 65535,\n"
    "    123456789, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF, 0x123456789AB, INT64_MAX, -1000, -1};\n"
    "#define COMPARE(f, g) for (int i = 0; i < 19 * 19; i++) \\\n"
    "    if (f(edges[i / 19], edges[i % 19]) != g(edges[i / 19], edges[i % 19])) \\\n"
    "        return printf(#f \" differs at edges %d and %d\", i / 19, i % 19), 1;\n"
    "int main(void) {\n";

static void lifted_code_agrees(void **state) {
    (void)state;
    g_autoptr(GString) code = g_string_new(prelude), calls = g_string_new(comparison);
    g_autoptr(GError) error = NULL;
    uint64_t seed = 1;
    for (unsigned index = 0; index < FUNCTION_COUNT; index++) {
        expand(code, "T ", 1, &seed);
        g_string_append_printf(code, "f%u", index);
        expand(code,
               "(T a, T b) { T x = b, r[2] = {1, a}, *p = &x; T y = a; struct pair s = {a, b};"
               " S S S out: return E; }\n",
               3, &seed);
    }
    g_autoptr(source_file) file = source_open("random.c", code->str, NULL, &error);
    assert_string_equal(error ? error->message : "", "");
    unsigned lifted_count = 0;
    for (unsigned index = 0; index < FUNCTION_COUNT; index++) {
        g_autofree char *name = g_strdup_printf("f%u", index),
                        *twin = g_strdup_printf("g%u", index);
        const source_conversion *found = source_function(file, name, NULL);
        if (found->value) {
            g_autofree char *lifted = source_lift(found, twin);
            g_string_append(code, lifted);
            g_string_append_printf(calls, "COMPARE(%s, %s)\n", name, twin);
            lifted_count++;
        }
    }
    assert_in_range(lifted_count, FUNCTION_COUNT * 9 / 10, FUNCTION_COUNT);
    g_string_append_printf(code, "%s}\n", calls->str);
    g_autofree char *path = paths_write_scratch("random.c", code->str, code->len, NULL),
                    *program = g_strconcat(path, ".out", NULL);
    const char *compile[] = {"clang-19", "-w", "-fwrapv", "-fbracket-depth=9999",
                             path,       "-o", program,   NULL},
               *run[] = {program, NULL};
    if (!process_run(compile, NULL, &error) || !process_run(run, NULL, &error)) {
        fail_msg("%s", error->message);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(lifted_code_agrees)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
