/* Fits answer = ratio * shape to samples. Each answer bounds the ratio from both sides, and the
 * samples are taken from the smallest up until the bounds contradict each other. */
#ifndef SKEWLINE_CHECK_FIT_H
#define SKEWLINE_CHECK_FIT_H

#include "answers.h"

/* How an answer may relate to the exact value. */
typedef enum fit_slack {
    SLACK_FLOOR,
    SLACK_NEAREST,
    SLACK_CEIL,
    SLACK_DOUBLE,
    SLACK_FLOAT
} fit_slack;

typedef struct fit {
    unsigned samples_fitted; /* From the smallest. */
    unsigned informative;    /* Of those, the ones whose answer says something of the ratio. */
    fraction ratio;          /* The simplest that fits; 0 where none can be trusted. */
} fit;

/* shape is a signature whose formula is the shape. */
fit fit_ratio(const signature *signature, fit_slack slack, const GArray *samples);

#endif
