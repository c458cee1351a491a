#include "memory.h"

#include "initial_value.h"

#include <string.h>

#define MAX_TABLE_ENTRIES 256
#define MAX_FILL_BYTES 4096

/* Bytes of an object, as they were at one moment. */
typedef struct memory_view {
    const memory_object *object;
    const struct memory_write *writes;
    uint64_t offset;
    bool is_volatile;
} memory_view;

typedef struct memory_write {
    const struct memory_write *earlier;
    uint64_t offset, bytes;
    machine_value value;
    LLVMValueRef type;  /* As C's aliasing rules know it, or NULL where it may alias any. */
    memory_view source; /* Of a copy, which has no value. */
} memory_write;

static machine_value start_of(machine *machine, memory_object *object) {
    return (machine_value){linear_of(machine->path, 0), .object = object};
}

machine_value memory_local(machine *machine, uint64_t bytes) {
    memory_object *object = pool_allocate(machine->path->pool, sizeof *object);
    object->bytes = bytes;
    return start_of(machine, object);
}

machine_value memory_global(machine *machine, LLVMValueRef global) {
    memory_object *object = g_hash_table_lookup(machine->globals, global);
    if (!object) {
        LLVMTypeRef type = LLVMGlobalGetValueType(global);
        if (LLVMGetLinkage(global) == LLVMExternalWeakLinkage) {
            path_give_up(machine->path, "it uses %s, which may be absent", machine_name_of(global));
        }
        object = pool_allocate(machine->path->pool, sizeof *object);
        object->global = global;
        object->bytes = LLVMTypeIsSized(type) ? LLVMABISizeOfType(machine->layout, type) : 0;
        g_hash_table_insert(machine->globals, global, object);
    }
    return start_of(machine, object);
}

/* The offset that a pointer has on this path, once it is known to be valid. */
static uint64_t locate(machine *machine, machine_value pointer, uint64_t bytes) {
    path *path = machine->path;
    const memory_object *object = pointer.object;
    if (!object) {
        path_give_up(path, "it uses a register or a fixed address");
    }
    if (object->has_ended) {
        path_stop(path, PATH_UNDEFINED, "it uses a local variable after its end");
    }
    if (object->global && object->bytes == 0) {
        path_give_up(path, "it uses %s, whose size is unknown", machine_name_of(object->global));
    }
    if (path_is_negative(path, pointer.integer) ||
        path_is_less(path, linear_of(path, (wide)object->bytes - bytes), pointer.integer)) {
        path_stop(path, PATH_UNDEFINED, UNDEFINED_BOUNDS);
    }
    if (!linear_has_few_values(path, linear_tighten(path, pointer.integer), MAX_TABLE_ENTRIES)) {
        path_give_up(path, "it uses a table of more than %d entries", MAX_TABLE_ENTRIES);
    }
    return mpz_get_ui(path_pin(path, pointer.integer));
}

static memory_view view_of(machine *machine, machine_value pointer, uint64_t bytes,
                           bool is_volatile) {
    const uint64_t offset = locate(machine, pointer, bytes);
    return (memory_view){pointer.object, pointer.object->writes, offset, is_volatile};
}

/* The type that clang's alias tag gives an access; NULL for a char, a union's member or none. */
static LLVMValueRef alias_type(LLVMValueRef access) {
    LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(access));
    LLVMValueRef tag = LLVMGetMetadata(access, LLVMGetMDKindIDInContext(context, "tbaa", 4));
    if (!tag) {
        return NULL;
    }
    LLVMValueRef type = LLVMGetOperand(tag, 1);
    unsigned length = 0;
    const char *name = LLVMGetMDString(LLVMGetOperand(type, 0), &length);
    return name && strncmp(name, "omnipotent char", length) == 0 ? NULL : type;
}

static machine_value read_bytes(machine *machine, memory_view view, uint64_t bytes,
                                LLVMValueRef type);

static const linear *plain_bits(machine *machine, machine_value value) {
    if (value.object) {
        path_give_up(machine->path, "it uses an address as a number");
    }
    return value.integer;
}

