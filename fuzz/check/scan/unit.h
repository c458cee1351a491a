/* Scans one file of a build, with the headers that it includes. */
#ifndef SKEWLINE_SCAN_UNIT_H
#define SKEWLINE_SCAN_UNIT_H

#include "scan.h"

/* Returns {"sites": [...], "is_guessed": whether the compiler could not be asked}, or
 * {"reason": why it was not read}. `seen` is a set of strings that lets later files skip the sites
 * of a shared header. `directory` is for scratch files. */
json_t *unit_scan(const compile_command *command, const scan_request *request, GHashTable *seen,
                  const char *directory);

/* Tells a site from the others of a build. */
char *unit_site_place(const source_conversion *site);

#endif
