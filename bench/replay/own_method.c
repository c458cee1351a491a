#include "own_method.h"

#include "cross/guest/method_guest.h"
#include "results/support/process.h"

#include <dlfcn.h>
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

#define HANG_CPU_SECONDS 2
#define ALARMS_A_SECOND 10

static uint64_t unshared_line;
volatile uint64_t *own_method_line = &unshared_line;

typedef struct child_job {
    const GPtrArray *methods;
    GPtrArray *libraries; /* A path for each method; NULL for a built-in one. */
    replay_step *read, *present;
    void *context;

    bool has_succeeded;
    int error_code;
    char error_message[8192];
} child_job;

static char *build_library(const method *own, GError **error) {
    g_autoptr(toolchain) tools = toolchain_new(&target_host, NULL, error);
    return tools ? method_shared_object(tools, own, method_build_for(own->rounding), error) : NULL;
}

static bool load_code(method *own, const char *path, GError **error) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    own->apply = library ? dlsym(library, own->apply_symbol) : NULL;
    own->prepare = own->apply && own->prepare_symbol ? dlsym(library, own->prepare_symbol) : NULL;
    return own->apply ||
           fail_with(error, ERROR_TOOL_FAILED, "cannot load %s: %s", own->name, dlerror());
}

/* The limit is on one line's calls, since a log may be of any length. */
static void watch_for_hang(int signal_number) {
    static uint64_t line_at_last_alarm;
    static unsigned stuck_alarms;
    (void)signal_number;
    const bool is_stuck = *own_method_line != 0 && *own_method_line == line_at_last_alarm;
    stuck_alarms = is_stuck ? stuck_alarms + 1 : 0;
    if (stuck_alarms == HANG_CPU_SECONDS * ALARMS_A_SECOND) {
        (void)raise(SIGXCPU); /* process_isolate() takes that for a hang. */
    }
    line_at_last_alarm = *own_method_line;
}

static bool load_and_read(const child_job *job, GError **error) {
    for (guint index = 0; index < job->methods->len; index++) {
        const char *path = job->libraries->pdata[index];
        if (path && !load_code(job->methods->pdata[index], path, error)) {
            return false;
        }
    }
    const struct timeval period = {0, G_USEC_PER_SEC / ALARMS_A_SECOND};
    const struct sigaction action = {.sa_handler = watch_for_hang, .sa_flags = SA_RESTART};
    (void)sigaction(SIGVTALRM, &action, NULL);
    (void)setitimer(ITIMER_VIRTUAL, &(struct itimerval){period, period}, NULL);
    return job->read(job->context, error);
}

static bool read_and_present(const child_job *job, GError **error) {
    const int output = dup(STDOUT_FILENO);
    if (output >= 0 && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0) {
        const bool is_read = load_and_read(job, error);
        (void)fflush(stdout);
        (void)dup2(output, STDOUT_FILENO);
        if (!is_read || !job->present(job->context, error)) {
            return false;
        }
        if (fflush(stdout) == 0 && !ferror(stdout)) {
            return true;
        }
    }
    return fail_with(error, ERROR_TOOL_FAILED, "cannot write the output: %s", g_strerror(errno));
}

static void run_in_child(void *state) {
    child_job *job = state;
    g_autoptr(GError) error = NULL;
    (void)signal(SIGPIPE, SIG_IGN); /* A closed output must not look like a method's crash. */
    job->has_succeeded = read_and_present(job, &error);
    if (error) {
        job->error_code = error->code;
        (void)g_strlcpy(job->error_message, error->message, sizeof job->error_message);
    }
}

static bool blame_method(const GError *ending, uint64_t line, GError **error) {
    if (!error_is_guest_fault(ending)) {
        return fail_with(error, ending->code, "%s", ending->message);
    }
    if (line == 0) {
        return fail_with(error, ending->code, "the replay of your method failed between calls: %s",
                         ending->message);
    }
    if (ending->code == ERROR_GUEST_HUNG) {
        return fail_with(error, ERROR_GUEST_HUNG,
                         "line %" PRIu64 ": your method ran for %d s without returning", line,
                         HANG_CPU_SECONDS);
    }
    return fail_with(error, ERROR_GUEST_CRASHED,
                     "line %" PRIu64 ": your method crashed or ended the process; `skewline fuzz "
                     "--with` finds the inputs that do this",
                     line);
}

static bool isolate(child_job *job, GError **error) {
    uint64_t *line =
        mmap(NULL, sizeof *line, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (line == MAP_FAILED) {
        return fail_with(error, ERROR_TOOL_FAILED, "cannot share memory: %s", g_strerror(errno));
    }
    own_method_line = line;
    g_autoptr(GError) ending = NULL;
    const bool has_returned = process_isolate(run_in_child, job, sizeof *job, 0, &ending);
    const uint64_t last_line = *line;
    own_method_line = &unshared_line;
    (void)munmap(line, sizeof *line);
    if (!has_returned) {
        return blame_method(ending, last_line, error);
    }
    return job->has_succeeded || fail_with(error, job->error_code, "%s", job->error_message);
}

bool own_methods_run(const GPtrArray *methods, replay_step *read, replay_step *present,
                     void *context, GError **error) {
    g_autoptr(GPtrArray) libraries = g_ptr_array_new_with_free_func(g_free);
    bool has_own = false;
    for (guint index = 0; index < methods->len; index++) {
        const bool is_own = method_is_users(methods->pdata[index]);
        char *path = is_own ? build_library(methods->pdata[index], error) : NULL;
        if (is_own && !path) {
            return false;
        }
        g_ptr_array_add(libraries, path);
        has_own |= is_own;
    }
    if (!has_own) {
        return read(context, error) && present(context, error);
    }
    return isolate(&(child_job){methods, libraries, read, present, .context = context}, error);
}
