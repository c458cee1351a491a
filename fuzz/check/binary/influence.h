/* Finds the variables on which a function's answer depends, by changing them and calling it. */
#ifndef SKEWLINE_CHECK_INFLUENCE_H
#define SKEWLINE_CHECK_INFLUENCE_H

#include "fuzz/check/place.h"

/* Adds their names to a list of words.h, and takes the image from `built`. It adds none for a
 * function that keeps state. */
bool influence_add_globals(const toolchain *tools, built_code *built, GPtrArray *names,
                           GError **error);

#endif