static machine_value read_in_two(machine *machine, memory_view view, uint64_t bytes,
                                 uint64_t low_bytes, LLVMValueRef type) {
    path *path = machine->path;
    const linear *low = plain_bits(machine, read_bytes(machine, view, low_bytes, type));
    view.offset += low_bytes;
    const linear *high = plain_bits(machine, read_bytes(machine, view, bytes - low_bytes, type));
    const unsigned low_bits = 8 * (unsigned)low_bytes;
    low = bits_wrap(path, low, low_bits, false);
    return (machine_value){.integer = linear_add(path, low, bits_shift_left(path, high, low_bits))};
}

/* Reads from a value that shares some of the bytes, and the rest from wherever they are. */
static machine_value read_from(machine *machine, const memory_write *write, memory_view view,
                               uint64_t bytes, LLVMValueRef type) {
    const uint64_t end = write->offset + write->bytes;
    if (write->offset > view.offset || end < view.offset + bytes) {
        const uint64_t border = write->offset > view.offset ? write->offset : end;
        return read_in_two(machine, view, bytes, border - view.offset, type);
    }
    const uint64_t skipped = view.offset - write->offset;
    if (write->source.object) {
        memory_view source = write->source;
        source.offset += skipped;
        return read_bytes(machine, source, bytes, NULL);
    }
    if (type && write->type && type != write->type) {
        path_give_up(machine->path, "it reads a variable through a pointer to another type");
    }
    if (write->bytes == bytes) {
        return write->value;
    }
    const linear *whole = plain_bits(machine, write->value);
    return (machine_value){.integer =
                               bits_shift_right(machine->path, whole, 8 * (unsigned)skipped)};
}

static machine_value read_bytes(machine *machine, memory_view view, uint64_t bytes,
                                LLVMValueRef type) {
    path *path = machine->path;
    for (const memory_write *write = view.writes; write; write = write->earlier) {
        if (write->offset < view.offset + bytes && view.offset < write->offset + write->bytes) {
            return read_from(machine, write, view, bytes, type);
        }
    }
    LLVMValueRef global = view.object->global;
    const number all_ones = bits_most(path, 8 * (unsigned)bytes, false)->constant;
    if (!global) {
        /* Padding and the neighbours of a bit-field are read with no type, and may hold anything.
         */
        static const char unset[] = "it may read a local variable before that is set";
        if (type) {
            path_give_up(path, unset);
        }
        return (machine_value){.integer =
                                   path_unknown(path, number_of(path->pool, 0), all_ones, unset)};
    }
    if (view.is_volatile || !initial_value_lasts(global)) {
        char reason[200];
        g_snprintf(reason, sizeof reason, "it reads %s, which is no input",
                   machine_name_of(global));
        return (machine_value){.integer =
                                   path_unknown(path, number_of(path->pool, 0), all_ones, reason)};
    }
    memory_write initial = {0};
    LLVMValueRef part = initial_value_at(machine->layout, global, view.offset, &initial.offset);
    if (!part) {
        path_give_up(path, "it reads between the members of %s", machine_name_of(global));
    }
    initial.bytes = LLVMStoreSizeOfType(machine->layout, LLVMTypeOf(part));
    initial.value = machine_constant(machine, part);
    return read_from(machine, &initial, view, bytes, NULL);
}

static void add_write(machine *machine, memory_object *object, memory_write write) {
    const memory_write *newest = object->writes;
    const bool replaces = newest && newest->offset == write.offset && newest->bytes == write.bytes;
    write.earlier = replaces ? newest->earlier : newest;
    memory_write *kept = pool_allocate(machine->path->pool, sizeof *kept);
    *kept = write;
    object->writes = kept;
}

static uint64_t scalar_bytes(machine *machine, LLVMTypeRef type) {
    machine_check_type(machine, type);
    const uint64_t bytes = LLVMStoreSizeOfType(machine->layout, type);
    if (LLVMSizeOfTypeInBits(machine->layout, type) != 8 * bytes) {
        path_give_up(machine->path, "it stores an integer of an unusual width");
    }
    return bytes;
}

static machine_value read_value(machine *machine, memory_view view, LLVMTypeRef type,
                                LLVMValueRef alias) {
    const unsigned count = machine_member_count(type);
    if (count == 0) {
        const machine_value value = read_bytes(machine, view, scalar_bytes(machine, type), alias);
        if (LLVMGetTypeKind(type) == LLVMIntegerTypeKind) {
            plain_bits(machine, value);
        }
        return value;
    }
    machine_value *members = pool_allocate(machine->path->pool, count * sizeof *members);
    for (unsigned index = 0; index < count; index++) {
        memory_view member = view;
        member.offset += initial_value_member_offset(machine->layout, type, index);
        members[index] = read_value(machine, member, machine_member_type(type, index), alias);
    }
    return (machine_value){.members = members};
}

