#include "steps.h"

#include "cross/toolchain/paths.h"
#include "fuzz/campaign/search.h"

#define SHOWN_REASON_CHARACTERS 200

static const char *why_no_engines(const search_state *state) {
    if (state->fastest->build->source.is_elf) {
        return "they need source";
    }
    if (state->spec->step != 0) {
        return "they cannot keep to --step";
    }
    if (state->fastest != state->spec->fastest) {
        return "they run on x86-64, where it gives other answers";
    }
    return target_is_native(state->fastest->build->chip) ? NULL : "they run on x86-64";
}

/* The engines are a help, so the function is still judged where they cannot be built. */
static const char *add_engines(search_state *state, search *campaign) {
    g_autoptr(GError) failure = NULL;
    state->engines = target_build_fuzzer(state->fastest->build, &failure);
    state->sanitized = (probe){state->fastest->probe.subject, &target_host, .host = state->engines};
    if (state->engines) {
        lanes_add(search_add_group(campaign, state->engines)->lanes, state->sanitized,
                  state->engines->name);
    }
    fault unused;
    /* A first call shows whether it loads. */
    if (state->engines &&
        search_add_engines(campaign, (search_engines){true, .afl = true}, &failure) &&
        probe_run(&state->sanitized, &(guest_request){0, 0, {1, 1, 1, 1, 1, 1, 1, 1}}, 1,
                  FAULT_CRASH, &unused, NULL, &failure)) {
        return campaign->skips->len ? g_array_index(campaign->skips, search_skip, 0).reason : NULL;
    }
    g_ptr_array_set_size(campaign->tasks, 0);
    g_autofree char *valid = g_utf8_make_valid(failure->message, -1);
    g_autofree char *start =
        g_utf8_substring(valid, 0, MIN(g_utf8_strlen(valid, -1), SHOWN_REASON_CHARACTERS));
    return g_intern_string(g_strdelimit(start, "\n", ' '));
}

static bool take_finding(const search_state *state, const finding *found, GError **error) {
    const specification *spec = state->spec;
    sighting *seen = &state->judged->fault;
    if (found->input_path) {
        return fail_with(
            error, ERROR_INPUT,
            "it keeps state: it failed (%s) only after earlier calls; check it with --rising",
            fault_kind_name(found->fault.kind));
    }
    seen->found = found->fault;
    seen->on = NULL;
    for (const target_spec *on = spec->targets; on < spec->targets + spec->count; on++) {
        seen->on = !on->left_out && on->probe.program == found->place.program ? on : seen->on;
    }
    g_array_set_size(seen->calls, 0);
    if (found->calls) {
        g_array_append_vals(seen->calls, found->calls->data, found->calls->len);
    }
    return true;
}

bool engines_search(search_state *state, double seconds, GError **error) {
    const specification *spec = state->spec;
    judgement *judged = state->judged;
    g_autofree char *state_dir = paths_new_scratch_dir(error);
    if (!state_dir) {
        return false;
    }
    const search_schedule schedule = {state_dir,   seconds,   g_get_num_processors(), .shard = 1,
                                      .shards = 1, .seed = 1, .is_one_off = true};
    g_autoptr(search) campaign = search_new(&schedule);
    judged->engines_left_out = why_no_engines(state);
    if (!judged->engines_left_out) {
        judged->engines_left_out = add_engines(state, campaign);
    }
    g_autoptr(GPtrArray) counters = g_ptr_array_new(); /* For each task. */
    for (unsigned index = 0; index < campaign->tasks->len; index++) {
        const task *on_host = campaign->tasks->pdata[index];
        g_ptr_array_add(counters, &judged->fuzzed[on_host->engine]);
    }
    for (const target_spec *on = spec->targets; on < spec->targets + spec->count; on++) {
        if (takes_part(state, on) && outcome_on(state, on)->proof == PROOF_NONE) {
            lanes_add(search_add_chip(campaign, on->build->chip, NULL)->lanes, on->probe, "check");
            g_ptr_array_add(counters, &outcome_on(state, on)->tried);
        }
    }
    if (counters->len != 0 && !search_run(campaign, NULL, NULL, error)) {
        return false;
    }
    for (unsigned index = 0; index < counters->len; index++) {
        const task *done = campaign->tasks->pdata[index];
        *(uint64_t *)counters->pdata[index] += done->totals.comparisons;
    }
    return campaign->found.list->len == 0 ||
           take_finding(state, campaign->found.list->pdata[0], error);
}
