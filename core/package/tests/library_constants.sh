# shellcheck shell=bash
# The conversion macros where a constant is needed, and the operands that they refuse.
# shellcheck source=core/package/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/core/package/tests/common.sh"
need gcc g++ clang clang++ arm-none-eabi-gcc
cmake -DOUT=consumer -P "$SKEWLINE_SOURCE_DIR/core/package/drop_in.cmake"
cd consumer
cp "$SKEWLINE_SOURCE_DIR/core/package/tests/constants.c" .
gcc -DSKEW_PORTABLE -c skewline.c
compilers=('gcc -std=c99' 'clang -std=c99' 'g++ -std=c++11 -x c++' 'clang++ -std=c++11 -x c++')

# compiles EXPRESSION COMPILER...
compiles() {
  echo "uint64_t f(uint32_t t, uint32_t n) { return $1; }" >use.c
  "${@:2}" -include skewline.h -S use.c 2>/dev/null
}

for compiler in "${compilers[@]}"; do
  read -ra cc <<<"$compiler"
  for level in -O0 -O2; do
    "${cc[@]:0:1}" skewline.o "${cc[@]:1}" "$level" -Wall -Wextra -Wpedantic -Wconversion -Wshadow \
      -Wundef -Werror constants.c -o constants
    ./constants || fail "$compiler $level gives a wrong constant"
    compiles 'SKEW_CONVERT32(t, 1e6, 3, SKEW_FLOOR)' "${cc[@]}" "$level" || fail "$compiler refuses 1e6"
    for refused in 'SKEW_CONVERT32(t, 32.768, 1, SKEW_FLOOR)' 'SKEW_CONVERT64(t, 1, 2.5, SKEW_FLOOR)' \
      'SKEW_CONVERT64(t, n, 3, SKEW_FLOOR)' 'SKEW_CONVERT64_UPTO(t, n, 1, 3, SKEW_FLOOR)' \
      'SKEW_CONVERT64_DELTA(t, -1, 3, SKEW_FLOOR)' 'SKEW_CONSTANT(5, 1, 0, SKEW_FLOOR)'; do
      ! compiles "$refused" "${cc[@]}" "$level" || fail "$compiler $level accepts $refused"
    done
  done
done

# A firmware tree may hold these parts of core/, in place of the drop-in pair.
mkdir copied
cp -r "$SKEWLINE_SOURCE_DIR"/core/{skewline.h,skewline_constant.h,src,kernels} constants.c copied
gcc -O1 -DSKEW_PORTABLE copied/{constants.c,src/ratio*.c,src/divide.c,kernels/portable.c} -o constants
./constants || fail "the copied sources give a wrong constant"

# As another compiler sees the header.
other=(clang -std=c99 -U__GNUC__ -ffreestanding -O2 -pedantic-errors)
compiles 'sizeof(struct { int bits : SKEW_CONSTANT(7, 3, 2, SKEW_CEIL); }) + SKEW_CONVERT64(t, 3, 7, SKEW_CEIL)' \
  "${other[@]}" || fail "the macros need GCC's extensions"

# However little is optimised, no test on the ratio is left to run.
chips=('arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb')
! command -v avr-gcc >/dev/null || chips+=('avr-gcc -mmcu=atmega328p')
for chip in "${chips[@]}"; do
  read -ra cc <<<"$chip"
  for level in -O0 -Og -O1; do
    compiles 'SKEW_CONVERT32(t, 32768, 1000, SKEW_CEIL) + SKEW_CONVERT64(t * 77777ull, 1e6, 32768, SKEW_FLOOR) +
      SKEW_CONVERT64_UPTO(n * 77777ull, 1e14, 32768, 1e6, SKEW_NEAREST)' "${cc[@]}" -ffreestanding "$level" ||
      fail "$chip does not compile it at $level"
    ! grep -E '__\w*(div|clz|ctz)|memcpy' use.s || fail "$chip $level calls the routines above"
  done
done
