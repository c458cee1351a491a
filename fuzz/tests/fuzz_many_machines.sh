#!/usr/bin/env bash
# Shards under GNU parallel and their merge, AFL++'s sync directory, and the OSS-Fuzz build.
# shellcheck source=fuzz/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/tests/common.sh"
need afl-fuzz parallel zip

PARALLEL_HOME=$work parallel --quote "$SKEWLINE" fuzz --time 1 --jobs 1 --seed 7 --shard '{}/2' \
  --state 'shard-{}' --fuzzer exact,number --target msp430 ::: 1 2 >/dev/null
expect_status 1 '^Only in' diff -qr shard-{1,2}/corpus/exact # The shards tried different inputs.
"$SKEWLINE" merge shard-1/results-1-of-2.json shard-2/results-2-of-2.json >merged.json
expect_json merged.json "[.fuzz.campaigns[].executions] | add ==
  $(jq -s '[.[].fuzz.campaigns[].executions] | add' shard-*/results-*.json)"

# The merge takes in an AFL++ instance that was started by hand, and a shard's findings.
mkdir -p shard-2/afl/clock-of-mine/elsewhere/queue shard-2/findings/exact
printf queued >shard-2/afl/clock-of-mine/elsewhere/queue/id:000000
printf saved >shard-2/findings/exact/input
expect_status 0 'exact: [1-9][0-9]* inputs' "$SKEWLINE" fuzz --fuzzer exact,number --state all \
  --merge shard-1 shard-2
expect_output queued cat all/corpus/clock-of-mine/*
expect_output saved cat all/findings/exact/*
(($(find all/corpus/exact -type f | wc -l) < $(find shard-?/corpus/exact -type f | wc -l))) ||
  fail "the merged corpus was not minimised"
expect_status 2 'not the state directory' "$SKEWLINE" fuzz --state all --merge shard-3

(cd "$SKEWLINE_SOURCE_DIR" && CC=clang CFLAGS='-fsanitize=undefined,fuzzer-no-link' \
  LIB_FUZZING_ENGINE=-fsanitize=fuzzer OUT=$work/out .clusterfuzzlite/build.sh methods number)
for options in out/*.options; do
  expect_status 0 'DONE +cov: [1-9]' "${options%.options}" -runs=500 -seed=1
done
[[  -x out/fuzz_methods && -f out/fuzz_number_seed_corpus.zip ]] ||
  fail "the OSS-Fuzz build lacks a part: $(ls out)"
