#!/usr/bin/env bash
# Times `skewline scan` on builds of growing size. Each file is a copy of the tests' sample driver,
# with 18 sites and 7 faults, behind the C library's headers.
# Usage: benchmark.sh SKEWLINE [FILES...]
set -euo pipefail
skewline=$(realpath "$1")
sample=$(realpath "$(dirname "$0")/../tests/samples/driver.c.in")
counts=("${@:2}")
((${#counts[@]})) || counts=(200 2000)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

for count in "${counts[@]}"; do
  for ((file = 0; file < count; file++)); do
    printf '#include <%s.h>\n' math stdio stdlib string time | cat - "$sample" >"$file.c"
  done
  jq -n --argjson count "$count" '[range($count) | "\(.).c"
    | {file: ., command: "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -c \(.)"}]' >compile_commands.json
  command time --quiet --output usage --format '%e s, %U + %S s of processor time, %M KiB' \
    "$skewline" scan . >report 2>progress || (($? == 1))
  echo "$(tail -n 1 report) $(<usage) in the largest process."
done
