#include "cpu.h"

#include "alu.h"
#include "cpux.h"
#include "msp430.h"
#include "quick.h"

#include "cross/guest/guest.h"

#include <string.h>

#define VECTORS 0xFFE0

/* In the peripherals' space, where no code can be. */
#define RETURN_ADDRESS 0x01FE

/* The generated constants cost as a register. */
typedef enum addressing {
    REGISTER,
    INDIRECT,
    INCREMENT,
    IMMEDIATE,
    INDEXED
} addressing;
typedef enum cycle_column {
    TO_REGISTER,
    TO_PC,
    TO_MEMORY,
    SHIFT,
    PUSH,
    CALL
} cycle_column;
static const uint8_t cycle_tables[MSP430_CPUX + 1][INDEXED + 1][CALL + 1] = {
    [MSP430_CPU] = {[REGISTER] = {1, 2, 4, 1, 3, 4},
                    [INDIRECT] = {2, 2, 5, 3, 4, 4},
                    [INCREMENT] = {2, 3, 5, 3, 5, 5},
                    [IMMEDIATE] = {2, 3, 5, 3, 4, 5},
                    [INDEXED] = {3, 3, 6, 4, 5, 5}},
    [MSP430_CPUX] = {[REGISTER] = {1, 3, 4, 1, 3, 4},
                     [INDIRECT] = {2, 4, 5, 3, 3, 4},
                     [INCREMENT] = {2, 4, 5, 3, 3, 4},
                     [IMMEDIATE] = {2, 3, 5, 3, 3, 4},
                     [INDEXED] = {3, 5, 6, 4, 4, 5}},
};
#define RETI_CYCLES 5

typedef struct operand {
    addressing mode;
    unsigned place; /* A register or an address. */
    unsigned value;
} operand;

static unsigned stop(msp430_cpu *cpu, error_code code, const char *fault) {
    cpu->fault = fault;
    cpu->fault_code = code;
    return 0;
}

static inline unsigned cycles_of(const msp430_cpu *cpu, addressing mode, cycle_column column) {
    return cycle_tables[cpu->chip->core][mode][column];
}

static inline unsigned load(const msp430_cpu *cpu, unsigned address, bool byte) {
    address &= byte ? 0xFFFFu : 0xFFFEu;
    return cpu->memory[address] | (byte ? 0u : (unsigned)cpu->memory[address + 1] << 8);
}

static unsigned read_peripheral(msp430_cpu *cpu, unsigned address, unsigned elapsed_cycles) {
    uint16_t value = 0;
    if (!(cpu->rights[address] & RIGHT_MULTIPLIER)) {
        stop(cpu, ERROR_GUEST_CRASHED, "it crashed: a read of a hardware register");
    } else if (!multiplier_read(&cpu->multiplier, (address & 0xFFFE) - cpu->multiplier_address,
                                cpu->cycles + elapsed_cycles, &value)) {
        stop(cpu, ERROR_GUEST_CRASHED,
             "it crashed: it read the multiplier before the result was ready");
    }
    return value;
}

/* An operand is read in the last cycle of its own addressing mode. */
static inline unsigned load_operand(msp430_cpu *cpu, unsigned address, addressing mode, bool byte) {
    address &= 0xFFFF;
    if (cpu->rights[address] & (RIGHT_MULTIPLIER | RIGHT_UNREADABLE)) {
        const unsigned word = read_peripheral(cpu, address, cycles_of(cpu, mode, TO_REGISTER));
        return byte ? word >> 8 * (address & 1) & 0xFF : word;
    }
    return load(cpu, address, byte);
}

static void write_multiplier(msp430_cpu *cpu, unsigned address, unsigned value, bool byte,
                             unsigned cycles) {
    const unsigned offset = (address & 0xFFFE) - cpu->multiplier_address;
    if (cpu->chip->variant == MSP430_NO_MULTIPLIER) {
        stop(cpu, ERROR_INPUT, "msp430 lacks the hardware multiplier; use msp430-mpy or -mpy32");
    } else if (!multiplier_write(&cpu->multiplier, offset, (uint16_t)value, byte,
                                 cpu->cycles + cycles)) {
        stop(cpu, ERROR_INPUT,
             "the multiplier's fractional, saturating and delayed modes are not modelled");
    }
}

/* A write happens in the last of the instruction's cycles. */
static inline void store(msp430_cpu *cpu, unsigned address, unsigned value, bool byte,
                         unsigned cycles) {
    address &= byte ? 0xFFFFu : 0xFFFEu;
    if (cpu->rights[address] & RIGHT_READ_ONLY) {
        stop(cpu, ERROR_GUEST_CRASHED, "it crashed: a write to flash");
    } else if (cpu->rights[address] & RIGHT_MULTIPLIER) {
        write_multiplier(cpu, address, value, byte, cycles);
    } else {
        cpu->memory[address] = (uint8_t)value;
        if (!byte) {
            cpu->memory[address + 1] = (uint8_t)(value >> 8);
        }
    }
}

