/* A campaign's way, from the top:
 *   plan    choose the subjects, the host fuzzers and the targets        (plan.c)
 *   build   each fuzzer, and a guest for each subject on each target     (plan.c)
 *   recheck the findings that earlier campaigns left open                (here, findings/)
 *   run     rounds of turns, in which each task tries inputs             (search.c, *task.c)
 *   judge   each reply, and then whether the campaign passes             (oracle/, here)
 *   record  the tasks and the findings as a results document             (record.c) */
#include "campaign.h"

#include "cross/toolchain/paths.h"
#include "fuzz/engines/corpus.h"
#include "results/model/results.h"
#include "results/support/git.h"

#include <inttypes.h>
#include <unistd.h>

#define BRIEF_SECONDS 12

static void print_finding(const finding *finding, const char *log, const void *context) {
    const campaign *campaign = context;
    if (log && !campaign->search->found.state_dir) {
        fputs(log, stderr);
    }
    g_auto(finding_text) text = finding_describe(finding, &campaign->settings);
    finding_print(&text, campaign_status_of(campaign, finding), campaign->report);
}

campaign *campaign_new(const campaign_scope *scope, const search_schedule *schedule, FILE *report,
                       GError **error) {
    campaign *campaign = g_malloc(sizeof *campaign);
    *campaign = (struct campaign){search_new(schedule),
                                  scope->settings,
                                  report,
                                  .held_methods = g_ptr_array_new_with_free_func(g_free),
                                  .fixed_ids = json_object(),
                                  .document = results_new(paths_source_root(), schedule->seed)};
    campaign->search->found.announce = print_finding;
    campaign->search->found.context = campaign;
    fputs("fuzz: building what is not yet cached\n", stderr);
    if (!campaign_plan(campaign, scope, error)) {
        g_clear_pointer(&campaign, campaign_free);
    }
    return campaign;
}

void campaign_free(campaign *campaign) {
    search_free(campaign->search);
    g_clear_pointer(&campaign->fuzzers, g_ptr_array_unref);
    g_ptr_array_unref(campaign->held_methods);
    json_decref(campaign->fixed_ids);
    json_decref(campaign->document);
    g_free(campaign);
}

typedef struct progress {
    const campaign *campaign;
    char *history_name;
    int64_t start;
} progress;

/* The latest results have a fixed name; the history has a file for each campaign. */
static bool save_results(const progress *progress, GError **error) {
    const search_schedule *schedule = &progress->campaign->search->schedule;
    g_autofree char *latest = schedule->shards == 1
                                  ? g_build_filename(schedule->state_dir, "results.json", NULL)
                                  : g_strdup_printf("%s/results-%u-of-%u.json", schedule->state_dir,
                                                    schedule->shard, schedule->shards);
    g_autofree char *history_dir = g_build_filename(schedule->state_dir, "history", NULL);
    g_autofree char *kept = g_build_filename(history_dir, progress->history_name, NULL);
    campaign_record(progress->campaign);
    return files_make_directory(history_dir, error) &&
           results_write_json(progress->campaign->document, kept, error) &&
           results_write_json(progress->campaign->document, latest, error);
}

/* Learns on which targets each finding fails. */
static bool spread(search *search, GError **error) {
    for (unsigned index = 0; index < search->tasks->len; index++) {
        const GPtrArray *lanes = ((task *)search->tasks->pdata[index])->lanes;
        for (unsigned place = 0; place < lanes->len; place++) {
            if (!findings_spread(&search->found, &((lane *)lanes->pdata[place])->probe, error)) {
                return false;
            }
        }
    }
    return true;
}

static bool after_round(search *search, bool is_long, void *context, GError **error) {
    const progress *progress = context;
    const tally totals = search_totals(search);
    fprintf(stderr, "fuzz: %.0f s, %" PRIu64 " executions, %" PRIu64 " comparisons, %u failing\n",
            (double)(g_get_monotonic_time() - progress->start) / G_USEC_PER_SEC, totals.executions,
            totals.comparisons, search->found.list->len);
    return spread(search, error) && save_results(progress, error) &&
           (!is_long || search_minimise(search, error));
}

