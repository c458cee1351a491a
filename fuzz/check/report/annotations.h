/* Verdicts in the forms that code review tools show at a line: GitHub's annotations and SARIF. */
#ifndef SKEWLINE_CHECK_ANNOTATIONS_H
#define SKEWLINE_CHECK_ANNOTATIONS_H

#include "results/support/error.h"

#include <jansson.h>
#include <stdio.h>

typedef enum annotation_level {
    ANNOTATION_ERROR,
    ANNOTATION_WARNING,
    ANNOTATION_NOTE,
    /* These two are no findings, so SARIF has them as notifications. */
    ANNOTATION_PASSED,
    ANNOTATION_UNCHECKED
} annotation_level;

typedef struct annotation {
    annotation_level level;
    const char *file;      /* Absolute, or from the working directory. It is shown from the root. */
    unsigned line, column; /* 0 where not known. */
    const char *rule;      /* Of a finding: "wrong-conversion", or a kind such as "overflow". */
    const char *title;     /* The function's name. */
    const char *message;
    const char *fingerprint; /* Stays the same when the line moves. May be NULL. */
} annotation;

/* An empty list. */
GArray *annotations_new(void);

/* Copies the strings, which need not be valid UTF-8. */
void annotations_add(GArray *annotations, annotation entry);

void annotations_print_github(const GArray *annotations, FILE *stream);
json_t *annotations_to_sarif(const GArray *annotations);

/* A path from the root of the Git repository that holds the working directory, or else the file;
 * without one, from the working directory. A file outside these keeps its absolute path. */
char *annotation_path(const char *path);

#endif
