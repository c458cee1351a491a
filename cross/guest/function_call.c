#include "function_call.h"

#include "cross/elf/function_names.h"
#include "firmware.h"

#include <inttypes.h>
#include <string.h>

#define MEMORY_ALIGNMENT_BYTES 32
/* These follow the user's arguments, so that a parameter which was left out reads as zero. */
#define ZERO_ARGUMENTS 6

/* A C++ symbol holds its parameters' types. Returns 0 where it does not say more than "int". */
static unsigned declared_bits(const target *target, const char *prototype, size_t index) {
    g_auto(GStrv) types = g_strsplit_set(prototype ? strrchr(prototype, '(') + 1 : "", ",)", -1);
    const char *type = index < g_strv_length(types) ? types[index] : "";
    if (g_str_has_suffix(type, "long long") ||
        (g_str_has_suffix(type, "long") && target->isa->is_native)) {
        return 64;
    }
    return g_str_has_suffix(type, "long") ? 32 : 0;
}

/* Writes the arguments and their types as C, and gathers the memory that they point to. */
static void write_arguments(const target *target, const char *prototype,
                            const call_argument *arguments, size_t count, GString *types,
                            GString *values, GByteArray *memory) {
    for (size_t index = 0; index < count; index++) {
        const call_argument *argument = &arguments[index];
        const char *comma = index ? ", " : "";
        if (!argument->memory) {
            const unsigned bits = MAX(argument->bits, MAX(target->isa->int_bits,
                                                          declared_bits(target, prototype, index)));
            g_string_append_printf(types, "%suint%u_t", comma, bits);
            g_string_append_printf(values, "%s(uint%u_t)%" PRIu64 "ull", comma, bits,
                                   argument->value);
            continue;
        }
        static const uint8_t padding[MEMORY_ALIGNMENT_BYTES];
        size_t bytes = 0;
        const uint8_t *contents = g_bytes_get_data(argument->memory, &bytes);
        g_string_append_printf(types, "%svoid *", comma);
        g_string_append_printf(values, "%sguest_memory + %uu", comma, memory->len);
        g_byte_array_append(memory, contents, (unsigned)bytes);
        g_byte_array_append(memory, padding, sizeof padding - memory->len % sizeof padding);
    }
    for (size_t index = count; index < count + ZERO_ARGUMENTS; index++) {
        g_string_append(types, index ? ", long" : "long");
        g_string_append(values, index ? ", 0" : "0");
    }
}

/* Sets all of the call but its trace and its result. */
static bool build(const toolchain *tools, const char *path, const char *function,
                  const call_argument *arguments, size_t count, function_call *call,
                  GError **error) {
    g_autofree char *linked = firmware_link(tools, path, function, error);
    g_autoptr(elf_image) firmware = linked ? target_load_image(tools->chip, linked, error) : NULL;
    if (!firmware) {
        return false;
    }
    const elf_symbol *symbol = function_find(firmware, function, error);
    if (!symbol || !firmware_check_function(tools->chip, firmware, symbol->name, error)) {
        g_prefix_error(error, "%s: ", path);
        return false;
    }
    call->symbol = g_intern_string(symbol->name);
    g_autofree char *prototype = function_symbol_prototype(symbol->name);
    g_autoptr(GString) types = g_string_new(NULL), values = g_string_new(NULL);
    GByteArray *gathered = g_byte_array_new();
    write_arguments(tools->chip, prototype, arguments, count, types, values, gathered);
    g_autoptr(GBytes) memory = g_byte_array_free_to_bytes(gathered);
    if (call->result_bits == 0) {
        call->result_bits =
            MAX(tools->chip->isa->int_bits, declared_bits(tools->chip, prototype, 0));
    }
    g_autofree char *result =
        g_strdup_printf("uint%u_t", MAX(16u, 1u << g_bit_storage(call->result_bits - 1)));
    g_autofree char *pointer =
        firmware_function_pointer(tools->chip, firmware, symbol->name, result, types->str);
    g_autofree char *caller =
        g_strdup_printf("void guest_handle(const guest_request *request, guest_reply *reply) {\n"
                        "    reply->value = %s(%s);\n}\n",
                        pointer, values->str);
    call->program = firmware_guest_build(tools, g_steal_pointer(&firmware), caller, memory, error);
    return call->program != NULL;
}

function_call *function_call_run(const target *target, const char *path, const char *function,
                                 const call_argument *arguments, size_t count, unsigned result_bits,
                                 GError **error) {
    g_autoptr(toolchain) tools = toolchain_new(target, NULL, error);
    function_call call = {.result_bits = result_bits};
    if (!tools || !build(tools, path, function, arguments, count, &call, error)) {
        return NULL;
    }
    guest_reply reply;
    call.trace = guest_trace(call.program, &(guest_request){0}, &reply, 1,
                             (const char *[]){call.symbol, NULL}, NULL, error);
    if (!call.trace) {
        guest_free(call.program);
        g_prefix_error(error, "%s on %s: ", function, target->name);
        return NULL;
    }
    call.result = reply.value & UINT64_MAX >> (64 - call.result_bits);
    return g_memdup2(&call, sizeof call);
}

void function_call_free(function_call *call) {
    tracer_free(call->trace);
    guest_free(call->program);
    g_free(call);
}
