#include "explore.h"

#include "integer_sets.h"
#include "intent.h"
#include "machine.h"

/* Past this many undecided paths, a failing input on another is not worth the wait. */
#define MAX_UNDECIDED_PATHS 16
/* Inputs that keep the code from being linear are tried one value at a time, up to this many. */
#define MAX_HELD_POINTS 1024
#define NO_HORIZON ((wide)1 << 64)
#define DISAGREEMENT "the solver and the exact reference disagree"

typedef struct input_box {
    input_point least, most;
} input_box;

typedef struct exploration {
    LLVMModuleRef module;
    const char *function;
    const signature *signature;

    path path;
    const linear *result; /* Of the path in hand. */
    bool has_candidate;
    input_point candidate; /* Its input that is nearest zero, so far. */
    bool has_accepted;     /* Some input is in the domain. */

    solver_verdict fault; /* Its outcome is SOLVER_PROVEN until one is found. */
    input_point fault_point;

    unsigned doubt_count;    /* Of the paths that are undecided. */
    const char *doubt;       /* Why the first of them is. */
    input_point doubt_point; /* None of their inputs is nearer zero. */
    bool is_abandoned;
} exploration;

static bool is_nearer(const input_point *left, const input_point *right) {
    for (unsigned index = 0; index < GUEST_MAX_OPERANDS; index++) {
        const wide first = left->values[index], second = right->values[index];
        if (first != second) {
            return first == -second ? first > 0 : wide_magnitude(first) < wide_magnitude(second);
        }
    }
    return false;
}

static input_point nearest_in(const input_box *box) {
    input_point point;
    for (unsigned index = 0; index < GUEST_MAX_OPERANDS; index++) {
        point.values[index] = CLAMP(0, box->least.values[index], box->most.values[index]);
    }
    return point;
}

static guest_request request_of(const input_point *point) {
    guest_request request = {0};
    for (unsigned index = 0; index < GUEST_MAX_OPERANDS; index++) {
        request.operands[index] = (uint64_t)point->values[index];
    }
    return request;
}

/* Runs a stage on the path in hand, up to its end or its stop. */
static void run_stage(exploration *state, void (*stage)(exploration *state)) {
    if (setjmp(state->path.stop) == 0) {
        stage(state);
    }
}

static void walk_stage(exploration *state) {
    path *path = &state->path;
    const value_type type = state->signature->result;
    intent intent;
    integer_sets_check_time(path);
    if (!intent_accepts(path, state->signature, &intent)) {
        path_stop(path, PATH_LEFT_OUT, NULL);
    }
    state->result = machine_run(path, state->module, state->function, type.is_signed, type.bits);
    path_stop(path, intent_is_met(path, &intent, state->result) ? PATH_RIGHT : PATH_WRONG, NULL);
}

static void walk(exploration *state, const input_box *box, path_fork start, bool is_one_input) {
    path *path = &state->path;
    pool_clear(path->pool);
    g_ptr_array_set_size(path->conditions, 0);
    g_ptr_array_set_size(path->facts, 0);
    g_clear_pointer(&path->start.answers, g_byte_array_unref);
    path->start = start;
    path->variable_count = path->comparisons = 0;
    path->has_sample = true;
    path->is_one_input = is_one_input;
    path->reason = NULL;
    state->result = NULL;
    for (unsigned index = 0; index < path->input_count; index++) {
        path_variable(
            path, (variable){
                      VARIABLE_INPUT, .least = number_of(path->pool, box->least.values[index]),
                      .most = number_of(path->pool, box->most.values[index]), .inputs = 1u << index,
                      .sample = number_of(path->pool, start.sample.values[index])});
    }
    run_stage(state, walk_stage);
}

/* Holds the path's end against the oracle at its sample, which guards against a fault in here. */
static bool oracle_agrees(exploration *state) {
    path *path = &state->path;
    const signature *signature = state->signature;
    if (path->has_sample && path->end == PATH_IMPOSSIBLE) {
        return false;
    }
    if (!path->has_sample || (path->end != PATH_RIGHT && path->end != PATH_LEFT_OUT)) {
        return true;
    }
    const guest_request request = request_of(&path->start.sample);
    if (!signature_accepts(signature, &request)) {
        return path->end == PATH_LEFT_OUT;
    }
    state->has_accepted = true;
    return path->end == PATH_RIGHT &&
           signature_is_right(signature, &request,
                              (uint64_t)number_to_wide(path_sample_of(path, state->result)));
}

