#include "figure.h"

#include "results/support/lookup.h"

#include <math.h>
#include <stdio.h>

#define MAX_PANELS 48
#define MAX_LINES 40
#define MAX_COLUMNS 4
#define LETTERS_ACROSS_PAGE 104

typedef struct y_choice {
    const char *name;
    metric_id metric;
    const char *title;
    const char *advice;         /* For a method that has no such figure. */
    const char *modelled_title; /* For cycles, where none was timed on the host. */
} y_choice;

static const y_choice y_choices[] = {
    {"cycles", METRIC_CYCLES, "Median cycles", "", "Median cycles (modelled)"},
    {"iterations", METRIC_ITERATIONS, "Median iterations",
     " Your own method counts them with SKEW_COUNT_ITERATION().", NULL},
    {"error", METRIC_ERROR, "Sampled max. error (ticks)", "", NULL},
    {"flash", METRIC_FLASH_BYTES, "Flash (bytes)", "", NULL},
    {"worst", METRIC_WORST_CYCLES, "Worst cycles found", " `bench --worst` searches for it.",
     "Worst found (modelled cycles)"},
    {0}};

static const char *const x_titles[PARAMETER_COUNT] = {"i (ticks)", "D (ticks)",
                                                      "Largest skew (ppm)"};
/* Where a point stands for a range, it is drawn at the range's upper end. */
static const char *const x_range_titles[PARAMETER_COUNT] = {
    "Largest i (ticks)", "Largest D (ticks)", "Largest skew (ppm)"};

typedef struct arrangement {
    parameter x;
    const y_choice *y;
    GPtrArray *rows; /* Those that are drawn. */
    bool has_timed_cycles;
} arrangement;

static void panel_free(void *data) {
    figure_panel *panel = data;
    g_free(panel->title);
    g_free(panel->subtitle);
    g_array_unref(panel->points);
    g_free(panel);
}

void figure_clear(figure *drawing) {
    g_clear_pointer(&drawing->lines, g_ptr_array_unref);
    g_clear_pointer(&drawing->panels, g_ptr_array_unref);
}

/* The word's place in an array that owns its words, and gains it if need be. */
static unsigned place_of(GPtrArray *words, const char *word) {
    unsigned place = words->len;
    if (!g_ptr_array_find_with_equal_func(words, word, g_str_equal, &place)) {
        g_ptr_array_add(words, g_strdup(word));
    }
    return place;
}

static double y_of(const arrangement *plan, const export_row *row) {
    const statistics figures = row->measured->figures[plan->y->metric];
    if (row->measured->outcome != OUTCOME_MEASURED) {
        return NAN;
    }
    return plan->y->metric == METRIC_ERROR ? fmax(fabs(figures.min), fabs(figures.max))
                                           : fabs(figures.median);
}

static void report_left_out(GPtrArray *names, const char *lack, const char *advice) {
    if (names->len > 0) {
        g_ptr_array_add(names, NULL);
        g_autofree char *listed = g_strjoinv(", ", (char **)names->pdata);
        (void)fprintf(stderr, "Left out, for want of %s: %s.%s\n", lack, listed, advice);
    }
}

/* The conversions have methods of their own, and a single workload for each. */
static bool has_x(const arrangement *plan, const export_row *row) {
    return !isnan(row->parameters[plan->x].most) && !row->is_conversion;
}

/* Keeps the rows that have a place on the x axis, of the methods that have a figure to draw. */
static bool choose_rows(arrangement *plan, const GPtrArray *rows, GError **error) {
    g_autoptr(GHashTable) drawn = g_hash_table_new(g_str_hash, g_str_equal);
    bool has_any_x = false;
    for (unsigned index = 0; index < rows->len; index++) {
        const export_row *row = rows->pdata[index];
        has_any_x |= has_x(plan, row);
        if (has_x(plan, row) && !isnan(y_of(plan, row))) {
            g_hash_table_add(drawn, (char *)row->measured->name.method);
        }
    }
    const char *x_name = parameter_names[plan->x];
    if (!has_any_x) {
        return fail_with(error, ERROR_INPUT,
                         "no row has a value of %s to draw; sweep it with `bench --%s A,B,...`",
                         x_name, x_name);
    }
    g_autoptr(GPtrArray) workloads = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) methods = g_ptr_array_new_with_free_func(g_free);
    for (unsigned index = 0; index < rows->len; index++) {
        export_row *row = rows->pdata[index];
        if (!has_x(plan, row)) {
            place_of(workloads, row->measured->name.workload);
        } else if (!g_hash_table_contains(drawn, row->measured->name.method)) {
            place_of(methods, row->measured->name.method);
        } else {
            g_ptr_array_add(plan->rows, row);
            plan->has_timed_cycles |= plan->y->modelled_title && !isnan(y_of(plan, row)) &&
                                      measurement_is_host_timed(row->measured);
        }
    }
    g_autofree char *x_lack = g_strconcat("a place on the axis of ", x_name, NULL);
    report_left_out(workloads, x_lack, "");
    report_left_out(methods, plan->y->name, plan->y->advice);
    return plan->rows->len > 0 ||
           fail_with(error, ERROR_INPUT, "no row has a figure for --y %s", plan->y->name);
}

