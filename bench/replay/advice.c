/* What a series' figures mean for the user: what to be careful of, and what to improve. */
#include "report.h"

#include "core/methods/registry.h"

#include <inttypes.h>

#define MUCH_LEFT_OUT 0.05
#define TEMPERATURE_PPM 2
#define STEERED_PPM 0.02
#define LEAST_REGULAR_JUMPS 3

static double tick_s(const series_replay *replay, log_role role) {
    return 1.0 / replay->series->settings.hz[role];
}

char *report_format_time(double seconds) {
    static const char *const units[] = {"s", "ms", "µs", "ns", "ps"};
    size_t unit = 0;
    for (; unit + 1 < G_N_ELEMENTS(units) && seconds != 0 && fabs(seconds) < 0.9995; unit++) {
        seconds *= 1000;
    }
    return g_strdup_printf(fabs(seconds) < 999 ? "%.3g %s" : "%.0f %s", seconds, units[unit]);
}

char *report_format_skew(const skew_estimate *skew) {
    if (isnan(skew->ppm)) {
        return g_strdup("unknown");
    }
    if (!(skew->uncertainty_ppm > 0)) {
        return g_strdup_printf("%+.3g", skew->ppm);
    }
    /* One digit of the uncertainty, or two where the first is a 1 or a 2. */
    const int place = (int)floor(log10(skew->uncertainty_ppm / 3));
    const double digit = pow(10, place), shown = round(skew->ppm / digit) * digit;
    const double uncertainty = ceil(skew->uncertainty_ppm / digit - 0.05) * digit;
    const int decimals = MAX(-place, 0);
    return shown == 0 ? g_strdup_printf("within ±%.*f", decimals, uncertainty)
                      : g_strdup_printf("%+.*f ± %.*f", decimals, shown, decimals, uncertainty);
}

bool report_arithmetic_matters(const series_replay *replay, size_t slot) {
    const method_errors *errors = &replay->errors[slot];
    const double noise_ticks =
        replay->series->history.skew.noise_s / tick_s(replay, ROLE_REFERENCE);
    /* No clock of whole ticks can do better than one tick. */
    return errors->prediction.samples > 0 &&
           fabs(errors->arithmetic.worst) >
               fmax(fmax(error_rms(&errors->prediction), noise_ticks), 1);
}

size_t report_subject(const replay_report *report, const series_replay *replay) {
    const GPtrArray *methods = report->options->methods;
    size_t best = 0;
    for (size_t index = 0; index < methods->len; index++) {
        const method *subject = methods->pdata[index];
        best = subject == &method_exact || !method_find(subject->name) ? index : best;
    }
    for (size_t slot = best; slot < report_slots(report); slot += methods->len) {
        best = replay->errors[slot].prediction.squares < replay->errors[best].prediction.squares
                   ? slot
                   : best;
    }
    return best;
}

char *report_advice(const replay_report *report, const series_replay *replay) {
    const size_t slot = report_subject(report, replay);
    const method_errors *errors = &replay->errors[slot];
    if (errors->prediction.samples == 0) {
        return NULL;
    }
    const double reference_tick_s = tick_s(replay, ROLE_REFERENCE);
    const double prediction_s = error_rms(&errors->prediction) * reference_tick_s;
    const double noise_s = replay->series->history.skew.noise_s;
    const double step_s = fmax(
        fmax(reference_tick_s, tick_s(replay, ROLE_LOCAL)),
        fmax(replay->series->history.last.resolution_s, replay->series->settings.coarse_tick_s));
    g_autofree char *prediction = report_format_time(prediction_s),
                    *noise = report_format_time(noise_s);
    if (report_arithmetic_matters(replay, slot)) {
        g_autofree char *worst =
            report_format_time(fabs(errors->arithmetic.worst) * reference_tick_s);
        return g_strdup_printf("Exact arithmetic would help most: %s strays by up to %s, where "
                               "the log's own noise is %s rms.",
                               report_method_name(report, slot), worst, noise);
    }
    if (prediction_s <= step_s) {
        g_autofree char *step = report_format_time(step_s);
        return g_strdup_printf("Only finer time stamps would help: the clock already predicts to "
                               "within their step of %s.",
                               step);
    }
    /* What can be predicted this well is no noise, although it strays from the line. */
    if (prediction_s < noise_s / 2) {
        return g_strdup_printf(
            "Synchronising more often would help most: the skew wanders, and the "
            "prediction error grows to %s rms in between.",
            prediction);
    }
    /* White noise alone makes a prediction error of 1.4 to 2.5 times itself. */
    if (prediction_s <= 3 * noise_s) {
        return g_strdup_printf("Time stamps with less noise would help most: theirs, %s rms, "
                               "explains the prediction error of %s.",
                               noise, prediction);
    }
    /* The mean size of Gaussian errors is 0.8 of their rms; a few large ones make it far less. */
    if (errors->prediction.sizes / (double)errors->prediction.samples <
        0.6 * error_rms(&errors->prediction)) {
        return g_strdup_printf(
            "Rejecting stray time stamps would help most: a few of them raise the "
            "prediction error to %s rms, where the usual noise is %s.",
            prediction, noise);
    }
    return g_strdup_printf(
        "Synchronising more often would help most: the prediction error grows to "
        "%s rms in between, where the stamps' noise is %s.",
        prediction, noise);
}

