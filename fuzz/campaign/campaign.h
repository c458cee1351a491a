/* A campaign of `skewline fuzz`. campaign.c lists its stages. */
#ifndef SKEWLINE_FUZZ_CAMPAIGN_H
#define SKEWLINE_FUZZ_CAMPAIGN_H

#include "fuzz/findings/finding_text.h"
#include "search.h"

#include <jansson.h>

#define CAMPAIGN_MAX_FINDINGS 8 /* For each method, by default. */

/* What to test, and where. */
typedef struct campaign_scope {
    const GPtrArray *methods;   /* `exact` stands for all of the library's functions. */
    const GPtrArray *targets;   /* The host is fuzzed by the engines, whether it is here or not. */
    const char *const *fuzzers; /* Names of host fuzzers beyond the methods' own; may be NULL. */
    bool every_fuzzer;
    bool targets_named; /* A missing tool is then an error, and otherwise a skip. */
    search_engines engines;
    int only_rounding; /* Or SUBJECT_ANY_ROUNDING. */
    finding_settings
        settings; /* Its tolerance replaces the rivals' promises, on their whole domain. */
} campaign_scope;

typedef struct campaign {
    search *search;
    finding_settings settings;
    FILE *report; /* Findings are printed here as they are made. */
    GPtrArray *fuzzers;
    GPtrArray *held_methods; /* Copies that carry the tolerance asked for. */
    json_t *fixed_ids;       /* As ledger_read() gives them. */
    json_t *document;        /* The results so far. */
} campaign;

/* Plans and builds. */
campaign *campaign_new(const campaign_scope *scope, const search_schedule *schedule, FILE *report,
                       GError **error);
void campaign_free(campaign *campaign);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(campaign, campaign_free)

/* The ways to run one. The first keeps its results in the state directory too. */
bool campaign_fuzz(campaign *campaign, GError **error);
bool campaign_replay_operands(campaign *campaign, const uint64_t operands[3],
                              skew_rounding rounding, GError **error);
bool campaign_replay_file(campaign *campaign, const char *path, GError **error);
/* Adds other state directories' corpora, findings and history to its own, and minimises that. */
bool campaign_merge(campaign *campaign, const char *const *state_dirs, GError **error);

/* The main job's campaign: each engine and target for a moment. Where `state` is NULL, the
 * project has one in the cache. */
campaign *campaign_run_brief(const GPtrArray *methods, const GPtrArray *targets,
                             const build_options *build, const char *state, GError **error);

/* Fails where it has no finding, and judged too little to pass. */
bool campaign_judge(const campaign *campaign, GError **error);

/* plan.c: fills campaign->search. */
bool campaign_plan(campaign *campaign, const campaign_scope *scope, GError **error);

/* record.c: brings campaign->document up to date; and then prints a table and a line for each
 * finding, or a line for each thing left out. */
void campaign_record(const campaign *campaign);
void campaign_print_summary(const campaign *campaign, FILE *stream);
void campaign_print_skips(const campaign *campaign, FILE *stream);

/* record_findings.c: their part of the two above. */
void campaign_record_findings(const campaign *campaign, json_t *section);
void campaign_print_findings(const campaign *campaign, FILE *stream);

/* "new" or "known"; NULL in a replay, which has no state. */
const char *campaign_status_of(const campaign *campaign, const finding *finding);

#endif
