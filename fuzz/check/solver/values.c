/* LLVM's types, constants and names. */
#include "memory.h"

#include <string.h>

#define MAX_INTEGER_BITS 256
#define MAX_MEMBERS 64

unsigned machine_member_count(LLVMTypeRef type) {
    switch (LLVMGetTypeKind(type)) {
    case LLVMStructTypeKind:
        return LLVMCountStructElementTypes(type);
    case LLVMArrayTypeKind:
        return (unsigned)MIN(LLVMGetArrayLength2(type), G_MAXUINT);
    default:
        return 0;
    }
}

LLVMTypeRef machine_member_type(LLVMTypeRef type, unsigned index) {
    return LLVMGetTypeKind(type) == LLVMStructTypeKind ? LLVMStructGetTypeAtIndex(type, index)
                                                       : LLVMGetElementType(type);
}

void machine_check_type(machine *machine, LLVMTypeRef type) {
    const unsigned count = machine_member_count(type);
    switch (LLVMGetTypeKind(type)) {
    case LLVMVoidTypeKind:
    case LLVMPointerTypeKind:
        return;
    case LLVMIntegerTypeKind:
        if (LLVMGetIntTypeWidth(type) <= MAX_INTEGER_BITS) {
            return;
        }
        break;
    case LLVMStructTypeKind:
    case LLVMArrayTypeKind:
        if (count == 0 || count > MAX_MEMBERS) {
            break;
        }
        for (unsigned index = 0; index < count; index++) {
            machine_check_type(machine, machine_member_type(type, index));
        }
        return;
    case LLVMHalfTypeKind:
    case LLVMBFloatTypeKind:
    case LLVMFloatTypeKind:
    case LLVMDoubleTypeKind:
    case LLVMX86_FP80TypeKind:
    case LLVMFP128TypeKind:
        path_give_up(machine->path, "it uses floating point");
    default:
        break;
    }
    path_give_up(machine->path, "it uses a type that the solver lacks");
}

static number integer_of(machine *machine, LLVMValueRef constant) {
    if (machine_width_of(constant) <= 64) {
        return number_of(machine->path->pool, LLVMConstIntGetSExtValue(constant));
    }
    /* LLVM's C interface gives a wider one only as text, such as "i128 -5". */
    char *text = LLVMPrintValueToString(constant);
    const number value = number_from_text(machine->path->pool, strchr(text, ' ') + 1);
    LLVMDisposeMessage(text);
    return value;
}

machine_value machine_constant(machine *machine, LLVMValueRef constant) {
    path *path = machine->path;
    LLVMTypeRef type = LLVMTypeOf(constant);
    machine_check_type(machine, type);
    if (LLVMIsAConstantInt(constant)) {
        return (machine_value){.integer = linear_constant(path, integer_of(machine, constant))};
    }
    if (LLVMIsAConstantPointerNull(constant)) {
        return (machine_value){.integer = linear_of(path, 0)};
    }
    if (LLVMIsAGlobalVariable(constant) || LLVMIsAFunction(constant)) {
        return memory_global(machine, constant);
    }
    if (LLVMIsAGlobalAlias(constant)) {
        if (LLVMGetLinkage(constant) == LLVMWeakAnyLinkage) {
            path_give_up(path, "it uses %s, which is weak, so another file may replace it",
                         machine_name_of(constant));
        }
        return machine_constant(machine, LLVMAliasGetAliasee(constant));
    }
    const bool is_expression = LLVMIsAConstantExpr(constant);
    const unsigned count =
        is_expression ? (unsigned)LLVMGetNumOperands(constant) : machine_member_count(type);
    if (count == 0) {
        path_give_up(path, "it uses a value that is not defined");
    }
    machine_value *parts = pool_allocate(path->pool, count * sizeof *parts);
    for (unsigned index = 0; index < count; index++) {
        parts[index] =
            machine_constant(machine, is_expression ? LLVMGetOperand(constant, index)
                                                    : LLVMGetAggregateElement(constant, index));
    }
    return is_expression ? machine_operate(machine, constant, LLVMGetConstOpcode(constant), parts)
                         : (machine_value){.members = parts};
}

const char *machine_name_of(LLVMValueRef value) {
    size_t length = 0;
    const char *name = LLVMGetValueName2(value, &length);
    if (!g_str_has_prefix(name, "_Z")) {
        return g_intern_string(name);
    }
    /* A C++ name lists its scopes, each after its length: _ZN3hal4rateE. */
    g_autoptr(GString) plain = g_string_new(NULL);
    for (const char *at = name + strspn(name, "_ZNKL"); g_ascii_isdigit(*at);) {
        char *start = NULL;
        length = strtoul(at, &start, 10);
        length = strnlen(start, length);
        g_string_append_printf(plain, "%s%.*s", plain->len ? "::" : "", (int)length, start);
        at = start + length + (start[length] == 'L');
    }
    return g_intern_string(plain->len ? plain->str : name);
}
