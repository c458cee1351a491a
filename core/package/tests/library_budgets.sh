# shellcheck shell=bash
# The least that the library must gain on the usual idioms, and the most flash and stack that it
# may take. Modelled cycles are exact, so these bounds cannot flake.
# shellcheck source=core/package/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/core/package/tests/common.sh"

mapfile -t chips < <(listed targets '.value.on_request | not' | grep -v x86-64)
for chip in "${chips[@]}"; do
  require_target "$chip"
done
bench() { "$SKEWLINE" bench --samples 21 --json "$@" 2>/dev/null; }

bench --target "$(IFS=, && echo "${chips[*]}")" --workload paper-1e8,uptime-10y \
  --method exact,div64,one-shot,exact64,split64 >prepared.json
# constant_ratios_test races these against their rivals.
bench --target cortex-m0,cortex-m3,cortex-m4f,cortex-m33,rv32-hazard3 --workload us-to-32k \
  --method convert64,convert64-upto >bounded.json
bench --target atmega328p --workload ms-to-32k,us-to-32k-32bit --method convert32 >avr.json

expect_json prepared.json "[.rows[] | select(.method | startswith(\"exact\"))]
  | length == 2 * ${#chips[@]} and all(.flash_bytes < 1024 and .stack_bytes < 64)"
expect_json prepared.json '.clock[] | select(.target == "cortex-m4f" and .operation == "read")
  | .cycles.max <= 30'

# gains FILE METHOD IDIOM TARGET=RATIO...
gains() {
  local floor
  for floor in "${@:4}"; do
    expect_json "$1" "[.rows[] | select(.target == \"${floor%=*}\")] | INDEX(.method)
      | .[\"$3\"].cycles.median / .[\"$2\"].cycles.median > ${floor#*=}"
  done
}
gains prepared.json one-shot div64 "${chips[@]/%/=1}"
gains prepared.json exact div64 cortex-m33=6 msp430-mpy32=45 rv32-hazard3=6 atmega328p=6
gains prepared.json exact64 split64 cortex-m0=8 cortex-m3=4 cortex-m4f=8 msp430{,-mpy,-mpy32}=10
gains bounded.json convert64-upto convert64 cortex-m{0,3,4f,33}=1.25
expect_json bounded.json '.rows[] | select(.target == "rv32-hazard3") | .cycles.max <= 30'
expect_json avr.json '.rows | length == 2 and all(.flash_bytes <= 350)'

# Among the dearest calls that `bench --worst` has found on the MSP430.
for input in '7 4198498303 7' '65535 858986086 13107' '448233 952056033 116218'; do
  read -ra operands <<<"$input"
  "$SKEWLINE" explain --json --target msp430 --method exact "${operands[@]}" >dear.json
  expect_json dear.json '.cycles | type == "number" and . <= 700'
done
