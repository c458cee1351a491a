#!/usr/bin/env bash
# `check` judges C and C++ as it is written.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"
m3=(--target cortex-m3)

expect_status 1 '^Wrong from ticks = 429497, after 1 h 11 min at 100 Hz: it returns 2704, not 4294970000\.$' \
  "$SKEWLINE" check "$SKEWLINE_SOURCE_DIR/fuzz/examples/timer.c" ticks_to_us "${m3[@]}"
grep -q 'ticks \* 10000  (assumed; --is' last-output || fail "the formula is not shown as assumed"

mkdir include
echo '#define TO_MS(t) ((t) * 1000u / RATE_HZ)' >include/rate.h
cat >shapes.c <<'END'
#include "rate.h"
#include <stdint.h>
struct { uint32_t hz; } timer = {32768};
void start(void) { not_in_this_file(); }
static inline int64_t signed_ms(int64_t us) { return us / 1000; }
int32_t trim(int32_t ticks, int32_t ppm) { return ticks + ticks * ppm / 1000000; }
uint32_t narrow(uint16_t ticks) { return ticks * 1000u; }
uint32_t by_member(uint32_t ticks) { return ticks * 1000 / timer.hz; }
double seconds(uint32_t ms) { return ms / 1000.0f; }
uint32_t rare(uint32_t t) { return t == 0x5EED1234 ? 0 : t / 3; }
uint32_t stuck(uint32_t t) { for (volatile uint32_t n = t; n > 70000;) {} return t / 3; }
uint32_t wrapping(uint32_t t) { return t * 1000u; }
uint32_t close_enough(uint16_t t) { return (uint32_t)t * 21845u >> 16; }
uint32_t odd(uint32_t t) { return t * t ^ 5; }
uint32_t seconds_up(uint32_t now_ms) {
    static uint32_t last_ms, total;
    total += (now_ms - last_ms) / 1000;
    last_ms = now_ms;
    return total;
}
END
shapes=(shapes.c -I include -D RATE_HZ=32768)

expect_wrong '.finding | .arguments.t == "4294968" and .expected == "131072" and .got == "0"' \
  include/rate.h 'uint32_t TO_MS(uint32_t t)' -D RATE_HZ=32768 "${m3[@]}"
expect_right '.formula == "us / 1000" and .rounding == "zero" and all(.tried[]; .inputs > 0)' \
  "${shapes[@]}" signed_ms "${m3[@]}"
expect_wrong '.finding | .arguments.us == "-1" and .expected == "-1" and .got == "0"' \
  "${shapes[@]}" signed_ms --round floor "${m3[@]}"
expect_wrong '.finding.arguments | (.ticks | tonumber) * (.ppm | tonumber) | fabs >= 2147483648' \
  "${shapes[@]}" trim --is 'ticks * (1 + ppm / 1e6)' --tolerance 1 --range ppm=-100..100 "${m3[@]}"
expect_wrong '.finding.arguments.ticks == "1" and (.worse | test("^more than one off from ticks = 21474837 "))' \
  "${shapes[@]}" trim --is 'ticks * (1 + ppm / 1e6)' --round floor --range ppm=-100 --range ticks=0..1e9 "${m3[@]}"
# An unsigned int has 16 bits on the MSP430.
expect_wrong '.finding | .target == "msp430" and .arguments.ticks == "66" and .also_on == []' \
  "${shapes[@]}" narrow --target cortex-m3,msp430
expect_right '.proven and (.tried[] | select(.target == "cortex-m3") | .inputs >= 65536)' \
  "${shapes[@]}" narrow "${m3[@]}" --time 120
expect_wrong '.formula == "ticks * 1000 / timer.hz" and .finding.arguments.ticks == "4294968"' \
  "${shapes[@]}" by_member "${m3[@]}"
expect_right '.proven' "${shapes[@]}" by_member --range timer.hz=1000 --range ticks=0..65535 \
  "${m3[@]}" --time 120
expect_wrong '.finding | .arguments.ticks == "4294968" and .is_first' \
  "${shapes[@]}" by_member --range timer.hz=1000 "${m3[@]}"
expect_wrong '.formula == "ms / 1000"' "${shapes[@]}" seconds --tolerance 1e-3 "${m3[@]}"
expect_wrong ".finding.arguments.t == \"$((0x5EED1234))\"" "${shapes[@]}" rare "${m3[@]}"
expect_wrong '.finding.kind == "hang" and (.finding.arguments.t | tonumber) > 70000' \
  "${shapes[@]}" stuck --is 't / 3' "${m3[@]}"
expect_right '.outgrows | test("uint32_t from t = 4294968, after 1 h 11 min")' \
  "${shapes[@]}" wrapping --rate 1000 "${m3[@]}"
expect_right '.outgrows == null' "${shapes[@]}" wrapping --wraps "${m3[@]}"
expect_wrong '.finding.arguments.t == "3"' "${shapes[@]}" close_enough --is t/3 --round floor "${m3[@]}"
expect_right true "${shapes[@]}" close_enough --is t/3 --round floor --tolerance 1 "${m3[@]}"
expect_wrong '.finding | .earlier_calls != [] and .arguments.now_ms == "1000" and .got == "0"' \
  "${shapes[@]}" seconds_up --rising --is 'now_ms / 1000' "${m3[@]}"
expect_status 2 'no simple formula .* --is' "$SKEWLINE" check "${shapes[@]}" odd "${m3[@]}"

cat >shapes.cpp <<'END'
#include <chrono>
#include <cstdint>
namespace hal {
template <unsigned Hz> std::uint64_t to_us(std::uint32_t t) { return t * 1000000u / Hz; }
std::int64_t by_chrono(std::uint32_t t) {
    using tick = std::chrono::duration<std::uint32_t, std::ratio<1, 32768>>;
    return std::chrono::duration_cast<std::chrono::microseconds>(tick(t)).count();
}
}
END
expect_wrong '.finding.arguments.t == "4295"' shapes.cpp 'hal::to_us<32768>' "${m3[@]}"
expect_right '.formula == "t * 15625 / 512"' shapes.cpp hal::by_chrono "${m3[@]}"
