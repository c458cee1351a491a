# shellcheck shell=bash
# shellcheck source=results/tests/fixture.sh
source "$SKEWLINE_SOURCE_DIR/results/tests/fixture.sh"

one_row=(--target cortex-m0 --method exact --workload paper-1e8)
variant known.json 'm0 += {cycles: {min: 1, median: 2, mean: 2.625, max: 4000000}, iterations: null,
  error: {min: -3, median: 0, mean: -0.5, max: 0}, setup_cycles: 70, flash_bytes: 80, stack_bytes: 8}'

# The CSV's one row as an object. None of its cells has a comma.
"$SKEWLINE" export known.json "${one_row[@]}" |
  jq -Rs 'split("\n")[:2] | map(split(",") | map(fromjson? // null)) | transpose
    | map({(.[0]): .[1]}) | add' >row.json
expect_json row.json '.method == "exact" and .cycles_mean == 2.625 and .cycles_max == 4000000
  and .error_min == -3 and .iterations_max == null and .flash_bytes == 80'
[[ $("$SKEWLINE" export base.json | wc -l) == $(jq '.rows | length + 1' base.json) ]] ||
  fail "the CSV lacks rows"

expect_json row.json '[.ticks, .interval, .ppm] == [1e8, 1e6, 100]'
expect_status 0 '^"target",.*,"replacement_cycles_max","outcome",.*,"ticks","interval","ppm"$' \
  "$SKEWLINE" export base.json

# Medians, as in the terminal. What all rows share is in the caption.
expect_status 0 '^\| cortex-m0 \| exact \| 2 \| 4000000 \| -3 to 0 \| 70 \| 80 \| 8 \|$' \
  "$SKEWLINE" export known.json --format markdown "${one_row[@]}"
shows 'Workload: paper-1e8\. .*Cycles are: modelled\.'
variant loops.json 'm0 += {cycles: {min: 1, median: 20, mean: 25, max: 40}, worst: {cycles: 77},
  iterations: {min: 1, median: 3, mean: 5, max: 9}}'
expect_status 0 '^Target & Method & Median cycles & Sampled max & Worst found & Iterations & Error' \
  "$SKEWLINE" export loops.json --format latex "${one_row[@]}"
shows '^cortex-m0 & exact & 20 & 40 & 77 & 3 & 0 & '
expect_status 0 '^x86-64 & exact & full-range & .*timed & ' "$SKEWLINE" export base.json --format latex

# Each file says what its own workloads are, even under one name.
for ticks in 5 7; do
  variant "custom-$ticks.json" ".rows = [m0 | .workload = \"custom\"]
    | .workloads = {custom: {tick_range: [$ticks, $ticks], interval: [9, 99], ppm: 0.5}}"
done
expect_status 0 '"custom",.*,5,9\.\.99,0\.5$' "$SKEWLINE" export custom-5.json custom-7.json
shows '"custom",.*,7,9\.\.99,0\.5$'
expect_status 0 '^cortex-m0 & exact & 7 & ' "$SKEWLINE" export custom-?.json --format latex
expect_status 0 ',7,9' "$SKEWLINE" export custom-?.json --ticks 0.7e1 --interval 9..99 --ppm 5e-1
lacks ',5,9'
expect_status 2 'the --ticks values are 5, 7' "$SKEWLINE" export custom-?.json --ticks 6
expect_status 2 'is in both custom-5.json and custom-7.json' \
  "$SKEWLINE" export custom-?.json --format github-action-benchmark

"$SKEWLINE" export base.json --out table.tex
expect_output "$(<table.tex)" "$SKEWLINE" export base.json --format latex
expect_status 2 'absent.json' "$SKEWLINE" export base.json absent.json --out table.tex
[[ -s table.tex ]] || fail "a failed export emptied its file"
expect_status 2 'tells no format' "$SKEWLINE" export base.json --out table.doc

"$SKEWLINE" export known.json --format github-action-benchmark "${one_row[@]}" >action.json
expect_json action.json 'map([.value, .unit])
  == [[2.625, "cycles"], [70, "cycles"], [80, "bytes"], [8, "bytes"]]'
"$SKEWLINE" export base.json --format github-action-benchmark >action.json
expect_json action.json '(map(.name) | unique | length) == length and all(.value | type == "number")'

variant odd.json 'm0.method = "=1,\"2\"|a_b&100%\\x\n<i>"'
says() {
  "$SKEWLINE" export odd.json --format "$1" >exported
  grep -Fq -- "$2" exported || fail "the $1 lacks $2"
}
says csv ",\"'=1,\"\"2\"\"|a_b&100%\\x <i>\","
says markdown '| =1,"2"\|a\_b\&100%\\x \<i\> |'
says latex '\textbar{}a\_b\&100\%\textbackslash{}x \textless{}i\textgreater{} &'

expect_status 2 "method 'exakt'; the methods are exact" "$SKEWLINE" export base.json --method exakt
expect_status 2 'the formats are csv' "$SKEWLINE" export base.json --format xml
