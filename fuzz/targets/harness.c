/* The entry points that libFuzzer and AFL++ call. */
#include "harness.h"

#include "fuzz/oracle/random.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <inttypes.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

#define TICKS_A_SECOND 4
#define FAST_TICKS_A_SECOND 250 /* Where calls are to be abandoned. */

/* The sanitizers and the linker choose these names. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
void __ubsan_on_report(void);
extern uint8_t __start___sancov_cntrs[] __attribute__((weak));
extern uint8_t __stop___sancov_cntrs[] __attribute__((weak));
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static harness_plan default_plan = {.only_rounding = SUBJECT_ANY_ROUNDING};
static harness_plan *plan = &default_plan;
static harness_sample *samples;

/* Of the call under way. */
static volatile uint64_t subject_bit;
static volatile harness_ending ending;
static sigjmp_buf escape;

static volatile uint32_t ticks_used;
static uint32_t ticks_a_second;
static struct sigaction former_actions[NSIG];

void harness_refuse(const char *reason) {
    fprintf(stderr, "%s\n", reason);
    _exit(HARNESS_EXIT_BAD_PLAN);
}

/* With least_bytes beyond its end, the file grows. */
static void *map_file(const char *path, int open_flags, size_t least_bytes) {
    const int file = open(path, O_RDWR | O_CLOEXEC | open_flags, 0600);
    struct stat status;
    if (file < 0 || fstat(file, &status) != 0 ||
        ((size_t)status.st_size < least_bytes &&
         (!(open_flags & O_CREAT) || ftruncate(file, (off_t)least_bytes) != 0))) {
        harness_refuse("cannot read the file that " HARNESS_PLAN_VARIABLE " names");
    }
    const size_t bytes =
        (size_t)status.st_size < least_bytes ? least_bytes : (size_t)status.st_size;
    void *mapped = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (mapped == MAP_FAILED) {
        harness_refuse("cannot map the file that " HARNESS_PLAN_VARIABLE " names");
    }
    close(file);
    return mapped;
}

static void *map_notes(const char *plan_path, size_t bytes) {
    char path[4096];
    (void)snprintf(path, sizeof path, "%s" HARNESS_NOTES_SUFFIX, plan_path);
    return map_file(path, O_CREAT, bytes);
}

void *harness_find_user_symbol(const harness_plan *planned, const char *name) {
    void *library = dlopen(planned->user_library, RTLD_LAZY);
    void *address = library ? dlsym(library, name) : NULL;
    if (!address) {
        harness_refuse(dlerror());
    }
    return address;
}

/* The engines time an input by the wall clock, which a busy machine can fool, and AFL++ drops a
 * timeout that does not recur in a new process. This counts processor time, and ends in a crash,
 * which both engines always keep. */
static void watch_for_hang(int signal_number) {
    static uint32_t last_calls, stuck_ticks;
    (void)signal_number;
    stuck_ticks = plan->calls == last_calls && last_calls % 2 ? stuck_ticks + 1 : 0;
    last_calls = plan->calls;
    ticks_used++;
    if (stuck_ticks != 0 && (plan->leniency.hanging & subject_bit)) {
        ending = HARNESS_ABANDONED;
        siglongjmp(escape, 1);
    }
    if (stuck_ticks == HARNESS_HANG_SECONDS * ticks_a_second) {
        static const char message[] = HARNESS_HANG_MESSAGE "\n";
        plan->has_hung = true;
        (void)!write(STDERR_FILENO, message, sizeof message - 1);
        abort();
    }
}

/* A timer does not pass to the processes that AFL++ forks, so each starts its own. */
static void start_watching(void) {
    const struct timeval tick = {0, 1000000 / ticks_a_second};
    const struct sigaction action = {.sa_handler = watch_for_hang,
                                     .sa_flags = SA_RESTART | SA_NODEFER};
    sigaction(SIGPROF, &action, NULL);
    setitimer(ITIMER_PROF, &(struct itimerval){tick, tick}, NULL);
}

static void leave_crashed_call(int signal_number) {
    if (plan->calls % 2 && (plan->leniency.failing & subject_bit) && !plan->has_hung) {
        ending = ending == HARNESS_UNDEFINED ? ending : HARNESS_CRASHED;
        siglongjmp(escape, 1);
    }
    sigaction(signal_number, &former_actions[signal_number], NULL);
    (void)raise(signal_number);
}

static void catch_crashes(void) {
    static const int signals[] = {SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGSEGV};
    const struct sigaction action = {.sa_handler = leave_crashed_call,
                                     .sa_flags = SA_NODEFER | SA_ONSTACK};
    for (size_t index = 0; index < sizeof signals / sizeof *signals; index++) {
        sigaction(signals[index], &action, &former_actions[signals[index]]);
    }
}

void __ubsan_on_report(void) {
    ending = HARNESS_UNDEFINED;
}

/* Sets `ending` too. */
static void answer(const subject *tested, const guest_request *request, guest_reply *reply) {
    ending = HARNESS_RETURNED;
    if (plan->leniency.failing != 0) {
        if (sigsetjmp(escape, 0) != 0) {
            plan->calls++;
            return;
        }
    }
    plan->calls |= 1;
    *reply = harness_answer(tested, request);
    plan->calls++;
}

