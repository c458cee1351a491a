# shellcheck shell=bash
# Faults to plant in core/kernels/msp430*.c, for no multiplier. fault() in ../check.sh explains the
# fields.

fault full msp430-borrow-lost msp430 kernels/msp430.c '"sbc   r10\n"' ''
fault full msp430-check-carry-lost msp430 kernels/msp430.c 'addc  r14, r11' 'add   r14, r11'
fault quick msp430-last-carry-lost msp430 kernels/msp430.c \
  $'"adc   r10\\n"\n        "jmp   .Lskew_whole' '"jmp   .Lskew_whole'
fault full msp430-whole-truncated msp430 kernels/msp430.c 'mov   6(r12), r9' 'clr   r9'
fault full msp430-product-word-lost msp430 kernels/msp430.c 'mov   r11, r14' 'clr   r14'

fault full msp430-64-guard-too-narrow msp430 kernels/msp430_64.c 'cmp   #-16, r11' 'cmp   #-1, r11'
fault full msp430-64-fraction-word-lost msp430 kernels/msp430_64.c 'add 2(r10), r11' 'add #0, r11'
fault full msp430-64-offset-truncated msp430 kernels/msp430_64.c 'mov   30(r10), r9' 'clr   r9'

fault full msp430-large-divisor-missed msp430 kernels/msp430_divide.c \
  '"jn    .Lskew_large_divisor\n"' ''
fault full msp430-quotient-bit-wrong msp430 kernels/msp430_divide.c '"clrc\n"' ''
fault full msp430-division-limit msp430 kernels/msp430_divide.c \
  '"cmp   r14, r9\n"' '"cmp   r14, r9\njeq 3f\n"'

fault full msp430-odd-divisor-rounded-up msp430 kernels/msp430_prepare.c 'bit   #1, r14' 'bit   #0, r14'
fault full msp430-rounding-unchecked msp430 kernels/msp430_prepare.c 'cmp   #3, 4(r1)' 'cmp   #4, 4(r1)'

fault full msp430-multiply64-top-half-lost msp430 kernels/msp430_multiply64.c 'tst   r7' 'tst   r6'
