#include "boxes.h"

/* Cutting finds a first fault in a few dozen boxes, but may go on for ever where there is none. */
#define MAX_CUT_BOXES 150
/* Inputs that keep the code from being linear are tried one value at a time, up to this many. */
#define MAX_HELD_POINTS 1024
#define DOMAIN_TRIES 4096

static bool is_past_fault(const exploration *state, const input_point *point) {
    const findings *found = exploration_findings(state);
    return found->fault.outcome != SOLVER_PROVEN && !input_is_nearer(point, &found->fault_point);
}

static bool is_settled(const exploration *state, const doubt *doubt) {
    return !doubt->reason || is_past_fault(state, &doubt->from);
}

static bool is_worth_more(const exploration *state, const doubt *doubt) {
    return !is_settled(state, doubt) && !exploration_findings(state)->is_abandoned;
}

static input_box with_range(input_box box, int input, wide least, wide most) {
    box.least.values[input] = least;
    box.most.values[input] = most;
    return box;
}

/* Explores the box once for each value of the inputs whose bits are set. */
static bool settle_each_value(exploration *state, input_box box, unsigned inputs) {
    if (inputs == 0) {
        const doubt left = explore_box(state, &box);
        return is_settled(state, &left);
    }
    const int input = g_bit_nth_lsf(inputs, -1);
    bool holds = true;
    for (wide value = box.least.values[input]; holds && value <= box.most.values[input]; value++) {
        holds =
            settle_each_value(state, with_range(box, input, value, value), inputs & (inputs - 1));
    }
    return holds;
}

static bool has_few_points(const input_box *box, unsigned inputs) {
    wide count = 1;
    for (unsigned index = 0; index < GUEST_MAX_OPERANDS && count <= MAX_HELD_POINTS; index++) {
        count *= inputs >> index & 1 ? box->most.values[index] - box->least.values[index] + 1 : 1;
    }
    return inputs != 0 && count <= MAX_HELD_POINTS;
}

/* Looks for any fault, with these inputs held at their ends and at an odd value between. */
static void probe(exploration *state, const input_box *box, unsigned inputs) {
    static const int sevenths[] = {7, 3, 0};
    for (unsigned place = 0; place < G_N_ELEMENTS(sevenths); place++) {
        input_box held = *box;
        for (int input = 0; input < GUEST_MAX_OPERANDS; input++) {
            const wide least = box->least.values[input];
            const wide value = least + (box->most.values[input] - least) * sevenths[place] / 7;
            held = inputs >> input & 1 ? with_range(held, input, value, value) : held;
        }
        explore_box(state, &held);
    }
}

static void add_part(GArray *boxes, const input_box *box, int input, int sign, wide near,
                     wide far) {
    if (near <= far) {
        const input_box part =
            sign < 0 ? with_range(*box, input, -far, -near) : with_range(*box, input, near, far);
        g_array_append_val(boxes, part);
    }
}

/* Halfway, or halfway in bits where that is nearer. Both are at least 0. */
static wide halfway(wide near, wide far) {
    wide middle = near + (far - near) / 2;
    for (wide low = near + 1; middle / 4 > low; low *= 2) {
        middle /= 2;
    }
    return middle;
}

/* Adds parts that together make up the box. False where no input is left to cut. */
static bool cut(GArray *boxes, const input_box *box, const doubt *doubt) {
    if (doubt->loose_inputs == 0) {
        return false;
    }
    const int input = g_bit_nth_lsf(doubt->loose_inputs, -1);
    const wide least = box->least.values[input], most = box->most.values[input];
    if (least < 0 && most >= 0) {
        add_part(boxes, box, input, -1, 1, -least);
        add_part(boxes, box, input, 1, 0, most);
        return true;
    }
    const int sign = least < 0 ? -1 : 1;
    const wide near = MIN(sign * least, sign * most), far = MAX(sign * least, sign * most);
    const wide suspect = CLAMP(sign * doubt->from.values[input], near, far);
    const wide middle = halfway(suspect, far);
    add_part(boxes, box, input, sign, near, suspect - 1);
    add_part(boxes, box, input, sign, suspect, suspect);
    add_part(boxes, box, input, sign, suspect + 1, middle);
    add_part(boxes, box, input, sign, middle + 1, far);
    return true;
}

