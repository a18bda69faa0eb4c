/*
 * Reading one compressed file through a program.
 *
 * A large file is first given to a faster program than the format's own, if one is installed. Such
 * programs cannot be trusted to complain: igzip, pigz and lbzip2 all stop at data that is not
 * theirs, and exit with status 0. So we append a tiny stream of our own to the file, the sentinel,
 * and see whether it comes out at the end. If it does not, or anything else goes wrong, the
 * format's own program reads the file again. It skips what was delivered already, and it alone
 * decides whether the file is damaged.
 */
#pragma once

#include "io/compression.h"

/* What to do if a decompressor exits with status 0, yet says that it left something out. */
typedef struct {
    bool fatal;         /* it is an error, as the result may replace the file */
    Warnings *warnings; /* it is a warning otherwise */
} Complaints;

/* Set the first six members, and the rest to zeros. */
typedef struct {
    const Compression *compression;
    const char *path;
    int fd;         /* stays the caller's */
    off_t start;    /* of the compressed data, or -1 if the file cannot seek */
    size_t threads; /* for a faster program; 0 if none is to be tried */
    Complaints complaints;

    Child *child;
    bool on_trial;      /* it is a faster program */
    bool fed_all;       /* the end of the file has been read for it */
    bool stopped_early; /* it took no more input, though the file had more */
    Buffer feed;        /* read from the file, for a program that cannot read for itself */
    Span unsent;        /* what is left of `feed`, or of the sentinel */
    Buffer held;        /* its last bytes so far, which may prove to be the sentinel */
    uint64_t delivered;
} Decompressor;

/*
 * Takes over the bytes that were read from the file so far. Returns whether it still needs the
 * descriptor. If not, the program has its own.
 */
bool decompressor_open(Decompressor *, Buffer *head);

/* As read(2), into a place with SLACK. It returns 0 only once the program has exited well. */
size_t decompressor_read(Decompressor *, char *to, size_t size);

/* Stops the program if it still runs. Does nothing to one that is all zeros. */
void decompressor_close(Decompressor *);
