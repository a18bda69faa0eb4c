/*
 * Writing the result: to standard output or the file of -o, encoded and compressed as that was.
 * No space is reserved ahead. That would switch off the flush with which ext4 protects a file that
 * replaces another, as any output may, by a later mv.
 */
#pragma once

#include "io/compression.h"
#include "io/destination.h"
#include "io/encoding.h"

typedef struct {
    const char *path; /* NULL for standard output */
    Destination destination;
    struct stat before; /* of the file that the result goes to */
    Encoding encoding;
    const Compression *compression;
    Child *compressor;
    bool begun;
    Converter *converter;
    Buffer converted;
    uint64_t written;
    Warnings *warnings;
} Output;

void output_open(Output *, const char *path, const char *spare_directory, Warnings *);

/* A file that is replaced keeps its encoding, and other decoded text comes out as UTF-8. */
void output_suit_encoding(Output *, Encoding input, const struct stat *file);

/* It keeps its compression too. Otherwise, once an input is compressed, its name decides. */
void output_suit_compression(Output *, const Compression *input, const struct stat *file);

void output_write(Output *, Span text);
void output_close(Output *);

/* Whether the result replaces this file, or is written into it. */
bool output_goes_onto(const Output *, const struct stat *file);

/* The same, or the input is a pipe, which may be fed from the file that -o replaces. */
bool output_may_replace(const Output *, const struct stat *input);

/* To be called for each input. The next two then tell of any that the result goes onto. */
void output_beware_of(Output *, const struct stat *input);
bool output_holds_input(const Output *);
/* Whether writing changes it at once, so that it has to be read first. */
bool output_overwrites_input(const Output *);

bool output_is_file(const Output *);
