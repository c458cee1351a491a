#include "judge.h"

#include "cross/guest/method_guest.h"
#include "fuzz/oracle/reference.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

void judge_answer(const method *method, const guest_request *request, uint64_t answer,
                  measurement *row) {
    const skew_rounding rounding = request->option;
    const uint64_t i = request->operands[0];
    const uint32_t d = (uint32_t)request->operands[1], a = (uint32_t)request->operands[2];
    const uint64_t expected = (uint64_t)reference_scale(i, d, a, rounding);
    const bool is_kept = reference_promise_kept(method, i, d, a, rounding, answer);
    row->is_right = row->is_right && answer == expected;
    row->is_exact = row->is_exact && is_kept && reference_is_promised(method, i, d, a);
    if (!is_kept) {
        const double broken = measurement_get(row, METRIC_BROKEN);
        if (broken == 0) {
            row->first_broken = (broken_promise){i, d, a, expected, answer};
        }
        measurement_set(row, METRIC_BROKEN, broken + 1);
    }
}

void judge_answers(const method *method, const guest_request *requests, const guest_reply *replies,
                   size_t count, measurement *row) {
    g_autofree double *errors = g_new(double, count);
    unsigned wrong = 0;
    row->is_exact = method->promise >= PROMISE_NEAREST;
    row->is_right = measurement_get(row, METRIC_UNSUPPORTED) == 0;
    for (size_t index = 0; index < count; index++) {
        const uint64_t *operands = requests[index].operands;
        const uint64_t i = operands[0], d = operands[1], a = operands[2];
        const uint64_t answer = replies[index].value;
        const reference_uint exact_floor = reference_scale(i, d, a, SKEW_FLOOR);
        errors[index] = exact_floor >= answer ? (double)(exact_floor - answer)
                                              : -(double)(answer - exact_floor);
        wrong += answer != exact_floor && answer != reference_scale(i, d, a, SKEW_CEIL);
        judge_answer(method, &requests[index], answer, row);
    }
    row->figures[METRIC_ERROR] = statistics_of(errors, count);
    measurement_set(row, METRIC_SAMPLES, (double)count);
    measurement_set(row, METRIC_WRONG, wrong);
}

void judge_crash(const guest_request *request, const GError *fault, measurement *row) {
    const uint64_t *operands = request->operands;
    g_autofree char *reason =
        g_strdup_printf("with i=%" PRIu64 " D=%" PRIu64 " A=%" PRIu64 ": %s", operands[0],
                        operands[1], operands[2], fault->message);
    measurement_set_outcome(row, OUTCOME_CRASHED, reason);
    row->is_exact = row->is_right = false;
}

void judge_no_inputs(const method *method, uint64_t refused, measurement *row) {
    g_autofree char *reason =
        refused
            ? g_strdup_printf("no input of %s lies in its domain (%s)", row->name.workload,
                              method->domain ? method->domain : "answers that fit its type")
            : g_strdup_printf("no input of %s has an answer that fits 32 bits", row->name.workload);
    measurement_set_outcome(row, OUTCOME_UNSUPPORTED, reason);
}

unsigned judge_report_findings(const GPtrArray *rows) {
    bool has_broken = false, has_crashed = false;
    for (unsigned index = 0; index < rows->len; index++) {
        const measurement *row = rows->pdata[index];
        const broken_promise *call = &row->first_broken;
        if (!has_broken && measurement_get(row, METRIC_BROKEN) > 0) {
            has_broken = true;
            (void)fprintf(stderr,
                          "Finding: %s on %s broke its promise on %.0f inputs of %s, first with "
                          "i=%" PRIu64 " D=%" PRIu64 " A=%" PRIu64 ": expected %" PRIu64
                          ", got %" PRIu64 "\n",
                          row->name.method, row->name.target, measurement_get(row, METRIC_BROKEN),
                          row->name.workload, call->i, call->d, call->a, call->expected, call->got);
        }
        if (!has_crashed && row->outcome == OUTCOME_CRASHED) {
            has_crashed = true;
            (void)fprintf(stderr, "Finding: %s on %s %s\n", row->name.method, row->name.target,
                          row->reason);
        }
    }
    return (unsigned)has_broken + has_crashed;
}

void judge_break_even(const GPtrArray *rows, const workload *load) {
    for (unsigned index = 0; index < rows->len; index++) {
        measurement *row = rows->pdata[index];
        if (g_strcmp0(row->name.workload, load->name) != 0) {
            continue;
        }
        const measurement *baseline =
            measurements_match(rows, &(identity){.target = row->name.target,
                                                 .method = method_baseline(load->kind)->name,
                                                 .workload = load->name,
                                                 .compiler = row->name.compiler,
                                                 .opt = row->name.opt});
        const double saving =
            baseline ? baseline->figures[METRIC_CYCLES].mean - row->figures[METRIC_CYCLES].mean
                     : NAN;
        if (baseline && row != baseline && !isnan(saving)) {
            const double outlay = measurement_get(row, METRIC_SETUP_CYCLES) -
                                  measurement_get(baseline, METRIC_SETUP_CYCLES);
            measurement_set(row, METRIC_BREAK_EVEN,
                            saving > 0 ? MAX(ceil(outlay / saving), 1) : INFINITY);
        }
    }
}

/* Returns NULL where a row of the method (or of any, for NULL) was measured or crashed. */
static const char *why_unjudged(const GPtrArray *rows, const char *method_name) {
    const char *reason = NULL;
    for (unsigned index = 0; index < rows->len; index++) {
        const measurement *row = rows->pdata[index];
        if (method_name && g_strcmp0(row->name.method, method_name) != 0) {
            continue;
        }
        if (row->outcome == OUTCOME_MEASURED || row->outcome == OUTCOME_CRASHED) {
            return NULL;
        }
        reason = reason && row->outcome == OUTCOME_SKIPPED ? reason : row->reason;
    }
    return reason ? reason : "no target has its tools";
}

void judge_coverage(const GPtrArray *rows, const GPtrArray *methods, bool methods_named,
                    GError **unjudged) {
    const char *reason = why_unjudged(rows, NULL);
    if (reason) {
        g_set_error(unjudged, SKEWLINE_ERROR, ERROR_INPUT, "nothing was measured: %s", reason);
    }
    for (unsigned index = 0; !reason && index < methods->len; index++) {
        const method *method = methods->pdata[index];
        if (methods_named || method_is_users(method)) {
            reason = why_unjudged(rows, method->name);
        }
        if (reason) {
            g_set_error(unjudged, SKEWLINE_ERROR, ERROR_INPUT, "%s was not measured: %s",
                        method->name, reason);
        }
    }
}
