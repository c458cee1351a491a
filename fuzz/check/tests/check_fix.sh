#!/usr/bin/env bash
# `check --fix` and `--patch` write what builds and is right, and say when there is nothing to write.
# fix_test.c has the edits themselves.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"
m0=(--target cortex-m0 --time 0.2)
core=$SKEWLINE_SOURCE_DIR/core

cat >rates.h <<'END'
#include <stdint.h>
#define RTC_HZ 32768
static inline uint32_t to_ms(uint32_t t) { return t * 1000 / RTC_HZ; }
END
cat >old.c <<'END'
#include "rates.h"
uint32_t most_ticks = UINT32_MAX, calls;
static uint32_t hz;
void set_hz(uint32_t rate) { hz = rate; }
uint32_t by_rate(uint32_t t) { return t * 1000 / hz; }
void elsewhere(void);
/* Not needed. */
void start(void) { elsewhere(); }
static uint32_t to_ticks(uint32_t ms) {
    const uint32_t ticks = (ms * RTC_HZ + 999) / 1000;
    return ticks > most_ticks ? most_ticks : ticks;
}
uint64_t slow(uint64_t t) { return calls++, t * RTC_HZ / 1000000; }
uint32_t cheap(uint32_t t) { return t >> 5; }
float seconds(uint32_t ms) { return ms / 1000; }
END

expect_check 1 '.fixed_in == "new.c"' old.c to_ticks --fix new.c "${m0[@]}"
cat >main.c <<'END'
#include <stdint.h>
uint32_t to_ticks(uint32_t ms), most_ticks = 4294967000u;
int main(void) {
    return to_ticks(1) != 33 || to_ticks(131072) != 4294968 || to_ticks(131071999) != most_ticks ||
           to_ticks(131072000) != most_ticks;
}
END
gcc -Wall -Wextra -Werror -I "$core" new.c main.c "$core"/{src,kernels}/*.c -o new
./new || fail "the replacement gives wrong answers"

expect_check 0 '.fixed_in == "fast.c" and all(.cost[]; .replacement_cycles.max * 2 < .cycles.median)' \
  old.c slow --range t=0..3e14 --fix fast.c "${m0[@]}"
grep -q SKEW_CONVERT64_UPTO fast.c || fail "the bound was not used: $(<fast.c)"
expect_check 0 '.fixed_in == null' old.c cheap --fix needless.c "${m0[@]}"
expect_check 1 '.no_replacement | test("float")' old.c seconds --fix needless.c "${m0[@]}"
expect_check 1 '.no_replacement | test("static")' old.c by_rate --fix needless.c "${m0[@]}"
[[ ! -e needless.c ]] || fail "a file was written with nothing to offer"
expect_status 2 'would overwrite' "$SKEWLINE" check old.c slow --fix ./old.c "${m0[@]}"
expect_status 2 'would overwrite' "$SKEWLINE" check old.c slow --fix rates.h "${m0[@]}"

git init -q .
expect_check 1 '.patched_in == "ms.diff"' old.c to_ms --patch ms.diff "${m0[@]}"
git apply ms.diff
expect_right '.proven' old.c to_ms --target cortex-m0

cat >clock.cpp <<'END'
#include <stdint.h>
namespace hal {
uint64_t period_ns(uint32_t ratio, uint32_t result) { return ratio * result; }
}
END
expect_check 1 '.fixed_in == "wide.cpp" and all(.cost[]; .replacement_cycles.max < 100)' \
  clock.cpp hal::period_ns --fix wide.cpp "${m0[@]}"
grep -q 'namespace hal' wide.cpp || fail "the namespace was lost: $(<wide.cpp)"

# Without source, only a formula that speaks for every input is written.
arm-none-eabi-gcc -g -O2 -mthumb -mcpu=cortex-m0 -xc -c - -o built.o <<'END'
unsigned to_ms(unsigned t) { return t * 1000 / 32768; }
END
expect_check 1 '.fixed_in == "built.c"' built.o to_ms --is 't * 1000 / 32768' --fix built.c
expect_check 1 '.no_replacement | test("outside the range")' \
  built.o to_ms --is 't * 1000 / 32768' --range t=0..1e7 --fix needless.c
