/* What is checked, and what it reads: a function as it stands, or arithmetic that is lifted out of
 * its surroundings into a function. */
#ifndef SKEWLINE_CHECK_CONVERSION_H
#define SKEWLINE_CHECK_CONVERSION_H

#include "reading.h"

/* Something that the function reads, and that is not varied. Strings are interned. */
typedef struct held_value {
    const char *name;
    const char *text;    /* In decimal, or what stands for a value that is not known. */
    const char *literal; /* As C; NULL where it is not known. */
    bool is_exact;       /* Whether `number` holds it. */
    fraction number;
    bool is_assignable; /* By its name, from the end of the file. */
} held_value;

typedef struct conversion {
    code user;
    unsigned reading_count;
    reading *readings;        /* For each target. An ELF file has none. */
    const reading *reference; /* The first that has a conversion, or NULL. */

    const char *name; /* For people and for a history. These strings are interned. */
    const char *file;
    unsigned line, column; /* 0 where not known. */

    bool is_lifted;
    GPtrArray *inputs; /* Words: what is varied, with the parameters first. */
    unsigned parameter_count;
    GArray *held; /* held_value */
    bool keeps_state;
    const char *no_formula; /* Why the source gives none, or NULL. */
} conversion;

/* Sets *tries_sites where it fails as the function cannot be called or returns no scaled value. */
conversion *conversion_find(const check_request *request, const code *given,
                            const target_list *targets, bool *tries_sites, GError **error);
void conversion_free(conversion *found);

/* Whether its source is straight integer arithmetic, which the solver will most likely decide. */
bool conversion_suits_solver(const conversion *found);

/* -1 where that is not varied. */
int conversion_input_index(const conversion *found, const char *name);

/* NULL where that is not held. */
const held_value *conversion_held(const conversion *found, const char *name);

/* inputs.c: sets inputs, parameter_count and held. `built` is the first build, and is empty for
 * what is lifted. */
bool inputs_choose(const check_request *request, const toolchain *tools, const built_code *built,
                   conversion *found, GError **error);

#endif
