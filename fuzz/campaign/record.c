/* A campaign in the results format, and as a table. */
#include "campaign.h"

#include "fuzz/engines/corpus.h"
#include "results/model/results.h"
#include "results/support/text_table.h"
#include "results/support/words.h"

#include <inttypes.h>
#include <math.h>

/* A task as it is reported. NAN stands for a figure that does not apply. */
typedef struct task_summary {
    const char *engine, *name;
    double executions_per_second, comparisons, corpus_size;
} task_summary;

static unsigned corpus_size_of(const search *search, const task *task) {
    if (task->group) {
        g_autofree char *directory =
            engine_corpus_dir(search->schedule.state_dir, task->group->host->name);
        return corpus_size(directory);
    }
    g_autoptr(GHashTable) sent = g_hash_table_new(g_bytes_hash, g_bytes_equal);
    for (unsigned index = 0; index < task->lanes->len; index++) {
        GHashTableIter inputs;
        g_hash_table_iter_init(&inputs, ((lane *)task->lanes->pdata[index])->sent_inputs);
        for (void *input; g_hash_table_iter_next(&inputs, &input, NULL);) {
            g_hash_table_add(sent, input);
        }
    }
    return g_hash_table_size(sent);
}

static task_summary summarise(const search *search, const task *task) {
    const tally *totals = &task->totals;
    g_autofree char *name =
        g_utf8_make_valid(task->group ? task->group->host->name : task->chip->name, -1);
    return (task_summary){!task->group                 ? "emulated"
                          : task->engine == ENGINE_AFL ? "afl"
                                                       : "libfuzzer",
                          g_intern_string(name),
                          totals->seconds > 0 ? round((double)totals->executions / totals->seconds)
                                              : NAN,
                          task->lanes->len ? (double)totals->comparisons : NAN,
                          search->found.state_dir ? (double)corpus_size_of(search, task) : NAN};
}

static json_t *count_to_json(double count) {
    return isnan(count) ? json_null() : json_integer((json_int_t)count);
}

static unsigned findings_of(search *search, const task *task) {
    unsigned count = 0;
    for (unsigned index = 0; index < MAX(task->lanes->len, 1); index++) {
        const probe probe = task_probe(task, index);
        count += findings_count_here(&search->found, &probe);
    }
    /* Those that are known only by an input are filed under the fuzzer. */
    if (task->group && g_str_equal(task->group->host->name, FUZZER_METHODS) && task->lanes->len) {
        const probe whole = group_probe(task->group);
        count += findings_count_here(&search->found, &whole);
    }
    return count;
}

static json_t *task_to_json(search *search, const task *task) {
    const tally *totals = &task->totals;
    const task_summary summary = summarise(search, task);
    json_t *coverage = totals->total_edges == 0
                           ? json_null()
                           : json_pack("{sI sI ss}", "covered", (json_int_t)totals->covered_edges,
                                       "total", (json_int_t)totals->total_edges, "unit", "edges");
    return json_pack(
        "{ss ss sf sI so so so so si}", "engine", summary.engine, "target", summary.name, "seconds",
        round(totals->seconds * 1000) / 1000, "executions", (json_int_t)totals->executions,
        "executions_per_second", count_to_json(summary.executions_per_second), "comparisons",
        count_to_json(summary.comparisons), "corpus_size", count_to_json(summary.corpus_size),
        "coverage", coverage, "findings", (int)findings_of(search, task));
}

void campaign_record(const campaign *campaign) {
    search *search = campaign->search;
    json_t *tasks = json_array(), *skips = json_array();
    for (unsigned index = 0; index < search->tasks->len; index++) {
        const task *task = search->tasks->pdata[index];
        json_array_append_new(tasks, task_to_json(search, task));
        if (task->tools) {
            g_autofree char *emulator = guest_describe_emulator(task->chip, NULL);
            results_add_toolchain(campaign->document, task->chip->name,
                                  &(toolchain_record){task->tools->version, task->tools->flags,
                                                      emulator, task->chip->model_version,
                                                      task->chip->model_error});
        }
    }
    for (unsigned index = 0; index < search->skips->len; index++) {
        const search_skip *skip = &g_array_index(search->skips, search_skip, index);
        json_array_append_new(skips, json_pack("{ss ss* ss}", "target", skip->place, "method",
                                               skip->method, "reason", skip->reason));
    }
    json_t *section = json_pack("{so}", "campaigns", tasks);
    campaign_record_findings(campaign, section);
    json_object_set_new(campaign->document, "fuzz", section);
    json_object_set_new(campaign->document, "skipped", skips);
}

static void add_count(text_table *table, double count) {
    if (isnan(count)) {
        text_table_add(table, "-");
    } else {
        text_table_add(table, "%.0f", count);
    }
}

static void print_tasks(search *search, FILE *stream) {
    g_autoptr(text_table) table =
        text_table_new((const char *[]){"engine", "target", ">seconds", ">executions", ">a second",
                                        ">comparisons", ">corpus", ">edges", ">failing", NULL});
    for (unsigned index = 0; index < search->tasks->len; index++) {
        const task *task = search->tasks->pdata[index];
        const tally *totals = &task->totals;
        const task_summary summary = summarise(search, task);
        text_table_add(table, "%s", summary.engine);
        text_table_add(table, "%s", summary.name);
        text_table_add(table, "%.1f", totals->seconds);
        add_count(table, (double)totals->executions);
        add_count(table, summary.executions_per_second);
        add_count(table, summary.comparisons);
        add_count(table, summary.corpus_size);
        if (totals->total_edges != 0) {
            text_table_add(table, "%" PRIu64 "/%" PRIu64, totals->covered_edges,
                           totals->total_edges);
        } else {
            text_table_add(table, "-");
        }
        add_count(table, findings_of(search, task));
    }
    text_table_print(table, stream);
}

static void print_unpromised(const search *search, FILE *stream) {
    g_autoptr(GPtrArray) names = words_new();
    for (unsigned index = 0; index < search->tasks->len; index++) {
        const GPtrArray *lanes = ((task *)search->tasks->pdata[index])->lanes;
        for (unsigned place = 0; place < lanes->len; place++) {
            const method *method = ((lane *)lanes->pdata[place])->probe.subject.method;
            if (method && method->promise == PROMISE_NOTHING &&
                !g_strv_contains(words_argv(names), method->name)) {
                words_add(names, method->name);
            }
        }
    }
    g_autofree char *listed = g_strjoinv(", ", (char **)names->pdata);
    if (*listed) {
        fprintf(stream, "Run but not compared, as they promise no bound: %s\n", listed);
    }
}

void campaign_print_skips(const campaign *campaign, FILE *stream) {
    for (unsigned index = 0; index < campaign->search->skips->len; index++) {
        const search_skip *skip = &g_array_index(campaign->search->skips, search_skip, index);
        fprintf(stream, "Fuzzing skips %s%s%s: %s\n", skip->method ? skip->method : "",
                skip->method ? " on " : "", skip->place, skip->reason);
    }
}

void campaign_print_summary(const campaign *campaign, FILE *stream) {
    print_tasks(campaign->search, stream);
    fputc('\n', stream);
    print_unpromised(campaign->search, stream);
    campaign_print_skips(campaign, stream);
    campaign_print_findings(campaign, stream);
}