static void write_value(machine *machine, memory_object *object, uint64_t offset, LLVMTypeRef type,
                        machine_value value, LLVMValueRef alias) {
    const unsigned count = machine_member_count(type);
    if (count == 0) {
        add_write(machine, object,
                  (memory_write){.offset = offset,
                                 .bytes = scalar_bytes(machine, type),
                                 .value = value,
                                 .type = alias});
    }
    for (unsigned index = 0; index < count; index++) {
        write_value(machine, object,
                    offset + initial_value_member_offset(machine->layout, type, index),
                    machine_member_type(type, index), value.members[index], alias);
    }
}

static void check_alignment(machine *machine, LLVMValueRef access, uint64_t offset) {
    if (offset % MAX(LLVMGetAlignment(access), 1) != 0) {
        path_give_up(machine->path, "it uses a pointer that is not aligned");
    }
}

/* In C, GCC computes with a bit-field that is wider than int in that field's own width, and clang
 * in its declared type. Only the name that clang gives the load shows a bit-field. */
static void check_bit_field(machine *machine, LLVMValueRef load) {
    size_t length = 0;
    const unsigned int_bits = LLVMPointerSize(machine->layout) == 2 ? 16 : 32;
    if (g_str_has_prefix(LLVMGetValueName2(load, &length), "bf.load") &&
        LLVMSizeOfTypeInBits(machine->layout, LLVMTypeOf(load)) > int_bits) {
        path_give_up(machine->path, "it uses wide bit-fields, on which compilers differ");
    }
}

machine_value memory_load(machine *machine, LLVMValueRef access, machine_value pointer) {
    LLVMTypeRef type = LLVMTypeOf(access);
    const memory_view view = view_of(machine, pointer, LLVMStoreSizeOfType(machine->layout, type),
                                     LLVMGetVolatile(access));
    check_alignment(machine, access, view.offset);
    check_bit_field(machine, access);
    return read_value(machine, view, type, alias_type(access));
}

/* The compiler has already put a constant's value wherever it is read, unless it is volatile. */
static uint64_t locate_writable(machine *machine, machine_value pointer, uint64_t bytes,
                                bool is_volatile) {
    const uint64_t offset = locate(machine, pointer, bytes);
    LLVMValueRef global = pointer.object->global;
    if (global && LLVMIsGlobalConstant(global) && !is_volatile) {
        path_give_up(machine->path, "it writes to the constant %s", machine_name_of(global));
    }
    return offset;
}

void memory_store(machine *machine, LLVMValueRef access, machine_value pointer,
                  machine_value value) {
    LLVMTypeRef type = LLVMTypeOf(LLVMGetOperand(access, 0));
    const uint64_t offset = locate_writable(
        machine, pointer, LLVMStoreSizeOfType(machine->layout, type), LLVMGetVolatile(access));
    check_alignment(machine, access, offset);
    write_value(machine, pointer.object, offset, type, value, alias_type(access));
}

void memory_copy(machine *machine, machine_value to, machine_value from, uint64_t bytes,
                 bool is_volatile) {
    const memory_view source = view_of(machine, from, bytes, is_volatile);
    const uint64_t offset = locate_writable(machine, to, bytes, is_volatile);
    add_write(machine, to.object,
              (memory_write){.offset = offset, .bytes = bytes, .source = source});
}

void memory_fill(machine *machine, machine_value to, const linear *byte, uint64_t bytes) {
    path *path = machine->path;
    if (bytes > MAX_FILL_BYTES) {
        path_give_up(path, "it fills more than %d bytes", MAX_FILL_BYTES);
    }
    const uint64_t offset = locate_writable(machine, to, bytes, false);
    const linear *ones =
        arithmetic_floor(path, bits_most(path, 8 * (unsigned)bytes, false), linear_of(path, 255));
    const linear *filled = arithmetic_product(path, ones, bits_wrap(path, byte, 8, false));
    add_write(machine, to.object,
              (memory_write){.offset = offset, .bytes = bytes, .value = {.integer = filled}});
}
