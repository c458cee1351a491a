/* Progress on standard error: one line that rewrites itself on a terminal, else a line now and
 * then, and none in a short run. Thread-safe. */
#ifndef SKEWLINE_SUPPORT_PROGRESS_H
#define SKEWLINE_SUPPORT_PROGRESS_H

#include <stddef.h>

void progress_begin(const char *title, size_t steps);
void progress_step(void);

#endif
