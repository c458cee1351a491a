#!/usr/bin/env bash
# `check` judges C and C++ as it is written.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"
m3=(--target cortex-m3)

expect_status 1 '^Wrong from ticks = 429497, after 1 h 11 min at 100 Hz: it returns 2704, not 4294970000\.$' \
  "$SKEWLINE" check "$SKEWLINE_SOURCE_DIR/fuzz/examples/timer.c" ticks_to_us "${m3[@]}"
grep -q 'ticks \* 10000  (assumed; .* source' last-output || fail "the formula is not shown as assumed"

mkdir include
echo '#define TO_MS(t) ((t) * 1000u / RATE_HZ)' >include/rate.h
echo '#define RATE_HZ 32768' >board.h
cat >shapes.c <<'END'
#include "rate.h"
#include <stdint.h>
struct { uint32_t hz; } timer = {32768};
uint32_t divider = 1000;
void start(void) { not_in_this_file(); }
static inline int64_t signed_ms(int64_t us) { return us / 1000; }
int32_t trim(int32_t ticks, int32_t ppm) { return ticks + ticks * ppm / 1000000; }
uint32_t narrow(uint16_t ticks) { return ticks * 1000u; }
uint32_t by_member(uint32_t ticks) { return ticks * 1000 / timer.hz; }
uint32_t by_divider(uint32_t us) { return us / divider; }
#if __GNUC__ >= 5 && !defined __clang__
uint32_t by_gcc(uint32_t t) { return t / 1000 + (t == 77777777); }
#else
uint32_t by_gcc(uint32_t t) { return t / 1000; }
#endif
uint32_t wrapping(uint32_t t) { return t * 1000u; }
uint32_t close_enough(uint16_t t) { return (uint32_t)t * 21845u >> 16; }
END
shapes=(shapes.c -I include --include board.h)

expect_wrong '.finding | .arguments.t == "4294968" and .expected == "131072" and .got == "0"' \
  include/rate.h 'uint32_t TO_MS(uint32_t t)' -D RATE_HZ=32768 "${m3[@]}"
expect_right '.formula == "us / 1000" and .formula_origin == "source" and .rounding == "zero" and
  .proof == "solver" and all(.tried[]; .inputs > 0)' "${shapes[@]}" signed_ms "${m3[@]}"
expect_wrong '.finding.arguments.ticks == "1" and (.worse | test("^more than one off from ticks = 21474837 "))' \
  "${shapes[@]}" trim --is 'ticks * (1 + ppm / 1e6)' --round floor --range ppm=-100 --range ticks=0..1e9 "${m3[@]}"
# An unsigned int has 16 bits on the MSP430.
expect_wrong '.finding | .target == "msp430" and .arguments.ticks == "66" and .also_on == []' \
  "${shapes[@]}" narrow --target cortex-m3,msp430
expect_wrong '.finding | .arguments == {ticks: "4294968", "timer.hz": "32768"} and .is_first' \
  "${shapes[@]}" by_member "${m3[@]}"
expect_status 0 '^::notice .*proven for every input.* Held fixed: divider = 1000\.' \
  "$SKEWLINE" check "${shapes[@]}" by_divider --is 'us / 1000' --format github "${m3[@]}"
expect_right '(.summary | test("whose answer fits")) and (.outgrows | test("uint32_t from t = 4294968, after 1 h 11 min"))' \
  "${shapes[@]}" wrapping --rate 1000 "${m3[@]}"
expect_right '.proven and .outgrows == null' "${shapes[@]}" wrapping --wraps --range t=0..1e9 "${m3[@]}"
expect_wrong '.finding.arguments.t == "77777777"' "${shapes[@]}" by_gcc --is t/1000 "${m3[@]}"
expect_right .proven "${shapes[@]}" close_enough --is t/3 --round floor --tolerance 1 "${m3[@]}"

cat >shapes.cpp <<'END'
#include <chrono>
#include <cstdint>
namespace hal {
template <class T, unsigned Hz> std::uint64_t to_us(T t) { return t * 1000000u / Hz; }
std::int64_t by_chrono(std::uint32_t t) {
    using tick = std::chrono::duration<std::uint32_t, std::ratio<1, 32768>>;
    return std::chrono::duration_cast<std::chrono::microseconds>(tick(t)).count();
}
}
END
expect_wrong '.finding.arguments.t == "4295"' shapes.cpp 'hal::to_us<std::uint32_t, 32768>' "${m3[@]}"
expect_right '.proof == "solver"' shapes.cpp hal::by_chrono "${m3[@]}"
