/* Branches and calls. */
#include "integer_sets.h"
#include "memory.h"

#include <string.h>

#define MAX_STEPS 100000
#define MAX_DEPTH 64
/* A loop is followed where constants decide it, or where it ends within this many rounds. */
#define MAX_VARYING_ROUNDS 6

typedef struct frame {
    machine *machine;
    GHashTable *values; /* From LLVM's value to its machine_value. */
    GHashTable *visits; /* From a block to its block_visits. */
} frame;

typedef struct block_visits {
    unsigned comparisons; /* Of the path, at the last visit. */
    unsigned varying_rounds;
} block_visits;

static void set_value(frame *frame, LLVMValueRef name, machine_value value) {
    machine_value *kept = pool_allocate(frame->machine->path->pool, sizeof *kept);
    *kept = value;
    g_hash_table_insert(frame->values, name, kept);
}

static machine_value value_of(frame *frame, LLVMValueRef operand) {
    const machine_value *known = g_hash_table_lookup(frame->values, operand);
    return known ? *known : machine_constant(frame->machine, operand);
}

static machine_value *operands_of(frame *frame, LLVMValueRef instruction, unsigned count) {
    machine_value *values = pool_allocate(frame->machine->path->pool, (count + 1) * sizeof *values);
    for (unsigned index = 0; index < count; index++) {
        values[index] = value_of(frame, LLVMGetOperand(instruction, index));
    }
    return values;
}

static machine_value run_function(machine *machine, LLVMValueRef function,
                                  const machine_value *arguments);

/* An empty statement only hides a value from the optimiser, or keeps it from moving accesses. */
static machine_value run_assembly(frame *frame, LLVMValueRef call, LLVMValueRef assembly) {
    size_t text_bytes = 0, constraint_bytes = 0;
    LLVMGetInlineAsmAsmString(assembly, &text_bytes);
    const char *constraints = LLVMGetInlineAsmConstraintString(assembly, &constraint_bytes);
    const unsigned count = LLVMGetNumArgOperands(call);
    const LLVMTypeKind result = LLVMGetTypeKind(LLVMTypeOf(call));
    if (text_bytes == 0 && count == 0 && result == LLVMVoidTypeKind) {
        return (machine_value){0};
    }
    if (text_bytes != 0 || count != 1 || LLVMTypeOf(call) != LLVMTypeOf(LLVMGetOperand(call, 0)) ||
        !(g_str_has_prefix(constraints, "=r,0") || g_str_has_prefix(constraints, "=l,0"))) {
        path_give_up(frame->machine->path, "it uses assembly");
    }
    return value_of(frame, LLVMGetOperand(call, 0));
}

static bool has_attribute(LLVMValueRef function, const char *name) {
    return LLVMGetEnumAttributeAtIndex(function, (LLVMAttributeIndex)LLVMAttributeFunctionIndex,
                                       LLVMGetEnumAttributeKindForName(name, strlen(name)));
}

static LLVMValueRef find_definition(machine *machine, LLVMValueRef function) {
    size_t length = 0;
    LLVMModuleRef library = machine->program->library;
    LLVMValueRef found = function;
    if (LLVMIsDeclaration(function) && library) {
        found = LLVMGetNamedFunction(library, LLVMGetValueName2(function, &length));
    }
    if (!found || LLVMIsDeclaration(found) ||
        (found != function && LLVMGetLinkage(found) != LLVMExternalLinkage)) {
        path_give_up(machine->path, "it calls %s, which is defined elsewhere",
                     machine_name_of(function));
    }
    /* The outermost function only wraps the one that the user named, which may well be weak. */
    if (LLVMGetLinkage(found) == LLVMWeakAnyLinkage && machine->depth > 1) {
        path_give_up(machine->path, "it calls %s, which is weak, so another file may replace it",
                     machine_name_of(function));
    }
    return found;
}

static machine_value run_call(frame *frame, LLVMValueRef call) {
    path *path = frame->machine->path;
    LLVMValueRef called = LLVMGetCalledValue(call);
    if (LLVMIsAInlineAsm(called)) {
        return run_assembly(frame, call, called);
    }
    const machine_value target = value_of(frame, called);
    LLVMValueRef function = target.object ? target.object->global : NULL;
    if (!LLVMIsAFunction(function) || !linear_is_same(target.integer, linear_of(path, 0))) {
        path_give_up(path, "it calls through a pointer that is no input");
    }
    const unsigned count = LLVMGetNumArgOperands(call);
    if (LLVMGetIntrinsicID(function) != 0) {
        return machine_intrinsic(frame->machine, call, operands_of(frame, call, count));
    }
    if (LLVMIsDeclaration(function) && has_attribute(function, "noreturn")) {
        char reason[200];
        g_snprintf(reason, sizeof reason, "it stops in %s", machine_name_of(function));
        path_stop(path, PATH_UNDEFINED, reason);
    }
    function = find_definition(frame->machine, function);
    LLVMTypeRef type = LLVMGlobalGetValueType(function);
    if (LLVMGetCalledFunctionType(call) != type || LLVMIsFunctionVarArg(type)) {
        path_give_up(path, "it calls %s with arguments that are not declared",
                     machine_name_of(function));
    }
    return run_function(frame->machine, function, operands_of(frame, call, count));
}

