#include "findings.h"

#include "fuzz/engines/corpus.h"
#include "fuzz/engines/engine.h"
#include "shrink.h"

static void finding_free(void *data) {
    finding *finding = data;
    g_clear_pointer(&finding->calls, g_array_unref);
    g_ptr_array_unref(finding->also_on);
    g_ptr_array_unref(finding->tried_on);
    g_free(finding->input_path);
    g_free(finding->cause);
    g_free(finding);
}

void findings_init(findings *findings) {
    g_rec_mutex_init(&findings->mutex);
    findings->list = g_ptr_array_new_with_free_func(finding_free);
    findings->tracers = g_hash_table_new(NULL, NULL);
}

void findings_clear(findings *findings) {
    g_rec_mutex_clear(&findings->mutex);
    g_ptr_array_unref(findings->list);
    g_hash_table_unref(findings->tracers);
    g_clear_pointer(&findings->ledger, g_ptr_array_unref);
}

bool finding_is_of(const finding *finding, const probe *probe) {
    return g_str_equal(probe_subject_name(&finding->place), probe_subject_name(probe));
}

bool finding_fails_on(const finding *finding, const target *chip) {
    return finding->place.chip == chip || g_ptr_array_find(finding->also_on, chip->name, NULL);
}

/* chip may be NULL, for anywhere. */
static unsigned count(findings *findings, const probe *probe, fault_kind kind, const target *chip) {
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locked = g_rec_mutex_locker_new(&findings->mutex);
    unsigned matches = 0;
    for (unsigned index = 0; index < findings->list->len; index++) {
        const finding *known = findings->list->pdata[index];
        matches += finding_is_of(known, probe) &&
                   (kind == FAULT_NONE || known->fault.kind == kind) &&
                   (!chip || finding_fails_on(known, chip));
    }
    return matches;
}

unsigned findings_count(findings *findings, const probe *probe, fault_kind kind) {
    return count(findings, probe, kind, NULL);
}

unsigned findings_count_here(findings *findings, const probe *probe) {
    return count(findings, probe, FAULT_NONE, probe->chip);
}

bool findings_are_full(findings *findings, const probe *probe) {
    return findings->state_dir && findings_count(findings, probe, FAULT_NONE) >= findings->limit;
}

/* A hang is too slow to run on every target, and some faults cannot be run again. So for these, an
 * earlier finding of the same kind is taken to be the same. */
static earlier_finding *earlier_of_same_kind(const findings *findings, const finding *made) {
    for (unsigned index = 0; findings->ledger && index < findings->ledger->len; index++) {
        earlier_finding *earlier = findings->ledger->pdata[index];
        const bool are_comparable = made->fault.kind == FAULT_HANG ||
                                    (!made->is_repeatable && !earlier_is_repeatable(earlier));
        if (are_comparable && !earlier->has_recurred && !earlier_is_fixed(earlier) &&
            earlier_is_of(earlier, probe_subject_name(&made->place)) &&
            earlier_has_kind(earlier, made->fault.kind)) {
            return earlier;
        }
    }
    return NULL;
}

finding *findings_publish(findings *findings, finding made, const char *log) {
    made.also_on = g_ptr_array_new();
    made.tried_on = g_ptr_array_new();
    g_ptr_array_add(made.tried_on, (void *)made.place.chip->name);
    made.earlier = made.earlier ? made.earlier : earlier_of_same_kind(findings, &made);
    if (made.earlier) {
        made.earlier->has_recurred = true;
    }
    if (!made.is_repeatable && !made.place.subject.signature) {
        char *detail = made.fault.detail;
        g_strlcat(detail, *detail ? "; " : "", sizeof made.fault.detail);
        g_strlcat(detail, "it did not fail again alone, so earlier calls play a part",
                  sizeof made.fault.detail);
    }
    finding *kept = g_memdup2(&made, sizeof made);
    g_ptr_array_add(findings->list, kept);
    if (findings->announce) {
        findings->announce(kept, log, findings->context);
    }
    return kept;
}

static char *save_input(const findings *findings, const char *fuzzer_name, GBytes *input,
                        GError **error) {
    g_autofree char *directory = engine_findings_dir(findings->state_dir, fuzzer_name);
    return corpus_add(directory, input, error);
}

finding *findings_file_call(findings *findings, const probe *probe, fault found,
                            earlier_finding *earlier, GError **error) {
    g_autofree char *log = NULL;
    fault alone = found;
    /* Seeing a hang again costs seconds, but one that needs earlier calls could never be rerun. */
    const bool is_tried = found.kind != FAULT_HANG || (findings->state_dir && !earlier);
    if (is_tried && !probe_run(probe, &found.request, 1, FAULT_NONE, &alone, &log, error)) {
        return NULL;
    }
    if (alone.kind != FAULT_NONE) {
        alone.site = found.site; /* A whole report words it differently. */
        found = alone;
    }
    if (findings->state_dir) {
        const hard_input input = subject_input_for(&found.request);
        g_autoptr(GBytes) bytes = g_bytes_new(&input, sizeof input);
        g_autofree char *name =
            fuzzer_name_for(probe->subject.method ? probe->subject.method : &method_exact);
        g_autofree char *path = save_input(findings, name, bytes, error);
        if (!path) {
            return NULL;
        }
    }
    const finding made = {*probe, found, .is_repeatable = alone.kind != FAULT_NONE,
                          .earlier = earlier};
    return findings_publish(findings, made, log);
}

