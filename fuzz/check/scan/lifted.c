#include "lifted.h"

#include "results/support/files.h"
#include "results/support/process.h"

#include <inttypes.h>

#define REAL_FORMAT "%.10g"

struct lifted_file {
    const GPtrArray *sites;
    const char *directory;
    solver_code *code;
    GError *error;
};

lifted_file *lifted_new(const GPtrArray *sites, const char *directory) {
    return g_memdup2(&(lifted_file){sites, .directory = directory}, sizeof(lifted_file));
}

void lifted_free(lifted_file *lifted) {
    solver_code_free(lifted->code);
    g_clear_error(&lifted->error);
    g_free(lifted);
}

static char *name_of(unsigned number) {
    return g_strdup_printf("site_%u", number);
}

static void append_site(const lifted_file *lifted, unsigned number, GString *text) {
    const source_conversion *site = lifted->sites->pdata[number];
    if (site->value && !site->no_formula) {
        g_autofree char *name = name_of(number), *code = source_lift(site, name);
        g_string_append(text, code);
    }
}

solver_verdict lifted_solve(lifted_file *lifted, unsigned number, const signature *promise,
                            double seconds) {
    if (!lifted->code && !lifted->error) {
        g_autoptr(GString) text = g_string_new("#include <stdint.h>\n");
        for (unsigned index = 0; index < lifted->sites->len; index++) {
            append_site(lifted, index, text);
        }
        g_autofree char *path = g_build_filename(lifted->directory, "sites.c", NULL);
        if (files_write(path, text->str, text->len, FILE_CACHED, &lifted->error)) {
            lifted->code = solver_compile(path, (const char *[]){"-fwrapv", NULL}, &lifted->error);
        }
    }
    g_autofree char *name = name_of(number);
    return lifted->code ? solver_judge(lifted->code, name, promise, seconds)
                        : (solver_verdict){.outcome = SOLVER_UNDECIDED};
}

char *lifted_answer_text(value_type type, wide whole, double real) {
    char text[WIDE_TEXT_BYTES];
    return type.is_float ? g_strdup_printf(REAL_FORMAT, real) : g_strdup(wide_text(whole, text));
}

static void append_call(const source_conversion *site, unsigned number, const wide *inputs,
                        GString *text) {
    const char *format =
        site->result.is_signed ? "\"%lld\\n\", (long long)" : "\"%llu\\n\", (unsigned long long)";
    g_autofree char *name = name_of(number);
    g_string_append_printf(text, "if (sigsetjmp(trapped, 1)) puts(\"%s\"); else printf(%s%s(",
                           LIFTED_TRAPPED,
                           site->result.is_float ? "\"" REAL_FORMAT "\\n\", " : format, name);
    for (unsigned index = 0; index < site->input_count; index++) {
        g_string_append_printf(text, "%s(%s)%" PRIu64 "u", index ? ", " : "",
                               inputs[index] < 0 ? "int64_t" : "uint64_t", (uint64_t)inputs[index]);
    }
    g_string_append(text, "));\n");
}

char **lifted_run(lifted_file *lifted, const wide *const *inputs, GError **error) {
    if (lifted->error) {
        g_propagate_error(error, g_error_copy(lifted->error));
        return NULL;
    }
    g_autoptr(GString) text =
        g_string_new("#include <setjmp.h>\n#include <signal.h>\n#include <stdint.h>\n"
                     "#include <stdio.h>\nstatic sigjmp_buf trapped;\n"
                     "static void leave(int number) { siglongjmp(trapped, number); }\n");
    g_autoptr(GString) calls = g_string_new(NULL);
    for (unsigned number = 0; number < lifted->sites->len; number++) {
        if (inputs[number]) {
            append_site(lifted, number, text);
            append_call(lifted->sites->pdata[number], number, inputs[number], calls);
        }
    }
    if (calls->len == 0) {
        return g_new0(char *, 1);
    }
    g_string_append_printf(
        text, "int main(void) {\nsignal(SIGILL, leave);\nsignal(SIGTRAP, leave);\n%s}\n",
        calls->str);
    g_autofree char *source = g_build_filename(lifted->directory, "confirm.c", NULL);
    g_autofree char *program = g_build_filename(lifted->directory, "confirm", NULL);
    static const char clang[] = SKEWLINE_LLVM_DIR "/bin/clang";
    const char *const compile[] = {clang,
                                   "-w",
                                   "-fwrapv",
                                   "-ffp-contract=off",
                                   "-fsanitize=integer-divide-by-zero,float-cast-overflow",
                                   "-fsanitize-trap=all",
                                   "-o",
                                   program,
                                   source,
                                   "-lm",
                                   NULL};
    g_autofree char *answers = NULL;
    if (!process_require(clang, "clang-19", error) ||
        !files_write(source, text->str, text->len, FILE_CACHED, error) ||
        !process_run(compile, NULL, error) ||
        !process_run((const char *[]){program, NULL}, &answers, error)) {
        return NULL;
    }
    return g_strsplit(answers, "\n", -1);
}
