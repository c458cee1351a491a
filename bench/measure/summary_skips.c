/* What was left out, and why. */
#include "summary.h"

#include "cross/guest/method_guest.h"
#include "results/support/lookup.h"
#include "results/support/words.h"

static bool is_left_out(const measurement *row) {
    return row->outcome == OUTCOME_SKIPPED || row->outcome == OUTCOME_UNSUPPORTED;
}

/* Whether one line can tell of both rows. */
static bool share_a_cause(const measurement *row, const measurement *other) {
    return is_left_out(other) && g_strcmp0(row->name.method, other->name.method) == 0 &&
           g_strcmp0(row->reason, other->reason) == 0;
}

static void add_once(GPtrArray *names, const char *name) {
    if (name && !g_strv_contains(words_argv(names), name)) {
        words_add(names, name);
    }
}

/* Prints one line for all the rows that share this one's cause, if this is the first of them. */
static void print_cause(const GPtrArray *rows, unsigned place, FILE *stream) {
    const measurement *row = rows->pdata[place];
    g_autoptr(GPtrArray) targets = words_new();
    g_autoptr(GPtrArray) workloads = words_new();
    for (unsigned index = 0; index < rows->len; index++) {
        const measurement *other = rows->pdata[index];
        if (share_a_cause(row, other)) {
            if (index < place) {
                return;
            }
            add_once(targets, other->name.target);
            add_once(workloads, other->name.workload);
        }
    }
    g_autofree char *where = g_strjoinv(", ", (char **)words_argv(targets));
    g_autofree char *loads = g_strjoinv(", ", (char **)words_argv(workloads));
    (void)fprintf(stream, "Not measured: %s%s%s%s%s: %s\n",
                  row->name.method ? row->name.method : "", row->name.method ? " on " : "", where,
                  *loads ? " for " : "", loads, row->reason);
}

/* A built-in method that nobody named is not missed on a workload outside its domain. */
static bool is_expected_gap(const matrix_plan *plan, const measurement *row) {
    if (plan->methods_named || !(measurement_get(row, METRIC_UNSUPPORTED) > 0)) {
        return false;
    }
    const method *subject = lookup_in_array("method", row->name.method, plan->methods, NULL);
    return row->outcome == OUTCOME_UNSUPPORTED && subject && !method_is_users(subject);
}

void summary_print_skips(const matrix_plan *plan, const GPtrArray *rows, FILE *stream) {
    for (unsigned index = 0; index < rows->len; index++) {
        if (is_left_out(rows->pdata[index]) && !is_expected_gap(plan, rows->pdata[index])) {
            print_cause(rows, index, stream);
        }
    }
}
