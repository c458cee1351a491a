#include "host_run.h"

#include "cross/toolchain/paths.h"
#include "results/support/files.h"
#include "results/support/process.h"

#include <string.h>

#define POLL_MICROSECONDS 5000
#define SHOWN_LOG_BYTES 2000

static bool leak_check_is_blocked;

host_run *host_run_new(const fuzzer *fuzzer, fuzz_engine engine, GError **error) {
    char *directory = paths_new_scratch_dir(error);
    if (!directory) {
        return NULL;
    }
    host_run *run = g_new(host_run, 1);
    *run = (host_run){.host = fuzzer, .engine = engine, .directory = directory};
    return run;
}

void host_run_free(host_run *run) {
    if (run->child) {
        g_subprocess_force_exit(run->child);
        g_subprocess_wait(run->child, NULL, NULL);
        g_object_unref(run->child);
    }
    files_remove_tree(run->directory);
    g_free(run->directory);
    g_free(run->log);
    g_free(run);
}

char *host_run_path(const host_run *run, const char *name) {
    return g_build_filename(run->directory, name, NULL);
}

static harness_method describe_method(const method *method) {
    harness_method planned = {.promise = method->promise,
                              .tolerance_ticks = method->tolerance_ticks,
                              .rounding = method->rounding,
                              .limits = method->limits ? *method->limits : hard_no_limits,
                              .promised_everywhere = method->promised == NULL};
    g_strlcpy(planned.name, method_is_users(method) ? "" : method->name, sizeof planned.name);
    return planned;
}

bool host_run_write_plan(const host_run *run, const subject *subjects, size_t subject_count,
                         const guest_request *requests, size_t request_count, GError **error) {
    g_assert(subject_count <= HARNESS_MAX_METHODS);
    const size_t size = sizeof(harness_plan) + request_count * sizeof(guest_exchange);
    harness_plan *plan = g_malloc0(size);
    plan->leniency = run->leniency;
    plan->notes_edges = run->notes_edges;
    plan->only_rounding = subject_count ? subjects[0].only_rounding : SUBJECT_ANY_ROUNDING;
    for (size_t index = 0; index < subject_count && subjects[index].method; index++) {
        plan->methods[plan->method_count++] = describe_method(subjects[index].method);
    }
    if (subject_count != 0 && subjects[0].signature) {
        plan->signature = *subjects[0].signature;
    }
    const fuzzer *own = run->host;
    if (own->user_compile) {
        g_strlcpy(plan->user_library, run->host->user_libraries[run->engine],
                  sizeof plan->user_library);
        g_strlcpy(plan->user_prepare_symbol, own->prepare_symbol ? own->prepare_symbol : "",
                  sizeof plan->user_prepare_symbol);
        g_strlcpy(plan->user_apply_symbol, own->apply_symbol, sizeof plan->user_apply_symbol);
    }
    plan->mailbox.count = (uint32_t)request_count;
    for (size_t index = 0; index < request_count; index++) {
        plan->exchanges[index].request = requests[index];
    }
    g_autofree char *path = host_run_path(run, "plan");
    const bool written = files_write(path, plan, size, FILE_CACHED, error);
    g_free(plan);
    return written;
}

harness_plan *host_run_read_plan(const host_run *run, GError **error) {
    g_autofree char *path = host_run_path(run, "plan");
    char *plan = NULL;
    return g_file_get_contents(path, &plan, NULL, error) ? (harness_plan *)plan : NULL;
}

void *host_run_read_notes(const host_run *run, size_t bytes) {
    g_autofree char *path = host_run_path(run, "plan" HARNESS_NOTES_SUFFIX);
    g_autofree char *notes = NULL;
    size_t size = 0;
    return g_file_get_contents(path, &notes, &size, NULL) && size >= bytes ? g_steal_pointer(&notes)
                                                                           : NULL;
}

