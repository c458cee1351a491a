#include "elf_image.h"

#include <errno.h>
#include <gelf.h>
#include <glib/gstdio.h>
#include <string.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Elf, elf_end)

/* The section type of ARM's, RISC-V's and the MSP430's build attributes. */
#define SECTION_ATTRIBUTES (SHT_LOPROC + 3)

#define fail_damaged(error, part) fail_with(error, ERROR_INPUT, "damaged ELF file: bad %s", part)

static bool read_segments(Elf *elf, const GElf_Ehdr *header, const char *contents, size_t length,
                          elf_image *image, GError **error) {
    uint64_t total_bytes = 0;
    for (int index = 0; index < header->e_phnum; index++) {
        GElf_Phdr program;
        if (!gelf_getphdr(elf, index, &program)) {
            return fail_damaged(error, "program header");
        }
        if (program.p_type != PT_LOAD || program.p_memsz == 0) {
            continue;
        }
        if (program.p_filesz > program.p_memsz ||
            (program.p_filesz &&
             (program.p_offset > length || program.p_filesz > length - program.p_offset))) {
            return fail_damaged(error, "segment");
        }
        total_bytes += MIN(program.p_memsz, UINT32_MAX);
        if (total_bytes > ELF_IMAGE_MAX_BYTES || program.p_vaddr > ELF_IMAGE_ADDRESS_LIMIT ||
            program.p_vaddr + program.p_memsz > ELF_IMAGE_ADDRESS_LIMIT) {
            return fail_with(error, ERROR_INPUT,
                             "a segment lies above address 0x%x, or the segments exceed %u MiB",
                             ELF_IMAGE_ADDRESS_LIMIT, ELF_IMAGE_MAX_BYTES >> 20);
        }
        const elf_segment segment = {(uint32_t)program.p_vaddr, (uint32_t)program.p_memsz,
                                     g_malloc0(program.p_memsz), program.p_flags & PF_W,
                                     program.p_flags & PF_X};
        if (program.p_filesz) {
            memcpy(segment.data, contents + program.p_offset, program.p_filesz);
        }
        g_array_append_val(image->segments, segment);
    }
    return true;
}

static bool is_in_code(Elf *elf, const GElf_Sym *entry) {
    GElf_Shdr section;
    return entry->st_shndx != SHN_UNDEF && entry->st_shndx < SHN_LORESERVE &&
           gelf_getshdr(elf_getscn(elf, entry->st_shndx), &section) &&
           (section.sh_flags & SHF_EXECINSTR);
}

static bool read_symbols(Elf *elf, Elf_Scn *table, size_t names, elf_image *image, GError **error) {
    Elf_Data *data = elf_getdata(table, NULL);
    if (!data) {
        return fail_damaged(error, "symbol table");
    }
    GElf_Sym entry;
    for (int index = 0; gelf_getsym(data, index, &entry); index++) {
        const char *name = elf_strptr(elf, names, entry.st_name);
        const int type = GELF_ST_TYPE(entry.st_info);
        /* Names that start with $ or . are the assembler's own. */
        if (!name || strchr("$.", *name) || entry.st_shndx == SHN_UNDEF ||
            (type != STT_FUNC && type != STT_OBJECT && type != STT_NOTYPE)) {
            continue;
        }
        const elf_symbol symbol = {g_utf8_make_valid(name, -1),
                                   (uint32_t)entry.st_value,
                                   (uint32_t)entry.st_size,
                                   type == STT_FUNC,
                                   GELF_ST_BIND(entry.st_info) != STB_LOCAL,
                                   entry.st_shndx == SHN_ABS,
                                   NULL};
        const bool is_code = type != STT_OBJECT && is_in_code(elf, &entry);
        g_array_append_vals(is_code ? image->symbols : image->data_symbols, &symbol, 1);
    }
    return true;
}

