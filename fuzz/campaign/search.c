/* Shares a search's time among its tasks, in rounds that start short and grow. */
#include "search.h"

#include "fuzz/engines/stop.h"
#include "fuzz/oracle/random.h"

#define FIRST_SLICE_SECONDS 2
#define LONGEST_SLICE_SECONDS 64

/* Less than this is not worth starting the engines again for. */
#define LEAST_SLICE_MICROSECONDS 300000

typedef struct round_state {
    search *search;
    GMutex mutex;
    GPtrArray *queue; /* task */
    unsigned next;
    int64_t end;
    uint64_t random;
    GError *error;
} round_state;

static void add_tally(tally *sum, const tally *part) {
    sum->seconds += part->seconds;
    sum->executions += part->executions;
    sum->comparisons += part->comparisons;
    sum->failures += part->failures;
    sum->covered_edges = MAX(sum->covered_edges, part->covered_edges);
    sum->total_edges = MAX(sum->total_edges, part->total_edges);
}

tally search_totals(const search *search) {
    tally totals = {0};
    for (unsigned index = 0; index < search->tasks->len; index++) {
        add_tally(&totals, &((task *)search->tasks->pdata[index])->totals);
    }
    return totals;
}

static bool has_ended(const search *search) {
    return stop_requested() || (search->schedule.is_one_off && search_totals(search).failures != 0);
}

static unsigned waves_of(unsigned tasks, unsigned jobs) {
    return (tasks + jobs - 1) / jobs;
}

/* Each slice is a share of the time that is left, so a late or an early one evens out. */
static void *work_through_round(void *data) {
    round_state *round = data;
    search *search = round->search;
    g_mutex_lock(&round->mutex);
    while (round->next < round->queue->len && !round->error && !has_ended(search)) {
        const unsigned waves_left =
            waves_of(round->queue->len - round->next, search->schedule.jobs);
        task *task = round->queue->pdata[round->next++];
        const int64_t now = g_get_monotonic_time();
        const int64_t deadline =
            now + MAX((round->end - now) / waves_left, LEAST_SLICE_MICROSECONDS / 3);
        const uint64_t seed = random_next(&round->random);
        g_mutex_unlock(&round->mutex);

        tally slice = {0};
        g_autoptr(GError) error = NULL;
        const bool succeeded = task->group
                                   ? task_run_on_host(search, task, seed, deadline, &slice, &error)
                                   : task_run_on_chip(search, task, deadline, &slice, &error);
        g_mutex_lock(&round->mutex);
        add_tally(&task->totals, &slice);
        if (!succeeded && !round->error) {
            round->error = g_steal_pointer(&error);
        }
    }
    g_mutex_unlock(&round->mutex);
    return NULL;
}

/* Host tasks are repeated until every job has work. Targets come last, to get the newest corpus. */
static void fill_queue(search *search, GPtrArray *queue) {
    g_autoptr(GPtrArray) chips = g_ptr_array_new();
    g_ptr_array_set_size(queue, 0);
    for (unsigned index = 0; index < search->tasks->len; index++) {
        task *task = search->tasks->pdata[index];
        if (task_is_live(search, task)) {
            g_ptr_array_add(task->group ? queue : chips, task);
        }
    }
    for (unsigned index = 0;
         queue->len != 0 && (queue->len + chips->len) % search->schedule.jobs;) {
        g_ptr_array_add(queue, queue->pdata[index++]);
    }
    g_ptr_array_extend(queue, chips, NULL, NULL);
}

static bool run_round(round_state *round, GError **error) {
    g_autoptr(GPtrArray) threads = g_ptr_array_new();
    round->next = 0;
    while (threads->len < MIN(round->search->schedule.jobs, round->queue->len)) {
        g_ptr_array_add(threads, g_thread_new("fuzz", work_through_round, round));
    }
    for (unsigned index = 0; index < threads->len; index++) {
        g_thread_join(threads->pdata[index]);
    }
    if (round->error) {
        g_propagate_error(error, round->error);
    }
    return !round->error;
}

bool search_run(search *search, search_hook *after_round, void *context, GError **error) {
    const search_schedule *schedule = &search->schedule;
    g_autoptr(GPtrArray) queue = g_ptr_array_new();
    round_state round = {.search = search, .queue = queue, .random = schedule->seed};
    round.random = random_next(&round.random) + schedule->shard;
    const int64_t end = schedule->seconds > 0
                            ? g_get_monotonic_time() + (int64_t)(schedule->seconds * G_USEC_PER_SEC)
                            : INT64_MAX;
    for (int64_t slice_seconds = FIRST_SLICE_SECONDS; !has_ended(search);
         slice_seconds = MIN(2 * slice_seconds, LONGEST_SLICE_SECONDS)) {
        fill_queue(search, queue);
        const int64_t now = g_get_monotonic_time(), waves = waves_of(queue->len, schedule->jobs);
        const bool is_first = slice_seconds == FIRST_SLICE_SECONDS;
        if (waves == 0 || (!is_first && end - now < waves * LEAST_SLICE_MICROSECONDS)) {
            break;
        }
        const int64_t length = waves * slice_seconds * G_USEC_PER_SEC;
        round.end = end - now < 2 * length ? end : now + length;
        const bool is_long = slice_seconds == LONGEST_SLICE_SECONDS && round.end != end;
        if (!run_round(&round, error) ||
            (after_round && !after_round(search, is_long, context, error))) {
            return false;
        }
    }
    return true;
}
