/* Runs a guest at full speed, explains a crash, and then has trace.c price the calls. */
#include "qemu.h"

#include "cross/elf/elf_writer.h"
#include "cross/guest/guest.h"
#include "log.h"
#include "results/support/files.h"
#include "results/support/words.h"
#include "trace.h"

#include <inttypes.h>
#include <signal.h>

#define MAX_STAND_INS 256
#define STAND_IN_BYTES 4

guest_process *qemu_start(const qemu_job *job, const char *const *trace_flags, GError **error) {
    g_autoptr(GPtrArray) argv = words_new();
    if (job->chip->qemu_cpu) {
        if (!qemu_probe(job->chip, error)) {
            return NULL;
        }
        const qemu_isa *qemu = job->chip->isa->qemu;
        words_add(argv, qemu->program, "-cpu", job->chip->qemu_cpu);
        if (!qemu->identity.is_64_bit) {
            /* Firmware may start at address 0, which the host does not let QEMU map. */
            words_add(argv, "-B", "0x100000000");
        }
    }
    words_extend(argv, trace_flags);
    words_add(argv, job->elf_path);
    return guest_process_start(words_argv(argv), job->batch, trace_flags != NULL, error);
}

/* QEMU reserves the space between a program's segments. With the caller this high, the addresses
 * where chips have their peripherals lie in that space, so QEMU puts no stack there. */
free_memory qemu_find_free_memory(const target *target, const elf_image *firmware) {
    (void)target;
    uint32_t bytes = 0;
    const uint32_t gap = elf_image_largest_gap(firmware, 0x70000000, 0x7F000000, &bytes);
    return (free_memory){(gap + 2 * ELF_PAGE_BYTES) & -ELF_PAGE_BYTES, gap + bytes, 0,
                         ELF_PAGE_BYTES};
}

/* A linker script gives bare addresses to routines in ROM, and to peripherals as well. With an
 * invalid instruction put there, only a call stops on it. */
static const elf_symbol *rom_routine_at(const qemu_job *job, const elf_image *image,
                                        uint64_t address) {
    const elf_symbol *found = NULL;
    for (unsigned index = 0; index < image->data_symbols->len; index++) {
        const elf_symbol *symbol = &g_array_index(image->data_symbols, elf_symbol, index);
        found =
            symbol->is_absolute && address && (symbol->address & ~1u) == address ? symbol : found;
    }
    if (!found) {
        return NULL;
    }
    uint8_t invalid[STAND_IN_BYTES] = {0xFF, 0xFF, 0xFF, 0xFF};
    g_autoptr(GArray) segments = g_array_new(FALSE, FALSE, sizeof(elf_segment));
    g_array_append_vals(segments, image->segments->data, image->segments->len);
    g_array_append_vals(
        segments, &(elf_segment){(uint32_t)address, sizeof invalid, invalid, .executable = true},
        1);
    g_autofree char *path = elf_write_program(&image->identity, (const elf_segment *)segments->data,
                                              segments->len, NULL);
    guest_batch batch = *job->batch;
    g_autoptr(guest_process) process =
        path ? qemu_start(&(qemu_job){job->chip, path, &batch}, NULL, NULL) : NULL;
    const bool stops = process && !guest_process_finish(process, &batch, NULL) &&
                       guest_process_signal(process) == SIGILL;
    return stops ? found : NULL;
}

/* Repeats a run that a signal ended, to add to its error where that happened. Returns the
 * instruction that QEMU refused to run, if that was the cause. */
