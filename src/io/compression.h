/*
 * Compressed files are read and written through the installed programs, which run beside the sort.
 */
#pragma once

#include "base/message.h"
#include "io/child.h"

typedef struct Compression {
    const char *program, *suffix;
    /* The format of which this is a special case, if any. Its program reads both. */
    const struct Compression *general;
} Compression;

/* Both return NULL for none. */
const Compression *compression_by_content(Span head);
const Compression *compression_by_name(const char *path);

/*
 * The program reads from the descriptor `input`. If that is PUMPED, the caller sends it the bytes
 * with child_pump. Both kinds of child are freed with compressor_free.
 */
enum { PUMPED = -1 };
Child *decompressor_start(const Compression *, const char *name_of_file, int input);
Child *compressor_start(const Compression *, const char *name_of_file, Warnings *);

/*
 * Both wait for a program whose output has ended, and fail unless it ended well. If it did, but had
 * something to say, that is in its `said`.
 */
void decompressor_finish(Child *, const char *name_of_file);
void compressor_finish(Child *, const char *name_of_file, Warnings *);

/* Stops it if it still runs. It may be NULL. */
void compressor_free(Child *);
