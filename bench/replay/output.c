#include "output.h"

#include "charts.h"
#include "results/dashboard/page.h"
#include "results/support/files.h"
#include "results/support/markup.h"

#include <inttypes.h>

struct replay_output {
    const replay_report *report;
    bool has_series;
    file_draft *csv;
    replay_charts *charts;
};

replay_output *output_new(const replay_report *report, bool has_series, GError **error) {
    const char *directory = report->options->directory;
    g_autofree char *path = g_build_filename(directory, "errors.csv", NULL);
    file_draft *csv = files_make_directory(directory, error) ? file_draft_new(path, error) : NULL;
    if (!csv) {
        return NULL;
    }
    fputs("row,line,status,stretch,elapsed_s,offset_ns", csv->stream);
    for (size_t slot = 0; slot < report_slots(report); slot++) {
        const char *estimator = report_estimator_name(report, slot),
                   *name = report_method_name(report, slot);
        fprintf(csv->stream, ",%s_%s_arithmetic_ns,%s_%s_prediction_ns", estimator, name, estimator,
                name);
    }
    fputs(has_series ? ",series\n" : "\n", csv->stream);
    replay_output *output = g_new(replay_output, 1);
    *output = (replay_output){report, has_series, csv, charts_new(report)};
    return output;
}

void output_free(replay_output *output) {
    file_draft_free(output->csv);
    charts_free(output->charts);
    g_free(output);
}

void output_watch(replay_output *output, log_series *series) {
    charts_watch(output->charts, series);
}

/* To the picosecond. Most rows have dozens of these, and printf would take most of the run. */
static void write_nanoseconds(FILE *csv, bool known, double nanoseconds) {
    fputc_unlocked(',', csv);
    if (known && ABS(nanoseconds) < 1e15) {
        const int64_t picoseconds = (int64_t)(nanoseconds * 1000 + (nanoseconds < 0 ? -0.5 : 0.5));
        char text[DECIMAL_TEXT_SIZE];
        (void)decimal_format(text, picoseconds * (DECIMAL_ONE / 1000), picoseconds % 1000 ? 3 : 0);
        fputs_unlocked(text, csv);
    } else if (known) {
        fprintf(csv, "%.0f", nanoseconds);
    }
}

void output_add(replay_output *output, const log_series *series, const judged_row *row,
                const track_reading *readings, bool estimated) {
    FILE *csv = output->csv->stream;
    const clock_history *history = &series->history;
    const bool is_used = row->verdict <= ROW_ACCEPTED, has_errors = row->verdict == ROW_ACCEPTED;
    fprintf(csv, "%" PRIu64 ",%" PRIu64 ",%s,", row->number, row->line,
            row_verdict_names[row->verdict]);
    if (is_used) {
        fprintf(csv, "%" PRIu64 ",%.15g", history->stretch_number, history->elapsed_s);
    } else {
        fputc(',', csv);
    }
    write_nanoseconds(csv, is_used, history->offset_s * 1e9);

    const double tick_ns = has_errors ? 1e9 / series->settings.hz[ROLE_REFERENCE] : 0;
    for (size_t slot = 0; slot < report_slots(output->report); slot++) {
        write_nanoseconds(csv, has_errors, readings[slot].arithmetic * tick_ns);
        write_nanoseconds(csv, estimated, readings[slot].prediction * tick_ns);
    }
    if (output->has_series) {
        fputc(',', csv);
        markup_print_csv(row->verdict == ROW_UNREADABLE ? "" : series->name, csv);
    }
    fputc('\n', csv);
    if (has_errors) {
        charts_add_errors(output->charts, series, readings, estimated);
    }
}

static json_t *errors_to_json(const replay_report *report) {
    const series_replay *leading = report_leading_series(report);
    json_t *rows = json_array();
    bool any_unsupported = false;
    for (size_t slot = 0; slot < report_slots(report); slot++) {
        g_auto(GStrv) cells = report_error_cells(report, leading, slot);
        g_autofree char *name = g_utf8_make_valid(cells[0], -1);
        json_array_append_new(rows,
                              json_pack("[sssss]", name, cells[1], cells[2], cells[3], cells[4]));
        any_unsupported |= leading->errors[slot].unsupported > 0;
    }
    const bool has_others = report->replays->len > 1;
    return json_pack("{ss++ ss+ s[sssss] so}", "title", "Errors by method",
                     has_others ? ", for " : "", has_others ? leading->series->name : "", "note",
                     REPORT_ERRORS_NOTE, any_unsupported ? " " REPORT_UNSUPPORTED_NOTE : "",
                     "columns", "Method", "Estimator", "Arithmetic, worst", "Prediction, rms",
                     "Prediction, worst", "rows", rows);
}

bool output_finish(replay_output *output, GError **error) {
    const replay_options *options = output->report->options;
    g_autoptr(GPtrArray) facts = report_facts(output->report);
    json_t *pairs = json_array();
    for (guint index = 0; index < facts->len; index += 2) {
        json_array_append_new(pairs,
                              json_pack("[ss]", facts->pdata[index], facts->pdata[index + 1]));
    }
    g_autofree char *name = g_filename_display_basename(options->name);
    json_auto_t *page =
        json_pack("{ss+ so s[o] so}", "title", "Replay of ", name, "facts", pairs, "tables",
                  errors_to_json(output->report), "charts", charts_to_json(output->charts));
    g_autofree char *page_path = g_build_filename(options->directory, "index.html", NULL);
    if (!file_draft_commit(output->csv, FILE_DURABLE, error) ||
        !page_write_charts(page, page_path, error)) {
        return false;
    }
    log_note("wrote %s and %s", page_path, output->csv->name);
    return true;
}
