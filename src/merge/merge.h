/* Sorted streams into one. Of lines that tie, the earlier stream's comes first. */
#pragma once

#include "engine/engine.h"
#include "io/sink.h"
#include "merge/stream.h"

typedef struct {
    const Parser *parser;
    Engine engine; /* with the team */
    size_t block_size;
    Workspace workspace;   /* all the memory that merging may take */
    uint64_t *comparisons; /* if not NULL, lines are merged one comparison at a time */
} Merger;

/* With more exceptions than one in so many, numbers are merged faster as lines of text. */
enum { FEW_EXCEPTIONS = SHRINKABLE(12, 4) };

/* The files of -m need not be sorted. They then come out as they do of GNU sort. */
typedef enum { KNOWN_SORTED, SAID_SORTED } Trust;

/*
 * Writes the merged lines to the sink until it wants no more, and leaves it open. It looks at each
 * stream through a lookahead of that many bytes, and frees the buffers of the streams in the end.
 */
void merge_streams(const Merger *, Stream *streams, size_t count, Trust, size_t lookahead, Sink);

/* Sorts numbers in place, on the engine's team. */
void sort_numbers(const Engine *, Numbers);
