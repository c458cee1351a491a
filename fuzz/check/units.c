#include "units.h"

#include "formula_parse.h"
#include "results/support/number.h"

#include <math.h>
#include <string.h>

#define YEAR_SECONDS (365.25 * 86400)
#define MAX_YEARS 1e6

char *units_duration_text(double seconds) {
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"years", YEAR_SECONDS},
                 {"days", 86400},
                 {"h", 3600},
                 {"min", 60},
                 {"s", 1},
                 {"ms", 1e-3},
                 {"us", 1e-6},
                 {"ns", 1e-9}};
    size_t unit = 0;
    while (unit + 1 < G_N_ELEMENTS(units) && seconds < (unit < 2 ? 2 : 1) * units[unit].seconds) {
        unit++;
    }
    if (units[unit].seconds <= 1 || unit == 0) {
        return g_strdup_printf(seconds / units[unit].seconds < 100 ? "%.3g %s" : "%.0f %s",
                               seconds / units[unit].seconds, units[unit].name);
    }
    return g_strdup_printf(
        "%.0f %s %.0f %s", floor(seconds / units[unit].seconds), units[unit].name,
        floor(fmod(seconds, units[unit].seconds) / units[unit + 1].seconds), units[unit + 1].name);
}

bool units_parse_uptime(const char *text, double *seconds, GError **error) {
    if (!text) {
        return true;
    }
    if (g_str_has_suffix(text, "y")) {
        g_autofree char *count = g_strstrip(g_strndup(text, strlen(text) - 1));
        double years = 0;
        if (!number_parse_real(count, "--lasts", 1e-6, MAX_YEARS, &years, error)) {
            return false;
        }
        *seconds = years * YEAR_SECONDS;
        return true;
    }
    decimal exact = 0;
    if (!number_parse_seconds(text, "--lasts", 1e-9, MAX_YEARS * YEAR_SECONDS, &exact, error)) {
        return false;
    }
    *seconds = decimal_to_double(exact);
    return true;
}

double units_rate_of_name(const char *name) {
    static const struct {
        const char *words;
        double hz;
    } units[] = {{"s|secs?|seconds", 1},
                 {"ms|msecs?|millis|milliseconds", 1e3},
                 {"us|usecs?|micros|microseconds", 1e6},
                 {"ns|nsecs?|nanos|nanoseconds", 1e9}};
    for (size_t index = 0; index < G_N_ELEMENTS(units); index++) {
        g_autofree char *pattern =
            g_strdup_printf("(^|_|2|(?<=[a-z])(?=[A-Z]))(?i:%s)(32|64)?$", units[index].words);
        if (g_regex_match_simple(pattern, name, 0, 0)) {
            return units[index].hz;
        }
    }
    return 0;
}

static bool parse_end(const char *text, wide *end, GError **error) {
    g_autofree char *stripped = g_strstrip(g_strdup(text));
    fraction value;
    if (!formula_parse_number(stripped, "--range", &value, error)) {
        return false;
    }
    *end = value.numerator;
    return value.denominator == 1 ||
           fail_with(error, ERROR_INPUT, "--range takes whole numbers, and %s is not one",
                     stripped);
}

bool units_parse_range(const char *text, named_range *range, GError **error) {
    const char *sign = strrchr(text, '=');
    if (!sign || sign == text) {
        return fail_with(error, ERROR_INPUT, "--range takes NAME=LOW..HIGH");
    }
    g_autofree char *name = g_strstrip(g_utf8_make_valid(text, sign - text));
    g_auto(GStrv) ends = g_strsplit(sign + 1, "..", 2);
    range->name = g_intern_string(name);
    if (!parse_end(ends[0] ? ends[0] : "", &range->least, error) ||
        !parse_end(ends[1] ? ends[1] : ends[0], &range->most, error)) {
        return false;
    }
    return range->least <= range->most ||
           fail_with(error, ERROR_INPUT, "the --range of %s runs downwards", name);
}
