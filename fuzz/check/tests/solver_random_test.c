/* The solver against running the compiled code on every input, for seeded random expressions of 8
 * and 16 bits. The optional arguments are the number of rounds and the first seed. */
#include "cross/toolchain/paths.h"
#include "fuzz/check/solver/solver.h"
#include "results/support/process.h"

#include <dlfcn.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#define EXPRESSIONS_PER_ROUND 150
#define QUESTIONS_PER_EXPRESSION 4
#define SOLVER_SECONDS 0.05

static unsigned rounds = 2, first_seed = 1;

/* _BitInt is not promoted to int, so the IR computes, and overflows, in that very width. */
static const char prelude[] =
    "typedef unsigned _BitInt(8) u8; typedef _BitInt(8) i8;\n"
    "typedef unsigned _BitInt(16) u16; typedef _BitInt(16) i16;\n"
    "#define MIN(x, y) ({ __auto_type l = x; __auto_type r = y; l < r ? l : r; })\n"
    "#define MAX(x, y) ({ __auto_type l = x; __auto_type r = y; l >= r ? l : r; })\n"
    "static const short table[8] = {1, -8, 64, 256, 1024, -32768, 7, 0};\n"
    "static int put_byte(short all, char byte) {\n"
    "    union { short all; char each[2]; } u = {all}; u.each[1] = byte; return u.all; }\n"
    "static int top_byte(short all) { char b[2]; __builtin_memcpy(b, &all, 2); return b[1]; }\n"
    "static int fields(int x, int y) {\n"
    "    struct { int low : 5; unsigned high : 6; } s; s.low = x; s.high = y;\n"
    "    return s.low * 64 + s.high; }\n"
    "static int choose(char x, int y) {\n"
    "    switch (x) { case -3: return 9; case 4: y = -y; case 100: return y / 2; } return y; }\n"
    "static int times(short x, short y) {\n"
    "    short n; return __builtin_mul_overflow(x, y, &n) ? ~n : n; }\n"
    "static int less(unsigned char x, unsigned char y) {\n"
    "    unsigned char n; return __builtin_sub_overflow(x, y, &n) ? n / 2 : n; }\n";

typedef struct form {
    const char *text; /* Each $ is an operand, and each # a constant. */
    formula_operation twin;
} form;

/* Those that a formula can say come first. */
#define FORMS_WITH_TWINS 15
static const form forms[] = {
    {"$ + $", FORMULA_ADD},
    {"$ + #", FORMULA_ADD},
    {"$ - $", FORMULA_SUBTRACT},
    {"$ * $", FORMULA_MULTIPLY},
    {"$ * #", FORMULA_MULTIPLY},
    {"$ / $", FORMULA_DIVIDE},
    {"$ / #", FORMULA_DIVIDE},
    {"$ % $", FORMULA_REMAINDER},
    {"$ % #", FORMULA_MODULO},
    {"-$", FORMULA_NEGATE},
    {"MIN($, $)", FORMULA_MIN},
    {"MAX($, $)", FORMULA_MAX},
    {"$ < $", FORMULA_LESS},
    {"$ == $", FORMULA_EQUAL},
    {"$ ? $ : $", FORMULA_SELECT},
    {"$ & $"},
    {"$ & #"},
    {"$ | $"},
    {"$ | #"},
    {"$ ^ $"},
    {"$ ^ #"},
    {"~$"},
    {"$ >> (# & 7)"},
    {"$ << (# & 7)"},
    {"$ >> ($ & 9)"},
    {"$ << ($ & 3)"},
    {"$ <= $"},
    {"$ > $"},
    {"$ != $ && $"},
    {"table[$ & 7]"},
    {"put_byte($, $)"},
    {"top_byte($)"},
    {"fields($, $)"},
    {"choose($, $)"},
    {"times($, $)"},
    {"less($, $)"},
    {"__builtin_abs((short)$)"},
    {"__builtin_clz((unsigned char)$ | 1)"},
    {"__builtin_ctz((unsigned char)$ | 32)"},
    {"__builtin_bswap16($)"},
    {"__builtin_rotateleft8($, #)"},
    {"__builtin_elementwise_add_sat($, $)"},
};

typedef struct generator {
    GRand *random;
    GString *source;
    formula *formula; /* NULL where the expression need have no twin. */
} generator;

