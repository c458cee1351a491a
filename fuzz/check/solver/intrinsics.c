/* LLVM's own functions, which stand for the compiler's builtins and its checks. */
#include "memory.h"

#include <string.h>

typedef struct intrinsic_call {
    machine *machine;
    path *path;
    LLVMValueRef instruction;
    const machine_value *arguments;
    unsigned width; /* Of the first argument, if that is an integer. */
    bool is_signed;
    char variant;
} intrinsic_call;

static const linear *argument(const intrinsic_call *call, unsigned index) {
    const unsigned width = machine_width_of(LLVMGetOperand(call->instruction, index));
    return bits_wrap(call->path, call->arguments[index].integer, width,
                     call->is_signed && width > 1);
}

static uint64_t constant_argument(const intrinsic_call *call, unsigned index) {
    const linear *value = linear_tighten(call->path, argument(call, index));
    if (value->count != 0) {
        path_give_up(call->path, "it copies a number of bytes that varies");
    }
    return mpz_get_ui(value->constant);
}

static machine_value integer(const linear *value) {
    return (machine_value){.integer = value};
}

static machine_value nothing(const intrinsic_call *call) {
    return integer(linear_of(call->path, 0));
}

static machine_value first_argument(const intrinsic_call *call) {
    return call->arguments[0];
}

static const linear *exact_result(const intrinsic_call *call) {
    const linear *left = argument(call, 0), *right = argument(call, 1);
    if (call->variant == '*') {
        return arithmetic_product(call->path, left, right);
    }
    return call->variant == '+' ? linear_add(call->path, left, right)
                                : linear_subtract(call->path, left, right);
}

static machine_value with_overflow(const intrinsic_call *call) {
    const linear *exact = exact_result(call);
    const bool fits = bits_fit(call->path, exact, call->width, call->is_signed);
    machine_value *members = pool_allocate(call->path->pool, 2 * sizeof *members);
    members[0] = integer(linear_tighten(call->path, exact));
    members[1] = integer(linear_of(call->path, !fits));
    return (machine_value){.members = members};
}

static machine_value saturating(const intrinsic_call *call) {
    const linear *exact = exact_result(call);
    const linear *least = bits_least(call->path, call->width, call->is_signed);
    const linear *most = bits_most(call->path, call->width, call->is_signed);
    if (path_is_less(call->path, exact, least)) {
        return integer(least);
    }
    return integer(path_is_less(call->path, most, exact) ? most : exact);
}

static machine_value extreme(const intrinsic_call *call) {
    const linear *left = argument(call, 0), *right = argument(call, 1);
    return integer(path_is_less(call->path, left, right) == (call->variant == '<') ? left : right);
}

static machine_value absolute(const intrinsic_call *call) {
    const linear *size = arithmetic_magnitude(call->path, argument(call, 0));
    if (constant_argument(call, 1) && !bits_fit(call->path, size, call->width, true)) {
        path_stop(call->path, PATH_UNDEFINED, UNDEFINED_OVERFLOW);
    }
    return integer(size);
}

static machine_value funnel_shift(const intrinsic_call *call) {
    path *path = call->path;
    const linear *by = arithmetic_modulo(path, argument(call, 2), linear_of(path, call->width));
    const unsigned count = (unsigned)mpz_get_ui(path_pin(path, by));
    const linear *high = bits_shift_left(path, argument(call, 0), call->width);
    const linear *both = linear_add(path, high, argument(call, 1));
    return integer(
        bits_shift_right(path, both, call->variant == '<' ? call->width - count : count));
}

static machine_value swap_bytes(const intrinsic_call *call) {
    path *path = call->path;
    const linear *value = argument(call, 0), *swapped = linear_of(path, 0);
    for (unsigned low = 0; low < call->width; low += 8) {
        const linear *byte = bits_wrap(path, bits_shift_right(path, value, low), 8, false);
        swapped = linear_add(path, bits_shift_left(path, swapped, 8), byte);
    }
    return integer(swapped);
}

/* The variant is '<' for the leading zeros, and '>' for the trailing ones. */
static machine_value count_zeros(const intrinsic_call *call) {
    path *path = call->path;
    const linear *value = argument(call, 0), *one = linear_of(path, 1);
    unsigned zeros = 0;
    while (zeros < call->width &&
           (call->variant == '<'
                ? path_is_less(path, value, bits_power(path, call->width - zeros - 1))
                : path_is_less(path, bits_wrap(path, value, zeros + 1, false), one))) {
        zeros++;
    }
    if (zeros == call->width && constant_argument(call, 1)) {
        path_stop(path, PATH_UNDEFINED, UNDEFINED_BUILTIN);
    }
    return integer(linear_of(path, zeros));
}

static machine_value assume(const intrinsic_call *call) {
    if (path_is_less(call->path, argument(call, 0), linear_of(call->path, 1))) {
        path_stop(call->path, PATH_UNDEFINED, "an assumption of the code does not hold");
    }
    return nothing(call);
}

/* Only an optimiser can tell, so the code must be right either way. 0 is always a lawful answer. */
static machine_value is_constant(const intrinsic_call *call) {
    pool *pool = call->path->pool;
    if (call->path->is_one_input) {
        return nothing(call);
    }
    return integer(path_unknown(call->path, number_of(pool, 0), number_of(pool, 1),
                                "its answer depends on __builtin_constant_p"));
}

