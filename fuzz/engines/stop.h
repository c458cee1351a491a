/* Ends a campaign early, with its results and its corpus saved. */
#ifndef SKEWLINE_FUZZ_STOP_H
#define SKEWLINE_FUZZ_STOP_H

#include <stdbool.h>

/* From now on the first SIGINT, SIGTERM or SIGHUP asks for a stop. A second one kills. */
void stop_on_signals(void);

bool stop_requested(void);

#endif
