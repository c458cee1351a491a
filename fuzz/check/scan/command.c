/* Flags are kept by a list of those that are known, so one that clang lacks never reaches it. */
#include "command.h"

#include "results/support/words.h"

#include <string.h>

#define MAX_RESPONSE_FILES 64

static bool is_one_of(const char *word, const char *const *choices) {
    return g_strv_contains(choices, word);
}
#define IS_ONE_OF(word, ...) is_one_of(word, (const char *const[]){__VA_ARGS__, NULL})

static bool starts_with_one_of(const char *word, const char *const *prefixes) {
    while (*prefixes && !g_str_has_prefix(word, *prefixes)) {
        prefixes++;
    }
    return *prefixes != NULL;
}
#define STARTS_WITH(word, ...) starts_with_one_of(word, (const char *const[]){__VA_ARGS__, NULL})

typedef struct expansion {
    const char *directory;
    GPtrArray *words;
    unsigned files;
    char *failure;
} expansion;

static void expand(expansion *state, const char *const *words);

static void expand_response_file(expansion *state, const char *name) {
    g_autofree char *path = g_canonicalize_filename(name, state->directory);
    g_autofree char *text = NULL;
    g_auto(GStrv) words = NULL;
    if (++state->files > MAX_RESPONSE_FILES) {
        state->failure = g_strdup_printf("the response file %s includes itself", path);
    } else if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
               !g_file_get_contents(path, &text, NULL, NULL)) {
        state->failure = g_strdup_printf("cannot read the response file %s", path);
    } else if (*g_strstrip(g_strdelimit(text, "\r", ' ')) &&
               !g_shell_parse_argv(text, NULL, &words, NULL)) {
        state->failure = g_strdup_printf("a quote is not closed in the response file %s", path);
    } else {
        expand(state, (const char *const *)words);
    }
}

/* Replaces response files by their words, and unwraps the flags that are passed through. */
static void expand(expansion *state, const char *const *words) {
    for (; words && *words && !state->failure; words++) {
        if (**words == '@') {
            expand_response_file(state, *words + 1);
        } else if (g_str_has_prefix(*words, "-Wp,")) {
            g_auto(GStrv) parts = g_strsplit(*words + strlen("-Wp,"), ",", -1);
            words_extend(state->words, (const char *const *)parts);
        } else if (!IS_ONE_OF(*words, "-Xclang", "-Xpreprocessor")) {
            words_add(state->words, *words);
        }
    }
}

static bool is_launcher(const char *word) {
    g_autofree char *name = g_path_get_basename(word);
    return strchr(word, '=') || STARTS_WITH(name, "ccache", "sccache", "distcc", "buildcache") ||
           IS_ONE_OF(name, "env", "icecc", "icerun", "time", "nice", "gomacc", "cmake", "-E", "--");
}

/* The value of a flag that is joined to it or follows it, or NULL if this is another flag. */
static const char *take_value(const char *const **word, const char *flag) {
    if (!g_str_has_prefix(**word, flag)) {
        return NULL;
    }
    const char *joined = **word + strlen(flag);
    if (*joined) {
        return g_str_has_prefix(flag, "--") && *joined == '=' ? joined + 1 : joined;
    }
    return (*word)[1] ? *++*word : NULL;
}

typedef struct reading {
    compile_command *command;
    const char *directory;
    const char *prefix; /* From -iprefix. */
} reading;

static void add_path(const reading *state, GPtrArray *words, const char *flag, const char *path) {
    words_add(words, flag);
    /* Not made canonical, since ".." after a symbolic link leads elsewhere. */
    words_take(words, g_path_is_absolute(path) ? g_strdup(path)
                                               : g_build_filename(state->directory, path, NULL));
}

/* A forced include is sought in the working directory, and then on the include path. */
static void add_forced_include(const reading *state, const char *flag, const char *name) {
    g_autofree char *beside = g_canonicalize_filename(name, state->directory);
    words_add(state->command->preprocessor, flag,
              g_file_test(beside, G_FILE_TEST_EXISTS) ? beside : name);
}

static bool take_include_flag(reading *state, const char *const **word) {
    GPtrArray *preprocessor = state->command->preprocessor;
    static const char *const folder_flags[] = {"-I", "-isystem", "-iquote", "-idirafter"};
    const char *value;
    for (size_t index = 0; index < G_N_ELEMENTS(folder_flags); index++) {
        if ((value = take_value(word, folder_flags[index]))) {
            add_path(state, preprocessor, folder_flags[index], value);
            return true;
        }
    }
    if ((value = take_value(word, "-include")) || (value = take_value(word, "--include")) ||
        (value = take_value(word, "--preinclude"))) {
        add_forced_include(state, "-include", value);
    } else if ((value = take_value(word, "-imacros")) || (value = take_value(word, "--imacros"))) {
        add_forced_include(state, "-imacros", value);
    } else if ((value = take_value(word, "-iprefix"))) {
        state->prefix = value;
    } else if ((value = take_value(word, "-iwithprefixbefore")) ||
               (value = take_value(word, "-iwithprefix"))) {
        g_autofree char *path = g_strconcat(state->prefix, value, NULL);
        add_path(state, preprocessor, "-I", path);
    }
    return value != NULL;
}

static bool take_machine_flag(const reading *state, const char *const **word) {
    GPtrArray *machine = state->command->machine;
    const char *value;
    if ((value = take_value(word, "--sysroot")) || (value = take_value(word, "-isysroot"))) {
        g_autofree char *path = g_canonicalize_filename(value, state->directory);
        words_format(machine, "--sysroot=%s", path);
    } else if ((value = take_value(word, "--target")) || (value = take_value(word, "-target"))) {
        words_format(machine, "--target=%s", value);
    } else if ((value = take_value(word, "--specs")) || (value = take_value(word, "-specs="))) {
        /* A spec file can run programs, so only the compiler's own are passed on. */
        if (!strchr(value, '/')) {
            words_format(machine, "--specs=%s", value);
        }
    } else if (STARTS_WITH(**word, "-m", "-nostdinc", "-stdlib=")) {
        words_add(machine, **word);
        return true;
    }
    return value != NULL;
}

