/* Merging texts line by line, on one thread, through a tree of losers. */
#pragma once

#include "io/sink.h"
#include "parse/parser.h"

typedef struct {
    Span text;
    const AbbreviatedKey *abbreviations; /* for all entrants, or NULL for all */
} Entrant;

typedef struct {
    const Parser *parser;
    Buffer *out;
    Buffer *cursors;       /* room for the tournament itself, which the next one can use again */
    Buffer *last;          /* under -u, keeps the line before the first, if any; may be NULL */
    Totals *dropped;       /* gets what -u drops */
    uint64_t *comparisons; /* if not NULL, every match is a comparison, and is counted */

    /*
     * With `refill`, an entrant is asked for more until it has no text, `out` goes to the sink
     * whenever it has `flush_size` bytes, and lines may be out of order.
     */
    Entrant (*refill)(void *context, size_t entrant);
    void *context;
    Sink sink;
    size_t flush_size;
} Tournament;

size_t tournament_memory(size_t entrants);

/* Without `refill`, it gives up and returns false at a line that is out of order. */
bool tournament_run(const Tournament *, const Entrant *entrants, size_t count);
