# shellcheck shell=bash
# The drop-in pair under flags that firmware builds add, with GCC and clang on each instruction set:
# the answers stay right, and the kernels cost what they did.
# shellcheck source=core/package/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/core/package/tests/common.sh"
need gcc clang ld.lld arm-none-eabi-gcc qemu-arm riscv64-unknown-elf-gcc avr-gcc
msp430_runtime=$(dirname "$SKEWLINE")/../lib/skewline/libmsp430-runtime.a
[[ -f $msp430_runtime ]] || skip "the MSP430 runtime is not built: install gcc-12-source"
cmake -DOUT=consumer -P "$SKEWLINE_SOURCE_DIR/core/package/drop_in.cmake"
cd consumer

# Flags that work together share a build. Each compiler gets those of a set that it has.
# Clang 19 crashes on any call into its runtime under both -mpure-code and -mlong-calls.
declare -A flag_sets=(
  [counted]='-O2 -fprofile-arcs -fstack-protector-all -fno-omit-frame-pointer -ffunction-sections'
  [traced]='-Og -finstrument-functions -fsanitize-coverage=trace-pc -ffunction-sections -mlong-calls'
  [debugged]='-O0 -g -pg -ftrapv -funwind-tables -fno-common'
  [link_time]='-Os -flto -ffunction-sections -fdata-sections -funsigned-char -fwrapv
    -fvisibility=hidden -mrelax -msave-restore -mcall-prologues'
  [hardened]='-O3 -fPIC -ffixed-r9 -ftrivial-auto-var-init=pattern -fzero-call-used-regs=all
    -fstack-clash-protection -fcf-protection=full -masm=intel -fpatchable-function-entry=2'
  [restricted]='-O1 -mpure-code -mno-unaligned-access -fno-inline -fno-toplevel-reorder
    -fno-strict-aliasing -fsanitize=shift,signed-integer-overflow -fsanitize-undefined-trap-on-error
    -mstrict-align -mno-red-zone'
)

# use TARGET gcc|clang: sets the commands that compile and link for it, and the libraries.
use() {
  local flags
  libraries=(-lgcc)
  case $1 in
  cortex-*)
    flags=(-mcpu="${1%f}" -mthumb -fshort-enums)
    cc=(arm-none-eabi-gcc "${flags[@]}")
    link=("${cc[@]}" -nostdlib "-Wl,-z,noexecstack,--no-enum-size-warning,--gc-sections")
    [[ $2 == gcc ]] || cc=(clang --target=arm-none-eabi "${flags[@]}")
    ;;
  rv32-*)
    flags=(-march=rv32imac -mabi=ilp32)
    cc=(riscv64-unknown-elf-gcc "${flags[@]}")
    link=("${cc[@]}" -nostdlib "-Wl,--gc-sections,--no-relax")
    [[ $2 == gcc ]] || cc=(clang --target=riscv32-unknown-elf -mno-relax "${flags[@]}")
    ;;
  atmega*)
    cc=(avr-gcc -mmcu="$1")
    link=("${cc[@]}" -nostartfiles "-Wl,--gc-sections")
    [[ $2 == gcc ]] || cc=(clang --target=avr -mmcu="$1" -Wno-avr-rtlib-linking-quirks)
    ;;
  msp430*)
    cc=(clang --target=msp430)
    [[ $1 != *-mpy ]] || cc+=(-DSKEW_MSP430_MPY)
    [[ $1 != *-mpy32 ]] || cc+=(-DSKEW_MSP430_MPY32=0x4C0)
    link=(ld.lld -n --gc-sections -T msp430.ld)
    libraries=("$msp430_runtime")
    ;;
  esac
  cc+=(-ffreestanding -std=c99)
}

# keep_known FLAG...: sets `known` to the flags that the compiler can apply to a small function.
keep_known() {
  local flag
  known=("$@")
  ! "${cc[@]}" -Werror "$@" -c probe.c 2>/dev/null || return 0
  known=()
  for flag; do
    if "${cc[@]}" -Werror "${known[@]}" "$flag" -c probe.c 2>/dev/null; then
      known+=("$flag")
    fi
  done
}
echo 'long f(long); long g(long x) { volatile long y = x; return f(y) + 1; }' >probe.c

