/* The parts of a run that are right or wrong, and have no figure to compare. */
#include "parts.h"

#include "results/model/document.h"
#include "results/model/verdicts.h"

static char *label_finding(const json_t *finding) {
    GString *label = g_string_new(
        document_text(finding, "method", document_text(finding, "target", "a fuzzer's")));
    g_string_append_printf(label, " %s", document_text(finding, "kind", "fault"));
    /* One method may have several findings of a kind. */
    if (document_text(finding, "id", NULL) && document_text(finding, "i", NULL)) {
        g_string_append_printf(label, " at i=%s D=%s A=%s", document_text(finding, "i", ""),
                               document_text(finding, "d", "?"), document_text(finding, "a", "?"));
    }
    return g_string_free(label, FALSE);
}

static char *label_of(verdict_kind kind, const json_t *item) {
    if (kind == VERDICT_FINDING) {
        return label_finding(item);
    }
    const char *file = document_text(item, "file", "");
    if (kind == VERDICT_SITE) {
        return g_strdup_printf(
            "%s:%.0f %s", file, json_number_value(json_object_get(item, "line")),
            document_text(item, "expression", document_text(item, "function", "")));
    }
    const double occurrence = document_number(item, "occurrence");
    g_autofree char *number = occurrence > 1 ? g_strdup_printf(" %.0f", occurrence) : g_strdup("");
    return g_strdup_printf("%s %s check%s", document_text(item, "name", ""), file, number);
}

static void compare_pair(comparison *comparison, verdict_kind kind, const verdict_pair *pair,
                         const compare_options *options) {
    g_autofree char *label = label_of(kind, pair->after ? pair->after : pair->before);
    const bool failed = verdict_fails(kind, pair->before), fails = verdict_fails(kind, pair->after);
    const char *was = pair->before ? verdict_word(kind, pair->before) : "";
    const char *is = verdict_word(kind, pair->after);
    if (kind == VERDICT_FINDING && failed) {
        was = "open";
    }
    /* The first use of a faulty macro speaks for the others that failed with it. */
    const bool is_repeat = failed && document_text(pair->before, "same_as", NULL);
    if (is_repeat && (!pair->after || g_str_equal(was, is))) {
        return;
    }
    if (!pair->after && !pair->is_gone) {
        if (failed) {
            comparison_note(comparison, "Not looked at again: %s (%s).", label, was);
        }
        return;
    }
    comparison->verdicts_compared += pair->before && pair->after && kind == VERDICT_CHECK;
    const bool got_worse =
        fails && (!failed || (g_str_equal(was, "warning") && g_str_equal(is, "error")));
    if (got_worse) {
        comparison_add(comparison, CHANGE_REGRESSION, label, "verdict", was, is, "");
    } else if (fails) {
        comparison_note(comparison, "In both runs: %s (%s).", label,
                        kind == VERDICT_FINDING ? "known" : is);
    } else if (pair->before && g_str_equal(is, "unjudged") && !g_str_equal(was, is)) {
        comparison_add(comparison, options->fail_on_gone ? CHANGE_REGRESSION : CHANGE_GONE, label,
                       "verdict", was, is, "gone");
    } else if (failed) {
        comparison_add(comparison, CHANGE_IMPROVEMENT, label, "verdict", was,
                       verdict_is_narrowed(pair) ? "narrowed" : is, "");
    }
}

/* The state may have fixed a finding that came and went between the two runs. */
static void note_fixed(comparison *comparison, const json_t *old_findings, const json_t *after) {
    const json_t *fixed = json_object_get(json_object_get(after, "fuzz"), "fixed");
    json_auto_t *old_run = json_pack("{s{sO*}}", "fuzz", "findings", old_findings);
    g_autoptr(GArray) pairs = verdicts_pair(VERDICT_FINDING, fixed, old_run);
    for (size_t index = 0; index < json_array_size(fixed); index++) {
        if (!g_array_index(pairs, verdict_pair, index).after) {
            g_autofree char *label = label_finding(json_array_get(fixed, index));
            comparison_note(comparison, "Fixed, and not open in the old run: %s.", label);
        }
    }
}

