/* The results document (docs/results-format.md): making one, and writing it.
 * Every file is replaced atomically, so an interrupted writer leaves the previous one whole. */
#ifndef SKEWLINE_RESULTS_RESULTS_H
#define SKEWLINE_RESULTS_RESULTS_H

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#define RESULTS_FORMAT 1
/* The largest integer that every reader of JSON holds exactly. */
#define RESULTS_MAX_INTEGER (UINT64_C(1) << 53)

/* A document with no targets and no rows. Its commit is the one that this program was built from,
 * and is marked dirty where source_dir, whose files it compiles as it runs, has changed since.
 * Its project_commit is that of the working directory. */
json_t *results_new(const char *source_dir, uint64_t seed);

typedef struct toolchain_record {
    const char *compiler, *flags, *emulator;
    unsigned model_version;  /* 0 on a target that has no cycle model. */
    const char *model_error; /* Against real boards, in words; may be NULL. */
} toolchain_record;

void results_add_toolchain(json_t *document, const char *target, const toolchain_record *record);

bool results_write_json(const json_t *document, const char *path, GError **error);

#endif
