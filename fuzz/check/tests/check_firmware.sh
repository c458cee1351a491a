#!/usr/bin/env bash
# `check` judges the machine code in a built firmware, wherever that was linked to run.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"

cat >firmware.c <<'END'
#include <stdint.h>
uint32_t tick_hz = 32768;
__attribute__((noinline)) uint32_t to_ms(uint32_t t) { return t * 1000UL / tick_hz; }
__attribute__((noinline)) uint64_t to_us(uint32_t t) { return t * 1000000ULL / 32768; }
static uint32_t inlined(uint32_t t) { return t / 10; }
uint32_t now(uint32_t t) { return t + *(volatile uint32_t *)0x40000024; }
volatile uint32_t sink;
int main(void) {
    tick_hz = sink;
    sink = to_ms(sink) + to_us(sink) + inlined(sink);
    for (;;) {}
}
END
arm() {
  arm-none-eabi-gcc -O2 -mthumb -nostartfiles -e main -Wl,-Ttext=0x08000000,-Tdata=0x20000000 \
    firmware.c "$@"
}
overflows='.finding.arguments == {t: "4294968", tick_hz: "32768"} and .finding.got == "0"'
rate=(--range tick_hz=32768)

arm -g -mcpu=cortex-m0 -o m0.elf
expect_wrong "$overflows and .finding.target == \"cortex-m0\" and .line == 3" m0.elf to_ms "${rate[@]}"
expect_status 2 'inlined' "$SKEWLINE" check m0.elf inlined
expect_status 2 'hardware register' "$SKEWLINE" check m0.elf now

arm -g -mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16 -o m4.elf
expect_right '[.cost[] | .target, .cycles.median > 0] == ["cortex-m4f", true]' m4.elf to_us

arm -mcpu=cortex-m3 -o untyped.elf
expect_status 2 'give a prototype' "$SKEWLINE" check untyped.elf to_ms
expect_wrong '.formula == "t * 1000 / tick_hz"' untyped.elf 'uint32_t to_ms(uint32_t t)'

head -c 300 m0.elf >cut.elf
expect_status 2 'cut\.elf' "$SKEWLINE" check cut.elf to_ms

require_target rv32-hazard3
riscv64-unknown-elf-gcc -g -O2 -march=rv32imac -mabi=ilp32 -ffreestanding -nostdlib -e main \
  firmware.c -lgcc -o rv32.elf
expect_wrong "$overflows and .finding.target == \"rv32-hazard3\"" rv32.elf to_ms "${rate[@]}"
require_target atmega328p
avr-gcc -gdwarf-4 -Os -w -mmcu=atmega328p firmware.c -o avr.elf
expect_wrong "$overflows and .finding.target == \"atmega328p\"" avr.elf to_ms "${rate[@]}"
