#include "engine.h"

#include "corpus.h"
#include "cross/toolchain/paths.h"
#include "results/support/words.h"
#include "stop.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/file.h>
#include <unistd.h>

#define FRESH_SEEDS 8

/* Starting AFL++ takes time; it gets at least this much more to fuzz in. */
#define LEAST_MICROSECONDS 200000

static char *sync_dir_of(const char *state_dir, const char *fuzzer_name) {
    return g_build_filename(state_dir, "afl", fuzzer_name, NULL);
}

bool engine_harvest_afl(const char *state_dir, const char *fuzzer_name, const char *corpus_dir,
                        GError **error) {
    g_autofree char *sync_dir = sync_dir_of(state_dir, fuzzer_name);
    g_auto(GStrv) instances = files_list(sync_dir, "*", NULL);
    for (char **instance = instances; *instance; instance++) {
        g_autofree char *queue_dir = g_build_filename(*instance, "queue", NULL);
        if (!corpus_import(queue_dir, corpus_dir, error)) {
            return false;
        }
    }
    return true;
}

/* Takes the first name that no running instance has, until the returned file is closed. */
static int claim_instance(const char *sync_dir, unsigned shard, char **name, GError **error) {
    for (unsigned slot = 1;; slot++) {
        g_autofree char *lock_path = g_strdup_printf("%s/.shard%u-%u.lock", sync_dir, shard, slot);
        const int lock = open(lock_path, O_CREAT | O_RDWR | O_CLOEXEC, 0666);
        if (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) == 0) {
            *name = g_strdup_printf("shard%u-%u", shard, slot);
            return lock;
        }
        const int cause = errno;
        if (lock >= 0) {
            close(lock);
        }
        if (cause != EWOULDBLOCK) {
            g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT, "cannot lock %s: %s", lock_path,
                        g_strerror(cause));
            return -1;
        }
    }
}

/* AFL++ cannot start from nothing. */
static bool add_fresh_seeds(const engine_job *job, const char *directory, GError **error) {
    for (uint64_t index = corpus_size(directory); index < FRESH_SEEDS; index++) {
        const hard_input input = hard_input_fresh(job->seed, index);
        g_autoptr(GBytes) bytes =
            g_bytes_new(&input, MIN(sizeof input, job->host->max_length_bytes));
        g_autofree char *path = corpus_add(directory, bytes, error);
        if (!path) {
            return false;
        }
    }
    return true;
}

static void take_failures(const char *instance_dir, engine_result *result) {
    static const char *const folders[] = {"crashes", "hangs"};
    for (size_t index = 0; index < G_N_ELEMENTS(folders); index++) {
        g_autofree char *directory = g_build_filename(instance_dir, folders[index], NULL);
        corpus_load(directory, result->failing_inputs);
        if (result->failing_inputs->len != 0 && result->failure.kind == FAULT_NONE) {
            result->failure.kind = index == 0 ? FAULT_CRASH : FAULT_HANG;
            g_snprintf(result->failure.detail, sizeof result->failure.detail,
                       "AFL++ saved it among its %s", folders[index]);
        }
    }
}

static uint32_t calls_made(const host_run *run) {
    g_autofree harness_plan *plan = host_run_read_plan(run, NULL);
    return plan ? plan->calls : 0;
}

static void wait_for_end(const engine_job *job, const host_run *run, const char *instance_dir) {
    g_autofree char *stats_path = g_build_filename(instance_dir, "fuzzer_stats", NULL);
    g_autofree char *crashes_dir = g_build_filename(instance_dir, "crashes", NULL);
    g_autofree char *hangs_dir = g_build_filename(instance_dir, "hangs", NULL);
    while (host_run_continues(run) && !stop_requested() &&
           !g_file_test(stats_path, G_FILE_TEST_EXISTS)) {
    }
    /* An arithmetic fuzzer must be started again, and told to outlive its failure. */
    const bool goes_on = job->fatal_inputs && job->subject_count == 0;
    const int64_t deadline = MAX(job->deadline, g_get_monotonic_time() + LEAST_MICROSECONDS);
    while (host_run_continues(run) && !stop_requested() && g_get_monotonic_time() < deadline &&
           (goes_on || corpus_size(crashes_dir) + corpus_size(hangs_dir) == 0)) {
    }
    /* Stopping it in the middle of a call would hide a hang. */
    const uint32_t calls = calls_made(run);
    while (calls % 2 && calls_made(run) == calls && host_run_continues(run) && !stop_requested() &&
           corpus_size(crashes_dir) + corpus_size(hangs_dir) == 0) {
    }
    g_subprocess_send_signal(run->child, SIGINT);
}

