/* answers.h for callers that hold a place. */
#ifndef SKEWLINE_CHECK_INFER_H
#define SKEWLINE_CHECK_INFER_H

#include "answers.h"
#include "fuzz/check/place.h"

#define samples_take(place, unit, error)                                                           \
    answers_take((place)->probe.program, &(place)->signature, error)
#define infer_formula(place, samples, error)                                                       \
    answers_formula((place)->probe.program, &(place)->signature, (place)->function.symbol,         \
                    *(samples), error)
#define infer_rounding answers_rounding

#endif
