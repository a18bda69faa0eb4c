/* Merging texts line by line, on one thread, through a tree of losers. */
#pragma once

#include "io/sink.h"
#include "parse/parser.h"

/* One of the sorted texts. It stays the caller's, and must last until it is refilled. */
typedef struct {
    Span text;
    const AbbreviatedKey *abbreviations; /* for all entrants, or NULL for all */
} Entrant;

typedef struct {
    const Parser *parser;
    Buffer *out;
    Buffer *cursors;       /* working memory, which the next tournament can use again */
    Buffer *last;          /* under -u, the line that was written before; may be NULL */
    Totals *dropped;       /* gets what -u drops */
    uint64_t *comparisons; /* if not NULL, every match is a comparison, and is counted */

    /*
     * With `refill`, an entrant is asked for more until it has no text, `out` goes to the sink
     * whenever it has `flush_size` bytes, and lines may be out of order. `disorder` hears of the
     * first that is.
     */
    Entrant (*refill)(void *context, size_t entrant);
    void (*disorder)(void *context, size_t entrant, Span line);
    void *context;
    Sink sink;
    size_t flush_size;
} Tournament;

/* The working memory for so many entrants. */
size_t tournament_memory(size_t entrants);

/*
 * Appends the merged lines to `out`. Returns false if the sink wants no more or, without `refill`,
 * at a line that is out of order.
 */
bool tournament_run(const Tournament *, const Entrant *entrants, size_t count);
