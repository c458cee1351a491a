/* The solver gives the first failing input, or a proof. A harmless fault there can hide a grave one
 * further on, and it knows no floats, so probes along the line look for each kind of fault too. */
#include "line.h"

#include "terms.h"

#include <math.h>
#include <string.h>

#define SOLVER_SECONDS 0.25
#define MAX_UNDECIDED 3
/* A float's error comes and goes, so each probe is followed by this many neighbours. */
#define FLOAT_NEIGHBOURS 32

typedef struct line {
    site_search *search;
    site_fault start; /* The held inputs, the axis and its unit. */
    double slope;
    line_result result;
} line;

static guest_request request_at(const wide *inputs) {
    guest_request request = {0};
    for (unsigned index = 0; index < GUEST_MAX_OPERANDS; index++) {
        request.operands[index] = (uint64_t)inputs[index];
    }
    return request;
}

static uint64_t result_bits(value_type type, const traced_value *value) {
    uint64_t bits = (uint64_t)value->whole;
    if (type.is_float && type.bits == 32) {
        const float narrow = (float)value->real;
        bits = 0;
        memcpy(&bits, &narrow, sizeof narrow);
    } else if (type.is_float) {
        memcpy(&bits, &value->real, sizeof bits);
    }
    return bits;
}

static double error_of(value_type type, const site_fault *fault) {
    return type.is_float ? fabs(fault->got.real - fault->expected_real)
                         : (double)wide_magnitude(fault->got.whole - fault->expected);
}

static fault_kind kind_of_wrap(const traced_value *got) {
    const term *operation = got->wrapped;
    if (operation->kind != TERM_CONVERT) {
        return got->wrapped_below_zero ? FAULT_SIGN : FAULT_OVERFLOW;
    }
    if (got->overflows_cast) {
        return got->wrapped_below_zero ? FAULT_SIGN : FAULT_NARROWING;
    }
    return operation->type.bits < operation->operands[0]->type.bits ? FAULT_NARROWING : FAULT_SIGN;
}

static bool is_counter(const line *line) {
    return line->start.axis >= 0 &&
           line->search->inputs[line->start.axis].role.kind == ROLE_COUNTER;
}

/* A float is at fault once it loses a whole unit of the input, and of an integer result too. */
static fault_kind kind_at(const line *line, const site_fault *fault, bool is_right) {
    const value_type type = line->search->site->result;
    const bool is_past_digits = type.is_float || (fault->got.is_rounded && line->slope >= 1);
    const double error = error_of(type, fault), unit = MAX(line->slope, is_past_digits ? 0 : 2);
    const bool loses_unit = line->search->has_float && unit > 0 && error >= unit;
    if (is_right) {
        return loses_unit && type.is_float && is_counter(line) ? FAULT_FLOAT : FAULT_NONE;
    }
    /* A result that may wrap is wrong by little where only its rounding is at fault. */
    const bool wraps_harmlessly =
        line->search->promise.wraps && !fault->got.overflows_cast &&
        (fault->got.whole - fault->got.unbounded) % ((wide)1 << type.bits) == 0;
    if (fault->got.wrapped && !wraps_harmlessly) {
        return kind_of_wrap(&fault->got);
    }
    if (fault->got.ratio) {
        return FAULT_TRUNCATED_RATIO;
    }
    return loses_unit && !fault->got.wrapped ? FAULT_FLOAT : FAULT_ROUNDING;
}

