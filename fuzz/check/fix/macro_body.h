/* A macro that is checked by name is mended in its body. That body is read as a function of its own
 * parameters, so that each operand has a place in it. */
#ifndef SKEWLINE_CHECK_FIX_MACRO_BODY_H
#define SKEWLINE_CHECK_FIX_MACRO_BODY_H

#include "fix.h"
#include "mend.h"

typedef struct macro_body {
    source_file *file; /* The caller closes it. */
    const source_conversion *conversion;
    source_span written, copied; /* The body in the macro, and in that function. */
} macro_body;

/* Returns NULL, or why it cannot be read so. */
const char *macro_body_open(const fix_request *request, const fix_view *view, macro_body *body);

/* As mend(), with the edits in the macro's definition. */
proposal *macro_body_mend(const macro_body *body, mend_subject subject, const recipe *how,
                          const char **reason);

#endif
