/*
 * The file of -o, which never holds half a result. The result is written to a nameless file beside
 * it and then renamed over it. Where that cannot keep the file's identity, the result is finished
 * elsewhere and copied in. Anything but a regular file is just written.
 *
 * Either way the result goes to standard output, which this redirects: it costs no descriptor.
 */
#pragma once

#include "io/temporary.h"

#include <sys/stat.h>

typedef struct {
    const char *path;
    enum { JUST_WRITE, RENAME, COPY_IN } way;
    char *target;    /* the path with its symbolic links followed */
    char *directory; /* where the result is until it is complete */
    Temporary result;
    bool existed;
    bool holds_input; /* so it may be the only copy, and must outlast a power cut */
    struct stat before;
} Destination;

/* Fails now if the file cannot be written. Changes nothing in it. */
void destination_open(Destination *, const char *path, const char *spare_directory);

/* To be called once the input has been read, before the first write. */
void destination_begin(const Destination *);

void destination_commit(Destination *);
