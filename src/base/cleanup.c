#include "base/cleanup.h"

#include <stdatomic.h>
#include <unistd.h>

static const int fatal_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE, SIGALRM,
                                    SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};

static const char *_Atomic doomed_path;
static atomic_bool showing_status, catching_signals;

void erase_status_line(void)
{
    static const char erase[] = "\r\033[K";
    if (atomic_exchange(&showing_status, false))
        (void)!write(STDERR_FILENO, erase, sizeof erase - 1);
}

void clean_up(void)
{
    const char *path = doomed_path;
    if (path)
        unlink(path);
    erase_status_line();
}

static void on_fatal_signal(int number)
{
    clean_up();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static void catch_signals(void)
{
    if (atomic_exchange(&catching_signals, true))
        return;
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        struct sigaction before, ours = {.sa_handler = on_fatal_signal};
        if (sigaction(fatal_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(fatal_signals[i], &ours, NULL);
    }
}

void remove_on_failure(const char *path)
{
    catch_signals();
    doomed_path = path;
}

void status_line_shown(void)
{
    catch_signals();
    showing_status = true;
}

sigset_t hold_signals(void)
{
    sigset_t held, before;
    sigemptyset(&held);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        if (fatal_signals[i] != SIGPIPE) /* it must reach whichever thread writes */
            sigaddset(&held, fatal_signals[i]);
    pthread_sigmask(SIG_BLOCK, &held, &before);
    return before;
}

void release_signals(const sigset_t *before)
{
    pthread_sigmask(SIG_SETMASK, before, NULL);
}
