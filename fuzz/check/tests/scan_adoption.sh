#!/usr/bin/env bash
# A team accepts what it has, sees new findings in review and on the page, and applies the fixes.
# shellcheck source=fuzz/check/tests/scan_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/scan_common.sh"

git init --quiet
mkdir src
cat >src/rtc.h <<'END'
#define TO_TICKS(us) ((us) * 1024 / 1000000)
/* skewline: ignore, since no caller waits that long. */
#define TO_SLOW_TICKS(us) \
    ((us) * 512 / 1000000)
END
cat >src/rtc.c <<'END'
#include "rtc.h"
unsigned millis(void);
unsigned first(unsigned us) { return TO_TICKS(us); }
unsigned second(unsigned us) { return TO_TICKS(us); }
unsigned slow(unsigned us) { return TO_SLOW_TICKS(us); }
unsigned beside(unsigned ms) { return ms * 3000 / 1001; } // skewline: ignore
unsigned long long uptime_us(void) { return millis() * 1000; }
// skewline: ignore
unsigned below(unsigned ms) { return ms * 5000 / 1001; }
END
expect_scan 1 '(open | map(.function)) == ["uptime_us", "first"]
  and ([.sites[] | select(.accepted == "comment").function] | sort) == ["below", "beside", "slow"]' \
  src/rtc.c
mv scan.json before.json

expect_status 1 '^src/rtc.c:7:45: error: .* after 1 h 11 min of uptime' "$SKEWLINE" scan src/rtc.c
shows '^    also at src/rtc.c:4$'
shows '^1 error, 1 warning, 0 notes; 3 accepted, .* of 6 sites in 1 file'
lacks 'beside'
(cd src && expect_status 1 '^::warning file=src/rtc.c,line=3,col=38,title=first::A product' \
  "$SKEWLINE" scan rtc.c --format github)

expect_status 0 . "$SKEWLINE" scan src/rtc.c --write-baseline baseline.json
sed -i '1a\\n' src/rtc.c
sed -i 's/millis() \* 1000/millis()*1000/' src/rtc.c
expect_scan 0 'open == []' src/rtc.c --baseline baseline.json
echo 'unsigned third(unsigned us) { return TO_TICKS(us); }' >>src/rtc.c
expect_scan 1 'open | map(.function) == ["third"]' src/rtc.c --baseline baseline.json
sed -i 's/"error"/"warning"/' baseline.json
expect_scan 1 'open | map(.function) == ["uptime_us", "third"]' src/rtc.c --baseline baseline.json

"$SKEWLINE" scan src/rtc.c --format sarif --patch fixes.diff >log.sarif && fail "a fault passed"
expect_json log.sarif ".runs[0].results | map(.ruleId) == [\"overflow\", \"overflow\"] and
  .[0].partialFingerprints[] == $(jq '.scan.sites[0].fingerprint' before.json)"
git apply fixes.diff
expect_scan 0 'open == [] and ([.sites[] | select(.verdict == "right")] | length) == 4' src/rtc.c

expect_status 1 'uptime_us|src/rtc.c' "$SKEWLINE" compare scan.json before.json
"$SKEWLINE" record before.json --history history >/dev/null
"$SKEWLINE" report --history history --out site >/dev/null
grep -rq 'after 1 h 11 min of uptime' site || fail "the dashboard lacks the finding"