static int pick(generator *job, int count) {
    return g_rand_int_range(job->random, 0, count);
}

static void add_step(generator *job, formula_step step) {
    if (job->formula) {
        job->formula->steps[job->formula->length++] = step;
    }
}

static void write_constant(generator *job) {
    const int size = pick(job, 3) == 0 ? 1 << pick(job, 9) : 1 + pick(job, 2 << pick(job, 9));
    const int value = pick(job, 6) == 0 ? -size : size;
    g_string_append_printf(job->source, "%d", value);
    add_step(job, (formula_step){FORMULA_NUMBER, .number = {value, 1}});
}

static void write_expression(generator *job, int depth) {
    static const char *const types[] = {"u8", "i8", "u16", "i16", "u16", "i16", "int", "long"};
    if (depth == 0 || pick(job, 8) == 0) {
        const unsigned input = pick(job, 3) == 0;
        g_string_append_c(job->source, "ab"[input]);
        add_step(job, (formula_step){FORMULA_INPUT, input});
        return;
    }
    /* Half of the forms are arithmetic in any case, since conversions mostly are. */
    const bool needs_twin = job->formula || pick(job, 3) == 0;
    const form *form = &forms[pick(job, needs_twin ? FORMS_WITH_TWINS : (int)G_N_ELEMENTS(forms))];
    const char *type = types[job->formula ? 2 + pick(job, 6) : pick(job, 8)];
    for (const char *at = form->text; *at; at++) {
        if (*at != '$' && *at != '#') {
            g_string_append_c(job->source, *at);
            continue;
        }
        g_string_append_printf(job->source, "(%s)(", type);
        if (*at == '$') {
            write_expression(job, depth - 1);
        } else {
            write_constant(job);
        }
        g_string_append_c(job->source, ')');
    }
    add_step(job, (formula_step){form->twin});
    if (form->twin == FORMULA_DIVIDE && pick(job, 2) == 0) {
        add_step(job, (formula_step){pick(job, 4) == 0 ? FORMULA_FLOOR : FORMULA_TRUNCATE});
    }
}

/* Each function takes (a, b, wanted). One with a twin returns its expression, and is judged by that
 * formula. Any other returns whether its expression is `wanted`, and is judged by the formula 0:
 * the solver must then find the first input that gives that value, or prove that there is none. */
static void write_function(generator *job, unsigned index, signature *signature) {
    const bool has_twin = index % 2;
    *signature = (struct signature){3, .result = {has_twin && pick(job, 2) ? 8 : 16, pick(job, 2)}};
    signature->inputs[0].type = (value_type){pick(job, 2) ? 8 : 16, pick(job, 2)};
    signature->inputs[1].type = (value_type){8, pick(job, 2)};
    signature->inputs[2].type = (value_type){16, .is_signed = true};
    job->formula = has_twin ? &signature->formula : NULL;
    g_string_append_printf(job->source, "long value%u(long a, long b) { return (%c%d)(", index,
                           signature->result.is_signed || !has_twin ? 'i' : 'u',
                           signature->result.bits);
    write_expression(job, 1 + pick(job, 3));
    g_string_append_printf(
        job->source, "); }\nlong f%u(long a, long b, long wanted) { return value%u(a, b)%s; }\n",
        index, index, has_twin ? "" : " == wanted");
    if (!has_twin) {
        signature->formula = (formula){1, {{FORMULA_NUMBER, .number = {0, 1}}}};
    }
}

static void choose_range(generator *job, signature_input *input, int bits) {
    const int least = (int)type_least(input->type), count = 1 << MIN(bits, input->type.bits);
    const int room = (1 << input->type.bits) - count;
    input->least = pick(job, 2) ? least + pick(job, room + 1) : MAX(least, -count / 2);
    input->most = input->least + count - 1;
}

typedef long compiled_function(long a, long b, long wanted);

static sigjmp_buf trapped;

static void catch_trap(int signal_number) {
    siglongjmp(trapped, signal_number);
}

static bool traps(compiled_function *function, const guest_request *request, long *result) {
    if (sigsetjmp(trapped, 0) != 0) {
        return true;
    }
    const uint64_t *operands = request->operands;
    *result = function((long)operands[0], (long)operands[1], (long)operands[2]);
    return false;
}