static void note_unread(comparison *comparison, const json_t *after) {
    size_t index;
    const json_t *entry;
    json_array_foreach(json_object_get(json_object_get(after, "scan"), "files_unread"), index,
                       entry) {
        comparison_note(comparison, "%s was not read: %s", document_text(entry, "file", ""),
                        document_text(entry, "reason", ""));
    }
}

static unsigned count_files_in_common(const json_t *before, const json_t *after) {
    g_autoptr(GHashTable) old_files = scan_files_read(json_object_get(before, "scan"));
    g_autoptr(GHashTable) new_files = scan_files_read(json_object_get(after, "scan"));
    unsigned count = 0;
    GHashTableIter files;
    g_hash_table_iter_init(&files, new_files);
    for (void *file; g_hash_table_iter_next(&files, &file, NULL);) {
        count += g_hash_table_contains(old_files, file) != FALSE;
    }
    return count;
}

static const json_t *table1_rows(const json_t *document) {
    return json_object_get(json_object_get(document, "table1"), "rows");
}

static const char *table1_word(const json_t *row) {
    return json_is_false(json_object_get(row, "matches")) ? "differs" : "right";
}

static void compare_table1_row(comparison *comparison, const json_t *old_rows, const json_t *row) {
    const char *was = "", *is = table1_word(row);
    size_t index;
    const json_t *old_row;
    json_array_foreach(old_rows, index, old_row) {
        if (json_equal(json_object_get(old_row, "method"), json_object_get(row, "method")) &&
            document_number(old_row, "i") == document_number(row, "i")) {
            was = table1_word(old_row);
        }
    }
    g_autofree char *label = g_strdup_printf("Table I %s %g", document_text(row, "method", ""),
                                             document_number(row, "i"));
    const bool differed = g_str_equal(was, "differs"), differs = g_str_equal(is, "differs");
    comparison->verdicts_compared += *was != '\0';
    if (differs != differed) {
        comparison_add(comparison, differs ? CHANGE_REGRESSION : CHANGE_IMPROVEMENT, label,
                       "verdict", was, is, "");
    } else if (differs) {
        comparison_note(comparison, "In both runs: %s (%s).", label, is);
    }
}

static bool has_campaigns(const json_t *document) {
    return json_array_size(json_object_get(json_object_get(document, "fuzz"), "campaigns")) > 0;
}

static json_t *with_numbered_checks(const json_t *document) {
    json_t *copy = json_copy((json_t *)document);
    json_object_set_new(copy, "checks", json_deep_copy(verdicts_in(document, VERDICT_CHECK)));
    verdicts_number_checks(verdicts_in(copy, VERDICT_CHECK));
    return copy;
}

static json_t *open_findings(const json_t *fuzz) {
    json_t *findings = json_array();
    json_array_extend(findings, json_object_get(fuzz, "findings"));
    json_array_extend(findings, json_object_get(fuzz, "not_rerun"));
    return json_pack("{so}", "findings", findings);
}

void compare_verdicts(comparison *comparison, const json_t *before, const json_t *after,
                      const compare_options *options) {
    json_auto_t *old_run = with_numbered_checks(before);
    json_object_set_new(old_run, "fuzz", open_findings(json_object_get(before, "fuzz")));
    json_auto_t *new_run = with_numbered_checks(after);
    for (verdict_kind kind = 0; kind < VERDICT_KIND_COUNT; kind++) {
        /* A run of another kind leaves all of them alone, which needs no line for each. */
        if (!verdicts_in(new_run, kind)) {
            continue;
        }
        g_autoptr(GArray) pairs = verdicts_pair(kind, verdicts_in(old_run, kind), new_run);
        for (unsigned index = 0; index < pairs->len; index++) {
            compare_pair(comparison, kind, &g_array_index(pairs, verdict_pair, index), options);
        }
    }
    note_fixed(comparison, verdicts_in(old_run, VERDICT_FINDING), after);
    note_unread(comparison, after);
    comparison->verdicts_compared += has_campaigns(before) && has_campaigns(after);
    comparison->verdicts_compared += count_files_in_common(before, after);
    for (size_t index = 0; index < json_array_size(table1_rows(after)); index++) {
        compare_table1_row(comparison, table1_rows(before),
                           json_array_get(table1_rows(after), index));
    }
}
