#include "sweep.h"

#include "choices.h"
#include "results/support/lookup.h"
#include "results/support/number.h"

#include <math.h>
#include <string.h>

#define MAX_POINTS 256
#define MAX_NAME_BYTES 64

/* Exact, and short for round numbers: 1e6, 25e5, 32768. */
static void append_number(GString *text, uint64_t value) {
    unsigned zeros = 0;
    uint64_t digits = value;
    for (; digits != 0 && digits % 10 == 0; digits /= 10) {
        zeros++;
    }
    g_string_append_printf(text, "%" G_GUINT64_FORMAT, zeros < 3 ? value : digits);
    if (zeros >= 3) {
        g_string_append_printf(text, "e%u", zeros);
    }
}

static void append_range(GString *text, const char *label, uint64_t least, uint64_t most) {
    g_string_append(text, label);
    append_number(text, least);
    if (most != least) {
        g_string_append(text, "..");
        append_number(text, most);
    }
}

static const char *point_name(const char *start, const workload *load) {
    g_autoptr(GString) name = g_string_new(start);
    if (load->ticks_max != 0) {
        append_range(name, "-i", load->ticks_min, load->ticks_max);
    }
    append_range(name, "-d", load->interval_min, load->interval_max);
    g_string_append_printf(name, "-ppm%.15g", load->skew_ppm);
    return g_intern_string(name->str);
}

/* A NULL text takes the default. */
static bool parse_point(const char *ticks, const char *interval, const char *ppm, workload *load,
                        GError **error) {
    uint32_t ticks_min = 0, ticks_max = 0;
    *load = (workload){
        .interval_min = 1000000, .interval_max = 1000000, .interval_step = 1, .skew_ppm = 100};
    if (!number_parse_range(ticks, "--ticks", 0, &ticks_min, &ticks_max, error) ||
        !number_parse_range(interval, "--interval", 1, &load->interval_min, &load->interval_max,
                            error) ||
        !number_parse_real(ppm, "--ppm", 0, 1000000, &load->skew_ppm, error)) {
        return false;
    }
    if (ticks && ticks_max == 0) {
        return fail_with(error, ERROR_INPUT,
                         "--ticks must reach at least 1; a comma parts the values of a list");
    }
    load->ticks_min = ticks_min;
    load->ticks_max = ticks_max;
    g_autofree char *tick_text =
        ticks ? g_strdup_printf("from %u to %u", ticks_min, ticks_max) : g_strdup("up to A");
    g_autofree char *summary =
        g_strdup_printf("i %s, D from %u to %u, A within %.15g ppm", tick_text, load->interval_min,
                        load->interval_max, load->skew_ppm);
    load->summary = g_intern_string(summary);
    return true;
}

static void warn_if_unskewed(const workload *load) {
    const workload_range a_range = workload_a_range(load, load->interval_max);
    if (load->skew_ppm > 0 && load->interval_max > 1 && a_range.least == load->interval_max) {
        (void)fprintf(stderr,
                      "Warning: %.15g ppm of %u ticks is less than one tick, so A = D there. It "
                      "takes an --interval of %.0f or more.\n",
                      load->skew_ppm, load->interval_max, ceil(1e6 / load->skew_ppm));
    }
}

/* A name must be usable in a list of workloads, and must not pass for a built-in one. */
static bool check_name(const char *name, GError **error) {
    if (!*name || strlen(name) > MAX_NAME_BYTES || strchr(name, ',') ||
        !g_utf8_validate(name, -1, NULL)) {
        return fail_with(error, ERROR_INPUT, "--name takes 1 to %d bytes of UTF-8, with no comma",
                         MAX_NAME_BYTES);
    }
    return !workload_find(name, NULL) ||
           fail_with(error, ERROR_INPUT, "--name %s is a built-in workload's", name);
}

/* An option that is absent has one value, which is NULL. */
static char **split_values(char **lists, size_t *count) {
    char **values = lists ? choice_split_names(lists) : g_strsplit("", ",", -1);
    *count = MAX(g_strv_length(values), 1);
    return values;
}

bool sweep_add_workloads(const sweep_options *options, GPtrArray *workloads, GError **error) {
    static workload points[MAX_POINTS];
    const char *start = options->name ? options->name : "custom";
    size_t tick_count = 0, interval_count = 0, ppm_count = 0;
    g_auto(GStrv) ticks = split_values(options->ticks, &tick_count);
    g_auto(GStrv) intervals = split_values(options->intervals, &interval_count);
    g_auto(GStrv) ppms = split_values(options->ppms, &ppm_count);
    const size_t count = tick_count * interval_count * ppm_count;
    if (count > MAX_POINTS) {
        return fail_with(error, ERROR_INPUT,
                         "--ticks, --interval and --ppm make %zu workloads, and the limit is %d",
                         count, MAX_POINTS);
    }
    if (!check_name(start, error)) {
        return false;
    }
    for (size_t index = 0; index < count; index++) {
        workload *load = &points[index];
        const size_t clock = index / tick_count;
        if (!parse_point(ticks[index % tick_count], intervals[clock / ppm_count],
                         ppms[clock % ppm_count], load, error)) {
            return false;
        }
        load->name = count == 1 ? start : point_name(start, load);
        if (index % tick_count == 0) {
            warn_if_unskewed(load);
        }
        if (!lookup_in_array("workload", load->name, workloads, NULL)) {
            g_ptr_array_add(workloads, load);
        }
    }
    return true;
}
