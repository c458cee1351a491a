/* The conversion macros as the compiler folds them, on the target named on the command line: exact,
 * and with its default compiler never slower than a rival that is right. Prints modelled cycles. */
#include "core/methods/conversions/peers.h"
#include "core/tests/constants/ratios.h"
#include "core/tests/operands.h"
#include "cross/guest/guest.h"
#include "cross/toolchain/paths.h"
#include "fuzz/oracle/reference.h"

#include <math.h>
#include <setjmp.h>
#include <stdio.h>

#include <cmocka.h>

#define EXACT_CASES 60
#define TIMED_CASES 6
#define SKIPPED 77

#define LIST_RATIO(d, a) {d##u, a##u},
/* clang-format off */
#define KIND(list, level, has_peers) {"-DCONSTANT_RATIOS=" #list, level, has_peers, {list(LIST_RATIO)}}
/* clang-format on */
#define MAX_RATIOS 32
#define MAX_FUNCTIONS ((size_t)MAX_RATIOS * CONSTANT_FORMS)

typedef struct constant_ratio {
    uint32_t d, a;
} constant_ratio;

typedef struct ratio_kind {
    const char *flag, *optimisation;
    bool has_peers;
    constant_ratio ratios[MAX_RATIOS + 1]; /* Ends with zeros. */
} ratio_kind;

static const ratio_kind kinds[] = {
    KIND(CLOCK_RATIOS, "O2", true),  KIND(CLOCK_RATIOS, "Os", true),
    KIND(WHOLE_RATIOS, "O2", false), KIND(BINARY_RATIOS, "O2", false),
    KIND(PLAIN_RATIOS, "O2", false), KIND(OTHER_RATIOS, "O2", false)};

static const struct {
    const char *name;
    unsigned tick_bits, answer_bits;
    bool is_library;
} forms[CONSTANT_FORMS] = {
    {"floor32", 32, 32, true},       {"rounded32", 32, 32, true}, {"floor64", 64, 64, true},
    {"rounded64", 64, 64, true},     {"bounded", 64, 64, true},   {"widened32", 32, 32, false},
    {"split32", 32, 32, false},      {"split64", 64, 64, false},  {"from32", 32, 64, true},
    {"plain_from32", 32, 64, false}, {"plain64", 64, 64, false},  {"zephyr32", 32, 32, false},
    {"zephyr64", 64, 64, false},     {"linux32", 32, 32, false},  {"linux64", 64, 64, false}};

/* The kind under test. */
static const ratio_kind *kind;
static guest *program;
static unsigned form_count, functions;

/* On the MSP430 the macro calls a kernel, and clang 19's idiom for n/2 gains that much on it. */
#define MSP430_ALLOWANCE_CYCLES 2
static double allowance_cycles;

/* Often next to a multiple of a or half way between, and often the last such count in range. */
static uint64_t hard_ticks(uint64_t *seed, uint32_t a, uint64_t most) {
    const uint64_t choice = random_next(seed);
    const uint64_t ticks = choice & 1 ? most : any_operand(seed, 64) % most;
    const uint64_t boundary = ticks - ticks % a - (choice & 2 ? a / 2 : 0);
    return choice & 12 ? MIN(boundary + (choice >> 8) % 3 - 1, most) : ticks;
}

static void every_conversion_is_exact(void **state) {
    (void)state;
    static guest_request requests[MAX_FUNCTIONS * EXACT_CASES];
    static guest_reply replies[MAX_FUNCTIONS * EXACT_CASES];
    uint64_t seed = 1;
    size_t count = 0;
    for (uint32_t function = 0; function < functions; function++) {
        const unsigned form = function % form_count;
        const uint32_t d = kind->ratios[function / form_count].d,
                       a = kind->ratios[function / form_count].a;
        const uint64_t most = form == CONSTANT_BOUNDED ? CONSTANT_BOUND(a)
                                                       : UINT64_MAX >> (64 - forms[form].tick_bits);
        const bool rounds_down = form != CONSTANT_ROUNDED32 && form != CONSTANT_ROUNDED64;
        const skew_rounding other = CONSTANT_OTHER_ROUNDING(d, a);
        for (int repeat = 0; forms[form].is_library && repeat < EXACT_CASES; repeat++) {
            requests[count++] = (guest_request){
                function, rounds_down ? SKEW_FLOOR : other, {hard_ticks(&seed, a, most), d, a}};
        }
    }
    g_autoptr(GError) error = NULL;
    if (!guest_run(program, requests, replies, count, NULL, &error)) {
        fail_msg("%s", error->message);
    }
    for (size_t index = 0; index < count; index++) {
        const uint64_t *in = requests[index].operands;
        const unsigned form = requests[index].operation % form_count;
        const uint64_t exact =
            (uint64_t)reference_scale(in[0], in[1], in[2], requests[index].option);
        if (replies[index].value != (forms[form].answer_bits == 64 ? exact : (uint32_t)exact)) {
            fail_msg("%s gave %lu for %lu * %lu / %lu", forms[form].name, replies[index].value,
                     in[0], in[1], in[2]);
        }
    }
}

