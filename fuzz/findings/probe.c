#include "probe.h"

#include "fuzz/engines/stop.h"

/* Sets found's kind and detail where fewer than count requests were answered. */
static bool run_on_host(const probe *probe, const guest_request *requests, guest_reply *replies,
                        size_t count, fault *fault, char **log, GError **error) {
    g_autoptr(host_run) run = host_run_new(probe->host, ENGINE_LIBFUZZER, error);
    if (!run) {
        return false;
    }
    run->quick_report = log == NULL;
    const char *const argv[] = {probe->host->programs[ENGINE_LIBFUZZER], NULL};
    g_autofree harness_plan *plan = NULL;
    if (!host_run_write_plan(run, &probe->subject, 1, requests, count, error) ||
        !host_run_start(run, argv, error) || !host_run_finish(run, error) ||
        !(plan = host_run_read_plan(run, error))) {
        return false;
    }
    fault->index = MIN(plan->mailbox.answered, count);
    for (size_t index = 0; index < fault->index; index++) {
        replies[index] = plan->exchanges[index].reply;
    }
    if (fault->index < count) {
        fault_from_log(run, fault);
    }
    if (log) {
        *log = g_steal_pointer(&run->log);
    }
    return true;
}

static bool run_on_chip(const probe *probe, const guest_request *requests, guest_reply *replies,
                        size_t count, fault *fault, GError **error) {
    g_autoptr(GError) failure = NULL;
    if (guest_run(probe->program, requests, replies, count, &fault->index, &failure)) {
        fault->index = count;
        return true;
    }
    if (!error_is_guest_fault(failure)) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return false;
    }
    fault->index = MIN(fault->index, count - 1);
    fault->kind = failure->code == ERROR_GUEST_HUNG ? FAULT_HANG : FAULT_CRASH;
    g_strlcpy(fault->detail, failure->message, sizeof fault->detail);
    return true;
}

bool probe_run(const probe *probe, const guest_request *requests, size_t count, fault_kind sought,
               fault *found, char **log, GError **error) {
    *found = (fault){0};
    if (count == 0) {
        return true;
    }
    g_autoptr(GArray) storage =
        g_array_sized_new(FALSE, TRUE, sizeof(guest_reply), (unsigned)count);
    guest_reply *replies = (guest_reply *)g_array_set_size(storage, (unsigned)count)->data;
    if (probe->host ? !run_on_host(probe, requests, replies, count, found, log, error)
                    : !run_on_chip(probe, requests, replies, count, found, error)) {
        return false;
    }
    /* Ctrl-C reaches the children too, which is no fault of theirs. */
    if (found->kind == FAULT_CRASH && stop_requested()) {
        found->kind = FAULT_NONE;
    }
    const bool answers_matter = sought == FAULT_NONE || sought == FAULT_WRONG_ANSWER;
    size_t comparisons = 0;
    for (size_t index = 0; answers_matter && index < found->index; index++) {
        const verdict judged = subject_judge(&probe->subject, &requests[index], &replies[index]);
        comparisons += judged != VERDICT_NOT_JUDGED;
        if (judged == VERDICT_WRONG) {
            *found = (fault){.kind = FAULT_WRONG_ANSWER, .index = index, .reply = replies[index]};
        }
    }
    found->comparisons = comparisons;
    if (found->kind != FAULT_NONE) {
        found->request = requests[found->index];
    }
    return true;
}

const char *probe_subject_name(const probe *probe) {
    if (probe->subject.method) {
        return probe->subject.method->name;
    }
    return probe->host ? probe->host->name : FUZZER_LIBRARY;
}

void fault_sequence(const fault *fault, const guest_request *requests, GArray *calls) {
    size_t first = fault->index;
    while (first > 0 && requests[first].option != SIGNATURE_FRESH_START) {
        first--;
    }
    g_array_append_vals(g_array_set_size(calls, 0), requests + first,
                        (unsigned)(fault->index - first + 1));
}
