#include "guest_process.h"

#include "results/support/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#define POLL_MILLISECONDS 100
/* Ends a guest that blocks, and so uses no processor time. */
#define MAX_IDLE_CHECKS 300
#define TRACE_BUFFER_BYTES (1 << 18)

struct guest_process {
    GSubprocess *child;
    guest_mailbox *mailbox;
    size_t count, mailbox_bytes;
    FILE *trace;
    char *trace_buffer;
    int output_fd; /* Its end tells that the guest is gone. */
};

static bool fail_system(GError **error, const char *doing) {
    return fail_with(error, ERROR_TOOL_FAILED, "cannot %s: %s", doing, g_strerror(errno));
}

static bool open_mailbox(guest_process *process, GSubprocessLauncher *launcher,
                         const guest_request *requests, GError **error) {
    const int file = memfd_create("mailbox", MFD_CLOEXEC);
    if (file < 0) {
        return fail_system(error, "make the guest's mailbox");
    }
    g_subprocess_launcher_take_stdin_fd(launcher, file);
    process->mailbox_bytes = sizeof(guest_mailbox) + process->count * sizeof(guest_exchange);
    void *memory =
        ftruncate(file, (off_t)process->mailbox_bytes) == 0
            ? mmap(NULL, process->mailbox_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
            : MAP_FAILED;
    if (memory == MAP_FAILED) {
        return fail_system(error, "map the guest's mailbox");
    }
    process->mailbox = memory;
    process->mailbox->count = (uint32_t)process->count;
    guest_exchange *exchanges = (guest_exchange *)(process->mailbox + 1);
    for (size_t index = 0; index < process->count; index++) {
        exchanges[index].request = requests[index];
    }
    return true;
}

static bool open_pipes(guest_process *process, GSubprocessLauncher *launcher, bool traced,
                       GError **error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return fail_system(error, "make a pipe");
    }
    process->output_fd = ends[0];
    g_subprocess_launcher_take_stderr_fd(launcher, ends[1]);
    if (!traced) {
        return true;
    }
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return fail_system(error, "make a pipe");
    }
    (void)fcntl(ends[0], F_SETPIPE_SZ, TRACE_BUFFER_BYTES);
    g_subprocess_launcher_take_fd(launcher, ends[1], GUEST_TRACE_FD);
    process->trace = fdopen(ends[0], "r");
    process->trace_buffer = g_malloc(TRACE_BUFFER_BYTES);
    return (process->trace &&
            setvbuf(process->trace, process->trace_buffer, _IOFBF, TRACE_BUFFER_BYTES) == 0) ||
           fail_system(error, "read a pipe");
}

static bool start(guest_process *process, const char *const *argv, const guest_request *requests,
                  bool is_traced, GError **error) {
    g_autoptr(GSubprocessLauncher) launcher =
        process_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    /* The user's QEMU_* and GLIBC_TUNABLES variables must not change a count. */
    g_subprocess_launcher_set_environ(launcher, (char *[]){NULL});
    if (open_mailbox(process, launcher, requests, error) &&
        open_pipes(process, launcher, is_traced, error)) {
        process->child = g_subprocess_launcher_spawnv(launcher, argv, error);
    }
    return process->child != NULL;
}

guest_process *guest_process_start(const char *const *argv, const guest_batch *batch,
                                   bool is_traced, GError **error) {
    guest_process *process = g_new(guest_process, 1);
    *process = (guest_process){.count = batch->count, .output_fd = -1};
    if (!start(process, argv, batch->requests, is_traced, error)) {
        g_clear_pointer(&process, guest_process_free);
    }
    return process;
}

FILE *guest_process_trace(guest_process *process) {
    return process->trace;
}

/* 0 once it has ended. */
static int64_t processor_time_us(const guest_process *process) {
    const char *id = g_subprocess_get_identifier(process->child);
    clockid_t clock = 0;
    struct timespec used = {0, 0};
    if (id && clock_getcpuclockid((pid_t)strtol(id, NULL, 10), &clock) == 0) {
        (void)clock_gettime(clock, &used);
    }
    return used.tv_sec * G_USEC_PER_SEC + used.tv_nsec / 1000;
}

