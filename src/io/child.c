#include "io/child.h"

#include "base/cleanup.h"
#include "base/message.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

/* Returns errno, or 0. */
static int spawn(Child *child, char *const *arguments, int input, int output)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);

    int error = posix_spawn_file_actions_init(&actions);
    if (error || (error = posix_spawnattr_init(&attributes)))
        return error;
    if (!(error = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO)) &&
        !(error = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO)) &&
        !(child->silenced && (error = posix_spawn_file_actions_addopen(
                                  &actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0))) &&
        !(error = posix_spawnattr_setsigmask(&attributes, &none)) &&
        !(error = posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK)))
        error = posix_spawnp(&child->pid, arguments[0], &actions, &attributes, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static void close_once(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

bool child_start_on(Child *child, const char *argument, int input)
{
    /* A script without #! is left to the shell, as execvp() would do. */
    enum { SHELL_WORDS = 3 };
    char *words[] = {"/bin/sh",        "-c", "exec \"$0\" \"$@\"", (char *)child->program,
                     (char *)argument, NULL};
    int from[2] = {-1, -1}, error;

    (void)signal(SIGCHLD, SIG_DFL); /* if it were ignored, the exit status would be lost */
    if (pipe2(from, O_CLOEXEC) != 0)
        error = errno;
    else if (child->is_command)
        error =
            spawn(child, (char *[]){"/bin/sh", "-c", (char *)child->program, NULL}, input, from[1]);
    else if ((error = spawn(child, words + SHELL_WORDS, input, from[1])) == ENOEXEC)
        error = spawn(child, words, input, from[1]);

    close_once(&from[1]);
    if (error)
        close_once(&from[0]);
    child->input = -1;
    child->output = from[0];
    errno = error;
    return !error;
}

bool child_start(Child *child, const char *argument)
{
    int to[2] = {-1, -1};
    bool started = pipe2(to, O_CLOEXEC) == 0 && fcntl(to[1], F_SETFL, O_NONBLOCK) == 0 &&
                   child_start_on(child, argument, to[0]);
    int error = errno;
    close_once(&to[0]);
    if (!started)
        close_once(&to[1]);
    child->input = to[1];
    errno = error;
    return started;
}

/* A program that has stopped reading must get an error message, not end us by SIGPIPE. */
static bool send_some(int fd, Span *bytes)
{
    sigset_t broken_pipe, before;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, &before);

    ssize_t sent = write(fd, bytes->at, bytes->size);
    bool well = sent >= 0 || errno == EAGAIN || errno == EINTR;
    if (sent > 0)
        *bytes = span_after(*bytes, (size_t)sent);
    if (bytes->size) /* a write that was cut short may have raised it too */
        sigtimedwait(&broken_pipe, NULL, &(struct timespec){0});
    release_signals(&before);
    return well;
}

ssize_t child_pump(Child *child, Span *in, char *out, size_t size)
{
    struct pollfd ready[] = {{child->output, POLLIN, 0}, {child->input, POLLOUT, 0}};
    if (poll(ready, in->size ? 2 : 1, -1) < 0 && errno != EINTR)
        die("cannot wait for %s: %m", QUOTE(child->program));

    if (ready[1].revents && !send_some(child->input, in) && !ready[0].revents)
        return -1;
    if (!ready[0].revents)
        return 0;
    ssize_t got = read(child->output, out, size);
    if (got < 0 && errno != EAGAIN && errno != EINTR)
        die("cannot read from %s: %m", QUOTE(child->program));
    return got < 0 ? 0 : got == 0 ? -1 : got;
}

void child_end_input(Child *child)
{
    close_once(&child->input);
}

int child_wait(Child *child)
{
    int status;
    close_once(&child->input);
    close_once(&child->output);
    if (TEMP_FAILURE_RETRY(waitpid(child->pid, &status, 0)) < 0)
        die("cannot wait for %s: %m", QUOTE(child->program));
    child->pid = 0;
    return status;
}

void child_stop(Child *child)
{
    if (child->pid && kill(child->pid, SIGKILL) == 0)
        child_wait(child);
}

static void check_status(const Child *child, int status)
{
    if (WIFSIGNALED(status))
        die("%s was killed: %s; %s", QUOTE(child->program), strsignal(WTERMSIG(status)),
            child->remedy);
    if (WEXITSTATUS(status) != 0)
        die("%s failed with status %d; %s", QUOTE(child->program), WEXITSTATUS(status),
            child->remedy);
}

void child_finish(Child *child)
{
    check_status(child, child_wait(child));
}

void child_abandon(Child *child, const char *complaint)
{
    int status = child_wait(child);
    if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGPIPE) /* that one is our doing */
        check_status(child, status);
    die("%s %s; %s", QUOTE(child->program), complaint, child->remedy);
}
