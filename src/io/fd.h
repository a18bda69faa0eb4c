/*
 * File descriptors: reads and writes that cope with interruptions, short counts and non-blocking
 * descriptors, and temporary files.
 */
#pragma once

#include "base/message.h"

#include <sys/types.h>

INLINE bool is_standard_input(const char *path)
{
    return strcmp(path, "-") == 0;
}

/* The path as messages give it. */
#define SOURCE_NAME(path) (is_standard_input(path) ? "standard input" : QUOTE(path))

/* Ends the program with the error in errno, and what to do about it. */
_Noreturn void die_of_reading(const char *path);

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

/* A private file that has no name, and so vanishes however the program ends. */
typedef struct {
    int fd;     /* -1, with errno set, if there is no file */
    char *path; /* NULL while it has no name */
} Temporary;

/* Opens such a file if it could get a name later on, or else returns -1. */
int open_nameless(const char *directory, mode_t);

/* Where that fails, this names the file at once. */
Temporary temporary_create(const char *directory);

/* Gives a nameless file that name, unless it is taken. */
bool temporary_link(const Temporary *, const char *path);

void temporary_unname(Temporary *);
