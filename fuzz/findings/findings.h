/* A campaign's findings: each is shrunk, told from the others, saved and announced as it arrives.
 * Thread-safe. */
#ifndef SKEWLINE_FUZZ_FINDINGS_H
#define SKEWLINE_FUZZ_FINDINGS_H

#include "cause.h"
#include "ledger.h"

typedef struct finding {
    probe place;
    fault fault;
    GArray *calls;       /* For a function that keeps state: the guest_request that lead to it. */
    char *input_path;    /* Set where it is known only by a fuzzer's input, and has no request. */
    GPtrArray *also_on;  /* The names of the other targets where that call fails alike. */
    GPtrArray *tried_on; /* The names of all where that call was made. */
    bool is_repeatable;  /* By its one request or input, in a new process. */
    earlier_finding *earlier; /* NULL for a new one. */
    cause *cause;             /* NULL until another fault must be told from it. */
} finding;

typedef struct findings {
    /* NULL keeps each fault as it came: neither shrunk nor saved, and one for each place. */
    const char *state_dir;
    /* May be NULL. log is a sanitizer's report, or NULL. */
    void (*announce)(const finding *made, const char *log, const void *context);
    const void *context;

    /* With a state_dir: */
    unsigned limit;           /* Of findings for each method. */
    const GPtrArray *fuzzers; /* A method's is built when its calls first need tracing. */
    build_options build;
    GPtrArray *ledger; /* earlier_finding; freed with the rest. */

    GRecMutex mutex; /* Held while shrinking too, so that a second target can reuse the result. */
    GPtrArray *list; /* finding; read it only while nothing adds to it. */
    GHashTable *tracers; /* From each fuzzer whose build was tried, to itself or to NULL. */
} findings;

/* The caller sets the fields before the mutex. */
void findings_init(findings *findings);
void findings_clear(findings *findings);

/* Files the first fault of a subject, or without a state_dir its first in one place. requests are
 * those that the fault came from. */
bool findings_add(findings *findings, const probe *probe, const fault *fault,
                  const guest_request *requests, GError **error);

/* For a fault that is known only by a fuzzer's input. path is that input's file, if it has one.
 * A fault at the site of an earlier one is dropped. */
bool findings_add_input(findings *findings, const probe *probe, GBytes *input, const char *path,
                        const fault *fault, bool is_repeatable, GError **error);

/* Counts a subject's findings of one kind, or for FAULT_NONE of any. */
unsigned findings_count(findings *findings, const probe *probe, fault_kind kind);

/* Counts those of them that fail in the probe's place. */
unsigned findings_count_here(findings *findings, const probe *probe);

bool findings_are_full(findings *findings, const probe *probe);

/* Makes the call of each of the subject's findings here too, unless that was done before. */
bool findings_spread(findings *findings, const probe *probe, GError **error);

/* What a run of calls added up to. */
typedef struct call_counts {
    uint64_t executions, comparisons, failures;
    bool is_stuck; /* A chip hung where the host does not, so it cannot be kept from hanging. */
} call_counts;

/* sift.c: for a subject that has findings. Makes the calls, and files the faults that they do not
 * account for. */
bool findings_sift(findings *findings, const probe *probe, const GArray *calls, call_counts *counts,
                   GError **error);

/* recheck.c: runs the subject's entries in the ledger again, in the probe's place. Those that fail
 * become known findings. */
bool findings_recheck(findings *findings, const probe *probe, call_counts *counts, GError **error);

/* For those two files, with the mutex held. */

bool finding_is_of(const finding *finding, const probe *probe);
bool finding_fails_on(const finding *finding, const target *chip);

/* Adds it to the list and announces it. */
finding *findings_publish(findings *findings, finding made, const char *log);

/* The same for a shrunk call, which is tried alone and saved. `earlier` may be NULL. */
finding *findings_file_call(findings *findings, const probe *probe, fault found,
                            earlier_finding *earlier, GError **error);

#define FINDINGS_SHRINKING_SECONDS 3

#endif
