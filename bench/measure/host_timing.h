/* Times a method natively, as the same compiler and flags built it for the x86-64 target. */
#ifndef SKEWLINE_BENCH_HOST_TIMING_H
#define SKEWLINE_BENCH_HOST_TIMING_H

#include "row.h"

/* Methods take turns for so many rounds, so that a busy moment does not fall on one alone. */
#define HOST_TIMING_ROUNDS 4

/* One round over each row's workload_inputs. A row keeps the lowest nanoseconds, cycles and set-up
 * of any round. A crash or a hang is that row's outcome, and ends the round. */
bool host_time_rows(const row_subject *subject, const GPtrArray *inputs, const GPtrArray *rows,
                    GError **error);

#endif
