/* One input file, as a stream of decoded bytes. */
#pragma once

#include "io/compression.h"
#include "io/encoding.h"

#include <sys/stat.h>

/* Says how to decode: by the mark if there is one, else as `name`. */
typedef struct {
    bool raw; /* not even by the mark */
    const char *name;
    bool reversible; /* it will be encoded again, and must then give the same bytes */
} Decoding;

/* A decompressor may end well and still say that it left something out. */
typedef struct {
    bool fatal;         /* as the result may take the file's place */
    Warnings *warnings; /* where it goes otherwise */
} Complaints;

typedef struct {
    const char *path;
    int fd; /* -1 once an decompressor has taken it over */
    struct stat file;
    bool ended;     /* all that is left is in `pending` */
    Buffer pending; /* read and decoded, but not yet taken */
    off_t offset;   /* of the next read */
    bool moved;     /* the descriptor is not there yet */
    off_t size;     /* if the file's bytes can be had from any offset, else 0 */
    bool cut_off;   /* nothing is read beyond `size`, though the file may go on */
    bool unwanted;  /* the decompressor took no more, though there was more */
    const Compression *compression;
    Child *decompressor;
    Buffer compressed; /* read for the decompressor, if that cannot read for itself */
    Span unsent;
    Complaints complaints;
    Encoding encoding;
    Converter *converter;
    Echo echo;
    uint64_t decoded_lines;
    size_t line_limit; /* as last worked out, which only a long line causes */
} Source;

INLINE bool is_standard_input(const char *path)
{
    return strcmp(path, "-") == 0;
}

/* Nothing is read yet. */
void source_open(Source *, const char *path);
void source_close(Source *);

/* Has the file decompressed, if its first bytes show that it is compressed. */
void source_decompress(Source *, Complaints);

/* For a file that is about to be replaced: has its decompressor, if any, vouch for all of it. */
void source_check_rest(Source *);

/* Reads the mark, if any, and has all that follows decoded. */
void source_decode(Source *, Decoding);

/* Reads until `size` bytes are pending or the file has ended, and returns all that is pending. */
Span source_peek(Source *, size_t size);

/* Forgets what is pending and goes on at the given offset. Only where `size` is not 0. */
void source_seek(Source *, off_t offset);
void source_end_at(Source *, off_t offset);

/*
 * What a file will hold while it is read: up to four descriptors and a process if it is compressed,
 * and else one descriptor. What it holds already is not counted again in `more_descriptors`.
 */
typedef struct {
    size_t more_descriptors;
    bool decompressor;
} SourceNeeds;

/* The first is for a file that is not open yet, the second for one that nothing is taken from. */
SourceNeeds needs_of_path(const char *path);
SourceNeeds needs_of_opened(Source *);

/* Fails now if the file could not be read later. */
struct stat source_check(const char *path);

/* The path as messages give it. */
#define SOURCE_NAME(path) (is_standard_input(path) ? "standard input" : QUOTE(path))

_Noreturn void die_of_reading(const char *path);
_Noreturn void die_of_long_line(const char *path, size_t size);
