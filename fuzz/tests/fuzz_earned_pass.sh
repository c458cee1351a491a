#!/usr/bin/env bash
# A campaign passes only what it compared, tests the code that was named, and finds nothing false.
# shellcheck source=fuzz/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/tests/common.sh"
need afl-fuzz strace
fuzz() { "$SKEWLINE" fuzz --max-findings 1 --jobs 1 --state "$(mktemp -d -p .)" "$@"; }

# The input on which this hangs is harmless in a new process.
cat >tires.c <<'END'
#include <stdint.h>
uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) {
    static volatile uint32_t calls;
    for (calls++; calls > 300000;) {}
    return (uint32_t)((uint64_t)i * d / a);
}
END
for engine in libfuzzer afl; do
  expect_status 1 'FINDING: hang in tires' fuzz --with tires.c --engine "$engine" --target host --time 120
done

# float32 promises no bound, so its answers are not compared.
expect_status 2 'no answer was compared' fuzz --method float32 --time 1 --engine none --target msp430
fuzz --method float32 --time 1 --engine libfuzzer --target host --json >unbounded.json 2>/dev/null &&
  fail "a campaign that compared nothing passed"
expect_json unbounded.json 'all(.fuzz.campaigns[]; .executions > 0 and .comparisons == 0)'

# In this copy div64 has another place in the list, and its answer comes from a file that is
# neither C nor a header. A change to that file alone must be seen.
cp -R "$SKEWLINE_SOURCE_DIR/core" core
chmod -R u+w core
{ echo 'METHOD(div64)' && grep -v '(div64)' "$SKEWLINE_SOURCE_DIR/core/methods/list.h"; } >core/methods/list.h
mkdir core/extra
echo 0 >core/extra/error.inc
sed -i 's/return (uint32_t)(/return\n#include "..\/extra\/error.inc"\n+ (uint32_t)(/' core/methods/div64.c
grep -q error.inc core/methods/div64.c || fail "div64 has changed, so the fault was not planted"
for place in '--engine libfuzzer --target host' '--engine none --target msp430'; do
  read -ra place <<<"$place"
  echo 0 >core/extra/error.inc
  expect_status 0 'No findings' fuzz --core core --method div64 --time 1 "${place[@]}"
  echo 1 >core/extra/error.inc
  expect_status 1 'wrong answer in div64' fuzz --core core --method div64 --time 60 "${place[@]}"
done

quick=(--method div64 --time 1 --target host)
LSAN_OPTIONS=verbosity=0 expect_status 0 'No findings' fuzz "${quick[@]}" --engine afl
# LeakSanitizer cannot work under a debugger, which is no fault of the code.
strace -o /dev/null true || skip "processes cannot be traced here"
expect_status 0 'No findings' strace -f -e trace=none -o /dev/null \
  "$SKEWLINE" fuzz --state traced --jobs 1 "${quick[@]}" --engine libfuzzer
