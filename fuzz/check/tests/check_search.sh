#!/usr/bin/env bash
# What the solver cannot decide is searched, and a pass then says why it is no proof.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"
m3=(--target cortex-m3)

cat >code.c <<'END'
#include <stdint.h>
uint32_t by_float(uint32_t ticks) { return ticks * 0.25f; }
uint32_t by_loop(uint32_t us) {
    volatile uint32_t ms = 0;
    for (; us >= 1000; us -= 1000) { ms++; }
    return ms;
}
uint32_t rare(uint32_t t) { return t == 0x5EED123 ? 0 : t / 4.0; }
uint32_t trapping(uint32_t t) {
    if (t > 5000) { __builtin_trap(); }
    for (uint32_t turns = t % 8; turns > 0; turns--) { t = t * t + 1; }
    return t;
}
uint32_t saturating(uint32_t ms) {
    const uint64_t us = (uint64_t)ms * 1000;
    return (uint32_t)us | -(uint32_t)(us >> 32 != 0);
}
uint32_t stuck(uint32_t t) { for (volatile uint32_t n = t; n > 70000;) {} return t / 3; }
uint64_t uptime_us(uint32_t now_ms) {
    static uint32_t last_ms;
    static TOTAL total;
    total += (now_ms - last_ms) * 1000;
    last_ms = now_ms;
    return total;
}
uint32_t uptime_s(uint32_t now_ms) {
    static uint32_t last_ms, total;
    total += (now_ms - last_ms) / 1000;
    last_ms = now_ms;
    return total;
}
uint32_t by_compiler(uint32_t t) {
#if __has_builtin(__builtin_bitreverse32)
    return t / 1000 + (t == WRONG_AT);
#else
    return t / 1000 + (t == 1000);
#endif
}
END
code=(code.c -D TOTAL=uint32_t -D WRONG_AT=-1ull)

expect_status 0 '^Right: .*proven for every input in range on cortex-m3, by running each' \
  "$SKEWLINE" check "${code[@]}" by_float --range ticks=0..60000 --time 120 "${m3[@]}"
grep -q '^x86-64  *all: 60001 ' last-output || fail "the sweep is miscounted: $(<last-output)"
expect_right '(.summary | test("^Right so far, but not proven, as it has a loop")) and
  (.proven | not) and .proof == null and .no_proof == "it has a loop"' \
  "${code[@]}" by_loop --is 'us / 1000' "${m3[@]}"
expect_wrong ".finding.arguments.t == \"$((0x5EED123))\"" "${code[@]}" rare --is t/4 "${m3[@]}"
expect_wrong '.formula == null and .finding.kind == "crash" and .finding.arguments.t == "5001"' \
  "${code[@]}" trapping "${m3[@]}"
expect_status 2 'say what it should compute with --is' \
  "$SKEWLINE" check "${code[@]}" trapping --range t=0..5000 "${m3[@]}"
expect_status 2 'with --is' "$SKEWLINE" check "${code[@]}" saturating --range ms=0..1e7 "${m3[@]}"
expect_check 1 '.finding.kind == "hang" and (.finding.arguments.t | tonumber) > 70000' \
  "${code[@]}" stuck --target x86-64

expect_status 2 'keeps state' "$SKEWLINE" check "${code[@]}" uptime_s "${m3[@]}"
expect_wrong '.finding | .earlier_calls != [] and .arguments.now_ms == "4294968"' \
  "${code[@]}" uptime_us --rising --step 1000 "${m3[@]}"
expect_right '.no_proof | test("keeps state")' \
  code.c -D TOTAL=uint64_t -D WRONG_AT=0 uptime_us --rising --step 1e6 "${m3[@]}"

# Only clang, and so the solver, has that built-in. A difference from GCC's code is never a pass.
expect_wrong '.finding.arguments.t == "1000" and (.summary | test("disagrees"))' \
  "${code[@]}" by_compiler --is t/1000 --range t=0..1000 "${m3[@]}"
expect_status 2 'the solver finds it wrong at t = 7, but' "$SKEWLINE" check \
  code.c -D TOTAL=int -D WRONG_AT=7 by_compiler --is t/1000 "${m3[@]}"
