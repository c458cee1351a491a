#include "sweep.h"

#include "fuzz/check/guest/operations.h"
#include "results/support/process.h"

#define FIRST_CHUNK_VALUES 256
#define CHUNK_SECONDS 0.25
#define MAX_LISTED_VALUES (1 << 17)
#define TRIAL_SECONDS 0.2
#define MAX_STRAYS 4
#define MAX_GROWTH 16

enum {
    UPWARDS,
    DOWNWARDS
};

typedef struct chunk {
    sweep *run;
    wide first, count;
    int direction; /* 1 or -1. */
    fault found;
} chunk;

static guest_request request_for(const sweep *sweep, wide value) {
    guest_request request = sweep->others;
    request.operands[0] = (uint64_t)value;
    return request;
}

wide sweep_last_accepted(const signature *signature, guest_request request, wide end) {
    wide good = type_value(signature->inputs[0].type, request.operands[0]);
    for (wide bad = end + (end >= good ? 1 : -1); wide_magnitude(bad - good) > 1;) {
        const wide middle = good + (bad - good) / 2;
        request.operands[0] = (uint64_t)middle;
        if (signature_accepts(signature, &request)) {
            good = middle;
        } else {
            bad = middle;
        }
    }
    return good;
}

static bool as_line(const sweep *sweep, fraction *slope, fraction *offset) {
    const signature *signature = &sweep->on->signature;
    wide inputs[GUEST_MAX_OPERANDS];
    signature_inputs_of(signature, &sweep->others, inputs);
    return formula_as_line(&signature->formula, inputs, signature->input_count, 0, slope, offset);
}

bool sweep_covers_domain(const signature *signature) {
    bool are_fixed = !signature->is_rising && signature->input_count != 0;
    for (unsigned index = 1; index < signature->input_count; index++) {
        are_fixed &= signature->inputs[index].least == signature->inputs[index].most;
    }
    return are_fixed;
}

sweep sweep_start(const target_spec *on, const guest_request *failing) {
    const signature *signature = &on->signature;
    const signature_input *input = &signature->inputs[0];
    const wide origin = CLAMP(0, input->least, input->most);
    sweep sweep = {on, .next = {origin, origin - 1}, .last = {input->most, input->least}};
    for (unsigned index = 1; index < signature->input_count; index++) {
        sweep.others.operands[index] =
            failing ? failing->operands[index] : (uint64_t)signature->inputs[index].least;
    }
    if (failing) {
        const wide size = MAX(wide_magnitude(type_value(input->type, failing->operands[0])), 1);
        sweep.last[UPWARDS] = MIN(input->most, size - 1);
        sweep.last[DOWNWARDS] = MAX(input->least, 1 - size);
    }
    const guest_request first = request_for(&sweep, origin);
    fraction slope, offset;
    for (int side = UPWARDS; side <= DOWNWARDS && as_line(&sweep, &slope, &offset) &&
                             signature_accepts(signature, &first);
         side++) {
        const bool is_empty =
            side == UPWARDS ? sweep.last[side] < origin : sweep.last[side] > origin;
        sweep.last[side] =
            is_empty ? sweep.last[side] : sweep_last_accepted(signature, first, sweep.last[side]);
    }
    return sweep;
}

static wide values_left_on(const sweep *sweep, int side) {
    const wide span = side == UPWARDS ? sweep->last[side] - sweep->next[side]
                                      : sweep->next[side] - sweep->last[side];
    return MAX(span + 1, 0);
}

wide sweep_values_left(const sweep *sweep) {
    return values_left_on(sweep, UPWARDS) + values_left_on(sweep, DOWNWARDS);
}

/* On every core. */
static double sweep_seconds_left(const sweep *sweep) {
    return sweep_values_left(sweep) == 0
               ? 0
               : (double)sweep_values_left(sweep) / sweep->values_a_second / g_get_num_processors();
}

/* The slow way: a request for each value. */
static bool judge_each(const sweep *sweep, wide first, wide count, int direction, fault *found,
                       GError **error) {
    g_autoptr(GArray) requests = g_array_new(FALSE, FALSE, sizeof(guest_request));
    *found = (fault){0};
    for (wide done = 0; done < count && found->kind == FAULT_NONE;) {
        for (g_array_set_size(requests, 0); done < count && requests->len < MAX_LISTED_VALUES;
             done++) {
            const guest_request request = request_for(sweep, first + direction * done);
            g_array_append_vals(requests, &request,
                                signature_accepts(&sweep->on->signature, &request));
        }
        if (!probe_run(&sweep->on->probe, (const guest_request *)requests->data, requests->len,
                       FAULT_NONE, found, NULL, error)) {
            return false;
        }
    }
    return true;
}

/* The quick way: the guest follows the right answers by Bresenham's step. False where they lie on
 * no such line from the first value to the last. */
