/* The calls that test the library itself, and the reply that each must give. */
#ifndef SKEWLINE_FUZZ_LIBRARY_CALLS_H
#define SKEWLINE_FUZZ_LIBRARY_CALLS_H

#include "cross/guest/programs/library.h"
#include "cross/protocol.h"
#include "hard_case.h"

#define LIBRARY_MAX_REQUESTS 128

/* Operations that only the host has, beyond those of library.h. */
enum {
    HOST_OP_AVX2 = 0x40,
    HOST_OP_AVX512,
    HOST_OP_LONG_BATCH,     /* Long enough for the batch call to bypass the cache. */
    HOST_OP_PORTABLE = 0x80 /* Added to an operation: the library built with SKEW_PORTABLE. */
};

/* Fills requests with the calls that a fuzzer's input stands for, and returns their number. */
size_t library_requests(const hard_input *input, skew_rounding rounding, bool on_host,
                        guest_request requests[LIBRARY_MAX_REQUESTS]);

/* The same for one i, D and A: a call of every function that takes them. */
size_t library_requests_for(const uint64_t operands[3], skew_rounding rounding, bool on_host,
                            guest_request requests[LIBRARY_MAX_REQUESTS]);

/* Whether the operands fit the function's parameters. */
bool library_accepts(const guest_request *request);

/* The one right reply to an accepted request. */
guest_reply library_exact_reply(const guest_request *request);

/* The function that an operation calls, as a finding names it. */
const char *library_call_name(uint32_t operation);

/* Whether i and the answer are signed. */
bool library_call_is_signed(uint32_t operation);

#endif
