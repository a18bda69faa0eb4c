/* Compressed files are read and written by the installed programs, which run beside the sort. */
#pragma once

#include "base/memory.h"
#include "base/message.h"
#include "io/child.h"

/* A program that is faster than a format's own. A # in its options is the number of threads. */
typedef struct {
    const char *program;
    const char *to_read, *to_write; /* its options as one word, or NULL if it is no use for that */
} FastProgram;

#define SENTINEL_TEXT "\xfeqxsort\xff" /* what a sentinel decompresses to */

typedef struct Compression {
    const char *program, *suffix;
    /* The format of which this is a special case, if any. Its programs read both. */
    const struct Compression *general;
    FastProgram fast[2]; /* the fastest first */
    Span sentinel;       /* see decompressor.h; empty if its programs report trailing data */
} Compression;

/* Both return NULL for none. */
const Compression *compression_by_content(Span head);
const Compression *compression_by_name(const char *path);

/* Starts the format's own program on `input`. If that is PUMPED, feed it with child_pump. */
enum { PUMPED = -1 };
Child *own_decompressor_start(const Compression *, const char *name_of_file, int input);

/* The fastest that is installed, to be pumped. NULL if there is none. */
Child *fast_decompressor_start(const Compression *, size_t threads);

/* The fastest that is installed, or the format's own if `threads` is 0. It is to be pumped. */
Child *compressor_start(const Compression *, size_t threads, const char *name_of_file, Warnings *);

/* Waits for a compressor whose output has ended, and fails unless it ended well. */
void compressor_finish(Child *, const char *name_of_file, Warnings *);

/* Frees any of the programs above, and stops it if it still runs. It may be NULL. */
void compressor_free(Child *);
