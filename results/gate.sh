#!/usr/bin/env bash
# Measures the library's methods on every emulated chip, and holds them to a stored baseline.
#   gate.sh SKEWLINE            exit 0 if nothing rose, 1 if something did, 77 if it cannot tell
#   gate.sh SKEWLINE --update   stores the present figures as the baseline
# Other compilers give other figures, so each system has its own baseline*.json beside this script.
# $SKEWLINE_BASELINE names another file, and $SKEWLINE_GATE_TARGETS fewer targets.
set -euo pipefail

if (($# < 1 || $# > 2)) || [[ ${2:---update} != --update ]]; then
  echo "usage: $0 SKEWLINE [--update]" >&2
  exit 2
fi
skewline=$1
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

status=0
skip() {
  echo "SKIPPED: $*"
  ((status != 0)) || status=77
}

fail() {
  echo "FAILED: $*"
  status=1
}

# fact FILE TARGET FIELD: what the file's provenance says of the target, if anything.
fact() {
  jq -r --arg target "$2" ".provenance.targets[\$target].$3 // empty" "$1"
}

# Leaves TARGET.json in $work for each target whose tools are here, and its name in `measured`.
measure() {
  local targets methods target compiler
  "$skewline" list --json >"$work/list"
  targets=$(jq -r '.targets | del(.["x86-64"]) | map_values(select(.on_request | not)) |
    keys_unsorted | join(" ")' "$work/list")
  methods=$(jq -r '["exact", "convert64-upto", .workloads[].library // empty] | unique | join(",")' "$work/list")
  for target in ${SKEWLINE_GATE_TARGETS:-$targets}; do
    # Debian has no GCC for the MSP430.
    [[ $target == msp430* ]] && compiler=clang || compiler=gcc
    if "$skewline" bench --json --method "$methods" --compiler "$compiler" --target "$target" \
      >"$work/$target.json" 2>"$work/errors"; then
      measured+=("$target")
    elif grep -q '; install ' "$work/errors"; then
      skip "$target: $(tail -n 1 "$work/errors")"
    else
      fail "$target: $(<"$work/errors")"
    fi
  done
}

# The baseline that this system's compilers made, or else a name for a new one.
choose_baseline() {
  local file target
  for target in "${measured[@]}"; do
    for file in "$here"/baseline*.json; do
      if [[ $(fact "$file" "$target" compiler) == "$(fact "$work/$target.json" "$target" compiler)" ]]; then
        echo "$file"
        return
      fi
    done
  done
  # shellcheck source=/dev/null
  (source /etc/os-release && echo "$here/baseline-$ID-${VERSION_ID:-testing}.json")
}

judge() {
  local target=$1 now=$work/$1.json expected found
  expected=$(fact "$baseline" "$target" compiler)
  found=$(fact "$now" "$target" compiler)
  if [[ -z $expected ]]; then
    fail "$target is not in the baseline"
  elif [[ $found != "$expected" ]]; then
    skip "$target: the baseline is from $expected, and this is $found"
  elif [[ $(fact "$baseline" "$target" model_version) != "$(fact "$now" "$target" model_version)" ]]; then
    # `compare` would let any change of its cycles pass.
    fail "$target: the baseline is from another version of the cycle model"
  else
    jq --arg target "$target" '(.rows, .clock) |= map(select(.target == $target))' "$baseline" \
      >"$work/expected"
    printf '%s: ' "$target"
    "$skewline" compare "$work/expected" "$now" --fail-on-gone || status=1
  fi
}

measured=()
measure
baseline=${SKEWLINE_BASELINE:-$(choose_baseline)}

if [[ ${2:-} == --update ]]; then
  if ((status != 0)); then
    echo "The baseline is unchanged, since not every target was measured." >&2
    exit 2
  fi
  "$skewline" merge "$work"/*.json | jq 'del(.provenance.host, .provenance.parts, .rows[].profile)' |
    "$skewline" merge - --out "$baseline"
  echo "Wrote $baseline"
elif [[ -f $baseline ]]; then
  for target in "${measured[@]}"; do
    judge "$target"
  done
  ((status != 1)) || echo "If that is intended, run: results/gate.sh $skewline --update"
else
  skip "no baseline is from these compilers; make one with: results/gate.sh $skewline --update"
fi
exit "$status"
