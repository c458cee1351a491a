/* Tells whether two wrong answers, or two crashes, come from one bug. A call's branches are traced
 * on the host. A branch is blamed where the calls nearby fail if they take it, and pass if not. */
#ifndef SKEWLINE_FUZZ_CAUSE_H
#define SKEWLINE_FUZZ_CAUSE_H

#include "survey.h"

#define CAUSE_NO_EDGE (-1)

typedef struct cause_finder {
    const fuzzer *host; /* NULL where the host cannot build the code: no call then has a branch. */
    bool is_known_to_hang;
} cause_finder;

typedef enum error_side {
    SIDE_NONE = 0,
    SIDE_TOO_LOW = 1,
    SIDE_TOO_HIGH = 2
} error_side;

/* What the host's unoptimised build did with a call. */
typedef struct call_trace {
    bool was_traced;
    fault_kind kind;
    error_side side; /* Of a method's wrong answer. */
    edge_set edges;
} call_trace;

typedef struct cause {
    call_trace trace;  /* Of the shrunk call. */
    bool is_local;     /* The traced build does not fail alike, so the bug is one target's. */
    int blamed_edge;   /* Or CAUSE_NO_EDGE. */
    bool always_fails; /* Nearly every call that takes the blamed edge fails. */
    bool is_one_sided; /* The wrong answers nearby all err to the same side. */

    /* Of all the failing calls that were put down to it. */
    edge_set seen_edges;
    unsigned seen_sides;
} cause;

/* Returns a trace for each guest_request in calls. */
call_trace *cause_trace(const cause_finder *tracer, const subject *subject, const GArray *calls,
                        GError **error);

/* `others` are the causes that are known already; calls that they account for are left out. */
bool cause_study(const cause_finder *tracer, const probe *probe, const fault *fault,
                 const GPtrArray *others, cause *cause, GError **error);

/* Whether a failing call shows nothing that these causes have not shown. */
bool causes_cover(const GPtrArray *causes, const call_trace *trace);

void cause_add_seen(cause *cause, const call_trace *trace);

/* For two faults of one kind in one function. */
bool causes_are_same(const cause *first, const cause *second);

#endif
