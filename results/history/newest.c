#include "newest.h"

#include "ledger.h"
#include "results/model/document.h"

typedef struct combiner {
    ledger book;
    json_t *stamps;      /* By kind: the run that its newest results are from. */
    json_t *fuzz, *scan; /* The newest such sections. */
    json_t *skips;       /* Of measurements: since the newest rows. */
    json_t *targets;     /* The toolchains that priced the checks. */
} combiner;

/* Copies the members of these names that `from` has. The names end with NULL. */
static json_t *copy_members(json_t *into, const json_t *from, const char *const *names) {
    for (; *names; names++) {
        json_object_set(into, *names, json_object_get(from, *names));
    }
    return into;
}

static json_t *stamp_of(const json_t *provenance) {
    return copy_members(json_object(), provenance,
                        (const char *[]){"date", "commit", "dirty", "project_commit",
                                         "project_dirty", "project_subject", NULL});
}

static json_t *summarise_campaigns(const json_t *fuzz) {
    json_t *summaries = json_array();
    size_t index;
    const json_t *campaign;
    json_array_foreach(json_object_get(fuzz, "campaigns"), index, campaign) {
        json_t *summary = json_pack(
            "{sO*}", "covered", json_object_get(json_object_get(campaign, "coverage"), "covered"));
        json_array_append_new(
            summaries,
            copy_members(summary, campaign,
                         (const char *[]){"engine", "target", "executions", "corpus_size", NULL}));
    }
    return summaries;
}

/* How many sites there are of each verdict_word(). All uses of a macro count as one. */
static json_t *count_sites(const json_t *sites) {
    json_t *counts = json_object();
    for (size_t index = 0; index < json_array_size(sites); index++) {
        const json_t *site = json_array_get(sites, index);
        if (document_text(site, "same_as", NULL)) {
            continue;
        }
        const char *word = verdict_word(VERDICT_SITE, site);
        json_object_set_new(counts, word,
                            json_integer(json_integer_value(json_object_get(counts, word)) + 1));
    }
    return counts;
}

static void summarise(const combiner *state, digest *run, const json_t *verdicts) {
    json_object_set_new(run->summary, "position", json_integer(state->book.run_count - 1));
    if (digest_has(run, "fuzz")) {
        json_object_set_new(run->summary, "campaigns",
                            summarise_campaigns(json_object_get(verdicts, "fuzz")));
    }
    if (digest_has(run, "scan")) {
        json_object_set_new(run->summary, "sites", count_sites(state->book.lists[VERDICT_SITE]));
    }
}

/* `skewline fuzz` lists its skips at the top of the document, and `skewline run` under `fuzz`. */
static void take_skips(combiner *state, const digest *run, const json_t *verdicts) {
    json_t *fuzz = json_object_get(verdicts, "fuzz");
    const bool has_rows = digest_has(run, "rows");
    if (has_rows) {
        json_array_clear(state->skips);
    }
    size_t index;
    json_t *skip;
    json_array_foreach(json_object_get(verdicts, "skipped"), index, skip) {
        if (!skip_is_unchecked(skip)) {
            json_array_append(fuzz && !has_rows ? document_member(fuzz, "skipped", json_array)
                                                : state->skips,
                              skip);
        }
    }
}

static void take_fuzz(combiner *state, json_t *fuzz, json_t *stamp) {
    /* Fuzzing that could not start leaves the last campaigns in view, beside its reason. */
    if (state->fuzz && json_array_size(json_object_get(fuzz, "campaigns")) == 0) {
        copy_members(state->fuzz, fuzz, (const char *[]){"skipped", "fixed", NULL});
        return;
    }
    json_decref(state->fuzz);
    state->fuzz = json_incref(fuzz);
    json_object_set(state->stamps, "fuzz", stamp);
}

static void take_run(combiner *state, digest *run) {
    json_auto_t *verdicts = digest_verdicts(run);
    json_auto_t *stamp = stamp_of(run->provenance);
    ledger_add(&state->book, run, verdicts, stamp);
    summarise(state, run, verdicts);
    take_skips(state, run, verdicts);
    size_t index;
    const json_t *kind;
    json_array_foreach(json_object_get(run->summary, "kinds"), index, kind) {
        const char *name = json_string_value(kind);
        /* A document that was itself combined knows where its sections are from. */
        json_t *own = json_object_get(json_object_get(run->provenance, "sections"), name);
        if (g_str_equal(name, "fuzz")) {
            take_fuzz(state, json_object_get(verdicts, name), own ? own : stamp);
        } else {
            json_object_set(state->stamps, name, own ? own : stamp);
        }
    }
    if (digest_has(run, "scan")) {
        json_decref(state->scan);
        state->scan = json_incref(json_object_get(verdicts, "scan"));
    }
    if (digest_has(run, "checks")) {
        json_object_update(state->targets, json_object_get(run->provenance, "targets"));
    }
}