static bool read_sections(Elf *elf, elf_image *image, GError **error) {
    size_t section_names = 0;
    (void)elf_getshdrstrndx(elf, &section_names);
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        if (!gelf_getshdr(section, &header)) {
            return fail_damaged(error, "section header");
        }
        if ((header.sh_flags & SHF_ALLOC) && header.sh_type == SHT_PROGBITS &&
            g_strcmp0(elf_strptr(elf, section_names, header.sh_name), ".eh_frame") != 0) {
            image->flash_bytes += header.sh_size;
        }
        const Elf_Data *raw =
            header.sh_type == SECTION_ATTRIBUTES ? elf_rawdata(section, NULL) : NULL;
        if (raw && raw->d_buf) {
            g_bytes_unref(image->attributes);
            image->attributes = g_bytes_new(raw->d_buf, raw->d_size);
        }
        if ((header.sh_type == SHT_SYMTAB || header.sh_type == SHT_DYNSYM) &&
            !read_symbols(elf, section, header.sh_link, image, error)) {
            return false;
        }
    }
    return true;
}

/* Of several names for one address, the one to show sorts last. */
static int compare_symbols(const void *left_entry, const void *right_entry) {
    const elf_symbol *left = left_entry, *right = right_entry;
    if (left->address != right->address) {
        return left->address < right->address ? -1 : 1;
    }
    if (left->is_global != right->is_global) {
        return left->is_global - right->is_global;
    }
    return strcmp(right->name, left->name);
}

void elf_image_sort_symbols(elf_image *image) {
    g_array_sort(image->symbols, compare_symbols);
}

static void clear_segment(void *segment) {
    g_free(((elf_segment *)segment)->data);
}

static void clear_symbol(void *symbol) {
    g_free(((elf_symbol *)symbol)->name);
}

static GArray *owning_array(unsigned element_bytes, GDestroyNotify clear) {
    GArray *array = g_array_new(FALSE, FALSE, element_bytes);
    g_array_set_clear_func(array, clear);
    return array;
}

elf_image *elf_image_parse(char *contents, size_t length, GError **error) {
    (void)elf_version(EV_CURRENT);
    g_autoptr(Elf) elf = elf_memory(contents, length);
    GElf_Ehdr header;
    if (!elf || !gelf_getehdr(elf, &header)) {
        const bool has_magic = length >= SELFMAG && memcmp(contents, ELFMAG, SELFMAG) == 0;
        return null_with(error, ERROR_INPUT, "%s",
                         has_magic ? "damaged ELF file: bad header" : "not an ELF file");
    }
    if (header.e_ident[EI_DATA] != ELFDATA2LSB) {
        return null_with(error, ERROR_INPUT, "wrong architecture: big-endian");
    }
    if (header.e_shoff > length ||
        (size_t)header.e_shnum * header.e_shentsize > length - header.e_shoff) {
        return null_with(error, ERROR_INPUT, "damaged ELF file: it is cut short");
    }

    elf_image *image = g_new(elf_image, 1);
    *image = (elf_image){{header.e_machine, header.e_flags, (uint32_t)header.e_entry,
                          header.e_ident[EI_CLASS] == ELFCLASS64},
                         owning_array(sizeof(elf_segment), clear_segment),
                         owning_array(sizeof(elf_symbol), clear_symbol),
                         owning_array(sizeof(elf_symbol), clear_symbol),
                         g_bytes_new(NULL, 0),
                         .is_object = header.e_type == ET_REL,
                         .is_position_independent = header.e_type == ET_DYN};
    if (!read_segments(elf, &header, contents, length, image, error) ||
        !read_sections(elf, image, error)) {
        elf_image_free(image);
        return NULL;
    }
    elf_image_sort_symbols(image);
    return image;
}

elf_image *elf_image_load(const char *path, GError **error) {
    GStatBuf status;
    if (g_stat(path, &status) != 0) {
        return null_with(error, ERROR_INPUT, "%s: %s", path, g_strerror(errno));
    }
    if (!S_ISREG(status.st_mode) || status.st_size > ELF_IMAGE_MAX_BYTES) {
        return null_with(error, ERROR_INPUT, "%s: not a regular file of up to %u MiB", path,
                         ELF_IMAGE_MAX_BYTES >> 20);
    }
    g_autofree char *contents = NULL;
    size_t length = 0;
    if (!g_file_get_contents(path, &contents, &length, error)) {
        return NULL;
    }
    elf_image *image = elf_image_parse(contents, length, error);
    if (!image) {
        g_prefix_error(error, "%s: ", path);
    }
    return image;
}

