#!/usr/bin/env bash
# From a user's method to its figure: iterations, sweeps, raw samples and the terminal's summary.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

require_target cortex-m3
require_target msp430
example=$SKEWLINE_SOURCE_DIR/bench/examples/refine.c
bench() { "$SKEWLINE" bench --samples 9 "$@"; }

mkdir plain
grep -v SKEW_COUNT_ITERATION "$example" | grep -vx '#endif' >plain/refine.c
sweep=(--method refine --target "cortex-m3,msp430" --ticks "1e6,1e8" --interval 4e6 --ppm "0.5,100" --json)
bench --with "$example" "${sweep[@]}" --raw raw.csv >counted.json
bench --with plain/refine.c "${sweep[@]}" >plain.json
expect_json counted.json '(.rows | length) == 8 and ([.workloads[] | [.ticks, .ppm]] | sort)
  == [[1e6, 0.5], [1e6, 100], [1e8, 0.5], [1e8, 100]] and .workloads["custom-i1e8-d4e6-ppm0.5"].ticks == 1e8'

# Counting costs nothing that is measured, and a file that does not count has no figure.
costs='[.rows[] | [.cycles, .instructions, .flash_bytes, .stack_bytes]]'
[[ $(jq "$costs" counted.json) == "$(jq "$costs" plain.json)" ]] || fail "counting changed the costs"
expect_json plain.json '.rows[].iterations == null'

# The example takes one iteration for each bit of |answer - i|, and at least one.
jq -Rs 'split("\n")[:-1] | map("[\(.)]") | (.[0][1:-1] | split(",")) as $titles
  | .[1:] | map([$titles, fromjson] | transpose | map({(.[0]): .[1]}) | add)' raw.csv >raw.json
expect_json raw.json 'length == 72 and all(.answer == (.i * .d / .a | floor)
  and (.a - .d | fabs) <= (if .workload | endswith("0.5") then 2 else 400 end)
  and .iterations == ([.answer - .i | fabs, 1] | max | log2 | floor) + 1)'
from_samples='group_by([.target, .workload]) | map([(map(.cycles) | sort[4]), (map(.iterations) | max)])'
from_rows='.rows | sort_by([.target, .workload]) | map([.cycles.median, .iterations.max])'
[[ $(jq "$from_samples" raw.json) == "$(jq "$from_rows" counted.json)" ]] || fail "the rows are not of the samples"

most=$(jq '.rows[] | select(.target == "msp430" and .workload == "custom-i1e8-d4e6-ppm100") | .iterations.median' counted.json)
expect_status 0 "^100000000 $most\$" "$SKEWLINE" export counted.json --x ticks --y iterations --format gnuplot

# Builds are swept too, and separate sweeps merge.
one=(--with "$example" --method refine --target cortex-m3 --json)
bench "${one[@]}" --ticks 5 --name five --compiler gcc,clang --opt O0,Oz >builds.json
expect_json builds.json '(.rows | map("\(.workload) \(.compiler) \(.opt)"))
  == ["five gcc O0", "five gcc Oz", "five clang O0", "five clang Oz"]
  and .rows[0].cycles.median > .rows[1].cycles.median and (.provenance.targets[].others | length) == 3'
"$SKEWLINE" merge counted.json builds.json >merged.json
expect_json merged.json '(.rows | length) == 12 and (.workloads | length) == 5'

expect_status 0 'less than one tick, so A = D' bench "${one[@]}" --ppm 0.5
expect_status 2 'make 289 workloads, and the limit is 256' bench --ticks "$(seq -s, 17)" --ppm "$(seq -s, 17)"
expect_status 2 'a comma parts the values' bench --ticks 1,000
expect_status 2 "unknown optimisation 'O4'" bench --opt O2,O4
expect_status 2 'cannot write absent/raw.csv' bench --raw absent/raw.csv

# The summary has the user's method and the named ones, and iterations only where there is a loop.
expect_status 0 '^target +compiler +exact +float32 +refine$' \
  bench --with "$example" --method exact,float32 --target cortex-m3 --workload paper-1e8
shows '^cortex-m3 +gcc +[0-9]+ +[0-9]+\* +[0-9]+ \(1[0-4]\)$'
lacks 'logical clock|\(0\)'
expect_status 0 ' sampled max ' bench --method exact --target cortex-m3 --workload paper-1e8
lacks 'logical clock|cheapest| iter '
expect_status 0 'logical clock' bench --method exact --target cortex-m3 --workload paper-1e8 --clock
