#include "io/destination.h"

#include "base/cleanup.h"
#include "base/machine.h"
#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/fs.h>
#include <linux/limits.h>
#include <linux/magic.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>
#include <sys/xattr.h>
#include <unistd.h>

static bool copy_project(int from, int to)
{
    struct fsxattr old, fresh;
    if (ioctl(from, FS_IOC_FSGETXATTR, &old) != 0 || ioctl(to, FS_IOC_FSGETXATTR, &fresh) != 0 ||
        old.fsx_projid == fresh.fsx_projid)
        return true;
    fresh.fsx_projid = old.fsx_projid;
    return ioctl(to, FS_IOC_FSSETXATTR, &fresh) == 0;
}

/* Copies the quota project and the flags of chattr(1), some of which need an empty file. */
static bool copy_inode_flags(int from, int to)
{
    /* Only these are the user's choice. The others tell how the content happens to be stored. */
    const int chosen = FS_SECRM_FL | FS_UNRM_FL | FS_COMPR_FL | FS_SYNC_FL | FS_NODUMP_FL |
                       FS_NOATIME_FL | FS_NOCOMP_FL | FS_JOURNAL_DATA_FL | FS_NOTAIL_FL |
                       FS_NOCOW_FL | FS_DAX_FL;
    int old = 0, fresh = 0;
    if (ioctl(from, FS_IOC_GETFLAGS, &old) != 0 || ioctl(to, FS_IOC_GETFLAGS, &fresh) != 0)
        return true; /* the file system has none */
    int wanted = (fresh & ~chosen) | (old & chosen);
    return (wanted == fresh || ioctl(to, FS_IOC_SETFLAGS, &wanted) == 0) && copy_project(from, to);
}

/* These certify the old content, and the kernel drops or renews them on a write. */
static bool belongs_to_content(const char *name)
{
    return strcmp(name, "security.capability") == 0 || strcmp(name, "security.ima") == 0 ||
           strcmp(name, "security.evm") == 0;
}

static bool copy_attributes(const char *from, int to)
{
    char *names = allocate(XATTR_LIST_MAX + XATTR_SIZE_MAX, 1), *value = names + XATTR_LIST_MAX;
    ssize_t size = listxattr(from, names, XATTR_LIST_MAX);
    bool copied = size >= 0 || errno == ENOTSUP;

    fremovexattr(to, "system.posix_acl_access"); /* inherited from the directory */
    for (char *name = names; copied && name - names < size; name += strlen(name) + 1) {
        if (belongs_to_content(name))
            continue;
        ssize_t length = getxattr(from, name, value, XATTR_SIZE_MAX);
        copied = length >= 0 && fsetxattr(to, name, value, (size_t)length, 0) == 0;
    }
    free(names);
    return copied;
}

/* If the file cannot be opened to ask for its flags, those that were copied at the start stay. */
static bool renew_inode_flags(const char *from, int to)
{
    int fd = open(from, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return true;
    bool copied = copy_inode_flags(fd, to);
    close(fd);
    return copied;
}

/*
 * Gives `fd` the owner, flags, extended attributes and mode that the file at `path` has now. False
 * if that is not possible, or if that file has further hard links.
 */
static bool copy_metadata(const char *path, int fd)
{
    struct stat original;
    return lstat(path, &original) == 0 && S_ISREG(original.st_mode) && original.st_nlink == 1 &&
           !may_be_unmapped(original.st_uid, original.st_gid) && renew_inode_flags(path, fd) &&
           fchown(fd, original.st_uid, original.st_gid) == 0 && copy_attributes(path, fd) &&
           fchmod(fd, original.st_mode & ALLPERMS) == 0;
}

static _Noreturn void refuse(const Destination *to)
{
    const char *remedy = errno == ENXIO ? "it is closed, or a socket"
                                        : "check the name and permissions of the --output file";
    die("cannot write %s: %m; %s", QUOTE(to->path), remedy);
}

static char *directory_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? string_printf("%.*s", (int)(slash - path) + (slash == path), path)
                 : string_printf(".");
}

/* Sets the target and its directory. False if they lead into /proc or /sys, as /dev/stdout does. */
static bool follow_links(Destination *to)
{
    enum { LINKS_LIMIT = 40 };
    to->target = string_printf("%s", to->path);
    for (int links = 0;; links++) {
        struct statfs system;
        char link[PATH_MAX];
        to->directory = directory_of(to->target);
        if (statfs(to->directory, &system) == 0 &&
            (system.f_type == PROC_SUPER_MAGIC || system.f_type == SYSFS_MAGIC))
            return false;
        int size = (int)readlink(to->target, link, sizeof link);
        if (size <= 0 || links == LINKS_LIMIT)
            return true;
        free(to->target);
        to->target = *link == '/' ? string_printf("%.*s", size, link)
                                  : string_printf("%s/%.*s", to->directory, size, link);
        free(to->directory);
    }
}

static bool has_attribute(const char *path, uint64_t attribute)
{
    struct statx file;
    return statx(AT_FDCWD, path, 0, 0, &file) == 0 && file.stx_attributes & attribute;
}

/* A file that is mounted on its own, as in a container, does not lie in its directory. */
static bool can_be_renamed_over(const Destination *to)
{
    return !has_attribute(to->target, STATX_ATTR_MOUNT_ROOT) &&
           !has_attribute(to->directory, STATX_ATTR_APPEND);
}

static int move_to_standard_output(int fd)
{
    if (fd < 0 || dup2(fd, STDOUT_FILENO) < 0 || close(fd) != 0)
        return -1;
    return STDOUT_FILENO;
}

