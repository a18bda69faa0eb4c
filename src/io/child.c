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

static bool is_unset(const Child *child, Span assignment)
{
    const Span name = take_until(&assignment, '=');
    for (const char *const *unset = child->unset; unset && *unset; unset++)
        if (span_equals(name, span_of(*unset)))
            return true;
    return false;
}

/* Returns errno, or 0. The program gets the three `standard` descriptors, and no blocked signal. */
static int spawn(Child *child, char *const *arguments, const int standard[3])
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    if (posix_spawn_file_actions_init(&actions) || posix_spawnattr_init(&attributes) ||
        posix_spawnattr_setsigmask(&attributes, &none) ||
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK))
        out_of_memory();

    char **environment = grow(NULL, 0, sizeof *environment);
    size_t count = 0;
    for (char **assignment = environ; (environment[count] = *assignment); assignment++)
        if (!is_unset(child, span_of(*assignment)))
            environment = grow(environment, ++count, sizeof *environment);

    int error = 0;
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO && !error; fd++)
        error = posix_spawn_file_actions_adddup2(&actions, standard[fd], fd);
    if (!error)
        error =
            posix_spawnp(&child->pid, *arguments, &actions, &attributes, arguments, environment);
    free(environment);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static int spawn_program(Child *child, const char *argument, const int standard[3])
{
    enum { SHELL_WORDS = 3 };
    char *program = (char *)child->program;
    char *words[] = {"/bin/sh", "-c", "exec \"$0\" \"$@\"", program, (char *)argument, NULL};
    if (child->is_command)
        return spawn(child, (char *[]){"/bin/sh", "-c", program, NULL}, standard);
    /* A script without #! is left to the shell, as execvp() would do. */
    int error = spawn(child, words + SHELL_WORDS, standard);
    return error == ENOEXEC ? spawn(child, words, standard) : error;
}

static void close_once(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

bool child_start(Child *child, const char *argument, int input)
{
    int to[2] = {-1, -1}, from[2] = {-1, -1};
    (void)signal(SIGCHLD, SIG_DFL); /* if it were ignored, the exit status would be lost */
    /* Unlike a pipe, a file never fills up, so the child cannot block on its messages. */
    child->messages = child->captured ? memfd_create("messages", MFD_CLOEXEC) : -1;
    const bool ready =
        (!child->captured || child->messages >= 0) && pipe2(from, O_CLOEXEC) == 0 &&
        (input != PUMPED || (pipe2(to, O_CLOEXEC) == 0 && fcntl(to[1], F_SETFL, O_NONBLOCK) == 0));
    const int standard[] = {input == PUMPED ? to[0] : input, from[1],
                            child->captured ? child->messages : STDERR_FILENO};
    const int error = ready ? spawn_program(child, argument, standard) : errno;

    close_once(&to[0]);
    close_once(&from[1]);
    if (error) {
        close_once(&to[1]);
        close_once(&from[0]);
        close_once(&child->messages);
    }
    child->input = to[1];
    child->output = from[0];
    errno = error;
    return !error;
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
    if (bytes->size) /* a partial write may have raised it too */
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

size_t child_last_output(Child *child, char *out, size_t size)
{
    enum { MILLISECONDS_A_LOOK = 50 };
    struct pollfd output = {child->output, POLLIN, 0};
    for (siginfo_t ending = {0}; !ending.si_pid && !output.revents;)
        if (waitid(P_PID, (id_t)child->pid, &ending, WEXITED | WNOHANG | WNOWAIT) != 0 ||
            TEMP_FAILURE_RETRY(poll(&output, 1, ending.si_pid ? 0 : MILLISECONDS_A_LOOK)) < 0)
            die("cannot wait for %s: %m", QUOTE(child->program));
    ssize_t got = output.revents ? read_some(child->output, out, size) : 0;
    if (got < 0)
        die("cannot read from %s: %m", QUOTE(child->program));
    return (size_t)got;
}

/* Sets `said`. Of a long text this keeps the end, where a program says why it gave up. */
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

void child_abandon(Child *child, const char *complaint)
{
    int status = child_wait(child);
    /* We caused that, by closing its output. */
    if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGPIPE)
        child_check(child, status);
    die_of(child, complaint);
}
