/*
 * Sorted runs on disk. Each temporary directory has one nameless file that holds its runs end to
 * end, so any number of runs takes one descriptor, and nothing is ever left behind.
 *
 * A run is written with spill_begin, spill_write and spill_end, which returns its extent: where it
 * lies. Any number of extents can then be read at once, each by a reader of its own.
 */
#pragma once

#include "base/memory.h"
#include "io/child.h"

typedef struct {
    const char *directory;
    int fd; /* 0 until the file is needed */
    off_t size;
} SpillFile;

typedef struct {
    SpillFile *file;
    off_t start, end;
    uint64_t size; /* before compression */
    bool compressed;
} Extent;

typedef struct {
    SpillFile *files;
    size_t count, turn;
    const char *compress_program;
    bool quiet;
    bool compressor_failed; /* it did not start, so later runs go without it */
    Extent writing;
    Child compressor;
    _Atomic uint64_t *bytes_read; /* to be set before reading */
} Spill;

Spill spill_start(const char *const *directories, size_t count);
void spill_free(Spill *);

/* One extent is written at a time. */
void spill_begin(Spill *);
void spill_write(Spill *, Span head, Span body);
Extent spill_end(Spill *);

typedef struct {
    Extent extent;
    off_t offset;
    uint64_t left;
    _Atomic uint64_t *bytes_read;
    Child compressor;
    Buffer compressed;
    Span unsent;
} SpillReader;

void spill_open(const Spill *, SpillReader *, Extent);

/* Reads exactly `size` bytes, no more than are left. */
void spill_read(SpillReader *, char *to, size_t size);

void spill_close(SpillReader *);

/* Gives the extent's disk space back, where the file system can. */
void spill_reclaim(Extent);

_Noreturn void spill_die_damaged(const SpillReader *);