/* A ledger's list for the document: only the items older than their section keep their marks. */
static json_t *finished_list(const combiner *state, unsigned list, const char *section) {
    size_t index;
    json_t *item;
    json_array_foreach(state->book.lists[list], index, item) {
        if (json_object_get(item, "run") == json_object_get(state->stamps, section)) {
            json_object_del(item, "run");
            json_object_del(item, "occurrence");
        }
    }
    return state->book.lists[list];
}

/* One check's output repeats its fields at the top, where they would speak for the others too. */
static void drop_repeated_check(json_t *document) {
    json_auto_t *own =
        copy_members(json_object(), document,
                     (const char *[]){"format", "provenance", "rows", "skipped", "fuzz", NULL});
    const char *key;
    const json_t *value;
    json_auto_t *check = json_incref(json_array_get(json_object_get(document, "checks"), 0));
    json_object_foreach(check, key, value) {
        json_object_del(document, key);
    }
    json_object_update(document, own);
}

static void write_verdicts(const combiner *state, json_t *document) {
    json_t *checks = finished_list(state, VERDICT_CHECK, "checks");
    if (json_array_size(checks) > 1) {
        drop_repeated_check(document);
    }
    if (json_array_size(checks) > 0) {
        json_object_set(document, "checks", checks);
    }
    if (state->fuzz) {
        json_object_set(state->fuzz, "findings", finished_list(state, VERDICT_FINDING, "fuzz"));
        json_object_del(state->fuzz, "not_rerun");
        json_object_set(document, "fuzz", state->fuzz);
    }
    if (state->scan) {
        json_object_set(state->scan, "sites", finished_list(state, VERDICT_SITE, "scan"));
        json_object_set(state->scan, "files_unread", finished_list(state, LEDGER_UNREAD, "scan"));
        json_object_set(document, "scan", state->scan);
    }
    json_array_extend(state->skips, finished_list(state, LEDGER_UNCHECKED, "checks"));
    json_object_set(document, "skipped", state->skips);

    json_object_del(document, "forget");
    json_object_del(document, "failed_rows");
    size_t index;
    json_t *row;
    json_array_foreach(finished_list(state, LEDGER_FAILED_ROWS, "rows"), index, row) {
        if (json_object_get(row, "run")) {
            json_array_append(document_member(document, "failed_rows", json_array), row);
        }
    }
}

/* The rows' seed, host and toolchains stand for the document, since `compare` judges them by those.
 */
static void take_rows(json_t *document, const json_t *source) {
    json_t *provenance = json_object_get(document, "provenance");
    const json_t *origin = json_object_get(source, "provenance");
    copy_members(document, source, (const char *[]){"methods", "workloads", NULL});
    json_object_del(provenance, "seed");
    copy_members(provenance, origin, (const char *[]){"seed", "host", NULL});
    json_object_update(json_object_get(provenance, "targets"), json_object_get(origin, "targets"));
}

/* Each of these sections is taken whole, from the newest run that has it. */
static bool take_figures(json_t *document, const GPtrArray *runs, const GPtrArray *paths,
                         GError **error) {
    static const char *const kinds[] = {"rows", "clock", "batch", "table1", "day"};
    bool is_taken[G_N_ELEMENTS(kinds)] = {false};
    for (unsigned run = runs->len; run-- > 0;) {
        json_auto_t *source = NULL;
        for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++) {
            const bool is_wanted = !is_taken[kind] && digest_has(runs->pdata[run], kinds[kind]);
            is_taken[kind] |= is_wanted;
            if (!is_wanted || run == runs->len - 1) {
                continue;
            }
            source = source ? source : document_read(paths->pdata[run], error);
            if (!source) {
                return false;
            }
            json_object_set(document, kinds[kind], json_object_get(source, kinds[kind]));
            if (g_str_equal(kinds[kind], "rows")) {
                take_rows(document, source);
            }
        }
    }
    return true;
}

static void combiner_clear(combiner *state) {
    ledger_clear(&state->book);
    json_decref(state->stamps);
    json_decref(state->fuzz);
    json_decref(state->scan);
    json_decref(state->skips);
    json_decref(state->targets);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(combiner, combiner_clear)

json_t *newest_combine(const GPtrArray *runs, const GPtrArray *paths, json_t **changes,
                       GError **error) {
    json_auto_t *document = document_read(paths->pdata[paths->len - 1], error);
    if (!document) {
        return NULL;
    }
    g_auto(combiner) state = {.book = ledger_new(),
                              .stamps = json_object(),
                              .skips = json_array(),
                              .targets = json_object()};
    for (unsigned index = 0; index < runs->len; index++) {
        take_run(&state, runs->pdata[index]);
    }
    json_t *provenance = document_member(document, "provenance", json_object);
    json_object_update_missing(document_member(provenance, "targets", json_object), state.targets);
    json_object_set(provenance, "sections", state.stamps);
    write_verdicts(&state, document);
    *changes = json_incref(state.book.changes);
    return take_figures(document, runs, paths, error) ? json_incref(document) : NULL;
}
