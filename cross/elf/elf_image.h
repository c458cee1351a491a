/* What the harness needs of an ELF file: its memory, its symbols and its size in flash. */
#ifndef SKEWLINE_CROSS_ELF_IMAGE_H
#define SKEWLINE_CROSS_ELF_IMAGE_H

#include "results/support/error.h"

#include <stdint.h>

#define ELF_IMAGE_MAX_BYTES (256u << 20)
#define ELF_IMAGE_ADDRESS_LIMIT 0xFFFF0000u

typedef struct elf_segment {
    uint32_t address;
    uint32_t bytes;
    uint8_t *data; /* All of it, zeroed where the file has none. */
    bool writable, executable;
} elf_segment;

typedef struct elf_symbol {
    char *name;
    uint32_t address;
    uint32_t bytes; /* 0 where the file does not say. */
    bool is_function, is_global;
    bool is_absolute;     /* A bare address, such as that of a routine in ROM. */
    const char *obstacle; /* Why no target can run this function; usually NULL. */
} elf_symbol;

/* What the file's header says of the code. */
typedef struct elf_identity {
    unsigned machine, flags;
    uint32_t entry;
    bool is_64_bit;
} elf_identity;

typedef struct elf_image {
    elf_identity identity;
    GArray *segments;     /* elf_segment; none in an object file. */
    GArray *symbols;      /* elf_symbol: those in code, by address. */
    GArray *data_symbols; /* elf_symbol: the others. */
    GBytes *attributes;   /* The processor's build attributes; may be empty. */
    uint64_t flash_bytes;
    uint32_t load_offset; /* What elf_image_move() has added to the file's addresses. */
    bool is_object, is_position_independent;
} elf_image;

/* Refuses, by name, a file that is damaged or big-endian. */
elf_image *elf_image_load(const char *path, GError **error);
elf_image *elf_image_parse(char *contents, size_t length, GError **error);
void elf_image_free(elf_image *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(elf_image, elf_image_free)

/* Adds an offset to every address. */
void elf_image_move(elf_image *image, uint32_t offset);

/* Call it after changing a symbol's address. */
void elf_image_sort_symbols(elf_image *image);

/* A symbol in code, or one in data. NULL where there is none. */
const elf_symbol *elf_image_symbol(const elf_image *image, const char *name);
const elf_symbol *elf_image_data_symbol(const elf_image *image, const char *name);

/* The function that holds an address, or "?". */
const char *elf_image_function_at(const elf_image *image, uint32_t address);

/* The code at an address, and how many bytes follow it; NULL outside the executable segments. */
const uint8_t *elf_image_code(const elf_image *image, uint32_t address, size_t *available);

/* Copies code, and pads it with zeros where it ends. False outside the executable segments. */
bool elf_image_read_code(const elf_image *image, uint32_t address, void *code, size_t bytes);

/* The end of the last segment that starts from `from` up to `to`; `from` where there is none. */
uint32_t elf_image_end(const elf_image *image, uint32_t from, uint32_t to);

/* The start of the largest stretch from `from` up to `to` that no segment touches. */
uint32_t elf_image_largest_gap(const elf_image *image, uint32_t from, uint32_t to, uint32_t *bytes);

#endif
