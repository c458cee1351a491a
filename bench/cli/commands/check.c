#include "bench/cli/choices.h"
#include "cross/toolchain/paths.h"
#include "fuzz/check/list.h"
#include "fuzz/check/report/report.h"
#include "results/model/document.h"
#include "results/support/files.h"
#include "results/support/lookup.h"
#include "results/support/process.h"
#include "results/support/words.h"

#include <sys/stat.h>

#define DEFAULT_SECONDS 7

typedef enum output_format {
    FORMAT_TEXT,
    FORMAT_JSON,
    FORMAT_GITHUB,
    FORMAT_SARIF
} output_format;

static char *formula_text, *rounding, *tolerance, *rate, *lasts, *step, *seconds;
static char *database, *fix_path, *patch_path, *format_name;
static char **ranges, **includes, **macros;
static gboolean wraps, rising, as_json;

static const GOptionEntry options[] = {
    CLI_TEXT("is", formula_text, "FORMULA", "What it should compute (default: as the source says)"),
    CLI_TEXT("round", rounding, "floor|nearest|ceil|zero", "Its rounding (default: the code's)"),
    CLI_TEXT("tolerance", tolerance, "X", "How far off it may be, in the result's unit"),
    CLI_TEXTS("range", ranges, "NAME=LOW..HIGH", "The values of an input; may be repeated"),
    CLI_TEXT("lasts", lasts, "TIME", "The first input's range, as an uptime such as 10y"),
    CLI_TEXT("rate", rate, "HZ", "The first input counts at this rate"),
    CLI_FLAG("wraps", wraps, "The answer is taken modulo the result's width"),
    CLI_FLAG("rising", rising, "It keeps state: call it with a rising first argument"),
    CLI_TEXT("step", step, "N", "With --rising: the largest gap between two calls"),
    CLI_TEXT("patch", patch_path, "FILE", "Write a diff that mends the faulty expression"),
    CLI_TEXT("fix", fix_path, "OUT.c", "Write the function anew, if it is wrong or can cost less"),
    CLI_TEXT("time", seconds, "SECONDS",
             "For the search where there is no proof (default " G_STRINGIFY(DEFAULT_SECONDS) ")"),
    {"database", 'p', 0, G_OPTION_ARG_FILENAME, &database,
     "Take the file's flags from this compile_commands.json", "PATH"},
    {"include", 'I', 0, G_OPTION_ARG_FILENAME_ARRAY, &includes,
     "A folder of headers, or a file to include first", "PATH"},
    {"define", 'D', 0, G_OPTION_ARG_FILENAME_ARRAY, &macros, "Define a macro", "NAME[=VALUE]"},
    CLI_TEXT("format", format_name, "text|json|github|sarif", "Default text"),
    CLI_FLAG("json", as_json, "The same as --format json"),
    {0},
};

/* The requests are judged on every core, and reported in their order. */
typedef struct batch {
    const GArray *requests;
    output_format format;
    bool is_list;

    GMutex mutex;         /* For all that follows. */
    GPtrArray **finished; /* For each request: its results, until they are reported. */
    unsigned reported;
    json_t *document;
    GArray *annotations;
    GHashTable *patches; /* From an interned path to a fix_patch. */
    unsigned counts[CLI_ERROR + 1];
    GError *failure; /* The last. */
} batch;

