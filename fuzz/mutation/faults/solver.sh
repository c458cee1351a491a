# shellcheck shell=bash
# Faults to plant in fuzz/check/solver/. solver_fault() in ../check.sh explains the fields.

solver_fault quick solver-sign-extension-lost operations.c 'opcode == LLVMSExt)' 'false)'
solver_fault full solver-shift-always-logical operations.c 'opcode == LLVMAShr, left' 'false, left'
solver_fault full solver-remainder-unsigned operations.c \
  'left_is_negative ? linear_negate(path, rest) : rest' 'rest'
solver_fault full solver-quotient-sign operations.c 'left_is_negative != right_is_negative' \
  'left_is_negative'
solver_fault full solver-xor-as-or operations.c 'machine_width_of(instruction), 2)' \
  'machine_width_of(instruction), 1)'
solver_fault full solver-at-most-as-less operations.c '!path_is_less(path, right, left)' \
  'path_is_less(path, left, right)'
solver_fault full solver-overflow-unseen intrinsics.c 'linear_of(call->path, !fits)' \
  'linear_of(call->path, 0)'
solver_fault full solver-rotates-the-other-way intrinsics.c 'call->width - count : count' 'count : count'
solver_fault full solver-byte-offset-lost memory.c '8 * (unsigned)skipped' '0'
solver_fault full solver-wrap-skipped bits.c '<= width - is_signed)' '<= width)'
solver_fault full solver-shared-bit-ignored bits.c 'low >= high' 'low + 1 >= high'
solver_fault full solver-remainder-one-short arithmetic.c \
  'linear_constant(path, number_plus(pool, divisor, -1))' \
  'linear_constant(path, number_plus(pool, divisor, -2))'
solver_fault full solver-nested-floor-unscaled arithmetic.c 'others, inner->right->constant)' \
  'others, number_of(pool, 1))'
solver_fault full solver-bound-too-tight linear.c 'swaps ? least : most, factor' 'most, factor'
solver_fault full solver-envelope-reversed products.c 'corner == 0 || corner == 3' 'corner != 1'
solver_fault full solver-rest-one-short products.c 'linear_plus(path, divisor, -1)' \
  'linear_plus(path, divisor, -2)'
solver_fault full solver-refutes-too-much products.c '!integer_sets_have_real_point(path, NULL)' 'true'
solver_fault full solver-cut-leaves-a-gap boxes.c 'sign, suspect + 1, middle' 'sign, suspect + 2, middle'
solver_fault full solver-branch-one-off path.c 'linear_of(path, -1), value' 'linear_of(path, -2), value'
solver_fault full solver-problems-confused integer_sets.c 'digest_entry(digest, 0, value->constant);' ''
solver_fault full solver-ceiling-one-high intent.c 'linear_plus(path, numerator, -1)' 'numerator'
solver_fault full solver-tolerance-one-sided intent.c ' && !is_less(path, distance, negated(path, most))' ''
