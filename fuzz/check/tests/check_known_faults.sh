#!/usr/bin/env bash
# Faults from public bug reports are found, and their mended forms pass.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"

cases=$SKEWLINE_DATA_DIR/conversions
[[ -f $cases.csv && -f $cases.c ]] || skip "the sample conversions are absent"

checked=0
while IFS=, read -r name formula flags _; do
  read -ra flags <<<"$flags"
  arguments=("$cases.c" "$name" --is "$formula" "${flags[@]}" --target "cortex-m0,msp430")
  expect_wrong '.finding.got != .finding.expected' "${arguments[@]}"
  expect_right 'all(.tried[]; .inputs > 0)' "${arguments[@]}" -DFIXED
  checked=$((checked + 1))
done < <(tail -n +2 "$cases.csv")
((checked > 0)) || fail "no case was read"
