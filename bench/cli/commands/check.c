#include "bench/cli/choices.h"
#include "cross/toolchain/paths.h"
#include "fuzz/check/list.h"
#include "fuzz/check/report/report.h"
#include "results/model/document.h"
#include "results/support/files.h"
#include "results/support/lookup.h"
#include "results/support/number.h"
#include "results/support/words.h"

#include <sys/stat.h>

#define DEFAULT_SECONDS 7
#define MAX_SECONDS 1e6

typedef enum output_format {
    FORMAT_TEXT,
    FORMAT_JSON,
    FORMAT_GITHUB,
    FORMAT_SARIF
} output_format;

static char *formula_text, *rounding, *tolerance, *rate, *fix_path, *seconds, *format_name;
static char **ranges, **include_dirs, **macros;
static gboolean wraps, rising, as_json;

static const GOptionEntry options[] = {
    CLI_TEXT("is", formula_text, "FORMULA", "What it should compute (default: inferred)"),
    CLI_TEXT("round", rounding, "floor|nearest|ceil|zero", "Its rounding (default: inferred)"),
    CLI_TEXT("tolerance", tolerance, "X", "How far off it may be, in the result's unit"),
    CLI_TEXTS("range", ranges, "NAME=LOW..HIGH", "The values of an input; may be repeated"),
    CLI_FLAG("wraps", wraps, "The answer is taken modulo the result's width"),
    CLI_FLAG("rising", rising, "It keeps state: call it with a rising first argument"),
    CLI_TEXT("rate", rate, "HZ", "The first argument counts at this rate"),
    CLI_TEXT("fix", fix_path, "OUT.c", "Write a replacement, once it has passed the same check"),
    CLI_TEXT("time", seconds, "SECONDS",
             "For the search (default " G_STRINGIFY(DEFAULT_SECONDS) ")"),
    {"include", 'I', 0, G_OPTION_ARG_FILENAME_ARRAY, &include_dirs, "Look for headers here too",
     "DIR"},
    {"define", 'D', 0, G_OPTION_ARG_FILENAME_ARRAY, &macros, "Define a macro", "NAME[=VALUE]"},
    CLI_TEXT("format", format_name, "text|json|github|sarif", "Default text"),
    CLI_FLAG("json", as_json, "The same as --format json"),
    {0},
};

static bool is_same_file(const char *left, const char *right) {
    struct stat first, second;
    return stat(left, &first) == 0 && stat(right, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool check_arguments(int argc, char **argv, GError **error) {
    if (argc < 1 || argc > 2) {
        return fail_with(error, ERROR_INPUT,
                         "usage: skewline check FILE NAME, or skewline check LIST");
    }
    if (fix_path && (argc == 1 || is_same_file(fix_path, argv[0]))) {
        return fail_with(error, ERROR_INPUT,
                         argc == 1 ? "--fix is for one conversion, not a list"
                                   : "--fix would overwrite the file being checked");
    }
    g_autoptr(file_draft) trial = fix_path ? file_draft_new(fix_path, error) : NULL;
    return !fix_path || trial;
}

static cli_status check_one(const check_request *request, output_format format, json_t *document,
                            GError **error) {
    g_autoptr(check_result) result = check_run(request, error);
    const bool writes = result && fix_path && check_wants_replacement(result);
    if (!result || (writes && !files_replace(fix_path, result->replacement_text, error))) {
        return CLI_ERROR;
    }
    json_t *entry = check_record(result, document);
    json_object_set_new(entry, "fixed_in",
                        writes && g_utf8_validate(fix_path, -1, NULL) ? json_string(fix_path)
                                                                      : NULL);
    if (format == FORMAT_TEXT) {
        check_print(result, fix_path, stdout);
    }
    return judgement_is_wrong(&result->original) ? CLI_FINDING : CLI_FINE;
}

/* A conversion that cannot be checked does not stop the others. */
static cli_status check_all(const GArray *requests, output_format format, json_t *document,
                            GError **error) {
    unsigned counts[CLI_ERROR + 1] = {0};
    for (unsigned index = 0; index < requests->len; index++) {
        const check_request *request = &g_array_index(requests, check_request, index);
        g_autoptr(GError) failure = NULL;
        (void)fprintf(format == FORMAT_TEXT ? stdout : stderr, "%s== %s\n",
                      index && format == FORMAT_TEXT ? "\n" : "", request->name);
        (void)fflush(stdout);
        counts[check_one(request, format, document, &failure)]++;
        if (failure) {
            g_autofree char *reason = g_utf8_make_valid(failure->message, -1);
            (void)fprintf(stderr, "skewline: %s\n", reason);
            json_array_append_new(document_member(document, "skipped", json_array),
                                  json_pack("{ss ss ss}", "target", "all", "method", request->name,
                                            "reason", reason));
        }
    }
    (void)fprintf(format == FORMAT_TEXT ? stdout : stderr, "\n%u right, %u wrong.\n",
                  counts[CLI_FINE], counts[CLI_FINDING]);
    if (counts[CLI_ERROR] != 0) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT, "%u of %u conversions could not be checked",
                    counts[CLI_ERROR], requests->len);
    }
    return counts[CLI_ERROR] ? CLI_ERROR : counts[CLI_FINDING] ? CLI_FINDING : CLI_FINE;
}