static site_fault fault_at(line *line, wide value) {
    const signature *promise = &line->search->promise;
    site_fault fault = line->start;
    if (fault.axis >= 0) {
        fault.inputs[fault.axis] = value;
    }
    const guest_request request = request_at(fault.inputs);
    if (!signature_accepts(promise, &request)) {
        return fault;
    }
    fault.got = trace_site(line->search->tracer, fault.inputs, fault.axis);
    fault.expected_real = signature_expected_real(promise, &request);
    if (!promise->result.is_float) {
        fault.expected = signature_expected(promise, &request);
        fault.is_outgrown = fault.expected > type_most(promise->result) ||
                            fault.expected < type_least(promise->result);
    }
    /* No chip agrees with another on a bad shift, and `ticks - 1` is not meant for no ticks. */
    if ((fault.got.is_undefined && !fault.got.divides_by_zero && !fault.got.overflows_cast) ||
        (fault.expected < 0 && !promise->result.is_signed)) {
        return fault;
    }
    line->result.is_reached = true;
    const bool is_right =
        !fault.got.is_undefined &&
        signature_is_right(promise, &request, result_bits(promise->result, &fault.got));
    fault.kind = kind_at(line, &fault, is_right);
    return fault;
}

static double ppm_of(value_type type, const site_fault *fault) {
    const double error = error_of(type, fault);
    if (fault->got.divides_by_zero) {
        return 1e6;
    }
    /* Rounding alone explains an error of one. */
    return type.is_float || error > 1 ? 1e6 * error / fmax(fabs(fault->expected_real), 1) : 0;
}

static bool is_slight(const site_fault *fault) {
    return fault->kind == FAULT_TRUNCATED_RATIO && fault->error_ppm < ERROR_PPM;
}

/* Of two faults of one level. */
static bool says_more(const site_fault *fault, const site_fault *other) {
    if (fault->kind == FAULT_ROUNDING || other->kind == FAULT_ROUNDING) {
        return fault->kind != FAULT_ROUNDING;
    }
    if (is_slight(fault) != is_slight(other)) {
        return is_slight(other);
    }
    return wide_magnitude(fault->inputs[fault->axis]) < wide_magnitude(other->inputs[other->axis]);
}

static void consider(line *line, site_fault fault) {
    const site_search *search = line->search;
    const site_fault *worst = &line->result.worst;
    if (fault.kind == FAULT_TRUNCATED_RATIO && fault.error_ppm == 0) {
        fault.kind = FAULT_ROUNDING;
    }
    if (fault.kind != FAULT_NONE) {
        fault.level = fault_level(search->site, search->inputs, search->settings, &fault);
    }
    if (fault.level > worst->level ||
        (fault.level && fault.level == worst->level && says_more(&fault, worst))) {
        line->result.worst = fault;
    }
}

static int by_magnitude(const void *left, const void *right) {
    const wide first = wide_magnitude(*(const wide *)left);
    const wide second = wide_magnitude(*(const wide *)right);
    return (first > second) - (first < second);
}

/* From zero towards `end`: two for each power of two, and each side of each constant. */
static GArray *probes_towards(const line *line, wide end) {
    const plausible_input *axis = &line->search->inputs[line->start.axis];
    GArray *sizes = g_array_new(FALSE, FALSE, sizeof(wide));
    for (wide size = 1; size < wide_magnitude(end); size *= 2) {
        g_array_append_vals(sizes, (wide[]){size - 1, size, size + size / 2 + 1}, 3);
    }
    g_autoptr(GPtrArray) terms = terms_under(line->search->site->value);
    for (unsigned index = 0; index < terms->len; index++) {
        const term *part = terms->pdata[index];
        if (part->kind == TERM_NUMBER) {
            const wide size = wide_magnitude(part->number.numerator / part->number.denominator);
            g_array_append_vals(sizes, (wide[]){MAX(size - 1, 0), size, size + 1}, 3);
        }
    }
    const wide ordinary = plausible_most(axis, line->search->settings, line->start.unit_seconds);
    g_array_append_vals(sizes, (wide[]){0, wide_magnitude(ordinary), wide_magnitude(end)}, 3);
    for (wide *size = (wide *)sizes->data; size < (wide *)sizes->data + sizes->len; size++) {
        *size = CLAMP(end < 0 ? -*size : *size, axis->least, axis->most);
    }
    g_array_sort(sizes, by_magnitude);
    return sizes;
}

