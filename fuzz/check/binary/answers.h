/* What can be learnt of a function in an ELF file by calling it. `program` answers the requests of
 * guest/operations.h, and the signature has the function's types and ranges. */
#ifndef SKEWLINE_CHECK_ANSWERS_H
#define SKEWLINE_CHECK_ANSWERS_H

#include "cross/guest/guest.h"
#include "debug_info.h"

typedef struct sample {
    guest_request request;
    uint64_t answer;
    unsigned bits; /* In all its inputs. */
} sample;

/* Fails, and names the cause, where a call needs what the emulator lacks: a hardware register, code
 * in ROM or an instruction. Another crash is the function's own, and passes. Give it the emulated
 * program, not the native one. */
bool answers_can_be_had(const guest *program, const signature *signature, const char *name,
                        GError **error);

/* Calls the function on inputs from its ranges, each from a fresh start, and returns the samples
 * from the smallest up. Those on which it crashes are left out. */
GArray *answers_take(const guest *program, const signature *signature, GError **error);

/* Adds the answers to further requests, which it sorts. Where calls are slow, as in a loop that
 * subtracts, only the smaller ones are made. */
bool answers_add(GArray *samples, const guest *program, const signature *signature,
                 GArray *requests, GError **error);

/* The formula, as text. Where there is doubt, it fails and asks for --is. It may add samples. */
char *answers_formula(const guest *program, const signature *signature, const char *name,
                      GArray *samples, GError **error);

/* The rounding with which the signature's formula gives the most of these answers. */
rounding_rule answers_rounding(const signature *signature, const GArray *samples);

/* Those of the globals (`variable`) on which the answer depends, found by changing them. `program`
 * takes the parameters alone as inputs. It finds none for a function that keeps state. */
GArray *answers_globals(const guest *program, const GArray *globals);

#endif
