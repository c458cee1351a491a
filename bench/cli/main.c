/* Finds the command, parses its options and reports its error. */
#include "cli.h"

#include "cross/toolchain/paths.h"
#include "results/model/document.h"
#include "results/support/lookup.h"
#include "results/support/words.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define COMMAND(name) extern const cli_command cli_##name;
#include "command_list.h"
#undef COMMAND

const cli_command *const cli_commands[] = {
#define COMMAND(name) &cli_##name,
#include "command_list.h"
#undef COMMAND
    NULL};

void cli_print_json(const json_t *document) {
    (void)json_dumpf(document, stdout, JSON_INDENT(1) | DOCUMENT_DUMP_FLAGS);
    putchar('\n');
}

void cli_print_section(json_t *section, uint64_t seed) {
    json_auto_t *document = results_new(paths_source_root(), seed);
    json_object_set(section, "provenance", json_object_get(document, "provenance"));
    cli_print_json(section);
    json_decref(section);
}

/* The commands by what a user wants, those that matter most first. */
static const struct {
    const char *title;
    const char *names[8];
} groups[] = {
    {"Start here", {"check", "scan", "run", "replay"}},
    {"Measure", {"bench", "cycles", "explain", "simulate", "table1"}},
    {"Test", {"fuzz", "prove", "scale"}},
    {"Keep and share results", {"compare", "merge", "record", "report", "publish", "export"}},
};

static const cli_command *find_command(const char *name, GError **error) {
    g_autoptr(GPtrArray) commands = g_ptr_array_new();
    for (const cli_command *const *command = cli_commands; *command; command++) {
        g_ptr_array_add(commands, (void *)*command);
    }
    return lookup_in_array("command", name, commands, error);
}

static void print_command(const cli_command *command, FILE *stream) {
    if (command) {
        (void)fprintf(stream, "  %-10s %s\n", command->name, command->summary);
    }
}

static void print_overview(FILE *stream) {
    (void)fputs("Usage: skewline COMMAND [OPTION...]\n\n"
                "Checks, measures and replaces code that rescales a tick count, j = i * D / A.\n",
                stream);
    for (size_t group = 0; group < G_N_ELEMENTS(groups); group++) {
        (void)fprintf(stream, "\n%s:\n", groups[group].title);
        for (const char *const *name = groups[group].names; *name; name++) {
            print_command(find_command(*name, NULL), stream);
        }
    }
    (void)fputs("\nMore:\n", stream);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        bool is_grouped = false;
        for (size_t group = 0; group < G_N_ELEMENTS(groups); group++) {
            is_grouped |= g_strv_contains(groups[group].names, (*command)->name);
        }
        print_command(is_grouped ? NULL : *command, stream);
    }
    (void)fputs("\n`skewline COMMAND --help` has options and examples. Exit status: 0 fine;\n"
                "1 a finding; 2 bad usage, bad input, a missing tool, or nothing judged.\n",
                stream);
}

static GOptionContext *option_context_new(const cli_command *command) {
    GOptionContext *context = g_option_context_new(command->arguments);
    g_autofree char *summary =
        g_strconcat(command->summary, command->details ? ".\n\n" : ".", command->details, NULL);
    g_option_context_set_summary(context, summary);
    g_auto(GStrv) examples = g_strsplit(command->examples, "\n", -1);
    g_autofree char *indented = g_strjoinv("\n  ", examples);
    g_autofree char *description = g_strconcat("Examples:\n  ", g_strchomp(indented), NULL);
    g_option_context_set_description(context, description);
    for (size_t set = 0; set < CLI_MAX_OPTION_SETS && command->options[set]; set++) {
        g_option_context_add_main_entries(context, command->options[set], NULL);
    }
    /* Otherwise a negative number would be reported as an unknown option. */
    g_option_context_set_ignore_unknown_options(context, TRUE);
    return context;
}

