# shellcheck shell=bash
# Faults to plant in core/skewline_constant.h and core/src/constant_*.h.
# fault() in ../check.sh explains the fields.

constant=skewline_constant.h
fault full initialiser-rounded-down host $constant \
  'SKEW_PRIVATE_NEXT2(d, a) + SKEW_PRIVATE_ROUND_UP(a, rounding)' 'SKEW_PRIVATE_NEXT2(d, a)'
fault full wide-initialiser-short host $constant 'SKEW_PRIVATE_NEXT(SKEW_PRIVATE_NEXT2(d, a), a)' \
  '(SKEW_PRIVATE_NEXT(SKEW_PRIVATE_NEXT2(d, a), a) >> 1)'
fault full wide-inline-low-word-lost host $constant '(uint64_t)ratio->fraction_low << 32' \
  '(uint64_t)(ratio->fraction_low & ~1u) << 32'
fault full muldiv-shortcut-not-rounded cortex-m3 $constant 'SKEW_PRIVATE_OFFSET((uint32_t)a, rounding)' '0'

facts=src/constant_fraction.h
fault full convert-binary-offset host $facts 'ratio->bias >> zeros;' 'ratio->bias >> zeros >> 1;'
fault full convert-split-overflows cortex-m3 $facts '~binary.offset / binary.mask' \
  '~binary.offset / binary.mask * 2'
fault full convert-plain-ignores-rounding host $facts 'ratio->bias == 0 &&' 'ratio->bias != ~0u &&'
fault quick convert32-split-overflows cortex-m3 $facts '~ratio->offset / ratio->d' '~ratio->offset'
fault full bounded-product-one-beyond host $facts 'max_ticks <= (UINT64_MAX' 'max_ticks - 1 <= (UINT64_MAX'
fault full bounded-reciprocal-too-short host $facts 'max_ticks >> shift <' 'max_ticks >> shift >> 1 <'

fault full convert32-large-divisor cortex-m0 src/constant_32.h 'a <= 0x80000000u' 'a <= 0xF0000000u'
fault full convert64-m0-carry-lost cortex-m0 src/constant_products.h 'adcs %1, %1, %2' 'adds %1, %1, %2'
fault full convert-rows-too-few atmega328p src/constant_small_chips.h '(bits - 1) | 7' '(bits - 3) | 7'

wide=src/constant_64.h
fault full convert64-large-divisor cortex-m3 $wide 'return 2 * SKEW_PRIVATE_PRODUCT' 'return SKEW_PRIVATE_PRODUCT'
fault full convert64-fold-carry-lost cortex-m3 $wide '(sum + top, divisor)' '(sum, divisor)'
fault full bounded-factor-one-short cortex-m4f $wide 'adds %4, %4, #1' 'adds %4, %4, #0'
fault full bounded-remainder-overflows cortex-m0 $wide '(SKEW_PRIVATE_PRODUCT_SHORTFALL + 2)' '1'
