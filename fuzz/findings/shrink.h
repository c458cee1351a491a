/* Makes a fault's inputs as small as it can in the time given. */
#ifndef SKEWLINE_FUZZ_SHRINK_H
#define SKEWLINE_FUZZ_SHRINK_H

#include "probe.h"

/* *fault stays a fault of the same kind, in the same function and within the subject's domain. */
bool shrink_fault(const probe *probe, double seconds, fault *fault, GError **error);

/* Removes from `calls`, which holds guest_request, those that must not take the fault's place. */
typedef bool shrink_filter(GArray *calls, void *context, GError **error);

/* As shrink_fault(), but it does not stray into another bug: undefined behaviour stays at its site,
 * and only calls that pass the filter are tried. The filter may be NULL. */
bool shrink_same_bug(const probe *probe, double seconds, shrink_filter *filter, void *context,
                     fault *fault, GError **error);

/* As shrink_fault(), for a function that keeps state. `calls` holds guest_request: the sequence
 * from a fresh start that ends with the fault. */
bool shrink_sequence(const probe *probe, double seconds, GArray *calls, fault *fault,
                     GError **error);

#endif
