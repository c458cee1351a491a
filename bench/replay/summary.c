/* A replay's report in words and tables. */
#include "core/methods/registry.h"
#include "report.h"
#include "results/support/text_table.h"

#include <inttypes.h>

#define SHOWN_STRETCHES 20

/* Takes over the text, and leaves out a fact that has none. */
static void add_fact(GPtrArray *facts, const char *label, char *text) {
    if (text) {
        g_ptr_array_add(facts, g_strdup(label));
        g_ptr_array_add(facts, text);
    }
}

static char *describe_skew(const clock_history *history) {
    const skew_estimate *skew = &history->skew;
    if (history->counts[ROW_ACCEPTED] == 0) {
        return g_strdup("unknown: no two rows agree");
    }
    if (history->fits_no_line) {
        return g_strdup("unknown: the rows do not fit a line as two clocks do");
    }
    if (isnan(skew->ppm)) {
        g_autofree char *bound =
            isnan(skew->uncertainty_ppm)
                ? g_strdup("")
                : g_strdup_printf(", only that it is within about ±%.*f ppm",
                                  MAX(0, 1 - (int)floor(log10(skew->uncertainty_ppm))),
                                  skew->uncertainty_ppm);
        return g_strdup_printf("unknown: this log cannot tell the skew%s; record for longer, or "
                               "with finer time stamps",
                               bound);
    }
    g_autofree char *figure = report_format_skew(skew);
    if (isnan(skew->uncertainty_ppm)) {
        return g_strdup_printf("%s ppm, of unknown uncertainty: two rows cannot show their noise",
                               figure);
    }
    return g_strdup_printf("%s ppm (95 %%): %s%s", figure,
                           fabs(skew->ppm) <= skew->uncertainty_ppm
                               ? "the log cannot tell it from zero"
                           : skew->ppm > 0 ? "the local clock is fast"
                                           : "the local clock is slow",
                           skew->wanders ? ". The skew wanders, and this is its mean" : "");
}

static char *describe_rows(const log_series *series) {
    const clock_history *history = &series->history;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%" PRIu64 ", over %.9g s", history->rows, history->elapsed_s);
    if (series->pulses.missed > 0) {
        g_string_append_printf(text, "; %" PRIu64 " pulses were missed", series->pulses.missed);
    }
    const char *separator = "; left out: ";
    for (row_verdict verdict = ROW_REPEATED; verdict < ROW_VERDICTS; verdict++) {
        if (history->counts[verdict] > 0) {
            g_string_append_printf(text, "%s%" PRIu64 " %s", separator, history->counts[verdict],
                                   row_verdict_names[verdict]);
            separator = ", ";
        }
    }
    return g_strdelimit(g_string_free(text, FALSE), "_", ' ');
}

static char *describe_resets(const clock_history *history) {
    const guint count = history->resets->len;
    if (count == 0) {
        return NULL;
    }
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%" PRIu64 ", at row%s ", history->counts[ROW_RESET],
                    count > 1 ? "s" : "");
    for (guint index = 0; index < MIN(count, SHOWN_STRETCHES); index++) {
        g_string_append_printf(text, "%s%" PRIu64, index ? ", " : "",
                               g_array_index(history->resets, history_reset, index).row);
    }
    g_string_append(text, count > SHOWN_STRETCHES ? " and later" : "");
    return g_string_free(g_string_append(text, "; each stretch is replayed apart"), FALSE);
}

static char *describe_clock(const replay_options *options, const replay_settings *settings) {
    g_autofree char *when = options->interval_s > 0
                                ? g_strdup_printf("every %g s", options->interval_s)
                                : g_strdup("at every row");
    return g_strdup_printf("%" PRIu32 " Hz local, %" PRIu32 " Hz logical, synchronised %s",
                           settings->hz[ROLE_LOCAL], settings->hz[ROLE_REFERENCE], when);
}

static char *describe_prediction(const replay_report *report, const series_replay *replay) {
    const size_t slot = report_subject(report, replay);
    const error_sums *errors = &replay->errors[slot].prediction;
    if (errors->samples == 0) {
        return NULL;
    }
    g_autofree char *rms =
        report_format_time(error_rms(errors) / replay->series->settings.hz[ROLE_REFERENCE]);
    return g_strdup_printf("%s, which predicts to %s rms", report_estimator_name(report, slot),
                           rms);
}

static void add_warnings(GPtrArray *facts, const log_series *series, const char *prefix) {
    g_autoptr(GPtrArray) warnings = report_warnings(series);
    for (guint index = 0; index < warnings->len; index++) {
        add_fact(facts, "Warning", g_strconcat(prefix, warnings->pdata[index], NULL));
    }
}

static void add_series_facts(GPtrArray *facts, const replay_report *report,
                             const series_replay *replay) {
    const log_series *series = replay->series;
    add_fact(facts, "Skew", describe_skew(&series->history));
    add_warnings(facts, series, "");
    add_fact(facts, "Rows", describe_rows(series));
    add_fact(facts, "Resets", describe_resets(&series->history));
    add_fact(facts, "Clock", describe_clock(report->options, &series->settings));
    add_fact(facts, "Best estimator", describe_prediction(report, replay));
    add_fact(facts, "To improve it", report_advice(report, replay));
}

const series_replay *report_leading_series(const replay_report *report) {
    guint index = 0;
    while (((const log_series *)report->log.all->pdata[index])->history.counts[ROW_ACCEPTED] == 0) {
        index++;
    }
    return report->replays->pdata[index];
}

