#include "avr.h"

#include "cross/guest/guest.h"
#include "cross/guest/guest_process.h"
#include "cross/toolchain/build_cache.h"
#include "cross/toolchain/paths.h"
#include "cross/trace/disassemblers.h"
#include "machine.h"
#include "results/support/files.h"
#include "results/support/process.h"

#include <elf.h>
#include <string.h>

/* An ELF file has RAM from here, and then the EEPROM and the fuses. */
#define RAM_BASE 0x800000u
#define ADDRESS_LIMIT 0x900000u

static char *build_simulator(GError **error) {
    if (!process_run((const char *[]){"pkg-config", "--modversion", "simavr", NULL}, NULL, NULL)) {
        return null_with(error, ERROR_MISSING_TOOL,
                         "simavr is missing; install it with `./run all-targets`");
    }
    g_autofree char *source = paths_source("cross/isa/avr/simulator/main.c");
    const char *compile[] = {"gcc",  "-O2", "-D_GNU_SOURCE", "-I", paths_source_root(), "-c",
                             source, NULL};
    g_autofree char *object = build_cache_compile(compile, error);
    return object ? build_cache_link((const char *[]){"gcc", object, "-lsimavr", NULL}, error)
                  : NULL;
}

static const char *find_simulator(GError **error) {
    static GMutex mutex;
    static char *path;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&mutex);
    path = path ? path : build_simulator(error);
    return path;
}

static char *describe_emulator(const target *target, GError **error) {
    (void)target;
    return find_simulator(error) ? g_strdup("simavr") : NULL;
}

static uint32_t variables_end(const elf_image *image) {
    return MAX(elf_image_end(image, RAM_BASE, RAM_BASE + AVR_RAM_END), RAM_BASE + AVR_RAM_START);
}

static bool load_image(avr_machine *machine, const elf_image *image, GError **error) {
    machine->handler = image->identity.entry;
    machine->stack_limit = variables_end(image) - RAM_BASE;
    const bool ram_starts_low =
        elf_image_end(image, RAM_BASE, RAM_BASE + AVR_RAM_START) != RAM_BASE;
    machine->peripherals_end = ram_starts_low ? AVR_SMALL_RAM_START : AVR_RAM_START;
    for (unsigned index = 0; index < image->segments->len; index++) {
        const elf_segment *segment = &g_array_index(image->segments, elf_segment, index);
        const uint32_t end = segment->address + segment->bytes;
        if (end <= AVR_FLASH_BYTES) {
            memcpy(machine->flash + segment->address, segment->data, segment->bytes);
            memset(machine->is_code + segment->address / 2, segment->executable,
                   segment->bytes / 2);
        } else if (segment->address >= RAM_BASE && end <= RAM_BASE + AVR_RAM_END) {
            memcpy(machine->ram + (segment->address - RAM_BASE), segment->data, segment->bytes);
        } else if (segment->address < RAM_BASE + 0x10000) {
            return fail_with(error, ERROR_INPUT, "the program does not fit the AVR's memory");
        }
    }
    return true;
}

static char *write_machine(const guest *guest, bool is_traced, GError **error) {
    avr_machine *machine = g_new0(avr_machine, 1);
    machine->is_traced = is_traced;
    machine->refuses_peripherals = guest->refuses_peripherals;
    char *path = load_image(machine, guest->image, error)
                     ? paths_write_scratch("machine", machine, sizeof *machine, error)
                     : NULL;
    g_free(machine);
    return path;
}

/* A call's length is that of CALL, or of RCALL and ICALL. */
static uint32_t address_after_call(const elf_image *image, uint32_t address) {
    uint16_t opcode;
    elf_image_read_code(image, address, &opcode, sizeof opcode);
    return address + ((opcode & 0xFE0E) == 0x940E ? 4 : 2);
}

static void charge_steps(tracer *trace, FILE *stream) {
    uint32_t previous = 0;
    for (avr_step step; (fread_unlocked)(&step, sizeof step, 1, stream) == 1;) {
        const uint32_t address = 2u * step.word_address;
        if (tracer_arrive(trace, address)) {
            trace->return_address = address_after_call(trace->image, previous);
        }
        if (trace->open_call) {
            tracer_charge(trace, tracer_site(trace, address), step.cycles);
        }
        previous = address;
    }
}

static bool run_once(const guest *guest, tracer *trace, guest_batch *batch, GError **error) {
    const char *simulator = find_simulator(error);
    g_autofree char *path = simulator ? write_machine(guest, trace != NULL, error) : NULL;
    if (!path) {
        return false;
    }
    g_autoptr(guest_process) process =
        guest_process_start((const char *[]){simulator, path, NULL}, batch, trace != NULL, error);
    if (process && trace) {
        charge_steps(trace, guest_process_trace(process));
    }
    const bool ran = process && guest_process_finish(process, batch, error);
    g_autofree char *directory = g_path_get_dirname(path);
    files_remove_tree(directory);
    return ran;
}

/* Adds the instruction and its function to a fault that the simulator reported. */
static bool explain_fault(const tracer *trace, const GError *fault, GError **error) {
    const char *place = g_strrstr(fault->message, AVR_FAULT_ADDRESS);
    if (!place || !error_is(fault, ERROR_GUEST_CRASHED)) {
        g_propagate_error(error, g_error_copy(fault));
        return false;
    }
    const uint32_t address =
        (uint32_t)g_ascii_strtoull(place + strlen(AVR_FAULT_ADDRESS), NULL, 16);
    g_autofree char *reason = g_strndup(fault->message, (size_t)(place - fault->message));
    return strstr(reason, AVR_FAULT_LACKING)
               ? tracer_refuse(trace, address, ERROR_INPUT, AVR_FAULT_LACKING, error)
               : tracer_refuse(trace, address, ERROR_GUEST_CRASHED, reason, error);
}

/* The untraced run comes first, so that a hang ends. */
static bool run(const guest *guest, tracer *trace, guest_batch *batch, GError **error) {
    g_autoptr(GError) fault = NULL;
    if (!run_once(guest, NULL, batch, &fault)) {
        return explain_fault(trace, fault, error);
    }
    return trace->watched->len == 0 || run_once(guest, trace, batch, error);
}

static const char *recognise(const elf_image *image) {
    /* avr5 and the smaller cores that it includes, but not the XMEGA or the reduced core. */
    const unsigned architecture = image->identity.flags & 0x7F;
    return architecture != 6 && architecture < 100 ? "atmega328p" : NULL;
}

static void adjust_image(elf_image *image) {
    for (unsigned index = 0; !recognise(image) && index < image->symbols->len; index++) {
        g_array_index(image->symbols, elf_symbol, index).obstacle = "code for another AVR core";
    }
}

static free_memory find_free_memory(const target *target, const elf_image *firmware) {
    (void)target;
    return (free_memory){variables_end(firmware), RAM_BASE + AVR_RAM_END,
                         (elf_image_end(firmware, 0, RAM_BASE) + 2) & ~1u, 2};
}

static char *disassemble(const tracer *trace, uint32_t address) {
    return disassemble_with_objdump("avr-objdump", "avr:5", trace, address);
}

const isa isa_avr = {
    .name = "AVR",
    .folder = "avr",
    .elf_machine = EM_AVR,
    .int_bits = 16,
    .has_32_bit_double = true,
    .address_limit = ADDRESS_LIMIT,
    .is_simulated = true,
    .adjust_image = adjust_image,
    .recognise = recognise,
    .find_free_memory = find_free_memory,
    .describe_emulator = describe_emulator,
    .run = run,
    .disassemble = disassemble,
};
