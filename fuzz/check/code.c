#include "code.h"

#include "cross/elf/function_names.h"
#include "cross/guest/firmware.h"
#include "cross/toolchain/paths.h"
#include "results/support/files.h"
#include "results/support/words.h"

#include <elf.h>
#include <string.h>

#define KEPT "skewline_kept"
#define NAME_PATTERN "[A-Za-z_][A-Za-z0-9_]*(?:::[A-Za-z_][A-Za-z0-9_]*)*(?:<[A-Za-z0-9_:, -]*>)?"

static const char *fetch(const GMatchInfo *match, int group) {
    g_autofree char *text = g_match_info_fetch(match, group);
    return g_intern_string(text);
}

static bool split_name(code *code, const char *name, GError **error) {
    g_autoptr(GRegex) plain = g_regex_new("^\\s*(" NAME_PATTERN ")\\s*$", 0, 0, NULL);
    g_autoptr(GRegex) prototype =
        g_regex_new("^\\s*(?:(?:static|inline|extern)\\s+)*([^(){};#]*[\\s*&])(" NAME_PATTERN
                    ")\\s*(\\([^{};#]*\\))[\\s;]*$",
                    0, 0, NULL);
    const bool is_prototype = strchr(name, '(') != NULL;
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_utf8_validate(name, -1, NULL) ||
        !g_regex_match(is_prototype ? prototype : plain, name, 0, &match)) {
        return fail_with(
            error, ERROR_INPUT,
            "NAME must be a function's name, or a prototype such as 'uint32_t TO_MS(uint32_t t)'");
    }
    code->name = fetch(match, is_prototype ? 2 : 1);
    code->before_name = is_prototype ? fetch(match, 1) : NULL;
    code->after_name = is_prototype ? fetch(match, 3) : NULL;
    return true;
}

static bool classify(code *code, GError **error) {
    static const char *const cxx_suffixes[] = {".cc", ".cpp", ".cxx", ".c++", ".C",
                                               ".hh", ".hpp", ".hxx", ".ino", NULL};
    char start[4096];
    FILE *file = g_file_test(code->path, G_FILE_TEST_IS_REGULAR) ? fopen(code->path, "rbe") : NULL;
    if (!file) {
        return fail_with(error, ERROR_INPUT, "%s: %s", code->given_path,
                         g_file_test(code->path, G_FILE_TEST_EXISTS) ? "not a file that can be read"
                                                                     : "no such file");
    }
    const size_t bytes = fread(start, 1, sizeof start, file);
    (void)fclose(file);
    code->is_elf = bytes >= SELFMAG && memcmp(start, ELFMAG, SELFMAG) == 0;
    code->is_cxx =
        strrchr(code->path, '.') && g_strv_contains(cxx_suffixes, strrchr(code->path, '.'));
    if (code->is_elf || !memchr(start, 0, bytes)) {
        return true;
    }
    const bool is_utf16 =
        bytes >= 4 && (memcmp(start, "\xFF\xFE", 2) == 0 || memcmp(start, "\xFE\xFF", 2) == 0 ||
                       (!start[0] != !start[1] && !start[2] != !start[3]));
    return fail_with(error, ERROR_INPUT, "%s is %s", code->given_path,
                     is_utf16 ? "UTF-16, which compilers cannot read; save it as UTF-8"
                              : "neither source text nor an ELF file");
}

bool code_open(const char *path, const char *name, code *opened, GError **error) {
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    *opened = (code){g_intern_string(path), .path = g_intern_string(absolute)};
    return classify(opened, error) && (!name || split_name(opened, name, error));
}

bool code_open_text(const char *text, const char *name, code *opened, GError **error) {
    g_autofree char *path = paths_write_scratch("conversion.c", text, strlen(text), error);
    return path && code_open(path, name, opened, error);
}

const char *code_type_name(value_type type) {
    if (type.is_float) {
        return type.bits == 32 ? "float" : "double";
    }
    g_autofree char *name =
        g_strdup_printf("%sint%u_t", type.is_signed ? "" : "u", MAX(type.bits, 8u));
    return g_intern_string(name);
}

