/* Making a new file pass for the one that it replaces. */
#pragma once

#include "base/basics.h"

/* The flags of chattr(1) and the project, some of which only an empty file can be given. */
bool copy_inode_flags(int from, int to);

/*
 * Owner, flags, extended attributes and mode, as the file has them now. False if that is not
 * possible, or would part hard links.
 */
bool impersonate(const char *path, int fd);
