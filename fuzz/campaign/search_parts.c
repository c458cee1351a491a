/* Making and freeing the parts of a search. */
#include "search.h"

#include "fuzz/engines/corpus.h"
#include "results/support/process.h"

static void lane_free(void *data) {
    lane *lane = data;
    g_clear_pointer(&lane->own_program, guest_free);
    g_free(lane->corpus_name);
    g_hash_table_unref(lane->sent_inputs);
    g_free(lane);
}

static void group_free(void *data) {
    host_group *group = data;
    g_ptr_array_unref(group->lanes);
    g_ptr_array_unref(group->fatal_inputs);
    g_mutex_clear(&group->mutex);
    g_free(group);
}

static void task_free(void *data) {
    task *task = data;
    g_ptr_array_unref(task->lanes);
    g_clear_pointer(&task->tools, toolchain_free);
    g_free(task);
}

search *search_new(const search_schedule *schedule) {
    search *search = g_malloc0(sizeof *search);
    search->schedule = *schedule;
    search->groups = g_ptr_array_new_with_free_func(group_free);
    search->tasks = g_ptr_array_new_with_free_func(task_free);
    search->skips = g_array_new(FALSE, FALSE, sizeof(search_skip));
    findings_init(&search->found);
    return search;
}

void search_free(search *search) {
    g_ptr_array_unref(search->tasks);
    g_ptr_array_unref(search->groups);
    g_array_unref(search->skips);
    findings_clear(&search->found);
    g_free(search);
}

host_group *search_add_group(search *search, fuzzer *fuzzer) {
    host_group *group = g_new0(host_group, 1);
    group->host = fuzzer;
    group->fatal_inputs = corpus_inputs_new();
    g_mutex_init(&group->mutex);
    group->lanes = g_ptr_array_new_with_free_func(lane_free);
    g_ptr_array_add(search->groups, group);
    return group;
}

task *search_add_chip(search *search, const target *target, toolchain *tools) {
    task *task = g_malloc(sizeof *task);
    *task = (struct task){
        .chip = target, .tools = tools, .lanes = g_ptr_array_new_with_free_func(lane_free)};
    g_ptr_array_add(search->tasks, task);
    return task;
}

lane *lanes_add(GPtrArray *lanes, probe probe, const char *corpus_name) {
    lane *added = g_new0(lane, 1);
    added->probe = probe;
    added->corpus_name = g_strdup(corpus_name);
    added->sent_inputs =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    /* Some milliseconds' worth. QEMU is slow to start, but a hundred times as fast as a simulator.
     */
    const bool iterates = probe.subject.method && probe.subject.method->iterates;
    added->batch_inputs = (size_t)(iterates ? 1 : 8) * (probe.chip->isa->is_simulated ? 1 : 64);
    g_ptr_array_add(lanes, added);
    return added;
}

void search_add_skip(search *search, const char *place, const char *method_name,
                     const char *reason) {
    g_autofree char *valid = g_utf8_make_valid(reason, -1);
    const search_skip skip = {place, method_name, g_intern_string(valid)};
    g_array_append_val(search->skips, skip);
}

static bool find_engines(search *search, search_engines *engines, GError **error) {
    if (!process_require("clang", "clang and libclang-rt-dev", error) ||
        !process_require("ld.lld", "lld", error)) {
        return false;
    }
    g_autoptr(GError) lack = NULL;
    if (engines->afl && (!process_require("afl-fuzz", "afl++", &lack) ||
                         !process_require("afl-clang-fast", "afl++", &lack))) {
        if (engines->are_named) {
            g_propagate_error(error, g_steal_pointer(&lack));
            return false;
        }
        engines->afl = false;
        search_add_skip(search, "afl", NULL, lack->message);
    }
    return true;
}

bool search_add_engines(search *search, search_engines engines, GError **error) {
    g_autoptr(GPtrArray) fuzzers = g_ptr_array_new();
    for (unsigned index = 0; index < search->groups->len; index++) {
        g_ptr_array_add(fuzzers, ((host_group *)search->groups->pdata[index])->host);
    }
    if (fuzzers->len == 0) {
        return true;
    }
    if (!find_engines(search, &engines, error)) {
        return false;
    }
    /* The libFuzzer program also replays and minimises, so it is always built. */
    const bool built[ENGINE_COUNT] = {true, engines.afl, engines.measures_coverage};
    if (!fuzzers_build(fuzzers, built, engines.core_dir, error)) {
        return false;
    }
    if (!search->schedule.is_one_off && !host_run_probe_leak_check(fuzzers->pdata[0])) {
        search_add_skip(search, "LeakSanitizer", NULL,
                        "it cannot run under a debugger, or without ptrace");
    }
    for (unsigned index = 0; index < search->groups->len; index++) {
        host_group *group = search->groups->pdata[index];
        for (fuzz_engine engine = ENGINE_LIBFUZZER; engine <= ENGINE_AFL; engine++) {
            if (engine == ENGINE_AFL ? engines.afl : engines.libfuzzer) {
                const task task = {group, engine, &target_host,
                                   .lanes = g_ptr_array_ref(group->lanes)};
                g_ptr_array_add(search->tasks, g_memdup2(&task, sizeof task));
            }
        }
    }
    return true;
}
