#include "bench/cli/choices.h"
#include "cross/toolchain/paths.h"
#include "fuzz/campaign/campaign.h"
#include "fuzz/engines/stop.h"
#include "results/support/files.h"
#include "results/support/lookup.h"
#include "results/support/number.h"

#include <string.h>

#define DEFAULT_SECONDS 60
#define MAX_JOBS 1024
#define MAX_SEED ((UINT64_C(1) << 53) - 1) /* JSON readers keep such a number whole. */

static char **fuzzer_lists;
static char *engine, *seconds, *state, *jobs, *shard, *seed, *tolerance, *core, *max_findings;
static gboolean replay, merge, as_json;

static const GOptionEntry options[] = {
    CLI_TEXT("time", seconds, "SECONDS", "After the build (default 60); 0 is until stopped"),
    CLI_TEXT("engine", engine, "libfuzzer|afl|both|none", "On the host (default both)"),
    CLI_TEXTS("fuzzer", fuzzer_lists, "F,...", "Host fuzzers: exact, methods, number and so on"),
    CLI_TEXT("state", state, "DIR", "Corpus, findings and results (default: in the cache)"),
    CLI_TEXT("max-findings", max_findings, "N",
             "Leave a method alone after so many (default " G_STRINGIFY(CAMPAIGN_MAX_FINDINGS) ")"),
    CLI_TEXT("jobs", jobs, "N", "Processes at once (default: one for each core)"),
    CLI_TEXT("shard", shard, "K/N", "This is part K of a campaign in N parts"),
    CLI_TEXT("seed", seed, "N", "Of the fresh inputs (default: random)"),
    CLI_TEXT("tolerance", tolerance, "TICKS",
             "Hold built-in methods to this on their whole domain"),
    CLI_TEXT("core", core, "DIR", "Test this copy of core/ in place of the built-in one"),
    CLI_FLAG("replay", replay, "Try only I D A, or the FILE of one fuzzer"),
    CLI_FLAG("merge", merge, "Add the corpora of each DIR to --state, and minimise"),
    CLI_FLAG("json", as_json, "Print the results document"),
    {0},
};

/* What --replay tries: a file on one fuzzer, or else I, D and A. */
typedef struct replay_input {
    const char *file;
    uint64_t operands[3];
    skew_rounding rounding;
} replay_input;

static bool parse_engine(search_engines *engines, GError **error) {
    const char *name = engine ? engine : "both";
    engines->are_named = engine != NULL;
    engines->libfuzzer = g_str_equal(name, "libfuzzer") || g_str_equal(name, "both");
    engines->afl = g_str_equal(name, "afl") || g_str_equal(name, "both");
    return lookup_name("engine", name, (const char *[]){"libfuzzer", "afl", "both", "none", NULL},
                       error) >= 0;
}

static bool parse_numbers(search_schedule *schedule, finding_settings *settings, GError **error) {
    uint64_t time = DEFAULT_SECONDS, processes = g_get_num_processors(), ticks = 0;
    uint64_t part = 1, parts = 1, limit = CAMPAIGN_MAX_FINDINGS;
    schedule->seed = g_random_int();
    const bool parsed =
        number_parse_option(seconds, "--time", 0, UINT32_MAX, &time, error) &&
        number_parse_option(jobs, "--jobs", 1, MAX_JOBS, &processes, error) &&
        number_parse_option(seed, "--seed", 0, MAX_SEED, &schedule->seed, error) &&
        number_parse_option(tolerance, "--tolerance", 0, UINT32_MAX, &ticks, error) &&
        number_parse_option(max_findings, "--max-findings", 1, UINT32_MAX, &limit, error) &&
        number_parse_shard(shard, &part, &parts, error);
    schedule->seconds = (double)time;
    schedule->max_findings = (unsigned)limit;
    schedule->jobs = (unsigned)processes;
    schedule->shard = (unsigned)part;
    schedule->shards = (unsigned)parts;
    settings->hold_to_tolerance = tolerance != NULL;
    settings->tolerance_ticks = (uint32_t)ticks;
    return parsed;
}

static bool parse_arguments(int argc, char **argv, char **fuzzers, replay_input *input,
                            GError **error) {
    static const char *const names[] = {"I", "D", "A"};
    if (replay && merge) {
        return fail_with(error, ERROR_INPUT, "--replay and --merge cannot be combined");
    }
    if (merge) {
        return argc != 0 || fail_with(error, ERROR_INPUT, "--merge needs the directories to merge");
    }
    if (!replay) {
        return argc == 0 ||
               fail_with(error, ERROR_INPUT, "unexpected argument '%s'; see `skewline fuzz --help`",
                         argv[0]);
    }
    if (argc == 1 && fuzzers && !fuzzers[1]) {
        input->file = argv[0];
        return true;
    }
    if (argc != 3) {
        return fail_with(error, ERROR_INPUT, "--replay takes I D A, or one --fuzzer and a file");
    }
    for (int index = 0; index < 3; index++) {
        if (!number_parse(argv[index], names[index], 0, UINT64_MAX, &input->operands[index],
                          error)) {
            return false;
        }
    }
    return true;
}

