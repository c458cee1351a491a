/* What avr.c and the simulator's process share. */
#ifndef SKEWLINE_CROSS_AVR_MACHINE_H
#define SKEWLINE_CROSS_AVR_MACHINE_H

#include <stdint.h>

/* The simulated chip is an ATmega1284P. It has the ATmega328P's core and timings, and room for a
 * caller beside a firmware that fills the smaller chip. */
#define AVR_FLASH_BYTES 0x20000
#define AVR_RAM_START 0x100
#define AVR_SMALL_RAM_START 0x60 /* On the ATtiny85, the ATmega32 and other older chips. */
#define AVR_RAM_END 0x4100

/* The simulator reports a fault as its reason, this text, and the instruction's address in hex. */
#define AVR_FAULT_ADDRESS " at 0x"
#define AVR_FAULT_LACKING "atmega328p lacks this instruction"

/* The file that the simulator loads. */
typedef struct avr_machine {
    uint32_t handler; /* The address of guest_handle(). */
    uint32_t stack_limit;
    uint32_t peripherals_end;
    uint8_t is_traced, refuses_peripherals;
    uint8_t flash[AVR_FLASH_BYTES];
    uint8_t is_code[AVR_FLASH_BYTES / 2];
    uint8_t ram[AVR_RAM_END];
} avr_machine;

/* A traced run writes one for each instruction. */
typedef struct avr_step {
    uint16_t word_address;
    uint16_t cycles;
} avr_step;

#endif
