/* The tables that set methods side by side, with one line for each target and build. */
#include "summary.h"

#include "method_text.h"
#include "results/support/sheet.h"

#include <math.h>

#define MAX_NAMED_COLUMNS 6

/* The rows of one workload on one target and build, which alone can be compared. */
typedef struct contest {
    const matrix_plan *plan;
    const GPtrArray *rows;
    const toolchain *tools;
    const workload *load;
} contest;

static const measurement *row_of(const contest *among, const method *entrant) {
    return measurements_match(among->rows, &(identity){.target = among->tools->chip->name,
                                                       .method = entrant->name,
                                                       .workload = among->load->name,
                                                       .compiler = among->tools->compiler,
                                                       .opt = among->tools->optimisation});
}

/* An absent row has no figures. */
static double median_of(const measurement *row, metric_id id) {
    return row ? measurement_get(row, id) : NAN;
}

typedef bool entry_rule(const method *entrant, const measurement *row);

static bool is_exact(const method *entrant, const measurement *row) {
    (void)entrant;
    return row->is_exact;
}

static bool is_ours(const method *entrant, const measurement *row) {
    return method_is_ours(entrant) && row->is_right;
}

static bool is_right_peer(const method *entrant, const measurement *row) {
    return entrant->is_peer && row->is_right;
}

/* Other than `except`, which may be NULL. NULL where no row meets the rule. */
static const measurement *cheapest(const contest *among, entry_rule *rule,
                                   const measurement *except) {
    const measurement *best = NULL;
    for (unsigned index = 0; index < among->plan->methods->len; index++) {
        const method *entrant = among->plan->methods->pdata[index];
        const measurement *row = row_of(among, entrant);
        const double limit = best ? median_of(best, METRIC_CYCLES) : INFINITY;
        if (row && row != except && rule(entrant, row) && median_of(row, METRIC_CYCLES) < limit) {
            best = row;
        }
    }
    return best;
}

/* How many times the leader's cycles the row takes, as "7.6x". NULL where one is missing. */
static char *lead_text(const measurement *row, const measurement *leader) {
    const double ratio = median_of(row, METRIC_CYCLES) / median_of(leader, METRIC_CYCLES);
    /* A small loss must not be rounded to a draw. */
    const int decimals = ratio < 1 ? 2 : 1;
    return isfinite(ratio) && row != leader ? g_strdup_printf("%.*fx", decimals, ratio) : NULL;
}

static char *named_lead_text(const measurement *row, const measurement *leader) {
    g_autofree char *lead = lead_text(row, leader);
    return lead ? g_strconcat(row->name.method, " ", lead, NULL) : NULL;
}

static void add_cycles(sheet *table, const contest *among, const method *entrant, bool is_faulty) {
    const measurement *row = row_of(among, entrant);
    g_autofree char *title = g_strconcat(">", entrant->name, " ", NULL);
    g_autofree char *cycles = sheet_figure(round(median_of(row, METRIC_CYCLES)));
    if (!cycles) {
        sheet_take(table, title, row ? g_strconcat(outcome_names[row->outcome], " ", NULL) : NULL);
        return;
    }
    const statistics iterations = row->figures[METRIC_ITERATIONS];
    g_autofree char *loop =
        iterations.max > 0 ? g_strdup_printf(" (%.0f)", round(iterations.median)) : g_strdup("");
    sheet_take(table, title, g_strconcat(cycles, loop, is_faulty ? "*" : " ", NULL));
}

typedef void line_writer(sheet *table, const contest *among);

static void print_lines(const matrix_plan *plan, const matrix_result *result, const workload *load,
                        line_writer *write_line, FILE *stream) {
    g_auto(sheet) table = {0};
    for (unsigned index = 0; index < result->toolchains->len; index++) {
        const toolchain *tools = result->toolchains->pdata[index];
        sheet_add(&table, "target", tools->chip->name);
        sheet_add(&table, "compiler", tools->compiler);
        sheet_add(&table, "opt", plan->builds->len > 1 ? tools->optimisation : NULL);
        write_line(&table, &(contest){plan, result->rows, tools, load});
        sheet_end_row(&table);
    }
    sheet_print(&table, stream);
}

/* The user's own methods and a few that they named, or else the paper's and its chief rivals. */
static GPtrArray *main_methods(const matrix_plan *plan) {
    static const char *const usual[] = {"paper", "float32", "div64", "exact", NULL};
    const bool shows_all = plan->methods_named && plan->methods->len <= MAX_NAMED_COLUMNS;
    GPtrArray *shown = g_ptr_array_new();
    for (unsigned index = 0; index < plan->methods->len; index++) {
        method *entrant = plan->methods->pdata[index];
        if (method_kind_is_plain(entrant->kind) &&
            (shows_all || method_is_users(entrant) || g_strv_contains(usual, entrant->name))) {
            g_ptr_array_add(shown, entrant);
        }
    }
    return shown;
}

static void write_main_methods(sheet *table, const contest *among) {
    g_autoptr(GPtrArray) shown = main_methods(among->plan);
    for (unsigned index = 0; index < shown->len; index++) {
        const method *entrant = shown->pdata[index];
        add_cycles(table, among, entrant, median_of(row_of(among, entrant), METRIC_WRONG) > 0);
    }
}

