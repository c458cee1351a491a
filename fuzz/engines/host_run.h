/* One run of a host fuzzer's program, or of afl-fuzz on it, in a scratch directory of its own. */
#ifndef SKEWLINE_FUZZ_HOST_RUN_H
#define SKEWLINE_FUZZ_HOST_RUN_H

#include "fuzz/targets/harness.h"
#include "fuzzer.h"

#include <gio/gio.h>

typedef struct host_run {
    const fuzzer *host;
    fuzz_engine engine;
    char *directory;
    GSubprocess *child;

    /* Set before the plan is written. */
    bool quick_report; /* Sanitizers leave out function names. */
    harness_leniency leniency;
    bool notes_edges;

    /* Set by host_run_finish(). */
    char *log;       /* Standard error; for afl-fuzz, standard output too. */
    int exit_status; /* -1 after a signal. */
    int signal_number;
} host_run;

host_run *host_run_new(const fuzzer *fuzzer, fuzz_engine engine, GError **error);
void host_run_free(host_run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(host_run, host_run_free)

/* A path in the run's directory, which is also the program's working directory. */
char *host_run_path(const host_run *run, const char *name);

/* Tells an arithmetic fuzzer what to test, and with requests, to answer just those. */
bool host_run_write_plan(const host_run *run, const subject *subjects, size_t subject_count,
                         const guest_request *requests, size_t request_count, GError **error);

/* The plan as the program left it. */
harness_plan *host_run_read_plan(const host_run *run, GError **error);

/* Likewise its samples or outcomes. NULL where it has left fewer than so many bytes. */
void *host_run_read_notes(const host_run *run, size_t bytes);

/* The same thread must start and finish a run: the child dies with it. */
bool host_run_start(host_run *run, const char *const *argv, GError **error);

/* Sleeps for a moment, and tells whether the child still runs. */
bool host_run_continues(const host_run *run);

/* Waits for the child. Fails only where the program could not begin its work. */
bool host_run_finish(host_run *run, GError **error);

/* LeakSanitizer cannot work under a debugger or strace, or where ptrace is forbidden, and then
 * fails every run. Returns whether it works; if not, later runs do without it. */
bool host_run_probe_leak_check(const fuzzer *fuzzer);

/* Sets *number to the one after the last `label` in text. */
bool log_number_after(const char *text, const char *label, uint64_t *number);

/* For an error about a program that failed for no reason in the code under test. */
bool host_run_fail(const host_run *run, const char *program, GError **error);

#endif
