#!/usr/bin/env bash
# A user's file on scale and bench: both forms, and each way that it can go wrong.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

for target in cortex-m0 msp430 x86-64; do
  require_target "$target"
done
simple() { echo "uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) { $2 }" >"$1"; }
bench() { "$SKEWLINE" bench --method div64 --workload paper-1e8 --samples 5 "$@"; }

# A name that a shell or a page would misread.
# shellcheck disable=SC2016 # Meant literally.
right='my $(way) <b>.c'
simple "$right" 'return (uint32_t)((uint64_t)i * d / a);'
cat >split.c <<'END'
struct ratio { uint32_t d, a; };
void compensate_prepare(struct ratio *r, uint32_t d, uint32_t a) { r->d = d; r->a = a; }
uint32_t compensate_apply(const struct ratio *r, uint32_t i) { return (uint64_t)i * r->d / r->a; }
int main(void) { return 0; }
END
for target in host cortex-m0 msp430 x86-64; do
  expect_output 99996300 "$SKEWLINE" scale --with "$right" --target "$target" 1e8 1e6 1000037
  expect_output 99996300 "$SKEWLINE" scale --with split.c --target "$target" 1e8 1e6 1000037
done
bench --with "$right" --with split.c --target cortex-m0,x86-64 --json >results.json
# shellcheck disable=SC2016 # Meant literally.
expect_json results.json '[.rows[] | select(.exact and .cycles.median > 0) | .method]
  == ["div64", "my $(way) <b>", "split", "div64", "my $(way) <b>", "split"]'
expect_output unsupported "$SKEWLINE" scale --with split.c --with-i 0..99 100 1 1

# The answer comes from the target: int has 16 bits on the MSP430.
simple width.c 'return sizeof(int);'
expect_output 2 "$SKEWLINE" scale --with width.c --target msp430 1 1 1
expect_output 4 "$SKEWLINE" scale --with width.c --target cortex-m0 1 1 1

simple high.c 'return (uint32_t)((uint64_t)i * d / a) + 1;'
expect_status 1 'high on msp430 broke its promise' bench --with high.c --target msp430
expect_status 0 'high' bench --with high.c --with-tolerance 1 --target msp430

simple broken.c 'return i +;'
expect_status 2 'broken.c:1:.*error' bench --with broken.c
echo 'int other(void) { return 0; }' >empty.c
expect_status 2 'must define' bench --with empty.c
expect_status 2 'No such file' bench --with absent.c
cp split.c exact.c
expect_status 2 'already a method named' bench --with exact.c

simple crash.c 'if (i == 2) ((void (*)(void))(uintptr_t)a)(); return i;'
simple hang.c 'volatile uint32_t stuck = i; while (stuck == 2) {} return i;'
for target in cortex-m0 msp430; do
  expect_status 1 "crash on $target with i=2 .*crashed" \
    "$SKEWLINE" scale --with crash.c --target "$target" <<<$'1 1 1\n2 1 1'
  grep -qx 1 last-output || fail "the answer before the crash was lost"
done
# outcomes.sh has a hang under QEMU.
expect_status 1 'hang on msp430 with i=2 .*hangs' "$SKEWLINE" scale --with hang.c --target msp430 2 1 1
expect_status 1 'Finding: crash on x86-64 with i=2' \
  "$SKEWLINE" bench --with crash.c --method exact --target x86-64 --ticks 2

# A file that suits only some targets is skipped on the others, unless they were named.
simple wide.c 'return (unsigned __int128)i * d / a;'
"$SKEWLINE" bench --with wide.c --method wide --workload paper-1e8 --samples 2 --json >results.json
expect_json results.json '[.rows[] | select(.method == "wide") | .target] == ["x86-64"]
  and any(.skipped[]; .method == "wide" and .target == "msp430" and (.reason | test("int128")))'
expect_status 2 'wide on msp430' bench --with wide.c --target msp430

# State past its limit must not reach the harness, which times x86-64 in its own process.
sed 's/struct ratio { /&uint32_t table[256]; /' split.c >large.c
expect_status 1 'Finding: large on x86-64 .*crashed' bench --with large.c --target x86-64