static void open_result(Destination *to, int old_fd, const char *spare_directory)
{
    to->result = can_be_renamed_over(to) ? temporary_create(to->directory) : (Temporary){.fd = -1};
    if (to->result.fd >= 0 && !copy_inode_flags(old_fd, to->result.fd))
        to->way = COPY_IN;
    close(old_fd);
    if (to->result.fd < 0) {
        free(to->directory);
        to->directory = string_printf("%s", spare_directory);
        to->result = temporary_create(to->directory);
        to->way = COPY_IN;
    }
    if (to->result.path)
        remove_on_failure(to->result.path);
    if ((to->result.fd = move_to_standard_output(to->result.fd)) < 0)
        die("cannot create a file beside %s or in %s: %m; name a writable directory with -T",
            QUOTE(to->path), QUOTE(to->directory));
}

/* A file that is not there yet gets the mode that the umask and the directory's ACL give it. */
static void open_new(Destination *to)
{
    if (!*basename(to->target))
        refuse(to);
    if ((to->result.fd = open_nameless(to->directory, DEFFILEMODE)) < 0) {
        to->result.fd = open(to->path, O_WRONLY | O_CREAT, DEFFILEMODE);
        to->way = JUST_WRITE;
    }
    if ((to->result.fd = move_to_standard_output(to->result.fd)) < 0)
        refuse(to);
}

void destination_open(Destination *to, const char *path, const char *spare_directory)
{
    *to = (Destination){.path = path, .way = RENAME};
    int fd = (int)TEMP_FAILURE_RETRY(open(path, O_WRONLY | O_NOCTTY));
    to->existed = fd >= 0;
    if (to->existed ? fstat(fd, &to->before) != 0 : errno != ENOENT)
        refuse(to);

    bool ordinary = follow_links(to);
    if (!to->existed) {
        open_new(to);
    } else if (ordinary && S_ISREG(to->before.st_mode)) {
        open_result(to, fd, spare_directory);
    } else {
        to->way = JUST_WRITE;
        if (move_to_standard_output(fd) < 0)
            refuse(to);
    }
}

void destination_begin(const Destination *to)
{
    /* Files in /sys cannot be emptied, and need not be. */
    if (to->way == JUST_WRITE && S_ISREG(to->before.st_mode) && to->before.st_size > 0 &&
        ftruncate(STDOUT_FILENO, 0) != 0 && errno != EINVAL)
        refuse(to);
}

/* Some file systems cannot sync, and have no need to. */
static bool sync_file(int fd)
{
    return fsync(fd) == 0 || errno == EINVAL || errno == EROFS;
}

/* False with errno set. Space is reserved first, so a full disk leaves the file untouched. */
static bool copy_in(const Destination *to, bool *touched)
{
    off_t size = lseek(to->result.fd, 0, SEEK_END), done = 0;
    /* A private file that was removed during the run comes back as private. */
    mode_t mode = to->existed ? to->before.st_mode & ACCESSPERMS : DEFFILEMODE;
    int fd = open(to->target, O_WRONLY | O_CREAT | O_CLOEXEC, mode);
    if (size < 0 || fd < 0)
        return false;
    if (size > 0 && fallocate(fd, FALLOC_FL_KEEP_SIZE, 0, size) != 0 && errno != EOPNOTSUPP)
        return false;

    /* An input is overwritten only once the result, which could restore it, is on disk. */
    if (to->holds_input && !sync_file(to->result.fd))
        return false;

    *touched = true;
    for (char chunk[64 * KIB]; done < size;) {
        ssize_t got = read_at(to->result.fd, chunk, sizeof chunk, done);
        if (got <= 0 || !write_all(fd, (Span){chunk, (size_t)got}))
            return false;
        done += got;
    }
    return ftruncate(fd, size) == 0 && (!to->holds_input || sync_file(fd)) && close(fd) == 0;
}

/* Gives the result a fresh name in its directory, if it has none. */
static bool name_result(Destination *to)
{
    for (unsigned attempt = 0; !to->result.path; attempt++) {
        char *path = string_printf("%s/qxsort.%d.%u", to->directory, getpid(), attempt);
        if (temporary_link(&to->result, path))
            to->result.path = path;
        else
            free(path);
        if (!to->result.path && errno != EEXIST)
            return false;
    }
    return true;
}

static void put_in_place(Destination *to)
{
    /* A new file needs no temporary name, which an append-only directory would keep for ever. */
    if (!to->existed && temporary_link(&to->result, to->target))
        return;
    if (!name_result(to)) {
        if (!to->existed)
            refuse(to);
        die("cannot finish the result in %s: %m; %s is unchanged", QUOTE(to->directory),
            QUOTE(to->path));
    }
    bool touched = false;
    if (to->way == RENAME && rename(to->result.path, to->target) == 0)
        free(to->result.path);
    else if (copy_in(to, &touched))
        temporary_unname(&to->result);
    else
        die("cannot write %s: %m; it is %s, and the whole result is kept in %s", QUOTE(to->path),
            touched ? "incomplete" : "unchanged", QUOTE(to->result.path));
}

void destination_commit(Destination *to)
{
    int fd = to->result.fd;
    if (to->way != JUST_WRITE) {
        /* Network file systems report write errors on close. */
        int twin = dup(fd);
        if ((twin >= 0 && close(twin) != 0 && errno != EINTR) ||
            (to->holds_input && !sync_file(fd)))
            die("cannot write %s: %m; it is unchanged", QUOTE(to->path));

        /*
         * This comes last, so that a chmod or a new link at any time during the run is kept. Also,
         * writing would clear a set-user-ID bit, and the result is private until now.
         */
        if (to->way == RENAME && to->existed && !copy_metadata(to->target, fd))
            to->way = COPY_IN;

        sigset_t signals = hold_signals();
        remove_on_failure(NULL);
        put_in_place(to);
        release_signals(&signals);
    }
    free(to->target);
    free(to->directory);
}
