/* Looks for further bugs among the failing calls of a subject that has findings. Undefined
 * behaviour is told apart by its site, and hangs are not told apart. A wrong answer or a crash is
 * examined if its trace shows something new: it is shrunk, and its cause is compared with the
 * others'. */
#include "findings.h"

#include "fuzz/engines/stop.h"
#include "shrink.h"

/* Calls that are left unexamined after this long will come again in a later batch. */
#define EXAMINING_SECONDS 4

typedef struct sieve {
    findings *findings;
    const probe *probe;
    cause_finder tracer;
    cause dismissed; /* Of calls that ended otherwise when they were made alone. */

    /* Of the call under examination. */
    fault_kind kind;
    bool is_local;
} sieve;

/* The user's method may be written for one chip alone, so a failed build is no error. */
static cause_finder tracer_for(findings *findings, const probe *probe) {
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locked = g_rec_mutex_locker_new(&findings->mutex);
    const method *method = probe->subject.method;
    g_autofree char *name = fuzzer_name_for(method ? method : &method_exact);
    fuzzer *host = fuzzers_find(findings->fuzzers, name, NULL);
    if (!g_hash_table_contains(findings->tracers, host)) {
        g_autoptr(GPtrArray) wanted = g_ptr_array_new();
        g_ptr_array_add(wanted, host);
        const bool is_built = host->programs[ENGINE_COVERAGE] ||
                              fuzzers_build(wanted, (bool[ENGINE_COUNT]){[ENGINE_COVERAGE] = true},
                                            findings->build.core_dir, NULL);
        g_hash_table_insert(findings->tracers, host, is_built ? host : NULL);
        if (!is_built) {
            fprintf(stderr,
                    "fuzz: the host cannot build %s, so only kinds of fault are told apart\n",
                    probe_subject_name(probe));
        }
    }
    return (cause_finder){g_hash_table_lookup(findings->tracers, host),
                          findings_count(findings, probe, FAULT_HANG) != 0};
}

static bool may_be_cause(const sieve *sieve, const finding *known) {
    return known->cause && finding_is_of(known, sieve->probe) && known->fault.kind == sieve->kind &&
           known->cause->is_local == sieve->is_local &&
           (!sieve->is_local || finding_fails_on(known, sieve->probe->chip));
}

static GPtrArray *possible_causes(const sieve *sieve) {
    GPtrArray *causes = g_ptr_array_new();
    for (unsigned index = 0; index < sieve->findings->list->len; index++) {
        const finding *known = sieve->findings->list->pdata[index];
        if (may_be_cause(sieve, known)) {
            g_ptr_array_add(causes, known->cause);
        }
    }
    return causes;
}

static bool study_findings(sieve *sieve, GError **error) {
    for (unsigned index = 0; index < sieve->findings->list->len; index++) {
        finding *known = sieve->findings->list->pdata[index];
        const fault_kind kind = known->fault.kind;
        if (known->cause || !finding_is_of(known, sieve->probe) || !known->is_repeatable ||
            known->input_path || (kind != FAULT_WRONG_ANSWER && kind != FAULT_CRASH)) {
            continue;
        }
        sieve->kind = kind;
        sieve->is_local = false;
        g_autoptr(GPtrArray) others = possible_causes(sieve);
        known->cause = g_new0(cause, 1);
        if (!cause_study(&sieve->tracer, &known->place, &known->fault, others, known->cause,
                         error)) {
            return false;
        }
    }
    return true;
}

/* Turns the sieve to a failing call, and tells whether there is anything to learn from it. */
static bool is_unexplained(sieve *sieve, fault_kind kind, const call_trace *trace) {
    sieve->kind = kind;
    sieve->is_local = trace->kind != kind;
    g_autoptr(GPtrArray) causes = possible_causes(sieve);
    return trace->was_traced && trace->kind != FAULT_HANG && !causes_cover(causes, trace);
}

static bool keep_unexplained(GArray *calls, void *context, GError **error) {
    const sieve *examining = context;
    sieve trial = *examining;
    g_autofree call_trace *traces = cause_trace(&trial.tracer, &trial.probe->subject, calls, error);
    unsigned kept = 0;
    for (unsigned index = 0; traces && index < calls->len; index++) {
        if (is_unexplained(&trial, examining->kind, &traces[index]) &&
            trial.is_local == examining->is_local) {
            g_array_index(calls, guest_request, kept++) = *calls_at(calls, index);
        }
    }
    g_array_set_size(calls, kept);
    return traces != NULL;
}

