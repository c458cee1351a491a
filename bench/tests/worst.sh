#!/usr/bin/env bash
# bench --worst finds what samples miss, and reports an input that costs what it says.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

require_target msp430-mpy
require_target cortex-m3

# On the library's kernels it must at least match the largest of many samples.
library=(--method exact --target "msp430,msp430-mpy" --workload full-range --json)
"$SKEWLINE" bench "${library[@]}" --worst >worst.json
"$SKEWLINE" bench "${library[@]}" --samples 20000 >many.json
jq -s 'map(.rows) | transpose' worst.json many.json >both.json
expect_json both.json '.[] | .[0].worst.cycles >= .[1].cycles.max and (.[1] | has("worst") | not)'
read -r cycles i d a < <(jq -r '.rows[0].worst | "\(.cycles) \(.i) \(.d) \(.a)"' worst.json)
expect_status 0 "^apply: $cycles cycles" "$SKEWLINE" explain --target msp430 "$i" "$d" "$a"

# rare FILE STATEMENT: a method that runs the statement only where i * D mod A = A - 1, A being large.
rare() {
  echo "uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) {
    const uint64_t product = (uint64_t)i * d;
    uint32_t answer = product / a;
    if (a > 100000 && product - (uint64_t)answer * a == a - 1) { $2 }
    return answer;
  }" >"$1"
}
rare slow.c 'for (volatile int step = 0; step < 2000; step++) {}'
"$SKEWLINE" bench --with slow.c --method slow --worst --target cortex-m3 \
  --workload full-range,paper-1e8 --json >slow.json
expect_json slow.json '.rows[0] | .cycles.max < 2000 and .worst.cycles > 10000 and (.worst.exhaustive | not)'
expect_json slow.json '.rows[1].worst | .exhaustive and .calls == 200 and .i == "100000000"'

# The search judges every answer.
rare off.c 'answer++;'
expect_status 0 ' 0/100 ' "$SKEWLINE" bench --with off.c --method off --target msp430 --workload rtc-32k
expect_status 1 'off on msp430 broke its promise' \
  "$SKEWLINE" bench --with off.c --method off --target msp430 --workload rtc-32k --worst
shows '^target +workload +method +worst +i +D +A +tried$'
rare trap.c '__builtin_trap();'
expect_status 1 'Finding: trap on cortex-m3 with i=.*crashed' \
  "$SKEWLINE" bench --with trap.c --method trap --target cortex-m3 --workload rtc-32k --worst
