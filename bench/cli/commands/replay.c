#include "bench/replay/replay.h"
#include "bench/cli/choices.h"
#include "results/support/lookup.h"
#include "results/support/number.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define MAX_SUGGESTIONS 5

static gboolean as_json, skip_bad_rows;
static char *directory, *interval, *window, *counter_bits, *max_skew, *max_jitter;
static char *delimiter, *decimal_mark, *pulses, *columns[ROLES], *units[ROLES], *rates[CLOCKS];
static char **estimator_lists;

static const GOptionEntry entries[] = {
    CLI_FLAG("json", as_json, "Print the report as JSON"),
    CLI_TEXT("out", directory, "DIR", "Also write index.html and errors.csv there"),
    CLI_TEXT("local", columns[ROLE_LOCAL], "COLUMN",
             "The local clock's column: name, number, or two as in 4+5"),
    CLI_TEXT("reference", columns[ROLE_REFERENCE], "COLUMN", "The reference's column"),
    CLI_TEXT("offset", columns[ROLE_OFFSET], "COLUMN", "The column of local minus reference"),
    CLI_TEXT("series", columns[ROLE_SERIES], "COLUMN", "The column that names the node, or none"),
    CLI_TEXT("local-unit", units[ROLE_LOCAL], "UNIT",
             "s, ms, us, ns, ticks, ps, min, h or days; s+us for two columns"),
    CLI_TEXT("reference-unit", units[ROLE_REFERENCE], "UNIT", "The same for the reference"),
    CLI_TEXT("offset-unit", units[ROLE_OFFSET], "UNIT", "The same for the offset"),
    CLI_TEXT("pulses", pulses, "TIME",
             "Each row stamps a pulse of this period, or has that period's --offset"),
    CLI_TEXTS("estimator", estimator_lists, "E,...", "last, cumulative or window (default: all)"),
    CLI_TEXT("window", window, "N", "Intervals in the window estimator (default: 8)"),
    CLI_TEXT("interval", interval, "TIME", "Synchronise this often (default: at every row)"),
    CLI_TEXT("tick-rate", rates[ROLE_LOCAL], "HZ",
             "The counter's rate (default: 1e6, or 1e9 for a finer log)"),
    CLI_TEXT("reference-rate", rates[ROLE_REFERENCE], "HZ",
             "The rate of reference and logical ticks (default: the same)"),
    CLI_TEXT("counter-bits", counter_bits, "N", "The counter wraps at this width, 16 to 64"),
    CLI_TEXT("delimiter", delimiter, "CHAR", "One character, or comma, semicolon, tab or space"),
    CLI_TEXT("decimal", decimal_mark, "MARK", "point or comma"),
    CLI_TEXT("max-skew", max_skew, "PPM",
             "Refuse intervals with more skew (default: from the log)"),
    CLI_TEXT("max-jitter", max_jitter, "TIME", "Allow this noise on top (default: from the log)"),
    CLI_FLAG("skip-bad-rows", skip_bad_rows, "Count rows that cannot be read, and go on"),
    {0}};

static bool choose_estimators(replay_options *options, GError **error) {
    g_auto(GStrv) names = estimator_lists ? choice_split_names(estimator_lists) : NULL;
    for (char **name = names; name && *name; name++) {
        if (lookup_name("estimator", *name, replay_estimator_names, error) < 0) {
            return false;
        }
    }
    for (skew_estimator each = 0; each < REPLAY_ESTIMATORS; each++) {
        if (!names || g_strv_contains((const char *const *)names, replay_estimator_names[each])) {
            options->estimators[options->estimator_count++] = each;
        }
    }
    return options->estimator_count > 0 ||
           fail_with(error, ERROR_INPUT, "--estimator names no estimator");
}

/* A character, given as itself or by its name; 0 for neither. */
static char named_character(const char *text) {
    static const char *const names[] = {"point", "comma", "semicolon", "tab", "\\t", "space"};
    for (size_t index = 0; index < G_N_ELEMENTS(names); index++) {
        if (strcmp(text, names[index]) == 0) {
            return ".,;\t\t "[index];
        }
    }
    return (char)(strlen(text) == 1 ? text[0] : '\0');
}

