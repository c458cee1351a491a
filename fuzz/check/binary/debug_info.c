#include "debug_info.h"

#include "cross/elf/short_addresses.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Stops a walk through damaged information that points to itself. */
#define MAX_TYPE_LAYERS 64
#define MAX_NUMBERS_IN_A_STRUCTURE 256

struct debug_info {
    const elf_image *image;
    int file;
    Elf *elf;
    Dwarf *dwarf;
    GArray *functions, *variables; /* Dwarf_Die */
};

/* Gathers what is defined outside functions. */
static void gather(const debug_info *info, Dwarf_Die unit) {
    g_autoptr(GArray) scopes = g_array_new(FALSE, FALSE, sizeof(Dwarf_Die));
    g_array_append_val(scopes, unit);
    for (unsigned index = 0; index < scopes->len; index++) {
        Dwarf_Die entry;
        for (int status = dwarf_child(&g_array_index(scopes, Dwarf_Die, index), &entry);
             status == 0; status = dwarf_siblingof(&entry, &entry)) {
            const int tag = dwarf_tag(&entry);
            if (tag == DW_TAG_namespace || tag == DW_TAG_class_type ||
                tag == DW_TAG_structure_type) {
                g_array_append_val(scopes, entry);
            } else if ((tag == DW_TAG_subprogram || tag == DW_TAG_variable) &&
                       !dwarf_hasattr(&entry, DW_AT_declaration)) {
                g_array_append_vals(tag == DW_TAG_variable ? info->variables : info->functions,
                                    &entry, 1);
            }
        }
    }
}

debug_info *debug_info_open(const char *path, const elf_image *image) {
    debug_info *info = g_new(debug_info, 1);
    *info = (debug_info){image,
                         open(path, O_RDONLY | O_CLOEXEC),
                         NULL,
                         NULL,
                         g_array_new(FALSE, FALSE, sizeof(Dwarf_Die)),
                         g_array_new(FALSE, FALSE, sizeof(Dwarf_Die))};
    info->elf = elf_begin(info->file, ELF_C_READ, NULL);
    short_addresses_disguise(info->elf);
    info->dwarf = info->elf ? dwarf_begin_elf(info->elf, DWARF_C_READ, NULL) : NULL;
    Dwarf_Die unit;
    for (Dwarf_CU *next = NULL;
         info->dwarf && dwarf_get_units(info->dwarf, next, &next, NULL, NULL, &unit, NULL) == 0;) {
        gather(info, unit);
    }
    return info;
}

void debug_info_free(debug_info *info) {
    g_array_unref(info->functions);
    g_array_unref(info->variables);
    dwarf_end(info->dwarf);
    elf_end(info->elf);
    close(info->file);
    g_free(info);
}

static const char *text_of(Dwarf_Die *entry, unsigned name) {
    Dwarf_Attribute attribute;
    return dwarf_formstring(dwarf_attr_integrate(entry, name, &attribute));
}

/* Makes the entry the one that an attribute refers to. False where it has no such attribute. */
static bool follow(Dwarf_Die *entry, unsigned name) {
    Dwarf_Attribute attribute;
    return dwarf_formref_die(dwarf_attr_integrate(entry, name, &attribute), entry) != NULL;
}

static bool is_standard_name(const char *name) {
    return name && g_regex_match_simple("^u?int(_least|_fast)?(8|16|32|64)_t$", name, 0, 0);
}

