#include "io/metadata.h"

#include "base/machine.h"
#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/fs.h>
#include <linux/limits.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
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

bool copy_inode_flags(int from, int to)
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

bool copy_metadata(const char *path, int fd)
{
    struct stat original;
    return lstat(path, &original) == 0 && S_ISREG(original.st_mode) && original.st_nlink == 1 &&
           !may_be_unmapped(original.st_uid, original.st_gid) && renew_inode_flags(path, fd) &&
           fchown(fd, original.st_uid, original.st_gid) == 0 && copy_attributes(path, fd) &&
           fchmod(fd, original.st_mode & ALLPERMS) == 0;
}
