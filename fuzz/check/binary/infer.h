/* Works out from a function's answers to small inputs what it is meant to compute. */
#ifndef SKEWLINE_CHECK_INFER_H
#define SKEWLINE_CHECK_INFER_H

#include "fuzz/check/place.h"

typedef struct sample {
    guest_request request;
    uint64_t answer;
    unsigned bits; /* In all its inputs. */
} sample;

/* Calls the function on inputs from its ranges, each from a fresh start, and returns them from the
 * smallest up. Those on which it crashes are left out. With a round_unit above 0, each input
 * after the first is 1, 2, 4 or 8 times that. */
GArray *samples_take(const place *place, uint32_t round_unit, GError **error);

/* Adds the answers to further calls. */
bool samples_add(GArray *samples, const place *place, GArray *requests, GError **error);

/* The formula, as text. NULL with no error where nothing fits. It may take other samples. */
char *infer_formula(const place *place, GArray **samples, GError **error);

/* The rounding with which the signature's formula gives the most of these answers. */
rounding_rule infer_rounding(const signature *signature, const GArray *samples);

#endif