void elf_image_free(elf_image *image) {
    g_array_unref(image->segments);
    g_array_unref(image->symbols);
    g_array_unref(image->data_symbols);
    g_bytes_unref(image->attributes);
    g_free(image);
}

static void move_symbols(GArray *symbols, uint32_t offset) {
    for (unsigned index = 0; index < symbols->len; index++) {
        g_array_index(symbols, elf_symbol, index).address += offset;
    }
}

void elf_image_move(elf_image *image, uint32_t offset) {
    for (unsigned index = 0; index < image->segments->len; index++) {
        g_array_index(image->segments, elf_segment, index).address += offset;
    }
    move_symbols(image->symbols, offset);
    move_symbols(image->data_symbols, offset);
    image->load_offset += offset;
}

/* A global symbol wins over a file's own of the same name. */
static const elf_symbol *find_symbol(const GArray *symbols, const char *name) {
    const elf_symbol *found = NULL;
    for (unsigned index = 0; index < symbols->len; index++) {
        const elf_symbol *symbol = &g_array_index(symbols, elf_symbol, index);
        if ((!found || symbol->is_global) && strcmp(symbol->name, name) == 0) {
            found = symbol;
        }
    }
    return found;
}

const elf_symbol *elf_image_symbol(const elf_image *image, const char *name) {
    return find_symbol(image->symbols, name);
}

const elf_symbol *elf_image_data_symbol(const elf_image *image, const char *name) {
    return find_symbol(image->data_symbols, name);
}

const char *elf_image_function_at(const elf_image *image, uint32_t address) {
    const char *name = "?";
    for (unsigned index = 0; index < image->symbols->len; index++) {
        const elf_symbol *symbol = &g_array_index(image->symbols, elf_symbol, index);
        if (symbol->address > address) {
            break;
        }
        if (symbol->is_function || symbol->is_global) {
            name = symbol->name;
        }
    }
    return name;
}

const uint8_t *elf_image_code(const elf_image *image, uint32_t address, size_t *available) {
    for (unsigned index = 0; index < image->segments->len; index++) {
        const elf_segment *segment = &g_array_index(image->segments, elf_segment, index);
        const uint32_t offset = address - segment->address;
        if (segment->executable && offset < segment->bytes) {
            *available = segment->bytes - offset;
            return segment->data + offset;
        }
    }
    return NULL;
}

bool elf_image_read_code(const elf_image *image, uint32_t address, void *code, size_t bytes) {
    size_t available = 0;
    const uint8_t *found = elf_image_code(image, address, &available);
    memset(code, 0, bytes);
    if (found) {
        memcpy(code, found, MIN(available, bytes));
    }
    return found != NULL;
}

uint32_t elf_image_end(const elf_image *image, uint32_t from, uint32_t to) {
    uint32_t end = from;
    for (unsigned index = 0; index < image->segments->len; index++) {
        const elf_segment *segment = &g_array_index(image->segments, elf_segment, index);
        if (segment->address >= from && segment->address < to) {
            end = MAX(end, segment->address + segment->bytes);
        }
    }
    return end;
}

/* How far it is from an address to the next segment; 0 inside one. */
static uint32_t free_bytes_at(const elf_image *image, uint32_t address, uint32_t to) {
    for (unsigned index = 0; index < image->segments->len; index++) {
        const elf_segment *segment = &g_array_index(image->segments, elf_segment, index);
        if (segment->address + segment->bytes > address) {
            to = MIN(to, segment->address);
        }
    }
    return to > address ? to - address : 0;
}

uint32_t elf_image_largest_gap(const elf_image *image, uint32_t from, uint32_t to,
                               uint32_t *bytes) {
    uint32_t start = from;
    *bytes = free_bytes_at(image, from, to);
    for (unsigned index = 0; index < image->segments->len; index++) {
        const elf_segment *segment = &g_array_index(image->segments, elf_segment, index);
        const uint32_t end = segment->address + segment->bytes;
        if (end >= from && free_bytes_at(image, end, to) > *bytes) {
            start = end;
            *bytes = free_bytes_at(image, end, to);
        }
    }
    return start;
}
