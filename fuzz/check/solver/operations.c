/* The instructions that only compute. clang's unoptimised code makes a poison value only where the
 * source is undefined, so that ends the path at once. */
#include "initial_value.h"
#include "memory.h"

static void require(path *path, bool holds, const char *otherwise) {
    if (!holds) {
        path_stop(path, PATH_UNDEFINED, otherwise);
    }
}

static const linear *ring_operation(path *path, LLVMOpcode opcode, const linear *left,
                                    const linear *right) {
    switch (opcode) {
    case LLVMAdd:
        return linear_add(path, left, right);
    case LLVMSub:
        return linear_subtract(path, left, right);
    default:
        return arithmetic_product(path, left, right);
    }
}

static unsigned shift_count(path *path, const linear *count, unsigned width) {
    count = bits_wrap(path, count, width, false);
    require(path, path_is_less(path, count, linear_of(path, width)), UNDEFINED_SHIFT);
    return (unsigned)mpz_get_ui(path_pin(path, count));
}

/* Sums, products and left shifts, which may be marked as never wrapping. */
static const linear *wrapping_operation(path *path, LLVMValueRef instruction, LLVMOpcode opcode,
                                        const linear *left, const linear *right) {
    const unsigned width = machine_width_of(instruction);
    const bool is_shift = opcode == LLVMShl;
    right = is_shift ? bits_power(path, shift_count(path, right, width)) : right;
    const bool never_wraps[] = {LLVMGetNUW(instruction), LLVMGetNSW(instruction)};
    const linear *result = NULL;
    for (int is_signed = 0; is_signed <= 1; is_signed++) {
        if (never_wraps[is_signed]) {
            const linear *first = bits_wrap(path, left, width, is_signed);
            const linear *second = is_shift ? right : bits_wrap(path, right, width, is_signed);
            result = ring_operation(path, opcode, first, second);
            require(path, bits_fit(path, result, width, is_signed), UNDEFINED_OVERFLOW);
        }
    }
    result = result ? linear_tighten(path, result) : ring_operation(path, opcode, left, right);
    /* A wrap that is put off for ever would let the numbers grow without end. */
    const size_t size = MAX(mpz_sizeinbase(result->least, 2), mpz_sizeinbase(result->most, 2));
    return size > 4 * width ? bits_wrap(path, result, width, false) : result;
}

static const linear *division(path *path, LLVMValueRef instruction, LLVMOpcode opcode,
                              const linear *left, const linear *right) {
    const unsigned width = machine_width_of(instruction);
    const bool is_signed = opcode == LLVMSDiv || opcode == LLVMSRem;
    const bool wants_rest = opcode == LLVMURem || opcode == LLVMSRem;
    const linear *zero = linear_of(path, 0);
    left = bits_wrap(path, left, width, is_signed);
    right = bits_wrap(path, right, width, is_signed);
    require(path, !path_is_equal(path, right, zero), UNDEFINED_DIVISION);
    require(path,
            !is_signed || !path_is_equal(path, right, linear_of(path, -1)) ||
                path_is_less(path, bits_least(path, width, true), left),
            UNDEFINED_DIVISION);
    const bool left_is_negative = path_is_negative(path, left);
    const bool right_is_negative = path_is_negative(path, right);
    left = left_is_negative ? linear_negate(path, left) : left;
    right = right_is_negative ? linear_negate(path, right) : right;
    if (wants_rest) {
        const linear *rest = arithmetic_modulo(path, left, right);
        return left_is_negative ? linear_negate(path, rest) : rest;
    }
    require(path,
            !LLVMGetExact(instruction) ||
                path_is_equal(path, arithmetic_modulo(path, left, right), zero),
            UNDEFINED_DIVISION);
    const linear *quotient = arithmetic_floor(path, left, right);
    return left_is_negative != right_is_negative ? linear_negate(path, quotient) : quotient;
}

static const linear *right_shift(path *path, LLVMValueRef instruction, bool is_signed,
                                 const linear *value, const linear *by) {
    const unsigned width = machine_width_of(instruction), count = shift_count(path, by, width);
    require(path,
            !LLVMGetExact(instruction) ||
                path_is_equal(path, bits_wrap(path, value, count, false), linear_of(path, 0)),
            UNDEFINED_SHIFT);
    return bits_shift_right(path, bits_wrap(path, value, width, is_signed), count);
}

static bool compare(machine *machine, LLVMValueRef instruction, machine_value first,
                    machine_value second) {
    path *path = machine->path;
    const LLVMIntPredicate predicate = LLVMGetICmpPredicate(instruction);
    const bool is_equality = predicate == LLVMIntEQ || predicate == LLVMIntNE;
    if (first.object != second.object) {
        const linear *address = first.object ? second.integer : first.integer;
        if (!is_equality || (first.object && second.object) ||
            !linear_is_same(address, linear_of(path, 0))) {
            path_give_up(path, "it compares the addresses of different variables");
        }
        return predicate == LLVMIntNE;
    }
    const unsigned width =
        (unsigned)LLVMSizeOfTypeInBits(machine->layout, LLVMTypeOf(LLVMGetOperand(instruction, 0)));
    const bool is_signed =
        predicate >= LLVMIntSGT ||
        (is_equality && (mpz_sgn(first.integer->least) < 0 || mpz_sgn(second.integer->least) < 0));
    const linear *left = bits_wrap(path, first.integer, width, is_signed);
    const linear *right = bits_wrap(path, second.integer, width, is_signed);
    switch (predicate) {
    case LLVMIntEQ:
        return path_is_equal(path, left, right);
    case LLVMIntNE:
        return !path_is_equal(path, left, right);
    case LLVMIntULT:
    case LLVMIntSLT:
        return path_is_less(path, left, right);
    case LLVMIntUGT:
    case LLVMIntSGT:
        return path_is_less(path, right, left);
    case LLVMIntULE:
    case LLVMIntSLE:
        return !path_is_less(path, right, left);
    default:
        return !path_is_less(path, left, right);
    }
}