static bool request_for_line(const sweep *sweep, wide first, wide count, int direction,
                             guest_request *request) {
    const signature *signature = &sweep->on->signature;
    const guest_request ends[] = {request_for(sweep, first),
                                  request_for(sweep, first + direction * (count - 1))};
    fraction slope, offset, values[FORMULA_MAX_STEPS], start, step;
    wide inputs[GUEST_MAX_OPERANDS];
    signature_inputs_of(signature, &ends[0], inputs);
    if (signature->result.is_float || !as_line(sweep, &slope, &offset) ||
        !signature_accepts(signature, &ends[0]) || !signature_accepts(signature, &ends[1]) ||
        formula_evaluate(&signature->formula, inputs, values) != FORMULA_DEFINED) {
        return false;
    }
    const bool is_negative = signature_expected_real(signature, &ends[0]) < 0;
    start = fraction_reduced(values[signature->formula.length - 1]);
    step = (fraction){slope.numerator * direction, slope.denominator};
    const wide limit = (wide)1 << 61;
    if (is_negative != (signature_expected_real(signature, &ends[1]) < 0) ||
        slope.denominator >= limit / offset.denominator) {
        return false;
    }
    /* Each rounding is the floor after adding a part of the divisor, which is even for a half's
     * sake. */
    const wide divisor = 2 * slope.denominator * offset.denominator;
    const wide whole = wide_floor_divide(start.numerator, start.denominator),
               step_whole = wide_floor_divide(step.numerator, step.denominator);
    const bool rounds_up =
        signature->rounding == ROUND_CEIL || (signature->rounding == ROUND_ZERO && is_negative);
    const wide added = signature->rounding == ROUND_NEAREST
                           ? divisor / 2 - (is_negative && !sweep->ties_go_up)
                       : rounds_up ? divisor - 1
                                   : 0;
    const wide rest =
        (start.numerator - whole * start.denominator) * (divisor / start.denominator) + added;
    const wide tolerance = signature->has_tolerance
                               ? signature->tolerance.numerator / signature->tolerance.denominator
                               : 0;
    *request = (guest_request){
        CHECK_OP_SWEEP,
        (direction < 0 ? SWEEP_DOWNWARDS : 0) |
            (signature->wraps ? 64u - signature->result.bits : 0) << SWEEP_IGNORED_BITS_SHIFT,
        {[SWEEP_FIRST] = (uint64_t)first,
         [SWEEP_COUNT] = (uint64_t)count,
         [SWEEP_EXPECTED] = (uint64_t)(whole + rest / divisor),
         [SWEEP_REST] = (uint64_t)(rest % divisor),
         [SWEEP_STEP_WHOLE] = (uint64_t)step_whole,
         [SWEEP_STEP_REST] = (uint64_t)((step.numerator - step_whole * step.denominator) *
                                        (divisor / step.denominator)),
         [SWEEP_DIVISOR] = (uint64_t)divisor,
         [SWEEP_TOLERANCE] = (uint64_t)MIN(tolerance, limit)}};
    /* The guest compares modulo 2^64, which a tolerance could carry across the ends of the type. */
    const wide answers[] = {signature_expected(signature, &ends[0]),
                            signature_expected(signature, &ends[1])};
    return signature->wraps || signature->result.bits < 64 ||
           (MIN(answers[0], answers[1]) - tolerance >= type_least(signature->result) &&
            MAX(answers[0], answers[1]) + tolerance <= type_most(signature->result));
}

/* Halves a stretch that the quick way cannot take, such as one in which the answer passes zero. */
static bool try_chunk(size_t index, void *context, GError **error) {
    chunk *work = (chunk *)context + index;
    sweep *sweep = work->run;
    unsigned strays = 0;
    for (wide done = 0; done < work->count && work->found.kind == FAULT_NONE;) {
        const wide first = work->first + work->direction * done;
        wide count = MIN(work->count - done, INT32_MAX);
        guest_request requests[2] = {sweep->others};
        requests[0].operation = CHECK_OP_HOLD;
        guest_reply replies[2] = {0};
        while (count > FIRST_CHUNK_VALUES &&
               (sweep->has_given_up ||
                !request_for_line(sweep, first, count, work->direction, &requests[1]))) {
            count /= 2;
        }
        const bool is_quick = count > FIRST_CHUNK_VALUES;
        const bool ran =
            is_quick && guest_run(sweep->on->probe.program, requests, replies, 2, NULL, NULL);
        done += ran ? (wide)replies[1].value : 0;
        if (ran && replies[1].value == count) {
            continue;
        }
        /* The exact oracle has the last word on where the guest stopped. */
        count = ran ? 1 : MIN(work->count - done, MAX_LISTED_VALUES);
        if (!judge_each(sweep, work->first + work->direction * done, count, work->direction,
                        &work->found, error)) {
            return false;
        }
        done += count;
        if (ran && work->found.kind == FAULT_NONE) {
            sweep->ties_go_up = true;
            sweep->has_given_up |= ++strays > MAX_STRAYS;
            if (sweep->has_given_up) {
                work->count = done;
            }
        }
    }
    return true;
}

