#include "entries.h"

#include "cross/elf/short_addresses.h"

#include <fcntl.h>
#include <unistd.h>

/* Stops a walk through damaged information that points to itself. */
#define MAX_LAYERS 64

static const char *scopes_of(const debug_info *info, const Dwarf_Die *entry) {
    const char *scopes = g_hash_table_lookup(info->scopes, entry->addr);
    return scopes ? scopes : "";
}

/* Gathers what is defined outside functions. */
static void gather(const debug_info *info, Dwarf_Die unit) {
    g_autoptr(GArray) scopes = g_array_new(FALSE, FALSE, sizeof(Dwarf_Die));
    g_array_append_val(scopes, unit);
    for (unsigned index = 0; index < scopes->len; index++) {
        Dwarf_Die entry, scope = g_array_index(scopes, Dwarf_Die, index);
        const char *name = index ? entry_text(&scope, DW_AT_name) : NULL;
        g_autofree char *inner = g_strconcat(scopes_of(info, &scope), name, "::", NULL);
        for (int status = dwarf_child(&scope, &entry); status == 0;
             status = dwarf_siblingof(&entry, &entry)) {
            const int tag = dwarf_tag(&entry);
            if (*inner) {
                g_hash_table_insert(info->scopes, entry.addr, (void *)g_intern_string(inner));
            }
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
                         g_array_new(FALSE, FALSE, sizeof(Dwarf_Die)),
                         g_hash_table_new(NULL, NULL)};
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
    g_hash_table_unref(info->scopes);
    dwarf_end(info->dwarf);
    elf_end(info->elf);
    close(info->file);
    g_free(info);
}

const char *entry_text(Dwarf_Die *entry, unsigned attribute_name) {
    Dwarf_Attribute attribute;
    return dwarf_formstring(dwarf_attr_integrate(entry, attribute_name, &attribute));
}

bool entry_follow(Dwarf_Die *entry, unsigned attribute_name) {
    Dwarf_Attribute attribute;
    return dwarf_formref_die(dwarf_attr_integrate(entry, attribute_name, &attribute), entry) !=
           NULL;
}

Dwarf_Die entry_declaration(Dwarf_Die entry) {
    int layer = 0;
    while (layer < MAX_LAYERS && (entry_follow(&entry, DW_AT_abstract_origin) ||
                                  entry_follow(&entry, DW_AT_specification))) {
        layer++;
    }
    return entry;
}

const char *entry_whole_name(const debug_info *info, Dwarf_Die entry) {
    const Dwarf_Die declaration = entry_declaration(entry);
    g_autofree char *name =
        g_strconcat(scopes_of(info, &declaration), entry_text(&entry, DW_AT_name), NULL);
    return g_intern_string(name);
}

const char *entry_file(Dwarf_Die entry) {
    const char *file = dwarf_decl_file(&entry), *folder = NULL;
    Dwarf_Die unit, declaration = entry_declaration(entry);
    if (dwarf_diecu(&declaration, &unit, NULL, NULL)) {
        folder = entry_text(&unit, DW_AT_comp_dir);
    }
    /* A build with -fdebug-prefix-map may have a relative folder, which is then in the name. */
    g_autofree char *joined = file && folder && g_path_is_absolute(folder)
                                  ? g_canonicalize_filename(file, folder)
                                  : g_strdup(file);
    return g_intern_string(joined);
}

bool entry_is_external(Dwarf_Die *entry) {
    Dwarf_Attribute attribute;
    bool is_external = false;
    dwarf_formflag(dwarf_attr_integrate(entry, DW_AT_external, &attribute), &is_external);
    return is_external;
}

static bool is_standard_name(const char *name) {
    return name && g_regex_match_simple("^u?int(_least|_fast)?(8|16|32|64)_t$", name, 0, 0);
}

const char *entry_read_type(Dwarf_Die entry, variable *found) {
    const char *spelling = NULL;
    for (int layer = 0; layer < MAX_LAYERS; layer++) {
        if (!entry_follow(&entry, DW_AT_type)) {
            return layer == 0 ? "void" : "no number";
        }
        const int tag = dwarf_tag(&entry);
        const char *name = entry_text(&entry, DW_AT_name);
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
