/* Compressed files are read and written by the installed programs, which run beside the sort. */
#pragma once

#include "base/memory.h"
#include "base/message.h"
#include "io/child.h"

typedef struct Compression Compression;

/* Both return NULL for none. */
const Compression *compression_by_content(Span head);
const Compression *compression_by_name(const char *path);

/* The format for a file of that name, or NULL. If the name allows it, that is the input's. */
const Compression *compression_like(const Compression *input, const char *path);

/* Starts the fastest that is installed, or the format's own if `threads` is 0. */
void compressor_start(Child *, const Compression *, size_t threads, const char *name, Warnings *);

/* Waits for a compressor whose output has ended, and fails unless it ended well. */
void compressor_finish(Child *, const char *name, Warnings *);

/* What to do if a decompressor exits with status 0, yet a part of the file may be missing. */
typedef struct {
    bool fatal;         /* it is an error, as the result may replace the file */
    Warnings *warnings; /* it is a warning otherwise */
} Complaints;

typedef struct {
    const Compression *compression;
    const char *path;
    int fd;           /* stays the caller's */
    off_t start, end; /* of the compressed data; `end` is 0 if the file cannot seek */
    size_t threads;   /* for a fast program; 0 if none is to be tried */
    Complaints complaints;
} CompressedFile;

typedef struct Decompressor Decompressor;

/* `head` is what has been read from the file so far. */
Decompressor *decompressor_open(CompressedFile, Span head);

/* If not, the program has a descriptor of its own, and the caller's may be closed. */
bool decompressor_needs_file(const Decompressor *);

/* As read(2), into a place with SLACK. It returns 0 only once the program has exited well. */
size_t decompressor_read(Decompressor *, char *to, size_t size);

/* Stops the program if it still runs. The decompressor may be NULL. */
void decompressor_close(Decompressor *);
