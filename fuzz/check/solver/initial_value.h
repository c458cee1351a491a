/* What a global holds before anything is stored in it. */
#ifndef SKEWLINE_CHECK_SOLVER_INITIAL_VALUE_H
#define SKEWLINE_CHECK_SOLVER_INITIAL_VALUE_H

#include "machine.h"

/* Whether nothing can change it: neither this file, nor another, nor the linker. */
bool initial_value_lasts(LLVMValueRef global);

/* The number or pointer that covers a byte, and in *start its offset. NULL for padding. */
LLVMValueRef initial_value_at(LLVMTargetDataRef layout, LLVMValueRef global, uint64_t offset,
                              uint64_t *start);

uint64_t initial_value_member_offset(LLVMTargetDataRef layout, LLVMTypeRef type, unsigned index);

#endif