static void write_winner(sheet *table, const contest *among) {
    const measurement *first = cheapest(among, is_exact, NULL);
    sheet_add(table, "cheapest", first ? first->name.method : "none");
    sheet_add_figure(table, ">cycles", median_of(first, METRIC_CYCLES));
    sheet_take(table, ">div64", lead_text(row_of(among, &method_div64), first));
    sheet_take(table, ">fastest right peer",
               named_lead_text(cheapest(among, is_right_peer, first), first));
    sheet_add_figure(table, ">pays off after", median_of(first, METRIC_BREAK_EVEN));
    sheet_add_figure(table, ">flash", median_of(first, METRIC_FLASH_BYTES));
    sheet_add_figure(table, ">stack", median_of(first, METRIC_STACK_BYTES));
    sheet_take(table, ">next exact", named_lead_text(cheapest(among, is_exact, first), first));
}

/* As "42 (12.0x, 2.5x)". */
static char *conversion_text(const contest *among) {
    const measurement *ours = cheapest(among, is_ours, NULL);
    g_autofree char *cycles = sheet_figure(round(median_of(ours, METRIC_CYCLES)));
    g_autofree char *over_idiom =
        lead_text(row_of(among, method_baseline(among->load->kind)), ours);
    g_autofree char *over_peer = lead_text(cheapest(among, is_right_peer, NULL), ours);
    if (!over_idiom && !over_peer) {
        return g_steal_pointer(&cycles);
    }
    return g_strdup_printf("%s (%s, %s)", cycles, over_idiom ? over_idiom : "-",
                           over_peer ? over_peer : "-");
}

/* One column for each workload of 64-bit ticks or a constant ratio. */
static void write_conversions(sheet *table, const contest *line) {
    contest among = *line;
    for (unsigned index = 0; index < among.plan->workloads->len; index++) {
        among.load = among.plan->workloads->pdata[index];
        if (!method_kind_is_plain(among.load->kind)) {
            g_autofree char *title = g_strconcat(">", among.load->name, NULL);
            sheet_take(table, title, conversion_text(&among));
        }
    }
}

static bool has_library_conversion(const matrix_plan *plan) {
    bool found = false;
    for (unsigned index = 0; index < plan->methods->len; index++) {
        const method *entrant = plan->methods->pdata[index];
        found |= !method_kind_is_plain(entrant->kind) && method_is_ours(entrant);
    }
    return found;
}

/* paper-1e8, or else the first of its kind. NULL where there is none. */
static const workload *headline_workload(const matrix_plan *plan) {
    const workload *found = NULL;
    for (unsigned index = 0; index < plan->workloads->len; index++) {
        const workload *load = plan->workloads->pdata[index];
        if (method_kind_is_plain(load->kind) && (!found || g_str_equal(load->name, "paper-1e8"))) {
            found = load;
        }
    }
    return found;
}

static void print_cycle_source(FILE *stream) {
    (void)fputs("\nCycles are medians, modelled at zero wait states and not timed on silicon; on "
                "x86-64\nthey are this host's time-stamp counts.\n",
                stream);
}

static bool has_rivals(const matrix_plan *plan, const workload *load) {
    unsigned entrants = 0;
    for (unsigned index = 0; index < plan->methods->len; index++) {
        const method *entrant = plan->methods->pdata[index];
        entrants += method_kinds_match(entrant->kind, load->kind);
    }
    return entrants > 1;
}

void summary_print_headlines(const matrix_plan *plan, const matrix_result *result,
                             bool follows_rows, FILE *stream) {
    const workload *load = headline_workload(plan);
    g_autoptr(GPtrArray) shown = main_methods(plan);
    if (load && shown->len > 1) {
        (void)fprintf(stream,
                      "\nCycles (iterations) for one compensation on %s; * loses ticks:\n\n",
                      load->name);
        print_lines(plan, result, load, write_main_methods, stream);
    }
    if (load && (has_rivals(plan, load) || !follows_rows)) {
        (void)fprintf(stream, "\nThe cheapest exact method on %s, and its lead:\n\n", load->name);
        print_lines(plan, result, load, write_winner, stream);
    }
    if (has_library_conversion(plan)) {
        (void)fputs("\nThe library's fastest call on 64-bit ticks and constant ratios: cycles (its "
                    "lead over the\nusual idiom, and over the fastest right peer). `bench --peers` "
                    "names them.\n\n",
                    stream);
        print_lines(plan, result, NULL, write_conversions, stream);
    }
    print_cycle_source(stream);
}

static void write_peers(sheet *table, const contest *among) {
    for (unsigned index = 0; index < among->plan->methods->len; index++) {
        const method *entrant = among->plan->methods->pdata[index];
        const measurement *row = row_of(among, entrant);
        if (method_kinds_match(entrant->kind, among->load->kind)) {
            add_cycles(table, among, entrant, row && !row->is_right);
        }
    }
    const method *baseline = method_baseline(among->load->kind);
    const measurement *ours = cheapest(among, is_ours, NULL);
    g_autofree char *title = g_strconcat(">over ", baseline->name, NULL);
    sheet_take(table, title, lead_text(row_of(among, baseline), ours));
    sheet_take(table, ">over the fastest right peer",
               named_lead_text(cheapest(among, is_right_peer, NULL), ours));
}

void summary_print_peers(const matrix_plan *plan, const matrix_result *result, FILE *stream) {
    for (unsigned index = 0; index < plan->workloads->len; index++) {
        const workload *load = plan->workloads->pdata[index];
        (void)fprintf(stream, "%s: %s\n\n", load->name, load->summary);
        print_lines(plan, result, load, write_peers, stream);
        (void)fputc('\n', stream);
    }
    (void)fputs(
        "* Not right: among the samples, it refused an input or missed the rounded answer.\n"
        "The leads are those of the library's fastest call.\n",
        stream);
    print_cycle_source(stream);
}
