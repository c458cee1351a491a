/* Refusals of a log whose clocks do not keep the same time, with the flags that would mend that. */
#include "rates.h"
#include "sample.h"

#include <inttypes.h>
#include <math.h>

#define WRONG_OFFSET_SKEW 0.0003 /* An offset of no stated unit is believed up to here. */

static bool suggest_for_rate(const sample *first, const replay_settings *settings,
                             const replay_settings *given, double measured, GError **error) {
    const double rate = nearest_usual_rate_hz(measured);
    const log_unit local = settings->units[ROLE_LOCAL];
    const bool is_whole = sample_steps_are_multiples(first, ROLE_LOCAL, DECIMAL_ONE);
    const double local_s_per_s = measured / log_unit_per_second(local, settings->hz[ROLE_LOCAL]);
    const bool is_time = given->units[ROLE_LOCAL] ? local != UNIT_TICKS : !is_whole;
    for (log_unit unit = UNIT_MILLISECONDS; unit <= UNIT_NANOSECONDS; unit++) {
        const double parts = log_unit_per_second(unit, 0);
        if (!given->units[ROLE_LOCAL] && rate == parts) {
            return log_suggest(error, "--local-unit %s", log_unit_name(unit));
        }
        if (!given->units[ROLE_REFERENCE] && !sample_counts_rows(first) &&
            fabs(local_s_per_s * parts - 1) < WRONG_UNIT_SKEW) {
            return log_suggest(error, "--reference-unit %s", log_unit_name(unit));
        }
    }
    const bool counts_rows = !given->units[ROLE_REFERENCE] && sample_counts_rows(first);
    if (is_time && (settings->pulse_period_s || counts_rows)) {
        const double period_s = counts_rows ? 1 : decimal_to_double(settings->pulse_period_s);
        return log_suggest(error, "--pulses %.12gs",
                           nearest_usual_period_s(local_s_per_s * period_s));
    }
    /* A clock in a stated unit is not overruled by a column that may be no clock at all. */
    const bool is_overruled = given->units[ROLE_LOCAL] && is_time &&
                              !given->units[ROLE_REFERENCE] && !is_usual_rate(measured);
    if (rate >= 2 && rate <= UINT32_MAX && !is_overruled) {
        const bool reads_as_ticks = local == UNIT_TICKS || (is_whole && !given->units[ROLE_LOCAL]);
        return log_suggest(error, "%s--tick-rate %.0f", reads_as_ticks ? "" : "--local-unit ticks ",
                           rate);
    }
    return false;
}

bool sample_explain_mismatch(const sample *first, const replay_settings *settings,
                             const replay_settings *given, GError **error) {
    size_t backwards = 0;
    for (size_t index = 0; index < first->count; index++) {
        backwards +=
            first->steps[settings->pulse_period_s ? ROLE_LOCAL : ROLE_REFERENCE][index] < 0;
    }
    g_autofree char *lines = g_strdup_printf("lines %" PRIu64 " to %" PRIu64, first->rows[0].line,
                                             first->rows[first->count].line);
    if (backwards * 2 > first->count) {
        return fail_with(error, ERROR_INPUT, "%s run backwards in time; put the oldest row first",
                         lines);
    }
    const double rate = sample_local_rate(first, settings);
    if (isinf(rate)) {
        return fail_with(error, ERROR_INPUT,
                         "%s: the two clocks never advance together; check --local and "
                         "--reference, and pass --counter-bits if the counter wraps",
                         lines);
    }
    const double usual_hz = nearest_usual_rate_hz(rate);
    g_autofree char *usual =
        usual_hz >= 2 ? g_strdup_printf(", as in --tick-rate %.0f", usual_hz) : g_strdup("");
    g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                "%s: the local column, read as %s, advances by about %.6g for each second of the "
                "%s; for a counter pass its nominal rate%s, and --counter-bits if it "
                "wraps; otherwise check the columns and their units",
                lines, log_unit_name(settings->units[ROLE_LOCAL]), rate,
                settings->pulse_period_s ? "pulses" : "reference", usual);
    return suggest_for_rate(first, settings, given, rate, error);
}

bool sample_check_offset_unit(double skew, GError **error) {
    if (fabs(skew) <= WRONG_OFFSET_SKEW || isinf(skew)) {
        return true;
    }
    log_unit unit = UNIT_MILLISECONDS;
    while (unit < UNIT_NANOSECONDS &&
           fabs(skew) / log_unit_per_second(unit, 0) > WRONG_OFFSET_SKEW) {
        unit++;
    }
    g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                "the offset names no unit, and in seconds it would make a skew of %.0f ppm; give "
                "--offset-unit s, ms, us or ns",
                skew * 1e6);
    return log_suggest(error, "--offset-unit %s", log_unit_name(unit));
}