const char *code_error_line(const char *message) {
    const char *start = strstr(message, "error: ");
    start = start ? start : strstr(message, "undefined ");
    start = start ? start : message;
    g_autofree char *line = g_utf8_make_valid(start, (gssize)strcspn(start, "\n"));
    return g_intern_string(line);
}

const variable *built_code_global(const built_code *built, const char *name) {
    for (unsigned index = 0; built->globals && index < built->globals->len; index++) {
        if (g_str_equal(g_array_index(built->globals, variable, index).name, name)) {
            return &g_array_index(built->globals, variable, index);
        }
    }
    return NULL;
}

bool code_initial_bits(const elf_image *image, const variable *global, uint64_t *bits) {
    const uint32_t bytes = MAX(global->type.bits / 8u, 1u), unused_bits = 64 - 8 * bytes;
    for (unsigned index = 0; index < image->segments->len; index++) {
        const elf_segment *segment = &g_array_index(image->segments, elf_segment, index);
        const uint32_t offset = global->address - segment->address;
        if (offset < segment->bytes && bytes <= segment->bytes - offset) {
            *bits = 0;
            memcpy(bits, segment->data + offset, bytes);
            *bits = (uint64_t)(type_value(global->type, *bits << unused_bits) >> unused_bits);
            return true;
        }
    }
    return false;
}

void built_code_clear(built_code *built) {
    g_clear_pointer(&built->image, elf_image_free);
    g_clear_pointer(&built->globals, g_array_unref);
}

void code_add_flags(const code *code, GPtrArray *words) {
    /* The rest of the file may call what is not declared here, which new compilers refuse. */
    const char *const c_flags[] = {"-xc",
                                   "-Wno-implicit-function-declaration",
                                   "-Wno-int-conversion",
                                   "-Wno-implicit-int",
                                   "-Wno-incompatible-pointer-types",
                                   NULL};
    const char *const cxx_flags[] = {"-xc++", "-std=gnu++17", "-fno-exceptions",
                                     "-fno-threadsafe-statics", NULL};
    words_extend(words, code->is_cxx ? cxx_flags : c_flags);
    words_extend(words, code->flags);
}

GPtrArray *code_compile_words(const code *code, const char *text, GError **error) {
    g_autoptr(GString) source = g_string_new("#include <stddef.h>\n#include <stdint.h>\n");
    for (unsigned index = 0; code->externs[index]; index++) {
        const char *name = code->externs[index], *value = code->extern_values[index];
        g_string_append_printf(source, "__typeof__(%s) %s%s%s;\n", name, name, value ? " = " : "",
                               value ? value : "");
    }
    if (code->before_name) {
        g_string_append_printf(source, "%s" CODE_WRAPPER "%s { %s%s; }\n", code->before_name,
                               code->after_name, code->call ? "return " : "",
                               code->call ? code->call : "for (;;)");
    }
    g_string_append(source, text);
    g_autofree char *path = paths_write_scratch("call.c", source->str, source->len, error);
    if (!path) {
        return NULL;
    }
    GPtrArray *words = words_new();
    code_add_flags(code, words);
    words_add(words, "-w", "-gdwarf-4", code->is_elf ? NULL : "-include", code->path);
    words_add(words, path);
    return words;
}

static char *compile(const code *code, const toolchain *tools, const char *text, const char *level,
                     GError **error) {
    g_autoptr(GPtrArray) words = code_compile_words(code, text, error);
    if (!words) {
        return NULL;
    }
    g_autofree char *source = g_ptr_array_steal_index(words, words->len - 2);
    g_auto(GStrv) hosted = toolchain_words(tools, "hosted_cxx_flags");
    words_extend(words, code->is_cxx ? (const char *const *)hosted : NULL);
    words_add(words, level);
    return toolchain_compile_users(tools, source, words_argv(words), error);
}

/* Taking an address makes the compiler keep a function that is static or inline, and stops it
 * from assuming a variable's value. */
