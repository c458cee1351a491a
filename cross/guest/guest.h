/* A program on a target that answers requests; see protocol.h. */
#ifndef SKEWLINE_CROSS_GUEST_H
#define SKEWLINE_CROSS_GUEST_H

#include "cross/protocol.h"
#include "cross/toolchain/toolchain.h"
#include "cross/trace/tracer.h"

struct guest {
    const target *chip;
    elf_image *image;
    char *elf_path;           /* NULL where it holds firmware. */
    bool holds_firmware;      /* A user's linked program, with a caller added; see firmware.h. */
    bool refuses_peripherals; /* Reading a hardware register is then a crash on every target. */
    bool is_hurried;          /* A run of slow calls then ends early, as if one of them hung. */
};

/* What runs a target's guests, for the record. Fails where that is missing. */
char *guest_describe_emulator(const target *target, GError **error);

/* Builds the sources or objects (absolute paths; one defines guest_handle) with the library. Words
 * that start with a dash go to the linker. Both lists end with NULL; flags may be NULL. Also fails
 * where the target's emulator is missing. */
guest *guest_build(const toolchain *tools, const char *const *sources, const char *const *flags,
                   GError **error);

/* The guest of programs/library.c. */
guest *guest_build_library(const toolchain *tools, GError **error);

void guest_free(guest *guest);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(guest, guest_free)

/* Starts the guest afresh (some 10 ms) and has it answer the requests in order. Thread-safe.
 * On ERROR_GUEST_CRASHED or ERROR_GUEST_HUNG, *answered (which may be NULL) is the index of the
 * request at fault, and the replies before it are good. */
bool guest_run(const guest *guest, const guest_request *requests, guest_reply *replies,
               size_t count, size_t *answered, GError **error);

/* guest_run(), pricing every call of the named functions that is not inside another such call.
 * The list ends with NULL. See tracer.h for what the result holds. */
tracer *guest_trace(const guest *guest, const guest_request *requests, guest_reply *replies,
                    size_t count, const char *const *functions, size_t *answered, GError **error);

/* The same with a tracer that the caller has made, for the program's own image. */
bool guest_run_traced(const guest *guest, tracer *trace, guest_batch *batch, GError **error);

#endif