# check_firmware TARGET: builds the self-check with the `known` flags, and runs it.
check_firmware() {
  local objects=(skewline.o self_check.o) optimises=() entries=(self_check) entry
  "${cc[@]}" "${known[@]}" -c skewline.c self_check.c
  # Clang's link-time optimiser needs lld, which then leaves one object for the usual linker.
  if [[ " ${known[*]} " == *' -flto '* && ${cc[0]} == clang ]]; then
    ld.lld -r "${objects[@]}" -o joined.o
    objects=(joined.o)
  elif [[ " ${known[*]} " == *' -flto '* ]]; then
    optimises=("${known[@]}")
  fi
  # With a counter on every branch, the whole library outgrows the MSP430's 64 KiB.
  if [[ $1 == msp430* && " ${known[*]} " == *' -fprofile-arcs '* ]]; then
    entries=(self_check_clock self_check_scaling)
  fi
  for entry in "${entries[@]}"; do
    "${link[@]}" "${optimises[@]}" -e "$entry" "${objects[@]}" instrument_hooks.o \
      "${libraries[@]}" -o firmware.elf
    expect_right_on "$1" firmware.elf "$entry"
  done
}

# kernel_code TARGET: the bytes of its assembly kernels. Equal bytes take equal cycles.
kernel_code() {
  local sections=(-x .text.skew_ratio_scale32)
  [[ $1 == rv32-* ]] || sections+=(-x .text.skew_ratio64_scale)
  readelf "${sections[@]}" skewline.o | grep '^  0x' || fail "$1 has no kernel"
}

check_chip() {
  use "$1" "$2"
  "${cc[@]}" -O1 -w -c instrument_hooks.c
  local name plain=
  for name in "${@:3}"; do
    # shellcheck disable=SC2086 # A list of words.
    keep_known ${flag_sets[$name]}
    [[ $1 != atmega* ]] || known=("${known[@]/-ffixed-r9/-ffixed-r2}") # There r9 holds arguments.
    # For the AVR, clang 14 runs out of registers at -O0, and forgets the chip under -flto.
    if [[ $1-$2 == atmega*-clang ]]; then
      known=("${known[@]/-O0/-O1}")
      known=("${known[@]/-flto/-fno-lto}")
    fi
    echo "$1 $2 ${known[*]}"
    check_firmware "$1"
    if [[ $name != link_time ]]; then
      kernel_code "$1" >"$name.code"
      cmp "${plain:=$name}.code" "$name.code" || fail "these flags changed the kernels"
    fi
  done
}

check_host() {
  cc=("$1" -std=c99)
  for name in "${!flag_sets[@]}"; do
    # shellcheck disable=SC2086
    keep_known ${flag_sets[$name]}
    echo "x86-64 $1 ${known[*]}"
    "${cc[@]}" "${known[@]}" -c skewline.c self_check.c
    "$1" -O1 -w -c instrument_hooks.c
    "$1" -flto main.c skewline.o self_check.o instrument_hooks.o -o host
    expect_output "$all_right" ./host
  done
}

# Each chip meets every set under one compiler, and each compiler every set on some chips. With
# SKEWLINE_FULL_MATRIX=1 every chip meets them under both.
halves=('counted debugged hardened' 'traced link_time restricted')
[[ -z ${SKEWLINE_FULL_MATRIX-} ]] || halves=("${!flag_sets[*]}" "${!flag_sets[*]}")
turn=0
check_next_half() {
  local names
  read -ra names <<<"${halves[turn++ % 2]}"
  check_chip "$1" "$2" "${names[@]}"
}

for compiler in gcc clang; do
  check_host $compiler
  for target in cortex-m0 cortex-m3 cortex-m4f rv32-hazard3 atmega328p; do
    check_next_half $target $compiler
  done
  # These share their kernels with a target above.
  check_chip cortex-m0plus $compiler counted
  check_chip cortex-m33 $compiler traced
done
for target in msp430 msp430-mpy msp430-mpy32; do
  check_next_half $target clang
done

# kernel_for FLAG...: the kernel that clang's macros choose for an Arm core.
kernel_for() {
  clang --target=arm-none-eabi -ffreestanding -dM -E "$@" skewline.c |
    grep -oE 'SKEW_KERNEL_\w+' || echo portable
}
expect_output SKEW_KERNEL_ARMV6M kernel_for -mcpu=cortex-m23
expect_output SKEW_KERNEL_ARMV7M kernel_for -mcpu=cortex-m33+nodsp
expect_output SKEW_KERNEL_ARMV7EM kernel_for -mcpu=cortex-m7
expect_output SKEW_KERNEL_ARMV7EM kernel_for -mcpu=cortex-m55
expect_output portable kernel_for -mcpu=cortex-m4 -mbig-endian
expect_output portable kernel_for -mcpu=cortex-r5

use cortex-m0 gcc
expect_status 1 'drop -fpack-struct, or define SKEW_PORTABLE' "${cc[@]}" -fpack-struct -c skewline.c
known=(-O2 -fpack-struct -DSKEW_PORTABLE)
"${cc[@]}" -O1 -w -c instrument_hooks.c
check_firmware cortex-m0