static machine_value trap(const intrinsic_call *call) {
    path_stop(call->path, PATH_UNDEFINED, "it traps");
}

/* The argument is the number of one of clang's checks. */
static machine_value failed_check(const intrinsic_call *call) {
    static const char *const reasons[] = {[0] = UNDEFINED_OVERFLOW,
                                          [1] = UNDEFINED_UNREACHABLE,
                                          [3] = UNDEFINED_DIVISION,
                                          [8] = UNDEFINED_BUILTIN,
                                          [11] = "it ends without returning a value",
                                          [12] = UNDEFINED_OVERFLOW,
                                          [13] = UNDEFINED_OVERFLOW,
                                          [18] = UNDEFINED_BOUNDS,
                                          [20] = UNDEFINED_SHIFT,
                                          [21] = UNDEFINED_OVERFLOW};
    const uint64_t check = constant_argument(call, 0);
    const char *reason = check < G_N_ELEMENTS(reasons) ? reasons[check] : NULL;
    path_stop(call->path, PATH_UNDEFINED, reason ? reason : "its behaviour is undefined");
}

static machine_value lifetime(const intrinsic_call *call) {
    memory_object *object = call->arguments[LLVMGetNumArgOperands(call->instruction) - 1].object;
    object->writes = NULL;
    object->has_ended = call->variant == '>';
    return nothing(call);
}

static machine_value copy(const intrinsic_call *call) {
    const machine_value to = call->arguments[0], from = call->arguments[1];
    const uint64_t bytes = constant_argument(call, 2);
    const bool may_overlap = call->variant == 'm';
    if (!may_overlap && to.object == from.object && !linear_is_same(to.integer, from.integer)) {
        const linear *gap = linear_subtract(call->path, to.integer, from.integer);
        if (path_is_less(call->path, arithmetic_magnitude(call->path, gap),
                         linear_of(call->path, bytes))) {
            path_stop(call->path, PATH_UNDEFINED, "it copies between bytes that overlap");
        }
    }
    memory_copy(call->machine, to, from, bytes, constant_argument(call, 3));
    return nothing(call);
}

static machine_value fill(const intrinsic_call *call) {
    memory_fill(call->machine, call->arguments[0], argument(call, 1), constant_argument(call, 2));
    return nothing(call);
}

static const struct {
    const char *name; /* After "llvm.", and before the types. */
    machine_value (*run)(const intrinsic_call *call);
    bool is_signed;
    char variant;
} intrinsics[] = {
    {"lifetime.start", lifetime, false, '<'},
    {"lifetime.end", lifetime, false, '>'},
    {"sadd.with.overflow", with_overflow, true, '+'},
    {"ssub.with.overflow", with_overflow, true, '-'},
    {"smul.with.overflow", with_overflow, true, '*'},
    {"uadd.with.overflow", with_overflow, false, '+'},
    {"usub.with.overflow", with_overflow, false, '-'},
    {"umul.with.overflow", with_overflow, false, '*'},
    {"sadd.sat", saturating, true, '+'},
    {"ssub.sat", saturating, true, '-'},
    {"uadd.sat", saturating, false, '+'},
    {"usub.sat", saturating, false, '-'},
    {"smin", extreme, true, '<'},
    {"smax", extreme, true, '>'},
    {"umin", extreme, false, '<'},
    {"umax", extreme, false, '>'},
    {"abs", absolute, true, 0},
    {"fshl", funnel_shift, false, '<'},
    {"fshr", funnel_shift, false, '>'},
    {"bswap", swap_bytes, false, 0},
    {"ctlz", count_zeros, false, '<'},
    {"cttz", count_zeros, false, '>'},
    {"expect", first_argument, false, 0},
    {"threadlocal.address", first_argument, false, 0},
    {"assume", assume, false, 0},
    {"is.constant", is_constant, false, 0},
    {"trap", trap, false, 0},
    {"ubsantrap", failed_check, false, 0},
    {"memcpy", copy, false, 'c'},
    {"memmove", copy, false, 'm'},
    {"memset", fill, false, 0},
};

machine_value machine_intrinsic(machine *machine, LLVMValueRef call,
                                const machine_value *arguments) {
    size_t length = 0;
    const char *name = LLVMGetValueName2(LLVMGetCalledValue(call), &length) + strlen("llvm.");
    for (unsigned index = 0; index < G_N_ELEMENTS(intrinsics); index++) {
        length = strlen(intrinsics[index].name);
        if (strncmp(name, intrinsics[index].name, length) == 0 &&
            (name[length] == '.' || name[length] == '\0')) {
            LLVMValueRef first = LLVMGetOperand(call, 0);
            const bool is_integer = LLVMGetTypeKind(LLVMTypeOf(first)) == LLVMIntegerTypeKind;
            return intrinsics[index].run(&(intrinsic_call){
                machine, machine->path, call, arguments, is_integer ? machine_width_of(first) : 0,
                intrinsics[index].is_signed, intrinsics[index].variant});
        }
    }
    path_give_up(machine->path, "it uses the builtin %.*s", (int)strcspn(name, "."), name);
}
