#include "tables.h"

#include "results/model/document.h"
#include "results/support/markup.h"
#include "results/support/sheet.h"
#include "results/support/words.h"

#include <math.h>

/* The metrics before this one have their columns before `outcome`. Later ones follow `verdict`, so
 * that a script which counts columns keeps working. */
#define FIRST_LATE_METRIC METRIC_WORST_CYCLES

static statistic statistics_in(metric_id id) {
    return metrics[id].has_statistics ? STATISTIC_COUNT : 1;
}

static void add_csv_titles(GPtrArray *titles, metric_id first, metric_id end) {
    for (metric_id id = first; id < end; id++) {
        for (statistic index = 0; index < statistics_in(id); index++) {
            words_format(titles, metrics[id].has_statistics ? ">%s_%s" : ">%s", metrics[id].name,
                         statistic_names[index]);
        }
    }
}

static void add_csv_text(text_table *table, const char *text) {
    text_table_add(table, "%s", text ? text : "");
}

static void add_csv_figures(text_table *table, const measurement *row, metric_id first,
                            metric_id end) {
    for (metric_id id = first; id < end; id++) {
        for (statistic index = 0; index < statistics_in(id); index++) {
            const double value = row->figures[id].by_index[index];
            g_autofree char *text = isnan(value) ? NULL : g_strdup_printf("%.15g", value);
            add_csv_text(table, text);
        }
    }
}

static void add_csv_row(text_table *table, const export_row *source) {
    const measurement *row = source->measured;
    const char *exactness = row->is_exact ? "true" : "false";
    const char *texts[] = {row->name.target,   row->name.method,
                           row->name.workload, row->name.compiler,
                           row->name.opt,      row->name.round,
                           row->cycle_source,  row->knows_if_exact ? exactness : NULL};
    for (size_t index = 0; index < G_N_ELEMENTS(texts); index++) {
        add_csv_text(table, texts[index]);
    }
    add_csv_figures(table, row, 0, FIRST_LATE_METRIC);
    add_csv_text(table, outcome_names[row->outcome]);
    add_csv_text(table, row->reason);
    add_csv_text(table, row->verdict);
    add_csv_figures(table, row, FIRST_LATE_METRIC, METRIC_COUNT);
    for (parameter which = 0; which < PARAMETER_COUNT; which++) {
        g_autofree char *text = parameter_text(source->parameters[which]);
        add_csv_text(table, text);
    }
}

void tables_print_csv(const GPtrArray *rows, FILE *stream) {
    g_autoptr(GPtrArray) titles = words_new();
    words_add(titles, "target", "method", "workload", "compiler", "opt", "round", "cycle_source",
              "exact");
    add_csv_titles(titles, 0, FIRST_LATE_METRIC);
    words_add(titles, "outcome", "reason", "verdict");
    add_csv_titles(titles, FIRST_LATE_METRIC, METRIC_COUNT);
    for (parameter which = 0; which < PARAMETER_COUNT; which++) {
        words_format(titles, ">%s", parameter_names[which]);
    }
    g_autoptr(text_table) table = text_table_new(words_argv(titles));
    for (unsigned index = 0; index < rows->len; index++) {
        add_csv_row(table, rows->pdata[index]);
    }
    text_table_print_csv(table, stream);
}

/* What says how a row was measured. To keep a table narrow enough for a page, one that all rows
 * share goes into the caption, and has no column. */
typedef enum fact {
    FACT_WORKLOAD,
    FACT_TICKS,
    FACT_INTERVAL,
    FACT_PPM,
    FACT_COMPILER,
    FACT_OPT,
    FACT_ROUND,
    FACT_SOURCE,
    FACT_SAMPLES,
    FACT_COUNT
} fact;
static const char *const fact_titles[FACT_COUNT] = {
    "Workload", ">i", ">D", ">ppm", "Compiler", "Opt", "Round", "Cycles are", ">Samples"};

static char *fact_text(const export_row *source, fact which) {
    const measurement *row = source->measured;
    switch (which) {
    case FACT_WORKLOAD:
        return g_strdup(row->name.workload);
    case FACT_COMPILER:
        return g_strdup(row->name.compiler);
    case FACT_OPT:
        return g_strdup(row->name.opt);
    case FACT_ROUND:
        return g_strdup(row->name.round);
    case FACT_SOURCE:
        return g_strdup(measurement_is_host_timed(row) ? "timed" : "modelled");
    case FACT_SAMPLES:
        return sheet_figure(measurement_get(row, METRIC_SAMPLES));
    default:
        return parameter_text(source->parameters[which - FACT_TICKS]);
    }
}

