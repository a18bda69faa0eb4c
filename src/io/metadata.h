/* Giving a new file the metadata of the one that it replaces. */
#pragma once

#include "base/basics.h"

/* Copies the quota project and the flags of chattr(1), some of which need an empty file. */
bool copy_inode_flags(int from, int to);

/*
 * Gives `fd` the owner, flags, extended attributes and mode that the file at `path` has now. False
 * if that is not possible, or if that file has further hard links.
 */
bool copy_metadata(const char *path, int fd);
