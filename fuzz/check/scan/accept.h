/* Findings that a team has accepted, by a comment or in a baseline. */
#ifndef SKEWLINE_SCAN_ACCEPT_H
#define SKEWLINE_SCAN_ACCEPT_H

#include "fuzz/check/source/source.h"

#include <jansson.h>

/* Whether `skewline: ignore` stands at the site, or at the macro or helper that it uses. */
bool accept_has_comment(const source_conversion *site);

/* The level of each accepted finding, by its fingerprint. */
json_t *baseline_read(const char *path, GError **error);

/* A finding that has become graver since is not accepted. */
bool baseline_accepts(const json_t *baseline, const json_t *site);

/* A baseline of the wrong sites that no comment accepts. It holds no line numbers. */
char *baseline_text(const json_t *sites);

#endif