static machine_value run_instruction(frame *frame, LLVMValueRef instruction, LLVMOpcode opcode) {
    machine *machine = frame->machine;
    machine_check_type(machine, LLVMTypeOf(instruction));
    if (opcode == LLVMCall || opcode == LLVMInvoke) {
        return run_call(frame, instruction);
    }
    const machine_value *operands =
        operands_of(frame, instruction, (unsigned)LLVMGetNumOperands(instruction));
    switch (opcode) {
    case LLVMAlloca:
        if (!linear_is_same(operands[0].integer, linear_of(machine->path, 1))) {
            path_give_up(machine->path, "it has an array whose length varies");
        }
        return memory_local(machine,
                            LLVMABISizeOfType(machine->layout, LLVMGetAllocatedType(instruction)));
    case LLVMLoad:
        return memory_load(machine, instruction, operands[0]);
    case LLVMStore:
        memory_store(machine, instruction, operands[1], operands[0]);
        return (machine_value){0};
    case LLVMUnreachable:
        path_stop(machine->path, PATH_UNDEFINED, UNDEFINED_UNREACHABLE);
    default:
        return machine_operate(machine, instruction, opcode, operands);
    }
}

static const linear *unsigned_value(frame *frame, LLVMValueRef operand) {
    return bits_wrap(frame->machine->path, value_of(frame, operand).integer,
                     machine_width_of(operand), false);
}

static LLVMBasicBlockRef choose_successor(frame *frame, LLVMValueRef branch, LLVMOpcode opcode) {
    path *path = frame->machine->path;
    const unsigned count = LLVMGetNumSuccessors(branch);
    if (opcode == LLVMBr) {
        const bool is_false =
            count == 2 &&
            path_is_less(path, unsigned_value(frame, LLVMGetCondition(branch)), linear_of(path, 1));
        return LLVMGetSuccessor(branch, is_false);
    }
    /* A switch has the value and its default block, and then each case and its block. */
    if ((unsigned)LLVMGetNumOperands(branch) != 2 * count) {
        path_give_up(path, "this version of LLVM does not show the cases of a switch");
    }
    const linear *value = unsigned_value(frame, LLVMGetOperand(branch, 0));
    for (unsigned index = 1; index < count; index++) {
        if (path_is_equal(path, value, unsigned_value(frame, LLVMGetOperand(branch, 2 * index)))) {
            return LLVMGetSuccessor(branch, index);
        }
    }
    return LLVMGetSuccessor(branch, 0);
}

static void count_visit(frame *frame, LLVMBasicBlockRef block) {
    path *path = frame->machine->path;
    LLVMValueRef first = LLVMGetFirstInstruction(block);
    if (LLVMGetInstructionOpcode(first) == LLVMBr && !LLVMIsConditional(first) &&
        LLVMGetSuccessor(first, 0) == block) {
        path_stop(path, PATH_UNDEFINED, "it spins for ever");
    }
    block_visits *visits = g_hash_table_lookup(frame->visits, block);
    if (!visits) {
        visits = pool_allocate(path->pool, sizeof *visits);
        g_hash_table_insert(frame->visits, block, visits);
    } else if (visits->comparisons != path->comparisons &&
               ++visits->varying_rounds > MAX_VARYING_ROUNDS) {
        path_stop(path, PATH_ABANDONED, "it has a loop");
    }
    visits->comparisons = path->comparisons;
}

/* Sets the block's phi nodes, all at once, and returns the instruction after them. */
static LLVMValueRef enter_block(frame *frame, LLVMValueRef phi, LLVMBasicBlockRef from) {
    if (LLVMGetInstructionOpcode(phi) != LLVMPHI) {
        return phi;
    }
    unsigned index = 0;
    while (LLVMGetIncomingBlock(phi, index) != from) {
        index++;
    }
    const machine_value value = value_of(frame, LLVMGetIncomingValue(phi, index));
    LLVMValueRef after = enter_block(frame, LLVMGetNextInstruction(phi), from);
    set_value(frame, phi, value);
    return after;
}