/* Whether the function of one fault fails alike on the operands of another. */
static bool fails_on_operands(const probe *probe, const fault *own, const fault *other, bool *fails,
                              GError **error) {
    guest_request call = other->request;
    call.operation = own->request.operation;
    fault found = {0};
    const bool ran = !subject_accepts(&probe->subject, &call) ||
                     probe_run(probe, &call, 1, FAULT_NONE, &found, NULL, error);
    *fails |= found.kind == own->kind;
    return ran;
}

/* The library's functions share code, but each has branches of its own. */
static bool is_same_bug(const sieve *sieve, const finding *known, const fault *found,
                        const cause *cause, bool *is_same, GError **error) {
    if (known->fault.request.operation == found->request.operation) {
        *is_same = causes_are_same(known->cause, cause);
        return true;
    }
    *is_same =
        cause->blamed_edge != CAUSE_NO_EDGE && cause->blamed_edge == known->cause->blamed_edge;
    return fails_on_operands(sieve->probe, found, &known->fault, is_same, error) &&
           fails_on_operands(&known->place, &known->fault, found, is_same, error);
}

static bool examine(sieve *sieve, fault found, GError **error) {
    g_autoptr(GPtrArray) others = possible_causes(sieve);
    cause studied;
    if (!shrink_same_bug(sieve->probe, FINDINGS_SHRINKING_SECONDS, keep_unexplained, sieve, &found,
                         error) ||
        !cause_study(&sieve->tracer, sieve->probe, &found, others, &studied, error)) {
        return false;
    }
    for (unsigned index = 0; index < sieve->findings->list->len; index++) {
        const finding *known = sieve->findings->list->pdata[index];
        bool is_same = false;
        if (may_be_cause(sieve, known) &&
            !is_same_bug(sieve, known, &found, &studied, &is_same, error)) {
            return false;
        }
        if (is_same) {
            cause_add_seen(known->cause, &studied.trace);
            return true;
        }
    }
    if (stop_requested()) {
        return true; /* The study was cut short. */
    }
    finding *made = findings_file_call(sieve->findings, sieve->probe, found, NULL, error);
    if (made) {
        made->cause = g_memdup2(&studied, sizeof studied);
    }
    return made != NULL;
}

static bool has_site(const sieve *sieve, const fault *found) {
    for (unsigned index = 0; index < sieve->findings->list->len; index++) {
        const finding *known = sieve->findings->list->pdata[index];
        if (finding_is_of(known, sieve->probe) && known->fault.kind == found->kind &&
            known->fault.site == found->site) {
            return true;
        }
    }
    return false;
}

/* For a fault that has no cause to study. `seen` is how it ended in its batch, and `alone` how by
 * itself. */
static bool file_if_unlike(const sieve *sieve, fault seen, const fault *alone, GError **error) {
    fault found = alone->kind == FAULT_NONE ? seen : *alone;
    const bool is_like = alone->kind == FAULT_UNDEFINED_BEHAVIOUR
                             ? has_site(sieve, alone)
                             : findings_count(sieve->findings, sieve->probe, found.kind) != 0;
    return is_like || stop_requested() ||
           (shrink_same_bug(sieve->probe, FINDINGS_SHRINKING_SECONDS, NULL, NULL, &found, error) &&
            findings_file_call(sieve->findings, sieve->probe, found, NULL, error));
}

static bool is_dismissed(sieve *sieve, const call_trace *trace) {
    g_autoptr(GPtrArray) causes = g_ptr_array_new();
    if (sieve->dismissed.trace.was_traced) {
        g_ptr_array_add(causes, &sieve->dismissed);
    }
    return causes_cover(causes, trace);
}

static bool has_room(const sieve *sieve, int64_t deadline) {
    return g_get_monotonic_time() < deadline && !stop_requested() &&
           !findings_are_full(sieve->findings, sieve->probe);
}

