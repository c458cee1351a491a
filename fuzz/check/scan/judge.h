/* Judges one site over the plausible values of its inputs. */
#ifndef SKEWLINE_SCAN_JUDGE_H
#define SKEWLINE_SCAN_JUDGE_H

#include "fault.h"
#include "lifted.h"

typedef struct site_verdict {
    const char *unjudged; /* The reason, or NULL. */
    site_fault fault;     /* The worst. Its level is LEVEL_NONE where the site is right. */
    bool is_proven;       /* The solver decided each range, where otherwise probes did. */
    plausible_input inputs[GUEST_MAX_OPERANDS];
} site_verdict;

/* `number` is the site's in `lifted`. */
void judge_site(const source_conversion *site, const plausible_settings *settings,
                lifted_file *lifted, unsigned number, site_verdict *verdict);

#endif
