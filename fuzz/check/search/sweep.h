/* Tries every value of a function's first input, from zero outwards. */
#ifndef SKEWLINE_CHECK_SWEEP_H
#define SKEWLINE_CHECK_SWEEP_H

#include "fuzz/check/specification.h"

typedef struct sweep {
    const target_spec *on;
    guest_request others; /* The inputs after the first, which stay as they are. */
    /* Upwards and downwards: the next value, and the last that is in the domain. */
    wide next[2], last[2];
    double values_a_second;    /* On one core; 0 until it is known. */
    double start_seconds;      /* The shortest that a run of the guest has taken. */
    wide chunk_values;         /* For each core in the next wave. */
    _Atomic bool ties_go_up;   /* Below zero. */
    _Atomic bool has_given_up; /* On the quick way, as the function strays within its tolerance. */
    uint64_t tried;
    fault found; /* The first failing input, if there is one so far. */
} sweep;

/* Whether the first input alone decides the answer, so that a whole sweep is a proof. */
bool sweep_covers_domain(const signature *signature);

/* For a function without state. With a failing call, the other inputs are that call's, and it stops
 * short of first inputs of that size. With NULL, each other input has the least value of its range.
 */
sweep sweep_start(const target_spec *on, const guest_request *failing);

/* Sweeps for a moment, and on to a fault or the end if that looks possible in the time.
 * *seconds_needed, which may be NULL, gets what the whole would take, or 0 once it is done. */
bool sweep_within(sweep *sweep, double seconds, double *seconds_needed, GError **error);

wide sweep_values_left(const sweep *sweep);

/* The largest value of an input, from an accepted request's own up to `end`, that is accepted too.
 * `end` may lie below. The answer must rise or fall steadily between them. */
wide sweep_last_accepted(const signature *signature, guest_request request, wide end);

#endif