static char *text_that_keeps(const code *code, const char *const *globals) {
    const char *name = code_callee(code);
    g_autoptr(GString) members = g_string_new(NULL), values = g_string_new(NULL);
    for (unsigned index = 0; globals && globals[index]; index++) {
        g_string_append_printf(members, " __typeof__(&%s) global%u;", globals[index], index);
        g_string_append_printf(values, ", &%s", globals[index]);
    }
    g_autofree char *declaration =
        code->is_cxx ? g_strdup("") : g_strdup_printf("extern __typeof__(%s) (%s);\n", name, name);
    return g_strdup_printf("char " CODE_DOUBLE "[sizeof(double)];\n%sstruct " KEPT
                           "_type { char *probe; %s(&%s) function;%s } " KEPT " = {" CODE_DOUBLE
                           ", &%s%s};\n",
                           declaration, code->is_cxx ? "decltype" : "__typeof__", name,
                           members->str, name, values->str);
}

/* The compiler spells f<uint32_t> in its own way, but the link has kept only that one and what it
 * calls. Returns its symbol, unless there are several or the name is no template's. */
static const char *only_instance(const elf_image *image, const char *name) {
    g_autofree char *scoped = g_strndup(name, strcspn(name, "<"));
    const char *stem = strrchr(scoped, ':') ? strrchr(scoped, ':') + 1 : scoped, *found = NULL;
    g_autofree char *mangled = g_strdup_printf("%zu%sI", strlen(stem), stem);
    unsigned count = 0;
    for (unsigned index = 0; strchr(name, '<') && index < image->symbols->len; index++) {
        const char *symbol = g_array_index(image->symbols, elf_symbol, index).name;
        if (strstr(symbol, mangled)) {
            found = symbol;
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

static bool read_program(const code *code, const target *target, const char *path, const char *name,
                         built_code *built, GError **error) {
    built_code_clear(built);
    built->image = target_load_image(target, path, error);
    if (!built->image) {
        return false;
    }
    g_autoptr(debug_info) info = debug_info_open(path, built->image);
    built->globals = debug_info_globals_for(info, code->name, code->is_elf && code->before_name);
    const char *instance = name && !code->is_elf ? only_instance(built->image, name) : NULL;
    return !name || debug_info_function(info, instance ? instance : name, code->name,
                                        &built->function, error);
}

static bool build_source(const code *code, const toolchain *tools, const char *const *globals,
                         const char *level, built_code *built, GError **error) {
    g_autofree char *text = text_that_keeps(code, globals);
    g_autofree char *object = compile(code, tools, text, level, error);
    g_autofree char *path = object ? toolchain_link_bare(tools, object, KEPT, KEPT, error) : NULL;
    return path && read_program(code, tools->chip, path, code_callee(code), built, error);
}

/* The types come from the prototype where there is one, and the code from the file. */
static bool load_elf(const code *code, const toolchain *tools, built_code *built, GError **error) {
    if (code->before_name && !build_source(code, tools, NULL, NULL, built, error)) {
        g_prefix_error(error, "the prototype: ");
        return false;
    }
    g_autofree char *path = firmware_link(tools, code->path, code->name, error);
    if (!path || !read_program(code, tools->chip, path, code->before_name ? NULL : code->name,
                               built, error)) {
        return false;
    }
    if (code->before_name) {
        const elf_symbol *symbol = function_find(built->image, code->name, error);
        if (!symbol) {
            return false;
        }
        built->function.symbol = g_intern_string(symbol->name);
        built->function.file = NULL;
    }
    return firmware_check_function(tools->chip, built->image, built->function.symbol, error);
}

bool code_build(const code *code, const toolchain *tools, const char *const *globals,
                const char *level, built_code *built, GError **error) {
    return code->is_elf ? load_elf(code, tools, built, error)
                        : build_source(code, tools, globals, level, built, error);
}

bool code_compiles_with(const code *user, const toolchain *tools, const char *text,
                        GError **error) {
    code alone = *user;
    alone.before_name = NULL;
    g_autofree char *object = compile(&alone, tools, text, "-O0", error);
    return object != NULL;
}
