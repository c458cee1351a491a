#include "settings.h"

#include "rates.h"
#include "sample.h"

#include <inttypes.h>
#include <math.h>

#define USUAL_HZ 1000000
#define FINE_HZ 1000000000
#define FINEST_GRAIN_S 1e-13
#define LEAST_MAX_SKEW_PPM 1000

/* 1 MHz, as in the paper, unless that would lose digits of the log. */
static uint32_t rate_for_digits(const sample *first, const replay_settings *settings,
                                log_role role) {
    const decimal microsecond =
        DECIMAL_ONE / USUAL_HZ * log_unit_per_second(settings->units[role], USUAL_HZ);
    const bool coarse =
        settings->units[role] == UNIT_TICKS || sample_steps_are_multiples(first, role, microsecond);
    return coarse ? USUAL_HZ : FINE_HZ;
}

static void complete_rates(const sample *first, replay_settings *settings) {
    uint32_t *hz = settings->hz;
    if (!hz[ROLE_LOCAL] && settings->units[ROLE_LOCAL] == UNIT_TICKS) {
        hz[ROLE_LOCAL] = hz[ROLE_REFERENCE] ? hz[ROLE_REFERENCE] : USUAL_HZ;
    } else if (!hz[ROLE_LOCAL]) {
        hz[ROLE_LOCAL] = MAX(rate_for_digits(first, settings, ROLE_LOCAL),
                             rate_for_digits(first, settings, ROLE_REFERENCE));
    }
    if (!hz[ROLE_REFERENCE]) {
        hz[ROLE_REFERENCE] = hz[ROLE_LOCAL];
    }
}

static bool keeps_time(const sample *first, const replay_settings *settings) {
    return fabs(sample_rough_skew(first, settings)) <=
           fmax(WRONG_UNIT_SKEW, settings->max_skew_ppm * 1e-6);
}

/* A column with no unit is in seconds, unless its values are whole and a flag speaks of ticks, or
 * it runs a thousand, a million or a billion times as fast as a reference whose unit is known. */
static replay_settings with_units(const sample *first, const replay_settings *given) {
    const bool counter_named = given->hz[ROLE_LOCAL] || given->counter_bits;
    replay_settings settings = *given;
    for (unsigned attempt = 0; attempt < 3; attempt++) {
        const bool ticks[CLOCKS] = {attempt < 2 && counter_named, attempt == 1};
        settings = *given;
        for (log_role role = 0; role < CLOCKS; role++) {
            if (!settings.units[role]) {
                const bool counts = ticks[role] &&
                                    sample_steps_are_multiples(first, role, DECIMAL_ONE) &&
                                    (role == ROLE_LOCAL || settings.units[0] == UNIT_TICKS);
                settings.units[role] = counts ? UNIT_TICKS : UNIT_SECONDS;
            }
        }
        complete_rates(first, &settings);
        if (keeps_time(first, &settings)) {
            return settings;
        }
    }
    const double rate = nearest_usual_rate_hz(sample_local_rate(first, &settings));
    for (log_unit unit = UNIT_MILLISECONDS; unit <= UNIT_NANOSECONDS; unit++) {
        if (!given->units[ROLE_LOCAL] && given->units[ROLE_REFERENCE] &&
            rate == log_unit_per_second(unit, 0)) {
            settings = *given;
            settings.units[ROLE_LOCAL] = unit;
            complete_rates(first, &settings);
        }
    }
    return settings;
}

/* Where a counter wraps between two rows, almost any rate fits the log. */
static double wraps_per_row(const sample *first, const replay_settings *settings) {
    double lengths_s[SETTINGS_SAMPLE_ROWS];
    for (size_t index = 0; index < first->count; index++) {
        lengths_s[index] = sample_step_s(first, settings, ROLE_REFERENCE, index);
    }
    return settings->counter_bits
               ? lower_median(lengths_s, first->count) * settings->hz[ROLE_LOCAL] /
                     ldexp(1, (int)settings->counter_bits)
               : 0;
}

static bool check_rates(const sample *first, const replay_settings *settings,
                        const replay_settings *given, GError **error) {
    const bool rate_is_assumed = settings->units[ROLE_LOCAL] == UNIT_TICKS &&
                                 settings->units[ROLE_REFERENCE] != UNIT_TICKS &&
                                 !given->hz[ROLE_LOCAL] && !given->hz[ROLE_REFERENCE] &&
                                 !given->max_skew_ppm;
    if (!keeps_time(first, settings) ||
        (rate_is_assumed &&
         nearest_usual_rate_hz(USUAL_HZ * (1 + sample_rough_skew(first, settings))) != USUAL_HZ)) {
        return sample_explain_mismatch(first, settings, given, error);
    }
    if (wraps_per_row(first, settings) >= 1 && !given->hz[ROLE_LOCAL]) {
        return fail_with(error, ERROR_INPUT,
                         "line %" PRIu64 ": the counter may wrap between rows, so the log cannot "
                         "show its rate; pass --tick-rate",
                         first->rows[1].line);
    }
    return true;
}

static void announce(const sample *first, const replay_settings *settings,
                     const replay_settings *given) {
    for (log_role role = 0; role < CLOCKS; role++) {
        if (!given->units[role]) {
            log_note("the %s column names no unit, and is read as %s; --%s-unit sets it",
                     log_role_names[role],
                     settings->units[role] == UNIT_SECONDS ? "seconds"
                                                           : log_unit_name(settings->units[role]),
                     log_role_names[role]);
        }
    }
    if (settings->units[ROLE_LOCAL] == UNIT_TICKS && !given->hz[ROLE_LOCAL]) {
        log_note("the counter is taken to run at %" PRIu32 " Hz; --tick-rate sets it",
                 settings->hz[ROLE_LOCAL]);
    }
    const double wraps = wraps_per_row(first, settings);
    if (wraps >= 1) {
        log_note("the counter wraps about %.0f times between rows, so the skew is taken to be "
                 "within %.0f ppm",
                 wraps, 5e5 / wraps);
    }
}

