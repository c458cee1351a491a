#!/usr/bin/env bash
# The main job on a small selection, Table I, the batch rows, and an interrupted run.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

require_target cortex-m3
require_target x86-64

targets=cortex-m3,x86-64
if has_target atmega328p; then
  targets+=,atmega328p
fi
# As in CI: a state that holds only published results, with one finding since fixed and one not run.
mkdir state
jq '.fuzz.findings |= [.[0], (.[0] + {id: "1", method: "float64", target: "cortex-m3", also_on: [],
  compiler: null, opt: null, i: "1000", d: "1000000", a: "1000000", got: "7", repeatable: true})]' \
  "$SKEWLINE_SOURCE_DIR/results/tests/seeds/campaign.json" >state/results.json
"$SKEWLINE" run --out report --state state --target "$targets" --method exact,paper,float64 \
  --workload paper-1e8 --samples 20 >output 2>errors || fail "$(cat output errors)"
grep -Eq '^cortex-m3 +gcc +exact ' output || fail "no winner: $(cat output)"
grep -Eq '^cortex-m3 +gcc +[0-9]+ +[0-9]+ \(22\) +[0-9]+$' output ||
  fail "no cycles and iterations of paper beside its rivals: $(cat output)"
expect_json report/results.json '.table1.samples == 1000000 and (.table1.rows | length == 8 and all(
  .matches and .error.min == .published.error.min and .error.max == .published.error.max))'
expect_json report/results.json '[.batch.rows[] | select(.nanoseconds > 0) | "\(.method) \(.workload)"]
  | contains(["exact in-cache", "exact-scalar in-cache", "libdivide in-cache",
              "libdivide-scalar in-cache", "exact in-memory", "memcpy in-memory"])'
expect_json report/results.json '.fuzz.findings == [] and (.day.series | length) > 0 and (.clock | length) > 0'
grep -q '^float64: wrong answer on cortex-m3 (fixed' output || fail "a silent fix: $(cat output)"
expect_json report/results.json '[.fuzz | .fixed[].method, .not_rerun[].method] == ["float64", "mine"]'
if [[ $targets == *atmega328p ]]; then
  grep -q '^Fuzzing skips float64 on atmega328p' output || fail "a silent skip: $(cat output)"
  expect_json report/results.json '.fuzz.skipped | map(.method) == ["float64"]'
fi

cp -r report before
export XDG_CACHE_HOME=$work/cache
for signal in TERM KILL; do
  "$SKEWLINE" run --out report --target cortex-m3 --method adds --samples 10000 >/dev/null 2>&1 &
  until pgrep -f "qemu-arm.*$work/cache/skewline/guests" >/dev/null; do
    kill -0 $! || fail "the run ended before an emulator was seen"
    sleep 0.1
  done
  kill -s "$signal" $!
  wait $! 2>/dev/null && fail "the run was not interrupted"
  for _ in {1..50}; do
    pgrep -f "$work/cache" >/dev/null || break
    sleep 0.1
  done
  pgrep -af "$work/cache" && fail "processes outlived SIG$signal"
  diff -r before report || fail "SIG$signal changed the report"
done

touch file
expect_status 2 'cannot write the report' "$SKEWLINE" run --out file/report

# The page's text always holds Chart.js, so only a browser can tell whether a chart is drawn.
bash "$SKEWLINE_SOURCE_DIR/results/tests/node_test.sh" drawn "$work/report"
