/* Finds and judges the conversions of a whole build. */
#ifndef SKEWLINE_SCAN_SCAN_H
#define SKEWLINE_SCAN_SCAN_H

#include "command.h"
#include "fault.h"

#include <jansson.h>
#include <stdio.h>

typedef struct scan_request {
    const GPtrArray *commands; /* compile_command */
    plausible_settings settings;
    const char *const *excludes; /* Globs. It ends with NULL, or is NULL. */
    const json_t *baseline;      /* From baseline_read(), or NULL. */
    double file_seconds;
} scan_request;

/* The values of a site's "accepted". */
#define SCAN_BY_COMMENT "comment"
#define SCAN_BY_BASELINE "baseline"

/* A member of each site and unread file that says where it is on this machine. */
#define SCAN_ORIGIN "origin"

/* Returns the "scan" section of a results document, with the worst sites first. It has the
 * condition of workers_run(). */
json_t *scan_run(const scan_request *request, GError **error);

/* Removes SCAN_ORIGIN, before the section is published. */
void scan_remove_origins(json_t *scan);

const char *scan_origin_text(const json_t *entry, const char *key);
bool scan_excludes(const scan_request *request, const char *path);
scan_level scan_level_of(const json_t *site);
int scan_compare_texts(const void *left, const void *right);

/* The level of a finding that is neither accepted nor a further use of another's macro. */
scan_level scan_open_level(const json_t *site);

/* print.c. Findings below `least` are left out; with LEVEL_NONE every site is shown. */
void scan_print_text(const json_t *scan, scan_level least, FILE *stream);
void scan_print_summary(const json_t *scan, FILE *stream);
GArray *scan_annotations(const json_t *scan, scan_level least);

/* patch.c. One diff for the open findings from `least` up. Each gains "suggestion" or "no_fix". */
char *scan_patch(const scan_request *request, json_t *scan, scan_level least);

#endif