static const trace_site *locate_fault(const qemu_job *job, tracer *trace, int signal_number,
                                      GError **fault) {
    const bool is_instruction = signal_number == SIGILL || signal_number == SIGTRAP;
    if (!job->chip->qemu_cpu ||
        (!is_instruction && signal_number != SIGSEGV && signal_number != SIGBUS)) {
        return NULL;
    }
    const char *flags[] = {"-strace", "-D", GUEST_TRACE_PATH, NULL};
    g_autoptr(guest_process) again = qemu_start(job, flags, NULL);
    uint64_t address = 0;
    if (!again || !qemu_log_fault_address(guest_process_trace(again), &address)) {
        return NULL;
    }
    const trace_site *site = is_instruction ? tracer_site(trace, (uint32_t)address) : NULL;
    if (site && site->bytes == 0) {
        return NULL;
    }
    g_autoptr(GError) plain = g_steal_pointer(fault);
    const elf_symbol *routine = site ? NULL : rom_routine_at(job, trace->image, address);
    if (routine) {
        g_set_error(fault, SKEWLINE_ERROR, ERROR_INPUT,
                    "it calls %s at 0x%" PRIx64
                    ", which lies in the chip's ROM and not in this file; "
                    "take its source or its object file",
                    routine->name, address);
    } else if (!site) {
        g_set_error(fault, SKEWLINE_ERROR, ERROR_GUEST_CRASHED, "%s at address 0x%" PRIx64,
                    plain->message, address);
    } else if (site->is_lacking) {
        qemu_refuse_site(trace, site, fault);
    } else {
        tracer_refuse(trace, site->address, ERROR_GUEST_CRASHED, plain->message, fault);
    }
    return site;
}

/* The untraced run comes first, so that a hang is found in seconds. */
static bool run_file(const guest *guest, const char *elf_path, tracer *trace, guest_batch *batch,
                     const trace_site **refused, GError **error) {
    const qemu_job job = {guest->chip, elf_path, batch};
    const bool is_watching = trace->watched->len > 0;
    g_autoptr(guest_process) process = qemu_start(&job, NULL, error);
    g_autoptr(GError) fault = NULL;
    if (!process) {
        return false;
    }
    if (guest_process_finish(process, batch, &fault)) {
        return !is_watching || qemu_trace_calls(&job, trace, error);
    }
    if (error_is(fault, ERROR_GUEST_CRASHED) &&
        (is_watching || guest->holds_firmware || guest->refuses_peripherals)) {
        *refused = locate_fault(&job, trace, guest_process_signal(process), &fault);
    }
    g_propagate_error(error, g_steal_pointer(&fault));
    return false;
}

/* Firmware masks interrupts, and QEMU may stop at such an instruction. Each that it stops at is
 * replaced in its copy of the program, and still priced as itself. */
static bool run_with_stand_ins(const guest *guest, tracer *trace, guest_batch *batch,
                               GError **error) {
    const elf_image *image = guest->image;
    const qemu_isa *qemu = guest->chip->isa->qemu;
    uint8_t stand_ins[MAX_STAND_INS][STAND_IN_BYTES];
    g_autoptr(GArray) segments = g_array_new(FALSE, FALSE, sizeof(elf_segment));
    g_array_append_vals(segments, image->segments->data, image->segments->len);
    for (size_t count = 0;; count++) {
        g_autofree char *path = elf_write_program(
            &image->identity, (const elf_segment *)segments->data, segments->len, error);
        if (!path) {
            return false;
        }
        const trace_site *refused = NULL;
        const bool ran = run_file(guest, path, trace, batch, &refused, error);
        g_autofree char *directory = g_path_get_dirname(path);
        files_remove_tree(directory);
        if (!refused || !qemu->stand_in || count == MAX_STAND_INS ||
            !qemu->stand_in(refused, stand_ins[count])) {
            return ran;
        }
        g_clear_error(error);
        const elf_segment patch = {refused->address, STAND_IN_BYTES, stand_ins[count],
                                   .executable = true};
        g_array_append_val(segments, patch);
    }
}

bool qemu_run(const guest *guest, tracer *trace, guest_batch *batch, GError **error) {
    const trace_site *refused = NULL;
    return guest->holds_firmware ? run_with_stand_ins(guest, trace, batch, error)
                                 : run_file(guest, guest->elf_path, trace, batch, &refused, error);
}
