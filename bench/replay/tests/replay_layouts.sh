#!/usr/bin/env bash
# Each kind of log gives its true skew, or is refused with a command that does.
# shellcheck disable=SC2016 # The awk programs are meant literally.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

# write HEADER ROWS BODY: an awk body prints row n of the file `log`. Its noise is seeded, and the
# same in every awk.
write() {
  awk -v header="$1" -v rows="$2" '
    function uniform() { seed = (seed * 16807) % 2147483647; return seed / 2147483647 }
    function noise(size) { return size * (uniform() + uniform() + uniform() - 1.5) * 2 }
    function clock(t) { t %= 86400; return sprintf("%02d:%02d:%06.3f", t / 3600, t % 3600 / 60, int(t % 60 * 1000) / 1000) }
    BEGIN { seed = 123456789; if (header != "") print header; for (n = 0; n < rows; n++) { '"$3"' } }' >log
}
replay() { "$SKEWLINE" replay log --json --method exact "$@" >report.json 2>notes || fail "$(head -n 3 log) $(cat notes)"; }
holds() { expect_json report.json "def near(ppm; within): (.skew_ppm - ppm | fabs) < within; $1"; }
gives() { replay "${@:3}" && holds "near($1; $2)"; }
says() { expect_status 0 "$1" "$SKEWLINE" replay log --method exact "${@:2}"; }
refuses() { expect_status 2 "$1" "$SKEWLINE" replay log --method exact "${@:2}"; }

# suggests PATTERN [FLAG...]: the refusal's last line is a command that matches, and it is run.
suggests() {
  refuses "Try:" --json "${@:2}"
  local words
  read -ra words < <(tail -n 1 last-output)
  [[ ${words[*]} =~ ^skewline\ replay\ log.*$1 ]] || fail "suggested '${words[*]}', not /$1/"
  "$SKEWLINE" "${words[@]:1}" >report.json 2>notes || fail "${words[*]}: $(cat notes)"
}

# Late stamps at the ends do not move the fit, and the text has only the digits that it supports.
write local_s,reference_s 300 'printf "%.6f,%d\n", 2 * n * (1 + 34.3e-6) + noise(2e-5) + (n == 0) * 0.006 + (n == 299) * 0.002, 2 * n'
gives 34.3 0.05
holds '.skew_uncertainty_ppm > 0.005 and .skew_uncertainty_ppm < 0.05'
says '^Skew +\+34\.[0-9]{2,3} ± 0\.0[0-9]{1,2} ppm'
says '^To improve it +Rejecting stray'
write local_s,reference_s 300 'printf "%.6f,%d\n", n * (1 + 20e-6) + noise(1e-5) + (n > 100) * 0.004, n'
gives 20 0.1
says 'The offset jumps 1 time'
write local_s,reference_s 300 'printf "%.6f,%d\n", 2 * n * (1 + 20e-6) + noise(2e-5) + (n < 20) * (20 - n) * 0.015, 2 * n'
gives 20 0.1
write local_s,reference_s 1000 'printf "%.6f,%d\n", n * (1 + 20e-6) + (n > 800) * (n - 800) * 5e-6 + noise(1e-6), n'
gives 21 0.1
says 'The skew wanders'

# A watch crystal that gains about one tick a row does not jump when it gains two.
write local_s,reference_s 900 'printf "%.6f,%d\n", int(n * 32768 * (1 + 31.2e-6)) / 32768, n'
gives 31.2 0.02
holds '.warnings == []'

# Whole seconds over an hour cannot tell the skew, wherever they tick over; over a month they can.
for start in 0 0.95; do
  write local_s,reference_s 3600 "printf \"%d,%d\n\", $start + n * (1 + 30e-6), n"
  replay
  holds '.skew_ppm == null and .skew_uncertainty_ppm > 30 and .reset_count == 0'
  says 'cannot tell the skew'
done
write local_s,reference_s 4320 'printf "%d,%d\n", 600 * n * (1 + 30e-6), 600 * n'
gives 30 0.1
write local_s,reference_s 9000 't = n * 1.0007; printf "%d,%.3f\n", t * (1 + 30e-6), t'
suggests '--max-jitter 1.5s'
holds '.skew_ppm == null or (.skew_ppm - 30 | fabs) < .skew_uncertainty_ppm'

