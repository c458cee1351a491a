#!/usr/bin/env bash
# 64-bit ticks and constant ratios: how methods and workloads pair up, and what is reported.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

require_target cortex-m3
require_target x86-64
bench() { "$SKEWLINE" bench --samples 20 "$@"; }

bench --target cortex-m3,x86-64 --workload uptime-10y,us-to-32k,ms-to-32k --json \
  --method convert32,convert64,exact64,split64 >all.json
expect_json all.json '[.rows[] | select(.target == "cortex-m3") | "\(.method) \(.workload)"] | sort
  == ["convert32 ms-to-32k", "convert64 us-to-32k", "exact64 uptime-10y", "split64 uptime-10y"]'
expect_json all.json '.rows[] | .exact and .samples == 20 and .error.min == 0 and .error.max == 0
  and .cycles.median > 0 and (.target == "x86-64") == (.nanoseconds > 0)'
expect_json all.json '.workloads["uptime-10y"] | .tick_bits == 64 and .constant_ratio == false
  and .tick_range[1] >= 10 * 365 * 86400e6 and .library == "exact64" and .baseline == "split64"'
expect_json all.json '.workloads["ms-to-32k"].ratio == [32768, 1000]
  and (.methods.convert32 | .tick_bits == 32 and .constant_ratio) and (.methods | has("div64") | not)'
expect_json all.json '.rows[] | select(.target == "cortex-m3" and .method == "exact64") | .break_even >= 1'

# Each ratio and rounding is compiled in: a stale constant would break the promise.
for round in nearest ceil; do
  bench --target cortex-m3 --ratio 48000/44100 --round "$round" --json \
    --method convert32,convert64,div64-const,split32-const,split64-const >ratio.json
  expect_json ratio.json "(.rows | length) == 5 and all(.rows[]; .round == \"$round\" and .exact
    and .error.min == -1) and .workloads.ratio64.ratio == [48000, 44100]"
done
expect_status 0 '^cortex-m3 +gcc +[0-9]+ \([0-9.]+x, [0-9.]+x\)$' \
  bench --target cortex-m3 --workload uptime-10y --method exact64,split64

# The lead is over the fastest peer that is right. On the full range riot-frac is fast, but wrong.
"$SKEWLINE" bench --peers --target cortex-m3 --workload full-range --json >peers.json
expect_json peers.json '.rows | INDEX(.method) | .exact.right and .libdivide.right and (has("paper") | not)
  and (.["riot-frac"].right | not) and .["riot-frac"].cycles.median < .libdivide.cycles.median'
leads=$(jq -r '.rows | map({(.method): .cycles.median}) | add | .div64 / .exact, .libdivide / .exact' peers.json |
  LC_ALL=C xargs printf '%.1fx +libdivide %.1fx')
expect_status 0 "^cortex-m3 +gcc .* [0-9]+\\* .* $leads\$" \
  "$SKEWLINE" bench --peers --target cortex-m3 --workload full-range

explain() { "$SKEWLINE" explain --target cortex-m3 "$@"; }
expect_status 0 'answers 9830400000000 ' explain --method convert64 3e14 32768 1e6
expect_status 0 '"result": "18446744073709551615"' explain --method split64 --json 0xFFFFFFFFFFFFFFFF 7 7
expect_status 2 'the answer fit 32 bits' explain --method convert32 5e9 1 2

expect_status 2 'exact64 is for 64-bit ticks .* no chosen workload' bench --method exact64 --workload paper-1e8
expect_status 2 'uptime-10y has 64-bit ticks .* no chosen method' bench --method exact --workload paper-1e8,uptime-10y
expect_status 2 'A' bench --ratio 1/0
expect_status 2 '--ratio takes no --ticks' bench --ratio 3/7 --ticks 5
expect_status 2 'only bench, run and explain' "$SKEWLINE" scale --method convert32 1 1 1
