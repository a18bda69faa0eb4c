#include "io/compressor.h"

#include "base/message.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define REMEDY "check --compress-program, or leave it out"

static int spawn(Compressor *compressor, int socket, bool decompress)
{
    char *arguments[] = {(char *)compressor->program, decompress ? "-d" : NULL, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);

    int error = posix_spawn_file_actions_init(&actions);
    if (error || (error = posix_spawnattr_init(&attributes)))
        return error;
    if (!(error = posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO)) &&
        !(error = posix_spawn_file_actions_adddup2(&actions, socket, STDOUT_FILENO)) &&
        !(error = posix_spawnattr_setsigmask(&attributes, &none)) &&
        !(error = posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK)))
        error =
            posix_spawnp(&compressor->pid, arguments[0], &actions, &attributes, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

void compressor_start(Compressor *compressor, const char *program, bool decompress)
{
    int ends[2];
    (void)signal(SIGCHLD, SIG_DFL); /* if it were ignored, the exit status would be lost */
    *compressor = (Compressor){.program = program};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 ||
        (errno = spawn(compressor, ends[1], decompress)))
        die("cannot run %s: %m; " REMEDY, QUOTE(program));
    close(ends[1]);
    compressor->socket = ends[0];
}

static bool is_transient(int error)
{
    return error == EAGAIN || error == EINTR;
}

ssize_t compressor_pump(Compressor *compressor, Span *in, char *out, size_t size)
{
    struct pollfd ready = {compressor->socket, in->size ? POLLIN | POLLOUT : POLLIN, 0};
    if (poll(&ready, 1, -1) < 0 && errno != EINTR)
        die("cannot wait for %s: %m", QUOTE(compressor->program));

    if (ready.revents & POLLOUT) {
        ssize_t sent = send(ready.fd, in->at, in->size, MSG_DONTWAIT | MSG_NOSIGNAL);
        if (sent >= 0)
            *in = span_after(*in, (size_t)sent);
        else if (!is_transient(errno))
            compressor_finish(compressor, false);
    }
    ssize_t got = recv(ready.fd, out, size, MSG_DONTWAIT);
    if (got < 0 && !is_transient(errno))
        compressor_finish(compressor, false);
    return got < 0 ? 0 : got == 0 ? -1 : got;
}

void compressor_end_input(Compressor *compressor)
{
    shutdown(compressor->socket, SHUT_WR);
}

void compressor_finish(Compressor *compressor, bool complete)
{
    int status;
    close(compressor->socket);
    if (TEMP_FAILURE_RETRY(waitpid(compressor->pid, &status, 0)) < 0)
        die("cannot wait for %s: %m", QUOTE(compressor->program));
    if (WIFSIGNALED(status))
        die("%s was killed: %s; " REMEDY, QUOTE(compressor->program), strsignal(WTERMSIG(status)));
    if (WEXITSTATUS(status) != 0)
        die("%s failed with status %d; " REMEDY, QUOTE(compressor->program), WEXITSTATUS(status));
    if (!complete)
        die("%s did not pass all the data on unchanged; " REMEDY, QUOTE(compressor->program));
}
