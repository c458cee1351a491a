/* What a history needs of a run: a few figures of each row, and its verdicts. */
#ifndef SKEWLINE_RESULTS_DIGEST_H
#define SKEWLINE_RESULTS_DIGEST_H

#include "results/model/measurement.h"
#include "results/model/results.h"

#define DIGEST_MAX_FIGURES 16

typedef struct digest_figure {
    const char *field;
    const char *statistic; /* NULL for a plain figure. */
} digest_figure;

/* Those that the table of metrics marks for a history, the cycles of `worst`, and last "exact": 1
 * for an exact row or a check that is right, and else 0. */
const digest_figure *digest_figures(size_t *count);

typedef struct digest_row {
    identity name;
    const char *cycle_source;
    bool is_unsupported;                /* The method was never called. */
    double figures[DIGEST_MAX_FIGURES]; /* NAN where not measured. */
} digest_row;

typedef struct digest {
    json_t *provenance; /* An object, perhaps empty. */
    /* For the page. `kinds` names the sections that hold results, such as "rows" or "fuzz". */
    json_t *summary;
    GArray *rows; /* digest_row: the methods' rows, then the clock's calls and the checks. */
    unsigned method_row_count;
    GStringChunk *names;
    GString *verdicts; /* As text, which takes a fraction of a tree's memory. */
} digest;

/* NULL where the text is not sound JSON of this format. */
digest *digest_scan(const char *text, size_t size);

/* Reads whatever document_read() does, and fails in its words. */
digest *digest_read(const char *path, GError **error);

bool digest_has(const digest *run, const char *kind);

/* The run as a document without its bulk. Of its rows it has those that crashed or broke their
 * promise, and it lacks `batch`, `table1`, `day` and `workloads`. */
json_t *digest_verdicts(const digest *run);

/* For digest_scan(): adds what follows from the verdicts. False where they break the schema. */
bool digest_complete(digest *run);

digest_row digest_empty_row(void);

void digest_free(digest *digest);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(digest, digest_free)

#endif
