#include "msp430.h"

#include "cpu.h"
#include "disassemble.h"

#include "cross/guest/guest.h"

#include <elf.h>
#include <string.h>

/* About as many are simulated. */
#define CYCLES_PER_US 100

#define ELF_FLAGS_MSP430X 45

static char *describe_emulator(const target *target, GError **error) {
    (void)target;
    (void)error;
    return g_strdup("Skewline's MSP430 interpreter");
}

static bool run(const guest *guest, tracer *trace, guest_batch *batch, GError **error) {
    g_autofree msp430_cpu *cpu = msp430_new(guest);
    const uint16_t exchange = cpu->r[1] = (uint16_t)(cpu->r[1] - sizeof(guest_exchange));
    const uint16_t reply = (uint16_t)(exchange + sizeof(guest_request));
    for (batch->answered = 0; batch->answered < batch->count; batch->answered++) {
        if (guest_batch_is_late(batch, batch->answered, (int64_t)(cpu->cycles / CYCLES_PER_US))) {
            return fail_with(error, ERROR_GUEST_HUNG, "its calls take too long");
        }
        memcpy(cpu->memory + exchange, &batch->requests[batch->answered], sizeof(guest_request));
        memset(cpu->memory + reply, 0, sizeof(guest_reply));
        cpu->r[MSP430_ARGUMENT_REGISTER] = exchange;
        cpu->r[MSP430_ARGUMENT_REGISTER + 1] = reply;
        if (!msp430_call(cpu, (uint16_t)guest->image->identity.entry, trace, error)) {
            return false;
        }
        memcpy(&batch->replies[batch->answered], cpu->memory + reply, sizeof(guest_reply));
    }
    return true;
}

/* The header names the core. The multiplier shows in the names of the runtime's helpers. */
static const char *recognise(const elf_image *image) {
    const char *name =
        (image->identity.flags & 0xFF) == ELF_FLAGS_MSP430X ? "msp430-mpy32" : "msp430";
    for (unsigned index = 0; index < image->symbols->len; index++) {
        const char *symbol = g_array_index(image->symbols, elf_symbol, index).name;
        if (g_pattern_match_simple("__mspabi_mpy*_f5hw", symbol)) {
            return "msp430-mpy32";
        }
        name = g_pattern_match_simple("__mspabi_mpy*_hw", symbol) ? "msp430-mpy" : name;
    }
    return name;
}

static free_memory find_free_memory(const target *target, const elf_image *firmware) {
    uint32_t bytes = 0;
    const uint32_t gap = msp430_largest_gap(target, firmware, &bytes);
    return (free_memory){(gap + 1) & ~1u, gap + bytes, 0, 2};
}

static char *disassemble(const tracer *trace, uint32_t address) {
    uint16_t words[4];
    elf_image_read_code(trace->image, address, words, sizeof words);
    GString *text = g_string_new(NULL);
    return g_string_free(text, !msp430_disassemble(words, (uint16_t)address, text));
}

const isa isa_msp430 = {
    .name = "MSP430",
    .folder = "msp430",
    .elf_machine = EM_MSP430,
    .int_bits = 16,
    .address_limit = MSP430_MEMORY_BYTES,
    .is_simulated = true,
    .recognise = recognise,
    .find_free_memory = find_free_memory,
    .describe_emulator = describe_emulator,
    .run = run,
    .disassemble = disassemble,
};