static inline unsigned fetch(msp430_cpu *cpu) {
    const unsigned word = load(cpu, cpu->r[PC], false);
    cpu->r[PC] += 2;
    return word;
}

void msp430_push(msp430_cpu *cpu, unsigned value, bool byte) {
    cpu->r[SP] -= 2;
    store(cpu, cpu->r[SP], value, byte, 0);
    if (cpu->r[SP] < cpu->stack_limit) {
        stop(cpu, ERROR_GUEST_CRASHED, "it crashed: the stack overflowed");
    }
}

unsigned msp430_pop(msp430_cpu *cpu) {
    cpu->r[SP] += 2;
    return load(cpu, cpu->r[SP] - 2u, false);
}

static inline operand indexed(msp430_cpu *cpu, unsigned reg, bool byte, bool is_read) {
    const unsigned base = reg == SR ? 0 : cpu->r[reg];
    const unsigned address = base + fetch(cpu);
    return (operand){INDEXED, address, is_read ? load_operand(cpu, address, INDEXED, byte) : 0};
}

static inline operand source(msp430_cpu *cpu, unsigned reg, unsigned mode, bool byte) {
    const unsigned mask = byte ? 0xFF : 0xFFFF;
    if (reg == CONSTANT_GENERATOR) {
        return (operand){REGISTER, CONSTANT_GENERATOR, mode == 3 ? mask : mode};
    }
    if (mode == 0) {
        return (operand){REGISTER, reg, cpu->r[reg] & mask};
    }
    if (mode == 1) {
        return indexed(cpu, reg, byte, true);
    }
    if (reg == SR) {
        return (operand){REGISTER, CONSTANT_GENERATOR, 1u << mode};
    }
    const unsigned address = cpu->r[reg];
    if (mode == 3) {
        cpu->r[reg] = (uint16_t)(address + (byte && reg > SP ? 1 : 2));
    }
    const addressing kind = mode == 2 ? INDIRECT : reg == PC ? IMMEDIATE : INCREMENT;
    return (operand){kind, address, load_operand(cpu, address, kind, byte)};
}

static inline void write_back(msp430_cpu *cpu, operand place, unsigned value, bool byte,
                              unsigned cycles) {
    if (place.mode != REGISTER) {
        store(cpu, place.place, value, byte, cycles);
    } else if (place.place != CONSTANT_GENERATOR) {
        cpu->r[place.place] = (uint16_t)(place.place <= SP ? value & ~1u : value);
    }
}

static inline unsigned two_operands(msp430_cpu *cpu, unsigned code) {
    const bool byte = code & 0x40, to_memory = code & 0x80;
    const unsigned operation = code >> 12, reg = code & 15;
    const operand from = source(cpu, code >> 8 & 15, code >> 4 & 3, byte);
    const operand to =
        to_memory ? indexed(cpu, reg, byte, operation != OP_MOV) : source(cpu, reg, 0, byte);
    const unsigned result = combine(cpu, operation, from.value, to.value, byte ? 0x80 : 0x8000);
    const bool only_compares = operation == OP_CMP || operation == OP_BIT;
    /* The CPUX leaves out the memory access that these instructions do not need. */
    const bool saves_a_cycle =
        cpu->chip->core == MSP430_CPUX && to_memory && (only_compares || operation == OP_MOV);
    const unsigned cycles = cycles_of(cpu, from.mode,
                                      to_memory   ? TO_MEMORY
                                      : reg == PC ? TO_PC
                                                  : TO_REGISTER) -
                            saves_a_cycle;
    if (!only_compares) {
        write_back(cpu, to, result, byte, cycles);
    }
    return cycles;
}

static unsigned extended(msp430_cpu *cpu, unsigned code) {
    if (cpu->chip->core != MSP430_CPUX) {
        return stop(cpu, ERROR_INPUT, "the MSP430 lacks this instruction (is it MSP430X code?)");
    }
    const unsigned cycles = cpux_run(cpu, code, load(cpu, cpu->r[PC], false));
    return cycles ? cycles
                  : stop(cpu, ERROR_INPUT,
                         "the 20-bit instructions are not modelled; build with -msmall");
}

