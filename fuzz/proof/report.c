#include "report.h"

#include "core/methods/registry.h"
#include "results/support/text_table.h"

#include <inttypes.h>
#include <string.h>

proof_report proof_report_empty(void) {
    return (proof_report){.lemmas = g_array_new(FALSE, TRUE, sizeof(lemma_verdict)),
                          .sources = g_array_new(FALSE, TRUE, sizeof(source_proof)),
                          .sweeps = g_array_new(FALSE, TRUE, sizeof(sweep))};
}

void proof_report_clear(proof_report *report) {
    g_array_unref(report->lemmas);
    g_array_unref(report->sources);
    g_array_unref(report->sweeps);
}

static int compare_ratios(const sweep *left, const sweep *right) {
    const uint32_t keys[2][3] = {{left->d, left->a, left->rounding},
                                 {right->d, right->a, right->rounding}};
    return memcmp(keys[0], keys[1], sizeof keys[0]);
}

static int compare_sweeps(const void *left_entry, const void *right_entry) {
    const sweep *left = left_entry, *right = right_entry;
    const int order = compare_ratios(left, right);
    return order ? order : (left->from > right->from) - (left->from < right->from);
}

bool proof_report_join_sweeps(proof_report *report, GError **error) {
    const size_t count = report->sweeps->len;
    if (count == 0) {
        return fail_with(error, ERROR_INPUT, "these reports hold no sweep to merge");
    }
    g_array_sort(report->sweeps, compare_sweeps);
    g_autofree sweep *parts = g_array_steal(report->sweeps, NULL);
    for (const sweep *part = parts; part < parts + count;) {
        sweep whole = {part->d, part->a, part->rounding, 0, 0, 0, 0};
        for (; part < parts + count && !compare_ratios(part, &whole) && part->from == whole.to;
             part++) {
            whole.first_wrong_i = whole.wrong ? whole.first_wrong_i : part->first_wrong_i;
            whole.wrong += part->wrong;
            whole.to = part->to;
        }
        const bool has_more = part < parts + count && !compare_ratios(part, &whole);
        const bool overlaps = has_more && part->from < whole.to;
        if (overlaps || whole.to != SWEEP_ALL_VALUES) {
            return fail_with(error, ERROR_INPUT, "%u/%u (%s): %s sweeps i = %" PRIu64, whole.d,
                             whole.a, method_rounding_name(whole.rounding),
                             overlaps ? "more than one shard" : "no shard",
                             overlaps ? part->from : whole.to);
        }
        g_array_append_val(report->sweeps, whole);
    }
    return true;
}

static unsigned count_sources(const proof_report *report, source_verdict verdict) {
    unsigned count = 0;
    for (unsigned index = 0; index < report->sources->len; index++) {
        count += g_array_index(report->sources, source_proof, index).verdict == verdict;
    }
    return count;
}

unsigned proof_report_count_undecided(const proof_report *report) {
    return count_sources(report, SOURCE_UNDECIDED);
}

bool proof_report_holds(const proof_report *report) {
    bool holds = report->reference_mismatches == 0 && count_sources(report, SOURCE_WRONG) == 0;
    for (unsigned index = 0; index < report->lemmas->len; index++) {
        const lemma_verdict *lemma = &g_array_index(report->lemmas, lemma_verdict, index);
        holds = holds && lemma->proven && lemma->weakened_fails;
    }
    for (unsigned index = 0; index < report->sweeps->len; index++) {
        holds = holds && g_array_index(report->sweeps, sweep, index).wrong == 0;
    }
    return holds;
}

static void print_lemmas(const GArray *lemmas, FILE *stream) {
    g_autoptr(text_table) table =
        text_table_new((const char *[]){"lemma", "Z3", "weakened", "by", NULL});
    for (unsigned index = 0; index < lemmas->len; index++) {
        const lemma_verdict *lemma = &g_array_index(lemmas, lemma_verdict, index);
        text_table_add(table, "%s", lemma->name);
        text_table_add(table, "%s", lemma->proven ? "proven" : "NOT PROVEN");
        text_table_add(table, "%s", lemma->weakened_fails ? "fails" : "DOES NOT FAIL");
        text_table_add(table, "%s", lemma->weakening);
    }
    text_table_print(table, stream);
    (void)fputc('\n', stream);
}

static bool is_same_claim(const source_proof *left, const source_proof *right) {
    return left->d == right->d && left->a == right->a && left->rounding == right->rounding &&
           left->call == right->call;
}

static void add_source_row(text_table *table, const source_proof *proof, const char *targets) {
    text_table_add(table, "%u/%u (%s)", proof->d, proof->a, method_rounding_name(proof->rounding));
    text_table_add(table, "%s", proof->call);
    text_table_add(table, "%s", proof->ticks);
    if (proof->verdict == SOURCE_PROVEN) {
        text_table_add(table, "proven for %s", targets);
    } else if (proof->verdict == SOURCE_WRONG) {
        text_table_add(table, "WRONG for %s at %s: %s", targets, proof->wrong_ticks, proof->reason);
    } else {
        text_table_add(table, "NOT PROVEN for %s: %s", targets, proof->reason);
    }
}

/* A row for each call that holds on every chip. Any other gets a row for each chip. */
static void print_sources(const GArray *sources, FILE *stream) {
    g_autoptr(text_table) table =
        text_table_new((const char *[]){"ratio", "call", "ticks", "its portable C", NULL});
    const source_proof *first = (const source_proof *)sources->data, *end = first + sources->len;
    for (const source_proof *next = first; first < end; first = next) {
        bool holds = true;
        for (; next < end && is_same_claim(first, next); next++) {
            holds = holds && next->verdict == SOURCE_PROVEN;
        }
        if (holds && next - first > 1) {
            g_autofree char *targets = g_strdup_printf("%td targets", next - first);
            add_source_row(table, first, targets);
            continue;
        }
        for (const source_proof *proof = first; proof < next; proof++) {
            add_source_row(table, proof, proof->target);
        }
    }
    text_table_print(table, stream);
    (void)fputc('\n', stream);
}

static void print_sweep(const sweep *sweep, FILE *stream) {
    (void)fprintf(stream,
                  "Sweep of %u/%u (%s), i from %" PRIu64 " to %" PRIu64 ": %" PRIu64 " wrong",
                  sweep->d, sweep->a, method_rounding_name(sweep->rounding), sweep->from,
                  sweep->to - 1, sweep->wrong);
    if (sweep->wrong != 0) {
        (void)fprintf(stream, ", first at i = %" PRIu64, sweep->first_wrong_i);
    }
    (void)fputc('\n', stream);
}

void proof_report_print(const proof_report *report, FILE *stream) {
    if (report->lemmas->len != 0) {
        print_lemmas(report->lemmas, stream);
    } else {
        (void)fputs("Left out: the lemmas\n", stream);
    }
    if (report->sources->len != 0) {
        print_sources(report->sources, stream);
    } else {
        (void)fputs("Left out: the proofs from source\n", stream);
    }
    if (report->sweeps->len == 0) {
        (void)fputs("Left out: the sweeps\n", stream);
    }
    if (report->reference_cases != 0) {
        (void)fprintf(
            stream, "The 128-bit reference against GMP: %" PRIu64 " of %" PRIu64 " cases differ\n",
            report->reference_mismatches, report->reference_cases);
    }
    for (unsigned index = 0; index < report->sweeps->len; index++) {
        print_sweep(&g_array_index(report->sweeps, sweep, index), stream);
    }
}
