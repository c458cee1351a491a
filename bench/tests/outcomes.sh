#!/usr/bin/env bash
# What is stored, and the exit status, where a method crashes or nothing could be judged.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

require_target cortex-m3
require_target x86-64
simple() { echo "uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) { $2 }" >"$1"; }
# to_file FILE COMMAND...: leaves only the errors for expect_status to read.
to_file() { "${@:2}" >"$1"; }
right='return (uint64_t)i * d / a;'

# A crash is that row's outcome, and the rows on both sides of it are still measured.
simple mine.c "$right"
chosen=(--with mine.c --method mine --target "cortex-m3,x86-64" --samples 3
  --workload "paper-1e6,paper-1e7,paper-1e8" --json)
"$SKEWLINE" bench "${chosen[@]}" >sound.json
simple mine.c "if (i == 10000000) __builtin_trap(); $right"
expect_status 1 'Finding: mine on cortex-m3 with i=10000000 .*crashed' \
  to_file crashed.json "$SKEWLINE" bench "${chosen[@]}"
expect_json crashed.json '.skipped == [] and (.rows | group_by(.target) | length == 2 and all(
  map(.outcome) == ["measured", "crashed", "measured"] and (.[1].reason | test("i=10000000 "))))'
expect_status 1 'crashed' "$SKEWLINE" compare sound.json crashed.json

simple mine.c "volatile uint32_t stuck = i; while (stuck == 10000000) {} $right"
expect_status 1 'hangs' to_file hung.json "$SKEWLINE" bench --with mine.c --method mine \
  --target cortex-m3 --samples 3 --workload paper-1e6,paper-1e7,paper-1e8 --json
expect_json hung.json '(.rows | map(.outcome)) == ["measured", "crashed"]
  and (.skipped | map(.workload)) == ["paper-1e8"]'

# Code with state can outlast the emulator's few calls, and fail among the many that time it.
for fault in '__builtin_trap();' 'for (;;) calls++;'; do
  simple mine.c "static volatile uint32_t calls; if (++calls > 5000) { $fault } $right"
  expect_status 1 'Finding: mine on x86-64 when called repeatedly .*: it (crashed|hangs)' \
    to_file late.json "$SKEWLINE" bench --with mine.c --method div64 --target x86-64 --samples 3 \
    --workload paper-1e6 --json
  expect_json late.json '.rows | INDEX(.method) | .div64.nanoseconds > 0
    and (.mine | .outcome == "crashed" and .exact != true and .cycles == null)'
done

# No input lies in the domain: on an emulated chip, and on the one that is also timed.
simple mine.c "$right"
for target in cortex-m3 x86-64; do
  narrow=(--with mine.c --with-i 0..9 --target "$target" --workload paper-1e8 --samples 3)
  expect_status 2 'nothing was measured: no input of paper-1e8 lies in its domain' \
    "$SKEWLINE" bench --method mine "${narrow[@]}"
  expect_status 2 'mine was not measured: no input' "$SKEWLINE" bench --method div64 "${narrow[@]}"
done

# A built-in method is missed outside its domain only if it was named, and then once for each cause.
gap=(--workload "32k-to-us-32bit,ms-to-32k" --samples 3)
expect_status 0 'split32-const .* unsupported' "$SKEWLINE" bench --target cortex-m3 "${gap[@]}"
lacks 'Not measured'
expect_status 0 '^Not measured: split32-const on cortex-m3, x86-64 for 32k-to-us-32bit: no input' \
  "$SKEWLINE" bench --target cortex-m3,x86-64 --method split32-const "${gap[@]}"
[[ $(grep -c '^Not measured' last-output) == 1 ]] || fail "a cause is repeated: $(<last-output)"

# A compiler that cannot build the fuzzers must not cost the measurements.
mkdir bin
printf '%s\n' '#!/bin/sh' 'echo "this compiler is broken" >&2' 'exit 1' >bin/clang
chmod +x bin/clang
PATH=$work/bin:$PATH expect_status 2 'measurements are in the report, but fuzzing failed' \
  "$SKEWLINE" run --out report --target cortex-m3 --method div64 --workload paper-1e8 --samples 3
expect_json report/results.json '.rows[0].cycles.median > 0 and (.table1.rows | length) == 8'
expect_json report/results.json '.fuzz.campaigns == [] and (.fuzz.skipped[0].reason | test("clang"))'
[[ -s report/index.html ]] || fail "the page was not written"

"$SKEWLINE" table1 --json --seed 5 >table1.json
expect_json table1.json '.provenance.seed == 5 and (.provenance | has("commit")) and all(.rows[]; .matches)'

"$SKEWLINE" bench --target cortex-m3 --method div64 --samples 3 --workload custom,paper-1e6 \
  --ticks 7..9 --json >custom.json
expect_json custom.json '(.rows | map(.workload)) == ["paper-1e6", "custom"]
  and .workloads.custom.tick_range == [7, 9]'
expect_status 0 'custom +div64' \
  "$SKEWLINE" bench --target cortex-m3 --method div64 --samples 3 --workload custom
