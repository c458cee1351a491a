/* Writes the C that calls the function with a request's operands. */
#include "target_build.h"

#include "cross/elf/elf_writer.h"
#include "cross/guest/firmware.h"
#include "results/support/words.h"

#include <string.h>

#define FUZZER_ENTRY "skewline_call"

static char *operand_text(const target_build *build, unsigned index) {
    const char *type = code_type_name(build->inputs[index].type);
    return index == 0 ? g_strdup_printf("(%s)(int64_t)first", type)
                      : g_strdup_printf("(%s)(int64_t)operands[%u]", type, index);
}

/* C for call(), which sets the globals and calls the function. Firmware has them by address. */
static void write_call(const target_build *build, const char *callee, bool by_address,
                       GString *text) {
    const function_info *function = &build->function;
    const value_type result = function->result.type;
    g_string_append(
        text,
        "static inline uint64_t skewline_call_with(uint64_t first, const uint64_t *operands) {\n");
    for (unsigned index = function->parameter_count; index < build->input_count; index++) {
        const variable *global = &build->inputs[index];
        g_autofree char *value = operand_text(build, index);
        if (!global->is_const && by_address) {
            g_string_append_printf(text, "    *(volatile %s *)(uintptr_t)0x%xul = %s;\n",
                                   code_type_name(global->type), global->address, value);
        } else if (!global->is_const) {
            g_string_append_printf(text, "    %s = %s;\n", global->name, value);
        }
    }
    g_string_append_printf(text,
                           "    union { %s value; uint%u_t bits; } answer;\n    answer.value = %s(",
                           code_type_name(result), MAX(result.bits, 8u), callee);
    for (unsigned index = 0; index < function->parameter_count; index++) {
        g_autofree char *value = operand_text(build, index);
        g_string_append_printf(text, "%s%s", index ? ", " : "", value);
    }
    g_string_append_printf(text, ");\n    return (uint64_t)answer.%s;\n}\n",
                           result.is_float ? "bits" : "value");
}

static char *caller_text(const target_build *build, const elf_image *image, bool keeps_state,
                         size_t *state_bytes) {
    const function_info *function = &build->function;
    g_autoptr(GString) types = g_string_new(function->parameter_count ? "" : "void");
    for (unsigned index = 0; index < function->parameter_count; index++) {
        g_string_append_printf(types, "%s%s", index ? ", " : "",
                               code_type_name(function->parameters[index].type));
    }
    g_autofree char *pointer = firmware_function_pointer(
        build->chip, image, function->symbol, code_type_name(function->result.type), types->str);
    GString *text = g_string_new(NULL);
    write_call(build, pointer, true, text);
    g_string_append_printf(text, "#define LARGEST_STEP %" G_GUINT64_FORMAT "ull\n", build->step);
    g_string_append(text, "#define call skewline_call_with\nstatic const uintptr_t state[] = {");
    for (unsigned index = 0; keeps_state && index < image->segments->len; index++) {
        const elf_segment *segment = &g_array_index(image->segments, elf_segment, index);
        if (segment->writable) {
            g_string_append_printf(text, "(uintptr_t)0x%xul, %uu, ", segment->address,
                                   segment->bytes);
            *state_bytes += segment->bytes;
        }
    }
    return g_string_free(g_string_append(text, "0, 0};\n#include \"fuzz/check/guest/driver.h\"\n"),
                         FALSE);
}

static bool gather_inputs(target_build *build, const built_code *built, const char *const *globals,
                          GError **error) {
    build->function = built->function;
    build->input_count = built->function.parameter_count;
    memcpy(build->inputs, built->function.parameters, sizeof build->inputs);
    for (; *globals; globals++) {
        const variable *global = built_code_global(built, *globals);
        if (!global) {
            return fail_with(error, ERROR_INPUT, "'%s' is no variable that holds a number",
                             *globals);
        }
        build->inputs[build->input_count++] = *global;
    }
    return true;
}

bool target_build_load(target_build *build, const char *const *globals, bool keeps_state,
                       GError **error) {
    g_auto(built_code) built = {0};
    if (!code_build(&build->source, build->tools, globals, NULL, &built, error) ||
        !gather_inputs(build, &built, globals, error)) {
        return false;
    }
    size_t state_bytes = 0;
    g_autofree char *caller = caller_text(build, built.image, keeps_state, &state_bytes);
    g_autoptr(GBytes) saved_state = g_bytes_new_take(g_malloc0(state_bytes), state_bytes);
    build->program = firmware_guest_build(build->tools, g_steal_pointer(&built.image), caller,
                                          saved_state, error);
    if (!build->program) {
        return false;
    }
    build->program->refuses_peripherals = true;
    if (!target_is_native(build->chip)) {
        return true;
    }
    elf_image *image = build->program->image;
    build->native = (guest){
        &target_host, image,
        .elf_path = elf_write_program(&image->identity, (const elf_segment *)image->segments->data,
                                      image->segments->len, error)};
    return build->native.elf_path != NULL;
}

fuzzer *target_build_fuzzer(const target_build *build, GError **error) {
    const code *code = &build->source;
    g_autofree char *callee = g_strdup_printf("(%s)", code_callee(code));
    g_autoptr(GString) text = g_string_new(NULL);
    write_call(build, callee, false, text);
    g_string_append_printf(text,
                           "%s__attribute__((visibility(\"default\"))) uint64_t " FUZZER_ENTRY
                           "(const uint64_t *operands) {\n"
                           "    return skewline_call_with(operands[0], operands);\n}\n",
                           code->is_cxx ? "extern \"C\" " : "");
    g_autoptr(GPtrArray) words = code_compile_words(code, text->str, error);
    fuzzer *fuzzer = words ? fuzzer_load("fuzz/targets/conversion.ini", "check", error) : NULL;
    if (fuzzer) {
        /* AddressSanitizer would keep every variable, with all that the rest of the file needs. */
        words_add(words, "-fno-sanitize=address,vptr", "-fvisibility=hidden", "-ffunction-sections",
                  "-fdata-sections", code->is_cxx ? NULL : "-fgnu89-inline");
        fuzzer->user_compile = g_strdupv((char **)words->pdata);
        fuzzer->apply_symbol = FUZZER_ENTRY;
    }
    return fuzzer;
}
