#include "engine.h"

#include "corpus.h"
#include "results/support/words.h"
#include "stop.h"

#include <stdio.h>
#include <string.h>

char *engine_corpus_dir(const char *state_dir, const char *fuzzer_name) {
    return g_build_filename(state_dir, "corpus", fuzzer_name, NULL);
}

char *engine_findings_dir(const char *state_dir, const char *fuzzer_name) {
    return g_build_filename(state_dir, "findings", fuzzer_name, NULL);
}

engine_result engine_result_new(void) {
    return (engine_result){.failing_inputs = corpus_inputs_new()};
}

void engine_result_clear(engine_result *result) {
    g_ptr_array_unref(result->failing_inputs);
    g_free(result->samples);
}

bool engine_gather_inputs(const engine_job *job, const char *directory, GError **error) {
    g_autofree char *corpus_dir = engine_corpus_dir(job->state_dir, job->host->name);
    g_autofree char *findings_dir = engine_findings_dir(job->state_dir, job->host->name);
    if (!files_make_directory(directory, error) || !corpus_import(corpus_dir, directory, error) ||
        !corpus_import(findings_dir, directory, error) ||
        (job->host->seeds_dir && !corpus_import(job->host->seeds_dir, directory, error))) {
        return false;
    }
    for (unsigned index = 0; job->fatal_inputs && index < job->fatal_inputs->len; index++) {
        corpus_remove(directory, job->fatal_inputs->pdata[index]);
    }
    return true;
}

/* Names the directories of inputs. libFuzzer adds its own to the first. */
static bool add_inputs(const engine_job *job, const host_run *run, GPtrArray *command,
                       GError **error) {
    if (job->fatal_inputs) {
        g_autofree char *inputs_dir = host_run_path(run, "inputs");
        words_add(command, inputs_dir);
        return engine_gather_inputs(job, inputs_dir, error);
    }
    g_autofree char *corpus_dir = engine_corpus_dir(job->state_dir, job->host->name);
    g_autofree char *findings_dir = engine_findings_dir(job->state_dir, job->host->name);
    words_add(command, corpus_dir, job->host->seeds_dir);
    if (corpus_size(findings_dir) != 0) {
        words_add(command, findings_dir);
    }
    return files_make_directory(corpus_dir, error);
}

static GPtrArray *libfuzzer_command(const fuzzer *fuzzer, fuzz_engine build) {
    GPtrArray *command = words_new();
    words_add(command, fuzzer->programs[build], "-print_funcs=0", "-print_final_stats=1");
    words_format(command, "-timeout=%d", ENGINE_STALL_SECONDS);
    words_format(command, "-max_len=%u", fuzzer->max_length_bytes);
    return command;
}

static host_run *planned_run(const engine_job *job, fuzz_engine build, GError **error) {
    g_autoptr(host_run) run = host_run_new(job->host, build, error);
    if (!run) {
        return NULL;
    }
    /* A fault is replayed before it is reported. */
    run->quick_report = job->subject_count != 0 || job->fatal_inputs;
    run->leniency = job->leniency;
    return host_run_write_plan(run, job->subjects, job->subject_count, NULL, 0, error)
               ? g_steal_pointer(&run)
               : NULL;
}

static GBytes *read_file(const host_run *run, const char *name) {
    g_autofree char *path = host_run_path(run, name);
    char *data = NULL;
    size_t size = 0;
    return g_file_get_contents(path, &data, &size, NULL) ? g_bytes_new_take(data, size) : NULL;
}

static bool collect(host_run *run, engine_result *result, GError **error) {
    g_autofree harness_plan *plan = NULL;
    if (!host_run_finish(run, error) || !(plan = host_run_read_plan(run, error))) {
        return false;
    }
    result->comparisons = plan->comparisons;
    log_number_after(run->log, "stat::number_of_executed_units", &result->executions);
    g_free(result->samples);
    result->samples = host_run_read_notes(run, HARNESS_ABANDONED * sizeof *result->samples);
    if (run->exit_status == 0) {
        return true;
    }
    GBytes *input = read_file(run, "failure");
    if (input) {
        g_ptr_array_add(result->failing_inputs, input);
    }
    fault_from_log(run, &result->failure);
    return input || stop_requested() || host_run_fail(run, "libFuzzer", error);
}

bool engine_run_libfuzzer(const engine_job *job, engine_result *result, GError **error) {
    g_autoptr(host_run) run = planned_run(job, ENGINE_LIBFUZZER, error);
    if (!run) {
        return false;
    }
    g_autofree char *corpus_dir = engine_corpus_dir(job->state_dir, job->host->name);
    g_autofree char *inputs_dir = host_run_path(run, "inputs");
    g_autoptr(GPtrArray) command = libfuzzer_command(job->host, ENGINE_LIBFUZZER);
    words_format(command, "-seed=%u", (unsigned)(job->seed % INT32_MAX) + 1);
    /* A signal would end it sooner than a stop file does, but would hide a hang under way. */
    words_add(command, "-stop_file=stop", "-exact_artifact_path=failure");
    if (job->subject_count != 0) {
        words_add(command, "-len_control=0", "-entropic=0", "-reduce_inputs=0", "-detect_leaks=0");
    }
    const int64_t start = g_get_monotonic_time();
    if (!add_inputs(job, run, command, error) || !host_run_start(run, words_argv(command), error)) {
        return false;
    }
    while (host_run_continues(run) && g_get_monotonic_time() < job->deadline && !stop_requested()) {
    }
    g_autofree char *stop_path = host_run_path(run, "stop");
    const bool collected = files_write(stop_path, "stop", 4, FILE_CACHED, error) &&
                           collect(run, result, error) &&
                           corpus_import(inputs_dir, corpus_dir, error);
    result->seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
    return collected;
}

