#!/usr/bin/env bash
# A campaign on the built-in code: its record, its state, its ends and its refusals.
# shellcheck source=fuzz/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/tests/common.sh"
need afl-fuzz qemu-arm arm-none-eabi-gcc

# Every host fuzzer runs under both engines, and every method on a target of each family.
"$SKEWLINE" fuzz --time 4 --state state --target cortex-m0,msp430 --json >all.json
fuzzers=$(find "$SKEWLINE_SOURCE_DIR"/{core,cross,fuzz,results,bench} -name 'fuzz_*.ini' | wc -l)
for engine in libfuzzer afl; do
  expect_json all.json "[.fuzz.campaigns[] | select(.engine == \"$engine\")] |
    length == $fuzzers and all(.coverage | .covered > 0 and .covered <= .total)"
done
expect_json all.json '[.fuzz.campaigns[] | select(.engine == "emulated") | .target] ==
  ["cortex-m0", "msp430"]'
expect_json all.json '.fuzz | .findings == [] and
  all(.campaigns[]; .executions > 0 and .executions_per_second > 0 and .corpus_size > 0)'
expect_json state/results.json ".fuzz == $(jq .fuzz all.json)"

# Minimising drops inputs that add nothing, and a narrow campaign keeps the other methods' inputs.
for filler in $(seq 300); do
  printf '%032d' "$filler" >"state/corpus/methods/filler-$filler"
done
"$SKEWLINE" fuzz --time 1 --jobs 1 --state state --method div64 --engine libfuzzer --target host \
  >/dev/null
(($(find state/corpus/methods -type f | wc -l) < 300)) || fail "the corpus was not minimised"
"$SKEWLINE" fuzz --time 1 --jobs 1 --state state --fuzzer methods --engine afl --target host \
  --json >kept.json
expect_json kept.json '.fuzz.campaigns[0].coverage | .covered > .total / 2'

# An interrupt ends a campaign with its results saved; kill -9 leaves the corpus and no process.
for signal in TERM KILL; do
  "$SKEWLINE" fuzz --time 0 --state "$work/$signal" --method exact --target host --jobs 2 \
    >/dev/null 2>&1 &
  campaign=$!
  eventually test -f "$signal/afl/exact/shard1-1/fuzzer_stats"
  eventually compgen -G "$signal/corpus/exact/*" >/dev/null
  mapfile -t children < <(descendants "$campaign")
  ((${#children[@]} != 0)) || fail "the campaign has no children to watch"
  kill "-$signal" "$campaign"
  status=0
  wait "$campaign" 2>/dev/null || status=$?
  eventually all_ended "${children[@]}"
  [[ $signal == KILL || $status == 0 ]] || fail "an interrupt gave status $status"
done
expect_json TERM/results.json '[.fuzz.campaigns[].executions] | add > 0'
"$SKEWLINE" fuzz --time 1 --state KILL --method exact --engine none --target msp430 --json >after.json
expect_json after.json '.fuzz.campaigns[0].corpus_size > 0'

# The paper's window is too narrow off its own workload.
expect_finding wrong-answer --method paper --tolerance 1 --target host
expect_json found.json '.fuzz.findings[0] | (.expected | tonumber) - (.got | tonumber) | fabs > 1'
expect_output "No findings." "$SKEWLINE" fuzz --method bresenham --target host \
  --replay 1416159935 269698446 269704465
expect_status 1 'expected 1416128330, got 1416128142' "$SKEWLINE" fuzz --method paper \
  --tolerance 1 --target host --replay 1416159935 269698446 269704465

# A fault that a fuzzer outside fuzz/ finds comes back as a file.
cp -R "$SKEWLINE_SOURCE_DIR/core" broken-core
chmod -R u+w broken-core
sed -i 's/whole + ticks : whole;/whole + ticks + 2 : whole;/' broken-core/src/clock.c
grep -q 'ticks + 2' broken-core/src/clock.c || fail "the clock has changed, so no fault was planted"
expect_finding crash --fuzzer clock --core broken-core --engine libfuzzer
expect_json found.json '.fuzz.findings[0].reproduce | test("--replay .*found/findings/clock/")'

# It is followed too, even as release 0.1.0 recorded it.
rm -r found/history
jq '.fuzz |= {campaigns, findings: [.findings[] | del(.id, .status, .input, .repeatable)]}' \
  found.json >found/results.json
clock=(fuzz --fuzzer clock --engine libfuzzer --state found --max-findings 1 --jobs 1 --time 1)
expect_status 1 'crash in clock on host \(known\)' "$SKEWLINE" "${clock[@]}" --core broken-core
expect_status 0 'clock: crash on host \(fixed' "$SKEWLINE" "${clock[@]}"

expect_status 2 'no .*skewline.h' "$SKEWLINE" fuzz --core "$work"

expect_status 2 'the engines are libfuzzer, afl' "$SKEWLINE" fuzz --engine honggfuzz
expect_status 2 'the fuzzers are .*exact' "$SKEWLINE" fuzz --fuzzer nothing
expect_status 2 'K of --shard is too large' "$SKEWLINE" fuzz --shard 3/2
expect_status 2 'takes K/N' "$SKEWLINE" fuzz --shard 3
expect_status 2 'must not be negative' "$SKEWLINE" fuzz --time -1
expect_status 2 'jobs is too small' "$SKEWLINE" fuzz --jobs 0
expect_status 2 'cannot write to the directory' "$SKEWLINE" fuzz --state all.json
expect_status 2 'nothing to run' "$SKEWLINE" fuzz --engine none --target host
expect_status 2 'outside the domain' "$SKEWLINE" fuzz --method div64 --target host --replay 9e9 1 1
expect_status 2 'install clang' env PATH=/nonexistent "$SKEWLINE" fuzz --target host