double settings_refine_grain(double grain_s, double step_s, double length_s) {
    const double rounding_s = FINEST_GRAIN_S + 1e-15 * fabs(length_s);
    while (grain_s > rounding_s && fabs(step_s - grain_s * rint(step_s / grain_s)) > rounding_s) {
        grain_s /= 10;
    }
    return grain_s;
}

/* A watch crystal's ticks that were printed as seconds move in steps that their digits hide. */
static double hidden_tick_s(const sample *first, const replay_settings *settings) {
    const double digit_s = settings->grain_s[ROLE_LOCAL];
    for (uint32_t hz = 128; hz <= 65536 && 8 * digit_s * hz < 1; hz *= 2) {
        double elapsed_s = 0, gain_s = 0, worst_s = 0;
        for (size_t index = 0; index < first->count; index++) {
            elapsed_s += sample_step_s(first, settings, ROLE_LOCAL, index);
            gain_s += sample_gain_s(first, settings, index);
            worst_s = fmax(worst_s, fabs(remainder(elapsed_s, 1.0 / hz)));
        }
        if (first->count >= 10 && worst_s < 1.01 * digit_s && fabs(gain_s) * hz > 0.5) {
            return 1.0 / hz;
        }
    }
    return 0;
}

static void measure_noise(const sample *first, replay_settings *settings) {
    const double skew = settings->rough_skew = sample_rough_skew(first, settings);
    double noise_s[SETTINGS_SAMPLE_ROWS];
    settings->resolution_s = settings->grain_s[ROLE_LOCAL] = settings->grain_s[ROLE_REFERENCE] = 1;
    for (size_t index = 0; index < first->count; index++) {
        const double gain = sample_gain_s(first, settings, index);
        const double length_s = sample_step_s(first, settings, ROLE_REFERENCE, index);
        noise_s[index] = fabs(gain - skew * length_s);
        settings->resolution_s = settings_refine_grain(settings->resolution_s, gain, length_s);
        for (log_role role = 0; role < CLOCKS; role++) {
            const double step_s = sample_step_s(first, settings, role, index);
            settings->grain_s[role] =
                settings_refine_grain(settings->grain_s[role], step_s, step_s);
        }
    }
    if (settings->units[ROLE_LOCAL] == UNIT_TICKS) {
        settings->resolution_s = settings->grain_s[ROLE_LOCAL] = 1.0 / settings->hz[ROLE_LOCAL];
    }
    settings->coarse_tick_s = hidden_tick_s(first, settings);
    settings->given_max_skew_ppm = settings->max_skew_ppm;
    if (!settings->max_skew_ppm) {
        settings->max_skew_ppm =
            LEAST_MAX_SKEW_PPM * (uint32_t)(1 + 3e6 * fabs(skew) / LEAST_MAX_SKEW_PPM);
    }
    settings->jitter_follows_log = settings->max_jitter_s == 0;
    settings->local_may_be_cut = settings->jitter_follows_log &&
                                 first->rows[0].is_whole[ROLE_LOCAL] &&
                                 settings->units[ROLE_LOCAL] == UNIT_SECONDS &&
                                 settings->grain_s[ROLE_LOCAL] == 1 && settings->resolution_s < 1;
    if (settings->jitter_follows_log) {
        settings->max_jitter_s = 10 * lower_median(noise_s, first->count);
    }
}

bool settings_complete(replay_settings *settings, const log_reader *reader, const log_row *rows,
                       size_t count, bool announces, GError **error) {
    const log_plan *plan = log_reader_plan(reader);
    sample first = {.count = count - 1, .rows = rows};
    replay_settings given = *settings;
    for (log_role role = 0; role < CLOCKS; role++) {
        given.units[role] = rows[0].is_time[role] ? UNIT_SECONDS : log_reader_unit(reader, role);
        for (size_t index = 0; index < first.count; index++) {
            first.steps[role][index] =
                decimal_to_double(rows[index + 1].values[role] - rows[index].values[role]);
        }
    }
    given.pulse_period_s = plan->pulse_period_s;
    if (given.pulse_period_s) {
        sample_space_pulses(&first, decimal_to_double(given.pulse_period_s));
    }
    *settings = with_units(&first, &given);
    if (plan->wraps_at_32_bits && !given.counter_bits && settings->hz[ROLE_LOCAL] == USUAL_HZ &&
        settings->units[ROLE_LOCAL] == UNIT_MICROSECONDS) {
        settings->counter_bits = 32;
    }
    if ((plan->offset_unit_is_assumed &&
         !sample_check_offset_unit(sample_rough_skew(&first, settings), error)) ||
        !check_rates(&first, settings, &given, error)) {
        return false;
    }
    measure_noise(&first, settings);
    settings->reference_is_cut = plan->reference_is_arrival && settings->jitter_follows_log &&
                                 rows[0].is_whole[ROLE_REFERENCE];
    if (settings->reference_is_cut) {
        settings->jitter_follows_log = settings->local_may_be_cut = false;
        settings->max_jitter_s = 1.5;
    }
    if (announces) {
        announce(&first, settings, &given);
    }
    return true;
}