static machine_value element_pointer(machine *machine, LLVMValueRef instruction,
                                     const machine_value *operands) {
    path *path = machine->path;
    machine_value pointer = operands[0];
    LLVMTypeRef type = LLVMGetGEPSourceElementType(instruction);
    for (unsigned place = 1; place < (unsigned)LLVMGetNumOperands(instruction); place++) {
        const unsigned width = machine_width_of(LLVMGetOperand(instruction, place));
        const linear *index = bits_wrap(path, operands[place].integer, width, true);
        if (place > 1 && LLVMGetTypeKind(type) == LLVMStructTypeKind) {
            const unsigned member = (unsigned)mpz_get_ui(index->constant);
            pointer.integer = linear_plus(path, pointer.integer,
                                          LLVMOffsetOfElement(machine->layout, type, member));
            type = LLVMStructGetTypeAtIndex(type, member);
        } else {
            type = place > 1 ? LLVMGetElementType(type) : type;
            const number size = number_of(path->pool, LLVMABISizeOfType(machine->layout, type));
            pointer.integer = linear_add_scaled(path, pointer.integer, index, size);
        }
    }
    if (pointer.object && pointer.object->bytes != 0) {
        require(path,
                !path_is_negative(path, pointer.integer) &&
                    !path_is_less(path, linear_of(path, pointer.object->bytes), pointer.integer),
                UNDEFINED_BOUNDS);
    }
    return pointer;
}

static const linear *change_width(path *path, LLVMValueRef instruction, LLVMOpcode opcode,
                                  const linear *value) {
    const unsigned from = machine_width_of(LLVMGetOperand(instruction, 0));
    if (opcode == LLVMTrunc) {
        const bool never_wraps[] = {LLVMGetNUW(instruction), LLVMGetNSW(instruction)};
        for (int is_signed = 0; is_signed <= 1; is_signed++) {
            require(path,
                    !never_wraps[is_signed] ||
                        bits_fit(path, bits_wrap(path, value, from, is_signed),
                                 machine_width_of(instruction), is_signed),
                    UNDEFINED_OVERFLOW);
        }
        return value;
    }
    require(path,
            opcode != LLVMZExt || !LLVMGetNNeg(instruction) ||
                !path_is_negative(path, bits_wrap(path, value, from, true)),
            UNDEFINED_OVERFLOW);
    return bits_wrap(path, value, from, opcode == LLVMSExt);
}

static const linear *integer_operation(machine *machine, LLVMValueRef instruction,
                                       LLVMOpcode opcode, const machine_value *operands) {
    path *path = machine->path;
    const linear *left = operands[0].integer;
    switch (opcode) {
    case LLVMAdd:
    case LLVMSub:
    case LLVMMul:
    case LLVMShl:
        return wrapping_operation(path, instruction, opcode, left, operands[1].integer);
    case LLVMUDiv:
    case LLVMSDiv:
    case LLVMURem:
    case LLVMSRem:
        return division(path, instruction, opcode, left, operands[1].integer);
    case LLVMLShr:
    case LLVMAShr:
        return right_shift(path, instruction, opcode == LLVMAShr, left, operands[1].integer);
    case LLVMAnd:
        return bits_and(path, left, operands[1].integer, machine_width_of(instruction));
    case LLVMOr:
        if (LLVMGetIsDisjoint(instruction)) {
            const unsigned width = machine_width_of(instruction);
            const linear *both = bits_and(path, left, operands[1].integer, width);
            require(path,
                    path_is_equal(path, bits_wrap(path, both, width, false), linear_of(path, 0)),
                    UNDEFINED_OVERFLOW);
        }
        return bits_merge(path, left, operands[1].integer, machine_width_of(instruction), 1);
    case LLVMXor:
        return bits_merge(path, left, operands[1].integer, machine_width_of(instruction), 2);
    case LLVMTrunc:
    case LLVMZExt:
    case LLVMSExt:
        return change_width(path, instruction, opcode, left);
    case LLVMICmp:
        return linear_of(path, compare(machine, instruction, operands[0], operands[1]));
    case LLVMPtrToInt:
        path_give_up(path, "it uses an address as a number");
    case LLVMIntToPtr:
        path_give_up(path, "it uses a register or a fixed address");
    default:
        path_give_up(path, "it uses an operation that the solver lacks");
    }
}

machine_value machine_operate(machine *machine, LLVMValueRef instruction, LLVMOpcode opcode,
                              const machine_value *operands) {
    path *path = machine->path;
    if (opcode == LLVMGetElementPtr) {
        return element_pointer(machine, instruction, operands);
    }
    if (!LLVMIsAInstruction(instruction) && opcode != LLVMIntToPtr) {
        path_give_up(path, "it uses an address as a number");
    }
    if (opcode == LLVMSelect) {
        const linear *choice = bits_wrap(path, operands[0].integer, 1, false);
        return path_is_less(path, choice, linear_of(path, 1)) ? operands[2] : operands[1];
    }
    if (opcode == LLVMExtractValue) {
        machine_value member = operands[0];
        for (unsigned level = 0; level < LLVMGetNumIndices(instruction); level++) {
            member = member.members[LLVMGetIndices(instruction)[level]];
        }
        return member;
    }
    return (machine_value){.integer = integer_operation(machine, instruction, opcode, operands)};
}
