/* How a call or an input failed. */
#ifndef SKEWLINE_FUZZ_FAULT_H
#define SKEWLINE_FUZZ_FAULT_H

#include "host_run.h"

typedef enum fault_kind {
    FAULT_NONE,
    FAULT_WRONG_ANSWER,
    FAULT_UNDEFINED_BEHAVIOUR,
    FAULT_CRASH,
    FAULT_HANG
} fault_kind;

#define FAULT_HANG_DETAIL "no answer in the time allowed"

typedef struct fault {
    fault_kind kind;
    size_t index; /* Of the request among those sent. */
    guest_request request;
    guest_reply reply;  /* Of a wrong answer. */
    size_t comparisons; /* Replies that were judged, up to and with the fault. */
    char detail[400];   /* What the sanitizer or the emulator said. */
    /* On the host, a hash of where a sanitizer or an assertion saw it; otherwise 0. Compare it
     * only between runs of one program with quick reports. */
    unsigned site;
} fault;

/* Reads the kind and the detail from a finished run that ended badly. */
void fault_from_log(const host_run *run, fault *fault);

/* As in the results format: "wrong-answer" and so on. */
const char *fault_kind_name(fault_kind kind);

#endif
