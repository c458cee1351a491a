/* A site's verdict as its entry in a results document. */
#ifndef SKEWLINE_SCAN_RECORD_H
#define SKEWLINE_SCAN_RECORD_H

#include "judge.h"

#include <jansson.h>

json_t *record_site(const source_conversion *site, const site_verdict *verdict,
                    const plausible_settings *settings);

/* What the code gives at the fault, as lifted_run() would write it. */
char *record_run_text(const source_conversion *site, const site_fault *fault);

/* Any bytes as JSON text. NULL stays NULL. */
json_t *record_text(const char *bytes);

#endif
