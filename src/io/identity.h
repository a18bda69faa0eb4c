/* Making a new file pass for the one that it replaces. */
#pragma once

#include "base/basics.h"

/*
 * Copies the flags of chattr(1) and the quota project. Some can be set only while a file is empty.
 */
bool copy_inode_flags(int from, int to);

/*
 * Gives `fd` the owner, flags, extended attributes and mode that the file at `path` has now. False
 * if that is not possible, or if that file has further hard links.
 */
bool impersonate(const char *path, int fd);
