# shellcheck shell=bash
# What `skewline check` found goes through every command, with or without rows beside it.
# shellcheck source=results/tests/fixture.sh
source "$SKEWLINE_SOURCE_DIR/results/tests/fixture.sh"

cp "$SKEWLINE_SOURCE_DIR/results/tests/seeds/checks.json" .

# gate STATUS PATTERN FILTER [OPTION...]: compares checks.json with that variant of it.
gate() {
  jq "$3" checks.json >new.json
  expect_status "$1" "$2" "$SKEWLINE" compare checks.json new.json "${@:4}"
}
gate 0 'In both runs: ticks_to_us timer.c check \(wrong\)' '.checks[].line += 3'
gate 1 '^to_ms timer.c check +verdict +right +wrong' '.checks[1].verdict = "wrong"'
gate 1 '^trim rtc.elf check +verdict +right +wrong' '.checks[2].verdict = "wrong"'
gate 0 ' 1 improvement,' '.checks[0].verdict = "right"'
gate 1 '^fresh timer.c check +verdict +wrong' '.checks += [.checks[0] | .name = "fresh"]'
gate 1 '^cortex-m0 to_ms timer.c check +cycles max +110 +111' '.checks[1].cost[0].cycles.max += 1'
gate 0 'model of cortex-m0 differs' \
  '.checks[1].cost[0].cycles.max += 1 | .provenance.targets["cortex-m0"].model_version = 2'
gate 1 ' gone$' 'del(.checks[1])' --fail-on-gone
gate 1 '^trim rtc.elf check .* gone$' 'del(.checks[2])' --fail-on-gone
gate 2 'checks\[0\].verdict has a value that is not allowed' '.checks[0].verdict = "fine"'
gate 2 'no row in common' '.checks = []'

# Of two checks of one function, neither hides the other.
jq '.checks = [.checks[0], (.checks[0] | .verdict = "right")]' checks.json >twice.json
jq '.checks[1].verdict = "wrong"' twice.json >new.json
expect_status 1 '^ticks_to_us timer.c check 2 +verdict' "$SKEWLINE" compare twice.json new.json

# The output of a single check repeats its fields at the top.
for index in 0 1; do
  jq ".checks |= [.[$index]] | . + .checks[0]" checks.json >"single-$index.json"
done
"$SKEWLINE" merge single-0.json single-1.json checks.json base.json >all.json
expect_json all.json '[.checks[].name] == ["ticks_to_us", "to_ms", "trim"] and (.rows | length) > 0
  and (has("verdict") or has("cost") | not)'

expect_status 0 '^"cortex-m0","to_ms","timer.c",.*,90,100,100,110,.*,25,.*"right",,,,$' \
  "$SKEWLINE" export checks.json
expect_status 0 '^\| ticks\\_to\\_us \| timer.c \| wrong \| cortex-m0 \| 8 \| 9 \| 20 \|$' \
  "$SKEWLINE" export checks.json --format markdown --target cortex-m0
lacks 'Workload|trim'
expect_status 0 '^trim & rtc.elf & right & n/a' "$SKEWLINE" export all.json --format latex
"$SKEWLINE" export checks.json --format github-action-benchmark >action.json
expect_json action.json 'map(.value) == [8.5, 100]'

jq '.provenance.date = "2999-01-01" | .checks[1] |= (.verdict = "wrong" | .cost[0].cycles.median = 5)' \
  checks.json >later.json
"$SKEWLINE" record later.json checks.json --history history >/dev/null
"$SKEWLINE" report --history history --out site >/dev/null
page_data site/index.html timeline-data >timeline.json
# shellcheck disable=SC2016 # The variable is jq's.
expect_json timeline.json '.figures as $names | .rows[] | select(.method == "to_ms")
  | .series[$names | index("exact")] == [1, 0] and .series[$names | index("cycles.median")] == [100, 5]'