/* A fuzzer's engines share its lanes, so the first of them stands for both. */
static bool is_first_of_its_place(const search *search, unsigned index) {
    const task *own = search->tasks->pdata[index];
    return index == 0 || !own->group ||
           ((task *)search->tasks->pdata[index - 1])->group != own->group;
}

static bool recheck(search *search, GError **error) {
    for (unsigned index = 0; index < search->tasks->len; index++) {
        task *task = search->tasks->pdata[index];
        call_counts counts = {0};
        for (unsigned place = 0;
             is_first_of_its_place(search, index) && place < MAX(task->lanes->len, 1); place++) {
            const probe probe = task_probe(task, place);
            if (!findings_recheck(&search->found, &probe, &counts, error)) {
                return false;
            }
        }
        task->totals.executions += counts.executions;
        task->totals.comparisons += counts.comparisons;
    }
    return true;
}

bool campaign_fuzz(campaign *campaign, GError **error) {
    const search_schedule *schedule = &campaign->search->schedule;
    g_autofree char *time = g_strdup_printf("for %g s", schedule->seconds);
    fprintf(stderr, "fuzz: running %s, seed %" PRIu64 ", state in %s\n",
            schedule->seconds > 0 ? time : "until stopped", schedule->seed, schedule->state_dir);
    g_autoptr(GDateTime) date = g_date_time_new_now_utc();
    g_autofree char *stamp = g_date_time_format(date, "%Y%m%dT%H%M%SZ");
    /* The names sort by time, which decides what the last word on a finding is. */
    g_autofree char *history_name =
        g_strdup_printf("%s-%06d-%d.json", stamp, g_date_time_get_microsecond(date), (int)getpid());
    progress progress = {campaign, history_name, g_get_monotonic_time()};
    search *search = campaign->search;
    search->found.state_dir = schedule->state_dir;
    search->found.limit = schedule->max_findings;
    search->found.fuzzers = campaign->fuzzers;
    search->found.build = campaign->settings.build;
    search->found.ledger = ledger_read(schedule->state_dir, campaign->fixed_ids);
    return recheck(search, error) && search_run(search, after_round, &progress, error) &&
           spread(search, error) && search_minimise(search, error) &&
           save_results(&progress, error);
}

bool campaign_replay_file(campaign *campaign, const char *path, GError **error) {
    task *task = campaign->search->tasks->pdata[0];
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GBytes) input = g_file_load_bytes(file, NULL, NULL, error);
    g_autofree char *log = NULL;
    const probe probe = group_probe(task->group);
    fault fault;
    if (!input) {
        return false;
    }
    if (task->lanes->len != 0) {
        return lanes_try_input(campaign->search, task->lanes, input, &task->totals, error);
    }
    if (!engine_replay(probe.host, input, &fault, &log, error)) {
        return false;
    }
    task->totals = (tally){.executions = 1, .failures = fault.kind != FAULT_NONE};
    fputs(fault.kind == FAULT_NONE ? "" : log, stderr);
    return fault.kind == FAULT_NONE ||
           findings_add_input(&campaign->search->found, &probe, input, path, &fault, true, error);
}

bool campaign_replay_operands(campaign *campaign, const uint64_t operands[3],
                              skew_rounding rounding, GError **error) {
    for (unsigned index = 0; index < campaign->search->tasks->len; index++) {
        task *task = campaign->search->tasks->pdata[index];
        for (unsigned place = 0; place < task->lanes->len; place++) {
            lane *lane = task->lanes->pdata[place];
            guest_request requests[SUBJECT_MAX_REQUESTS];
            const size_t count =
                subject_requests_for(&lane->probe.subject, operands, rounding, requests);
            if (!lane_check(campaign->search, lane, requests, count, &task->totals, error)) {
                return false;
            }
        }
    }
    return search_totals(campaign->search).executions != 0 ||
           fail_with(error, ERROR_INPUT,
                     "that input lies outside the domain of every method chosen");
}