/* Moves the true arguments to the start of argv, and returns their number or -1. */
static int collect_arguments(const cli_command *command, int argc, char **argv, GError **error) {
    int count = 0;
    bool options_ended = false;
    for (int index = 1; index < argc; index++) {
        const char *word = argv[index];
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (!options_ended && word[0] == '-' && word[1] && !g_ascii_isdigit(word[1])) {
            g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                        "unknown option %s; see `skewline %s --help`", word, command->name);
            return -1;
        } else if (!command->arguments) {
            g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                        "unexpected argument '%s'; see `skewline %s --help`", word, command->name);
            return -1;
        } else {
            argv[count++] = argv[index];
        }
    }
    argv[count] = NULL;
    return count;
}

static bool has_letter(const cli_command *command, char letter) {
    bool found = false;
    for (size_t set = 0; set < CLI_MAX_OPTION_SETS && command->options[set]; set++) {
        for (const GOptionEntry *option = command->options[set]; option->long_name; option++) {
            found |= option->short_name == letter;
        }
    }
    return found;
}

/* Compilers take -DNAME as one word, and GLib only as two. */
static GPtrArray *separate_values(const cli_command *command, int argc, char **argv) {
    GPtrArray *words = words_new();
    for (int index = 0; index < argc; index++) {
        const char *word = argv[index];
        const bool is_joined = word[0] == '-' && word[1] && word[2] && has_letter(command, word[1]);
        words_take(words, g_strndup(word, is_joined ? 2 : strlen(word)));
        words_add(words, is_joined ? word + 2 : NULL);
    }
    return words;
}

static cli_status dispatch(int argc, char **argv, GError **error) {
    if (argc == 0) {
        print_overview(stderr);
        return CLI_ERROR;
    }
    if (strcmp(argv[0], "--version") == 0) {
        puts("skewline " SKEWLINE_VERSION);
        return CLI_FINE;
    }
    if (g_strv_contains((const char *[]){"--help", "-h", "help", NULL}, argv[0])) {
        if (argc == 1) {
            print_overview(stdout);
            return CLI_FINE;
        }
        argc = 2;
        argv[0] = argv[1];
        argv[1] = "--help";
    }

    const cli_command *command = find_command(argv[0], error);
    if (!command) {
        return CLI_ERROR;
    }
    g_autofree char *program_name = g_strconcat("skewline ", command->name, NULL);
    g_set_prgname(program_name);
    g_autoptr(GOptionContext) context = option_context_new(command);
    g_autoptr(GPtrArray) words = separate_values(command, argc, argv);
    /* GLib reorders the array that it parses, so it gets a copy. */
    g_autofree char **parsed = argv = g_memdup2(words->pdata, words->len * sizeof *argv);
    argc = (int)words->len - 1;
    if (!g_option_context_parse(context, &argc, &argv, error)) {
        return CLI_ERROR;
    }
    const int count = collect_arguments(command, argc, argv, error);
    return count < 0 ? CLI_ERROR : command->run(count, argv, error);
}

/* Loading libclang and LLVM takes longer than most commands do. So bin/skewline lacks the commands
 * that need them, and leaves whatever it does not know to a program that has every command. */
static cli_status hand_over(char **argv, GError **error) {
    g_autofree char *path = paths_helper("../../libexec/skewline-full");
    g_autofree char *program = g_canonicalize_filename(path, NULL);
    execv(program, argv);
    g_set_error(error, SKEWLINE_ERROR, ERROR_MISSING_TOOL, "cannot run %s: %s", program,
                g_strerror(errno));
    return CLI_ERROR;
}

int main(int argc, char **argv) {
    /* Text is UTF-8 and numbers have a decimal point, whatever the user's locale. */
    (void)setlocale(LC_CTYPE, "C.UTF-8");
    g_autoptr(GError) error = NULL;
    const bool is_known =
        CLI_HAS_EVERY_COMMAND ||
        (argc > 1 && (find_command(argv[1], NULL) || g_str_equal(argv[1], "--version")));
    cli_status status = is_known ? dispatch(argc - 1, argv + 1, &error) : hand_over(argv, &error);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        (void)fprintf(stderr, "skewline: cannot write the output: %s\n", g_strerror(errno));
        status = CLI_ERROR;
    }
    if (error) {
        (void)fprintf(stderr, "skewline: %s\n", error->message);
    }
    return (int)status;
}