static void print_document(json_t *document, output_format format, bool is_single) {
    json_t *checks = document_member(document, "checks", json_array);
    g_autoptr(GArray) annotations = annotations_new();
    for (size_t index = 0; index < json_array_size(checks); index++) {
        check_annotate(json_array_get(checks, index), annotations);
    }
    if (format == FORMAT_JSON) {
        if (is_single) {
            json_object_update(document, json_array_get(checks, 0));
        }
        cli_print_json(document);
    } else if (format == FORMAT_SARIF) {
        json_auto_t *log = annotations_to_sarif(annotations);
        cli_print_json(log);
    } else if (format == FORMAT_GITHUB) {
        annotations_print_github(annotations, stdout);
    }
}

static cli_status run(int argc, char **argv, GError **error) {
    g_autoptr(GPtrArray) flags = words_new();
    for (char **directory = include_dirs; directory && *directory; directory++) {
        words_add(flags, "-I", *directory);
    }
    for (char **macro = macros; macro && *macro; macro++) {
        words_add(flags, "-D", *macro);
    }
    check_request request = {.formula = formula_text,
                             .rounding = rounding,
                             .tolerance = tolerance,
                             .rate = rate,
                             .ranges = (const char *const *)ranges,
                             .flags = words_argv(flags),
                             .wraps = wraps,
                             .is_rising = rising,
                             .checks_replacement = fix_path != NULL,
                             .seconds = DEFAULT_SECONDS};
    const int format =
        lookup_name("format",
                    format_name ? format_name
                    : as_json   ? "json"
                                : "text",
                    (const char *[]){"text", "json", "github", "sarif", NULL}, error);
    g_autoptr(GPtrArray) targets = NULL;
    g_auto(check_list) list = {0};
    if (format < 0 || !check_arguments(argc, argv, error) ||
        !number_parse_real(seconds, "--time", 0.1, MAX_SECONDS, &request.seconds, error) ||
        !choice_build_options(&request.build, error) ||
        !(request.targets = targets = choice_targets(&request.targets_named, error)) ||
        (argc == 1 && !check_list_read(argv[0], &request, &list, error))) {
        return CLI_ERROR;
    }
    request.file = argv[0];
    request.name = argv[1];
    json_auto_t *document = results_new(paths_source_root(), 1);
    const cli_status status = argc == 1
                                  ? check_all(list.requests, (output_format)format, document, error)
                                  : check_one(&request, (output_format)format, document, error);
    if (argc == 1 || status != CLI_ERROR) {
        print_document(document, (output_format)format, argc == 2);
    }
    return status;
}

const cli_command cli_check = {
    .name = "check",
    .arguments = "FILE NAME | LIST",
    .summary = "Judge a conversion as it is written, and offer a better one",
    .details =
        "FILE is C or C++ source, a header or an ELF file. NAME is a function; for a macro,\n"
        "or an ELF file without types, it is a prototype. A LIST names a project's\n"
        "conversions. The exit status is 1 where one is wrong.",
    .examples = "skewline check timer.c ticks_to_us\n"
                "skewline check timer.h 'uint32_t TO_MS(uint32_t t)' --is 't * 1000 / 32768'\n"
                "skewline check firmware.elf uptime_ns --rate 48e6 --fix uptime.c\n"
                "skewline check conversions.ini --format github\n",
    .options = {options, choice_target_options},
    .run = run,
};