/* Returns what the entry's type is if it is no number, such as "a pointer", and else NULL. */
static const char *read_type(Dwarf_Die entry, variable *found) {
    const char *spelling = NULL;
    for (int layer = 0; layer < MAX_TYPE_LAYERS; layer++) {
        if (!follow(&entry, DW_AT_type)) {
            return layer == 0 ? "void" : "no number";
        }
        const int tag = dwarf_tag(&entry);
        const char *name = text_of(&entry, DW_AT_name);
        found->is_const |= tag == DW_TAG_const_type;
        spelling = !spelling && is_standard_name(name) ? name : spelling;
        if (tag == DW_TAG_base_type) {
            Dwarf_Attribute attribute;
            Dwarf_Word encoding = 0;
            dwarf_formudata(dwarf_attr(&entry, DW_AT_encoding, &attribute), &encoding);
            const int bytes = dwarf_bytesize(&entry);
            const bool is_float = encoding == DW_ATE_float, is_boolean = encoding == DW_ATE_boolean;
            found->type = (value_type){
                (uint8_t)(is_boolean ? 1 : 8 * bytes),
                is_float || encoding == DW_ATE_signed || encoding == DW_ATE_signed_char, is_float};
            found->spelling = g_intern_string(is_boolean ? "uint8_t" : spelling ? spelling : name);
            const bool is_usual =
                bytes == 4 || bytes == 8 || (!is_float && (bytes == 1 || bytes == 2));
            return is_usual && encoding != DW_ATE_complex_float && found->spelling
                       ? NULL
                       : "a number of another width than 8, 16, 32 or 64 bits";
        }
        if (tag == DW_TAG_pointer_type || tag == DW_TAG_reference_type ||
            tag == DW_TAG_rvalue_reference_type) {
            return tag == DW_TAG_pointer_type ? "a pointer" : "a reference";
        }
        if (tag == DW_TAG_array_type || tag == DW_TAG_structure_type || tag == DW_TAG_class_type ||
            tag == DW_TAG_union_type) {
            return tag == DW_TAG_array_type ? "an array" : "a structure";
        }
    }
    return "no number";
}

/* GCC gives no linkage name for what is static in C++, so look for the name in mangled form. A
 * name with a dot is the compiler's own variant, whose parameters may differ. */
static const elf_symbol *symbol_of(Dwarf_Die *entry, const GArray *symbols) {
    const char *linkage = text_of(entry, DW_AT_linkage_name), *name = text_of(entry, DW_AT_name);
    linkage = linkage ? linkage : text_of(entry, DW_AT_MIPS_linkage_name);
    g_autofree char *mangled = name && !linkage ? g_strdup_printf("_Z*%zu%.*s*", strcspn(name, "<"),
                                                                  (int)strcspn(name, "<"), name)
                                                : NULL;
    const elf_symbol *found = NULL;
    for (unsigned index = 0; index < symbols->len; index++) {
        const elf_symbol *symbol = &g_array_index(symbols, elf_symbol, index);
        if (g_strcmp0(symbol->name, linkage ? linkage : name) == 0) {
            return symbol;
        }
        if (mangled && symbol->name[0] == '_' && !strchr(symbol->name, '.') &&
            g_pattern_match_simple(mangled, symbol->name)) {
            found = symbol;
        }
    }
    return found;
}

static bool read_parameters(Dwarf_Die entry, const char *shown_name, function_info *function,
                            GError **error) {
    Dwarf_Die child, origin = entry;
    /* A compiled copy of an inline function may leave out the parameters that it does not use. */
    entry = dwarf_hasattr(&entry, DW_AT_abstract_origin) && follow(&origin, DW_AT_abstract_origin)
                ? origin
                : entry;
    for (int status = dwarf_child(&entry, &child); status == 0;
         status = dwarf_siblingof(&child, &child)) {
        if (dwarf_tag(&child) == DW_TAG_unspecified_parameters) {
            return fail_with(error, ERROR_INPUT, "%s takes a varying number of arguments",
                             shown_name);
        }
        if (dwarf_tag(&child) != DW_TAG_formal_parameter) {
            continue;
        }
        variable parameter = {.name = g_intern_string(text_of(&child, DW_AT_name))};
        const char *obstacle = read_type(child, &parameter);
        if (obstacle) {
            return fail_with(error, ERROR_INPUT,
                             "the parameter '%s' of %s is %s; check a small function that takes "
                             "numbers and calls it",
                             parameter.name ? parameter.name : "", shown_name, obstacle);
        }
        if (!parameter.name || function->parameter_count == GUEST_MAX_OPERANDS) {
            return fail_with(error, ERROR_INPUT,
                             "%s must have at most %d parameters, each with a name", shown_name,
                             GUEST_MAX_OPERANDS);
        }
        function->parameters[function->parameter_count++] = parameter;
    }
    return true;
}

