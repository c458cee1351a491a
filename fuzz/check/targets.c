#include "targets.h"

#include "cross/guest/guest.h"
#include "cross/toolchain/paths.h"
#include "fuzz/check/scan/compiler.h"
#include "fuzz/check/scan/database.h"
#include "results/support/process.h"
#include "results/support/words.h"

#include <string.h>

void targets_free(target_list *targets) {
    for (unsigned index = 0; index < targets->count; index++) {
        g_clear_pointer(&targets->entries[index].tools, toolchain_free);
        g_free(targets->entries[index].emulator);
    }
    g_free(targets->entries);
    g_ptr_array_unref(targets->flags);
    g_strfreev(targets->database_flags);
    g_free(targets);
}

/* Our own compilers take the project's headers and macros, and the flags that change arithmetic. */
static bool read_database(const check_request *request, target_list *targets, GError **error) {
    static const char *const kept[] = {"-fwrapv", "-fsigned-char", "-funsigned-char",
                                       "-fsingle-precision-constant", NULL};
    g_autoptr(compile_command) command =
        database_command_for(request->database, request->file, error);
    bool is_guessed = false;
    g_autoptr(GPtrArray) flags = command ? compiler_clang_flags(command, &is_guessed, error) : NULL;
    if (!flags) {
        return false;
    }
    targets->database_flags = g_strdupv((char **)flags->pdata);
    words_extend(targets->flags, words_argv(command->preprocessor));
    for (const char *const *flag = words_argv(command->dialect); *flag; flag++) {
        words_add(targets->flags, g_strv_contains(kept, *flag) ? *flag : NULL);
    }
    return true;
}

/* The target whose types are as wide as those of the database's chip. */
static const target *target_of_flags(char **flags) {
    static const struct {
        const char *flag, *name;
    } clues[] = {{"-mcpu=cortex-m0", "cortex-m0"},   {"-mcpu=cortex-m4", "cortex-m4f"},
                 {"-mcpu=cortex-m33", "cortex-m33"}, {"--target=avr", "atmega328p"},
                 {"--target=msp430", "msp430"},      {"--target=riscv32", "rv32-hazard3"},
                 {"--target=x86_64", "x86-64"},      {"--target=aarch64", "x86-64"},
                 {"--target=riscv64", "x86-64"},     {"--target=", "cortex-m3"}};
    for (size_t clue = 0; clue < G_N_ELEMENTS(clues); clue++) {
        for (char **flag = flags; *flag; flag++) {
            if (g_str_has_prefix(*flag, clues[clue].flag)) {
                return target_find(clues[clue].name, NULL);
            }
        }
    }
    return target_find_traceable(target_host.name, NULL);
}

static void add_target(target_list *targets, const target *chip, bool is_helper) {
    for (unsigned index = 0; index < targets->count; index++) {
        if (targets->entries[index].chip == chip) {
            return;
        }
    }
    targets->entries[targets->count++] = (check_target){chip, .is_helper = is_helper};
}

static bool list_targets(const check_request *request, bool is_elf, bool adds_host,
                         target_list *targets, GError **error) {
    if (is_elf && request->targets_named && request->targets->len != 1) {
        return fail_with(error, ERROR_INPUT, "an ELF file runs on one target");
    }
    if (!request->targets_named && (is_elf || targets->database_flags)) {
        const target *chip = is_elf ? target_of_file(request->file, error)
                                    : target_of_flags(targets->database_flags);
        if (!chip) {
            return false;
        }
        add_target(targets, chip, false);
        targets->are_named = true;
    } else {
        for (unsigned index = 0; index < request->targets->len; index++) {
            const target *chip = request->targets->pdata[index];
            add_target(targets, target_find_traceable(chip->name, NULL), false);
        }
    }
    const target *host = target_find_traceable(target_host.name, NULL);
    if (adds_host && !is_elf) {
        add_target(targets, host, true);
    }
    targets->lacks_host = !is_elf;
    for (unsigned index = 0; index < targets->count; index++) {
        targets->lacks_host &= targets->entries[index].chip != host;
    }
    return true;
}

