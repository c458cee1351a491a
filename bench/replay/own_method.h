/* The user's own methods in a replay. They are compiled for this host, and a replay that has any
 * runs in a process of its own, whose end they cannot pass off as a success. */
#ifndef SKEWLINE_REPLAY_OWN_METHOD_H
#define SKEWLINE_REPLAY_OWN_METHOD_H

#include "results/support/error.h"

#include <stdint.h>

/* The log's line on which methods are running, or 0 while none is. */
extern volatile uint64_t *own_method_line;

typedef bool replay_step(void *context, GError **error);

/* Calls `read` and then `present`. Where some methods are the user's, both run in a child, and what
 * `read` prints goes to standard error. A crash, an exit() or an endless loop in a method then
 * fails with ERROR_GUEST_CRASHED or ERROR_GUEST_HUNG. */
bool own_methods_run(const GPtrArray *methods, replay_step *read, replay_step *present,
                     void *context, GError **error);

#endif
