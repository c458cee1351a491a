#include "compiler.h"

#include "chip.h"
#include "cross/toolchain/paths.h"
#include "results/support/files.h"
#include "results/support/process.h"
#include "results/support/words.h"

#include <string.h>

#define ASKING_CPU_SECONDS 10

/* What goes before a command's own flags, and what goes after them. */
typedef struct compiler_view {
    GPtrArray *chip, *headers;
    bool is_guessed;
    GError *error;
} compiler_view;

/* A database can name any program, so only one with a compiler's name is run. */
static char *find_compiler(const char *compiler) {
    g_autofree char *name = g_path_get_basename(compiler);
    if (!g_regex_match_simple("(^|-)(gcc|g\\+\\+|cc|c\\+\\+|(arm)?clang(\\+\\+)?)(-[0-9.]+)?$",
                              name, G_REGEX_RAW, 0)) {
        return NULL;
    }
    char *path = g_find_program_in_path(compiler);
    return path ? path : g_find_program_in_path(name);
}

static char *ask(const char *program, const compile_command *command) {
    g_autoptr(GPtrArray) argv = words_new();
    words_add(argv, program);
    words_extend(argv, words_argv(command->machine));
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "LC_ALL", "C", TRUE);
    words_add(argv, "-x", command->is_cxx ? "c++" : "c", "-E", "-dM", "-Wp,-v", "/dev/null");
    char *answer = NULL;
    const process_options options = {environment, .cpu_seconds = ASKING_CPU_SECONDS};
    return process_run_with(words_argv(argv), &options, &answer, NULL) ? answer : NULL;
}

static void add_clangs_headers(GPtrArray *headers) {
    g_auto(GStrv) versions = files_list(SKEWLINE_LLVM_DIR "/lib/clang", "*", NULL);
    words_add(headers, "-isystem");
    words_take(headers, paths_source("fuzz/check/scan/include"));
    if (versions[0]) {
        words_add(headers, "-isystem");
        words_take(headers, g_build_filename(versions[0], "include", NULL));
    }
}

/* A compiler's own headers use its built-ins, so clang's go before them. */
static void add_headers(char **lines, GPtrArray *headers) {
    bool is_in_list = false, has_clangs = false;
    for (char **line = lines; *line; line++) {
        if (g_str_has_prefix(*line, "#include <") || g_str_has_prefix(*line, "End of search")) {
            is_in_list = **line == '#';
        } else if (is_in_list && **line == ' ') {
            g_autofree char *marker = g_build_filename(*line + 1, "stdarg.h", NULL);
            if (!has_clangs && g_file_test(marker, G_FILE_TEST_EXISTS)) {
                add_clangs_headers(headers);
                has_clangs = true;
            }
            words_add(headers, "-isystem", *line + 1);
        }
    }
    if (!has_clangs) {
        add_clangs_headers(headers);
    }
}

/* Macros that describe the chip are passed on. Those that describe the compiler, the language or a
 * type that clang has built in must stay clang's. */
static bool describes_chip(const char *name) {
    static GRegex *clangs_own;
    if (!clangs_own) {
        clangs_own = g_regex_new(
            "^(__(GNU|GCC|GXX|STDC|cpp_|cplusplus|clang|llvm|VERSION|has_|ATOMIC|SIZEOF|SIZE_|"
            "PTRDIFF|WCHAR|WINT|CHAR|B?FLT|L?DBL|DEC|U?INTMAX|BUILTIN|EXCEPTIONS|DEPRECATED|"
            "NO_INLINE|STRICT|GLIBCXX|BITINT|OPENCL|FLASH|MEMX|FP_FAST|ARM_BF16|ARM_FEATURE_MVE|"
            "(U?[SL]?L?(FRACT|ACCUM)|U?[QHSDT][QA])_)|[^_]|.*\\(|__U?INT(8|16|64|PTR|_))",
            G_REGEX_RAW, 0, NULL);
    }
    return !g_regex_match(clangs_own, name, 0, NULL);
}

static void read_answer(const char *answer, const compile_command *command, compiler_view *view) {
    g_auto(GStrv) lines = g_strsplit(answer, "\n", -1);
    g_autoptr(GHashTable) macros = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) definitions = words_new();
    add_headers(lines, view->headers);
    for (char **line = lines; *line; line++) {
        char *name = g_str_has_prefix(*line, "#define ") ? *line + strlen("#define ") : NULL;
        char *space = name ? strchr(name, ' ') : NULL;
        if (space) {
            *space = '\0';
            g_hash_table_insert(macros, name, space + 1);
            if (describes_chip(name)) {
                words_format(definitions, "-D%s=%s", name, space + 1);
            }
        }
    }
    chip_flags_from_macros(command, macros, view->chip, &view->error);
    words_extend(view->chip, words_argv(definitions));
}

static compiler_view *view_new(const compile_command *command) {
    compiler_view *view = g_new0(compiler_view, 1);
    view->chip = words_new();
    view->headers = words_new();
    g_autofree char *program = find_compiler(command->compiler);
    g_autofree char *answer = program ? ask(program, command) : NULL;
    if (answer && strstr(answer, "__SIZEOF_INT__")) {
        read_answer(answer, command, view);
    } else {
        view->is_guessed = true;
        add_clangs_headers(view->headers);
        chip_flags_from_name(command, view->chip, view->headers, &view->error);
    }
    return view;
}

static const compiler_view *view_of(const compile_command *command) {
    static GMutex mutex;
    static GHashTable *views;
    g_autofree char *machine = g_strjoinv("\n", (char **)command->machine->pdata);
    g_autofree char *key =
        g_strdup_printf("%s\n%d\n%s", command->compiler, command->is_cxx, machine);
    g_mutex_lock(&mutex);
    if (!views) {
        views = g_hash_table_new(g_str_hash, g_str_equal);
    }
    compiler_view *view = g_hash_table_lookup(views, key);
    if (!view) {
        view = view_new(command);
        g_hash_table_insert(views, g_steal_pointer(&key), view);
    }
    g_mutex_unlock(&mutex);
    return view;
}

GPtrArray *compiler_clang_flags(const compile_command *command, bool *is_guessed, GError **error) {
    if (command->unreadable) {
        return null_with(error, ERROR_INPUT, "%s", command->unreadable);
    }
    const compiler_view *view = view_of(command);
    if (view->error) {
        g_propagate_error(error, g_error_copy(view->error));
        return NULL;
    }
    *is_guessed = view->is_guessed;
    GPtrArray *flags = words_new();
    words_extend(flags, words_argv(view->chip));
    /* Clang makes errors of several things that GCC lets pass. */
    words_add(flags, "-x", command->is_cxx ? "c++" : "c", "-nostdinc", "-Wno-everything",
              "-ferror-limit=0");
    /* Without this, GCC's limits.h ends the chain from clang's to the C library's. */
    words_add(flags, "-D_GCC_NEXT_LIMITS_H");
    words_extend(flags, words_argv(command->dialect));
    words_extend(flags, words_argv(command->preprocessor));
    words_extend(flags, words_argv(view->headers));
    return flags;
}