typedef struct tools_job {
    const build_options *options;
    target_list *targets;
} tools_job;

static bool find_tools(size_t index, void *context, GError **error) {
    const tools_job *job = context;
    check_target *entry = &job->targets->entries[index];
    g_autoptr(GError) lack = NULL;
    entry->emulator = guest_describe_emulator(entry->chip, &lack);
    entry->tools = entry->emulator ? toolchain_new(entry->chip, job->options, &lack) : NULL;
    if (error_is(lack, ERROR_MISSING_TOOL) && (entry->is_helper || !job->targets->are_named)) {
        entry->left_out = g_intern_string(lack->message);
    } else if (lack) {
        g_propagate_prefixed_error(error, g_steal_pointer(&lack), "%s: ", entry->chip->name);
        return false;
    }
    return true;
}

target_list *targets_choose(const check_request *request, bool is_elf, bool adds_host,
                            GError **error) {
    target_list *targets = g_new(target_list, 1);
    *targets = (target_list){0, g_new0(check_target, request->targets->len + 2),
                             request->targets_named, .flags = words_new()};
    const bool has_flags = !request->database || is_elf || read_database(request, targets, error);
    words_extend(targets->flags, request->flags);
    if (!has_flags || !list_targets(request, is_elf, adds_host, targets, error) ||
        !process_for_each(targets->count, find_tools, &(tools_job){&request->build, targets},
                          error)) {
        g_clear_pointer(&targets, targets_free);
    }
    return targets;
}

/* Clang does not know where a cross GCC keeps its C++ library. */
static void add_cxx_library(const toolchain *tools, GPtrArray *words) {
    g_autoptr(GPtrArray) argv = words_new();
    g_autofree char *output = NULL;
    words_extend(argv, (const char *const *)tools->compile_argv);
    words_add(argv, "-xc++", "-E", "-Wp,-v", "/dev/null");
    g_auto(GStrv) lines =
        g_strsplit(process_run(words_argv(argv), &output, NULL) ? output : "", "\n", -1);
    for (char **line = lines; *line; line++) {
        if (g_str_has_prefix(*line, " /") && strstr(*line, "/c++/")) {
            words_add(words, "-isystem", *line + 1);
        }
    }
}

GPtrArray *targets_clang_flags(const toolchain *tools, bool is_cxx) {
    toolchain as_clang = *tools;
    as_clang.compiler = "clang";
    g_auto(GStrv) command = toolchain_words(&as_clang, "compile");
    g_auto(GStrv) headers = toolchain_words(&as_clang, "user_flags");
    g_auto(GStrv) hosted = toolchain_words(&as_clang, "hosted_cxx_flags");
    GPtrArray *words = words_new();
    words_extend(words, (const char *const *)command + 1);
    words_add(words, "-ffreestanding", "-fbuiltin", "-ffp-contract=off");
    words_format(words, "-%s", tools->optimisation);
    words_extend(words, is_cxx ? (const char *const *)hosted : NULL);
    words_extend(words, (const char *const *)headers);
    words_add(words, "-I", tools->core_dir, "-I", paths_source_root());
    if (is_cxx && !target_is_native(tools->chip)) {
        add_cxx_library(tools, words);
    }
    return words;
}

bool targets_pose_as_gcc(const toolchain *tools, GPtrArray *words) {
    g_autoptr(GRegex) number = g_regex_new("\\) (\\d+\\.\\d+\\.\\d+)", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_str_equal(tools->compiler, "gcc")) {
        return false;
    }
    words_add(words, "-U__clang__", "-U__clang_major__", "-U__clang_minor__", "-U__llvm__");
    if (g_regex_match(number, tools->version, 0, &match)) {
        g_autofree char *version = g_match_info_fetch(match, 1);
        words_format(words, "-fgnuc-version=%s", version);
    }
    return true;
}
