/* Lists the variables that hold numbers, each under a name of its own. */
#include "entries.h"

#include <string.h>

#define MAX_NUMBERS_IN_A_STRUCTURE 256

/* Clang may merge variables, and then adds an offset to the address of the whole. */
static bool address_of(Dwarf_Die *entry, Dwarf_Addr *address) {
    Dwarf_Attribute location, indexed;
    Dwarf_Op *steps = NULL;
    size_t count = 0;
    /* libdw cannot decode the 16-bit addresses that clang writes for the MSP430. */
    Dwarf_Block bytes;
    if (dwarf_formblock(dwarf_attr(entry, DW_AT_location, &location), &bytes) == 0 &&
        bytes.length == 3 && bytes.data[0] == DW_OP_addr) {
        *address = bytes.data[1] | (unsigned)bytes.data[2] << 8;
        return true;
    }
    if (dwarf_getlocation(dwarf_attr(entry, DW_AT_location, &location), &steps, &count) != 0 ||
        count == 0 || count > 2 || (count == 2 && steps[1].atom != DW_OP_plus_uconst)) {
        return false;
    }
    *address = steps[0].number;
    const bool is_known =
        steps[0].atom == DW_OP_addr ||
        (steps[0].atom == DW_OP_addrx && dwarf_getlocation_attr(&location, steps, &indexed) == 0 &&
         dwarf_formaddr(&indexed, address) == 0);
    *address += count == 2 ? steps[1].number : 0;
    return is_known;
}

/* On the AVR the debug information may hold only an address's low 16 bits. The name must agree too,
 * as the linker leaves the address 0 for what it dropped. */
static const elf_symbol *symbol_of(const debug_info *info, Dwarf_Die *entry) {
    const char *name = entry_text(entry, DW_AT_name);
    const GArray *symbols = info->image->data_symbols;
    Dwarf_Addr address = 0;
    if (!name || !address_of(entry, &address)) {
        return NULL;
    }
    const uint32_t mask = info->image->identity.machine == EM_AVR ? UINT16_MAX : UINT32_MAX;
    for (unsigned index = 0; index < symbols->len; index++) {
        const elf_symbol *symbol = &g_array_index(symbols, elf_symbol, index);
        if (((symbol->address - info->image->load_offset - address) & mask) == 0 &&
            strstr(symbol->name, name)) {
            return symbol;
        }
    }
    return NULL;
}

/* A variable, or a member of one at any depth. */
typedef struct part {
    Dwarf_Die entry;
    variable number;
} part;

/* DWARF 2 has an expression that adds the offset, where later versions have the number. */
static bool offset_of(Dwarf_Die *member, Dwarf_Word *offset) {
    Dwarf_Attribute attribute;
    Dwarf_Op *steps = NULL;
    size_t count = 0;
    if (dwarf_getlocation(dwarf_attr(member, DW_AT_data_member_location, &attribute), &steps,
                          &count) != 0 ||
        count != 1 || steps[0].atom != DW_OP_plus_uconst) {
        return false;
    }
    *offset = steps[0].number;
    return true;
}

static void add_members(const part *whole, GArray *parts) {
    Dwarf_Die type = whole->entry, member;
    if (!entry_follow(&type, DW_AT_type) || dwarf_peel_type(&type, &type) != 0 ||
        (dwarf_tag(&type) != DW_TAG_structure_type && dwarf_tag(&type) != DW_TAG_class_type)) {
        return;
    }
    for (int status = dwarf_child(&type, &member); status == 0;
         status = dwarf_siblingof(&member, &member)) {
        Dwarf_Attribute attribute;
        Dwarf_Word offset = 0;
        Dwarf_Word access =
            dwarf_tag(&type) == DW_TAG_class_type ? DW_ACCESS_private : DW_ACCESS_public;
        dwarf_formudata(dwarf_attr(&member, DW_AT_accessibility, &attribute), &access);
        if (dwarf_tag(&member) == DW_TAG_member && entry_text(&member, DW_AT_name) &&
            access == DW_ACCESS_public && !dwarf_hasattr(&member, DW_AT_bit_size) &&
            offset_of(&member, &offset)) {
            g_autofree char *name =
                g_strjoin(".", whole->number.name, entry_text(&member, DW_AT_name), NULL);
            const part inner = {member,
                                {g_intern_string(name), .is_const = whole->number.is_const,
                                 .address = whole->number.address + (uint32_t)offset}};
            g_array_append_val(parts, inner);
        }
    }
}