static bool is_same_file(const char *left, const char *right) {
    struct stat first, second;
    return stat(left, &first) == 0 && stat(right, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* Refuses before the work, and not after it. */
static bool can_write(const char *flag, const char *path, const GArray *requests, GError **error) {
    for (unsigned index = 0; path && index < requests->len; index++) {
        if (is_same_file(path, g_array_index(requests, check_request, index).file)) {
            return fail_with(error, ERROR_INPUT, "%s would overwrite the file being checked", flag);
        }
    }
    g_autoptr(file_draft) trial = path ? file_draft_new(path, error) : NULL;
    return !path || trial;
}

static bool check_outputs(const GArray *requests, GError **error) {
    g_autoptr(GHashTable) fixes = g_hash_table_new(g_str_hash, g_str_equal);
    for (unsigned index = 0; index < requests->len; index++) {
        const check_request *request = &g_array_index(requests, check_request, index);
        if (request->fix_path && !g_hash_table_add(fixes, (void *)request->fix_path)) {
            return fail_with(error, ERROR_INPUT, "two conversions have the same `fix` file");
        }
        if (!can_write("--fix", request->fix_path, requests, error) ||
            !can_write("--patch", request->patch_path, requests, error)) {
            return false;
        }
    }
    return true;
}

static bool write_files(batch *run, const check_result *result, check_files *files,
                        GError **error) {
    const check_request *request = &result->request;
    const remedy *mended = result->mended;
    if (request->patch_path && mended->edit) {
        const char *key = g_intern_string(request->patch_path);
        if (!g_hash_table_contains(run->patches, key)) {
            g_hash_table_insert(run->patches, (void *)key, fix_patch_new());
        }
        fix_patch *patch = g_hash_table_lookup(run->patches, key);
        files->no_patch = fix_patch_add(patch, mended->edit);
        files->patched_in = files->no_patch ? NULL : request->patch_path;
        g_autofree char *diff = fix_patch_text(patch);
        if (files->patched_in && !files_replace(files->patched_in, diff, error)) {
            return false;
        }
    } else if (request->patch_path) {
        files->no_patch = mended->no_edit;
    }
    files->fixed_in = mended->is_better ? request->fix_path : NULL;
    return !files->fixed_in || files_replace(files->fixed_in, mended->file_text, error);
}

static void report(batch *run, check_result *result, bool has_company) {
    const bool is_text = run->format == FORMAT_TEXT;
    const bool is_first = run->annotations->len == 0;
    check_files files = {0};
    if (has_company) {
        (void)fprintf(is_text ? stdout : stderr, "%s== %s\n", is_text && !is_first ? "\n" : "",
                      result->title);
        (void)fflush(stdout);
    }
    if (!result->failure) {
        write_files(run, result, &files, &result->failure);
    }
    check_record(result, &files, run->document);
    check_annotate(result, run->annotations);
    if (result->failure) {
        run->counts[CLI_ERROR]++;
        g_clear_error(&run->failure);
        run->failure = g_error_copy(result->failure);
        if (has_company) {
            (void)fprintf(stderr, "skewline: %s\n", result->failure->message);
        }
        return;
    }
    run->counts[judgement_is_wrong(result->judged) ? CLI_FINDING : CLI_FINE]++;
    if (is_text) {
        check_print(result, &files, stdout);
    }
}

static bool judge_request(size_t index, void *context, GError **error) {
    batch *run = context;
    GPtrArray *results = check_run(&g_array_index(run->requests, check_request, index));
    g_mutex_lock(&run->mutex);
    run->finished[index] = results;
    for (; run->reported < run->requests->len && run->finished[run->reported]; run->reported++) {
        g_autoptr(GPtrArray) next = run->finished[run->reported];
        run->is_list |= next->len > 1;
        for (unsigned each = 0; each < next->len; each++) {
            report(run, next->pdata[each], run->is_list);
        }
    }
    g_mutex_unlock(&run->mutex);
    (void)error;
    return true;
}

static void print_document(const batch *run) {
    json_t *checks = document_member(run->document, "checks", json_array);
    if (run->format == FORMAT_JSON && run->is_list) {
        cli_print_json(run->document);
    } else if (run->format == FORMAT_JSON && !run->failure) {
        json_object_update(run->document, json_array_get(checks, 0));
        cli_print_json(run->document);
    } else if (run->format == FORMAT_SARIF) {
        json_auto_t *log = annotations_to_sarif(run->annotations);
        cli_print_json(log);
    } else if (run->format == FORMAT_GITHUB) {
        annotations_print_github(run->annotations, stdout);
    }
}

/* A conversion that cannot be checked does not stop the others. */
static cli_status check_all(const GArray *requests, output_format format, bool is_list,
                            GError **error) {
    json_auto_t *document = results_new(paths_source_root(), 1);
    g_autoptr(GArray) annotations = annotations_new();
    g_autoptr(GHashTable) patches =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)fix_patch_free);
    g_autofree GPtrArray **finished = g_new0(GPtrArray *, requests->len);
    batch run = {requests,
                 format,
                 is_list,
                 .finished = finished,
                 .document = document,
                 .annotations = annotations,
                 .patches = patches};
    g_mutex_init(&run.mutex);
    process_for_each(requests->len, judge_request, &run, NULL);
    g_mutex_clear(&run.mutex);
    if (run.is_list) {
        (void)fprintf(format == FORMAT_TEXT ? stdout : stderr, "\n%u right, %u wrong.\n",
                      run.counts[CLI_FINE], run.counts[CLI_FINDING]);
    }
    print_document(&run);
    if (!run.failure) {
        return run.counts[CLI_FINDING] ? CLI_FINDING : CLI_FINE;
    }
    if (run.is_list) {
        g_clear_error(&run.failure);
        g_set_error(&run.failure, SKEWLINE_ERROR, ERROR_INPUT,
                    "%u of %u conversions could not be checked", run.counts[CLI_ERROR],
                    annotations->len);
    }
    g_propagate_error(error, run.failure);
    return CLI_ERROR;
}