/* Fixes one input after the other at its value nearest zero. */
static void approach_zero_stage(exploration *state) {
    path *path = &state->path;
    input_point point = {0};
    for (unsigned index = 0; index < path->input_count; index++) {
        const linear *input = linear_variable(path, index);
        const number minus_one = number_of(path->pool, -1);
        const linear *negated = linear_add_scaled_as_is(path, linear_of(path, 0), input, minus_one);
        wide sizes[2] = {0, 0};
        bool exists[2] = {mpz_sgn(input->most) >= 0, mpz_sgn(input->least) < 0};
        for (unsigned negates = 0; negates <= 1; negates++) {
            g_ptr_array_add(path->conditions, (void *)(negates ? negated : input));
            exists[negates] =
                exists[negates] && integer_sets_least(path, index, negates, &sizes[negates]);
            g_ptr_array_set_size(path->conditions, (int)path->conditions->len - 1);
        }
        if (!exists[0] && !exists[1]) {
            state->has_candidate = false;
            return;
        }
        const bool is_negative = !exists[0] || (exists[1] && sizes[1] < sizes[0]);
        point.values[index] = is_negative ? -sizes[1] : sizes[0];
        path->variables[index].least = number_of(path->pool, point.values[index]);
        path->variables[index].most = path->variables[index].least;
    }
    state->candidate = point;
}

static void note_doubt(exploration *state, const char *reason, input_point from) {
    if (state->doubt_count == 0 || is_nearer(&from, &state->doubt_point)) {
        state->doubt_point = from;
    }
    if (state->doubt_count++ == 0) {
        state->doubt = reason ? reason : DISAGREEMENT;
    }
}

/* Runs the candidate alone, which is exact even where its path was loose. */
static void confirm(exploration *state, const char *looseness) {
    path *path = &state->path;
    const input_point point = state->candidate;
    const signature *signature = state->signature;
    const guest_request request = request_of(&point);
    walk(state, &(input_box){point, point}, (path_fork){g_byte_array_new(), point}, true);
    const bool has_result = state->result && state->result->count == 0;
    const uint64_t result = has_result ? (uint64_t)number_to_wide(state->result->constant) : 0;
    if (path->end == PATH_UNDECIDED || path->end == PATH_ABANDONED) {
        note_doubt(state, path->reason, point);
    } else if (path->end != PATH_WRONG && path->end != PATH_UNDEFINED) {
        note_doubt(state, looseness, point);
    } else if (path->end == PATH_WRONG && !has_result) {
        note_doubt(state, path_looseness(path), point);
    } else if (path->end == PATH_WRONG && signature_accepts(signature, &request) &&
               signature_is_right(signature, &request, result)) {
        note_doubt(state, DISAGREEMENT, point);
    } else if (state->fault.outcome == SOLVER_PROVEN || is_nearer(&point, &state->fault_point)) {
        state->fault = (solver_verdict){path->end == PATH_WRONG ? SOLVER_WRONG : SOLVER_UNDEFINED,
                                        path->reason, request, .got = result};
        state->fault_point = point;
        path->horizon = wide_magnitude(point.values[0]);
    }
}

static void judge_path(exploration *state, const input_box *box) {
    path *path = &state->path;
    const path_end end = path->end;
    const char *reason = path->reason, *looseness = path_looseness(path);
    if (!oracle_agrees(state)) {
        note_doubt(state, DISAGREEMENT, nearest_in(box));
    }
    if (end == PATH_RIGHT || end == PATH_LEFT_OUT || end == PATH_IMPOSSIBLE) {
        return;
    }
    const bool is_fault = end == PATH_WRONG || end == PATH_UNDEFINED;
    state->has_candidate = true;
    state->candidate = path->start.sample;
    if (end != PATH_ABANDONED) {
        run_stage(state, approach_zero_stage);
    }
    if (path->end == PATH_ABANDONED) {
        state->is_abandoned = true;
        note_doubt(state, path->reason, nearest_in(box));
    }
    if (is_fault && state->has_candidate) {
        confirm(state, looseness);
    } else if (state->has_candidate) {
        note_doubt(state, reason, state->candidate);
    }
}

