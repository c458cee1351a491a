/* Variables in memory, byte by byte. */
#ifndef SKEWLINE_CHECK_SOLVER_MEMORY_H
#define SKEWLINE_CHECK_SOLVER_MEMORY_H

#include "machine.h"

struct memory_object {
    LLVMValueRef global; /* Or a function. NULL for a local. */
    uint64_t bytes;
    const struct memory_write *writes; /* The newest first. */
    bool has_ended;
};

/* Each returns a pointer to its start. */
machine_value memory_local(machine *machine, uint64_t bytes);
machine_value memory_global(machine *machine, LLVMValueRef global);

/* `access` is the instruction. */
machine_value memory_load(machine *machine, LLVMValueRef access, machine_value pointer);
void memory_store(machine *machine, LLVMValueRef access, machine_value pointer,
                  machine_value value);

void memory_copy(machine *machine, machine_value to, machine_value from, uint64_t bytes,
                 bool is_volatile);
void memory_fill(machine *machine, machine_value to, const linear *byte, uint64_t bytes);

#endif
