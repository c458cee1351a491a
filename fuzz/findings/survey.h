/* Learns how each of many calls ends, where probe_run() stops at the first fault. */
#ifndef SKEWLINE_FUZZ_SURVEY_H
#define SKEWLINE_FUZZ_SURVEY_H

#include "probe.h"

typedef struct call_outcome {
    bool was_tried, was_compared;
    fault_kind kind;
    guest_reply reply;
} call_outcome;

/* Returns an outcome for each guest_request in calls. It gives up after a second or so, and at a
 * hang. But where the subject is known to hang, the host takes a slow call for one and goes on. */
call_outcome *survey_run(const probe *probe, const GArray *calls, bool is_known_to_hang,
                         GError **error);

/* The same on a fuzzer's unoptimised build. *edges gets the branches of each call. */
call_outcome *survey_trace(const fuzzer *fuzzer, const subject *subject, const GArray *calls,
                           bool is_known_to_hang, edge_set **edges, GError **error);

static inline GArray *calls_new(void) {
    return g_array_new(FALSE, FALSE, sizeof(guest_request));
}

static inline const guest_request *calls_at(const GArray *calls, size_t index) {
    return &g_array_index(calls, guest_request, index);
}

#endif
