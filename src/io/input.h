/*
 * Reading a list of files as a series of blocks, each of whole lines. Below this, a Source
 * decompresses and decodes each file, and a Framing says where its lines end.
 *
 * A block goes through three steps, so that many threads can read one file:
 *
 *   1. input_claim   One thread at a time. Of a regular file it only marks out a range of bytes
 *                    that ends with a line. Of a pipe it has to read the text at once.
 *   2. block_load    Any thread. It reads that range. Every claimed block must be loaded.
 *   3. block_arrive  In the order of the claims. Only now is the block's line number known.
 *
 * The caller owns the block, and should use it again for the next claim, as that keeps its buffer.
 * The other half of this directory writes: output.h has the result, and spill.h the sorted runs.
 */
#pragma once

#include "base/team.h"
#include "io/ledger.h"
#include "io/multiline.h"
#include "io/source.h"

typedef struct {
    const char *path;
    uint64_t line; /* from 1 */
} Place;

/* Added to a place's number if that counts the records of --records, and not lines. */
#define RECORD_NUMBERS (UINT64_C(1) << 61)

/* Added to a place's number if lines before it were skipped, so that the true number is unknown. */
#define UNCOUNTED (UINT64_C(1) << 62)

/* A place in words, such as: 'a.txt', line 7 */
typedef struct {
    char text[sizeof(Quoted) + 32];
} Where;

Where where(Place);

enum {
    LEAST_BLOCK = SHRINKABLE(4 * KIB, 64),
    PREVIEW_SIZE = SHRINKABLE(64 * KIB, 512),
    FINDINGS_LIMIT = 40
};

/* No block is larger than this, unless it is a single line. */
enum { BLOCK_LIMIT = SHRINKABLE(4 * MIB, 224) };

typedef struct Block {
    Buffer text;
    Place place;           /* its line is 0 until block_arrive, except in a file's first block */
    Totals totals;         /* to be set by the parser, which goes through the text */
    bool completed;        /* the last line had no delimiter, so one was added */
    size_t held_back;      /* lines below it that are the footer, if the file ends here */
    const char *malformed; /* the first line that the record format refuses, or NULL */
    const char *found[FINDINGS_LIMIT]; /* for a watcher to note places in the text */

    /* From the claim to the load: where to read, and how many blocks were marked out before. */
    struct Input *unread_from;
    off_t unread_at;
    uint32_t turn;
    struct Block *next;
} Block;

/*
 * This is called for each file before its first claim. It sets up decoding, and may take a header
 * off the source. It returns the number of lines that it took.
 */
typedef uint64_t OpenHook(void *context, Source *);

/* Of `count` pieces of about equal size, the one with this number, from 1. Zeros mean all lines. */
typedef struct {
    uint32_t number, count;
} Piece;

typedef struct Input {
    const char *const *paths;
    size_t count;
    const Framing *framing;     /* of the files */
    const Multiline *multiline; /* NULL unless their lines are to be joined into records */
    Piece piece;                /* of each file */
    OpenHook *on_open;
    void *context;
    size_t footer_lines; /* of each file, which go to `footer` in place of a block */
    Buffer footer;
    uint64_t bytes; /* what the files have given so far, for the ledger to check */

    Source source;
    Joiner joiner;
    bool unstarted; /* the source is open, but `on_open` has not been called for it */
    bool at_start;  /* the next block is its first */
    bool crlf;      /* its last record ended in CRLF, so an unfinished one will get that too */
    uint64_t lines; /* claimed of this source; after the header, counted only if it has quotes */
    off_t body;     /* where its first line after the header is */
    off_t start;    /* where its first claimed line is */
    uint64_t header_lines;
    uint32_t loads_begun;
    Counter loads_ended;
    _Atomic off_t misframed; /* 1 + the offset of a block that ends inside a record, or 0 */
    bool streamed;           /* blocks of this source are read at once, and never marked out */
    Block *queued;           /* loaded, and still to be claimed */
    Buffer held;             /* the last lines so far, which may prove to be the footer */
    bool compressed;         /* some file so far was compressed */
} Input;

INLINE bool has_footer(const Input *input)
{
    return input->footer_lines || input->framing->ruled;
}

/* Opens the next file ahead of the first claim on it. */
void input_open_next(Input *);

/* If a block's text that is done with was a long line, exchanges its buffer for a smaller one. */
void input_recycle(Input *, Buffer *text);

/* Appends the first lines to `text`, up to `size` bytes. They are still claimed later. */
void input_preview(Input *, Buffer *text, size_t size, size_t block_size);

typedef struct {
    off_t start, end;
} Offsets;

/* For an input of one file: where its lines lie. False if reading cannot start at any offset. */
bool input_offsets(Input *, Offsets *);

/* From now on, only the lines between these offsets are claimed. Previewed ones are forgotten. */
void input_narrow(Input *, Offsets);

/* Claims about `size` bytes, or one line if that is longer. False at the end of the last file. */
bool input_claim(Input *, Block *, size_t size);

/* The block may turn out to be empty. */
void block_load(Block *);

/* Gives the block its place, and moves `next` past it. */
void block_arrive(Block *, Place *next);

/* Reads and forgets all that is left, so that the footer is complete. */
void input_drain(Input *);

/* Closes and frees whatever has not been read. */
void input_abandon(Input *);

/* probe.c */

/* Appends lines from all over the file that is open, if it is large and allows that. */
void input_sample(const Input *, Buffer *lines);

/* If input_offsets succeeded: reads from an offset up to the next delimiter, into the buffer. */
Span input_rest_of_line(const Input *, off_t offset, Buffer *);

/* Likewise reads the whole lines between two offsets, which may lie outside the file. */
Span input_lines_within(const Input *, Offsets, Buffer *);