static GPtrArray *compiler_flags(void) {
    GPtrArray *flags = words_new();
    for (char **path = includes; path && *path; path++) {
        request_add_include(flags, *path, NULL);
    }
    for (char **macro = macros; macro && *macro; macro++) {
        words_add(flags, "-D", *macro);
    }
    return flags;
}

/* Sets *is_list where the one argument is no FILE:LINE. */
static bool gather_requests(int argc, char **argv, check_request *request, check_list *list,
                            bool *is_list, GError **error) {
    if (argc < 1 || argc > 2) {
        return fail_with(error, ERROR_INPUT,
                         "usage: skewline check FILE NAME, skewline check FILE:LINE, or skewline "
                         "check LIST");
    }
    request->file = argv[0];
    request->name = argv[1];
    *is_list = argc == 1 && !request_set_place(request, argv[0]);
    if (*is_list) {
        return (!fix_path || fail_with(error, ERROR_INPUT,
                                       "--fix is for one conversion; give a list --patch")) &&
               check_list_read(argv[0], request, list, error);
    }
    list->requests = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof *request), request, 1);
    return true;
}

static cli_status run(int argc, char **argv, GError **error) {
    static const char *const formats[] = {"text", "json", "github", "sarif", NULL};
    g_autoptr(GPtrArray) flags = compiler_flags();
    check_request request = {.formula = formula_text,
                             .rounding = rounding,
                             .tolerance = tolerance,
                             .rate = rate,
                             .lasts = lasts,
                             .step = step,
                             .ranges = (const char *const *)ranges,
                             .wraps = wraps,
                             .is_rising = rising,
                             .flags = words_argv(flags),
                             .database = database,
                             .seconds = DEFAULT_SECONDS,
                             .fix_path = fix_path,
                             .patch_path = patch_path};
    const char *usual_format = formats[as_json ? FORMAT_JSON : FORMAT_TEXT];
    const int format =
        lookup_name("format", format_name ? format_name : usual_format, formats, error);
    g_autoptr(GPtrArray) targets = NULL;
    g_auto(check_list) list = {0};
    bool is_list = false;
    if (format < 0 || !request_set_seconds(&request, seconds, error) ||
        !choice_build_options(&request.build, error) ||
        !(request.targets = targets = choice_targets(&request.targets_named, error)) ||
        !gather_requests(argc, argv, &request, &list, &is_list, error) ||
        !check_outputs(list.requests, error)) {
        return CLI_ERROR;
    }
    return check_all(list.requests, (output_format)format, is_list, error);
}

const cli_command cli_check = {
    .name = "check",
    .arguments = "FILE NAME | FILE:LINE | LIST",
    .summary = "Judge a conversion as it is written, and offer a better one",
    .details =
        "FILE is C or C++ source, a header or an ELF file. NAME is a function; for a macro,\n"
        "or an ELF file without types, it is a prototype. FILE:LINE is the conversion on\n"
        "that line. A LIST names a project's conversions. The exit status is 1 where one is wrong.",
    .examples = "skewline check timer.c ticks_to_us\n"
                "skewline check timer.h 'uint32_t TO_MS(uint32_t t)' --is 't * 1000 / 32768'\n"
                "skewline check src/rtc.c:31 -p build --lasts 10y --patch fix.diff\n"
                "skewline check firmware.elf uptime_ns --rate 48e6\n"
                "skewline check conversions.ini --format github\n",
    .options = {options, choice_target_options},
    .run = run,
};
