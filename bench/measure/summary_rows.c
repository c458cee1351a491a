/* The tables that have one line for each measurement. */
#include "summary.h"

#include "results/support/sheet.h"

#include <inttypes.h>
#include <math.h>

static void add_names(sheet *table, const matrix_plan *plan, const identity *name) {
    const bool builds_differ = plan->builds->len > 1;
    sheet_add(table, "target", name->target);
    sheet_add(table, "compiler", builds_differ ? name->compiler : NULL);
    sheet_add(table, "opt", builds_differ ? name->opt : NULL);
    sheet_add(table, "workload", name->workload);
    sheet_add(table, "method", name->method);
}

static void add_costs(sheet *table, const measurement *row) {
    sheet_add_figure(table, ">cycles", measurement_get(row, METRIC_CYCLES));
    sheet_add_figure(table, ">sampled max", row->figures[METRIC_CYCLES].max);
    sheet_add_figure(table, ">instr", measurement_get(row, METRIC_INSTRUCTIONS));
}

static void add_row(sheet *table, const measurement *row) {
    const statistics iterations = row->figures[METRIC_ITERATIONS];
    add_costs(table, row);
    sheet_add_figure(table, ">iter", iterations.max > 0 ? iterations.median : NAN);
    if (row->outcome == OUTCOME_MEASURED) {
        const statistics error = row->figures[METRIC_ERROR];
        /* An overflow's error would fill the line. */
        sheet_take(table, ">error", g_strdup_printf("%.7g..%.7g", error.min, error.max));
        sheet_take(table, ">wrong",
                   g_strdup_printf("%.0f/%.0f", measurement_get(row, METRIC_WRONG),
                                   measurement_get(row, METRIC_SAMPLES)));
    } else {
        sheet_add(table, ">error", outcome_names[row->outcome]);
        sheet_add(table, ">wrong", NULL);
    }
    sheet_add_figure(table, ">set-up", measurement_get(row, METRIC_SETUP_CYCLES));
    sheet_add_figure(table, ">flash", measurement_get(row, METRIC_FLASH_BYTES));
    sheet_add_figure(table, ">stack", measurement_get(row, METRIC_STACK_BYTES));
    sheet_add_figure(table, ">ns", measurement_get(row, METRIC_NANOSECONDS));
}

void summary_print_rows(const matrix_plan *plan, const GPtrArray *rows, FILE *stream) {
    g_auto(sheet) table = {0};
    for (unsigned index = 0; index < rows->len; index++) {
        const measurement *row = rows->pdata[index];
        if (row->section == SECTION_ROWS && row->name.workload) {
            add_names(&table, plan, &row->name);
            add_row(&table, row);
            sheet_end_row(&table);
        }
    }
    if (table.rows > 0) {
        sheet_print(&table, stream);
        (void)fprintf(
            stream, "\nMedians for one call; error in ticks, flash and stack in bytes.%s\n",
            plan->searches_worst
                ? ""
                : " A sampled maximum is no bound:\n--worst searches for the dearest call.");
    }
}

void summary_print_clock(const matrix_plan *plan, const GPtrArray *rows, FILE *stream) {
    g_auto(sheet) table = {0};
    for (unsigned index = 0; index < rows->len; index++) {
        const measurement *row = rows->pdata[index];
        if (row->section == SECTION_CLOCK) {
            /* Results files call skew_clock_sync() "update". */
            g_autoptr(GString) label = g_string_new(row->name.operation);
            g_string_replace(label, "update", "sync", 1);
            add_names(&table, plan, &row->name);
            sheet_add(&table, "logical clock", label->str);
            add_costs(&table, row);
            sheet_end_row(&table);
        }
    }
    (void)fputs(table.rows > 0 ? "\n" : "", stream);
    sheet_print(&table, stream);
}

static void add_worst(sheet *table, const measurement *row) {
    const worst_call *call = &row->worst;
    const double cycles = measurement_get(row, METRIC_WORST_CYCLES);
    sheet_take(table, ">worst",
               isnan(cycles) ? g_strdup_printf("%" PRIu64 " instr", call->instructions)
                             : sheet_figure(cycles));
    sheet_take(table, ">i", g_strdup_printf("%" PRIu64, call->i));
    sheet_take(table, ">D", g_strdup_printf("%" PRIu64, call->d));
    sheet_take(table, ">A", g_strdup_printf("%" PRIu64, call->a));
    sheet_take(table, ">tried",
               g_strdup_printf("%s%" PRIu64, call->is_exhaustive ? "all " : "", call->calls));
}

void summary_print_worst(const matrix_plan *plan, const GPtrArray *rows, FILE *stream) {
    g_auto(sheet) table = {0};
    for (unsigned index = 0; index < rows->len; index++) {
        const measurement *row = rows->pdata[index];
        if (row->worst.calls > 0) {
            add_names(&table, plan, &row->name);
            add_worst(&table, row);
            sheet_end_row(&table);
        }
    }
    if (table.rows > 0) {
        (void)fputs("\nThe dearest call found, in modelled cycles:\n\n", stream);
        sheet_print(&table, stream);
        (void)fputs("\nUnless all inputs were tried, a dearer one may exist.\n", stream);
    }
}