bool findings_spread(findings *findings, const probe *probe, GError **error) {
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locked = g_rec_mutex_locker_new(&findings->mutex);
    for (unsigned index = 0; index < findings->list->len; index++) {
        const finding *known = findings->list->pdata[index];
        if (!finding_is_of(known, probe) || known->input_path || !known->is_repeatable ||
            known->fault.kind == FAULT_HANG ||
            g_ptr_array_find(known->tried_on, probe->chip->name, NULL)) {
            continue;
        }
        g_ptr_array_add(known->tried_on, (void *)probe->chip->name);
        guest_request request = known->fault.request;
        request.operation &= ~(uint32_t)HOST_OP_PORTABLE;
        fault replayed = {0};
        if (request.operation < LIBRARY_OP_COUNT &&
            !probe_run(probe, &request, 1, FAULT_NONE, &replayed, NULL, error)) {
            return false;
        }
        if (replayed.kind == known->fault.kind) {
            g_ptr_array_add(known->also_on, (void *)probe->chip->name);
        }
    }
    return true;
}

/* In a replay every place gets the same call, so faults of one kind are one finding. */
static bool add_replayed(findings *findings, const probe *probe, const fault *fault,
                         GError **error) {
    for (unsigned index = 0; index < findings->list->len; index++) {
        const finding *known = findings->list->pdata[index];
        if (finding_is_of(known, probe) && known->fault.kind == fault->kind) {
            g_ptr_array_add(known->also_on, (void *)probe->chip->name);
            return true;
        }
    }
    return findings_file_call(findings, probe, *fault, NULL, error) != NULL;
}

bool findings_add(findings *findings, const probe *probe, const fault *found,
                  const guest_request *requests, GError **error) {
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locked = g_rec_mutex_locker_new(&findings->mutex);
    const signature *signature = probe->subject.signature;
    if (signature) {
        /* `check` shrinks the one that it reports, on the target that it chooses. */
        GArray *calls = signature->is_rising ? calls_new() : NULL;
        if (calls) {
            fault_sequence(found, requests, calls);
        }
        findings_publish(findings, (finding){*probe, *found, .calls = calls}, NULL);
        return true;
    }
    if (!findings->state_dir) {
        return add_replayed(findings, probe, found, error);
    }
    /* Another thread may have come first. */
    fault shrunk = *found;
    return findings_count(findings, probe, FAULT_NONE) != 0 ||
           (shrink_same_bug(probe, FINDINGS_SHRINKING_SECONDS, NULL, NULL, &shrunk, error) &&
            findings_file_call(findings, probe, shrunk, NULL, error));
}

static bool has_site(const findings *findings, const finding *made) {
    for (unsigned index = 0; index < findings->list->len; index++) {
        const finding *known = findings->list->pdata[index];
        const bool have_no_site = !known->is_repeatable && !made->is_repeatable;
        if (finding_is_of(known, &made->place) && known->fault.kind == made->fault.kind &&
            (known->fault.site == made->fault.site || have_no_site)) {
            return true;
        }
    }
    return false;
}

/* Leaves *input as it is where a smaller one fails elsewhere. Then words the fault in full. */
static bool shrink_input(const fuzzer *host, GBytes **input, fault *found, GError **error) {
    g_autoptr(GBytes) smaller = g_bytes_ref(*input);
    g_autofree char *log = NULL;
    fault replayed;
    if (!engine_shrink(host, &smaller, error) ||
        !engine_replay(host, smaller, &replayed, NULL, error)) {
        return false;
    }
    if (replayed.kind == found->kind && replayed.site == found->site) {
        g_bytes_unref(*input);
        *input = g_steal_pointer(&smaller);
    }
    if (!engine_replay(host, *input, &replayed, &log, error)) {
        return false;
    }
    if (replayed.kind == found->kind) {
        g_strlcpy(found->detail, replayed.detail, sizeof found->detail);
    }
    return true;
}

bool findings_add_input(findings *findings, const probe *probe, GBytes *input, const char *path,
                        const fault *found, bool is_repeatable, GError **error) {
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locked = g_rec_mutex_locker_new(&findings->mutex);
    finding made = {*probe, *found, .is_repeatable = is_repeatable};
    if (!findings->state_dir) {
        made.input_path = g_strdup(path ? path : "");
        findings_publish(findings, made, NULL);
        return true;
    }
    if (findings_are_full(findings, probe) || has_site(findings, &made)) {
        return true;
    }
    g_autoptr(GBytes) smallest = g_bytes_ref(input);
    if ((is_repeatable && found->kind != FAULT_HANG &&
         !shrink_input(probe->host, &smallest, &made.fault, error)) ||
        !(made.input_path = save_input(findings, probe->host->name, smallest, error))) {
        return false;
    }
    findings_publish(findings, made, NULL);
    return true;
}
