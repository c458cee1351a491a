/* Runs libFuzzer or AFL++ on a host fuzzer for a while. Both draw on one corpus and add to it. */
#ifndef SKEWLINE_FUZZ_ENGINE_H
#define SKEWLINE_FUZZ_ENGINE_H

#include "fault.h"

/* An input that takes this long by the wall clock is a finding, whether or not it does so again.
 * The arithmetic targets notice a busy loop much sooner, by processor time. */
#define ENGINE_STALL_SECONDS 20

typedef struct engine_job {
    const fuzzer *host;
    const subject *subjects; /* Of an arithmetic fuzzer. With none, it tests all that it has. */
    size_t subject_count;
    const char *state_dir;
    unsigned shard;
    uint64_t seed;
    int64_t deadline; /* On the clock of g_get_monotonic_time(). */
    harness_leniency leniency;
    /* May be NULL. Inputs known to end the program, as GBytes, which the engine is not given. */
    const GPtrArray *fatal_inputs;
} engine_job;

typedef struct engine_result {
    double seconds;
    uint64_t executions, comparisons;
    GPtrArray *failing_inputs; /* GBytes: those that ended the program. */
    fault failure;             /* The kind and detail of the first. */
    harness_sample *samples;   /* Or NULL; as in harness.h. */
} engine_result;

engine_result engine_result_new(void);
void engine_result_clear(engine_result *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(engine_result, engine_result_clear)

/* The directories of a fuzzer's state. */
char *engine_corpus_dir(const char *state_dir, const char *fuzzer_name);
char *engine_findings_dir(const char *state_dir, const char *fuzzer_name);

/* Ends at the deadline or with the program, but not before it has run the corpus. */
bool engine_run_libfuzzer(const engine_job *job, engine_result *result, GError **error);
bool engine_run_afl(const engine_job *job, engine_result *result, GError **error);

/* Runs a directory of inputs once, up to its first failure. */
bool engine_check_inputs(const engine_job *job, const char *directory, engine_result *result,
                         GError **error);

/* Counts the edges that the corpus reaches. The total stays 0 where an input fails. */
bool engine_measure_coverage(const engine_job *job, uint64_t *covered_edges, uint64_t *total_edges,
                             GError **error);

/* Copies the corpus, the seeds and earlier findings into a directory, less the fatal inputs. */
bool engine_gather_inputs(const engine_job *job, const char *directory, GError **error);

/* Adds to a corpus whatever any AFL++ instance has queued in a state's sync directory. */
bool engine_harvest_afl(const char *state_dir, const char *fuzzer_name, const char *corpus_dir,
                        GError **error);

/* Removes the corpus files that add no coverage. */
bool engine_minimise_corpus(const engine_job *job, GError **error);

/* For fuzzers of text and the like. Without `log`, which gets the whole report, the report is
 * a quick one. */
bool engine_replay(const fuzzer *fuzzer, GBytes *input, fault *fault, char **log, GError **error);
bool engine_shrink(const fuzzer *fuzzer, GBytes **input, GError **error);

#endif
