#include "initial_value.h"

static bool is_only_read(LLVMValueRef pointer) {
    for (LLVMUseRef use = LLVMGetFirstUse(pointer); use; use = LLVMGetNextUse(use)) {
        LLVMValueRef user = LLVMGetUser(use);
        const bool is_part =
            LLVMIsAGetElementPtrInst(user) ||
            (LLVMIsAConstantExpr(user) && LLVMGetConstOpcode(user) == LLVMGetElementPtr);
        if (is_part ? !is_only_read(user) : !LLVMIsALoadInst(user)) {
            return false;
        }
    }
    return true;
}

bool initial_value_lasts(LLVMValueRef global) {
    /* A section of its own may be patched after the build, or lie in an AVR's flash. */
    const char *section = LLVMGetSection(global);
    if (LLVMIsDeclaration(global) || LLVMIsExternallyInitialized(global) || (section && *section)) {
        return false;
    }
    switch (LLVMGetLinkage(global)) {
    case LLVMInternalLinkage:
    case LLVMPrivateLinkage:
        return LLVMIsGlobalConstant(global) || is_only_read(global);
    case LLVMExternalLinkage:
    case LLVMAvailableExternallyLinkage:
    case LLVMLinkOnceODRLinkage:
    case LLVMWeakODRLinkage:
        return LLVMIsGlobalConstant(global);
    default:
        return false;
    }
}

uint64_t initial_value_member_offset(LLVMTargetDataRef layout, LLVMTypeRef type, unsigned index) {
    return LLVMGetTypeKind(type) == LLVMStructTypeKind
               ? LLVMOffsetOfElement(layout, type, index)
               : index * LLVMABISizeOfType(layout, LLVMGetElementType(type));
}

LLVMValueRef initial_value_at(LLVMTargetDataRef layout, LLVMValueRef global, uint64_t offset,
                              uint64_t *start) {
    *start = 0;
    for (LLVMValueRef part = LLVMGetInitializer(global); part;) {
        LLVMTypeRef type = LLVMTypeOf(part);
        const uint64_t inside = offset - *start;
        if (inside >= LLVMStoreSizeOfType(layout, type)) {
            return NULL;
        }
        if (machine_member_count(type) == 0) {
            return part;
        }
        const unsigned index =
            LLVMGetTypeKind(type) == LLVMStructTypeKind
                ? LLVMElementAtOffset(layout, type, inside)
                : (unsigned)(inside / LLVMABISizeOfType(layout, LLVMGetElementType(type)));
        *start += initial_value_member_offset(layout, type, index);
        part = LLVMGetAggregateElement(part, index);
    }
    return NULL;
}