static bool choose_format(log_options *log, GError **error) {
    if (delimiter) {
        log->delimiter = named_character(delimiter);
        if (!log->delimiter || strchr("\r\n\".0123456789", log->delimiter)) {
            return fail_with(error, ERROR_INPUT, "--delimiter cannot be '%s'", delimiter);
        }
    }
    if (decimal_mark) {
        log->decimal_mark = named_character(decimal_mark);
        if (log->decimal_mark != '.' && log->decimal_mark != ',') {
            return fail_with(error, ERROR_INPUT, "--decimal is point or comma, not '%s'",
                             decimal_mark);
        }
    }
    log->skip_bad_rows = skip_bad_rows;
    return true;
}

/* A unit, or two around a +. */
static bool choose_units(log_role role, log_unit *chosen, GError **error) {
    g_auto(GStrv) words = g_strsplit(units[role] ? units[role] : "", "+", 2);
    for (size_t part = 0; words[part]; part++) {
        if (!(chosen[part] = log_unit_find(words[part]))) {
            return fail_with(error, ERROR_INPUT,
                             "--%s-unit is s, ms, us, ns, ticks, ps, min, h or days, not '%s'",
                             log_role_names[role], units[role]);
        }
    }
    return !chosen[1] || (columns[role] && strchr(columns[role], '+')) ||
           fail_with(error, ERROR_INPUT, "--%s-unit %s needs two columns, as in --%s 4+5",
                     log_role_names[role], units[role], log_role_names[role]);
}

static bool choose_columns(log_options *log, GError **error) {
    for (log_role role = 0; role < ROLES; role++) {
        log->columns[role] = columns[role];
        if (!choose_units(role, log->units[role], error)) {
            return false;
        }
    }
    if (pulses && (columns[ROLE_REFERENCE] || (columns[ROLE_LOCAL] && columns[ROLE_OFFSET]))) {
        return fail_with(error, ERROR_INPUT,
                         "--pulses stands for the reference, so it cannot go with --reference, or "
                         "with both --local and --offset");
    }
    if (columns[ROLE_LOCAL] && columns[ROLE_REFERENCE] && columns[ROLE_OFFSET]) {
        return fail_with(error, ERROR_INPUT,
                         "give two of --local, --reference and --offset, not all three");
    }
    return number_parse_seconds(pulses, "--pulses", 1e-6, 1e6, &log->pulse_period_s, error);
}

static bool choose_clocks(replay_options *options, GError **error) {
    static const char *const rate_flags[CLOCKS] = {"--tick-rate", "--reference-rate"};
    replay_settings *settings = &options->settings;
    for (log_role role = 0; role < CLOCKS; role++) {
        uint64_t hz = 0;
        if (!number_parse_option(rates[role], rate_flags[role], 1, UINT32_MAX, &hz, error)) {
            return false;
        }
        options->log.hz[role] = settings->hz[role] = (uint32_t)hz;
    }
    uint64_t bits = 0, skew_ppm = 0, window_length = 8;
    decimal interval_s = 0, jitter_s = 0;
    if (!number_parse_option(counter_bits, "--counter-bits", 16, 64, &bits, error) ||
        !number_parse_option(max_skew, "--max-skew", 1, 1000000, &skew_ppm, error) ||
        !number_parse_option(window, "--window", 1, 1000000, &window_length, error) ||
        !number_parse_seconds(interval, "--interval", 0, 1e9, &interval_s, error) ||
        !number_parse_seconds(max_jitter, "--max-jitter", 1e-9, 1e6, &jitter_s, error)) {
        return false;
    }
    settings->counter_bits = (unsigned)bits;
    settings->max_skew_ppm = (uint32_t)skew_ppm;
    settings->max_jitter_s = decimal_to_double(jitter_s);
    options->window_length = window_length;
    options->interval_s = decimal_to_double(interval_s);
    return true;
}