/* As "10⁶", "2.5×10⁶" or "32768". */
static void append_number(GString *text, double value) {
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    const int exponent = value >= 1e4 && value < 1e10 ? (int)floor(log10(value)) : 0;
    const double power = pow(10, exponent);
    if (exponent == 0 || fmod(value, power / 100) != 0) {
        g_string_append_printf(text, "%.16g", value);
        return;
    }
    if (value != power) {
        g_string_append_printf(text, "%g×", value / power);
    }
    g_string_append_printf(text, "10%s", raised[exponent]);
}

/* The parameters that stay fixed in the row's panel, as "D = 10⁶, ±100 ppm". */
static char *conditions_text(const arrangement *plan, const export_row *row) {
    static const char *const before[PARAMETER_COUNT] = {"i = ", "D = ", "±"};
    GString *text = g_string_new(NULL);
    for (parameter which = 0; which < PARAMETER_COUNT; which++) {
        const parameter_range range = row->parameters[which];
        if (which == plan->x || isnan(range.most)) {
            continue;
        }
        g_string_append_printf(text, "%s%s", text->len ? ", " : "", before[which]);
        if (range.least != range.most) {
            append_number(text, range.least);
            g_string_append(text, " to ");
        }
        append_number(text, range.most);
        g_string_append(text, which == PARAMETER_PPM ? " ppm" : "");
    }
    return g_string_free(text, FALSE);
}

static figure_panel *panel_for(const arrangement *plan, const export_row *row, GPtrArray *panels) {
    const identity *name = &row->measured->name;
    g_autoptr(GString) title = g_string_new(name->target);
    if (name->compiler && name->opt) {
        g_string_append_printf(title, ", %s -%s", name->compiler, name->opt);
    }
    g_autofree char *conditions = conditions_text(plan, row);
    const char *source = measurement_is_host_timed(row->measured) ? "; timed" : "; modelled";
    g_autofree char *subtitle = g_strconcat(conditions, plan->has_timed_cycles ? source : "", NULL);
    for (unsigned index = 0; index < panels->len; index++) {
        figure_panel *panel = panels->pdata[index];
        if (g_str_equal(panel->title, title->str) && g_str_equal(panel->subtitle, subtitle)) {
            return panel;
        }
    }
    const figure_panel panel = {g_strdup(title->str), g_steal_pointer(&subtitle),
                                g_array_new(FALSE, FALSE, sizeof(figure_point))};
    g_ptr_array_add(panels, g_memdup2(&panel, sizeof panel));
    return panels->pdata[panels->len - 1];
}

/* The method's name. It gains its rounding where it has several, and a warning where a low cost
 * was bought with wrong answers. */
static char *line_label(const arrangement *plan, const identity *name) {
    bool roundings_differ = false, loses_ticks = false;
    for (unsigned index = 0; index < plan->rows->len; index++) {
        const measurement *other = ((const export_row *)plan->rows->pdata[index])->measured;
        if (g_str_equal(other->name.method, name->method)) {
            const bool rounds_alike = g_strcmp0(other->name.round, name->round) == 0;
            roundings_differ |= !rounds_alike;
            loses_ticks |= rounds_alike && measurement_get(other, METRIC_WRONG) > 0;
        }
    }
    GString *label = g_string_new(name->method);
    if (roundings_differ && name->round) {
        g_string_append_printf(label, ", %s", name->round);
    }
    g_string_append(label, loses_ticks && plan->y->metric != METRIC_ERROR ? " (loses ticks)" : "");
    return g_string_free(label, FALSE);
}

static bool add_point(const arrangement *plan, const export_row *row, figure *drawing,
                      GError **error) {
    g_autofree char *label = line_label(plan, &row->measured->name);
    const figure_point point = {row->parameters[plan->x].most, y_of(plan, row),
                                place_of(drawing->lines, label), row};
    GArray *points = panel_for(plan, row, drawing->panels)->points;
    if (drawing->panels->len > MAX_PANELS || drawing->lines->len > MAX_LINES) {
        return fail_with(error, ERROR_INPUT,
                         "a figure holds at most %d panels and %d methods; choose some with "
                         "--target, --method, --ticks, --ppm or --opt",
                         MAX_PANELS, MAX_LINES);
    }
    unsigned place = 0;
    for (; place < points->len && g_array_index(points, figure_point, place).x <= point.x;
         place++) {
        const figure_point *other = &g_array_index(points, figure_point, place);
        if (other->x == point.x && other->line == point.line) {
            g_autofree char *first = identity_label(&other->row->measured->name);
            return other->y == point.y || (isnan(other->y) && isnan(point.y)) ||
                   fail_with(error, ERROR_INPUT,
                             "%s in %s and %s in %s differ at one point of the figure", first,
                             other->row->path, row->measured->name.workload, row->path);
        }
    }
    g_array_insert_val(points, place, point);
    return true;
}