static bool is_shared(const GPtrArray *rows, fact which) {
    g_autofree char *first = fact_text(rows->pdata[0], which);
    for (unsigned index = 1; index < rows->len; index++) {
        g_autofree char *text = fact_text(rows->pdata[index], which);
        if (g_strcmp0(first, text) != 0) {
            return false;
        }
    }
    return true;
}

/* Whether i, D and ppm say all that the workloads' names would. */
static bool is_sweep(const GPtrArray *rows) {
    const export_row *first = rows->pdata[0];
    bool has_all = true;
    for (unsigned index = 0; index < rows->len; index++) {
        const export_row *row = rows->pdata[index];
        has_all &= !row->is_conversion && !isnan(row->parameters[PARAMETER_PPM].most);
        has_all &= !isnan(row->parameters[PARAMETER_TICKS].most) ==
                   !isnan(first->parameters[PARAMETER_TICKS].most);
    }
    return has_all;
}

/* Marks the facts that need a column, and returns the caption. */
static char *choose_facts(const GPtrArray *rows, bool has_column[FACT_COUNT]) {
    GString *caption = g_string_new("Medians for one call, and the maxima of the samples. Error is "
                                    "in ticks, set-up in cycles, flash and stack in bytes.");
    const bool shows_parameters = is_sweep(rows);
    for (fact which = 0; which < FACT_COUNT; which++) {
        g_autofree char *text = fact_text(rows->pdata[0], which);
        const bool is_parameter = which >= FACT_TICKS && which <= FACT_PPM;
        has_column[which] = !is_shared(rows, which);
        if (!has_column[which] && text) {
            const char *title = fact_titles[which];
            g_string_append_printf(caption, " %s: %s.", title + (*title == '>'), text);
        }
        has_column[which] &= !is_parameter || shows_parameters;
    }
    has_column[FACT_WORKLOAD] &= !shows_parameters;
    return g_string_free(caption, FALSE);
}

static char *error_text(statistics error) {
    if (isnan(error.max)) {
        return NULL;
    }
    return error.min == error.max ? g_strdup_printf("%.15g", error.max)
                                  : g_strdup_printf("%.15g to %.15g", error.min, error.max);
}

static void add_method_figures(sheet *table, const measurement *row) {
    const statistics cycles = row->figures[METRIC_CYCLES];
    const statistics iterations = row->figures[METRIC_ITERATIONS];
    sheet_take(table, ">Median cycles",
               row->outcome == OUTCOME_MEASURED ? sheet_figure(cycles.median)
                                                : g_strdup(outcome_names[row->outcome]));
    sheet_add_figure(table, ">Sampled max", cycles.max);
    sheet_add_figure(table, ">Worst found", measurement_get(row, METRIC_WORST_CYCLES));
    sheet_add_figure(table, ">Iterations", iterations.median);
    sheet_take(table, ">Error", error_text(row->figures[METRIC_ERROR]));
    sheet_add_figure(table, ">Set-up", measurement_get(row, METRIC_SETUP_CYCLES));
    sheet_add_figure(table, ">Flash", measurement_get(row, METRIC_FLASH_BYTES));
    sheet_add_figure(table, ">Stack", measurement_get(row, METRIC_STACK_BYTES));
}

static text_table *tabulate_methods(const GPtrArray *rows, char **caption) {
    bool has_column[FACT_COUNT];
    *caption = choose_facts(rows, has_column);
    g_auto(sheet) table = {0};
    for (unsigned index = 0; index < rows->len; index++) {
        const export_row *row = rows->pdata[index];
        sheet_add(&table, "Target", row->measured->name.target);
        sheet_add(&table, "Method", row->measured->name.method);
        for (fact which = 0; which < FACT_COUNT; which++) {
            sheet_take(&table, fact_titles[which],
                       has_column[which] ? fact_text(row, which) : NULL);
        }
        add_method_figures(&table, row->measured);
        sheet_end_row(&table);
    }
    return sheet_to_table(&table, "n/a");
}