# So it is with a reference of whole seconds, where the rows come at a pace of their own.
write '' 900 'printf "%s -> millis: %d\n", substr(clock(5.0002 * n), 1, 8), 5000.2 * n * (1 - 860e-6)'
replay
holds '(.skew_ppm + 860 | fabs) < .skew_uncertainty_ppm'
write millis,pc_s 900 'printf "%d,%d\n", 5003 * n * (1 - 860e-6), 5.003 * n'
suggests '--max-jitter 1.5s'
holds '(.skew_ppm + 860 | fabs) < .skew_uncertainty_ppm'

write rtc,host 3600 't = n * 1.0001; printf "%d,%.4f\n", 0.3 + t * (1 + 30e-6), t'
replay
holds '.skew_ppm == null and (.warnings[0] | test("whole seconds"))'
gives -100 0.1 --max-jitter 50ms

# Several nodes: taking turns or in blocks, under any name, or under none.
nodes() { write "$1" 900 "k = $2; t = 1000 + n; l = 7 * k + t * (1 + (k - 1) * 40e-6 + 5e-6) + noise(1e-4); $3"; }
three_nodes() {
  holds '.skew_ppm == null and .rows == 900 and (.series | length == 3 and
    (.[0] | near(-35; 0.5)) and (.[1] | near(5; 0.5)) and (.[2] | near(45; 0.5)))'
}
for header in node,local_s,reference_s device_id,node_time,gps_time who,local,ref; do
  for name in %d m3-%d; do
    nodes $header 'n % 3' "printf \"$name,%.6f,%d\n\", k, l, t"
    replay
    three_nodes
  done
done
holds '[.series[].name] == ["m3-0", "m3-1", "m3-2"]'
says '^Skew of m3-2 +\+4[45]\.' --out out
expect_status 0 '^900,901,accepted,.*,"m3-2"$' cat out/errors.csv
nodes local_s,reference_s,node 'int(n / 300)' 'printf "%.6f,%d,%d\n", l, t, k'
replay
three_nodes
nodes time,node,offset_ms 'n % 3' 'printf "%d,n%d,%.3f\n", t, k, (l - t) * 1000'
replay
three_nodes
nodes '' 'n % 3' 'printf "n%d;%d;%.6f\n", k, t, l'
replay
three_nodes
nodes '' 'n % 3' 'printf "n%d;%.6f;%.1f\n", k, l - 7 * k, t + 0.5'
suggests '--local 2 --reference 3'
three_nodes
nodes '' 'n % 3' 'printf "%d %.6f %.1f\n", k, l, t + 0.5'
suggests '--local 2 --reference 3'
three_nodes
nodes reference_s,node1_s,node2_s,node3_s 0 'if (n < 300) printf "%d,%.6f,%.6f,%.6f\n", t, l, l + t * 40e-6, l + t * 80e-6'
replay
three_nodes
holds '[.series[].name] == ["node1_s", "node2_s", "node3_s"]'
nodes who,local,ref 'int(n / 300)' 'printf "n%d,%.6f,%d\n", k, l, t'
replay
three_nodes
nodes local,ref,who 'int(n / 300)' 'printf "%.6f,%d,n%d\n", l, t, k'
says 'stretches differ in skew.*--series'
replay --series who
three_nodes
nodes channel,node,local,ref 'n % 3' 'printf "%d,%d,%.6f,%d\n", 37 + 3 * uniform(), k, l, t'
replay
three_nodes
for form in '"%s -> id=%d millis: %.2f\n", clock(t), k, l * 1e3' '"%d.0;m3-%d;Node time: %.6f.\n", t, k, l' \
  '"{\"node\": %d, \"time_s\": %d, \"offset_us\": %.1f}\n", k, t, (l - t) * 1e6'; do
  nodes '' 'n % 3' "printf $form"
  replay
  three_nodes
done
nodes time_s,offset_a_s,offset_b_s,offset_c_s 0 'if (n < 300) printf "%d,%.6f,%.6f,%.6f\n", t, l - t, l - t + t * 40e-6, l - t + t * 80e-6'
replay
three_nodes
nodes rx,sender,tx 'n < 3 ? n : int(3 * uniform())' 'printf "%.3f,s%d,%.6f\n", t + 0.5, k, l + 900 * k'
suggests '--local 3 --reference 1'
three_nodes
write '' 1200 't = 60 * int(n / 60); printf "n%d;%d;%.6f\n", n % 60, t, n % 60 + t * (1 + 30e-6)'
replay
holds '.series | length == 60 and all(near(30; 0.01))'
# A reading is no node, and nor is a date.
write time,millis,sensor 900 'printf "%s,%d,%d\n", clock(5 * n), 5000 * n * (1 - 860e-6), 510 + 4 * uniform()'
gives -860 0.1
write '' 900 'printf "2024-05-0%d,%s,%d\n", 1 + (n >= 80), clock(86000 + 5 * n), 5000 * n * (1 - 860e-6)'
gives -860 0.1
printf 'node,local,ref\na,1,1\na,2.1,2.1\nlate,1,1\n' >log
replay --out out
holds '[.series[] | .name, .rows_used] == ["a", 2, "late", 0]'
write node,local_s,reference_s 2002 'print "n" n % 1001 "," n "," n'
refuses 'line 1002: the limit is 1000 series'

