/* The findings that earlier campaigns of a state left open. They are read from its history, so a
 * state needs no second record of them. */
#ifndef SKEWLINE_FUZZ_LEDGER_H
#define SKEWLINE_FUZZ_LEDGER_H

#include "probe.h"

#include <jansson.h>

typedef struct earlier_finding {
    json_t *record;         /* As in the results format, always with an id. */
    GPtrArray *open_places; /* Interned names of the targets where it has not passed since. */
    bool has_recurred;
} earlier_finding;

/* Returns earlier_finding. A file that cannot be read is passed over with a warning. The object
 * fixed_ids gets a key for each finding that was fixed and has not come back, oldest first. */
GPtrArray *ledger_read(const char *state_dir, json_t *fixed_ids);

/* An id for a record, from what it says. */
char *ledger_make_id(const json_t *record);

bool earlier_is_of(const earlier_finding *earlier, const char *subject_name);
bool earlier_has_kind(const earlier_finding *earlier, fault_kind kind);

/* Whether one call or input shows the fault in a new process. */
bool earlier_is_repeatable(const earlier_finding *earlier);

static inline bool earlier_is_fixed(const earlier_finding *earlier) {
    return !earlier->has_recurred && earlier->open_places->len == 0;
}

/* Appends its call, as guest_request. Appends none where this subject cannot make that call, or
 * promises so little now that the wrong answer would pass. */
void earlier_calls(const earlier_finding *earlier, const subject *subject, GArray *calls);

/* How a record names the library's function. */
char *ledger_function_name(uint32_t operation);

#endif
