/*
 * Sorting lines that fit a core's cache, on one thread. Each line is stood for by a word of 64
 * bits, whose low bits are the line's index. The high bits are a window: a few bytes of its
 * normalized key. The engine sorts the words, and ties.c tells what becomes of lines whose windows
 * tie. Lines that tie on all keys keep the order of their indices, so the sort is stable.
 *
 * The order of calls is sorter_begin, any number of sorter_add, sorter_sort, sorter_render, and
 * sorter_write_rest. It may then begin again, until sorter_free. The text stays the caller's.
 */
#pragma once

#include "engine/engine.h"
#include "io/sink.h"
#include "parse/parser.h"

/* Set the first three members, and the rest to zeros. */
typedef struct {
    const Parser *parser;
    Engine engine;     /* without a team */
    size_t key_memory; /* lines whose normalized keys would take more are compared instead */

    Span *lines;
    NormalizedKey *normalized_keys;
    uint64_t *words;
    AbbreviatedKey *abbreviations;
    size_t count, capacity;
    uint64_t mask;   /* the bits of the index; all are set for a line that -u drops */
    size_t size;     /* of the lines */
    size_t rendered; /* how many of the sorted lines have been copied out */
    Totals dropped;  /* by -u */
    Arena arena;     /* for the bytes of normalized keys */
} Sorter;

/* The weight of some text is the memory that sorting it touches: itself, and three arrays. */
INLINE size_t weight_of(size_t text, size_t lines)
{
    return text + lines * (sizeof(Span) + sizeof(NormalizedKey) + sizeof(uint64_t));
}

/* The memory that the arrays take for so many lines. */
size_t sorter_memory(size_t count);

/* Forgets all lines, and makes room for that many. */
void sorter_begin(Sorter *, size_t count);

/* The text must stay where it is. If no abbreviated keys are given, it makes any that are due. */
void sorter_add(Sorter *, Span text, const AbbreviatedKey *);

/* What all lines share: the keys before `key`, and `depth` normalized bytes of that one. */
typedef struct {
    uint32_t key, depth;
} Shared;

void sorter_sort(Sorter *, Shared);

/* Replaces the buffer's content by the next sorted lines, up to `size` bytes. */
void sorter_render(Sorter *, Buffer *out, size_t size);

/* Writes the lines that are not yet rendered. Returns false if the sink wants no more. */
bool sorter_write_rest(Sorter *, Buffer *out, size_t size, Sink);

void sorter_free(Sorter *);

INLINE size_t sorted_index(const Sorter *sorter, size_t rank)
{
    return sorter->words[rank] & sorter->mask;
}
