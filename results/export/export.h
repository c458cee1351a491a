/* Results as tables and figures, in other tools' formats. */
#ifndef SKEWLINE_RESULTS_EXPORT_H
#define SKEWLINE_RESULTS_EXPORT_H

#include "rows.h"

/* Each field may be NULL. */
typedef struct export_options {
    const char *format;   /* By default what out_path ends with, and without that "csv". */
    const char *out_path; /* By default standard output. */
    const char *x, *y;    /* A figure's axes. */
    export_filter filter;
} export_options;

/* `paths` ends with NULL. After a failure, out_path is as it was. */
bool export_files(const char *const *paths, const export_options *options, GError **error);

#endif
