/* Commits the site and its history to a branch, leaving the work tree, the index and HEAD alone. */
#ifndef SKEWLINE_RESULTS_PUBLISH_H
#define SKEWLINE_RESULTS_PUBLISH_H

#include "history.h"

typedef struct publish_options {
    const char *repository;
    const char *branch;
    const char *remote; /* Fetched first and pushed to afterwards; NULL for neither. */
    run_notes notes;    /* For the files from first_noted on. */
    unsigned first_noted;
} publish_options;

/* Adds these results files to the runs that the branch has. Returns the branch's commit, which is
 * the old one if nothing changed. */
char *publish_site(const GPtrArray *files, const publish_options *options, GError **error);

#endif