/* "ns::convert<1000>" is "convert" here, on both sides. */
static bool has_name(Dwarf_Die *entry, const char *wanted) {
    const char *name = text_of(entry, DW_AT_name);
    const char *end = wanted + strcspn(wanted, "<"),
               *scope = g_strrstr_len(wanted, end - wanted, "::");
    const char *start = scope ? scope + 2 : wanted;
    return g_strcmp0(text_of(entry, DW_AT_linkage_name), wanted) == 0 ||
           (name && strcspn(name, "<") == (size_t)(end - start) &&
            strncmp(name, start, (size_t)(end - start)) == 0);
}

static bool explain_absence(const debug_info *info, bool was_inlined, const char *name,
                            GError **error) {
    if (was_inlined) {
        return fail_with(error, ERROR_INPUT,
                         "%s was inlined or dropped, so it has no code of its own in this file; "
                         "check its source",
                         name);
    }
    if (elf_image_symbol(info->image, name)) {
        return fail_with(
            error, ERROR_INPUT,
            "the file has no types for %s; build it with -gdwarf-4, or give a prototype such "
            "as 'uint32_t %s(uint32_t ticks)'",
            name, name);
    }
    return fail_with(error, ERROR_INPUT, "there is no function named '%s'", name);
}

bool debug_info_function(const debug_info *info, const char *name, const char *shown_name,
                         function_info *function, GError **error) {
    Dwarf_Die *chosen = NULL;
    bool is_described = false;
    *function = (function_info){0};
    for (unsigned index = 0; index < info->functions->len; index++) {
        Dwarf_Die *entry = &g_array_index(info->functions, Dwarf_Die, index);
        const bool is_named = has_name(entry, name);
        const elf_symbol *symbol = is_named ? symbol_of(entry, info->image->symbols) : NULL;
        int line = 0;
        is_described |= is_named;
        if (!symbol) {
            continue;
        }
        dwarf_decl_line(entry, &line);
        if (chosen && (line != function->line || !g_str_equal(symbol->name, function->symbol))) {
            return fail_with(error, ERROR_INPUT,
                             "several functions are named '%s', such as %s at line %d and %s at "
                             "line %d; name one by its symbol, or check its source",
                             shown_name, function->symbol, function->line, symbol->name, line);
        }
        chosen = entry;
        function->symbol = g_intern_string(symbol->name);
        function->line = line;
    }
    if (!chosen) {
        return explain_absence(info, is_described, name, error);
    }
    function->file = g_intern_string(dwarf_decl_file(chosen));
    const char *obstacle = read_type(*chosen, &function->result);
    return read_parameters(*chosen, shown_name, function, error) &&
           (!obstacle ||
            fail_with(error, ERROR_INPUT,
                      "%s returns %s; check a small function that calls it and returns the number",
                      shown_name, obstacle));
}

/* With its C++ namespaces and classes before it. */
static const char *qualified_name(Dwarf_Die entry, const elf_symbol *symbol) {
    g_autoptr(GString) name = g_string_new(text_of(&entry, DW_AT_name));
    Dwarf_Die *scopes = NULL;
    follow(&entry, DW_AT_specification);
    const int count =
        g_str_has_prefix(symbol->name, "_ZN") ? dwarf_getscopes_die(&entry, &scopes) : 0;
    for (int index = 1; index < count - 1; index++) {
        if (text_of(&scopes[index], DW_AT_name)) {
            g_string_prepend(g_string_prepend(name, "::"), text_of(&scopes[index], DW_AT_name));
        }
    }
    free(scopes);
    return g_intern_string(name->str);
}

