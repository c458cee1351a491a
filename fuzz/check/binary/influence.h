/* answers_globals() for callers that hold built code. */
#ifndef SKEWLINE_CHECK_INFLUENCE_H
#define SKEWLINE_CHECK_INFLUENCE_H

#include "answers.h"
#include "fuzz/check/place.h"
#include "results/support/words.h"

static inline bool influence_add_globals(const toolchain *tools, built_code *built,
                                         GPtrArray *names, GError **error) {
    g_autoptr(place) alone = place_new(tools->chip, tools);
    if (!place_load(alone, built, (const char *[]){NULL}, false, error)) {
        return false;
    }
    g_autoptr(GArray) found = answers_globals(alone->probe.program, built->globals);
    for (unsigned index = 0; index < found->len; index++) {
        const variable *global = &g_array_index(found, variable, index);
        words_add(names, global->type.is_float || g_strv_contains(words_argv(names), global->name)
                             ? NULL
                             : global->name);
    }
    return true;
}

#endif
