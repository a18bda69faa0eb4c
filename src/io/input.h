/*
 * A list of files as a series of blocks of whole lines. Claiming a block is serial; of a regular
 * file it only marks the block out, and leaves the reading to block_load, on any thread.
 */
#pragma once

#include "base/counter.h"
#include "io/framing.h"
#include "io/source.h"

typedef struct Block {
    Buffer text;
    const char *path;
    uint64_t offset;     /* in the file's text after its header */
    uint64_t first_line; /* its number, if the offset is 0 */
    bool completed;      /* the last line had no delimiter, so one was added */
    struct Input *unread_from;
    off_t unread_at;
    struct Block *next;
} Block;

/* Has each file decoded as it is opened, and may take a header off. Returns the lines taken. */
typedef uint64_t OpenHook(void *context, Source *);

typedef struct Input {
    const char *const *paths;
    size_t count;
    const Framing *framing;
    OpenHook *on_open;
    void *context;

    Source source;
    uint64_t offset, lines; /* handed out of this source; lines are counted for CSV only */
    bool unstarted, crlf;
    uint32_t loads_begun;
    Counter loads_ended;
    Block *again, *given_back;
} Input;

/* Opens the next file ahead of the first claim on it. */
void input_open_next(Input *);

/* About `size` bytes, or one line if that is longer. False at the end of the last file. */
bool input_claim(Input *, Block *, size_t size);
void block_load(Block *);

/* Takes back loaded blocks, in the order of their claims, to be claimed again after input_rewind.
 */
void input_give_back(Input *, Block *);
void input_rewind(Input *);

/* Closes and frees whatever has not been read. */
void input_abandon(Input *);
