/* Calls and prices one function of any ELF file built for a target. */
#ifndef SKEWLINE_CROSS_FUNCTION_CALL_H
#define SKEWLINE_CROSS_FUNCTION_CALL_H

#include "cross/trace/tracer.h"

#define CALL_MAX_ARGUMENTS 32
#define CALL_MAX_MEMORY_BYTES (16u << 20)

typedef struct call_argument {
    uint64_t value;
    unsigned bits;  /* 16, 32 or 64; one narrower than a register fills it. */
    GBytes *memory; /* If set, the argument is a pointer to a copy of this. */
} call_argument;

typedef struct function_call {
    guest *program;
    tracer *trace;   /* Of the one call. */
    uint64_t result; /* As wide as was asked for, whether or not the function set it all. */
    unsigned result_bits;
    const char *symbol;
} function_call;

/* An object file is first linked with the compiler's runtime. With 0 result bits, the result is
 * taken to fill a register, or to be as wide as the first parameter that a C++ symbol gives. */
function_call *function_call_run(const target *target, const char *path, const char *function,
                                 const call_argument *arguments, size_t count, unsigned result_bits,
                                 GError **error);
void function_call_free(function_call *call);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(function_call, function_call_free)

#endif
