/* The rows to export: read from several results files, and narrowed. */
#ifndef SKEWLINE_RESULTS_EXPORT_ROWS_H
#define SKEWLINE_RESULTS_EXPORT_ROWS_H

#include "results/model/measurement.h"
#include "results/support/error.h"

/* What a sweep varies: i, D and the largest skew. */
typedef enum parameter {
    PARAMETER_TICKS,
    PARAMETER_INTERVAL,
    PARAMETER_PPM
} parameter;
#define PARAMETER_COUNT 3
extern const char *const parameter_names[PARAMETER_COUNT + 1];

/* Both ends are NAN where the workload has no such parameter. */
typedef struct parameter_range {
    double least, most;
} parameter_range;

/* As "1000000" or "5..5000". NULL where it is unknown. */
char *parameter_text(parameter_range range);

/* A row has the parameters that its own file gives its workload, so two files may each have a
 * different workload named "custom". */
typedef struct export_row {
    const measurement *measured;
    const char *path;
    parameter_range parameters[PARAMETER_COUNT];
    bool is_conversion; /* Its workload has 64-bit ticks or a constant ratio. */
} export_row;

typedef struct export_rows {
    GPtrArray *rows;                /* export_row, in the order of the files. */
    GPtrArray *documents, *sources; /* They own what the rows point to. */
} export_rows;

void export_rows_clear(export_rows *loaded);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(export_rows, export_rows_clear)

/* A field that is not NULL holds comma-separated values, and keeps only the rows that have one of
 * them. */
typedef struct export_filter {
    identity names;
    const char *parameters[PARAMETER_COUNT];
} export_filter;

/* Reads the methods' rows and the checks. `paths` ends with NULL. It is an error where the filter
 * has a value that no row has, or where no row is left. */
bool export_rows_read(const char *const *paths, const export_filter *filter, export_rows *loaded,
                      GError **error);

#endif
