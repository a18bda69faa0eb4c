/* Reads and writes that cope with interruptions, short counts and non-blocking descriptors. */
#pragma once

#include "base/basics.h"

#include <sys/types.h>

/* As read(2): some bytes, 0 at the end, or -1. */
ssize_t read_some(int fd, char *to, size_t size);

/* Fewer than `size` bytes only at the end of the file. */
ssize_t read_at(int fd, char *to, size_t size, off_t offset);

/* False with errno set. */
bool write_all(int fd, Span bytes);
bool write_pair(int fd, Span first, Span second);

/* Gives a pipe a larger buffer, if `fd` is one and the system allows it. */
void widen_pipe(int fd);

/* How many more descriptors can be opened, counted up to `most`. */
size_t free_descriptors(size_t most);

/*
 * If a standard descriptor is closed, this puts a dummy in its place. Using it still fails, but no
 * file that is opened later can get its number.
 */
void guard_standard_descriptors(void);
