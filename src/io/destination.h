/*
 * The file of -o, which never holds half a result. There are three ways to write it:
 *
 *   RENAME      The result is written to a nameless file beside it, and renamed over it at the end.
 *   COPY_IN     A new file could not keep the old one's owner or hard links, say. The result is
 *               finished in a temporary file, and then copied into the old one.
 *   JUST_WRITE  It is no regular file, but a device or a pipe.
 *
 * In each case the caller writes to standard output, which destination_open redirects. That saves a
 * descriptor. Call the three functions in the order in which they stand here.
 */
#pragma once

#include "io/fd.h"

#include <sys/stat.h>

typedef struct {
    const char *path;
    enum { JUST_WRITE, RENAME, COPY_IN } way;
    char *target;    /* the path with its symbolic links followed */
    char *directory; /* where the result is until it is complete */
    Temporary result;
    bool existed;
    bool holds_input; /* it is an input too, so it must outlast a power failure */
    struct stat before;
} Destination;

/* Fails now if the file cannot be written. Changes nothing in it. */
void destination_open(Destination *, const char *path, const char *spare_directory);

/* To be called once the input has been read, before the first write. */
void destination_begin(const Destination *);

void destination_commit(Destination *);