/* --method and --with name methods outright; --fuzzer alone picks those that it calls. */
static bool narrow_methods(GPtrArray *methods, bool named, bool replays_file, campaign_scope *scope,
                           GError **error) {
    bool has_rival = false;
    for (unsigned index = 0; index < methods->len; index++) {
        named |= method_is_users(methods->pdata[index]);
    }
    for (unsigned index = methods->len; index-- != 0;) {
        g_autofree char *name = fuzzer_name_for(methods->pdata[index]);
        if ((!named || replays_file) && scope->fuzzers && !g_strv_contains(scope->fuzzers, name)) {
            g_ptr_array_remove_index(methods, index);
        } else {
            has_rival |= g_str_equal(name, FUZZER_METHODS);
        }
    }
    scope->every_fuzzer = !named && !scope->fuzzers && !replay;
    return !tolerance || has_rival ||
           fail_with(error, ERROR_INPUT,
                     "--tolerance is for built-in methods other than exact; your own takes "
                     "--with-tolerance");
}

static bool check_core(const char *directory, GError **error) {
    for (const char *const *name = (const char *[]){"skewline.h", "src", NULL}; directory && *name;
         name++) {
        g_autofree char *path = g_build_filename(directory, *name, NULL);
        if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
            return fail_with(error, ERROR_INPUT,
                             "--core needs a copy of this version's core/, but there is no %s",
                             path);
        }
    }
    return true;
}

/* Merging and replaying fuzz nothing, so libFuzzer's build serves alone. */
static void narrow_places(GPtrArray *targets, bool replays_file, campaign_scope *scope) {
    if (merge || replays_file) {
        g_ptr_array_set_size(targets, 0);
    }
    if (merge || replay) {
        scope->engines.afl = false;
        scope->engines.libfuzzer = !replay || replays_file || !scope->targets_named ||
                                   g_ptr_array_find(targets, &target_host, NULL);
    }
    scope->engines.measures_coverage = !replay && !merge;
}

static cli_status run_campaign(campaign *planned, const replay_input *input, char **argv,
                               GError **error) {
    if (merge) {
        return campaign_merge(planned, (const char *const *)argv, error) ? CLI_FINE : CLI_ERROR;
    }
    if (!replay) {
        stop_on_signals();
    }
    if (input->file ? !campaign_replay_file(planned, input->file, error)
        : replay    ? !campaign_replay_operands(planned, input->operands, input->rounding, error)
                    : !campaign_fuzz(planned, error)) {
        return CLI_ERROR;
    }
    const cli_status status = planned->search->found.list->len != 0 ? CLI_FINDING
                              : campaign_judge(planned, error)      ? CLI_FINE
                                                                    : CLI_ERROR;
    if (as_json) {
        campaign_record(planned);
        cli_print_json(planned->document);
    } else {
        if (!replay) {
            campaign_print_summary(planned, stdout);
        }
        const json_t *left_open =
            json_object_get(json_object_get(planned->document, "fuzz"), "not_rerun");
        if (status == CLI_FINE) {
            puts(json_array_size(left_open) ? "No findings in what ran." : "No findings.");
        }
    }
    return status;
}

static cli_status run(int argc, char **argv, GError **error) {
    g_auto(GStrv) fuzzers = fuzzer_lists ? choice_split_names(fuzzer_lists) : NULL;
    g_autofree char *state_dir =
        state ? g_canonicalize_filename(state, NULL) : paths_cache("fuzz-state");
    g_autofree char *core_dir = core ? g_canonicalize_filename(core, NULL) : NULL;
    campaign_scope scope = {.fuzzers = (const char *const *)fuzzers};
    search_schedule schedule = {.state_dir = state_dir};
    replay_input input = {0};
    bool methods_named = false, rounding_named = false;
    g_autoptr(GPtrArray) methods = NULL;
    g_autoptr(GPtrArray) targets = NULL;
    if (!parse_engine(&scope.engines, error) || !parse_numbers(&schedule, &scope.settings, error) ||
        !parse_arguments(argc, argv, fuzzers, &input, error) || !check_core(core_dir, error) ||
        !choice_build_options(&scope.settings.build, error) ||
        !choice_rounding(&input.rounding, &rounding_named, error) ||
        !(targets = choice_targets(&scope.targets_named, error)) ||
        !(methods = choice_methods(true, &methods_named, error)) ||
        !narrow_methods(methods, methods_named, input.file != NULL, &scope, error) ||
        (!replay && !files_make_directory(state_dir, error))) {
        return CLI_ERROR;
    }
    narrow_places(targets, input.file != NULL, &scope);
    scope.settings.build.core_dir = scope.engines.core_dir = core_dir;
    scope.only_rounding = rounding_named ? (int)input.rounding : SUBJECT_ANY_ROUNDING;
    scope.methods = methods;
    scope.targets = targets;
    g_autoptr(campaign) planned = campaign_new(&scope, &schedule, as_json ? stderr : stdout, error);
    return planned ? run_campaign(planned, &input, argv, error) : CLI_ERROR;
}

const cli_command cli_fuzz = {
    .name = "fuzz",
    .arguments = "[--replay I D A | --replay FILE | --merge DIR...]",
    .summary = "Hunt for wrong ticks in the library, the methods or your own code",
    .details = "libFuzzer and AFL++ run on the host under the sanitizers. Their corpus and fresh\n"
               "hard cases also go through each emulated target. --method, --with, --fuzzer and\n"
               "--target narrow the campaign. A finding is shrunk, printed with a command that\n"
               "reproduces it, and gives exit status 1. The campaign goes on past it, and says\n"
               "whether each is new, known or fixed since the last campaign of that --state.\n"
               "A campaign that compared nothing gives 2.",
    .examples = "skewline fuzz --time 60\n"
                "skewline fuzz --with compensate.c --with-ppm 200 --time 10\n"
                "skewline fuzz --method paper --tolerance 1 --target host\n"
                "skewline fuzz --time 0 --state night --shard 2/8\n"
                "skewline fuzz --state all --merge shard-1 shard-2",
    .options = {options, choice_method_options, choice_target_options},
    .run = run,
};
