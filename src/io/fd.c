#include "io/fd.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

void die_of_reading(const char *path)
{
    int error = errno;
    const char *remedy = error == ENOENT   ? "; check the name"
                         : error == EISDIR ? "; name the files in it instead"
                         : error == EACCES ? "; check its permissions"
                         : error == ENXIO  ? "; it is closed, or a socket"
                         : error == EMFILE ? "; raise ulimit -n"
                                           : "";
    die("cannot read %s: %s%s", SOURCE_NAME(path), strerror(error), remedy);
}

static bool worth_retrying(int fd, short event)
{
    if (errno == EAGAIN)
        return poll(&(struct pollfd){fd, event, 0}, 1, -1) >= 0 || errno == EINTR;
    return errno == EINTR;
}

ssize_t read_some(int fd, char *to, size_t size)
{
    ssize_t got;
    while ((got = read(fd, to, size)) < 0 && worth_retrying(fd, POLLIN))
        continue;
    return got;
}

ssize_t read_at(int fd, char *to, size_t size, off_t offset)
{
    size_t done = 0;
    while (done < size) {
        ssize_t got = pread(fd, to + done, size - done, offset + (off_t)done);
        if (got == 0)
            break;
        if (got > 0)
            done += (size_t)got;
        else if (!worth_retrying(fd, POLLIN))
            return -1;
    }
    return (ssize_t)done;
}

bool write_pair(int fd, Span first, Span second)
{
    while (first.size + second.size) {
        struct iovec parts[] = {{(void *)first.at, first.size}, {(void *)second.at, second.size}};
        ssize_t put = first.size ? writev(fd, parts, 2) : write(fd, second.at, second.size);
        if (put == 0)
            errno = ENOSPC;
        if (put > 0) {
            size_t of_first = min_size((size_t)put, first.size);
            first = span_after(first, of_first);
            second = span_after(second, (size_t)put - of_first);
        } else if (!worth_retrying(fd, POLLOUT)) {
            return false;
        }
    }
    return true;
}

bool write_all(int fd, Span bytes)
{
    return write_pair(fd, span_of(""), bytes);
}

void widen_pipe(int fd)
{
    fcntl(fd, F_SETPIPE_SZ, (int)MIB);
}

size_t free_descriptors(size_t most)
{
    struct rlimit limit = {RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_NOFILE, &limit);
    size_t count = 0;
    for (int fd = 0; (rlim_t)fd < limit.rlim_cur && count < most; fd++)
        count += fcntl(fd, F_GETFD) < 0;
    return count;
}

typedef char DescriptorPath[32];

static const char *descriptor_path(DescriptorPath path, int fd)
{
    (void)sprintf(path, "/proc/self/fd/%d", fd);
    return path;
}

/*
 * The dummy is a path descriptor, which can be neither read nor written. It refers to a socket, so
 * that /dev/stdout cannot be opened through it either.
 */
static bool plug(int fd)
{
    bool taken = socket(AF_UNIX, SOCK_STREAM, 0) == fd;
    int inert = taken ? open(descriptor_path((DescriptorPath){0}, fd), O_PATH) : -1;
    if (inert < 0)
        inert = open("/", O_PATH);
    return inert == fd || (inert >= 0 && dup2(inert, fd) == fd && close(inert) == 0);
}

void guard_standard_descriptors(void)
{
    struct pollfd standard[] = {{STDIN_FILENO, 0, 0}, {STDOUT_FILENO, 0, 0}, {STDERR_FILENO, 0, 0}};
    if (poll(standard, COUNT_OF(standard), 0) <= 0)
        return;
    for (int fd = 0; fd <= STDERR_FILENO; fd++)
        if (standard[fd].revents & POLLNVAL && !plug(fd))
            die("cannot stand in for closed descriptor %d: %m", fd);
}

int open_nameless(const char *directory, mode_t mode)
{
    int fd = open(directory, O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
    if (fd < 0 || access(descriptor_path((DescriptorPath){0}, fd), F_OK) == 0)
        return fd;
    close(fd); /* without /proc it could never get a name */
    return -1;
}

Temporary temporary_create(const char *directory)
{
    Temporary file = {open_nameless(directory, S_IRUSR | S_IWUSR)};
    if (file.fd >= 0)
        return file;
    file.path = string_printf("%s/qxsort.XXXXXX", directory);
    if ((file.fd = mkostemp(file.path, O_CLOEXEC)) >= 0)
        return file;
    free(file.path);
    return (Temporary){-1};
}

bool temporary_link(const Temporary *file, const char *path)
{
    DescriptorPath link;
    return !linkat(AT_FDCWD, descriptor_path(link, file->fd), AT_FDCWD, path, AT_SYMLINK_FOLLOW);
}

void temporary_unname(Temporary *file)
{
    if (file->path)
        unlink(file->path);
    free(file->path);
    file->path = NULL;
}
