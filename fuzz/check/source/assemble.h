/* Makes a conversion of a term and of the tests that lead to it. */
#ifndef SKEWLINE_CHECK_SOURCE_ASSEMBLE_H
#define SKEWLINE_CHECK_SOURCE_ASSEMBLE_H

#include "meaning.h"

/* Larger terms are not written out as C. */
#define MAX_TERM_SIZE 20000

/* Sets the conversion's inputs, result, value, guard and formula. `inputs` holds those that must
 * come first, and gains the others. A site leaves out the tests of what it does not read.
 * False where the tests cannot all hold. */
bool assemble(source_conversion *made, const walk *work, splits *quotients, const term *value,
              const path *tests, GPtrArray *inputs);

#endif