static inline unsigned one_operand(msp430_cpu *cpu, unsigned code) {
    if (code == 0x1000 + (OP_RETI << 7)) {
        cpu->r[SR] = (uint16_t)source(cpu, SP, 3, false).value;
        cpu->r[PC] = (uint16_t)source(cpu, SP, 3, false).value;
        return RETI_CYCLES;
    }
    if (code < 0x1000 || code >= 0x1000 + (OP_RETI << 7)) {
        return extended(cpu, code);
    }
    const bool byte = code & 0x40;
    const unsigned sign = byte ? 0x80 : 0x8000, operation = code >> 7 & 7;
    const operand place = source(cpu, code & 15, code >> 4 & 3, byte);
    unsigned value = place.value;
    if (operation == OP_PUSH) {
        msp430_push(cpu, value, byte);
        return cycles_of(cpu, place.mode, PUSH);
    }
    if (operation == OP_CALL) {
        msp430_push(cpu, cpu->r[PC], false);
        cpu->r[PC] = (uint16_t)(value & ~1u);
        const bool is_absolute = (code & 0x3F) == (0x10 | SR);
        return cycles_of(cpu, place.mode, CALL) + (cpu->chip->core == MSP430_CPUX && is_absolute);
    }
    if (operation == OP_SWPB) {
        value = (value << 8 | value >> 8) & 0xFFFF;
    } else if (operation == OP_SXT) {
        value = set_flags(cpu, value & 0x80 ? value | 0xFF00 : value & 0xFF, 0x8000, value & 0xFF,
                          false);
    } else {
        value = shift_right(cpu, operation, value, sign);
    }
    const unsigned cycles = cycles_of(cpu, place.mode, SHIFT);
    write_back(cpu, place, value, byte, cycles);
    return cycles;
}

static inline unsigned jump(msp430_cpu *cpu, unsigned code) {
    if (jump_is_taken(cpu, code >> 10 & 7)) {
        cpu->r[PC] += jump_offset(code);
    }
    return JUMP_CYCLES;
}

static uint32_t peripherals_end(const target *target) {
    return target->core == MSP430_CPUX ? 0x1000 : 0x200;
}

uint32_t msp430_largest_gap(const target *target, const elf_image *image, uint32_t *bytes) {
    return elf_image_largest_gap(image, peripherals_end(target), VECTORS, bytes);
}

msp430_cpu *msp430_new(const guest *guest) {
    const elf_image *image = guest->image;
    msp430_cpu *cpu = g_new0(msp430_cpu, 1);
    cpu->chip = guest->chip;
    memset(cpu->rights, guest->refuses_peripherals ? RIGHT_UNREADABLE : 0,
           peripherals_end(cpu->chip));
    for (unsigned index = 0; index < image->segments->len; index++) {
        const elf_segment *segment = &g_array_index(image->segments, elf_segment, index);
        memcpy(cpu->memory + segment->address, segment->data, segment->bytes);
        memset(cpu->rights + segment->address,
               (segment->executable ? RIGHT_EXECUTE : 0) |
                   (segment->writable ? 0 : RIGHT_READ_ONLY),
               segment->bytes);
    }
    const bool has_32_bits = cpu->multiplier.has_32_bits = cpu->chip->variant == MSP430_MPY32;
    cpu->multiplier_address = has_32_bits ? MULTIPLIER32_ADDRESS : MULTIPLIER16_ADDRESS;
    memset(cpu->rights + cpu->multiplier_address, RIGHT_MULTIPLIER,
           has_32_bits ? MULTIPLIER32_BYTES : MULTIPLIER16_BYTES);
    uint32_t gap_bytes = 0;
    cpu->stack_limit = (uint16_t)msp430_largest_gap(cpu->chip, image, &gap_bytes);
    cpu->r[SP] = (uint16_t)((cpu->stack_limit + gap_bytes) & ~1u);
    return cpu;
}

bool msp430_call(msp430_cpu *cpu, uint16_t address, tracer *trace, GError **error) {
    msp430_push(cpu, RETURN_ADDRESS, false);
    cpu->r[PC] = address;
    const bool is_watching = trace->watched->len > 0;
    for (uint32_t executed = 0; executed < MSP430_HANG_INSTRUCTIONS; executed++) {
        const uint16_t next = cpu->r[PC];
        if (is_watching && tracer_arrive(trace, next)) {
            trace->return_address = load(cpu, cpu->r[SP], false);
        }
        if (next == RETURN_ADDRESS) {
            return true;
        }
        if (!(cpu->rights[next] & RIGHT_EXECUTE)) {
            return tracer_refuse(trace, address, ERROR_GUEST_CRASHED,
                                 "it crashed: a jump out of the code", error);
        }
        address = next;
        const unsigned code = fetch(cpu);
        const unsigned cycles = code >= 0x4000   ? two_operands(cpu, code)
                                : code >= 0x2000 ? jump(cpu, code)
                                                 : one_operand(cpu, code);
        cpu->cycles += cycles;
        if (cpu->r[SR] & FLAG_CPU_OFF) {
            stop(cpu, ERROR_GUEST_HUNG, "it hangs: the CPU went to sleep");
        }
        if (cpu->fault) {
            return tracer_refuse(trace, address, cpu->fault_code, cpu->fault, error);
        }
        if (trace->open_call) {
            tracer_charge(trace, tracer_site(trace, address), cycles);
        }
        /* From the return of a watched call to the next, every address must pass the tracer. */
        if (trace->open_call ? cpu->r[PC] != trace->return_address : !is_watching) {
            executed += msp430_run_quick(cpu, trace, MSP430_HANG_INSTRUCTIONS - executed);
        }
    }
    return fail_with(error, ERROR_GUEST_HUNG, "it hangs: no answer within %d instructions",
                     MSP430_HANG_INSTRUCTIONS);
}