/* Some inputs, and what is asked of them. */
static void choose_question(generator *job, signature *signature, bool has_twin,
                            compiled_function *value) {
    /* The exact oracle is slow, so its questions have fewer inputs. */
    const int second_bits = pick(job, 3) == 0 ? 0 : pick(job, 9);
    choose_range(job, &signature->inputs[0], (has_twin ? 11 : 16) - second_bits);
    choose_range(job, &signature->inputs[1], second_bits);
    if (has_twin) {
        signature->rounding = (rounding_rule)pick(job, ROUND_RULE_COUNT);
        signature->has_tolerance = pick(job, 3) == 0;
        signature->tolerance = (fraction){1 + pick(job, 5), 1 + pick(job, 4)};
        signature->wraps = pick(job, 3) == 0;
        signature->must_fit = pick(job, 3) == 0;
        return;
    }
    guest_request request = {0};
    for (unsigned index = 0; index < 2; index++) {
        const signature_input *input = &signature->inputs[index];
        request.operands[index] =
            (uint64_t)(input->least + pick(job, (int)(input->most - input->least + 1)));
    }
    long wanted = 0;
    traps(value, &request, &wanted);
    signature->inputs[2].least = signature->inputs[2].most = (int16_t)(wanted + pick(job, 3) / 2);
}

static solver_verdict run_one(compiled_function *function, const signature *signature,
                              guest_request request) {
    long result = 0;
    solver_verdict verdict = {SOLVER_UNDEFINED, .failing = request};
    const bool has_trapped = traps(function, &request, &result);
    verdict.got = (uint64_t)result;
    if (!has_trapped && signature->formula.length == 1 &&
        signature->formula.steps[0].operation == FORMULA_NUMBER) {
        verdict.outcome = result == 0 ? SOLVER_PROVEN : SOLVER_WRONG;
    } else if (!signature_accepts(signature, &request)) {
        verdict.outcome = SOLVER_UNDECIDED;
    } else if (!has_trapped) {
        const bool is_right = signature_is_right(signature, &request, verdict.got);
        verdict.outcome = is_right ? SOLVER_PROVEN : SOLVER_WRONG;
    }
    return verdict;
}

/* The values in the order 0, 1, -1, 2, and so on. */
static GArray *values_of(const signature_input *input) {
    GArray *values = g_array_new(FALSE, FALSE, sizeof(long));
    const long farthest = (long)MAX(input->most, -input->least);
    for (long value = (long)wide_magnitude(CLAMP(0, input->least, input->most)); value <= farthest;
         value++) {
        const long both[] = {value, -value};
        for (unsigned side = 0; side < (value == 0 ? 1 : 2); side++) {
            g_array_append_vals(values, &both[side],
                                input->least <= both[side] && both[side] <= input->most);
        }
    }
    return values;
}

/* SOLVER_UNDECIDED says that no input is accepted. */
static solver_verdict run_all(compiled_function *function, const signature *signature) {
    g_autoptr(GArray) firsts = values_of(&signature->inputs[0]);
    g_autoptr(GArray) seconds = values_of(&signature->inputs[1]);
    solver_verdict all = {SOLVER_UNDECIDED};
    for (unsigned index = 0; index < firsts->len * seconds->len; index++) {
        const guest_request request = {
            .operands = {g_array_index(firsts, uint64_t, index / seconds->len),
                         g_array_index(seconds, uint64_t, index % seconds->len),
                         (uint64_t)signature->inputs[2].least}};
        const solver_verdict one = run_one(function, signature, request);
        if (one.outcome == SOLVER_WRONG || one.outcome == SOLVER_UNDEFINED) {
            return one;
        }
        all.outcome = one.outcome == SOLVER_PROVEN ? SOLVER_PROVEN : all.outcome;
    }
    return all;
}

static bool finds_no_input(solver_verdict solved) {
    return solved.outcome == SOLVER_UNDECIDED && g_str_has_prefix(solved.reason, "no input");
}

static bool agrees(solver_verdict solved, compiled_function *function, const signature *signature) {
    if (solved.outcome == SOLVER_UNDECIDED && !finds_no_input(solved)) {
        return !strstr(solved.reason, "disagree");
    }
    const solver_verdict run =
        solved.outcome == SOLVER_PROVEN || solved.is_first || finds_no_input(solved)
            ? run_all(function, signature)
            : run_one(function, signature, solved.failing);
    return solved.outcome == run.outcome &&
           memcmp(solved.failing.operands, run.failing.operands, sizeof run.failing.operands) ==
               0 &&
           (solved.outcome != SOLVER_WRONG || solved.got == run.got);
}

