/* Reads `I D A` from arguments, or line by line from a stream. Spaces, commas or semicolons part
 * the numbers, unless a `sep=` line names another mark. A header may name the columns. Titles above
 * it, blank lines and # comments are skipped. */
#ifndef SKEWLINE_BENCH_SCALE_LINES_H
#define SKEWLINE_BENCH_SCALE_LINES_H

#include "core/skewline.h"
#include "results/support/error.h"

#define SCALE_MAX_LINE_BYTES 1024

typedef struct scale_input {
    uint64_t i, d, a; /* i is the magnitude. */
    bool is_negative;
    skew_rounding rounding;
} scale_input;

/* Leaves input->rounding as it is. */
bool scale_input_parse(int count, char **words, scale_input *input, GError **error);

enum {
    SCALE_COLUMN_I,
    SCALE_COLUMN_D,
    SCALE_COLUMN_A,
    SCALE_COLUMN_ROUND,
    SCALE_COLUMN_COUNT
};

/* Starts as zeros, but for the rounding. */
typedef struct scale_lines {
    skew_rounding rounding; /* For lines that name none. */
    char line[SCALE_MAX_LINE_BYTES + 1];
    size_t length, finished_lines;
    size_t last_title_line; /* From 1; 0 where there is none. */
    char separator[2];      /* Empty unless a `sep=` line gave it. */
    bool after_return, is_past_header;
    unsigned header_fields;                /* 0 where no header names the columns. */
    unsigned field_of[SCALE_COLUMN_COUNT]; /* Counted from 1; 0 where the header lacks it. */
} scale_lines;

/* Appends a scale_input for each line that the bytes complete. No bytes means the stream's end. */
bool scale_lines_feed(scale_lines *lines, const char *bytes, size_t count, GArray *inputs,
                      GError **error);

#endif
