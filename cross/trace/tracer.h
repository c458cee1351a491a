/* Adds up what the watched calls cost: by call, and for the first watched function also by
 * instruction and by callee. The emulators feed it. */
#ifndef SKEWLINE_CROSS_TRACER_H
#define SKEWLINE_CROSS_TRACER_H

#include "cross/target.h"

/* One instruction in memory. */
struct trace_site {
    uint32_t address;
    uint32_t bytes; /* 0 where nothing can be decoded. */
    uint64_t executions, cycles;

    struct trace_site *next; /* In memory; set when first needed. */
    void *details;           /* The instruction set's own; freed with g_free(). */
    bool is_priceable;
    bool is_lacking; /* A larger processor has this instruction, but the target does not. */
};

/* What one call cost, from its first instruction through its return. */
typedef struct call_cost {
    unsigned function; /* Its index among the watched functions. */
    uint64_t instructions;
    uint64_t cycles; /* Modelled; 0 on x86-64, which has no model. */
} call_cost;

typedef struct function_cost {
    const char *name;
    uint64_t instructions, cycles;
} function_cost;

#define TRACER_RECENT_SITES 4096

struct tracer {
    const target *chip;
    const elf_image *image; /* Must outlive the tracer. */
    GArray *watched;        /* uint32_t addresses */
    GArray *calls;          /* call_cost */
    call_cost *open_call;   /* NULL between calls. */
    uint32_t return_address;
    GHashTable *sites;
    GHashTable *texts; /* By address, for a disassembler that is too slow to ask twice. */
    trace_site *recent_sites[TRACER_RECENT_SITES];

    /* Optional: runs as each call of the first watched function starts. */
    void (*before_call)(tracer *trace, void *context);
    void *context;
};

tracer *tracer_new(const target *target, const elf_image *image, const char *const *functions,
                   GError **error);

trace_site *tracer_look_up_site(tracer *trace, uint32_t address);

static inline trace_site *tracer_site(tracer *trace, uint32_t address) {
    trace_site **recent = &trace->recent_sites[address / 2 % TRACER_RECENT_SITES];
    if (!*recent || (*recent)->address != address) {
        *recent = tracer_look_up_site(trace, address);
    }
    return *recent;
}

/* Control has reached an address. Ends the open call if that is where it returns. Returns true
 * where a watched call starts: the caller then sets return_address. */
static inline bool tracer_arrive(tracer *trace, uint32_t address) {
    if (trace->open_call && address != trace->return_address) {
        return false;
    }
    trace->open_call = NULL;
    for (unsigned index = 0; index < trace->watched->len; index++) {
        if (g_array_index(trace->watched, uint32_t, index) == address) {
            if (index == 0 && trace->before_call) {
                trace->before_call(trace, trace->context);
            }
            const call_cost call = {.function = index};
            g_array_append_val(trace->calls, call);
            trace->open_call = &g_array_index(trace->calls, call_cost, trace->calls->len - 1);
            return true;
        }
    }
    return false;
}

/* Needs an open call. */
static inline void tracer_charge(tracer *trace, trace_site *site, unsigned cycles) {
    trace->open_call->instructions++;
    trace->open_call->cycles += cycles;
    if (trace->open_call->function == 0) {
        site->executions++;
        site->cycles += cycles;
    }
}

/* The instruction as text. Where there is none, the text shows the bytes. */
char *tracer_disassemble(const tracer *trace, uint32_t address);

/* Sets an error that names the instruction, its address and its function, and is false. */
bool tracer_refuse(const tracer *trace, uint32_t address, error_code code, const char *reason,
                   GError **error);

/* The calls, in the order that they were made. */
const call_cost *tracer_calls(const tracer *trace, size_t *count);
void tracer_free(tracer *trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(tracer, tracer_free)

/* The executed sites, by address. */
GPtrArray *tracer_executed_sites(const tracer *trace);

/* function_cost, the dearest first. */
GArray *tracer_function_costs(const tracer *trace);

/* Sets every site's count back to zero. The calls stay. */
void tracer_clear_sites(tracer *trace);

#endif
