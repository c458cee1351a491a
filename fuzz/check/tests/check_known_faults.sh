#!/usr/bin/env bash
# Faults from public bug reports are found, and their mended forms pass.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"

printf '[DEFAULT]\nfile = %s\n' "$cases/conversions.c" >faults.ini
while IFS=, read -r name formula flags _; do
  read -ra flags <<<"$flags"
  list_entry "$name" --is "$formula" "${flags[@]}" >>faults.ini
done < <(tail -n +2 "$cases/conversions.csv")

expect_check 1 '.checks | length == 9 and all(.verdict == "wrong" and .finding.got != .finding.expected)' \
  faults.ini --target cortex-m0 --time 120
expect_check 0 '.checks | all(.tried[].inputs > 0) and
  [.[] | select(.proof != "solver") | .name] == ["stamp_s", "uptime_s"]' \
  faults.ini --target msp430 -DFIXED --time 0.2