/* A variable, or a member of one at any depth. */
typedef struct part {
    Dwarf_Die entry;
    variable number;
} part;

static void add_members(const part *whole, GArray *parts) {
    Dwarf_Die type = whole->entry, member;
    if (!follow(&type, DW_AT_type) || dwarf_peel_type(&type, &type) != 0 ||
        (dwarf_tag(&type) != DW_TAG_structure_type && dwarf_tag(&type) != DW_TAG_class_type)) {
        return;
    }
    for (int status = dwarf_child(&type, &member); status == 0;
         status = dwarf_siblingof(&member, &member)) {
        Dwarf_Attribute attribute;
        Dwarf_Word offset = 0, access = dwarf_tag(&type) == DW_TAG_class_type ? DW_ACCESS_private
                                                                              : DW_ACCESS_public;
        dwarf_formudata(dwarf_attr(&member, DW_AT_accessibility, &attribute), &access);
        if (dwarf_tag(&member) == DW_TAG_member && text_of(&member, DW_AT_name) &&
            access == DW_ACCESS_public && !dwarf_hasattr(&member, DW_AT_bit_size) &&
            dwarf_formudata(dwarf_attr(&member, DW_AT_data_member_location, &attribute), &offset) ==
                0) {
            g_autofree char *name =
                g_strjoin(".", whole->number.name, text_of(&member, DW_AT_name), NULL);
            const part inner = {member,
                                {g_intern_string(name), .is_const = whole->number.is_const,
                                 .address = whole->number.address + (uint32_t)offset}};
            g_array_append_val(parts, inner);
        }
    }
}

static void add_numbers(Dwarf_Die entry, const elf_symbol *symbol, GArray *globals) {
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(part));
    g_array_append_vals(
        parts, &(part){entry, {qualified_name(entry, symbol), .address = symbol->address}}, 1);
    for (unsigned index = 0; index < MIN(parts->len, MAX_NUMBERS_IN_A_STRUCTURE); index++) {
        part next = g_array_index(parts, part, index);
        if (read_type(next.entry, &next.number)) {
            add_members(&next, parts);
        } else {
            g_array_append_val(globals, next.number);
        }
    }
}

static void add_untyped(const GArray *symbols, GHashTable *typed, GArray *globals) {
    for (unsigned index = 0; index < symbols->len; index++) {
        const elf_symbol *symbol = &g_array_index(symbols, elf_symbol, index);
        if (!g_hash_table_contains(typed, symbol) && symbol->bytes <= 8 &&
            __builtin_popcount(symbol->bytes) == 1 &&
            g_regex_match_simple("^[A-Za-z_]\\w*$", symbol->name, G_REGEX_RAW, 0)) {
            g_autofree char *spelling = g_strdup_printf("uint%u_t", 8 * symbol->bytes);
            const variable global = {g_intern_string(symbol->name),
                                     g_intern_string(spelling),
                                     {(uint8_t)(8 * symbol->bytes), false, false},
                                     .address = symbol->address};
            g_array_append_val(globals, global);
        }
    }
}

GArray *debug_info_globals(const debug_info *info, bool takes_untyped) {
    GArray *globals = g_array_new(FALSE, FALSE, sizeof(variable));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (unsigned index = 0; index < info->variables->len; index++) {
        Dwarf_Die *entry = &g_array_index(info->variables, Dwarf_Die, index);
        const elf_symbol *symbol =
            text_of(entry, DW_AT_name) ? symbol_of(entry, info->image->data_symbols) : NULL;
        if (symbol && g_hash_table_add(seen, (void *)symbol)) {
            add_numbers(*entry, symbol, globals);
        }
    }
    if (takes_untyped) {
        add_untyped(info->image->data_symbols, seen, globals);
    }
    return globals;
}