/* Sets each function's mean cycles, over the same tick counts up to the bound. */
static void measure(double cycles[MAX_FUNCTIONS]) {
    static guest_request requests[MAX_FUNCTIONS * TIMED_CASES];
    static guest_reply replies[MAX_FUNCTIONS * TIMED_CASES];
    g_auto(GStrv) names = g_new0(char *, functions + 1);
    for (uint32_t function = 0; function < functions; function++) {
        const constant_ratio ratio = kind->ratios[function / form_count];
        names[function] =
            g_strdup_printf("%s_%u_%u", forms[function % form_count].name, ratio.d, ratio.a);
        uint64_t seed = 2;
        for (size_t repeat = 0; repeat < TIMED_CASES; repeat++) {
            requests[repeat * functions + function] =
                (guest_request){function, 0, {random_next(&seed) % CONSTANT_BOUND(ratio.a)}};
        }
    }
    const size_t calls_made = (size_t)functions * TIMED_CASES;
    g_autoptr(GError) error = NULL;
    g_autoptr(tracer) trace = guest_trace(program, requests, replies, calls_made,
                                          (const char *const *)names, NULL, &error);
    if (!trace) {
        fail_msg("%s", error->message);
    }
    size_t count = 0;
    const call_cost *calls = tracer_calls(trace, &count);
    assert_int_equal(count, calls_made);
    for (size_t index = 0; index < count; index++) {
        cycles[calls[index].function] += (double)calls[index].cycles;
    }
    for (uint32_t function = 0; function < functions; function++) {
        cycles[function] /= TIMED_CASES;
    }
}

/* Whether the form is a rival of ours, and is right wherever ours is. */
static bool is_rival(constant_form form, constant_form ours, constant_ratio ratio) {
    const uint64_t most = ours == CONSTANT_BOUNDED ? CONSTANT_BOUND(ratio.a) : UINT64_MAX;
    if (forms[form].is_library || forms[form].tick_bits != forms[ours].tick_bits ||
        forms[form].answer_bits != forms[ours].answer_bits) {
        return false;
    }
    switch (form) {
    case CONSTANT_SPLIT32:
        return (uint64_t)(ratio.a - 1) * ratio.d <= UINT32_MAX;
    case CONSTANT_PLAIN64:
        return most <= UINT64_MAX / ratio.d;
    case CONSTANT_ZEPHYR64:
        return zephyr_is_right(most, ratio.d, ratio.a);
    case CONSTANT_LINUX64:
        return most <= UINT64_MAX / (ratio.d / method_common_factor(ratio.d, ratio.a));
    default:
        return true;
    }
}

static void no_conversion_is_slower_than_its_rivals(void **state) {
    (void)state;
    static const constant_form raced[] = {CONSTANT_FLOOR32, CONSTANT_FLOOR64, CONSTANT_BOUNDED,
                                          CONSTANT_FROM32};
    double cycles[MAX_FUNCTIONS] = {0};
    measure(cycles);
    unsigned slower = 0;
    for (size_t index = 0; kind->ratios[index].a != 0; index++) {
        const constant_ratio ratio = kind->ratios[index];
        const double *of = &cycles[index * form_count];
        printf("-%s %10u/%-10u", kind->optimisation, ratio.d, ratio.a);
        for (size_t race = 0; race < G_N_ELEMENTS(raced) && raced[race] < form_count; race++) {
            const constant_form ours = raced[race];
            double best = INFINITY;
            for (unsigned form = 0; form < form_count; form++) {
                best = is_rival(form, ours, ratio) ? MIN(best, of[form]) : best;
            }
            const bool is_slower = of[ours] > best + allowance_cycles;
            printf(" | %s %5.1f : %-7.1f%s", forms[ours].name, of[ours], best,
                   is_slower ? " SLOWER" : "");
            assert_true(of[ours] > 0 && isfinite(best));
            slower += is_slower;
        }
        putchar('\n');
    }
    assert_int_equal(slower, 0);
}

static guest *build(const target *chip, const char *compiler, GError **error) {
    g_autoptr(toolchain) tools =
        toolchain_new(chip, &(build_options){compiler, kind->optimisation, NULL}, error);
    g_autofree char *source = paths_source("core/tests/constants/guest.c");
    const char *flags[] = {kind->flag, kind->has_peers ? "-DWITH_PEERS" : NULL, NULL};
    return tools ? guest_build(tools, (const char *[]){source, NULL}, flags, error) : NULL;
}

int main(int argc, char **argv) {
    g_autoptr(GError) error = NULL;
    const target *chip = argc == 2 || argc == 3 ? target_find(argv[1], &error) : NULL;
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_conversion_is_exact),
                                       cmocka_unit_test(no_conversion_is_slower_than_its_rivals)};
    allowance_cycles = chip && g_str_has_prefix(argv[1], "msp430") ? MSP430_ALLOWANCE_CYCLES : 0;
    if (argc == 3) {
        cmocka_set_skip_filter("no_conversion_is_slower*");
    }
    int failures = 0;
    for (kind = kinds; kind < kinds + G_N_ELEMENTS(kinds); kind++) {
        program = chip ? build(chip, argv[2], &error) : NULL;
        if (!program) {
            puts(error ? error->message : "usage: constant_ratios_test TARGET [COMPILER]");
            return g_error_matches(error, SKEWLINE_ERROR, ERROR_MISSING_TOOL) ? SKIPPED : 1;
        }
        form_count = kind->has_peers ? CONSTANT_FORMS : CONSTANT_SPLIT64 + 1;
        functions = 0;
        while (kind->ratios[functions / form_count].a != 0) {
            functions += form_count;
        }
        failures += cmocka_run_group_tests(tests, NULL, NULL);
        guest_free(program);
    }
    return failures != 0;
}
