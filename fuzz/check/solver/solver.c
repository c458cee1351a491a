#include "solver.h"

#include "explore.h"
#include "results/support/process.h"
#include "results/support/words.h"

#include <llvm-c/IRReader.h>
#include <string.h>

struct solver_code {
    LLVMContextRef context;
    LLVMModuleRef module;
};

static bool wraps_signed(const char *const *flags) {
    bool wraps = false;
    for (; *flags; flags++) {
        if (g_str_equal(*flags, "-fwrapv") || g_str_equal(*flags, "-fno-wrapv")) {
            wraps = g_str_equal(*flags, "-fwrapv");
        }
    }
    return wraps;
}

/* The source sees -O2, but no optimiser runs: it would take undefined behaviour for impossible, and
 * could mend a fault that another compiler leaves in. The checks mark what the IR does not show. */
static char *compile_to_text(const char *path, const char *const *flags, GError **error) {
    static const char clang[] = SKEWLINE_LLVM_DIR "/bin/clang";
    g_autoptr(GPtrArray) words = words_new();
    words_add(words, clang, "-O2");
    if (!wraps_signed(flags)) {
        words_add(words, "-fsanitize=signed-integer-overflow,shift-base");
    }
    words_extend(words, flags);
    words_add(words, "-fsanitize=shift-exponent,integer-divide-by-zero,array-bounds,builtin,return",
              "-fsanitize-trap=all", "-Xclang", "-disable-llvm-passes", "-fno-lto", "-g0", "-w",
              "-S", "-emit-llvm", "-o", "-", "--", path);
    const process_options options = {.cpu_seconds = PROCESS_CPU_SECONDS, .omits_errors = true};
    char *text = NULL;
    if (!process_require(clang, "clang-19", error) ||
        !process_run_with(words_argv(words), &options, &text, error)) {
        return NULL;
    }
    return text;
}

solver_code *solver_compile(const char *path, const char *const *flags, GError **error) {
    g_autofree char *text = compile_to_text(path, flags, error);
    if (!text) {
        return NULL;
    }
    g_autoptr(solver_code) code = g_new0(solver_code, 1);
    code->context = LLVMContextCreate();
    char *complaint = NULL;
    if (LLVMParseIRInContext(code->context,
                             LLVMCreateMemoryBufferWithMemoryRangeCopy(text, strlen(text), path),
                             &code->module, &complaint)) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_TOOL_FAILED, "LLVM cannot read clang's output: %s",
                    complaint);
        LLVMDisposeMessage(complaint);
        return NULL;
    }
    return g_steal_pointer(&code);
}

void solver_code_free(solver_code *code) {
    if (code) {
        LLVMContextDispose(code->context); /* With its module. */
        g_free(code);
    }
}

static const char *why_unfit(const signature *signature) {
    bool has_float = signature->result.is_float;
    for (unsigned index = 0; index < signature->input_count; index++) {
        has_float |= signature->inputs[index].type.is_float;
    }
    if (has_float) {
        return "it uses floating point";
    }
    if (signature->is_rising) {
        return "it keeps state from one call to the next";
    }
    return signature->formula.length == 0 ? "it has no formula" : NULL;
}

solver_verdict solver_judge(solver_code *code, const char *function, const signature *signature,
                            double seconds) {
    const char *reason = why_unfit(signature);
    if (reason) {
        return (solver_verdict){SOLVER_UNDECIDED, .reason = g_intern_string(reason)};
    }
    return explore(code->module, function, signature, seconds);
}