/* By more than their uncertainties and a change of temperature would explain. */
static bool stretches_differ(const GArray *stretches) {
    double lowest_ppm = INFINITY, highest_ppm = -INFINITY;
    for (guint index = 0; index < stretches->len; index++) {
        const skew_estimate *skew = &g_array_index(stretches, history_stretch, index).skew;
        lowest_ppm = fmin(lowest_ppm, skew->ppm + 3 * skew->uncertainty_ppm);
        highest_ppm = fmax(highest_ppm, skew->ppm - 3 * skew->uncertainty_ppm);
    }
    return highest_ppm - lowest_ppm > TEMPERATURE_PPM;
}

/* Whether the clock is set so often that the fit of the whole log took most jumps for its slope. */
static bool jumps_are_hidden(const clock_history *history) {
    const skew_estimate *opening = &history->opening_skew, *whole = &history->skew;
    return opening->jumps >= LEAST_REGULAR_JUMPS &&
           2 * whole->jumps * HISTORY_OPENING_ROWS < opening->jumps * history->rows_used &&
           fabs(opening->ppm - whole->ppm) > opening->uncertainty_ppm + whole->uncertainty_ppm;
}

GPtrArray *report_warnings(const log_series *series) {
    const clock_history *history = &series->history;
    const skew_estimate *skew = &history->skew;
    GPtrArray *warnings = g_ptr_array_new_with_free_func(g_free);
    const double left_out = 1 - (double)history->rows_used / (double)history->rows;
    if (left_out >= MUCH_LEFT_OUT && history->rows_used > 0) {
        const bool is_gate =
            2 * history->counts[ROW_IMPLAUSIBLE] > history->rows - history->rows_used;
        g_ptr_array_add(
            warnings,
            g_strdup_printf("Much of the log, %.0f %% of its rows, was left out; the figures "
                            "describe the rest%s.",
                            100 * left_out,
                            is_gate ? ", and a wider --max-jitter or --max-skew keeps more" : ""));
    }
    if (series->settings.local_may_be_cut) {
        g_ptr_array_add(
            warnings,
            g_strdup(
                "The local clock shows whole seconds, so each reading may be up to a second old. "
                "If each row was logged as its second began, say so with --max-jitter 50ms."));
    }
    if (stretches_differ(history->stretches)) {
        g_ptr_array_add(
            warnings,
            g_strdup(
                "The stretches differ in skew, and the figure is their mean. If they are different "
                "nodes, name their column with --series."));
    }
    if (jumps_are_hidden(history)) {
        g_autofree char *between = report_format_skew(&history->opening_skew);
        g_ptr_array_add(
            warnings,
            g_strdup_printf(
                "The offset jumps %" PRIu64
                " times in %d rows, as if the clock were steered, and the "
                "skew includes such jumps. Between those, the crystal's own skew is %s ppm.",
                history->opening_skew.jumps, HISTORY_OPENING_ROWS, between));
    } else if (skew->jumps > 0) {
        g_ptr_array_add(
            warnings,
            g_strdup_printf(
                "The offset jumps %" PRIu64 " time%s, as if a clock were set; the skew is "
                "fitted between the jumps.%s",
                skew->jumps, skew->jumps > 1 ? "s" : "",
                skew->wanders
                    ? " If other nodes' rows begin there, name their column with --series."
                    : ""));
    }
    if (history->skipped_periods > 0) {
        g_ptr_array_add(warnings, g_strdup("The local clock skips whole periods once; if each row "
                                           "stamps a pulse, pass --pulses."));
    }
    if (skew->uncertainty_ppm < 1 &&
        fabs(skew->ppm) < fmin(fmax(STEERED_PPM, 5 * skew->uncertainty_ppm), 1)) {
        g_ptr_array_add(
            warnings,
            g_strdup("Few crystals are this near to 0 ppm. If NTP, PTP or GPS steers this clock, "
                     "the log does not show the crystal's own skew."));
    }
    return warnings;
}