static bool run_instance(const engine_job *job, host_run *run, const char *sync_dir,
                         const char *name, engine_result *result, GError **error) {
    g_autofree char *instance_dir = g_build_filename(sync_dir, name, NULL);
    g_autofree char *corpus_dir = engine_corpus_dir(job->state_dir, job->host->name);
    g_autofree char *inputs_dir = host_run_path(run, "inputs");
    if (!engine_harvest_afl(job->state_dir, job->host->name, corpus_dir, error) ||
        !engine_gather_inputs(job, inputs_dir, error) || !add_fresh_seeds(job, inputs_dir, error)) {
        return false;
    }
    /* AFL++ would pass over a seed that fails, where a campaign must report it. */
    if (!engine_check_inputs(job, inputs_dir, result, error)) {
        return false;
    }
    if (result->failing_inputs->len != 0 || stop_requested()) {
        return true;
    }

    files_remove_tree(instance_dir);
    run->leniency = job->leniency;
    /* With no main instance in the sync directory, AFL++ sleeps for a second. */
    g_autoptr(GPtrArray) command = words_new();
    words_add(command, "afl-fuzz", "-i", inputs_dir, "-o", sync_dir,
              g_str_has_suffix(name, "-1") ? "-M" : "-S", name);
    words_format(command, "-t%d", 1000 * ENGINE_STALL_SECONDS);
    words_format(command, "-G%u", job->host->max_length_bytes);
    words_format(command, "-s%u", (unsigned)job->seed);
    words_add(command, "--", job->host->programs[ENGINE_AFL]);
    if (!host_run_write_plan(run, job->subjects, job->subject_count, NULL, 0, error) ||
        !host_run_start(run, words_argv(command), error)) {
        return false;
    }
    wait_for_end(job, run, instance_dir);
    g_autofree harness_plan *plan = NULL;
    g_autofree char *stats = NULL;
    g_autofree char *stats_path = g_build_filename(instance_dir, "fuzzer_stats", NULL);
    g_autofree char *queue_dir = g_build_filename(instance_dir, "queue", NULL);
    if (!host_run_finish(run, error) || !(plan = host_run_read_plan(run, error))) {
        return false;
    }
    if (run->exit_status != 0 || !g_file_get_contents(stats_path, &stats, NULL, NULL)) {
        return stop_requested() || host_run_fail(run, "afl-fuzz", error);
    }
    if (!corpus_import(queue_dir, corpus_dir, error)) {
        return false;
    }
    result->comparisons = plan->comparisons;
    log_number_after(stats, "\nexecs_done", &result->executions);
    g_free(result->samples);
    result->samples = host_run_read_notes(run, HARNESS_ABANDONED * sizeof *result->samples);
    take_failures(instance_dir, result);
    if (plan->has_hung) {
        result->failure = (fault){.kind = FAULT_HANG, .detail = FAULT_HANG_DETAIL};
    }
    return true;
}

bool engine_run_afl(const engine_job *job, engine_result *result, GError **error) {
    const int64_t start = g_get_monotonic_time();
    g_autofree char *sync_dir = sync_dir_of(job->state_dir, job->host->name);
    g_autofree char *name = NULL;
    g_autoptr(host_run) run = host_run_new(job->host, ENGINE_AFL, error);
    if (!run || !files_make_directory(sync_dir, error)) {
        return false;
    }
    const int lock = claim_instance(sync_dir, job->shard, &name, error);
    if (lock < 0) {
        return false;
    }
    const bool succeeded = run_instance(job, run, sync_dir, name, result, error);
    close(lock);
    result->seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
    return succeeded;
}
