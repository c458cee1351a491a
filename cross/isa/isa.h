/* An instruction set: all that the rest of the harness knows of a processor family. Each folder
 * beside this file defines one, and holds a guest.h for the code that runs on it. */
#ifndef SKEWLINE_CROSS_ISA_H
#define SKEWLINE_CROSS_ISA_H

#include "cross/elf/elf_image.h"
#include "cross/protocol.h"

typedef struct target target;
typedef struct guest guest;
typedef struct tracer tracer;
typedef struct trace_site trace_site;

/* Requests on their way through a guest. */
typedef struct guest_batch {
    const guest_request *requests;
    guest_reply *replies;
    size_t count;
    size_t answered; /* After a crash or a hang, the index of the request at fault. */
    bool is_hurried; /* See guest.h. */
} guest_batch;

/* Whether a hurried batch has used more processor time than calls of ordinary length need. */
static inline bool guest_batch_is_late(const guest_batch *batch, size_t answered, int64_t used_us) {
    return batch->is_hurried && used_us > 300000 + 300 * (int64_t)answered;
}

/* Memory that a user's firmware leaves free for the code that calls into it. */
typedef struct free_memory {
    uint32_t data_start, data_end;
    uint32_t code_start; /* 0 where code goes among the data. */
    uint32_t alignment;  /* Between code and data. */
} free_memory;

typedef struct isa {
    const char *name;   /* For messages. */
    const char *folder; /* Within cross/isa/. */
    unsigned elf_machine;
    unsigned int_bits;      /* The width of an argument whose width is not given. */
    uint32_t address_limit; /* Every segment ends at or below this. */
    bool is_native;         /* The host runs this code directly. */
    bool has_32_bit_double;
    bool is_simulated; /* It runs slower than under QEMU, but tracing costs little more. */

    /* Loading. adjust_image may be NULL. recognise names the target that a file was built for. */
    void (*adjust_image)(elf_image *image);
    const char *(*recognise)(const elf_image *image);

    /* Calling into firmware. The caller is C, so the compiler places the arguments. */
    free_memory (*find_free_memory)(const target *chip, const elf_image *firmware);
    const char *(*call_attribute)(const elf_image *firmware); /* For the prototype; may be NULL. */
    const char *inherited_symbols[3]; /* The caller's start-up needs the firmware's values. */

    /* Running. run() prices each instruction of a watched call with tracer_charge(). */
    char *(*describe_emulator)(const target *chip, GError **error);
    bool (*run)(const guest *program, tracer *trace, guest_batch *batch, GError **error);
    const struct qemu_isa *qemu; /* Where run is qemu_run(). */

    /* Decoding. decode fills a site, and may be NULL where run() needs none of it. disassemble
     * returns NULL where there is no instruction. */
    void (*decode)(const tracer *trace, trace_site *site);
    char *(*disassemble)(const tracer *trace, uint32_t address);
} isa;

#endif
