/* `skewline check`: judges a conversion as it is written. Each stage reads what the ones before it
 * made, and changes none of it. */
#ifndef SKEWLINE_CHECK_H
#define SKEWLINE_CHECK_H

#include "remedy.h"

typedef struct check_result {
    check_request request;
    const char *title; /* Interned. */
    GError *failure;   /* Where it could not be judged. The stages are then incomplete. */

    target_list *targets; /* The chips and their compilers. */
    conversion *found;    /* The function or expression, and what it reads. */
    GArray *builds;       /* That, compiled for each target. */
    specification *spec;  /* What it should compute. */
    target_proof *proofs; /* What the solver says of the source. */
    judgement *judged;    /* What the compiled code does. */
    target_cost *costs;   /* Its cycles. */
    remedy *mended;       /* What to write instead. */
} check_result;

/* One result, or one for each conversion on a line, or in a function that cannot be called. The
 * request's strings must outlive them. */
GPtrArray *check_run(const check_request *request);

#endif
