#include "stop.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_bool requested;

static void request_stop(int signal_number) {
    (void)signal_number;
    requested = true;
}

void stop_on_signals(void) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = request_stop,
                                     .sa_flags = (int)(SA_RESTART | SA_RESETHAND)};
    for (size_t index = 0; index < sizeof signals / sizeof *signals; index++) {
        struct sigaction inherited;
        /* Under nohup the hang-up stays ignored. */
        if (signals[index] != SIGHUP ||
            (sigaction(SIGHUP, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)) {
            sigaction(signals[index], &action, NULL);
        }
    }
}

bool stop_requested(void) {
    return requested;
}