static input_box take_nearest(GArray *boxes) {
    unsigned best = 0;
    for (unsigned index = 1; index < boxes->len; index++) {
        const input_point own = input_nearest_in(&g_array_index(boxes, input_box, index));
        const input_point other = input_nearest_in(&g_array_index(boxes, input_box, best));
        best = input_is_nearer(&own, &other) ? index : best;
    }
    const input_box box = g_array_index(boxes, input_box, best);
    g_array_remove_index_fast(boxes, best);
    return box;
}

/* Sets the doubt's reason where it meets one that no cut can remove. */
static bool settle_by_cutting(exploration *state, const input_box *whole, doubt *first) {
    g_autoptr(GArray) boxes = g_array_new(FALSE, FALSE, sizeof(input_box));
    cut(boxes, whole, first);
    for (unsigned count = 0; boxes->len > 0; count++) {
        const input_box box = take_nearest(boxes);
        const input_point nearest = input_nearest_in(&box);
        if (is_past_fault(state, &nearest)) {
            return true;
        }
        if (count == MAX_CUT_BOXES || exploration_findings(state)->is_abandoned) {
            return false;
        }
        const doubt left = explore_box(state, &box);
        if (!is_settled(state, &left) && !cut(boxes, &box, &left)) {
            first->reason = left.reason;
            return false;
        }
    }
    return true;
}

static bool settle(exploration *state, const input_box *box, doubt *doubt) {
    if (!is_worth_more(state, doubt) || doubt->loose_inputs == 0) {
        return is_settled(state, doubt);
    }
    probe(state, box, doubt->linear_with);
    if (is_settled(state, doubt) || settle_by_cutting(state, box, doubt)) {
        return true;
    }
    return is_worth_more(state, doubt) && has_few_points(box, doubt->linear_with) &&
           settle_each_value(state, *box, doubt->linear_with);
}

/* A proof for no input at all is none. A loose path may have no sample that shows its inputs to be
 * accepted, so this tries values of every size. */
static bool accepts_some(const signature *signature, const input_box *box) {
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (unsigned count = 0; count < DOMAIN_TRIES; count++) {
        guest_request request = {0};
        for (unsigned input = 0; input < signature->input_count; input++) {
            const uint64_t bits = (uint64_t)g_rand_int(random) << 32 | g_rand_int(random);
            const wide size = bits >> g_rand_int_range(random, 0, 64);
            const wide value = g_rand_boolean(random) ? size : -size;
            request.operands[input] =
                (uint64_t)CLAMP(value, box->least.values[input], box->most.values[input]);
        }
        if (signature_accepts(signature, &request)) {
            return true;
        }
    }
    return false;
}

static solver_verdict undecided(const char *reason) {
    return (solver_verdict){SOLVER_UNDECIDED, .reason = g_intern_string(reason)};
}

solver_verdict boxes_judge(const machine_program *program, const char *function,
                           const signature *signature, double seconds) {
    static const char no_input[] = "no input in its ranges has an answer that fits";
    input_box box = {0};
    for (unsigned index = 0; index < signature->input_count; index++) {
        const signature_input *input = &signature->inputs[index];
        box.least.values[index] = MAX(input->least, type_least(input->type));
        box.most.values[index] = MIN(input->most, type_most(input->type));
        if (box.least.values[index] > box.most.values[index]) {
            return undecided(no_input);
        }
    }
    g_autoptr(exploration) state = exploration_new(program, function, signature, seconds);
    doubt doubt = explore_box(state, &box);
    const bool is_whole = settle(state, &box, &doubt);
    const findings *found = exploration_findings(state);
    solver_verdict verdict = found->fault;
    if (verdict.outcome != SOLVER_PROVEN) {
        verdict.is_first = is_whole;
        return verdict;
    }
    if (!is_whole) {
        return undecided(doubt.reason);
    }
    if (found->has_accepted || (found->unsampled && accepts_some(signature, &box))) {
        return verdict;
    }
    return undecided(found->unsampled ? found->unsampled : no_input);
}
