# shellcheck shell=bash
# A history's results.json has the newest of each kind, and a failure stays until a run clears it.
# shellcheck source=results/tests/fixture.sh
source "$SKEWLINE_SOURCE_DIR/results/tests/fixture.sh"

cp "$SKEWLINE_SOURCE_DIR"/results/tests/seeds/{campaign,checks,scan}.json .

# after FIRST FILTER HOLDS [OPTION...]: what holds of the report once that variant follows FIRST.
after() {
  jq "$2" "$1" >later.json
  rm -rf history
  "$SKEWLINE" record "$1" --history history >/dev/null
  "$SKEWLINE" record later.json --history history "${@:4}" >/dev/null
  "$SKEWLINE" report --history history --out site >/dev/null
  expect_json site/results.json "$3"
}
# gate STATUS PATTERN: compares the two runs of the last `after`.
gate() { expect_status "$1" "$2" "$SKEWLINE" compare history/*.json; }

# The published file compares with a new run of each kind.
"$SKEWLINE" report base.json campaign.json scan.json checks.json --out all >/dev/null
for file in base campaign scan checks; do
  expect_status 0 ' 0 regressions, 0 improvements' "$SKEWLINE" compare all/results.json $file.json
done

verdicts='[.checks[] | .name + " " + .verdict] | sort'
after checks.json '.checks |= [.[1]]' "$verdicts"' == ["ticks_to_us wrong", "to_ms right", "trim right"]'
after checks.json '.checks |= [.[0] | .verdict = "right"]' 'all(.checks[]; .verdict == "right")'
after checks.json '.checks |= [.[0] | .verdict = "right" | .tried = [{target: "msp430"}]]' \
  'any(.checks[]; .finding.target == "cortex-m0" and .verdict == "wrong")'
after checks.json '.checks |= [.[1]]' "$verdicts"' == ["to_ms right", "trim right"]' \
  --forget ticks_to_us --commit v2
expect_json site/results.json '.provenance.project_commit == "v2"'

for case in '429496 narrowed' '429497 right'; do
  after checks.json ".checks[0] += {verdict: \"right\", ranges: {ticks: \"0..${case% *}\"}}" '.checks[0].verdict == "right"'
  gate 0 "^ticks_to_us .* wrong +${case#* }"
done

jq '.checks |= [.[0] | .name = "wait: t * 10000"]' checks.json >line.json
rewritten='.checks[0] += {name: "wait: (uint64_t)t * 10000", verdict: "right"}'
after line.json "$rewritten | .checks[0].line += 1" '[.checks[].verdict] == ["right"]'
after line.json "$rewritten | .checks[0].line += 9" '[.checks[].verdict] == ["right", "wrong"]'

open='.fuzz.findings | map(.id) == ["0badf00d"]'
after campaign.json '.fuzz.findings[0].status = "known"' "$open"
gate 0 'In both runs: mine wrong-answer .*\(known\)'
after campaign.json '.fuzz.findings += [.fuzz.findings[0] | .id = "2" | .i = "6"]' '.fuzz.findings | length == 2'
gate 1 '^mine wrong-answer at i=6 .* new'
after campaign.json '.fuzz.findings = []' "$open" # Another state, which never ran that input.
gate 0 'Not looked at again: mine'
after campaign.json '.fuzz |= (.not_rerun = .findings | .findings = [])' "$open"
after campaign.json '.fuzz |= (.not_rerun = .findings | .findings = [])' '.fuzz.findings == []' --forget mine
# Another state's finding may be another fault, whose fix must not close this one.
after campaign.json '.fuzz.findings[0] += {id: "2", i: "6"}' '.fuzz.findings | map(.id) == ["2", "0badf00d"]'
after campaign.json '.fuzz |= (.fixed = .findings | .findings = [])' '.fuzz.findings == []'
gate 0 '^mine wrong-answer .* open +fixed'
after campaign.json '.fuzz |= (.fixed_earlier = ["0badf00d"] | .findings = [])' '.fuzz.findings == []'
jq '.fuzz |= {campaigns, findings: [.findings[] | del(.id, .status)]}' campaign.json >release.json
after release.json '.fuzz.findings = []' '.fuzz.findings == []'

warned='[.scan.sites[] | select(.level == "warning") | .line]'
after scan.json '.scan.sites[].line += 5' "$warned == [36]"
gate 0 ' 0 regressions, 0 improvements'
after scan.json 'del(.scan.sites[0])' "$warned == []"
gate 0 '^src/rtc.c:31 .* warning +fixed'
after scan.json '.scan.sites[2] += {verdict: "wrong", level: "error"}' "$warned == [31]"
gate 1 '^src/uart.c:9 .* right +error'
after scan.json '.scan |= {files: ["src/uart.c"], files_unread: [{file: "src/rtc.c"}], sites: .sites[2:]}' \
  "$warned == [31]"
gate 0 'src/rtc.c was not read'
jq '.scan.sites += [.scan.sites[0] | .line = 77 | .same_as = .fingerprint | .fingerprint = "e5"]' \
  scan.json >repeated.json
expect_status 0 'In both runs: src/rtc.c:31' "$SKEWLINE" compare repeated.json repeated.json
lacks 'rtc.c:77'
expect_status 1 '^src/rtc.c:77 ' "$SKEWLINE" compare scan.json repeated.json

variant crashed.json 'm0 |= {target, method, workload, compiler, opt, outcome: "crashed"}'
after crashed.json '.rows |= map(select(.target == "msp430"))' '.failed_rows | map(.method) == ["exact"]'
after crashed.json '(.rows[] | select(.outcome == "crashed")).outcome = "measured"' 'has("failed_rows") | not'
after crashed.json '(.rows[] | select(.outcome == "crashed")).outcome = "unsupported"' '.failed_rows | length == 1'
