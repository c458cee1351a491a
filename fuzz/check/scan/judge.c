#include "judge.h"

#include "line.h"
#include "terms.h"

#define MAX_COMBINATIONS 96

typedef struct judging {
    site_search search;
    site_verdict *verdict;
    unsigned axes; /* A bit for each time that is scaled. */
    unsigned swept_count;
    bool is_reached;
    unsigned ordinary_count, failing_count; /* Of the combinations of values that are reached. */
} judging;

static void survey(judging *state) {
    const source_conversion *site = state->search.site;
    g_autoptr(GPtrArray) terms = terms_under(site->value);
    for (unsigned index = 0; index < terms->len; index++) {
        const term *part = terms->pdata[index];
        state->search.has_float |= part->type.is_float;
        if (part->kind == TERM_MULTIPLY || part->kind == TERM_DIVIDE || term_is_shift(part)) {
            state->axes |= term_input_bits(site, part);
        }
    }
    for (unsigned index = 0; index < site->input_count; index++) {
        const bool is_swept = state->verdict->inputs[index].is_swept;
        state->axes &= ~((unsigned)!is_swept << index);
        state->swept_count += is_swept;
    }
}

/* Shortens the longest lists of values, from their rare ends, until few combinations are left. */
static unsigned limit_combinations(const source_conversion *site, plausible_input *inputs) {
    for (;;) {
        double count = 1;
        plausible_input *longest = inputs;
        for (plausible_input *input = inputs; input < inputs + site->input_count; input++) {
            count *= MAX(input->value_count, 1);
            longest = input->value_count > longest->value_count ? input : longest;
        }
        if (count <= MAX_COMBINATIONS) {
            return (unsigned)count;
        }
        longest->value_count--;
        longest->ordinary_count = MIN(longest->ordinary_count, longest->value_count);
    }
}

static scan_level take_result(judging *state, line_result result, bool is_ordinary) {
    site_fault *worst = &state->verdict->fault;
    state->is_reached |= result.is_reached;
    state->verdict->is_proven &= result.is_decided || !result.is_reached;
    /* At a rate that is only conceivable, an answer that cannot fit says that the rate is wrong. */
    if (!is_ordinary) {
        result.worst.level =
            result.worst.is_outgrown ? LEVEL_NONE : MIN(result.worst.level, LEVEL_NOTE);
    }
    if (result.worst.level > worst->level) {
        *worst = result.worst;
    }
    return result.worst.level;
}

static void try_values(judging *state, const wide *held, bool is_ordinary) {
    scan_level level = LEVEL_NONE;
    bool is_reached = false;
    for (int axis = state->axes ? 0 : -1; axis < (int)state->search.site->input_count; axis++) {
        if (axis < 0 || (state->axes >> axis & 1)) {
            const line_result result = line_search(&state->search, held, axis);
            const scan_level found = take_result(state, result, is_ordinary);
            level = MAX(level, found);
            is_reached |= result.is_reached;
        }
    }
    if (state->axes && state->swept_count > 1 && state->verdict->fault.level == LEVEL_NONE) {
        take_result(state, line_search_jointly(&state->search, held), is_ordinary);
    }
    state->ordinary_count += is_ordinary && is_reached;
    state->failing_count += level >= LEVEL_WARNING;
}

/* While one time is swept, the others rest at `rest`, or as near it as they can. */
static void try_combinations(judging *state, wide rest) {
    const source_conversion *site = state->search.site;
    const unsigned count = limit_combinations(site, state->verdict->inputs);
    for (unsigned combination = 0; combination < count; combination++) {
        wide held[GUEST_MAX_OPERANDS] = {0};
        bool is_ordinary = true;
        unsigned digits = combination;
        for (unsigned index = 0; index < site->input_count; index++) {
            const plausible_input *input = &state->verdict->inputs[index];
            held[index] = CLAMP(rest, input->least, input->most);
            if (input->value_count > 0) {
                held[index] = input->values[digits % input->value_count];
                is_ordinary &= digits % input->value_count < input->ordinary_count;
                digits /= input->value_count;
            }
        }
        if (is_ordinary || state->verdict->fault.level == LEVEL_NONE) {
            try_values(state, held, is_ordinary);
        }
    }
}

/* A guessed rate is no excuse for a counter that fails at every rate. And where even the kind of a
 * rate is unknown, or there are two, a failure at a few of the guesses means little. */
static void weigh_guesses(const judging *state) {
    site_fault *fault = &state->verdict->fault;
    const plausible_input *inputs = state->verdict->inputs;
    bool is_loose = false, has_factor = false;
    unsigned rate_count = 0;
    for (unsigned index = 0; index < state->search.site->input_count; index++) {
        rate_count += inputs[index].role.kind == ROLE_RATE && inputs[index].value_count > 1 &&
                      !inputs[index].given;
        is_loose |= inputs[index].is_loose || rate_count > 1;
        has_factor |=
            inputs[index].role.kind == ROLE_OTHER || inputs[index].role.kind == ROLE_PRESCALER;
    }
    if (fault->level != LEVEL_WARNING) {
        return;
    }
    if (is_loose && 2 * state->failing_count <= state->ordinary_count) {
        fault->level = LEVEL_NOTE;
    } else if (fault->axis >= 0 && inputs[fault->axis].role.kind == ROLE_COUNTER && !has_factor &&
               !state->search.site->result.is_float &&
               state->failing_count == state->ordinary_count) {
        fault->level = LEVEL_ERROR;
    }
}

void judge_site(const source_conversion *site, const plausible_settings *settings,
                lifted_file *lifted, unsigned number, site_verdict *verdict) {
    *verdict = (site_verdict){.unjudged = site->no_formula, .is_proven = true};
    if (site->no_formula) {
        return;
    }
    plausible_inputs(site, settings, verdict->inputs);
    g_autoptr(site_tracer) tracer = tracer_for_site(site);
    judging state = {{site, settings, verdict->inputs, tracer, lifted, .number = number},
                     .verdict = verdict};
    survey(&state);
    static const wide rests[] = {0, 1, 1000};
    for (size_t index = 0; index < G_N_ELEMENTS(rests) && !state.is_reached; index++) {
        try_combinations(&state, rests[index]);
    }
    weigh_guesses(&state);
    verdict->unjudged = state.is_reached ? NULL : "none of the plausible inputs reaches it";
}
