/* The result of `skewline check`, for people and for programs. */
#ifndef SKEWLINE_CHECK_REPORT_H
#define SKEWLINE_CHECK_REPORT_H

#include "annotations.h"
#include "fuzz/check/check.h"

#include <jansson.h>
#include <stdio.h>

/* sentences.c. Each string is the caller's to free. */

/* The one sentence that leads. */
char *check_summary(const check_result *result);
/* For a finding that is only one off, where a larger fault begins; else NULL. */
char *check_worse(const check_result *result);
/* From which input the right answer no longer fits the result; NULL where it always does. */
char *check_limit(const check_result *result);
char *check_input_text(const signature *signature, const guest_request *request, unsigned input);
char *check_expected_text(const judgement *judged);
char *check_got_text(const judgement *judged); /* NULL where there was no answer. */
/* Where the function is defined: as the user named the file, if it is that one. line may be 0. */
char *check_location(const check_result *result, int *line);

/* print.c. fix_path is where the replacement was written, or NULL. */
void check_print(const check_result *result, const char *fix_path, FILE *stream);

/* record.c. Adds an entry to the document's `checks`, and returns it, borrowed. */
json_t *check_record(const check_result *result, json_t *document);

/* The same for code review, from that entry. */
void check_annotate(const json_t *entry, GArray *annotations);

#endif