static void take_dialect_flag(compile_command *command, const char *word) {
    if (IS_ONE_OF(word, "-fsigned-char", "-funsigned-char", "-fno-signed-char",
                  "-fno-unsigned-char", "-fshort-enums", "-fno-short-enums", "-fshort-wchar",
                  "-ffreestanding", "-fhosted", "-fms-extensions", "-fpack-struct",
                  "-fgnu89-inline", "-fexceptions", "-fno-exceptions", "-frtti", "-fno-rtti",
                  "-fno-builtin", "-fchar8_t", "-fno-char8_t", "-fno-operator-names",
                  "-fsingle-precision-constant", "-O", "-O0", "-O1", "-O2", "-O3", "-Os", "-Oz",
                  "-Og")) {
        words_add(command->dialect, word);
    } else if (STARTS_WITH(word, "-std=", "--std=")) {
        /* GCC only warns of a standard of the other language. */
        if ((strstr(word, "++") != NULL) == command->is_cxx) {
            words_format(command->preprocessor, "-std=%s", strchr(word, '=') + 1);
        }
    }
}

static void take_flag(reading *state, const char *const **word) {
    const char *value;
    if (IS_ONE_OF(**word, "-o", "-MF", "-MT", "-MQ", "-MJ", "--param", "-Xlinker", "-Xassembler",
                  "-mllvm", "-include-pch", "-x")) {
        *word += (*word)[1] != NULL;
    } else if ((value = take_value(word, "-D"))) {
        words_format(state->command->preprocessor, "-D%s", value);
    } else if ((value = take_value(word, "-U"))) {
        words_format(state->command->preprocessor, "-U%s", value);
    } else if (!take_include_flag(state, word) && !take_machine_flag(state, word)) {
        take_dialect_flag(state->command, **word);
    }
}

static void choose_language(compile_command *command, const char *const *words) {
    const char *language = NULL;
    for (const char *const *word = words; *word; word++) {
        const char *value = take_value(&word, "-x");
        language = value && !g_str_equal(value, "none") ? value : language;
    }
    const char *dot = strrchr(command->file, '.');
    const char *ending = dot ? dot + 1 : "";
    g_autofree char *compiler = g_path_get_basename(command->compiler);
    if (language) {
        command->is_cxx = g_str_has_prefix(language, "c++");
        command->is_source = command->is_cxx || IS_ONE_OF(language, "c", "c-header");
    } else {
        const bool is_cxx_file =
            IS_ONE_OF(ending, "cpp", "cc", "cxx", "c++", "C", "CPP", "cp", "hpp", "hh", "ino");
        command->is_source = is_cxx_file || IS_ONE_OF(ending, "c", "h");
        command->is_cxx = is_cxx_file || strstr(compiler, "++");
    }
}

compile_command *command_from_words(const char *directory, const char *file,
                                    const char *const *words) {
    g_autoptr(GPtrArray) expanded = words_new();
    expansion response = {directory, expanded, 0, NULL};
    expand(&response, words);
    const char *const *word = words_argv(expanded);
    while (*word && is_launcher(*word)) {
        word++;
    }
    compile_command *command = g_new0(compile_command, 1);
    *command = (compile_command){.file = g_canonicalize_filename(file, directory),
                                 .preprocessor = words_new(),
                                 .dialect = words_new(),
                                 .machine = words_new(),
                                 .unreadable = response.failure};
    const char *compiler = *word ? *word++ : "";
    command->compiler =
        strchr(compiler, '/') ? g_canonicalize_filename(compiler, directory) : g_strdup(compiler);
    if (!*compiler && !command->unreadable) {
        command->unreadable = g_strdup("its command names no compiler");
    }
    choose_language(command, word);
    for (reading state = {command, directory, ""}; *word; word++) {
        take_flag(&state, &word);
    }
    return command;
}

compile_command *command_from_line(const char *directory, const char *file, const char *line) {
    g_auto(GStrv) words = NULL;
    const bool is_split = g_shell_parse_argv(line, NULL, &words, NULL);
    compile_command *command = command_from_words(directory, file, (const char *const *)words);
    if (!is_split && line[strspn(line, " \t\n")]) {
        g_free(command->unreadable);
        command->unreadable = g_strdup("a quote is not closed in its command");
    }
    return command;
}

void command_free(compile_command *command) {
    g_free(command->file);
    g_free(command->compiler);
    g_ptr_array_unref(command->preprocessor);
    g_ptr_array_unref(command->dialect);
    g_ptr_array_unref(command->machine);
    g_free(command->unreadable);
    g_free(command);
}

char *command_checksum(const compile_command *command) {
    g_autoptr(GPtrArray) words = words_new();
    words_add(words, command->file, command->compiler, command->is_cxx ? "c++" : "c");
    words_extend(words, words_argv(command->preprocessor));
    words_extend(words, words_argv(command->dialect));
    words_extend(words, words_argv(command->machine));
    g_autofree char *text = g_strjoinv("\n", (char **)words->pdata);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
}

const char *command_machine_value(const compile_command *command, const char *prefix) {
    const char *value = NULL;
    for (const char *const *word = words_argv(command->machine); *word; word++) {
        value = g_str_has_prefix(*word, prefix) ? *word + strlen(prefix) : value;
    }
    return value;
}