static bool sift_call(sieve *sieve, const fault *seen, const call_trace *trace, int64_t deadline,
                      GError **error) {
    if (seen->kind == FAULT_HANG) {
        return file_if_unlike(sieve, *seen, seen, error);
    }
    const bool is_undefined = seen->kind == FAULT_UNDEFINED_BEHAVIOUR;
    if (!is_undefined &&
        (!is_unexplained(sieve, seen->kind, trace) || is_dismissed(sieve, trace))) {
        return true;
    }
    fault alone;
    if (!probe_run(sieve->probe, &seen->request, 1, FAULT_NONE, &alone, NULL, error)) {
        return false;
    }
    if (is_undefined || alone.kind != seen->kind) {
        sieve->dismissed.trace.was_traced = true;
        cause_add_seen(&sieve->dismissed, trace);
        return file_if_unlike(sieve, *seen, &alone, error);
    }
    /* Shrinking may keep just one of the call's new branches. */
    do {
        if (!examine(sieve, alone, error)) {
            return false;
        }
    } while (has_room(sieve, deadline) && is_unexplained(sieve, seen->kind, trace));
    return true;
}

static bool sift_failures(sieve *sieve, const GArray *calls, const call_outcome *outcomes,
                          GError **error) {
    g_autofree call_trace *traces =
        cause_trace(&sieve->tracer, &sieve->probe->subject, calls, error);
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locked =
        g_rec_mutex_locker_new(&sieve->findings->mutex);
    if (!traces || !findings_spread(sieve->findings, sieve->probe, error) ||
        !study_findings(sieve, error)) {
        return false;
    }
    const int64_t deadline = g_get_monotonic_time() + EXAMINING_SECONDS * G_TIME_SPAN_SECOND;
    for (size_t index = 0; index < calls->len && has_room(sieve, deadline); index++) {
        fault seen = {outcomes[index].kind, .request = *calls_at(calls, index),
                      .reply = outcomes[index].reply};
        g_strlcpy(seen.detail, seen.kind == FAULT_HANG ? FAULT_HANG_DETAIL : "",
                  sizeof seen.detail);
        if (!sift_call(sieve, &seen, &traces[index], deadline, error)) {
            return false;
        }
    }
    return true;
}

/* A crash costs a chip a new start, and a hang seconds. The host foresees most in microseconds. */
static bool keep_survivable(sieve *sieve, GArray *calls, GError **error) {
    g_autofree call_trace *traces =
        cause_trace(&sieve->tracer, &sieve->probe->subject, calls, error);
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locked =
        g_rec_mutex_locker_new(&sieve->findings->mutex);
    if (!traces || !study_findings(sieve, error)) {
        return false;
    }
    unsigned kept = 0;
    for (unsigned index = 0; index < calls->len; index++) {
        const call_trace *trace = &traces[index];
        const bool is_fatal = trace->kind == FAULT_CRASH || trace->kind == FAULT_HANG;
        if (trace->was_traced && (!is_fatal || is_unexplained(sieve, FAULT_CRASH, trace))) {
            g_array_index(calls, guest_request, kept++) = *calls_at(calls, index);
        }
    }
    g_array_set_size(calls, kept);
    return true;
}

bool findings_sift(findings *findings, const probe *probe, const GArray *offered,
                   call_counts *counts, GError **error) {
    if (findings_are_full(findings, probe)) {
        return true;
    }
    sieve sieve = {findings, probe, .tracer = tracer_for(findings, probe)};
    const bool is_known_to_hang = sieve.tracer.is_known_to_hang;
    g_autoptr(GArray) calls = g_array_copy((GArray *)offered);
    if (!probe->host && (is_known_to_hang || findings_count(findings, probe, FAULT_CRASH) != 0) &&
        !keep_survivable(&sieve, calls, error)) {
        return false;
    }
    g_autofree call_outcome *outcomes = survey_run(probe, calls, is_known_to_hang, error);
    if (!outcomes) {
        return false;
    }
    unsigned failing = 0;
    for (unsigned index = 0; index < calls->len; index++) {
        const call_outcome outcome = outcomes[index];
        counts->executions += outcome.was_tried;
        counts->comparisons += outcome.was_compared;
        counts->failures += outcome.kind != FAULT_NONE;
        if (outcome.kind == FAULT_HANG && is_known_to_hang) {
            counts->is_stuck = !probe->host;
        } else if (outcome.kind != FAULT_NONE) {
            g_array_index(calls, guest_request, failing) = *calls_at(calls, index);
            outcomes[failing++] = outcome;
        }
    }
    return failing == 0 || sift_failures(&sieve, g_array_set_size(calls, failing), outcomes, error);
}
