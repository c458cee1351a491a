/* The writing end of a binary trace, for the plugins and for what stands in for them. */
#ifndef SKEWLINE_CROSS_QEMU_TRACE_PIPE_H
#define SKEWLINE_CROSS_QEMU_TRACE_PIPE_H

#include "block.h"
#include "cross/protocol.h"

#include <string.h>
#include <unistd.h>

static char trace_pipe_buffer[1 << 16];
static size_t trace_pipe_buffered_bytes;

static inline void trace_pipe_flush(void) {
    for (size_t sent = 0; sent < trace_pipe_buffered_bytes;) {
        const ssize_t written =
            write(GUEST_TRACE_FD, trace_pipe_buffer + sent, trace_pipe_buffered_bytes - sent);
        if (written <= 0) {
            _exit(1);
        }
        sent += (size_t)written;
    }
    trace_pipe_buffered_bytes = 0;
}

static inline void trace_pipe_send(const void *record, size_t bytes) {
    if (trace_pipe_buffered_bytes + bytes > sizeof trace_pipe_buffer) {
        trace_pipe_flush();
    }
    memcpy(trace_pipe_buffer + trace_pipe_buffered_bytes, record, bytes);
    trace_pipe_buffered_bytes += bytes;
}

#endif
