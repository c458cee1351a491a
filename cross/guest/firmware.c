#include "firmware.h"

#include "cross/elf/function_names.h"
#include "cross/toolchain/paths.h"
#include "results/support/words.h"

#include <string.h>

/* What the caller's own variables and its stack need, at the least. */
#define RESERVE_BYTES 512

bool firmware_check_function(const target *target, const elf_image *image, const char *function,
                             GError **error) {
    const elf_symbol *symbol = function_find(image, function, error);
    size_t available = 0;
    if (!symbol) {
        return false;
    }
    if (symbol->obstacle) {
        return fail_with(error, ERROR_INPUT, "wrong architecture: %s is %s, which %s cannot run",
                         function, symbol->obstacle, target->name);
    }
    return image->is_object || elf_image_code(image, symbol->address, &available) ||
           fail_with(error, ERROR_INPUT, "damaged ELF file: %s lies outside its code", function);
}

char *firmware_link(const toolchain *tools, const char *path, const char *function,
                    GError **error) {
    g_autoptr(elf_image) image = target_load_image(tools->chip, path, error);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    if (!image || !image->is_object) {
        return image ? g_steal_pointer(&absolute) : NULL;
    }
    const elf_symbol *symbol = function_find(image, function, error);
    if (!symbol || !firmware_check_function(tools->chip, image, symbol->name, error)) {
        g_prefix_error(error, "%s: ", path);
        return NULL;
    }
    return toolchain_link_bare(tools, absolute, symbol->name, symbol->name, error);
}

char *firmware_function_pointer(const target *target, const elf_image *firmware,
                                const char *function, const char *result, const char *parameters) {
    return g_strdup_printf("((%s (%s *)(%s))GUEST_CODE_POINTER(0x%xul))", result,
                           target->isa->call_attribute ? target->isa->call_attribute(firmware) : "",
                           parameters, elf_image_symbol(firmware, function)->address);
}

static char *write_layout(const isa *set, const elf_image *firmware, const free_memory *room,
                          uint32_t memory_bytes, GError **error) {
    g_autoptr(GString) script = g_string_new(NULL);
    g_string_printf(script, "guest_memory = 0x%x;\n", room->data_start);
    for (const char *const *name = set->inherited_symbols; *name; name++) {
        const elf_symbol *symbol = elf_image_data_symbol(firmware, *name);
        g_string_append_printf(script, "\"%s\" = 0x%x;\n", *name, symbol ? symbol->address : 0);
    }
    const uint32_t after_memory =
        (room->data_start + memory_bytes + room->alignment) & -room->alignment;
    g_string_append_printf(script, "SECTIONS {\n  . = 0x%x;\n  .text : { *(.text .text.*) }\n",
                           room->code_start ? room->code_start : after_memory);
    g_string_append_printf(script, room->code_start ? "  . = 0x%x;\n" : "  . = ALIGN(0x%x);\n",
                           room->code_start ? after_memory : room->alignment);
    g_string_append(script, "  .data : { *(.*data .*data.* .*bss .*bss.* COMMON) }\n"
                            "  /DISCARD/ : { *(.ARM.exidx* .eh_frame .note*) }\n}\n");
    return paths_write_scratch("caller.ld", script->str, script->len, error);
}

static elf_image *build_caller(const toolchain *tools, const char *caller, const char *layout,
                               GError **error) {
    g_autofree char *text = g_strconcat("#include \"cross/protocol.h\"\n#include GUEST_ISA_HEADER\n"
                                        "extern char guest_memory[];\n",
                                        caller, NULL);
    g_autofree char *source = paths_write_scratch("caller.c", text, strlen(text), error);
    g_autofree char *object = source ? toolchain_compile_users(tools, source, NULL, error) : NULL;
    g_auto(GStrv) flags = toolchain_words(tools, "caller_flags");
    g_autoptr(GPtrArray) words = words_new();
    words_extend(words, (const char *const *)flags);
    words_add(words, "-n", "-T", layout, object);
    g_autofree char *path = object && toolchain_add_objects(tools, "caller_sources", words, error)
                                ? toolchain_link_plain(tools, words_argv(words), error)
                                : NULL;
    return path ? target_load_image(tools->chip, path, error) : NULL;
}

static void add_segment(elf_image *image, elf_segment segment, const void *data) {
    segment.data = g_memdup2(data, segment.bytes);
    g_array_append_val(image->segments, segment);
}

guest *firmware_guest_build(const toolchain *tools, elf_image *firmware, const char *caller,
                            GBytes *memory, GError **error) {
    g_autoptr(elf_image) image = firmware;
    const target *target = tools->chip;
    const free_memory room = target->isa->find_free_memory(target, image);
    const uint32_t memory_bytes = memory ? (uint32_t)g_bytes_get_size(memory) : 0;
    if ((uint64_t)room.data_start + memory_bytes + RESERVE_BYTES > room.data_end) {
        return null_with(error, ERROR_INPUT, "the arguments do not fit the %s's free memory",
                         target->isa->name);
    }
    g_autofree char *emulator = guest_describe_emulator(target, error);
    g_autofree char *layout =
        emulator ? write_layout(target->isa, image, &room, memory_bytes, error) : NULL;
    g_autoptr(elf_image) added = layout ? build_caller(tools, caller, layout, error) : NULL;
    if (!added) {
        return NULL;
    }
    if (elf_image_end(added, room.data_start, UINT32_MAX) > room.data_end) {
        return null_with(error, ERROR_INPUT, "the file leaves no memory free for a caller");
    }
    for (unsigned index = 0; index < added->segments->len; index++) {
        const elf_segment *segment = &g_array_index(added->segments, elf_segment, index);
        add_segment(image, *segment, segment->data);
    }
    if (memory_bytes > 0) {
        add_segment(image, (elf_segment){room.data_start, memory_bytes, .writable = true},
                    g_bytes_get_data(memory, NULL));
    }
    image->identity = added->identity;
    const guest guest = {target, g_steal_pointer(&image), .holds_firmware = true};
    return g_memdup2(&guest, sizeof guest);
}
