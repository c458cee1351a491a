/* A subject in one place, a chip or the sanitized host, that can be asked for answers. */
#ifndef SKEWLINE_FUZZ_PROBE_H
#define SKEWLINE_FUZZ_PROBE_H

#include "fuzz/engines/fault.h"

typedef struct probe {
    subject subject;
    const target *chip;
    const guest *program; /* On a chip. */
    const fuzzer *host;   /* On the host. */
} probe;

/* Sends the requests, and sets *found to the first fault, or to FAULT_NONE. A wrong answer counts
 * only if `sought` is that or FAULT_NONE. *log, where asked for, gets a sanitizer's whole report.
 */
bool probe_run(const probe *probe, const guest_request *requests, size_t count, fault_kind sought,
               fault *fault, char **log, GError **error);

/* The name under which its findings are filed: a method's, or for a parser its fuzzer's. */
const char *probe_subject_name(const probe *probe);

/* Sets calls to the requests from the last fresh start up to the fault, which is among them. */
void fault_sequence(const fault *fault, const guest_request *requests, GArray *calls);

#endif
