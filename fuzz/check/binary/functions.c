/* Finds the one function that a name means, and its code, in the debug information. */
#include "entries.h"

#include "cross/elf/function_names.h"

#include <string.h>

static const char *linkage_name(Dwarf_Die *entry) {
    const char *name = entry_text(entry, DW_AT_linkage_name);
    return name ? name : entry_text(entry, DW_AT_MIPS_linkage_name);
}

static bool start_of(const debug_info *info, Dwarf_Die *entry, uint32_t *address) {
    Dwarf_Addr start = 0, base = 0, end = 0;
    const bool has_code =
        dwarf_lowpc(entry, &start) == 0 || dwarf_ranges(entry, 0, &base, &start, &end) > 0;
    *address = (uint32_t)start + info->image->load_offset;
    return has_code;
}

/* The address tells an override from the weak function that it replaced. An entry without one may
 * still have a symbol, where the compiler merged two functions. */
static const elf_symbol *symbol_of(const debug_info *info, Dwarf_Die *entry) {
    const char *name = entry_text(entry, DW_AT_name), *linkage = linkage_name(entry);
    uint32_t address = 0;
    if (!name || !start_of(info, entry, &address)) {
        return name ? elf_image_symbol(info->image, linkage ? linkage : name) : NULL;
    }
    /* The linker leaves the address 0 for what it dropped, so the name must agree as well. */
    g_autofree char *stem = g_strndup(name, strcspn(name, "<"));
    const elf_symbol *found = NULL;
    for (unsigned index = 0; index < info->image->symbols->len; index++) {
        const elf_symbol *symbol = &g_array_index(info->image->symbols, elf_symbol, index);
        if ((symbol->address ^ address) <= 1 && strstr(symbol->name, linkage ? linkage : stem) &&
            (!found || strlen(symbol->name) < strlen(found->name))) {
            found = symbol;
        }
    }
    return found;
}

static name_match match_entry(const debug_info *info, Dwarf_Die *entry, const char *typed) {
    const char *name = entry_text(entry, DW_AT_name);
    g_autofree char *stem = name ? g_strndup(name, strcspn(name, "<")) : NULL;
    if (!stem || !strstr(typed, stem)) {
        return NAME_DIFFERS;
    }
    const name_match match = function_name_match(entry_whole_name(info, *entry), typed);
    const elf_symbol *symbol = match == NAME_DIFFERS ? symbol_of(info, entry) : NULL;
    return symbol && g_str_equal(symbol->name, typed) ? NAME_IS_WHOLE : match;
}

/* Those that match best, whether they have code or were inlined. */
static GPtrArray *entries_named(const debug_info *info, const char *name) {
    GPtrArray *entries = g_ptr_array_new();
    name_match best = NAME_IS_SHORTENED;
    for (unsigned index = 0; index < info->functions->len; index++) {
        Dwarf_Die *entry = &g_array_index(info->functions, Dwarf_Die, index);
        const name_match match = match_entry(info, entry, name);
        if (match > best) {
            g_ptr_array_set_size(entries, 0);
            best = match;
        }
        if (match == best) {
            g_ptr_array_add(entries, entry);
        }
    }
    return entries;
}

static int line_of(Dwarf_Die *entry) {
    int line = 0;
    dwarf_decl_line(entry, &line);
    return line;
}

static bool is_same_function(const debug_info *info, Dwarf_Die *left, Dwarf_Die *right) {
    if (entry_whole_name(info, *left) != entry_whole_name(info, *right)) {
        return false;
    }
    if (entry_is_external(left) && entry_is_external(right)) {
        return g_strcmp0(linkage_name(left), linkage_name(right)) == 0;
    }
    return entry_file(*left) == entry_file(*right) && line_of(left) == line_of(right);
}

static char *describe(const debug_info *info, Dwarf_Die *entry) {
    const char *file = entry_file(*entry), *name = entry_whole_name(info, *entry);
    const elf_symbol *symbol = symbol_of(info, entry);
    g_autofree char *base = g_path_get_basename(file ? file : "?");
    const bool is_mangled = symbol && !g_str_equal(symbol->name, name);
    return g_strdup_printf("%s at %s:%d%s%s", name, base, line_of(entry),
                           is_mangled ? " with the symbol " : "", is_mangled ? symbol->name : "");
}

/* Prefers an entry that has code of its own to one that only shares its symbol. */
static Dwarf_Die *entry_with_code(const debug_info *info, const GPtrArray *entries) {
    Dwarf_Die *chosen = NULL;
    for (unsigned index = 0; index < entries->len; index++) {
        Dwarf_Die *entry = entries->pdata[index];
        const elf_symbol *symbol = symbol_of(info, entry);
        uint32_t address = 0;
        if (symbol && !function_symbol_is_variant(symbol->name) &&
            (!chosen || !start_of(info, chosen, &address))) {
            chosen = entry;
        }
    }
    return chosen;
}

Dwarf_CU *entry_unit_of_function(const debug_info *info, const char *name) {
    g_autoptr(GPtrArray) entries = entries_named(info, name);
    const Dwarf_Die *entry = entry_with_code(info, entries);
    return entry ? entry_declaration(*entry).cu : NULL;
}

