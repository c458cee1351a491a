#include "history.h"

#include "sample.h"

#include <inttypes.h>
#include <math.h>

#define LEAST_ROWS_TO_DOUBT 10

#define append_if_room(list, entry)                                                                \
    ((list)->len < HISTORY_LIST_LIMIT ? g_array_append_val(list, entry) : NULL)

void history_init(clock_history *history, const replay_settings *settings, unsigned *notes_left) {
    *history = (clock_history){.settings = settings,
                               .notes_left = notes_left,
                               .stretches = g_array_new(FALSE, FALSE, sizeof(history_stretch)),
                               .resets = g_array_new(FALSE, FALSE, sizeof(history_reset)),
                               .refusals = g_array_new(FALSE, FALSE, sizeof(history_refusal))};
    point_store_restart(&history->store);
}

void history_clear(clock_history *history) {
    g_array_unref(history->stretches);
    g_array_unref(history->resets);
    g_array_unref(history->refusals);
    g_array_unref(history->store.points);
}

static bool may_note(const clock_history *history) {
    const bool may = *history->notes_left > 0;
    *history->notes_left -= may;
    return may;
}

static long double seconds_between(const clock_history *history, const judged_row *from,
                                   const judged_row *to, log_role role) {
    const long double ticks = (int64_t)(to->ticks[role] - from->ticks[role]);
    return (ticks + (to->excess_ticks[role] - from->excess_ticks[role])) /
           history->settings->hz[role];
}

static skew_stretch stretch_so_far(const clock_history *history) {
    const replay_settings *settings = history->settings;
    return (skew_stretch){
        .store = &history->store,
        .first_s = history->stretch_start_s,
        .last_s = history->elapsed_s,
        .rows = history->stretch_rows,
        .resolution_s = settings->local_may_be_cut || settings->reference_is_cut
                            ? 1
                            : fmax(history->last.resolution_s, settings->coarse_tick_s),
        /* A limit that the user set declares anything smaller to be noise. */
        .least_jump_s = fmax(4 * settings->grain_s[ROLE_LOCAL],
                             settings->jitter_follows_log ? 0 : settings->max_jitter_s)};
}

static void end_stretch(clock_history *history) {
    skew_stretch rows = stretch_so_far(history);
    rows.view = history->view;
    rows.view_context = history->view_context;
    const history_stretch stretch = {history->first.number, history->last.number,
                                     history->stretch_rows, rows.last_s - rows.first_s,
                                     skew_pool_add(&history->pool, &rows)};
    (void)append_if_room(history->stretches, stretch);
    point_store_restart(&history->store);
    history->stretch_start_s = history->elapsed_s;
    history->stretch_rows = 0;
}

/* A column that counts the rows passes for a reference, until a pulse is missed. */
static bool looks_like_missed_pulses(const clock_history *history, const double *steps_s) {
    const double periods = steps_s[ROLE_LOCAL] / steps_s[ROLE_REFERENCE];
    const double tolerance = fmin(0.1, history->max_jitter_s / steps_s[ROLE_REFERENCE] +
                                           periods * history->settings->max_skew_ppm * 1e-6);
    return !history->settings->pulse_period_s && !history->reference_is_uneven &&
           history->settings->grain_s[ROLE_REFERENCE] == 1 && steps_s[ROLE_REFERENCE] > 0 &&
           (history->reference_step_s == 0 ||
            steps_s[ROLE_REFERENCE] == history->reference_step_s) &&
           periods > 1.5 && fabs(periods - round(periods)) < tolerance;
}

/* A clock that is cut to whole seconds, and polled, seems to drift by a second and then jump back.
 * Where the skew hides that drift, the reference still takes an odd step now and then. */
static bool looks_like_rounding(clock_history *history, const double *steps_s, double grain_s) {
    const double jump_s = steps_s[ROLE_LOCAL] - steps_s[ROLE_REFERENCE];
    const bool is_odd_step = !history->reference_is_uneven && history->reference_step_s > 0 &&
                             fabs(steps_s[ROLE_REFERENCE] - history->reference_step_s) == grain_s;
    return history->settings->jitter_follows_log && !history->settings->pulse_period_s &&
           fabs(fabs(jump_s) / grain_s - 1) < 0.2 &&
           (fabs(history->offset_s + jump_s) < 0.3 * grain_s ||
            (is_odd_step && ++history->odd_reference_steps > 1));
}

static bool check_reset(clock_history *history, const judged_row *row, const double *steps_s,
                        GError **error) {
    const double *grains_s = history->settings->grain_s;
    const double grain_s = fmax(grains_s[ROLE_LOCAL], grains_s[ROLE_REFERENCE]);
    if (looks_like_rounding(history, steps_s, grain_s)) {
        g_set_error(
            error, SKEWLINE_ERROR, ERROR_INPUT,
            "line %" PRIu64 ": the offset jumps by %g s, as if one column "
            "were cut to that step; --max-jitter takes such jumps for noise, and not for resets",
            row->line, grain_s);
        return log_suggest(error, "--max-jitter %gs", 1.5 * grain_s);
    }
    /* One such jump may be a leap second. */
    if (looks_like_missed_pulses(history, steps_s) && ++history->skipped_periods > 1) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "line %" PRIu64
                    ": the local clock skips whole periods, so this looks like a log "
                    "of pulses with some missing, whose other column only counts the rows",
                    row->line);
        return log_suggest(error, "--pulses %gs", steps_s[ROLE_REFERENCE]);
    }
    return true;
}

