/* What the answers and the figures of a measurement mean. */
#ifndef SKEWLINE_BENCH_JUDGE_H
#define SKEWLINE_BENCH_JUDGE_H

#include "core/methods/registry.h"
#include "cross/protocol.h"
#include "results/model/measurement.h"
#include "workload.h"

/* Holds a target's answers against the exact reference, and fills the row's accuracy. */
void judge_answers(const method *method, const guest_request *requests, const guest_reply *replies,
                   size_t count, measurement *row);

/* Judges one more answer, which is no sample: it can break the promise, but moves no statistic. */
void judge_answer(const method *method, const guest_request *request, uint64_t answer,
                  measurement *row);

/* Marks the row as crashed on that request. */
void judge_crash(const guest_request *request, const GError *fault, measurement *row);

/* Marks a row that had no input as unsupported, and says why. `refused` inputs lay outside the
 * method's own domain. */
void judge_no_inputs(const method *method, uint64_t refused, measurement *row);

/* Prints the first broken promise and the first crash among the rows of one method on one target.
 * Returns how many it printed. */
unsigned judge_report_findings(const GPtrArray *rows);

/* Gives each row of the workload the number of calls after which its set-up has paid off against
 * the baseline. */
void judge_break_even(const GPtrArray *rows, const workload *load);

/* Sets *unjudged where no row was judged, or none of a method that the user asked for. */
void judge_coverage(const GPtrArray *rows, const GPtrArray *methods, bool methods_named,
                    GError **unjudged);

#endif
