#include "survey.h"

#include "fuzz/engines/stop.h"

/* Bounds the files that pass to and from the host's program. */
#define MAX_HOST_CALLS 16384

typedef struct survey {
    probe probe;
    const GArray *calls;
    bool is_known_to_hang;
    call_outcome *outcomes;
    edge_set *edges; /* Or NULL. */
    size_t next;     /* The first call not yet tried. */
    bool has_hung;
} survey;

static void note_reply(survey *survey, const guest_reply *reply) {
    const verdict judged =
        subject_judge(&survey->probe.subject, calls_at(survey->calls, survey->next), reply);
    survey->outcomes[survey->next++] =
        (call_outcome){true, judged != VERDICT_NOT_JUDGED,
                       judged == VERDICT_WRONG ? FAULT_WRONG_ANSWER : FAULT_NONE, *reply};
}

static void note_no_reply(survey *survey, fault_kind kind) {
    survey->outcomes[survey->next++] = (call_outcome){true, .kind = kind};
}

static void note_end_of_program(survey *survey, fault_kind kind) {
    /* Ctrl-C reaches the children too, which is no fault of theirs. */
    if (!stop_requested()) {
        note_no_reply(survey, kind);
        survey->has_hung = kind == FAULT_HANG;
    }
}

static bool continue_on_host(survey *survey, GError **error) {
    static const fault_kind kinds[] = {[HARNESS_UNDEFINED] = FAULT_UNDEFINED_BEHAVIOUR,
                                       [HARNESS_CRASHED] = FAULT_CRASH,
                                       [HARNESS_ABANDONED] = FAULT_HANG};
    const fuzz_engine build = survey->edges ? ENGINE_COVERAGE : ENGINE_LIBFUZZER;
    const size_t count = MIN(survey->calls->len - survey->next, MAX_HOST_CALLS);
    g_autoptr(host_run) run = host_run_new(survey->probe.host, build, error);
    if (!run) {
        return false;
    }
    run->quick_report = true;
    run->leniency = (harness_leniency){1, survey->is_known_to_hang};
    run->notes_edges = survey->edges != NULL;
    const char *const argv[] = {survey->probe.host->programs[build], NULL};
    g_autofree harness_plan *plan = NULL;
    if (!host_run_write_plan(run, &survey->probe.subject, 1, calls_at(survey->calls, survey->next),
                             count, error) ||
        !host_run_start(run, argv, error) || !host_run_finish(run, error) ||
        !(plan = host_run_read_plan(run, error))) {
        return false;
    }
    g_autofree harness_outcome *notes = host_run_read_notes(run, count * sizeof *notes);
    if (!notes) {
        return stop_requested() || host_run_fail(run, "the sanitized program", error);
    }
    const size_t answered = MIN(plan->mailbox.answered, count);
    for (size_t index = 0; index < answered; index++) {
        if (survey->edges) {
            survey->edges[survey->next] = notes[index].edges;
        }
        if (notes[index].ending == HARNESS_RETURNED) {
            note_reply(survey, &plan->exchanges[index].reply);
        } else {
            note_no_reply(survey, kinds[MIN(notes[index].ending, HARNESS_ABANDONED)]);
        }
    }
    if (answered < MIN(plan->mailbox.count, count)) {
        fault last = {0};
        fault_from_log(run, &last);
        note_end_of_program(survey, last.kind);
    }
    return true;
}

static bool continue_on_chip(survey *survey, GError **error) {
    const size_t count = survey->calls->len - survey->next;
    g_autofree guest_reply *replies = g_new0(guest_reply, count);
    g_autoptr(GError) failure = NULL;
    size_t answered = 0;
    if (!guest_run(survey->probe.program, calls_at(survey->calls, survey->next), replies, count,
                   &answered, &failure) &&
        !error_is_guest_fault(failure)) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return false;
    }
    answered = failure ? MIN(answered, count - 1) : count;
    for (size_t index = 0; index < answered; index++) {
        note_reply(survey, &replies[index]);
    }
    if (failure) {
        note_end_of_program(survey, failure->code == ERROR_GUEST_HUNG ? FAULT_HANG : FAULT_CRASH);
    }
    return true;
}

static call_outcome *complete(survey survey, GError **error) {
    const int64_t deadline = g_get_monotonic_time() + HARNESS_SURVEY_SECONDS * G_TIME_SPAN_SECOND;
    g_autofree call_outcome *outcomes = g_new0(call_outcome, survey.calls->len + 1);
    survey.outcomes = outcomes;
    while (survey.next < survey.calls->len && !survey.has_hung && !stop_requested() &&
           g_get_monotonic_time() < deadline) {
        if (!(survey.probe.host ? continue_on_host : continue_on_chip)(&survey, error)) {
            return NULL;
        }
    }
    return g_steal_pointer(&outcomes);
}

call_outcome *survey_run(const probe *probe, const GArray *calls, bool is_known_to_hang,
                         GError **error) {
    return complete((survey){*probe, calls, .is_known_to_hang = is_known_to_hang}, error);
}

call_outcome *survey_trace(const fuzzer *fuzzer, const subject *subject, const GArray *calls,
                           bool is_known_to_hang, edge_set **edges, GError **error) {
    *edges = g_new0(edge_set, calls->len + 1);
    const probe traced = {*subject, &target_host, .host = fuzzer};
    return complete((survey){traced, calls, is_known_to_hang, .edges = *edges}, error);
}
