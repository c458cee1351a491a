/* What a piece of code holds, found without following it. */
#ifndef SKEWLINE_CHECK_SOURCE_SURVEY_H
#define SKEWLINE_CHECK_SOURCE_SURVEY_H

#include "file.h"

typedef struct survey {
    unsigned size; /* Nodes of its syntax tree. */
    bool scales;   /* It multiplies, divides or shifts, or calls a function here that does. */
    bool has_loop; /* Not counting `do ... while (0)`. */
} survey;

/* The file keeps it. */
const survey *survey_of(source_file *file, CXCursor declaration);

/* An expression that a statement may write. */
typedef struct written {
    CXCursor target;
    bool only_rises; /* By ++. */
} written;

/* An array of `written`. */
GArray *survey_writes(CXCursor statement);

/* The cursors of one kind in a statement. With `stops_at`, none inside a statement of that kind. */
GArray *survey_find(CXCursor statement, enum CXCursorKind kind, enum CXCursorKind stops_at);

#endif
