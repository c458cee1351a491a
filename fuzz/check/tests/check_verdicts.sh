#!/usr/bin/env bash
# Subtle conversions get the right verdict, and the wrong ones their exact first failing input.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"

row='^([^,]+),"?([^"]*)"?,(right|proven|wrong),([^,]*),([^,]*),([^,]*)$'
for table in misjudged subtle; do
  while read -r line; do
    [[ $line =~ $row ]] || fail "not a row: $line"
    read -ra flags <<<"${BASH_REMATCH[2]}"
    verdict=${BASH_REMATCH[3]}
    list_entry "${BASH_REMATCH[1]}" "${flags[@]}" --file "$cases/$table.c" \
      --time "$([[ $verdict == wrong ]] && echo 60 || echo 0.2)" >>cases.ini
    echo "${BASH_REMATCH[1]} ${verdict/proven/right} ${BASH_REMATCH[*]:4}" >>expected
  done < <(tail -n +2 "$cases/$table.csv")
done

expect_check 1 '[.checks[] | select(.verdict == "right" and .proof != "solver") | .name, .held_fixed]
  == ["calibrated_ms", {ms_per_tick: "0.25"}]' cases.ini --target cortex-m3
jq -r '.checks[] | [.name, .verdict,
  (.finding | (.arguments // {} | to_entries[0] | if . then "\(.key)=\(.value)" else . end), .expected, .got)]
  | join(" ")' check.json >found
diff expected found || fail "a verdict differs"
