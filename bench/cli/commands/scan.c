#include "fuzz/check/scan/scan.h"
#include "bench/cli/cli.h"
#include "cross/toolchain/paths.h"
#include "fuzz/check/report/annotations.h"
#include "fuzz/check/scan/accept.h"
#include "fuzz/check/scan/database.h"
#include "results/model/document.h"
#include "results/support/files.h"
#include "results/support/lookup.h"
#include "results/support/number.h"
#include "results/support/words.h"

#define DEFAULT_TARGET "cortex-m3"
#define DEFAULT_FILE_SECONDS 30

typedef enum output_format {
    FORMAT_TEXT,
    FORMAT_JSON,
    FORMAT_GITHUB,
    FORMAT_SARIF
} output_format;

static char *lasts, *fail_on, *baseline_path, *new_baseline_path, *patch_path, *format_name;
static char *target_name, *file_time;
static char **ranges, **excludes, **include_dirs, **macros, **forced_includes;
static gboolean shows_all, as_json;

static const GOptionEntry options[] = {
    CLI_TEXTS("range", ranges, "NAME=LOW..HIGH", "The values of every input of that name"),
    CLI_TEXT("lasts", lasts, "TIME", "How long the device runs (default 10y)"),
    CLI_TEXTS("exclude", excludes, "GLOB", "Files to leave out; may be repeated"),
    CLI_TEXT("fail-on", fail_on, "error|warning|note", "For exit status 1 (default warning)"),
    CLI_TEXT("baseline", baseline_path, "FILE", "Accept the findings that it lists"),
    CLI_TEXT("write-baseline", new_baseline_path, "FILE", "Accept today's findings, and list them"),
    CLI_FLAG("all", shows_all, "Also print the notes, and every other site"),
    CLI_TEXT("patch", patch_path, "FILE", "Write the fixes as one diff, for git apply"),
    CLI_TEXT("format", format_name, "text|json|github|sarif", "Default text"),
    CLI_FLAG("json", as_json, "The same as --format json"),
    CLI_TEXT("target", target_name, "NAME",
             "The chip of source files (default " DEFAULT_TARGET ")"),
    {"include-dir", 'I', 0, G_OPTION_ARG_FILENAME_ARRAY, &include_dirs, "Look for headers here too",
     "DIR"},
    {"define", 'D', 0, G_OPTION_ARG_FILENAME_ARRAY, &macros, "Define a macro", "NAME[=VALUE]"},
    CLI_TEXTS("include", forced_includes, "FILE", "Include it before each file"),
    CLI_TEXT("file-time", file_time, "SECONDS",
             "Processor time for each file (default " G_STRINGIFY(DEFAULT_FILE_SECONDS) ")"),
    {0},
};

static void add_each(const char *flag, char **values, bool are_paths, GPtrArray *words) {
    for (char **value = values; value && *value; value++) {
        words_add(words, flag);
        words_take(words, are_paths ? g_canonicalize_filename(*value, NULL) : g_strdup(*value));
    }
}

static GPtrArray *commands_of(int argc, char **argv, GError **error) {
    g_autoptr(GPtrArray) commands = g_ptr_array_new_with_free_func((GDestroyNotify)command_free);
    for (int index = 0; index < argc; index++) {
        if (target_name && database_is_meant(argv[index])) {
            return null_with(error, ERROR_INPUT,
                             "--target is for source files; a database names its own chip");
        }
        GPtrArray *more =
            database_is_meant(argv[index])
                ? database_read(argv[index], error)
                : database_of_file(argv[index], target_name ? target_name : DEFAULT_TARGET, error);
        if (!more) {
            return NULL;
        }
        g_ptr_array_extend_and_steal(commands, more);
    }
    for (unsigned index = 0; index < commands->len; index++) {
        const compile_command *command = commands->pdata[index];
        add_each("-I", include_dirs, true, command->preprocessor);
        add_each("-D", macros, false, command->preprocessor);
        add_each("-include", forced_includes, true, command->preprocessor);
    }
    return g_steal_pointer(&commands);
}

static bool parse_ranges(GArray *parsed, GError **error) {
    for (char **text = ranges; text && *text; text++) {
        named_range range;
        if (!units_parse_range(*text, &range, error)) {
            return false;
        }
        g_array_append_val(parsed, range);
    }
    return true;
}

/* Before the scan, which may be long. */
static bool can_write(const char *path, GError **error) {
    if (path && g_regex_match_simple("(\\.(c|h|cc|cpp|hpp|cxx|ino)|compile_commands\\.json)$", path,
                                     G_REGEX_RAW, 0)) {
        return fail_with(error, ERROR_INPUT, "%s has the name of an input, and is not written",
                         path);
    }
    g_autoptr(file_draft) trial = path ? file_draft_new(path, error) : NULL;
    return !path || trial;
}

static bool write_files(const scan_request *request, json_t *scan, scan_level least,
                        GError **error) {
    g_autofree char *patch = patch_path ? scan_patch(request, scan, least) : NULL;
    g_autofree char *baseline =
        new_baseline_path ? baseline_text(json_object_get(scan, "sites")) : NULL;
    return (!patch || files_replace(patch_path, patch, error)) &&
           (!baseline || files_replace(new_baseline_path, baseline, error));
}

