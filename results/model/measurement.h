/* One method on one target over one workload: what became of it, and its figures. */
#ifndef SKEWLINE_RESULTS_MEASUREMENT_H
#define SKEWLINE_RESULTS_MEASUREMENT_H

#include "metric.h"
#include "results/support/statistics.h"

#include <glib.h>
#include <stdint.h>

typedef enum outcome {
    OUTCOME_MEASURED,
    OUTCOME_UNSUPPORTED, /* No input lay in the method's domain. */
    OUTCOME_SKIPPED,     /* It was not run, as when a tool is missing. */
    OUTCOME_CRASHED,     /* Or it hung. Either way the method is at fault. */
    OUTCOME_COUNT
} outcome;
extern const char *const outcome_names[OUTCOME_COUNT];

/* The list of a results document that a measurement belongs to. */
typedef enum measurement_section {
    SECTION_ROWS,
    SECTION_CLOCK,
    SECTION_BATCH,
    /* What `skewline check` found: the method is the function, and the workload its file. */
    SECTION_CHECKS
} measurement_section;

/* The names that tell one measurement from another. The first IDENTITY_SUBJECT_FIELDS say what was
 * measured, and the rest how it was built. NULL stands for one that does not apply. */
#define IDENTITY_SUBJECT_FIELDS 4
#define IDENTITY_FIELDS 7
typedef union identity {
    struct {
        const char *target, *method, *workload, *operation, *compiler, *opt, *round;
    };
    const char *by_index[IDENTITY_FIELDS];
} identity;
extern const char *const identity_field_names[IDENTITY_FIELDS];

/* A function's mean share of one call. */
typedef struct profile_entry {
    const char *function;
    double cycles, instructions;
} profile_entry;

typedef struct broken_promise {
    uint64_t i, d, a, expected, got;
} broken_promise;

/* The dearest call that a search found. Its cycles are METRIC_WORST_CYCLES. */
typedef struct worst_call {
    uint64_t i, d, a, instructions;
    uint64_t calls;     /* How many were tried; 0 where there was no search. */
    bool is_exhaustive; /* Every input of the workload was among them. */
} worst_call;

/* One measured call. A figure that is unknown is NAN. */
typedef struct call_sample {
    uint64_t i, d, a, answer;
    double cycles, instructions, iterations;
} call_sample;

/* Its strings are borrowed, or come from g_intern_string(). */
typedef struct measurement {
    measurement_section section;
    identity name;
    outcome outcome;
    const char *reason; /* For every outcome but OUTCOME_MEASURED. */

    /* NAN where unknown, and INFINITY for "never". A metric that is one number has it in all four
     * statistics. */
    statistics figures[METRIC_COUNT];
    const char *cycle_source; /* "model", "tsc" or NULL. */
    unsigned model_version;   /* Of the cycle model. Only read back; provenance stores it. */
    bool knows_if_exact, is_exact;
    bool is_right; /* No input lay outside its domain, and each answer was the rounded one. */
    worst_call worst;
    broken_promise first_broken; /* Where METRIC_BROKEN is above 0. */
    const char *form;            /* Of a batch loop: the variant that was timed. */
    const char *verdict;         /* Of a check: "right" or "wrong". */
    GArray *profile;             /* profile_entry; may be NULL. */
    GArray *samples; /* call_sample; NULL unless they were asked for. No document holds them. */
} measurement;

/* With every figure unknown. */
measurement *measurement_new(measurement_section section, identity identity);
/* An array that owns its measurements. */
GPtrArray *measurements_new(void);

/* Adds a measurement that was not run, and says so on standard error. */
void measurements_add_skip(GPtrArray *measurements, identity identity, const char *reason);
void measurement_set_outcome(measurement *row, outcome result, const char *reason);

/* The first with these names, or NULL. A NULL target matches any. */
const measurement *measurements_find(const GPtrArray *measurements, const char *target,
                                     const char *method, const char *workload);

/* The first whose names are the wanted ones, where NULL matches any. */
const measurement *measurements_match(const GPtrArray *measurements, const identity *wanted);

static inline void measurement_set(measurement *row, metric_id id, double value) {
    row->figures[id] = statistics_of_one(value);
}

/* The metric's one number, or its median. */
static inline double measurement_get(const measurement *row, metric_id id) {
    return row->figures[id].median;
}

/* Whether its cycles were timed on the host, and so are noisy. */
bool measurement_is_host_timed(const measurement *row);

/* Equal for two identities exactly when their first `fields` fields are. */
char *identity_key(const identity *identity, size_t fields);
/* For people: "cortex-m3 exact paper-1e8 (gcc O2 floor)". */
char *identity_label(const identity *identity);

#endif
