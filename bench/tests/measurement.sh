#!/usr/bin/env bash
# What bench reports, that it repeats, and the bounds that the library is held to.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

mapfile -t targets < <(listed targets '.value.on_request | not')
present=()
for target in "${targets[@]}"; do
  if has_target "$target"; then
    present+=("$target")
  fi
done
require_target cortex-m0
require_target x86-64
bench() { "$SKEWLINE" bench --json "$@" 2>/dev/null; }

chosen=(--method "exact,div64,paper,float32" --workload "paper-1e8,full-range")
bench "${chosen[@]}" >first.json
expect_json first.json ".format == 1 and (.rows | length) == 8 * ${#present[@]}"
expect_json first.json ".provenance.targets | length == ${#present[@]}
  and all(.compiler and .flags and .emulator)"
expect_json first.json '.rows | all(.samples >= 100 and .broken == 0 and .flash_bytes > 0
  and .stack_bytes >= 0 and .cycles.min > 0 and .cycles.min <= .cycles.median
  and .cycles.median <= .cycles.max and .instructions.min > 0)'
expect_json first.json '.rows | all((.target == "x86-64") == (.nanoseconds > 0))
  and all((.target == "x86-64") == (.cycle_source == "tsc"))'
expect_json first.json '.rows | all(.exact == (.method == "exact" or .method == "div64"))'
expect_json first.json '[.rows[] | select(.workload == "paper-1e8")] |
  (map(select(.method == "paper")) | all(.iterations.min == 21 and .iterations.max == 22
                                         and .error.min == -1 and .error.max == 0))
  and (map(select(.method == "float32")) | all(.wrong > 0 and .error.min == -4))'
expect_json first.json '.rows | all(((.profile | map(.instructions) | add) - .instructions.mean | fabs) < 0.01)'

# Modelled cycles are exact, so these bounds cannot flake.
expect_json first.json '[.rows[] | select(.cycle_source == "model")] | group_by([.target, .workload])
  | map(INDEX(.method)) | all(.exact.cycles.max < .div64.cycles.min
    and .exact.setup_cycles <= 3 * .div64.cycles.median and .exact.break_even >= 1
    and .exact.flash_bytes <= 1024 and .exact.stack_bytes <= 64)'

bench --method exact,div64 --workload paper-1e8,full-range --target cortex-m0,x86-64 >second.json
emulated='[.rows[] | select(.method == "exact" or .method == "div64")
  | (select(.target == "cortex-m0"), (select(.target == "x86-64") | .instructions))]'
[[ $(jq "$emulated" first.json) == "$(jq "$emulated" second.json)" ]] || fail "two runs differ"

# Rows share one run of the emulator, and must not colour each other.
bench --target cortex-m0 --method paper --workload full-range >alone.json
paper='.rows[] | select(.target == "cortex-m0" and .method == "paper" and .workload == "full-range")
  | del(.break_even)'
[[ $(jq "$paper" first.json) == "$(jq "$paper" alone.json)" ]] || fail "a row depends on the one before"

# The floor for inexact methods is one, and the counting build counts on every target.
modelled=$(printf '%s\n' "${present[@]}" | grep -vx x86-64 | paste -sd,)
bench --target "$modelled" --method fixed32,adds --workload paper-1e7 --samples 5 >floor.json
jq -s '{rows: (.[0].rows + (.[1].rows | map(select(.workload == "paper-1e8"))))}' floor.json first.json >both.json
expect_json both.json '[.rows[] | select(.cycle_source == "model")] | group_by(.target)[]
  | INDEX(.method) | .fixed32.cycles.median < .exact.cycles.median and .fixed32.broken == 0
    and .adds.iterations.median == 100 and .adds.broken == 0'

if [[ " ${present[*]} " == *" atmega328p "* ]]; then
  bench --target atmega328p,cortex-m0 --method float64 --workload paper-1e6 --samples 2 >double.json
  expect_json double.json '.rows | map(.outcome) == ["unsupported", "measured"]
    and (.[0].reason | test("double has only 32 bits"))'
fi

bench --target cortex-m3 --method exact,bresenham --compiler clang --opt Os --round ceil \
  --ticks 5..5000 --interval 32768 --ppm 500 --samples 7 --seed 9 >custom.json
expect_json custom.json '.provenance.seed == 9 and (.provenance.targets["cortex-m3"]
  | (.compiler | test("clang")) and (.flags | test("-Os")))'
expect_json custom.json '.workloads.custom | .tick_range == [5, 5000] and .ppm == 500'
expect_json custom.json '(.rows | map([.round, .compiler, .opt, .samples]))
  == [["ceil", "clang", "Os", 7], ["nearest", "clang", "Os", 7]] and .rows[0].error.min == -1'

"$SKEWLINE" explain --target cortex-m0 --method div64 --json 100000007 1e6 1000037 >explain.json
expect_json explain.json '.result == 99996307 and .cycles == (.listing | map(.cycles) | add)
  and .instructions == (.listing | map(.count) | add) and (.profile[0].function | test("div"))'
expect_status 0 'umaal' "$SKEWLINE" explain --target cortex-m4f 1e8 1e6 1000037
expect_status 2 'name a chip' "$SKEWLINE" explain 1 1 1
