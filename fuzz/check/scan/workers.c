#include "workers.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#define MAX_WORKERS 64
#define MAX_RESIDENT_MIB 2048
/* What earlier jobs left behind must not count against the next, so a large worker is replaced. */
#define MAX_IDLE_MIB 384
#define WATCH_INTERVAL_MS 200
#define WAITING_FACTOR 10

/* It reads a job's index from its socket, and answers with one line of JSON. */
typedef struct worker {
    pid_t process; /* 0 where there is none. */
    int socket;
    size_t job;
    GString *answer;
} worker;

static struct itimerval timer_of(double seconds) {
    const struct timeval span = {(time_t)seconds, (suseconds_t)(fmod(seconds, 1) * 1e6)};
    return (struct itimerval){.it_value = span};
}

/* Either timer's signal ends the process. 0 lifts the limit. */
static void limit_time(double cpu_seconds) {
    const struct itimerval working = timer_of(cpu_seconds),
                           waiting = timer_of(WAITING_FACTOR * cpu_seconds);
    (void)setitimer(ITIMER_PROF, &working, NULL);
    (void)setitimer(ITIMER_REAL, &waiting, NULL);
}

G_GNUC_NORETURN static void serve(const worker_jobs *jobs, int socket, pid_t parent) {
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
    (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    FILE *answers = fdopen(socket, "w");
    size_t index;
    while (answers && getppid() == parent &&
           recv(socket, &index, sizeof index, MSG_WAITALL) == sizeof index) {
        limit_time(jobs->cpu_seconds);
        json_auto_t *answer = jobs->run(index, jobs->context);
        limit_time(0);
        (void)json_dumpf(answer, answers, JSON_COMPACT);
        (void)fputc('\n', answers);
        (void)fflush(answers);
    }
    _exit(0);
}

static bool start(const worker_jobs *jobs, worker *one, GError **error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return fail_with(error, ERROR_TOOL_FAILED, "cannot open a socket: %s", g_strerror(errno));
    }
    const pid_t parent = getpid(), child = fork();
    if (child == 0) {
        serve(jobs, ends[1], parent);
    }
    const int cause = errno;
    (void)close(ends[1]);
    if (child < 0) {
        (void)close(ends[0]);
        return fail_with(error, ERROR_TOOL_FAILED, "cannot run a process: %s", g_strerror(cause));
    }
    *one = (worker){child, ends[0], .answer = g_string_new(NULL)};
    return true;
}

/* Returns its wait status. */
static int stop(worker *one) {
    int status = 0;
    (void)kill(one->process, SIGKILL);
    (void)TEMP_FAILURE_RETRY(waitpid(one->process, &status, 0));
    (void)close(one->socket);
    g_string_free(one->answer, TRUE);
    one->process = 0;
    return status;
}

static long long resident_mib(const worker *one) {
    g_autofree char *path = g_strdup_printf("/proc/%d/statm", (int)one->process), *sizes = NULL;
    const char *pages = g_file_get_contents(path, &sizes, NULL, NULL) ? strchr(sizes, ' ') : NULL;
    return pages ? g_ascii_strtoll(pages, NULL, 10) * getpagesize() >> 20 : 0;
}

static char *why_ended(const worker_jobs *jobs, int status) {
    const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (signal == SIGPROF || signal == SIGALRM) {
        return g_strdup_printf("it was stopped after %g s of %s; --file-time allows more",
                               jobs->cpu_seconds * (signal == SIGALRM ? WAITING_FACTOR : 1),
                               signal == SIGALRM ? "waiting" : "processor time");
    }
    return g_strdup_printf("reading it crashed: %s",
                           signal ? g_strsignal(signal) : "the process ended");
}

/* Returns whether the worker's job is over. */
static bool listen_to(const worker_jobs *jobs, worker *one, bool has_news) {
    char bytes[1 << 16];
    const ssize_t count = has_news ? TEMP_FAILURE_RETRY(read(one->socket, bytes, sizeof bytes)) : 0;
    g_autofree char *failure = NULL;
    json_auto_t *answer = NULL;
    if (count > 0) {
        g_string_append_len(one->answer, bytes, count);
        if (bytes[count - 1] != '\n') {
            return false;
        }
        answer = json_loadb(one->answer->str, one->answer->len, 0, NULL);
        failure = answer ? NULL : g_strdup("its results cannot be read");
        g_string_truncate(one->answer, 0);
        if (resident_mib(one) > MAX_IDLE_MIB) {
            stop(one);
        }
    } else if (has_news) {
        failure = why_ended(jobs, stop(one));
    } else if (resident_mib(one) > MAX_RESIDENT_MIB) {
        stop(one);
        failure = g_strdup_printf("it was stopped at %d MiB of memory", MAX_RESIDENT_MIB);
    } else {
        return false;
    }
    jobs->take(one->job, answer, failure, jobs->context);
    return true;
}

bool workers_run(const worker_jobs *jobs, GError **error) {
    const size_t count = MIN(jobs->count, MIN(g_get_num_processors(), MAX_WORKERS));
    worker workers[MAX_WORKERS] = {0};
    struct pollfd busy[MAX_WORKERS];
    for (size_t slot = 0; slot < count; slot++) {
        busy[slot] = (struct pollfd){-1, .events = POLLIN};
    }
    (void)fflush(NULL);
    bool is_fine = true;
    for (size_t next = 0, done = 0; is_fine && done < jobs->count;) {
        for (size_t slot = 0; is_fine && slot < count && next < jobs->count; slot++) {
            worker *one = &workers[slot];
            if (busy[slot].fd < 0 && (is_fine = one->process || start(jobs, one, error))) {
                one->job = next++;
                busy[slot].fd = one->socket;
                (void)send(one->socket, &one->job, sizeof one->job, MSG_NOSIGNAL);
            }
        }
        const bool has_polled = is_fine && poll(busy, count, WATCH_INTERVAL_MS) >= 0;
        for (size_t slot = 0; has_polled && slot < count; slot++) {
            if (busy[slot].fd >= 0 && listen_to(jobs, &workers[slot], busy[slot].revents != 0)) {
                busy[slot].fd = -1;
                done++;
            }
        }
    }
    for (size_t slot = 0; slot < count; slot++) {
        if (workers[slot].process) {
            stop(&workers[slot]);
        }
    }
    return is_fine;
}
