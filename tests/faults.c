/*
 * A library to preload, which makes system calls misbehave as $FAULT says:
 *
 * - stutter: reads and writes are short, interrupted, or would block.
 * - read-error: reads fail after $FAULT_AFTER bytes.
 * - disk-full: writes to files fail after $FAULT_AFTER bytes.
 * - kill: the process gets $FAULT_SIGNAL, or SIGKILL, when it has written $FAULT_AFTER bytes.
 * - shrink, grow: $FAULT_FILE does so when $FAULT_AFTER bytes have been read.
 * - no-threads: no thread starts. log-threads names each that does on standard error.
 * - no-tmpfile: the file system has no nameless files.
 * - no-big-maps: mappings above $FAULT_AFTER bytes fail. log-big-maps names them.
 * - no-sync: fsync fails. log-syncs names each fsync, fallocate and rename.
 * - wrong-strxfrm: strxfrm copies the bytes, whatever the locale says.
 * - log-strcoll: each call of strcoll is named on standard error.
 * - cgroup: /proc/self/cgroup and /sys/fs/cgroup are taken from below $FAULT_FILE.
 */
#undef _FORTIFY_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

static const char *setting(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

static bool fault(const char *name)
{
    return strstr(setting("FAULT"), name) != NULL;
}

static size_t number(const char *name)
{
    return strtoul(setting(name), NULL, 10);
}

static size_t threshold(void)
{
    return number("FAULT_AFTER");
}

static bool stutters(size_t *size)
{
    static atomic_uint calls;
    if (!fault("stutter"))
        return false;
    unsigned call = calls++;
    *size = *size < 2 ? *size : 1 + call * 2654435761U % (*size - 1);
    errno = call % 2 ? EINTR : EAGAIN;
    return call % 3 == 0;
}

static bool read_fails(size_t *size)
{
    static atomic_size_t asked;
    static atomic_bool changed;
    if (atomic_fetch_add(&asked, *size) + *size <= threshold())
        return stutters(size);
    if ((fault("shrink") || fault("grow")) && !atomic_exchange(&changed, true)) {
        int fd = open(setting("FAULT_FILE"), O_WRONLY | O_APPEND);
        if (fault("grow") ? write(fd, "0\n", 2) != 2 : ftruncate(fd, 1000) != 0)
            abort();
    }
    errno = EIO;
    return fault("read-error") || stutters(size);
}

static bool write_fails(int fd, size_t *size)
{
    static atomic_size_t written;
    if (fd == STDERR_FILENO || atomic_fetch_add(&written, *size) + *size <= threshold())
        return fd != STDERR_FILENO && stutters(size);
    if (fault("kill"))
        kill(getpid(), *setting("FAULT_SIGNAL") ? (int)number("FAULT_SIGNAL") : SIGKILL);
    errno = ENOSPC;
    return fault("disk-full") || stutters(size);
}

ssize_t read(int fd, void *buf, size_t nbytes)
{
    return read_fails(&nbytes) ? -1 : REAL(read)(fd, buf, nbytes);
}

ssize_t pread(int fd, void *buf, size_t nbytes, off_t offset)
{
    return read_fails(&nbytes) ? -1 : REAL(pread)(fd, buf, nbytes, offset);
}

ssize_t write(int fd, const void *buf, size_t n)
{
    return write_fails(fd, &n) ? -1 : REAL(write)(fd, buf, n);
}

/* A short write is always allowed, so the first part will do. */
ssize_t writev(int fd, const struct iovec *iovec, int count)
{
    (void)count;
    return write(fd, iovec->iov_base, iovec->iov_len);
}

int open(const char *file, int oflag, ...)
{
    va_list arguments;
    va_start(arguments, oflag);
    mode_t mode = va_arg(arguments, mode_t);
    va_end(arguments);

    errno = EOPNOTSUPP;
    if (fault("no-tmpfile") && (oflag & O_TMPFILE) == O_TMPFILE)
        return -1;
    char moved[4096];
    if (fault("cgroup") && strstr(file, "/cgroup") &&
        snprintf(moved, sizeof moved, "%s%s", setting("FAULT_FILE"), file) > 0)
        file = moved;
    return REAL(open)(file, oflag, mode);
}

void *mmap(void *addr, size_t len, int prot, int flags, int fd, off_t offset)
{
    if (fault("log-big-maps") && len > threshold())
        (void)fputs("mmap\n", stderr);
    errno = ENOMEM;
    return fault("no-big-maps") && len > threshold()
               ? MAP_FAILED
               : REAL(mmap)(addr, len, prot, flags, fd, offset);
}

int pthread_create(pthread_t *restrict newthread, const pthread_attr_t *restrict attr,
                   void *(*start_routine)(void *), void *restrict arg)
{
    if (fault("log-threads"))
        (void)fputs("thread\n", stderr);
    return fault("no-threads") ? EAGAIN : REAL(pthread_create)(newthread, attr, start_routine, arg);
}

size_t strxfrm(char *restrict dest, const char *restrict src, size_t n)
{
    if (!fault("wrong-strxfrm"))
        return REAL(strxfrm)(dest, src, n);
    return (size_t)snprintf(dest, n, "%s", src);
}

int strcoll(const char *s1, const char *s2)
{
    if (fault("log-strcoll"))
        (void)fputs("strcoll\n", stderr);
    return REAL(strcoll)(s1, s2);
}

static void log_sync(const char *name)
{
    if (fault("log-syncs"))
        (void)fprintf(stderr, "%s\n", name);
}

int fsync(int fd)
{
    log_sync("fsync");
    errno = EIO;
    return fault("no-sync") ? -1 : REAL(fsync)(fd);
}

int fallocate(int fd, int mode, off_t offset, off_t len)
{
    log_sync("fallocate");
    return REAL(fallocate)(fd, mode, offset, len);
}

int rename(const char *old, const char *new)
{
    log_sync("rename");
    return REAL(rename)(old, new);
}
