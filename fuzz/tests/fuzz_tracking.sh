#!/usr/bin/env bash
# A campaign goes on past its findings, tells them apart, and follows each until it is fixed.
# shellcheck source=fuzz/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/tests/common.sh"
need qemu-arm arm-none-eabi-gcc

# campaign STATUS LIMIT OPTION...: it ends as soon as `mine` has LIMIT findings.
campaign() {
  expect_status "$1" '' "$SKEWLINE" fuzz --with mine.c --state state --jobs 1 --max-findings "${@:2}"
}
said() { grep -Eq -- "$1" last-output || fail "no /$1/ in: $(<last-output)"; }
holds() { expect_json state/results.json ".fuzz | $1"; }
host=(--engine libfuzzer --target host)
chip=(--engine none --target cortex-m3)

too_high='if (d == a && i > 1000) return i + 1;'
too_low='if (d > a && i % 16 == 7) return (uint64_t)i * d / a - 3;'
crash='if (d < a && i > 5000) __builtin_trap();'
method mine.c "$too_high $too_low $crash"
campaign 1 3 --engine libfuzzer --target cortex-m3 --time 120
said 'mine reached --max-findings 3'
holds '.limit_reached == ["mine"] and .fixed == [] and all(.findings[]; .status == "new" and
  ([.target] + .also_on | sort) == ["cortex-m3", "host"])'
holds '[.findings[] | [.kind, (.d | tonumber) > (.a | tonumber), .d == .a]] | sort ==
  [["crash", false, false], ["wrong-answer", false, true], ["wrong-answer", true, false]]'
ids=$(jq -c '[.fuzz.findings[].id] | sort' state/results.json)
first=$(jq '.fuzz.findings[] | select(.d == .a).id' state/results.json)

# They stay known in a state that was merged from this one.
mv state shard
expect_status 0 '' "$SKEWLINE" fuzz --with mine.c --state state --merge shard
campaign 1 3 "${host[@]}"
said 'FINDING: crash in mine on host \(known\)'
holds "all(.findings[]; .status == \"known\") and ([.findings[].id] | sort) == $ids"

# A finding is fixed only once its call has passed on every target where it failed.
method mine.c "$too_low $crash"
campaign 1 2 "${host[@]}"
said '1 finding left open'
holds ".fixed == [] and [.not_rerun[] | .id, .target] == [$first, \"cortex-m3\"]"
campaign 1 2 "${chip[@]}"
said "\(fixed, ${first//\"/}, "
holds "[.fixed[] | .id, .status] == [$first, \"fixed\"] and .not_rerun == [] and (.findings | length) == 2"

# Narrowing the domain fixes nothing.
campaign 0 8 "${host[@]}" --with-i 0..6 --time 1
holds ".findings == [] and .fixed == [] and (.not_rerun | length) == 2 and .fixed_earlier == [$first]"

# One bug that fails on many paths is one finding, and does not end the campaign.
rm -r state
method mine.c 'uint32_t rest = 0, quotient = 0; /* The rest needs 33 bits. */
  for (int bit = 63; bit >= 0; bit--) {
    rest = rest << 1 | ((uint64_t)i * d >> bit & 1), quotient <<= 1;
    if (rest >= a) rest -= a, quotient |= 1;
  }
  return quotient;'
campaign 1 1 "${host[@]}"
campaign 1 8 "${host[@]}" --time 1
holds '(.findings | length) == 1 and .limit_reached == [] and .campaigns[0].executions > 1'

# Release 0.1.0 gave its findings no id.
rm -r state
cp -R "$SKEWLINE_SOURCE_DIR/results/tests/release-0.1.0/state" .
chmod -R u+w state
method mine.c 'return i * d / a;'
campaign 1 1 "${chip[@]}"
holds '[.findings[] | .status, .i, .d, .a] == ["known", "4", "1073741824", "2"]'
method mine.c ''
campaign 0 1 "${chip[@]}" --time 1
holds '.findings == [] and [.fixed[].i] == ["4"]'

expect_status 2 'max-findings is too small' "$SKEWLINE" fuzz --max-findings 0
