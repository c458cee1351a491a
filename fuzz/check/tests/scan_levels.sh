#!/usr/bin/env bash
# What scan finds, where it first fails, and what it keeps quiet about.
# shellcheck source=fuzz/check/tests/scan_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/scan_common.sh"
samples=$SKEWLINE_SOURCE_DIR/fuzz/check/tests/samples

cp "$samples/driver.c.in" driver.c
expect_scan 1 'open | map({(.function): .}) | add
  | (.uptime_ms | .arguments[] == "4294968" and .got == "0" and .after_seconds == 4294.968)
  and (.sleep_for | .arguments.duration_us == "4194304" and .expected == "4294" and .line == 31)
  and .log_uptime.arguments[] == "4295"
  and (.stopwatch_read | .got == "1000" and .expected == "542")
  and .wait_ms.arguments == {"deadline.nsec": "0", "timeout_ms": "2148"}
  and .log_seconds.after_seconds < 5 * 3600
  and (.start_slow_timer | .got == "1430696" and .expected == "5625000")' driver.c
jq -r '.scan.sites[] | select(.verdict != "right" and (.same_as | not))
  | "\(.function),\(.level),\(.kind)"' scan.json | sort >found
tail -n +2 "$samples/driver.csv" | cut -d, -f1-3 | sort | diff - found || fail "driver.c is misjudged"

cp "$samples/levels.c.in" levels.c
expect_scan 1 'all(.sites[]; .verdict != "unjudged")' levels.c
jq -r --rawfile text levels.c '.scan.sites as $sites | $text | split("\n") | to_entries[]
  | (.key + 1) as $line | (.value | capture("//: (?<is>.*)$").is) as $wanted
  | ($sites | map(select(.line == $line))[0]) as $site
  | (if $site.level then "\($site.level) \($site.kind)" else $site.verdict // "none" end) as $got
  | select($got != $wanted and ($wanted != "quiet" or ($got | test("^(right|note)") | not)))
  | "line \($line): \($got), not \($wanted). \($site.summary // "")"' scan.json >misjudged
[[ ! -s misjudged ]] || fail "$(<misjudged)"

# What the user knows replaces the guesses.
cat >known.c <<'END'
extern unsigned SystemCoreClock;
unsigned millis(void), clock_get_hz(int which);
unsigned to_cycles(unsigned short us) { return us * (SystemCoreClock / 1000000); }
unsigned to_ticks(unsigned ms) { return ms * 32768 / 1000; }
unsigned uptime(void) { return millis() * 3 / 2; }
unsigned per_tick(void) { return clock_get_hz(1) * 20 / 32768; }
END
expect_scan 1 'open | map(.function) == ["uptime", "to_ticks"]' known.c
expect_scan 0 'open == []' known.c --range ms=0..131071 --lasts 16d
expect_scan 1 'open | map([.function, .level])
    == [["to_cycles", "error"], ["per_tick", "warning"], ["to_ticks", "warning"]]' known.c \
  --lasts 1d --range SystemCoreClock=14745600 --range 'clock_get_hz()=1e6..240e6' --range mss=1
grep -q 'names mss, which no site reads' scan.log || fail "a misspelt --range passed in silence"
expect_scan 0 'open | length == 1' known.c --lasts 1d --fail-on error
expect_scan 1 'open == []' known.c --lasts 1d --range ms=0..9 --fail-on note

# An int of 16 bits.
echo 'unsigned long day_seconds(void) { return 24U * 60U * 60U; }' >day.c
expect_scan 0 '.sites[0].verdict == "right"' day.c
expect_scan 1 '.sites[0].got == "20864"' day.c --target msp430

echo 'int twice(int x) { return x + x; }' >none.c
expect_scan 2 '.files_read == 1 and .sites == []' none.c
grep -q 'nothing was judged' scan.log || fail "a scan of no site does not say why it fails"
