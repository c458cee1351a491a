/* What the arithmetic fuzz targets share, and how a campaign steers them. With no plan, as
 * under OSS-Fuzz, they test everything that is built in. */
#ifndef SKEWLINE_FUZZ_TARGETS_HARNESS_H
#define SKEWLINE_FUZZ_TARGETS_HARNESS_H

#include "fuzz/oracle/subject.h"

/* The environment variable that names the plan's file. */
#define HARNESS_PLAN_VARIABLE "SKEWLINE_FUZZ_PLAN"
#define HARNESS_MAX_METHODS 64
#define HARNESS_HANG_SECONDS 1 /* Of processor time, in one call. */

#define HARNESS_SURVEY_SECONDS 1 /* Likewise; the rest of a survey's calls are then left out. */

/* The link gives these names to the ends of the edge counters in a user's code. */
#define HARNESS_EDGES_START "skewline_edges_start"
#define HARNESS_EDGES_END "skewline_edges_end"

#define HARNESS_EXIT_BAD_PLAN 97
#define HARNESS_HANG_MESSAGE "a call did not return"

/* Added to the plan's path: the file of a survey's outcomes, or else of the samples. */
#define HARNESS_NOTES_SUFFIX ".notes"
#define HARNESS_SAMPLE_CALLS 4096
#define HARNESS_EDGE_WORDS 64

typedef enum harness_ending {
    HARNESS_RETURNED,
    HARNESS_UNDEFINED, /* Seen only the first time at each place in the source. */
    HARNESS_CRASHED,
    HARNESS_ABANDONED
} harness_ending;

/* The branches that one call took, as bits. */
typedef struct edge_set {
    uint64_t words[HARNESS_EDGE_WORDS];
} edge_set;

typedef struct harness_outcome {
    harness_ending ending;
    edge_set edges; /* Only from the build that counts edges. */
} harness_outcome;

/* A uniform sample of the failing calls that the fuzzer went past. There is one for each ending
 * before HARNESS_ABANDONED, so that a common crash does not crowd out a rare wrong answer. */
typedef struct harness_sample {
    uint64_t offered;
    struct {
        uint32_t subject;
        guest_request request;
    } calls[HARNESS_SAMPLE_CALLS];
} harness_sample;

/* Which failures the program outlives. Each mask has a bit for each subject, by its index. */
typedef struct harness_leniency {
    uint64_t failing; /* Their wrong answers and crashes are noted, and the run goes on. */
    uint64_t hanging; /* Their calls are abandoned after some milliseconds. */
} harness_leniency;

typedef struct harness_method {
    char name[64]; /* Empty for the user's method. A copy of the core may list them in any order. */
    method_promise promise;
    uint32_t tolerance_ticks;
    skew_rounding rounding;
    method_limits limits;
    bool promised_everywhere;
} harness_method;

/* Mapped by both sides, so that what the target writes outlasts its crash. */
typedef struct harness_plan {
    uint64_t comparisons;
    volatile uint32_t calls; /* Odd while a call is under way. */
    bool has_hung;
    harness_leniency leniency; /* With a mailbox, a failing subject makes the run a survey. */
    bool notes_edges;
    int32_t only_rounding;
    uint32_t method_count;
    harness_method methods[HARNESS_MAX_METHODS];
    signature signature; /* Of the function that `skewline check` was given. */
    char user_library[4096];
    char user_prepare_symbol[64], user_apply_symbol[64];
    guest_mailbox mailbox; /* With a count, the target answers these and exits without fuzzing. */
    guest_exchange exchanges[];
} harness_plan;

/* Each target defines these. harness_subject() picks what an input is for. */
void harness_start(const harness_plan *plan);
subject harness_subject(const hard_input *input);
guest_reply harness_answer(const subject *tested, const guest_request *request);

/* For harness_start(). */
void *harness_find_user_symbol(const harness_plan *plan, const char *name);
_Noreturn void harness_refuse(const char *reason);

#endif
