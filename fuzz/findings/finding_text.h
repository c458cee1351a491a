/* A finding in the library, a method or a parser, in words. */
#ifndef SKEWLINE_FUZZ_FINDING_TEXT_H
#define SKEWLINE_FUZZ_FINDING_TEXT_H

#include "findings.h"

#include <stdio.h>

/* The options of the campaign that a command needs to reproduce a finding. */
typedef struct finding_settings {
    build_options build;
    bool hold_to_tolerance;
    uint32_t tolerance_ticks;
} finding_settings;

/* The fields of the results format. Each is valid UTF-8, or NULL where it does not apply. */
#define FINDING_FIELDS 15
typedef union finding_text {
    struct {
        char *method, *target, *kind, *i, *d, *a, *round, *expected, *got, *reproduce, *detail;
        char *function, *input, *compiler, *opt;
    };
    char *by_index[FINDING_FIELDS];
} finding_text;
extern const char *const finding_field_names[FINDING_FIELDS];

finding_text finding_describe(const finding *finding, const finding_settings *settings);
void finding_text_clear(finding_text *text);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(finding_text, finding_text_clear)

/* status, such as "new", may be NULL. */
void finding_print(const finding_text *text, const char *status, FILE *stream);

#endif
