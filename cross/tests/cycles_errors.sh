#!/usr/bin/env bash
# `skewline cycles` names what it cannot price. Bad input exits with 2, and a crash or hang with 1.
# shellcheck source=cross/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/cross/tests/common.sh"
functions=$SKEWLINE_SOURCE_DIR/cross/tests/functions.c

# thumb CODE: an ELF file whose function f, at 0x8000, runs a NOP and then CODE.
thumb() {
  printf '.syntax unified; .thumb; .global f; .thumb_func; f: nop; %s; bx lr\n' "$1" >f.s
  arm-none-eabi-gcc -march=armv7ve+simd -mfloat-abi=softfp -nostdlib -e f f.s -o f.elf
}
while IFS='|' read -r target code status message; do
  thumb "$code"
  expect_status "$status" "$message.*: \`${code%% *}.*\` at 0x8002 in f$" cycles "$target" f.elf f
done <<'END'
cortex-m0|umull r0, r1, r2, r3|2|cortex-m0 lacks this instruction
cortex-m0plus|udiv r0, r1, r2|2|cortex-m0plus lacks this instruction
cortex-m0|cbnz r0, .+4|2|cortex-m0 lacks this instruction
cortex-m3|umaal r0, r1, r2, r3|2|cortex-m3 lacks this instruction
cortex-m3|vadd.f32 s0, s0, s0|2|cortex-m3 lacks this instruction
cortex-m4f|vadd.f64 d0, d0, d0|2|cortex-m4f lacks this instruction
cortex-m33|vadd.f64 d0, d0, d0|2|cortex-m33 lacks this instruction
cortex-m3|wfe|2|the cycle table does not know this instruction
cortex-m3|udf #0|1|it crashed
cortex-m0|bkpt #0|1|it crashed
END
thumb 'bx lr; umull r0, r1, r2, r3'
expect_result 0 cortex-m0 f.elf f

# Each function runs a NOP, and then the lines between the slashes.
while IFS='|' read -r target code status message; do
  printf '.global f\nf: nop\n%s\nret\n' "${code// \/ /$'\n'}" >f.s
  compile "$target" -c f.s
  expect_status "$status" "$message.* at 0x[0-9a-f]+ in f$" cycles "$target" f.o f
done <<'END'
msp430|mov r12, &0x130|2|msp430 lacks the hardware multiplier
msp430|.word 0x151A|2|the MSP430 lacks this instruction
msp430|mov r12, &f|1|a write to flash: `mov r12, &0x6000`
msp430|bis #0x10, r2|1|the CPU went to sleep
msp430|call #f|1|the stack overflowed
msp430|br #0x300|1|a jump out of the code
msp430-mpy|mov #0x13A, r13 / mov r12, &0x138 / mov @r13, r12|1|before the result was ready: `mov @r13
msp430-mpy32|mov r12, &0x4D2 / mov r12, &0x4C8 / nop / mov &0x4E6, r12|1|before the result was ready
msp430-mpy32|mov r12, &0x4D2 / mov r12, &0x4E0 / push r12 / push r12 / mov &0x4E6, r12|1|before the result
msp430-mpy32|mov r12, &0x4D2 / mov r12, &0x4E0 / mov r12, &0x4E2 / mov &0x4E6, r12|1|before the result
msp430-mpy32|mov r12, &0x4D2 / mov r12, &0x4C8 / mov r12, &0x4C0 / push r12 / mov &0x4EA, r12|1|before the
msp430-mpy32|mov #4, &0x4EC|2|fractional, saturating and delayed modes are not modelled
msp430-mpy32|.word 0x0110|2|20-bit instructions are not modelled
rv32-hazard3|.word 0x00007053|2|rv32-hazard3 lacks this instruction
rv32-hazard3|.half 0x9D4D|2|rv32-hazard3 lacks this instruction
rv32-hazard3|ebreak|1|it crashed.*ebreak
rv32-hazard3|wfi|1|it crashed.*wfi
atmega328p|break|1|it crashed.*break
atmega328p|sleep|1|sleep
atmega328p|.word 0xFFFF|1|an invalid instruction
atmega328p|.word 0x95D8|2|atmega328p lacks this instruction
atmega328p|rcall f|1|the stack overflowed
atmega328p|jmp 0x7000|1|a jump out of the code
atmega328p|sts 0x8000, r24|1|an access outside memory
END

for target in cortex-m3 msp430 rv32-hazard3 atmega328p x86-64; do
  compile "$target" -O1 -ffreestanding -c "$functions" -o "$target.o"
  expect_status 2 "unknown symbol 'absent'" cycles "$target" "$target.o" absent
  expect_status 2 "unknown symbol 'zeroed'" cycles "$target" "$target.o" zeroed
  expect_status 1 'call on .*: it crashed' cycles "$target" "$target.o" call 0x3101
