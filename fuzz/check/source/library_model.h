/* Skewline's own macros are read as what they promise, since their kernels show no formula. */
#ifndef SKEWLINE_CHECK_SOURCE_LIBRARY_MODEL_H
#define SKEWLINE_CHECK_SOURCE_LIBRARY_MODEL_H

#include <clang-c/Index.h>
#include <stdbool.h>

/* It is on no disk, so nothing in it has a span. */
#define LIBRARY_MODEL_PATH "/skewline-library-model.h"

/* Parses the unit again with the model, if it includes the library. `main_text` is NULL where the
 * main file is read from disk. False where that fails; the unit may then only be disposed of. */
bool library_model_apply(CXTranslationUnit unit, const struct CXUnsavedFile *main_text);

#endif
