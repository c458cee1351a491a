/* Reads a formula as users type it: + - * / % << >>, brackets, min, max, mod, floor, ceil and
 * trunc, names, and numbers such as 1e9 or 0.5. A division is exact; >> rounds down, as in C. */
#ifndef SKEWLINE_CHECK_FORMULA_PARSE_H
#define SKEWLINE_CHECK_FORMULA_PARSE_H

#include "fuzz/oracle/signature.h"
#include "results/support/error.h"

#define FORMULA_MAX_BYTES 1000
#define FORMULA_MAX_NESTING 32
#define FORMULA_MAX_TYPED_STEPS 128

/* names is a list of words.h. A name's place in it is its input's number, and each name that is
 * not there yet is added. */
bool formula_parse(const char *text, GPtrArray *names, formula *formula, GError **error);

/* One number, which may have a sign. `what` names it in an error. */
bool formula_parse_number(const char *text, const char *what, fraction *value, GError **error);

#endif
