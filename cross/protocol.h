/* What passes between the harness and a guest. Every target is little-endian, and lays these
 * structures out alike. */
#ifndef SKEWLINE_GUEST_PROTOCOL_H
#define SKEWLINE_GUEST_PROTOCOL_H

#include <stdint.h>

#define GUEST_MAX_OPERANDS 8

typedef struct guest_request {
    uint32_t operation;
    uint32_t option;
    uint64_t operands[GUEST_MAX_OPERANDS];
} guest_request;

typedef struct guest_reply {
    uint64_t value;
    uint32_t status;
    uint32_t detail;
} guest_reply;

/* Each guest program defines this. *reply starts as zeros, and static variables last from one
 * request to the next within a run. */
void guest_handle(const guest_request *request, guest_reply *reply);

/* Operations of method.c. Operands are i, D, A, and option is the rounding. */
enum {
    METHOD_OP_SCALE,
    METHOD_OP_PAINT = 1, /* Paints the stack first. */
    METHOD_OP_SCAN = 2   /* Sets detail to the bytes of stack that were used since the painting. */
};

/* The stack went deeper than was painted. */
#define METHOD_STACK_UNKNOWN UINT32_MAX

/* A guest that is a process maps its standard input: this header, then `count` exchanges. */
typedef struct guest_mailbox {
    uint32_t count;
    uint32_t answered; /* Tells which request crashed or hangs. */
} guest_mailbox;

/* Where its emulator writes a trace. */
#define GUEST_TRACE_FD 3
#define GUEST_TRACE_PATH "/dev/fd/3"

/* A simulator exits with this after it has said, on standard error, how its guest crashed. */
#define GUEST_EXIT_CRASHED 93

typedef struct guest_exchange {
    guest_request request;
    guest_reply reply;
} guest_exchange;

#endif