static void add_numbers(Dwarf_Die entry, const char *name, const elf_symbol *symbol,
                        GArray *globals) {
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(part));
    g_array_append_vals(parts, &(part){entry, {name, .address = symbol->address}}, 1);
    for (unsigned index = 0; index < MIN(parts->len, MAX_NUMBERS_IN_A_STRUCTURE); index++) {
        part next = g_array_index(parts, part, index);
        if (entry_read_type(next.entry, &next.number)) {
            add_members(&next, parts);
        } else {
            g_array_append_val(globals, next.number);
        }
    }
}

/* A variable with an address. Without debug information it has no entry. */
typedef struct located {
    const char *name;
    const elf_symbol *symbol;
    Dwarf_Die *entry;
    int nearness; /* Of those that share a name, the function sees the nearest. */
} located;

static GArray *locate(const debug_info *info, const char *function, bool takes_untyped) {
    GArray *found = g_array_new(FALSE, FALSE, sizeof(located));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    const Dwarf_CU *unit = entry_unit_of_function(info, function);
    for (unsigned index = 0; index < info->variables->len; index++) {
        Dwarf_Die *entry = &g_array_index(info->variables, Dwarf_Die, index);
        const elf_symbol *symbol = symbol_of(info, entry);
        if (symbol && g_hash_table_add(seen, (void *)symbol)) {
            const located typed = {entry_whole_name(info, *entry), symbol, entry,
                                   entry_declaration(*entry).cu == unit ? 2
                                                                        : entry_is_external(entry)};
            g_array_append_val(found, typed);
        }
    }
    for (unsigned index = 0; takes_untyped && index < info->image->data_symbols->len; index++) {
        const elf_symbol *symbol = &g_array_index(info->image->data_symbols, elf_symbol, index);
        if (!g_hash_table_contains(seen, symbol) && symbol->bytes <= 8 &&
            __builtin_popcount(symbol->bytes) == 1 &&
            g_regex_match_simple("^[A-Za-z_]\\w*$", symbol->name, G_REGEX_RAW, 0)) {
            const located untyped = {g_intern_string(symbol->name), symbol, NULL, 0};
            g_array_append_val(found, untyped);
        }
    }
    return found;
}

/* One that the function cannot see by a name that several have gets its address: hz_at_20000004. */
static const char *own_name(const GArray *all, const located *one) {
    for (unsigned index = 0; index < all->len; index++) {
        const located *other = &g_array_index(all, located, index);
        if (other->name == one->name && other->symbol->address != one->symbol->address &&
            other->nearness >= one->nearness) {
            g_autofree char *name = g_strdup_printf("%s_at_%x", one->name, one->symbol->address);
            return g_intern_string(name);
        }
    }
    return one->name;
}

GArray *debug_info_globals_for(const debug_info *info, const char *function, bool takes_untyped) {
    GArray *globals = g_array_new(FALSE, FALSE, sizeof(variable));
    g_autoptr(GArray) all = locate(info, function, takes_untyped);
    for (unsigned index = 0; index < all->len; index++) {
        const located *one = &g_array_index(all, located, index);
        if (one->entry) {
            add_numbers(*one->entry, own_name(all, one), one->symbol, globals);
            continue;
        }
        g_autofree char *spelling = g_strdup_printf("uint%u_t", 8 * one->symbol->bytes);
        const variable global = {own_name(all, one),
                                 g_intern_string(spelling),
                                 {(uint8_t)(8 * one->symbol->bytes), false, false},
                                 .address = one->symbol->address};
        g_array_append_val(globals, global);
    }
    return globals;
}
