#include "io/child.h"

#include "base/cleanup.h"
#include "base/memory.h"
#include "base/message.h"
#include "io/fd.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static bool is_unset(const Child *child, const char *assignment)
{
    Span rest = span_of(assignment), name = take_until(&rest, '=');
    for (const char *const *unset = child->unset; unset && *unset; unset++)
        if (span_equals(name, span_of(*unset)))
            return true;
    return false;
}

/* The caller frees the array, but not its strings. */
static char **environment_for(const Child *child)
{
    size_t count = 0, kept = 0;
    while (environ[count])
        count++;
    char **environment = allocate(count + 1, sizeof *environment);
    for (size_t i = 0; i < count; i++)
        if (!is_unset(child, environ[i]))
            environment[kept++] = environ[i];
    return environment;
}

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
    char **environment = environment_for(child);
    if (!(error = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO)) &&
        !(error = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO)) &&
        !(child->captured &&
          (error = posix_spawn_file_actions_adddup2(&actions, child->messages, STDERR_FILENO))) &&
        !(error = posix_spawnattr_setsigmask(&attributes, &none)) &&
        !(error = posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK)))
        error =
            posix_spawnp(&child->pid, arguments[0], &actions, &attributes, arguments, environment);
    free(environment);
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
    /* Unlike a pipe, a file never fills up, so the child cannot block on its messages. */
    child->messages = child->captured ? memfd_create("messages", MFD_CLOEXEC) : -1;
    if ((child->captured && child->messages < 0) || pipe2(from, O_CLOEXEC) != 0)
        error = errno;
    else if (child->is_command)
        error =
            spawn(child, (char *[]){"/bin/sh", "-c", (char *)child->program, NULL}, input, from[1]);
    else if ((error = spawn(child, words + SHELL_WORDS, input, from[1])) == ENOEXEC)
        error = spawn(child, words, input, from[1]);

    close_once(&from[1]);
    if (error) {
        close_once(&from[0]);
        close_once(&child->messages);
    }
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

/* If the program has stopped reading, we want to report that, and not die of SIGPIPE. */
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

static bool has_exited(const Child *child)
{
    siginfo_t ending = {0};
    if (waitid(P_PID, (id_t)child->pid, &ending, WEXITED | WNOHANG | WNOWAIT) != 0)
        die("cannot wait for %s: %m", QUOTE(child->program));
    return ending.si_pid != 0;
}

size_t child_last_output(Child *child, char *out, size_t size)
{
    enum { MILLISECONDS_BETWEEN_LOOKS = 50 };
    struct pollfd output = {child->output, POLLIN, 0};
    for (bool exited = false; !exited && !output.revents;) {
        exited = has_exited(child);
        if (TEMP_FAILURE_RETRY(poll(&output, 1, exited ? 0 : MILLISECONDS_BETWEEN_LOOKS)) < 0)
            die("cannot wait for %s: %m", QUOTE(child->program));
    }
    ssize_t got = output.revents ? read_some(child->output, out, size) : 0;
    if (got < 0)
        die("cannot read from %s: %m", QUOTE(child->program));
    return (size_t)got;
}

/* Of a long text this keeps the end, where a program says why it gave up. */
static void collect_messages(Child *child)
{
    char text[800];
    off_t size = lseek(child->messages, 0, SEEK_END);
    off_t skipped = size > (off_t)sizeof text ? size - (off_t)sizeof text : 0;
    ssize_t got = size < 0 ? -1 : read_at(child->messages, text, sizeof text, skipped);
    if (got < 0)
        die("cannot read the messages of %s: %m", QUOTE(child->program));
    close_once(&child->messages);

    size_t kept = 0;
    for (ssize_t i = 0; i < got; i++)
        if ((uint8_t)text[i] > ' ')
            text[kept++] = text[i];
        else if (kept && text[kept - 1] != ' ')
            text[kept++] = ' ';
    Span line = trimmed((Span){text, kept});
    if (line.size)
        child->said = string_printf("%s%.*s", skipped ? "..." : "", (int)line.size, line.at);
}

int child_wait(Child *child)
{
    int status;
    close_once(&child->input);
    close_once(&child->output);
    if (TEMP_FAILURE_RETRY(waitpid(child->pid, &status, 0)) < 0)
        die("cannot wait for %s: %m", QUOTE(child->program));
    child->pid = 0;
    if (child->captured)
        collect_messages(child);
    return status;
}

void child_stop(Child *child)
{
    if (child->pid && kill(child->pid, SIGKILL) == 0)
        child_wait(child);
}

static _Noreturn void die_of(const Child *child, const char *complaint)
{
    die("%s %s%s%s; %s", QUOTE(child->program), complaint, child->said ? " and said " : "",
        child->said ? QUOTE(child->said) : "", child->remedy);
}

void child_check(const Child *child, int status)
{
    if (WIFSIGNALED(status))
        die_of(child, string_printf("was killed: %s", strsignal(WTERMSIG(status))));
    if (WEXITSTATUS(status) != 0)
        die_of(child, string_printf("failed with status %d", WEXITSTATUS(status)));
}

void child_finish(Child *child)
{
    child_check(child, child_wait(child));
}

void child_abandon(Child *child, const char *complaint)
{
    int status = child_wait(child);
    /* We caused that, by closing its output. */
    if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGPIPE)
        child_check(child, status);
    die_of(child, complaint);
}
