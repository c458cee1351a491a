# shellcheck shell=bash
# shellcheck source=results/tests/fixture.sh
source "$SKEWLINE_SOURCE_DIR/results/tests/fixture.sh"

shard() {
  variant "$1.json" "{format, provenance, methods, workloads, rows: [.rows[] | select($2)]}
    | .provenance.host = \"$1\" | ${3:-.}"
}

shard arm '.target == "cortex-m0"' '.skipped = [{target: "msp430", reason: "no clang"},
  {target: "cortex-m9", reason: "not made yet"}] | .provenance.targets |= {"cortex-m0"}'
shard rest '.target != "cortex-m0"' '.energy = 3 | del(.provenance.targets["cortex-m0"])'
variant others.json 'del(.rows, .skipped) | .provenance.date = "2999-01-01T00:00:00Z"'
"$SKEWLINE" merge arm.json rest.json others.json --out all.json
jq -s . base.json all.json >pair.json
expect_json pair.json 'map([(.rows | sort), .methods, .clock, .batch, .table1, .day, .fuzz,
  .provenance.targets, .provenance.commit]) | .[0] == .[1]'
expect_json all.json '.energy == 3 and [.skipped[].target] == ["cortex-m9"]'
expect_json all.json '.provenance | .date == "2999-01-01T00:00:00Z" and .host == null
  and [.parts[:2][].host] == ["arm", "rest"]'

# Merging what is there already changes nothing.
"$SKEWLINE" merge all.json rest.json all.json | cmp - all.json

variant clash.json 'm0.flash_bytes += 1'
cp all.json kept.json
expect_status 2 'cortex-m0 exact paper-1e8 .* differs between arm.json and clash.json' \
  "$SKEWLINE" merge arm.json clash.json --out all.json
cmp all.json kept.json
variant elsewhere.json '.provenance.commit = "0123"'
expect_status 2 'the commit differs' "$SKEWLINE" merge base.json elsewhere.json

shard clang '.target == "cortex-m0"' \
  '.rows[].compiler = "clang" | .provenance.targets["cortex-m0"].compiler = "clang 99"'
"$SKEWLINE" merge arm.json clang.json >both.json
expect_json both.json "(.rows | length) == 2 * $(jq '.rows | length' arm.json)
  and [.provenance.targets[\"cortex-m0\"].others[].compiler] == [\"clang 99\"]"

for seed in 1 2; do
  variant "fuzz$seed.json" "{format, provenance: (.provenance | .seed = $seed), fuzz: {
    campaigns: [.fuzz.campaigns[0] | .executions = $seed],
    findings: [{method: \"mine\", i: \"$seed\"}, {method: \"mine\", i: \"18446744073709551615\"}]}}"
done
"$SKEWLINE" merge fuzz1.json fuzz2.json >fuzz.json
expect_json fuzz.json '[.fuzz.campaigns[].executions] == [1, 2]
  and [.fuzz.findings[].i] == ["1", "18446744073709551615", "2"]'

# The release printed 12 digits and stored 15. A difference in the tenth is a real one.
variant long.json 'm0.cycles.mean = 40.1234567890123 | m0.profile[0].cycles = 1 / 3'
variant short.json 'm0.cycles.mean = 40.123456789 | m0.profile[0].cycles = 0.333333333333'
variant other.json 'm0.cycles.mean = 40.12345678 | m0.profile[0].cycles = 1 / 3'
"$SKEWLINE" merge long.json short.json >digits.json
expect_json digits.json "(.rows | length) == $(jq '.rows | length' base.json)"
expect_status 2 'differs between' "$SKEWLINE" merge long.json other.json

# A crash outlasts another file's rows, in either order and in both of its stored forms.
variant crash.json '{format, rows: [m0 | {target, method, workload: "rtc-32k", outcome: "crashed"}],
  skipped: [{target: "cortex-m0", method: "paper", reason: "with i=2 D=1 A=1: crashed"},
            {target: "msp430", operation: "fuzzing", reason: "no clang"}]}'
for order in 'crash.json base.json' 'base.json crash.json'; do
  read -ra files <<<"$order"
  "$SKEWLINE" merge "${files[@]}" >crashes.json
  expect_json crashes.json '[.skipped[] | .method // .operation] == ["paper", "fuzzing"]
    and [.rows[] | select(.outcome == "crashed") | .workload] == ["rtc-32k"]'
  expect_status 1 ' 2 regressions' "$SKEWLINE" compare base.json crashes.json
done

# Shards of one state list the same finding, and one that saw it fail outweighs the others.
cp "$SKEWLINE_SOURCE_DIR/results/tests/seeds/campaign.json" .
jq '.fuzz.findings[0].status = "known"' campaign.json >known.json
jq '.fuzz |= (.fixed = .findings | .findings = [])' campaign.json >fixed.json
"$SKEWLINE" merge fixed.json campaign.json known.json >shards.json
expect_json shards.json '.fuzz | [.findings, .fixed | length] == [1, 0]'
