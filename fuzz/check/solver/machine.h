/* Runs LLVM IR on a path. What it does not model exactly ends the path as undecided. */
#ifndef SKEWLINE_CHECK_SOLVER_MACHINE_H
#define SKEWLINE_CHECK_SOLVER_MACHINE_H

#include "bits.h"

#include <llvm-c/Core.h>
#include <llvm-c/Target.h>

typedef struct memory_object memory_object;

/* An integer as bits.h has it, a pointer, or a structure or array of such. */
typedef struct machine_value {
    const linear *integer; /* Of a pointer, its offset in bytes. */
    memory_object *object; /* NULL for a plain address. */
    const struct machine_value *members;
} machine_value;

typedef struct machine_program {
    LLVMModuleRef module;
    LLVMModuleRef library; /* May be NULL. It defines functions that the module only declares. */
} machine_program;

typedef struct machine {
    path *path;
    const machine_program *program;
    LLVMTargetDataRef layout;
    GHashTable *globals; /* From LLVM's value to its memory_object. */
    unsigned steps, depth;
} machine;

/* Calls a function with the path's inputs, and memory as at start-up. */
const linear *machine_run(path *path, const machine_program *program, const char *function,
                          bool is_signed, unsigned result_bits);

/* Gives up on a type that has no machine_value. */
void machine_check_type(machine *machine, LLVMTypeRef type);
machine_value machine_constant(machine *machine, LLVMValueRef constant);

/* For structures and arrays; 0 for the other types. */
unsigned machine_member_count(LLVMTypeRef type);
LLVMTypeRef machine_member_type(LLVMTypeRef type, unsigned index);

/* What a user calls a global or a function. It is interned. */
const char *machine_name_of(LLVMValueRef value);

/* An instruction, or a constant expression, that neither branches, calls nor reaches memory. */
machine_value machine_operate(machine *machine, LLVMValueRef instruction, LLVMOpcode opcode,
                              const machine_value *operands);

/* A call of one of LLVM's own functions. */
machine_value machine_intrinsic(machine *machine, LLVMValueRef call,
                                const machine_value *arguments);

static inline unsigned machine_width_of(LLVMValueRef integer) {
    return LLVMGetIntTypeWidth(LLVMTypeOf(integer));
}

#define UNDEFINED_OVERFLOW "a signed integer overflows"
#define UNDEFINED_DIVISION "it divides by zero, or the quotient overflows"
#define UNDEFINED_SHIFT "a shift is out of range"
#define UNDEFINED_UNREACHABLE "it reaches code that is marked as unreachable"
#define UNDEFINED_BOUNDS "it reaches outside an array"
#define UNDEFINED_BUILTIN "it counts the leading or trailing zeros of 0"

#endif