GPtrArray *report_facts(const replay_report *report) {
    GPtrArray *facts = g_ptr_array_new_with_free_func(g_free);
    const series_replay *leading = report_leading_series(report);
    if (report->replays->len == 1) {
        add_series_facts(facts, report, leading);
        return facts;
    }
    for (guint index = 0; index < report->log.all->len; index++) {
        const log_series *series = report->log.all->pdata[index];
        g_autofree char *name = log_excerpt(series->name), *prefix = g_strconcat(name, ": ", NULL);
        g_autofree char *skew = describe_skew(&series->history), *rows = describe_rows(series);
        const uint64_t resets = series->history.counts[ROW_RESET];
        g_autofree char *label = g_strconcat("Skew of ", name, NULL);
        add_fact(facts, label,
                 g_strdup_printf(resets ? "%s. Rows: %s; resets: %" PRIu64 : "%s. Rows: %s", skew,
                                 rows, resets));
        add_warnings(facts, series, prefix);
    }
    g_autofree char *name = log_excerpt(leading->series->name),
                    *label = g_strconcat("To improve ", name, NULL);
    add_fact(facts, label, report_advice(report, leading));
    return facts;
}

static void print_stretches(const GArray *stretches, FILE *stream) {
    g_autoptr(text_table) table = text_table_new(
        (const char *[]){">stretch", ">first row", ">last row", ">seconds", ">skew (ppm)", NULL});
    for (guint index = 0; index < MIN(stretches->len, SHOWN_STRETCHES); index++) {
        const history_stretch *stretch = &g_array_index(stretches, history_stretch, index);
        g_autofree char *skew = report_format_skew(&stretch->skew);
        text_table_add(table, "%u", index + 1);
        text_table_add(table, "%" PRIu64, stretch->first_row);
        text_table_add(table, "%" PRIu64, stretch->last_row);
        text_table_add(table, "%.3f", stretch->duration_s);
        text_table_add(table, "%s", skew);
    }
    fputc('\n', stream);
    text_table_print(table, stream);
}

static char *microseconds_text(const error_sums *errors, double ticks, uint32_t hz) {
    return errors->samples > 0 ? g_strdup_printf("%.3f", ticks * 1e6 / hz) : g_strdup("-");
}

char **report_error_cells(const replay_report *report, const series_replay *replay, size_t slot) {
    const uint32_t hz = replay->series->settings.hz[ROLE_REFERENCE];
    const method_errors *errors = &replay->errors[slot];
    char *const cells[] = {
        g_strconcat(report_method_name(report, slot), errors->unsupported ? " *" : "", NULL),
        g_strdup(report_estimator_name(report, slot)),
        microseconds_text(&errors->arithmetic, errors->arithmetic.worst, hz),
        microseconds_text(&errors->prediction, error_rms(&errors->prediction), hz),
        microseconds_text(&errors->prediction, errors->prediction.worst, hz),
        NULL};
    return g_memdup2(cells, sizeof cells);
}

/* What the user named; otherwise the best estimator, with their own methods and the usual ones. */
static bool is_printed(const replay_report *report, size_t slot, size_t best_slot) {
    static const char *const main_methods[] = {"exact", "paper",   "float32",
                                               "div64", "fixed32", NULL};
    const replay_options *options = report->options;
    const size_t methods = options->methods->len;
    const method *method = options->methods->pdata[slot % methods];
    return (options->names_estimators || slot / methods == best_slot / methods) &&
           (options->names_methods || !method_find(method->name) ||
            g_strv_contains(main_methods, method->name));
}

static void print_errors(const replay_report *report, const series_replay *replay, FILE *stream) {
    g_autoptr(text_table) table = text_table_new((const char *[]){
        "method", "estimator", ">arithmetic worst", ">prediction rms", ">prediction worst", NULL});
    const size_t best_slot = report_subject(report, replay);
    bool any_unsupported = false, any_left_out = false;
    for (size_t slot = 0; slot < report_slots(report); slot++) {
        if (!is_printed(report, slot, best_slot)) {
            any_left_out = true;
            continue;
        }
        any_unsupported |= replay->errors[slot].unsupported > 0;
        g_auto(GStrv) cells = report_error_cells(report, replay, slot);
        for (char **cell = cells; *cell; cell++) {
            text_table_add(table, "%s", *cell);
        }
    }
    fputc('\n', stream);
    text_table_print(table, stream);
    fputs("\n" REPORT_ERRORS_NOTE "\n", stream);
    if (any_unsupported) {
        fputs(REPORT_UNSUPPORTED_NOTE "\n", stream);
    }
    if (any_left_out) {
        fputs("--method and --estimator show others; --json and --out have them all.\n", stream);
    }
}

void replay_print(const replay_report *report) {
    FILE *stream = stdout;
    g_autoptr(GPtrArray) facts = report_facts(report);
    int width = 0;
    for (guint index = 0; index < facts->len; index += 2) {
        width = MAX(width, (int)g_utf8_strlen(facts->pdata[index], -1));
    }
    for (guint index = 0; index < facts->len; index += 2) {
        const char *label = facts->pdata[index], *text = facts->pdata[index + 1];
        fprintf(stream, "%s%*s  %s\n", label, width - (int)g_utf8_strlen(label, -1), "", text);
    }
    const series_replay *leading = report_leading_series(report);
    if (report->replays->len > 1) {
        g_autofree char *name = log_excerpt(leading->series->name);
        fprintf(stream, "\nThe errors below are those of %s; --json has every series'.\n", name);
    } else if (leading->series->history.resets->len > 0) {
        print_stretches(leading->series->history.stretches, stream);
    }
    print_errors(report, leading, stream);
}
