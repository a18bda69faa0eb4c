/*
 * Sorted lines or numbers, seen through a lookahead: from memory, a run on disk, or a file of -m.
 *
 * One thread at a time calls stream_peek, and then stream_take for some of what it has seen. That
 * makes a part, which owns its bytes unless the stream lies in memory. Any thread may then call
 * part_parse and part_text. The parts of a file must then go through part_pass, in their order. A
 * part is used again for the next take, until part_free.
 */
#pragma once

#include "parse/parser.h"

/* A width of 0 stands for lines. */
#define AS_LINES ((Storage){0})

typedef struct Stream {
    /*
     * Appends to the lookahead until that has about `size` bytes, or until lines give way to
     * numbers or numbers to lines. It is NULL for a stream that lies in memory.
     */
    void (*fill)(struct Stream *, size_t size);
    void *context;
    Buffer lookahead;
    Span in_memory; /* what is left of such a stream */
    Storage storage;
    size_t whole;     /* how many of the next bytes are known to be whole lines or numbers */
    size_t last_size; /* of the last of those, once merge.c has looked for it; else 0 */
    size_t longest;   /* no line so far was longer */
    size_t need;      /* the most memory that a part has taken, for merge.c to keep */
    bool ended;       /* nothing is left to fill the lookahead with */

    /* For a file, whose lines are shown to the watcher. */
    bool completed; /* its last line had no delimiter, so one was added */
    Place place;    /* its path is set by the first fill, and only read from then on */
    uint64_t lines;
    Buffer last; /* the last of those lines, with its delimiter, or nothing */
} Stream;

/* What is taken off a stream. */
typedef struct {
    Span bytes; /* in the block, unless the stream lies in memory */
    Storage storage;
    Block block;
    Parsed parsed;
    Buffer printed; /* the text of its numbers */
} Part;

Stream stream_of_lines(Span lines);
Stream stream_of_numbers(Numbers);

/* About `size` bytes from the front, or a longer line. They are empty only at the end. */
Span stream_peek(Stream *, const Framing *, size_t size);

/* What was last peeked at and is not yet taken, and whether anything follows that. */
Span stream_front(const Stream *);
bool stream_has_more(const Stream *);

void stream_take(Stream *, size_t size, Part *);

/* Takes back the buffer of a part that is done with, so that long lines fill one and not two. */
void stream_reclaim(Stream *, Part *);

/* Puts lines back in front. */
void stream_put_back(Stream *, Span lines);

/* Parses a part of lines. If it is of a file, the watcher sees it. */
void part_parse(Part *, const Parser *);

/* Enters a parsed part of a file in the ledger. Its first line must not be less than `last`. */
void part_pass(Part *, const Parser *, Stream *);

/* Sets `last` from a part that has passed, if the watcher asks about the order of the file. */
void part_keep_last(const Part *, const Parser *, Stream *);

/* Tells the watcher, if it asks, of a line that is out of order in a part that has passed. */
void part_tell_of_disorder(Part *, const Parser *, Span line);

/* The part's lines. If it has numbers, they are printed first. */
Span part_text(Part *, const Parser *);

void part_free(Part *);