static void set_environment(const host_run *run, GSubprocessLauncher *launcher, bool under_afl) {
    /* A container lets AFL++ change neither the governor, nor its core, nor core_pattern. */
    static const char *const afl_switches[] = {
        "AFL_SKIP_CPUFREQ", "AFL_NO_AFFINITY",     "AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES",
        "AFL_NO_UI",        "AFL_FAST_CAL",        "AFL_IMPORT_FIRST",
        "AFL_SYNC_TIME",    "AFL_NO_CRASH_README", "AFL_IGNORE_UNKNOWN_ENVS"};
    for (size_t index = 0; under_afl && index < G_N_ELEMENTS(afl_switches); index++) {
        g_subprocess_launcher_setenv(launcher, afl_switches[index], "1", TRUE);
    }
    /* A small quarantine is faster, and keeps each fuzzer within some 100 MB. */
    g_autofree char *options =
        g_strconcat("quarantine_size_mb=16:malloc_context_size=0:handle_sigill=1:color=never:",
                    under_afl || run->quick_report ? "symbolize=0:" : "",
                    under_afl ? "abort_on_error=1:" : "handle_abort=1:",
                    under_afl || leak_check_is_blocked ? "detect_leaks=0" : "", NULL);
    /* Ours must decide: AFL++ refuses to start with settings that it does not expect. */
    g_subprocess_launcher_unsetenv(launcher, "LSAN_OPTIONS");
    g_subprocess_launcher_unsetenv(launcher, "MSAN_OPTIONS");
    g_subprocess_launcher_setenv(launcher, "ASAN_OPTIONS", options, TRUE);
    g_autofree char *undefined_options = g_strconcat(
        under_afl ? "abort_on_error=1:" : "", run->leniency.failing ? "" : "halt_on_error=1", NULL);
    g_subprocess_launcher_setenv(launcher, "UBSAN_OPTIONS", undefined_options, TRUE);
    g_subprocess_launcher_setenv(launcher, "G_SLICE", "always-malloc", TRUE);
    g_subprocess_launcher_setenv(launcher, "TMPDIR", run->directory, TRUE);
    g_autofree char *plan_path = host_run_path(run, "plan");
    g_subprocess_launcher_setenv(launcher, HARNESS_PLAN_VARIABLE, plan_path, TRUE);
}

bool host_run_start(host_run *run, const char *const *argv, GError **error) {
    const bool under_afl = run->engine == ENGINE_AFL;
    g_autoptr(GSubprocessLauncher) launcher = process_launcher_new(
        under_afl ? G_SUBPROCESS_FLAGS_STDERR_MERGE : G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    g_autofree char *log_path = host_run_path(run, "log");
    files_remove_tree(log_path);
    if (under_afl) {
        g_subprocess_launcher_set_stdout_file_path(launcher, log_path);
    } else {
        g_subprocess_launcher_set_stderr_file_path(launcher, log_path);
    }
    g_subprocess_launcher_set_cwd(launcher, run->directory);
    set_environment(run, launcher, under_afl);
    run->child = g_subprocess_launcher_spawnv(launcher, argv, error);
    return run->child != NULL;
}

bool host_run_continues(const host_run *run) {
    g_usleep(POLL_MICROSECONDS);
    return g_subprocess_get_identifier(run->child) != NULL;
}

bool host_run_finish(host_run *run, GError **error) {
    g_autoptr(GSubprocess) child = g_steal_pointer(&run->child);
    g_autofree char *log_path = host_run_path(run, "log");
    g_autofree char *log = NULL;
    size_t size = 0;
    if (!g_subprocess_wait(child, NULL, error) ||
        !g_file_get_contents(log_path, &log, &size, error)) {
        return false;
    }
    g_free(run->log);
    run->log = g_utf8_make_valid(log, (gssize)size);
    const bool exited = g_subprocess_get_if_exited(child);
    run->exit_status = exited ? g_subprocess_get_exit_status(child) : -1;
    run->signal_number = exited ? 0 : g_subprocess_get_term_sig(child);
    if (run->exit_status == HARNESS_EXIT_BAD_PLAN || strstr(run->log, "ReserveShadowMemoryRange")) {
        return host_run_fail(run, "the sanitized program", error);
    }
    return true;
}

bool host_run_probe_leak_check(const fuzzer *fuzzer) {
    /* With help=1 the program prints its options and exits, by way of the leak check. */
    g_autoptr(host_run) run = host_run_new(fuzzer, ENGINE_LIBFUZZER, NULL);
    const char *argv[] = {fuzzer->programs[ENGINE_LIBFUZZER], "-help=1", NULL};
    if (run && host_run_write_plan(run, NULL, 0, NULL, 0, NULL) &&
        host_run_start(run, argv, NULL) && host_run_finish(run, NULL)) {
        leak_check_is_blocked |=
            strstr(run->log, "LeakSanitizer has encountered a fatal error") != NULL;
    }
    return !leak_check_is_blocked;
}

bool log_number_after(const char *text, const char *label, uint64_t *number) {
    const char *found = g_strrstr(text, label);
    if (found) {
        found += strlen(label);
        *number = g_ascii_strtoull(found + strspn(found, " :"), NULL, 10);
    }
    return found != NULL;
}

bool host_run_fail(const host_run *run, const char *program, GError **error) {
    const size_t length = strlen(run->log);
    g_autofree char *end = g_utf8_make_valid(run->log + length - MIN(length, SHOWN_LOG_BYTES), -1);
    return fail_with(error, ERROR_TOOL_FAILED, "%s failed for the fuzzer %s:\n%s", program,
                     run->host->name, g_strstrip(end));
}
