#include "output.h"
#include "own_method.h"

const char *const replay_estimator_names[] = {"last", "cumulative", "window", NULL};

typedef struct replay_job {
    replay_report *report;
    log_reader *reader;
    replay_output *output;   /* May be NULL. */
    track_reading *readings; /* The last row's, one for each slot. */
} replay_job;

static void series_replay_free(void *data) {
    series_replay *replay = data;
    for (size_t index = 0; replay && index < REPLAY_ESTIMATORS; index++) {
        track_free(replay->tracks[index]);
    }
    g_free(replay);
}

static replay_report *report_new(const replay_options *options) {
    const replay_report empty = {.options = options,
                                 .replays = g_ptr_array_new_with_free_func(series_replay_free)};
    return g_memdup2(&empty, sizeof empty);
}

static void report_free(replay_report *report) {
    g_ptr_array_unref(report->replays);
    series_set_clear(&report->log);
    g_free(report);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(replay_report, report_free)

static void add_error(error_sums *sums, double ticks) {
    sums->samples++;
    sums->sum += ticks;
    sums->sizes += fabs(ticks);
    sums->squares += ticks * ticks;
    if (fabs(ticks) > fabs(sums->worst)) {
        sums->worst = ticks;
    }
}

static series_replay *replay_of(replay_job *job, log_series *series) {
    GPtrArray *replays = job->report->replays;
    if (series->index >= replays->len) {
        g_ptr_array_set_size(replays, (int)series->index + 1);
    }
    if (!replays->pdata[series->index]) {
        series_replay *replay =
            g_malloc0(sizeof *replay + report_slots(job->report) * sizeof(method_errors));
        replay->series = series;
        replays->pdata[series->index] = replay;
        if (job->output) {
            output_watch(job->output, series);
        }
    }
    return replays->pdata[series->index];
}

static void restart_tracks(const replay_report *report, series_replay *replay,
                           const judged_row *row) {
    const replay_options *options = report->options;
    const uint32_t *hz = replay->series->settings.hz;
    replay->synchronised_s = replay->series->history.elapsed_s;
    for (size_t index = 0; index < options->estimator_count; index++) {
        if (!replay->tracks[index]) {
            replay->tracks[index] =
                track_new(options->methods, options->estimators[index], options->window_length,
                          hz[ROLE_LOCAL], hz[ROLE_REFERENCE]);
        }
        track_restart(replay->tracks[index], row->ticks[ROLE_LOCAL], row->ticks[ROLE_REFERENCE]);
    }
}

/* Returns whether the row's predictions rest on an estimate. */
static bool step_tracks(replay_job *job, series_replay *replay, const judged_row *row) {
    const replay_options *options = job->report->options;
    const double now_s = replay->series->history.elapsed_s;
    /* Synchronise at the row nearest to the time that is due, so that jitter never skips a row. */
    const double slack_s = (now_s - replay->previous_s) / 2;
    const bool is_due = now_s - replay->synchronised_s + slack_s >= options->interval_s;
    if (is_due) {
        replay->synchronised_s = now_s;
    }
    const size_t methods = job->report->options->methods->len;
    bool estimated = false;
    *own_method_line = row->line;
    for (size_t index = 0; index < options->estimator_count; index++) {
        estimated = track_step(replay->tracks[index], row->ticks[ROLE_LOCAL],
                               row->ticks[ROLE_REFERENCE], is_due, &job->readings[index * methods]);
        for (size_t slot = index * methods; slot < (index + 1) * methods; slot++) {
            add_error(&replay->errors[slot].arithmetic, job->readings[slot].arithmetic);
            if (estimated) {
                add_error(&replay->errors[slot].prediction, job->readings[slot].prediction);
            }
            replay->errors[slot].unsupported += job->readings[slot].unsupported;
        }
    }
    *own_method_line = 0;
    return estimated;
}

static void replay_row(log_series *series, const judged_row *row, void *context) {
    replay_job *job = context;
    series_replay *replay = replay_of(job, series);
    bool estimated = false;
    if (row->verdict == ROW_ACCEPTED) {
        estimated = step_tracks(job, replay, row);
    } else if (row->verdict < ROW_ACCEPTED) {
        restart_tracks(job->report, replay, row);
    }
    replay->previous_s = series->history.elapsed_s;
    if (job->output) {
        output_add(job->output, series, row, job->readings, estimated);
    }
}

static bool blame_log(const replay_options *options, GError **error) {
    g_prefix_error(error, "%s: ", options->name);
    return false;
}

static bool read_log(void *context, GError **error) {
    replay_job *job = context;
    return series_set_read(&job->report->log, job->reader, error) ||
           blame_log(job->report->options, error);
}

static bool present(void *context, GError **error) {
    const replay_job *job = context;
    if (job->output && !output_finish(job->output, error)) {
        return false;
    }
    job->report->options->present(job->report);
    return true;
}

bool replay_run(int descriptor, const replay_options *options, GError **error) {
    g_autoptr(log_reader) reader = log_reader_new(descriptor, &options->log, error);
    if (!reader) {
        return blame_log(options, error);
    }
    g_autoptr(replay_report) report = report_new(options);
    const log_plan *plan = log_reader_plan(reader);
    const bool has_series = field_exists(&plan->fields[ROLE_SERIES]) || plan->node_column_count > 0;
    g_autoptr(replay_output) output =
        options->directory ? output_new(report, has_series, error) : NULL;
    if (*error) {
        return false;
    }
    g_autofree track_reading *readings = g_new0(track_reading, report_slots(report));
    replay_job job = {report, reader, output, readings};
    report->log = (series_set){.given = options->settings, .observe = replay_row, .context = &job};
    return own_methods_run(options->methods, read_log, present, &job, error);
}

static void print_nothing(const char *text) {
    (void)text;
}

/* A short log may be read rightly and still tell nothing. A long one has been misread. */
static bool tells_anything(const series_set *log, GError **error) {
    for (guint index = 0; index < log->all->len; index++) {
        const clock_history *history = &((const log_series *)log->all->pdata[index])->history;
        if (history->rows < SETTINGS_SAMPLE_ROWS ||
            history->skew.uncertainty_ppm <= WIDEST_UNCERTAINTY_PPM) {
            return true;
        }
    }
    return fail_with(error, ERROR_INPUT, "tells nothing of the skew");
}

bool replay_try(int descriptor, const replay_options *options, GError **error) {
    const GPrintFunc print = g_set_printerr_handler(print_nothing);
    g_autoptr(log_reader) reader = log_reader_new(descriptor, &options->log, error);
    series_set log = {.given = options->settings};
    const bool is_accepted =
        reader && series_set_read(&log, reader, error) && tells_anything(&log, error);
    series_set_clear(&log);
    (void)g_set_printerr_handler(print);
    return is_accepted;
}
