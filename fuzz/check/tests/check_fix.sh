#!/usr/bin/env bash
# `check --fix` offers only what passed, and says when there is nothing to offer.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"
m0=(--target cortex-m0 --time 1)

cat >old.c <<'END'
#include <stdint.h>
uint32_t to_ticks(uint32_t ms) { return (ms * 32768 + 999) / 1000; }
uint64_t slow(uint64_t t) { return t / 1000000 * 32768 + t % 1000000 * 32768 / 1000000; }
uint32_t cheap(uint32_t t) { return t >> 5; }
uint64_t product(uint32_t t, uint32_t period) { return t * period; }
float seconds(uint32_t ms) { return ms / 1000; }
END

expect_check 1 '.rounding == "ceil" and .fixed_in == "new.c"' old.c to_ticks --fix new.c "${m0[@]}"
cat >main.c <<'END'
#include <stdint.h>
uint32_t to_ticks(uint32_t ms);
int main(void) { return to_ticks(1) != 33 || to_ticks(131071999) != 4294967264u; }
END
core=$SKEWLINE_SOURCE_DIR/core
gcc -Wall -Wextra -Wconversion -Werror -I "$core" new.c main.c "$core"/{src,kernels}/*.c -o new
./new || fail "the replacement gives wrong answers"

expect_check 0 '.fixed_in == "fast.c" and all(.cost[]; .replacement_cycles.max * 2 < .cycles.median)' \
  old.c slow --fix fast.c "${m0[@]}"
expect_check 1 '.fixed_in == "wide.c" and all(.cost[]; .replacement_cycles.max < 100)' \
  old.c product --fix wide.c "${m0[@]}"
expect_status 0 '^Keep it' "$SKEWLINE" check old.c cheap --fix needless.c "${m0[@]}"
expect_status 1 '^The library has no replacement' \
  "$SKEWLINE" check old.c seconds --is 'ms / 1000' --fix needless.c "${m0[@]}"
[[ ! -e needless.c ]] || fail "a file was written with nothing to offer"
expect_status 2 'would overwrite' "$SKEWLINE" check old.c slow --fix ./old.c
