# shellcheck shell=bash
# Faults to plant in the logical clock. fault() in ../check.sh explains the fields.

fault full clock-remainder-dropped clock src/clock.c 'clock->remainder_low = (uint32_t)remainder;' ''
fault full clock-read-near-too-far clock src/clock_ratio.c 'near_mask >>= 1;' ''
fault full deadline-inverse-too-high clock src/clock_ratio.c '(top) - 2;' '(top) + 2;'
fault full deadline-near-too-far clock src/clock_ratio.c '? ~whole_part' '? UINT32_MAX'
fault full deadline-near-carry-lost clock src/clock_deadline.c ' + (spent_fraction < step)' ''
fault full deadline-near-expiry-limit clock src/clock_deadline.c 'ahead <= skew' 'ahead < skew'
fault full deadline-far-borrow-lost clock src/clock_deadline.c ' + (span->fraction < fraction)' ''
