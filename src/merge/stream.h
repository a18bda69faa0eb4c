/* Sorted lines or numbers, seen through a lookahead: from memory, a run on disk, or a file of -m.
 */
#pragma once

#include "parse/parser.h"

/* A width of 0 stands for lines. */
#define AS_LINES ((Storage){0})

typedef struct Stream {
    /*
     * Appends to the lookahead until that has about `size` bytes, or what follows is stored
     * otherwise. NULL for a stream that lies in memory.
     */
    void (*fill)(struct Stream *, size_t size);
    void *context;
    Buffer lookahead;
    Span lying;
    Storage storage;
    size_t whole;   /* how many of the next bytes are known to be whole lines or numbers */
    size_t longest; /* no line so far was longer */
    size_t need;    /* the most memory that a part has taken, for merge.c to keep */
    bool ended;     /* nothing is left to fill the lookahead with */

    /* For a file, whose lines are shown to the watcher. */
    bool completed;
    Place place; /* its path is set by the first fill, and only read from then on */
    uint64_t lines;
    Buffer last; /* of those, with its delimiter */
} Stream;

/* What is taken off a stream. */
typedef struct {
    Span bytes; /* in the block, unless the stream lies in memory */
    Storage storage;
    Block block;
    Parsed parsed;
    Buffer spelled;
    Span last, disorder; /* lines of a file, if the watcher asks about its order */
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

/* For a part that may be out of order in itself. */
void part_look_for_disorder(Part *, const Parser *);

/* Books a part that was parsed. Call it in the order of the stream. */
void part_pass(Part *, const Parser *, Stream *);

/* Its lines, for which numbers are printed. */
Span part_text(Part *, const Parser *);

void part_free(Part *);
