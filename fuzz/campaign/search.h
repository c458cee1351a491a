/* A search for faults: the host engines and the emulated targets, on one corpus. It knows nothing
 * of options or reports. `skewline fuzz` and `skewline check` each fill one with their subjects. */
#ifndef SKEWLINE_FUZZ_SEARCH_H
#define SKEWLINE_FUZZ_SEARCH_H

#include "fuzz/engines/engine.h"
#include "fuzz/findings/findings.h"

typedef struct search_schedule {
    const char *state_dir; /* Absolute. */
    double seconds;        /* 0 is until stopped. */
    unsigned jobs;
    unsigned shard, shards; /* From 1. */
    uint64_t seed;
    bool is_one_off; /* It ends at its first finding, and neither measures nor trims its corpus. */
    unsigned max_findings; /* For each method, in a campaign. */
} search_schedule;

/* One subject in one place, and how far its inputs have got. */
typedef struct lane {
    probe probe;
    guest *own_program;      /* Freed with the lane; may be NULL. */
    _Atomic bool has_failed; /* The search cannot go past its fault, and leaves it alone. */
    char *corpus_name;
    GHashTable *sent_inputs; /* Of the corpus, as GBytes. */
    uint64_t fresh_inputs;
    size_t batch_inputs;
} lane;

/* What the engines on one host fuzzer share. */
typedef struct host_group {
    fuzzer *host;
    GPtrArray *lanes;        /* Empty unless the fuzzer is arithmetic. */
    _Atomic bool has_failed; /* On an input that no lane accounts for. */
    _Atomic bool has_resumed;
    GMutex mutex;
    GPtrArray *fatal_inputs; /* As in engine_job; guarded by the mutex. */
} host_group;

typedef struct tally {
    double seconds;
    uint64_t executions, comparisons, covered_edges, total_edges;
    uint64_t failures; /* Calls and inputs that failed, many of which may share a finding. */
} tally;

/* One engine on one host fuzzer, or one emulated target. */
typedef struct task {
    host_group *group; /* NULL for an emulated target. */
    fuzz_engine engine;
    const target *chip;
    toolchain *tools; /* Freed with the task; may be NULL. */
    GPtrArray *lanes; /* The group's, or the chip's. */
    tally totals;
} task;

/* What was left out. method may be NULL. */
typedef struct search_skip {
    const char *place, *method, *reason;
} search_skip;

typedef struct search {
    search_schedule schedule;
    GPtrArray *groups, *tasks;
    GArray *skips; /* search_skip */
    findings found;
} search;

/* Filling one (search_parts.c). */

search *search_new(const search_schedule *schedule);
void search_free(search *search);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(search, search_free)

host_group *search_add_group(search *search, fuzzer *fuzzer);
task *search_add_chip(search *search, const target *target, toolchain *tools);
lane *lanes_add(GPtrArray *lanes, probe probe, const char *corpus_name);
void search_add_skip(search *search, const char *place, const char *method, const char *reason);

typedef struct search_engines {
    bool libfuzzer, afl;
    bool are_named; /* A missing AFL++ is then an error, and otherwise a skip. */
    bool measures_coverage;
    const char *core_dir; /* As in build_options. */
} search_engines;

/* Builds each group's fuzzer, and adds a task for each engine on it. */
bool search_add_engines(search *search, search_engines engines, GError **error);

/* Running it (search.c). after_round may be NULL; is_long says that more rounds of the longest
 * kind will follow. */
typedef bool search_hook(search *search, bool is_long, void *context, GError **error);
bool search_run(search *search, search_hook *after_round, void *context, GError **error);

tally search_totals(const search *search);

/* One turn of a task (host_task.c, task.c). Each works until the deadline, and adds to *totals.
 * Several threads may share a host task. */
bool task_run_on_host(search *search, const task *task, uint64_t seed, int64_t deadline,
                      tally *totals, GError **error);
bool task_run_on_chip(search *search, const task *task, int64_t deadline, tally *totals,
                      GError **error);

/* Whether there is anything left to look for. */
bool lane_is_live(search *search, const lane *lane);
bool task_is_live(search *search, const task *task);

/* The probe that stands for a fuzzer as a whole. */
static inline probe group_probe(const host_group *group) {
    return (probe){.chip = &target_host, .host = group->host};
}

/* A lane's probe; or, for index 0 of a task that has no lanes, its fuzzer's. */
static inline probe task_probe(const task *task, unsigned index) {
    return task->lanes->len ? ((lane *)task->lanes->pdata[index])->probe : group_probe(task->group);
}

/* Sends requests down a lane, and files its faults. With a state directory among the findings it
 * goes on past them, and otherwise the lane ends at the first. */
bool lane_check(search *search, lane *lane, const guest_request *requests, size_t count,
                tally *totals, GError **error);

/* The same for the requests of a fuzzer's input, on each lane that is live. */
bool lanes_try_input(search *search, const GPtrArray *lanes, GBytes *input, tally *totals,
                     GError **error);

/* Its corpora (upkeep.c). The second adds another state directory's corpora, findings and history.
 */
bool search_minimise(search *search, GError **error);
bool search_import_state(const search *search, const char *from, GError **error);

#endif
