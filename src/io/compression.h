/* Compressed files, through the installed programs, which work beside the sorting. */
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

/* The descriptor is the program's input, unless that is to be pumped. Ends with compressor_free. */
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
