# shellcheck shell=bash
# shellcheck source=results/tests/fixture.sh
source "$SKEWLINE_SOURCE_DIR/results/tests/fixture.sh"

# Two targets, two methods, three values of i and two of ppm. Every figure tells its row.
# shellcheck disable=SC2016 # These are jq's variables.
variant sweep.json '[("cortex-m0", "msp430") as $target | ("mine", "other") as $method
    | (1000, 10, 100) as $ticks | (1, 50) as $ppm | {$target, $method, $ticks, $ppm}] as $points
  | (m0) as $row
  | .workloads = ($points | map({"w\(.ticks)-\(.ppm)": {tick_range: [.ticks, .ticks], ppm}}) | add)
  | .rows = ($points | map($row + {target, method, workload: "w\(.ticks)-\(.ppm)",
      cycles: {median: (.ticks + .ppm + (.target + .method | length)), mean: 1},
      iterations: (if .method == "mine" then {median: (.ticks / 10)} else null end),
      error: {min: (10 - .ticks), max: .ppm}, wrong: (if .method == "other" then 1 else 0 end)}))'

# curve PANEL LINE OPTION...: its points as "x y,x y", from the script that gnuplot gets.
curve() {
  "$SKEWLINE" export --format gnuplot "${@:3}" |
    sed -n "/^.panel$1_line$2 << END/,/^END/{/END/!p}" | paste -sd,
}
expect_output '10 24,100 114,1000 1014' curve 1 1 sweep.json
expect_output '10 71,100 161,1000 1061' curve 4 2 sweep.json --x ticks --y cycles
expect_output '1 111,50 160' curve 2 1 sweep.json --x ppm --ticks 100
expect_output '10 1,100 90,1000 990' curve 1 1 sweep.json --y error
expect_output '10 288,100 288,1000 288' curve 1 1 sweep.json --y flash

expect_status 0 '^Left out, for want of iterations: other\. .*SKEW_COUNT_ITERATION' \
  curve 1 1 sweep.json --y iterations
shows '^10 1,100 10,1000 100$'

# A crash leaves a gap, and no line through it.
jq '(.rows[] | select(.workload == "w100-1")).outcome = "crashed"' sweep.json >crashed.json
expect_output '10 24,,1000 1014' curve 1 1 crashed.json

# Files add points. They may repeat one, but not contradict it.
jq '.rows |= map(select(.workload != "w10-1"))' sweep.json >part.json
expect_output '10 24,100 114,1000 1014' curve 1 1 part.json sweep.json
jq '.rows[0].cycles.median = 7' sweep.json >changed.json
expect_status 2 'mine w1000-1 .*sweep.json and .*changed.json differ' \
  "$SKEWLINE" export sweep.json changed.json --format svg

expect_status 2 'no row has a value of ticks' "$SKEWLINE" export base.json --workload full-range --format svg
expect_status 2 'no row has a figure for --y worst' "$SKEWLINE" export sweep.json --y worst --format svg
expect_status 2 'the --y values are cycles, iterations' "$SKEWLINE" export sweep.json --y speed --format svg
expect_status 2 'are for figures' "$SKEWLINE" export sweep.json --y cycles
expect_status 2 'install gnuplot-nox' env PATH=/absent "$SKEWLINE" export sweep.json --out none.pdf
[[ ! -e none.pdf ]] || fail "a failed export left a file"

command -v gnuplot >/dev/null || skip "gnuplot is missing"
expect_status 0 '^<svg' "$SKEWLINE" export sweep.json --format svg
for text in 'msp430, gcc -O2' '±50 ppm' 'Median cycles \(modelled\)' 'i \(ticks\)' mine 'other \(loses ticks\)'; do
  shows ">$text<"
done
"$SKEWLINE" export sweep.json --y error --out figure.pdf
[[ $(head -c 5 figure.pdf) == %PDF- ]] || fail "that is no PDF"
"$SKEWLINE" export sweep.json --y flash --format png >figure.png
expect_status 0 'PNG image data, 2148 x ' file figure.png

# gnuplot gives a meaning to each of these signs.
# shellcheck disable=SC2016 # Meant literally.
name='a_1^"`touch ran`\n@b{x}'\'
jq --arg name "$name" '.rows[].method |= if . == "mine" then $name else . end' sweep.json >odd.json
"$SKEWLINE" export odd.json --out odd.svg
grep -Fq ">$name<" odd.svg || fail "the name did not stay text"
[[ ! -e ran ]] || fail "a name ran as a command"