# Pulses: a row counter does not count the missed ones, nor a long gap, nor a glitch.
pulse='k += 1 + (uniform() < 0.1) * int(uniform() * 30) + (n == 500) * 60000; t = 1700000000.25 + k * (1 - 12e-6) + noise(1e-4)'
write '' 900 "$pulse"'; printf "%.6f PPS %d\n", t, n; if (n % 100 == 50) printf "%.6f PPS %d\n", t + 0.6, n'
gives -12 0.01 --pulses 1s
holds '.reset_count == 0 and .refused.implausible == 9 and .missed_pulses > 60000'
for form in '|"%.6f PPS %d\n", t, n' '|"%d,%.6f\n", n, t' 'seq,timestamp|"%d,%.6f\n", n, t' \
  'pulse,local_s|"%d,%.6f\n", n, t' '|"%.6f\n", t' 'time|"%.6f\n", t' '|"%.6f chA\n", t' \
  'sec,usec|"%d,%d\n", t, t % 1 * 1e6' '|"%.3f\t7\t%d\t%d\t%d\tpps\n", k + uniform() * 3, n, t, t % 1 * 1e6' \
  'index,pps_time|"%d,%.6f\n", n, t' 'seq,gps_time_s,temp|"%d,%.6f,%.2f\n", n, t, 20 + n / 200' \
  '|"%d,%.0f\n", n, (t - 1700000000) * 1e6' '|"%.9f#%d\n", t, n' '|"event index 0 at %.9f\n", t' \
  '|"RISING EDGE offset: 18 timestamp: [%.9f]\n", t' '|"PPS seq=%d t=%.6f\n", n, t' \
  '|"%d %d\n", t, t % 1 * 1e9' 'micros|"%.0f\n", (t - 1700000000) * 1e6'; do
  write "${form%|*}" 900 "$pulse; printf ${form#*|}"
  suggests '--pulses 1s'
  holds 'near(-12; 0.01)'
done
write '' 900 "$pulse"'; printf "%d %.6f\n", n, (t - 1700000000) / 10'
suggests '--pulses 0.1s'
holds 'near(-12; 0.01)'
suggests '--pulses 0.1s' --pulses 1s
holds 'near(-12; 0.01)'
write '' 900 'printf "%.9f\n", n * 0.1024 * (1 + 20e-6)'
suggests '--pulses 0.1024s'
holds 'near(20; 0.01)'
write '' 400 "$pulse"'; printf "%.0f\n", ((t - 1700000000) * 16e6) % 4294967296'
suggests '--tick-rate 16000000' --pulses 1s
gives -12 0.1 --pulses 1s --tick-rate 16e6 --counter-bits 32
holds '.reset_count == 0'
write '' 400 't += 0.5 + uniform(); printf "%.6f\n", t'
refuses 'not the stamps of such pulses' --pulses 1s
write 'trying PPS source "/dev/pps0"\nok, found 1 source(s), now start fetching data...' 900 "$pulse"'
  for (edge = 0; edge < 2; edge++) printf "source 0 - assert %.9f, sequence: %d - clear  %.9f, sequence: %d\n", t, n, t - 0.9 + edge, n + edge'
gives -12 0.01
holds '.rows == 900 and .rows_used == 900'

# A time in two columns.
split='t = 1700000000 + 3 * n; l = t + 0.5 + 3 * n * 26e-6; printf "%d,%d,%d,%d\n", l, l % 1 * 1e6, t, 0'
write local_sec,local_usec,ref_sec,ref_nsec 300 "$split"
gives 26 0.01
write a,b,c,d 300 "$split"
gives 26 0.01 --local a+b --local-unit s+us --reference 3+4 --reference-unit s+ns
suggests '--local-unit s\+us' --local 1+2 --reference 3
holds 'near(26; 0.01)'

