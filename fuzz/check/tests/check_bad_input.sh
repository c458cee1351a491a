#!/usr/bin/env bash
# Each kind of bad input to `check` gets one line that names the cause, and exit status 2.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"

refuses() {
  expect_status 2 "$1" "$SKEWLINE" check --target cortex-m3 "${@:2}"
  [[ $(wc -l <last-output) == 1 ]] || fail "more than one line: $(<last-output)"
}

cat >code.c <<'END'
#include <stdint.h>
#define MACRO(t) (t)
uint32_t third(uint32_t t) { return t / 3; }
uint32_t indirect(const uint32_t *t) { return *t; }
uint32_t now(uint32_t t) { return t + *(volatile uint32_t *)0x40000024; }
uint32_t elsewhere(uint32_t t);
uint32_t incomplete(uint32_t t) { return elsewhere(t); }
END
iconv -f UTF-8 -t UTF-16 code.c >wide.c

refuses 'no such file' absent.c third
refuses 'UTF-16' wide.c third
refuses "no function named 'fourth'" code.c fourth
refuses 'NAME must be' code.c 'third; int x'
refuses "is a macro, so give its types" code.c MACRO
refuses "'t' of indirect is a pointer" code.c indirect
refuses 'hardware register' code.c now
refuses 'needs elsewhere' code.c incomplete
refuses "unknown word 'hz'" code.c third --is 't / hz'
refuses 'zero' code.c third --is 't / (3 - 3)'
refuses 'zero' code.c third --is 't / (t - t)'
refuses '1000' code.c third --is "t$(printf '+1%.0s' {1..600})"
refuses '32' code.c third --is "$(printf '(%.0s' {1..40})t$(printf ')%.0s' {1..40})"
refuses 'range' code.c third --range t=9..3
refuses 'give --rate' code.c third --lasts 10y
refuses 'needs --rising' code.c third --step 10
refuses 'floor' code.c third --round up

printf '[third]\nfile = code.c\ncolour = red\n' >list.ini
refuses "\\[third\\]: unknown key 'colour'" list.ini
printf '[third]\nfile = code.c\n[third]\nfile = code.c\n' >list.ini
refuses 'stands twice' list.ini
printf '[third]\nfile = code.c\nis = t / 3\nis = t / 4\n' >list.ini
refuses 'key .is. stands twice' list.ini
: >list.ini
refuses 'lists no conversion' list.ini
refuses 'name the function too' code.c

# The compiler's error shows, however deep it lies.
echo '#error the board is not chosen' >level0.h
for level in {1..12}; do
  echo "#include \"level$((level - 1)).h\"" >"level$level.h"
done
expect_status 2 'error: .*the board is not chosen' "$SKEWLINE" check --target cortex-m3 level12.h third