/* A structure that is passed by value arrives as a pointer to the caller's, to be copied. */
static machine_value receive(machine *machine, LLVMValueRef function, unsigned index,
                             machine_value argument) {
    LLVMAttributeRef by_value = LLVMGetEnumAttributeAtIndex(
        function, index + 1, LLVMGetEnumAttributeKindForName("byval", strlen("byval")));
    if (!by_value) {
        return argument;
    }
    const uint64_t bytes = LLVMABISizeOfType(machine->layout, LLVMGetTypeAttributeValue(by_value));
    const machine_value copy = memory_local(machine, bytes);
    memory_copy(machine, copy, argument, bytes, false);
    return copy;
}

static void end_locals(frame *frame, LLVMValueRef function) {
    for (LLVMValueRef local = LLVMGetFirstInstruction(LLVMGetEntryBasicBlock(function));
         LLVMIsAAllocaInst(local); local = LLVMGetNextInstruction(local)) {
        value_of(frame, local).object->has_ended = true;
    }
}

static machine_value run_function(machine *machine, LLVMValueRef function,
                                  const machine_value *arguments) {
    path *path = machine->path;
    if (++machine->depth > MAX_DEPTH) {
        path_stop(path, PATH_ABANDONED, "it calls itself");
    }
    frame frame = {machine, pool_table(path->pool), pool_table(path->pool)};
    for (unsigned index = 0; index < LLVMCountParams(function); index++) {
        set_value(&frame, LLVMGetParam(function, index),
                  receive(machine, function, index, arguments[index]));
    }
    LLVMValueRef instruction = LLVMGetFirstInstruction(LLVMGetEntryBasicBlock(function));
    for (LLVMOpcode opcode; (opcode = LLVMGetInstructionOpcode(instruction)) != LLVMRet;) {
        if (++machine->steps > MAX_STEPS) {
            path_stop(path, PATH_ABANDONED, "it has a loop");
        }
        integer_sets_check_budget(path);
        LLVMBasicBlockRef next = opcode == LLVMInvoke ? LLVMGetNormalDest(instruction) : NULL;
        if (opcode == LLVMBr || opcode == LLVMSwitch) {
            next = choose_successor(&frame, instruction, opcode);
        } else if (opcode == LLVMCallBr || opcode == LLVMIndirectBr) {
            path_give_up(path, "it jumps through assembly or a pointer");
        } else {
            set_value(&frame, instruction, run_instruction(&frame, instruction, opcode));
        }
        if (next) {
            count_visit(&frame, next);
            instruction = enter_block(&frame, LLVMGetFirstInstruction(next),
                                      LLVMGetInstructionParent(instruction));
        } else {
            instruction = LLVMGetNextInstruction(instruction);
        }
    }
    const machine_value result =
        operands_of(&frame, instruction, (unsigned)LLVMGetNumOperands(instruction))[0];
    end_locals(&frame, function);
    machine->depth--;
    return result;
}

static unsigned integer_width(machine *machine, LLVMTypeRef type) {
    machine_check_type(machine, type);
    if (LLVMGetTypeKind(type) != LLVMIntegerTypeKind) {
        path_give_up(machine->path, "it takes or returns what is no integer");
    }
    return LLVMGetIntTypeWidth(type);
}

const linear *machine_run(path *path, const machine_program *program, const char *name,
                          bool is_signed, unsigned result_bits) {
    machine machine = {path, program, LLVMGetModuleDataLayout(program->module),
                       .globals = pool_table(path->pool)};
    LLVMValueRef function = LLVMGetNamedFunction(program->module, name);
    if (!function || LLVMIsDeclaration(function) ||
        LLVMCountParams(function) != path->input_count) {
        path_give_up(path, "the compiler made no function %s of its inputs", name);
    }
    if (LLVMByteOrder(machine.layout) != LLVMLittleEndian) {
        path_give_up(path, "its chip is big-endian");
    }
    machine_value arguments[GUEST_MAX_OPERANDS] = {0};
    for (unsigned index = 0; index < path->input_count; index++) {
        const unsigned width = integer_width(&machine, LLVMTypeOf(LLVMGetParam(function, index)));
        const linear *input = linear_tighten(path, linear_variable(path, index));
        if (!bits_fit(path, input, width, mpz_sgn(input->least) < 0)) {
            path_give_up(path, "an input does not fit its parameter");
        }
        arguments[index].integer = input;
    }
    const unsigned width =
        integer_width(&machine, LLVMGetReturnType(LLVMGlobalGetValueType(function)));
    if (width != 1 && (width < result_bits || width > 64)) {
        path_give_up(path, "its result has another type on this chip");
    }
    return bits_wrap(path, run_function(&machine, function, arguments).integer, width,
                     is_signed && width != 1);
}
