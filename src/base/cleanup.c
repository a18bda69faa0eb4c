#include "base/cleanup.h"

#include <stdatomic.h>
#include <unistd.h>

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

/* All signals that end a process by default, the real-time ones too. */
static sigset_t fatal_signals(void)
{
    static const int harmless[] = {SIGCHLD, SIGCONT, SIGURG,  SIGWINCH,
                                   SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU};
    sigset_t fatal;
    sigfillset(&fatal);
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        sigdelset(&fatal, harmless[i]);
    return fatal;
}

static void catch_signals(void)
{
    if (atomic_exchange(&catching_signals, true))
        return;
    sigset_t fatal = fatal_signals();
    for (int number = 1; number < NSIG; number++) {
        struct sigaction before, ours = {.sa_handler = on_fatal_signal};
        if (sigismember(&fatal, number) == 1 && sigaction(number, NULL, &before) == 0 &&
            before.sa_handler == SIG_DFL)
            sigaction(number, &ours, NULL);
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
    /* A thread causes these itself, so they must not be blocked. */
    static const int own[] = {SIGPIPE, SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGTRAP, SIGSYS};
    sigset_t held = fatal_signals(), before;
    for (size_t i = 0; i < COUNT_OF(own); i++)
        sigdelset(&held, own[i]);
    pthread_sigmask(SIG_BLOCK, &held, &before);
    return before;
}

void release_signals(const sigset_t *before)
{
    pthread_sigmask(SIG_SETMASK, before, NULL);
}
