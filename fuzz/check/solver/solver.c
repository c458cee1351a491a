#include "solver.h"

#include "boxes.h"
#include "cross/toolchain/paths.h"
#include "results/support/process.h"
#include "results/support/words.h"

#include <llvm-c/IRReader.h>
#include <string.h>

struct solver_code {
    LLVMContextRef context;
    machine_program program;
};

/* Whether the last flag that is in either list is in the first. */
static bool is_switched_on(const char *const *flags, const char *const *on,
                           const char *const *off) {
    bool is_on = false;
    for (; *flags; flags++) {
        is_on = g_strv_contains(on, *flags) || (is_on && !g_strv_contains(off, *flags));
    }
    return is_on;
}

/* The source sees -O2, but no optimiser runs: it would take undefined behaviour for impossible, and
 * could mend a fault that another compiler leaves in. The checks mark what the IR does not show.
 * A signed left shift is not among them, since GCC and clang both define it. */
static char *compile_to_text(const char *path, const char *const *flags, GError **error) {
    static const char clang[] = SKEWLINE_LLVM_DIR "/bin/clang";
    g_autoptr(GPtrArray) words = words_new();
    words_add(words, clang, "-O2", "-DSKEW_PORTABLE");
    if (!is_switched_on(flags, (const char *[]){"-fwrapv", "-fno-strict-overflow", NULL},
                        (const char *[]){"-fno-wrapv", "-fstrict-overflow", NULL})) {
        words_add(words, "-fsanitize=signed-integer-overflow");
    }
    words_extend(words, flags);
    words_add(words, "-fsanitize=shift-exponent,integer-divide-by-zero,array-bounds,builtin,return",
              "-fsanitize-trap=all", "-Xclang", "-disable-llvm-passes", "-fno-lto",
              "-fno-discard-value-names", "-g0", "-w", "-S", "-emit-llvm", "-o", "-", "--", path);
    const process_options options = {.cpu_seconds = PROCESS_CPU_SECONDS, .omits_errors = true};
    char *text = NULL;
    if (!process_require(clang, "clang-19", error) ||
        !process_run_with(words_argv(words), &options, &text, error)) {
        return NULL;
    }
    return text;
}

static LLVMModuleRef compile(LLVMContextRef context, const char *path, const char *const *flags,
                             GError **error) {
    g_autofree char *text = compile_to_text(path, flags, error);
    LLVMModuleRef module = NULL;
    char *complaint = NULL;
    if (text && LLVMParseIRInContext(
                    context, LLVMCreateMemoryBufferWithMemoryRangeCopy(text, strlen(text), path),
                    &module, &complaint)) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_TOOL_FAILED, "LLVM cannot read clang's output: %s",
                    complaint);
        LLVMDisposeMessage(complaint);
        return NULL;
    }
    return module;
}

static bool calls_library(LLVMModuleRef module) {
    static const char *const standard[] = {"abs", "labs", "llabs", "memcpy", "memset", NULL};
    for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
         function = LLVMGetNextFunction(function)) {
        size_t length = 0;
        const char *name = LLVMGetValueName2(function, &length);
        if (LLVMIsDeclaration(function) &&
            (g_str_has_prefix(name, "skew_") || g_strv_contains(standard, name))) {
            return true;
        }
    }
    return false;
}

/* The user's other flags may be for C++. Aliasing is off because C++ names its types otherwise. */
static LLVMModuleRef compile_library(const solver_code *code, const char *const *user_flags,
                                     GError **error) {
    g_autofree char *path = paths_source("fuzz/check/solver/portable_library.h");
    g_autofree char *core = paths_source("core");
    g_autofree char *target = g_strconcat("--target=", LLVMGetTarget(code->program.module), NULL);
    const bool has_short_enums = is_switched_on(user_flags, (const char *[]){"-fshort-enums", NULL},
                                                (const char *[]){"-fno-short-enums", NULL});
    return compile(code->context, path,
                   (const char *[]){target, "-xc", "-ffreestanding", "-fno-strict-aliasing", "-I",
                                    core, has_short_enums ? "-fshort-enums" : NULL, NULL},
                   error);
}

solver_code *solver_compile(const char *path, const char *const *flags, GError **error) {
    g_autoptr(solver_code) code = g_new0(solver_code, 1);
    code->context = LLVMContextCreate();
    code->program.module = compile(code->context, path, flags, error);
    if (!code->program.module) {
        return NULL;
    }
    if (calls_library(code->program.module)) {
        code->program.library = compile_library(code, flags, error);
        if (!code->program.library) {
            return NULL;
        }
    }
    return g_steal_pointer(&code);
}

void solver_code_free(solver_code *code) {
    if (code) {
        LLVMContextDispose(code->context); /* With its modules. */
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
    return boxes_judge(&code->program, function, signature, seconds);
}
