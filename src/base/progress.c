#include "base/progress.h"

#include "base/cleanup.h"
#include "base/memory.h"
#include "base/team.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    const char *name;
    Unit unit;
    uint64_t head_start, total;
    double start;
} Phase;

typedef struct Display {
    const Progress *progress;
    bool terminal, ticking, ended;
    double visible_from;
    Phase phase;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t woken;
} Display;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static char *print_amount(char *out, double amount, Unit unit)
{
    const char *scale = "kMGTPE";
    while ((amount /= 1000) >= 1000 && scale[1])
        scale++;
    return out + sprintf(out, unit == UNIT_BYTES ? "%.1f %cB" : "%.1f%c lines", amount, *scale);
}

static void describe(char *out, const Phase *phase, uint64_t done)
{
    double seconds = now() - phase->start;
    double rate = seconds > 0 ? (double)(done - phase->head_start) / seconds : 0;

    out += sprintf(out, "%.32s: %s ", program_invocation_short_name, phase->name);
    if (phase->total)
        out += sprintf(out, "%zu%%", min_size(100, done * 100 / phase->total));
    else
        out = print_amount(out, (double)done, phase->unit);
    if (rate < 1)
        return;
    out = stpcpy(print_amount(stpcpy(out, ", "), rate, phase->unit), "/s");
    if (phase->total >= done) {
        uint64_t left = (uint64_t)((double)(phase->total - done) / rate + 0.5);
        (void)sprintf(out, ", %lu:%02lu left", left / 60, left % 60);
    }
}

/* A terminal gets one line that is drawn over; a log gets a line each time. */
static void draw(const Display *display)
{
    if (!display->phase.name || now() < display->visible_from)
        return;
    char line[200];
    describe(line, &display->phase, display->progress->done);
    if (!display->terminal) {
        (void)fprintf(stderr, "%s\n", line);
        return;
    }
    if (tcgetpgrp(STDERR_FILENO) > 0 && tcgetpgrp(STDERR_FILENO) != getpgrp())
        return; /* a background job must not write over the prompt */

    struct winsize window;
    bool measured = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col;
    flockfile(stderr);
    status_line_shown();
    (void)fprintf(stderr, "\r%.*s\033[K", measured ? window.ws_col - 1 : 79, line);
    funlockfile(stderr);
}

static void *tick(void *argument)
{
    Display *display = argument;
    pthread_mutex_lock(&display->lock);
    while (!display->ended) {
        double next = now() + (display->terminal ? 0.2 : 1);
        struct timespec until = {(time_t)next, (long)((next - (double)(time_t)next) * 1e9)};
        if (pthread_cond_clockwait(&display->woken, &display->lock, CLOCK_MONOTONIC, &until) != 0)
            draw(display);
    }
    pthread_mutex_unlock(&display->lock);
    return NULL;
}

void progress_show(Progress *progress, double delay)
{
    Display *display = progress->display = allocate(1, sizeof *display);
    *display = (Display){
        .progress = progress,
        .terminal = isatty(STDERR_FILENO),
        .visible_from = now() + delay,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .woken = PTHREAD_COND_INITIALIZER,
    };
    display->ticking = thread_start(&display->thread, tick, display);
}

void progress_phase(Progress *progress, const char *name, Unit unit, uint64_t done, uint64_t total)
{
    Display *display = progress->display;
    if (!display) {
        progress->done = done;
        return;
    }
    pthread_mutex_lock(&display->lock);
    progress->done = done;
    display->phase =
        (Phase){.name = name, .unit = unit, .head_start = done, .total = total, .start = now()};
    draw(display);
    pthread_mutex_unlock(&display->lock);
}

void progress_end(Progress *progress)
{
    Display *display = progress->display;
    if (!display)
        return;
    pthread_mutex_lock(&display->lock);
    display->ended = true;
    pthread_cond_signal(&display->woken);
    pthread_mutex_unlock(&display->lock);
    if (display->ticking)
        pthread_join(display->thread, NULL);
    erase_status_line();
    free(display);
    progress->display = NULL;
}
