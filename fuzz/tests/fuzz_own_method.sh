#!/usr/bin/env bash
# Each kind of fault in a user's method is found, shrunk and reproduced; a right method passes.
# shellcheck source=fuzz/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/tests/common.sh"
need afl-fuzz qemu-arm arm-none-eabi-gcc
examples=$SKEWLINE_SOURCE_DIR/fuzz/examples

expect_status 0 'No findings' "$SKEWLINE" fuzz --with "$examples/split.c" --time 1 --state right \
  --target cortex-m3,msp430

# One finding stands for every target, and lies within the domain given.
mkdir "my clock's"
cp "$examples/overflow.c" "my clock's/"
expect_finding wrong-answer --with "my clock's/overflow.c" --with-d 1e6 --with-ppm 100 \
  --target cortex-m0,msp430
expect_json found.json '.fuzz.findings[0] | (.also_on + [.target] | sort) ==
  ["cortex-m0", "host", "msp430"] and .d == "1000000" and
  (.a | tonumber | . >= 999901 and . <= 1000100) and (.i | tonumber) < pow(2; 26)'
expect_status 0 'No findings' "$SKEWLINE" fuzz --with "$examples/overflow.c" --with-d 1e6 \
  --with-ppm 100 --with-i 0..4e7 --time 1 --jobs 1 --state found --target host --engine libfuzzer

method tolerant.c 'if (i * d % 7 == 3 && (uint64_t)i * d >= a) return (uint64_t)i * d / a - 1;'
expect_finding wrong-answer --with tolerant.c --engine afl --target host
expect_status 0 'No findings' "$SKEWLINE" fuzz --with tolerant.c --with-tolerance 1 --time 1 \
  --jobs 1 --state found --target host --engine afl

# Few seeds reach this fault, but the bytes with which AFL++ warms up do.
method level.c 'if (i > 4000000000u && d == a) return i - 1;'
expect_finding wrong-answer --with level.c --engine afl --target host --seed 1 --jobs 1

# Right on the PC, and wrong where int has 16 bits.
method narrow.c 'if (d == a) return (unsigned)i;'
expect_finding wrong-answer --with narrow.c --target msp430 --engine none
expect_json found.json '.fuzz.findings[0] | [.target, .i, .d, .a, .expected, .got] ==
  ["msp430", "65536", "1", "1", "65536", "0"]'

method undefined.c 'if (d == a && i >> 31 == 0) return (uint32_t)((int32_t)i + 1000) - 1000;'
expect_finding undefined-behaviour --with undefined.c --target host --engine libfuzzer
grep -q 'undefined.c:3:.*signed integer overflow' reproduced || fail "no report: $(<reproduced)"

method trap.c 'if (i > 1000 && d > a) __builtin_trap();'
expect_finding crash --with trap.c --target cortex-m3
expect_json found.json '.fuzz.findings[0] | [.i, .d, .a] == ["1001", "2", "1"]'

method endless.c 'while (d == a) {}'
expect_finding hang --with endless.c --target host --engine libfuzzer

method broken.c 'return missing;'
expect_status 2 'broken.c:3:.*missing' "$SKEWLINE" fuzz --with broken.c --state found
expect_status 2 'found no input' "$SKEWLINE" fuzz --with trap.c --with-d 1e6 --with-a 5 \
  --with-ppm 1 --state found
