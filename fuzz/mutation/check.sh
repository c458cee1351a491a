#!/usr/bin/env bash
# Shows that the fuzzers can fail: plants each fault of faults/*.sh in a copy of core/, and has a
# campaign find it from an empty corpus. The solver's random test is put to the same proof.
set -euo pipefail

usage='usage: check.sh [--quick | --solver | NAME...]    (the command is in SKEWLINE, or build/bin/skewline)'
limit_seconds=30
solver_rounds=20
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(dirname "$(dirname "$here")")
skewline=${SKEWLINE:-$root/build/bin/skewline}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

wanted=("$@")
planted=0
missed=0
skipped=0

die() {
  echo "check.sh: $*" >&2
  exit 2
}

is_wanted() {
  local name=$1 size=$2
  [[ ${#wanted[@]} == 0 || " ${wanted[*]} " == *" $name "* || ${wanted[*]} == "--$size" ]]
}

# campaign PLACE METHOD SECONDS: fuzzes the copy from nothing. PLACE is host, clock for the logical
# clock's fuzzer, or an emulated target, which gets no help from the host's engines.
campaign() {
  local options=(--engine none --target "$1" --method "$2")
  [[ $1 != host ]] || options=(--engine libfuzzer --target host --method "$2")
  [[ $1 != clock ]] || options=(--engine libfuzzer --target host --fuzzer clock)
  rm -rf "$work/state"
  "$skewline" fuzz --core "$work/core" --state "$work/state" "${options[@]}" --time "$3" \
    --max-findings 1 --json >"$work/results.json" 2>"$work/log"
}

copy_core() {
  rm -rf "$work/core"
  cp -R "$root/core" "$work/core"
  chmod -R u+w "$work/core"
}

# plant NAME FILE OLD NEW: writes the faulty file to $work/mutant. OLD must stand exactly once in
# FILE. That is checked even where the fault is not run, so that no edit retires one unnoticed.
plant() {
  local name=$1 file=$2 old=$3 new=$4 text
  text=$(<"$root/$file")
  [[ $text == *"$old"* && ${text#*"$old"} != *"$old"* ]] ||
    die "$name: $file no longer holds exactly one: $old"
  printf '%s\n' "${text%%"$old"*}$new${text#*"$old"}" >"$work/mutant"
}

# fault quick|full NAME PLACE FILE OLD NEW: a fault in core/FILE.
fault() {
  local size=$1 name=$2 place=$3 file=$4 method=exact status=0
  plant "$name" "core/$file" "$5" "$6"
  is_wanted "$name" "$size" || return 0

  [[ $file != paper/* ]] || method=bresenham
  copy_core
  cp "$work/mutant" "$work/core/$file"
  planted=$((planted + 1))
  local start=$SECONDS
  campaign "$place" "$method" "$limit_seconds" || status=$?
  if [[ $status == 1 ]]; then
    jq -r --arg name "$name" --arg place "$place" --arg total $((SECONDS - start)) \
      '.fuzz | [$name, $place, .findings[0].kind, ([.campaigns[].executions] | add), $total] | @tsv' \
      "$work/results.json" | xargs printf '%-32s %-14s %-20s %11s %8s\n'
  elif [[ $status == 0 ]]; then
    printf '%-32s %-14s MISSED\n' "$name" "$place"
    missed=$((missed + 1))
  elif grep -q 'is not on the PATH' "$work/log"; then
    printf '%-32s %-14s skipped: %s\n' "$name" "$place" "$(tail -n 1 "$work/log")"
    skipped=$((skipped + 1))
  else
    die "$name: $(<"$work/log")"
  fi
}

# solver_fault quick|full NAME FILE OLD NEW: a fault in fuzz/check/solver/FILE. The faulty object is
# linked before the build's own, and so takes its place.
solver_fault() {
  local size=$1 name=$2 start=$SECONDS
  plant "$name" "fuzz/check/solver/$3" "$4" "$5"
  is_wanted "$name" "$size" || is_wanted "$name" solver || return 0

  planted=$((planted + 1))
  cc -w -iquote "$root/fuzz/check/solver" -o "$work/solver_test" -xc "$work/mutant" -xnone \
    "@$(dirname "$skewline")/../fuzz/check/solver_mutant.flags" || die "$name does not build"
  "$work/solver_test" "$solver_rounds" >"$work/log" 2>&1 || true
  if grep -q 'ERROR: seed' "$work/log"; then
    printf '%-32s %-14s %-20s %11s %8s\n' "$name" solver disagreement - $((SECONDS - start))
  else
    printf '%-32s %-14s MISSED\n' "$name" solver
    missed=$((missed + 1))
  fi
}

[[ ${1:-} != --help ]] || { echo "$usage" && exit 0; }
[[ -x $skewline ]] || die "$skewline is not built"

# If a sound copy failed too, finding the faults would show nothing.
copy_core
campaign host exact 1 || grep -q 'is not on the PATH' "$work/log" ||
  die "the core fails with no fault planted: $(<"$work/log")"

printf '%-32s %-14s %-20s %11s %8s\n' fault place finding executions seconds
for list in "$here"/faults/*.sh; do
  # shellcheck source=/dev/null
  source "$list"
done

[[ $planted != 0 ]] || die "no fault has that name; $usage"
echo "$((planted - missed - skipped)) of $planted faults found; seconds include building and shrinking"
[[ $missed == 0 ]] || exit 1
[[ $skipped == 0 ]] || exit 77
