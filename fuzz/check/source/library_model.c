#include "library_model.h"

#include "file.h"

#include <string.h>

static const char model[] =
    "#pragma once\n"
    "#undef SKEW_CONVERT32\n"
    "#undef SKEW_CONVERT64\n"
    "#undef SKEW_CONVERT64_UPTO\n"
    "#undef SKEW_CONVERT64_DELTA\n"
    "#define SKEW_MODEL_BIAS(a, r) \\\n"
    "    ((r) == SKEW_CEIL ? (a) - 1 : (r) == SKEW_NEAREST ? (a) / 2 : 0)\n"
    "#define SKEW_MODEL(t, d, a, r) ((t) / (a) * (d) + \\\n"
    "    ((t) % (a) * (d) + SKEW_MODEL_BIAS(a, (int)(r))) / (a))\n"
    "#define SKEW_CONVERT64(t, d, a, r) \\\n"
    "    SKEW_MODEL((uint64_t)(t), (uint64_t)(d), (uint64_t)(a), r)\n"
    "#define SKEW_CONVERT32(t, d, a, r) ((uint32_t)SKEW_CONVERT64((uint32_t)(t), d, a, r))\n"
    "#define SKEW_CONVERT64_UPTO(t, most, d, a, r) ((uint64_t)(t) <= (uint64_t)(most) \\\n"
    "    ? SKEW_CONVERT64(t, d, a, r) : (__builtin_unreachable(), 0))\n"
    "#define SKEW_CONVERT64_DELTA(t, d, a, r) ((int64_t)(t) < 0 \\\n"
    "    ? (int64_t)(0 - SKEW_CONVERT64(0 - (uint64_t)(t), d, a, (int)SKEW_CEIL - (int)(r))) \\\n"
    "    : (int64_t)SKEW_CONVERT64(t, d, a, r))\n";

static void note_header(CXFile included, CXSourceLocation *stack, unsigned depth, void *header) {
    (void)stack;
    g_autofree char *name = g_path_get_basename(interned(clang_getFileName(included)));
    if (depth > 0 && strcmp(name, "skewline.h") == 0) {
        *(CXFile *)header = included;
    }
}

bool library_model_apply(CXTranslationUnit unit, const struct CXUnsavedFile *main_text) {
    CXFile header = NULL;
    size_t length = 0;
    clang_getInclusions(unit, note_header, &header);
    const char *bytes = header ? clang_getFileContents(unit, header, &length) : NULL;
    if (!bytes) {
        return true;
    }
    g_autofree char *extended =
        g_strdup_printf("%.*s\n#include \"" LIBRARY_MODEL_PATH "\"\n", (int)length, bytes);
    struct CXUnsavedFile texts[3] = {
        {interned(clang_getFileName(header)), extended, strlen(extended)},
        {LIBRARY_MODEL_PATH, model, strlen(model)}};
    if (main_text) {
        texts[2] = *main_text;
    }
    return clang_reparseTranslationUnit(unit, main_text ? 3 : 2, texts, 0) == 0;
}