static bool is_alike(fault_kind left, fault_kind right) {
    return left == right || (fault_loses_top_bits(left) && fault_loses_top_bits(right));
}

static site_fault bisect(line *line, wide passing, site_fault fault) {
    while (wide_magnitude(fault.inputs[fault.axis] - passing) > 1) {
        const wide middle = (fault.inputs[fault.axis] + passing) / 2;
        const site_fault nearer = fault_at(line, middle);
        if (is_alike(nearer.kind, fault.kind)) {
            fault = nearer;
        } else {
            passing = middle;
        }
    }
    /* A value that has outgrown its type stays so. The other faults come and go. */
    fault.is_first = fault_loses_top_bits(fault.kind);
    return fault;
}

static void probe(line *line, wide end, const site_fault *solvers) {
    const value_type type = line->search->site->result;
    g_autoptr(GArray) probes = probes_towards(line, end);
    site_fault firsts[FAULT_OVERFLOW + 1] = {0};
    const unsigned neighbours = line->search->has_float ? FLOAT_NEIGHBOURS : 1;
    wide previous = g_array_index(probes, wide, 0);
    double ratio_ppm = 0;
    for (unsigned index = 0; index < probes->len * neighbours; index++) {
        const wide value = g_array_index(probes, wide, index / neighbours) + index % neighbours;
        const site_fault fault = fault_at(line, value);
        const fault_kind kind = fault_loses_top_bits(fault.kind) ? FAULT_OVERFLOW : fault.kind;
        if (kind != FAULT_NONE && firsts[kind].kind == FAULT_NONE) {
            firsts[kind] = kind == FAULT_FLOAT ? fault : bisect(line, previous, fault);
        }
        if (kind == FAULT_TRUNCATED_RATIO && !fault.got.wrapped) {
            ratio_ppm = ppm_of(type, &fault);
        }
        previous = value;
    }
    if (solvers->kind != FAULT_NONE && (solvers->inputs[solvers->axis] < 0) == (end < 0)) {
        site_fault first = *solvers;
        first.error_ppm = ratio_ppm;
        consider(line, first);
    }
    firsts[FAULT_TRUNCATED_RATIO].error_ppm = ratio_ppm;
    for (fault_kind kind = FAULT_OVERFLOW; kind > FAULT_NONE; kind--) {
        consider(line, firsts[kind]);
    }
}

static void set_promise(site_search *search, const wide *held, int axis) {
    const source_conversion *site = search->site;
    signature *promise = &search->promise;
    promise->input_count = site->input_count;
    promise->result = site->result;
    promise->formula = site->formula;
    promise->rounding = site->rounding;
    for (unsigned index = 0; index < site->input_count; index++) {
        const bool is_axis = (int)index == axis;
        promise->inputs[index] =
            (signature_input){.type = site->inputs[index]->type,
                              .least = is_axis ? search->inputs[index].least : held[index],
                              .most = is_axis ? search->inputs[index].most : held[index]};
    }
    promise->wraps = axis >= 0 && search->inputs[axis].role.kind == ROLE_COUNTER &&
                     !site->result.is_signed && !site->result.is_float;
    promise->must_fit = !promise->wraps;
}

/* The solver is asked only of inputs whose answer fits. */
static site_fault ask_solver(line *line) {
    site_search *search = line->search;
    if (search->has_float || search->undecided_count >= MAX_UNDECIDED) {
        return line->start;
    }
    const bool must_fit = search->promise.must_fit;
    search->promise.must_fit = false;
    const solver_verdict verdict =
        lifted_solve(search->lifted, search->number, &search->promise, SOLVER_SECONDS);
    search->promise.must_fit = must_fit;
    search->undecided_count += verdict.outcome == SOLVER_UNDECIDED && line->result.is_reached;
    line->result.is_decided = verdict.outcome == SOLVER_PROVEN;
    if (verdict.outcome == SOLVER_PROVEN || verdict.outcome == SOLVER_UNDECIDED) {
        return line->start;
    }
    const site_fault start = line->start;
    signature_inputs_of(&search->promise, &verdict.failing, line->start.inputs);
    site_fault fault = fault_at(line, line->start.inputs[MAX(start.axis, 0)]);
    fault.is_first = verdict.is_first;
    line->start = start;
    return fault;
}

