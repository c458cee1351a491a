#!/usr/bin/env bash
# Numbers, lines and names as users type them, and what each mistake gets.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

scale() { "$SKEWLINE" scale "$@"; }

expect_output 999963001 scale 1e9 1_000_000 1000037
expect_output 40000 scale 0x10 2.5e3 1
expect_output 18446744073709551614 scale 18446744073709551614 4294967295 4294967295
expect_output 9007199254740993 scale 9.007199254740993e15 1 1
expect_output overflow scale 18446744073709551614 10 1
expect_output 4 scale --round nearest 7 1 2
expect_output 4 scale --method bresenham 7 1 2
expect_output 4 scale --method bresenham --round nearest 7 1 2
expect_output overflow scale --method div64 4294967295 2 1
expect_output unsupported scale --method div64 4294967296 1 2
expect_output unsupported scale --method float32 4294967295 1 1
expect_output $'3\noverflow\n5' scale --method div64 < <(printf '\xEF\xBB\xBF7 1 2\r\n\n# note\n4e9 2 1\n\t5  1 1')
expect_output '' scale </dev/null

for target in host cortex-m0; do
  expect_output $'-4\n-4\n-3\n0\n-9223372034707292160\n-4294967297\n-4294967296\n-9223372036854775808\noverflow' \
    scale --target "$target" <<'END'
"note",A,D,Ticks,round
"late, by a tick",2,1,-7,
,2,1,-7,nearest
,2,1,-7,ceil
,3,1,-1,ceil
,1,4294967295,-2147483648,floor
,2,1,-8589934593,floor
,2,1,-8589934593,ceil
,1,1,-9223372036854775808,floor
,1,2,-4611686018427387905,floor
END
done
expect_output -4 scale -7 1 2
expect_output unsupported scale --method div64 -7 1 2
expect_output $'3\n4' scale --target cortex-m0 --method div64 <<<$'i;d;a;round\n7;1;2;floor\n7;1;2;ceil'
expect_output $'unsupported\n4' scale --method bresenham <<<$'i d a round\n7 1 2 floor\n7 1 2 nearest'
expect_output 3 scale <<<$'count, to_hz, from_hz\n7, 1, 2'

# A file, as spreadsheets save it.
printf 'sep=|\r\nTimer capture||\r\n||\r\nRate|32768|Hz\r\nA|D|i\r\n2|1|7\r\n1|3|5\r\n' >in.csv
expect_output $'3\n15' scale in.csv
expect_output $'3\n15' scale - <in.csv
expect_status 0 'up to line 4 is taken as a title' scale in.csv
for title in '"sep=,"' 'Run 3 of 5' '2024 capture,,' 'Saved,2024-01-05,12:00' $'Log,,\ncount,to,from'; do
  expect_output 3 scale <<<"$title"$'\n7,1,2'
done
for damaged in 'ten,1,1' '7,1' '7' '7,,' '#N/A,#N/A,1' '1 000,1,1'; do
  expect_status 2 '^skewline: line 2: ' scale <<<$'Title\n'"$damaged"$'\n7,1,2'
done
echo '1|x|1' >>in.csv
expect_status 2 'in.csv: line 8: D is not a number' scale in.csv
expect_status 2 'cannot open 5: .*three numbers' scale 5
expect_status 2 'cannot read' scale .

expect_status 2 'divisor cannot be zero' scale 1 1 0
expect_status 2 'D must not be negative' scale 5 -1 1
expect_status 2 'I is too small' scale -9223372036854775809 1 1
expect_status 2 'I must not be negative' "$SKEWLINE" explain --target cortex-m0 -5 1 1
expect_status 2 'line 3: 2 fields, where the header has 3' scale <<<$'i,d,a\n1,1,1\n1,1'
expect_status 2 'line 2: I is not a number' scale <<<$'1,1,1\ni,d,a'
expect_status 2 'line 2: I is not a number' scale <<<$'i,d,a\n#DIV/0!,1,1'
expect_status 2 'line 1: .*header that names' scale <<<'w,x,y,z'
expect_status 2 'line 1: .*thousands or decimals' scale <<<'5.000;2;3'
expect_status 2 'line 2: unknown rounding' scale <<<$'i,d,a,round\n1,1,1,up'
expect_status 2 'D is not a number' scale 1 ten 1
expect_status 2 'is not a number' scale 1__0 1 1
expect_status 2 'must be a whole number' scale 1.5 1 1
expect_status 2 'A is too large' scale 1 1 18446744073709551616
expect_status 2 'too large' scale 1e99999999999999999999 1 1
expect_status 2 'too long' scale "$(printf '0%.0s' {1..200})" 1 1
expect_status 2 'three numbers' scale 1 1
expect_status 2 'line 2: A is 0' scale <<<$'1 1 1\n1 1 0'
expect_status 2 'line 1: too long' scale < <(yes 1 | tr -d '\n')
expect_status 2 'contradicts --round floor' scale --method bresenham --round floor 1 1 1
expect_status 2 'the methods are exact, paper' scale --method fast 1 1 1
expect_status 2 'the targets are cortex-m0' scale --target avr 1 1 1
expect_status 2 'floor, nearest, ceil' scale --round up 1 1 1
expect_status 2 'the workloads are paper-1e6' "$SKEWLINE" bench --workload none
expect_status 2 'the commands are .*scale' "$SKEWLINE" scael
expect_status 2 'unknown option --fast' scale --fast 1 1 1
expect_status 2 'takes no other --target' "$SKEWLINE" bench --batch --target cortex-m0
expect_status 0 'rtc-32k' "$SKEWLINE" list
write_to_full_disk() { scale 1 1 1 >/dev/full; }
expect_status 2 'cannot write the output' write_to_full_disk

expect_output -4 scale <<<'−7,1,2'

# It answers a line before the next one comes.
coproc scale
echo '7 1 2' >&"${COPROC[1]}"
read -r -t 30 answer <&"${COPROC[0]}"
[[ $answer == 3 ]] || fail "as a coprocess it answered '$answer'"