static text_table *tabulate_checks(const GPtrArray *rows) {
    g_auto(sheet) table = {0};
    for (unsigned index = 0; index < rows->len; index++) {
        const measurement *row = ((const export_row *)rows->pdata[index])->measured;
        sheet_add(&table, "Function", row->name.method);
        sheet_add(&table, "File", row->name.workload);
        sheet_add(&table, "Verdict", row->verdict);
        sheet_add(&table, "Target", row->name.target ? row->name.target : "n/a");
        sheet_add_figure(&table, ">Median cycles (modelled)", row->figures[METRIC_CYCLES].median);
        sheet_add_figure(&table, ">Sampled max", row->figures[METRIC_CYCLES].max);
        sheet_add_figure(&table, ">Replacement's median",
                         measurement_get(row, METRIC_REPLACEMENT_CYCLES));
        sheet_end_row(&table);
    }
    return sheet_to_table(&table, "n/a");
}

/* The caption may be NULL. */
typedef void table_printer(const text_table *table, const char *caption, FILE *stream);

static void print_tables(const GPtrArray *rows, table_printer *print, FILE *stream) {
    g_autoptr(GPtrArray) methods = g_ptr_array_new();
    g_autoptr(GPtrArray) checks = g_ptr_array_new();
    for (unsigned index = 0; index < rows->len; index++) {
        export_row *row = rows->pdata[index];
        g_ptr_array_add(row->measured->section == SECTION_CHECKS ? checks : methods, row);
    }
    if (methods->len > 0) {
        g_autofree char *caption = NULL;
        g_autoptr(text_table) table = tabulate_methods(methods, &caption);
        print(table, caption, stream);
    }
    if (checks->len > 0) {
        g_autoptr(text_table) table = tabulate_checks(checks);
        (void)fputs(methods->len > 0 ? "\n" : "", stream);
        print(table, NULL, stream);
    }
}

static void print_markdown(const text_table *table, const char *caption, FILE *stream) {
    text_table_print_markdown(table, stream);
    if (caption) {
        (void)fputc('\n', stream);
        markup_print_markdown(caption, stream);
        (void)fputc('\n', stream);
    }
}

/* The caption is a comment, since the paper has its own table environment. */
static void print_latex(const text_table *table, const char *caption, FILE *stream) {
    text_table_print_latex(table, stream);
    if (caption) {
        g_autofree char *line = g_strdelimit(g_strdup(caption), "\n\r", ' ');
        (void)fputs("% ", stream);
        markup_print_latex(line, stream);
        (void)fputc('\n', stream);
    }
}

void tables_print_markdown(const GPtrArray *rows, FILE *stream) {
    print_tables(rows, print_markdown, stream);
}

void tables_print_latex(const GPtrArray *rows, FILE *stream) {
    print_tables(rows, print_latex, stream);
}

/* The action alerts on any entry, so the host's noisy cycle counts are left to `nanoseconds`. */
static void add_action_entries(json_t *entries, const measurement *row, const char *label) {
    static const struct {
        const char *title;
        metric_id id;
    } columns[] = {{"cycles", METRIC_CYCLES},
                   {"set-up", METRIC_SETUP_CYCLES},
                   {"time", METRIC_NANOSECONDS},
                   {"flash", METRIC_FLASH_BYTES},
                   {"stack", METRIC_STACK_BYTES}};
    for (size_t index = 0; index < G_N_ELEMENTS(columns); index++) {
        const metric_id id = columns[index].id;
        const double value = row->figures[id].mean;
        const bool in_cycles = metrics[id].source == SOURCE_CYCLES;
        if (!isnan(value) && !(in_cycles && measurement_is_host_timed(row))) {
            json_array_append_new(entries, json_pack("{s:s++, s:s, s:o, s:s*}", "name", label, ": ",
                                                     columns[index].title, "unit", metrics[id].unit,
                                                     "value", document_figure(value), "extra",
                                                     in_cycles ? "modelled" : NULL));
        }
    }
}

bool tables_print_benchmark_action(const GPtrArray *rows, FILE *stream, GError **error) {
    json_auto_t *entries = json_array();
    g_autoptr(GHashTable) named = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (unsigned index = 0; index < rows->len; index++) {
        export_row *row = rows->pdata[index];
        g_autofree char *label = identity_label(&row->measured->name);
        const export_row *earlier = g_hash_table_lookup(named, label);
        if (earlier && earlier->path != row->path) {
            return fail_with(error, ERROR_INPUT, "%s is in both %s and %s", label, earlier->path,
                             row->path);
        }
        add_action_entries(entries, row->measured, label);
        g_hash_table_insert(named, g_steal_pointer(&label), row);
    }
    g_autofree char *text = document_to_text(entries);
    (void)fputs(text, stream);
    return true;
}
