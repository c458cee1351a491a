#include "target.h"

#include "isa/arm/arm.h"
#include "isa/avr/avr.h"
#include "isa/msp430/msp430.h"
#include "isa/riscv/riscv.h"
#include "isa/x86/x86.h"
#include "results/support/lookup.h"

#include <string.h>

#define NO_BOARD "not compared with a board"

/* docs/cycle-models.md says how each model's error was measured. QEMU's Cortex-M processors abort
 * in version 7.2, so each Cortex-M target runs on its largest one, alike in every version. */
const target target_table[] = {
    {"cortex-m0", "ARMv6-M: 32-bit products only, no divider, no FPU", "cortex-m0", &isa_arm,
     ARM_M0, .qemu_cpu = "max", 1, "up to 1.1 % low on 10 AES timings"},
    {"cortex-m0plus", "ARMv6-M with a two-stage pipeline", "cortex-m0plus", &isa_arm, ARM_M0PLUS,
     .qemu_cpu = "max", 1, "0.001 % on one program"},
    {"cortex-m3", "ARMv7-M: long multiply and a 32-bit divider", "cortex-m3", &isa_arm, ARM_M3,
     .qemu_cpu = "max", 2, "0.5 % mean, 5.1 % worst on Embench"},
    {"cortex-m4f", "ARMv7E-M: single-cycle long multiply, single-precision FPU", "cortex-m4f",
     &isa_arm, ARM_M4F, .qemu_cpu = "max", 2,
     "1.9 % mean on 9 AES timings; 12 % low on Embench from a chip with wait states"},
    {"cortex-m33", "ARMv8-M: the RP2350's core, and that of nRF53, nRF54 and STM32U5", "cortex-m33",
     &isa_arm, ARM_M33, .qemu_cpu = "max", 1, "under 1 % on 8 AES timings from an RP2350"},
    {"msp430", "16 bits, no multiplier", "msp430", &isa_msp430, MSP430_CPU, MSP430_NO_MULTIPLIER,
     .model_version = 1, NO_BOARD},
    {"msp430-mpy", "16 bits, with the multiplier of the TelosB's MSP430F1611", "msp430-mpy",
     &isa_msp430, MSP430_CPU, MSP430_MPY16, .model_version = 1, NO_BOARD},
    {"msp430-mpy32", "MSP430 F5xx and FRxx: the CPUX core and the 32-bit multiplier",
     "msp430-mpy32", &isa_msp430, MSP430_CPUX, MSP430_MPY32, .model_version = 1, NO_BOARD},
    {"rv32-hazard3", "RV32IMAC, as the RP2350's Hazard3 core runs it", "rv32-hazard3", &isa_riscv,
     .qemu_cpu = "rv32,zbkb=true", 1, NO_BOARD "; up to 3.3 % below the core's Verilog",
     .is_optional = true},
    {"atmega328p", "The Arduino Uno's 8-bit AVR", "atmega328p", &isa_avr, .model_version = 1,
     "0.3 % on assembly, up to 7 % on recompiled C++, against an Uno", .is_optional = true},
    {"x86-64", "Instructions counted under QEMU, time measured on this host", "x86-64", &isa_x86,
     .qemu_cpu = "max"},
    {"cortex-m0-smallmul", "Cortex-M0 with the small 32-cycle multiplier", "cortex-m0", &isa_arm,
     ARM_M0, ARM_SMALL_MULTIPLIER, "max", 1, NO_BOARD, .on_request = true},
    {"cortex-m0plus-smallmul", "Cortex-M0+ with the small 32-cycle multiplier", "cortex-m0plus",
     &isa_arm, ARM_M0PLUS, ARM_SMALL_MULTIPLIER, "max", 1, NO_BOARD, .on_request = true},
    {0},
};

const target target_host = {"host", "This machine", "x86-64", &isa_x86, .on_request = true};

const target *target_find(const char *name, GError **error) {
    if (strcmp(name, target_host.name) == 0) {
        return &target_host;
    }
    return lookup_in_table("target", name, target_table, sizeof(target), error);
}

const target *target_find_traceable(const char *name, GError **error) {
    return target_find(strcmp(name, target_host.name) == 0 ? target_host.toolchain : name, error);
}

static const isa *isa_of(const elf_image *image) {
    for (const target *target = target_table; target->name; target++) {
        if (target->isa->elf_machine == image->identity.machine) {
            return target->isa;
        }
    }
    return NULL;
}

elf_image *target_load_image(const target *target, const char *path, GError **error) {
    g_autoptr(elf_image) image = elf_image_load(path, error);
    if (!image) {
        return NULL;
    }
    const isa *found =
        target->isa->elf_machine == image->identity.machine ? target->isa : isa_of(image);
    if (found != target->isa) {
        return null_with(error, ERROR_INPUT, "%s: wrong architecture: built for %s, but %s is %s",
                         path, found ? found->name : "another architecture", target->name,
                         target->isa->name);
    }
    if (found->adjust_image) {
        found->adjust_image(image);
        elf_image_sort_symbols(image);
    }
    if (elf_image_end(image, 0, UINT32_MAX) > found->address_limit) {
        return null_with(error, ERROR_INPUT, "%s: a segment lies above address 0x%x", path,
                         found->address_limit);
    }
    return g_steal_pointer(&image);
}

const target *target_of_file(const char *path, GError **error) {
    g_autoptr(elf_image) image = elf_image_load(path, error);
    const isa *found = image ? isa_of(image) : NULL;
    const char *name = found ? found->recognise(image) : NULL;
    if (image && !name) {
        return null_with(error, ERROR_INPUT,
                         "%s was built for a processor that is no target; see `skewline list`",
                         path);
    }
    return name ? target_find(name, error) : NULL;
}
