/* The result of `skewline check`, for people and for programs. */
#ifndef SKEWLINE_CHECK_REPORT_H
#define SKEWLINE_CHECK_REPORT_H

#include "annotations.h"
#include "fuzz/check/check.h"

#include <jansson.h>
#include <stdio.h>

/* What became of --fix and --patch. */
typedef struct check_files {
    const char *fixed_in, *patched_in; /* NULL where nothing was written. */
    const char *no_patch;              /* Why the patch lacks this conversion, or NULL. */
} check_files;

/* sentences.c. Each string is the caller's to free. */

/* The one sentence that leads. */
char *check_summary(const check_result *result);
/* For a finding that is only one off, where a larger fault begins; else NULL. */
char *check_worse(const check_result *result);
/* From which input the right answer no longer fits the result; NULL where it always does. */
char *check_limit(const check_result *result);
/* Words: a sentence for each kind of input that was not judged. */
GPtrArray *check_inputs_left_out(const check_result *result);
/* Words: for each reason, the targets that it leaves out. */
GPtrArray *check_targets_left_out(const specification *spec);
/* "a = 1, b = 2"; NULL where nothing is held fixed. */
char *check_held_text(const check_result *result);
char *check_input_text(const signature *signature, const guest_request *request, unsigned input);
char *check_expected_text(const check_result *result,
                          const sighting *seen);                        /* NULL without formula. */
char *check_got_text(const check_result *result, const sighting *seen); /* NULL without answer. */
/* Where the conversion stands: as the user named the file, if it is that one. */
char *check_file_text(const check_result *result);

/* limits.c */

/* These two find an input that is left out as its answer does not fit the result: the one at which
 * a growing answer stops fitting, or else a small one among the hard cases. */
bool limits_first_unfit(const signature *promise, guest_request *unfit);
bool limits_any_unfit(const signature *promise, guest_request *unfit);
/* Whether the formula has no value for some input in range. */
bool limits_has_undefined(const signature *promise);

/* print.c */
void check_print(const check_result *result, const check_files *files, FILE *stream);

/* record.c */

/* Adds an entry to the document's `checks`, or to its `skipped` for a failure. */
void check_record(const check_result *result, const check_files *files, json_t *document);
void check_annotate(const check_result *result, GArray *annotations);

#endif
