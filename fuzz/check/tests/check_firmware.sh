#!/usr/bin/env bash
# `check` judges the machine code in a built firmware: the function that was named, with the
# variables that it reads, or else it says what stands in the way.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"

refuses() {
  expect_status 2 "$1" "$SKEWLINE" check "${@:2}"
}
arm() {
  arm-none-eabi-gcc -O2 -mthumb -nostartfiles -e main -Wl,-Ttext=0x08000000,-Tdata=0x20000000 "$@"
}

mkdir src build
cat >src/firmware.c <<'END'
#include <stdint.h>
#define KEPT __attribute__((noinline))
static volatile uint32_t hz = 32768;
struct { uint16_t id; uint32_t hz; } timer = {1, 32768};
KEPT uint32_t to_ms(uint32_t t) { return t * 1000UL / hz; }
KEPT uint32_t timer_ms(uint32_t t) { return t * 1000UL / timer.hz; }
KEPT uint64_t to_us(uint32_t t) { return t * 1000000ULL / 32768; }
KEPT uint32_t board_ms(uint32_t t) { return t * 1000UL / 32768; }
static uint32_t inlined(uint32_t t) { return t / 10; }
KEPT static uint32_t scaled(uint32_t rate, uint32_t t) { return t * 1000UL / rate; }
uint32_t now(uint32_t t) { return t + *(volatile uint32_t *)0x40000024; }
volatile uint32_t sink;
int main(void) {
    sink = to_ms(sink) + to_us(sink) + inlined(sink) + scaled(32768, sink) + board_ms(sink);
    for (;;) {}
}
END
cat >src/other.c <<'END'
#include <stdint.h>
static volatile uint32_t hz = 9600;
uint32_t baud(void) { return hz; }
__attribute__((weak)) uint32_t board_ms(uint32_t t) { return t; }
END
cat >src/designs.c <<'END'
#include <stdint.h>
uint32_t moment_ms(uint32_t sec, uint32_t nsec) { return sec * 1000 + nsec / 1000000; }
uint32_t reload(uint32_t rate) { return 48000000u / rate - 1; }
uint32_t at_least_one(uint32_t ms) { return ms < 10 ? 1 : ms / 10; }
uint32_t clamped(uint32_t ms) { return ms > 600000 ? 60000 : ms / 10; }
uint32_t forever(uint32_t ms) { return ms == UINT32_MAX ? ms : ms / 10; }
uint32_t bent(uint32_t ms) { return ms < 500000 ? ms / 10 : ms / 11; }
uint32_t by_steps(uint32_t t) { volatile uint32_t n = 0; for (; t >= 48; t -= 48) n++; return n; }
uint32_t masked(uint32_t ms) { return (uint64_t)ms * 32768 / 1000 & 0xFFFFFF; }
uint8_t mode;
uint32_t by_mode(uint32_t t) { return mode == 3 ? t * 1000 / 32768 : t * 1000ull / 32768; }
uint32_t rounded(uint32_t us) { return (uint64_t)us * 4294968 >> 32; }
END
overflows='.finding.arguments == {t: "4294968", hz: "32768"} and .finding.got == "0"'

# The other file comes first, with its own hz and a weak board_ms.
(cd build && arm -gdwarf-2 -gstrict-dwarf -mcpu=cortex-m0 ../src/{other,firmware,designs}.c -o ../m0.elf)
expect_wrong "$overflows and .formula == \"t * 1000 / hz\" and .finding.target == \"cortex-m0\"" \
  m0.elf to_ms --range hz=32768
expect_wrong '.finding.arguments == {t: "4294968", "timer.hz": "32768"}' \
  m0.elf timer_ms --range timer.hz=32768
expect_status 1 '^::error file=src/firmware.c,line=8,.*4294968' \
  "$SKEWLINE" check m0.elf board_ms --format github --time 120
refuses 'inlined' m0.elf inlined
refuses 'no function named' m0.elf overload_ms
refuses 'scaled.constprop' m0.elf scaled
refuses 'hardware register' m0.elf now
for name in moment_ms reload at_least_one clamped forever bent masked rounded; do
  refuses 'with --is' m0.elf $name --time 0.1
done
expect_wrong '.finding.arguments == {t: "4294968", mode: "3"}' \
  m0.elf by_mode --is 't * 1000 / 32768' --range mode=0..7
refuses 'formula in t, mode' m0.elf by_mode --time 0.1
expect_right '.formula == "t / 48"' m0.elf by_steps --range t=0..1e7

