/* Runs earlier findings again. One is fixed only when its own call has passed on every target where
 * it failed. A call that cannot be made, or that now fails in another way, leaves it open. */
#include "findings.h"

#include "fuzz/engines/engine.h"
#include "fuzz/engines/stop.h"
#include "results/model/document.h"

static bool is_open_on(const earlier_finding *earlier, const target *chip) {
    return g_ptr_array_find(earlier->open_places, g_intern_string(chip->name), NULL);
}

/* A fault may belong to one compiler or level of optimisation. */
static bool is_built_alike(const findings *findings, const earlier_finding *earlier,
                           const probe *probe) {
    const json_t *record = earlier->record;
    return probe->host ||
           (g_strcmp0(document_text(record, "compiler", NULL), findings->build.compiler) == 0 &&
            g_strcmp0(document_text(record, "opt", NULL), findings->build.optimisation) == 0);
}

static void note_pass(const findings *findings, earlier_finding *earlier, const probe *probe) {
    /* After Ctrl-C a crash is taken for no fault. */
    if (is_built_alike(findings, earlier, probe) && !stop_requested()) {
        g_ptr_array_remove(earlier->open_places, (void *)g_intern_string(probe->chip->name));
    }
}

static bool recheck_call(findings *findings, earlier_finding *earlier, const probe *probe,
                         call_counts *counts, GError **error) {
    g_autoptr(GArray) calls = calls_new();
    earlier_calls(earlier, &probe->subject, calls);
    if (calls->len == 0) {
        return true;
    }
    fault found;
    if (!probe_run(probe, calls_at(calls, 0), calls->len, FAULT_NONE, &found, NULL, error)) {
        return false;
    }
    counts->executions += found.kind == FAULT_NONE ? calls->len : found.index + 1;
    counts->comparisons += found.comparisons;
    if (found.kind == FAULT_NONE) {
        note_pass(findings, earlier, probe);
    }
    return earlier->has_recurred || !earlier_has_kind(earlier, found.kind) ||
           findings_file_call(findings, probe, found, earlier, error);
}

static bool recheck_input(findings *findings, earlier_finding *earlier, const probe *probe,
                          call_counts *counts, GError **error) {
    g_autofree char *directory = engine_findings_dir(findings->state_dir, probe->host->name);
    g_autofree char *name = g_path_get_basename(document_text(earlier->record, "input", ""));
    g_autofree char *path = g_build_filename(directory, name, NULL);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GBytes) input = g_file_load_bytes(file, NULL, NULL, NULL);
    if (!input) {
        return true;
    }
    fault found;
    if (!engine_replay(probe->host, input, &found, NULL, error)) {
        return false;
    }
    counts->executions++;
    if (found.kind == FAULT_NONE) {
        note_pass(findings, earlier, probe);
    } else if (earlier_has_kind(earlier, found.kind)) {
        /* The record has the words of the whole report. */
        g_strlcpy(found.detail, document_text(earlier->record, "detail", ""), sizeof found.detail);
        const finding known = {*probe, found, .input_path = g_steal_pointer(&path),
                               .is_repeatable = true, .earlier = earlier};
        findings_publish(findings, known, NULL);
    }
    return true;
}

bool findings_recheck(findings *findings, const probe *probe, call_counts *counts, GError **error) {
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locked = g_rec_mutex_locker_new(&findings->mutex);
    const bool takes_inputs = probe->host && !probe->subject.on_host;
    for (unsigned index = 0; index < findings->ledger->len && !stop_requested(); index++) {
        earlier_finding *earlier = findings->ledger->pdata[index];
        const bool is_too_slow =
            earlier_has_kind(earlier, FAULT_HANG) && !is_open_on(earlier, probe->chip);
        if (earlier_is_of(earlier, probe_subject_name(probe)) && earlier_is_repeatable(earlier) &&
            !is_too_slow &&
            !(takes_inputs ? recheck_input : recheck_call)(findings, earlier, probe, counts,
                                                           error)) {
            return false;
        }
    }
    return true;
}