bool engine_check_inputs(const engine_job *job, const char *directory, engine_result *result,
                         GError **error) {
    g_autoptr(host_run) run = planned_run(job, ENGINE_LIBFUZZER, error);
    g_autoptr(GPtrArray) command = libfuzzer_command(job->host, ENGINE_LIBFUZZER);
    words_add(command, "-runs=0", "-exact_artifact_path=failure", directory);
    return run && host_run_start(run, words_argv(command), error) && collect(run, result, error);
}

bool engine_measure_coverage(const engine_job *job, uint64_t *covered_edges, uint64_t *total_edges,
                             GError **error) {
    g_autoptr(host_run) run = planned_run(job, ENGINE_COVERAGE, error);
    g_autoptr(GPtrArray) command = libfuzzer_command(job->host, ENGINE_COVERAGE);
    words_add(command, "-runs=0");
    if (!run || !add_inputs(job, run, command, error) ||
        !host_run_start(run, words_argv(command), error) || !host_run_finish(run, error)) {
        return false;
    }
    /* libFuzzer lists its modules as "(912 PCs): 900 [0x..,0x..), 12 [0x..,0x..),". The last is
     * the user's method where there is one, and no other then runs. */
    g_autoptr(GRegex) last_module = g_regex_new("PCs\\):.* (\\d+) \\[", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (run->exit_status == 0 && g_regex_match(last_module, run->log, 0, &match) &&
        log_number_after(run->log, " cov: ", covered_edges)) {
        g_autofree char *total = g_match_info_fetch(match, 1);
        *total_edges = g_ascii_strtoull(total, NULL, 10);
    }
    return true;
}

bool engine_minimise_corpus(const engine_job *job, GError **error) {
    g_autoptr(host_run) run = planned_run(job, ENGINE_LIBFUZZER, error);
    if (!run) {
        return false;
    }
    /* Works on a copy, and then removes only files that the copy had: others may be adding. */
    g_autofree char *corpus_dir = engine_corpus_dir(job->state_dir, job->host->name);
    g_autofree char *all_dir = host_run_path(run, "all"), *kept_dir = host_run_path(run, "kept");
    g_auto(GStrv) paths = files_list(corpus_dir, "*", NULL);
    g_autoptr(GPtrArray) command = libfuzzer_command(job->host, ENGINE_LIBFUZZER);
    words_add(command, "-merge=1", "kept", "all");
    if (!paths[0]) {
        return true;
    }
    if (!files_make_directory(all_dir, error) || !files_make_directory(kept_dir, error) ||
        !corpus_import(corpus_dir, all_dir, error) ||
        !host_run_start(run, words_argv(command), error) || !host_run_finish(run, error)) {
        return false;
    }
    if (run->exit_status != 0) {
        return stop_requested() || host_run_fail(run, "libFuzzer's merge", error);
    }
    if (!corpus_import(kept_dir, corpus_dir, error)) {
        return false;
    }
    for (char **path = paths; *path; path++) {
        g_autofree char *kept_path = g_build_filename(kept_dir, strrchr(*path, '/') + 1, NULL);
        if (!g_file_test(kept_path, G_FILE_TEST_EXISTS)) {
            (void)remove(*path);
        }
    }
    return true;
}

static host_run *run_on_input(const fuzzer *fuzzer, GBytes *input, const char *const *flags,
                              bool is_quick, GError **error) {
    g_autoptr(host_run) run = planned_run(&(engine_job){.host = fuzzer}, ENGINE_LIBFUZZER, error);
    g_autofree char *path = run ? corpus_add(run->directory, input, error) : NULL;
    if (!path) {
        return NULL;
    }
    g_autoptr(GPtrArray) command = words_new();
    words_add(command, fuzzer->programs[ENGINE_LIBFUZZER], strrchr(path, '/') + 1);
    words_format(command, "-timeout=%d", ENGINE_STALL_SECONDS);
    words_extend(command, flags);
    run->quick_report = is_quick;
    if (!host_run_start(run, words_argv(command), error) || !host_run_finish(run, error)) {
        return NULL;
    }
    return g_steal_pointer(&run);
}

bool engine_replay(const fuzzer *fuzzer, GBytes *input, fault *found, char **log, GError **error) {
    g_autoptr(host_run) run = run_on_input(fuzzer, input, NULL, log == NULL, error);
    *found = (fault){0};
    if (run && run->exit_status != 0 && !stop_requested()) {
        fault_from_log(run, found);
    }
    if (run && log) {
        *log = g_steal_pointer(&run->log);
    }
    return run != NULL;
}

bool engine_shrink(const fuzzer *fuzzer, GBytes **input, GError **error) {
    static const char *const flags[] = {"-minimize_crash=1", "-runs=20000", "-max_total_time=1",
                                        "-exact_artifact_path=smaller", NULL};
    g_autoptr(host_run) run = run_on_input(fuzzer, *input, flags, true, error);
    GBytes *smaller = run ? read_file(run, "smaller") : NULL;
    if (smaller) {
        g_bytes_unref(*input);
        *input = smaller;
    }
    return run != NULL;
}
