/*
 * One input file, as a stream of decoded bytes:
 *
 *     file -> decompressor -> decoder -> `pending`
 *
 * Call source_open, then source_decompress and source_decode if those steps are wanted, and at last
 * source_close. In between, source_peek reads more. The caller takes bytes by removing them from
 * the front of `pending`.
 */
#pragma once

#include "io/compression.h"
#include "io/encoding.h"
#include "io/fd.h"

#include <sys/stat.h>

/* A file is decoded as its byte-order mark says, or else from `name`, unless that is NULL. */
typedef struct {
    bool raw; /* nothing is decoded, whatever mark the file has */
    const char *name;
    bool reversible; /* it will be encoded again, and must then give the same bytes */
} Decoding;

typedef struct {
    const char *path;
    int fd; /* -1 once a decompressor has taken it over */
    struct stat file;
    bool ended;     /* all that is left is in `pending` */
    Buffer pending; /* read and decoded, but not yet taken */
    off_t offset;   /* of the next read */
    bool moved;     /* the descriptor still has to seek to that offset */
    off_t size;     /* 0 unless the bytes can be read at any offset */
    bool bounded;   /* nothing is read beyond `size`, though the file may go on */
    const Compression *compression;
    Decompressor *decompressor;
    size_t threads; /* that a fast decompressor was offered */
    Encoding encoding;
    Decoder *decoder;
    size_t line_limit; /* the longest line that memory allows; 0 until a long one comes */
} Source;

/* Nothing is read yet. */
void source_open(Source *, const char *path);
void source_close(Source *);

/* It goes by the first bytes, so none may have been taken yet. */
bool is_compressed(Source *);

/*
 * Has the file decompressed, if its first bytes show that it is compressed. A large file may go to
 * a fast program with that many threads, unless that is 0.
 */
void source_decompress(Source *, size_t threads, Complaints);

/* For a file that is about to be replaced: has its decompressor, if any, read to the end. */
void source_check_rest(Source *);

/* Reads the mark, if any, and has all that follows decoded. */
void source_decode(Source *, Decoding);

/* Reads until `size` bytes are pending or the file has ended, and returns all that is pending. */
Span source_peek(Source *, size_t size);
Span source_peek_all(Source *);

/* Forgets what is pending, and goes on at the given offset. The source's `size` must not be 0. */
void source_seek(Source *, off_t offset);

/* Has the file end at that offset. */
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

_Noreturn void die_of_long_line(const char *path, size_t size);

/* The bytes that the user has named as line end and field separator. They are text, even NUL. */
typedef struct {
    char delimiter;
    int separator; /* a byte, or any other value if there is none */
} Separators;

/* binary.c judges by samples of the decoded content, and takes nothing from the source. */
bool is_plainly_binary(Source *, Separators);
