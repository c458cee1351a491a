/* The cheapest of the fixes that fix/ has shown to be harmless, built and run on each target. */
#ifndef SKEWLINE_CHECK_REMEDY_H
#define SKEWLINE_CHECK_REMEDY_H

#include "cost.h"
#include "fuzz/check/fix/fix.h"
#include "fuzz/check/search/search.h"

typedef struct remedy {
    GPtrArray *fixes;    /* All that were found; may be NULL. */
    const fix *edit;     /* The one for a patch, or NULL. */
    const char *no_edit; /* Then the reason. Interned, as is the other. */

    char *file_text;     /* A file with the mended function, or NULL. */
    const char *no_file; /* Then the reason. */
    const fix *in_file;  /* The edit that it holds, if it is one. */
    target_cost *costs;  /* Of that, for each target. */
    bool is_better; /* There is a file, and the original is wrong or costs more on some chip. */
} remedy;

/* Fails only where --fix names a file that must not be replaced. */
remedy *remedy_find(const check_request *request, const conversion *found,
                    const specification *spec, const judgement *judged, const target_cost *costs,
                    GError **error);
void remedy_free(remedy *mended);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(remedy, remedy_free)

#endif