static double slope_of(const line *line) {
    const source_conversion *site = line->search->site;
    const plausible_input *axis = &line->search->inputs[line->start.axis];
    fraction slope, offset;
    if (formula_as_line(&site->formula, line->start.inputs, site->input_count,
                        (unsigned)line->start.axis, &slope, &offset)) {
        return fabs(fraction_to_double(slope));
    }
    const wide low = CLAMP(1000, axis->least, axis->most), high = MIN(low + 1000, axis->most);
    guest_request request = request_at(line->start.inputs);
    request.operands[line->start.axis] = (uint64_t)low;
    const double at_low = signature_expected_real(&line->search->promise, &request);
    request.operands[line->start.axis] = (uint64_t)high;
    const double rise = signature_expected_real(&line->search->promise, &request) - at_low;
    return high > low ? fabs(rise) / (double)(high - low) : 0;
}

/* Of the one rate that scales the axis; else 0. */
static double sole_rate_hz(const line *line) {
    const site_search *search = line->search;
    double rate_hz = 0;
    unsigned count = 0;
    for (unsigned index = 0; index < search->site->input_count; index++) {
        const input_role *role = &search->inputs[index].role;
        struct line slower = *line;
        slower.start.inputs[index] /= 2;
        if (role->kind == ROLE_RATE && slope_of(&slower) != line->slope) {
            rate_hz = (double)line->start.inputs[index] * role->name.unit_hz;
            count++;
        }
    }
    return count == 1 ? rate_hz : 0;
}

static line line_through(site_search *search, const wide *held, int axis) {
    line line = {search, .start.axis = axis};
    memcpy(line.start.inputs, held, sizeof line.start.inputs);
    set_promise(search, held, axis);
    if (axis >= 0) {
        line.slope = slope_of(&line);
        line.start.unit_seconds = roles_unit_seconds(search->site, &search->inputs[axis].role,
                                                     line.slope, sole_rate_hz(&line));
    }
    return line;
}

line_result line_search(site_search *search, const wide *held, int axis) {
    line line = line_through(search, held, axis);
    if (axis < 0) {
        site_fault fault = fault_at(&line, 0);
        fault.error_ppm = ppm_of(search->site->result, &fault);
        consider(&line, fault);
        line.result.is_decided = true;
        return line.result;
    }
    const plausible_input *input = &search->inputs[axis];
    fault_at(&line, CLAMP(1, input->least, input->most));
    const site_fault solvers = ask_solver(&line);
    if (input->most >= 0) {
        probe(&line, input->most, &solvers);
    }
    if (input->least < 0) {
        probe(&line, input->least, &solvers);
    }
    line.result.is_reached |= line.result.is_decided;
    return line.result;
}

line_result line_search_jointly(site_search *search, const wide *held) {
    wide mosts[GUEST_MAX_OPERANDS] = {0};
    for (unsigned index = 0; index < search->site->input_count; index++) {
        const plausible_input *input = &search->inputs[index];
        mosts[index] = held[index];
        if (input->is_swept) {
            const double unit_seconds = line_through(search, held, (int)index).start.unit_seconds;
            mosts[index] = plausible_most(input, search->settings, unit_seconds);
        }
    }
    line line = line_through(search, held, -1);
    for (unsigned index = 0; index < search->site->input_count; index++) {
        search->promise.inputs[index].most = MAX(mosts[index], held[index]);
    }
    line.result.worst = ask_solver(&line);
    line.result.worst.level = line.result.worst.kind == FAULT_NONE ? LEVEL_NONE : LEVEL_NOTE;
    line.result.is_reached |= line.result.is_decided;
    return line.result;
}
