/*
 * Writing the result, to standard output or the file of -o:
 *
 *     text -> converter -> compressor -> destination
 *
 * Call output_open first. Then show it each input, with output_beware_of and the output_suit
 * functions, before the first output_write. The file of -o is replaced only by output_close.
 *
 * No disk space is reserved ahead. With reserved space, ext4 skips the flush by which it protects a
 * file that is later moved over another.
 */
#pragma once

#include "io/destination.h"
#include "io/source.h"

typedef struct {
    const char *path; /* NULL for standard output */
    Destination destination;
    struct stat before; /* of the file that the result goes to */
    Encoding encoding;
    const Compression *compression;
    Child compressor;
    size_t compressor_threads; /* 0 unless an input was large enough for a fast program */
    bool begun;
    Converter converter;
    Buffer converted;
    uint64_t written;
    Warnings *warnings;
} Output;

void output_open(Output *, const char *path, const char *spare_directory, Warnings *);

/* A file that is replaced keeps its encoding, and other decoded text comes out as UTF-8. */
void output_suit_encoding(Output *, Encoding input, const struct stat *file);

/*
 * A file that is replaced keeps its compression too. Any other file of -o is compressed as its name
 * says, but only if some input was compressed.
 */
void output_suit_compression(Output *, const Source *);

void output_write(Output *, Span text);
void output_close(Output *);

/* Whether the two are the same regular file, and it has content that could be lost. */
INLINE bool is_same_nonempty_file(const struct stat *a, const struct stat *b)
{
    return S_ISREG(b->st_mode) && b->st_size > 0 && a->st_dev == b->st_dev &&
           a->st_ino == b->st_ino;
}

/* Whether the result replaces this file, or is written into it. */
bool output_goes_onto(const Output *, const struct stat *file);

/* The same, or the input is a pipe, which may be fed from the file that -o replaces. */
bool output_may_replace(const Output *, const struct stat *input);

/* Notes whether the result goes onto this input. */
void output_beware_of(Output *, const struct stat *input);
bool output_holds_input(const Output *);
/* Whether writing changes an input at once, so that all of that has to be read first. */
bool output_overwrites_input(const Output *);

bool output_is_file(const Output *);
