/* Judges an edit by reading the edited text again, and asking the solver about what was read. */
#ifndef SKEWLINE_CHECK_FIX_PROOF_H
#define SKEWLINE_CHECK_FIX_PROOF_H

#include "fix.h"
#include "mend.h"

typedef enum proof_outcome {
    PROOF_HOLDS,
    PROOF_UNREADABLE, /* The later ones have the better reason. */
    PROOF_NOT_RIGHT,
    PROOF_DISTURBS,
    PROOF_MAY_HARM
} proof_outcome;

typedef struct proof {
    proof_outcome outcome;
    const char *reason;
    const char *unused; /* A variable that is no longer read, or NULL. */
} proof;

/* The view's promise, or its own formula, with the conversion's other inputs added. False where
 * they are too many. */
bool promise_of(const fix_view *view, signature *promise);

/* Whether the conversion is proven right as it stands. */
bool proof_of_original(const fix_view *view, const signature *promise);

proof proof_of_edit(const fix_request *request, const fix_view *view, const signature *promise,
                    const recipe *how, const proposal *made);

/* Whether a C function keeps the promise for every value of its types, modulo the result's width.
 * It may call the library's macros. */
bool proof_of_text(const char *text, const char *function, const signature *promise);

/* Opens the request's file with `text` in the place of the one at `path`. */
source_file *open_edited(const fix_request *request, const fix_view *view, const char *path,
                         const char *text, const char *const *more_flags, GError **error);

#endif
