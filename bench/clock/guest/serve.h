/* The clock's calls as requests, so that one sequence can run on the host and on any target. */
#ifndef SKEWLINE_CLOCK_SERVE_H
#define SKEWLINE_CLOCK_SERVE_H

#include "cross/protocol.h"
#include "skewline.h"

#define CLOCK_SERVER_WINDOW 8

/* Operands are the function's arguments in order; status is the skew_status. */
enum {
    CLOCK_OP_INIT, /* As clock_init_request() packs it. */
    CLOCK_OP_READ,
    CLOCK_OP_ADVANCE,
    CLOCK_OP_SYNC,
    CLOCK_OP_FORGET,
    CLOCK_OP_SET_RATIO,
    CLOCK_OP_GET_RATIO, /* The value is D, or A where the first operand is set. */
    CLOCK_OP_STEP,
    CLOCK_OP_SET,
    CLOCK_OP_DEADLINE
};

typedef struct clock_server {
    skew_clock clock;
    skew_interval window[CLOCK_SERVER_WINDOW];
} clock_server;

/* *reply starts as zeros. */
void clock_serve(clock_server *server, const guest_request *request, guest_reply *reply);

/* The server supplies the window, so window_length is at most CLOCK_SERVER_WINDOW. */
static inline guest_request clock_init_request(const skew_clock_config *config, uint64_t now) {
    const guest_request request = {
        CLOCK_OP_INIT,
        config->local_bits | (uint32_t)config->reference_bits << 8 |
            (uint32_t)config->estimator << 16 | (uint32_t)config->window_length << 24,
        {(uint64_t)config->local_hz << 32 | config->reference_hz,
         (uint64_t)config->max_skew_ppm << 32 | config->max_jitter_ticks, now}};
    return request;
}

#endif