static bool has_part(const char *state_dir, const char *part) {
    g_autofree char *path = g_build_filename(state_dir, part, NULL);
    return g_file_test(path, G_FILE_TEST_IS_DIR);
}

bool campaign_merge(campaign *campaign, const char *const *state_dirs, GError **error) {
    for (const char *const *from = state_dirs; *from; from++) {
        if (!has_part(*from, "corpus") && !has_part(*from, "history") && !has_part(*from, "afl")) {
            return fail_with(error, ERROR_INPUT, "%s is not the state directory of a campaign",
                             *from);
        }
    }
    for (const char *const *from = state_dirs; *from; from++) {
        if (!search_import_state(campaign->search, *from, error)) {
            return false;
        }
    }
    if (!search_minimise(campaign->search, error)) {
        return false;
    }
    g_autofree char *directory =
        g_build_filename(campaign->search->schedule.state_dir, "corpus", NULL);
    g_auto(GStrv) paths = files_list(directory, "*", NULL);
    for (char **path = paths; *path; path++) {
        g_autofree char *name = g_path_get_basename(*path);
        fprintf(campaign->report, "%s: %u inputs\n", name, corpus_size(*path));
    }
    return true;
}

/* A parser's fuzzer judges every input that it runs. An arithmetic one judges what it compares. */
bool campaign_judge(const campaign *campaign, GError **error) {
    const GPtrArray *tasks = campaign->search->tasks;
    bool has_judged = campaign->search->found.list->len != 0;
    for (unsigned index = 0; index < tasks->len; index++) {
        const task *task = tasks->pdata[index];
        has_judged |= (task->lanes->len ? task->totals.comparisons : task->totals.executions) != 0;
    }
    return has_judged ||
           fail_with(error, ERROR_INPUT, "no answer was compared with the reference%s",
                     search_totals(campaign->search).executions
                         ? ": the methods promise nothing for the inputs tried; --tolerance holds "
                           "them to a bound"
                         : "");
}

/* A state knows a method by its name, so two projects that each have a mine.c cannot share one. */
static char *state_of_project(void) {
    g_autofree char *root =
        git_run(&(git_context){.directory = "."}, NULL, "rev-parse", "--show-toplevel", NULL);
    g_autofree char *project = g_canonicalize_filename(root ? root : ".", NULL);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA1, project, -1);
    g_autofree char *name = g_strdup_printf("run-states/%.16s", hash);
    return paths_cache(name);
}

campaign *campaign_run_brief(const GPtrArray *methods, const GPtrArray *targets,
                             const build_options *build, const char *state, GError **error) {
    g_autofree char *state_dir = state ? g_canonicalize_filename(state, NULL) : state_of_project();
    const campaign_scope scope = {methods, targets,
                                  .engines = {true, true, .measures_coverage = true},
                                  .only_rounding = SUBJECT_ANY_ROUNDING, .settings.build = *build};
    const search_schedule schedule = {g_intern_string(state_dir),
                                      BRIEF_SECONDS,
                                      MIN(g_get_num_processors(), 4),
                                      .shard = 1,
                                      .shards = 1,
                                      .seed = 1,
                                      .max_findings = CAMPAIGN_MAX_FINDINGS};
    g_autoptr(campaign) campaign = files_make_directory(state_dir, error)
                                       ? campaign_new(&scope, &schedule, stderr, error)
                                       : NULL;
    if (!campaign || !campaign_fuzz(campaign, error)) {
        return NULL;
    }
    /* The default state outlives methods that were tried once and deleted. */
    if (!state) {
        json_array_clear(json_object_get(json_object_get(campaign->document, "fuzz"), "not_rerun"));
    }
    return g_steal_pointer(&campaign);
}