# A time and an offset, in any units.
offset() { write "$1" 300 "t = 16 * n; o = 2e-4 + t * 36e-6 + noise(2e-5); printf $2"; }
offset time_s,offset_us '"%d,%.1f\n", t, o * 1e6'
gives 36 0.02
offset 'Offset (ms),temp,Elapsed (h)' '"%.4f,%.1f,%.9f\n", o * 1e3, 20 + n / 99, t / 3600'
gives 36 0.02
offset timestamp,offset_ns '"%.0f,%.0f\n", (1700000000 + t) * 1000, o * 1e9'
gives 36 0.02
offset local_s,offset_s '"%.6f,%.6f\n", t + o, o'
gives 36 0.02
offset time,offset '"%s,%.6f\n", clock(86000 + t), o'
gives 36 0.02
offset '' '"%d %.6f\n", t, o'
gives 36 0.02 --offset 2
suggests '--offset 2'
holds 'near(36; 0.02)'
offset time,offset '"%d,%.3f\n", t, o * 1e3'
suggests '--offset-unit ms'
holds 'near(36; 0.02)'
offset t,error '"%d,%.6f\n", t, o'
suggests '--offset 2'
holds 'near(36; 0.02)'
# Where a flag is at fault, the command goes without it.
offset time_s,offset_us '"%d,%.1f\n", t, o * 1e6'
suggests 'json --method exact$' --local nothing
holds 'near(36; 0.02)'
for form in 'time_s,error_us|"%d,%.1f\n", t, o * 1e6' '# MJD phase(s)|"%.8f %.6e\n", 60000 + t / 86400, o' \
  't_s,error_ns,temp_c|"%d,%d,%.2f\n", t, o * 1e9, 20 + n / 99' \
  'unix_time;diff_ms;temp|"%d;%.3f;%.1f\n", 1700000000 + t, o * 1e3, 21 + noise(0.2)'; do
  offset "${form%|*}" "${form#*|}"
  suggests '--offset 2'
  holds 'near(36; 0.02)'
done

