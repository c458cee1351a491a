/* A function's inputs and result, and what it promises of them. It holds no pointer, so it can be
 * handed to another process as it is. */
#ifndef SKEWLINE_FUZZ_SIGNATURE_H
#define SKEWLINE_FUZZ_SIGNATURE_H

#include "cross/protocol.h"
#include "formula.h"

#include <stddef.h>

#define SIGNATURE_NAME_BYTES 128
#define WIDE_TEXT_BYTES 48

typedef struct value_type {
    uint8_t bits;
    bool is_signed, is_float;
} value_type;

/* A parameter, or a global that the function reads. A float one is given whole numbers only. */
typedef struct signature_input {
    char name[SIGNATURE_NAME_BYTES];
    value_type type;
    wide least, most;
} signature_input;

/* The first three have the values of skew_rounding. */
typedef enum rounding_rule {
    ROUND_FLOOR,
    ROUND_NEAREST, /* A tie goes up. Below zero it may go either way. */
    ROUND_CEIL,
    ROUND_ZERO,
    ROUND_RULE_COUNT
} rounding_rule;

/* Ends with NULL. */
extern const char *const rounding_rule_names[ROUND_RULE_COUNT + 1];

typedef struct signature {
    unsigned input_count;
    signature_input inputs[GUEST_MAX_OPERANDS];
    value_type result;
    formula formula;
    rounding_rule rounding;
    fraction tolerance; /* From the exact value, or from the rounded one. */
    bool has_tolerance; /* Without one, a float may be SIGNATURE_FLOAT_STEPS of its last place off.
                         */
    bool wraps;         /* The answer is taken modulo the result's width. */
    bool is_rising;     /* It keeps state, and is called with a rising first input. */
    bool must_fit;      /* An answer that outgrows the result is a fault, and is not left out. */
} signature;

#define SIGNATURE_FLOAT_STEPS 4

wide type_least(value_type type);
wide type_most(value_type type);

/* Operands and integer results are 64 bits, extended by their sign. A float result is its bits. */
static inline wide type_value(value_type type, uint64_t bits) {
    return type.is_signed ? (wide)(int64_t)bits : (wide)bits;
}
double type_real(value_type type, uint64_t bits);

void signature_inputs_of(const signature *signature, const guest_request *request, wide *inputs);

/* Whether each input is in its range, the formula is defined, and its answer fits, wraps or must
 * fit. */
bool signature_accepts(const signature *signature, const guest_request *request);

/* These are for accepted requests. The second needs an integer result. */
bool signature_is_right(const signature *signature, const guest_request *request, uint64_t result);
wide signature_expected(const signature *signature, const guest_request *request);
double signature_expected_real(const signature *signature, const guest_request *request);

wide fraction_rounded(fraction value, rounding_rule rounding);

/* Writes a number in decimal, and returns text. */
char *wide_text(wide value, char text[WIDE_TEXT_BYTES]);

#endif
