#include "chip.h"

#include "cross/toolchain/paths.h"
#include "results/support/words.h"

#include <stdlib.h>
#include <string.h>

typedef struct chip_family {
    const char *macro;     /* Its compilers predefine this. */
    const char *pattern;   /* Matches a compiler's name, or a --target. */
    const char *triple;    /* Clang's, for this family or one with the same widths. */
    const char *headers;   /* Where Debian has a C library that suits it. */
    const char *macros[4]; /* What a stand-in lacks. */
} chip_family;

static const chip_family families[] = {
    {"__aarch64__", "aarch64|arm64", "aarch64-none-elf", CHIP_NEWLIB_HEADERS, {NULL}},
    {"__arm__", "(^|-|icc)(arm|thumb)", "arm-none-eabi", CHIP_NEWLIB_HEADERS, {NULL}},
    {"__AVR__", "(^|-|icc)avr(?!32)|^xc8", "avr", "/usr/lib/avr/include", {NULL}},
    {"__MSP430__", "430", "msp430", CHIP_NEWLIB_HEADERS, {NULL}},
    {"__riscv", "riscv|rv32", "riscv32-unknown-elf", CHIP_NEWLIB_HEADERS, {NULL}},
    {NULL,
     "xtensa|^xt-",
     "riscv32-unknown-elf",
     CHIP_NEWLIB_HEADERS,
     {"-U__riscv", "-D__XTENSA__", "-D__xtensa__", "-D__XTENSA_EL__"}},
    {NULL,
     "^(arc|nios2|microblaze|mb|mips\\w*|or1k|rx|tricore|csky|nds32\\w*|avr32|xc32|pic32|v850)-",
     "riscv32-unknown-elf",
     CHIP_NEWLIB_HEADERS,
     {"-U__riscv", "-D__IEEE_LITTLE_ENDIAN"}},
    {NULL,
     "^(xc16|pic30|rl78|sdcc|iccstm8|iccrl78)",
     "msp430",
     CHIP_NEWLIB_HEADERS,
     {"-U__MSP430__", "-D__IEEE_LITTLE_ENDIAN"}},
};

static void add_if_given(const compile_command *command, const char *flag, GPtrArray *flags) {
    const char *value = command_machine_value(command, flag);
    if (value && !g_str_equal(value, "auto")) {
        /* GCC and clang spell the extensions after a + or a . differently. */
        const size_t length = strcspn(value, g_str_equal(flag, "-mcpu=") ? "+." : "+");
        words_format(flags, "%s%.*s", flag, (int)length, value);
    }
}

static void add_arm_flags(const compile_command *command, GPtrArray *flags) {
    add_if_given(command, command_machine_value(command, "-mcpu=") ? "-mcpu=" : "-march=", flags);
    add_if_given(command, "-mfloat-abi=", flags);
    add_if_given(command, "-mfpu=", flags);
    words_add(flags, command_machine_value(command, "-mthumb") ? "-mthumb" : NULL);
    words_add(flags, command_machine_value(command, "-mcmse") ? "-mcmse" : NULL);
}

static long number_of(GHashTable *macros, const char *name) {
    const char *value = g_hash_table_lookup(macros, name);
    return value ? strtol(value, NULL, 10) : 0;
}

static bool add_stand_in(GHashTable *macros, GPtrArray *flags, GError **error) {
    const long int_bytes = number_of(macros, "__SIZEOF_INT__");
    const long long_bytes = number_of(macros, "__SIZEOF_LONG__");
    const bool has_octets = number_of(macros, "__CHAR_BIT__") == 8;
    if (has_octets && int_bytes == 4 && (long_bytes == 4 || long_bytes == 8)) {
        words_format(flags, "--target=riscv%ld-unknown-elf", 8 * long_bytes);
        words_add(flags, "-U__riscv");
    } else if (has_octets && int_bytes == 2 && long_bytes == 4) {
        const bool has_short_double = number_of(macros, "__SIZEOF_DOUBLE__") == 4;
        words_add(flags, has_short_double ? "--target=avr" : "--target=msp430", "-U__AVR__",
                  "-U__AVR", "-UAVR", "-U__MSP430__");
    } else {
        return fail_with(error, ERROR_INPUT,
                         "clang knows no chip with an int of %ld bytes and a long of %ld",
                         int_bytes, long_bytes);
    }
    return true;
}