static int open_log(int argc, char **argv, replay_options *options, GError **error) {
    if (argc > 1 || (argc == 0 && isatty(STDIN_FILENO))) {
        g_set_error(
            error, SKEWLINE_ERROR, ERROR_INPUT,
            "replay takes one FILE, or - for standard input; `skewline simulate` writes one");
        return -1;
    }
    const bool piped = argc == 0 || strcmp(argv[0], "-") == 0;
    options->name = piped ? "standard input" : argv[0];
    const int descriptor = piped ? dup(STDIN_FILENO) : open(argv[0], O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT, "cannot open %s: %s", options->name,
                    g_strerror(errno));
    }
    return descriptor;
}

static bool choose_reading(replay_options *options, GError **error) {
    return choose_format(&options->log, error) && choose_columns(&options->log, error) &&
           choose_clocks(options, error);
}

/* Sets the flags of a suggestion, as if the user had typed them. */
static bool apply_suggestion(const char *flags) {
    g_autofree char *line = g_strconcat("replay ", flags, NULL);
    g_auto(GStrv) words = g_strsplit(g_strchomp(line), " ", -1);
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_add_main_entries(context, entries, NULL);
    const bool is_parsed = g_option_context_parse_strv(context, &words, NULL);
    if (strstr(flags, "--pulses")) {
        g_clear_pointer(&columns[ROLE_REFERENCE], g_free);
    }
    if (strstr(flags, "--pulses") && !strstr(flags, "--offset ")) {
        g_clear_pointer(&columns[ROLE_OFFSET], g_free);
    }
    return is_parsed;
}

/* Follows suggestions until the log is accepted. Returns false if it never is. A
 * pipe cannot be read again, so for a pipe the first suggestion is taken on trust. */
static bool find_working_flags(int descriptor, const char *first_suggestion) {
    g_autofree char *flags = g_strdup(first_suggestion);
    for (unsigned round = 0; flags && round < MAX_SUGGESTIONS && apply_suggestion(flags); round++) {
        replay_options options = {0};
        g_autoptr(GError) refusal = NULL;
        if (choose_reading(&options, &refusal) &&
            (lseek(descriptor, 0, SEEK_SET) != 0 || replay_try(descriptor, &options, &refusal))) {
            return true;
        }
        g_free(flags);
        flags = log_take_suggestion(refusal);
    }
    return false;
}

/* Forgets the flags that say how the log is laid out. Returns whether there were any. */
static bool forget_layout_flags(void) {
    char **const flags[] = {&columns[ROLE_LOCAL],
                            &columns[ROLE_REFERENCE],
                            &columns[ROLE_OFFSET],
                            &columns[ROLE_SERIES],
                            &units[ROLE_LOCAL],
                            &units[ROLE_REFERENCE],
                            &units[ROLE_OFFSET],
                            &pulses,
                            &delimiter,
                            &decimal_mark};
    bool any = false;
    for (size_t index = 0; index < G_N_ELEMENTS(flags); index++) {
        any |= *flags[index] != NULL;
        g_clear_pointer(flags[index], g_free);
    }
    return any;
}

static void append_word(GString *command, const char *word) {
    g_autofree char *quoted = g_shell_quote(word);
    const bool is_plain =
        g_regex_match_simple("^[\\w./+,:=@-]+$", word, G_REGEX_RAW | G_REGEX_DOLLAR_ENDONLY, 0);
    g_string_append_printf(command, " %s", is_plain ? word : quoted);
}

static void append_flags(GString *command, const GOptionEntry *entry) {
    for (; entry->long_name; entry++) {
        if (entry->arg == G_OPTION_ARG_NONE) {
            if (*(gboolean *)entry->arg_data) {
                g_string_append_printf(command, " --%s", entry->long_name);
            }
            continue;
        }
        const bool repeats = entry->arg == G_OPTION_ARG_FILENAME_ARRAY;
        char *single[] = {repeats ? NULL : *(char **)entry->arg_data, NULL};
        for (char **value = repeats ? *(char ***)entry->arg_data : single; value && *value;
             value++) {
            g_string_append_printf(command, " --%s", entry->long_name);
            append_word(command, *value);
        }
    }
}

