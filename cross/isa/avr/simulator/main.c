/* Runs an avr_machine on the requests of a mailbox. simavr is under the GPL, so this is a program
 * of its own, which avr.c builds on the user's machine when it is first needed. */
#include "cross/isa/avr/machine.h"
#include "cross/protocol.h"

#include <simavr/sim_avr.h>
#include <simavr/sim_core.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define RETURN_ADDRESS (AVR_FLASH_BYTES - 2)
#define EXCHANGE_ADDRESS (AVR_RAM_END - sizeof(guest_exchange))
#define OPCODE_BREAK 0x9598
#define OPCODE_SLEEP 0x9588

static avr_machine machine;

static _Noreturn void crash(const char *reason, uint32_t address) {
    fprintf(stderr, "%s" AVR_FAULT_ADDRESS "%x\n", reason, address);
    exit(GUEST_EXIT_CRASHED);
}

/* simavr logs an error, and runs on, after a bad instruction or a bad access. */
static void log_error(avr_t *avr, int level, const char *format, va_list arguments) {
    (void)arguments;
    if (avr && level == LOG_ERROR) {
        crash(strstr(format, "pcode") ? "an invalid instruction" : "an access outside memory",
              avr->pc);
    }
}

static uint8_t refuse_read(avr_t *avr, avr_io_addr_t address, void *context) {
    (void)address;
    (void)context;
    crash("a read of a hardware register", avr->pc);
}

/* The chip's own peripherals are not part of the measurement. */
static void replace_peripherals(avr_t *avr) {
    memset(avr->io, 0, sizeof avr->io);
    for (avr_io_addr_t address = 0x20;
         machine.refuses_peripherals && address < machine.peripherals_end; address++) {
        if (address < R_SPL || address > R_SREG) {
            avr->io[AVR_DATA_TO_IO(address)].r.c = refuse_read;
        }
    }
}

static void set_pair(avr_t *avr, unsigned place, unsigned value) {
    avr->data[place] = (uint8_t)value;
    avr->data[place + 1] = (uint8_t)(value >> 8);
}

/* ELPM, EIJMP, EICALL, and what the XMEGA adds: DES, XCH, LAS, LAC and LAT. */
static int needs_a_larger_chip(unsigned opcode) {
    return opcode == 0x95D8 || (opcode & 0xFE0E) == 0x9006 || (opcode & 0xFEFF) == 0x9419 ||
           (opcode & 0xFF0F) == 0x940B || (opcode & 0xFE0C) == 0x9204;
}

static void check_instruction(unsigned opcode, uint32_t address) {
    if (opcode == OPCODE_BREAK || opcode == OPCODE_SLEEP) {
        crash(opcode == OPCODE_BREAK ? "a breakpoint" : "the CPU went to sleep", address);
    }
    /* simavr runs these, the content of erased flash, as SBRS. */
    if ((opcode & 0xF808) == 0xF808) {
        crash("an invalid instruction", address);
    }
    if (needs_a_larger_chip(opcode)) {
        crash(AVR_FAULT_LACKING, address);
    }
}

static void run_to_return(avr_t *avr, FILE *trace) {
    while (avr->pc != RETURN_ADDRESS) {
        const uint32_t address = avr->pc;
        const avr_cycle_count_t before = avr->cycle;
        const unsigned opcode = avr->flash[address] | (unsigned)avr->flash[address + 1] << 8;
        check_instruction(opcode, address);
        avr->run_cycle_count = 1;
        avr->pc = avr_run_one(avr);
        if (avr->pc >= AVR_FLASH_BYTES ||
            (!machine.is_code[avr->pc / 2] && avr->pc != RETURN_ADDRESS)) {
            crash("a jump out of the code", address);
        }
        /* The two bytes of the stack pointer change one at a time, so allow for a stale one. */
        if ((unsigned)(avr->data[R_SPH] + 1) << 8 <= machine.stack_limit) {
            crash("the stack overflowed", address);
        }
        if (trace) {
            const avr_step step = {(uint16_t)(address / 2), (uint16_t)(avr->cycle - before)};
            fwrite_unlocked(&step, sizeof step, 1, trace);
        }
    }
}

static void answer(avr_t *avr, guest_exchange *exchange, FILE *trace) {
    memcpy(avr->data + EXCHANGE_ADDRESS, exchange, sizeof *exchange);
    /* The return address lies on the stack as a word address, its high byte first. */
    avr->data[EXCHANGE_ADDRESS - 1] = (uint8_t)(RETURN_ADDRESS >> 1);
    avr->data[EXCHANGE_ADDRESS - 2] = (uint8_t)(RETURN_ADDRESS >> 9);
    set_pair(avr, R_SPL, EXCHANGE_ADDRESS - 3);
    set_pair(avr, 24, EXCHANGE_ADDRESS);
    set_pair(avr, 22, EXCHANGE_ADDRESS + sizeof exchange->request);
    avr->pc = machine.handler;
    run_to_return(avr, trace);
    memcpy(exchange, avr->data + EXCHANGE_ADDRESS, sizeof *exchange);
}

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    const size_t bytes = (size_t)lseek(STDIN_FILENO, 0, SEEK_END);
    guest_mailbox *mailbox = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, STDIN_FILENO, 0);
    avr_t *avr = avr_make_mcu_by_name("atmega1284p");
    const int is_loaded =
        file && fread(&machine, sizeof machine, 1, file) == 1 && fclose(file) == 0;
    if (!is_loaded || mailbox == MAP_FAILED || !avr || avr_init(avr) != 0) {
        fputs("the AVR simulator could not start\n", stderr);
        exit(EXIT_FAILURE);
    }
    avr_global_logger_set(log_error);
    replace_peripherals(avr);
    memcpy(avr->flash, machine.flash, sizeof machine.flash);
    memcpy(avr->data, machine.ram, sizeof machine.ram);

    FILE *trace = machine.is_traced ? fdopen(GUEST_TRACE_FD, "w") : NULL;
    guest_exchange *exchanges = (guest_exchange *)(mailbox + 1);
    for (uint32_t index = 0; index < mailbox->count; index++) {
        answer(avr, &exchanges[index], trace);
        *(volatile uint32_t *)&mailbox->answered = index + 1;
    }
    exit(EXIT_SUCCESS);
}