static const char *triple_of(GHashTable *macros) {
    const bool is_linux = g_hash_table_contains(macros, "__linux__");
    const long long_bytes = number_of(macros, "__SIZEOF_LONG__");
    if (g_hash_table_contains(macros, "__x86_64__") && long_bytes == 8) {
        return is_linux ? "x86_64-linux-gnu" : "x86_64-unknown-elf";
    }
    if (g_hash_table_contains(macros, "__i386__")) {
        return is_linux ? "i386-linux-gnu" : "i386-unknown-elf";
    }
    if (g_hash_table_contains(macros, "__riscv") && long_bytes == 8) {
        return "riscv64-unknown-elf";
    }
    for (size_t index = 0; families[index].macro; index++) {
        if (g_hash_table_contains(macros, families[index].macro)) {
            /* -mint8 makes int a byte, which clang cannot. */
            return number_of(macros, "__SIZEOF_INT__") > 1 ? families[index].triple : NULL;
        }
    }
    return NULL;
}

bool chip_flags_from_macros(const compile_command *command, GHashTable *macros, GPtrArray *flags,
                            GError **error) {
    const char *triple = triple_of(macros);
    if (triple) {
        words_format(flags, "--target=%s", triple);
    } else if (!add_stand_in(macros, flags, error)) {
        return false;
    }
    if (g_hash_table_contains(macros, "__arm__")) {
        add_arm_flags(command, flags);
        words_add(flags,
                  number_of(macros, "__ARM_SIZEOF_MINIMAL_ENUM") == 1 ? "-fshort-enums" : NULL);
    }
    if (g_hash_table_contains(macros, "__AVR__")) {
        /* GCC's address spaces, which arithmetic does not depend on. */
        words_add(flags, "-D__flash=", "-D__flash1=", "-D__flash2=", "-D__flash3=", "-D__memx=");
        words_add(flags, number_of(macros, "__SIZEOF_DOUBLE__") == 8 ? "-mdouble=64" : NULL);
    }
    words_add(flags, g_hash_table_contains(macros, "__CHAR_UNSIGNED__") ? "-funsigned-char"
                                                                        : "-fsigned-char");
    /* Firmware tests for GCC's version. glibc would answer it with what clang cannot read. */
    if (!g_hash_table_contains(macros, "__linux__") && number_of(macros, "__GNUC__") > 4) {
        words_format(flags, "-fgnuc-version=%ld.%ld", number_of(macros, "__GNUC__"),
                     number_of(macros, "__GNUC_MINOR__"));
    }
    return true;
}

static char *name_of_chip(const compile_command *command) {
    const char *target = command_machine_value(command, "--target=");
    const char *cpu = command_machine_value(command, "-mcpu=");
    if (!target && cpu && g_str_has_prefix(cpu, "cortex-m")) {
        target = "arm";
    }
    return target ? g_strdup(target) : g_path_get_basename(command->compiler);
}

bool chip_flags_from_name(const compile_command *command, GPtrArray *flags, GPtrArray *headers,
                          GError **error) {
    g_autofree char *name = name_of_chip(command);
    const chip_family *family = families;
    while (!g_regex_match_simple(family->pattern, name, G_REGEX_RAW, 0)) {
        if (++family == families + G_N_ELEMENTS(families)) {
            return fail_with(error, ERROR_MISSING_TOOL,
                             "cannot tell the chip: %s cannot be asked, and its name does not say",
                             command->compiler);
        }
    }
    const char *abi = command_machine_value(command, "-mabi=");
    const bool is_rv64 = g_strcmp0(family->macro, "__riscv") == 0 &&
                         (abi ? g_str_has_prefix(abi, "lp64") : strstr(name, "riscv64") != NULL);
    words_format(flags, "--target=%s", is_rv64 ? "riscv64-unknown-elf" : family->triple);
    for (size_t index = 0; index < G_N_ELEMENTS(family->macros); index++) {
        words_add(flags, family->macros[index]);
    }
    if (g_strcmp0(family->macro, "__arm__") == 0) {
        add_arm_flags(command, flags);
        words_add(flags, "-fshort-enums");
    } else if (g_strcmp0(family->macro, "__AVR__") == 0) {
        add_if_given(command, "-mmcu=", flags);
    }
    words_add(headers, "-isystem", family->headers, "-idirafter");
    words_take(headers, paths_source("cross/guest/include"));
    return true;
}