/* A misspelt name would otherwise leave its input at a guess. */
static void report_unused_ranges(const scan_request *request, const json_t *scan) {
    for (unsigned range = 0; range < request->settings.range_count; range++) {
        const char *wanted = request->settings.ranges[range].name, *name;
        bool is_used = false;
        size_t index;
        json_t *site, *text;
        json_array_foreach(json_object_get(scan, "sites"), index, site) {
            json_object_foreach(json_object_get(site, "ranges"), name, text) {
                is_used |= plausible_is_named(name, wanted);
            }
        }
        if (!is_used) {
            (void)fprintf(stderr, "skewline: --range names %s, which no site reads\n", wanted);
        }
    }
}

static void print_scan(json_t *scan, output_format format, scan_level least) {
    g_autoptr(GArray) annotations = scan_annotations(scan, least);
    if (format == FORMAT_TEXT) {
        scan_print_text(scan, least, stdout);
    } else if (format == FORMAT_GITHUB) {
        annotations_print_github(annotations, stdout);
    } else if (format == FORMAT_SARIF) {
        json_auto_t *log = annotations_to_sarif(annotations);
        cli_print_json(log);
    } else {
        json_auto_t *document = results_new(paths_source_root(), 1);
        scan_remove_origins(scan);
        json_object_set(document, "scan", scan);
        cli_print_json(document);
    }
    scan_print_summary(scan, format == FORMAT_TEXT ? stdout : stderr);
}

static cli_status status_of(const json_t *scan, scan_level failing, GError **error) {
    const json_t *sites = json_object_get(scan, "sites"), *site;
    bool has_judged = false;
    size_t index;
    json_array_foreach(sites, index, site) {
        if (!new_baseline_path && scan_open_level(site) >= failing) {
            return CLI_FINDING;
        }
        has_judged |= !json_object_get(site, "reason");
    }
    if (json_array_size(json_object_get(scan, "files_unread")) > 0) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "not every file was read; --exclude leaves one out");
    } else if (json_array_size(sites) == 0) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "nothing was judged: these files hold no conversion that scan recognises");
    } else if (!has_judged) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT, "no site could be judged; --all says why");
    }
    return *error ? CLI_ERROR : CLI_FINE;
}

static cli_status run(int argc, char **argv, GError **error) {
    if (argc == 0) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT, "usage: skewline scan PATH...");
        return CLI_ERROR;
    }
    const char *implied_format = as_json ? "json" : "text";
    const int format =
        lookup_name("format", format_name ? format_name : implied_format,
                    (const char *[]){"text", "json", "github", "sarif", NULL}, error);
    const int above_note = format < 0 ? -1
                                      : lookup_name("level", fail_on ? fail_on : "warning",
                                                    scan_level_names + LEVEL_NOTE, error);
    scan_request request = {.settings.lasts_seconds = PLAUSIBLE_LASTS_SECONDS,
                            .excludes = (const char *const *)excludes,
                            .file_seconds = DEFAULT_FILE_SECONDS};
    g_autoptr(GArray) parsed = g_array_new(FALSE, FALSE, sizeof(named_range));
    g_autoptr(GPtrArray) commands = NULL;
    json_auto_t *baseline = NULL;
    if (above_note < 0 || !parse_ranges(parsed, error) ||
        !units_parse_uptime(lasts, &request.settings.lasts_seconds, error) ||
        !number_parse_real(file_time, "--file-time", 0.1, 1e6, &request.file_seconds, error) ||
        (baseline_path && !(baseline = baseline_read(baseline_path, error))) ||
        !can_write(patch_path, error) || !can_write(new_baseline_path, error) ||
        !(commands = commands_of(argc, argv, error))) {
        return CLI_ERROR;
    }
    request.commands = commands;
    request.baseline = baseline;
    request.settings.ranges = (const named_range *)parsed->data;
    request.settings.range_count = parsed->len;
    const scan_level failing = (scan_level)(LEVEL_NOTE + above_note);
    const scan_level shown = MIN(failing, LEVEL_WARNING);
    json_auto_t *scan = scan_run(&request, error);
    if (!scan || !write_files(&request, scan, shown, error)) {
        return CLI_ERROR;
    }
    report_unused_ranges(&request, scan);
    print_scan(scan, (output_format)format, shows_all ? LEVEL_NONE : shown);
    return status_of(scan, failing, error);
}

const cli_command cli_scan = {
    .name = "scan",
    .arguments = "PATH...",
    .summary = "Find and judge every tick conversion in a firmware's build",
    .details = "PATH is a compile_commands.json, a folder that holds one, or a source file. A\n"
               "comment with `skewline: ignore` accepts a finding. The exit status is 1 with a\n"
               "finding, and otherwise 2 where a file could not be read or nothing was judged.",
    .examples = "skewline scan build/compile_commands.json\n"
                "skewline scan build --range SystemCoreClock=72e6 --patch fixes.diff\n"
                "skewline scan build --baseline skewline-baseline.json --format sarif\n"
                "skewline scan src/timer.c --target atmega328p -DF_CPU=16000000L\n",
    .options = {options},
    .run = run,
};
