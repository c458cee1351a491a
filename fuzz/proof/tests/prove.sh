#!/usr/bin/env bash
# The lemmas, the proofs from source, and a sweep spread over shards by GNU parallel.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

expect_status 2 'takes D/A' "$SKEWLINE" prove --ratio 5
expect_status 2 'A of --ratio is too small' "$SKEWLINE" prove --ratio 5/0
expect_status 2 'K of --shard is too large' "$SKEWLINE" prove --shard 3/2
expect_status 2 'ratio' "$SKEWLINE" prove --only sweep --ratio ''
expect_status 2 'ratio' "$SKEWLINE" prove --only sweep --ratio ,
expect_status 2 'too large' "$SKEWLINE" prove --only sweep --shard 1/5000000000
expect_status 2 'runs none' "$SKEWLINE" prove --only lemmas --ratio 1/3
expect_status 2 'runs none' "$SKEWLINE" prove --only sweep --target msp430
expect_status 2 'cortex-m9' "$SKEWLINE" prove --only source --target cortex-m9
expect_status 2 "unknown target ''" "$SKEWLINE" prove --only source --target ''

# merge_of STATUS PATTERN MEMBERS [OPTION...]: merges one report with these members.
merge_of() {
  echo "{\"format\": 1, $3}" >report.json
  expect_status "$1" "$2" "$SKEWLINE" prove --merge report.json "${@:4}"
}
lemma='{"name": "n", "weakening": "w", "proven": true, "weakened_fails": true}'
sweeps='"sweeps": [{"d": 1, "a": 3, "round": "floor", "from": 0, "to": 4294967296, "wrong": 0}]'
merge_of 0 'Left out: the lemmas' "$sweeps"
merge_of 2 'judged nothing' '"lemmas": [], "reference": null, "sweeps": []'
merge_of 2 'no sweep to merge' "\"lemmas\": [$lemma], \"sweeps\": []"
merge_of 2 'is not a format 1' "${sweeps/4294967296/0}"
merge_of 2 'is not a format 1' "${sweeps/3/0}"
merge_of 2 'is not a format 1' "$sweeps, \"lemmas\": [{}]"
merge_of 2 'is not a format 1' "$sweeps, \"reference\": {\"cases\": 0, \"mismatches\": 0}"
merge_of 2 'is not a format 1' "$sweeps, \"reference\": {\"cases\": 9, \"mismatches\": \"9\"}"
proof='"d": 1, "a": 3, "round": "ceil", "call": "c", "ticks": "all", "target": "t", "reason": "r"'
merge_of 2 'NOT PROVEN for t: r' "$sweeps, \"sources\": [{$proof, \"verdict\": \"undecided\"}]"
merge_of 1 'WRONG for t at 7' \
  "$sweeps, \"sources\": [{$proof, \"verdict\": \"wrong\", \"wrong_ticks\": \"7\"}]"
merge_of 2 'is not a format 1' "$sweeps, \"sources\": [{$proof, \"verdict\": \"wrong\"}]"
merge_of 2 'is not a format 1' "$sweeps, \"sources\": [{$proof, \"verdict\": \"fine\"}]"
merge_of 2 'runs nothing' "$sweeps" --ratio 2/3

for tool in z3 parallel; do
  command -v "$tool" >/dev/null || skip "$tool is not installed"
done

# The first two and the last of 300 parts are swept. The second then claims those between as well.
PARALLEL_HOME=$work parallel --halt now,fail=1 --results 'shard-{}.json.out' -q \
  "$SKEWLINE" prove --ratio 4294967291/4294967295 --round nearest --shard '{}/300' --json \
  --target cortex-m3,msp430 ::: 1 2 300 >/dev/null
expect_status 2 'no shard sweeps i = 28633115' "$SKEWLINE" prove --merge shard-*.json.out
jq '.sweeps[0].to = 4280650738' shard-2.json.out >middle.json
shards=(shard-1.json.out middle.json shard-300.json.out)
"$SKEWLINE" prove --merge --json "${shards[@]}" >all.json
expect_json all.json '.sweeps == [{d: 4294967291, a: 4294967295, round: "nearest", from: 0,
                                   to: 4294967296, wrong: 0, first_wrong_i: null}]'
expect_json all.json '.lemmas | length >= 16 and all(.proven and .weakened_fails)'
expect_json all.json '.sources | length == 18 and all(.verdict == "proven")'
expect_json all.json '.reference.cases > 0 and .reference.mismatches == 0'

expect_status 2 'more than one shard' "$SKEWLINE" prove --merge "${shards[@]}" "${shards[1]}"
jq '.sweeps[0] += {wrong: 1, first_wrong_i: 1500000000}' "${shards[1]}" >bad.json
expect_status 1 'first at i = 1500000000' "$SKEWLINE" prove --merge "${shards[0]}" bad.json "${shards[2]}"
echo '{"format": 1}' >other.json
expect_status 2 'other.json is not' "$SKEWLINE" prove --merge other.json