arm -mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16 src/firmware.c -o untyped.elf
refuses 'give a prototype' untyped.elf to_us
expect_right '[.cost[] | .target, .cycles.median > 0] == ["cortex-m4f", true]' \
  untyped.elf 'uint64_t to_us(uint32_t t)'
head -c 300 m0.elf >cut.elf
refuses 'cut\.elf' cut.elf to_ms

clang --target=thumbv7m-none-eabi -g -O2 -ffreestanding -c src/firmware.c -o clang.o
arm -mcpu=cortex-m3 clang.o -o clang.elf 2>link.log
refuses 'dropped the parameter rate' clang.elf scaled

cat >scopes.cpp <<'END'
#include <stdint.h>
#define KEPT __attribute__((noinline))
namespace rtc { inline uint32_t to_us(uint32_t t) { return t * 1000000 / 32768; } }
namespace uart { KEPT uint32_t to_us(uint32_t t) { return t / 48; } }
template <uint32_t hz> KEPT uint32_t to_ms(uint32_t t) { return t * 1000UL / hz; }
KEPT uint32_t ticks_to_us(uint32_t t) { return t * 1000UL / 16; }
volatile uint32_t sink;
int main() { sink = rtc::to_us(sink) + uart::to_us(sink) + to_ms<1000>(sink) + to_ms<32768>(sink); }
END
arm -g -mcpu=cortex-m3 -fno-exceptions scopes.cpp -o scopes.elf
refuses 'rtc::to_us was inlined' scopes.elf rtc::to_us
refuses 'no function named' scopes.elf nosuch::to_us
refuses 'no function named' scopes.elf 'to_ms<100>'
refuses 'several functions' scopes.elf to_us
expect_wrong '.finding.expected == "131072"' scopes.elf 'to_ms<32768>'
expect_status 0 'returned 2 ' "$SKEWLINE" cycles --target cortex-m3 scopes.elf uart::to_us 96

cat >private.c <<'END'
#include <stdint.h>
extern volatile uint32_t sink;
__attribute__((noinline)) static uint32_t private_ms(uint32_t t) { return t * 1000 / 32768; }
__attribute__((used)) void user(void) { sink = private_ms(sink); }
END
arm -g -mcpu=cortex-m3 -flto=1 -flto-partition=max private.c src/firmware.c -o lto.elf
expect_status 0 private_ms.lto_priv arm-none-eabi-nm lto.elf
expect_wrong '.finding.arguments.t == "4294968"' lto.elf private_ms

require_target msp430
# PUSHM and POPM, of the MSP430X.
echo 'unsigned pushes(unsigned t) { __asm__(".word 0x151A, 0x1719"); return t / 2; }' >cpux.c
clang --target=msp430 -g -O2 -c cpux.c -o cpux.o
refuses 'lacks this instruction' cpux.o pushes --is 't / 2'

require_target rv32-hazard3
riscv64-unknown-elf-gcc -g -O2 -march=rv32imac -mabi=ilp32 -ffreestanding -nostdlib -e main \
  -Wl,--defsym=__udivdi3=0x400008ac,--defsym=counter=0x60023000 src/firmware.c -xc - -o rv32.elf <<'END'
extern volatile unsigned counter;
unsigned long long to_s(unsigned long long us) { return us / 1000000; }
unsigned since(unsigned start) { return counter - start; }
END
expect_wrong "$overflows and .finding.target == \"rv32-hazard3\"" rv32.elf to_ms --range hz=32768
refuses '__udivdi3 .* ROM' rv32.elf to_s
refuses 'hardware register' rv32.elf since

require_target atmega328p
avr-gcc -gdwarf-4 -Os -w -mmcu=attiny85 src/{other,firmware}.c -o tiny.elf
expect_wrong "$overflows and .finding.target == \"atmega328p\"" tiny.elf to_ms --range hz=32768
# As the Arduino tools build: with stabs, and mangled names. A newer GCC cannot write stabs.
avr-g++ -gstabs -Os -w -mmcu=atmega328p scopes.cpp -o uno.elf 2>/dev/null ||
  avr-g++ -Os -w -mmcu=atmega328p scopes.cpp -o uno.elf
refuses 'ticks_to_us.unsigned long.*give a prototype' uno.elf ticks_to_us
expect_wrong '.finding.arguments.t == "4294968"' uno.elf 'uint32_t ticks_to_us(uint32_t t)'
expect_status 0 'returned 1000 ' "$SKEWLINE" cycles --target atmega328p uno.elf ticks_to_us 16
grep -q result-bits last-output || fail "cycles did not say that it needs the result's width"