static const export_row *row_of_panel(const figure_panel *panel) {
    return g_array_index(panel->points, figure_point, 0).row;
}

static int compare_conditions(const void *left_entry, const void *right_entry, void *context) {
    const arrangement *plan = context;
    const export_row *left = row_of_panel(*(figure_panel *const *)left_entry);
    const export_row *right = row_of_panel(*(figure_panel *const *)right_entry);
    for (parameter which = 0; which < PARAMETER_COUNT; which++) {
        /* fmax() takes an unknown value for -1. */
        const double first = fmax(left->parameters[which].most, -1);
        const double second = fmax(right->parameters[which].most, -1);
        if (which != plan->x && first != second) {
            return first < second ? -1 : 1;
        }
    }
    return g_strcmp0(left->measured->name.opt, right->measured->name.opt);
}

/* Puts the panels of one condition side by side, so that a few targets keep a column each. */
static void lay_out(arrangement *plan, figure *drawing) {
    g_ptr_array_sort_with_data(drawing->panels, compare_conditions, plan);
    g_autoptr(GPtrArray) titles = g_ptr_array_new_with_free_func(g_free);
    const unsigned panels = drawing->panels->len;
    long letters = 1;
    for (unsigned index = 0; index < panels; index++) {
        const figure_panel *panel = drawing->panels->pdata[index];
        const identity *name = &row_of_panel(panel)->measured->name;
        letters = MAX(letters, g_utf8_strlen(panel->title, -1));
        letters = MAX(letters, g_utf8_strlen(panel->subtitle, -1));
        g_autofree char *title = g_strjoin(" ", name->target, name->compiler, NULL);
        place_of(titles, title);
    }
    if (titles->len > 1 && titles->len <= MAX_COLUMNS) {
        drawing->columns = titles->len;
    } else {
        drawing->columns = panels % MAX_COLUMNS == 0 ? MAX_COLUMNS : MIN(panels, MAX_COLUMNS - 1);
    }
    drawing->columns = CLAMP((unsigned)(LETTERS_ACROSS_PAGE / letters), 1, drawing->columns);
}

/* The parameter that has the most values; i where none has more. */
static parameter most_varied(const GPtrArray *rows) {
    parameter best = PARAMETER_TICKS;
    unsigned best_count = 0;
    for (parameter which = 0; which < PARAMETER_COUNT; which++) {
        g_autoptr(GHashTable) values = g_hash_table_new(g_double_hash, g_double_equal);
        for (unsigned index = 0; index < rows->len; index++) {
            export_row *row = rows->pdata[index];
            if (!isnan(row->parameters[which].most)) {
                g_hash_table_add(values, &row->parameters[which].most);
            }
        }
        if (g_hash_table_size(values) > best_count) {
            best = which;
            best_count = g_hash_table_size(values);
        }
    }
    return best;
}

bool figure_arrange(const GPtrArray *rows, const char *x_name, const char *y_name, figure *drawing,
                    GError **error) {
    const int x =
        x_name ? lookup_name("--x value", x_name, parameter_names, error) : (int)most_varied(rows);
    const y_choice *y = x < 0 ? NULL
                              : lookup_in_table("--y value", y_name ? y_name : "cycles", y_choices,
                                                sizeof *y_choices, error);
    if (!y) {
        return false;
    }
    g_autoptr(GPtrArray) drawn = g_ptr_array_new();
    arrangement plan = {(parameter)x, y, drawn, false};
    if (!choose_rows(&plan, rows, error)) {
        return false;
    }
    const char *y_title =
        y->modelled_title && !plan.has_timed_cycles ? y->modelled_title : y->title;
    *drawing = (figure){x_titles[x], y_title, g_ptr_array_new_with_free_func(g_free),
                        g_ptr_array_new_with_free_func(panel_free), 1};
    for (unsigned index = 0; index < drawn->len; index++) {
        const export_row *row = drawn->pdata[index];
        if (!add_point(&plan, row, drawing, error)) {
            return false;
        }
        if (row->parameters[x].least != row->parameters[x].most) {
            drawing->x_title = x_range_titles[x];
        }
    }
    lay_out(&plan, drawing);
    return true;
}