/* Keeps the start of the guest's error output. False where it stopped answering. */
static bool wait_while_it_answers(guest_process *process, const guest_batch *batch,
                                  GString *output) {
    const volatile uint32_t *answered = &process->mailbox->answered;
    uint32_t last_answered = 0;
    int64_t last_check_us = g_get_monotonic_time();
    int64_t answered_at_us = 0;
    /* Neither limit is on the wall clock, so a busy or suspended machine causes no false hang. */
    for (int idle_checks = 0; idle_checks < MAX_IDLE_CHECKS;) {
        if (poll(&(struct pollfd){process->output_fd, POLLIN, 0}, 1, POLL_MILLISECONDS) > 0) {
            char text[512];
            const ssize_t length = read(process->output_fd, text, sizeof text);
            if (length <= 0) {
                return true;
            }
            g_string_append_len(output, text, output->len < sizeof text ? length : 0);
        }
        if (g_get_monotonic_time() - last_check_us >= POLL_MILLISECONDS * 1000) {
            last_check_us = g_get_monotonic_time();
            idle_checks = *answered == last_answered ? idle_checks + 1 : 0;
            last_answered = *answered;
            const int64_t used_us = processor_time_us(process);
            answered_at_us = idle_checks == 0 ? used_us : answered_at_us;
            if (used_us - answered_at_us >= GUEST_HANG_SECONDS * G_USEC_PER_SEC ||
                guest_batch_is_late(batch, last_answered, used_us)) {
                return false;
            }
        }
    }
    return false;
}

bool guest_process_finish(guest_process *process, guest_batch *batch, GError **error) {
    g_autoptr(GString) output = g_string_new(NULL);
    const bool ended = wait_while_it_answers(process, batch, output);
    if (!ended) {
        g_subprocess_force_exit(process->child);
    }
    (void)g_subprocess_wait(process->child, NULL, NULL);

    const bool exited = g_subprocess_get_if_exited(process->child);
    const size_t done = MIN(process->mailbox->answered, process->count);
    const guest_exchange *exchanges = (const guest_exchange *)(process->mailbox + 1);
    for (size_t index = 0; index < done; index++) {
        batch->replies[index] = exchanges[index].reply;
    }
    const bool is_complete = exited && done == process->count;
    batch->answered = is_complete ? done : MIN(done, process->count - 1);
    if (is_complete) {
        return true;
    }
    if (!ended) {
        return fail_with(error, ERROR_GUEST_HUNG, "it hangs: no answer within %d seconds",
                         GUEST_HANG_SECONDS);
    }
    if (!exited) {
        return fail_with(error, ERROR_GUEST_CRASHED, "it crashed: %s",
                         g_strsignal(g_subprocess_get_term_sig(process->child)));
    }
    g_autofree char *said = g_utf8_make_valid(output->str, -1);
    if (g_subprocess_get_exit_status(process->child) == GUEST_EXIT_CRASHED) {
        return fail_with(error, ERROR_GUEST_CRASHED, "it crashed: %s", g_strchomp(said));
    }
    return fail_with(
        error, g_str_has_prefix(said, "qemu") ? ERROR_TOOL_FAILED : ERROR_GUEST_CRASHED,
        "it exited with status %d and no answer%s%s", g_subprocess_get_exit_status(process->child),
        *said ? ": " : "", g_strchomp(said));
}

int guest_process_signal(const guest_process *process) {
    return g_subprocess_get_if_signaled(process->child) ? g_subprocess_get_term_sig(process->child)
                                                        : 0;
}

void guest_process_free(guest_process *process) {
    if (process->child) {
        g_subprocess_force_exit(process->child);
        (void)g_subprocess_wait(process->child, NULL, NULL);
        g_object_unref(process->child);
    }
    if (process->mailbox) {
        munmap(process->mailbox, process->mailbox_bytes);
    }
    if (process->trace) {
        (void)fclose(process->trace);
    }
    if (process->output_fd >= 0) {
        close(process->output_fd);
    }
    g_free(process->trace_buffer);
    g_free(process);
}
