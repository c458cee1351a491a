#include "function_names.h"

#include "results/support/process.h"
#include "results/support/words.h"

#include <string.h>

/* Compilers spell one name in several ways: to_ms<1000>, to_ms<1000U>, to_ms<(unsigned)1000>. */
static char *plain_spelling(const char *name) {
    g_autoptr(GRegex) noise =
        g_regex_new("\\(anonymous namespace\\)::|\\[abi:\\w+\\]|(?<=[<,])\\s*\\([\\w "
                    "]+\\)|\\b\\d+\\K[uUlL]+\\b|\\s",
                    G_REGEX_RAW, 0, NULL);
    return g_regex_replace_literal(noise, name, -1, 0, "", 0, NULL);
}

static bool ends_with_name(const char *whole, const char *typed) {
    g_autofree char *scoped = g_strconcat("::", typed, NULL);
    return g_str_equal(whole, typed) || g_str_has_suffix(whole, scoped);
}

name_match function_name_match(const char *whole, const char *typed) {
    g_autofree char *known = plain_spelling(whole), *wanted = plain_spelling(typed);
    if (g_str_equal(known, wanted)) {
        return NAME_IS_WHOLE;
    }
    g_autoptr(GRegex) arguments = g_regex_new("<(?:[^<>]++|(?R))*>", G_REGEX_RAW, 0, NULL);
    g_autofree char *bare = g_regex_replace_literal(arguments, known, -1, 0, "", 0, NULL);
    return ends_with_name(known, wanted) || (bare && ends_with_name(bare, wanted))
               ? NAME_IS_SHORTENED
               : NAME_DIFFERS;
}

/* These suffixes only keep the static functions of several files apart. */
bool function_symbol_is_variant(const char *symbol) {
    return !g_regex_match_simple("^[^.]*(\\.(lto_priv|llvm|__uniq)\\.\\d+)*$", symbol, G_REGEX_RAW,
                                 0);
}

static char *demangle(const char *symbol, const char *option) {
    g_autofree char *stem = g_strndup(symbol, strcspn(symbol, "."));
    char *text = NULL;
    if (g_str_has_prefix(stem, "_Z") &&
        process_run((const char *[]){"c++filt", option, stem, NULL}, &text, NULL)) {
        return g_strchomp(text);
    }
    g_free(text);
    return g_steal_pointer(&stem);
}

char *function_symbol_prototype(const char *symbol) {
    g_autofree char *text = demangle(symbol, "--no-strip-underscore");
    return strchr(text, '(') ? g_steal_pointer(&text) : NULL;
}

static name_match match_symbol(const char *symbol, const char *typed) {
    if (g_str_equal(symbol, typed)) {
        return NAME_IS_WHOLE;
    }
    /* A mangled name holds each of its parts after its length. Few symbols get past this. */
    g_autofree char *outer = g_strndup(typed, strcspn(typed, ":<"));
    g_autofree char *part = g_strdup_printf("%zu%s", strlen(outer), outer);
    if (!strstr(symbol, part) && !g_str_has_prefix(symbol, typed)) {
        return NAME_DIFFERS;
    }
    g_autofree char *whole = demangle(symbol, "--no-params");
    return function_name_match(whole, typed);
}

static char *shown_symbol(const elf_symbol *symbol) {
    g_autofree char *prototype = function_symbol_prototype(symbol->name);
    return prototype ? g_strdup_printf("%s, which is %s", symbol->name, prototype)
                     : g_strdup_printf("%s at 0x%x", symbol->name, symbol->address);
}

const elf_symbol *function_find(const elf_image *image, const char *name, GError **error) {
    const elf_symbol *found = elf_image_symbol(image, name), *other = NULL, *variant = NULL;
    if (found && found->is_global) {
        return found;
    }
    name_match best = found ? NAME_IS_WHOLE : NAME_DIFFERS;
    for (unsigned index = 0; index < image->symbols->len; index++) {
        const elf_symbol *symbol = &g_array_index(image->symbols, elf_symbol, index);
        const name_match match = match_symbol(symbol->name, name);
        if (match == NAME_DIFFERS || match < best) {
            continue;
        }
        if (match > best) {
            found = other = variant = NULL;
            best = match;
        }
        if (function_symbol_is_variant(symbol->name) && !g_str_equal(symbol->name, name)) {
            variant = symbol;
        } else if (!found) {
            found = symbol;
        } else if (symbol->address != found->address) {
            other = symbol;
        }
    }
    if (other) {
        g_autofree char *first = shown_symbol(found), *second = shown_symbol(other);
        return null_with(error, ERROR_INPUT,
                         "several functions are named '%s', such as %s, and %s; name one by its "
                         "symbol, or check its source",
                         name, first, second);
    }
    if (!found && variant) {
        return null_with(error, ERROR_INPUT,
                         "the compiler kept only its own variant of %s, %s, whose parameters may "
                         "differ; mark it __attribute__((used)), or check its source",
                         name, variant->name);
    }
    return found ? found
                 : null_with(error, ERROR_INPUT, "unknown symbol '%s'%s", name,
                             image->symbols->len ? "; it may have been inlined"
                                                 : "; the file has no symbols");
}
