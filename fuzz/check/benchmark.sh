#!/usr/bin/env bash
# Times `skewline check` with a warm cache: single verdicts on one target, and then a list.
# Usage: benchmark.sh SKEWLINE
set -euo pipefail
skewline=$(realpath "$1")
cases=$(realpath "$(dirname "$0")/tests/cases")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

check() {
  "$skewline" check --target cortex-m3 "$@" >report || (($? == 1))
}

check "$cases/misjudged.c" split_us
for name in split_us elapsed_ms reload_value seventh; do
  TIMEFORMAT="$name: %1R s, %1U + %1S s of processor time"
  time check "$cases/misjudged.c" "$name"
  head -n 1 report
done

printf '[DEFAULT]\nfile = %s\n' "$cases/subtle.c" >list.ini
sed -n 's/^\([a-z_]*\),,proven.*/[\1]/p' "$cases/subtle.csv" >>list.ini
TIMEFORMAT="a list on $(nproc) cores: %1R s, %P %% of one core"
time check list.ini
tail -n 1 report
