#include "progress.h"

#include <glib.h>
#include <stdio.h>
#include <unistd.h>

#define LOG_INTERVAL_US (10 * G_USEC_PER_SEC)

static GMutex mutex;
static const char *current_title;
static size_t total_steps, done_steps;
static gint64 last_line_us;

static void show(void) {
    const gint64 now_us = g_get_monotonic_time();
    if (isatty(STDERR_FILENO)) {
        static const char bar[] = "####################";
        const int width = sizeof bar - 1;
        const int filled = total_steps ? (int)(done_steps * (size_t)width / total_steps) : width;
        (void)fprintf(stderr, "\r%s: [%-*.*s] %zu of %zu%s", current_title, width, filled, bar,
                      done_steps, total_steps, done_steps == total_steps ? "\n" : " ");
    } else if (now_us - last_line_us >= LOG_INTERVAL_US) {
        (void)fprintf(stderr, "%s: %zu of %zu\n", current_title, done_steps, total_steps);
        last_line_us = now_us;
    }
}

void progress_begin(const char *title, size_t steps) {
    current_title = title;
    total_steps = steps;
    done_steps = 0;
    last_line_us = g_get_monotonic_time();
    show();
}

void progress_step(void) {
    g_mutex_lock(&mutex);
    done_steps++;
    show();
    g_mutex_unlock(&mutex);
}
