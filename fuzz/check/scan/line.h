/* Seeks a site's faults along one input, with the others held. */
#ifndef SKEWLINE_SCAN_LINE_H
#define SKEWLINE_SCAN_LINE_H

#include "fault.h"
#include "lifted.h"

/* What stays the same for all the lines of a site. */
typedef struct site_search {
    const source_conversion *site;
    const plausible_settings *settings;
    const plausible_input *inputs;
    site_tracer *tracer;
    lifted_file *lifted;
    unsigned number; /* Of the site in `lifted`. */
    bool has_float;
    unsigned undecided_count; /* The solver is not asked again after a few of these. */
    signature promise;
} site_search;

typedef struct line_result {
    bool is_reached; /* Some input passes the site's guards, and has an answer. */
    bool is_decided; /* By the solver, or because the line is one point. */
    site_fault worst;
} line_result;

/* With an axis of -1, `held` is the one input to try. */
line_result line_search(site_search *search, const wide *held, int axis);

/* Sweeps all the times at once, each over its ordinary range. A fault here is a note. */
line_result line_search_jointly(site_search *search, const wide *held);

#endif
