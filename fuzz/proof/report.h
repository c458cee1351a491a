/* What `skewline prove` found. */
#ifndef SKEWLINE_FUZZ_PROOF_REPORT_H
#define SKEWLINE_FUZZ_PROOF_REPORT_H

#include "lemmas.h"
#include "source_proof.h"
#include "sweep.h"

#include <stdio.h>

typedef struct proof_report {
    GArray *lemmas;           /* lemma_verdict */
    GArray *sources;          /* source_proof */
    GArray *sweeps;           /* sweep */
    uint64_t reference_cases; /* 0 where the reference was not checked. */
    uint64_t reference_mismatches;
} proof_report;

proof_report proof_report_empty(void);
void proof_report_clear(proof_report *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(proof_report, proof_report_clear)

/* Joins each ratio's sweeps into one. Fails, naming the stretch, unless together they cover every i
 * exactly once. Also fails where there is no sweep. */
bool proof_report_join_sweeps(proof_report *report, GError **error);

/* Whether nothing failed. That leaves what the solver could not decide, which the second counts. */
bool proof_report_holds(const proof_report *report);
unsigned proof_report_count_undecided(const proof_report *report);

void proof_report_print(const proof_report *report, FILE *stream);

#endif
