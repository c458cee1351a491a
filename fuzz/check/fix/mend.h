/* Proposes edits. Nothing here is trusted: proof.h judges each proposal. */
#ifndef SKEWLINE_CHECK_FIX_MEND_H
#define SKEWLINE_CHECK_FIX_MEND_H

#include "edits.h"
#include "scaling.h"

typedef enum mend_way {
    MEND_BY_CASTS,    /* Widens what overflows, and moves nothing. */
    MEND_BY_FACTORS,  /* Writes each run of products and quotients anew, from its own factors. */
    MEND_FROM_FORMULA /* Writes the whole value anew, from the promise. */
} mend_way;

typedef struct recipe {
    const char *name;
    mend_way way;
    value_type wide;        /* Of the casts. A signed operation always stays signed. */
    scaling_form form;      /* For the other two ways. */
    bool wraps_differences; /* Of counters that are narrower than int. */
} recipe;

typedef struct mend_subject {
    source_file *file;
    const source_conversion *conversion;
    const signature *promise; /* With each of the conversion's inputs. */
    bool is_site;
    bool owns_helpers; /* The function only wraps the template that is to be mended. */
    bool has_stdint;
    /* Other uses of this macro or template may pass other types. So no argument is cast, what is
     * added is signed, and the result gets back whichever type it had. */
    bool is_generic;
} mend_subject;

typedef struct proposal {
    const char *path;
    GArray *edits;
    GArray *shown;             /* The expressions that hold the edits, as edits with no text. */
    GPtrArray *changed_locals; /* The names of those that were widened or removed. */
    const char *no_patch;
    bool is_no_worse; /* It equals the original wherever nothing in that overflows. */
} proposal;

/* NULL where the recipe does not apply. Then *reason may say what stood in its way. */
proposal *mend(const mend_subject *subject, const recipe *how, const char **reason);
void proposal_free(proposal *made);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(proposal, proposal_free)

#endif