done
expect_status 1 'it crashed: .* at address 0x4002$' cycles x86-64 x86-64.o peek 0x4002
expect_status 1 'it crashed: .* at address 0xe000e010$' cycles cortex-m3 cortex-m3.o peek 0xE000E010
expect_status 1 'it crashed: .* at address 0x40021000$' cycles cortex-m3 cortex-m3.o peek 0x40021000
expect_status 1 'it crashed: .* at address 0x0$' cycles cortex-m3 cortex-m3.o peek 0
expect_status 1 'spin on cortex-m3: it hangs' cycles cortex-m3 cortex-m3.o spin
expect_status 1 'spin on msp430: it hangs' cycles msp430 msp430.o spin
expect_status 1 'spin on rv32-hazard3: it hangs' cycles rv32-hazard3 rv32-hazard3.o spin
expect_status 1 'spin on atmega328p: it hangs' cycles atmega328p atmega328p.o spin

expect_status 2 'wrong architecture: built for MSP430' cycles cortex-m3 msp430.o identity
expect_status 2 'wrong architecture: built for x86-64' cycles msp430 x86-64.o identity
expect_status 2 'wrong architecture: built for 32-bit ARM' cycles x86-64 cortex-m3.o identity
expect_status 2 'wrong architecture: built for AVR' cycles rv32-hazard3 atmega328p.o identity
riscv64-unknown-elf-gcc -ffreestanding -c "$functions" -o rv64.o
expect_status 2 'wrong architecture' cycles rv32-hazard3 rv64.o identity
avr-gcc -mmcu=atmega2560 -std=gnu11 "$functions" -nostartfiles -o mega.elf
expect_status 2 'wrong architecture' cycles atmega328p mega.elf identity
compile cortex-m3 -mbig-endian -c "$functions" -o big.o
expect_status 2 'wrong architecture: big-endian' cycles cortex-m3 big.o identity
arm-none-eabi-gcc -marm -c "$functions" -o arm.o
expect_status 2 'wrong architecture: identity is ARM-state code' cycles cortex-m3 arm.o identity

# overwrite OFFSET BYTES: damages a copy of f.elf.
overwrite() {
  cp f.elf damaged.elf
  printf '%b' "$2" | dd of=damaged.elf bs=1 seek="$1" conv=notrunc status=none
}
for bytes in 20 60 $(($(stat -c %s f.elf) - 1)); do
  head -c "$bytes" f.elf >damaged.elf
  expect_status 2 'damaged.elf: damaged ELF file' cycles cortex-m3 damaged.elf f
done
overwrite 28 '\xff\xff\xff\x7f' # where the program headers are
expect_status 2 'damaged ELF file: bad program header' cycles cortex-m3 damaged.elf f
overwrite 56 '\xff\xff\xff\x7f' # where the first segment is
expect_status 2 'damaged ELF file: bad segment' cycles cortex-m3 damaged.elf f
overwrite 72 '\xff\xff\xff\x7f' # its size in memory
expect_status 2 'the segments exceed 256 MiB' cycles cortex-m3 damaged.elf f
overwrite 76 '\x04' # its rights
expect_status 2 'damaged ELF file: f lies outside its code' cycles cortex-m3 damaged.elf f
arm-none-eabi-strip f.elf -o stripped.elf
expect_status 2 'the file has no symbols' cycles cortex-m3 stripped.elf f
: >empty.elf
expect_status 2 'not an ELF file' cycles cortex-m3 empty.elf f
expect_status 2 'not an ELF file' cycles cortex-m3 f.s f
expect_status 2 'not a regular file' cycles cortex-m3 . f
expect_status 2 'absent.elf: No such file' cycles cortex-m3 absent.elf f

expect_status 2 'usage' cycles cortex-m3 f.elf
expect_status 2 'unknown target' cycles cortex-m7 f.elf f
expect_status 2 'result-bits' cycles cortex-m3 --result-bits 65 f.elf f
for argument in seven 1.5 0x10000000000000000 u16:65536 u16:-32769 hex:123 hex:zz buf:-1 buf:1e9; do
  expect_status 2 'argument 2: ' cycles cortex-m3 f.elf f 1 "$argument"
done
expect_status 2 'the limit is 32 arguments' cycles cortex-m3 f.elf f {1..33}
expect_status 2 'with 16 MiB of memory' cycles cortex-m3 f.elf f buf:1e7 buf:1e7
expect_status 2 "do not fit the MSP430's free memory" cycles msp430 msp430.o peek buf:65000