static _Noreturn void answer_mailbox(const char *plan_path) {
    const subject tested = harness_subject(&(hard_input){0});
    guest_mailbox *mailbox = &plan->mailbox;
    harness_outcome *outcomes =
        plan->leniency.failing ? map_notes(plan_path, mailbox->count * sizeof *outcomes) : NULL;
    uint8_t *counters = __start___sancov_cntrs, *end = __stop___sancov_cntrs;
    if (plan->notes_edges && *plan->user_library) {
        counters = harness_find_user_symbol(plan, HARNESS_EDGES_START);
        end = harness_find_user_symbol(plan, HARNESS_EDGES_END);
    }
    const size_t edge_count = plan->notes_edges ? (size_t)(end - counters) : 0;
    subject_bit = 1;
    for (; mailbox->answered < mailbox->count; mailbox->answered++) {
        guest_exchange *exchange = &plan->exchanges[mailbox->answered];
        if (!outcomes) {
            answer(&tested, &exchange->request, &exchange->reply);
            continue;
        }
        if (ticks_used > HARNESS_SURVEY_SECONDS * ticks_a_second) {
            mailbox->count = mailbox->answered;
            break;
        }
        harness_outcome *outcome = &outcomes[mailbox->answered];
        if (edge_count != 0) {
            memset(counters, 0, edge_count);
        }
        answer(&tested, &exchange->request, &exchange->reply);
        outcome->ending = ending;
        for (size_t edge = 0; edge < edge_count; edge++) {
            outcome->edges.words[edge / 64 % HARNESS_EDGE_WORDS] |= (uint64_t)(counters[edge] != 0)
                                                                    << edge % 64;
        }
    }
    _exit(0);
}

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    const char *path = getenv(HARNESS_PLAN_VARIABLE);
    plan = path ? map_file(path, 0, sizeof *plan) : plan;
    harness_start(plan);
    if (!path) {
        return 0;
    }
    ticks_a_second = plan->leniency.hanging ? FAST_TICKS_A_SECOND : TICKS_A_SECOND;
    start_watching();
    pthread_atfork(NULL, NULL, start_watching);
    if (plan->leniency.failing) {
        catch_crashes();
    }
    if (plan->mailbox.count != 0) {
        answer_mailbox(path);
    }
    if (plan->leniency.failing) {
        samples = map_notes(path, HARNESS_ABANDONED * sizeof *samples);
    }
    return 0;
}

/* Reservoir sampling. */
static void add_to_sample(harness_sample *sample, uint32_t subject, const guest_request *request) {
    uint64_t random = sample->offered++;
    const uint64_t slot =
        random < HARNESS_SAMPLE_CALLS ? random : random_next(&random) % sample->offered;
    if (slot < HARNESS_SAMPLE_CALLS) {
        sample->calls[slot].subject = subject;
        sample->calls[slot].request = *request;
    }
}

static _Noreturn void report(const subject *tested, const guest_request *request,
                             const guest_reply *reply) {
    const signature *called = subject_signature(tested, request);
    fprintf(stderr, "wrong answer from %s: operation %#" PRIx32 ", option %" PRIu32,
            tested->method ? tested->method->name
            : tested->kind ? "the function"
                           : "the library",
            request->operation, request->option);
    for (unsigned index = 0; index < called->input_count; index++) {
        fprintf(stderr, ", %s = %" PRIu64, called->inputs[index].name, request->operands[index]);
    }
    fprintf(stderr, ": got %" PRIu64 " (status %" PRIu32 ", %" PRIu32 " other outputs wrong)\n",
            reply->value, reply->status, reply->detail);
    abort();
}

/* AFL++'s driver starts each process with these bytes, so a fault there would be blamed on every
 * seed. No call is lost: the same bytes with a zero after them make it too. */
static bool is_afl_warm_up(const uint8_t *data, size_t size) {
    static const char warm_up[] = "##SI";
    return size != 0 && size < sizeof warm_up && memcmp(data, warm_up, size) == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (is_afl_warm_up(data, size)) {
        return 0;
    }
    const hard_input input = hard_input_from_bytes(data, size);
    const subject tested = harness_subject(&input);
    guest_request requests[SUBJECT_MAX_REQUESTS];
    const size_t count = subject_requests(&tested, &input, requests);
    const uint32_t subject_index = plan->method_count ? input.method % plan->method_count : 0;
    subject_bit = UINT64_C(1) << subject_index;
    for (size_t index = 0; index < count; index++) {
        guest_reply reply = {0};
        answer(&tested, &requests[index], &reply);
        if (ending == HARNESS_ABANDONED) {
            break;
        }
        if (ending == HARNESS_RETURNED) {
            const verdict judged = subject_judge(&tested, &requests[index], &reply);
            plan->comparisons += judged != VERDICT_NOT_JUDGED;
            if (judged != VERDICT_WRONG) {
                continue;
            }
        }
        if (plan->leniency.failing & subject_bit) {
            add_to_sample(&samples[ending], subject_index, &requests[index]);
        } else if (ending == HARNESS_RETURNED) {
            report(&tested, &requests[index], &reply);
        } else {
            abort(); /* The sanitizer has reported, but was told to go on for another subject. */
        }
    }
    return 0;
}
