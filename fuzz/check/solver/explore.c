#include "explore.h"

#include "integer_sets.h"
#include "intent.h"
#include "products.h"

/* Past this many undecided paths, a failing input on another is not worth the wait. */
#define MAX_UNDECIDED_PATHS 16
#define NO_HORIZON ((wide)1 << 64)
#define DISAGREEMENT "the solver and the exact reference disagree"

struct exploration {
    const machine_program *program;
    const char *function;
    const signature *signature;
    findings found;

    doubt doubt; /* Of the box in hand. */
    unsigned doubt_count;

    path path;
    const linear *result; /* Of the path in hand. */
    bool has_candidate;
    input_point candidate; /* Its input that is nearest zero, so far. */
};

bool input_is_nearer(const input_point *left, const input_point *right) {
    for (unsigned index = 0; index < GUEST_MAX_OPERANDS; index++) {
        const wide first = left->values[index], second = right->values[index];
        if (first != second) {
            return first == -second ? first > 0 : wide_magnitude(first) < wide_magnitude(second);
        }
    }
    return false;
}

input_point input_nearest_in(const input_box *box) {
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
    integer_sets_check_budget(path);
    if (!intent_accepts(path, state->signature, &intent)) {
        path_stop(path, PATH_LEFT_OUT, NULL);
    }
    state->result = machine_run(path, state->program, state->function, type.is_signed, type.bits);
    path_stop(path, intent_is_met(path, &intent, state->result) ? PATH_RIGHT : PATH_WRONG, NULL);
}

static void walk(exploration *state, const input_box *box, path_fork start, bool is_one_input) {
    path *path = &state->path;
    pool_clear(path->pool);
    g_ptr_array_set_size(path->conditions, 0);
    g_ptr_array_set_size(path->lemmas, 0);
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
    state->found.has_accepted = true;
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
    if (state->doubt_count == 0 || input_is_nearer(&from, &state->doubt.from)) {
        state->doubt.from = from;
    }
    if (state->doubt_count++ == 0) {
        state->doubt.reason = reason ? reason : DISAGREEMENT;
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
        note_doubt(state, path_looseness(path, state->result), point);
    } else if (path->end == PATH_WRONG && signature_accepts(signature, &request) &&
               signature_is_right(signature, &request, result)) {
        note_doubt(state, DISAGREEMENT, point);
    } else if (state->found.fault.outcome == SOLVER_PROVEN ||
               input_is_nearer(&point, &state->found.fault_point)) {
        state->found.fault =
            (solver_verdict){path->end == PATH_WRONG ? SOLVER_WRONG : SOLVER_UNDEFINED,
                             path->reason, request, .got = result};
        state->found.fault_point = point;
        path->horizon = wide_magnitude(point.values[0]);
    }
}

static void refute_stage(exploration *state) {
    state->has_candidate = !products_refute(&state->path);
}

/* Leaves the path as it was, whatever stops the attempt. */
static void try_to_refute(exploration *state) {
    path *path = &state->path;
    const unsigned condition_count = path->conditions->len, variable_count = path->variable_count;
    const path_end end = path->end;
    run_stage(state, refute_stage);
    g_ptr_array_set_size(path->conditions, (int)condition_count);
    path->variable_count = variable_count;
    path->end = end;
}

static void judge_path(exploration *state, const input_box *box) {
    path *path = &state->path;
    const path_end end = path->end;
    const char *reason = path->reason, *looseness = path_looseness(path, state->result);
    if (!oracle_agrees(state)) {
        state->found.is_abandoned = true;
        note_doubt(state, DISAGREEMENT, input_nearest_in(box));
    }
    if (end == PATH_RIGHT && looseness) {
        state->found.unsampled = looseness;
    }
    if (end == PATH_RIGHT || end == PATH_LEFT_OUT || end == PATH_IMPOSSIBLE) {
        return;
    }
    state->has_candidate = true;
    state->candidate = path->start.sample;
    if (end != PATH_ABANDONED && !path->has_sample) {
        try_to_refute(state);
    }
    if (end != PATH_ABANDONED && state->has_candidate) {
        run_stage(state, approach_zero_stage);
    }
    if (path->end == PATH_ABANDONED) {
        state->found.is_abandoned = true;
        note_doubt(state, path->reason, input_nearest_in(box));
    }
    if (state->has_candidate && (end == PATH_WRONG || end == PATH_UNDEFINED)) {
        confirm(state, looseness);
    } else if (state->has_candidate) {
        note_doubt(state, reason, state->candidate);
    }
}

doubt explore_box(exploration *state, const input_box *box) {
    path *path = &state->path;
    state->doubt = (doubt){0};
    state->doubt_count = path->loose_inputs = path->linear_with = 0;
    const path_fork root = {g_byte_array_new(), input_nearest_in(box)};
    g_array_append_val(path->forks, root);
    while (path->forks->len > 0) {
        const path_fork start = g_array_index(path->forks, path_fork, path->forks->len - 1);
        g_array_set_size(path->forks, path->forks->len - 1);
        if (state->found.is_abandoned || state->doubt_count >= MAX_UNDECIDED_PATHS) {
            g_byte_array_unref(start.answers);
            note_doubt(state, "the solver gave up", input_nearest_in(box));
        } else {
            walk(state, box, start, false);
            judge_path(state, box);
        }
    }
    state->doubt.loose_inputs = path->loose_inputs;
    state->doubt.linear_with = path->linear_with;
    return state->doubt;
}

exploration *exploration_new(const machine_program *program, const char *function,
                             const signature *signature, double seconds) {
    exploration *state = g_new0(exploration, 1);
    state->program = program;
    state->function = function;
    state->signature = signature;
    path *path = &state->path;
    path->pool = pool_new();
    path->sets = integer_sets_new(seconds);
    path->forks = g_array_new(FALSE, FALSE, sizeof(path_fork));
    path->conditions = g_ptr_array_new();
    path->lemmas = g_ptr_array_new();
    path->facts = g_ptr_array_new();
    path->input_count = signature->input_count;
    path->horizon = NO_HORIZON;
    return state;
}

void exploration_free(exploration *state) {
    path *path = &state->path;
    g_clear_pointer(&path->start.answers, g_byte_array_unref);
    g_ptr_array_unref(path->facts);
    g_ptr_array_unref(path->lemmas);
    g_ptr_array_unref(path->conditions);
    g_array_unref(path->forks);
    integer_sets_free(path->sets);
    pool_free(path->pool);
    g_free(state);
}

const findings *exploration_findings(const exploration *state) {
    return &state->found;
}