/* Ends a refusal with a command that works, where its suggestion leads to one, or the log is
 * accepted without the flags that were given for it. */
static void offer_command(int descriptor, const char *path, GError *refusal) {
    g_autofree char *flags = log_take_suggestion(refusal);
    if (!find_working_flags(descriptor, flags) &&
        !(lseek(descriptor, 0, SEEK_SET) == 0 && forget_layout_flags() &&
          find_working_flags(descriptor, ""))) {
        return;
    }
    GString *message = g_string_append(g_string_new(refusal->message), ". Try:\n  skewline replay");
    g_autofree char *argument = g_strconcat(path[0] == '-' && path[1] ? "./" : "", path, NULL);
    append_word(message, argument);
    append_flags(message, entries);
    append_flags(message, choice_method_options);
    g_free(refusal->message);
    refusal->message = g_string_free(message, FALSE);
}

static void print_json(const replay_report *report) {
    json_auto_t *document = replay_to_json(report);
    cli_print_json(document);
}

static cli_status run(int argc, char **argv, GError **error) {
    replay_options options = {.directory = directory,
                              .names_estimators = estimator_lists != NULL,
                              .present = as_json ? print_json : replay_print};
    skew_rounding rounding = SKEW_FLOOR;
    if (!choose_estimators(&options, error) || !choose_reading(&options, error) ||
        !choice_rounding(&rounding, NULL, error)) {
        return CLI_ERROR;
    }
    if (rounding != SKEW_FLOOR) {
        g_set_error(
            error, SKEWLINE_ERROR, ERROR_INPUT,
            "a replay rounds down wherever a method offers a choice, so it takes no other --round");
        return CLI_ERROR;
    }
    g_autoptr(GPtrArray) methods = choice_methods(false, &options.names_methods, error);
    options.methods = methods;
    const int descriptor = methods ? open_log(argc, argv, &options, error) : -1;
    if (descriptor < 0) {
        return CLI_ERROR;
    }
    const bool has_run = replay_run(descriptor, &options, error);
    if (g_error_matches(*error, SKEWLINE_ERROR, ERROR_INPUT) &&
        g_str_has_prefix((*error)->message, options.name)) {
        offer_command(descriptor, argc ? argv[0] : "-", *error);
    }
    (void)close(descriptor);
    if (has_run) {
        return CLI_FINE;
    }
    return error_is_guest_fault(*error) ? CLI_FINDING : CLI_ERROR;
}

const cli_command cli_replay = {
    .name = "replay",
    .arguments = "FILE",
    .summary = "Find a clock's skew from a log, and run the logical clock over it",
    .details = "FILE holds local and reference times, times and offsets, the stamps of pulses,\n"
               "or a serial monitor's capture; - is standard input. For each node the report\n"
               "gives the skew with its 95 % interval, any resets, and two errors for the main\n"
               "methods: arithmetic, against the exact rational clock with the same estimates,\n"
               "and prediction, against the log's next reference time. --json and --out have\n"
               "every method and estimator. A line may be up to 65536 bytes long, and a log may\n"
               "hold up to 1000 nodes.",
    .examples = "skewline replay node.csv --out report\n"
                "skewline replay pps.log --pulses 1s\n"
                "skewline replay phase.txt --offset 1 --pulses 1s\n"
                "skewline replay events.oml --local 4+5 --local-unit s+us --pulses 1s\n"
                "skewline replay rtc.tsv --local 3 --reference 1 --tick-rate 32768\n"
                "skewline replay node.csv --interval 30 --method exact --with mine.c\n"
                "skewline simulate | skewline replay - --json",
    .options = {entries, choice_method_options},
    .run = run,
};