static bool add_reset(clock_history *history, const judged_row *row, GError **error) {
    history_reset reset = {.row = row->number};
    for (log_role role = 0; role < CLOCKS; role++) {
        reset.steps_s[role] = (double)seconds_between(history, &history->last, row, role);
    }
    /* The rows that were refused on the way here were counted too. */
    const double refused = (double)(history->rows - history->rows_at_last - 1);
    const double one_step_s[CLOCKS] = {
        reset.steps_s[ROLE_LOCAL] - refused * history->reference_step_s,
        reset.steps_s[ROLE_REFERENCE] - refused * history->reference_step_s};
    if (!check_reset(history, row, one_step_s, error)) {
        return false;
    }
    end_stretch(history);
    (void)append_if_room(history->resets, reset);
    if (!may_note(history)) {
        return true;
    }
    if (row->starts_afresh) {
        log_note("line %" PRIu64 " (row %" PRIu64 "): a new stretch, since the pulses in a gap of "
                 "%.9g s cannot be counted",
                 row->line, row->number, reset.steps_s[ROLE_LOCAL]);
    } else {
        log_note("line %" PRIu64 " (row %" PRIu64 "): a reset, where the local clock moves by "
                 "%.9g s and the reference by %.9g s",
                 row->line, row->number, reset.steps_s[ROLE_LOCAL], reset.steps_s[ROLE_REFERENCE]);
    }
    return true;
}

static void add_refusal(clock_history *history, const judged_row *row) {
    static const char *const causes[ROW_VERDICTS] = {
        [ROW_REPEATED] = "it repeats a time",
        [ROW_OUT_OF_ORDER] = "it is out of order",
        [ROW_IMPLAUSIBLE] = "its interval is implausible (see --max-skew and --max-jitter)"};
    if (causes[row->verdict] && may_note(history)) {
        log_note("line %" PRIu64 " (row %" PRIu64 ") is refused: %s", row->line, row->number,
                 causes[row->verdict]);
    }
    const history_refusal refusal = {row->number, row->verdict};
    (void)append_if_room(history->refusals, refusal);
}

static void watch_reference_steps(clock_history *history, double step_s) {
    history->reference_is_uneven |=
        history->reference_step_s != 0 && step_s != history->reference_step_s;
    history->reference_step_s = step_s;
}

bool history_add(clock_history *history, const judged_row *row, GError **error) {
    history->counts[row->verdict]++;
    history->rows++;
    history->max_jitter_s = MAX(history->max_jitter_s, row->max_jitter_s);
    if (row->verdict > ROW_ACCEPTED) {
        add_refusal(history, row);
        return true;
    }
    if (row->verdict == ROW_RESET && !add_reset(history, row, error)) {
        return false;
    }
    if (row->verdict != ROW_ACCEPTED) {
        history->first = *row;
        history->stretch_number++;
    } else if (!history->reference_is_uneven && history->rows == history->rows_at_last + 1) {
        watch_reference_steps(
            history, (double)seconds_between(history, &history->last, row, ROLE_REFERENCE));
    }
    history->last = *row;
    history->rows_at_last = history->rows;
    history->rows_used++;
    history->stretch_rows++;
    const long double reference_s = seconds_between(history, &history->first, row, ROLE_REFERENCE);
    history->offset_s =
        (double)(seconds_between(history, &history->first, row, ROLE_LOCAL) - reference_s);
    history->elapsed_s = history->stretch_start_s + (double)reference_s;
    point_store_add(&history->store, (fit_point){history->elapsed_s, history->offset_s},
                    row->resolution_s);
    if (history->stretch_rows == HISTORY_OPENING_ROWS && history->opening_skew.jumps == 0) {
        const skew_stretch rows = stretch_so_far(history);
        history->opening_skew = skew_pool_add(&(skew_pool){0}, &rows);
    }
    return true;
}

/* Any two columns give a slope. It is no skew where most rows disagree with their neighbours, or
 * where no oscillator could have it, or be so unsteady. */
static bool fits_no_line(const clock_history *history) {
    const uint64_t *counts = history->counts;
    const uint64_t judged = history->rows - counts[ROW_REPEATED] - counts[ROW_UNREADABLE];
    const skew_estimate *skew = &history->skew;
    const bool is_scattered = 3 * counts[ROW_ACCEPTED] < judged ||
                              (!isnan(skew->ppm) && skew->uncertainty_ppm > WIDEST_UNCERTAINTY_PPM);
    return (judged >= LEAST_ROWS_TO_DOUBT && is_scattered) ||
           fabs(skew->ppm) > fmax(WRONG_UNIT_SKEW * 1e6, history->settings->given_max_skew_ppm);
}

void history_finish(clock_history *history) {
    if (history->stretch_rows > 0) {
        end_stretch(history);
    }
    history->skew = skew_pool_estimate(&history->pool);
    history->fits_no_line = fits_no_line(history);
    if (history->fits_no_line) {
        history->skew.ppm = history->skew.uncertainty_ppm = NAN;
        for (guint index = 0; index < history->stretches->len; index++) {
            g_array_index(history->stretches, history_stretch, index).skew = history->skew;
        }
    }
}
