#include "io/temporary.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

typedef char DescriptorPath[32];

static const char *descriptor_path(DescriptorPath path, int fd)
{
    (void)sprintf(path, "/proc/self/fd/%d", fd);
    return path;
}

Temporary temporary_create(const char *directory)
{
    DescriptorPath link;
    Temporary file = {open(directory, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600), NULL};
    if (file.fd >= 0 && access(descriptor_path(link, file.fd), F_OK) == 0)
        return file;
    if (file.fd >= 0) /* without /proc it could never get a name */
        close(file.fd);

    file.path = string_printf("%s/qxsort.XXXXXX", directory);
    file.fd = mkostemp(file.path, O_CLOEXEC);
    if (file.fd < 0) {
        free(file.path);
        file.path = NULL;
    }
    return file;
}

bool temporary_link(const Temporary *file, const char *path)
{
    DescriptorPath link;
    return linkat(AT_FDCWD, descriptor_path(link, file->fd), AT_FDCWD, path, AT_SYMLINK_FOLLOW) ==
           0;
}

bool temporary_name(Temporary *file, const char *directory)
{
    for (unsigned attempt = 0; !file->path; attempt++) {
        char *path = string_printf("%s/qxsort.%d.%u", directory, getpid(), attempt);
        if (temporary_link(file, path)) {
            file->path = path;
            break;
        }
        free(path);
        if (errno != EEXIST)
            return false;
    }
    return true;
}

void temporary_unname(Temporary *file)
{
    if (file->path)
        unlink(file->path);
    free(file->path);
    file->path = NULL;
}