static void *load_compiled(const char *path) {
    static const char clang[] = SKEWLINE_LLVM_DIR "/bin/clang";
    g_autofree char *library = g_strconcat(path, ".so", NULL);
    g_autoptr(GError) error = NULL;
    if (!process_run((const char *[]){clang, "-shared", "-fPIC", "-w",
                                      "-fsanitize=signed-integer-overflow,shift-exponent",
                                      "-fsanitize=integer-divide-by-zero", "-fsanitize-trap=all",
                                      "-o", library, path, NULL},
                     NULL, &error)) {
        fail_msg("%s", error->message);
    }
    return dlopen(library, RTLD_NOW);
}

static void run_round(unsigned seed, unsigned outcomes[SOLVER_UNDECIDED + 1]) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) source = g_string_new(prelude);
    g_autofree signature *signatures = g_new(signature, EXPRESSIONS_PER_ROUND);
    generator job = {random, source};
    for (unsigned index = 0; index < EXPRESSIONS_PER_ROUND; index++) {
        write_function(&job, index, &signatures[index]);
    }
    g_autofree char *path = paths_write_scratch("random.c", source->str, source->len, NULL);
    void *compiled = load_compiled(path);
    g_autoptr(solver_code) code = solver_compile(path, (const char *[]){NULL}, NULL);
    assert_true(compiled && code);
    for (unsigned index = 0; index < EXPRESSIONS_PER_ROUND * QUESTIONS_PER_EXPRESSION; index++) {
        const unsigned place = index / QUESTIONS_PER_EXPRESSION;
        g_autofree char *name = g_strdup_printf("f%u", place);
        g_autofree char *value = g_strdup_printf("value%u", place);
        signature *signature = &signatures[place];
        choose_question(&job, signature, place % 2, dlsym(compiled, value));
        const solver_verdict solved = solver_judge(code, name, signature, SOLVER_SECONDS);
        if (!agrees(solved, dlsym(compiled, name), signature)) {
            const signature_input *inputs = signature->inputs;
            const char *text = strstr(source->str, value);
            fail_msg("seed %u, a = %d..%d, b = %d..%d, wanted %d: outcome %d at (%d, %d) %s\n%.*s",
                     seed, (int)inputs[0].least, (int)inputs[0].most, (int)inputs[1].least,
                     (int)inputs[1].most, (int)inputs[2].least, solved.outcome,
                     (int)solved.failing.operands[0], (int)solved.failing.operands[1],
                     solved.reason ? solved.reason : "", (int)strcspn(text, "\n"), text);
        }
        outcomes[solved.outcome] += !finds_no_input(solved);
    }
    dlclose(compiled);
}

static void agrees_with_every_input(void **state) {
    (void)state;
    const struct sigaction action = {.sa_handler = catch_trap, .sa_flags = SA_NODEFER};
    assert_int_equal(sigaction(SIGILL, &action, NULL), 0);
    unsigned outcomes[SOLVER_UNDECIDED + 1] = {0};
    for (unsigned round = 0; round < rounds; round++) {
        run_round(first_seed + round, outcomes);
    }
    print_message("%u proven, %u wrong, %u undefined, %u undecided\n", outcomes[SOLVER_PROVEN],
                  outcomes[SOLVER_WRONG], outcomes[SOLVER_UNDEFINED], outcomes[SOLVER_UNDECIDED]);
    /* A solver that never answers would agree with anything. */
    const unsigned tenth = rounds * EXPRESSIONS_PER_ROUND * QUESTIONS_PER_EXPRESSION / 10;
    assert_true(outcomes[SOLVER_UNDECIDED] < tenth / 2 && outcomes[SOLVER_UNDEFINED] > 0);
    assert_true(outcomes[SOLVER_PROVEN] > 2 * tenth && outcomes[SOLVER_WRONG] > 2 * tenth);
}

int main(int argc, char **argv) {
    rounds = argc > 1 ? (unsigned)g_ascii_strtoull(argv[1], NULL, 10) : rounds;
    first_seed = argc > 2 ? (unsigned)g_ascii_strtoull(argv[2], NULL, 10) : first_seed;
    const struct CMUnitTest tests[] = {cmocka_unit_test(agrees_with_every_input)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