static bool run_wave(sweep *run, wide chunk_values, GError **error) {
    g_autoptr(GArray) chunks = g_array_new(FALSE, FALSE, sizeof(chunk));
    sweep planned = *run;
    while (chunks->len < MAX(g_get_num_processors(), 2) && sweep_values_left(&planned) > 0) {
        const bool up_is_behind =
            wide_magnitude(planned.next[UPWARDS]) <= wide_magnitude(planned.next[DOWNWARDS]);
        const int side = values_left_on(&planned, UPWARDS) > 0 &&
                                 (up_is_behind || values_left_on(&planned, DOWNWARDS) == 0)
                             ? UPWARDS
                             : DOWNWARDS;
        const chunk work = {run, planned.next[side],
                            MIN(chunk_values, values_left_on(&planned, side)),
                            .direction = side == UPWARDS ? 1 : -1};
        planned.next[side] += work.direction * work.count;
        g_array_append_val(chunks, work);
    }
    if (!process_for_each(chunks->len, try_chunk, chunks->data, error)) {
        return false;
    }
    for (const chunk *work = (const chunk *)chunks->data;
         work < (const chunk *)chunks->data + chunks->len; work++) {
        const int side = work->direction > 0 ? UPWARDS : DOWNWARDS;
        /* Only what joins up with the values before it counts. */
        if (work->first != run->next[side] || values_left_on(run, side) == 0) {
            continue;
        }
        const wide failing =
            type_value(run->on->signature.inputs[0].type, work->found.request.operands[0]);
        const wide count =
            work->found.kind == FAULT_NONE ? work->count : wide_magnitude(failing - work->first);
        run->next[side] += work->direction * count;
        run->tried += (uint64_t)count;
        if (work->found.kind != FAULT_NONE) {
            /* What is left is to see whether the other side fails sooner. */
            run->found = work->found;
            run->last[UPWARDS] = MIN(run->last[UPWARDS], wide_magnitude(failing) - (failing >= 0));
            run->last[DOWNWARDS] = MAX(run->last[DOWNWARDS], 1 - wide_magnitude(failing));
        }
    }
    return true;
}

/* A short wave mostly times the start of a process, so waves grow until the values dominate. */
static bool sweep_continue(sweep *sweep, double seconds, GError **error) {
    const int64_t deadline = g_get_monotonic_time() + (int64_t)(seconds * G_USEC_PER_SEC);
    bool is_growing = false;
    do {
        const int64_t start = g_get_monotonic_time();
        const wide left = sweep_values_left(sweep);
        const bool had_given_up = sweep->has_given_up;
        if (!run_wave(sweep, MAX(sweep->chunk_values, FIRST_CHUNK_VALUES + 1), error)) {
            return false;
        }
        const double elapsed = (double)(g_get_monotonic_time() - start + 1) / G_USEC_PER_SEC;
        const double values = (double)(left - sweep_values_left(sweep)) / g_get_num_processors();
        sweep->start_seconds =
            sweep->start_seconds > 0 ? MIN(sweep->start_seconds, elapsed) : elapsed;
        is_growing = had_given_up != sweep->has_given_up ||
                     (elapsed < CHUNK_SECONDS / 4 + sweep->start_seconds);
        sweep->values_a_second = MAX(values, 1) / elapsed;
        const double growth = (CHUNK_SECONDS + sweep->start_seconds) /
                              MAX(elapsed - sweep->start_seconds, CHUNK_SECONDS / MAX_GROWTH);
        sweep->chunk_values =
            had_given_up != sweep->has_given_up ? 0 : (wide)(values * MIN(growth, MAX_GROWTH));
    } while (sweep_values_left(sweep) > 0 && (is_growing || g_get_monotonic_time() < deadline));
    return true;
}

bool sweep_within(sweep *sweep, double seconds, double *seconds_needed, GError **error) {
    const int64_t start_us = g_get_monotonic_time();
    double turn_seconds = MIN(TRIAL_SECONDS, seconds), whole_seconds = 0, allowed_seconds = 0;
    do {
        if (!sweep_continue(sweep, turn_seconds, error)) {
            return false;
        }
        const double elapsed = (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC;
        whole_seconds = sweep_values_left(sweep) == 0 ? 0 : elapsed + sweep_seconds_left(sweep);
        /* An estimate from a short run is rough, and one that is nearly done may finish. */
        allowed_seconds = (elapsed < 2 * TRIAL_SECONDS ? 3 : 1.3) * seconds;
        turn_seconds = 2 * TRIAL_SECONDS;
    } while (whole_seconds > 0 && whole_seconds < allowed_seconds);
    if (seconds_needed) {
        *seconds_needed = whole_seconds;
    }
    return true;
}