# A serial monitor, across midnight and a wrap of micros(), among other lines.
for form in '"%s -> millis: %d\r\n", pc, l * 1e3' '"%s -> %d\n", pc, l * 1e3' \
  '"%s > count=%d t=%dms temp=21.5\n", pc, n, l * 1e3' '"[%s] %d\t%d\n", pc, n, l * 1e3' \
  '"[01/05/2024 %s] up %.3f s\n", pc, l' '"May  1 %s millis=%d\n", pc, l * 1e3' \
  '"%s -> millis: %d micros: %.0f sensor: %d\n", pc, l * 1e3, l * 1e6, n % 7' \
  '"%s -> micros() = %.0f\n", pc, (l * 1e6) % 4294967296' '"%s,%d\n", pc, l * 1e3'; do
  write '' 1500 't = 5 * n; l = 1.2 + t * (1 - 860e-6); pc = clock(84600 + t + uniform() * 0.04)
    if (n % 50 == 0 && '"$([[ $form == '"%s,'* ]] && echo 0 || echo 1)"') print pc " -> WiFi 3: -67 dBm"; printf '"$form"
  gives -860 1
  holds '.rows_used == 1500 and .reset_count == 0'
done
write '' 20000 'printf "%s -> %d\t8\n", clock(int(n / 5 + 1) * 0.04), 8 * n * (1 - 860e-6)'
gives -860 5
write '' 900 'printf "%s micros=%.0f\n", clock(n + uniform() * 0.04), n * 1e6 * (1 - 860e-6)'
gives -860 0.01 --pulses 1s
write device_time,server_time 900 'printf "%.0f,%.0f\n", 1.7e12 + 5000 * n * (1 + 30e-6), 1.7e12 + 5000 * n + uniform() * 40'
gives 30 1
holds '.rows_used == 900 and .settings.local_unit == "ms"'
write '' 900 'printf "%s -> millis: %d\n", clock(5 * n), 5000 * n * (1 - 860e-6)'
gives -860 0.1 --local 4 --local-unit ms --reference 1
sed -i '1s/m/\x00m/' log
suggests --skip-bad-rows
holds 'near(-860; 0.1)'
write '' 100 'print clock(n) " -> loop " n'
refuses "do not show the board's time"

# The suggested rate is the crystal's, and leaves the skew to be seen.
for case in 32768:2837 32768:-9000 16000000:4000 1048576:30 62500:-1500 12288000:30; do
  write local_ticks,reference_s 100 "printf \"%.0f,%d\n\", 10 * n * ${case%:*} * (1 + ${case#*:}e-6), 10 * n"
  suggests "--tick-rate ${case%:*} "
  holds "near(${case#*:}; 0.1)"
done
write ticks,reference_s 100 'print (10 * n * 32769) % 1048576 "," 10 * n'
suggests '--tick-rate 32768 --counter-bits 20'
holds 'near(30.5; 0.1)'

# The gate follows noise that grows, and says so where a limit leaves much out.
write local_s,reference_s 3000 'printf "%.6f,%d\n", n * (1 + 20e-6) + noise(n < 500 ? 1e-5 : 0.03), n'
gives 20 1
holds '.rows_used > 2990 and .warnings == []'
says 'Much of the log, [0-9]+ % of its rows, was left out' --max-jitter 10ms

# Steered clocks.
steered() {
  write '' 50 "printf $2"
  refuses "steered \(by $1"
}
steered 'ptp4l.*at \+12.345 ppm' '"ptp4l[%.3f]: master offset %10d s2 freq  +12345 path delay  521\n", 90 + n, noise(99)'
steered 'phc2sys.*at -0.512 ppm' '"May  1 12:00:%02d pi phc2sys[420]: CLOCK_REALTIME phc offset %d s2 freq -512 delay 9\n", n, n'
steered 'chrony.*at -3.541 ppm' '"2024-05-01 13:22:%02d 192.0.2.1   2  -3.541  0.075 -8.621e-06 N  2  2.940e-06\n", n'
steered chrony '"2024-05-01 13:22:%02d 192.0.2.1   N  2 111 111 1111  10 10 1.0 -4.966e-03  2.296e-01\n", n'
steered 'ntpd.*at -13.778 ppm' '"60431 %.3f 0.000006019 13.778190 0.000351733 0.013380 6\n", 64 * n'
steered ntpd '"60431 %.3f 192.0.2.1 9714 -0.001605376 0.000000000 0.001424877\n", 64 * n'
steered 'chrony.*at -3.225 ppm' '"C0000201,192.0.2.1,3,%d.5,0.000006,-0.000002,0.000035,-3.225,-0.000,0.129\n", 64 * n'
# Every line counts, but for those of an idle servo; each daemon has a clock of its own.
write '' 1210 'printf "ptp4l[%d.5]: master offset 3 s%d freq %+d path delay 521\n", n, n < 10 ? 0 : 2, n < 10 ? 0 : n < 910 ? 50000 : -10000
  printf "phc2sys[%d.7]: CLOCK_REALTIME phc offset 3 s2 freq -512 delay 9\n", n'
refuses 'over 1200 lines, ptp4l puts that at \+35.000 ppm on average, from -10.000 to \+50.000, with a standard deviation of 25.98'
grep -q 'over 1210 lines, phc2sys puts that at -0.512' last-output || fail "phc2sys's clock: $(<last-output)"
write '' 50 'printf "ptp4l[%.3f]: master offset %10d s0 freq +0 path delay 521\n", 90.25 + n, 12345 * n'
suggests '--offset offset --offset-unit ns'
holds 'near(12.345; 0.001)'
write time_s,offset_ns,freq_ppb 50 'printf "%d,%d,%d\n", n, noise(99), 12000 + noise(9)'
refuses steered
write local_s,reference_s 9000 'printf "%.6f,%d\n", n - n % 60 * 15e-6 + noise(3e-6), n'
says "as if the clock were steered.*crystal's own skew is -1(5\.0|4\.9)"
write time_s,offset_ns 500 'printf "%d,%d\n", n, noise(99)'
says 'If NTP, PTP or GPS steers'

# Columns that are no clocks give no skew, and no command that would print one.
gives_nothing() {
  refuses "$@"
  ! grep -q 'Try:' last-output || fail "a command for nonsense: $(<last-output)"
}
write uptime_ms,mac,rssi 300 'printf "%d,aa:bb:cc:0%d,%d\n", 1000 * n + 30 * uniform(), n % 3, -60 - 30 * uniform()'
gives_nothing 'column 3 does not run as a time'
write time_s,temp_c 300 'printf "%d,%.3f\n", n, 20 + sin(n / 50) + noise(0.1)'
gives_nothing 'does not show two clocks'
write uptime_ms,temp_c 300 'printf "%d,%.3f\n", 1000 * n, 20 + n / 93 + noise(0.001)'
gives_nothing 'check the columns'
write uptime_ms,bytes 300 'printf "%d,%d\n", 1000 * n, sum += 2000 * uniform()'
gives_nothing 'check the columns|does not fit a line'
write local_s,reference_s 300 'printf "%.3f,%d\n", sum += 0.58 + uniform(), n'
gives_nothing 'does not fit a line'
write local_s,reference_s 2000 'printf "%.6f,%d\n", n < 150 ? n * 1.00002 : 1e6 * uniform(), n'
gives_nothing 'does not fit a line'
write local_s,reference_s 300 'printf "%.4f,%d\n", n * 1.05 + sin(n / 40) / 20, n' # An RC oscillator.
gives 50000 1000
write node,local_s,reference_s 300 'printf "good,%.6f,%d\nbad,%.3f,%d\n", n * (1 + 20e-6), n, sum += 0.58 + uniform(), n'
replay
holds '(.series[0] | near(20; 0.01)) and .series[1].skew_ppm == null'

# One column of phase, as counters and allantools write it.
write '# phase data, tau0 = 1 s' 600 'printf "%+.12E\n", 1e-7 - n * 25e-6 + noise(1e-8)'
suggests '--offset 1 --pulses 1s'
holds 'near(-25; 0.001)'
suggests '--offset 1 --pulses 1s' --offset 1
gives -2.5 0.001 --offset 1 --pulses 10s
write '' 600 'if (n % 50 == 7) print "nan"; else printf "%.12e\n", n * 2.5e-9 + noise(1e-11)'
gives 0.0025 0.000001 --offset 1 --pulses 1s --skip-bad-rows
write phase_ns 600 'printf "%.2f\n", n * 120 + noise(3)'
gives 1.2 0.001 --offset phase_ns --pulses 100ms
write node,phase_ns 600 'printf "n%d,%.2f\n", n % 2, n * 120'
refuses 'several nodes in column 1' --offset 2 --pulses 1s

# The text leads with the skew and the main methods. The page has them all.
"$SKEWLINE" simulate --rows 50 >log
expect_status 0 '^float32 ' "$SKEWLINE" replay log --out page
(($(wc -l <last-output) <= 18)) || fail "too long: $(<last-output)"
grep -q '"mdid", *"window"' page/index.html || fail "the page lacks the table by method"
expect_status 0 '^mdid +last ' "$SKEWLINE" replay log --method mdid --estimator last,window

# A smooth swing strays from the line, but is no noise in the stamps.
write time_s,offset_us 500 'printf "%d,%.2f\n", n, 500 * sin(n / 40)'
says 'To improve it .*the skew wanders'

# The user's own method, in both forms.
"$SKEWLINE" simulate --rows 500 >log
own() { printf '#include <stdint.h>\n%s\n' "$2" >"$1.c"; }
own plain 'uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) { return (uint64_t)i * d / a; }'
own staged 'void compensate_prepare(uint32_t *s, uint32_t d, uint32_t a) { s[0] = d; s[1] = a; }
  uint32_t compensate_apply(const uint32_t *s, uint32_t i) { return (uint64_t)i * s[0] / s[1]; }'
replay --method div64 --with plain.c --with staged.c --estimator last
holds '[.results[].method] == ["exact", "div64", "plain", "staged"] and
  ([.results[1:][].arithmetic] | unique | length == 1) and (.advice | test("Exact arithmetic.*staged"))'
own rounded 'uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) { return (uint64_t)((float)i * d / a); }'
replay --with rounded.c --tick-rate 1e9 --estimator last
holds '.results[1].arithmetic.worst_ns | fabs < 1e6'
own crashes 'uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) { return d == a ? i : *(volatile uint32_t *)8; }'
expect_status 1 'line 4: your method crashed' "$SKEWLINE" replay log --with crashes.c
own hangs 'uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) { for (volatile int n = 1; n;) {} return i + d + a; }'
expect_status 1 'line 3: your method ran for' "$SKEWLINE" replay log --with hangs.c
for ending in exit _Exit; do
  own ends "#include <stdlib.h>
    uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) { if (d != a) $ending(0); return i; }"
  expect_status 1 'line 4: your method .*ended the process' "$SKEWLINE" replay log --with ends.c --out ended
  expect_output '' ls -A ended
done
own talks '#include <stdio.h>
  uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) { puts("called"); return (uint64_t)i * d / a; }'
replay --with talks.c --out page
holds 'near(50; 0.01)'
grep -q '"talks"' page/index.html || fail "the page lacks the user's method"
write local_s,reference_s 200 'print n == 150 ? "x,y" : n * 1.00002 "," n'
suggests '--skip-bad-rows.*--with plain.c' --with plain.c
