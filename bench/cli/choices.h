/* Options that several commands share, and what they resolve to. */
#ifndef SKEWLINE_CLI_CHOICES_H
#define SKEWLINE_CLI_CHOICES_H

#include "cli.h"
#include "cross/guest/method_guest.h"

extern const GOptionEntry choice_target_options[]; /* --target, --compiler, --opt */
extern const GOptionEntry choice_method_options[]; /* --method, --round, --with and its promise */

/* The names in an option that may be repeated and may hold commas. */
char **choice_split_names(char **lists);

void choice_add_once(GPtrArray *chosen, const void *entry);

/* The targets named, or every one that is not on request. *named tells which; it may be NULL. */
GPtrArray *choice_targets(bool *named, GError **error);

/* build_options, for every combination of --compiler and --opt. */
GArray *choice_builds(GError **error);

/* For commands that take one build. Of a repeated flag the last counts. */
bool choice_build_options(build_options *options, GError **error);

/* The methods named and then the user's own. Where --method is absent the built-in ones are all
 * there, unless users_alone is set and --with is given. */
GPtrArray *choice_methods(bool users_alone, bool *named, GError **error);

/* A NULL name is SKEW_FLOOR. */
bool choice_parse_rounding(const char *name, skew_rounding *rounding, GError **error);

/* --round, or SKEW_FLOOR. *named may be NULL. */
bool choice_rounding(skew_rounding *rounding, bool *named, GError **error);

/* For commands that take one of each. The defaults are the host and `exact`. A method with a
 * rounding of its own refuses a --round that contradicts it. */
const target *choice_one_target(GError **error);
const method *choice_one_method(skew_rounding *rounding, GError **error);

/* As choice_methods() and choice_one_method(), with method_conversions to choose from too. */
GPtrArray *choice_methods_of_any_kind(bool *named, GError **error);
const method *choice_one_method_of_any_kind(skew_rounding *rounding, GError **error);

#endif
