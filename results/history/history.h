/* A history is a directory with one results file for each run. A file is never changed once it is
 * there and no two share a name, so histories merge in git without conflicts. */
#ifndef SKEWLINE_RESULTS_HISTORY_H
#define SKEWLINE_RESULTS_HISTORY_H

#include "results/model/results.h"

/* What the user says of a run as it is recorded. Either may be NULL. */
typedef struct run_notes {
    const char *commit;  /* Replaces its project_commit. */
    char *const *forget; /* Names that no longer exist, whose earlier verdicts end with this run. */
} run_notes;

/* Adds a results file, and returns the path of its copy. A run that is there already is not added
 * again. */
char *history_record(const char *file, const run_notes *notes, const char *directory,
                     GError **error);

/* Appends the path itself, or for a directory its runs in order of name. */
bool history_list(const char *path, GPtrArray *files, GError **error);

/* Writes results.json, the newest of each kind among these runs, and an index.html that has them
 * all. */
bool history_write_report(const GPtrArray *files, const char *directory, GError **error);

#endif
