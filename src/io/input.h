/*
 * A list of files as a series of blocks of whole lines. Claiming a block is serial; of a regular
 * file it only marks the block out, and leaves the reading to block_load, on any thread.
 */
#pragma once

#include "base/counter.h"
#include "io/ledger.h"
#include "io/multiline.h"
#include "io/source.h"

typedef struct {
    const char *path;
    uint64_t line; /* from 1 */
} Place;

/* Places count from here where they count the records of --records, and not lines. */
#define RECORD_NUMBERS (UINT64_C(1) << 61)

/* Lines count from here where the ones before them were never read. */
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
    Place place;           /* the line is 0 until block_arrive, but in a file's first block */
    Totals totals;         /* for whoever goes through the text to set */
    bool completed;        /* the last line had no delimiter, so one was added */
    const char *malformed; /* the first line that the record format refuses, or NULL */
    const char *found[FINDINGS_LIMIT]; /* for a watcher to note places in the text */

    struct Input *unread_from;
    off_t unread_at;
    uint32_t turn;
    struct Block *next;
} Block;

/* Has each file decoded as it is opened, and may take a header off. Returns the lines taken. */
typedef uint64_t OpenHook(void *context, Source *);

typedef struct Input {
    const char *const *paths;
    size_t count;
    const Framing *framing;     /* of the files */
    const Multiline *multiline; /* NULL unless their lines are to be joined into records */
    OpenHook *on_open;
    void *context;
    size_t footer_lines; /* of each file, which go to `footer` in place of a block */
    Buffer footer;
    uint64_t bytes; /* that the blocks of all files so far must add up to */

    Source source;
    Joiner joiner;
    bool unstarted, at_start, crlf;
    uint64_t lines; /* handed out of this source; but for the header, counted for CSV only */
    off_t body;     /* where its first line after the header is */
    off_t start;    /* where the first line is that is claimed */
    uint64_t header_lines;
    uint32_t loads_begun;
    Counter loads_ended;
    _Atomic off_t misframed; /* 1 + the offset of a block that ends inside a record, or 0 */
    bool streamed;           /* so that it does not happen again */
    Block *queued;           /* loaded, and still to be claimed */
    Buffer held;             /* the last lines so far, which may prove to be the footer */
    bool compressed;         /* some file was */
} Input;

/* Opens the next file ahead of the first claim on it. */
void input_open_next(Input *);

/* Appends the first lines to `text`, cut off at `size` bytes. They are still claimed later. */
void input_preview(Input *, Buffer *text, size_t size, size_t block_size);

/* Appends lines from all over the file that is open, if it is large and allows that. */
void input_sample(const Input *, Buffer *lines);

typedef struct {
    off_t start, end;
} Offsets;

/* Where the lines of its one file lie. False if they cannot be told from just any offset. */
bool input_offsets(Input *, Offsets *);

/* For such a file: the text from an offset up to the next delimiter, which lies in the buffer. */
Span input_rest_of_line(const Input *, off_t offset, Buffer *);

/* For such a file: the whole lines between two offsets, which may lie outside it. */
Span input_lines_within(const Input *, Offsets, Buffer *);

/* Has only these lines of it claimed, in place of any that were previewed. */
void input_narrow(Input *, Offsets);

/* About `size` bytes, or one line if that is longer. False at the end of the last file. */
bool input_claim(Input *, Block *, size_t size);

/* Every claimed block must be loaded. It may turn out to be empty. */
void block_load(Block *);

/* To be called in the order of the claims. Gives the block its place, and moves `next` past it. */
void block_arrive(Block *, Place *next);

/* Reads and forgets all that is left, so that the footer is complete. */
void input_drain(Input *);

/* Closes and frees whatever has not been read. */
void input_abandon(Input *);