static void explore_box(exploration *state, const input_box *box) {
    GArray *forks = state->path.forks;
    const path_fork root = {g_byte_array_new(), nearest_in(box)};
    g_array_append_val(forks, root);
    while (forks->len > 0) {
        const path_fork start = g_array_index(forks, path_fork, forks->len - 1);
        g_array_set_size(forks, forks->len - 1);
        if (state->is_abandoned || state->doubt_count >= MAX_UNDECIDED_PATHS) {
            g_byte_array_unref(start.answers);
            note_doubt(state, NULL, nearest_in(box));
        } else {
            walk(state, box, start, false);
            judge_path(state, box);
        }
    }
}

/* Explores the box once for each value of the inputs whose bits are set. */
static void explore_held(exploration *state, input_box box, unsigned inputs) {
    if (inputs == 0) {
        explore_box(state, &box);
        return;
    }
    const int index = g_bit_nth_lsf(inputs, -1);
    const wide least = box.least.values[index], most = box.most.values[index];
    for (wide value = least; value <= most; value++) {
        box.least.values[index] = box.most.values[index] = value;
        explore_held(state, box, inputs & (inputs - 1));
    }
}

static bool has_few_points(const input_box *box, unsigned inputs) {
    wide count = 1;
    for (unsigned index = 0; index < GUEST_MAX_OPERANDS && count <= MAX_HELD_POINTS; index++) {
        count *= inputs >> index & 1 ? box->most.values[index] - box->least.values[index] + 1 : 1;
    }
    return count <= MAX_HELD_POINTS;
}

static bool is_settled(const exploration *state) {
    return state->doubt_count == 0 || (state->fault.outcome != SOLVER_PROVEN &&
                                       is_nearer(&state->fault_point, &state->doubt_point));
}

static solver_verdict conclude(const exploration *state) {
    solver_verdict verdict = state->fault;
    if (verdict.outcome != SOLVER_PROVEN) {
        verdict.is_first = is_settled(state);
    } else if (state->doubt_count > 0 || !state->has_accepted) {
        verdict.outcome = SOLVER_UNDECIDED;
        verdict.reason = g_intern_string(state->doubt_count > 0
                                             ? state->doubt
                                             : "no input in its ranges has an answer that fits");
    }
    return verdict;
}

solver_verdict explore(LLVMModuleRef module, const char *function, const signature *signature,
                       double seconds) {
    g_autofree exploration *state = g_new0(exploration, 1);
    input_box box = {0};
    for (unsigned index = 0; index < signature->input_count; index++) {
        const signature_input *input = &signature->inputs[index];
        box.least.values[index] = MAX(input->least, type_least(input->type));
        box.most.values[index] = MIN(input->most, type_most(input->type));
        if (box.least.values[index] > box.most.values[index]) {
            return conclude(state);
        }
    }
    state->module = module;
    state->function = function;
    state->signature = signature;
    path *path = &state->path;
    path->pool = pool_new();
    path->sets = integer_sets_new(seconds);
    path->forks = g_array_new(FALSE, FALSE, sizeof(path_fork));
    path->conditions = g_ptr_array_new();
    path->facts = g_ptr_array_new();
    path->input_count = signature->input_count;
    path->horizon = NO_HORIZON;

    explore_box(state, &box);
    if (!is_settled(state) && !state->is_abandoned && path->linear_with != 0 &&
        has_few_points(&box, path->linear_with)) {
        state->doubt_count = 0;
        explore_held(state, box, path->linear_with);
    }

    g_clear_pointer(&path->start.answers, g_byte_array_unref);
    g_ptr_array_unref(path->facts);
    g_ptr_array_unref(path->conditions);
    g_array_unref(path->forks);
    integer_sets_free(path->sets);
    pool_free(path->pool);
    return conclude(state);
}