static bool explain_absence(const debug_info *info, const GPtrArray *entries, const char *name,
                            GError **error) {
    for (unsigned index = 0; index < entries->len; index++) {
        const elf_symbol *variant = symbol_of(info, entries->pdata[index]);
        if (variant) {
            return fail_with(error, ERROR_INPUT,
                             "%s was inlined or turned into %s, whose parameters may differ; mark "
                             "it __attribute__((used)), or check its source",
                             name, variant->name);
        }
    }
    const elf_symbol *symbol = function_find(info->image, name, entries->len ? NULL : error);
    if (entries->len != 0 && !(symbol && symbol->is_global)) {
        return fail_with(error, ERROR_INPUT,
                         "%s was inlined or dropped, so it has no code of its own in this file; "
                         "check its source",
                         name);
    }
    if (!symbol) {
        g_prefix_error(error, "there is no function named '%s' to check: ", name);
        return false;
    }
    g_autofree char *prototype = function_symbol_prototype(symbol->name);
    return fail_with(error, ERROR_INPUT,
                     "the file has no types for %s in DWARF; build it with -gdwarf-4, or give a "
                     "prototype such as 'uint32_t %s(uint32_t ticks)'",
                     prototype ? prototype : name, name);
}

static bool is_constant(Dwarf_Die *parameter) {
    Dwarf_Attribute attribute;
    Dwarf_Op *steps = NULL;
    size_t count = 0;
    return dwarf_hasattr(parameter, DW_AT_const_value) ||
           (dwarf_getlocation(dwarf_attr(parameter, DW_AT_location, &attribute), &steps, &count) ==
                0 &&
            count == 2 && steps[1].atom == DW_OP_stack_value &&
            (steps[0].atom < DW_OP_reg0 && steps[0].atom >= DW_OP_const1u));
}

/* Clang changes the parameters of a function that no other file calls, and keeps its name. */
static bool takes_its_parameters(Dwarf_Die entry, const elf_symbol *symbol, const char *name,
                                 GError **error) {
    Dwarf_Die child, unit;
    const char *producer =
        dwarf_diecu(&entry, &unit, NULL, NULL) ? entry_text(&unit, DW_AT_producer) : NULL;
    const bool may_drop_unused = !symbol->is_global && producer && strstr(producer, "clang");
    const char *lost = NULL;
    for (int status = dwarf_child(&entry, &child); status == 0 && !lost;
         status = dwarf_siblingof(&child, &child)) {
        if (dwarf_tag(&child) == DW_TAG_formal_parameter && !symbol->is_global &&
            (is_constant(&child) || (may_drop_unused && !dwarf_hasattr(&child, DW_AT_location)))) {
            lost = entry_text(&child, DW_AT_name);
        }
    }
    Dwarf_Attribute attribute;
    Dwarf_Word convention = DW_CC_normal;
    dwarf_formudata(dwarf_attr_integrate(&entry, DW_AT_calling_convention, &attribute),
                    &convention);
    return (!lost && convention != DW_CC_nocall) ||
           fail_with(
               error, ERROR_INPUT,
               "the compiler dropped %s%s of %s, as constant or unused, so its code no longer "
               "takes it; mark the function __attribute__((used)), or check its source",
               lost ? "the parameter " : "a parameter or the result", lost ? lost : "", name);
}

static bool read_parameters(Dwarf_Die entry, const char *shown_name, function_info *function,
                            GError **error) {
    Dwarf_Die child, origin = entry;
    /* A compiled copy of an inline function may leave out the parameters that it does not use. */
    entry =
        dwarf_hasattr(&entry, DW_AT_abstract_origin) && entry_follow(&origin, DW_AT_abstract_origin)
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
        variable parameter = {.name = g_intern_string(entry_text(&child, DW_AT_name))};
        const char *obstacle = entry_read_type(child, &parameter);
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

bool debug_info_function(const debug_info *info, const char *name, const char *shown_name,
                         function_info *function, GError **error) {
    *function = (function_info){0};
    g_autoptr(GPtrArray) entries = entries_named(info, name);
    for (unsigned index = 1; index < entries->len; index++) {
        if (!is_same_function(info, entries->pdata[0], entries->pdata[index])) {
            g_autofree char *first = describe(info, entries->pdata[0]),
                            *second = describe(info, entries->pdata[index]);
            return fail_with(error, ERROR_INPUT,
                             "several functions are named '%s', such as %s and %s; name one by its "
                             "scopes or its symbol, or check its source",
                             shown_name, first, second);
        }
    }
    Dwarf_Die *chosen = entry_with_code(info, entries);
    if (!chosen) {
        return explain_absence(info, entries, name, error);
    }
    const elf_symbol *symbol = symbol_of(info, chosen);
    function->symbol = g_intern_string(symbol->name);
    function->line = line_of(chosen);
    function->file = entry_file(*chosen);
    const char *obstacle = entry_read_type(*chosen, &function->result);
    return read_parameters(*chosen, shown_name, function, error) &&
           takes_its_parameters(*chosen, symbol, shown_name, error) &&
           (!obstacle ||
            fail_with(error, ERROR_INPUT,
                      "%s returns %s; check a small function that calls it and returns the number",
                      shown_name, obstacle));
}
