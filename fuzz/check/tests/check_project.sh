#!/usr/bin/env bash
# One command checks a project's list, for code review, a history and the dashboard.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"

mkdir -p project/src
cat >'project/src/time, 1.c' <<'END'
#include <stdint.h>
uint32_t to_s(uint16_t ms) { return ms / 1000; }

uint32_t to_ms(uint16_t t) { return (PRODUCT)(t * 1000UL) / 32768; }
END
cat >project/conversions.ini <<'END'
[DEFAULT]
file = src/time, 1.c
target = cortex-m3

[to_s] # A comment may follow anything.
define = PRODUCT=int # It is not used.
wraps = FALSE ; as a spreadsheet writes it
lasts = 1min

[to_ms]
is = 't * 1000 / 32768'
define = PRODUCT=uint32_t
END
check=("$SKEWLINE" check project/conversions.ini --time 120)
"${check[@]}" --json >before.json
expect_json before.json '[.checks[] | .name, .verdict] == ["to_s", "right", "to_ms", "right"]'

sed -i 's/PRODUCT=uint32_t/PRODUCT=uint16_t/' project/conversions.ini
expect_status 1 '^::error file=project/src/time%2C 1\.c,line=4,title=to_ms::Wrong from t = 66' \
  "${check[@]}" --format github

"${check[@]}" --json >after.json && fail "a wrong conversion passed"
expect_status 0 . "$SKEWLINE" compare before.json before.json
expect_status 1 'to_ms' "$SKEWLINE" compare before.json after.json
"$SKEWLINE" record before.json after.json --history history >/dev/null
"$SKEWLINE" report --history history --out site >/dev/null
grep -rq 'Wrong from t = 66' site || fail "the dashboard lacks the finding"

printf '[missing]\ndefine = PRODUCT=int\n' >>project/conversions.ini
git init -q project
cd project/src
status=0
"$SKEWLINE" check ../conversions.ini --format sarif >log.sarif 2>errors || status=$?
[[ $status == 2 ]] || fail "an entry that cannot be checked gave status $status"
grep -q '^1 right, 1 wrong' errors || fail "one bad entry stopped the others"
expect_json log.sarif '.runs[0] | [.results[].locations[0].physicalLocation
    | .artifactLocation.uri, .region.startLine] == ["src/time%2C%201.c", 4]
  and (.invocations[0] | (.executionSuccessful | not)
    and any(.toolExecutionNotifications[]; .message.text | test("^missing: Not checked")))
  and all(.tool.driver.rules[]; .help.text and .fullDescription.text)'
