/* What a signature asks for on a path. It mirrors signature_accepts() and signature_is_right(). */
#ifndef SKEWLINE_CHECK_SOLVER_INTENT_H
#define SKEWLINE_CHECK_SOLVER_INTENT_H

#include "fuzz/oracle/signature.h"
#include "path.h"

/* The denominator is positive. */
typedef struct ratio {
    const linear *numerator, *denominator;
} ratio;

typedef struct intent {
    const signature *signature;
    ratio exact;
    const linear *rounded;
} intent;

/* Evaluates the formula. False where the signature does not accept the path's inputs. */
bool intent_accepts(path *path, const signature *signature, intent *intent);

bool intent_is_met(path *path, const intent *intent, const linear *result);

#endif
